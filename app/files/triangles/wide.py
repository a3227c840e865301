"""Finding a triangle laid out as a grid, among titles, totals and notes."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise

from app.files.claims import SEGMENT
from app.files.limits import check_periods
from app.files.messages import ReadingNotices
from app.files.reading import Reading
from app.files.sheets.cells import check_cell, is_number, is_total, is_words
from app.files.sheets.labels import age_of, is_dated, period_of
from app.files.sheets.sheet import Sheet, column_letter, range_name
from app.files.tables import columns as table
from app.files.tables.columns import Layout, filled, headers_of, top_rows
from app.files.tables.headers import is_help
from app.files.triangles.entries import DEVELOPMENT, ORIGIN, TriangleCell
from app.files.triangles.totals import is_total_row, total_column
from app.language import _
from app.model.errors import InputError, Place
from app.model.parsing import Cell, cell_text, fold, is_blank
from app.model.periods import month_of, origin_period

_EARLIER_YEARS = re.compile(r"\b(?:prior|earlier|before|avant|ant|anter|anterieure?s?|precedente?s?)\b")


@dataclass(frozen=True)
class Block:
    header_row: int
    labels: int  # the column that names the rows
    columns: tuple[int, ...]  # those that hold amounts
    end: int  # the row after the last that may belong to it
    has_table_below: bool = False


def find_blocks(sheet: Sheet) -> list[Block]:
    """Each row of period labels that has labelled rows beneath it."""
    blocks: list[Block] = []
    for row in range(len(sheet.cells)):
        taken = [block for block in blocks if block.end > row and period_of(sheet.cell(row, block.labels)) is not None]
        for columns in _label_runs(sheet, row, {column for block in taken for column in block.columns}):
            above = next((block for block in reversed(blocks) if set(block.columns) & set(columns)), None)
            labels = _label_column(sheet, row, columns)
            # Amounts can run like labels, but then their row is itself an origin.
            if labels is None or (period_of(sheet.cell(row, above.labels if above else labels)) is not None):
                continue
            if above and above.header_row < row:
                if filled(sheet.cells[row - 1]) and is_total(sheet.cell(row, above.labels)):
                    continue
                blocks[blocks.index(above)] = replace(above, end=row)
            blocks.append(Block(row, labels, columns, len(sheet.cells)))
    return [_before_other_table(sheet, block) for block in blocks or _under_a_number(sheet)]


def _under_a_number(sheet: Sheet) -> list[Block]:
    """The corner may hold a code or the closing's date, which is no origin since it does not run on with them."""
    for row in top_rows(sheet, 10):
        labels, corner = next(iter(filled(sheet.cells[row]).items()))
        below = [period_of(sheet.cell(other, labels)) for other in range(row + 1, min(row + 3, len(sheet.cells)))]
        if is_words(corner) and period_of(corner) is None:
            continue
        if len(below) < 2 or not all(map(is_dated, below)):
            continue
        if is_dated(own := period_of(corner)) and (str(own) < str(below[0])) == (str(below[0]) < str(below[1])):
            continue
        header = replace(sheet, cells=[[*[None] * (labels + 1), *sheet.cells[row][labels + 1 :]]])
        for columns in _label_runs(header, 0, set()):
            if columns[0] == labels + 1 and len(columns) > 2:
                return [Block(row, labels, columns, len(sheet.cells))]
    return []


def _before_other_table(sheet: Sheet, block: Block) -> Block:
    """Premiums or ultimates by origin often stand under a triangle, with a title or a header of their own."""
    seen: set[Cell] = set()
    heading = None
    for row in range(block.header_row + 1, block.end):
        label = sheet.cell(row, block.labels)
        if period_of(label) is None:
            is_heading = any(map(is_words, sheet.cells[row])) and not any(map(is_number, sheet.cells[row]))
            heading = row if heading is None and seen and is_heading else heading
        elif heading is not None and label in seen:
            rows = [one for one in range(row, block.end) if sheet.cell(one, block.labels) in seen]
            widths = {sum(is_number(sheet.cell(one, column)) for column in block.columns) for one in rows}
            named = any(is_words(sheet.cell(one, column)) for one in range(heading, row) for column in block.columns)
            # Rows that shorten under a mere title are another segment's triangle, which must not go unseen.
            return (
                replace(block, end=heading, has_table_below=True)
                if len(widths) == 1 or (named and max(widths) < len(block.columns))
                else block
            )
        else:
            seen.add(label)
            heading = None
    return block


def _label_runs(sheet: Sheet, row: int, amounts: set[int]) -> Iterator[tuple[int, ...]]:
    """`amounts` are the columns that this row is known to give to a triangle above."""
    cells = {column: cell for column, cell in filled(sheet.cells[row]).items() if column not in amounts}
    first = next(iter(cells.values()), None)
    named = isinstance(first, str) and (ORIGIN.is_named(first) or DEVELOPMENT.is_named(first))
    if len(cells) < 2 or (period_of(first) is not None and is_number(first) and not is_blank(sheet.cell(row, 0))):
        return
    if shuffled := _shuffled_ages(cells):
        yield shuffled
        return
    run: list[int] = []
    for column in (*cells, None):
        if column is not None and run and _continues([cells[index] for index in (*run[-2:], column)]):
            run.append(column)
            continue
        if _is_header([cells[index] for index in run], named and len(run) == len(cells) - 1):
            yield tuple(run)
        run = [] if column is None or not (age_of(cells[column]) or is_dated(period_of(cells[column]))) else [column]


def _shuffled_ages(cells: dict[int, Cell]) -> tuple[int, ...]:
    """A pivot table sorts its labels as text: 108, 12, 120, 24."""
    ages = {column: age for column, cell in cells.items() if (age := age_of(cell)) and not _is_dated_label(cell)}
    numbers = [age.number for age in ages.values()]
    ordered = sorted(numbers)
    if len(ages) < 4 or numbers in (ordered, ordered[::-1]) or len({age.words for age in ages.values()}) > 1:
        return ()
    steps = {later - earlier for earlier, later in pairwise(ordered)}
    return tuple(ages) if len(steps) == 1 and _is_header([cells[column] for column in ages], False) else ()


def _continues(cells: list[Cell]) -> bool:
    if any(map(_is_dated_label, cells)):
        return all(map(_is_dated_label, cells)) and len(set(cells)) == len(cells)
    ages = [age for cell in cells if (age := age_of(cell))]
    if len(ages) < len(cells) or len({age.words for age in ages}) > 1:
        return False
    steps = [later.number - earlier.number for earlier, later in pairwise(ages)]
    return all(step > 0 for step in steps) or all(step < 0 for step in steps)


def _is_header(cells: list[Cell], follows_corner: bool) -> bool:
    if follows_corner or len(cells) < 2:
        return follows_corner and bool(cells)
    if all(map(_is_dated_label, cells)):
        years = [int(period) for cell in cells if isinstance(period := period_of(cell), str) and period.isdigit()]
        return all(abs(later - earlier) <= 2 for earlier, later in pairwise(years))
    first, second, *_others = sorted(age.number for cell in cells if (age := age_of(cell)))
    return second - first in (1, 3, 6, 12) and first < 2 * (second - first)


def _label_column(sheet: Sheet, header_row: int, columns: tuple[int, ...]) -> int | None:
    headers = {column: cell_text(sheet.cell(header_row, column)) for column in range(columns[0] - 1, -1, -1)}
    if named := [column for column, header in headers.items() if ORIGIN.is_named(header)]:
        return named[0]
    below = range(header_row + 1, min(header_row + 6, len(sheet.cells)))
    for accepts in (_is_dated_label, _is_label):
        for column in list(headers)[:5]:
            cells = [cell for row in below if not is_blank(cell := sheet.cell(row, column))]
            if 2 * sum(map(accepts, cells)) > len(cells):
                return column
    return None


def _is_dated_label(cell: Cell) -> bool:
    return is_dated(period_of(cell))


def _is_label(cell: Cell) -> bool:
    return period_of(cell) is not None or age_of(cell) is not None


def check_period_labels(sheet: Sheet, reading: Reading) -> None:
    """Where no triangle was found: names the label that spoils what would be its header."""
    for row in top_rows(sheet):
        (_corner, first), *cells = filled(sheet.cells[row]).items()
        odd = [(column, cell) for column, cell in cells if age_of(cell) is None]
        if ORIGIN.is_named(cell_text(first)) and odd and 2 * len(odd) < len(cells):
            raise _not_a_period(cell_text(odd[0][1]), reading.place.at(row + 1, column_letter(odd[0][0])))


def _not_a_period(label: str, place: Place) -> InputError:
    text = _(
        "“{label}” is not a development period like the others. Correct it, or choose a range without this column."
    )
    return InputError(text.format(label=label[:60]), place)


def block_layout(sheet: Sheet, block: Block) -> Layout:
    headers = headers_of(sheet, block.header_row)
    columns = {"origin": block.labels}
    if named := [index for index in range(block.columns[0]) if SEGMENT.is_named(headers.get(index, ""))]:
        columns["segment"] = named[-1]
    transposed = _is_transposed(sheet, block)
    rows = tuple(
        row
        for row in range(block.header_row + 1, block.end)
        if (_is_label if transposed else period_of)(sheet.cell(row, block.labels))
    )
    return Layout(block.header_row, headers, columns, rows, periods=block.columns)


def _is_transposed(sheet: Sheet, block: Block) -> bool:
    labels = [sheet.cell(row, block.labels) for row in range(block.header_row + 1, block.end)]
    if any(map(_is_dated_label, labels)):
        return _has_origins_across(sheet, block)
    corner = cell_text(sheet.cell(block.header_row, block.labels))
    return _is_dated_label(sheet.cell(block.header_row, block.columns[0])) or DEVELOPMENT.is_named(corner)


def _has_origins_across(sheet: Sheet, block: Block) -> bool:
    """With dates on both sides, the empty half tells: nothing is paid before its origin."""
    across = {column: _start(sheet.cell(block.header_row, column)) for column in block.columns}
    if None in across.values():
        return False
    sides = Counter[bool]()
    for row in range(block.header_row + 1, block.end):
        if (down := _start(sheet.cell(row, block.labels))) is not None:
            paid = (start for column, start in across.items() if _is_amount(sheet.cell(row, column)))
            sides.update(start < down for start in paid if start is not None and start != down)
    return sides[True] > 4 * sides[False]  # a slip on the wrong side is then refused at its own cell


def _start(cell: Cell) -> int | None:
    """The month in which a dated label starts."""
    period = period_of(cell)
    return month_of(period) if isinstance(period, date) else (origin_period(period or "") or (None,))[0]


def _is_amount(cell: Cell) -> bool:
    return is_number(cell) and cell_text(cell).strip("0.,") != ""


def _title(sheet: Sheet, block: Block) -> str:
    """The nearest words to the left of the corner, or above it."""
    rows = range(block.header_row, max(block.header_row - 4, -1), -1)
    near = ((row, column) for row in rows for column in range(max(block.labels - 1, 0), block.labels + 1))
    cells = (sheet.cell(*position) for position in near if position != (block.header_row, block.labels))
    return next((" ".join(cell_text(cell).split())[:40] for cell in cells if is_words(cell)), "")


def only_block(sheet: Sheet, blocks: list[Block], reading: Reading) -> Block:
    layouts = {block: layout for block in blocks if (layout := block_layout(sheet, block)).rows}
    if len(layouts) > 1:
        titles = {
            range_name(block.header_row, block.labels, layout.rows[-1], block.columns[-1]): _title(sheet, block)
            for block, layout in layouts.items()
        }
        answers = {name: f"{title} ({name})" if title else name for name, title in titles.items()}
        text = _("The sheet holds several triangles. Choose the range of the one to read.")
        raise reading.question("range", text, answers=answers)
    return next(iter(layouts), blocks[0])


def without_earlier_years(sheet: Sheet, block: Block, reading: Reading) -> Sheet:
    """Template S.19.01 and many workbooks put the oldest years together on one row."""
    layout, cells = block_layout(sheet, block), list(sheet.cells)
    origins = [str(period_of(sheet.cell(row, block.labels))) for row in layout.rows]
    if not origins or not all(re.fullmatch(r"-?\d{1,4}", origin) for origin in origins):
        return sheet
    for row in range(block.header_row + 1, block.end):
        label = cell_text(sheet.cell(row, block.labels))
        grouped = label.startswith(("<", "≤")) or _EARLIER_YEARS.search(fold(label))
        if not grouped or not any(is_number(sheet.cell(row, column)) for column in block.columns):
            continue
        if (answer := reading.option("earlier_years")) is None:
            text = _("The row “{label}” holds several years. Say what to do with it.").format(label=label[:60])
            raise reading.question("earlier_years", text, reading.place.at(row + 1))
        year = str(min(map(int, origins)) - 1)
        named = [year if column == block.labels else cell for column, cell in enumerate(cells[row])]
        cells[row] = named if answer == "origin" else []
        message = ReadingNotices.earlier_years_origin if answer == "origin" else ReadingNotices.earlier_years_skip
        reading.note(message, label=label[:60], origin=year)
    return replace(sheet, cells=cells)


def wide_entries(sheet: Sheet, block: Block, reading: Reading) -> list[TriangleCell]:
    layout = block_layout(sheet, block)
    check_periods(len(block.columns), reading.place)
    for row in layout.rows:
        table.check_row_length(sheet, block.header_row, row, reading)
    _check_other_rows(sheet, block, layout, reading)
    _check_next_columns(sheet, block, layout, reading)
    totals = [] if (total := total_column(sheet, layout)) is None else [total]
    table.note_ignored_columns(sheet, layout, [*layout.columns.values(), *block.columns, *totals], reading)
    if block.has_table_below:
        reading.note(ReadingNotices.table_below, row=block.end + 1)
    table.note_scale(sheet, block.header_row, reading)
    if transposed := _is_transposed(sheet, block):
        reading.note(ReadingNotices.triangle_transposed)
    entries = []
    segment = ""
    for row in layout.rows:
        if "segment" in layout.columns:
            # A merged cell names its segment on the first row only.
            segment = cell_text(sheet.cell(row, layout.columns["segment"])) or segment
        for column in block.columns:
            down, across = sheet.cell(row, block.labels), sheet.cell(block.header_row, column)
            origin, development = (across, down) if transposed else (down, across)
            place = Place(reading.place.file, reading.place.table, row + 1, layout.headers[column])
            entries.append(TriangleCell(segment, origin, development, sheet.cell(row, column), place))
    return entries


def _check_other_rows(sheet: Sheet, block: Block, layout: Layout, reading: Reading) -> None:
    """Totals, factors and notes may be skipped. A row that may be an origin never is."""
    origins = set(layout.rows)
    skipped = []
    for row in range(block.header_row + 1, block.end):
        if row in origins or not filled(sheet.cells[row]) or is_total_row(sheet, layout, row):
            continue
        label = sheet.cell(row, block.labels)
        place = reading.place.at(row + 1, layout.heading(block.labels))
        amounts = [cell for column in block.columns if is_number(cell := sheet.cell(row, column))]
        if amounts and not any(map(is_total, sheet.cells[row][: block.columns[0]])):
            check_cell(label, place)
            below = row > max(origins, default=row)
            apart = below and row - 1 not in origins
            if is_blank(label):
                harmless = apart or (below and len(amounts) == len(block.columns))
            else:
                grouped = _EARLIER_YEARS.search(fold(cell_text(label)))
                harmless = (apart or (below and not re.search(r"\d\d", cell_text(label)))) and not grouped
            if not harmless:
                text = _(
                    "“{label}” is not an origin. Write it as 2023, 2023Q1 or 2023-01, "
                    "or choose a range without this row."
                )
                raise InputError(text.format(label=cell_text(label)[:60]), place)
        skipped.append(row)
    table.note_skipped_rows(sheet, skipped, reading)


def _check_next_columns(sheet: Sheet, block: Block, layout: Layout, reading: Reading) -> None:
    """A column beside the triangle that carries on its shape is a development period with a bad label."""

    def count(column: int) -> int:
        return sum(_is_amount(sheet.cell(row, column)) for row in layout.rows)

    last = block.columns[-1]
    inside = [column for column in range(block.columns[0], last) if column not in block.columns and count(column)]
    after = [last + 1] if 0 < count(last + 1) <= count(last) and count(last + 1) < len(layout.rows) else []
    # What stands before N+1 is the first period, under whatever name.
    first, age = block.columns[0], age_of(sheet.cell(block.header_row, block.columns[0]))
    follows = age and age.number == 1 and age.words.endswith("plus") and first - 1 not in layout.columns.values()
    before = [first - 1] if follows and count(first - 1) else []
    for column in (*before, *inside, *after):
        header = layout.headers.get(column, "")
        place = reading.place.at(block.header_row + 1, column_letter(column))
        check_cell(header, place)
        if not is_help(header) and not is_total(header):
            raise _not_a_period(header, place)
