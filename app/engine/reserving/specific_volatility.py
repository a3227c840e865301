"""Undertaking-specific volatilities (Articles 218 to 220, Annex XVII)."""

from dataclasses import dataclass, replace

import numpy as np

from app.engine.arrays import Amounts
from app.engine.notices import Refusal
from app.engine.reserving.chain_ladder import chain_ladder
from app.engine.reserving.choices import Choices
from app.engine.reserving.codes import ReservingCode
from app.engine.reserving.triangle import Triangle
from app.engine.rules import Rules


@dataclass(frozen=True)
class Volatility:
    """As measured on the undertaking's own data, before credibility."""

    sigma: float
    years: int

    def credibility(self, risk_segment: str, rules: Rules) -> float:
        """Section G."""
        table = "long" if f"credibility_is_long.{risk_segment}" in rules else "short"
        return rules.interpolated(f"credibility.{table}", self.years)

    def blended(self, risk: str, risk_segment: str, rules: Rules) -> float:
        """`risk` is premium or reserve."""
        credibility = self.credibility(risk_segment, rules)
        return credibility * self.sigma + (1 - credibility) * rules[f"{risk}_sigma.{risk_segment}"]


def lognormal_method(volumes: Amounts, outcomes: Amounts, fewest_years: int) -> Volatility:
    """Sections B and C: premiums and losses, or opening provisions and what they became a year later."""
    years = len(volumes)
    if years < max(fewest_years, 2):
        raise Refusal(ReservingCode.volatility_needs_years(years=fewest_years))
    if (volumes <= 0).any() or (outcomes <= 0).any():
        raise Refusal(ReservingCode.volatility_needs_positive())
    logarithms, smallness = np.log(outcomes / volumes), volumes.mean() / volumes

    def profile(mixing: Amounts) -> tuple[Amounts, Amounts]:
        """For each delta, the least value of the criterion over gamma, and the sigma that goes with it."""
        low, high, rows = np.full(len(mixing), -20.0), np.full(len(mixing), 5.0), np.arange(len(mixing))
        for _round in range(10):
            gamma = np.linspace(low, high, 21, axis=1)[:, :, None]
            delta = mixing[:, None, None]
            precision = 1 / np.log1p(((1 - delta) * smallness + delta) * np.exp(2 * gamma))
            level = (years / 2 + (precision * logarithms).sum(axis=2)) / precision.sum(axis=2)
            terms = precision * (logarithms + 1 / (2 * precision) - level[:, :, None]) ** 2 - np.log(precision)
            best = terms.sum(axis=2).argmin(axis=1)
            found, step = gamma[rows, best, 0], (high - low) / 20
            low, high = found - step, found + step
        return terms[rows, best].sum(axis=1), np.exp(found + level[rows, best])

    # A grid that closes in on its best point needs no starting value, and finds a minimum on the edge.
    mixing = np.linspace(0, 1, 21)
    for _round in range(5):
        criteria, sigmas = profile(mixing)
        best = int(criteria.argmin())
        mixing = np.linspace(mixing[max(best - 1, 0)], mixing[min(best + 1, 20)], 21)
    return Volatility(float(sigmas[best] * np.sqrt((years + 1) / (years - 1))), years)


def triangle_method(paid: Triangle, fewest_years: int) -> Volatility:
    """Section D: the one-year error of the plain chain ladder, over its reserve. No choice of the actuary enters."""
    yearly = _by_year(paid)
    if min(yearly.cumulative.shape) < fewest_years or len(yearly.origins) < yearly.periods:
        raise Refusal(ReservingCode.volatility_needs_triangle(years=fewest_years))
    fit = chain_ladder(yearly, Choices())
    if fit.error is None or fit.future.sum() <= 0:
        raise Refusal(ReservingCode.volatility_needs_reserve())
    return Volatility(fit.error.one_year / float(fit.future.sum()), len(yearly.origins))


def _by_year(paid: Triangle) -> Triangle:
    """Whole years of origin that end on the latest diagonal, at their anniversaries."""
    if paid.development_months == paid.origin_months == 12:
        return paid
    per_year = 12 // paid.origin_months
    years_back = (paid.end - 1 - paid.starts) // 12
    groups = [np.flatnonzero(years_back == back) for back in range(int(years_back.max()), -1, -1)]
    groups = [rows for rows in groups if len(rows) == per_year]
    cells = np.full((len(groups), int(years_back.max()) + 1), np.nan)
    for line, rows in zip(cells, groups, strict=True):
        for year, back in enumerate(range(int(years_back[rows[0]]), -1, -1)):
            columns = (paid.end - 12 * back - paid.starts[rows] - paid.first_age) // paid.development_months
            if 0 <= columns.min() < paid.periods and (per_year > 1 or columns.max() < paid.periods):
                line[year] = paid.cumulative[rows, np.minimum(columns, paid.periods - 1)].sum()
    known = ~np.isnan(cells)
    if not known.any():
        raise Refusal(ReservingCode.volatility_needs_reserve())
    rows = known.any(axis=1)
    starts = np.array([-12 * years_back[group[0]] for group in groups])[rows]
    return replace(Triangle.yearly(cells[rows, : np.flatnonzero(known.any(axis=0))[-1] + 1]), starts=starts)
