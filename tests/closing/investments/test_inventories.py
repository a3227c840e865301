"""A custodian's inventory and the template S.06.02, read as the asset list."""

import pytest

from app.catalogue import CATALOGUE
from app.files.importing import import_file, read_closing
from app.files.recognition.targets import Target, recognise
from app.files.sheets.sheet import Sheet
from app.model.errors import Ambiguity
from tests.fund_files import imported, write_csv
from tests.market_closings import notices, small
from tests.reference import shared

INVENTORY = [
    ["Relevé de portefeuille"],
    ["ISIN", "Intitulé", "Nominal / Quantité", "Cours", "Valeur actuelle", "Intérêts courus"],
    ["Obligations"],
    ["FR0000000011", "OAT 2030", 100.0, 99.0, 99.0, 1.0],
    ["XS0000000029", "Alpha 2029", 200.0, 101.0, 202.0, 3.0],
    ["Fonds actions"],
    ["LU0000000037", "Beta Europe", 7.0, 50.0, 350.0],
    ["Liquidités"],
    [None, "CAT Gamma", None, None, 49.0],
    [None, "Total général", None, None, 700.0],
]
POSITIONS = [["C0040", "C0060", "C0170", "C0180"], *[["ISIN/FR0000000011", "Life", 103.0, 3.0]] * 2]
DESCRIPTIONS = [
    ["Asset ID Code and Type of code", "Item Title", "Issuer Code", "CIC", "Credit quality step", "Duration"],
    ["C0040", "C0190", "C0210", "C0290", "C0340", "C0360"],
    ["ISIN/FR0000000011", "Alpha", "LEI/L1", "FR21", "Credit quality step 2", 4.0],
]
FILED = {"code": "FR0000000011", "name": "Alpha", "cic": "FR21", "value": 100.0, "accrued": 3.0}
FILED |= {"issuer_code": "L1", "credit_step": 2, "modified_duration": 4.0}


def assets(cells, closing=None, **options):
    return imported(closing or small(), cells, "assets", **options)


def column(read, key):
    return [row.get(key) for row in read.closing.table("assets").rows]


def test_an_inventory_without_cic_is_classed_by_its_headings_and_checked_against_its_total():
    assert recognise(CATALOGUE, Sheet("Feuil1", "x.xlsx", INVENTORY)) == Target("assets")
    read = assets(INVENTORY)
    assert column(read, "cic") == ["FR11", "21", "LU49", "XT74"]
    assert (column(read, "nominal"), column(read, "quantity")) == ([100, 200, None, None], [None, None, 7, None])
    assert set(notices(read)) == {"cic_from_categories", "inventory_adds_up", "totals_agree"}


def test_a_total_that_the_lines_do_not_give_keeps_its_warning():
    assert "rows_skipped" in notices(assets([*INVENTORY[:4], *INVENTORY[5:]]))


def test_an_unknown_category_is_asked_about():
    cells = [["Libellé", "Nature", "Valorisation"], ["Forêt", "GFF", 10.0], ["Siège", "Immeuble", 20.0]]
    with pytest.raises(Ambiguity) as question:
        assets(cells)
    assert column(assets(cells, **{question.value.setting: "39"}), "cic") == ["XT39", "XT99"]
    assert column(assets(cells, **{question.value.setting: "skip"}), "name") == ["Siège"]


def test_what_she_typed_survives_next_years_inventory():
    closing = assets(INVENTORY).closing
    closing = closing.with_row("assets", {"name": "Alpha 2029"}, {"cic": "LU27", "rating": "A", "group": "Alpha"})
    closing = closing.with_row("assets", {"name": "Alpha 2029"}, {"modified_duration": 3.0})
    closing = closing.with_row("assets", {"name": "CAT Gamma"}, {"treatment": "bank"})
    closing = closing.with_row("assets", {"name": "Beta Europe"}, {"treatment": "type1"})
    read = assets(
        [INVENTORY[1], [None, "Cat  Gamma", None, None, 60.0], ["XS0000000029", "ALPHA", None, None, 5.0]], closing
    )
    assert read.closing.table("assets").rows == (
        {"name": "Cat  Gamma", "cic": "XT74", "value": 60, "treatment": "bank"},
        {"code": "XS0000000029", "name": "ALPHA", "cic": "LU27", "value": 5, "rating": "A", "group": "Alpha"},
    )
    assert notices(read)["earlier_ratings_kept"]["names"] == ("ALPHA",)
    assert notices(read)["earlier_treatments_lost"]["names"] == ("Beta Europe",)


def test_what_only_the_filed_list_gives_passes_into_the_custodians_inventory():
    codes = ["c0040", "C0110", "C0121", "C0150", "C0170", "C0190", "C0230", "C0290", "C0330"]
    filed = assets([codes, ["ISIN/XS0000000029", "s2c_GA:LU", "LEI/ABC", "1", 4.0, "Alpha", "K6419", "FR21", "Fitch"]])
    read = assets([["ISIN", "Libellé", "Valorisation"], ["XS0000000029", "Alpha 2029", 5.0]], filed.closing)
    (row,) = read.closing.table("assets").rows
    keys = "value", "cic", "custody_country", "custodian_code", "valuation_method", "sector", "rating_agency"
    assert [row[key] for key in keys] == [5, "FR21", "LU", "ABC", "1", "K6419", "Fitch"]


def test_a_file_that_has_treatments_or_ratings_can_take_them_away():
    closing = small({"name": "A", "cic": "FR21", "value": 1.0, "treatment": "exempt", "rating": "AA"})
    read = assets([["name", "cic", "value", "treatment", "rating"], ["A", "FR21", 2.0]], closing)
    assert read.closing.table("assets").rows == ({"name": "A", "cic": "FR21", "value": 2},)


@pytest.mark.parametrize(
    "sheets",
    [
        [POSITIONS, DESCRIPTIONS],
        [DESCRIPTIONS, POSITIONS],
        [[["S.06.02.01.01"], *POSITIONS, [], ["S.06.02.01.02"], *DESCRIPTIONS]],
        [POSITIONS, [DESCRIPTIONS[0], DESCRIPTIONS[2]]],
    ],
)
def test_the_two_tables_of_the_template_are_joined_and_accrued_interest_counts_once(sheets):
    closing = small()
    for cells in sheets:
        assert recognise(CATALOGUE, Sheet("x", "x.xlsx", cells)) == Target("assets")
        closing = assets(cells, closing).closing
    assert closing.table("assets").rows == (FILED, FILED)


def test_the_two_tables_are_found_in_a_folder(tmp_path):
    write_csv(tmp_path / "S.06.02.01.01.csv", POSITIONS)
    write_csv(tmp_path / "S.06.02.01.02.csv", DESCRIPTIONS)
    assert read_closing(CATALOGUE, tmp_path).closing.table("assets").rows == (FILED, FILED)


def test_the_template_in_one_table_under_its_french_labels():
    cells = [
        ["Intitulé de l'élément", "CIC", "Montant total Solvabilité II", "Intérêts courus"],
        ["A", "FR21", 103.0, 3.0],
    ]
    read = assets(cells)
    assert (column(read, "value"), column(read, "accrued")) == ([100], [3])


def test_another_template_with_the_same_codes_is_no_asset_list():
    cells = [[f"C0{code:03}" for code in range(10, 180, 10)], [1.0] * 17]
    assert recognise(CATALOGUE, Sheet("x", "x.xlsx", cells)) != Target("assets")


def test_the_dutch_central_banks_sample_is_read():
    """Its values are random, and its two tables describe different assets."""
    closing = small()
    for part in ("01", "02"):
        closing = import_file(closing, shared(f"outside/practitioners/S.06.02.01.{part}.csv"), Target("assets")).closing
    position, description = closing.table("assets").rows
    assert position["value"] + position["accrued"] == pytest.approx(187_704_761.84)
    assert (description["code"], description["credit_step"], description["currency"]) == ("OZ8075265332", 5, "SZL")
