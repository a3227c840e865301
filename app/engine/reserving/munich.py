"""The Munich chain ladder of Quarg and Mack (2004): each triangle's factors follow its ratio to the other."""

from dataclasses import dataclass, replace

import numpy as np

from app.engine.arrays import Amounts, ratio
from app.engine.notices import Refusal
from app.engine.reserving.chain_ladder import chain_ladder, instead_of_ladder
from app.engine.reserving.choices import Choices
from app.engine.reserving.codes import ReservingCode
from app.engine.reserving.factors import deviations, typed_steps
from app.engine.reserving.result import Fit
from app.engine.reserving.triangle import Triangle


@dataclass(frozen=True, eq=False)
class _Side:
    """One of the two triangles. By step, but for its correlation."""

    ladder: Fit
    usual_ratios: Amounts  # of the other triangle to this one
    slopes: Amounts  # how far the factor moves with that ratio
    correlation: float  # lambda

    def next(self, step: int, own: Amounts, other: Amounts) -> Amounts:
        gap = other - self.usual_ratios[step] * own
        return np.asarray(own * self.ladder.steps.factors[step] + self.slopes[step] * gap)


def munich(triangle: Triangle, choices: Choices) -> Fit:
    """The projection of `triangle`, which is either of the two. Each then takes its own tail."""
    if choices.other is None:
        raise Refusal(ReservingCode.needs_both_triangles())
    if choices.index:
        raise Refusal(ReservingCode.index_on_incurred())
    other = choices.other.triangle
    if not triangle.has_cells_of(other):
        raise Refusal(ReservingCode.paid_and_incurred_differ())
    first, second = _side(triangle, other, choices), _side(other, triangle, choices.turned(triangle))

    own, beside = triangle.latest, other.latest
    future = np.zeros_like(first.ladder.future)
    for step, factor in enumerate(first.ladder.steps.factors):
        moves = triangle.latest_period <= step
        if step < triangle.periods - 1:
            later, beside = first.next(step, own, beside), np.where(moves, second.next(step, beside, own), beside)
        else:
            later = own * factor
        future[:, step + 1] = np.where(moves, later - own, 0)
        own = own + future[:, step + 1]
    fit = instead_of_ladder(first.ladder, "munich", future)
    notices = list(fit.notices)
    if min(first.correlation, second.correlation) < 0:
        notices.append(ReservingCode.munich_not_correlated())
    if (lost := (own <= 0) & (triangle.latest > 0)).any():
        raise Refusal(ReservingCode.munich_diverges(origins=triangle.named(lost)))
    statistics = {"munich.correlation": first.correlation, "munich.other_ultimate": float(beside.sum())}
    statistics["munich.other_ultimate"] *= second.ladder.tail.factor
    return replace(fit, notices=tuple(notices), statistics=statistics)


def _side(triangle: Triangle, other: Triangle, choices: Choices) -> _Side:
    ladder, count = chain_ladder(triangle, choices), triangle.periods - 1
    development = ladder.development
    known = (triangle.cumulative[:, :-1] > 0) & (other.cumulative[:, :-1] > 0)
    own, beside = (np.where(known, one.cumulative[:, :-1], 0) for one in (triangle, other))
    usual = ratio(beside.sum(axis=0), own.sum(axis=0))
    gaps = deviations(ratio(beside, own), usual) * np.sqrt(own)
    rhos = np.sqrt(ratio((gaps**2).sum(axis=0), np.maximum(known.sum(axis=0) - 1, 0)))

    # The model's variance is in proportion to the amount, whichever average gives the factors.
    used = development.used & known
    surprises = deviations(np.where(used, development.ratios, 0), development.averages) * np.sqrt(own) * used
    sigmas = np.sqrt(ladder.steps.variances[:count] * ratio((own * used).sum(axis=0), development.weights.sum(axis=0)))
    measured = used & (used.sum(axis=0) > 1) & (sigmas > 0) & (rhos > 0)
    of_ratios, of_factors = ratio(gaps, rhos)[measured], ratio(surprises, sigmas)[measured]
    if not of_ratios.any():
        raise Refusal(ReservingCode.munich_too_few_ratios())
    correlation = float(of_ratios @ of_factors / (of_ratios @ of_ratios))
    # A typed factor stands as it is typed.
    slopes = correlation * ratio(sigmas, rhos) * ~typed_steps(choices, count)
    return _Side(ladder, usual, slopes, correlation)
