"""The columns of a claims listing whose headers are the system's own, told by what they hold."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise

from app.files.claims import CLAIMS
from app.files.messages import ReadingNotices
from app.files.reading import Reading
from app.files.sheets.cells import is_number
from app.files.sheets.sheet import Sheet, column_letter
from app.files.tables.columns import Layout, filled, headers_of, top_rows
from app.files.tables.rows import listing_layout
from app.language import _
from app.model.errors import InputError
from app.model.parsing import Cell, cell_text, fold, is_blank, month_named, number_in, parse_date
from app.model.periods import origin_period

_DATES = ("occurrence_date", "payment_date")
_SAMPLE = 300
_NEARLY_ALL = 0.9
_AMOUNT_WORDS = re.compile(r"\b(?:montants?|mt|mnt|amounts?|amt|paid|payes?|regles?|rembourse\w*|remb|euros?|eur)\b")
_NO_AMOUNT = re.compile(
    r"\b(?:nb|nbr|nbre|nombre|count|quantite|qte|qty|n|no|num|numero|id|code|taux|annee|year|age)\b"
)
_OTHER_DATES = re.compile(r"\b(?:decla|report|notif|ouvert|open|clot|clos|naiss|birth|effet|adhes|inception|echeance)")
_TO_DATE = re.compile(r"(?<!non )\bcumul|\bto date\b|\bitd\b|\ba date\b|\bdepuis l origine\b")


def period_in(text: str) -> tuple[int, int] | None:
    """Health listings often give the month of care, and not its day."""
    if (named := re.fullmatch(r"([a-z]+) (\d\d|(?:19|20)\d\d)", fold(text))) and (month := month_named(named[1])):
        return 12 * int(f"20{named[2]}"[-4:]) + month - 1, 1
    return origin_period(text) if len(text) < 9 else None


def claims_layout(sheet: Sheet, reading: Reading) -> Layout:
    """By its headers, then by its cells. It never fails, so that it can be shown."""
    return _completed(sheet, listing_layout(sheet, reading), reading)


def has_dated_lines(sheet: Sheet, reading: Reading) -> bool:
    """Two columns of dates and one of numbers, whatever they are called."""
    layout = claims_layout(sheet, reading)
    return set(_DATES) <= layout.columns.keys() and bool("amount" in layout.columns or _amounts(sheet, layout))


def checked_claims_layout(sheet: Sheet, reading: Reading) -> Layout:
    """It says which columns were told by their cells, and asks where several could be the payments."""
    named = listing_layout(sheet, reading)
    layout = _completed(sheet, named, reading)
    for key in (key for key in layout.columns if key not in named.columns):
        message = ReadingNotices.column_by_cells if key in _DATES else ReadingNotices.only_amounts
        reading.note(message, column=layout.title(key), name=_(CLAIMS.column(key).label))
    lacks_amount = "amount" not in layout.columns and reading.stated("column.amount") is None
    if lacks_amount and set(_DATES) <= layout.columns.keys() and (columns := _amounts(sheet, layout)):
        text = _("There is no column “{name}”. Say which one holds the payments.")
        answers = {column_letter(column): layout.heading(column) for column in columns[:8]}
        raise reading.question("column.amount", text.format(name=_(CLAIMS.column("amount").label)), answers=answers)
    return layout


def _completed(sheet: Sheet, layout: Layout, reading: Reading) -> Layout:
    if layout.header_row is None or layout.is_complete:
        return layout
    if not layout.columns:  # the widest row of words may be a line of the listing
        widest = max(top_rows(sheet, 12), key=lambda row: len(filled(sheet.cells[row])))
        rows = tuple(range(widest + 1, len(sheet.cells)))
        layout = replace(layout, header_row=widest, headers=headers_of(sheet, widest), rows=rows)
    if any(_day(header) for header in layout.headers.values()):
        return layout
    if not any(reading.stated(f"column.{key}") and key not in layout.columns for key in _DATES):
        layout = replace(layout, columns={**_dates(sheet, layout), **layout.columns})
    if "amount" in layout.columns or reading.stated("column.amount") or len(found := _amounts(sheet, layout)) != 1:
        return layout
    has_cents = any(re.search(r"[.,]\d\d?\b", cell_text(cell)) for cell in _cells(sheet, layout, found[0]))
    is_sure = has_cents or _AMOUNT_WORDS.search(fold(layout.heading(found[0])))
    return replace(layout, columns={**layout.columns, "amount": found[0]}) if is_sure else layout


def _cells(sheet: Sheet, layout: Layout, column: int) -> list[Cell]:
    return [sheet.cell(row, column) for row in layout.rows[:_SAMPLE] if _is_line(sheet.cells[row])]


def _is_line(row: Sequence[Cell]) -> bool:
    """It has two cells at least. The first ones mostly tell, which spares going through a wide row for each column."""
    return len(filled(row[:2])) > 1 or len(filled(row)) > 1


def _day(cell: Cell) -> date | None:
    """Of a date or a month. A bare number of five digits is more likely an amount."""
    text = cell_text(cell)
    if period := period_in(text):
        return date(period[0] // 12, period[0] % 12 + 1, 1) if period[1] == 1 else None
    for month_first in (False, True) if not re.fullmatch(r"\d{5}(?:[.,]\d*)?", text) else ():
        try:
            return parse_date(cell, month_first)
        except InputError:
            continue
    return None


def _mostly(found: Sequence[object]) -> bool:
    return bool(found) and sum(map(bool, found)) >= _NEARLY_ALL * len(found)


def _dates(sheet: Sheet, layout: Layout) -> dict[str, int]:
    """Of just two columns of dates, the occurrence is the one that never comes later."""
    named = {layout.columns[key]: key for key in _DATES if key in layout.columns}
    free = [column for column in layout.headers if column not in layout.columns.values()]
    free = [column for column in free if not _OTHER_DATES.search(fold(layout.headers[column]))]
    cells = {column: _cells(sheet, layout, column) for column in (*named, *free)}
    too_many = round((1 - _NEARLY_ALL) * _SAMPLE) + 1  # cells that are no dates, for a column of dates
    days = {column: list(map(_day, own)) for column, own in cells.items() if any(map(_day, own[:too_many]))}
    dated = [column for column in days if _mostly(days[column])]
    if len(named) == 2 or len(dated) != 2 or not named.keys() <= set(dated):
        return {}
    for first, second in (dated, dated[::-1]):
        pairs = [(one, other) for one, other in zip(days[first], days[second], strict=True) if one and other]
        # One line for each pair of periods is a long triangle, whose amounts may well be cumulative.
        is_triangle = len(set(pairs)) == len(pairs) and all(map(_is_edge, (day for pair in pairs for day in pair)))
        in_order = _mostly([one <= other for one, other in pairs]) and any(one < other for one, other in pairs)
        found = dict(zip(_DATES, (first, second), strict=True))
        if in_order and not is_triangle and all(found[key] == column for column, key in named.items()):
            return found
    return {}


def _is_edge(day: date) -> bool:
    return day.day == 1 or (day.year < date.max.year and (day + timedelta(days=1)).day == 1)


def _amounts(sheet: Sheet, layout: Layout) -> list[int]:
    """The columns of numbers that are not yet used, and are neither counts nor codes."""
    return [
        column
        for column, header in layout.headers.items()
        if column not in layout.columns.values()
        and (_AMOUNT_WORDS.search(fold(header)) or not _NO_AMOUNT.search(fold(header)))
        and _mostly([is_number(cell) for cell in _cells(sheet, layout, column) if not is_blank(cell)])
    ]


def are_running_totals(sheet: Sheet, layout: Layout, reading: Reading) -> bool:
    """Whether each line gives all that its claim has been paid so far, as a year-end loss run does."""
    stated, header = reading.option("payments"), layout.title("amount")
    numbered, said = "claim_number" in layout.columns, bool(_TO_DATE.search(fold(header)))
    if stated is None and ((said and not numbered) or (numbered and not said and _only_grow(sheet, layout))):
        text = _("The amounts of “{column}” may be each claim's total so far, and not payments. Say which.")
        raise reading.question("payments", text.format(column=header))
    if stated == "to_date" and not numbered:
        text = _("Totals so far can only be followed by their claim's number. Add that column, or say which one it is.")
        raise InputError(text, reading.place)
    return bool(stated == "to_date" if stated else said)


def _only_grow(sheet: Sheet, layout: Layout) -> bool:
    """All lines are booked as a quarter ends, and a claim's amount hardly ever falls from one to the next."""
    claims: dict[Cell, list[tuple[date, float]]] = {}
    columns = (_cells(sheet, layout, layout.columns[key]) for key in ("claim_number", "payment_date", "amount"))
    for claim, booked, cell in zip(*columns, strict=True):
        amount = number_in(cell_text(cell), ".") or number_in(cell_text(cell), ",")
        if (day := _day(booked)) and amount and not is_blank(claim):
            if day.day < 28 or day.month % 3:
                return False
            claims.setdefault(claim, []).append((day, amount))
    steps = [later[1] - earlier[1] for lines in claims.values() for earlier, later in pairwise(sorted(lines))]
    return len(steps) >= 6 and _mostly([step >= 0 for step in steps]) and any(step > 0 for step in steps)
