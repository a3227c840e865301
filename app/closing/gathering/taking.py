"""What each sheet is taken for: as she says, else as last time, else by what it holds."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from app.closing.gathering.pieces import Piece
from app.closing.gathering.questions import LEFT_OUT, SEGMENT_NAME, TABLE, Answers, Question, about, answers_on
from app.files.claims import CLAIMS_KINDS
from app.files.reader import known_name, readers
from app.files.reading import UNSTATED, year_closed
from app.files.recognition.habits import recall
from app.files.recognition.hints import own_name, segment_named, triangle_kind
from app.files.recognition.targets import Target, likeliest, named_target, recognise
from app.files.sheets.cells import is_number
from app.files.sheets.sheet import Sheet
from app.files.tables.columns import find_header
from app.files.triangles.entries import is_long
from app.language import _
from app.model.closing import Closing
from app.model.errors import InputError, Place
from app.model.feature import study_of

_TELLING_COLUMNS = 3
_SAMPLE = 100  # rows


@dataclass(frozen=True)
class Taken:
    target: Target | None  # None if it is unknown; one with no table if she leaves it out
    options: Mapping[str, str] = field(default_factory=dict)
    doubt: Question | None = None
    is_hers: bool = False  # it rests on her answers, which the project must keep


def recognised(closing: Closing, piece: Piece) -> Taken:
    catalogue, sheet, year = closing.catalogue, piece.sheet, year_closed(closing)
    if piece.published or sheet.is_empty:
        return Taken(Target(piece.published) if piece.published else None)
    target = recognise(catalogue, sheet, year)
    if target and target.table == "paid" and not _says_paid(closing, sheet):
        kinds = {kind: _(label) for kind, label in CLAIMS_KINDS.items()} | {LEFT_OUT: _("Nothing: leave it out")}
        return Taken(None, doubt=about(piece, TABLE, _("This is a triangle, but does not say of what."), kinds))
    if target and _is_telling(closing, sheet, target):
        return Taken(target)
    if target and not any(
        is_number(cell) for row in sheet.cells[:_SAMPLE] for cell in row
    ):  # notes, whatever their name
        target = None
    if target is None:
        target = likeliest(catalogue, sheet, year)
        study = target and study_of(catalogue, readers(catalogue)[target.table].fills)
        if target is None or (study and not study.is_in(closing)):
            return Taken(None)
    label = _(readers(catalogue)[target.table].declaration.label)
    answers = {target.table: _("Yes"), LEFT_OUT: _("No: leave it out")}
    return Taken(None, doubt=about(piece, TABLE, _("Is this “{table}”?").format(table=label), answers))


def _says_paid(closing: Closing, sheet: Sheet) -> bool:
    if is_long(sheet, UNSTATED) and "paid" in readers(closing.catalogue)["paid"].layout(sheet, UNSTATED).columns:
        return True
    return bool(named_target(closing.catalogue, sheet) or triangle_kind(sheet))


def _is_telling(closing: Closing, sheet: Sheet, target: Target) -> bool:
    """Two headers such as “Année” and “Taux” are found in any workbook, and a study is never started unasked."""
    catalogue = closing.catalogue
    reader, named = readers(catalogue)[target.table], named_target(catalogue, sheet)
    reading = replace(UNSTATED, year=year_closed(closing))
    if named and named.table == target.table:
        return sheet.name == target.name or reader.could_hold(sheet, reading) or target.table == "settings"
    if study_of(catalogue, reader.fills):
        return False
    if reader.of_a_segment or reader.recognises(sheet):
        return True
    layout = find_header(sheet, reader.declaration.columns, reading)
    return len(layout.columns) >= min(_TELLING_COLUMNS, len(layout.headers))


def taken_for(closing: Closing, piece: Piece, seen: Taken, answers: Answers, habits: Mapping[str, Any]) -> Taken:
    """`seen` is what `recognised` gave."""
    known, own = readers(closing.catalogue), answers_on(piece, answers)
    table, segment = own.pop(TABLE, None), own.pop(SEGMENT_NAME, None)
    recalled = recall(habits, piece.sheet) if piece.is_held and not piece.sheet.is_empty else None
    if recalled and recalled[0].table in ("", *known) and table is None:
        target, options = recalled
    elif table is not None:
        if table not in (LEFT_OUT, *known):
            raise InputError(_("There is no table “{name}”.").format(name=table), Place(piece.file))
        target, options = Target("" if table == LEFT_OUT else table), {}
    elif seen.target:
        target, options = seen.target, {}
    else:
        return seen
    target = target if segment is None else replace(target, segment=segment)
    return Taken(target, {**options, **own}, is_hers=bool(recalled or own or table or segment))


def with_segment(closing: Closing, sheet: Sheet, taken: Taken, target: Target) -> Target:
    """A triangle goes to the segment that its sheet names, or to a new one: never to the only one by default."""
    reader = readers(closing.catalogue)[target.table]
    if not reader.of_a_segment:
        return target
    with suppress(InputError):  # reading it says why
        if not target.segment and "segment" in reader.layout(sheet, replace(UNSTATED, options=taken.options)).columns:
            return target
    name = known_name(closing, target.segment)
    if name and (name in closing.segments or taken.is_hers or sheet.name == target.name):
        return replace(target, segment=name)
    name = segment_for(closing, sheet) or name or sheet.name
    return replace(target, segment=name)


def segment_for(closing: Closing, sheet: Sheet) -> str:
    """The known segment that its names or its titles give, else what is left of its name."""
    own = known_name(closing, own_name(sheet))
    if own in closing.segments:
        return own
    return known_name(closing, segment_named(sheet, (*closing.segments, *closing.imports.segments)) or own)
