"""The risk margin of one triangle from its definition, by least squares on simulated paths (Bideault, chapter 2)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts, ratio
from app.engine.curves.curve import Discounting
from app.engine.margin.cost_of_capital import CostOfCapital
from app.engine.reserving.distribution import Simulated, batch_error, in_batches, quantile, yearly_losses
from app.engine.reserving.simulation import Sample

# A parabola can dip below 0 where paths are few, so the fitted scale is held above this share of its mean.
_LOWEST_SCALE = 0.1


@dataclass(frozen=True, eq=False)
class SimulatedMargin:
    """Expected amounts by date, and the margin today by each reading."""

    best_estimates: Amounts
    scr: Amounts
    scr_errors: Amounts
    margins: Amounts
    full: Simulated
    yearly_var: Simulated


def margin_by_definition(
    sample: Sample, discounting: Discounting, cost: CostOfCapital, confidence: float, checkpoint: Callable[[], None]
) -> SimulatedMargin:
    rates = cost.rate * cost.weights(discounting.years)

    def backwards(arranged: Callable[[Amounts], Amounts]) -> tuple[Amounts, Amounts]:
        """The means of SCR(t) and RM(t), as dates by batches."""
        scr, margins = [], []
        later: Amounts | float = 0.0  # BE(t+1)
        margin: Amounts | float = 0.0
        for date in reversed(range(discounting.years)):
            checkpoint()
            state = arranged(sample.best_estimates[date])
            given = _regression_on(state)
            forward = discounting.year_ends[date + 1] / discounting.year_ends[date]
            payments = arranged(sample.payments[date]) * (discounting.factors[date] / discounting.year_ends[date])
            loss = payments + forward * (later + margin) - state
            residuals = loss - given(loss)
            sizes = np.abs(residuals)
            scale = np.maximum(given(sizes), _LOWEST_SCALE * sizes.mean(axis=1, keepdims=True))
            standard = np.maximum(quantile(np.sort(ratio(residuals, scale)), confidence), 0)
            capital = scale * (standard[:, None] / (1 + rates[date] * forward))
            margin = forward * (rates[date] * capital + given(margin + np.zeros_like(state)))
            later = state
            scr.append(capital.mean(axis=1))
            margins.append(np.mean(margin, axis=1))
        return np.array(scr[::-1]), np.array(margins[::-1])

    scr, margins = backwards(lambda values: values[None].astype(float))
    batch_scr, batch_margins = backwards(in_batches)

    def at_risk(losses: Amounts) -> Amounts:
        return np.asarray(quantile(np.sort(losses), confidence) - losses.mean(axis=-1))

    whole, by_batch = zip(*((at_risk(one), at_risk(in_batches(one))) for one in yearly_losses(sample)), strict=True)
    costs = rates * discounting.year_ends[1:]
    return SimulatedMargin(
        best_estimates=sample.best_estimates.mean(axis=1, dtype=float),
        scr=scr[:, 0],
        scr_errors=batch_error(batch_scr),
        margins=margins[:, 0],
        full=Simulated(float(margins[0, 0]), float(batch_error(batch_margins[0]))),
        yearly_var=Simulated(float(costs @ np.array(whole)), float(batch_error(costs @ np.array(by_batch)))),
    )


def _regression_on(state: Amounts) -> Callable[[Amounts], Amounts]:
    """Least squares on 1, the state and its square, within each row."""
    basis: list[Amounts] = []

    def fitted(values: Amounts) -> Amounts:
        mean = values.mean(axis=1, keepdims=True)
        centred = values - mean
        return np.asarray(sum((one * np.einsum("bs,bs->b", one, centred)[:, None] for one in basis), mean + 0 * values))

    def add(values: Amounts) -> None:
        new = values - fitted(values)
        norms = np.sqrt(np.einsum("bs,bs->b", new, new))
        # Rounding noise is no regressor: today's state is the same on every path.
        real = norms > 1e-9 * np.sqrt(np.einsum("bs,bs->b", values, values))
        basis.append(new * ratio(real, norms)[:, None])

    add(state)
    add(basis[0] ** 2)
    return fitted
