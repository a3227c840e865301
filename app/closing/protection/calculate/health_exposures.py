"""Health catastrophe exposures, proposed from the head counts and the benefits."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from app.closing.curve.calculate import read_curve
from app.closing.curve.inputs import CURVE
from app.closing.protection.calculate.claimants import INCOME_LINES
from app.closing.protection.calculate.continuance import published_tables, read_continuance
from app.closing.protection.calculate.cover import Protection
from app.closing.protection.inputs.claimants import CLAIMANTS
from app.closing.protection.inputs.policies import HEAD_COUNTS
from app.closing.provisions.checks import numbered
from app.engine.protection.health_benefits import CARE_MULTIPLES, permanent_annuity
from app.engine.provisions.segment import Segment
from app.language import N_, _
from app.model.closing import Closing
from app.model.errors import Incomplete
from app.model.recording import record
from app.model.tables import Row

_MEDICAL_LINES, _WORKERS_LINES = (1, 13), (3, 15)
_USUAL_AGE = 45.0  # of someone who becomes disabled, where there is no claimant to tell


@dataclass(frozen=True)
class Assumption:
    column: str  # of the health exposures
    value: float
    basis: str  # untranslated, with `details`
    details: Mapping[str, float]


@dataclass(frozen=True)
class Proposal:
    segment: str
    assumptions: tuple[Assumption, ...]

    @property
    def row(self) -> Row:
        return {"segment": self.segment, **{one.column: one.value for one in self.assumptions}}


def propose_exposures(closing: Closing, segments: Sequence[Segment], protection: Protection) -> tuple[Proposal, ...]:
    """For each health segment that has a head count, and no exposure of hers."""
    table, given, found = closing[HEAD_COUNTS], closing.table("health_exposures").segments(), []
    for index, row, number, segment in numbered(table, segments):
        line = segment.line.number
        if line not in (*_MEDICAL_LINES, *INCOME_LINES, 29) or segment.name in given:
            continue
        if line in _WORKERS_LINES and row["in_largest_building"] is None:
            text = _("This line's catastrophe scenarios need this cell. Fill it in, with 0 if nothing is covered.")
            raise Incomplete(text, table.place(index, "in_largest_building"))
        is_income = line in INCOME_LINES or (
            line == 29 and bool(row["yearly_benefit"] or number in protection.claimants)
        )
        # Income protection covers the members, and not their dependants.
        counts = (row["members"], row["covered"]) if is_income else (row["covered"], row["members"])
        if not (people := next((one for one in counts if one), 0.0)):
            continue
        benefits = list(_income(closing, row, number, protection) if is_income else _medical(segment, people))
        if benefits:
            found.append(Proposal(segment.name, (Assumption("people", people, N_("Your head count."), {}), *benefits)))
    return tuple(found)


def _medical(segment: Segment, people: float) -> Iterator[Assumption]:
    if cost := segment.premiums.loss_ratio * segment.premiums.next / people:
        text = N_("{multiple} × next year's claims per person, which are {cost}.")
        yield from (
            Assumption(key, one * cost, text, {"multiple": one, "cost": cost}) for key, one in CARE_MULTIPLES.items()
        )


def _income(closing: Closing, row: Mapping[str, Any], number: int, protection: Protection) -> Iterator[Assumption]:
    record(protection.rests_on)
    claimants = (
        [protection.claimants[number]] if number in protection.claimants else list(protection.claimants.values())
    )

    def mean(name: str) -> float:
        return float(np.concatenate([getattr(one, name) for one in claimants]).mean())

    if (benefit := row["yearly_benefit"]) is not None:
        pension, text = benefit, N_("Twelve months of your yearly benefit.")
    elif claimants:
        benefit, pension, text = (
            mean("amounts"),
            mean("invalidity_amounts"),
            N_("Twelve months of the claimants' average benefit."),
        )
    else:
        return
    yield Assumption("twelve_month_disability", benefit, text, {})
    age, end_age = (
        (mean("entry_ages"), mean("end_ages")) if claimants else (_USUAL_AGE, CLAIMANTS.column("end_age").default)
    )
    curve = read_curve(closing[CURVE])
    assert curve is not None
    years = permanent_annuity(read_continuance(closing, published_tables(closing)), age, end_age, curve)
    text = N_(
        "{benefit} a year × {years}: an annuity from age {age} to {end}, with the mortality of invalids and no "
        "recovery."
    )
    yield Assumption(
        "permanent_disability", pension * years, text, {"benefit": pension, "years": years, "age": age, "end": end_age}
    )
    if row["in_largest_building"] is not None:
        yield Assumption("in_largest_building", row["in_largest_building"], N_("Your head count."), {})
