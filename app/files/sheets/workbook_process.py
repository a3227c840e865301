"""The process that opens a workbook. It writes the cells to a file, or the name of the fault.

It imports nothing else of Margelle, so that it starts in a few hundredths of a second.
"""

import pickle
import sys
from contextlib import suppress
from datetime import date, datetime
from pathlib import Path
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

from app.files.sheets.workbook_errors import find_faults

MOST_CELLS = 12_000_000  # a workbook is held in memory
_MEMORY = 2 * 1024**3
_NO_ERROR_DIALOGS = 0x1 | 0x2  # SEM_FAILCRITICALERRORS, SEM_NOGPFAULTERRORBOX
_PLAIN = {str, float, int, bool, date}


def main(path: str, answer_path: str) -> None:
    _confine()
    answer: Any
    try:
        answer = _sheets(Path(path))
    except PasswordError:
        answer = "password"
    except MemoryError:
        answer = "large"
    except BaseException as error:  # a panic of the library is not an Exception
        answer = "large" if "limit exceeded" in str(error) else "damaged"
    # Not standard output, which a windowed build may lack.
    Path(answer_path).write_bytes(pickle.dumps(answer))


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


def _sheets(path: Path) -> dict[str, list[list[Any]]]:
    # Given a file and not its name, the library goes by the content and not by the extension.
    with path.open("rb") as file:
        is_zip = file.read(2) == b"PK"
        file.seek(0)
        workbook = CalamineWorkbook.from_filelike(file)
    sheets = {}
    cells = 0
    for described in workbook.sheets_metadata:
        if described.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(described.name)
            last_row, last_column = sheet.end or (0, 0)
            cells += (last_row + 1) * (last_column + 1)
            if cells > MOST_CELLS:
                raise MemoryError
            sheets[described.name] = [_trimmed(row) for row in sheet.to_python(skip_empty_area=False)]
    for name, row, column, text in find_faults(path, is_zip):
        if (rows := sheets.get(name)) is not None:
            rows.extend([] for _ in range(row + 1 - len(rows)))
            rows[row].extend([""] * (column + 1 - len(rows[row])))
            rows[row][column] = text
    return sheets


def _trimmed(row: list[Any]) -> list[Any]:
    while row and row[-1] == "":
        row.pop()
    return [cell if type(cell) in _PLAIN else cell.date() if isinstance(cell, datetime) else str(cell) for cell in row]
