"""Two closings a year apart, small enough to work by hand."""

from datetime import date

from app.catalogue import CATALOGUE
from app.model.closing import Closing
from app.model.tables import TriangleTable


def triangle(first_origin, *rows):
    width = len(rows[0])
    amounts = tuple((*map(float, row), *[None] * (width - len(row))) for row in rows)
    origins = tuple(str(first_origin + index) for index in range(len(rows)))
    return TriangleTable(origins, tuple(str(period + 1) for period in range(width)), amounts)


def year(last, paid, rate=0.0, **choices):
    return (
        Closing(CATALOGUE, {"valuation_date": date(last, 12, 31), "timing": "end", "own_funds": 500.0})
        .with_rows("segments", [{"segment": "S", "lob": 7, **choices}])
        .with_rows("curve", [{"maturity": 1.0, "rate": rate}])
        .with_triangle("paid", "S", paid)
    )


# Factors of 1.5 and 1.1: 15 + 50 are expected in 2026, and 15 in 2027.
PAID_2025 = triangle(2023, (100, 150, 165), (100, 150), (100,))
AS_EXPECTED = triangle(2023, (100, 150, 165, 165), (100, 150, 165), (100, 150), (200,))
WORSE = triangle(2023, (100, 150, 165, 165), (100, 150, 165), (100, 180), (200,))
