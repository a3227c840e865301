"""The study of experience mortality: what it found, its deaths compared with a table, and its doubts."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from app.closing.extrapolation.calculate import closing_curves
from app.closing.protection.calculate.annuitants import valued_on
from app.closing.protection.calculate.mortality import MortalityTables
from app.closing.protection.inputs.annuities import ANNUITANTS, MORTALITY_TABLE
from app.closing.provisions.calculate import read_segments
from app.closing.reserving.calculate.segments import ReservedSegments
from app.closing.rules.rule_sets import closing_rules
from app.engine.arrays import Amounts, ratio
from app.engine.curves.curve import Discounting
from app.engine.mortality.goodness import Deaths, compared
from app.engine.mortality.life_table import forces_of, life_expectancy
from app.engine.notices import Notice
from app.engine.provisions.annuities import AGES
from app.model.checks import problems
from app.model.closing import VALUATION_DATE, Closing
from app.model.errors import InputError
from app.model.recording import Recorded, recorded
from app.model.results import Results, Sources
from app.studies.mortality.calculate.annuities import ExperienceTables
from app.studies.mortality.calculate.experience import Observations, References, read_experience, read_references
from app.studies.mortality.calculate.fitting import Differences, MortalityFit, differences
from app.studies.mortality.inputs import CONFIDENCE, EXPECTANCY_AGE, FAULTS, VALUES_ANNUITIES
from app.studies.mortality.messages import MortalityNotices

_FEW_DEATHS = 100  # the level of mortality is then known to within a fifth
_MANY_DROPPED = 0.05
_BALANCE = 0.05
_PLAUSIBLE = (0.4, 2.5)
_ODD_YEAR = 0.9995  # the confidence that a year stands apart
_ODD_GAP = 0.15
_OLDEST_OBSERVATION = 3  # years before the valuation date
_USUAL_AGE, _PLAUSIBLE_EXPECTANCY = 65, (10, 32)
_RISING_FROM = 35  # rates may well fall before that age


@dataclass(frozen=True, eq=False)
class ComparedAnnuities(Recorded):
    by_segment: dict[str, tuple[float, float]]  # on the reference table, and on the experience table


@dataclass(frozen=True, eq=False)
class Mortality:
    closing: Closing
    experience: Observations
    references: References
    fits: dict[str, MortalityFit]  # by sex
    differences: Differences | None
    annuities: ComparedAnnuities | None

    @property
    def confidence(self) -> float:
        return float(self.closing[CONFIDENCE])

    @property
    def years(self) -> list[int]:
        return self.experience.exposures.years.tolist() if self.experience.has_years else []

    def observed(self, **chosen: Any) -> Deaths:
        """Of a group, a sex, a year or a range of ages. By default, of the group that is studied."""
        return self._compared(np.zeros(self.experience.exposures.deaths.shape), **chosen)

    def against_reference(self, **chosen: Any) -> Deaths:
        return self._compared(self._reference_forces, **chosen)

    def against_table(self, **chosen: Any) -> Deaths:
        return self._compared(self._fitted_forces, **chosen)

    def life_expectancies(self, sex: str) -> tuple[float | None, float | None]:
        """On the experience table and on the reference, over the years observed."""
        fit, age = self.fits[sex], self.closing[EXPECTANCY_AGE]
        own, reference = (
            life_expectancy(one.rates, age) if one and age >= fit.first_age else None
            for one in (fit.fitted, fit.reference)
        )
        return own, reference

    def _compared(
        self, forces: Amounts, group: str | None = None, sex: str | None = None, year: int = 0, ages: Sequence[int] = ()
    ) -> Deaths:
        experience, exposures = self.experience, self.experience.exposures
        populations = experience.studied(sex) if group is None else experience.of(group, sex)
        years = exposures.years == (year or exposures.years)
        cells = populations[:, None, None] & years[:, None] & np.isin(np.arange(AGES), ages or range(AGES))
        return compared(exposures.central, exposures.deaths, forces, cells)

    def _by_population(self, forces: Callable[[str], Amounts | None]) -> Amounts:
        result = np.full(self.experience.exposures.deaths.shape, np.nan)
        for index, (_group, sex) in enumerate(self.experience.populations):
            result[index] = np.nan if (own := forces(sex)) is None else own
        return result

    @cached_property
    def _reference_forces(self) -> Amounts:
        return self._by_population(lambda sex: one.forces if (one := self.references.by_sex.get(sex)) else None)

    @cached_property
    def _fitted_forces(self) -> Amounts:
        def forces(sex: str) -> Amounts | None:
            if (fit := self.fits.get(sex)) is None or fit.fitted is None:
                return None
            own = np.where(np.arange(AGES) >= fit.first_age, forces_of(fit.fitted.rates), np.nan)
            if fit.reference is None or not self.references.is_generational:
                return own
            trend = ratio(fit.reference.forces, forces_of(fit.reference.rates))
            return np.asarray(own * np.where(trend > 0, trend, 1))

        return self._by_population(forces)


def study_mortality(sources: Sources) -> tuple[Mortality, list[Notice]]:
    closing, notices, annuities = sources.closing, list[Notice](), None
    experience = read_experience(closing, notices)
    references = read_references(closing, experience)
    fits = {sex: MortalityFit(closing, experience, references, sex) for sex in experience.sexes}
    for fit in fits.values():
        sources.checkpoint()
        fit.every_graduation()
    gaps = differences(experience, notices)
    if not closing[ANNUITANTS].rows:  # or else their valuation says it
        notices += [*references.tables.notices, *[MortalityNotices.experience_no_annuity()] * closing[VALUES_ANNUITIES]]
    elif not problems(closing):
        # Whatever stops the closing or the table is said elsewhere.
        with suppress(InputError):
            annuities = _annuities(sources.results, references, *fits.values())
    study = Mortality(closing, experience, references, fits, gaps, annuities)
    notices += [*_on_the_data(study), *_on_the_comparison(study)]
    return study, notices + [item for fit in fits.values() for item in _on_the_fit(fit, study)]


@recorded
def _annuities(results: Results, references: References, *fits: MortalityFit) -> ComparedAnnuities | None:
    closing, reserved, found = results.closing, results[ReservedSegments], {}
    if reserved.problems or reserved.rules is None:
        return None
    segments = read_segments(closing, reserved.reservings, reserved.chosen_volatilities)
    curve = closing_curves(closing, closing_rules(closing, reserved.rules.name))
    own = ExperienceTables(closing, references, {fit.sex: fit for fit in fits})
    given = MortalityTables(closing[MORTALITY_TABLE])
    given.default = references.name
    sides = [valued_on(one, closing, segments).annuities for one in (given, own)]
    for number in sides[0]:
        before, after = (
            one.gross_flows @ Discounting(curve.adjusted or curve.basic, one.years, one.mid_year).factors
            for one in (side[number] for side in sides)
        )
        found[segments[number].name] = float(before), float(after)
    return ComparedAnnuities(found) if found else None


def _on_the_data(study: Mortality) -> Iterator[Notice]:
    experience, day = study.experience, study.closing[VALUATION_DATE]
    account = experience.account
    faulty = [account[key] for key in FAULTS if key in account]
    if (deaths := sum(row["deaths"] for row in faulty)) and "kept" in account:
        yield MortalityNotices.experience_deaths_dropped(count=deaths, kept=account["kept"]["deaths"])
    read = account["read"]["lines"] if "read" in account else 0
    if read and (share := sum(row["lines"] for row in faulty) / read) > _MANY_DROPPED:
        yield MortalityNotices.experience_many_dropped(share=share)
    if "no_reason" in account:
        yield MortalityNotices.experience_exits_unexplained(count=account["no_reason"]["lines"])
    steps = np.diff(np.flatnonzero(experience.exposures.central.any(axis=(0, 1))))
    if not account and len(steps) and (width := int(np.median(steps))) > 1:
        yield MortalityNotices.experience_age_bands(years=width)
    last = int(experience.exposures.years[-1])
    if day and experience.has_years and day.year - last >= _OLDEST_OBSERVATION:
        yield MortalityNotices.experience_old(year=str(last))


def _on_the_comparison(study: Mortality) -> Iterator[Notice]:
    whole = study.against_reference()
    if whole.ratio is None:
        return
    if study.references.is_generational:
        yield MortalityNotices.experience_generational()
    seen = study.observed()
    if (exposure := seen.exposure - whole.exposure) > 1e-3:
        yield MortalityNotices.experience_beyond_reference(exposure=exposure, count=round(seen.actual - whole.actual))
    if whole.allows(1, study.confidence):
        yield MortalityNotices.experience_like_reference()
    elif not _PLAUSIBLE[0] < whole.ratio < _PLAUSIBLE[1]:
        yield MortalityNotices.experience_far(share=whole.ratio)
    years = {year: study.against_reference(year=year) for year in study.years}
    usual = float(np.median([one.ratio for one in years.values() if one.ratio is not None] or [0]))
    if odd := tuple(str(year) for year, one in years.items() if _is_odd(one, usual)):
        yield MortalityNotices.experience_odd_years(years=odd)


def _is_odd(year: Deaths, usual: float) -> bool:
    return year.ratio is not None and abs(year.ratio - usual) > _ODD_GAP * usual and not year.allows(usual, _ODD_YEAR)


def _on_the_fit(fit: MortalityFit, study: Mortality) -> Iterator[Notice]:
    if fit.reference is None:
        lacking, absent = MortalityNotices.experience_reference_lacks_sex, MortalityNotices.experience_no_reference
        yield (lacking if study.closing[MORTALITY_TABLE].rows or study.references.name else absent)(sex=fit.sex)
    if fit.ages_are_cut:
        yield MortalityNotices.experience_ages_cut(sex=fit.sex, first=int(fit.ages[0]), last=int(fit.ages[-1]))
    if isinstance(table := fit.table, Notice):
        yield MortalityNotices.experience_not_fitted(sex=fit.sex, reason=MortalityNotices.describe(table))
        return
    years = life_expectancy(table.rates, _USUAL_AGE)
    if fit.reference is None and not _PLAUSIBLE_EXPECTANCY[0] < years < _PLAUSIBLE_EXPECTANCY[1]:
        yield MortalityNotices.experience_implausible(sex=fit.sex, age=_USUAL_AGE, years=round(years))
    if (deaths := int(fit.sample.deaths.sum())) < _FEW_DEATHS:
        uncertain, few = MortalityNotices.experience_uncertain, MortalityNotices.experience_few_deaths
        yield (uncertain if fit.method == "multiple" else few)(sex=fit.sex, count=deaths)
    probability = table.goodness.chi_square_probability
    if probability is not None and probability < 1 - study.confidence:
        yield MortalityNotices.experience_poor_fit(sex=fit.sex, probability=probability)
    if abs(table.goodness.actual_to_fitted - 1) > _BALANCE:
        yield MortalityNotices.experience_unbalanced(sex=fit.sex, share=table.goodness.actual_to_fitted)
    falls = fit.ages[1:][np.diff(table.rates[fit.ages]) < 0]
    if fit.method == "whittaker_henderson" and (ages := tuple(falls[falls > _RISING_FROM].tolist())):
        yield MortalityNotices.experience_rates_fall(sex=fit.sex, ages=ages)
