"""What the workbench's edits do to a closing, and what its exhibits show. Expected values are worked by hand."""

from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from app.closing.periods.calculate.rolling import rolled_forward
from app.closing.reserving import editing
from app.closing.reserving.calculate.segments import ReservedSegments
from app.closing.reserving.entries import entry_at, with_average_picked, with_next_loss_ratios
from app.closing.run import close
from app.files.project import project_bytes
from app.model.errors import InputError
from app.model.explanation import explanation
from app.model.sections import sections
from tests.closings import closing_of, figures, health, small_closing, triangle_of
from tests.reading import read_closing, read_project
from tests.triangles import CLEAN_ROWS, INCURRED_ROWS

STORED = Path(__file__).parents[2] / "files" / "projects" / "format-1-incurred.margelle"
SEGMENT = "Liability"
LADDER, ON_INCURRED, MUNICH = ("chain_ladder", "paid"), ("chain_ladder", "incurred"), ("munich", "paid")


def both(**tables):
    closing = closing_of(**{"segments": [{"segment": SEGMENT, "lob": 8}]} | tables)
    closing = closing.with_triangle("paid", SEGMENT, triangle_of(*CLEAN_ROWS))
    return closing.with_triangle("incurred", SEGMENT, triangle_of(*INCURRED_ROWS))


def exhibits(results):
    return {one.name: one for section in sections(results).values() for one in section.exhibits}


def cells(table):
    keys = [column.key for column in table.columns]
    return {getattr(row.cells[0], "key", row.cells[0]): dict(zip(keys, row.cells, strict=True)) for row in table.rows}


def shown(closing, key, segment=SEGMENT):
    return cells(exhibits(close(closing))[f"{key}.{segment}"])


def reserving(closing):
    return close(closing)[ReservedSegments].reservings[SEGMENT]


def switched(closing, basis):
    return editing.with_choices_in_place(closing, closing.with_row("segments", {"segment": SEGMENT}, {"basis": basis}))


def weights(closing):
    return {(row["model"], row["basis"]): row["weight"] for row in closing.table("selections").rows if "model" in row}


def test_a_project_of_the_first_release_keeps_its_figures():
    """Saved and computed by that release: incurred claims modelled, with a factor, an exclusion and a blend."""
    closing = read_project(STORED).closing
    expected = {
        "best_estimate.claims.segment.Liability": 2801.1158403820073,
        "best_estimate.claims.segment.Motor": 2500.322931857548,
        "scr.total": 1549.8085950591442,
    }
    for same in (closing, switched(switched(closing, "paid"), "incurred")):
        assert {name: figures(same)[name] for name in expected} == pytest.approx(expected, rel=1e-12)
    assert "factors_name_no_triangle" in {item.code for item in close(closing).notices}


def test_choices_made_for_paid_claims_do_not_follow_a_switch():
    chosen = {"segment": SEGMENT, "lob": 8, "exclude": "2022:1", "tail": 1.05}
    closing = both(segments=[chosen], factors=[{"segment": SEGMENT, "step": 1, "factor": 2.6}])
    on_incurred = switched(closing, "incurred")
    assert reserving(on_incurred).ultimates == pytest.approx(reserving(switched(both(), "incurred")).ultimates)
    assert reserving(on_incurred).developed[1] / reserving(on_incurred).developed[0] == pytest.approx(2.6)
    assert reserving(switched(on_incurred, "paid")).choices == reserving(closing).choices


def test_what_comes_with_a_switch_is_for_the_new_triangle():
    before = both(segments=[{"segment": SEGMENT, "lob": 8, "tail": 1.05}])
    after = before.with_row("segments", {"segment": SEGMENT}, {"basis": "incurred", "tail": 1.01})
    choices = reserving(editing.with_choices_in_place(before, after)).choices
    assert (choices.tail, choices.other.choices.tail) == (1.01, 1.05)


def test_weights_give_way_and_never_pass_the_whole():
    closing = editing.with_weight(both(), SEGMENT, "2026", ON_INCURRED, 0.6)
    closing = editing.with_comment(closing, SEGMENT, "paid", "origin.2026", "Young")
    closing = editing.with_weight(closing, SEGMENT, "2026", MUNICH, 0.7)
    assert weights(closing) == {ON_INCURRED: 0.3, MUNICH: 0.7}
    assert weights(editing.with_weight(closing, SEGMENT, "2026", LADDER, 0.5)) == {ON_INCURRED: 0.15, MUNICH: 0.35}
    grid = shown(closing, "ultimates")["2026"]
    assert grid["selected"] == pytest.approx(0.3 * grid["chain_ladder.incurred"] + 0.7 * grid["munich.paid"])
    closing = editing.with_weight(closing, SEGMENT, "2026", LADDER, 1.0)
    assert (weights(closing), editing.comments_of(closing, SEGMENT, "paid")) == ({}, {"origin.2026": "Young"})
    with pytest.raises(InputError, match="another method"):
        editing.with_weight(closing, SEGMENT, "2026", LADDER, 0.5)


def test_every_choice_and_comment_is_saved_and_listed(tmp_path):
    closing = editing.with_factor(both(), SEGMENT, "incurred", 2, "trimmed")
    closing = editing.with_ratio_toggled(closing, SEGMENT, "incurred", "2022", 1)
    closing = editing.with_comment(closing, SEGMENT, "incurred", "2022:1", "=One claim,\nsince closed")
    closing = editing.with_comment(closing, SEGMENT, "incurred", "step.2", "Erratic")
    (path := tmp_path / "saved.margelle").write_bytes(project_bytes(closing))
    assert read_project(path).closing == closing
    listed = shown(closing, "choices")
    assert listed["incurred.2022:1"]["comment"] == "=One claim,\nsince closed"
    assert (listed["incurred.step.2"]["value"], listed["incurred.step.2"]["comment"]) == (
        "Without high and low",
        "Erratic",
    )
    assert editing.comments_of(closing, SEGMENT, "paid") == {}


@pytest.mark.parametrize("name", ["last_3", "last_5", "trimmed", "curve", "previous"])
def test_the_row_that_she_takes_gives_the_factors(name):
    previous = editing.with_factor(both(), SEGMENT, "paid", 1, 2.4).with_settings(
        {"valuation_date": date(2025, 12, 31)}
    )
    closing = replace(both(), previous=previous)
    table = exhibits(close(closing))[f"link_ratios.{SEGMENT}"]
    row = next(one for one in table.rows if getattr(one.cells[0], "key", "") == name)
    picked = with_average_picked(closing, SEGMENT, "paid", row, dict(list(enumerate(table.columns))[1:]))
    assert reserving(picked).fit.steps.factors == pytest.approx(row.cells[1:])
    assert row.cells[1] == 2.4 or name != "previous"
    marked = [one.cells[0].key for one in exhibits(close(picked))[table.name].rows if one.marks]
    assert marked == [name]


def test_the_standard_exhibit_by_hand_and_its_figures_explain_themselves():
    exposure = [{"segment": SEGMENT, "origin": "2026", "premium": 800.0}]
    closing = small_closing(exposure=exposure, booked_reserves=[{"segment": SEGMENT, "booked": 320.0}])
    closing = closing.with_triangle("incurred", SEGMENT, triangle_of((160, 168, 170), (340, 350), (610,)))
    results = close(closing)
    found = exhibits(results)
    table = cells(found[f"statement.{SEGMENT}"])
    expected = {"premium": 800, "latest": 400, "case_reserves": 210, "ibnr": 50, "ultimate": 660, "loss_ratio": 0.825}
    assert {key: table["2026"][key] for key in expected} == pytest.approx(expected)
    expected = {"case_reserves": 235, "ibnr": 58, "reserve": 293, "loss_ratio": 0.825, "surplus": 27}
    for row in (table["total"], *cells(found["reserves_by_segment"]).values()):
        assert {key: row[key] for key in expected} == pytest.approx(expected)
    for row in found["reserves_by_segment"].rows:
        for column, name in row.figures.items():
            assert results.figures()[name].value == pytest.approx(row.cells[column])
            assert list(explanation(results.figures()[name], results, found))
    assert "booked_reserves" in results.figures()["reserving.surplus"].inputs


def test_booked_reserves_that_disagree_are_named_and_roll_into_last_years():
    rows = [{"booked": 320.0}, {"origin": "2026", "booked": 200.0}, {"origin": "2019", "booked": 5.0}]
    closing = small_closing(booked_reserves=[{"segment": SEGMENT, **row} for row in rows])
    assert {"booked_differ", "booked_outside"} <= {item.code for item in close(closing).notices}
    assert rolled_forward(closing).table("booked_reserves").rows[0] == {"segment": SEGMENT, "booked_before": 320}


def test_the_run_off_gain_against_the_previous_closing_in_another_unit():
    previous = small_closing({"valuation_date": date(2025, 12, 31), "unit": 10.0})
    previous = previous.with_triangle("paid", SEGMENT, triangle_of((10, 16), (22,), last=2025))
    closing = small_closing(booked_reserves=[{"segment": SEGMENT, "booked_before": 170.0}])
    whole = shown(replace(closing, previous=previous), "run_off")["total"]
    # 220 was to grow by 60 %. Since then 5 + 110 was paid, and 33 remains.
    assert [whole[key] for key in ("opening", "paid", "reserve", "gain", "booked_gain")] == pytest.approx(
        [132, 115, 33, -16, 22]
    )


def test_the_diagnostics_by_hand():
    closing = small_closing().with_triangle("incurred", SEGMENT, triangle_of((160, 168, 170), (340, 350), (640,)))
    closing = closing.with_triangle("counts", SEGMENT, triangle_of((10, 11, 11), (20, 22), (32,)))
    found = exhibits(close(closing.with_triangle("settled", SEGMENT, triangle_of((4, 9, 11), (9, 18), (8,)))))
    expected = {"paid_to_incurred": 0.625, "settlement_rates": 0.25, "average_case_reserves": 10, "average_costs": 20}
    assert {key: cells(found[f"{key}.{SEGMENT}"])["2026"]["1"] for key in expected} == expected
    assert cells(found[f"average_case_reserves.{SEGMENT}"])["2024"]["3"] is None  # no claim is open
    assert "average_cost.incurred" in cells(found[f"ultimates.{SEGMENT}"])["2026"]


def test_a_fault_in_the_other_triangle_stops_nothing_until_it_has_a_weight():
    closing = editing.with_factor(both(), SEGMENT, "incurred", 9, 1.1)
    assert shown(closing, "ultimates")["total"]["reserve"] == pytest.approx(2435.56, abs=0.005)
    assert "step 9" in str(close(editing.with_weight(closing, SEGMENT, "2026", ON_INCURRED, 0.5)).problems[0])


def test_health_by_year_of_care_next_years_ratio_and_the_bridge():
    name, closing = "Santé individuelle", replace(health(), previous=None)
    found = exhibits(close(closing))
    for key, row, column, value in (
        ("by_year", -1, "members", 20_000.0),
        ("next_year", 0, "cost_drift", 0.05),
        ("next_year", 0, "rate_increase", 0.04),
    ):
        table = found[f"{key}.{name}"]
        entry = entry_at(key, name, "paid", table.rows[row], next(one for one in table.columns if one.key == column))
        closing = entry.edit(closing, value)
    results = close(closing)
    found = exhibits(results)
    ultimate = results[ReservedSegments].reservings[name].ultimates[-12:].sum()
    assert cells(found[f"statement.{name}"])["2025"]["loss_ratio"] == pytest.approx(ultimate / 20_500_000)
    assert cells(found[f"by_year.{name}"])["2025"]["cost"] == pytest.approx(ultimate / 20_000)
    taken = with_next_loss_ratios(closing, results).table("premiums").rows[0]["loss_ratio"]
    assert taken == pytest.approx(ultimate / 20_500_000 * 1.05 / 1.04, abs=5e-5)
    for row in cells(found["best_estimate.bridge"]).values():
        assert sum(row[key] for key in ("reserve", "otherwise", "expenses", "discounting")) == pytest.approx(
            row["claims"]
        )
    assert row["gross"] + row["recoverables"] == pytest.approx(results.figures()["best_estimate.net"].value)


def test_a_change_of_unit_leaves_the_counts_as_they_are(tmp_path):
    (tmp_path / "settings.csv").write_text("key,value\nvaluation_date,2026-12-31\nunit,1000\n")
    (tmp_path / "segments.csv").write_text("segment,lob\nMotor,4\n")
    for kind in ("paid", "counts", "settled"):
        (tmp_path / f"{kind}.Motor.csv").write_text("origin,1,2\n2025,4000,5000\n2026,4500,\n")
    triangles = read_closing(tmp_path, {"amounts_in": "euros"}).closing.triangles
    assert [triangles[kind, "Motor"].amounts[0][0] for kind in ("paid", "counts", "settled")] == [4, 4000, 4000]
