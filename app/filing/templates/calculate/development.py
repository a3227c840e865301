"""A segment's claims by accident year and calendar year, as S.19.01 wants them now and next year."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from app.closing.periods.calculate.locking import lock_differences
from app.closing.protection.calculate.claimants import stop_years
from app.closing.reserving.calculate.given import net_triangle
from app.closing.reserving.calculate.segments import segment_inputs
from app.closing.reserving.inputs.tables import SEGMENTS
from app.engine.arrays import Amounts, Indices, padded, ratio, shares
from app.engine.curves.curve import Discounting
from app.engine.provisions import half_months
from app.engine.provisions.best_estimate import after_default, split_adjustment
from app.engine.provisions.segment import Segment
from app.engine.reserving.triangle import Triangle
from app.engine.undertaking import Undertaking
from app.filing.templates.calculate.sources import FilingSources
from app.filing.templates.inputs import CLAIMS_HISTORY
from app.model.closing import VALUATION_DATE, Closing
from app.model.errors import InputError
from app.model.periods import month_boundary, origin_period
from app.model.results import Results
from app.model.tables import Row

Yearly = dict[tuple[int, int], float]  # by accident year and calendar year; NaN is unknown


@dataclass(frozen=True, eq=False)
class YearlyClaims:
    """Amounts of a segment that has a triangle."""

    paid: Yearly  # during the year. The years after the triangle's last column are absent
    case_reserves: Yearly
    # By accident year, today:
    undiscounted: dict[int, float]
    undiscounted_ceded: dict[int, float]
    discounted: dict[int, float]
    discounted_ceded: dict[int, float]


def development(sources: FilingSources, index: int) -> YearlyClaims:
    undertaking = sources.undertaking
    segment, years = undertaking.segments[index], undertaking.discounting.years
    reserving, day = sources.reservings[segment.name], sources.closing.valuation_date
    paid, closing_month = reserving.triangle, month_boundary(day)

    def by_year(triangle: Triangle) -> Yearly:
        return _cumulative(triangle, _starts(triangle, day.year), day.year, closing_month)

    cumulative = by_year(paid)
    increments = {
        (origin, year): amount - cumulative.get((origin, year - 1), 0.0)
        for (origin, year), amount in cumulative.items()
    }
    incurred = by_year(triangle) if (triangle := reserving.incurred or _incurred(sources, segment.name)) else {}
    reserves = {key: amount - cumulative[key] for key, amount in incurred.items() if key in cumulative}

    flows = np.array([padded(row[:years], years) for row in paid.by_year(reserving.future)])
    if segment.listed and not segment.payments.any():
        flows = 0 * flows  # the claimants stand in for the triangle
    modelled = _Origins(
        np.minimum(_starts(paid, day.year) // 12, day.year),
        flows * (1 + segment.claims_expense_ratio),
        _ceded(segment, flows, _starts(paid, day.year) // 12),
        undertaking.valuation_discounting.at(reserving.payment_dates_by_origin),
    )
    groups = [modelled, *_claimants(sources, index)]
    origins, values = np.concatenate([one.years for one in groups]), _estimates(groups, undertaking, index)
    # Entered cash flows belong to no accident year.
    entered = np.nan if segment.is_valued_elsewhere or (segment.entered_ceded.any() and not segment.listed) else 0.0

    def by_origin(amounts: Amounts) -> dict[int, float]:
        return {int(origin): float(amounts[origins == origin].sum()) + entered for origin in np.unique(origins)}

    return YearlyClaims(increments, reserves, *map(by_origin, values))


class _Origins(NamedTuple):
    """Future payments, by origin and by year."""

    years: Indices  # of accident
    gross: Amounts
    ceded: Amounts
    discounting: Discounting


def _claimants(sources: FilingSources, index: int) -> Iterator[_Origins]:
    """By the year in which work stopped."""
    undertaking, protection = sources.undertaking, sources.assessment.underwriting.business.protection
    segment, years = undertaking.segments[index], undertaking.discounting.years
    if not segment.listed or index not in protection.claimants:
        return
    stops = stop_years(sources.closing, protection.claimant_rows[index])
    origins, claimants = np.unique(stops), protection.claimants[index]
    paid = np.array([padded(half_months.by_year(claimants.benefits_of(stops == one)), years) for one in origins])
    parts = ratio(paid, paid.sum(axis=0))
    gross, ceded = (parts * padded(one, years) for one in (segment.entered_gross, segment.entered_ceded))
    yield _Origins(origins, gross, ceded, undertaking.valuation_discounting)


def _estimates(groups: Sequence[_Origins], undertaking: Undertaking, index: int) -> Amounts:
    """Gross and ceded, undiscounted and then discounted, for each origin of each group."""
    # An origin bears the investment expenses, and the risk of default, for as long as its provision is held.
    held = [one.discounting.values_times_duration(one.gross)[:, 0] for one in groups]
    owed = np.array([one.discounting.values_times_duration(one.ceded)[:, 0].sum() for one in groups])
    adjustments = undertaking.best_estimate.claims_adjustment[index, 0] * shares(owed)
    found = []
    for one, adjustment in zip(groups, adjustments, strict=True):
        adjusted = after_default(one.ceded, split_adjustment(adjustment, one.ceded, one.discounting), one.discounting)
        flows = (one.gross, one.ceded, one.gross * one.discounting.factors, adjusted * one.discounting.factors)
        found.append([amounts.sum(axis=1) for amounts in flows])
    managing = undertaking.flows.claims_investment[index]
    expenses = [managing.sum(), 0.0, managing @ undertaking.valuation_discounting.factors, 0.0]
    return np.asarray(np.hstack(found) + np.outer(expenses, shares(np.concatenate(held))))


def _ceded(segment: Segment, flows: Amounts, years: Indices) -> Amounts:
    """Origins by future years. The origins of one accident year share its recoveries as they share its reserve."""
    if segment.recoveries is None:
        return flows * segment.ceded_share
    ceded = np.zeros_like(flows)
    for year, own in zip(segment.recoveries.years, segment.recoveries.claims.sum(axis=0), strict=True):
        if (rows := years == year).any():
            ceded[rows] = np.outer(shares(np.abs(flows[rows]).sum(axis=1)), padded(own, flows.shape[1]))
    return ceded


def _incurred(sources: FilingSources, segment: str) -> Triangle | None:
    """One that the reserving did not use. If it cannot be read, the case reserves are unknown."""
    if ("incurred", segment) not in sources.closing.triangles:
        return None
    row = next(row for row in sources.closing[SEGMENTS].filled() if row["segment"] == segment)
    try:
        return net_triangle(segment_inputs(sources.closing, row), "incurred")[0]
    except InputError:
        return None


def _starts(triangle: Triangle, year: int) -> np.ndarray:
    """In months of the calendar. Numbered origins are taken to end with the closing's year."""
    dated = origin_period(triangle.origins[0]) is not None
    return triangle.starts if dated else triangle.starts + 12 * (year + 1) - triangle.end


def _cumulative(triangle: Triangle, starts: np.ndarray, last_year: int, closing_month: int) -> Yearly:
    """At each year-end, up to the first by which every origin of the year has left the triangle."""
    if origin_period(triangle.origins[0]) is None:
        closing_month = 12 * (last_year + 1)
    found: Yearly = defaultdict(float)
    last_age = int(triangle.ages(triangle.periods)[-1])
    for origin in np.unique(np.minimum(starts // 12, last_year)).tolist():
        rows = np.flatnonzero(np.minimum(starts // 12, last_year) == origin)
        for year in range(origin, last_year + 1):
            if year > origin and 12 * year - starts[rows].max() >= last_age:
                break
            for row in rows:
                age = min(min(12 * (year + 1), closing_month) - int(starts[row]), last_age)
                column, between = divmod(age - triangle.first_age, triangle.development_months)
                amount = np.nan if between or column < 0 else float(triangle.cumulative[row, column])
                found[origin, year] += amount if age > 0 else 0.0
    return dict(found)


def with_estimates_recorded(results: Results) -> Closing:
    """With each accident year's undiscounted best estimate among the earlier ones, where it is known as reported."""
    closing, day = results.closing, results.closing[VALUATION_DATE]
    if not results.is_closed or lock_differences(results) or day is None or (day.month, day.day) != (12, 31):
        return closing
    sources = FilingSources(results)
    for index, segment in enumerate(sources.undertaking.segments):
        if segment.name not in sources.reservings or segment.line.is_life:
            continue
        found = development(sources, index)
        for origin, gross in found.undiscounted.items():
            if gross == gross:
                amounts = {"best_estimate": gross, "best_estimate_ceded": found.undiscounted_ceded[origin]}
                identity: Row = {"segment": segment.name, "origin": origin, "year": day.year}
                closing = closing.with_row(CLAIMS_HISTORY, identity, amounts)
    return closing
