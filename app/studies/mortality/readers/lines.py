"""The lines of a member listing, as numbers. What is said of them names a line or a column, never a member."""

import re
from collections.abc import Mapping

import numpy as np

from app.engine.arrays import Indices, Mask
from app.engine.mortality.members import STILL_IN, Account, Members
from app.files.listings.batch_values import Keys, Vocabulary, field_keys, mixed
from app.files.listings.batches import Batch, batches
from app.files.listings.lines import check_date_order, holds_data, usual_width
from app.files.reading import Reading
from app.files.sheets.cells import is_error, is_not_available
from app.files.sheets.sheet import Sheet, chosen_range
from app.files.tables.columns import Layout
from app.files.tables.words import SKIP, meaning
from app.language import _
from app.model.errors import InputError
from app.model.fields import Choice
from app.model.parsing import cell_text, fold, is_dash, number_in
from app.studies.mortality.inputs import MEMBERS, MOST_GROUPS, too_many_groups
from app.studies.mortality.messages import MortalityNotices
from app.studies.mortality.readers.dates import EMPTY, NO_CENTURY, NO_DAY, NO_MONTH, UNREADABLE, MemberDates

SEXES = ("male", "female")

_DATES = ("birth_date", "entry_date", "exit_date", "death_date")
_SAMPLE = 2000
_MOST_WORDS = 60
_MOST_UNKNOWN = 0.05  # of the lines: a sex that is written so often is a code, and not a slip
_MOST_INSPECTED = 1000  # lines of a batch, for a total or a repeated header


class Words:
    """The distinct words of a column. The first is the empty one."""

    def __init__(self, key: str, layout: Layout, reading: Reading) -> None:
        self.field, self._column, self._reading = MEMBERS.column(key), layout.columns.get(key), reading
        self.place = reading.place.at(column="" if self._column is None else layout.heading(self._column))
        self.texts, self._numbers = [""], {"": 0}
        self._vocabulary = Vocabulary(self._number)

    def read(self, batch: Batch, wanted: Mask) -> Indices:
        if self._column is None:
            return np.zeros(len(wanted), np.int64)
        starts, lengths = batch.fields(self._column)
        return self._vocabulary.read(batch, starts, lengths * wanted)

    def meanings(self, numbers: Indices, rarest_asked: float = 0) -> list[str]:
        """The value that each word stands for, or "". It asks about those that `numbers` hold often enough."""
        assert isinstance(self.field, Choice)
        shares = np.bincount(numbers, minlength=len(self.texts)) / max(len(numbers), 1)
        known = [self.field.find(text) if text else "" for text in self.texts]
        doubted = [value is None and share > rarest_asked for value, share in zip(known, shares, strict=True)]
        if any(doubt and re.search(r"\d{4}", text) for doubt, text in zip(doubted, self.texts, strict=True)):
            raise self._misplaced()
        # Beside other numbers, 0 and 1 may mean anything.
        coded = any(doubt and text.isdigit() for doubt, text in zip(doubted, self.texts, strict=True))
        found = []
        for text, value, doubt, share in zip(self.texts, known, doubted, shares, strict=True):
            asked = doubt or (coded and share > 0 and text.isdigit())
            answer = meaning(self.field, text, self.place, self._reading, asked) if text else None
            found.append(answer or str(value or ""))
        return found

    def _number(self, text: str) -> int:
        if not text.isdigit() and (number := number_in(text.replace(",", "."), ".")) is not None:
            text = cell_text(number)  # a code that a program wrote as 1.0
        name = "" if is_dash(text) or is_not_available(text) or is_error(text) else fold(text)
        if name not in self._numbers:
            if len(self.texts) > (MOST_GROUPS if self.field.key == "group" else _MOST_WORDS):
                raise too_many_groups(self.place) if self.field.key == "group" else self._misplaced()
            self._numbers[name] = len(self.texts)
            self.texts.append(text)
        return self._numbers[name]

    def _misplaced(self) -> InputError:
        text = _("This column does not seem to hold “{name}”. Check which column holds what (option column.{key}).")
        return InputError(text.format(name=_(self.field.label), key=self.field.key), self.place)


class MemberLines:
    def __init__(self, sheet: Sheet, layout: Layout, reading: Reading) -> None:
        self._sheet, self._layout, self._reading = sheet, layout, reading
        self._dates = MemberDates(reading.option("date_order") == "month_first")
        self._width = usual_width(sheet, layout, layout.rows[:_SAMPLE], reading)
        self._words = {key: Words(key, layout, reading) for key in ("sex", "exit_reason", "group")}
        self.account, self.groups = Account(), self._words["group"].texts  # both fill as the lines are read

    def read(self) -> Members:
        """Those whose cells can all be read."""
        chosen, parts = chosen_range(self._reading), []
        for whole in batches(self._sheet, ".", self._reading):
            batch = whole.part((self._layout.header_row or 0) + 1, chosen[0].stop if chosen else None)
            parts += [self._cells(batch)] if len(batch.first) else []
            check_date_order(self._dates.orders, self._reading, at_end=False)
        check_date_order(self._dates.orders, self._reading, at_end=True)
        if not any(len(part["line"]) for part in parts):
            raise InputError(
                _("There is nothing to read. Check the file, the sheet and the range."), self._reading.place
            )
        return self._members({key: np.concatenate([part.pop(key) for part in parts]) for key in list(parts[0])})

    def _cells(self, batch: Batch) -> dict[str, np.ndarray]:
        columns, lines = self._layout.columns, batch.line + np.arange(len(batch.first))
        cells: dict[str, np.ndarray] = {"line": lines, "shifted": batch.counts > (self._width or np.inf)}
        for key in _DATES:
            days, kinds = self._dates.read(batch, columns.get(key))
            cells[key], cells[f"{key}.kind"] = days.astype(np.int32), kinds.astype(np.int8)
        is_line = batch.marks[batch.first + batch.counts] - batch.marks[batch.first] > batch.counts
        for index in np.flatnonzero(is_line & (cells["entry_date.kind"] >= EMPTY))[:_MOST_INSPECTED].tolist():
            is_line[index] = holds_data(batch.cells(index), self._sheet, self._layout)
        # The words of a shifted line, or of a note under the table, could be anything.
        sound = is_line & ~cells["shifted"] & ((cells["birth_date.kind"] < EMPTY) | (cells["entry_date.kind"] < EMPTY))
        cells |= {key: words.read(batch, sound).astype(np.int8) for key, words in self._words.items()}
        cells["member"], cells["numbered"] = self._numbers(batch, lines)
        return {key: values[is_line] for key, values in cells.items()}

    def _numbers(self, batch: Batch, lines: Indices) -> tuple[Keys, Mask]:
        """A line without a number is a member by itself."""
        own = mixed(np.zeros(len(lines), np.uint64), lines)
        if "member" not in self._layout.columns:
            return own, np.zeros(len(lines), bool)
        starts, lengths = batch.fields(self._layout.columns["member"])
        return np.where(lengths > 0, field_keys(batch, starts, lengths), own), lengths > 0

    def _members(self, cells: Mapping[str, np.ndarray]) -> Members:
        births, entries, exits, deaths = (cells[key].astype(np.int64) for key in _DATES)
        born, entered, left, dead = kinds = [cells[f"{key}.kind"] for key in _DATES]
        self._check_centuries(kinds, cells["line"])
        dated = (born < EMPTY) & (entered < EMPTY)
        reasons = self._words["exit_reason"].meanings(cells["exit_reason"][dated])
        sexes = self._words["sex"].meanings(cells["sex"][dated], _MOST_UNKNOWN)
        written = zip(self._words["exit_reason"].texts, reasons, strict=True)
        if words := [text for text, reason in written if reason == "death"]:
            self._reading.note(MortalityNotices.members_deaths_read, words=tuple(words))

        def says(key: str, meanings: list[str], *values: str) -> Mask:
            return np.asarray(np.isin(meanings, values)[cells[key]])

        exits = np.where(left < EMPTY, exits, STILL_IN)
        # Cover often ends the day before the death.
        died = says("exit_reason", reasons, "death") | ((dead < EMPTY) & (deaths <= exits + 1)) | (dead >= UNREADABLE)
        exits = np.where(died & (dead < EMPTY), deaths, exits)
        women = says("sex", sexes, "female").astype(np.int64)
        persons = mixed(cells["member"], 2 * births + women)
        # A child who joins at birth must not be taken to be born later.
        slack = np.select([born == NO_DAY, born == NO_MONTH], [14, 182])
        births = np.where(entries >= births - slack, np.minimum(births, entries), births)
        members = Members(persons, births, entries, exits, died, women, cells["group"].astype(np.int64), cells["line"])
        faults = {
            "shifted": cells["shifted"],
            "no_birth": born >= EMPTY,
            "no_entry": entered >= EMPTY,
            "unreadable_exit": (left >= UNREADABLE) | (dead >= UNREADABLE),
            "left_out": says("exit_reason", reasons, SKIP) | says("sex", sexes, SKIP),
            "death_without_date": died & (exits == STILL_IN),
            "no_sex": ~says("sex", sexes, *SEXES) & ("sex" in self._layout.columns),
        }
        # A column that only ever says death is left empty on purpose.
        needs_reasons = "death_date" not in self._layout.columns and "other" in reasons
        conventions = {
            "birth_day_assumed": born == NO_DAY,
            "birth_month_assumed": born == NO_MONTH,
            "other_date_assumed": np.isin([entered, left, dead], (NO_DAY, NO_MONTH)).any(axis=0),
            "no_reason": (left < EMPTY) & (cells["exit_reason"] == 0) & needs_reasons,
            "died_after_leaving": (dead < EMPTY) & ~died,
        }
        kept = np.ones(len(members), bool)
        self.account.note("read", members, kept)
        for item, faulty in faults.items():
            self.account.note(item, members, faulty & kept)
            kept &= ~faulty
        for item, concerned in conventions.items():
            self.account.note(item, members, concerned & kept)
        if count := int((kept & ~cells["numbered"]).sum()):
            self._reading.note(MortalityNotices.members_without_numbers, count=count)
        return members.only(kept)

    def _check_centuries(self, kinds: list[np.ndarray], lines: Indices) -> None:
        for key, kind in zip(_DATES, kinds, strict=True):
            short = np.flatnonzero(kind == NO_CENTURY)
            if len(short) > _MOST_UNKNOWN * np.count_nonzero(kind != EMPTY):
                text = _("These dates do not give their century. Write the years with four digits.")
                raise InputError(text, self._layout.place(self._reading, int(lines[short[0]]) - 1, key))
