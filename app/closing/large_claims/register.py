"""A segment's rows of the register, as claims with their states."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Any

import numpy as np

from app.closing.large_claims.inputs import LARGE_CLAIM_CHOICES, REGISTER
from app.closing.large_claims.messages import LargeClaimNotices
from app.engine.arrays import Amounts, Indices, Mask
from app.engine.large_claims.register import States
from app.engine.notices import Notice
from app.language import _
from app.model.closing import Closing
from app.model.errors import Incomplete, InputError
from app.model.periods import month_boundary, month_of, origin_period
from app.model.recording import read_so_far, recording
from app.model.tables import Table

_ROUNDING = 1e-3  # of a claim's cost


@dataclass(frozen=True, eq=False)
class Register:
    """Each array goes by claim, as its latest row gives it."""

    table: Table
    indices: Indices  # of those rows
    occurred: Indices  # the first month in which it may have
    lengths: Indices  # of the period that was given for that, in months
    ultimates: Amounts
    states: States
    choices: Mapping[str, Any]
    choices_table: Table
    choices_index: int | None
    today: int  # the month at whose start the closing stands
    notices: tuple[Notice, ...]
    rests_on: frozenset[str]

    @property
    def paid(self) -> Amounts:
        return self.states.paid[self.states.lasts]

    @property
    def incurred(self) -> Amounts:
        return self.states.incurred[self.states.lasts]

    @property
    def kept_in_triangle(self) -> float:
        """Of each claim."""
        return float({"removed": 0.0, "capped": self.choices["threshold"], "kept": np.inf}[self.choices["treatment"]])

    def cells(self, key: str, blank: Any = None) -> list[Any]:
        return _cells(self.table, self.indices, key, blank)

    def refuse(self, wrong: Mask, column: str, text: str) -> None:
        _refuse(self.table, self.indices, wrong, column, text)


def read_register(closing: Closing, segment: str) -> Register | None:
    """None if the segment has neither large claims nor choices for them. Incomplete rows are for the checks."""
    if not any(segment in one.segments() for one in closing.tables.values() if one.declaration in _TABLES):
        return None
    with recording():
        table, chosen = closing[REGISTER], closing[LARGE_CLAIM_CHOICES]
        today, rests_on = closing.period.end, read_so_far()
    rows: Any = table.rows
    own = [i for i, row in enumerate(rows) if dict.get(row, "segment") == segment and row.keys() >= _REQUIRED]
    months = np.array([_end(one) if one else today for one in _cells(table, own, "valued")], dtype=int)
    late = int((months > today).sum())
    indices, months = np.array(own, dtype=int)[months <= today], months[months <= today]

    numbers: dict[str, int] = {}
    claims = np.array([numbers.setdefault(name, len(numbers)) for name in _cells(table, indices, "claim")], dtype=int)
    order = np.lexsort((months, claims))
    indices, claims, months = indices[order], claims[order], months[order]
    states = States(claims, months, *_amounts(table, indices))
    starts, lengths = np.array([_period(one) for one in _cells(table, indices, "occurred")], dtype=int).reshape(-1, 2).T
    _check_dates(table, indices, states, starts)

    lasts = states.lasts
    typed = np.array(_cells(table, indices[lasts], "ultimate", np.nan), dtype=float)
    text = _("The selected ultimate is below what is paid. Correct one of the two.")
    _refuse(table, indices[lasts], typed < states.paid[lasts], "ultimate", text)
    ultimates = np.where(np.isnan(typed), states.incurred[lasts], typed)
    notices = [LargeClaimNotices.large_rows_after_closing(count=late).at(REGISTER.name)] if late else []
    unexplained = np.array([not one for one in _cells(table, indices[lasts], "reason")], dtype=bool)
    is_overdue = np.array(_cells(table, indices[lasts], "settled_in", np.inf)) < today // 12
    for message, column, found in (
        (LargeClaimNotices.large_claims_overdue, "settled_in", is_overdue & (ultimates > states.paid[lasts])),
        (
            LargeClaimNotices.large_ultimate_without_reason,
            "reason",
            unexplained & (ultimates != states.incurred[lasts]),
        ),
        (LargeClaimNotices.large_claims_stale, "valued", (months[lasts] < today) & (ultimates > states.paid[lasts])),
    ):
        if len(named := indices[lasts][found]):
            names = tuple(_cells(table, named, "claim"))
            notices.append(message(names=names).at(REGISTER.name, int(named[0]) + 1, column))
    index, choices = _choices(chosen, segment)
    placed = (table, indices[lasts], starts[lasts], lengths[lasts])
    return Register(*placed, ultimates, states, choices, chosen, index, today, tuple(notices), rests_on)


_TABLES = (REGISTER, LARGE_CLAIM_CHOICES)
_REQUIRED = {"claim", "occurred"}


def _cells(table: Table, indices: Sequence[int] | Indices, key: str, blank: Any = None) -> list[Any]:
    rows: Any = table.rows
    table.declaration.column(key)
    return [dict.get(rows[index], key, blank) for index in np.asarray(indices).tolist()]


def _refuse(table: Table, indices: Indices, wrong: Mask, column: str, text: str) -> None:
    if wrong.any():
        raise InputError(text, table.place(int(indices[wrong].min()), column))


@lru_cache(maxsize=8192)
def _period(cell: date | str) -> tuple[int, int]:
    found = (month_of(cell), 1) if isinstance(cell, date) else origin_period(cell)
    assert found
    return found


def _end(cell: date | str) -> int:
    return month_boundary(cell) if isinstance(cell, date) else sum(_period(cell))


def _amounts(table: Table, indices: Indices) -> tuple[Amounts, Amounts]:
    paid = np.array(_cells(table, indices, "paid", 0.0), dtype=float)
    reserves, given = (
        np.array(_cells(table, indices, key, np.nan), dtype=float) for key in ("case_reserve", "incurred")
    )
    text = _("The incurred amount is not what is paid plus the case reserve. Correct one, or empty it.")
    differs = np.abs(paid + reserves - given) > _ROUNDING * given
    _refuse(table, indices, differs | (given < (1 - _ROUNDING) * paid), "incurred", text)
    return paid, np.where(np.isnan(reserves), np.fmax(given, paid), paid + reserves)


def _check_dates(table: Table, indices: Indices, states: States, starts: Indices) -> None:
    text = _("This claim occurs after the date of its row, or of the closing. Correct the date.")
    _refuse(table, indices, starts >= states.months, "occurred", text)
    follows = np.diff(states.claims, prepend=-1) == 0
    text = _("This claim has two rows for the same date. Keep one of the two.")
    _refuse(table, indices, follows & (np.diff(states.months, prepend=0) == 0), "valued", text)
    text = _("This claim's rows give it two years of occurrence. Correct one, or give the claims different numbers.")
    _refuse(table, indices, follows & (np.diff(starts // 12, prepend=0) != 0), "occurred", text)


def _choices(table: Table, segment: str) -> tuple[int | None, dict[str, Any]]:
    rows = table.filled()
    index = next((index for index, row in enumerate(rows) if row["segment"] == segment), None)
    if index is None:
        return None, {column.key: column.default for column in LARGE_CLAIM_CHOICES.columns}
    row = rows[index]
    if (row["treatment"] == "capped" or row["reporting_delay"]) and not row["threshold"]:
        text = _("Capping the triangle, or counting unreported claims, needs a threshold. Fill it in.")
        raise Incomplete(text, table.place(index, "threshold"))
    if row["alpha"] and row["law"] != "pareto":
        raise InputError(
            _("Only the Pareto law has an alpha. Empty it, or change the law."), table.place(index, "alpha")
        )
    if (row["shape"], row["scale"]) != (None, None) and not _is_law(row["law"], row["shape"], row["scale"]):
        text = _(
            "A law other than Pareto takes a shape and a scale above 0. Give both, or neither to have them fitted."
        )
        raise InputError(text, table.place(index, "shape"))
    if row["largest"] is not None and row["largest"] <= (row["threshold"] or 0):
        text = _("The largest claim must exceed the threshold. Correct one of the two.")
        raise InputError(text, table.place(index, "largest"))
    return index, row


def _is_law(law: str, shape: float | None, scale: float | None) -> bool:
    return law != "pareto" and shape is not None and bool(scale) and (shape > 0 or law == "generalised_pareto")
