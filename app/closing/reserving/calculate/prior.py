"""Asking for the prior loss ratio where the exposures are premiums. Its default of 100 % suits prior ultimates."""

from collections.abc import Iterable, Iterator

from app.closing.reserving.inputs.tables import SEGMENTS
from app.closing.reserving.messages import ReservingNotices
from app.engine.notices import Notice
from app.engine.reserving.codes import ReservingCode
from app.engine.reserving.result import Reserving
from app.model.closing import Closing
from app.model.results import Results

_WITHOUT_RATIO = (ReservingCode.exposures_as_ultimates, ReservingCode.exposures_like_premiums)
_SAME_PREMIUMS = 0.02


def with_ratio_asked(closing: Closing, segment: str, reserving: Reserving, found: Iterable[Notice]) -> Iterator[Notice]:
    """The notices of a segment's reserve. One on exposures taken at 100 % offers the ratio of the premiums table."""
    cell = (SEGMENTS.name, closing.segments.index(segment) + 1, "loss_ratio")
    for item in found:
        if item.code not in _WITHOUT_RATIO:
            yield item
        elif "loss_ratio" in closing.segment(segment):
            yield ReservingCode.exposures_as_ultimates().at(*cell)
        elif ratio := _ratio_of_premiums(closing, segment, reserving):
            yield ReservingNotices.prior_ratio_offered(ratio=ratio).at(*cell)
        else:
            yield item.at(*cell)


def with_offered_ratios(closing: Closing, results: Results) -> Closing:
    for item in results.notices:
        if item.code == ReservingNotices.prior_ratio_offered.code:
            ratio = float(str(item.details["ratio"]))
            closing = closing.with_row(SEGMENTS, {"segment": str(item.details["segment"])}, {"loss_ratio": ratio})
    return closing


def _ratio_of_premiums(closing: Closing, segment: str, reserving: Reserving) -> float | None:
    """If the last twelve months' exposures are nearer to the year's premiums than to their expected claims."""
    row = next((row for row in closing.table("premiums").filled() if row["segment"] == segment), None)
    if not row or not row["last"] or not row["loss_ratio"] or row["loss_ratio"] == 1:
        return None
    triangle = reserving.triangle
    recent = triangle.named(triangle.starts > triangle.starts[-1] - 12)
    if not (amounts := [one.amount for one in reserving.choices.exposures if one.origin in recent]):
        return None
    multiple = sum(amounts) * 12 / (len(amounts) * triangle.origin_months) / row["last"]
    return row["loss_ratio"] if abs(multiple - 1) < max(abs(multiple - row["loss_ratio"]), _SAME_PREMIUMS) else None
