"""One small workbook in every format. LibreOffice saved those of resources/samples from SHEETS, the xlsb aside."""

import subprocess
import sys
import zipfile
from datetime import date

import pytest

from app.catalogue import CATALOGUE
from app.files.importing import import_sheet
from app.files.recognition.targets import Target
from app.files.sheets.sheet import clipboard_sheet, read_sheets
from app.model.closing import Closing
from app.model.errors import InputError
from tests.files.binary_workbook import binary_workbook
from tests.reading import read_table, read_triangle
from tests.reference import ROOT

SAMPLES = ROOT / "resources" / "samples"
SHEETS = {
    "Règlements": [
        [None, "Règlements cumulés"],
        [],
        [None, "Survenance", "N", "N+1", "N+2"],
        [None, 2023, 100.5, 150, 165],
        [None, 2024, 110, 168],
        [None, 2025, 120],
        [None, "Total", 330.5],
    ],
    "Actifs": [
        ["name", "cic", "value", "coupon", "maturity"],
        ["Obligation é", "FR21", 1204.5, 0.015, date(2030, 5, 25)],
    ],
    "Erreur": [["origin", 1, 2], [2024, 1, "#DIV/0!"], [2025, 3]],
}
AMOUNTS = ((100.5, 150, 165), (110, 168, None), (120, None, None))
TEXT = "Année;1;2;3\n2023;100,5;150;165\n2024;110;168;\n2025;120;;\n"


@pytest.fixture(params=["xlsx", "xlsm", "xlsb", "xls", "ods"])
def workbook(request, written):
    if request.param == "xlsb":
        return written(binary_workbook(SHEETS), "sample.xlsb")
    return SAMPLES / f"sample.{request.param}"


def test_every_workbook_gives_the_same_values(workbook):
    assert read_triangle(workbook)[0].amounts == AMOUNTS
    assert read_table(workbook, CATALOGUE.tables["assets"])[0].rows == (dict(zip(*SHEETS["Actifs"], strict=True)),)


def test_an_error_in_a_cell_is_never_an_empty_cell(workbook):
    with pytest.raises(InputError, match=r"row 2, column 2.*#DIV/0!"):
        read_triangle(workbook, {"sheet": "Erreur"})


def test_the_content_decides_and_not_the_extension(written):
    assert read_triangle(written((SAMPLES / "sample.xls").read_bytes(), "export.csv"))[0].amounts == AMOUNTS
    assert read_triangle(written(TEXT.replace(";", "\t"), "export.xls"))[0].amounts == AMOUNTS


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_every_encoding_keeps_the_accents(written, encoding):
    table, notices = read_table(
        written("segment;lob\nSanté cœur €;1\n", encoding=encoding), CATALOGUE.tables["segments"]
    )
    assert table.rows[0]["segment"] == "Santé cœur €"
    assert [item.code for item in notices] == ["encoding_assumed"] * (encoding == "cp1252")


def test_the_clipboard_is_read_like_a_file():
    sheet = clipboard_sheet(TEXT.replace(";", "\t").replace("\n", "\r\n"))
    assert (
        import_sheet(Closing(CATALOGUE), sheet, Target("paid", "Auto")).closing.triangles["paid", "Auto"].amounts
        == AMOUNTS
    )


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"%PDF-1.7\n1 0 obj", "PDF file"),
        (b"\x89PNG\r\n\x1a\n", "PNG file"),
        (b"<html><table><tr><td>1", "HTML file"),
        (b"\x1f\x8b\x08\x00\x00\x00", "neither text nor a workbook"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        ((SAMPLES / "sample.xlsx").read_bytes()[:3000], "damaged"),
    ],
    ids=["pdf", "png", "html", "gzip", "compound", "cut short"],
)
def test_another_kind_of_file_is_refused_by_name(written, content, message):
    with pytest.raises(InputError, match=f"^triangle.xlsx: .*{message}"):
        read_sheets(written(content, "triangle.xlsx"))


def test_a_document_is_not_a_workbook(tmp_path):
    with zipfile.ZipFile(tmp_path / "report.docx", "w") as archive:
        archive.writestr("word/document.xml", "<document/>")
    with pytest.raises(InputError, match="not a workbook"):
        read_sheets(tmp_path / "report.docx")


def test_a_frozen_margelle_opens_a_workbook_by_starting_itself(monkeypatch):
    start, commands = subprocess.Popen, []

    def as_the_bundle(command, **options):
        commands.append(command)
        return start([sys.executable, "-m", "app", *command[1:]], cwd=ROOT, **options)

    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(subprocess, "Popen", as_the_bundle)
    assert read_triangle(SAMPLES / "sample.xlsx")[0].amounts == AMOUNTS
    assert commands[0][:2] == [sys.executable, "--read-workbook"]


def test_an_old_console_shows_plain_spaces_between_thousands(written, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    path = written("origin,1,2\n2024,10000,15000\n2025,12000,\n")
    command = [sys.executable, "-m", "app", "--language", "fr", "reserve", path]
    printed = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
    assert b"18 000" in printed
    assert b"?" not in printed
