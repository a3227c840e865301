"""A segment's reserve as an actuary states it: beside its premiums, its case reserves, its books and last year."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from app.closing.reserving.calculate.given import TriangleInputs, whole_triangle
from app.closing.reserving.calculate.origins import by_origin, earned_premiums, origin_finder, year_of
from app.closing.reserving.inputs.tables import BOOKED_RESERVES, MEMBERS, REPRICING
from app.closing.reserving.messages import ReservingNotices
from app.engine.arrays import Amounts, Mask
from app.engine.notices import Notice
from app.engine.reserving.hindsight import a_year_earlier
from app.engine.reserving.recent import next_loss_ratio
from app.engine.reserving.result import Reserving
from app.model.errors import InputError

WHOLE = "total"  # the label of all origins together
_SAME_BOOKS = 0.005  # rounding by origin


class PreviousReserve(NamedTuple):
    inputs: TriangleInputs
    reserving: Reserving
    scale: float  # to this closing's unit


@dataclass(frozen=True, eq=False)
class ReserveStatement:
    """Amounts are by origin, and NaN where they are unknown. Each input is read when it is first needed."""

    inputs: TriangleInputs
    reserving: Reserving  # of all claims, the large ones included
    previous: PreviousReserve | None = None

    @property
    def years(self) -> dict[str, Mask]:
        """The origins of each year, which are its months or quarters, or itself."""
        labels = np.array([year_of(label) for label in self.reserving.triangle.origins])
        return {str(year): labels == year for year in dict.fromkeys(labels)}

    @property
    def premiums(self) -> Amounts:
        triangle = self.reserving.triangle
        premiums = self._by_origin(earned_premiums(self.inputs, triangle))
        elapsed = np.minimum((triangle.end - triangle.starts) / triangle.origin_months, 1)
        return premiums * elapsed if self.reserving.choices.earned_only else premiums

    @property
    def members(self) -> Amounts:
        rows = by_origin(self.inputs, MEMBERS, self.reserving.triangle)
        return self._by_origin({label: row["members"] for label, (row, _part) in rows.items()})

    @property
    def case_reserves(self) -> Amounts | None:
        """None without an incurred triangle at the same date."""
        paid = self.reserving.triangle
        if {"paid", "incurred"} <= self.inputs.triangles.keys():
            with suppress(InputError):
                incurred = whole_triangle(self.inputs, "incurred")[0]
                if (incurred.origins, incurred.end) == (paid.origins, paid.end):
                    return np.asarray(incurred.latest - paid.latest)
        return None

    @property
    def ibnr(self) -> Amounts:
        case_reserves = self.case_reserves
        return self.reserving.reserves - (0 if case_reserves is None else case_reserves)

    def booked(self, key: str = "booked") -> dict[str, float]:
        """By origin, by year and for the `WHOLE`. Each of the last two is its own row, or else the sum of its parts."""
        origin, rows = origin_finder(self.reserving.triangle), self.inputs.rows(BOOKED_RESERVES)
        given = {origin(row["origin"] or WHOLE): row[key] for row in rows if row[key] is not None}
        years: dict[str, float] = {}
        for label in (label for label in given if label != WHOLE):
            year = year_of(label)
            years[year] = given[year] if year in given else years.get(year, 0) + given[label]
        return ({WHOLE: sum(years.values())} if years else {}) | years | given

    @cached_property
    def earlier(self) -> tuple[Amounts, Amounts] | None:
        """Payments and reserves at the previous closing or, without one, as they stood a year ago."""
        if not self.previous:
            return _a_year_earlier(self.reserving)
        old, origin = self.previous.reserving, origin_finder(self.reserving.triangle)
        labels = [origin(label) for label in old.triangle.origins]
        paid, reserves = (
            self.previous.scale * self._by_origin(dict(zip(labels, amounts, strict=True)))
            for amounts in (old.triangle.latest, old.reserves)
        )
        return paid, reserves

    @property
    def this_years_ratio(self) -> float | None:
        """Claims over premiums, for the origins of the last twelve months."""
        starts = self.reserving.triangle.starts
        last = starts > starts[-1] - 12
        premiums = float(self.premiums[last].sum())
        return float(self.reserving.ultimates[last].sum()) / premiums if premiums > 0 else None

    @property
    def repricing(self) -> tuple[float | None, float | None]:
        """The drift in costs and the rise in rates."""
        row = next(iter(self.inputs.rows(REPRICING)), {})
        return row.get("cost_drift"), row.get("rate_increase")

    @property
    def next_years_ratio(self) -> float | None:
        drift, rise = self.repricing
        if drift is None or rise is None or (ratio := self.this_years_ratio) is None:
            return None
        return next_loss_ratio(ratio, drift, rise)

    def notices(self) -> Iterator[Notice]:
        rows = [row for row in self.inputs.rows(BOOKED_RESERVES) if row["booked"] is not None]
        triangle, booked = self.reserving.triangle, self.booked()
        origin, known = origin_finder(triangle), {*triangle.origins, *self.years} if rows else ()
        if unknown := tuple(row["origin"] for row in rows if row["origin"] and origin(row["origin"]) not in known):
            yield ReservingNotices.booked_outside(origins=unknown).at(BOOKED_RESERVES.name)
        parts = [amount for label, amount in booked.items() if label != WHOLE and year_of(label) == label]
        if parts and abs(sum(parts) - booked[WHOLE]) > _SAME_BOOKS * abs(booked[WHOLE]):
            differ = ReservingNotices.booked_differ(amount=booked[WHOLE], parts=float(sum(parts)))
            yield differ.at(BOOKED_RESERVES.name)

    def _by_origin(self, amounts: Mapping[str, float]) -> Amounts:
        return np.array([amounts.get(label, np.nan) for label in self.reserving.triangle.origins], dtype=float)


_a_year_earlier = lru_cache(maxsize=32)(a_year_earlier)
