"""A correlation matrix that a user gave: whether it is one, and how to draw from it."""

import numpy as np

from app.engine.arrays import Amounts
from app.engine.notices import Refusal
from app.engine.samples.codes import SampleCode

_ROUNDING = 1e-9


def correlation_factor(matrix: Amounts) -> Amounts:
    """A square matrix F such that F Fᵀ is the given one. Correlations of ±1 are allowed."""
    is_symmetric = np.allclose(matrix, matrix.T, rtol=0, atol=_ROUNDING)
    if not (is_symmetric and np.allclose(np.diag(matrix), 1) and np.abs(matrix).max() <= 1 + _ROUNDING):
        raise Refusal(SampleCode.correlations_malformed())
    variances, axes = np.linalg.eigh(matrix)
    if variances[0] < -_ROUNDING:
        raise Refusal(SampleCode.correlations_impossible(eigenvalue=float(variances[0])))
    if variances[0] > _ROUNDING:
        return np.asarray(np.linalg.cholesky(matrix), float)
    # The symmetric root is unique, so a seed draws the same on every machine.
    return np.asarray(axes * np.sqrt(variances.clip(0)) @ axes.T, float)
