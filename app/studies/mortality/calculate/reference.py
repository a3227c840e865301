"""The reference table, over the years that were observed."""

from dataclasses import dataclass

import numpy as np

from app.closing.protection.calculate.mortality import MortalityTables
from app.closing.protection.inputs import MORTALITY_TABLE
from app.engine.arrays import Amounts, Indices, ratio
from app.engine.mortality.life_table import forces_of, rates_of
from app.engine.provisions.annuities import AGES
from app.language import _
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.recording import Recorded
from app.studies.mortality.calculate.experience import Observations
from app.studies.mortality.inputs import EXPOSURES, REFERENCE, SEXES


@dataclass(frozen=True, eq=False)
class Reference:
    """For one sex."""

    forces: Amounts  # calendar years by ages; NaN where it has no rate
    rates: Amounts  # by age, over those years: 0 before its first age, 1 from its last

    @property
    def ages(self) -> Indices:
        """The longest unbroken run of ages at which a rate has a logit."""
        usable = np.flatnonzero((self.rates > 0) & (self.rates < 1))
        return max(np.split(usable, np.flatnonzero(np.diff(usable) > 1) + 1), key=len)


@dataclass(frozen=True, eq=False)
class References(Recorded):
    name: str  # folded
    by_sex: dict[str, Reference]
    is_generational: bool
    tables: MortalityTables


def read_references(closing: Closing, experience: Observations) -> References:
    table = closing[MORTALITY_TABLE]
    tables, asked = MortalityTables(table), closing[REFERENCE] or ""
    name = tables.meant_by(asked)
    if not (generations := tables.generations(name)) and (table.rows or asked):
        names = ", ".join(dict.fromkeys(str(row["table"]) for row in table.rows if "table" in row)) or "—"
        text = _("Say which mortality table is the study's reference (mortality.reference). The closing has: {names}.")
        raise InputError(text.format(names=names), EXPOSURES.place())
    is_generational = bool(generations - {None})
    if is_generational and not experience.has_years:
        text = _("A generational reference table needs the calendar year of each exposure. Fill that column in.")
        raise InputError(text, EXPOSURES.place("year"))
    years, weights = experience.exposures.years, experience.exposures.central.sum(axis=(0, 2))
    by_sex = {}
    for sex in (sex for sex in SEXES if experience.of(sex=sex).any()):
        forces = _forces(tables, asked, None if sex == "unisex" else sex, years, is_generational)
        if (known := np.isfinite(forces)).any():
            rates = rates_of(ratio(weights @ np.where(known, forces, 0), weights @ known))
            rates[np.flatnonzero(known.any(axis=0))[-1] + 1 :] = 1
            by_sex[sex] = Reference(forces, rates)
    return References(name, by_sex, is_generational, tables)


def _forces(tables: MortalityTables, name: str, sex: str | None, years: Indices, is_generational: bool) -> Amounts:
    def of(born: int) -> Amounts:
        if (column := tables.column(name, sex, born)) is None:
            return np.full(AGES, np.nan)
        first_age, rates = column
        return np.where((np.arange(AGES) >= first_age) & (rates < 1), forces_of(rates), np.nan)

    if not is_generational:
        return np.tile(of(0), (len(years), 1))
    # Those aged x during a year were born x years before it, or one year earlier.
    earliest, ages = int(years[0]) - AGES, np.arange(AGES)
    generations = np.array([of(born) for born in range(earliest, int(years[-1]) + 1)])
    later, earlier = (generations[years[:, None] - ages - shift - earliest, ages] for shift in (0, 1))
    return np.asarray((np.fmax(later, earlier) + np.fmin(later, earlier)) / 2)
