"""The example from its files to its exhibits: every figure explains itself."""

import json
from math import isfinite

import pytest

from app.closing.messages import describe, is_warning
from app.closing.rule_sets import load_rules
from app.language import set_language
from app.reports.curves import curve_exhibits
from app.reports.exhibits import TableExhibit
from app.reports.market import market_exhibits
from app.reports.own_funds import own_funds_exhibits
from app.reports.plain import as_json, as_lines
from tests.market_closings import DAY, RULE_SETS, closed, example, line, small


def exhibits_of(result):
    found = [
        *curve_exhibits(result.curves),
        *market_exhibits(result.market, "k€"),
        *own_funds_exhibits(result.sheet, result.absorption, result.solvency, "k€"),
    ]
    return {exhibit.name: exhibit for exhibit in found}


def test_the_example_is_a_believable_mutual():
    result = closed(example())
    assert result.market_scr == pytest.approx(9793, rel=0.1)  # as it was entered
    assert result.figures["own_funds.eligible"].value == pytest.approx(46500, rel=0.05)
    assert result.market.interest_shock == "up"
    assert [describe(item) for item in result.notices if is_warning(item)] == []


@pytest.mark.parametrize("rules", RULE_SETS)
def test_every_figure_explains_itself(rules):
    closing = example().with_settings({"extrapolation": "by_rules", "life_own_funds_share": 0.2})
    closing = closing.with_row("segments", {"segment": "Rentes auto"}, {"activity": "life"})
    closing = closing.with_row("balance_sheet", {"item": "intangibles"}, {"solvency": 100.0})
    result = closed(closing, rules)
    exhibits, known = exhibits_of(result), result.figures | result.figures
    for figure in result.figures.values():
        assert all((isfinite(figure.value), figure.article, figure.formula, figure.workings)), figure.name
        assert set(figure.parts) <= set(known), figure.name
        assert set(figure.workings) <= set(exhibits), figure.name
        assert all(
            any(key.startswith(start) for key in load_rules(rules, DAY).parameters) for start in figure.parameters
        )
        assert all(index < len(closing.table(table).rows) for table, rows in figure.rows.items() for index in rows)
        if figure.formula == "The sum of the figures beneath.":
            assert figure.value == pytest.approx(sum(known[part].value for part in figure.parts))
    assert {closing.table("assets").rows[index]["cic"][2] for index in known["scr.market.property"].rows["assets"]} == {
        "9"
    }

    tables = [one if isinstance(one, TableExhibit) else one.as_table() for one in exhibits.values()]
    for table in tables:
        for row in table.rows:
            assert len(row.cells) == len(table.columns), table.name
            if row.figure in result.figures:
                assert any(
                    cell == pytest.approx(known[row.figure].value)
                    for cell in row.cells
                    if isinstance(cell, int | float)
                )
    assert "NaN" not in json.dumps(json.loads(as_json(result.figures, exhibits.values(), result.notices)))
    set_language("fr")
    assert "Réserve de réconciliation" in as_lines(exhibits_of(result)["own_funds"])


def test_the_lines_add_up_to_the_charges_and_the_steps_to_the_excess():
    result = closed(example())
    exhibits = exhibits_of(result)
    table = exhibits["assets.charges"]
    for name in ("property", "spread", "currency"):
        column = [one.key for one in table.columns].index(name)
        assert sum(row.cells[column] or 0 for row in table.rows[:-1]) == pytest.approx(
            result.market.charges[f"market.{name}"]
        )
    assert exhibits["balance_sheet.revaluation"].series[0].values[-1] == pytest.approx(result.sheet.excess())


def test_a_stopped_sub_module_shows_no_number():
    exhibits = exhibits_of(closed(small(line("FR21"), line("FR31"))))
    table = exhibits["assets.charges"]
    column = [one.key for one in table.columns].index("spread")
    assert "scr.market.spread" not in exhibits
    assert [row.cells[column] for row in table.rows] == [None] * 3
    assert table.rows[0].cells[-1] == "Modified duration"
