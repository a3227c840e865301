"""Excel's workbooks from before 2007. xlrd keeps only the cells that exist, so it reads those that spread far."""

import io
from pathlib import Path
from typing import Any

import xlrd

from app.files.sheets.formats.survey import ERRORS, SheetSurvey, Survey

_EMPTY = (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)


def survey_xls(path: Path) -> Survey:
    how: dict[str, Any] = {"logfile": io.StringIO(), "ragged_rows": True, "ignore_workbook_corruption": True}
    try:
        book = xlrd.open_workbook(str(path), formatting_info=True, **how)
    except Exception:  # some programs write formats that xlrd refuses, around sound cells
        book = xlrd.open_workbook(str(path), **how)
    survey = Survey()
    survey.counts_from_1904 = bool(book.datemode)
    for source in book.sheets():
        sheet = survey.sheets[source.name] = SheetSurvey()
        sheet.is_hidden = bool(source.visibility)
        sheet.hidden_rows = {row for row, described in source.rowinfo_map.items() if described.hidden}
        sheet.hidden_columns = {column for column, described in source.colinfo_map.items() if described.hidden}
        sheet.merges = [((top, left), (bottom - 1, right - 1)) for top, bottom, left, right in source.merged_cells]
        for row in range(source.nrows):
            for column, kind in enumerate(source.row_types(row)):
                if kind not in _EMPTY:
                    sheet.count(row, column)
                if kind == xlrd.XL_CELL_ERROR:
                    sheet.faults[row, column] = ERRORS.get(int(source.cell_value(row, column)), "#VALUE!")
    if any(sheet.has_strays() for sheet in survey.sheets.values()):
        for source in book.sheets():
            _take_cells(source, survey.sheets[source.name], book.datemode)
    return survey


def _take_cells(source: Any, sheet: SheetSurvey, datemode: Any) -> None:
    height, _width = sheet.bounds()
    sheet.cells = [[_value(cell, datemode) for cell in source.row(row)] for row in range(height)]
    far = ((row, source.row_types(row)) for row in sheet.rows if row >= height)
    sheet.strays = [(row, column) for row, kinds in far for column, kind in enumerate(kinds) if kind not in _EMPTY]


def _value(cell: Any, datemode: Any) -> Any:
    if cell.ctype == xlrd.XL_CELL_DATE:
        return xlrd.xldate_as_datetime(cell.value, datemode)
    return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
