"""Parameters from a yearly history (1.2), and from today's curve."""

import math
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, replace
from functools import partial

import numpy as np
from scipy.optimize import lsq_linear
from scipy.special import chdtrc, fdtrc, stdtr

from app.engine.arrays import Amounts, Indices
from app.engine.curves.curve import Curve
from app.engine.notices import Notice, Refusal
from app.engine.scenarios.model import ERRORS, ScenarioCode
from app.engine.scenarios.processes import Reverting, SquareRoot, decayed
from app.engine.scenarios.rates import CoxIngersollRoss, Fisher, Vasicek

FEWEST_YEARS = 10
_NO_VARIATION = 1e-9
_NOW, _ONE_YEAR = np.array(0.0), np.array(1.0)


@dataclass(frozen=True, eq=False)
class SeriesRegression:
    """With the paper's checks. Probabilities are those of so large a statistic, were the null hypothesis true."""

    has_constant: bool  # it is then the first coefficient
    coefficients: Amounts
    standard_errors: Amounts
    residuals: Amounts
    error: float  # the standard deviation of the residuals
    student: Amounts  # that each coefficient is 0
    adjusted_r_squared: float | None  # None, like Fisher's, for a constant alone
    fisher: float | None  # that every slope is 0
    zero_mean: float
    breusch_godfrey: float  # that there is no autocorrelation of order 1
    arch: float  # that there is no ARCH effect of order 1
    jarque_bera: float  # that the residuals are normal


def regress(
    values: Amounts, variable: Amounts | None, constant: bool, instruments: Amounts | None = None
) -> SeriesRegression:
    """Least squares on a constant, a variable or both. With `instruments` (observations by columns), in two stages."""
    count = len(values)
    design = np.column_stack([*[np.ones(count)] * constant, *([] if variable is None else [variable])])
    used = design if instruments is None else _fitted(design, instruments)
    coefficients, freedom = np.linalg.lstsq(used, values)[0], count - design.shape[1]
    residuals = values - design @ coefficients
    variance = float(residuals @ residuals) / freedom
    standard_errors = np.sqrt(variance * np.linalg.inv(used.T @ used).diagonal())
    scores = coefficients / standard_errors
    total = float(np.sum((values - constant * values.mean()) ** 2)) / (count - constant)

    lagged = np.concatenate([[0.0], residuals[:-1]])
    # In two stages the variable may bear the last error, so that one joins the instruments.
    explaining = design if instruments is None else _fitted(design, np.column_stack([instruments, lagged]))
    standard = (residuals - residuals.mean()) / residuals.std()
    shape = np.mean(standard**3) ** 2 + (np.mean(standard**4) - 3) ** 2 / 4
    return SeriesRegression(
        constant,
        coefficients,
        standard_errors,
        residuals,
        variance**0.5,
        student=2 * stdtr(freedom, -np.abs(scores)),
        adjusted_r_squared=None if variable is None else 1 - variance / total,
        fisher=None if variable is None else float(fdtrc(1, freedom, scores[-1] ** 2)),
        zero_mean=float(chdtrc(1, count * residuals.mean() ** 2 / residuals.var(ddof=1))),
        breusch_godfrey=_lagrange_multiplier(residuals, explaining, lagged),
        arch=_lagrange_multiplier(residuals[1:] ** 2, residuals[:-1] ** 2),
        jarque_bera=float(chdtrc(2, count * shape / 6)),
    )


def _fitted(values: Amounts, design: Amounts) -> Amounts:
    return np.asarray(design @ np.linalg.lstsq(design, values)[0])


def _lagrange_multiplier(values: Amounts, *columns: Amounts) -> float:
    """From n × R², for one restriction."""
    if not values.var():
        return 1.0
    explained = _fitted(values, np.column_stack([np.ones(len(values)), *columns])).var() / values.var()
    return float(chdtrc(1, len(values) * explained))


@dataclass(frozen=True, eq=False)
class EconomicHistory:
    """Consecutive years. A series is NaN before it starts and after it ends, and has no gap. Rates are nominal."""

    years: Indices
    inflation: Amounts
    short_rate: Amounts
    long_rate: Amounts
    equity_return: Amounts
    dividend_yield: Amounts
    property_return: Amounts

    def real(self, nominal: Amounts) -> Amounts:
        return (1 + nominal) / (1 + self.inflation) - 1


@dataclass(frozen=True, eq=False)
class SeriesFit:
    years: Indices  # of the residuals
    regression: SeriesRegression
    parameters: Mapping[str, float]


def calibrate(history: EconomicHistory, as_published: bool = False) -> dict[str, SeriesFit | Notice]:
    """For each of `ERRORS`, and for `nominal`, its fit or why there is none. A series that is not given is left out."""
    years, short, long = history.years, history.real(history.short_rate), history.real(history.long_rate)
    excess = np.log1p(history.equity_return) - np.log1p(_lagged(history.short_rate))
    attempts: dict[str, tuple[Amounts, Callable[[], SeriesFit]]] = {
        "inflation": (history.inflation, partial(_reverting, years, history.inflation)),
        "real_long": (history.long_rate, partial(_reverting, years, long)),
        "real_short": (history.short_rate, partial(_seeking, years, short, long, as_published)),
        "nominal": (history.short_rate, partial(_reverting, years, np.log1p(history.short_rate))),
        "equity": (history.equity_return, partial(_independent, years, excess)),
        "dividend": (history.dividend_yield, partial(_reverting, years, np.log(history.dividend_yield))),
        "property": (history.property_return, partial(_reverting, years, history.property_return)),
    }
    fits: dict[str, SeriesFit | Notice] = {}
    for name, (given, attempt) in attempts.items():
        try:
            fits |= {} if np.isnan(given).all() else {name: attempt()}
        except Refusal as refusal:
            fits[name] = refusal.reason.about(variable=name)
    return fits


def _lagged(values: Amounts) -> Amounts:
    return np.concatenate([[np.nan], values[:-1]])


def _complete(years: Indices, *series: Amounts) -> tuple[Indices, Amounts]:
    """The years in which every series is known, and the series in those years."""
    known = ~np.isnan(series).any(axis=0)
    if known.sum() < FEWEST_YEARS:
        raise Refusal(ScenarioCode.scenario_history_short(count=int(known.sum()), fewest=FEWEST_YEARS))
    kept = np.array(series)[:, known]
    if kept.std(axis=1).min() < _NO_VARIATION:
        raise Refusal(ScenarioCode.scenario_history_constant())
    return years[known], kept


def _regress(
    values: Amounts, variable: Amounts, constant: bool, instruments: Amounts | None = None
) -> SeriesRegression:
    if np.sqrt(1 - min(np.corrcoef(values, variable)[0, 1] ** 2, 1)) < 1e-6 or variable.std() < _NO_VARIATION:
        raise Refusal(ScenarioCode.scenario_history_constant())
    return regress(values, variable, constant, instruments)


def _speed_and_volatility(persistence: float, error: float) -> dict[str, float]:
    if not 0 < persistence < 1:
        raise Refusal(ScenarioCode.scenario_history_not_reverting(persistence=float(persistence)))
    speed = -math.log(persistence)
    return {"speed": speed, "volatility": error / math.sqrt(decayed(2 * speed, 1))}


def _reverting(years: Indices, values: Amounts) -> SeriesFit:
    years, (after, before) = _complete(years, values, _lagged(values))
    regression = _regress(after, before, constant=True)
    constant, persistence = regression.coefficients
    found = _speed_and_volatility(persistence, regression.error)
    found |= {"mean": float(constant / (1 - persistence)), "start": float(after[-1])}
    return SeriesFit(years, regression, found)


def _seeking(years: Indices, short: Amounts, long: Amounts, as_published: bool) -> SeriesFit:
    """The change in the short rate, on its gap to the long one.

    The paper predicts the long rate from its own past alone, and regresses on the predicted gap. That is biased when
    the two rates' errors are correlated, so by default the first stage takes the short rate as an instrument too.
    """
    series = short, _lagged(short), _lagged(long), _lagged(_lagged(long))
    kept, (after, before, target, earlier) = _complete(years, *series)
    if (target - before).std() < _NO_VARIATION:
        raise Refusal(ScenarioCode.scenario_history_constant())
    if as_published:
        _years, (later, previous) = _complete(years, long, _lagged(long))
        constant, slope = _regress(later, previous, constant=True).coefficients
        regression = _regress(after - before, constant + slope * earlier - before, constant=False)
    else:
        instruments = np.column_stack([np.ones(len(kept)), earlier, before])
        regression = _regress(after - before, target - before, False, instruments)
    found = _speed_and_volatility(1 - regression.coefficients[0], regression.error)
    return SeriesFit(kept, regression, {**found, "start": float(after[-1])})


def _independent(years: Indices, values: Amounts) -> SeriesFit:
    years, (kept,) = _complete(years, values)
    regression = regress(kept, None, constant=True)
    return SeriesFit(years, regression, {"mean": float(regression.coefficients[0]), "variance": regression.error**2})


def one_factor_parameters(fit: SeriesFit, square_root: bool) -> dict[str, float]:
    """From the fit of ln(1 + the one-year rate), which is linear in the instantaneous rate."""
    seen = Reverting(**fit.parameters)
    found = replace(seen, mean=max(seen.mean, 1e-6)) if square_root else seen
    slope = float(decayed(seen.speed, 1))
    for _round in range(8):
        # Around its mean, the square root process has the variance of a Gaussian one whose volatility is σ √mean.
        volatility = seen.volatility / slope / (math.sqrt(max(found.mean, 1e-6)) if square_root else 1)
        found = replace(found, volatility=volatility)
        model = CoxIngersollRoss(SquareRoot(**asdict(found))) if square_root else Vasicek(found)
        level, slope = map(float, model.affine(_NOW, _ONE_YEAR))
        found = replace(found, mean=(seen.mean + level) / slope, start=(seen.start + level) / slope)
        if square_root and found.mean <= 0:
            break
    return asdict(found)


def fitted_to_curve(
    model: Vasicek | CoxIngersollRoss, curve: Curve, maturities: Amounts, bounds: Mapping[str, tuple[float, float]]
) -> dict[str, float]:
    """Of `mean` and `start`, those that have `bounds`, by least squares on the yields, which are linear in them."""

    def yields(**changes: float) -> Amounts:
        changed = replace(model, process=replace(model.process, **changes))  # type: ignore[arg-type]
        level, slope = changed.affine(_NOW, maturities)
        return np.asarray((slope * changed.process.start - level) / maturities)

    zeros = dict.fromkeys(bounds, 0.0)
    design = np.column_stack([yields(**zeros | {name: 1.0}) - yields(**zeros) for name in bounds])
    wanted = np.log1p(curve.spot(maturities)) - yields(**zeros)
    solution = lsq_linear(design, wanted, tuple(zip(*bounds.values(), strict=True)), method="bvls").x
    return dict(zip(bounds, solution.tolist(), strict=True))


def levels_on_curve(
    fisher: Callable[[Amounts], Fisher], start: Amounts, curve: Curve, maturities: Amounts
) -> list[float]:
    """The real rates for which Ahlgrim's yields lie nearest to the curve's. They stay within 5 points of `start`."""

    def gaps(levels: Amounts) -> Amounts:
        model = fisher(levels)
        today = np.array([[model.inflation.start], [model.short.start], [model.long.start]])
        return np.asarray(-model.log_prices(today, maturities)[:, 0] / maturities - np.log1p(curve.spot(maturities)))

    # The yields are all but linear in them. The first year weighs most, since it is today's short rate.
    weights, gap = np.where(maturities == 1, 5.0, 1.0), gaps(start)
    design = np.column_stack([(gaps(start + 0.01 * one) - gap) / 0.01 for one in np.eye(len(start))])
    moves = lsq_linear(design * weights[:, None], -gap * weights, (-0.05, 0.05), method="bvls").x
    return [round(one, 6) for one in (start + moves).tolist()]


def residual_correlations(fits: Mapping[str, SeriesFit], others: Amounts) -> tuple[Amounts, tuple[str, ...]]:
    """Over the years that the fits share, with the names of the errors that were measured.

    An error without a fit keeps the regression on the measured ones that it has in `others`, so the whole is still a
    correlation matrix.
    """
    names = tuple(name for name in ERRORS if name in fits)
    if len(names) < 2:
        return others, ()
    shared = sorted(set.intersection(*(set(fits[name].years.tolist()) for name in names)))
    if len(shared) < FEWEST_YEARS:
        raise Refusal(ScenarioCode.scenario_history_apart(count=len(shared), fewest=FEWEST_YEARS))
    measured = np.corrcoef([fits[name].regression.residuals[np.isin(fits[name].years, shared)] for name in names])
    own = [ERRORS.index(name) for name in names]
    before = others[np.ix_(own, own)]
    loadings = np.linalg.solve(before, others[own]).T
    covariances = others + loadings @ (measured - before) @ loadings.T
    sizes = np.sqrt(covariances.diagonal())
    return (covariances + covariances.T) / 2 / np.outer(sizes, sizes), names
