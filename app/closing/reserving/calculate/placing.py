"""From a triangle as the user gave it to one that is cumulative, placed in time and net of recoveries."""

from collections import Counter
from dataclasses import replace
from datetime import date
from functools import lru_cache

import numpy as np

from app.closing.reserving.messages import ReservingNotices
from app.engine.arrays import Indices
from app.engine.notices import Notice
from app.engine.reserving.factors import name_cells
from app.engine.reserving.triangle import Triangle
from app.language import _
from app.model.errors import Incomplete, InputError, Place
from app.model.periods import development_ages, month_boundary, month_end, origin_period, place_origins
from app.model.tables import TriangleTable

DEVELOPMENT_MONTHS = {"year": 12, "half_year": 6, "quarter": 3, "month": 1}
# Variances take amounts to the fourth power, which must not vanish. A residue is what a spreadsheet leaves of a zero.
_SMALLEST, _RESIDUE = 1e-30, 1e-30


def build_triangle(
    table: TriangleTable, place: Place, incremental: bool = False, development: str | None = None
) -> tuple[Triangle, list[Notice]]:
    amounts = np.array(table.amounts, dtype=float).reshape(len(table.origins), len(table.developments))
    known = ~np.isnan(amounts)
    if not known.any():
        raise Incomplete(_("The triangle has no amounts. Type, paste or import them."), place)
    largest = float(np.abs(amounts[known]).max())
    if 0 < largest < _SMALLEST:
        raise InputError(_("The amounts are too small to compute with. Check their unit."), place)
    amounts[np.abs(amounts) < _RESIDUE * largest] = 0
    rows = known.any(axis=1)
    labels = np.array(table.origins)
    notices = [] if rows.all() else [ReservingNotices.origins_without_data(origins=tuple(labels[~rows].tolist()))]
    amounts = amounts[rows, : np.flatnonzero(known.any(axis=0))[-1] + 1]

    try:
        triangle = _placed(Triangle.yearly(amounts, labels[rows].tolist()), table, development, notices)
    except InputError as error:
        raise InputError(error.text, place) from None
    due = triangle.starts[:, None] + triangle.ages(triangle.periods) <= triangle.end
    if incremental:
        if (blanks := due & np.isnan(amounts)).any():
            notices.append(ReservingNotices.blank_increments(cells=name_cells(triangle, blanks)))
        triangle = replace(triangle, cumulative=np.where(due, np.nancumsum(amounts, axis=1), np.nan))
    if (behind := triangle.latest_period < due.sum(axis=1) - 1).any():
        notices.append(ReservingNotices.origins_behind(origins=tuple(labels[rows][behind].tolist())))
    if (np.diff(triangle.starts) > triangle.origin_months).any():
        notices.append(ReservingNotices.origins_skipped())
    return triangle, notices


def months_behind(triangle: Triangle, valuation_date: date) -> int:
    """How far a triangle of whole years can be brought forward: 0 if it is not one, or is a year late."""
    is_yearly = (triangle.origin_months, triangle.development_months, triangle.first_age) == (12, 12, 12)
    if not is_yearly or origin_period(triangle.origins[0]) is None:
        return 0
    months = month_boundary(valuation_date) - triangle.end
    return months if 0 < months < 12 else 0


def date_notices(triangle: Triangle, valuation_date: date) -> list[Notice]:
    """Whether the latest diagonal closes on the valuation date. Numbered origins cannot tell.

    The provisions speak of a triangle that they can bring forward.
    """
    closing_month = month_boundary(valuation_date)
    is_dated = origin_period(triangle.origins[0]) is not None
    if not is_dated or triangle.end == closing_month or months_behind(triangle, valuation_date):
        return []
    if triangle.end < closing_month:
        return [ReservingNotices.triangle_stops_early(day=month_end(triangle.end))]
    return [ReservingNotices.triangle_ends_late(day=month_end(triangle.end))]


def _placed(shape: Triangle, table: TriangleTable, development: str | None, notices: list[Notice]) -> Triangle:
    origins = place_origins(shape.origins)
    starts = np.array(origins.starts)
    if (np.diff(starts) <= 0).any():
        label = shape.origins[int(np.argmax(np.diff(starts) <= 0)) + 1]
        raise InputError(_("Origin {label} is repeated or out of order. Keep one row for it.").format(label=label))
    columns_per_origin = _columns_per_origin(shape, np.diff(starts) // (origins.months or 1))

    ages = development_ages(table.developments)
    if development and ages and ages[1] != DEVELOPMENT_MONTHS[development]:
        raise InputError(_("The column labels contradict the chosen development period. Change one or the other."))
    if ages or development:
        months = ages[1] if ages else DEVELOPMENT_MONTHS[development or ""]
    else:
        months = origins.months or 12
        if columns_per_origin > 1 and months / columns_per_origin in DEVELOPMENT_MONTHS.values():
            months //= columns_per_origin
            notices.append(ReservingNotices.development_inferred(months=months))

    origin_months = origins.months or min(months * columns_per_origin, 12)
    return replace(
        shape,
        starts=starts if origins.dated else starts * origin_months,
        origin_months=origin_months,
        development_months=months,
        first_age=ages[0] if ages else months,
    )


def _columns_per_origin(shape: Triangle, gaps: Indices) -> int:
    """The usual step of the latest diagonal. A row that fills the triangle may be cut short, so it counts last."""
    steps = -np.diff(shape.latest_period) / gaps
    full = shape.latest_period[:-1] == shape.periods - 1
    for candidates in (steps[~full], steps[full]):
        if counts := Counter(int(step) for step in candidates if step > 0 and step.is_integer()):
            return min(counts, key=lambda step: (-counts[step], step))
    return 1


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
