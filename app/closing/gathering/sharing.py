"""Several sheets for one table: its parts, an older version, a copy, or rivals between which she must choose."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from app.closing.gathering.budgets import is_by_segment
from app.closing.gathering.gathered import Outcome
from app.closing.gathering.pieces import Piece
from app.closing.gathering.questions import LEFT_OUT, TABLE, Answer, Answers, Question, answers_on
from app.closing.gathering.reading import Read
from app.closing.gathering.taking import Taken
from app.closing.investments.messages import InvestmentNotices
from app.closing.periods.calculate.rolling import item_name
from app.files.adding import added, joined
from app.files.reader import Reader, readers
from app.files.reading import Reading
from app.files.recognition.habits import habit_key
from app.files.recognition.targets import Target
from app.language import _
from app.model.closing import VALUATION_DATE, Closing

EXISTING = "existing"


class Rivalry(Exception):
    def __init__(self, question: Question) -> None:
        self.question = question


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
        if piece.day and other.day == due != piece.day and habit_key(other.sheet) == habit_key(piece.sheet):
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
    """With what the earlier sheets gave for the same table or triangles."""
    reader, how = readers(before.catalogue)[target.table], reading.option(EXISTING)
    rivals = [one for one in earlier if not set(one.items).isdisjoint(read.items)]
    is_table = reader.fills in before.catalogue.tables
    if not rivals and (how != "add" or not _holds(before, read.items)):
        return read
    if is_table and rivals and _are_parts(reader, piece, earlier):
        return read
    if is_table and rivals and is_by_segment(reader.declaration):
        held, new = before.table(reader.fills), read.closing.table(reader.fills)
        if set(held.segments()).isdisjoint(new.segments()):
            return replace(read, closing=read.closing.with_table(joined(held, new)))
    if how == "add" or any(one.taken.options.get(EXISTING) == "add" for one in rivals):
        return replace(read, closing=added(before, read.closing, reader.fills, reading))
    raise Rivalry(_which(before, piece, rivals, read.items))


def _holds(closing: Closing, items: Sequence[str]) -> bool:
    return not {*closing.tables, *map(".".join, closing.triangles)}.isdisjoint(items)


def _which(closing: Closing, piece: Piece, rivals: Sequence[Outcome], items: Sequence[str]) -> Question:
    shared = [item_name(closing.catalogue, item) for item in items if any(item in one.items for one in rivals)]
    text = _("{other} gives “{table}” too. What is to be done with this one?")
    answers = (
        Answer(_("Add it to the other"), {f"{piece.name}.{EXISTING}": "add"}),
        Answer(_("Use it instead of the other"), {f"{one.piece.name}.{TABLE}": LEFT_OUT for one in rivals}),
        Answer(_("Leave it out"), {f"{piece.name}.{TABLE}": LEFT_OUT}),
    )
    others = ", ".join(one.piece.title for one in rivals)
    return Question(f"{piece.name}.{EXISTING}", text.format(other=others, table=", ".join(shared)), answers)


def with_shared_notices(outcomes: list[Outcome]) -> list[Outcome]:
    """Of an asset list in several files, a treatment is lost only if none of them holds its asset."""
    code = InvestmentNotices.earlier_treatments_lost.code
    parts = [one for one in outcomes if "assets" in one.items]
    lost = [{name for item in one.notices if item.code == code for name in item.details["names"]} for one in parts]  # type: ignore[union-attr]
    for number, one in enumerate(parts if len(parts) > 1 else ()):
        names = () if number else tuple(sorted(set.intersection(*lost)))
        others = [item for item in one.notices if item.code != code]
        own = [
            replace(item, details={**item.details, "names": names})
            for item in one.notices
            if item.code == code and names
        ]
        outcomes[outcomes.index(one)] = replace(one, notices=(*others, *own))
    return outcomes
