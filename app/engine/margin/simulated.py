"""One triangle's simulation, reduced to what is shown of it, and its margin by each reading."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from statistics import NormalDist

import numpy as np

from app.engine.arrays import Amounts, padded
from app.engine.curves.curve import Discounting
from app.engine.margin.codes import MarginCode
from app.engine.margin.cost_of_capital import CostOfCapital, cost_per_unit
from app.engine.margin.definition import SimulatedMargin, margin_by_definition
from app.engine.notices import Notice
from app.engine.reserving.choices import Sampling
from app.engine.reserving.distribution import Distribution, distribution
from app.engine.reserving.result import Reserving
from app.engine.reserving.simulation import Progress, Sample, simulate
from app.engine.rules import Rules

# Margelle's own limits on when to doubt a simulation.
FEW_SIMULATIONS = 10_000
DOUBTFUL_SHARE = 0.01
DOUBTFUL_SPREAD = 1.25


@dataclass(frozen=True, eq=False)
class Simulation:
    """Small enough to keep: the paths are gone."""

    sampling: Sampling
    model: str
    confidence: float
    distribution: Distribution
    origin_means: Amounts
    origin_deviations: Amounts
    margins: dict[CostOfCapital, SimulatedMargin]
    notices: tuple[Notice, ...]


def simulate_reserving(
    reserving: Reserving,
    sampling: Sampling,
    confidence: float,
    discounting: Discounting | None = None,
    costs: frozenset[CostOfCapital] = frozenset(),
    threads: int | None = None,
    progress: Progress = lambda fraction: None,
) -> Simulation:
    sample = simulate(reserving, sampling, discounting, threads, lambda fraction: progress(0.8 * fraction))
    found, margins = distribution(sample, confidence, lambda: progress(0.8)), {}
    if discounting and sampling.yearly:
        whole = replace(discounting, years=len(sample.payments), dates=reserving.payment_dates)
        margins = {cost: margin_by_definition(sample, whole, cost, confidence, lambda: progress(0.9)) for cost in costs}
    notices = (*sample.notices, *_doubts(reserving, sample, found))
    by_origin = (sample.origin_means, sample.origin_deviations)
    return Simulation(sampling, sample.model, confidence, found, *by_origin, margins, notices)


def _doubts(reserving: Reserving, sample: Sample, found: Distribution) -> list[Notice]:
    count, error = len(sample.totals), reserving.error
    notices = [MarginCode.few_simulations(count=count, advised=FEW_SIMULATIONS)] if count < FEW_SIMULATIONS else []
    if sample.negative or sample.unstable:
        doubtful = max(sample.negative, sample.unstable) > DOUBTFUL_SHARE * count
        code = MarginCode.bootstrap_unstable if doubtful else MarginCode.bootstrap_strays
        notices.append(code(negative=sample.negative, unstable=sample.unstable, count=count))
    comparable = sample.scaling != "multiplicative" and (reserving.prices == 1).all()
    views = ((found.ultimate, error.total), (found.one_year, error.one_year)) if comparable and error else ()
    multiples = [view.deviation.value / analytic for view, analytic in views if view and analytic] or [1]
    if max(multiples) > DOUBTFUL_SPREAD:
        notices.append(MarginCode.simulation_spreads(multiple=max(multiples)))
    if min(multiples) < 1 / DOUBTFUL_SPREAD:
        notices.append(MarginCode.simulation_narrow(share=min(multiples)))
    if sample.model == "lognormal":
        notices.append(MarginCode.lognormal_mean(amount=reserving.fit.statistics["predictive_reserve"]))
    return notices


@dataclass(frozen=True, eq=False)
class Reading:
    margin: float
    error: float | None = None
    scr: Amounts | None = None
    run_off: Amounts | None = None  # the expected margin at each date


def readings(
    reserving: Reserving,
    simulation: Simulation | None,
    discounting: Discounting,
    rules: Rules,
    charges: Mapping[str, float],
) -> dict[str, Reading]:
    """The margin for reserve risk alone. `charges` are standard approaches, as capital over best estimate."""
    margin = simulation.margins.get(CostOfCapital.under(rules)) if simulation else None
    years = len(margin.scr) if margin else len(reserving.payments)
    discounting = replace(discounting, years=years, dates=reserving.payment_dates)
    flows = padded(reserving.payments, discounting.years)
    values, costs = discounting.values(flows), cost_per_unit(discounting, rules)

    def costing(scr: Amounts, error: float | None = None) -> Reading:
        run_off = np.cumsum((scr * costs)[::-1])[::-1] / discounting.year_ends[:-1]
        return Reading(float(run_off[0]), error, scr, run_off)

    found = {}
    if simulation and margin:
        at_risk = simulation.distribution.yearly_values_at_risk
        found["full"] = Reading(margin.full.value, margin.full.error, margin.scr, margin.margins)
        found["yearly_var"] = costing(np.array([one.value for one in at_risk]), margin.yearly_var.error)
        if values[0] > 0:
            first, shares = at_risk[0], np.maximum(values / values[0], 0)
            found["proportional"] = costing(first.value * shares, first.error * float(shares @ costs))
            tapered = shares @ costs / (shares @ discounting.year_ends[1:])
            unit = float(tapered * discounting.modified_duration(flows) * discounting.year_ends[1])
            found["duration"] = Reading(first.value * unit, first.error * abs(unit))
    if values[0] > 0:
        found |= {name: costing(charge * np.maximum(values, 0)) for name, charge in charges.items()}
    return found


def lognormal_charge(volatility: float, confidence: float) -> float:
    """The value at risk of a log-normal loss of mean 1, which the standard formula rounds to 3 × volatility."""
    variance = np.log1p(volatility**2)
    return float(np.expm1(NormalDist().inv_cdf(confidence) * np.sqrt(variance) - variance / 2))
