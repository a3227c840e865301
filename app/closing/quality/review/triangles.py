"""What looks like a slip in the triangles of one segment, in a closing or on their own."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import accumulate

import numpy as np

from app.closing.quality import messages
from app.closing.quality.messages import QualityNotices
from app.closing.quality.review.cells import out_of_proportion
from app.closing.reserving.calculate.given import TriangleInputs, gross_triangle
from app.closing.reserving.calculate.triangle import ratios_alone
from app.closing.reserving.inputs.choices import read_exclusions, write_exclusions
from app.closing.reserving.inputs.tables import EXPOSURE_BY_ORIGIN
from app.engine.notices import Notice
from app.engine.plausibility import triangles as statistics
from app.engine.plausibility.scales import nearest_power
from app.engine.reserving.choices import Choices
from app.engine.reserving.codes import ReservingCode
from app.engine.reserving.factors import known_pairs
from app.engine.reserving.result import Reserving
from app.engine.reserving.triangle import Triangle
from app.files.claims import CLAIMS_KINDS
from app.model.errors import InputError
from app.model.periods import origin_label, origin_period
from app.model.tables import TriangleTable

Cells = tuple[float | None, ...]

LIKE_TO_LIKE = (1 / 8, 8)  # paid over incurred claims, for the origins that are most developed
_TO_EXPOSURE = (1 / 30, 30)
_FROM_EXPECTED = 3  # the factor between past and expected claims
_ANY_LOSS_RATIO = (1 / 200, 50)  # where none is expected: this leaves room for a segment in run-off
_CASE_RESERVES_COVERED = 0.75
_NEGLIGIBLE, _SHORTFALL = 0.005, 0.1  # of the latest amount of a typical origin
_REWRITTEN = 0.05
_MOST_CELLS = 3  # that are named one by one


@dataclass(frozen=True, eq=False)
class TriangleDoubt:
    notice: Notice
    mended: TriangleInputs | None = None


@dataclass(frozen=True)
class Surroundings:
    """What a closing knows of the segment besides its triangles."""

    premiums: tuple[float, float]  # of the last year, and of the one before
    loss_ratio: float  # 0 if none is expected
    previous: tuple[TriangleInputs, float] | None = None  # and what brings its amounts to this closing's unit


def built_triangles(inputs: TriangleInputs) -> dict[str, Triangle]:
    """Those of claims that can be placed in time. The others are reported where they are reserved."""
    found = {}
    for kind in (kind for kind in CLAIMS_KINDS if kind in inputs.triangles):
        try:
            found[kind] = gross_triangle(inputs, kind)[0]
        except InputError:
            continue
    return found


def triangle_doubts(
    inputs: TriangleInputs, reserving: Reserving | None, around: Surroundings | None = None
) -> list[TriangleDoubt]:
    """A slip in the cells explains what follows from it, so the reserve is only questioned where there is none."""
    reviews = {kind: _Review(inputs, kind, triangle) for kind, triangle in built_triangles(inputs).items()}
    found = [doubt for one in reviews.values() for doubt in (list(one.shape(around)) or one.cells())]
    if (paid := reviews.get("paid")) and reserving:
        if not found:
            found += paid.against_premiums(reserving, around)
        if not found and "incurred" in reviews:
            found += paid.against_incurred(reserving, reviews["incurred"])
        if not found or reserving.reserves.sum() < 0:
            found += paid.negative_reserve(reserving)
    if not found and around and around.previous:
        earlier = built_triangles(around.previous[0])
        found += (
            doubt
            for kind in earlier
            if kind in reviews
            for doubt in reviews[kind].rewritten(earlier[kind], around.previous[1])
        )
    return found


@lru_cache(maxsize=64)
def _oddities(
    triangle: Triangle, exclude: tuple[tuple[str, int], ...], average: str, latest_years: int | None
) -> tuple[list[int], dict[tuple[int, int], float], dict[int, float], tuple[int, float] | None]:
    """The incremental rows, the odd cells, the odd origins and the dominant one. A row is in one of them at most."""
    if triangle.periods < 2 or statistics.is_sparse(triangle):
        return [], {}, {}, None
    usual = statistics.UsualDevelopment(triangle)
    development = ratios_alone(triangle, Choices(average=average, latest_years=latest_years, exclude=exclude))[1]
    # She has looked at an origin whose ratios she struck out.
    seen = np.isin(triangle.origins, [origin for origin, _step in exclude])
    rows = usual.incremental_rows()
    cells = {cell: one for cell, one in usual.odd_cells(development.allowed).items() if cell[0] not in rows}
    named = {*rows, *(row for row, _column in cells)}
    dominant = usual.dominant_origin(development)
    dominant = dominant if dominant and dominant[0] not in named else None
    named |= {*np.flatnonzero(seen).tolist(), *(dominant[:1] if dominant else ())}
    return rows, cells, {row: one for row, one in usual.odd_origins().items() if row not in named}, dominant


class _Review:
    def __init__(self, inputs: TriangleInputs, kind: str, triangle: Triangle) -> None:
        self.inputs, self.kind, self.triangle, self.table = inputs, kind, triangle, inputs.triangles[kind]
        self.is_modelled = kind == inputs.modelled
        self.exclude = read_exclusions(inputs.choices_of(kind)["exclude"] or "")

    def doubt(
        self, notice: Notice, mended: TriangleInputs | None = None, row: int | None = None, column: int | None = None
    ) -> TriangleDoubt:
        segment, period = self.inputs.segment, "" if column is None else self.table.developments[column]
        number = None if row is None else self.table.origins.index(self.triangle.origins[row]) + 1
        notice = notice.at(f"{self.kind}.{segment}" if segment else self.kind, number, period)
        notice = notice.about(heading=CLAIMS_KINDS[self.kind]) if self.kind != "paid" else notice
        return TriangleDoubt(notice.about(segment=segment) if segment else notice, mended)

    def with_table(self, table: TriangleTable) -> TriangleInputs:
        return replace(self.inputs, triangles={**self.inputs.triangles, self.kind: table})

    def with_rows(self, change: Callable[[int, Cells], Cells], only: int | None = None) -> TriangleInputs:
        rows = {origin: row for row, origin in enumerate(self.triangle.origins) if only in (None, row)}
        amounts = (
            change(rows[origin], cells) if origin in rows else cells
            for origin, cells in zip(self.table.origins, self.table.amounts, strict=True)
        )
        return self.with_table(replace(self.table, amounts=tuple(amounts)))

    def times(self, factor: float, only: int | None = None) -> TriangleInputs:
        return self.with_rows(lambda _row, cells: tuple(one and one * factor for one in cells), only)

    def with_choices(self, changes: Mapping[str, object]) -> TriangleInputs:
        return replace(self.inputs, row={**self.inputs.row, **changes})

    def without_ratios(self, row: int, steps: list[int]) -> TriangleInputs:
        more = ((self.triangle.origins[row], step + 1) for step in steps)
        return self.with_choices({"exclude": write_exclusions(tuple(dict.fromkeys((*self.exclude, *more))))})

    def shape(self, around: Surroundings | None) -> Iterator[TriangleDoubt]:
        triangle = self.triangle
        if statistics.is_aligned_right(triangle):
            moved = self.with_rows(lambda _row, cells: tuple(sorted(cells, key=lambda one: one is None)))
            yield self.doubt(QualityNotices.aligned_right(remedy=messages.ALIGNED_LEFT), moved, 1)
        elif self.kind == "paid" and (not around or around.premiums[0]) and statistics.missing_origins(triangle) > 0:
            yield self._missing_origin(around)

    def _missing_origin(self, around: Surroundings | None) -> TriangleDoubt:
        """The mended triangles repeat the start of their last row."""
        triangle, months = self.triangle, self.triangle.origin_months
        later = [int(triangle.starts[-1]) + months * (1 + rank) for rank in range(statistics.missing_origins(triangle))]
        if not origin_period(triangle.origins[-1]):
            return self.doubt(
                QualityNotices.last_origin_old(origin=triangle.origins[-1]), None, len(triangle.origins) - 1
            )
        labels, tables = tuple(origin_label(start, months) for start in later), dict(self.inputs.triangles)
        for kind, table in self.inputs.triangles.items():
            if table.origins[-1] == triangle.origins[-1]:
                ages = triangle.ages(len(table.developments))
                rows = (
                    tuple(
                        one if start + age <= triangle.end else None
                        for one, age in zip(table.amounts[-1], ages, strict=True)
                    )
                    for start in later
                )
                tables[kind] = replace(table, origins=(*table.origins, *labels), amounts=(*table.amounts, *rows))
        notice = (
            QualityNotices.origin_missing(origins=labels, premiums=around.premiums[0])
            if around
            else QualityNotices.last_origin_old()
        )
        notice = notice.about(origin=triangle.origins[-1], remedy=messages.WITH_ORIGIN)
        return self.doubt(notice, replace(self.inputs, triangles=tables), len(triangle.origins) - 1)

    def cells(self) -> Iterator[TriangleDoubt]:
        choices, origins = self.inputs.choices_of(self.kind), self.triangle.origins
        rows, cells, sizes, dominant = _oddities(
            self.triangle, self.exclude, choices["average"], choices["latest_years"]
        )
        for row in rows if choices["amounts"] != "incremental" else ():
            added = self.with_rows(_added_up, row)
            yield self.doubt(
                QualityNotices.row_incremental(origin=origins[row], remedy=messages.ADDED_UP), added, row, 1
            )
        for (row, column), expected in list(cells.items())[:_MOST_CELLS]:
            yield self._odd_cell(row, column, expected)
        for row, multiple in list(sizes.items())[:_MOST_CELLS]:
            if self.triangle.latest_period[row] == 0:
                yield self._odd_cell(row, 0, float(self.triangle.latest[row]) / multiple)
                continue
            factor, amount = nearest_power(1 / multiple), float(self.triangle.latest[row])
            notice = QualityNotices.origin_apart(origin=origins[row], amount=amount, expected=amount / multiple)
            yield self.doubt(notice.about(remedy=messages.RESCALED, factor=factor), self.times(factor, row), row)
        if dominant and self.is_modelled:
            row, multiple = dominant
            pairs = known_pairs(self.triangle)
            steps = np.flatnonzero(pairs[row] & (pairs.sum(axis=0) > 1)).tolist()
            notice = QualityNotices.origin_dominant(origin=origins[row], multiple=float(f"{multiple:.2g}"))
            yield self.doubt(notice.about(remedy=messages.WITHOUT_ITS_RATIOS), self.without_ratios(row, steps), row)

    def _odd_cell(self, row: int, column: int, expected: float) -> TriangleDoubt:
        amount = float(self.triangle.cumulative[row, column])

        def mended(_row: int, cells: Cells) -> Cells:
            return (*cells[:column], (cells[column] or 0) + expected - amount, *cells[column + 1 :])

        cell = {"origin": self.triangle.origins[row], "period": self.table.developments[column]}
        notice = QualityNotices.cell_apart(amount=amount, expected=expected, remedy=messages.LIKE_NEIGHBOURS, **cell)
        return self.doubt(notice, self.with_rows(mended, row), row, column)

    def against_premiums(self, reserving: Reserving, around: Surroundings | None) -> Iterator[TriangleDoubt]:
        """One year may be a disaster, so both of the last two must be out."""
        claims = statistics.yearly_claims(reserving.triangle, reserving.ultimates)
        ratios = (
            [one / premiums for one, premiums in zip(claims, around.premiums, strict=True) if one > 0 and premiums]
            if around
            else []
        )
        if around and ratios:
            expected = around.loss_ratio
            lowest, highest = (expected / _FROM_EXPECTED, expected * _FROM_EXPECTED) if expected else _ANY_LOSS_RATIO
            if max(ratios) < lowest or min(ratios) > highest:
                past = sum(ratios) / len(ratios)
                factor = nearest_power((expected or 0.7) / past)
                is_unit = not expected or max(factor, 1 / factor) >= 1000
                message = QualityNotices.claims_unlike_premiums if is_unit else QualityNotices.claims_unlike_expected
                notice = message(past=past, ratio=expected, against="premiums")
                yield self._rescaled(notice, factor)
        exposures = {one.origin: one.amount for one in reserving.choices.exposures}
        ultimates = reserving.triangle.latest[np.isin(reserving.triangle.origins, list(exposures))]
        given = sum(amount for origin, amount in exposures.items() if origin in reserving.triangle.origins)
        if found := out_of_proportion(
            (CLAIMS_KINDS["paid"], float(ultimates.sum())), (EXPOSURE_BY_ORIGIN.label, given), _TO_EXPOSURE
        ):
            yield TriangleDoubt(self.doubt(found[0]).notice.at(EXPOSURE_BY_ORIGIN.name, None, "premium"))

    def _rescaled(self, notice: Notice, factor: float) -> TriangleDoubt:
        return self.doubt(
            notice.about(remedy=messages.RESCALED, factor=factor), self.times(factor) if factor != 1 else None
        )

    def against_incurred(self, reserving: Reserving, incurred: "_Review") -> Iterator[TriangleDoubt]:
        paid, other = self.triangle, incurred.triangle
        if found := unlike_in_size(paid, other):
            # The paid claims have been held against the premiums already.
            yield incurred._rescaled(found[0], 1 / found[1])
        elif not reserving.incurred and paid.origins == other.origins and paid.end == other.end:
            outstanding, reserve = float((other.latest - paid.latest).sum()), float(reserving.reserves.sum())
            if outstanding > 0 and _CASE_RESERVES_COVERED * outstanding - reserve > _SHORTFALL * np.median(paid.latest):
                short = other.latest - paid.latest - reserving.reserves
                notice = QualityNotices.ultimate_below_incurred(
                    origins=paid.named(short > 0), amount=reserve, expected=outstanding, remedy=messages.ON_INCURRED
                )
                yield self.doubt(notice, self.with_choices({"basis": "incurred"}), int(np.argmax(short)))

    def negative_reserve(self, reserving: Reserving) -> Iterator[TriangleDoubt]:
        reserve, development = float(reserving.reserves.sum()), reserving.fit.development
        is_told = any(
            one.code in (ReservingCode.ultimate_below_paid, ReservingCode.latest_not_positive)
            for one in reserving.notices
        )
        if is_told or reserve >= -_NEGLIGIBLE * np.median(np.abs(self.triangle.latest)):
            return
        if cell := statistics.steepest_fall(reserving.fit.triangle, development):
            notice = QualityNotices.reserve_negative(
                amount=reserve,
                cell=f"{self.triangle.origins[cell[0]]}:{cell[1] + 1}",
                link=float(development.ratios[cell]),
                remedy=messages.WITHOUT_RATIO,
            )
            yield self.doubt(notice, self.without_ratios(cell[0], [cell[1]]), cell[0], cell[1] + 1)
        else:
            yield self.doubt(QualityNotices.reserve_negative_by_choice(amount=reserve))

    def rewritten(self, earlier: Triangle, units: float) -> Iterator[TriangleDoubt]:
        share, row, column = statistics.rewritten_share(earlier, self.triangle, units)
        if share > _REWRITTEN:
            cell = {"origin": self.triangle.origins[row], "period": self.table.developments[column]}
            yield self.doubt(QualityNotices.history_rewritten(share=share, **cell), None, row, column)


def _added_up(_row: int, cells: Cells) -> Cells:
    known = [one for one in cells if one is not None]
    return (*accumulate(known), *cells[len(known) :])


def unlike_in_size(paid: Triangle, incurred: Triangle) -> tuple[Notice, float] | None:
    """On the older half of the origins, of which most has been paid."""
    sizes = (
        float(np.mean(one.latest[: (len(one.origins) + 1) // 2])) * 12 / one.origin_months for one in (paid, incurred)
    )
    first, second = zip((CLAIMS_KINDS["paid"], CLAIMS_KINDS["incurred"]), sizes, strict=True)
    return out_of_proportion(first, second, LIKE_TO_LIKE)
