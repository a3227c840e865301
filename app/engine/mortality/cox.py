"""Cox's proportional hazards between populations, with age as the time scale."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from app.engine.arrays import Amounts
from app.engine.mortality.codes import MortalityCode
from app.engine.notices import Refusal

_ITERATIONS = 40
_TOLERANCE = 1e-10


@dataclass(frozen=True, eq=False)
class Cox:
    coefficients: Amounts  # θ: the force of mortality is multiplied by exp(θ)
    errors: Amounts

    @property
    def probabilities(self) -> Amounts:
        return np.asarray(2 * ndtr(-np.abs(self.coefficients / self.errors)))

    def multiples(self, confidence: float) -> Amounts:
        """For each coefficient: exp(θ) and its two bounds."""
        margins = np.outer(self.errors, [0, -1, 1]) * ndtri((1 + confidence) / 2)
        return np.asarray(np.exp(self.coefficients[:, None] + margins))


def cox(at_risk: Amounts, deaths: Amounts, traits: Amounts) -> Cox:
    """`at_risk` and `deaths` are populations by steps of age, and `traits` populations by coefficients."""
    steps = deaths.any(axis=0)
    at_risk, totals, seen = at_risk[:, steps], deaths[:, steps].sum(axis=0), deaths.sum(axis=1) @ traits
    coefficients = np.zeros(traits.shape[1])
    for _iteration in range(_ITERATIONS):
        weights = at_risk * np.exp(traits @ coefficients)[:, None]
        weights /= weights.sum(axis=0)
        means = weights.T @ traits
        information = (traits.T * (weights @ totals)) @ traits - (means.T * totals) @ means
        # No information: two traits go together, or the populations never share an age, or one has all the deaths.
        if np.linalg.eigvalsh(information)[0] < 1e-6:
            break
        step = np.linalg.solve(information, seen - totals @ means)
        if np.abs(step).max() < _TOLERANCE:
            return Cox(coefficients, np.sqrt(np.diag(np.linalg.inv(information))))
        coefficients = coefficients + step / max(1.0, np.abs(step).max())
    raise Refusal(MortalityCode.experience_cox_impossible())


def abated(rates: Amounts, coefficient: float) -> Amounts:
    """Kamega, 2.5."""
    return np.asarray(1 - (1 - rates) ** np.exp(coefficient))
