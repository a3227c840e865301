"""The example from its files to its exhibits: every figure explains itself."""

from math import isfinite

import pytest

from app.catalogue import CATALOGUE
from app.closing.rules.rule_sets import load_rules
from app.commands.terminal import as_lines
from app.engine.capital.aggregation import BRANCHES
from app.language import set_language
from app.model.exhibits import TableExhibit
from app.model.explanation import explanation
from app.model.figures import SUM
from app.model.sections import sections
from app.writers.exports import all_exhibits
from tests.market_closings import DAY, RULE_SETS, closed, example, line, small


def exhibits_of(result):
    return {exhibit.name: exhibit for exhibit in all_exhibits(sections(result.results).values())}


def test_the_example_computes_every_module_and_projects_those_that_are_transferred():
    result = closed(example())
    assert "capital" not in example().tables
    assert [CATALOGUE.describe(item) for item in result.notices if CATALOGUE.is_warning(item)] == []
    assert not any(figure.entered for name, figure in result.figures.items() if name.startswith("scr."))
    transferred = ["default.type1", "default.type2", "life.longevity", "life.expense", "life.revision", "operational"]
    transferred += [
        f"{m}.{risk}" for m in ("non_life", "health") for risk in ("premium_reserve", "catastrophe", "lapse")
    ]
    for risk in (*transferred, *BRANCHES["market"]):
        own, projected = (
            result.figures[f"scr.{risk}"].value,
            result.assessment.without_article_38.requirement.today(risk),
        )
        assert (own > 0, projected) == (True, pytest.approx(own * (risk in transferred))), risk


@pytest.mark.parametrize("rules", RULE_SETS)
def test_every_figure_explains_itself_down_to_its_inputs(rules):
    closing = example().with_settings({"life_own_funds_share": 0.2})
    closing = closing.with_row("segments", {"segment": "Rentes auto"}, {"activity": "life"})
    closing = closing.with_row("balance_sheet", {"item": "intangibles"}, {"solvency": 100.0})
    result = closed(closing, rules)
    exhibits, known, keys = exhibits_of(result), result.figures, load_rules(rules, DAY).parameters
    for figure in known.values():
        assert all((isfinite(figure.value), figure.article, figure.formula)), figure.name
        beneath = list(explanation(figure, result.results, exhibits))
        assert not figure.value or figure.parts or figure.rows or figure.inputs or figure.workings, figure.name
        assert not figure.value or beneath, figure.name
        assert figure.working or not figure.workings or set(figure.workings) & set(exhibits), figure.name
        assert not figure.parameters or any(key.startswith(figure.parameters) for key in keys), figure.name
        if figure.formula == SUM:
            assert figure.value == pytest.approx(sum(known[part].value for part in figure.parts))
    beneath = {one.name: one for one in explanation(known["scr.market.property"], result.results, exhibits)}
    rows = beneath["input.assets"].rows
    assert [row.cells[2] for row in rows] == ["XT93", "XT91", "XT92"]

    for table in (one for one in exhibits.values() if isinstance(one, TableExhibit)):
        for row in table.rows:
            assert len(row.cells) == len(table.columns), table.name
            numbers = [cell for cell in row.cells if isinstance(cell, int | float)]
            assert not row.figure or pytest.approx(known[row.figure].value) in numbers, (table.name, row.figure)
            # A blank cell opens nothing, and a bridge shows what it deducts below zero.
            linked = {column: name for column, name in row.figures.items() if row.cells[column] is not None}
            for column, name in linked.items():
                sign = -1 if (table.name, name) == ("best_estimate.bridge", "best_estimate.recoverables") else 1
                assert sign * row.cells[column] == pytest.approx(known[name].value), (table.name, name)
    set_language("fr")
    assert "Réserve de réconciliation" in as_lines(exhibits_of(result)["own_funds"])


def test_an_entered_sub_module_replaces_the_computed_one_and_its_workings():
    result = closed(example().with_rows("capital", [{"key": "market.equity", "value": 1.0}]))
    assert (result.figures["scr.market.equity"].value, result.figures["scr.market.equity"].entered) == (1, True)
    assert [name for name in (*result.figures, *exhibits_of(result)) if "market.equity" in name] == [
        "scr.market.equity"
    ]
    assert result.figures["scr.market.spread"].value == closed(example()).figures["scr.market.spread"].value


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
    result = closed(small(line("FR21"), line("FR31"), flows={1: 100.0}, own_funds=50.0))
    exhibits = exhibits_of(result)
    assert {"scr.market.spread", "scr.market", "scr.total", "mcr", "coverage.scr"}.isdisjoint(result.figures)
    assert {"scr.market.equity", "risk_margin"} <= set(result.figures)
    assert [row.cells[1] for row in exhibits["scr"].rows[:3]] == [None] * 3
    table = exhibits["assets.charges"]
    column = [one.key for one in table.columns].index("spread")
    assert "scr.market.spread" not in exhibits
    assert [row.cells[column] for row in table.rows] == [None] * 3
    assert table.rows[0].cells[-1] == "Modified duration"
