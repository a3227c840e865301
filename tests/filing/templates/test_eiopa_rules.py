"""The export against EIOPA's own validation rules and lists of cells."""

import csv

import pytest

from app.filing.templates.calculate.layouts import FOLDER, layout
from tests.closings import example, random_closing
from tests.eiopa_rules import validate
from tests.reading import read_closing
from tests.reference import shared
from tests.template_closings import composite, every_catastrophe, exported, filing_of, in_2027

# They test the currency of each sheet of S.19.01, which the filing tool sets.
ON_THE_CURRENCY = {"2.8.2": 21, "2.10.0": 15}


def listed(closing):
    return {
        (form.layout.slots[position].table, form.sheet, *position)
        for form in filing_of(closing).reported
        for position, entry in form.entries.items()
        if entry.value is None and not entry.left_out
    }


@pytest.mark.parametrize("closing", [example, composite])
@pytest.mark.parametrize(("version", "dated"), [("2.8.2", lambda closing: closing), ("2.10.0", in_2027)])
def test_no_rule_fails_on_a_complete_closing(closing, version, dated, record_property):
    outcomes = validate(exported(dated(closing())), version)
    for (level, results), rules in outcomes.items():
        record_property(f"{level} {results}", len(rules))
    assert outcomes["error", "failed"] == []
    assert len(outcomes["error", "passed"]) > 280
    assert len(outcomes["error", "not evaluated"]) == ON_THE_CURRENCY[version]
    assert outcomes["warning", "not evaluated"] == []
    # In 2.10.0 this rule still holds the factors of Annex XIX that Regulation 2026/269 replaces.
    assert outcomes["warning", "failed"] == ["BV1434"] * (version == "2.10.0" and closing is example)


@pytest.mark.parametrize(
    ("closing", "version"),
    [
        (lambda: read_closing(shared("data/closings/worked")).closing, "2.8.2"),
        (every_catastrophe, "2.8.2"),
        (lambda: in_2027(every_catastrophe()), "2.10.0"),
        *((lambda seed=seed: random_closing(seed), "2.8.2") for seed in range(6)),
    ],
)
def test_an_incomplete_closing_fails_only_on_cells_that_are_listed(closing, version):
    outcomes = validate(exported(closing()), version, listed(closing()))
    assert outcomes["error", "failed"] == []
    assert len(outcomes["error", "passed"]) > 90


@pytest.mark.parametrize(
    ("cell", "rule"),
    [
        ("S.02.01.01.01,,R0540,C0010,", "BV725"),
        ("S.25.01.01.02,,R0220,C0100,", "BV136"),
        ("S.19.01.01.01,4,R0250,C0010,", "BV16"),
    ],
)
def test_the_rules_notice_a_wrong_cell(cell, rule):
    content = exported(example())
    assert content.count(cell.encode()) == 1
    failed = validate(content.replace(cell.encode(), cell.encode() + b"1"), "2.8.2")["error", "failed"]
    assert any(name.startswith(rule) for name in failed)


@pytest.mark.parametrize("version", ["2.8.2", "2.10.0"])
def test_the_layouts_open_exactly_the_cells_that_eiopa_does(version):
    layouts = [layout(path.stem, version) for path in (FOLDER / "layouts").iterdir()]
    ours = {(slot.table, *position) for one in layouts for position, slot in one.slots.items()}
    with shared(f"law/qrt/cells_{version}.csv").open(encoding="utf-8") as file:
        theirs = {(line["template"], line["row"], line["column"]) for line in csv.DictReader(file)}
    undrawn = ("S.26.07", "S.26.01.01.05", "S.27.01.01.23", "S.27.01.01.24")  # the last three are open tables
    assert ours == {cell for cell in theirs if not cell[0].startswith(undrawn)}
