"""All that was given about one segment, and its triangles as the models see them."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from app.closing.large_claims.calculate import without_large_claims
from app.closing.large_claims.register import Register
from app.closing.reserving.calculate.placing import build_triangle, net_of_recoveries
from app.closing.reserving.inputs.choices import CHOICES, OWN_CHOICES
from app.closing.reserving.inputs.tables import (
    TRIANGLE_CHOICES,
)
from app.closing.reserving.messages import ReservingNotices
from app.engine.notices import Notice
from app.engine.reserving.triangle import Triangle
from app.model.errors import Place
from app.model.recording import record
from app.model.tables import Declaration, Table, TriangleTable


@dataclass(frozen=True, eq=False)
class TriangleInputs:
    """All that the actuary gave about one segment, or about a triangle on its own."""

    row: Mapping[str, Any]  # the reserving choices, with their defaults
    tables: Mapping[str, Table]  # its rows of the reserving tables
    triangles: Mapping[str, TriangleTable]  # by kind
    segment: str = ""
    large: Register | None = field(default=None, kw_only=True)
    # Its row of the table of premiums, with those earned under `by_year`. It is read only by what needs it.
    premiums: Callable[[], Mapping[str, Any]] = dict

    @property
    def modelled(self) -> str:
        """The kind of triangle. One that is given alone is modelled whatever is chosen."""
        held = [kind for kind in ("paid", "incurred") if kind in self.triangles]
        return held[0] if len(held) == 1 else str(self.row["basis"])

    def kind_of(self, row: Mapping[str, Any]) -> str:
        return str(row["basis"] or self.modelled)

    def rows_of(self, declaration: Declaration, kind: str) -> list[dict[str, Any]]:
        return [row for row in self.rows(declaration) if self.kind_of(row) == kind]

    def choices_of(self, kind: str) -> dict[str, Any]:
        """The segment's row, with this triangle's own choices. Those in that row are the modelled triangle's."""
        defaults = {} if kind == self.modelled else {key: CHOICES[key].default for key in OWN_CHOICES}
        table = self.tables.get(TRIANGLE_CHOICES.name) or Table(TRIANGLE_CHOICES)
        record([table.name] if table.rows else [])
        own = next((row for row in table.rows if row.get("basis") == kind), {})
        return {**self.row, **defaults, **{key: own[key] for key in OWN_CHOICES if key in own}}

    def rows(self, declaration: Declaration) -> list[dict[str, Any]]:
        """Those that are complete; the checks report the others."""
        return [row for _place, row in self.placed(declaration)]

    def placed(self, declaration: Declaration) -> Iterator[tuple[Place, dict[str, Any]]]:
        table = self.tables.get(declaration.name) or Table(declaration)
        record([table.name] if table.rows else [])
        required = [column.key for column in declaration.columns[1:] if column.required]
        for index, row in enumerate(table.filled()):
            if all(row[key] is not None for key in required):
                yield table.place(index), row

    def place(self, kind: str) -> Place:
        file = self.triangles[kind].file if kind in self.triangles else ""
        return Place(file, f"{kind}.{self.segment}" if self.segment else "")


def other_kind(kind: str) -> str:
    return "incurred" if kind == "paid" else "paid"


def gross_triangle(inputs: TriangleInputs, kind: str) -> tuple[Triangle, list[Notice]]:
    record([inputs.place(kind).table])
    form = (inputs.row["amounts"] == "incremental", inputs.row["development"])
    return _built(inputs.triangles[kind], inputs.place(kind), *form)


def net_triangle(inputs: TriangleInputs, kind: str) -> tuple[Triangle, list[Notice]]:
    """As the models see it: without the large claims that the segment reserves apart."""
    claims, notices = whole_triangle(inputs, kind)
    return without_large_claims(claims, kind, inputs.large) if inputs.large else claims, notices


def whole_triangle(inputs: TriangleInputs, kind: str) -> tuple[Triangle, list[Notice]]:
    """Net of recoveries, where the segment has that triangle."""
    claims, notices = gross_triangle(inputs, kind)
    if "recoveries" not in inputs.triangles:
        return claims, notices
    collected = gross_triangle(inputs, "recoveries")[0]
    found = [ReservingNotices.net_of_recoveries(amount=float(collected.latest.sum()))]
    found += [ReservingNotices.recoveries_stop_early()] * (collected.end < claims.end)
    return net_of_recoveries(claims, collected, inputs.place("recoveries")), [*notices, *found]


_built = lru_cache(maxsize=128)(build_triangle)
