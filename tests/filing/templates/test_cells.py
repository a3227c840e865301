"""The cells of the templates. Expected values are worked out by hand, or read from the example's tables."""

from datetime import date

import pytest

from app.catalogue import CATALOGUE
from app.closing.solvency.valuation import Valuation
from app.filing.templates.calculate.forms import Address
from app.filing.templates.calculate.layouts import FOLDER, layout, translated
from app.filing.templates.calculate.typed import with_typed_cell
from app.language import set_language
from app.model.errors import InputError
from app.model.tables import TriangleTable
from tests.closings import closing_of, example, figures, random_closing, small_closing, triangle_of
from tests.template_closings import (
    added,
    cell,
    composite,
    entry,
    every_catastrophe,
    example_filing,
    failures,
    filing_of,
    in_2027,
)

END_OF_YEAR = {"timing": "end"}


def liability(settings=None, segment=None, **tables):
    """It pays 33 + 200 next year, then 60."""
    segments = [{"segment": "Liability", "lob": 8, **(segment or {})}]
    return small_closing(END_OF_YEAR | (settings or {}), segments=segments, **tables)


def codes(filing):
    return {form.layout.code for form in filing.reported}


def test_the_version_follows_the_valuation_date():
    later = filing_of(in_2027(example()))
    assert (example_filing().version, later.version) == ("2.8.2", "2.10.0")
    assert cell(example_filing(), "S.19.01", "R0460", "C0960", 4) > 0
    assert entry(later, "S.19.01", "R0460", "C0960", 4) is None
    assert cell(later, "S.26.02", "R0315", "C0050") == 0


def test_only_the_templates_of_the_business_are_filed():
    assert codes(filing_of(liability())).isdisjoint({"S.12.01.01", "S.26.03.01", "S.26.04.01", "S.28.02.01"})
    assert {"S.12.01.01", "S.26.03.01", "S.28.01.01"} <= codes(example_filing())
    assert codes(filing_of(composite())) & {"S.28.01.01", "S.28.02.01"} == {"S.28.02.01"}


def test_payments_are_incremental_and_the_best_estimate_is_undiscounted():
    filing = filing_of(liability(segment={"claims_expense_ratio": 0.1, "ceded_share": 0.25}))

    def claims(row, *columns):
        return [cell(filing, "S.19.01", row, column, 8) for column in columns]

    assert claims("R0230", "C0010", "C0020", "C0030", "C0170", "C0180") == pytest.approx([100, 50, 15, 15, 165])
    assert claims("R0260", "C0170", "C0180") == pytest.approx([15 + 110 + 400, 165 + 330 + 400])
    assert claims("R0250", "C0200", "C0360") == pytest.approx([1.1 * 260, 1.1 * (200 / 1.02 + 60 / 1.02**2)])
    assert claims("R0450", "C0800") + claims("R0650", "C1400") == pytest.approx([0.25 * 260, 0.85 * 260])
    assert claims("R0240", "C0200", "C0210") == [None, pytest.approx(1.1 * 33)]


def test_past_reinsurance_is_asked_for_unless_there_is_no_treaty():
    assert cell(filing_of(liability()), "S.19.01", "R0650", "C1200", 8) == 400
    ceding = liability(segment={"ceded_share": 0.25})
    assert "earlier estimates" in entry(filing_of(ceding), "S.19.01", "R0650", "C1200", 8).how
    history = [{"segment": "Liability", "origin": 2026, "year": 2026, "recoveries": 70.0}]
    assert cell(filing_of(added(ceding, claims_history=history)), "S.19.01", "R0650", "C1200", 8) == 330


def test_quarters_and_case_reserves_are_read_at_year_ends():
    filing = example_filing()
    assert cell(filing, "S.19.01", "R0240", "C0010", 1) == pytest.approx(28575.8)
    assert cell(filing, "S.19.01", "R0240", "C0020", 1) == pytest.approx(31685.2 - 28575.8)
    assert cell(filing, "S.19.01", "R0240", "C0410", 4) == pytest.approx(5762.4 - 3311.4)


def test_quarterly_origins_add_up_by_accident_year():
    origins = tuple(f"{year}Q{quarter}" for year in (2025, 2026) for quarter in (1, 2, 3, 4))
    amounts = tuple(tuple(10.0 * (age + 1) if age < 8 - row else None for age in range(8)) for row in range(8))
    triangle = TriangleTable(origins, tuple(str(3 * age) for age in range(1, 9)), amounts)
    filing = filing_of(liability().with_triangle("paid", "Liability", triangle))
    assert [cell(filing, "S.19.01", "R0240", column, 8) for column in ("C0010", "C0020")] == pytest.approx([100, 160])
    assert failures(filing) == []


def test_old_accident_years_go_to_the_row_of_prior_years():
    rows = [[10 * (age + 1) for age in range(18 - origin)] for origin in range(18)]
    filing = filing_of(liability().with_triangle("paid", "Liability", triangle_of(*rows)))
    assert cell(filing, "S.19.01", "R0100", "C0160", 8) == pytest.approx(3 * 10)
    assert cell(filing, "S.19.01", "R0100", "C0350", 8) == pytest.approx(0 + 10 + 20)
    assert cell(filing, "S.19.01.21", "R0100", "C0110") == pytest.approx(8 * 10)
    assert cell(filing, "S.19.01.21", "R0100", "C0300") == pytest.approx(sum(range(0, 80, 10)))
    assert failures(filing) == []


def test_a_triangle_that_stops_a_year_early_leaves_this_year_unknown():
    filing = filing_of(liability({"valuation_date": date(2027, 12, 31)}))
    assert cell(filing, "S.19.01", "R0240", "C0010", 8) == 400
    assert cell(filing, "S.19.01", "R0240", "C0020", 8) is None
    assert cell(filing, "S.19.01", "R0260", "C0170", 8) is None


def test_inflation_rates_come_from_the_index():
    index = [
        {"segment": "Liability", "year": year, "index": 100 * 1.03 ** (year - 2024)} for year in (2024, 2025, 2026)
    ]
    filing = filing_of(liability(segment={"future_inflation": 0.02}, inflation=index))
    assert cell(filing, "S.19.01", "R0700", "C1940", 8) == pytest.approx(0.03)
    assert cell(filing, "S.19.01", "R0730", "C2000", 8) == pytest.approx(0.02)
    assert cell(filing, "S.19.01", "R0700", "C1920", 8) is None


def test_cash_flows_and_the_profit_in_future_premiums():
    premiums = {"segment": "Liability", "next": 1000.0, "unearned": 400.0, "loss_ratio": 0.66, "expense_ratio": 0.1}
    filing = filing_of(liability(segment={"claims_expense_ratio": 0.1}, premiums=[premiums]))
    # The 660 of next year's claims are paid as 400, 200 and 60.
    first_year = [cell(filing, "S.18.01", "R0010", f"C00{number}0") for number in range(1, 7)]
    assert first_year == pytest.approx([400, 40 + 100, 600, 0, 233, 23.3])
    costs = 1.1 * (400 / 1.02 + 200 / 1.02**2 + 60 / 1.02**3) + 100 / 1.02
    assert cell(filing, "S.17.01", "R0060", "C0090") == pytest.approx(costs - 600 / 1.02)
    assert cell(filing, "S.17.01", "R0500", "C0090") == pytest.approx(600 / 1.02 - 0.6 * costs)
    assert cell(filing, "S.23.01", "R0780", "C0060") == pytest.approx(600 / 1.02 - 0.6 * costs)


@pytest.mark.parametrize(
    ("line", "accounts", "provisions", "minimum", "risk"),
    [
        (2, ("R0210", "C0020"), "C0030", "R0030", ("S.26.04", "R1010", "C0140")),
        (16, ("R0220", "C0040"), "C0050", "R0050", ("S.26.05", "R0100", "C0060")),
        (25, ("R0230", "C0130"), "C0140", "R0140", ("S.26.04", "R1030", "C0140")),
        (26, ("R0230", "C0140"), "C0150", "R0150", ("S.26.05", "R0200", "C0060")),
        (27, ("R0230", "C0150"), "C0160", "R0160", ("S.26.05", "R0210", "C0060")),
        (28, ("R0230", "C0160"), "C0170", "R0170", ("S.26.05", "R0190", "C0060")),
    ],
)
def test_each_line_has_its_own_place_in_each_template(line, accounts, provisions, minimum, risk):
    """The places are those of EIOPA's labels."""
    filing = filing_of(liability(segment={"lob": line}, premiums=[{"segment": "Liability", "last": 777.0}]))
    assert cell(filing, "S.05.01", *accounts) == cell(filing, "S.28.01", minimum, "C0030") == cell(filing, *risk) == 777
    assert cell(filing, "S.17.01", "R0160", provisions) == pytest.approx(233 / 1.02 + 60 / 1.02**2)


def test_the_example_shows_its_tables():
    filing = example_filing()
    assert cell(filing, "S.02.01", "R0060", "C0020") == 3100
    assert cell(filing, "S.02.01", "R1000", "C0020") == pytest.approx(37380)
    assert cell(filing, "S.05.01", "R0550", "C0040") == 454 + 30 + 392 + 726 - 430 + 303
    assert cell(filing, "S.23.01", "R0140", "C0040") == cell(filing, "S.02.01", "R0870", "C0010") == 2940
    assert cell(filing, "S.26.01", "R0300", "C0040") == pytest.approx(0.75 * (4300 + 5300))
    assert cell(filing, "S.26.02", "R0310", "C0050") == 90
    assert cell(filing, "S.27.01", "R2100", "C0530") + cell(filing, "S.27.01", "R2100", "C0520") == 46500
    assert cell(filing, "S.27.01", "R3390", "C1180") == 38000 * 3
    assert cell(filing, "S.27.01", "R4190", "C1450") == pytest.approx((38000 * 1.1 + 14000 * 0.8) / 52000)
    assert cell(filing, "S.25.01", "R0060", "C0040") < 0 > cell(filing, "S.25.01", "R0150", "C0100")


def test_what_lies_under_an_entered_charge_is_unknown():
    filing = filing_of(added(example(), capital=[{"key": "market", "value": 5000.0}]))
    assert cell(filing, "S.26.01", "R0800", "C0080") == cell(filing, "S.25.01", "R0010", "C0040") == 5000
    assert [cell(filing, "S.26.01", row, "C0080") for row in ("R0100", "R0300", "R0700")] == [None] * 3
    assert failures(filing) == []


def test_a_stopped_risk_empties_all_that_rests_on_it():
    unexposed = {"segments": [{"segment": "New", "lob": 2}], "premiums": [{"segment": "New", "next": 100.0}]}
    filing = filing_of(added(example(), **unexposed))
    assert "health.catastrophe" in filing.results[Valuation].assessment.stopped
    for address in (("S.25.01", "R0220", "C0100"), ("S.17.01", "R0320", "C0180"), ("S.28.01", "R0400", "C0070")):
        assert cell(filing, *address) is None
    assert cell(filing, "S.02.01", "R1000", "C0010") is cell(filing, "S.23.01", "R0620", "C0010") is None
    assert cell(filing, "S.17.01", "R0260", "C0180") > 0


def test_net_charges_are_unknown_where_provisions_absorb_losses():
    filing = filing_of(composite().with_settings({"future_discretionary_benefits": 500.0, "net_basic_scr": 19000.0}))
    assert cell(filing, "S.25.01", "R0010", "C0030") is None
    assert cell(filing, "S.25.01", "R0100", "C0030") == 19000
    assert cell(filing, "S.28.02", "R0220", "C0110") == cell(filing, "S.12.01", "R0250", "C0020") == 500
    assert failures(filing) == []


def test_options_are_asked_for():
    assert cell(filing_of(composite()), "S.12.01", "R0030", "C0050") > 0
    filing = filing_of(composite().with_rows("life_details", []))
    assert cell(filing, "S.12.01", "R0030", "C0040") is cell(filing, "S.12.01", "R0030", "C0050") is None
    assert cell(filing, "S.12.01", "R0030", "C0150") > 0


def test_other_life_obligations_are_floored_together():
    """Article 251: 2.1 % of one total, annuities included."""
    flows = [{"segment": "Rentes", "year": 1, "gross": 1020.0}, {"segment": "Décès", "year": 1, "gross": -306.0}]
    segments = [{"segment": "Rentes", "lob": 34, "activity": "life"}, {"segment": "Décès", "lob": 32}]
    closing = closing_of(END_OF_YEAR, segments=segments, cashflows=flows)
    assert figures(closing)["mcr.linear"] == pytest.approx(0.021 * 700)
    assert cell(filing_of(closing), "S.28.01", "R0240", "C0050") == pytest.approx(700)


@pytest.mark.parametrize("closing", [example, composite, every_catastrophe, lambda: in_2027(every_catastrophe())])
def test_the_checks_pass(closing):
    filing = filing_of(closing())
    assert (failures(filing), filing.warnings) == ([], [])
    assert sum(check.status == "passed" for check in filing.checks) > 350


@pytest.mark.parametrize("seed", range(25))
def test_any_closing_is_consistent(seed):
    assert failures(filing_of(random_closing(seed))) == []


def typed(closing, template, row, column, value, **more):
    return added(closing, template_cells=[{"template": template, "row": row, "column": column, "value": value, **more}])


@pytest.mark.parametrize(
    ("template", "row", "column", "check"),
    [
        ("S.02.01.01", "R0410", "C0010", "Each total"),
        ("S.02.01.01", "R0540", "C0010", "holds the provisions"),
        ("S.02.01.01", "R0290", "C0010", "holds the recoverables"),
        ("S.23.01.01", "R0700", "C0060", "Own funds agree"),
        ("S.25.01.01", "R0211", "C0100", "same everywhere"),
        ("S.28.01.01", "R0010", "C0010", "linear MCR"),
        ("S.26.06.01", "R0340", "C0020", "its detail"),
        ("S.05.01.01", "R0140", "C0040", "accounts agree"),
        ("S.17.01.01", "R0160", "C0050", "triangles hold"),
        ("S.18.01.01", "R0020", "C0050", "Discounting"),
        ("S.17.01.01", "R0280", "C0050", "not negative"),
    ],
)
def test_each_kind_of_check_can_fail(template, row, column, check):
    filing = filing_of(typed(example(), template, row, column, "-12"))
    assert any(check in label for label, _address in failures(filing))
    assert f"{template} {row} {column} replaces" in filing.warnings[0]


def test_a_typed_cell_reaches_totals_and_the_public_annex():
    closing = typed(liability(segment={"ceded_share": 0.2}), "S.19.01.01", "R0240", "C0200", "150,5", sheet=8)
    filing = filing_of(typed(closing, "S.19.01.01", "R0440", "C0800", "30", sheet=8))
    assert cell(filing, "S.19.01.21", "R0240", "C0200") == 150.5
    assert cell(filing, "S.19.01", "R0640", "C1400", 8) == 120.5
    assert filing.warnings == []


@pytest.mark.parametrize(
    ("template", "row", "column", "value", "reason"),
    [
        ("S.02.01.01", "R0010", "C0010", "5", "greys it out"),
        ("S.99.01.01", "R0010", "C0010", "5", "no such cell"),
        ("S.02.01.01", "R0030", "C0010", "five", "not a number"),
        ("S.22.05.01", "R0010", "C0010", "5", "does not say that this template is reported"),
        ("S.19.01.01", "R0250", "C0010", "5", "no such sheet"),
    ],
)
def test_a_typed_cell_that_cannot_be_used_is_named(template, row, column, value, reason):
    (warning,) = filing_of(typed(liability(), template, row, column, value)).warnings
    assert reason in warning
    assert f"{template} {row} {column}" in warning


def test_an_amount_is_typed_in_euros_and_a_blank_removes_it():
    set_language("fr")
    thousands = liability({"unit": 1000.0})
    address, slot = Address("S.02.01.01", "", "R0410", "C0010"), layout("S.02.01.01", "2.8.2").slots["R0410", "C0010"]
    closing = with_typed_cell(with_typed_cell(thousands, address, slot, "7,5"), address, slot, "1 234")
    assert filing_of(closing).entry(address).value == 1.234
    assert with_typed_cell(closing, address, slot, " ") == thousands


def test_history_that_cannot_be_placed_is_named():
    rows = [{"segment": "Liability", "origin": 2026, "year": 2025, "best_estimate": 1.0}]
    assert "Row 1 of the earlier estimates" in filing_of(liability(claims_history=rows)).warnings[0]


@pytest.mark.parametrize(
    ("settings", "warning"),
    [({"rules": "2027"}, "rules in force"), ({"valuation_date": date(2026, 9, 30)}, "31 December")],
)
def test_a_closing_that_is_not_the_annual_one_is_flagged(settings, warning):
    assert [warning in text for text in filing_of(liability(settings)).warnings] == [True]


def test_an_lei_is_checked():
    column = CATALOGUE.tables["counterparty_codes"].column("lei")
    assert (column.parse("lei/fictif00000000000139"), column.parse("aucun")) == ("FICTIF00000000000139", "None")
    with pytest.raises(InputError, match="check digits"):
        column.parse("FICTIF00000000000138")


@pytest.mark.parametrize("version", ["2.8.2", "2.10.0"])
def test_every_label_has_its_french(version):
    set_language("fr")
    layouts = [layout(path.stem, version) for path in (FOLDER / "layouts").iterdir()]
    labels = {one.title for one in layouts}
    for block in (block for one in layouts for block in one.blocks):
        labels |= {*block.titles.values(), *(label for axis in (*block.rows, *block.columns) for label in axis.labels)}
    assert [label for label in labels if translated(label) == label and len(label) > 15] == []
