"""Files in their owner's words: years as headers, her own items, names of countries, ratings."""

from datetime import date

import pytest

from app.catalogue import CATALOGUE
from app.closing.investments.inputs.codes import issuer_country
from app.files.importing import import_sheet
from app.files.reader import readers
from app.files.reading import Reading
from app.files.recognition.habits import recall, with_habit
from app.files.recognition.targets import Target
from app.files.sheets.sheet import clipboard_sheet
from app.model.closing import Closing
from app.model.errors import NOWHERE, Ambiguity, InputError
from tests.reading import likeliest, read_closing

BALANCE = "Poste\tVNC\nPlacements\t30\nOPCVM\t10\nopcvm\t20\nFonds propres\t30\n"


def closing_of(year, month=12, day=31):
    return Closing(CATALOGUE).with_settings({"valuation_date": date(year, month, day)})


def rows_of(text, table, closing=None, options=None):
    read = import_sheet(closing or Closing(CATALOGUE), clipboard_sheet(text), Target(table), options or {})
    return read.closing.table(table).rows


@pytest.mark.parametrize("word", ["", "Cotisations ", "Primes acquises "])
def test_years_in_the_headers_of_premiums_count_from_the_valuation_date(word):
    text = "Segment" + "".join(f"\t{word}{year}" for year in range(2023, 2028)) + "\nAuto\t23\t24\t25\t26\t27\n"
    for year in (25, 26):
        [row] = rows_of(text, "premiums", closing_of(2000 + year))
        assert (row["previous"], row["last"], row["next"]) == (year - 1, year, year + 1)
    with pytest.raises(Ambiguity):
        rows_of(text, "premiums", closing_of(2025, 6, 30))


def test_a_column_chosen_by_its_year_is_not_read_again_a_year_later():
    text, target = "Poste\tNet 2025\tNet 2026\tNote\nFonds propres\t25\t26\n", Target("balance_sheet")
    sheet, options = clipboard_sheet(text), {"column.statutory": "B"}
    undated, dated = (Reading(CATALOGUE, options, NOWHERE, year=year) for year in (None, 2025))
    layout = readers(CATALOGUE)[target.table].layout(sheet, undated)
    remembered = recall(with_habit({}, sheet, target, layout, dated), sheet)[1]
    assert rows_of(text, "balance_sheet", closing_of(2026), remembered)[0]["statutory"] == 26
    assert recall(with_habit({}, sheet, target, layout, undated), sheet)[1] == {}


def test_her_own_items_are_asked_about_once_each():
    options = {}
    for word, answer in (("Placements", "skip"), ("OPCVM", "funds")):
        with pytest.raises(Ambiguity, match=f"{word}.*Expected: goodwill.*--set means.item_") as question:
            rows_of(BALANCE, "balance_sheet", options=options)
        assert "goodwill" not in CATALOGUE.for_window(question.value)
        assert question.value.answers["funds"] == "Investment funds"
        options[question.value.setting] = answer
    read = import_sheet(Closing(CATALOGUE), clipboard_sheet(BALANCE), Target("balance_sheet"), options)
    found = [(row["item"], row["statutory"]) for row in read.closing.table("balance_sheet").rows]
    assert found == [("funds", 10), ("funds", 20), ("equity", 30)]
    said = " ".join(map(CATALOGUE.describe, read.notices))
    assert all(words in said for words in ("table Balance sheet", "OPCVM → Investment funds", "2 (Placements)"))


@pytest.mark.parametrize("maturity", ["Perpétuelle", "PERP", "31/12/9999"])
def test_an_inventory_with_a_perpetual_bond_and_shares_of_the_total(maturity):
    text = f"Libellé\tCIC\tValorisation\tÉchéance\t% actif\nTSDI\tFR28\t950\t{maturity}\t12\n"
    assert rows_of(text, "assets") == ({"name": "TSDI", "cic": "FR28", "value": 950},)


def test_countries_by_name():
    names = ["Allemagne", "ITA", "ETATS-UNIS", "Spain", "be", "Supranational"]
    assert [issuer_country(name, None) for name in names] == ["DE", "IT", "US", "ES", "BE", ""]


def test_a_counterparty_may_have_a_rating_for_a_step():
    """The steps are those of Implementing Regulation (EU) 2016/1800."""
    lines = "".join(f"{rating}\tbank\t{rating}\t5\n" for rating in ("AAA", "AA-", "Baa1", "NR"))
    rows = rows_of("Contrepartie\tType\tNotation\tMontant\n" + lines, "counterparties")
    assert [row.get("credit_step") for row in rows] == [0, 1, 3, None]
    assert likeliest(clipboard_sheet("Contrepartie\tNotation\tMontant\nA\tAA\t5\n")) == Target("counterparties")


def test_segments_imported_again_keep_the_choices_that_they_have_no_column_for():
    chosen = Closing(CATALOGUE).with_row(
        "segments", {"segment": "Auto"}, {"lob": 4, "amounts": "incremental", "tail_years": 3}
    )
    assert rows_of("segment\tlob\ttail_years\nAuto\t5\t\n", "segments", chosen) == (
        {"segment": "Auto", "lob": 5, "amounts": "incremental"},
    )


def test_a_listing_among_the_tables_stops_at_the_date_of_the_open_closing(written):
    listing = [["survenance", "date de règlement", "montant"], ["01/03/2025", "01/04/2025", 10]]
    sheets = {"segments": [["segment", "lob"], ["Auto", 4]], "claims.Auto": [*listing, ["01/03/2025", "15/01/2026", 5]]}
    closing = read_closing(written(sheets, "closing.xlsx"), onto=closing_of(2025)).closing
    assert closing.triangles["paid", "Auto"].amounts == ((10,),)


def read_from(text, table, options=None):
    target = Target(table, "RCD" if table == "site_claims" else "")
    read = import_sheet(closing_of(2025), clipboard_sheet(text.replace(";", "\t")), target, options or {})
    return read.closing, {item.code for item in read.notices}


@pytest.mark.parametrize(
    ("brackets", "told"), [("(devise)", True), ("(2024)", True), ("(en k€)", False), ("(1)", False)]
)
def test_brackets_that_may_change_the_meaning_of_an_amount_are_pointed_out(brackets, told):
    codes = read_from(f"Libellé;CIC;Valorisation {brackets}\nX;US31;100\n", "assets")[1]
    assert ("header_qualified" in codes) == told


def test_brackets_may_hold_the_year():
    closing, codes = read_from("Segment;Primes (2024);Primes (N);Primes (N+1)\nAuto;1;2;3\n", "premiums")
    assert (closing.table("premiums").rows, codes) == (
        ({"segment": "Auto", "previous": 1, "last": 2, "next": 3},),
        set(),
    )


def test_accrued_interest_and_totals_do_not_count_twice():
    text = "Nom;CIC;Valorisation (CC inclus);Coupon couru;Devise\nTotal SA;FR21;100;2;EUR\nTotal;;100;2;EUR\n"
    with pytest.raises(Ambiguity, match="count twice"):
        read_from(text, "assets")
    rows = read_from(text, "assets", {"column.accrued": "none"})[0].table("assets").rows
    assert rows == ({"name": "Total SA", "cic": "FR21", "value": 100, "currency": "EUR"},)


@pytest.mark.parametrize("amount", [700, -700])
def test_claims_with_the_sign_of_an_income_statement_are_pointed_out(amount):
    codes = read_from(f"Ligne d'activité;Charge de sinistres\n1;{amount}\n", "accounts")[1]
    assert ("charges_negative" in codes) == (amount < 0)


def test_a_construction_listing_from_the_claims_system():
    text = (
        "N° sinistre;DROC;Date de survenance;Date de règlement;Montant réglé;Provision;Recours\n"
        "S1;2023;01/02/2024;01/03/2024;100;500;0\nS2;2023;01/02/2024;01/06/2025;30;400;-20\n"
    )
    closing, codes = read_from(text, "site_claims")
    assert closing.triangles["paid", "RCD"].amounts[0] == (100, 130)
    assert closing.triangles["recoveries", "RCD"].amounts[0] == (0, 20)
    assert {"site_reserves_lapsed", "recoveries_signed"} <= codes
    assert "site_reserves_lapsed" not in read_from(text + "S1;2023;2024;2025;0;0;0\n", "site_claims")[1]
    with pytest.raises(InputError, match=r"row 4.*S2 has several case reserves in 2025"):
        read_from(text + "S2;2023;01/02/2024;01/09/2025;100;300;0\n", "site_claims")
