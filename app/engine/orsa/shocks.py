"""What departs from the plan, year by year: a stress, a simulated future, or the shock of a reverse stress."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from app.engine.arrays import Amounts
from app.engine.capital.premium_reserve import members_by_risk_segment, non_proportional_factor, segment_sigmas
from app.engine.provisions.segment import Segment
from app.engine.rules import Rules
from app.engine.samples.correlations import correlation_factor

LONGEST_SHIFT = 30  # years: later maturities move as this one does
LASTING = ("claims", "inflation", "rates", "spreads", "members")  # the other shocks strike once
BY_SEGMENT = ("claims", "reserves", "members")
# Of the largest size: coverage need not fall steadily, so the first crossing is sought.
_RUNGS = (0.125, 0.25, 0.5, 1.0)
_PRECISION = 2e-4  # of the size


@dataclass(frozen=True)
class PlanShock:
    kind: str
    size: float
    year: int = 1  # of the plan
    years: int | None = None  # how long a lasting shock lasts; None is to the end
    segment: int | None = None  # None is every segment


@dataclass(frozen=True, eq=False)
class Shocks:
    """The first axis holds the years of the plan, and the one after, whose premiums the last closing needs."""

    claims: Amounts  # by segment: points of loss ratio, which she foresees once they have begun
    surprises: Amounts  # by segment: the relative excess of one year's claims, which tells nothing of the next
    reserves: Amounts  # by segment: the relative shortfall of the claims outstanding at the start of the year
    members: Amounts  # by segment: the share of the planned premiums that is lost
    inflation: Amounts  # above what the plan and the provisions allow for
    rates: Amounts  # by maturity, from 1 year: the distance from the plan's curve at the end of the year
    spreads: Amounts  # the distance from today's, at the end of the year
    equities: Amounts  # the fall
    property: Amounts
    defaults: Amounts  # the share of the bonds that is lost, those that the standard formula exempts aside
    catastrophe: Amounts  # the multiple of the standard formula's worst scenario
    reinsurer: Amounts  # the share that is lost of what the largest reinsurer owes

    @classmethod
    def of(cls, shocks: Iterable[PlanShock], years: int, segments: int) -> "Shocks":
        widths = {**dict.fromkeys((*BY_SEGMENT, "surprises"), (segments,)), "rates": (LONGEST_SHIFT,)}
        arrays = {name: np.zeros((years + 1, *widths.get(name, ()))) for name in cls.__annotations__}
        for shock in shocks:
            length = (shock.years or years + 1) if shock.kind in LASTING else 1
            struck = arrays[shock.kind][shock.year - 1 : shock.year - 1 + length]
            if shock.kind in BY_SEGMENT and shock.segment is not None:
                struck = struck[:, shock.segment]
            if shock.kind in ("equities", "property", "members", "reinsurer"):
                struck += shock.size * (1 - struck)  # a second fall takes its share of what the first one left
            else:
                struck += shock.size
        return cls(**arrays)

    def price_level(self, years: int) -> float:
        """After so many years, against that of the plan."""
        return float(np.prod(1 + self.inflation[:years]))

    def equities_below_average(self, years: int, memory: int) -> float:
        """How far the index stands under its moving average of `memory` years, which catches up with each fall."""
        weights = np.maximum(1 - np.arange(years)[::-1] / memory, 0)
        return float(1 - np.prod(1 - weights * self.equities[:years]))


def claims_volatilities(segments: Sequence[Segment], rules: Rules) -> tuple[Amounts, Amounts]:
    """The sigmas of premium and of reserve risk by segment, and the correlations between all of them, in that order."""
    sigmas, between = np.zeros((2, len(segments))), np.eye(len(segments))
    for module in ("non_life", "health"):
        members = members_by_risk_segment(segments, module)
        correlations = rules.correlation(f"{module}.premium_reserve", list(members))
        for first, rows in enumerate(members.values()):
            own = [segments[row] for row in rows]
            sigmas[0, rows] = segment_sigmas("premium", own, rules)[:, 0] * non_proportional_factor(own, rules)
            sigmas[1, rows] = segment_sigmas("reserve", own, rules)[:, 0]
            for second, others in enumerate(members.values()):
                between[np.ix_(rows, others)] = correlations[first, second]
    linked = rules["premium_reserve.correlation"]
    return sigmas, np.asarray(np.kron([[1, linked], [linked, 1]], between), dtype=float)


def claims_surprises(
    segments: Sequence[Segment], loss_ratios: Amounts, count: int, generator: np.random.Generator, rules: Rules
) -> tuple[Amounts, Amounts]:
    """The relative excess of each year's claims and of its opening reserves: paths by years by segments, of mean 0.

    They are log-normal, and linked as the standard formula links premium and reserve risk.
    `loss_ratios` are by year and segment. The sigma of premium risk is a share of premiums, not of claims.
    """
    sigmas, correlations = claims_volatilities(segments, rules)
    on_claims = np.divide(sigmas[0], loss_ratios, out=np.zeros_like(loss_ratios), where=loss_ratios > 0)
    variances = np.log1p(np.hstack([on_claims, np.broadcast_to(sigmas[1], on_claims.shape)]) ** 2)
    scores = generator.standard_normal((count, *variances.shape)) @ correlation_factor(correlations).T
    excess = np.expm1(np.sqrt(variances) * scores - variances / 2)
    return excess[..., : len(segments)], excess[..., len(segments) :]


def breaking_sizes(
    lowest_coverage: Callable[[float], float], largest: float, levels: Sequence[float]
) -> list[float | None]:
    """The smallest shock that brings coverage down to each level: 0 if it is lost already, None if none does."""
    from scipy.optimize import brentq  # it is slow to import

    coverage = cache(lowest_coverage)

    def breaking(level: float) -> float | None:
        if coverage(0.0) <= level:
            return 0.0
        below = 0.0
        for size in (rung * largest for rung in _RUNGS):
            if coverage(size) <= level:
                return float(brentq(lambda one: coverage(one) - level, below, size, xtol=1e-9, rtol=_PRECISION))
            below = size
        return None

    return [breaking(level) for level in levels]
