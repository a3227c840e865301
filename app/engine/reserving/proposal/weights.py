"""From each method's track record and each origin's maturity to the weights."""

import numpy as np

from app.engine.arrays import Amounts, Mask, ratio
from app.engine.reserving.proposal.recipe import Recipe

METHODS = (("chain_ladder", "paid"), ("cape_cod", "paid"), ("chain_ladder", "incurred"), ("cape_cod", "incurred"))
ON_INCURRED = np.array([basis == "incurred" for _model, basis in METHODS])
IS_CAPE_COD = np.array([model == "cape_cod" for model, _basis in METHODS])
_LEAST_ERROR = 0.02  # of the largest, since a perfect record is luck


def method_weights(errors: Amounts, paid_shares: Amounts, usable: Mask, recipe: Recipe) -> Amounts:
    """Origins by methods, for one triangle or a stack of them. Without a track record, all errors are 0."""
    relative = ratio(errors, errors.max(axis=-1, keepdims=True)) + _LEAST_ERROR
    on_cape_cod = recipe.cape_cod + recipe.maturity * (np.clip(paid_shares, 0, 1)[..., None] - 0.5)
    scores = np.exp(recipe.incurred * ON_INCURRED + on_cape_cod * IS_CAPE_COD)
    scores = usable * scores / relative[..., None, :] ** recipe.back_test
    return ratio(scores, scores.sum(axis=-1, keepdims=True))


def in_whole_percents(weights: Amounts) -> Amounts:
    """Each row still adds up to 1."""
    running = np.round(100 * np.cumsum(weights, axis=-1))
    return np.asarray(np.diff(running, axis=-1, prepend=0.0) / 100)
