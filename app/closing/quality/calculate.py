"""What looks wrong in the data, before any model is applied. Nothing here changes a figure."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import groupby

import numpy as np

from app.closing.accounts.inputs import ENTERED_OWN_FUNDS, STATUTORY_BALANCE_SHEET
from app.closing.counterparties.inputs import COUNTERPARTY_LIST
from app.closing.investments.inputs.tables import ASSET_LIST
from app.closing.provisions.inputs import PREMIUMS
from app.closing.quality.messages import QualityNotices
from app.closing.reserving.calculate.placing import build_triangle, date_notices
from app.closing.reserving.inputs.tables import SEGMENTS
from app.closing.reserving.messages import ReservingNotices
from app.closing.rules.inputs import ENTERED_CHARGES
from app.engine.arrays import Amounts, Mask
from app.engine.notices import Notice
from app.engine.reserving.triangle import Triangle
from app.files.claims import CLAIMS_KINDS
from app.language import N_
from app.model.closing import VALUATION_DATE, Closing
from app.model.errors import NOWHERE, InputError
from app.model.results import FeatureResults, Sources
from app.model.tables import TriangleTable

CHECKS = {
    "holes": N_("Holes"),
    "negative_increments": N_("Negative increments"),
    "outliers": N_("Outliers"),
    "paid_above_incurred": N_("Paid above incurred"),
    "unit_mismatch": N_("Likely unit mismatch"),
    "stops_early": N_("Stops before the valuation date"),
}

_FEWEST_RATIOS = 4  # in a step, for one of them to stand out
_DEVIATIONS = 6  # robust standard deviations from the step's median ratio, in logarithms
_SMALLEST_GAP = 0.2  # in logarithms too: steady steps make tiny gaps look large
_MAD_TO_DEVIATION = 1.4826
_ROUNDING = 1e-9
# A slip of unit is a factor of 1,000. These bounds leave room for a loss ratio of 10 %, or for a segment in run-off.
_CLAIMS_TO_PREMIUMS = (1 / 200, 50)
_LIKE_TO_LIKE = (1 / 200, 200)


@dataclass(frozen=True)
class Anomaly:
    check: str
    table: str
    segment: str = ""
    origin: str = ""
    period: str = ""
    amount: float | None = None
    expected: float | None = None  # what it was compared with
    other: str = ""  # the table that gave `expected`
    day: date | None = None


def anomaly_notices(closing: Closing, every: Iterable[Anomaly]) -> Iterator[Notice]:
    for kind, segment in closing.triangles:
        # The construction study says what that means for it.
        if kind == "incurred" and not any((other, segment) in closing.triangles for other in ("paid", "site_years")):
            yield QualityNotices.incurred_without_paid(segment=segment)
    for (check, table, segment), group in groupby(every, lambda one: (one.check, one.table, one.segment)):
        found = list(group)
        if check == "unit_mismatch":
            for one in found:
                ratio = (one.amount or 1) / (one.expected or 1)
                about = float(f"{max(ratio, 1 / ratio):.1g}")
                item = QualityNotices.unit_mismatch(first=table, second=one.other, ratio=about)
                yield item.about(segment=segment) if segment else item
        elif check != "stops_early":
            message = getattr(QualityNotices, f"{check}_{table}" if check in ("holes", "outliers") else check)
            yield message(segment=segment, cells=tuple(f"{one.origin}:{one.period}" for one in found))
        elif table == "incurred" and found[0].day:  # reserving says so of paid claims
            yield QualityNotices.incurred_stops_early(segment=segment, day=found[0].day)


def anomalies(closing: Closing) -> Iterator[Anomaly]:
    rows = {row["segment"]: row for row in closing[SEGMENTS].filled()}
    built: dict[tuple[str, str], Triangle] = {}
    for (kind, segment), table in closing.triangles.items():
        if kind not in CLAIMS_KINDS:
            continue
        row = rows.get(segment, {})
        try:
            triangle = build_triangle(table, NOWHERE, row.get("amounts") == "incremental", row.get("development"))[0]
        except InputError:  # reported where it is reserved
            continue
        built[kind, segment] = triangle
        yield from _in_triangle(kind, segment, table, triangle)
        day = closing[VALUATION_DATE]
        for item in date_notices(triangle, day) if day else ():
            last = item.details["day"]
            if item.code == ReservingNotices.triangle_stops_early.code and isinstance(last, date):
                yield Anomaly("stops_early", kind, segment, day=last)
    for (kind, segment), paid in built.items():
        if kind == "paid" and (incurred := built.get(("incurred", segment))):
            yield from _against_incurred(segment, closing.triangles[kind, segment], paid, incurred)
    yield from _against_premiums(closing, built)


def _in_triangle(kind: str, segment: str, table: TriangleTable, triangle: Triangle) -> Iterator[Anomaly]:
    amounts = triangle.cumulative
    before = np.column_stack([np.zeros(len(amounts)), amounts[:, :-1]])

    def at(check: str, where: Mask, expected: Amounts) -> Iterator[Anomaly]:
        for row, column in np.argwhere(where).tolist():
            amount, other = (
                None if np.isnan(one[row, column]) else float(one[row, column]) for one in (amounts, expected)
            )
            yield Anomaly(check, kind, segment, triangle.origins[row], table.developments[column], amount, other)

    # Old origins often lack their first periods, because the records begin later. That is no hole.
    begun = np.logical_or.accumulate(~np.isnan(amounts), axis=1)
    begun |= np.logical_or.accumulate(begun, axis=0)
    holes = np.isnan(amounts) & begun & (np.arange(triangle.periods) < triangle.latest_period[:, None])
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
    if mismatch := _mismatch(("paid", _size(paid)), ("incurred", _size(incurred)), segment, _LIKE_TO_LIKE):
        yield mismatch
        return
    _ages, own, others = np.intersect1d(paid.ages(paid.periods), incurred.ages(incurred.periods), return_indices=True)
    for row, origin in enumerate(paid.origins):
        if origin in incurred.origins:
            amounts, limits = paid.cumulative[row, own], incurred.cumulative[incurred.origins.index(origin), others]
            for index in np.flatnonzero(amounts > limits + _ROUNDING * np.abs(limits)).tolist():
                period, values = table.developments[own[index]], (float(amounts[index]), float(limits[index]))
                yield Anomaly("paid_above_incurred", "paid", segment, origin, period, *values)


def _size(triangle: Triangle) -> float:
    """The claims of a typical year."""
    amounts = triangle.latest[triangle.latest > 0]
    return float(np.median(amounts)) * 12 / triangle.origin_months if len(amounts) else 0.0


def _against_premiums(closing: Closing, built: dict[tuple[str, str], Triangle]) -> Iterator[Anomaly]:
    candidates, total = [], 0.0
    for row in closing[PREMIUMS].filled():
        segment, premiums = row["segment"] or "", ("premiums", max(row["previous"], row["last"], row["next"]))
        total += premiums[1]
        if triangle := built.get(("paid", segment)):
            candidates.append(_mismatch(("paid", _size(triangle)), premiums, segment, _CLAIMS_TO_PREMIUMS))
        years = [(f"premiums.{key}", row[key]) for key in ("previous", "last", "next")]
        candidates += [_mismatch(year, years[1], segment, _LIKE_TO_LIKE) for year in years[::2]]
    others = {
        "counterparties": sum(row["exposure"] for row in closing[COUNTERPARTY_LIST].filled()),
        "capital": sum(row["value"] or 0 for row in closing[ENTERED_CHARGES].filled()),
        "own_funds": closing[ENTERED_OWN_FUNDS] or 0,
    }
    candidates += [_mismatch(other, ("premiums", total), "", (1 / 2000, 30)) for other in others.items()]
    holdings = {
        "assets": sum(row["value"] or 0 for row in closing[ASSET_LIST].filled() if not row["fund"]),
        "balance_sheet": sum(abs(row["statutory"]) for row in closing[STATUTORY_BALANCE_SHEET].filled()) / 2,
    }
    candidates += [_mismatch(other, ("premiums", total), "", _LIKE_TO_LIKE) for other in holdings.items()]
    yield from filter(None, candidates)


def _mismatch(
    first: tuple[str, float], second: tuple[str, float], segment: str, bounds: tuple[float, float]
) -> Anomaly | None:
    if min(first[1], second[1]) < _ROUNDING or bounds[0] <= first[1] / second[1] <= bounds[1]:
        return None
    return Anomaly("unit_mismatch", first[0], segment, amount=first[1], expected=second[1], other=second[0])


class Anomalies(tuple[Anomaly, ...]):
    """All those of a closing."""


def quality_results(sources: Sources) -> FeatureResults:
    found = Anomalies(anomalies(sources.closing))
    return FeatureResults(found, notices=list(anomaly_notices(sources.closing, found)))
