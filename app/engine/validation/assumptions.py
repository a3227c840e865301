"""Every test of Mack's assumptions on one triangle."""

import math
from dataclasses import dataclass, replace

import numpy as np

from app.engine.arrays import Amounts, Indices, Mask, ratio
from app.engine.reserving.choices import Choices
from app.engine.reserving.factors import develop, deviations
from app.engine.reserving.triangle import Triangle
from app.engine.samples.correlations import COEFFICIENTS, CorrelationCoefficient, correlate
from app.engine.samples.probabilities import NORMAL, kolmogorov_probability, normal_probability, student_probability
from app.engine.validation.verdicts import LEAST_FREEDOM, Judgement, check, pooled_check

_FEWEST_POINTS = 4
AXES = ("origin", "development", "calendar")
_SMALLEST_HALF = 8


@dataclass(frozen=True, eq=False)
class ObservedLinks:
    """The link ratios that the actuary keeps, origins by steps. NaN stands where a ratio is not used."""

    triangle: Triangle
    ratios: Amounts
    opening: Amounts
    weights: Amounts  # 0 where a ratio is not used
    averages: Amounts
    residuals: Amounts  # Mack's, in standard deviations; NaN too in a step that does not vary
    closes: Indices  # the month at whose start each ratio's diagonal closes

    @property
    def used(self) -> Mask:
        return np.asarray(~np.isnan(self.ratios))


def link_ratios(triangle: Triangle, choices: Choices) -> ObservedLinks:
    development = develop(triangle, replace(choices, last_sigma="mack", factors=()))
    used, averages, sigmas = development.used, development.averages, np.sqrt(development.steps.variances)
    gaps = np.sqrt(development.weights) * deviations(np.where(used, development.ratios, 0), averages)
    varies = used & (used.sum(axis=0) > 1) & (sigmas > 0)
    return ObservedLinks(
        triangle,
        # Ratios that differ by rounding noise alone are ties.
        np.where(used, development.ratios.round(12), np.nan),
        np.where(used, triangle.cumulative[:, :-1], np.nan),
        development.weights,
        averages,
        np.where(varies, ratio(gaps, sigmas).round(12), np.nan),
        triangle.starts[:, None] + triangle.ages(triangle.periods)[1:],
    )


@dataclass(frozen=True)
class Diagonal:
    closes: int
    large: int  # the ratios above their step's median
    small: int

    @property
    def moments(self) -> tuple[float, float]:
        """The mean and the variance of the lesser count, if each ratio falls on either side by chance."""
        count = self.large + self.small
        central = math.comb(count - 1, (count - 1) // 2) * count / 2**count
        mean = count / 2 - central
        return mean, (count - 1) * (count / 4 - central) + mean - mean**2

    @property
    def probability(self) -> float:
        count, lesser = self.large + self.small, min(self.large, self.small)
        return float(min(2 * sum(math.comb(count, some) for some in range(lesser + 1)) / 2**count, 1.0))


@dataclass(frozen=True)
class CalendarTest:
    diagonals: tuple[Diagonal, ...]
    z: int
    mean: float
    variance: float
    check: Judgement


def calendar_test(links: ObservedLinks, level: float) -> CalendarTest:
    """Mack's test for calendar-year effects (1994, appendix H)."""
    used = links.used
    ordered, counts, steps = np.sort(links.ratios, axis=0), used.sum(axis=0), np.arange(used.shape[1])
    medians = (ordered[(counts - 1) // 2, steps] + ordered[counts // 2, steps]) / 2
    sides = np.sign(links.ratios - medians)[used]
    months, diagonal = np.unique(links.closes[used], return_inverse=True)
    large, small = (np.bincount(diagonal[sides == side], minlength=len(months)).tolist() for side in (1, -1))
    diagonals = tuple(one for one in map(Diagonal, months.tolist(), large, small) if one.large + one.small > 1)
    z = sum(min(one.large, one.small) for one in diagonals)
    mean, variance = (float(sum(one.moments[rank] for one in diagonals)) for rank in (0, 1))
    score = (z - mean) / math.sqrt(variance) if variance > 0 else None
    enough = sum(one.large + one.small for one in diagonals) >= LEAST_FREEDOM
    probability = normal_probability(score) if enough and score is not None else None
    return CalendarTest(diagonals, z, mean, variance, check(score, probability, level))


@dataclass(frozen=True)
class StepCorrelations:
    step: int
    pairs: int
    coefficients: dict[str, CorrelationCoefficient]


@dataclass(frozen=True)
class Correlations:
    """Spearman's, Kendall's and Pearson's coefficients, step by step and over the whole triangle."""

    steps: tuple[StepCorrelations, ...]  # those in which both columns vary
    checks: dict[str, Judgement]  # by coefficient; the statistic is the mean of the steps', weighted by precision
    variances: dict[str, float]  # of those means


def correlations(first: Amounts, second: Amounts, level: float) -> Correlations:
    """Each column of `first` against the same column of `second`, on the rows where both are known."""
    steps = []
    for column, known in enumerate((~np.isnan(first + second)).T):
        if found := correlate(first[known, column], second[known, column]):
            steps.append(StepCorrelations(column + 1, int(known.sum()), found))
    checks, variances = {}, {}
    enough = sum(one.pairs - 1 for one in steps) >= LEAST_FREEDOM
    for name in COEFFICIENTS:
        own = {one.step: one.coefficients[name] for one in steps}
        if not own:
            checks[name] = Judgement("too_little_data")
            continue
        # For Spearman's, this is the global test of Mack (1994, appendix G).
        variance = variances[name] = 1 / sum(1 / one.variance for one in own.values())
        mean = variance * sum(one.value / one.variance for one in own.values())
        probability = normal_probability(mean / math.sqrt(variance)) if enough else None
        by_step = {step: one.probability for step, one in own.items() if one.probability is not None}
        checks[name] = pooled_check(mean, probability, by_step, level)
    return Correlations(tuple(steps), checks, variances)


@dataclass(frozen=True)
class StepRegression:
    step: int
    points: int
    slope: float  # ordinary least squares through the origin
    explained: float | None  # the share of the closing amounts' variance that this line explains
    intercept: float | None  # of the line that is free to miss the origin, with the model's weights
    probability: float | None  # of so large an intercept


def regressions(links: ObservedLinks) -> tuple[StepRegression, ...]:
    """Each step's amounts against those before: the line through the origin, and whether it needs an intercept."""
    found = []
    for step, used in enumerate(links.used.T):
        if not used.any():
            continue
        opening, closing = links.triangle.cumulative[used, step], links.triangle.cumulative[used, step + 1]
        slope, spread = float(opening @ closing / (opening @ opening)), float(closing.var()) * len(closing)
        varies = len(closing) > 2 and np.ptp(closing) > 0
        explained = 1 - float(((closing - slope * opening) ** 2).sum()) / spread if varies else None
        intercept = _intercept(opening, links.ratios[used, step], links.weights[used, step])
        found.append(StepRegression(step + 1, len(opening), slope, explained, *intercept))
    return tuple(found)


def intercept_check(steps: tuple[StepRegression, ...], level: float) -> Judgement:
    """The steps' normal scores added up (Stouffer), each weighted by the root of its degrees of freedom."""
    total, freedom, by_step = 0.0, 0, {}
    for one in steps:
        if one.probability is not None and one.intercept is not None:
            score = math.copysign(NORMAL.inv_cdf(max(one.probability / 2, 1e-15)), one.intercept)
            total, freedom = total + math.sqrt(one.points - 2) * score, freedom + one.points - 2
            by_step[one.step] = one.probability
    if freedom < LEAST_FREEDOM:
        return Judgement("too_little_data")
    score = total / math.sqrt(freedom)
    return pooled_check(score, normal_probability(score), by_step, level)


def _intercept(opening: Amounts, ratios: Amounts, weights: Amounts) -> tuple[float | None, float | None]:
    """Divided by the opening amount, the line is: ratio = factor + intercept / opening."""
    if len(opening) < _FEWEST_POINTS or np.ptp(opening) <= 1e-9 * opening.max() or not np.ptp(ratios):
        return None, None
    weights = weights / weights.sum()
    inverses, gaps = (values - weights @ values for values in (1 / opening, ratios))
    spread = float(weights @ inverses**2)
    intercept = float(weights @ (inverses * gaps)) / spread
    error = math.sqrt(weights @ (gaps - intercept * inverses) ** 2 / (len(opening) - 2) / spread)
    return intercept, student_probability(intercept / error, len(opening) - 2) if error else 0.0


@dataclass(frozen=True)
class Halves:
    last: int | None  # the row, the step from 0 or the closing month at which the earlier half ends
    sizes: tuple[int, int]
    check: Judgement  # its statistic is the largest distance between the two distributions


def compare_halves(links: ObservedLinks, level: float) -> dict[str, Halves]:
    """Whether early and late residuals have one distribution, as the bootstrap assumes (Kolmogorov and Smirnov)."""
    known = ~np.isnan(links.residuals)
    places = (*np.nonzero(known), links.closes[known])
    return {axis: _halves(links.residuals[known], place, level) for axis, place in zip(AXES, places, strict=True)}


def _halves(residuals: Amounts, places: Indices, level: float) -> Halves:
    """The cut that makes the halves most nearly equal."""
    cuts, counts = np.unique(places, return_counts=True)
    if len(cuts) < 2:
        return Halves(None, (len(residuals), 0), Judgement("too_little_data"))
    last = int(cuts[np.argmin(np.abs(2 * np.cumsum(counts)[:-1] - len(places)))])
    earlier, later = np.sort(residuals[places <= last]), np.sort(residuals[places > last])
    below = [np.searchsorted(half, residuals, side="right") / len(half) for half in (earlier, later)]
    distance, root = float(np.abs(below[0] - below[1]).max()), math.sqrt(len(earlier) * len(later) / len(residuals))
    enough = min(len(earlier), len(later)) >= _SMALLEST_HALF
    # Stephens's correction (1970) for small samples.
    probability = kolmogorov_probability(distance * (root + 0.12 + 0.11 / root)) if enough else None
    return Halves(last, (len(earlier), len(later)), check(distance, probability, level))


@dataclass(frozen=True, eq=False)
class Examination:
    links: ObservedLinks
    calendar: CalendarTest
    regressions: tuple[StepRegression, ...]
    successive: Correlations  # each step's ratios against the next step's
    trend: Correlations  # residuals against opening amounts
    spread: Correlations  # the size of the residuals against opening amounts
    halves: dict[str, Halves]
    checks: dict[str, dict[str, Judgement]]  # by assumption, then by test


def examine(triangle: Triangle, choices: Choices, level: float) -> Examination:
    links = link_ratios(triangle, choices)
    calendar, lines, halves = calendar_test(links, level), regressions(links), compare_halves(links, level)
    successive = correlations(links.ratios[:, :-1], links.ratios[:, 1:], level)
    # Two residuals mirror each other, and the weights alone say which is the larger.
    residuals = np.where(links.used.sum(axis=0) > 2, links.residuals, np.nan)
    trend, spread = (correlations(links.opening, one, level) for one in (residuals, np.abs(residuals)))
    checks = {
        "independence": {"calendar": calendar.check},
        "linearity": {"intercept": intercept_check(lines, level), **_named("successive", successive)},
        "variance": {**_named("spread", spread), **_named("trend", trend)},
        "residuals": {f"kolmogorov.{axis}": one.check for axis, one in halves.items()},
    }
    return Examination(links, calendar, lines, successive, trend, spread, halves, checks)


def _named(family: str, found: Correlations) -> dict[str, Judgement]:
    return {f"{family}.{name}": one for name, one in found.checks.items()}
