"""The proposed estimate in a closing and on the command line. Its arithmetic is tested with the engine."""

import json

import pytest

from app.cli import main
from app.closing.reserving.adopting import with_proposal_adopted
from app.closing.reserving.calculate.segments import ReservedSegments
from app.closing.reserving.editing import with_factor, with_weight
from app.closing.run import run_closing
from app.model.sections import sections
from tests.closings import closing_of, triangle_of

PAID = ((30, 62, 75, 84, 88), (35, 66, 82, 90), (33, 71, 86), (41, 77), (38,))
INCURRED = ((72, 88, 93, 95, 96), (80, 92, 99, 100), (78, 99, 104), (93, 108), (90,))
PREMIUMS = {"2022": 120.0, "2023": 128.0, "2024": 130.0, "2025": 141.0, "2026": 150.0}


def closing(**choices):
    exposure = [{"segment": "RC", "origin": origin, "premium": premium} for origin, premium in PREMIUMS.items()]
    start = closing_of(segments=[{"segment": "RC", "lob": 8, **choices}], exposure=exposure)
    return start.with_triangle("paid", "RC", triangle_of(*PAID)).with_triangle("incurred", "RC", triangle_of(*INCURRED))


def reserving(closing):
    return run_closing(closing)[ReservedSegments].reservings["RC"]


def test_it_is_shown_beside_her_choice_and_is_not_the_default():
    results = run_closing(closing())
    (table,) = (one for one in sections(results)["reserving.RC"].exhibits if one.name == "proposal.RC")
    proposed, selected, *weights = table.rows[0].cells[1:]
    assert selected == pytest.approx(reserving(closing(model="chain_ladder")).reserves.sum())
    assert proposed == pytest.approx(reserving(closing(model="proposed")).reserves.sum())
    assert proposed > selected * 1.1  # the case reserves show a tail
    assert (len(weights), sum(weights)) == (4, pytest.approx(1))
    assert f"“{table.columns[3 + weights.index(max(weights))].title}” weighs most" in table.note
    assert "American" in table.note


@pytest.mark.parametrize("basis", ["paid", "incurred"])
def test_adopting_it_gives_the_same_payments_as_choices_that_she_can_edit(basis):
    hers = with_factor(closing(basis=basis, model="odp"), "RC", "incurred", 1, 2.0)
    hers = with_weight(hers, "RC", "2026", ("benktander", "paid"), 0.5)
    adopted, proposed = with_proposal_adopted(hers, "RC"), reserving(closing(model="proposed"))
    assert reserving(adopted).proposal is None
    assert reserving(adopted).payments == pytest.approx(proposed.payments)
    assert with_proposal_adopted(adopted, "RC").table("comments") == adopted.table("comments")
    edited = reserving(with_weight(adopted, "RC", "2026", ("cape_cod", "paid"), 1.0))
    assert (abs(edited.reserves - proposed.reserves) > 1e-9).tolist() == [False] * 4 + [True]


def test_the_commands_give_its_reserve_and_its_range(tmp_path, capsys):
    for name, rows in (("paid", PAID), ("incurred", INCURRED)):
        lines = (",".join(map(str, (origin, *row))) for origin, row in zip(PREMIUMS, rows, strict=True))
        (tmp_path / f"{name}.csv").write_text("\n".join(["origin,1,2,3,4,5", *lines]))
    (tmp_path / "exposure.csv").write_text("origin,premium\n" + "".join(f"{a},{b}\n" for a, b in PREMIUMS.items()))
    files = [part for name in ("incurred", "exposure") for part in ("--set", f"{name}={tmp_path / name}.csv")]
    assert main(["validate", str(tmp_path / "paid.csv"), "--json", "--set", "model=proposed", *files]) == 0
    found, expected = json.loads(capsys.readouterr().out)["figures"], reserving(closing(model="proposed"))
    assert found["reserve"] == pytest.approx(expected.reserves.sum())
    assert found["reserve.to_last_column"] == pytest.approx(expected.future[:, :5].sum())
    assert found["calibrated_range.low"] < found["reserve"] < found["calibrated_range.high"]
