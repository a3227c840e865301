"""The study's tables as arrays by population, and the reference table over the years that were observed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from app.closing.protection.calculate.mortality import MortalityTables
from app.closing.protection.inputs.annuities import MORTALITY_TABLE
from app.closing.protection.inputs.tables import BUILT_IN
from app.engine.arrays import Amounts, Indices, Mask, ratio
from app.engine.mortality.aggregates import STEPS, Exposures, RiskSets
from app.engine.mortality.life_table import forces_of, rates_of
from app.engine.notices import Notice
from app.engine.provisions.annuities import AGES
from app.language import _
from app.model.closing import Closing
from app.model.errors import Incomplete, InputError
from app.model.parsing import fold
from app.model.recording import Recorded
from app.model.tables import Table
from app.studies.mortality import inputs
from app.studies.mortality.messages import MortalityNotices

NO_YEAR = 0


@dataclass(frozen=True, eq=False)
class Observations(Recorded):
    populations: Sequence[tuple[str, str]]  # a group and a sex
    exposures: Exposures
    risk_sets: RiskSets | None
    account: dict[str, dict[str, Any]]  # by treatment
    group: str | None  # the one that is studied

    @property
    def groups(self) -> list[str]:
        return list(dict.fromkeys(group for group, _sex in self.populations))

    @property
    def sexes(self) -> list[str]:
        """Of the group that is studied."""
        return [sex for sex in inputs.SEXES if self.studied(sex).any()]

    @property
    def has_years(self) -> bool:
        return bool(self.exposures.years[0] != NO_YEAR)

    def of(self, group: str | None = None, sex: str | None = None) -> Mask:
        return np.array([group in (None, one[0]) and sex in (None, one[1]) for one in self.populations])

    def studied(self, sex: str | None = None) -> Mask:
        return self.of(self.group, sex)


def read_experience(closing: Closing, notices: list[Notice]) -> Observations:
    table = closing[inputs.EXPOSURES]
    if not table.rows:
        text = _("There are no exposures and deaths. Import a member listing.")
        raise Incomplete(text, inputs.EXPOSURES.place())
    every = table.filled()
    _check(table, every)
    rows = [row for row in _of_the_years(closing, every) if row["exposure"] or row["initial_exposure"]]
    if not rows:
        raise InputError(_("Nobody was observed in these years. Change the first or the last year."), table.place())
    names = {fold(row["group"]): row["group"] for row in reversed(rows)}
    if len(names) > inputs.MOST_GROUPS:
        raise inputs.too_many_groups(table.place(column="group"))
    keys = sorted({_population(row) for row in rows}, key=lambda key: (key[0], list(inputs.SEXES).index(key[1])))
    numbers = {key: number for number, key in enumerate(keys)}
    years = np.unique([row["year"] or NO_YEAR for row in rows])
    cells = np.array([(numbers[_population(row)], row["year"] or NO_YEAR, row["age"]) for row in rows])
    amounts = np.array([(row["exposure"], row["initial_exposure"], row["deaths"]) for row in rows], float)
    if (blank := np.isnan(amounts[:, 1])).any():
        amounts[blank, 1] = amounts[blank, 0] + amounts[blank, 2] / 2
        notices.append(MortalityNotices.experience_initial_assumed())
    parts = np.zeros((len(keys), len(years), AGES, 3))
    np.add.at(parts, (cells[:, 0], np.searchsorted(years, cells[:, 1]), cells[:, 2]), amounts)
    exposures = Exposures(years, *np.moveaxis(parts, -1, 0))

    account = {row["treatment"]: row for row in closing[inputs.ACCOUNT].filled()}
    if "kept" in account and (deaths := sum(row["deaths"] for row in every)) != account["kept"]["deaths"]:
        notices.append(MortalityNotices.experience_account_differs(count=deaths, kept=account["kept"]["deaths"]))
    risk_sets = None
    if not closing[inputs.RISK_SETS].rows:
        notices.append(MortalityNotices.experience_yearly())
    elif len(_of_the_years(closing, every)) < len(every):
        notices.append(MortalityNotices.experience_years_restricted())
    elif (risk_sets := _risk_sets(closing[inputs.RISK_SETS], numbers, exposures)) is None:
        notices.append(MortalityNotices.experience_risk_sets_differ())
    populations = [(names[group], sex) for group, sex in keys]
    return Observations(populations, exposures, risk_sets, account, _studied_group(closing, names))


def _population(row: dict[str, Any]) -> tuple[str, str]:
    return fold(row["group"]), row["sex"] or "unisex"


def _check(table: Table, rows: list[dict[str, Any]]) -> None:
    for index, row in enumerate(rows):
        for key in ("sex", "year"):
            if (row[key] is None) != (rows[0][key] is None):
                text = _("This column is filled on some rows only. Fill it on every row, or on none.")
                raise InputError(text, table.place(index if row[key] is None else 0, key))
        if row["deaths"] and not row["exposure"]:
            raise InputError(_("There are deaths and no exposure. Correct the row."), table.place(index, "exposure"))
        if row["initial_exposure"] is not None and row["initial_exposure"] < row["exposure"]:
            text = _("The initial exposure cannot be less than the years lived. Correct it or empty the cell.")
            raise InputError(text, table.place(index, "initial_exposure"))


def _of_the_years(closing: Closing, rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    first, last = closing[inputs.FIRST_YEAR], closing[inputs.LAST_YEAR]
    if not first and not last:
        return rows
    if rows[0]["year"] is None:
        text = _("The exposures give no year. Fill that column in, or empty the first and the last year.")
        raise InputError(text, inputs.EXPOSURES.place("year"))
    return [row for row in rows if (first or 0) <= row["year"] <= (last or row["year"])]


def _risk_sets(table: Table, numbers: dict[tuple[str, str], int], exposures: Exposures) -> RiskSets | None:
    at_risk, deaths = np.zeros((2, len(numbers), STEPS * AGES))
    for index, row in enumerate(table.filled()):
        if not (step := float(STEPS * row["age"])).is_integer() or row["at_risk"] < row["deaths"]:
            text = _("An age goes by quarters, and no more can die than are at risk. Import the listing again.")
            raise InputError(text, table.place(index))
        if (number := numbers.get(_population(row))) is not None:
            at_risk[number, int(step)] += row["at_risk"]
            deaths[number, int(step)] += row["deaths"]
    agree = np.array_equal(deaths.reshape(-1, AGES, STEPS).sum(axis=2), exposures.deaths.sum(axis=1))
    return RiskSets(at_risk, deaths) if agree else None


def _studied_group(closing: Closing, names: dict[str, str]) -> str | None:
    if (group := closing[inputs.GROUP]) is not None and fold(group) not in names:
        text = _("There is no group “{name}”. Leave the group studied blank, or choose one of: {names}.")
        known = ", ".join(sorted(filter(None, names.values()))) or "—"
        raise InputError(text.format(name=group, names=known), inputs.EXPOSURES.place("group"))
    return None if group is None else names[fold(group)]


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
    tables, asked = MortalityTables(table), closing[inputs.REFERENCE] or ""
    name = tables.meant_by(asked)
    if not (generations := tables.generations(name)) and (table.rows or asked):
        own = (str(row["table"]) for row in table.rows if "table" in row)
        names = ", ".join(dict.fromkeys((*own, *(text for text, *_files in BUILT_IN.values()))))
        text = _("Say which mortality table is the study's reference (mortality.reference). The closing has: {names}.")
        raise InputError(text.format(names=names), inputs.EXPOSURES.place())
    is_generational = bool(generations - {None})
    if is_generational and not experience.has_years:
        text = _("A generational reference table needs the calendar year of each exposure. Fill that column in.")
        raise InputError(text, inputs.EXPOSURES.place("year"))
    years, weights = experience.exposures.years, experience.exposures.central.sum(axis=(0, 2))
    by_sex = {}
    for sex in (sex for sex in inputs.SEXES if experience.of(sex=sex).any()):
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
