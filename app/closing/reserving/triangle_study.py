"""What a feature provides to study one reserved triangle, and the triangles that a study reserves itself."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from app.closing.reserving.calculate.reserved import ReservedTriangle
from app.closing.reserving.calculate.segments import reserved_so_far
from app.engine.notices import Notice
from app.engine.reserving.result import Reserving
from app.model.exhibits import Exhibit, TableExhibit
from app.model.fields import Field
from app.model.figures import Figure
from app.model.results import Results


class StudiedTriangles:
    """A study's value, if it has triangles whose assumptions are to be tested."""

    def reservings(self) -> Iterator[tuple[str, Reserving]]:
        """Each under the name of its segment, or another name if it is not the segment's own triangle."""
        raise NotImplementedError


def studied_triangles(results: Results) -> dict[str, Reserving]:
    """Those that the closing has not reserved already."""
    reserved = reserved_so_far(results).by_segment
    found = (one for study in results.every(StudiedTriangles) for one in study.reservings())
    return {name: reserving for name, reserving in found if name not in reserved}


class TriangleFindings(NamedTuple):
    figures: dict[str, Figure]
    exhibits: Sequence[Exhibit]
    summary: Sequence[TableExhibit]  # for the terminal
    notices: Sequence[Notice]


@dataclass(frozen=True)
class TriangleStudy:
    settings: tuple[Field, ...]  # their values join the triangle's own choices
    run: Callable[[ReservedTriangle], TriangleFindings]
