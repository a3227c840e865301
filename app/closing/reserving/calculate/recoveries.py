"""Claims net of what was recovered from those liable for them."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from app.engine.reserving.triangle import Triangle
from app.language import _
from app.model.errors import InputError, Place


@lru_cache(maxsize=32)
def net_of_recoveries(claims: Triangle, recoveries: Triangle, place: Place) -> Triangle:
    """An origin or a cell that the recoveries leave out has recovered nothing more."""
    periods = [(one.origin_months, one.development_months, one.first_age) for one in (claims, recoveries)]
    within = np.isin(recoveries.starts, claims.starts).all() and recoveries.periods <= claims.periods
    if periods[0] != periods[1] or not within or recoveries.end > claims.end:
        text = _("The recoveries have origins or periods that the claims do not have. Give both the same ones.")
        raise InputError(text, place)
    if (recoveries.latest < 0).any():
        raise InputError(_("Recoveries are deducted from the claims. Give them as positive amounts."), place)
    collected = np.full((len(claims.origins), claims.periods + 1), np.nan)
    collected[:, 0] = 0
    collected[np.searchsorted(claims.starts, recoveries.starts), 1 : recoveries.periods + 1] = recoveries.cumulative
    last_known = np.maximum.accumulate(~np.isnan(collected) * np.arange(claims.periods + 1), axis=1)
    return replace(claims, cumulative=claims.cumulative - np.take_along_axis(collected, last_known, axis=1)[:, 1:])
