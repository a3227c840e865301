"""All the sheets read into a closing. After an answer, only those that it reaches are read again."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from app.closing.gathering import heading, sharing
from app.closing.gathering.changes import changes, restated_notices
from app.closing.gathering.gathered import Gathered, Outcome
from app.closing.gathering.messages import GatheringNotices
from app.closing.gathering.missing import missing
from app.closing.gathering.pieces import Piece, parts_of
from app.closing.gathering.questions import Answers, from_doubt
from app.closing.gathering.reading import Read, read_piece, reading_of, settled, with_other_names
from app.closing.gathering.taking import Taken, recognised, taken_for, with_segment
from app.files.importing import with_files
from app.files.options import NO_OPTIONS, Options
from app.files.reader import SETTINGS_READER, Reader, known_name, readers
from app.files.reading import Progress, Reading, unwatched, year_closed
from app.files.recognition.habits import Habits, habit_key, with_habit
from app.files.recognition.targets import Target
from app.files.tables.columns import Layout
from app.language import _
from app.model.closing import VALUATION_DATE, Closing
from app.model.errors import Ambiguity, InputError, Place

Result = TypeVar("Result")


class Gatherer:
    """`habits` are those that the computer remembers, to which the project's own prevail. `options` hold for all."""

    def __init__(
        self, closing: Closing, pieces: Sequence[Piece], habits: Habits = NO_OPTIONS, options: Options = NO_OPTIONS
    ) -> None:
        self.closing, self.pieces, self.options = closing, pieces, options
        self.habits = {**habits, **closing.imports.habits}
        self._done: dict[object, tuple[object, Any]] = {}

    def gather(self, answers: Answers = NO_OPTIONS, progress: Progress = unwatched) -> Gathered:
        return _Pass(self, answers, progress).gathered()

    def once(self, key: object, given: object, work: Callable[[], Result]) -> Result:
        """The work is done again only if what it is `given` has changed."""
        if key not in self._done or self._done[key][0] != given:
            self._done[key] = given, work()
        result: Result = self._done[key][1]
        return result


def _rank(reader: Reader) -> int:
    """Premiums name the segments that triangles then join, and lists of people are placed by the segments' lines."""
    if reader.fills in ("settings", "segments"):
        return 0 if reader is SETTINGS_READER else 1
    if reader.of_a_segment:
        return {"paid": 4, "claims": 6}.get(reader.fills, 5)
    if reader.is_confidential:
        return 8
    return 2 if reader.fills == "premiums" else 3 if reader.declaration.identity == ("segment",) else 7


class _Pass:
    def __init__(self, gatherer: Gatherer, answers: Answers, progress: Progress) -> None:
        self.gatherer, self.answers, self.progress = gatherer, answers, progress
        self.closing, self.asked = heading.with_heading(gatherer.closing, gatherer.pieces, answers)
        self.readers, self.options = readers(self.closing.catalogue), gatherer.options
        self.outcomes: dict[Piece, Outcome] = {}
        self.layouts: dict[Piece, Layout] = {}

    def gathered(self) -> Gathered:
        taken = {piece: self._taken(piece) for piece in self.gatherer.pieces}
        taken = self._to_read({piece: sharing.as_part(piece, taken, self.answers, self.closing) for piece in taken})
        tables = {piece: one.target.table for piece, one in taken.items() if one.target}
        for table in dict.fromkeys(name for name in tables.values() if self.readers[name].folder):
            parts = {piece: taken.pop(piece) for piece, name in tables.items() if name == table == piece.published}
            self._read_parts(table, parts)
        order = list(self.readers)
        queue = sorted(taken, key=lambda piece: (_rank(self.readers[tables[piece]]), order.index(tables[piece])))
        for done, piece in enumerate(queue):
            self._read(piece, taken[piece], lambda share, done=done: self.progress((done + share) / len(queue)))  # type: ignore[misc]
        return self._result()

    def _taken(self, piece: Piece) -> Taken:
        self.progress(0)
        closing = self.closing
        seen = self.gatherer.once((piece, "seen"), year_closed(closing), lambda: recognised(closing, piece))
        return taken_for(closing, piece, seen, self.answers, self.gatherer.habits)

    def _to_read(self, taken: Mapping[Piece, Taken]) -> dict[Piece, Taken]:
        """The others get their outcome at once."""
        for piece, one in taken.items():
            outcome = Outcome(piece, one, "unknown", self.closing)
            if piece.problem:
                self.outcomes[piece] = replace(outcome, state="refused", reason=piece.problem.text)
            elif one.doubt:
                self.outcomes[piece] = replace(
                    outcome, state="waiting" if one.target else "unknown", questions=(one.doubt,)
                )
            elif one.target is None:
                self.outcomes[piece] = outcome
            elif not one.target.table:
                self.outcomes[piece] = replace(outcome, state="left_out")
            elif reason := sharing.superseded(piece, taken, self.answers, self.closing):
                self.outcomes[piece] = replace(
                    outcome, taken=replace(one, is_hers=False), state="left_out", reason=reason
                )
        return {piece: one for piece, one in taken.items() if piece not in self.outcomes}

    def _read_parts(self, table: str, parts: Mapping[Piece, Taken]) -> None:
        """Fund files are read together. A notice goes to the file that it names, else to the first."""
        if not parts:
            return
        before = self.closing
        options = {**self.options, **{key: text for one in parts.values() for key, text in one.options.items()}}

        def work() -> tuple[Closing, Reading]:
            reading = Reading(before.catalogue, options, Place(table=table), progress=self.progress)
            return self.readers[table].read_parts(before, parts_of(list(parts), reading), reading), reading

        try:
            self.closing, reading = self.gatherer.once(table, (before, list(parts), options), work)
        except InputError as error:
            for number, (piece, one) in enumerate(parts.items()):
                failure = self._failure(piece, one, error)
                self.outcomes[piece] = replace(failure, questions=()) if number else failure
            return
        left = list(reading.notices)
        for number, (piece, one) in reversed(list(enumerate(parts.items()))):
            own = [item for item in left if not number or piece.sheet.file in str(item.details)]
            left = [item for item in left if item not in own]
            self.outcomes[piece] = Outcome(piece, one, "read", before, items=(table,), notices=tuple(own))

    def _read(self, piece: Piece, taken: Taken, progress: Progress) -> None:
        assert taken.target is not None
        before, reader = self.closing, self.readers[taken.target.table]
        target = with_segment(before, piece.sheet, taken, taken.target)
        taken = replace(taken, target=target)
        options = {**self.options, **taken.options}
        earlier = list(self.outcomes.values())
        start = sharing.starting_point(self.gatherer.closing, before, reader, piece, earlier)
        try:
            read = self._settled(start, piece, target, options, progress)
            read = sharing.combined(before, read, piece, earlier, reading_of(before, piece, target, options), target)
        except sharing.Rivalry as rivalry:
            outcome = Outcome(piece, taken, "waiting", before, rivalry.question.text, questions=(rivalry.question,))
            self.outcomes[piece] = outcome
            return
        except sharing.Repetition as same:
            self.outcomes[piece] = Outcome(piece, replace(taken, is_hers=False), "left_out", before, str(same))
            return
        except InputError as error:
            self.outcomes[piece] = self._failure(piece, taken, error)
            return
        if not read.items and reader is not SETTINGS_READER:  # a table of hers must not give way to an empty one
            self.outcomes[piece] = Outcome(piece, taken, "left_out", before, _("It has no row to read."))
            return
        self.closing, self.layouts[piece] = read.closing, read.layout
        reading = reading_of(before, piece, target, options)
        if reader is SETTINGS_READER:
            self.options = {**SETTINGS_READER.values_and_options(piece.sheet, reading)[1], **self.options}
            self.closing = self.closing.with_settings(heading.stated(self.answers))  # type: ignore[arg-type]
        due = self.closing[VALUATION_DATE]
        # The curve and the books state their own date, which the closing checks.
        if piece.day and due and piece.day != due and not reader.described_by and reader.declaration.on_roll != "kept":
            reading.note(GatheringNotices.sheet_dated_otherwise, day=piece.day, due=due)
        notices = (*read.notices, *reading.notices)
        self.outcomes[piece] = Outcome(piece, taken, "read", before, "", read.items, notices, read.questions)

    def _settled(self, start: Closing, piece: Piece, target: Target, options: Options, progress: Progress) -> Read:
        own = {key: text for key, text in options.items() if key not in (sharing.EXISTING, sharing.PART)}

        def read(closing: Closing, step: str) -> Read:
            given = closing, target, own
            return self.gatherer.once((piece, step), given, lambda: read_piece(closing, piece, target, own, progress))

        last = first = read(start, "first")
        if (known := with_other_names(start, first, self.answers)) is not start:
            last = read(known, "again")
        return settled(last, first, self.answers, reading_of(start, piece, target, options))

    def _failure(self, piece: Piece, taken: Taken, error: InputError) -> Outcome:
        if isinstance(error, Ambiguity):
            return Outcome(piece, taken, "waiting", self.closing, error.text, questions=(from_doubt(piece, error),))
        reason = error.located(str(Place(row=error.place.row, column=error.place.column)))
        return Outcome(piece, taken, "refused", self.closing, reason[:1].upper() + reason[1:])

    def _result(self) -> Gathered:
        earlier = self.gatherer.closing
        outcomes = sharing.with_shared_notices([self.outcomes[piece] for piece in self.gatherer.pieces])
        for index, one in enumerate(outcomes):
            restated = restated_notices(earlier, self.closing, one.items, one.piece.sheet.file)
            outcomes[index] = replace(one, notices=(*restated, *one.notices))
        closing = self._remembering(self._renewed(self.closing, outcomes), outcomes)
        questions = {one.key: (_("All the files"), one) for one in self.asked}
        for outcome in self.outcomes.values():
            questions |= {one.key: (outcome.piece.title, one) for one in outcome.questions if one.key not in questions}
        items = {item for one in outcomes for item in one.items}
        waiting = {one.table for one in outcomes if one.state == "waiting"}
        return Gathered(
            closing,
            tuple(outcomes),
            tuple(questions.values()),
            tuple(changes(earlier, closing, items)),
            tuple(missing(closing, waiting)),
        )

    def _renewed(self, closing: Closing, outcomes: Sequence[Outcome]) -> Closing:
        """After a roll-forward: a file that bears the new date is this year's, even if nothing in it has changed."""
        fresh = {item for one in outcomes if one.piece.day == closing[VALUATION_DATE] for item in one.items}
        awaited = {
            item: one for item, one in closing.awaited.items() if fresh.isdisjoint((item, item.partition(".")[0]))
        }
        return replace(closing, awaited=awaited)

    def _remembering(self, closing: Closing, outcomes: Sequence[Outcome]) -> Closing:
        habits, files = closing.imports.habits, dict[str, list[Path]]()
        for one in sorted(outcomes, key=lambda one: one.state == "read"):
            piece, taken = one.piece, one.taken
            for item in one.items:
                files.setdefault(item, []).append(piece.path)
            if not taken.is_hers or not piece.is_held:
                continue
            # Last year's file, left out beside this year's, must not have next year's left out.
            if one.state == "left_out" and _has_namesake(one, outcomes):
                continue
            with suppress(InputError):
                reading = reading_of(closing, piece, one.target, taken.options)
                target = replace(one.target, segment=known_name(closing, one.target.segment))
                habits = with_habit(habits, piece.sheet, target, self.layouts.get(piece, Layout()), reading)
        for item, paths in files.items():
            closing = with_files(closing, {item: paths}, keeps=item in self.readers and bool(self.readers[item].folder))
        return replace(closing, imports=replace(closing.imports, habits=habits))


def _has_namesake(outcome: Outcome, outcomes: Sequence[Outcome]) -> bool:
    key = habit_key(outcome.piece.sheet)
    return any(habit_key(one.piece.sheet) == key for one in outcomes if one.state == "read")
