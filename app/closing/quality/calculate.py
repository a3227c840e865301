"""The cells of the triangles that are worth a look, listed one by one. Nothing here changes a figure."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from itertools import groupby

import numpy as np

from app.closing.quality.messages import QualityNotices
from app.closing.quality.review.triangles import unlike_in_size
from app.closing.reserving.calculate.placing import build_triangle, date_notices
from app.closing.reserving.inputs.tables import SEGMENTS
from app.closing.reserving.messages import ReservingNotices
from app.engine.arrays import Amounts, Mask
from app.engine.notices import Notice
from app.engine.plausibility.triangles import is_aligned_right
from app.engine.reserving.triangle import Triangle
from app.files.claims import CLAIMS_KINDS
from app.model.closing import VALUATION_DATE, Closing
from app.model.errors import NOWHERE, InputError
from app.model.results import FeatureResults, Sources
from app.model.tables import TriangleTable

_FEWEST_RATIOS = 4  # in a step, for one of them to stand out
_DEVIATIONS = 6  # robust standard deviations from the step's median ratio, in logarithms
_SMALLEST_GAP = 0.2  # in logarithms too: steady steps make tiny gaps look large
_MAD_TO_DEVIATION = 1.4826
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Anomaly:
    check: str
    table: str
    segment: str = ""
    origin: str = ""
    period: str = ""
    amount: float | None = None
    expected: float | None = None  # what it was compared with
    row: int | None = None  # from 1
    day: date | None = None


def anomaly_notices(every: Iterable[Anomaly]) -> Iterator[Notice]:
    for (check, table, segment), group in groupby(every, lambda one: (one.check, one.table, one.segment)):
        found = list(group)
        if check != "stops_early":
            message = getattr(QualityNotices, f"{check}_{table}" if check in ("holes", "outliers") else check)
            notice = message(cells=tuple(f"{one.origin}:{one.period}" for one in found))
        elif table == "incurred" and found[0].day:  # reserving says so of paid claims
            notice = QualityNotices.incurred_stops_early(day=found[0].day)
        else:
            continue
        notice = notice.at(f"{table}.{segment}" if segment else table, found[0].row, found[0].period)
        yield notice.about(segment=segment) if segment else notice


def anomalies(closing: Closing) -> Iterator[Anomaly]:
    rows, day = {row["segment"]: row for row in closing[SEGMENTS].filled()}, closing[VALUATION_DATE]
    for segment in dict.fromkeys(segment for _kind, segment in closing.triangles):
        row, built = rows.get(segment, {}), {}
        tables = {
            kind: closing.triangles[kind, segment] for kind in CLAIMS_KINDS if (kind, segment) in closing.triangles
        }
        for kind, table in tables.items():
            with suppress(InputError):  # reported where it is reserved
                built[kind] = build_triangle(
                    table, NOWHERE, row.get("amounts") == "incremental", row.get("development")
                )[0]
        yield from triangle_anomalies(segment, tables, built)
        for kind, triangle in built.items():
            for item in date_notices(triangle, day) if day else ():
                last = item.details["day"]
                if item.code == ReservingNotices.triangle_stops_early.code and isinstance(last, date):
                    yield Anomaly("stops_early", kind, segment, day=last)


def triangle_anomalies(
    segment: str, tables: Mapping[str, TriangleTable], built: Mapping[str, Triangle]
) -> Iterator[Anomaly]:
    for kind, triangle in built.items():
        yield from _in_triangle(kind, segment, tables[kind], triangle)
    if len(built) > 1 and not unlike_in_size(built["paid"], built["incurred"]):
        yield from _against_incurred(segment, tables["paid"], built["paid"], built["incurred"])


def _in_triangle(kind: str, segment: str, table: TriangleTable, triangle: Triangle) -> Iterator[Anomaly]:
    amounts = triangle.cumulative
    before = np.column_stack([np.zeros(len(amounts)), amounts[:, :-1]])

    def at(check: str, where: Mask, expected: Amounts) -> Iterator[Anomaly]:
        for row, column in np.argwhere(where).tolist():
            amount, other = (
                None if np.isnan(one[row, column]) else float(one[row, column]) for one in (amounts, expected)
            )
            origin, period = triangle.origins[row], table.developments[column]
            yield Anomaly(check, kind, segment, origin, period, amount, other, table.origins.index(origin) + 1)

    # Old origins often lack their first periods, because the records begin later. That is no hole.
    begun = np.logical_or.accumulate(~np.isnan(amounts), axis=1)
    begun |= np.logical_or.accumulate(begun, axis=0)
    holes = (
        np.isnan(amounts)
        & begun
        & (not is_aligned_right(triangle))
        & (np.arange(triangle.periods) < triangle.latest_period[:, None])
    )
    yield from at("holes", holes, np.full_like(amounts, np.nan))
    if kind == "paid":  # incurred claims fall whenever a reserve is released
        yield from at("negative_increments", amounts < before - _ROUNDING * np.abs(before), before)
    yield from at("outliers", *_outliers(amounts, before))


def _outliers(amounts: Amounts, before: Amounts) -> tuple[Mask, Amounts]:
    """The cells whose link ratio is far from the others of its step, and what the median ratio would give."""
    far, expected = np.zeros(amounts.shape, bool), np.full_like(amounts, np.nan)
    for column in range(1, amounts.shape[1]):
        rows = np.flatnonzero((amounts[:, column] > 0) & (before[:, column] > 0))
        if len(rows) >= _FEWEST_RATIOS:
            ratios = np.log(amounts[rows, column]) - np.log(before[rows, column])
            gaps = np.abs(ratios - np.median(ratios))
            far[rows, column] = gaps > max(_DEVIATIONS * _MAD_TO_DEVIATION * np.median(gaps), _SMALLEST_GAP)
            expected[rows, column] = before[rows, column] * np.exp(min(np.median(ratios), 50))
    return far, expected


def _against_incurred(segment: str, table: TriangleTable, paid: Triangle, incurred: Triangle) -> Iterator[Anomaly]:
    _ages, own, others = np.intersect1d(paid.ages(paid.periods), incurred.ages(incurred.periods), return_indices=True)
    for row, origin in enumerate(paid.origins):
        if origin in incurred.origins:
            amounts, limits = paid.cumulative[row, own], incurred.cumulative[incurred.origins.index(origin), others]
            for index in np.flatnonzero(amounts > limits + _ROUNDING * np.abs(limits)).tolist():
                period, values = table.developments[own[index]], (float(amounts[index]), float(limits[index]))
                yield Anomaly(
                    "paid_above_incurred", "paid", segment, origin, period, *values, table.origins.index(origin) + 1
                )


class Anomalies(tuple[Anomaly, ...]):
    """All those of a closing."""


def quality_results(sources: Sources) -> FeatureResults:
    closing, found = sources.closing, Anomalies(anomalies(sources.closing))
    # The construction study says what incurred claims alone mean for it.
    alone = [
        QualityNotices.incurred_without_paid(segment=segment).at(f"{kind}.{segment}")
        for kind, segment in closing.triangles
        if kind == "incurred" and not any((other, segment) in closing.triangles for other in ("paid", "site_years"))
    ]
    return FeatureResults(found, notices=[*alone, *anomaly_notices(found)])
