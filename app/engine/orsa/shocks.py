"""What departs from the plan, year by year: what befalls the undertaking, and what its board decides.

Another plan, a stress, a management action and a simulated future are all such departures. Their arrays may start
with an axis of paths, so that many of them are projected at once.
"""

import builtins
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields

import numpy as np

from app.engine.arrays import Amounts, Mask
from app.engine.capital.premium_reserve import members_by_risk_segment, non_proportional_factor, segment_sigmas
from app.engine.provisions.segment import Segment
from app.engine.rules import Rules
from app.engine.samples.correlations import correlation_factor

LONGEST_SHIFT = 30  # years: later maturities move as this one does
_LASTING_DECISIONS = ("tariffs", "growth", "expenses", "cession", "equity_share", "property_share", "interest")
# The others strike once.
LASTING = ("claims", "inflation", "rates", "spreads", "members", "costs", "benefits", "levy", *_LASTING_DECISIONS)
BY_SEGMENT = (
    *("claims", "surprises", "reserves", "members", "costs", "benefits", "levy"),
    *("tariffs", "growth", "expenses", "cession", "calls"),
)


@dataclass(frozen=True)
class PlanShock:
    kind: str
    size: float
    year: int = 1  # of the plan
    years: int | None = None  # how long a lasting shock lasts; None is to the end
    segment: int | None = None  # None is every segment


@dataclass(frozen=True, eq=False)
class Shocks:
    """By year of the plan, and for the one after, whose premiums the last closing needs."""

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
    costs: Amounts  # by segment: the yearly rise in claims above the plan's, which builds up
    benefits: Amounts  # by segment: the relative excess of claims, for as long as it lasts
    levy: Amounts  # by segment: a tax on premiums that is not passed on
    # The board's decisions, which every closing foresees.
    tariffs: Amounts  # by segment: the rise in rates, for the same cover
    growth: Amounts  # by segment: the yearly growth beyond the plan's, which builds up
    expenses: Amounts  # by segment: points of expense ratio
    cession: Amounts  # by segment: points of quota share
    calls: Amounts  # by segment: supplementary contributions, over the year's premiums
    equity_share: Amounts  # points of the investments
    property_share: Amounts
    debt: Amounts  # the amount of subordinated debt that is issued at the end of the year
    interest: Amounts  # the amount that is paid on it

    @classmethod
    def of(cls, shocks: Iterable[PlanShock], years: int, segments: int) -> "Shocks":
        widths = {**dict.fromkeys(BY_SEGMENT, (segments,)), "rates": (LONGEST_SHIFT,)}
        found = cls(**{one.name: np.zeros((years + 1, *widths.get(one.name, ()))) for one in fields(cls)})
        for shock in shocks:
            _strike(getattr(found, shock.kind), shock)
        return found

    @classmethod
    def stacked(cls, paths: Sequence["Shocks"]) -> "Shocks":
        return cls(**{one.name: np.stack([getattr(path, one.name) for path in paths]) for one in fields(cls)})

    @builtins.property  # a field bears that name
    def count(self) -> int:
        """Of its paths."""
        return len(self.inflation)

    def changed(self, change: Callable[[Amounts], Amounts]) -> "Shocks":
        return Shocks(**{name: change(values) for name, values in vars(self).items()})

    def taken(self, paths: int | slice | Mask) -> "Shocks":
        return self.changed(lambda values: values[paths])

    def plus(self, shocks: Iterable[PlanShock], paths: Mask | None = None) -> "Shocks":
        """With more shocks: on its one path, or on these among many."""
        arrays = dict(vars(self))
        for shock in shocks:
            values = arrays[shock.kind] = arrays[shock.kind].copy()
            for path in [values] if paths is None else (values[index] for index in np.flatnonzero(paths)):
                _strike(path, shock)
        return Shocks(**arrays)

    def price_level(self, years: int) -> Amounts:
        """After so many years, against that of the plan."""
        return np.asarray(np.prod(1 + self.inflation[..., :years], axis=-1))

    def equities_below_average(self, years: int, memory: int) -> Amounts:
        """How far the index stands under its moving average of `memory` years, which catches up with each fall."""
        weights = np.maximum(1 - np.arange(years)[::-1] / memory, 0)
        return np.asarray(1 - np.prod(1 - weights * self.equities[..., :years], axis=-1))

    def widening(self, years: int) -> Amounts:
        """Of spreads, after so many years."""
        return self.spreads[..., years - 1] if years else np.zeros_like(self.spreads[..., 0])

    def debt_owed(self, years: int) -> Amounts:
        return np.asarray(self.debt[..., :years].sum(axis=-1))


def _strike(values: Amounts, shock: PlanShock) -> None:
    length = (shock.years or len(values)) if shock.kind in LASTING else 1
    struck = values[shock.year - 1 : shock.year - 1 + length]
    if shock.kind in BY_SEGMENT and shock.segment is not None:
        struck = struck[:, shock.segment]
    if shock.kind in ("equities", "property", "members", "reinsurer"):
        struck += shock.size * (1 - struck)  # a second fall takes its share of what the first one left
    elif shock.kind == "tariffs":
        struck += shock.size * (1 + struck)
    else:
        struck += shock.size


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
