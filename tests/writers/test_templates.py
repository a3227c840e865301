"""`templates.csv`, `templates.xlsx` and the explanation of a cell."""

import csv
import io

import pytest
from openpyxl import load_workbook

from app.cli import main
from app.closing.run import run_closing
from app.files.project import save_project
from app.filing.templates import exhibits
from app.filing.templates.calculate.forms import Address
from app.language import set_language
from app.model.explanation import explanation
from app.writers.exports import EXPORTS
from tests.closings import example, figures, small_closing
from tests.eiopa_rules import read_export
from tests.template_closings import example_filing, exported, filing_of

FORMULA = '=HYPERLINK("x")'


def workbook_of(closing):
    return load_workbook(io.BytesIO(EXPORTS["templates.xlsx"](run_closing(closing), {})))


@pytest.fixture(scope="module")
def workbook():
    set_language("en")
    return workbook_of(example())


def cells_of(sheet):
    """By row and column code, as a reader finds them."""
    found, columns = {}, {}
    for row in sheet.iter_rows():
        if str(row[2].value).startswith("C") and str(row[2].value)[1:].isdigit():
            columns = {index: one.value for index, one in enumerate(row) if one.value}
        elif str(row[1].value).startswith("R"):
            found |= {(row[1].value, code): row[index] for index, code in columns.items()}
    return found


def test_the_csv_is_in_euros_and_the_same_in_french():
    content = exported(example())
    facts = read_export(content)
    assert content.startswith(b"template,sheet,row,column,value\n")
    assert float(facts["S.25.01.01.02", "", "R0220", "C0100"]) == pytest.approx(
        1000 * figures(example())["scr.total"], abs=0.01
    )
    assert float(facts["S.23.01.01.01", "", "R0620", "C0010"]) == pytest.approx(figures(example())["coverage.scr"])
    assert facts["S.19.01.01.01", "4", "R0250", "C0010"] == "1992000"
    assert facts["S.27.01.01.08", "", "R2100", "C0520"] == "46500"
    assert len(facts) == content.count(b"\n") - 1
    set_language("fr")
    assert exported(example()) == content


def test_the_workbook_holds_every_number_of_the_csv(workbook):
    sheets, count = {sheet.title: cells_of(sheet) for sheet in workbook.worksheets[2:]}, 0
    for (table, line, row, column), value in read_export(exported(example())).items():
        if ":" in row or table.startswith("S.01"):
            continue
        shown = sheets[f"{table[:10]} ({line})" if line else table[:10]][row, column].value
        if isinstance(shown, str):
            assert value in shown
        else:
            assert shown == pytest.approx(float(value))
            count += 1
    assert count > 4000


def test_the_public_annex_is_in_thousands(workbook):
    assert cells_of(workbook["S.02.01.01"])["R0410", "C0010"].value == 7_900_000
    assert cells_of(workbook["Public S.02.01.02"])["R0410", "C0010"].value == 7900
    assert cells_of(workbook["Public S.23.01.01"])["R0620", "C0010"].value == pytest.approx(
        figures(example())["coverage.scr"]
    )
    assert cells_of(workbook["Public S.19.01.21"])["R0250", "C0010"].value == pytest.approx(
        29118.6 + 1992 + 6198.4 + 4870.3 + 270.5
    )


def test_greyed_and_unknown_cells_are_told_apart():
    workbook = workbook_of(small_closing())
    sheet = cells_of(workbook["S.17.01.01"])
    greyed, unknown, blank = sheet["R0020", "C0140"], sheet["R0450", "C0090"], sheet["R0060", "C0140"]
    assert (greyed.value, unknown.value, blank.value) == (None, None, None)
    assert len({one.fill.fgColor.rgb for one in (greyed, unknown, blank)}) == 3
    assert any("R0450 × C0090" in str(one.value) for one in workbook["To review"]["D"])
    assert any("ACPR's portal" in str(one.value) for one in workbook["Contents"]["A"])


def test_french_labels_and_a_users_text_that_stays_text():
    set_language("fr")
    closing = small_closing(
        {"undertaking": FORMULA}, counterparties=[{"name": FORMULA, "kind": "bank", "exposure": 9.0}]
    )
    book = workbook_of(closing)
    assert "Total de l’actif" in [one.value for one in book["S.02.01.01"]["A"]]
    assert cells_of(book["S.26.02.01"])["R0110", "C0020"].value == FORMULA
    assert not [one for sheet in book for row in sheet.iter_rows() for one in row if one.data_type == "f"]
    assert "'" + FORMULA in [line["value"] for line in csv.DictReader(io.StringIO(exported(closing).decode()))]


def test_the_command_writes_both_files_and_says_what_is_missing(tmp_path, capsys):
    save_project(small_closing(), tmp_path / "closing.margelle")
    assert main(["run", str(tmp_path / "closing.margelle"), "--out", str(tmp_path / "out")]) == 0
    assert (tmp_path / "out/templates.csv").read_bytes() == exported(small_closing())
    assert "S.17.01.01" in load_workbook(tmp_path / "out/templates.xlsx").sheetnames
    assert f"Templates: {exhibits.verdict(filing_of(small_closing()))}" in capsys.readouterr().err


def test_every_empty_cell_is_listed_once():
    filing = filing_of(small_closing())
    empty = sum(entry.value is None for form in filing.reported for entry in form.entries.values())
    empty += sum(gap.cells for gap in filing.gaps if ":" in gap.address.row or not filing.entry(gap.address))
    assert sum(row.cells[1] for row in exhibits.empty_cells_table(filing).rows) == empty > 200


def test_amounts_of_every_template_can_be_explained():
    filing = example_filing()
    for form in filing.forms:
        amounts = [position for position, entry in form.entries.items() if entry.number]
        for position in amounts[::7]:
            address = form.address(*position)
            results = exhibits.with_cell(filing, address)
            figure = results.known_figures[str(address)]
            assert figure.value == form.number(*position)
            assert figure.formula
            assert all(exhibit.rows for exhibit in explanation(figure, results, {}))


def test_a_cell_names_the_inputs_of_the_figures_beneath_it():
    filing = example_filing()
    address = Address("S.25.01.01", "", "R0200", "C0100")
    figures = exhibits.with_cell(filing, address).known_figures
    assert figures[str(address)].inputs == figures["scr.total"].inputs >= {"assets", "premiums"}
