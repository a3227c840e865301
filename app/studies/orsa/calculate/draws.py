"""The shocks of each simulated future."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from app.engine.arrays import Amounts, ratio, shares
from app.engine.capital.market.portfolio import UNRATED
from app.engine.counterparty_default import default_probability
from app.engine.orsa.draws import catastrophe_multiples, members_lost, spread_widenings
from app.engine.orsa.shocks import LONGEST_SHIFT, Shocks, claims_surprises
from app.engine.provisions.segment import Segment
from app.engine.reserving.simulation import Progress
from app.studies.orsa.calculate.projection import PlanProjection
from app.studies.orsa.inputs.settings import MEMBERS_VOLATILITY

if TYPE_CHECKING:
    from app.engine.scenarios.model import EconomicModel

_FOR_THE_MEAN = 20_000  # scenarios: each variable enters by its distance from its mean, which needs more of them
_UNRATED_AS = 4  # the credit quality step whose defaults unrated bonds take


def draw_shocks(
    projection: PlanProjection,
    model: "EconomicModel",
    segments: Sequence[Segment],
    count: int,
    seed: int,
    progress: Progress = lambda _done: None,
) -> Shocks:
    """`segments` are the closing's, with the volatilities to simulate."""
    opening, years = projection.opening, projection.plan.years + 1
    for_markets, for_claims, for_events, for_members = np.random.default_rng(seed).spawn(4)
    loss_ratios = np.array([[one.loss_ratio for one in year] for year in projection.plan.business])
    rules = opening.rules(projection.plan.days[1])
    surprises, reserves = claims_surprises(segments, loss_ratios, count, for_claims, rules)
    lost = members_lost(for_members.standard_normal((count, years)), opening.closing[MEMBERS_VOLATILITY])
    on_catastrophes, on_reinsurers = for_events.random((2, count, years))
    # Any reinsurer's default is taken to cost as much as the largest's.
    reinsurers = {one.name: one for one in opening.assessment.undertaking.counterparties if one.kind == "reinsurer"}
    failing = 1 - np.prod([1 - default_probability(one, rules) for one in reinsurers.values()])
    drawn = {
        "surprises": surprises,
        "reserves": reserves,
        "members": lost[..., None] * [one.has_premium_provision for one in segments],
        "catastrophe": catastrophe_multiples(on_catastrophes),
        "reinsurer": (on_reinsurers < failing) * rules["default.reinsurance_loss"],
        **_markets(projection, model, count, for_markets, lambda _done: progress(0.0)),
    }
    return replace(projection.no_shocks.changed(lambda one: np.broadcast_to(one, (count, *one.shape))), **drawn)


def _markets(
    projection: PlanProjection, model: "EconomicModel", count: int, random: np.random.Generator, checkpoint: Progress
) -> dict[str, Amounts]:
    from app.engine.scenarios.generator import generate  # it needs scipy, which is slow to import

    investments, years = projection.opening.investments, projection.plan.years + 1
    scenarios = generate(model, max(count, _FOR_THE_MEAN), years, random, checkpoint)

    def above_mean(values: Amounts) -> Amounts:
        checkpoint(0.0)
        return np.asarray(values[:count] - values.mean(axis=0))

    def fall(returns: Amounts) -> Amounts:
        return np.asarray(1 - (1 + returns[:count, 1:]) / (1 + returns[:, 1:].mean(axis=0)))

    drawn = {"inflation": above_mean(scenarios.inflation[:, 1:])}
    if not investments:
        return drawn
    maturities = np.arange(1.0, LONGEST_SHIFT + 1)
    rates = [above_mean(scenarios.zero_coupon_rates(year, maturities)) for year in range(1, years + 1)]
    held = np.zeros(7)
    for one in investments.portfolio.holdings:
        held[_UNRATED_AS if one.step == UNRATED else one.step] += one.value * one.bears_spread_risk
    losses = [
        share * above_mean(scenarios.default_losses(step)[:, 1:]) for step, share in enumerate(shares(held)) if share
    ]
    # Once in 200 years, a year's widening costs the spread charge.
    charge = projection.opening.assessment.own.requirement.today("market.spread")
    return drawn | {
        "rates": np.stack(rates, axis=1),
        "equities": fall(scenarios.equity_return),
        "property": fall(scenarios.property_return),
        "defaults": np.sum(losses, axis=0),
        "spreads": spread_widenings(
            scenarios.credit_cycle[:count, 1:], float(ratio(charge, investments.spread_exposure))
        ),
    }
