"""Inputs that disagree with one another are charged, or told. Expected values are worked from the articles."""

from datetime import date
from math import sqrt

import pytest

from app.cli import main
from app.closing.analyses.calculate import Analyses
from app.closing.run import analysed, run_closing
from app.closing.solvency.valuation import Valuation
from app.files.project import save_project
from app.model.sections import sections
from tests.market_closings import closed, example, line, notices, small
from tests.reading import open_project
from tests.years import AS_EXPECTED, PAID_2025, year

approx = pytest.approx


def with_accounts(closing, *rows):
    return closing.with_rows("balance_sheet", [{"item": item, "statutory": amount} for item, amount in rows])


def test_cash_and_receivables_that_no_table_lists_are_charged():
    closing = with_accounts(small(), ("cash", 1000.0), ("other_receivables", 300.0), ("reinsurance_receivables", 100.0))
    result = closed(closing.with_rows("counterparties", [{"name": "Members", "kind": "receivable", "exposure": 250.0}]))
    assert result.figures["scr.default.type1"].value == approx(5 * sqrt(0.005 * 0.995) * 1000)  # an unrated bank
    assert result.figures["scr.default.type2"].value == approx(0.15 * 400)
    told = notices(result)
    assert (told["bank_not_listed"]["amount"], told["receivable_not_listed"]["amount"]) == (1000, 150)


@pytest.mark.parametrize(
    ("cic", "rows", "code"),
    [
        ("FR31", [("listed_equities", 200.0)], "item_partly_listed"),
        ("XT72", [("cash", 103.0)], "item_partly_listed"),
        ("XT93", [("own_use_property", 60.0), ("own_use_property", 20.0)], "item_of_several_rows"),
    ],
)
def test_an_asset_list_that_may_lack_part_of_the_accounts_is_told(cic, rows, code):
    assert code in notices(closed(with_accounts(small(line(cic)), *rows)))


def test_a_short_duration_on_a_long_bond_is_a_floating_rate():
    note = line("FR21", 1000.0, credit_step=3, maturity=date(2036, 12, 31), modified_duration=0.2)
    result, flagged = closed(small(note)), closed(small({**note, "floating": True}))
    assert result.figures["scr.market.spread"].value == flagged.figures["scr.market.spread"].value > 190
    assert "taken_as_floating" in notices(result)


def test_an_issuer_belongs_to_its_group_on_every_line():
    """Article 182: one unrated name of 200, against a threshold of 1.5 % of 200."""
    lines = (line("FR31", issuer="Sub", group="Group"), line("FR31", issuer="SUB"))
    assert closed(small(*lines)).figures["scr.market.concentration"].value == approx(0.73 * 197)


def test_a_floor_typed_in_thousands_is_told():
    assert notices(closed(small(unit=1000.0, mcr_floor=2700.0)))["floor_below_lines"]["euros"] == 2.7e6


def test_an_entered_interest_charge_is_taken_as_downward_and_says_so():
    entered = example().with_rows("capital", [{"key": "market.interest", "value": 3000.0}])
    result = closed(entered)
    assert result.market_scr == closed(entered.with_settings({"interest_shock": "down"})).market_scr
    assert "interest_shock_assumed" in notices(result)


def test_default_risk_has_no_figure_while_the_capital_that_reinsurance_saves_is_unknown():
    kept = [row for row in example().table("catastrophe_exposures").rows if row["kind"] != "fire"]
    result = closed(example().with_rows("catastrophe_exposures", kept))
    assert {"scr.default", "scr.default.type1"}.isdisjoint(result.figures)
    assert [one.name for one in sections(result.results)["capital"].exhibits if "default" in one.name] == []


@pytest.mark.parametrize("rules", ["2019", "2027"])
def test_entered_own_funds_take_the_change_in_the_margin_between_rule_sets(rules):
    results = analysed(run_closing(year(2025, PAID_2025).with_settings({"rules": rules})))
    walk, valuation = results.get(Analyses).walk, results.get(Valuation)
    start, end = walk.start, walk.steps[-1].position
    assert end.own_funds - start.own_funds == approx(start.risk_margin - end.risk_margin)
    own, other = (start, end) if rules == "2019" else (end, start)
    assert (own.own_funds, other.coverage) == (500, approx(valuation.compared_figures["coverage.scr"].value))
    assert "comparison_keeps_curve" in notices(results)


def test_pack_leaves_a_locked_project_alone_and_compare_repeats_warnings(tmp_path, capsys):
    first, second = tmp_path / "2025.margelle", tmp_path / "2026.margelle"
    save_project(year(2025, AS_EXPECTED), first)
    save_project(year(2027, AS_EXPECTED), second)
    assert (main(["lock", str(first)]), main(["pack", str(second), str(first)])) == (0, 2)
    assert open_project(first).lock
    capsys.readouterr()
    assert main(["compare", str(first), str(second)]) == 0
    told = capsys.readouterr().err
    assert "Earlier closing: S: The triangle's last period ends" in told
    assert "S: The triangle stops on" in told


def test_a_percentage_is_blamed_on_its_own_cell(tmp_path, capsys):
    assert main(["example", str(tmp_path / "e")]) == 0
    table = tmp_path / "e" / "counterparties.csv"
    table.write_text(table.read_text("utf-8-sig").replace("1.85", "185"), "utf-8")
    assert main(["run", str(tmp_path / "e")]) == 2
    assert "row 4, column solvency_ratio" in capsys.readouterr().err
