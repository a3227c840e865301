"""Large claims out of their triangle, then their own reserve beside its model's."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from math import inf

import numpy as np

from app.closing.large_claims.inputs import LARGE_CLAIM_CHOICES, REGISTER
from app.closing.large_claims.messages import LargeClaimNotices
from app.closing.large_claims.register import Register
from app.engine.arrays import Amounts, Indices
from app.engine.large_claims.register import above, by_origin, in_cells, payment_shares
from app.engine.large_claims.unreported import Unreported, observed_frequency, unreported
from app.engine.notices import Notice
from app.engine.reserving.result import Reserving
from app.engine.reserving.selection import added, remaining_pattern
from app.engine.reserving.triangle import Triangle
from app.engine.treaties.laws import LAWS, Pareto, SeverityLaw
from app.language import _
from app.model.display import show_amount
from app.model.errors import Incomplete, InputError
from app.model.periods import origin_period
from app.model.recording import record

_ROUNDING = 1e-4  # of a cell
_FEWEST_CLAIMS = 10  # for a fit that needs no warning


@dataclass(frozen=True, eq=False)
class LargeReserve:
    """Claims are in the order of the register. One that is older than the triangle has nothing in these arrays."""

    register: Register
    rows: Indices  # each claim's origin, or -1
    paid_cells: Amounts  # claims by periods, cumulative, from the first euro
    future: Amounts  # the same, still to pay in each period
    remaining: Amounts  # origins by periods: how a reserve is paid
    unreported: Unreported | None
    known_apart: Amounts  # origins by periods: what the known claims add to the triangle's model
    unreported_apart: Amounts
    whole: Reserving  # of all claims, on the triangles as they were given


def calendar_starts(triangle: Triangle, today: int) -> Indices:
    """In months of the calendar. Numbered origins are taken to end with the closing."""
    return triangle.starts if origin_period(triangle.origins[0]) else triangle.starts + today - triangle.end


def without_large_claims(triangle: Triangle, kind: str, register: Register) -> Triangle:
    record(register.rests_on)
    return _without(triangle, kind, register)


@lru_cache(maxsize=8)
def _without(triangle: Triangle, kind: str, register: Register) -> Triangle:
    rows, cells = _cells(triangle, kind, register)
    totals = by_origin(cells, rows, len(triangle.origins))
    for row, column in np.argwhere(totals > (1 + _ROUNDING) * np.maximum(triangle.cumulative, 0)):
        text = _(
            "The large claims of {origin} come to {amount} in period {period}, and that cell of the triangle holds "
            "only {cell}. Correct the claim, its date or its unit."
        )
        amounts = {"amount": show_amount(totals[row, column]), "cell": show_amount(triangle.cumulative[row, column])}
        largest = int(register.indices[np.argmax(cells[:, column] * (rows == row))])
        place = register.table.place(largest, "paid" if kind == "paid" else "case_reserve")
        raise InputError(text.format(origin=triangle.origins[row], period=column + 1, **amounts), place)
    if not (taken := by_origin(np.maximum(cells - register.kept_in_triangle, 0), rows, len(totals))).any():
        return triangle
    return replace(triangle, cumulative=triangle.cumulative - np.minimum(taken, np.maximum(triangle.cumulative, 0)))


@lru_cache(maxsize=8)
def _cells(triangle: Triangle, kind: str, register: Register) -> tuple[Indices, Amounts]:
    starts, states = calendar_starts(triangle, register.today), register.states
    rows = np.searchsorted(starts, register.occurred, side="right") - 1
    is_older = register.occurred + register.lengths <= starts[0]
    ends = starts[rows] + triangle.origin_months
    text = _("The triangle has no origin for this claim. Correct its date, or add the origin.")
    is_open = register.ultimates > register.paid
    register.refuse((is_older & is_open) | (~is_older & (register.occurred >= ends)), "occurred", text)
    text = _("This period spans several origins of the triangle. Give the claim's date.")
    register.refuse(~is_older & ((rows < 0) | (register.occurred + register.lengths > ends)), "occurred", text)
    if not len(rows):
        return rows, np.zeros((0, triangle.periods))
    cells = in_cells(states, states.paid if kind == "paid" else states.incurred, triangle, rows, starts)
    return rows, cells * ~is_older[:, None]


def large_reserve(register: Register, others: Reserving, paid: Triangle, incurred: Triangle | None) -> LargeReserve:
    """`others` is the model of the triangles without the large claims, and the last two are the whole ones."""
    rows, cells = _cells(paid, "paid", register)
    remaining, kept = remaining_pattern(paid, others.developed, others.choices), register.kept_in_triangle
    outstanding = register.ultimates - register.paid
    coming, years = register.today // 12, np.array(register.cells("settled_in", 0), dtype=int)
    future = outstanding[:, None] * payment_shares(
        paid, remaining, rows, np.where(years > 0, np.maximum(years - coming, 0), -1)
    )
    known = by_origin(above(register.paid, future, kept), rows, len(paid.origins))
    late, unknown = _unreported(register, paid, rows), np.zeros_like(remaining)
    if late:
        unknown = remaining * (late.counts * (late.chances @ np.maximum(late.costs - kept, 0)))[:, None]
    whole = replace(others, triangle=paid, incurred=incurred, future=added(others.future, added(known, unknown)))
    return LargeReserve(register, rows, cells, future, remaining, late, known, unknown, whole)


def _above_threshold(register: Register) -> Amounts:
    return register.ultimates[register.ultimates > float(register.choices["threshold"])]


def _unreported(register: Register, triangle: Triangle, rows: Indices) -> Unreported | None:
    choices = register.choices
    if not (delay := choices["reporting_delay"]):
        return None
    if (frequency := choices["frequency"]) is None:
        known = int(((register.ultimates > choices["threshold"]) & (rows >= 0)).sum())
        frequency = observed_frequency(triangle, delay, known)
    law, largest = _law(register), choices["largest"] or inf
    if law.moments <= 1 and largest == inf:
        text = _("Under this law a large claim has no mean cost. Give the largest claim, or another law.")
        raise Incomplete(text, register.choices_table.place(register.choices_index, "largest"))
    return unreported(triangle, delay, frequency, law, largest)


def _law(register: Register) -> SeverityLaw:
    choices, claims = register.choices, _above_threshold(register)
    if choices["alpha"]:
        return Pareto(choices["threshold"], choices["alpha"])
    if choices["scale"]:
        parameters = [choices[key] for key in ("threshold", "shape", "scale")]
        return LAWS[choices["law"]](*parameters)
    from app.engine.treaties.fitting import FEWEST_CLAIMS, estimate, parameter_count

    if len(set(claims.tolist())) < (fewest := FEWEST_CLAIMS * parameter_count(choices["law"])):
        text = _("Fitting this law needs {count} different claims above the threshold. Give a Pareto alpha instead.")
        raise Incomplete(text.format(count=fewest), register.choices_table.place(register.choices_index, "alpha"))
    return estimate(choices["law"], np.sort(claims), choices["threshold"])


def review_large_claims(large: LargeReserve, others: Reserving) -> Iterator[Notice]:
    register, whole, choices = large.register, large.whole, large.register.choices
    yield from register.notices
    row = None if register.choices_index is None else register.choices_index + 1
    if choices["treatment"] != "kept":
        paid = float((whole.triangle.latest - others.triangle.latest).sum())
        amount = float(whole.reserves.sum() - others.reserves.sum())
        yield LargeClaimNotices.large_claims_apart(count=int((large.rows >= 0).sum()), paid=paid, amount=amount)
        if choices["reporting_delay"] is None:
            yield LargeClaimNotices.no_unreported_large_claims().at(LARGE_CLAIM_CHOICES.name, row, "reporting_delay")
    is_fitted = not (choices["alpha"] or choices["scale"])
    if large.unreported and is_fitted and (count := len(_above_threshold(register))) < _FEWEST_CLAIMS:
        yield LargeClaimNotices.unreported_from_few(count=count).at(LARGE_CLAIM_CHOICES.name, row, "alpha")
    if names := tuple(name for name, row in zip(register.cells("claim"), large.rows, strict=True) if row < 0):
        yield LargeClaimNotices.large_claims_before_triangle(names=names).at(REGISTER.name)
    outstanding = by_origin(large.future, large.rows, len(whole.reserves)).sum(axis=1)
    if (short := outstanding > (1 + _ROUNDING) * np.maximum(whole.reserves, 0)).any():
        yield LargeClaimNotices.large_claims_exceed_reserve(origins=whole.triangle.named(short)).at(REGISTER.name)
