"""What is kept of a simulation: its figures with their Monte Carlo errors, and what the charts need."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from app.engine.arrays import Amounts, ratio
from app.engine.reserving.simulation import Sample

LEVELS = (0.5, 0.75, 0.9, 0.95, 0.99)  # shown before the regulation's own
FAN = (0.005, 0.05, 0.25, 0.5, 0.75, 0.95, 0.995)
_BATCHES = 20
_BARS = 60


@dataclass(frozen=True)
class Simulated:
    value: float
    error: float  # Monte Carlo


def in_batches(values: Any) -> Amounts:
    """Simulations as equal batches. The spread of a figure between them gives its Monte Carlo error."""
    batches = min(_BATCHES, max(len(values) // 500, 10), len(values) // 5)
    return np.asarray(values[: len(values) - len(values) % batches], dtype=float).reshape(batches, -1)


def batch_error(by_batch: Amounts) -> Any:
    return by_batch.std(axis=-1, ddof=1) / np.sqrt(by_batch.shape[-1])


def quantile(ordered: Amounts, level: float) -> Amounts:
    """Of values sorted along the last axis, linear between neighbours."""
    whole, part = divmod(level * (ordered.shape[-1] - 1), 1)
    low, high = ordered[..., int(whole)], ordered[..., min(int(whole) + 1, ordered.shape[-1] - 1)]
    return np.asarray(low + part * (high - low))


class Outcomes:
    """Simulated losses. Values at risk are measured from the mean."""

    def __init__(self, values: Amounts) -> None:
        self.ordered, self._batches = np.sort(values), np.sort(in_batches(values))

    def _figure(self, statistic: Callable[[Amounts], Any]) -> Simulated:
        return Simulated(float(statistic(self.ordered)), float(batch_error(statistic(self._batches))))

    def mean(self) -> Simulated:
        return self._figure(lambda values: values.mean(axis=-1))

    def deviation(self) -> Simulated:
        return self._figure(lambda values: values.std(axis=-1, ddof=1))

    def value_at_risk(self, level: float) -> Simulated:
        return self._figure(lambda values: quantile(values, level) - values.mean(axis=-1))

    def tail_value_at_risk(self, level: float) -> Simulated:
        def beyond(values: Amounts) -> Any:
            return values[..., min(int(level * values.shape[-1]), values.shape[-1] - 1) :].mean(axis=-1)

        return self._figure(lambda values: beyond(values) - values.mean(axis=-1))


@dataclass(frozen=True, eq=False)
class View:
    """Of the whole run-off, or of next year's claims development result."""

    deviation: Simulated
    values_at_risk: dict[float, Simulated]
    tail_values_at_risk: dict[float, Simulated]
    shares: Amounts  # of the simulations in each bar of the histogram


@dataclass(frozen=True, eq=False)
class Distribution:
    mean: Simulated
    ultimate: View
    one_year: View | None
    bars: Amounts  # the middle of each
    yearly_deviations: list[Simulated]
    yearly_values_at_risk: list[Simulated]
    correlations: Amounts  # between the years' results
    fan: Amounts  # levels by dates: payments to date plus the reserve


def yearly_losses(sample: Sample) -> Iterator[Amounts]:
    """Each year's payments and closing reserve, less its opening reserve."""
    for year, payments in enumerate(sample.payments):
        closing = sample.reserves[year + 1] if year + 1 < len(sample.reserves) else 0
        yield payments.astype(float) + closing - sample.reserves[year]


def distribution(sample: Sample, confidence: float, checkpoint: Callable[[], None]) -> Distribution:
    totals, levels = Outcomes(sample.totals), sorted({*LEVELS, confidence})
    low, high = (float(quantile(totals.ordered, level)) for level in (0.001, 0.999))
    edges = np.linspace(low, max(high, low + 1e-6 * (abs(low) or 1)), _BARS + 1)

    def view(outcomes: Outcomes, shift: float) -> View:
        counts = np.diff(np.searchsorted(outcomes.ordered, edges - shift))
        at_risk = {level: outcomes.value_at_risk(level) for level in levels}
        beyond = {level: outcomes.tail_value_at_risk(level) for level in levels}
        return View(outcomes.deviation(), at_risk, beyond, counts / len(sample.totals))

    one_year, deviations, at_risk, fan = None, [], [], []
    estimates = sample.reserves[:1].sum(axis=0, dtype=float)
    fan.append([float(estimates[0])] * len(FAN))
    for losses in yearly_losses(sample):
        checkpoint()
        outcomes = Outcomes(losses)
        one_year = one_year or view(outcomes, float(sample.reserves[0, 0]))
        deviations.append(outcomes.deviation())
        at_risk.append(outcomes.value_at_risk(confidence))
        estimates += losses
        ordered = np.sort(estimates)
        fan.append([float(quantile(ordered, level)) for level in FAN])
    bars = (edges[:-1] + edges[1:]) / 2
    return Distribution(
        totals.mean(), view(totals, 0), one_year, bars, deviations, at_risk, _correlations(sample), np.array(fan).T
    )


def _correlations(sample: Sample) -> Amounts:
    years, count = sample.payments.shape
    means = np.array([losses.mean() for losses in yearly_losses(sample)])
    products = np.zeros((years, years))
    for first in range(0, count * bool(years), 4096):
        part = slice(first, first + 4096)
        reserves = sample.reserves[:, part].astype(float)
        losses = sample.payments[:, part] + np.diff(reserves, axis=0, append=0 * reserves[:1]) - means[:, None]
        products += np.einsum("is,js->ij", losses, losses)
    return ratio(products, np.sqrt(np.outer(np.diag(products), np.diag(products))))
