"""Development factors and their variances, from the link ratios that the actuary keeps."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.engine.arrays import Amounts, Indices, Mask, ratio
from app.engine.notices import Notice, Refusal
from app.engine.reserving.choices import Choices
from app.engine.reserving.codes import ReservingCode
from app.engine.reserving.triangle import Triangle

# A link ratio weighs its opening amount to this power (Mack 1999, alpha).
WEIGHT_POWERS = {"simple": 0, "volume": 1, "regression": 2}


@dataclass(frozen=True, eq=False)
class Steps:
    """Mack's model: over a step, C grows by its factor, with variance sigma² × C^(2 - power)."""

    factors: Amounts
    variances: Amounts  # sigma squared
    factor_variances: Amounts
    power: int

    @cached_property
    def growth(self) -> Amounts:
        """From the first period to each period."""
        return np.concatenate([[1.0], np.cumprod(self.factors)])

    @cached_property
    def weights(self) -> Amounts:
        """What today's factor weighs against new link ratios. One that is certain never moves."""
        weights = np.maximum(ratio(self.variances, self.factor_variances), 1e-30)
        return np.where(self.factor_variances > 0, weights, np.inf)

    def then(self, later: "Steps") -> "Steps":
        return Steps(
            np.append(self.factors, later.factors),
            np.append(self.variances, later.variances),
            np.append(self.factor_variances, later.factor_variances),
            self.power,
        )


@dataclass(frozen=True, eq=False)
class Development:
    ratios: Amounts  # origins by steps; NaN where there is no ratio
    used: Mask
    allowed: Mask  # the pairs that the actuary keeps, even those that give no ratio
    weights: Amounts  # of each ratio; 0 where it is not used
    averages: Amounts  # the factors, before any is typed in
    steps: Steps
    has_variances: bool  # some step has two ratios
    notices: tuple[Notice, ...]


def develop(triangle: Triangle, choices: Choices) -> Development:
    opening, closing = triangle.cumulative[:, :-1], triangle.cumulative[:, 1:]
    known = known_pairs(triangle)
    usable = known & (opening > 0)
    ratios = np.where(usable, closing / np.where(usable, opening, 1), np.nan)
    excluded = _exclusions(triangle, choices, known)
    allowed = known & ~excluded
    if months := [one for one in (12 * (choices.latest_years or 0), choices.latest_months) if one]:
        closes = triangle.starts[:, None] + triangle.ages(triangle.periods)[1:]
        allowed &= closes > triangle.end - min(months)
    for step, pick in choices.picks:
        column = step_index(step, triangle.periods - 1)
        allowed[:, column] = _picked(pick, known[:, column], excluded[:, column], ratios[:, column])
    used = usable & allowed

    power = WEIGHT_POWERS[choices.average]
    weights = np.where(used, opening, 0) ** power * used
    total, counts = weights.sum(axis=0), used.sum(axis=0)
    kept = np.where(used, ratios, 0)
    averages = np.where(counts > 0, ratio((weights * kept).sum(axis=0), total), 1.0)
    estimated = ratio((weights * deviations(kept, averages) ** 2).sum(axis=0), np.maximum(counts - 1, 0))

    holes = ~known & (np.arange(triangle.periods - 1) < triangle.latest_period[:, None])
    left_out = {
        ReservingCode.ratios_excluded: excluded,
        ReservingCode.ratios_from_zero: allowed & ~usable,
        ReservingCode.ratios_at_hole: holes,
    }
    notices = [code(cells=name_cells(triangle, mask)) for code, mask in left_out.items() if mask.any()]
    if empty := tuple(step for step in name_steps(counts == 0) if step not in dict(choices.factors)):
        notices.append(ReservingCode.step_without_ratio(steps=empty))
    # A typed factor is no surer than the ratios that it replaces.
    replaced = (counts == 0) & typed_steps(choices, len(counts))
    total = np.where(replaced, (np.where(usable, opening, 0) ** power * usable).sum(axis=0), total)
    variances = complete_variances(estimated, counts + replaced, choices.last_sigma, notices)
    steps = Steps(with_typed(averages, choices), variances, ratio(variances, total), power)
    return Development(ratios, used, allowed, weights, averages, steps, bool((counts > 1).any()), tuple(notices))


def _picked(pick: str, known: Mask, excluded: Mask, ratios: Amounts) -> Mask:
    """The pairs of one step. One that is struck out is not replaced by an older one."""
    kept = known & ~excluded
    if pick.startswith("last_"):
        kept[np.flatnonzero(known)[: -int(pick.removeprefix("last_"))]] = False
    elif pick == "trimmed" and len(rows := np.flatnonzero(kept & ~np.isnan(ratios))) > 2:
        kept[rows[np.argsort(ratios[rows], kind="stable")[[0, -1]]]] = False
    return kept


def known_pairs(triangle: Triangle) -> Mask:
    return np.asarray(~np.isnan(np.diff(triangle.cumulative, axis=1)))


def deviations(values: Amounts, means: Amounts) -> Amounts:
    """Without rounding noise, so that equal ratios have a variance of exactly 0."""
    return np.where(np.abs(values - means) > 1e-13 * np.maximum(np.abs(means), 1), values - means, 0.0)


def with_typed(averages: Amounts, choices: Choices) -> Amounts:
    factors = averages.copy()
    for step, factor in choices.factors:
        factors[step_index(step, len(factors))] = factor
    return factors


def typed_steps(choices: Choices, count: int) -> Mask:
    return np.isin(np.arange(count) + 1, list(dict(choices.factors)))


def step_index(step: int, count: int) -> int:
    if not 1 <= step <= count:
        raise Refusal(ReservingCode.no_such_step(step=step, count=count))
    return step - 1


def name_steps(mask: Mask) -> tuple[int, ...]:
    return tuple(int(index) + 1 for index in np.flatnonzero(mask))


def name_cells(triangle: Triangle, mask: Mask) -> tuple[str, ...]:
    """Cells as `origin:column`, the first column being 1."""
    return tuple(f"{triangle.origins[row]}:{column + 1}" for row, column in np.argwhere(mask))


def _exclusions(triangle: Triangle, choices: Choices, known: Mask) -> Mask:
    excluded = np.zeros_like(known)
    for origin, step in choices.exclude:
        row = triangle.origins.index(origin) if origin in triangle.origins else None
        if row is None or not 1 <= step < triangle.periods or not known[row, step - 1]:
            raise Refusal(ReservingCode.no_such_ratio(cell=f"{origin}:{step}"))
        excluded[row, step - 1] = True
    return excluded


def complete_variances(estimated: Amounts, counts: Indices, rule: str, notices: list[Notice]) -> Amounts:
    """Give a variance to each step that has one ratio only."""
    measured, single = counts > 1, counts == 1
    variances = estimated.copy()
    if not measured.any() or not single.any():
        return variances
    if rule == "log_linear":
        steps = np.flatnonzero(measured & (estimated > 0))
        if len(steps) < 2:
            raise Refusal(ReservingCode.log_linear_needs_two_sigmas())
        line = np.polyfit(steps, np.log(estimated[steps]), 1)
        variances[single] = np.exp(np.polyval(line, np.flatnonzero(single)))
        return variances
    available = measured.copy()
    for step in np.flatnonzero(single):
        before = variances[:step][available[:step]]
        if len(before) >= 2:
            variances[step] = min(before[-1], before[-2], float(ratio(before[-1] ** 2, before[-2])))
        else:
            variances[step] = before[-1] if len(before) else estimated[measured][0]
            notices.append(ReservingCode.sigma_from_neighbour(step=int(step) + 1))
        available[step] = True
    return variances
