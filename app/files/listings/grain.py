"""The periods into which a listing's lines are added up."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

from app.model.errors import InputError
from app.model.periods import development_ages, place_origins
from app.model.tables import TriangleTable

GRAIN_MONTHS = {"year": 12, "half": 6, "quarter": 3, "month": 1}


@dataclass(frozen=True)
class Grain:
    origin_months: int = 12
    development_months: int = 12


Grains = Mapping[str, Grain]  # by the segment's folded name; "" for a listing that names none
NO_GRAINS: Grains = MappingProxyType({})


def grain_of(triangle: TriangleTable | None, development_months: int | None) -> Grain | None:
    """That of a segment's triangle, or else of the development period that was chosen for it."""
    chosen = Grain(development_months, development_months) if development_months else None
    if triangle is None or not triangle.origins or not triangle.developments:
        return chosen
    try:
        months, ages = place_origins(triangle.origins).months, development_ages(triangle.developments)
    except InputError:  # one that she is typing
        return chosen
    if months is None:
        return chosen
    step = development_months or (ages[1] if ages else months)
    return Grain(max(months, step), step)
