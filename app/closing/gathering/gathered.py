"""What came of a folder."""

from dataclasses import dataclass, field
from typing import Literal

from app.closing.gathering.messages import GatheringNotices
from app.closing.gathering.pieces import Piece
from app.closing.gathering.questions import Question
from app.closing.gathering.taking import Taken
from app.engine.notices import Notice
from app.files.reader import readers
from app.files.recognition.targets import Target
from app.model.closing import Closing

State = Literal["read", "waiting", "refused", "left_out", "unknown"]


@dataclass(frozen=True)
class Outcome:
    piece: Piece
    taken: Taken
    state: State
    before: Closing = field(repr=False)  # the closing that it was read into
    reason: str = ""  # why it was not read
    items: tuple[str, ...] = ()  # the table that it fills, or each `<kind>.<segment>`
    notices: tuple[Notice, ...] = ()
    questions: tuple[Question, ...] = ()

    @property
    def target(self) -> Target:
        return self.taken.target or Target("")

    @property
    def table(self) -> str:
        return self.target.table and readers(self.before.catalogue)[self.target.table].fills


@dataclass(frozen=True)
class Gathered:
    closing: Closing
    outcomes: tuple[Outcome, ...]  # in the order of the files
    questions: tuple[tuple[str, Question], ...]  # the open ones, each after the title of its sheet
    changes: tuple[str, ...]
    missing: tuple[str, ...]

    @property
    def items(self) -> set[str]:
        return {item for one in self.outcomes for item in one.items}

    @property
    def notices(self) -> list[Notice]:
        """What the project keeps: those of each sheet, and which sheets were not read."""
        found = [item for one in self.outcomes for item in one.notices]
        for one in self.outcomes:
            if one.state in ("waiting", "refused"):
                table = one.target.name
                found.append(GatheringNotices.sheet_not_gathered(name=one.piece.title, reason=one.reason, table=table))
        if unknown := [
            one.piece.title for one in self.outcomes if one.state == "unknown" and not one.piece.sheet.is_empty
        ]:
            found.append(GatheringNotices.sheets_unknown(names=tuple(unknown), table=""))
        return found

    def notices_after(self, earlier: tuple[Notice, ...]) -> tuple[Notice, ...]:
        """What was said of a table's last file goes when another is read."""
        renewed = {"", *self.items, *(one.target.name for one in self.outcomes if one.state == "read")}
        new = self.notices
        return (*(item for item in earlier if item.details.get("table") not in renewed and item not in new), *new)
