"""What she gives by origin or by year, matched to the origins of a triangle."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from app.closing.reserving.calculate.given import TriangleInputs
from app.closing.reserving.inputs.tables import (
    EXPOSURE_BY_ORIGIN,
)
from app.engine.reserving.triangle import Triangle
from app.model.periods import origin_period
from app.model.tables import Declaration


@lru_cache(maxsize=128)
def origin_finder(triangle: Triangle) -> Callable[[str], str]:
    """Gives an origin as the triangle labels it: 2023T1 is 2023Q1."""
    labels = {origin_period(label) or label: label for label in triangle.origins}
    return lambda label: labels.get(origin_period(label) or label, label)


@lru_cache(maxsize=4096)
def year_of(label: str) -> str:
    """The year of a month, a quarter or a half-year. Any other origin stands for itself."""
    period = origin_period(label)
    return str(period[0] // 12) if period and period[1] < 12 else label


def by_origin(
    inputs: TriangleInputs, table: Declaration, triangle: Triangle
) -> dict[str, tuple[dict[str, Any], float]]:
    """Each origin's row, or else that of its year, with the part of that row's period that the origin covers."""
    origin = origin_finder(triangle)
    rows = {origin(one["origin"]): one for one in inputs.rows(table)}
    found = {}
    for label in triangle.origins if rows else ():
        if label in rows:
            found[label] = rows[label], 1.0
        elif year_of(label) in rows:
            found[label] = rows[year_of(label)], triangle.origin_months / 12
    return found


def earned_premiums(inputs: TriangleInputs, triangle: Triangle) -> dict[str, float]:
    """By origin: her exposures, or else the two years of the table of premiums."""
    exposures = by_origin(inputs, EXPOSURE_BY_ORIGIN, triangle)
    years, share = inputs.premiums().get("by_year", {}), triangle.origin_months / 12
    earned = {label: years[year_of(label)] * share for label in triangle.origins if year_of(label) in years}
    return earned | {label: one["premium"] * part for label, (one, part) in exposures.items()}
