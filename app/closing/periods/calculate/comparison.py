"""Two closings side by side: payments against expectations, and the change in the best estimate."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from app.closing.periods.messages import PeriodNotices
from app.closing.protection.calculate.annuitants import OwnMortality, read_annuitants
from app.closing.protection.calculate.cover import read_protection
from app.closing.protection.inputs import annuities, claimants, policies
from app.closing.protection.inputs.annuities import (
    ANNUITANTS,
    MORTALITY_TABLE,
)
from app.closing.protection.inputs.tables import CONTINUANCE_TABLES
from app.closing.provisions.calculate import read_segments
from app.closing.reserving.calculate.segments import segment_inputs, with_register
from app.closing.reserving.calculate.triangle import large_claims_of, reserve_triangle
from app.closing.reserving.inputs.choices import read_exclusions, write_exclusions
from app.closing.reserving.inputs.tables import SEGMENTS, SELECTIONS, TRIANGLE_CHOICES, TYPED_FACTORS
from app.closing.solvency.calculate import Assessment
from app.engine.arrays import Mask, padded
from app.engine.notices import Notice
from app.engine.provisions.dated import DatedFlows
from app.engine.provisions.movement import Flows, Movement, movement
from app.engine.provisions.segment import Segment
from app.engine.reserving.result import Reserving
from app.model.closing import UNIT, Closing
from app.model.errors import InputError
from app.model.fields import Field, Value
from app.model.figures import Figure
from app.model.periods import month_of, origin_period
from app.model.tables import Declaration, changed

# What says how the later data are laid out, as against how they are reserved.
_OF_THE_DATA = ("segment", "lob", "amounts", "development", "activity")


@dataclass(frozen=True, eq=False)
class Side:
    assessment: Assessment
    figures: Mapping[str, Figure]
    reservings: Mapping[str, Reserving]

    @property
    def closing(self) -> Closing:
        return self.assessment.closing


@dataclass(frozen=True)
class Payments:
    """Of one origin, between the two dates."""

    origin: str
    expected: float
    actual: float
    ultimate_before: float
    ultimate_after: float


@dataclass(frozen=True, eq=False)
class Comparison:
    """Amounts are in the later closing's unit."""

    before: Side
    after: Side
    scale: float  # from the earlier closing's unit
    payments: dict[str, list[Payments]]  # by segment
    movements: dict[str, Movement]
    notices: tuple[Notice, ...]


def compare(before: Side, after: Side) -> Comparison:
    """`before` is not the later of the two."""
    scale = before.closing[UNIT] / after.closing[UNIT]
    months = month_of(after.closing.valuation_date) - month_of(before.closing.valuation_date)
    old, new = (
        {one.name: row for row, one in enumerate(side.assessment.undertaking.segments)} for side in (before, after)
    )
    payments: dict[str, list[Payments]] = {}
    movements, notices = {}, []
    for name in {**new, **old}:
        if name not in old or name not in new:
            side, row = (before, old[name]) if name in old else (after, new[name])
            amount = float(side.assessment.undertaking.best_estimate.gross[row, 0])
            movements[name] = Movement(scale * amount, scope=-scale * amount) if name in old else Movement(scope=amount)
            notices.append(PeriodNotices.segment_in_one_closing(segment=name))
            continue
        first, second, found = before.reservings.get(name), after.reservings.get(name), list[Notice]()
        rows = _payments(first, second, months, scale, found) if first and second else []
        loading = 1 + before.assessment.undertaking.segments[old[name]].claims_expense_ratio
        earlier = _flows(before, old[name], None, scale)
        later = _flows(after, new[name], first, 1.0)
        try:
            on_old_choices = _on_old_choices(before, after, name, scale)
        except InputError:
            on_old_choices = later.past
            found.append(PeriodNotices.old_choices_do_not_apply())
        overpaid = loading * sum(one.actual - one.expected for one in rows)
        movements[name] = movement(earlier, later, on_old_choices, overpaid, months / 12)
        payments |= {name: rows} if rows else {}
        notices += [item.about(segment=name) for item in found]
    return Comparison(before, after, scale, payments, movements, tuple(notices))


def comparison_figures(comparison: Comparison) -> dict[str, Figure]:
    """The change in the gross best estimate, over all segments."""
    whole = Movement(*np.sum(list(comparison.movements.values()), axis=0).tolist())
    amounts = {f"best_estimate.{key}": amount for key, amount in {**whole._asdict(), "closing": whole.closing}.items()}
    return {name: Figure(name, amount, ()) for name, amount in amounts.items()}


def _known(reserving: Reserving, earlier: Reserving) -> Mask:
    """The origins that the earlier closing had too."""
    origins = {origin_period(one) or one for one in earlier.triangle.origins}
    return np.array([(origin_period(one) or one) in origins for one in reserving.triangle.origins])


def _payments(first: Reserving, second: Reserving, months: int, scale: float, notices: list[Notice]) -> list[Payments]:
    old, new = first.triangle, second.triangle
    rows, later = np.flatnonzero(_known(first, second)), np.flatnonzero(_known(second, first))
    if len(rows) < len(old.origins):
        notices.append(PeriodNotices.origins_not_followed(origins=old.named(~_known(first, second))))
    if (old.development_months, old.first_age) == (new.development_months, new.first_age):
        width = min(old.periods, new.periods)
        was, is_now = scale * old.cumulative[rows, :width], new.cumulative[later, :width]
        if (restated := (np.abs(is_now - was) > 1e-6 * np.abs(was) + 1e-9).any(axis=1)).any():
            notices.append(PeriodNotices.history_restated(origins=tuple(old.origins[row] for row in rows[restated])))
    # The part of each future cell that falls before the later date.
    ends = old.starts[:, None] + old.ages(first.future.shape[1]) - old.end
    due = np.clip((months - ends) / old.development_months + 1, 0, 1) * bool(months)
    expected = scale * (first.future * due).sum(axis=1)
    was_paid, was_ultimate = scale * old.latest, scale * first.ultimates
    return [
        Payments(old.origins[i], expected[i], new.latest[j] - was_paid[i], was_ultimate[i], second.ultimates[j])
        for i, j in zip(rows, later, strict=True)
    ]


def _claims_of_known_origins(
    segment: Segment, reserving: Reserving | None, earlier: Reserving | None, years: int = 0
) -> DatedFlows:
    payments = segment.payments
    if reserving and earlier and payments.any():  # claimants may stand in for the triangle
        payments = reserving.triangle.by_year(reserving.future)[_known(reserving, earlier)].sum(axis=0)
    years = max(len(payments), len(segment.entered_gross), years)
    modelled = (1 + segment.claims_expense_ratio) * padded(payments, years)
    return DatedFlows(modelled + padded(segment.entered_gross, years), modelled, segment.payment_dates)


def _flows(side: Side, row: int, earlier: Reserving | None, scale: float) -> Flows:
    undertaking = side.assessment.undertaking
    segment, flows, years = undertaking.segments[row], undertaking.flows, undertaking.discounting.years
    past = _claims_of_known_origins(segment, side.reservings.get(segment.name), earlier, years)
    rest = flows.claims[row] - past.amounts + flows.premium_provision[row]
    parts = ((past.amounts, past.modelled), (rest, flows.modelled[row] - past.modelled))
    known, new = (DatedFlows(scale * amounts, scale * modelled, past.dates) for amounts, modelled in parts)
    return Flows(known, new, undertaking.valuation_discounting)


def _on_old_choices(before: Side, after: Side, name: str, scale: float) -> DatedFlows:
    """The later data, reserved as the earlier closing reserved its own."""
    closing, reserving = _with_old_choices(before.closing, after, name, scale), None
    if name in after.reservings:
        inputs = with_register(closing, segment_inputs(closing, closing[SEGMENTS].filled()[0]))
        reserving, _notices = reserve_triangle(inputs)
        reserving = large.whole if (large := large_claims_of(inputs, reserving)) else reserving
    segments = read_segments(closing, {name: reserving} if reserving else {}, {})
    (segment,) = read_protection(closing, segments).added_to(read_annuitants(closing, segments).added_to(segments))
    segment = segment.on(after.assessment.undertaking.valuation_discounting)
    return _claims_of_known_origins(segment, reserving, before.reservings.get(name))


def _with_old_choices(old: Closing, after: Side, name: str, scale: float) -> Closing:
    """For that segment alone."""
    new = after.closing
    labels = after.reservings[name].triangle.origins if name in after.reservings else ()
    origins = {origin_period(label) or label for label in labels}

    def own(closing: Closing, table: Declaration) -> list[dict[str, Value]]:
        return [dict(row) for row in closing[table].rows if row["segment"] == name]

    def remains(origin: object) -> bool:
        return origin is None or (origin_period(str(origin)) or origin) in origins

    def on_remaining(row: Mapping[str, Value]) -> dict[str, Value]:
        excluded = tuple(cell for cell in read_exclusions(str(row.get("exclude", ""))) if remains(cell[0]))
        return changed(row, {"exclude": write_exclusions(excluded) or None})

    layout = {key: new.segment(name).get(key) for key in _OF_THE_DATA}
    closing = new.with_rows(SEGMENTS, [changed(on_remaining(old.segment(name)), layout)])
    closing = closing.with_rows(TRIANGLE_CHOICES, map(on_remaining, own(old, TRIANGLE_CHOICES)))
    for table in (TYPED_FACTORS, SELECTIONS):
        rows = [row for row in own(old, table) if remains(row.get("origin"))]
        for row in rows:
            if "ultimate" in row:
                row["ultimate"] = scale * float(str(row["ultimate"]))
        closing = closing.with_rows(table, rows)
    of_lives = (ANNUITANTS, claimants.CLAIMANTS, claimants.CLAIMANT_CHOICES, policies.POLICIES)
    for table in (*of_lives, policies.HEAD_COUNTS, policies.UNPAID_CLAIMS):
        closing = closing.with_rows(table, own(new, table))
    if old[MORTALITY_TABLE].rows:
        closing = closing.with_table(old[MORTALITY_TABLE])
    of_studies = (one for own in old.catalogue.provided(OwnMortality) for one in own.inputs)
    for one in (*annuities.SETTINGS, *claimants.SETTINGS, *policies.SETTINGS, CONTINUANCE_TABLES, *of_studies):
        if isinstance(one, Field):
            closing = closing.with_settings({one: old.settings.get(one.key)})
        else:
            closing = closing.with_table(old[one])
    return closing
