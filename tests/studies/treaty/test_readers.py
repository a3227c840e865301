"""The tables of treaty pricing as cedants lay them out."""

from dataclasses import replace

import pytest

from app.catalogue import CATALOGUE
from app.files.examples import example_folder
from app.files.importing import import_sheet
from app.files.recognition.targets import Target
from app.files.sheets.sheet import clipboard_sheet, read_sheets
from app.model.closing import Closing
from app.model.errors import Ambiguity, InputError
from tests.reading import by_content
from tests.studies.treaty.closings import codes, example, rows


def read(table, *lines, onto=None):
    found = import_sheet(onto or Closing(CATALOGUE), clipboard_sheet("\n".join(lines)), Target(f"treaty_{table}"))
    return list(found.closing.table(f"treaty_{table}").rows), codes(found)


@pytest.mark.parametrize(
    "header", ["Exercice;1;2;3", "Survenance;0;1;2", "Année de souscription;Dev 12m;Dev 24m;Dev 36m", ";N;N+1;N+2"]
)
def test_a_triangle_is_read_from_a_grid(header):
    found, _told = read(
        "triangles", "Charge", header, "2023;0;1 200,5;1300", "2024;5;6;0", "2025;7;;", "Total;12;1206,5;1300"
    )
    cells = (2023, 1, 0), (2023, 2, 1200.5), (2023, 3, 1300), (2024, 1, 5), (2024, 2, 6), (2025, 1, 7)
    assert found == rows("year development incurred", *cells)


def test_claims_are_read_by_valuation_year_with_a_row_for_each_amount():
    lines = ("N° sinistre;Survenance;Nature;2024;2025", "S1;2024;Payé;10;40", ";;Suspens;90;80", ";;Total;100;120")
    found, _told = read("claims", *lines, "S2;2025;Payé;0;5", ";;Suspens;0;300")
    cells = ("S1", 2024, 2024, 10, 90, 100), ("S1", 2024, 2025, 40, 80, 120), ("S2", 2025, 2025, 5, 300, None)
    assert found == rows("claim year valuation_year paid outstanding incurred", *cells)


def test_claims_without_a_number_stay_apart():
    found, _told = read("claims", "Year,1,2", "2024,100,150", "2024,200,210")
    assert [row["claim"] for row in found] == ["#2", "#2", "#3", "#3"]


@pytest.mark.parametrize(
    ("lines", "row", "column"),
    [
        (("Year,3,6,9", "2024,1,2,3"), 1, ""),
        (("Year,1,2", "2023,1,2", "2024,abc,"), 3, "1"),
        (("Year,1,2", "2023,1,2", "1066,3,"), 3, "Year"),
    ],
)
def test_a_fault_in_a_grid_is_placed_in_her_file(lines, row, column):
    with pytest.raises(InputError) as raised:
        read("triangles", *lines)
    assert (raised.value.place.row, raised.value.place.column) == (row, column)


def test_one_portfolios_file_leaves_the_others_in_place():
    found, told = read("triangles", "Portefeuille;Exercice;1;2", "cedante a;2014;5;6", onto=example())
    assert [row.get("treaty") for row in found] == ["excess"] * 55 + [None] * 2
    assert "rows_kept" in told
    assert len(read("claims", "Exercice;Charge", "2024;500", onto=example("reinsurance"))[0]) == 1


@pytest.mark.parametrize("path", sorted(example_folder("treaty").glob("treaty_*.csv")), ids=lambda path: path.stem)
def test_each_table_is_recognised_by_its_headers(path):
    assert by_content(replace(read_sheets(path)[0], name="Feuil1")) == Target(path.stem)


def test_rows_that_name_none_of_several_portfolios_raise_a_question():
    sheet, target = clipboard_sheet("Exercice;1;2\n2014;5;6"), Target("treaty_triangles")
    with pytest.raises(Ambiguity) as asked:
        import_sheet(example(), sheet, target)
    assert "Cédante A" in asked.value.answers
    found = import_sheet(example(), sheet, target, {asked.value.setting: "Cédante A"}).closing.table(target.table).rows
    assert [row["portfolio"] for row in found] == ["Cédante B"] * 55 + ["Cédante A"] * 2


def test_what_a_row_holds_is_found_in_any_column_and_never_guessed():
    lines = ["Claim;Year;2024;2025;Kind", ";;€;€;", "S1;2024;10;40;paid", "S1;2024;90;80;outstanding"]
    assert [row["outstanding"] for row in read("claims", *lines)[0]] == [90, 80]
    with pytest.raises(InputError, match="row 5, column Kind"):
        read("claims", *lines, "S1;2024;1;2;recours")


@pytest.mark.parametrize(("header", "table"), [("claim", "treaty_claims"), ("claims", "incurred")])
def test_a_long_triangle_is_not_taken_for_large_claims(header, table):
    assert by_content(clipboard_sheet(f"year,development,{header},incurred\n2024,1,5,6\n2024,2,6,7")).table == table
