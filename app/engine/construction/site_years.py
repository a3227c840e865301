"""Claims by the year in which the site opened, and by the delay after which they occurred."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.engine.arrays import Amounts, Indices, Mask
from app.engine.reserving.triangle import Triangle


@dataclass(frozen=True, eq=False)
class SiteYears:
    """Oldest first. Delay 0 is the site year itself, so each diagonal is one occurrence year."""

    years: Indices
    closing_year: int
    claims: Amounts  # site years by delays, each cell as it stands today; 0 in the future
    premiums: Amounts  # NaN where none is given
    acquisition_costs: Amounts

    @cached_property
    def ages(self) -> Indices:
        return self.closing_year - self.years

    @cached_property
    def occurrence_years(self) -> Indices:
        return np.asarray(self.years[:, None] + np.arange(self.claims.shape[1]))

    @cached_property
    def known(self) -> Mask:
        return np.asarray(self.occurrence_years <= self.closing_year)

    def named(self, rows: Mask) -> tuple[str, ...]:
        return tuple(map(str, self.years[rows]))

    def by_occurrence(self, years: Indices) -> Amounts:
        """Site years by delays by these occurrence years, then one more layer for the cells of any other year."""
        matches = self.occurrence_years[:, :, None] == years
        layers = np.concatenate([matches, ~matches.any(axis=2, keepdims=True)], axis=2)
        return np.asarray(layers * self.claims[:, :, None])

    def at_ultimate(self, years: Indices, growth: Amounts) -> Triangle:
        """Cumulative over the delays, once the claims of these occurrence years have grown to their ultimate."""
        cumulative = np.cumsum(self.by_occurrence(years) @ np.append(growth, 1), axis=1)
        return Triangle(tuple(map(str, self.years)), np.where(self.known, cumulative, np.nan), 12 * self.years)
