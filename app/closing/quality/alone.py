"""The review of a triangle outside any closing, where a slip is worth what it does to the reserve."""

from collections.abc import Iterator

from app.closing.quality.calculate import anomaly_notices, triangle_anomalies
from app.closing.quality.review.triangles import built_triangles, triangle_doubts
from app.closing.reserving.calculate.given import TriangleInputs
from app.closing.reserving.calculate.triangle import reserve_triangle
from app.engine.notices import Notice
from app.engine.reserving.result import Reserving
from app.language import N_
from app.model.errors import InputError

_OUTCOME = N_("the reserve is {reserve:amount}")


def triangle_notices(inputs: TriangleInputs, reserving: Reserving, is_incurred: bool = False) -> Iterator[Notice]:
    """`is_incurred` says that the only triangle holds incurred claims, which may well fall."""
    found = triangle_anomalies("", inputs.triangles, built_triangles(inputs))
    yield from anomaly_notices(one for one in found if not is_incurred or one.check != "negative_increments")
    for doubt in triangle_doubts(inputs, None if is_incurred else reserving):
        try:
            mended = reserve_triangle(doubt.mended)[0] if doubt.mended else None
        except InputError:
            mended = None
        yield doubt.notice.about(outcome=_OUTCOME, reserve=float(mended.reserves.sum())) if mended else doubt.notice
