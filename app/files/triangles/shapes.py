"""What a triangle's numbers say: where its last diagonal runs, which cells only fill it, whether it is cumulative."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from app.files.messages import ReadingNotices
from app.files.reading import Reading
from app.language import _
from app.model.errors import InputError
from app.model.periods import development_ages, place_origins
from app.model.tables import TriangleTable

Grid = Sequence[Sequence[float | None]]


def known_lengths(triangle: TriangleTable, reach: Sequence[int]) -> tuple[list[int], bool]:
    """How many cells of each row lie on or before the earliest diagonal that covers `reach` cells of each.

    And whether that diagonal crosses the newest origin in its first period, as it does in a plain triangle.
    """
    origins = place_origins(triangle.origins)
    ages = development_ages(triangle.developments)
    elapsed = [(origins.starts[-1] - start) // (origins.months or 1) for start in origins.starts]
    width = len(triangle.developments)
    if ages and origins.months:
        slopes = [max(origins.months // ages[1], 1)]
    else:
        slopes = [1, *(slope for slope in (2, 3, 4, 12) if width > slope * elapsed[0] > 0)]
    candidates = []
    for slope in slopes:
        newest = max(1, *(cells - slope * age for cells, age in zip(reach, elapsed, strict=True)))
        candidates.append(([min(newest + slope * age, width) for age in elapsed], newest <= slope))
    return min(candidates, key=lambda candidate: sum(candidate[0]))


def known_cells(amounts: Grid) -> list[int]:
    """The length of each row up to its last known cell."""
    return [max((index + 1 for index, cell in enumerate(row) if cell is not None), default=0) for row in amounts]


def _last_amounts(amounts: Grid) -> list[int]:
    """The length of each row up to its last amount that is not zero."""
    return [max((index + 1 for index, cell in enumerate(row) if cell), default=0) for row in amounts]


def _last_changes(amounts: Grid) -> list[int]:
    return [max((i + 2 for i, (a, b) in enumerate(pairwise(row)) if a != b), default=1) for row in amounts]


def _cut(triangle: TriangleTable, lengths: Sequence[int]) -> TriangleTable:
    rows = zip(triangle.amounts, lengths, strict=True)
    return replace(triangle, amounts=tuple((*row[:length], *[None] * (len(row) - length)) for row, length in rows))


def looks_incremental(amounts: Grid) -> bool:
    """Cumulative amounts may fall, as incurred claims do, but then they settle. Increments never do."""
    steps = [b / a for row in amounts for a, b in pairwise(row) if a is not None and b is not None and a > 0]
    steep, level = sum(step < 0.85 for step in steps), sum(0.97 <= step <= 1.03 for step in steps)
    rows = _developed_rows(amounts)
    faded = 2 * sum(row[-1] < 0.5 * max(row) for row in rows) > len(rows)
    return steep >= 2 and steep > 2.5 * level and steep >= (0.15 if faded or len(steps) > 20 else 0.3) * len(steps)


def looks_cumulative(amounts: Grid) -> bool:
    falls, rises = _falls_and_rises(_developed_rows(amounts))
    return rises >= 6 and falls <= 0.1 * rises


def falls_often(amounts: Grid) -> bool:
    falls, rises = _falls_and_rises([[cell for cell in row if cell is not None] for row in amounts])
    return falls >= max(3, 0.1 * rises)


def _developed_rows(amounts: Grid) -> list[list[float]]:
    """The older half, since increments may well rise in an origin's first periods."""
    rows = [[cell for cell in row if cell is not None] for row in amounts]
    shortest = max(2, max(map(len, rows), default=0) // 2 + 1)
    return [row for row in rows if len(row) >= shortest and max(row) > 0]


def _falls_and_rises(rows: list[list[float]]) -> tuple[int, int]:
    steps = [later - earlier for row in rows for earlier, later in pairwise(row)]
    return sum(step < 0 for step in steps), sum(step > 0 for step in steps)


def restated(triangle: TriangleTable, form: str) -> TriangleTable:
    """Increments as `cumulative` amounts, or the reverse. What an unknown cell hides stays unknown."""
    rows = []
    for row in triangle.amounts:
        cells = [row[0]]
        for earlier, cell in pairwise(row):
            base = cells[-1] if form == "cumulative" else earlier
            cells.append(None if cell is None or base is None else cell + (base if form == "cumulative" else -base))
        rows.append(tuple(cells))
    return replace(triangle, amounts=tuple(rows))


def accumulated(triangle: TriangleTable) -> TriangleTable:
    """Increments as cumulative amounts. Before the last diagonal, an empty cell is a period without payments."""
    lengths, _plain = known_lengths(triangle, known_cells(triangle.amounts))
    rows = zip(triangle.amounts, lengths, strict=True)
    blanks = {(row, i) for row, (cells, length) in enumerate(rows) for i in range(length) if cells[i] is None}
    return restated(_with_cells(triangle, blanks, 0.0), "cumulative")


def without_projections(triangle: TriangleTable, form: str | None, reading: Reading) -> TriangleTable:
    """A full square may hold her own projections after the last diagonal, and would leave nothing to reserve."""
    answer, (height, width) = reading.option("unknown_half"), (len(triangle.origins), len(triangle.developments))
    if answer == "real" or min(height, width) < 3 or any(row[-1] is None for row in triangle.amounts):
        return triangle
    lengths, _plain = known_lengths(triangle, [1] * height)
    if answer is None:
        cumulative = accumulated(triangle) if form == "incremental" else triangle
        if _is_projected(cumulative.amounts, lengths):
            text = _("After the last diagonal all rows grow by the same factors, as projections do. Say what they are.")
            raise reading.question("unknown_half", text)
        reading.note(ReadingNotices.square_is_full)
        return triangle
    if lengths[-2] - lengths[-1] > 1 or width >= 2 * height:
        text = _("Nothing shows where the last diagonal runs. Empty the cells after it, or give the triangle alone.")
        raise InputError(text, reading.place)
    reading.note(ReadingNotices.unknown_half_emptied, count=height * width - sum(lengths))
    return _cut(triangle, lengths)


def _is_projected(amounts: Grid, lengths: Sequence[int]) -> bool:
    ratios: dict[int, list[float]] = {}
    for row, length in zip(amounts, lengths, strict=True):
        for step, (earlier, later) in enumerate(pairwise(row), 1):
            if step >= length and earlier and later:
                ratios.setdefault(step, []).append(later / earlier)
    moving = [found for found in ratios.values() if len(found) > 1 and abs(found[0] - 1) > 0.005]
    return bool(moving) and all(max(found) - min(found) < 0.002 for found in moving)


def without_filler(
    triangle: TriangleTable, dashes: set[tuple[int, int]], form: str | None, reading: Reading
) -> TriangleTable:
    """Empties the cells after the last diagonal where they hold only zeros, dashes or the last amount again."""
    answer = reading.option("unknown_half")
    if answer == "real":
        return triangle
    reach = _last_amounts(triangle.amounts)
    lengths, plain = known_lengths(triangle, reach)
    beyond = {
        (row, column): cells[column]
        for row, cells in enumerate(triangle.amounts)
        for column in range(lengths[row], len(cells))
    }
    zeros = {position for position, cell in beyond.items() if cell is not None}
    if zeros:
        shorter = _cut(triangle, lengths)
        cumulative = form == "cumulative" or (form is None and not looks_incremental(shorter.amounts))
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
        lengths, plain = known_lengths(triangle, _last_changes(triangle.amounts))
        shorter = _cut(triangle, lengths)
        if plain and shorter != triangle:
            if not answer:
                text = _("After the last diagonal each row repeats its last amount. Say whether these are real.")
                raise reading.question("unknown_half", text)
            emptied = len(triangle.developments) * len(lengths) - sum(lengths)
            reading.note(ReadingNotices.unknown_half_emptied, count=emptied)
            return shorter
    return triangle


def with_absent_increments(triangle: TriangleTable, seen: set[tuple[int, int]], reading: Reading) -> TriangleTable:
    lengths, _plain = known_lengths(triangle, known_cells(triangle.amounts))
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
