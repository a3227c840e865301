"""The raw cells of a text file, a workbook or the clipboard."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from app.files import limits
from app.files.options import NO_OPTIONS, Options
from app.files.reading import UNSTATED, Progress, Reading, unwatched
from app.files.sheets import delimited
from app.files.sheets.workbooks import is_workbook, read_workbook
from app.language import _
from app.model.errors import InputError, Place
from app.model.parsing import Cell, cell_text, is_blank

TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".tab")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")

_PREVIEW_BYTES = 256 * 1024


@dataclass(frozen=True)
class Sheet:
    name: str
    file: str
    cells: Sequence[Sequence[Cell]] = field(repr=False)  # from A1; rows differ in length
    separator: str = ""  # of text
    encoding: str = ""  # of a text file
    rest: Path | None = None  # a text file too long to hold, of which `cells` is only the start
    workbook: Mapping[str, Sequence[Sequence[Cell]]] = field(default_factory=dict, repr=False)  # every sheet of it

    def cell(self, row: int, column: int) -> Cell:
        cells = self.cells[row]
        return cells[column] if column < len(cells) else None

    @property
    def is_empty(self) -> bool:
        return all(is_blank(cell) for row in self.cells for cell in row)


def read_sheets(path: Path | str, options: Options = NO_OPTIONS, progress: Progress = unwatched) -> list[Sheet]:
    """Every sheet of a workbook, or the one of a text file. The content decides which it is, not the extension."""
    path = Path(path)
    place = Place(path.name)
    with opening(place):
        if not path.is_file():
            raise InputError(_("There is no such file. Check its name and its folder."), Place(str(path)))
        with path.open("rb") as file:
            start = file.read(_PREVIEW_BYTES)
        if is_workbook(start):
            workbook = read_workbook(path, progress)
            return [Sheet(name, path.name, cells, workbook=workbook) for name, cells in workbook.items()]
        reading = replace(UNSTATED, options=options, place=Place(path.name, path.stem))
        return [_text_sheet(path, start, reading.option("encoding"))]


def whole_sheet(sheet: Sheet, reading: Reading) -> Sheet:
    """With the rest of a long text file, for any table but a listing."""
    if sheet.rest is None:
        return sheet
    with opening(reading.place):
        limits.check_table_size(sheet.rest.stat().st_size, reading.place)
        return _text_sheet(sheet.rest, sheet.rest.read_bytes(), reading.option("encoding"))


def clipboard_sheet(text: str) -> Sheet:
    place = Place(_("Clipboard"))
    # A spreadsheet copies with tabs, so a lone column of decimal commas is not two columns.
    one_column = all(re.fullmatch(r"[^,;|]*|[^,;|]*\d,\d[^,;|]*", line) for line in text.splitlines())
    separator = "\t" if "\t" in text or one_column else delimited.find_separator(text)
    return Sheet("", place.file, delimited.split_cells(text, separator, True, place), separator)


@contextmanager
def opening(place: Place) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        text = _("It cannot be read ({reason}). Close it in other programs, and check that you may open it.")
        raise InputError(text.format(reason=error.strerror or error), place) from None


def _text_sheet(path: Path, data: bytes, stated_encoding: str | None) -> Sheet:
    place = Place(path.name)
    size = path.stat().st_size
    limits.check_size(size, limits.LARGEST_CSV, place)
    if kind := re.match(
        rb"(?:\xef\xbb\xbf)?\s*(?:%(PDF)|\x89(PNG)|<\?(xml)|<(?:!doctype )?(html)|\{\\(rtf))", data, re.I
    ):
        text = _("This is a {kind} file, not a table. Save the table as xlsx or CSV.")
        raise InputError(text.format(kind=kind[kind.lastindex or 0].decode().upper()), place)
    whole = len(data) >= size
    encoding = delimited.find_encoding(data, stated_encoding, whole)
    text = delimited.decode(data, encoding, whole, place)
    separator = delimited.find_separator(text)
    cells = delimited.split_cells(text, separator, whole, place)
    return Sheet(cell_text(path.stem), path.name, cells, separator, encoding, None if whole else path)
