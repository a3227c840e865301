"""Each kind of file that she may bring, on samples small enough to check by eye."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import Any

from PySide6.QtCore import QCoreApplication, QEventLoop

from app.bundled import RESOURCES
from app.catalogue import CATALOGUE
from app.closing.curve.inputs import CURVE
from app.closing.reserving.inputs.tables import SEGMENTS
from app.closing.reserving.readers import read_triangle
from app.files.importing import read_table
from app.files.recognition.targets import Target
from app.files.sheets.sheet import WORKBOOK_SUFFIXES, Sheet, clipboard_sheet, read_sheets
from app.model.closing import UNIT, VALUATION_DATE, Closing
from app.model.errors import InputError
from app.ui.import_dialog import ImportDialog
from app.ui.self_test.closings import Check, opened_window
from app.ui.window import Window
from app.writers.workbook.cells import Workbook

AMOUNTS = ((100.5, 150, 165), (110, 168, None), (120, None, None))  # in each sample workbook too
TRIANGLE = "Année;1;2;3\r\n2023;100,5;150;165\r\n2024;110;168;\r\n2025;120;;\r\n"
_LISTING = """segment;survenance;date de règlement;montant
Santé;15/03/2023;20/06/2023;100,5
Santé;15/03/2023;20/06/2024;49,5
Santé;15/03/2023;20/06/2025;15
Santé;15/03/2024;20/06/2024;110
Santé;15/03/2024;20/06/2025;58
Santé;15/03/2025;31/12/2025;120
"""
_RATES = [0.021, 0.022, 0.023]
_ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
_STATED_ENCODINGS = ("iso8859-15", "mac-roman", "cp850")
_NAME = "Santé, décès"


def reader_checks(folder: Path) -> Iterator[Check]:
    for encoding in (*_ENCODINGS, *_STATED_ENCODINGS):
        (path := folder / "segments.csv").write_bytes(f"segment;lob\n{_NAME};1\n".encode(encoding))
        options = {"encoding": encoding} if encoding in _STATED_ENCODINGS else {}
        yield f"CSV in {encoding}", read_table(CATALOGUE, path, SEGMENTS, options)[0].rows[0]["segment"] == _NAME
    for suffix in WORKBOOK_SUFFIXES:
        path = folder / f"règlements payés{suffix}"
        path.write_bytes((RESOURCES / "samples" / f"sample{suffix}").read_bytes())
        yield f"a {suffix} workbook", read_triangle(CATALOGUE, path)[0].amounts == AMOUNTS
    (path := folder / "damaged.xls").write_bytes(b"\xd0\xcf\x11\xe0" + bytes(600))
    yield "a damaged workbook is refused", _is_refused(path)
    with opened_window(folder) as window:
        yield from _previews(window, folder)


def _is_refused(path: Path) -> bool:
    try:
        read_sheets(path)
    except InputError:
        return True
    return False


def _previews(window: Window, folder: Path) -> Iterator[Check]:
    paid = Target("paid", "Santé")
    pasted = _through_dialog(window, [clipboard_sheet(TRIANGLE.replace(";", "\t"))], paid)
    yield "a table in the clipboard's form", pasted.triangles["paid", "Santé"].amounts == AMOUNTS
    (path := folder / "sinistres.csv").write_text(_LISTING, "utf-8")
    listed = _through_dialog(window, read_sheets(path), Target("claims"))
    yield "a claims listing", listed.triangles["paid", "Santé"].amounts == AMOUNTS
    (path := folder / "EIOPA_RFR_20251231_Term_Structures.xlsx").write_bytes(_term_structures())
    curve = _through_dialog(window, read_sheets(path), Target(CURVE.name))[CURVE]
    yield "a curve in EIOPA's layout", [row["rate"] for row in curve.rows] == _RATES


def _through_dialog(window: Window, sheets: list[Sheet], target: Target) -> Closing:
    """What the Import button would give."""
    closing = Closing(CATALOGUE).with_settings({VALUATION_DATE: date(2025, 12, 31), UNIT: 1})
    closing = closing.with_rows(SEGMENTS, [{"segment": "Santé", "lob": 1}])
    dialog = ImportDialog(window, closing, sheets, window.preferences)
    dialog.show()
    dialog.chooser.choose(target)
    while dialog.is_busy:
        QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    dialog.grab()
    dialog.reject()
    if dialog.imported is None:
        raise InputError(dialog.message.text())
    return dialog.imported.closing


def _term_structures() -> bytes:
    book = Workbook(is_export=False)
    sheet = book.add_sheet("RFR_spot_no_VA")
    headers = [[], [None, "Main menu", "Euro"], [None, None, "EUR_31_12_2025_SWP_LLP_20_EXT_40_UFR_3.30"]]
    parameters = [[None, name, 1] for name in ("Coupon_freq", "LLP", "Convergence", "UFR", "alpha", "CRA")]
    rates = [[None, *pair] for pair in enumerate(_RATES, start=1)]
    rows: list[Any] = [*headers, *parameters, [None, "VA"], *rates]
    for number, row in enumerate(rows, start=1):
        for column, value in enumerate(row, start=1):
            sheet.put(number, column, value)
    return book.as_bytes()
