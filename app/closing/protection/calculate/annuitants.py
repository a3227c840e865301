"""The list of annuitants, valued on the closing's mortality tables."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import numpy as np

from app.closing.curve.inputs import TIMING
from app.closing.protection.calculate.mortality import MortalityTables
from app.closing.protection.inputs import ANNUITANTS, ANNUITIES_EXPENSE_RATIO, ANNUITIES_INDEXATION, MORTALITY_TABLE
from app.closing.protection.messages import ProtectionNotices
from app.closing.provisions.checks import numbered, wrong_line
from app.engine.arrays import Amounts, padded
from app.engine.notices import Notice
from app.engine.provisions.annuities import AGES, Annuities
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
    chosen: Callable[[Closing], MortalityTables | None]


@recorded
def read_annuitants(closing: Closing, segments: Sequence[Segment]) -> Annuitants:
    if not closing[ANNUITANTS].rows:
        return Annuitants({}, {}, (), ())
    for own in closing.catalogue.provided(OwnMortality):
        if tables := own.chosen(closing):
            return valued_on(tables, closing, segments)
    if not closing[MORTALITY_TABLE].rows:
        raise Incomplete(_("The annuitants need a mortality table. Import one."), MORTALITY_TABLE.place())
    return valued_on(MortalityTables(closing[MORTALITY_TABLE]), closing, segments)


def valued_on(tables: MortalityTables, closing: Closing, segments: Sequence[Segment]) -> Annuitants:
    table, day = closing[ANNUITANTS], closing.valuation_date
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
            "ceded_share": segment.ceded_share,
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
    mid_year = closing[TIMING] == "mid"
    annuities = {
        number: Annuities(**{key: np.array([one[key] for one in found]) for key in found[0]}, mid_year=mid_year)
        for number, found in entries.items()
    }
    notices = tables.review()
    for number, one in annuities.items():
        notices += [item.about(segment=segments[number].name) for item in _review(one, segments[number], closing)]
    used = tuple(sorted(index for indices in tables.used.values() for index in indices))
    return Annuitants(annuities, {number: tuple(found) for number, found in rows.items()}, used, tuple(notices))


def _death_rates(tables: MortalityTables, row: Mapping[str, Any], age: float, place: Place) -> Amounts:
    born = row["birth_date"].year
    if (column := tables.column(row["table"], row["sex"], born)) is None:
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
