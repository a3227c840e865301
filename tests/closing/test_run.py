"""Whole closings: against two separate calculations, and properties that any closing must have."""

import json
import math
import random
from dataclasses import replace

import pytest

from app.catalogue import CATALOGUE
from app.cli import main
from app.closing.run import run_closing
from app.closing.solvency.valuation import Valuation
from app.files.project import save_project
from app.model.fields import Amount
from tests.closings import SWITCHES, example, figures, random_closing
from tests.reading import open_project
from tests.reference import shared
from tests.separate_calculation import Calculation

SEEDS = range(12)


@pytest.mark.parametrize("case", range(5))
def test_the_worked_closing_matches_its_reference_figures(case, capsys):
    """The reference leaves out the adjustment of Article 61, hence 0.1 %."""
    expected = json.loads(shared("data/closings/worked_expected.json").read_text())[case]
    settings = [word for key, value in expected["settings"].items() for word in ("--set", f"{key}={value}")]
    assert main(["run", str(shared("data/closings/worked")), "--json", *settings]) == 0
    output = json.loads(capsys.readouterr().out)
    assert {name: output["figures"][name] for name in expected["figures"]} == pytest.approx(expected["figures"], 1e-3)
    table = output["tables"]["projected_scr"]
    for column, amounts in expected["projected_scr"].items():
        found = [row[table["columns"].index(column)] for row in table["rows"]]
        assert found[: len(amounts)] == pytest.approx(amounts, 1e-3)


@pytest.mark.parametrize("seed", range(40))
def test_any_closing_matches_the_separate_calculation(seed):
    closing = random_closing(seed)
    withheld = run_closing(closing)[Valuation].assessment.margins.withheld
    expected = Calculation(closing).figures()
    expected = {name: value for name, value in expected.items() if name.split(".")[1] not in withheld}
    found = figures(closing)
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-9, abs=1e-9)


def scaled(closing, factor):
    """Every amount multiplied, and the unit divided so that thresholds in euros follow."""

    def times(values, fields):
        return {key: value * factor if isinstance(fields[key], Amount) else value for key, value in values.items()}

    result = closing.with_settings(
        times(closing.settings, CATALOGUE.settings) | {"unit": closing.setting("unit") / factor}
    )
    for name, table in closing.tables.items():
        fields = {column.key: column for column in CATALOGUE.tables[name].columns}
        result = result.with_rows(name, [times(row, fields) for row in table.rows])
    for key, triangle in closing.triangles.items():
        amounts = tuple(tuple(cell and cell * factor for cell in row) for row in triangle.amounts)
        result = result.with_triangle(*key, replace(triangle, amounts=amounts))
    return result


@pytest.mark.parametrize("closing", [example(), *map(random_closing, SEEDS)], ids=["example", *SEEDS])
class TestAnyClosing:
    def test_scaling_all_amounts_scales_the_results(self, closing):
        before = run_closing(closing).figures()
        expected = {name: one.value * (1 if one.is_ratio else 1000) for name, one in before.items()}
        assert figures(scaled(closing, 1000)) == pytest.approx(expected, rel=1e-7, abs=1e-6)

    def test_the_order_of_rows_changes_nothing(self, closing):
        shuffled = closing
        for name in ("segments", "premiums", "cashflows", "curve", "counterparties", "capital"):
            rows = closing.table(name).rows
            shuffled = shuffled.with_rows(name, random.Random(1).sample(rows, len(rows)))
        assert figures(shuffled) == pytest.approx(figures(closing), rel=1e-9, abs=1e-9)

    @pytest.mark.parametrize("allocation", ["euler", "stand_alone"])
    def test_allocated_parts_add_up(self, closing, allocation):
        assessment = run_closing(closing.with_settings({"risk_margin_allocation": allocation}))[Valuation].assessment
        for margin in assessment.margins.methods.values():
            assert len(margin.by_line) == len({row["lob"] for row in closing.table("segments").rows})
            assert margin.by_line.sum() == pytest.approx(margin.amount)

    def test_a_saved_project_reopens_to_the_same_figures(self, closing, tmp_path):
        save_project(closing, tmp_path / "closing.margelle")
        reopened = open_project(tmp_path / "closing.margelle")
        assert reopened == closing
        assert figures(reopened) == figures(closing)

    def test_with_no_assumption_the_margin_is_that_without_article_38(self, closing):
        found = figures(closing.with_settings({f"article_38.{switch}": False for switch in SWITCHES}))
        assert found["risk_margin.modules"] == pytest.approx(figures(closing)["risk_margin.modules.without_article_38"])

    def test_every_figure_is_finite_and_explains_itself(self, closing):
        found = run_closing(closing).figures()
        for figure in found.values():
            assert math.isfinite(figure.value)
            assert figure.formula
            assert figure.article
            assert set(figure.parts) <= set(found)
