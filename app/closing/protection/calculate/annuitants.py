"""The list of annuitants, valued on the closing's mortality tables."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import numpy as np

from app.closing.curve.inputs import TIMING
from app.closing.protection.calculate.cession import ceded_share
from app.closing.protection.calculate.mortality import MortalityTables
from app.closing.protection.inputs.annuities import (
    ANNUITANTS,
    ANNUITIES_AGE_SHIFTS,
    ANNUITIES_EXPENSE_RATIO,
    ANNUITIES_INDEXATION,
    ANNUITIES_SCALE,
    ANNUITIES_TABLE,
    MORTALITY_TABLE,
)
from app.closing.protection.inputs.tables import OWN
from app.closing.protection.messages import ProtectionNotices
from app.closing.provisions.checks import numbered, wrong_line
from app.engine.arrays import Amounts, padded
from app.engine.notices import Notice
from app.engine.provisions.annuities import AGES, Annuities, Reversions
from app.engine.provisions.segment import Segment
from app.language import _
from app.model.closing import UNIT, Closing
from app.model.errors import Incomplete, InputError, Place
from app.model.fields import Field
from app.model.recording import Recorded, recorded
from app.model.tables import Declaration

LIFE_LINES = "29-36"
_FROM_NON_LIFE = (33, 34)
_LARGEST_ANNUITY = 2e6  # in euros a year: a larger one is taken for a mistake of unit


@dataclass(frozen=True, eq=False)
class Annuitants(Recorded):
    annuities: Mapping[int, Annuities]  # by the number of their segment
    rows: Mapping[int, tuple[int, ...]]
    mortality_rows: tuple[int, ...]
    notices: tuple[Notice, ...]

    def added_to(self, segments: Sequence[Segment]) -> list[Segment]:
        result = list(segments)
        for number, annuities in self.annuities.items():
            segment = segments[number]
            years = max(len(segment.entered_gross), annuities.years)
            result[number] = replace(
                segment,
                entered_gross=padded(segment.entered_gross, years) + padded(annuities.gross_flows, years),
                entered_ceded=padded(segment.entered_ceded, years) + padded(annuities.ceded_flows, years),
                rests_on=segment.rests_on | self.rests_on,
            )
        return result


def exact_age(born: date, day: date) -> float:
    def birthday(year: int) -> date:
        return date(year, 3, 1) if (born.month, born.day) == (2, 29) else born.replace(year=year)

    year = day.year - (birthday(day.year) > day)
    return year - born.year + (day - birthday(year)) / (birthday(year + 1) - birthday(year))


@dataclass(frozen=True)
class OwnMortality:
    """A study's tables, which she may choose in place of the closing's."""

    inputs: tuple[Field | Declaration, ...]
    chosen: Callable[[Closing], MortalityTables | None]  # for the annuitants, if she has chosen so
    for_policies: Callable[[Closing], MortalityTables]


@recorded
def read_annuitants(closing: Closing, segments: Sequence[Segment]) -> Annuitants:
    if not closing[ANNUITANTS].rows:
        return Annuitants({}, {}, (), ())
    for own in closing.catalogue.provided(OwnMortality):
        if tables := own.chosen(closing):
            return valued_on(tables, closing, segments)
    return valued_on(MortalityTables(closing[MORTALITY_TABLE]), closing, segments)


def valued_on(tables: MortalityTables, closing: Closing, segments: Sequence[Segment]) -> Annuitants:
    table, day = closing[ANNUITANTS], closing.valuation_date
    fallback = OWN if closing[MORTALITY_TABLE].rows else tables.default or "tgh_tgf_05"
    tables.default = default_table(closing, closing[ANNUITIES_TABLE] or fallback)
    tables.scale, tables.shifts_ages = closing[ANNUITIES_SCALE], closing[ANNUITIES_AGE_SHIFTS]
    seconds: dict[int, list[dict[str, Any]]] = defaultdict(list)
    entries: dict[int, list[dict[str, Any]]] = defaultdict(list)
    rows: dict[int, list[int]] = defaultdict(list)
    for index, row, number, segment in numbered(table, segments):
        if not segment.line.is_life:
            raise wrong_line(segment, LIFE_LINES, table.place(index, "segment"))
        if row["birth_date"] > day or day.year - row["birth_date"].year >= AGES:
            text = _("This date of birth is after the valuation date, or too long before. Write its year in full.")
            raise InputError(text, table.place(index, "birth_date"))
        if row["start_age"] >= row["end_age"]:
            raise InputError(_("The annuity ends before it starts. Correct its ages."), table.place(index, "end_age"))
        defaults = {
            "indexation": closing[ANNUITIES_INDEXATION],
            "expense_ratio": closing[ANNUITIES_EXPENSE_RATIO],
            "ceded_share": ceded_share(segment),
            "revisable": segment.line.number in _FROM_NON_LIFE,
        }
        age = exact_age(row["birth_date"], day)
        entries[number].append(
            {
                "ages": age,
                "death_rates": _death_rates(tables, row, age, table.place(index)),
                "amounts": row["amount"],
                "start_ages": row["start_age"],
                "end_ages": row["end_age"],
                **{key: default if row[key] is None else row[key] for key, default in defaults.items()},
            }
        )
        rows[number].append(index)
        seconds[number].append(_reversion(tables, row, day, table.place(index)))
    mid_year = closing[TIMING] == "mid"
    annuities = {
        number: Annuities(
            **_stacked(found),
            mid_year=mid_year,
            reversions=Reversions(**_stacked(seconds[number]))
            if any(one["amounts"] for one in seconds[number])
            else None,
        )
        for number, found in entries.items()
    }
    notices = tables.review()
    for number, one in annuities.items():
        notices += [item.about(segment=segments[number].name) for item in _review(one, segments[number], closing)]
    used = tuple(sorted(index for indices in tables.used.values() for index in indices))
    return Annuitants(annuities, {number: tuple(found) for number, found in rows.items()}, used, tuple(notices))


def default_table(closing: Closing, chosen: str) -> str:
    """The name that a setting stands for. Her own table needs none."""
    if chosen == OWN and not closing[MORTALITY_TABLE].rows:
        raise Incomplete(
            _("Your own mortality table is chosen. Import it, or choose another."), MORTALITY_TABLE.place()
        )
    return "" if chosen == OWN else chosen


def _stacked(rows: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    return {key: np.array([one[key] for one in rows]) for key in rows[0]}


def _reversion(tables: MortalityTables, row: Mapping[str, Any], day: date, place: Place) -> dict[str, Any]:
    age, rates, born = 0.0, np.ones(AGES), row["beneficiary_birth_date"]
    if row["reversion"]:
        place = place.at(column="beneficiary_birth_date")
        if born is None:
            raise Incomplete(_("A reversion needs its beneficiary's date of birth. Fill it in."), place)
        if born > day:
            raise InputError(_("This date is after the valuation date. Correct it."), place)
        sex = row["beneficiary_sex"] or {"male": "female", "female": "male"}.get(row["sex"])
        age = exact_age(born, day)
        try:
            rates = _death_rates(tables, {**row, "birth_date": born, "sex": sex}, age, place)
        except InputError as error:
            raise InputError(error.text, place) if error.place.table == place.table else error from None
    cells = (age, rates, row["reversion"] * row["amount"], row["beneficiary_end_age"], 1.0)
    return dict(zip(("ages", "death_rates", "amounts", "end_ages", "not_yet_due"), cells, strict=True))


def _death_rates(tables: MortalityTables, row: Mapping[str, Any], age: float, place: Place) -> Amounts:
    born = row["birth_date"].year
    if (column := tables.scaled(row["table"], row["sex"], born)) is None:
        text = _(
            "No mortality table fits this annuitant, born in {year}. "
            "Check the sex and the table's name, or add that generation to the table."
        )
        raise InputError(text.format(year=born), place.at(column="table" if row["sex"] else "sex"))
    first_age, rates = column
    last_age = int((rates < 1).sum())
    if not first_age <= int(age) <= last_age:
        text = _("The annuitant is {age}, but the table runs from {first} to {last}. Correct the date or the table.")
        raise InputError(text.format(age=int(age), first=first_age, last=last_age), place.at(column="birth_date"))
    return rates


def _review(annuities: Annuities, segment: Segment, closing: Closing) -> list[Notice]:
    largest, ended = float(annuities.amounts.max()) * closing[UNIT], annuities.end_ages <= annuities.ages
    found = (
        (segment.entered_gross.any() or segment.payments.any(), ProtectionNotices.annuitants_and_cash_flows()),
        (not annuities.expense_ratio.any(), ProtectionNotices.annuities_without_expenses()),
        (not annuities.indexation.any(), ProtectionNotices.annuities_not_indexed()),
        (largest > _LARGEST_ANNUITY, ProtectionNotices.annuity_very_large(euros=largest)),
        (ended.any(), ProtectionNotices.annuities_ended(count=int(ended.sum()))),
    )
    return [item for applies, item in found if applies]
