"""What stands for nothing in a triangle: zeros after the last diagonal, dashes, and rows that are absent."""

from dataclasses import replace

from app.files.messages import ReadingNotices
from app.files.reading import Reading
from app.files.triangles import shapes
from app.language import _
from app.model.tables import TriangleTable


def without_filler(
    triangle: TriangleTable, dashes: set[tuple[int, int]], form: str | None, reading: Reading
) -> TriangleTable:
    """Empties the cells after the last diagonal where they hold only zeros, dashes or the last amount again."""
    answer = reading.option("unknown_half")
    if answer == "real":
        return triangle
    reach = shapes.last_amounts(triangle.amounts)
    lengths, plain = shapes.known_lengths(triangle, reach)
    beyond = {
        (row, column): cells[column]
        for row, cells in enumerate(triangle.amounts)
        for column in range(lengths[row], len(cells))
    }
    zeros = {position for position, cell in beyond.items() if cell is not None}
    if zeros:
        shorter = shapes.cut(triangle, lengths)
        cumulative = form == "cumulative" or (form is None and not shapes.looks_incremental(shorter.amounts))
        drops_to_zero = cumulative and any(column == reach[row] > 0 for row, column in zeros)
        full = len(zeros) == len(beyond)
        if answer or zeros <= dashes or (full and (plain or drops_to_zero)):
            if not zeros <= dashes:
                reading.note(ReadingNotices.unknown_half_emptied, count=len(zeros))
            return shorter
        if full or drops_to_zero:
            text = _("Zeros follow the last diagonal. Say whether they are amounts or only fill the unknown half.")
            raise reading.question("unknown_half", text)
    elif form != "incremental" and len(triangle.origins) > 2 and triangle.amounts[-1][-1] is not None:
        lengths, plain = shapes.known_lengths(triangle, shapes.last_changes(triangle.amounts))
        shorter = shapes.cut(triangle, lengths)
        if plain and shorter != triangle:
            if not answer:
                text = _("After the last diagonal each row repeats its last amount. Say whether these are real.")
                raise reading.question("unknown_half", text)
            reading.note(
                ReadingNotices.unknown_half_emptied, count=len(triangle.developments) * len(lengths) - sum(lengths)
            )
            return shorter
    return triangle


def with_absent_increments(triangle: TriangleTable, seen: set[tuple[int, int]], reading: Reading) -> TriangleTable:
    lengths, _plain = shapes.known_lengths(triangle, shapes.known_cells(triangle.amounts))
    absent = {(row, column) for row, length in enumerate(lengths) for column in range(length)} - seen
    if absent:
        reading.note(ReadingNotices.absent_increments, count=len(absent))
    return _with_cells(triangle, absent, 0.0)


def with_dashes_as_holes(triangle: TriangleTable, dashes: set[tuple[int, int]]) -> TriangleTable:
    """A cumulative amount does not go back to a dash."""
    return _with_cells(triangle, {(row, column) for row, column in dashes if any(triangle.amounts[row][:column])}, None)


def _with_cells(triangle: TriangleTable, positions: set[tuple[int, int]], value: float | None) -> TriangleTable:
    amounts = tuple(
        tuple(value if (row, column) in positions else cell for column, cell in enumerate(cells))
        for row, cells in enumerate(triangle.amounts)
    )
    return replace(triangle, amounts=amounts)
