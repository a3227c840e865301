"""The raw cells of a text file, a workbook or the clipboard, and ranges of them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from string import ascii_uppercase

from app.files import limits
from app.files.options import NO_OPTIONS, Options
from app.files.reading import UNSTATED, Progress, Reading, unwatched
from app.files.sheets import delimited
from app.files.sheets.formats.survey import Traits
from app.files.sheets.merges import repeat_merged_labels
from app.files.sheets.workbooks import Workbook, is_workbook, read_workbook, read_workbooks
from app.language import _
from app.model.errors import InputError, Place
from app.model.parsing import Cell, cell_text, is_blank

TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".tab")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")

_PREVIEW_BYTES = 256 * 1024
_OTHER_FORMAT = re.compile(rb"(?i)(?:\xef\xbb\xbf)?\s*(?:%(PDF)|\x89(PNG)|<\?(xml)|<(?:!doctype )?(html)|\{\\(rtf))")


@dataclass(frozen=True)
class Sheet:
    name: str
    file: str
    cells: Sequence[Sequence[Cell]] = field(repr=False)  # from A1; rows differ in length
    separator: str = ""  # of text
    encoding: str = ""  # of a text file
    rest: Path | None = None  # a text file too long to hold, of which `cells` is only the start
    workbook: Mapping[str, Sequence[Sequence[Cell]]] = field(default_factory=dict, repr=False)  # every sheet of it
    traits: Traits = field(default=Traits(), repr=False)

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
            return _workbook_sheets(path, read_workbook(path, progress))
        reading = replace(UNSTATED, options=options, place=Place(path.name, path.stem))
        return [_text_sheet(path, start, reading.option("encoding"))]


def read_many(
    paths: Sequence[Path], options: Options, progress: Progress
) -> Iterator[tuple[Path, list[Sheet] | InputError]]:
    """Each file's sheets, or why it cannot be read. The workbooks share one process, which reads ahead."""
    books = dict.fromkeys(filter(_opens_as_workbook, paths))
    share = 0.0
    with closing(read_workbooks(list(books), lambda _share: progress(share))) as answers:
        for done, path in enumerate(dict.fromkeys(paths)):
            progress(share := done / len(paths))
            if path in books:
                read = next(answers)
                yield path, read if isinstance(read, InputError) else _workbook_sheets(path, read)
                continue
            try:
                yield path, read_sheets(path, options)
            except InputError as error:
                yield path, error


def _opens_as_workbook(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return is_workbook(file.read(8))
    return False


def _workbook_sheets(path: Path, read: Workbook) -> list[Sheet]:
    for cells, traits in read.values():
        repeat_merged_labels(cells, traits.merges)
    workbook = {name: cells for name, (cells, _traits) in read.items()}
    return [Sheet(name, path.name, cells, workbook=workbook, traits=traits) for name, (cells, traits) in read.items()]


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
    if kind := _OTHER_FORMAT.match(data):
        text = _("This is a {kind} file, not a table. Save the table as xlsx or CSV.")
        raise InputError(text.format(kind=kind[kind.lastindex or 0].decode().upper()), place)
    whole = len(data) >= size
    encoding = delimited.find_encoding(data, stated_encoding, whole)
    text = delimited.decode(data, encoding, whole, place)
    separator = delimited.find_separator(text)
    cells = delimited.split_cells(text, separator, whole, place)
    return Sheet(cell_text(path.stem), path.name, cells, separator, encoding, None if whole else path)


def column_letter(column: int) -> str:
    """A for 0."""
    before, last = divmod(column, 26)
    return (column_letter(before - 1) if before else "") + ascii_uppercase[last]


def column_index(letters: str) -> int:
    return sum((ascii_uppercase.index(letter) + 1) * 26**rank for rank, letter in enumerate(letters[::-1])) - 1


def range_name(top: int, left: int, bottom: int, right: int) -> str:
    return f"{column_letter(left)}{top + 1}:{column_letter(right)}{bottom + 1}"


def chosen_range(reading: Reading) -> tuple[slice, slice] | None:
    """The rows and columns of the `range` option. B4:H and B4 are open-ended."""
    text = reading.option("range")
    if text is None:
        return None
    corner = r"([A-Z]{1,3})([1-9]\d{0,8})?"
    match = re.fullmatch(rf"{corner}(?::{corner})?", re.sub(r"[$\s]", "", text).upper())
    if not match:
        raise InputError(_("“{text}” is not a range. Write it as B4:H10.").format(text=text), reading.place)
    left, top, right, bottom = match.groups()
    rows = slice(int(top or 1) - 1, int(bottom) if bottom else None)
    return rows, slice(column_index(left), column_index(right) + 1 if right else None)


def within_range(sheet: Sheet, reading: Reading) -> Sheet:
    """Cells outside the chosen range, or on rows left out as hidden, are emptied. The others keep their addresses."""
    if (hidden := sheet.traits.hidden_rows) and reading.option("hidden_rows") == "skip":
        sheet = replace(sheet, cells=[[] if row in hidden else cells for row, cells in enumerate(sheet.cells)])
    chosen = chosen_range(reading)
    if chosen is None:
        return sheet
    rows, columns = chosen
    kept = [[*[None] * columns.start, *row[columns]] for row in sheet.cells[rows]]
    return replace(sheet, cells=[*[[]] * min(rows.start, len(sheet.cells)), *kept])
