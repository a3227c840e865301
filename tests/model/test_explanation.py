"""What a click on a figure opens."""

from functools import cache

import pytest

from app.closing.run import run_closing
from app.model.explanation import explanation, input_table
from app.model.sections import sections
from tests.closings import example, small_closing


@cache
def mutual():
    return run_closing(example())


def opened(results, name):
    exhibits = {one.name: one for section in sections(results).values() for one in section.exhibits}
    return list(explanation(results.figures()[name], results, exhibits))


def test_the_premium_provision_opens_premiums_claims_and_expenses():
    """Worked separately: of 1,000, 200 are received; claims of 700 follow the pattern 1/1.65, 0.5/1.65, 0.15/1.65."""
    premiums = [{"segment": "Liability", "next": 1000.0, "unearned": 200.0, "loss_ratio": 0.7, "expense_ratio": 0.1}]
    results = run_closing(small_closing({"timing": "end"}, premiums=premiums))
    working = opened(results, "best_estimate.premiums.segment.Liability")[0]
    assert [one.title for one in working.columns[1:4]] == ["Premiums to come", "Future claims", "Expenses"]
    assert working.rows[-1].cells[1:5] == pytest.approx([-800, 700, 100, 0], abs=1e-9)
    claims = 700 / 1.65 * (1 / 1.02 + 0.5 / 1.02**2 + 0.15 / 1.02**3)
    assert working.rows[-1].cells[-1] == pytest.approx(claims + (100 - 800) / 1.02)


@pytest.mark.parametrize("settings", [{}, {"rules": "2027", "unavoidable_market_approximation": True}])
def test_a_working_adds_up_to_its_figure(settings):
    figures = run_closing(example().with_settings(settings)).figures().values()
    worked = [one for one in figures if one.working]
    assert len(worked) > 20
    assert {one.name: one.working().rows[-1].cells[-1] for one in worked} == pytest.approx(
        {one.name: one.value for one in worked}
    )


def test_every_figure_opens_on_its_own_value_or_on_the_figures_beneath_it():
    results = mutual()
    exhibits = {one.name: one for section in sections(results).values() for one in section.exhibits}

    def shows(figure):
        first = next(explanation(figure, results, exhibits))
        cells = [cell for row in getattr(first, "rows", ()) for cell in row.cells if isinstance(cell, float)]
        return first.name == "parts" or any(abs(cell) == pytest.approx(abs(figure.value)) for cell in cells)

    # These open on their terms, by zone, counterparty or class, in a table that has no row for their total.
    on_terms = (".fr.gross", "type1.deviation", "equity.type2")
    own = (one for name, one in results.figures().items() if one.value and not name.endswith(on_terms))
    assert [one.name for one in own if not shows(one)] == []


@pytest.mark.parametrize(
    ("figure", "named", "not_named"),
    [
        ("best_estimate.claims", "paid.Habitation curve extrapolation timing", "assets premiums tax_rate seed"),
        ("best_estimate.claims.segment.Habitation", "paid.Habitation segments", "paid.Santé annuitants"),
        ("best_estimate.premiums", "premiums underwriting paid.Habitation", "assets counterparties reinsurance"),
        ("scr.market.equity", "assets symmetric_adjustment", "curve premiums paid.Habitation"),
        ("scr.market.interest", "assets curve paid.Habitation", "symmetric_adjustment sums_insured"),
        ("scr.non_life.catastrophe", "sums_insured reinsurance", "curve assets paid.Habitation"),
        ("scr.default.type2", "balance_sheet", "reinsurance curve"),
        ("scr.basic", "assets reinsurance annuitants", "tax_rate risk_margin_method"),
        ("risk_margin", "article_38.no_new_business curve", "symmetric_adjustment tax_rate own_fund_items seed"),
        ("balance_sheet.deferred_tax_liabilities", "tax_rate assets paid.Habitation", "own_fund_items mcr_floor"),
        ("mcr.absolute_floor", "mcr_floor unit", "assets curve"),
        ("coverage.scr", "own_fund_items tax_rate assets", "accounts claims_history report.author threads"),
    ],
)
def test_a_figure_does_not_simply_name_everything(figure, named, not_named):
    inputs = mutual().figures()[figure].inputs
    assert (set(named.split()) - inputs, set(not_named.split()) & inputs) == (set(), set())


def test_the_inputs_are_listed_with_their_values_and_a_table_opens():
    (inputs,) = (one for one in opened(mutual(), "balance_sheet.deferred_tax_liabilities") if one.name == "inputs")
    rows = {row.cells[0]: row for row in inputs.rows}
    assert rows["Tax rate"].cells[1] == "25\N{NO-BREAK SPACE}%"
    assert rows["Asset list"].figure == "input.assets"
    assert len(input_table(example(), "assets").rows) == len(example().table("assets").rows)
