import re
from io import BytesIO
from zipfile import ZipFile

import pytest
from openpyxl import load_workbook

from app.catalogue import CATALOGUE
from app.closing.run import run_closing
from app.files.project import save_project
from app.language import set_language
from app.model.closing import Closing
from app.model.exhibits import ChartExhibit, Section, series
from app.model.feature import studies_of
from app.model.sections import sections
from app.writers.exports import inputs_export, workbook_export
from app.writers.workbook.results import results_workbook
from tests.closings import example, small_closing
from tests.reading import open_project, read_closing

NAMES = [
    "=1+1",
    "@SUM(A1)",
    "-2+3",
    "+33 1",
    "a/b: [c]*?",
    "'quoted'",
    "History",
    "x" * 60,
    "2023",
    "Summary",
    "A!B1",
    "🚗" * 20,
    "<r>a</r>",
    "_x0041_",
]


def named(name):
    return small_closing({"undertaking": name}).with_segment_renamed("Liability", name)


def valuation(closing):
    results = run_closing(closing)
    return workbook_export(results, sections(results))


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("export", [valuation, inputs_export])
def test_users_text_stays_text(export, name):
    content = export(named(name))
    cells = [cell for sheet in load_workbook(BytesIO(content)) for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if cell.value == name} == {"s"}
    with ZipFile(BytesIO(content)) as archive:
        assert not any(b"<f>" in archive.read(part) for part in archive.namelist() if "worksheets/sheet" in part)


@pytest.mark.parametrize("name", NAMES)
def test_any_name_comes_back_from_the_input_workbook_and_the_project(name, tmp_path):
    closing = named(name)
    (tmp_path / "inputs.xlsx").write_bytes(inputs_export(closing))
    save_project(closing, tmp_path / "closing.margelle")
    assert read_closing(tmp_path / "inputs.xlsx").closing.triangles == closing.triangles
    assert open_project(tmp_path / "closing.margelle") == closing


@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_example_comes_back_whole_from_its_input_workbook(language, tmp_path):
    set_language(language)
    (tmp_path / "inputs.xlsx").write_bytes(inputs_export(example()))
    assert read_closing(tmp_path / "inputs.xlsx").closing == example()


def test_the_input_workbook_explains_every_column_and_setting():
    started = Closing(CATALOGUE)
    for study in studies_of(CATALOGUE).values():
        started = started.with_rows(study.inputs[0], [{study.inputs[0].columns[0].key: 1}])
    workbook = load_workbook(BytesIO(inputs_export(started)))
    for name, declaration in CATALOGUE.tables.items():
        for cell, column in zip(workbook[name][1], declaration.columns, strict=True):
            assert cell.value == column.key
            assert column.help in cell.comment.text
    assert {row[0]: row[3] for row in list(workbook["settings"].values)[1:]} == {
        key: field.help for key, field in CATALOGUE.settings.items()
    }


def test_the_results_are_formatted_numbers_with_charts():
    content = valuation(example())
    rows = {row[0].value: row[1] for row in load_workbook(BytesIO(content))["Summary"].iter_rows()}
    figures = run_closing(example()).figures()
    assert (rows["SCR"].value, rows["SCR"].number_format) == (pytest.approx(figures["scr.total"].value), "#,##0")
    assert rows["SCR coverage"].number_format.endswith("%")
    assert any("charts/chart" in name for name in ZipFile(BytesIO(content)).namelist())


def test_a_study_has_its_sheets_once_it_is_started():
    def sheets(closing):
        return set(load_workbook(BytesIO(inputs_export(closing))).sheetnames)

    started = Closing(CATALOGUE).with_rows("orsa_risks", [{"name": "Cyber"}])
    assert sheets(started) - sheets(Closing(CATALOGUE)) == {
        name for name in CATALOGUE.tables if name.startswith("orsa_")
    }


@pytest.mark.parametrize("name", ["=1+1", "Motor!A1", "l'été"])
def test_a_chart_stores_its_values_and_keeps_its_legend_off_them(name):
    drawn = [series("paid", name, [1.5, None, 3.0]), series("mean", "Mean", [2.0, 2.0, 2.0], "line")]
    exhibit = ChartExhibit("a", "A", ["x", "y", "z"], drawn, name, "€")
    content = results_workbook([Section("a", name, [exhibit])], "")
    chart = load_workbook(BytesIO(content)).active._charts[0]
    bars = chart.series[0]
    assert [(point.idx, float(point.v)) for point in bars.val.numRef.numCache.pt] == [(0, 1.5), (2, 3.0)]
    assert [point.v for point in (*bars.cat.strRef.strCache.pt, *bars.tx.strRef.strCache.pt)] == [*"xyz", name]
    assert (chart.legend.overlay, chart.x_axis.title.overlay, chart.y_axis.title.overlay) == (False, False, False)
    assert chart.x_axis.title.tx.strRef is None
    formulas = re.findall("<c:f>(.*?)</c:f>", ZipFile(BytesIO(content)).read("xl/charts/chart1.xml").decode())
    assert all(re.fullmatch(r"'.*'![$A-Z\d:]+", one) for one in formulas)
