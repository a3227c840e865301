"""The lock, the roll-forward and the journal, through saved projects and the command line."""

import json
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from app.cli import main
from app.closing.periods.calculate.comparison import Comparison
from app.closing.periods.calculate.locking import locked, refuse_if_locked
from app.closing.periods.calculate.rolling import kept, rolled_forward, still_awaited
from app.closing.run import analysed, run_closing
from app.closing.solvency.valuation import Valuation
from app.files.project import save_project
from app.model.errors import InputError
from app.model.fingerprint import fingerprint
from app.model.journal import journalled
from app.model.sections import sections
from app.model.simulator import Simulator
from tests.market_closings import example
from tests.reading import open_project
from tests.years import AS_EXPECTED, PAID_2025, triangle, year


def lock(closing):
    return locked(closing, run_closing(closing).figures())


def codes(results):
    return {item.code: item.details for item in results.notices}


def test_the_fingerprint_follows_the_inputs_and_nothing_else(tmp_path):
    closing = year(2025, PAID_2025)
    save_project(closing.with_settings({"report.opinion": "Adequate.", "threads": 1}), tmp_path / "a.margelle")
    assert fingerprint(open_project(tmp_path / "a.margelle")) == fingerprint(closing)
    others = [year(2025, PAID_2025, 0.001), year(2025, AS_EXPECTED), closing.with_settings({"own_funds": 501.0})]
    assert len({fingerprint(one) for one in (closing, *others)}) == 4


def test_the_fingerprint_is_the_same_in_every_release():
    """Locked closings hold it. This is the value that format 1 was released with."""
    assert fingerprint(year(2025, PAID_2025)) == "09e19d74ba23e78d"


def test_a_locked_closing_reopens_to_its_figures_and_refuses_edits(tmp_path):
    save_project(lock(example()), tmp_path / "a.margelle")
    closing = open_project(tmp_path / "a.margelle")
    results = run_closing(closing)
    assert results[Valuation].differences == ()
    assert [code for code in codes(results) if code.startswith("locked")] == ["locked"]
    refuse_if_locked(closing, closing.with_settings({"report.opinion": "Adequate."}))
    for edit in (
        closing.with_settings({"timing": "end"}),
        closing.with_rows("assets", []),
        replace(closing, lock=None),
    ):
        with pytest.raises(InputError, match="locked"):
            refuse_if_locked(closing, edit)


def test_a_later_release_names_the_figures_that_it_computes_otherwise(monkeypatch):
    closing = lock(year(2025, PAID_2025))
    monkeypatch.setattr(
        "app.engine.margin.cost_of_capital.CostOfCapital.weights", lambda _cost, dates: np.full(dates, 0.5)
    )
    results = run_closing(closing)
    names = codes(results)["locked_figures_differ"]["names"]
    assert {"risk_margin", "technical_provisions"} <= set(names)
    assert "scr.total" not in names
    assert results.figures()["risk_margin"].value == closing.lock.figures["risk_margin"].value
    rows = {row.cells[0].key: row.cells[1:3] for row in sections(results)["records"].exhibits[0].rows}
    assert rows["risk_margin"][1] == pytest.approx(rows["risk_margin"][0] / 2)


def test_inputs_changed_behind_a_lock_are_told():
    assert "locked_inputs_differ" in codes(run_closing(lock(year(2025, PAID_2025)).with_settings({"own_funds": 9.0})))


def test_a_roll_forward_keeps_choices_and_waits_for_what_is_new(tmp_path):
    premiums = [{"segment": "S", "previous": 80.0, "last": 90.0, "next": 100.0, "loss_ratio": 0.7}]
    earlier = lock(year(2025, PAID_2025, tail=1.02).with_rows("premiums", premiums))
    save_project(rolled_forward(earlier), tmp_path / "next.margelle")
    closing = open_project(tmp_path / "next.margelle")
    assert (closing.setting("valuation_date"), closing.lock, closing.previous) == (date(2026, 12, 31), None, earlier)
    assert closing.segment("S")["tail"] == 1.02
    assert closing.table("premiums").rows == ({**premiums[0], "previous": 90.0, "last": 100.0},)
    assert [entry.action for entry in closing.journal] == ["locked", "rolled"]
    assert still_awaited(closing) == ["paid.S", "premiums.S", "curve", "settings.own_funds"]

    closing = closing.with_triangle("paid", "S", AS_EXPECTED).with_settings({"own_funds": 520.0})
    closing = closing.with_row("premiums", {"segment": "S"}, {"next": 110.0})
    (problem,) = run_closing(closing).problems
    assert "still to renew: Curve." in problem.text
    assert analysed(run_closing(kept(closing, "curve")))[Comparison].movements["S"].opening > 0


def test_entered_cash_flows_move_up_a_year():
    flows = [{"segment": "S", "year": year, "gross": amount} for year, amount in ((1, 10.0), (2, 20.0))]
    rolled = rolled_forward(year(2025, None).with_rows("cashflows", flows))
    assert [(row["year"], row["gross"]) for row in rolled.table("cashflows").rows] == [(1, 20)]


def test_the_journal_says_who_changed_what_and_survives_undoing(monkeypatch, tmp_path):
    monkeypatch.setenv("LOGNAME", "=actuary")
    first = year(2025, PAID_2025)
    edited = first.with_row("segments", {"segment": "S"}, {"tail": 1.02}).with_settings({"timing": "mid"})
    edited = journalled(first, edited.with_triangle("paid", "S", triangle(2023, (100, 150, 165), (100, 151), (100,))))
    imported = journalled(edited, edited.with_table(example().table("curve")))
    save_project(journalled(imported, edited), tmp_path / "a.margelle")
    rows = sections(run_closing(open_project(tmp_path / "a.margelle")))["records"].exhibits[0].rows
    assert [[str(cell) for cell in row.cells[1:]] for row in reversed(rows)] == [
        ["=actuary", "Changed", "Settings › Timing of cash flows", "End of year", "Mid-year"],
        ["=actuary", "Changed", "Segments › S › Tail", "", "1.02"],
        ["=actuary", "Changed", "S · Paid claims › 2024 › 2", "150", "151"],
        ["=actuary", "Rows replaced", "Curve", "1", "60"],
        ["=actuary", "Rows replaced", "Curve", "60", "1"],
    ]


def test_lock_roll_and_compare_on_the_command_line(tmp_path, capsys):
    first, second, third = (str(tmp_path / f"{name}.margelle") for name in ("2025", "2026", "rolled"))
    for path, closing in ((first, year(2025, PAID_2025)), (second, year(2026, AS_EXPECTED))):
        save_project(closing, tmp_path / path)
    assert main(["lock", first]) == 0
    assert [main(["run", first, *more]) for more in ([], ["--set", "timing=mid"], ["--set", "report.data=no"])] == [
        0,
        2,
        0,
    ]
    assert [main(["roll", first, third]), main(["roll", first, third]), main(["run", third])] == [0, 2, 2]
    assert main(["compare", second, first]) == 2
    capsys.readouterr()
    assert main(["compare", first, second, "--json"]) == 0
    found = json.loads(capsys.readouterr().out)["figures"]
    assert [found[f"best_estimate.{key}"] for key in ("opening", "payments", "closing")] == pytest.approx(
        [80, -65, 145]
    )


def test_a_roll_forward_records_this_year_s_estimates_for_the_next_templates(tmp_path):
    save_project(lock(year(2025, PAID_2025, ceded_share=0.2, claims_expense_ratio=0.1)), tmp_path / "a.margelle")
    assert main(["roll", str(tmp_path / "a.margelle"), str(tmp_path / "b.margelle")]) == 0
    rolled = open_project(tmp_path / "b.margelle")
    found = [tuple(row.values())[1:] for row in rolled.table("claims_history").rows]
    assert found == [(2023, 2025, 0, 0), pytest.approx((2024, 2025, 16.5, 3)), pytest.approx((2025, 2025, 71.5, 13))]
    assert fingerprint(rolled.previous) == rolled.previous.lock.fingerprint


@pytest.mark.parametrize("method", ["full", "modules"])
def test_simulations_that_wait_are_no_difference_from_the_lock(method):
    closing = lock(example().with_settings({"simulations": 200, "risk_margin_method": method}))
    valuation = run_closing(closing, simulator=Simulator({}))[Valuation]
    assert valuation.differences == ()
    kept = {name: one.value for name, one in closing.lock.figures.items()}
    assert {name: valuation.figures[name].value for name in kept} == kept
