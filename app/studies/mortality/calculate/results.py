"""What the study found, and its deaths compared with a table over any part of it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from app.engine.arrays import Amounts, Mask, ratio
from app.engine.mortality.goodness import Deaths, compared
from app.engine.mortality.life_table import forces_of, life_expectancy
from app.engine.provisions.annuities import AGES
from app.model.closing import Closing
from app.model.recording import Recorded
from app.studies.mortality.calculate.experience import Observations
from app.studies.mortality.calculate.fitting import MortalityFit
from app.studies.mortality.calculate.groups import Differences
from app.studies.mortality.calculate.reference import References
from app.studies.mortality.inputs import CONFIDENCE, EXPECTANCY_AGE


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
        return self._compared(np.zeros(self.experience.exposures.deaths.shape), self._cells(**chosen))

    def against_reference(self, **chosen: Any) -> Deaths:
        return self._compared(self._reference_forces, self._cells(**chosen))

    def against_table(self, **chosen: Any) -> Deaths:
        return self._compared(self._fitted_forces, self._cells(**chosen))

    def life_expectancies(self, sex: str) -> tuple[float | None, float | None]:
        """On the experience table and on the reference, over the years observed."""
        fit, age = self.fits[sex], self.closing[EXPECTANCY_AGE]
        own, reference = (
            life_expectancy(one.rates, age) if one and age >= fit.first_age else None
            for one in (fit.fitted, fit.reference)
        )
        return own, reference

    def _compared(self, forces: Amounts, cells: Mask) -> Deaths:
        return compared(self.experience.exposures.central, self.experience.exposures.deaths, forces, cells)

    def _cells(
        self, group: str | None = None, sex: str | None = None, year: int | None = None, ages: range | None = None
    ) -> Mask:
        experience = self.experience
        populations = experience.studied(sex) if group is None else experience.of(group, sex)
        years = experience.exposures.years == (year or experience.exposures.years)
        return np.asarray(populations[:, None, None] & years[:, None] & np.isin(np.arange(AGES), ages or range(AGES)))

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
