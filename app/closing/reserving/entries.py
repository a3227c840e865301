"""The cells of the workbench's tables that she types in, and the input that each one changes."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from app.closing.reserving import editing
from app.closing.reserving.calculate.segments import statements_of
from app.closing.reserving.calculate.statement import WHOLE
from app.closing.reserving.exhibits.methods import method_of
from app.closing.reserving.exhibits.statement import key_of
from app.closing.reserving.inputs import tables
from app.closing.reserving.inputs.choices import CHOICES
from app.model.closing import Closing
from app.model.exhibits import Column, Row, Term
from app.model.fields import Field
from app.model.results import Results
from app.model.tables import Declaration

Edit = Callable[[Closing, Any], Closing]  # given the value, or None to clear it

_BY_ORIGIN = {
    "premium": tables.EXPOSURE_BY_ORIGIN,
    "members": tables.MEMBERS,
    "booked": tables.BOOKED_RESERVES,
    "booked_before": tables.BOOKED_RESERVES,
}
_RATIO_DIGITS = 4


@dataclass(frozen=True)
class Entry:
    field: Field
    edit: Edit
    subject: str = ""  # what a comment on it is about
    is_weight: bool = False  # she types the cell's mark, and not its amount


def entry_at(exhibit: str, segment: str, kind: str, row: Row, column: Column) -> Entry | None:
    """`kind` is the triangle on show."""
    label = key_of(row.cells[0])
    if exhibit == "link_ratios":
        return _factor(segment, kind, column.key) if row.strong and column.kind == "factor" else None
    if exhibit == "ultimates":
        return None if label == WHOLE else _selection(segment, label, column)
    if column.key in ("cost_drift", "rate_increase"):
        edit = partial(_with_cell, tables.REPRICING, {"segment": segment}, column.key)
        return Entry(tables.REPRICING.column(column.key), edit)
    if exhibit == "reserves_by_segment":
        if label == WHOLE and isinstance(row.cells[0], Term):
            return None
        segment, label = label, WHOLE
    table = _BY_ORIGIN.get(column.key)
    if not table or (label == WHOLE and table is not tables.BOOKED_RESERVES):
        return None
    identity = {"segment": segment, "origin": None if label == WHOLE else label}
    return Entry(table.column(column.key), partial(_with_cell, table, identity, column.key))


def _with_cell(table: Declaration, identity: dict[str, Any], key: str, closing: Closing, value: Any) -> Closing:
    return editing.with_cells(closing, table, identity, {key: value})


def _factor(segment: str, kind: str, key: str) -> Entry:
    if key == "tail":
        return Entry(CHOICES[key], lambda closing, tail: editing.with_choice(closing, segment, kind, key, tail), key)

    def edit(closing: Closing, factor: float | None) -> Closing:
        return editing.with_factor(closing, segment, kind, int(key), factor)

    return Entry(tables.TYPED_FACTORS.column("factor"), edit, f"step.{key}")


def _selection(segment: str, origin: str, column: Column) -> Entry | None:
    def with_ultimate(closing: Closing, ultimate: float | None) -> Closing:
        return editing.with_origin_cell(closing, segment, origin, "ultimate", ultimate)

    def with_weight(closing: Closing, weight: float | None) -> Closing:
        assert method
        # A typed ultimate would hide the weight that she has just given.
        closing = with_ultimate(closing, None) if weight else closing
        return editing.with_weight(closing, segment, origin, method, weight)

    if method := method_of(column):
        return Entry(tables.SELECTIONS.column("weight"), with_weight, f"origin.{origin}", is_weight=True)
    if column.key == "selected":
        return Entry(tables.SELECTIONS.column("ultimate"), with_ultimate, f"origin.{origin}")
    return None


def with_average_picked(closing: Closing, segment: str, kind: str, row: Row, columns: dict[int, Column]) -> Closing:
    """`row` is one of the averages on offer. Last year's choice is copied, and the others follow the data."""
    name = key_of(row.cells[0])
    for index, column in columns.items():
        if (factor := row.cells[index]) is not None:
            choice = factor if name == "previous" else None if name == "average" else name
            closing = _factor(segment, kind, column.key).edit(closing, choice)
    return closing


def is_on_offer(row: Row) -> bool:
    label = row.cells[0]
    return isinstance(label, Term) and not row.strong and label.key in ("average", "previous", *tables.PICKS)


def with_next_loss_ratios(closing: Closing, results: Results) -> Closing:
    for segment, statement in statements_of(results).items():
        if (ratio := statement.next_years_ratio) is not None and statement.inputs.premiums():
            cell = closing.table("premiums").declaration.column("loss_ratio").parse(round(ratio, _RATIO_DIGITS))
            closing = closing.with_row("premiums", {"segment": segment}, {"loss_ratio": cell})
    return closing
