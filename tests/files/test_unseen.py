"""What a workbook holds besides its cells. LibreOffice saved samples/unseen.xls and .ods from `unseen_workbook`."""

import subprocess
import sys
from datetime import date
from pathlib import Path

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from app.catalogue import CATALOGUE
from app.files.sheets.sheet import read_sheets
from tests.files.binary_workbook import binary_workbook
from tests.reading import read_table, read_triangle
from tests.reference import ROOT

ASSETS = CATALOGUE.tables["assets"]
LONG = [["Survenance", "Développement", "Montant"], [2023, 1, 100], [None, 2, 150], [None, 3, 165], [2024, 1, 110]]
LONG += [[None, 2, 168], [2025, 1, 120]]
AMOUNTS = ((100, 150, 165), (110, 168, None), (120, None, None))


def unseen_workbook(path, last_row=65536):
    book = openpyxl.Workbook()
    book.epoch = CALENDAR_MAC_1904
    claims, assets = book.active, book.create_sheet("Actifs")
    claims.title = "Règlements"
    for row in LONG:
        claims.append(row)
    claims.merge_cells("A2:A4")
    claims.merge_cells("A5:A6")
    claims[f"AD{last_row}"] = "x"
    for row in (["name", "cic", "value", "maturity"], ["A", "FR21", 10, date(2030, 5, 25)], ["B", "FR21", 20, 46166]):
        assets.append(row)
    assets.row_dimensions[2].hidden = assets.column_dimensions["C"].hidden = True
    assets.sheet_state = "hidden"
    book.save(path)
    return path


@pytest.fixture(params=["xlsx", "xls", "ods"])
def workbook(request, tmp_path):
    if request.param == "xlsx":
        return unseen_workbook(tmp_path / "unseen.xlsx")
    return Path(__file__).parent / "samples" / f"unseen.{request.param}"


def by_code(notices):
    return {item.code: item.details for item in notices}


def test_merged_labels_hold_for_each_row_and_a_stray_cell_is_named(workbook):
    triangle, notices = read_triangle(workbook)
    assert triangle.amounts == AMOUNTS
    assert by_code(notices)["stray_cells"]["cells"] == ("AD65536",)


def test_what_is_hidden_is_read_with_a_warning_and_day_numbers_follow_the_workbook(workbook):
    table, notices = read_table(workbook, ASSETS)
    # Microsoft: a day's number in the 1904 system is 1,462 less than in the 1900 one, where 25 May 2030 is 47628.
    assert [(row["value"], row["maturity"]) for row in table.rows] == [(10, date(2030, 5, 25)), (20, date(2030, 5, 25))]
    said = by_code(notices)
    assert (said["hidden_rows"]["rows"], said["hidden_columns"]["columns"]) == (("2",), ("value",))
    assert (said["sheet_hidden"]["sheet"], said["days_from_1904"]["number"]) == ("Actifs", 46166)


@pytest.mark.parametrize(("answer", "names"), [("read", ["A", "B"]), ("skip", ["B"])])
def test_she_says_whether_hidden_rows_count(tmp_path, answer, names):
    table, notices = read_table(unseen_workbook(tmp_path / "a.xlsx"), ASSETS, {"hidden_rows": answer})
    assert [row["name"] for row in table.rows] == names
    assert "hidden_rows" not in by_code(notices)


def test_a_merged_amount_is_not_repeated(tmp_path):
    book = openpyxl.Workbook()
    for row in (["name", "value", "duration"], ["A", 2500, 3], [None, None, 4]):
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.active.merge_cells("B2:B3")
    book.save(tmp_path / "merged.xlsx")
    assert read_sheets(tmp_path / "merged.xlsx")[0].cells[2] == ["A", "", 4]


def test_a_stray_cell_of_a_binary_workbook(written):
    rows = [["origin", 1, 2], [2024, 1, 2], [2025, 3], *[[]] * 6000, [*[None] * 29, "#DIV/0!"]]
    triangle, notices = read_triangle(written(binary_workbook({"T": rows}), "far.xlsb"))
    assert (triangle.amounts, by_code(notices)["stray_cells"]["cells"]) == (((1, 2), (3, None)), ("AD6004",))


def test_a_stray_cell_takes_no_memory_where_the_system_sets_no_cap(tmp_path):
    if sys.platform != "linux":
        pytest.skip("the peak is read from /proc")
    program = (
        "import sys, pathlib; from app.files.sheets.workbook_process import _sheets;"
        "print(len(_sheets(pathlib.Path(sys.argv[1]))['Règlements'][0]),"
        "open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    path = unseen_workbook(tmp_path / "far.xlsx", 1_048_576)
    done = subprocess.run([sys.executable, "-c", program, path], cwd=ROOT, capture_output=True, check=True)
    rows, kilobytes = map(int, done.stdout.split())
    assert rows == len(LONG)
    assert kilobytes < 100_000  # its whole extent would take a gigabyte


@pytest.mark.parametrize("encoding", ["mac-roman", "cp1252"])
@pytest.mark.parametrize("name", ["Santé", "Décès", "Rente à vie", "Arrêt", "Reçu", "Contrôle", "Épargne retraitée"])
def test_accents_tell_the_encoding(written, encoding, name):
    path = written(f"segment;lob\r{name};1\r".encode(encoding))
    assert read_table(path, CATALOGUE.tables["segments"])[0].rows[0]["segment"] == name


@pytest.mark.parametrize("name", ["L’Avenir", "PRÊT", "Fonds™", "A – B", "“Top”", "Škoda", "Müller", "N° 1", "etc…"])
def test_the_signs_of_windows_are_not_taken_for_accents(written, name):
    path = written(f"segment;lob\n{name};1\n", encoding="cp1252")
    assert read_table(path, CATALOGUE.tables["segments"])[0].rows[0]["segment"] == name


def test_amounts_as_excel_for_mac_writes_them(written):
    text = "origin;1;2\r2024;1\xa0000,5\xa0€;2\xa0000\xa0€\r2025;3\xa0000\xa0€;\r"
    assert read_triangle(written(text.encode("mac-roman")))[0].amounts == ((1000.5, 2000), (3000, None))
