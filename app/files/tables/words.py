"""A user's own words where a column expects one of a list, such as the items of her balance sheet."""

from dataclasses import replace

from app.files.messages import ReadingNotices
from app.files.reading import Reading, located
from app.files.sheets.cells import is_error, is_not_available, is_words
from app.files.sheets.sheet import Sheet
from app.files.tables.columns import Layout, note_skipped_rows
from app.language import _
from app.model.errors import Ambiguity, InputError, Place
from app.model.fields import Choice, Field, Flag
from app.model.parsing import Cell, cell_text, fold, is_dash

SKIP = "skip"


class UnknownWord(Ambiguity):
    """The window offers the list by its labels, and the command line gives its keys."""

    def __init__(self, word: str, column: Choice, place: Place, setting: str) -> None:
        answers = {column.store(value): column.show(value) for value in column.options}
        text = _("“{text}” is not known here. Say what it stands for.").format(text=word[:60])
        super().__init__(text, place, setting, {**answers, SKIP: _("Nothing: leave these rows out")})
        self._word, self._column = word[:60], column

    def __str__(self) -> str:
        text = _("“{text}” is not known here. Expected: {expected}.")
        remedy = _("Settle it with {options}.").format(options=f"--set {self.setting}=…")
        return f"{InputError(text.format(text=self._word, expected=self._column.expects()), self.place)} {remedy}"


def explained(sheet: Sheet, layout: Layout, reading: Reading) -> tuple[Layout, dict[tuple[str, Cell], str]]:
    """The layout less the rows to leave out, and the stored name for each column's unknown words."""
    meanings: dict[tuple[str, Cell], str] = {}
    skipped: set[int] = set()
    for column in layout.fields:
        if not isinstance(column, Choice) or isinstance(column, Flag) or column.key not in layout.columns:
            continue
        rows: dict[Cell, list[int]] = {}
        for row in (row for row in layout.rows if row not in skipped):
            rows.setdefault(sheet.cell(row, layout.columns[column.key]), []).append(row)
        words = []
        for cell in (cell for cell in rows if _is_unknown(column, cell)):
            answer = meaning(column, cell_text(cell), layout.place(reading, rows[cell][0], column.key), reading)
            if answer == SKIP:
                skipped.update(rows[cell])
            else:
                meanings[column.key, cell] = answer
                words.append(f"{cell_text(cell)} → {column.show(column.parse(answer))}")
        if words:
            reading.note(ReadingNotices.words_explained, column=layout.title(column.key), words=tuple(words))
    note_skipped_rows(sheet, sorted(skipped), reading)
    return replace(layout, rows=tuple(row for row in layout.rows if row not in skipped)), meanings


def _is_unknown(column: Choice, cell: Cell) -> bool:
    text = cell_text(cell)
    is_placeholder = not fold(text) or is_dash(cell) or is_not_available(cell) or is_error(text)
    return is_words(cell) and not is_placeholder and not accepts(column, cell)


def accepts(column: Field, cell: Cell) -> bool:
    try:
        column.parse(cell)
    except InputError:
        return False
    return True


def meaning(column: Choice, word: str, place: Place, reading: Reading, needed: bool = True) -> str:
    """What she said that the word stands for. If she has not, it asks, or gives ""."""
    key = f"means.{column.key}_{fold(word).replace(' ', '_')}"
    answer = reading.stated(key)
    if not answer and not needed:
        return ""
    if not answer:
        raise UnknownWord(word, column, place, f"{reading.scope}.{key}" if reading.scope else key)
    with located(place):
        return SKIP if answer == SKIP else column.store(column.parse(answer))
