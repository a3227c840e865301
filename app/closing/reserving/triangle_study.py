"""What a feature provides to study one reserved triangle, outside any closing."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from app.closing.reserving.calculate.reserved import ReservedTriangle
from app.engine.notices import Notice
from app.model.exhibits import Exhibit, TableExhibit
from app.model.fields import Field
from app.model.figures import Figure


class TriangleFindings(NamedTuple):
    figures: dict[str, Figure]
    exhibits: Sequence[Exhibit]
    summary: Sequence[TableExhibit]  # for the terminal
    notices: Sequence[Notice]


@dataclass(frozen=True)
class TriangleStudy:
    settings: tuple[Field, ...]  # their values join the triangle's own choices
    run: Callable[[ReservedTriangle], TriangleFindings]
