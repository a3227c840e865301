"""A sheet with a row for each segment, such as a budget. It mixes the columns of several tables."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from app.closing.gathering.messages import GatheringNotices
from app.closing.gathering.pieces import Piece
from app.closing.gathering.questions import Answer, Question
from app.closing.reserving.inputs.tables import SEGMENTS
from app.files.messages import ReadingNotices
from app.files.reader import known_name
from app.files.reading import Reading
from app.files.sheets.cells import is_number
from app.files.sheets.sheet import Sheet, column_letter, within_range
from app.files.tables.columns import NO_COLUMN, Layout, data_rows, find_header, note_ignored_columns
from app.files.tables.headers import from_year, is_help
from app.files.tables.rows import table_from
from app.files.tables.words import SKIP
from app.language import _
from app.model.closing import Closing
from app.model.fields import Amount, Flag, Number
from app.model.parsing import fold
from app.model.tables import Declaration

# A budget's “Branche” is more often the segment's name than a line of Annex I.
_OF_SEGMENTS = (
    replace(SEGMENTS.column("lob"), required=False, aliases=()),
    *map(SEGMENTS.column, ("ceded_share", "claims_expense_ratio", "notice_months")),
)


def is_by_segment(declaration: Declaration) -> bool:
    return declaration.identity == ("segment",) and declaration.on_roll != "kept"


def whole_layout(sheet: Sheet, declaration: Declaration, reading: Reading) -> Layout:
    """With the columns that belong to the table of segments."""
    sheet = within_range(sheet, reading)
    layout = find_header(sheet, (*declaration.columns, *_OF_SEGMENTS), reading)
    return replace(layout, rows=data_rows(sheet, layout)[0])


def with_segment_columns(closing: Closing, sheet: Sheet, layout: Layout, reading: Reading) -> Closing:
    fields = tuple(one for one in _OF_SEGMENTS if one.key in layout.columns)
    if not fields:
        return closing
    own = replace(SEGMENTS, columns=(SEGMENTS.column("segment"), *fields))
    letters = {f"column.{key}": column_letter(layout.columns[key]) for key in own.by_key}
    quiet = replace(reading, options={**reading.options, **letters}, notices=[])
    for row in table_from(within_range(sheet, reading), own, quiet, set(map(fold, closing.segments))).rows:
        if "segment" in row:
            name = known_name(closing, str(row["segment"]))
            closing = closing.with_row(SEGMENTS, {"segment": name}, {**row, "segment": name})
    said = (ReadingNotices.columns_ignored.code, ReadingNotices.rows_skipped.code, ReadingNotices.totals_agree.code)
    reading.notices.extend(one for one in quiet.notices if one.code not in said and one not in reading.notices)
    reading.note(GatheringNotices.segment_columns_read, columns=tuple(layout.title(one.key) for one in fields))
    _note_unread(within_range(sheet, reading), layout, layout.columns.values(), reading)
    return closing


def _note_unread(sheet: Sheet, layout: Layout, used: Collection[int], reading: Reading) -> None:
    """In place of what the table's own reader said."""
    reading.notices[:] = [one for one in reading.notices if one.code != ReadingNotices.columns_ignored.code]
    note_ignored_columns(sheet, layout, used, reading)


def spare_columns(piece: Piece, layout: Layout, reading: Reading) -> Iterator[Question]:
    """A column of figures that is not understood may be a loss ratio or a ceded share, which would count as zero."""
    used = set(layout.columns.values())
    free = [one for one in layout.fields if one.key not in layout.columns and not isinstance(one, Flag)]
    for column, header in layout.headers.items():
        cells = [piece.sheet.cell(row, column) for row in layout.rows]
        if column in used or is_help(header) or not any(map(is_number, cells)):
            continue
        option = "means.column_" + fold(from_year(header, reading.year)).replace(" ", "_")
        if reading.stated(option) == SKIP:
            used.add(column)
            continue
        answers = [Answer(_("Nothing that is needed"), {f"{piece.name}.{option}": SKIP})]
        answers += [
            Answer(_(one.label), {f"{piece.name}.column.{one.key}": column_letter(column)})
            for one in free
            if reading.stated(f"column.{one.key}") != NO_COLUMN and (isinstance(one, Number) or one.key == "lob")
        ]
        text = _("What does the column “{name}” hold?").format(name=header)
        yield Question(f"{piece.name}.{option}", text, tuple(answers))
    _note_unread(piece.sheet, layout, used, reading)


def with_typed_columns(closing: Closing, earlier: Closing, name: str, layout: Layout, reading: Reading) -> Closing:
    """What she typed beside the file's columns stays. Last year's amounts do not."""
    table, declaration = closing.table(name), closing.table(name).declaration
    absent = [one for one in declaration.columns if one.key not in layout.columns]
    typed = {}
    for row in earlier.table(name).rows:
        is_last_years = not {name, f"{name}.{row.get('segment')}"}.isdisjoint(earlier.awaited)
        lasting = (one.key for one in absent if not (is_last_years and isinstance(one, Amount)))
        typed[row.get("segment")] = {key: row[key] for key in lasting if key in row}
    kept = {key for row in table.rows for key in typed.get(row.get("segment"), ())}
    if not kept:
        return closing
    reading.note(GatheringNotices.typed_columns_kept, columns=tuple(_(one.label) for one in absent if one.key in kept))
    rows = tuple({**typed.get(row.get("segment"), {}), **row} for row in table.rows)
    return closing.with_table(replace(table, rows=rows))
