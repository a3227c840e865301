"""Least squares, in one stage or two, with the paper's checks of the fit and of its residuals (1.2)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, fdtrc, stdtr

from app.engine.arrays import Amounts


@dataclass(frozen=True, eq=False)
class SeriesRegression:
    """Probabilities are those of so large a statistic, were the null hypothesis true."""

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
    """On a constant, one variable or both. With `instruments` (observations by columns), in two stages."""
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
