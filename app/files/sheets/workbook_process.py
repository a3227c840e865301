"""The process that opens workbooks. It writes the cells of each to a file, or the name of the fault.

It imports little else of Margelle, so that it starts in a few hundredths of a second.
"""

import gc
import io
import json
import pickle
import sys
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import Any, BinaryIO
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from app.files.sheets.formats.office import survey_office
from app.files.sheets.formats.survey import SheetSurvey, Survey, Traits

MOST_CELLS = 12_000_000  # a workbook is held in memory
_MEMORY = 2 * 1024**3
_NO_ERROR_DIALOGS = 0x1 | 0x2  # SEM_FAILCRITICALERRORS, SEM_NOGPFAULTERRORBOX
# The cells that are not plain are made so as they are written, which spares a look at each of the others.
_MADE_PLAIN = {
    datetime: lambda cell: (date, (cell.year, cell.month, cell.day)),
    time: lambda cell: (str, (str(cell),)),
    timedelta: lambda cell: (str, (str(cell),)),
}


def main(paths: str, folder: str) -> None:
    """`paths` is a file that lists the workbooks. Each answer is named by its rank, once it is whole."""
    _confine()
    gc.disable()  # cells make no cycles, and the search for them is slow
    # Not standard output, which a windowed build may lack.
    unfinished = Path(folder) / "unfinished"
    for number, path in enumerate(json.loads(Path(paths).read_text())):
        with unfinished.open("wb") as file:
            pickler = pickle.Pickler(file)
            pickler.dispatch_table = _MADE_PLAIN
            pickler.dump(_answer(Path(path)))
        unfinished.rename(Path(folder) / str(number))


def _answer(path: Path) -> object:
    try:
        return _sheets(path)
    except PasswordError:
        return "password"
    except MemoryError:
        return "large"
    except BaseException as error:  # a panic of the library is not an Exception
        return "large" if "limit exceeded" in str(error) else "damaged"


def _confine() -> None:
    """An abort must leave no dump and no system dialog, and come before the computer's memory runs out."""
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.kernel32.SetErrorMode(_NO_ERROR_DIALOGS)
    else:
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):  # a lower cap is already in force, or the system takes none
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))


def _sheets(path: Path) -> dict[str, tuple[list[list[Any]], Traits]]:
    # Given a file and not its name, the library goes by the content and not by the extension.
    with path.open("rb") as file:
        survey = _survey(path, file)
        # Calamine allocates every cell from a sheet's first to its last, filled or not.
        if sum(height * width for height, width in (one.bounds() for one in survey.sheets.values())) > MOST_CELLS:
            raise MemoryError
        if any(one.cells is not None for one in survey.sheets.values()):
            return {name: _completed(one.cells or [], one, survey) for name, one in survey.sheets.items()}
        file.seek(0)
        workbook = CalamineWorkbook.from_filelike(_rewritten(file, survey.parts) if survey.parts else file)
    sheets = {}
    cells = 0
    for described in workbook.sheets_metadata:
        if described.typ == SheetTypeEnum.WorkSheet:
            sheet, own = workbook.get_sheet_by_name(described.name), survey.sheets.get(described.name) or SheetSurvey()
            last_row, last_column = sheet.end or (0, 0)
            cells += (last_row + 1) * (last_column + 1)
            if cells > MOST_CELLS:
                raise MemoryError
            own.merges = sheet.merged_cell_ranges or own.merges
            own.is_hidden = described.visible != SheetVisibleEnum.Visible
            sheets[described.name] = _completed(sheet.to_python(skip_empty_area=False), own, survey)
    return sheets


def _survey(path: Path, file: BinaryIO) -> Survey:
    if file.read(2) != b"PK":
        from app.files.sheets.formats.xls import survey_xls

        try:
            return survey_xls(path)
        except Exception:
            file.seek(0)
            CalamineWorkbook.from_filelike(file)  # it tells a password from damage
            raise
    with ZipFile(file) as archive:
        parts = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        if "content.xml" not in parts:
            return survey_office(archive, parts)
        from app.files.sheets.formats.ods import survey_ods

        return survey_ods(archive, parts["content.xml"])


def _rewritten(file: BinaryIO, parts: dict[str, bytes]) -> io.BytesIO:
    copy = io.BytesIO()
    with ZipFile(file) as source, ZipFile(copy, "w") as target:
        for name in source.namelist():
            target.writestr(name, parts.get(name) or source.read(name))
    copy.seek(0)
    return copy


def _completed(cells: list[list[Any]], sheet: SheetSurvey, survey: Survey) -> tuple[list[list[Any]], Traits]:
    rows = [_trimmed(row) for row in cells]
    for row, column in sheet.faults.keys() - sheet.strays:
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([""] * (column + 1 - len(rows[row])))
        rows[row][column] = sheet.faults[row, column]
    hidden_rows = frozenset(row for row in sheet.hidden_rows if row < len(rows) and rows[row])
    hidden = (sheet.is_hidden, hidden_rows, frozenset(sheet.hidden_columns))
    return rows, Traits(*hidden, tuple(sheet.merges), tuple(sheet.strays), survey.counts_from_1904)


def _trimmed(row: list[Any]) -> list[Any]:
    while row and row[-1] == "":
        row.pop()
    return row
