"""What a cell holds: an error, a placeholder, the label of a total, or a number in its table's notation."""

import re
from collections.abc import Iterable

from app.files.messages import ReadingNotices
from app.files.reading import Reading
from app.files.sheets.formats.survey import UNCOMPUTED
from app.language import _
from app.model.errors import Ambiguity, InputError, Place
from app.model.parsing import Cell, cell_text, fold, is_dash, number_in

MARKS = {"point": ".", "comma": ","}

_ONES = str.maketrans("23456789", "1" * 8)
_ERROR = re.compile(r"#(?:N/A|N/D|[A-ZÉ_/0 ]{3,14}[!?]|#{2,}|GETTING_DATA)|Err ?:\d{3}")
_NOT_AVAILABLE = {"na", "n/a", "n.a.", "nan", "null", "none", "nd", "n/d", "n.d.", "nc", "n.c.", "<na>", "\\n", "."}
_TOTAL = re.compile(r"(?:(?:sous|sub|grand) ?)?(?:total|totaux|totals)\b.*|.* total|somme|sum|ensemble|cumul")


def check_cell(cell: Cell, place: Place) -> None:
    """Refuses a spreadsheet's error values."""
    if is_error(cell):
        text = _("The cell holds the spreadsheet error {error}. Correct its formula or empty the cell.")
        if cell == UNCOMPUTED:
            text = _("The cell holds a formula without its value. Open the workbook in your spreadsheet and save it.")
        raise InputError(text.format(error=cell_text(cell)), place)


def check_amount(cell: Cell, place: Place) -> None:
    """A percentage would be read as a hundredth of its number."""
    if is_percentage(cell):
        text = _("“{text}” is a percentage, in a cell of amounts. Remove the % sign, or give the amount.")
        raise InputError(text.format(text=cell_text(cell)[:60]), place)


def is_percentage(cell: Cell) -> bool:
    return isinstance(cell, str) and "%" in cell and is_number(cell)


def is_error(cell: Cell) -> bool:
    return isinstance(cell, str) and _ERROR.fullmatch(cell.strip()) is not None


def is_not_available(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.strip().lower() in _NOT_AVAILABLE


def is_total(cell: Cell) -> bool:
    return isinstance(cell, str) and _TOTAL.fullmatch(fold(cell)) is not None


def is_number(cell: Cell) -> bool:
    if isinstance(cell, str):
        return number_in(cell, ".") is not None or number_in(cell, ",") is not None
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def is_words(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(cell.strip()) and not (is_number(cell) or is_dash(cell) or is_error(cell))


def find_decimal_mark(cells: Iterable[tuple[Cell, Place]], reading: Reading, separator: str) -> str | None:
    """The mark that a table's numbers show. None where each of them can be read without knowing it."""
    if stated := reading.option("decimal"):
        return MARKS[stated]
    shown: set[str] = set()
    doubtful = None
    whole_lengths = set()
    patterns = set()
    for cell, place in cells:
        if not isinstance(cell, str) or pattern_of(cell) in patterns:
            continue
        patterns.add(pattern_of(cell))
        if "." not in cell and "," not in cell:
            whole_lengths.add(len(re.sub(r"\D", "", cell).lstrip("0")))
            continue
        readings = {mark: number for mark in ".," if (number := number_in(cell, mark)) is not None}
        if len(readings) == 1:
            shown.update(readings)
        elif readings:
            doubtful = doubtful or (cell, place)
    if len(shown) == 1:
        return shown.pop()
    if doubtful is None:
        return None
    cell, place = doubtful
    # Between commas a point is a decimal, unless it appears just where numbers pass a thousand.
    like_thousands = 0 < max(whole_lengths, default=0) <= 3
    if separator == "," and not shown and "." in cell and not like_thousands:
        reading.note(ReadingNotices.decimal_point_assumed, example=cell.strip())
        return "."
    raise decimal_question(cell, place, reading)


def decimal_question(cell: str, place: Place, reading: Reading) -> Ambiguity:
    text = _("“{text}” could be a decimal or thousands, and the other numbers do not tell. Give the decimal mark.")
    return reading.question("decimal", text.format(text=cell.strip()), place)


def pattern_of(cell: str) -> str:
    """Numbers with the same pattern show the same notation."""
    return cell.translate(_ONES)
