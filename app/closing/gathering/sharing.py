"""Several sheets for one table: its parts, an older version, a copy, or rivals between which she must choose."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from app.closing.curve.inputs import CURVE
from app.closing.gathering.budgets import is_by_segment
from app.closing.gathering.changes import differs
from app.closing.gathering.gathered import Outcome
from app.closing.gathering.messages import GatheringNotices
from app.closing.gathering.pieces import Piece
from app.closing.gathering.questions import LEFT_OUT, TABLE, Answer, Answers, Question, about, answers_on
from app.closing.gathering.reading import Read
from app.closing.gathering.taking import Taken
from app.closing.investments.inputs.tables import ASSET_LIST
from app.closing.investments.messages import InvestmentNotices
from app.closing.periods.calculate.rolling import item_name
from app.files.adding import added, joined
from app.files.options import Options
from app.files.reader import Reader, readers
from app.files.reading import Reading
from app.files.recognition.habits import habit_key
from app.files.recognition.targets import Target
from app.language import _
from app.model.closing import VALUATION_DATE, Closing

_LOST = InvestmentNotices.earlier_treatments_lost
EXISTING = "existing"
PART = "part"  # as an option: this sheet is added to the others that are given with it, and never to an earlier import


class Rivalry(Exception):
    def __init__(self, question: Question) -> None:
        self.question = question


class Repetition(Exception):
    """It gives what other sheets have given, as a listing does beside the triangles that were made from it."""


def superseded(piece: Piece, taken: Mapping[Piece, Taken], answers: Answers, closing: Closing) -> str:
    """Why it is left out: it is a copy of another sheet, or that sheet at another date. Else ""."""
    target, due = taken[piece].target, closing[VALUATION_DATE]
    if target is None or readers(closing.catalogue)[target.table].folder or TABLE in answers_on(piece, answers):
        return ""
    is_earlier = True
    for other, one in taken.items():
        is_earlier &= other is not piece
        if other is piece or one.target != target:
            continue
        if is_earlier and not piece.sheet.rest and other.sheet.cells == piece.sheet.cells:
            return _("It is a copy of {name}.").format(name=other.title)
        is_outdated = piece.day and other.day == due != piece.day
        if is_outdated and (piece.published or habit_key(other.sheet) == habit_key(piece.sheet)):
            return _("{name} is the same, at the valuation date.").format(name=other.title)
    return ""


def _are_parts(reader: Reader, piece: Piece, earlier: Sequence[Outcome]) -> bool:
    return reader.are_parts([*(one.piece.sheet for one in earlier if reader.fills in one.items), piece.sheet])


def starting_point(
    opened: Closing, closing: Closing, reader: Reader, piece: Piece, earlier: Sequence[Outcome]
) -> Closing:
    """Each file of a table is read against the table as she had it, so that each finds what she typed there."""
    if not any(reader.fills in one.items for one in earlier) or _are_parts(reader, piece, earlier):
        return closing
    return closing.with_table(opened.table(reader.fills))


def combined(
    before: Closing, read: Read, piece: Piece, earlier: Sequence[Outcome], reading: Reading, target: Target
) -> Read:
    """With what the earlier sheets gave for the same table or triangles, or with what the closing had."""
    reader = readers(before.catalogue)[target.table]
    rivals = [one for one in earlier if not set(one.items).isdisjoint(read.items)]
    is_table = reader.fills in before.catalogue.tables
    if not rivals:
        adds = reading.option(EXISTING) == "add" and _holds(before, read.items)
        return replace(read, closing=added(before, read.closing, reader.fills, reading)) if adds else read
    if is_table and _are_parts(reader, piece, earlier):
        return read
    if is_table and is_by_segment(reader.declaration):
        held, new = before.table(reader.fills), read.closing.table(reader.fills)
        if set(held.segments()).isdisjoint(new.segments()):
            return replace(read, closing=read.closing.with_table(joined(held, new)))
    if not is_table and not any(differs(before, read.closing, key) for key in read.closing.triangles):
        raise Repetition(_("It gives the same amounts as {name}.").format(name=_titles(rivals)))
    if not any(map(_is_part, (reading.options, *(one.taken.options for one in rivals)))):
        raise Rivalry(_which(before, piece, rivals, earlier, read.items))
    closing = added(before, read.closing, reader.fills, reading)
    reading.note(GatheringNotices.part_added, names=tuple(one.piece.title for one in rivals))
    return replace(read, closing=closing, notices=(*read.notices, *reading.notices))


def _is_part(options: Options) -> bool:
    return PART in options or options.get(EXISTING) == "add"


def as_part(piece: Piece, taken: Mapping[Piece, Taken], answers: Answers, closing: Closing) -> Taken:
    """A sheet that was once added to a table is not added to it again unasked: it may be in there already."""
    own = taken[piece]
    if own.target is None or own.options.get(EXISTING) != "add" or EXISTING in answers_on(piece, answers):
        return own
    options = {key: text for key, text in own.options.items() if key != EXISTING} | {PART: "yes"}
    reader = readers(closing.catalogue)[own.target.table]
    is_alone = all(one.target != own.target for other, one in taken.items() if other is not piece)
    if not is_alone or not _holds(closing, [reader.fills, own.target.name]):
        return replace(own, options=options)
    text = _("Last time this sheet was added to “{table}”. What becomes of what is there now?")
    choices = {"replace": _("Keep only what the file gives"), "add": _("Add to it")}
    return replace(own, doubt=about(piece, EXISTING, text.format(table=_(reader.declaration.label)), choices))


def _holds(closing: Closing, items: Sequence[str]) -> bool:
    return not {*closing.tables, *map(".".join, closing.triangles)}.isdisjoint(items)


def _which(
    closing: Closing, piece: Piece, rivals: Sequence[Outcome], earlier: Sequence[Outcome], items: Sequence[str]
) -> Question:
    copies = [one for one in earlier if any(one.piece.sheet.cells == rival.piece.sheet.cells for rival in rivals)]
    shared = [item_name(closing.catalogue, item) for item in items if any(item in one.items for one in rivals)]
    text = _("{other} gives “{table}” too. What is to be done with this one?")
    answers = [
        Answer(_("Use it instead of the other"), {f"{one.piece.name}.{TABLE}": LEFT_OUT for one in copies}),
        Answer(_("Leave this one out"), {f"{piece.name}.{TABLE}": LEFT_OUT}),
    ]
    if CURVE.name not in items:
        answers.append(Answer(_("Add it to the other"), {f"{piece.name}.{PART}": "yes"}))
    return Question(f"{piece.name}.{PART}", text.format(other=_titles(rivals), table=", ".join(shared)), tuple(answers))


def _titles(outcomes: Sequence[Outcome]) -> str:
    titles = [one.piece.title for one in outcomes]
    return ", ".join(dict.fromkeys(one.piece.file for one in outcomes) if len(titles) > 1 else titles)


def with_shared_notices(outcomes: list[Outcome]) -> list[Outcome]:
    """Of an asset list in several files, a treatment is lost only if none of them holds its asset."""
    parts = [one for one in outcomes if ASSET_LIST.name in one.items]
    lost = set.intersection(*map(_lost_treatments, parts)) if parts else set()

    def corrected(outcome: Outcome) -> Outcome:
        notices = [item for item in outcome.notices if item.code != _LOST.code]
        if lost and outcome is parts[0]:
            notices += [item.about(names=tuple(sorted(lost))) for item in outcome.notices if item.code == _LOST.code]
        return replace(outcome, notices=tuple(notices))

    return [corrected(one) if ASSET_LIST.name in one.items else one for one in outcomes]


def _lost_treatments(outcome: Outcome) -> set[str]:
    listed = (item.details["names"] for item in outcome.notices if item.code == _LOST.code)
    return {str(name) for names in listed if isinstance(names, tuple) for name in names}
