"""The process that opens a workbook. It prints the cells as JSON, or the name of the fault."""

import json
import sys
from contextlib import suppress
from datetime import date
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

from app.files.limits import GIGABYTE, MOST_CELLS

_MEMORY = 2 * GIGABYTE


def main(path: str) -> None:
    _cap_memory()
    answer: Any
    try:
        answer = _sheets(path)
    except PasswordError:
        answer = "password"
    except MemoryError:
        answer = "large"
    except BaseException:  # a panic of the library is not an Exception
        answer = "damaged"
    sys.stdout.write(json.dumps(answer, default=_plain))


def _cap_memory() -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):  # a lower cap is already in force, or the system takes none
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))


def _sheets(path: str) -> list[tuple[str, list[list[Any]]]]:
    # Given a file and not its name, the library goes by the content and not by the extension.
    with open(path, "rb") as file:  # noqa: PTH123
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
    return list(sheets.items())


def _trimmed(row: list[Any]) -> list[Any]:
    while row and row[-1] == "":
        row.pop()
    return row


def _plain(cell: object) -> object:
    return {"date": cell.isoformat()[:10]} if isinstance(cell, date) else str(cell)
