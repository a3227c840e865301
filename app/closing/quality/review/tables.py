"""The checks that any table gets from its declaration alone: its kinds of column, its identity and its bounds."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np

from app.closing.provisions.inputs import PREMIUMS
from app.closing.quality.messages import RESCALED, WITHOUT_COPIES, WITHOUT_COPY, QualityNotices
from app.closing.quality.review.cells import (
    Scale,
    in_table,
    numbers,
    rescaling,
    row_name,
    row_names,
    shown,
    without_rows,
)
from app.engine.arrays import Amounts, Mask, ratio
from app.engine.plausibility.repeats import first_copies, pasted_again
from app.engine.plausibility.scales import (
    above_its_peers,
    breaks_in_series,
    correction,
    is_shifted,
    nearest_power,
    outside,
)
from app.model.closing import Closing
from app.model.doubts import Doubt
from app.model.fields import Amount, Field, Number, Rate
from app.model.tables import SEGMENT, Proportion, Table

_SHORT_LIST = 30  # rows, among which two are hardly equal by chance
_TELLING = 0.8  # the share of different values from which a column tells rows apart
_BLOCK = 5  # rows
_STRAY_SHARE = 0.02  # of a long list: so few small values are ordinary
_PREVIOUS_TOTAL = 8  # as a factor


def table_doubts(table: Table, scale: Scale, previous: tuple[Table, float] | None = None) -> Iterator[Doubt]:
    """`previous` is the same table in the previous closing, and what brings its amounts to this closing's unit."""
    review = _TableReview(table, scale)
    yield from review.repeated_rows()
    # From the most telling comparison to the least. A column is doubted once.
    found = [*review.unusual_values(), *review.rows_out_of_proportion(), *review.apart_from_neighbours()]
    found += [*review.totals_out_of_proportion(), *(review.changes(*previous) if previous and review.amounts else ())]
    seen = set()
    for doubt in found:
        columns = {doubt.notice.details.get(key) for key in ("label", "other")} - {None}
        if doubt.notice.details["label"] not in seen:
            yield doubt
        seen |= columns


def setting_doubts(closing: Closing, unit: float) -> Iterator[Doubt]:
    for key, value in closing.settings.items():
        field = closing.catalogue.settings[key]
        if isinstance(field, Number) and field.usual and isinstance(value, float):
            bounds = _usual_bounds(field, unit)
            if outside(np.array(abs(value)), *bounds):
                factor = _correction(field, abs(value), bounds)
                notice = QualityNotices.unusual_setting(label=field.label, **_range(field, value, unit))
                mend = partial(Closing.with_settings, changes={key: min(value * factor, field.maximum)})
                yield Doubt(notice.about(remedy=RESCALED, factor=factor).at(key), mend)


def _usual_bounds(column: Number, unit: float) -> tuple[float, float]:
    assert column.usual
    euros = unit if isinstance(column, Amount) else 1
    return column.usual[0] / euros, column.usual[1] / euros


def _correction(column: Field, size: float, bounds: tuple[float, float]) -> float:
    return (100.0 if size < bounds[0] else 0.01) if isinstance(column, Rate) else correction(size, *bounds)


def _range(column: Number, value: float, unit: float) -> dict[str, str]:
    """An amount is shown in euros, in which a slip of unit is plain."""
    assert column.usual
    euros, sign = (unit, "\N{NO-BREAK SPACE}€") if isinstance(column, Amount) else (1, "")
    numbers = {"value": value * euros, "lowest": column.usual[0], "highest": column.usual[1]}
    return {key: shown(column, number) + sign for key, number in numbers.items()}


class _TableReview:
    def __init__(self, table: Table, scale: Scale) -> None:
        self.table, self.declaration, self.scale = table, table.declaration, scale
        self.filled = set[str]().union(*table.rows)
        self.numeric = [one for one in self.declaration.columns if isinstance(one, Number) and one.key in self.filled]
        self.amounts = [one for one in self.numeric if isinstance(one, Amount)]
        self._sizes: dict[str, Amounts] = {}

    def sizes(self, key: str) -> Amounts:
        if key not in self._sizes:
            self._sizes[key] = np.abs(numbers(self.table, key))
        return self._sizes[key]

    def repeated_rows(self) -> Iterator[Doubt]:
        """A table with an identity refuses them."""
        if self.declaration.identity or self.declaration.may_repeat or not self.numeric:
            return
        keys = np.array([hash(frozenset(row.items())) for row in self.table.rows])
        copies = first_copies(keys) != np.arange(len(keys))
        if copies.any() and not self._tells_rows_apart(~copies):
            copies = pasted_again(keys, _BLOCK)
        if copies.any():
            copies &= np.any([self.sizes(one.key) > 0 for one in self.numeric], axis=0)
        if rows := np.flatnonzero(copies).tolist():
            message, remedy = (
                (QualityNotices.rows_repeated, WITHOUT_COPIES)
                if rows[1:]
                else (QualityNotices.row_repeated, WITHOUT_COPY)
            )
            notice = message(count=len(rows), names=row_names(self.table, rows), remedy=remedy)
            yield Doubt(in_table(notice, self.table, rows[0]), without_rows(self.table, rows))

    def _tells_rows_apart(self, distinct: Mask) -> bool:
        rows = [self.table.rows[index] for index in np.flatnonzero(distinct)]
        keys = (one.key for one in self.declaration.columns if type(one) in (Field, Amount) and one.key in self.filled)
        return len(rows) <= _SHORT_LIST or any(
            len({row.get(key) for row in rows}) >= _TELLING * len(rows) for key in keys
        )

    def unusual_values(self) -> Iterator[Doubt]:
        for column in (one for one in self.numeric if one.usual):
            sizes, bounds = self.sizes(column.key), _usual_bounds(column, self.scale.unit)
            large, small = sizes > bounds[1], (sizes > 0) & (sizes < bounds[0])
            odd = large if large.any() else small & (small.mean() > _STRAY_SHARE)
            if rows := np.flatnonzero(odd).tolist():
                details = _range(column, float(sizes[rows[0]]), self.scale.unit)
                notice = QualityNotices.unusual_values(names=row_names(self.table, rows), **details)
                factor = _correction(column, float(np.median(sizes[rows])), bounds)
                # Where most of a column is out, so is the rest of it.
                mended = range(len(sizes)) if isinstance(column, Amount) and odd.mean() > 0.5 else rows
                yield rescaling(
                    in_table(notice, self.table, rows[0], column.key), self.table, mended, [column.key], factor
                )

    def rows_out_of_proportion(self) -> Iterator[Doubt]:
        broken: dict[int, list[Proportion]] = defaultdict(list)
        for one in self.declaration.proportions:
            if {one.column, one.of} <= self.filled:
                own, other = self.sizes(one.column), self.sizes(one.of)
                odd = outside(ratio(own, other), one.lowest, one.highest) & (
                    np.maximum(own, other) > self.scale.material
                )
                for index in np.flatnonzero(odd).tolist():
                    broken[index].append(one)
        blamed: dict[tuple[str, str, float], list[int]] = defaultdict(list)
        for index, proportions in broken.items():
            blamed[self._culprit(index, proportions)].append(index)
        for (key, other_key, factor), rows in blamed.items():
            notice = QualityNotices.columns_out_of_proportion(
                names=row_names(self.table, rows),
                amount=float(self.sizes(key)[rows].sum()),
                expected=float(self.sizes(other_key)[rows].sum()),
                other=self.declaration.column(other_key).label,
            )
            yield rescaling(in_table(notice, self.table, rows[0], key), self.table, rows, [key], factor)

    def _culprit(self, index: int, broken: list[Proportion]) -> tuple[str, str, float]:
        """The column that breaks most proportions, or else the less like its other rows; its opposite; the factor."""
        votes = Counter(key for one in broken for key in (one.column, one.of))
        key = max(votes, key=lambda one: (votes[one], abs(np.log(self.sizes(one)[index] / self._medians[one]))))
        one = next(one for one in broken if key in (one.column, one.of))
        factor = correction(self.sizes(one.column)[index] / self.sizes(one.of)[index], one.lowest, one.highest)
        return (key, one.of, factor) if key == one.column else (key, one.column, 1 / factor)

    @cached_property
    def _medians(self) -> dict[str, float]:
        columns = ((one.key, self.sizes(one.key)) for one in self.numeric)
        return {key: float(np.median(sizes[sizes > 0])) for key, sizes in columns if sizes.any()}

    def apart_from_neighbours(self) -> Iterator[Doubt]:
        """An amount that breaks its series of years, or that dwarfs the rest of its column."""
        order, series = self._series()
        for column in () if self.declaration.may_repeat else self.amounts:
            sizes, found = self.sizes(column.key), None
            if order:
                expected = breaks_in_series(sizes[order], series)
                if len(odd := np.flatnonzero(np.maximum(expected, sizes[order]) > self.scale.material)):
                    found = order[odd[0]], float(expected[odd[0]])
            message = QualityNotices.breaks_series if found else QualityNotices.dwarfs_its_column
            if (found := found or above_its_peers(sizes)) and max(sizes[found[0]], found[1]) > self.scale.material:
                index, other = found
                amount = float(sizes[index])
                factor = nearest_power(other / amount) if message is QualityNotices.breaks_series else 0.001
                notice = message(name=row_name(self.table, index), amount=amount, expected=other)
                yield rescaling(
                    in_table(notice, self.table, index, column.key), self.table, [index], [column.key], factor
                )

    def _series(self) -> tuple[list[int], np.ndarray]:
        """Where the identity ends with a year or an origin: the rows in order, and the series of each."""
        *owners, last = self.declaration.identity or ("",)
        if not self.amounts or not (last in ("origin", "development", "age") or last.endswith("year")):
            return [], np.zeros(0, int)
        terms = sorted(
            (str([row.get(key) for key in owners]), row[last], index)
            for index, row in enumerate(self.table.rows)
            if last in row
        )
        return [one[2] for one in terms], np.unique([one[0] for one in terms], return_inverse=True)[1]

    def totals_out_of_proportion(self) -> Iterator[Doubt]:
        for one in (one for one in self.declaration.proportions if not one.of and one.column in self.filled):
            sizes = self.sizes(one.column)
            euros = 1 if isinstance(self.declaration.column(one.column), Amount) else self.scale.unit
            odd: dict[float, list[tuple[list[int], float]]] = defaultdict(list)
            for rows, premiums in self._by_segment:
                if outside(share := ratio(sizes[rows].sum(), premiums * euros), one.lowest, one.highest):
                    odd[correction(float(share), one.lowest, one.highest)].append((rows, premiums))
            for factor, groups in odd.items():
                rows = [index for own, _premiums in groups for index in own if sizes[index]]
                amount, expected = float(sizes[rows].sum()), sum(premiums for _own, premiums in groups)
                largest = rows[int(np.argmax(sizes[rows]))]
                notice = QualityNotices.total_out_of_proportion(amount=amount, expected=expected, against=PREMIUMS.name)
                notice = in_table(notice, self.table, largest, one.column)
                if factor < 1 and sizes[largest] > 0.9 * amount:
                    yield rescaling(notice, self.table, [largest], [one.column], factor)
                else:
                    yield rescaling(notice, self.table, rows, self._in_same_unit(one.column), factor)

    def _in_same_unit(self, key: str) -> set[str]:
        """The column, and those that are declared in proportion to it."""
        return {key, *(one.column for one in self.declaration.proportions if one.of == key)}

    @cached_property
    def _by_segment(self) -> list[tuple[list[int], float]]:
        """The rows of each segment with its premiums; or all the rows with all the premiums."""
        if SEGMENT.key not in self.declaration.by_key:
            return [(list(range(len(self.table.rows))), self.scale.total)]
        rows = defaultdict(list)
        for index, row in enumerate(self.table.rows):
            rows[str(row.get(SEGMENT.key))].append(index)
        return [(own, self.scale.premiums.get(name, 0.0)) for name, own in rows.items()]

    def changes(self, previous: Table, units: float) -> Iterator[Doubt]:
        """A line whose decimal mark has moved since the previous closing, or else a total of another order of size."""
        before, now = _named_once(previous), _named_once(self.table)
        pairs = np.array([(index, before[name]) for name, index in now.items() if name in before], int).reshape(-1, 2)
        for column in self.amounts:
            sizes, earlier = self.sizes(column.key), np.abs(numbers(previous, column.key)) * units
            own, other = sizes[pairs[:, 0]], earlier[pairs[:, 1]]
            odd = is_shifted(ratio(own, other)) & (np.maximum(own, other) > self.scale.material)
            rows, amount, expected = pairs[odd, 0].tolist(), float(own[odd].sum()), float(other[odd].sum())
            if rows and 2 * len(rows) <= np.count_nonzero(own):
                notice = QualityNotices.lines_changed(
                    names=row_names(self.table, rows), amount=amount, expected=expected
                )
            else:
                rows, amount, expected = list(range(len(sizes))), float(sizes.sum()), float(earlier.sum())
                if (
                    not outside(ratio(amount, expected), 1 / _PREVIOUS_TOTAL, _PREVIOUS_TOTAL)
                    or max(amount, expected) < self.scale.material
                ):
                    continue
                notice = QualityNotices.total_changed(amount=amount, expected=expected)
            notice = in_table(notice, self.table, rows[0], column.key)
            yield rescaling(notice, self.table, rows, [column.key], nearest_power(expected / amount))


def _named_once(table: Table) -> dict[tuple[object, ...], int]:
    """The rows by their identity or their words, where no other row has the same."""
    keys = (
        table.declaration.identity
        or [
            one.key
            for one in table.declaration.columns
            if type(one) is Field or (one.required and not isinstance(one, Number))
        ][:3]
    )
    names = [tuple(map(row.get, keys)) for row in table.rows]
    counts = Counter(names)
    return {name: index for index, name in enumerate(names) if counts[name] == 1}
