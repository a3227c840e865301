"""Where a table stands in a sheet: its header row, its columns and its rows of data."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, product

from app.files.messages import ReadingNotices
from app.files.reading import Reading, some
from app.files.sheets.cells import check_cell, is_number, is_total, is_words
from app.files.sheets.sheet import Sheet, column_index, column_letter, range_name
from app.files.tables.headers import UNNAMED, closeness, columns_named, from_year, is_help, is_misspelt, is_qualified
from app.language import _
from app.model.errors import Ambiguity, InputError, Place
from app.model.fields import Amount, Choice, Day, Field, Number
from app.model.parsing import Cell, cell_text, fold, is_blank

NO_COLUMN = "none"  # as the value of the option column.<key>
HEADER_SEARCH = 60  # rows with something in them

_SCALE = re.compile(r"\b[kKM] ?(?:€|EUR\b|eur\b)|\b(?:milliers|millions|thousands)\b|['’€]000\b")
_UNITS = re.compile(
    r"[(\[].*[)\]]|(?:en |in )?(?:%|-|[km]?(?:[€$£]|eur|euros?)|ans?|années?|years?|mois|months?|kg|m|s|cm|mm)",
    re.IGNORECASE,
)
_WITH_ACCRUED = re.compile(r"\b(?:inclus|incl|including|compris|yc|plein coupon|dirty|avec (?:cc|coupons?))\b")
_FOOTNOTE = re.compile(r"[*#†¹²³]|\(\d\)|(?:sources?|notes?|nb|n\.b\.|remarques?)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    """What was understood of a sheet. Rows and columns count from 0."""

    header_row: int | None = None
    headers: Mapping[int, str] = field(default_factory=dict)  # as written, by column
    columns: Mapping[str, int] = field(default_factory=dict)  # the column found for each key
    rows: tuple[int, ...] = ()  # those that hold data
    fields: tuple[Field, ...] = ()  # what a column can be mapped to, with the option `column.<key>`
    periods: tuple[int, ...] = ()  # the columns of amounts, in a triangle laid out as a grid

    @property
    def range(self) -> str:
        if self.header_row is None or not self.headers:
            return ""
        columns = [*(self.periods or self.headers), *self.columns.values()]
        return range_name(self.header_row, min(columns), max(self.rows, default=self.header_row), max(columns))

    @property
    def date_columns(self) -> set[int]:
        return {self.columns[one.key] for one in self.fields if isinstance(one, Day) and one.key in self.columns}

    @property
    def is_complete(self) -> bool:
        return all(column.key in self.columns for column in self.fields if column.required)

    def heading(self, column: int) -> str:
        return self.headers.get(column) or column_letter(column)

    def title(self, key: str) -> str:
        """The heading of the column that was found for this key."""
        return self.heading(self.columns[key])

    def place(self, reading: Reading, row: int, key: str) -> Place:
        return reading.place.at(row + 1, self.title(key))


def filled(row: Sequence[Cell]) -> dict[int, Cell]:
    return {
        column: cell for column, cell in enumerate(row) if (cell.strip() if type(cell) is str else cell is not None)
    }


def top_rows(sheet: Sheet, count: int = HEADER_SEARCH) -> list[int]:
    return list(islice((index for index, row in enumerate(sheet.cells) if filled(row)), count))


def headers_of(sheet: Sheet, row: int) -> dict[int, str]:
    return {column: " ".join(cell_text(cell).split()) for column, cell in filled(sheet.cells[row]).items()}


def find_header(sheet: Sheet, fields: Sequence[Field], reading: Reading) -> Layout:
    """The row that names the most columns, else the first of the widest. It never fails, so that it can be shown."""
    mapped = {column.key: text for column in fields if (text := reading.stated(f"column.{column.key}")) is not None}
    best, best_score = Layout(fields=tuple(fields)), (-1, 0)
    for row in top_rows(sheet):
        headers = headers_of(sheet, row)
        words = {column: header for column, header in headers.items() if re.search(r"[^\W\d]", header)}
        columns = _mapped_columns(headers, mapped, reading.year)
        if any(column.by_year for column in fields):
            words |= {column: new for column, old in headers.items() if (new := from_year(old, reading.year)) != old}
        for degree, column in product(range(UNNAMED), fields):
            if column.key not in columns and column.key not in mapped:
                named = [index for index in columns_named(column, words, degree) if index not in columns.values()]
                columns |= {column.key: named[0]} if named else {}
        if columns:  # a bare number is a header only beside one that has words
            columns = {
                one.key: index
                for one in fields
                for index in headers
                if headers[index] in one.aliases and index not in words and one.key not in mapped
            } | columns
        # A title may happen to be the name of a column, so a lone cell counts for less.
        score = (sum(index in words for index in columns.values()) if len(headers) > 1 else 0, len(words))
        if score[0] > best_score[0] or (score[0] == 0 and score > best_score):
            best, best_score = Layout(row, headers, columns, (), tuple(fields)), score
        if len(columns) == len(fields) == score[0]:
            break
    return best


def _mapped_columns(headers: Mapping[int, str], mapped: Mapping[str, str], year: int | None) -> dict[str, int]:
    columns = {}
    for key, text in mapped.items():
        named = [column for column, header in headers.items() if fold(header) == fold(text) != ""]
        # A bare N is a column's letter.
        dated = [column for column, header in headers.items() if from_year(header, year) == text != "N"]
        if named := named or dated:
            columns[key] = next((column for column in named if headers[column] == text), named[0])
        elif re.fullmatch(r"[A-Z]{1,2}", text):
            columns[key] = column_index(text)
    return columns


def check_columns(sheet: Sheet, layout: Layout, reading: Reading) -> None:
    """Refuses a missing or doubled column, and reports those that are not used."""
    if layout.header_row is None:
        raise InputError(_("There is nothing to read. Check the file, the sheet and the range."), reading.place)
    place = reading.place.at(layout.header_row + 1)
    for column, header in layout.headers.items():
        check_cell(header, place.at(column=column_letter(column)))
    unused = {column: header for column, header in layout.headers.items() if column not in layout.columns.values()}
    for wanted in layout.fields:
        mapped = reading.stated(f"column.{wanted.key}")
        if wanted.key in layout.columns:
            year = reading.year if any(column.by_year for column in layout.fields) else None
            header = layout.title(wanted.key)
            degree = closeness(wanted, from_year(header, year))
            others = {column: from_year(other, year) for column, other in unused.items()}
            if mapped is None and degree != UNNAMED and (rivals := columns_named(wanted, others, degree)):
                text = _("Several columns could be “{name}”. Choose one.")
                raise _which_column(text, wanted, [layout.columns[wanted.key], *rivals], layout, reading)
            if mapped is None and isinstance(wanted, Amount) and is_qualified(wanted, header):
                reading.note(ReadingNotices.header_qualified, column=header, name=_(wanted.label))
        elif wanted.required or mapped not in (None, NO_COLUMN):
            raise _missing_column(wanted, mapped, unused, layout, reading)
        elif mapped is None and (candidates := _candidates(sheet, layout, wanted, unused)):
            text = _("No column is called “{name}”, and these were not understood: {headers}. Say which it is, if any.")
            raise _which_column(text, wanted, candidates, layout, reading)
    _check_accrued(layout, reading)
    note_ignored_columns(sheet, layout, layout.columns.values(), reading)
    note_scale(sheet, layout.header_row, reading)


def _missing_column(
    wanted: Field, mapped: str | None, unused: Mapping[int, str], layout: Layout, reading: Reading
) -> InputError:
    """The window offers the columns that are still free."""
    text = _("There is no column “{name}” among the headers ({headers}). Add it, or say which one it is.")
    name = _(wanted.label) if mapped in (None, NO_COLUMN) else mapped
    text = text.format(name=name, headers=", ".join(some([*layout.headers.values()]))[:300])
    key, place = f"column.{wanted.key}", reading.place.at((layout.header_row or 0) + 1)
    answers = {column_letter(column): header for column, header in unused.items()}
    answers |= {} if wanted.required else {NO_COLUMN: _("None")}
    error = reading.question(key, text, place, answers) if answers else InputError(text, place)
    error.advice = _("Use the option {key}.").format(key=key)
    return error


def _check_accrued(layout: Layout, reading: Reading) -> None:
    if {"value", "accrued"} <= layout.columns.keys() and reading.stated("column.accrued") is None:
        value, accrued = layout.title("value"), layout.columns["accrued"]
        if _WITH_ACCRUED.search(fold(value)):
            text = _("“{name}” seems to include accrued interest, which would then count twice.").format(name=value)
            answers = {NO_COLUMN: _("It is included already"), column_letter(accrued): _("Add the accrued interest")}
            raise reading.question("column.accrued", text, answers=answers)


def _candidates(sheet: Sheet, layout: Layout, wanted: Field, unused: Mapping[int, str]) -> list[int]:
    """The columns whose figures would otherwise be replaced by a default."""
    if wanted.expected:
        return [column for column in unused if any(is_number(sheet.cell(row, column)) for row in layout.rows)]
    return [column for column, header in unused.items() if not is_help(header) and is_misspelt(wanted, header)]


def _which_column(text: str, wanted: Field, columns: list[int], layout: Layout, reading: Reading) -> Ambiguity:
    answers = {column_letter(column): layout.heading(column) for column in columns[:8]}
    text = text.format(name=_(wanted.label), headers=", ".join(answers.values()))
    answers |= {} if wanted.key in layout.columns else {NO_COLUMN: _("None")}
    return reading.question(f"column.{wanted.key}", text, reading.place.at((layout.header_row or 0) + 1), answers)


def note_ignored_columns(sheet: Sheet, layout: Layout, used: Collection[int], reading: Reading) -> None:
    others = sorted(set(range(max((len(sheet.cells[row]) for row in layout.rows), default=0))) - set(used))
    holding = [column for column in others if any(not is_blank(sheet.cell(row, column)) for row in layout.rows)]
    names = [layout.heading(column) for column in holding]
    if ignored := [name for name in names if not is_help(name)]:
        reading.note(ReadingNotices.columns_ignored, columns=some(ignored))
    if hidden := sorted(sheet.traits.hidden_columns.intersection(used)):
        reading.note(ReadingNotices.hidden_columns, columns=some([layout.heading(column) for column in hidden]))


def note_scale(sheet: Sheet, header_row: int, reading: Reading) -> None:
    texts = (cell for row in sheet.cells[: header_row + 1] for cell in row if isinstance(cell, str))
    scale = next((match[0] for text in texts if (match := _SCALE.search(text))), None)
    if scale and not reading.stated("amounts_in"):
        reading.note(ReadingNotices.unit_not_converted, unit=scale)


def check_row_length(sheet: Sheet, header_row: int, row: int, reading: Reading) -> None:
    """In text, one cell too many means that a separator inside a value has shifted the rest."""
    if sheet.separator and filled(sheet.cells[row][len(sheet.cells[header_row]) :]):
        text = _(
            "The line has more cells than the header. "
            "Put quotes around values that hold “{separator}”, or add the missing header."
        )
        raise InputError(text.format(separator=sheet.separator), reading.place.at(row + 1))


def is_units(cells: Mapping[int, Cell]) -> bool:
    """The second line of a header."""
    return all(isinstance(cell, str) and _UNITS.fullmatch(cell.strip()) for cell in cells.values())


def data_rows(sheet: Sheet, layout: Layout, names: Collection[str] = ()) -> tuple[tuple[int, ...], list[int]]:
    """The rows of data, and the totals and notes among or below them. A row that starts with one of `names` is data."""
    if layout.header_row is None:
        return (), []
    helps = {column for column, header in layout.headers.items() if is_help(header)}
    numeric = {layout.columns.get(column.key) for column in layout.fields if isinstance(column, Number)}
    used = set(layout.columns.values())
    header = sheet.cells[layout.header_row]
    rows: list[int] = []
    skipped: list[int] = []
    for index in range(layout.header_row + 1, len(sheet.cells)):
        cells = filled(sheet.cells[index])
        cells = {column: cell for column, cell in cells.items() if column not in helps} if helps else cells
        if not cells or sheet.cells[index] == header:
            continue
        column, first = next(iter(cells.items()))
        others = [cell for other, cell in cells.items() if other != column and other in used]
        if index == layout.header_row + 1 and is_units(cells) and numeric & cells.keys():
            aside = True
        elif not is_words(first) or (names and fold(str(first)) in names):
            aside = bool(used) and not used & cells.keys()
        elif others:
            # An inventory gives the currency of its totals.
            named = [cell for other, cell in cells.items() if other in used - {column, layout.columns.get("currency")}]
            aside = (is_total(first) and not any(map(is_words, named))) or (
                bool(_FOOTNOTE.match(str(first))) and all(map(is_words, others)) and len(others) < len(used) - 1
            )
        else:
            apart = not filled(sheet.cells[index - 1]) or index - 1 in skipped[-1:]
            prose = is_total(first) or bool(_FOOTNOTE.match(str(first))) or len(str(first).split()) > 3
            fence = not fold(str(first))
            heading = _is_heading(first, column, layout)
            aside = apart or prose or fence or heading or column in numeric or column not in used
        (skipped if aside else rows).append(index)
    return tuple(rows), skipped


def _is_heading(cell: Cell, column: int, layout: Layout) -> bool:
    """Words alone on a row, such as Bonds above the bonds, in a table of amounts."""
    fields = {layout.columns[one.key]: one for one in layout.fields if one.key in layout.columns}
    own = fields.get(column)
    meant = own is not None and (own.key == "segment" or (isinstance(own, Choice) and own.find(cell) is not None))
    return not meant and any(isinstance(one, Amount) for one in fields.values())


def note_skipped_rows(sheet: Sheet, rows: Sequence[int], reading: Reading) -> None:
    if rows:
        labels = [f"{row + 1} ({cell_text(next(iter(filled(sheet.cells[row]).values())))[:40]})" for row in rows[:13]]
        reading.note(ReadingNotices.rows_skipped, rows=some(labels))


def note_other_rows(sheet: Sheet, layout: Layout, reading: Reading) -> None:
    below = range((layout.header_row or 0) + 1, len(sheet.cells))
    note_skipped_rows(sheet, [row for row in below if row not in layout.rows and filled(sheet.cells[row])], reading)
