"""Simulated futures: economic scenarios and volatile claims, with a whole closing at every year-end."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from app.engine.arrays import Amounts, shares
from app.engine.capital.market.portfolio import UNRATED
from app.engine.notices import Refusal
from app.engine.orsa.shocks import LONGEST_SHIFT, Shocks, claims_surprises
from app.engine.provisions.segment import Segment
from app.engine.reserving.simulation import Progress
from app.engine.samples.probabilities import NORMAL
from app.studies.orsa.calculate.projection import PlanProjection, Unprojectable
from app.studies.orsa.messages import OrsaNotices

if TYPE_CHECKING:
    from app.engine.scenarios.model import EconomicModel

_FOR_THE_MEAN = 20_000  # scenarios: each variable enters by its distance from its mean, which needs more of them
_UNRATED_AS = 4  # the credit quality step whose defaults unrated bonds take
_MOST_UNVALUED = 0.05
CONFIDENCE = 0.95


@dataclass(frozen=True, eq=False)
class Futures:
    """Paths by dates, today first."""

    coverage: Amounts
    minimum_coverage: Amounts
    own_funds: Amounts
    unvalued: int  # paths that are not in the arrays. They count as breaches of every level

    @property
    def count(self) -> int:
        return len(self.coverage) + self.unvalued

    def breaches(self, level: float, of_the_minimum: bool = False) -> tuple[Amounts, float]:
        """The chance of standing under this level at each later year-end, and at one of them at least."""
        under = (self.minimum_coverage if of_the_minimum else self.coverage)[:, 1:] < level
        by_year, ever = under.sum(axis=0), int(under.any(axis=1).sum())
        return (by_year + self.unvalued) / self.count, (ever + self.unvalued) / self.count

    def interval(self, chance: float) -> tuple[float, float]:
        """Wilson's, which still says something when no breach was drawn."""
        square = NORMAL.inv_cdf((1 + CONFIDENCE) / 2) ** 2 / self.count
        half = math.sqrt(square * chance * (1 - chance) + square**2 / 4)
        centre = chance + square / 2
        return max((centre - half) / (1 + square), 0.0), min((centre + half) / (1 + square), 1.0)


def simulate_futures(projection: PlanProjection, drawn: Sequence[Shocks], progress: Progress) -> Futures:
    found, reason, count = [], "", len(drawn)
    for done, shocks in enumerate(drawn):
        progress(done / count)
        try:
            standings = [one.standing for one in projection.years(shocks)]
        except Unprojectable as error:
            reason = error.text
        else:
            found.append([(one.coverage, one.minimum_coverage, one.own_funds) for one in standings])
    if count - len(found) > _MOST_UNVALUED * count:
        raise Refusal(OrsaNotices.orsa_futures_unvalued(count=count - len(found), reason=reason))
    coverage, minimum_coverage, own_funds = np.array(found).transpose(2, 0, 1)
    return Futures(coverage, minimum_coverage, own_funds, count - len(found))


def draw_shocks(
    projection: PlanProjection, model: "EconomicModel", segments: Sequence[Segment], count: int, seed: int
) -> list[Shocks]:
    """`segments` are the closing's, with the volatilities to simulate."""
    from app.engine.scenarios.generator import generate  # it needs scipy, which is slow to import

    opening, years = projection.opening, projection.plan.years + 1
    for_markets, for_claims = np.random.default_rng(seed).spawn(2)
    loss_ratios = np.array([[one.loss_ratio for one in year] for year in projection.plan.business])
    rules = opening.rules(projection.plan.days[1])
    surprises, reserves = claims_surprises(segments, loss_ratios, count, for_claims, rules)
    scenarios = generate(model, max(count, _FOR_THE_MEAN), years, for_markets)

    def above_mean(values: Amounts) -> Amounts:
        return np.asarray(values[:count] - values.mean(axis=0))

    def fall(returns: Amounts) -> Amounts:
        return np.asarray(1 - (1 + returns[:count, 1:]) / (1 + returns[:, 1:].mean(axis=0)))

    drawn = {"surprises": surprises, "reserves": reserves, "inflation": above_mean(scenarios.inflation[:, 1:])}
    if investments := opening.investments:
        maturities = np.arange(1.0, LONGEST_SHIFT + 1)
        rates = [above_mean(scenarios.zero_coupon_rates(year, maturities)) for year in range(1, years + 1)]
        held = np.zeros(7)
        for one in investments.portfolio.holdings:
            held[_UNRATED_AS if one.step == UNRATED else one.step] += one.value * one.bears_spread_risk
        losses = np.tensordot(shares(held), [scenarios.default_losses(step)[:, 1:] for step in range(len(held))], 1)
        drawn |= {
            "rates": np.stack(rates, axis=1),
            "equities": fall(scenarios.equity_return),
            "property": fall(scenarios.property_return),
            "defaults": above_mean(losses),
        }
    none = projection.no_shocks
    return [replace(none, **{kind: values[path] for kind, values in drawn.items()}) for path in range(count)]
