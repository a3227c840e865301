"""Claims inflation: past payments at the prices of the latest diagonal, and future ones at their own."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from app.engine.arrays import Amounts
from app.engine.notices import Notice, Refusal
from app.engine.reserving.choices import Choices
from app.engine.reserving.codes import ReservingCode
from app.engine.reserving.triangle import Triangle

# Beyond this factor in a year, up or down, the levels are more likely to be rates, or to change their base.
_LARGEST_MOVE = 1.25


def inflation_notices(paid: Triangle, choices: Choices, future: Amounts) -> Iterator[Notice]:
    yield ReservingCode.inflation_by_index() if choices.index else ReservingCode.inflation_on_top()
    if not choices.index:
        return
    years, levels = np.array(sorted(choices.index)).T
    if (jumps := np.abs(np.diff(np.log(levels))) > np.log(_LARGEST_MOVE) * np.diff(years)).any():
        yield ReservingCode.index_jumps(years=tuple(f"{year:.0f}" for year in years[1:][jumps]))
    closes = paid.starts[:, None] + paid.ages(future.shape[1])
    if not choices.future_inflation and 12 * years[-1] < paid.end:
        yield ReservingCode.no_future_inflation()
    elif not choices.future_inflation and future[closes > 12 * (years[-1] + 1)].any():
        yield ReservingCode.index_stops_early(year=f"{years[-1]:.0f}")


def price_levels(triangle: Triangle, choices: Choices, periods: int) -> Amounts:
    """Of each cell, against the latest diagonal. A year's index stands at its middle, with even growth between."""

    def logarithm(closing_month: Amounts) -> Amounts:
        when = (closing_month - triangle.development_months / 2) / 12 - 0.5
        years, levels = np.array(sorted(choices.index) if choices.index else [[today, 1.0]]).T
        before = np.log(levels[1] / levels[0]) / (years[1] - years[0]) if len(years) > 1 else 0.0
        return np.asarray(
            np.interp(when, years, np.log(levels))
            + before * np.minimum(when - years[0], 0)
            + np.log1p(choices.future_inflation) * np.maximum(when - years[-1], 0)
        )

    today = (triangle.end - triangle.development_months / 2) / 12 - 0.5
    months = (triangle.starts[:, None] + triangle.ages(periods)).astype(float)
    # What is overdue is paid in the next period.
    months = np.where(triangle.ahead(periods), np.maximum(months, triangle.end + triangle.development_months), months)
    return np.asarray(np.exp(logarithm(months) - logarithm(np.array(float(triangle.end)))))


def restated(triangle: Triangle, choices: Choices) -> Triangle:
    """What was paid over a hole counts at the prices of the next known cell."""
    if not choices.index:
        return triangle
    known = ~np.isnan(triangle.cumulative)
    paid_in = (triangle.starts[:, None] + triangle.ages(triangle.periods) - 1)[known] // 12
    first, last = min(choices.index)[0], max(choices.index)[0]
    if paid_in.min() < first or paid_in.max() > last:
        raise Refusal(ReservingCode.index_too_short(first=int(paid_in.min()), last=int(paid_in.max())))
    carried = np.maximum.accumulate(np.where(known, np.arange(triangle.periods), 0), axis=1)
    filled = np.take_along_axis(np.nan_to_num(triangle.cumulative), carried, axis=1)
    increments = np.diff(filled, axis=1, prepend=0.0) / price_levels(triangle, choices, triangle.periods)
    return replace(triangle, cumulative=np.where(known, np.cumsum(increments, axis=1), np.nan))
