"""What the chain ladder would have reserved at an earlier date."""

from dataclasses import replace

import numpy as np

from app.engine.arrays import Amounts
from app.engine.reserving.choices import Choices
from app.engine.reserving.factors import develop
from app.engine.reserving.result import Reserving


def a_year_earlier(reserving: Reserving) -> tuple[Amounts, Amounts] | None:
    """Each origin's payments and reserve twelve months ago; NaN for one that had not begun.

    The paid triangle is cut and averaged as today's is. Steps that it did not yet show take today's pattern.
    """
    paid, choices = reserving.triangle, reserving.choices
    was_known = paid.starts[:, None] + paid.ages(paid.periods) <= paid.end - 12
    cumulative = np.where(was_known, paid.cumulative, np.nan)
    rows, columns = (np.asarray((~np.isnan(cumulative)).any(axis=axis)) for axis in (1, 0))
    if columns.sum() < 2:
        return None
    periods = int(np.flatnonzero(columns)[-1]) + 1
    cut = replace(paid, origins=paid.named(rows), cumulative=cumulative[rows, :periods], starts=paid.starts[rows])
    averaging = Choices(average=choices.average, latest_years=choices.latest_years, latest_months=choices.latest_months)
    growth, reached = develop(cut, averaging).steps.growth, reserving.developed[periods - 1]
    if (growth <= 0).any() or reached <= 0:
        return None
    latest, reserves = np.full((2, len(rows)), np.nan)
    latest[rows] = cut.latest
    reserves[rows] = cut.latest * (growth[-1] / reached / growth[cut.latest_period] - 1)
    return latest, reserves
