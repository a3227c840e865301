"""Development factors and their variances, from the link ratios that the actuary keeps."""

from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts, Mask, ratio
from app.engine.notices import Notice, Refusal, notice
from app.engine.reserving.choices import Choices
from app.engine.reserving.triangle import Triangle

# A link ratio weighs its opening amount to this power (Mack 1999, alpha).
WEIGHT_POWERS = {"simple": 0, "volume": 1, "regression": 2}


@dataclass(frozen=True, eq=False)
class Development:
    ratios: Amounts  # origins by steps; NaN where there is no ratio
    used: Mask
    power: int
    factors: Amounts
    variances: Amounts | None  # sigma squared of each step; None when no step has two ratios
    weights: Amounts  # the total weight behind each factor
    notices: tuple[Notice, ...]

    @property
    def factor_variances(self) -> Amounts | None:
        return None if self.variances is None else ratio(self.variances, self.weights)


def develop(triangle: Triangle, choices: Choices) -> Development:
    opening, closing = triangle.cumulative[:, :-1], triangle.cumulative[:, 1:]
    known = ~np.isnan(opening) & ~np.isnan(closing)
    usable = known & (opening > 0)
    ratios = np.where(usable, closing / np.where(usable, opening, 1), np.nan)
    excluded = _exclusions(triangle, choices, known)
    used = usable & ~excluded

    power = WEIGHT_POWERS[choices.average]
    weights = np.where(used, opening, 0) ** power * used
    total, counts = weights.sum(axis=0), used.sum(axis=0)
    kept = np.where(used, ratios, 0)
    factors = np.where(counts > 0, ratio((weights * kept).sum(axis=0), total), 1.0)
    estimated = ratio((weights * (kept - factors) ** 2).sum(axis=0), np.maximum(counts - 1, 0))

    holes = ~known & (np.arange(triangle.periods - 1) < triangle.latest_period[:, None])
    left_out = {"ratios_excluded": excluded, "ratios_from_zero": known & ~usable, "ratios_at_hole": holes}
    notices = [notice(code, cells=name_cells(triangle, mask)) for code, mask in left_out.items() if mask.any()]
    if (counts == 0).any():
        notices.append(notice("step_without_ratio", steps=tuple(int(s) + 1 for s in np.flatnonzero(counts == 0))))
    variances = _complete_variances(estimated, counts > 1, counts == 1, choices.last_sigma, notices)
    return Development(ratios, used, power, factors, variances, total, tuple(notices))


def name_cells(triangle: Triangle, mask: Mask) -> tuple[str, ...]:
    """Cells as `origin:column`, the first column being 1."""
    return tuple(f"{triangle.origins[row]}:{column + 1}" for row, column in np.argwhere(mask))


def _exclusions(triangle: Triangle, choices: Choices, known: Mask) -> Mask:
    excluded = np.zeros_like(known)
    for origin, step in choices.exclude:
        row = triangle.origins.index(origin) if origin in triangle.origins else None
        if row is None or not 1 <= step < triangle.periods or not known[row, step - 1]:
            raise Refusal("no_such_ratio", cell=f"{origin}:{step}")
        excluded[row, step - 1] = True
    return excluded


def _complete_variances(
    estimated: Amounts, measured: Mask, single: Mask, rule: str, notices: list[Notice]
) -> Amounts | None:
    """Give a variance to each step that has one ratio only."""
    if not measured.any():
        return None
    variances = estimated.copy()
    if not single.any():
        return variances
    if rule == "log_linear":
        steps = np.flatnonzero(measured & (estimated > 0))
        if len(steps) < 2:
            raise Refusal("log_linear_needs_two_sigmas")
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
            notices.append(notice("sigma_from_neighbour", step=int(step) + 1))
        available[step] = True
    return variances
