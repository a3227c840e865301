"""Two closings side by side: payments against expectations, and the change in the provisions, gross and net."""

from dataclasses import dataclass

import numpy as np

from app.closing.periods.calculate.old_choices import on_old_choices
from app.closing.periods.calculate.sides import Origins, Side
from app.closing.periods.messages import PeriodNotices
from app.engine.arrays import Amounts, padded, ratio
from app.engine.notices import Notice
from app.engine.provisions.cash_flows import cash_flows
from app.engine.provisions.dated import DatedFlows
from app.engine.provisions.movement import Bridges, ClaimsBridge, Flows, Movement, PremiumsBridge, bridges
from app.engine.provisions.segment import Segment
from app.engine.reserving.result import Reserving
from app.model.closing import UNIT
from app.model.errors import InputError
from app.model.figures import Figure
from app.model.periods import origin_period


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
    """Amounts are in the later closing's unit, and each mapping is by segment."""

    before: Side
    after: Side
    scale: float  # from the earlier closing's unit
    payments: dict[str, list[Payments]]
    gross: dict[str, Bridges]
    net: dict[str, Bridges]
    notices: tuple[Notice, ...]

    @property
    def movements(self) -> dict[str, Movement]:
        return {name: one.movement for name, one in self.gross.items()}


def compare(before: Side, after: Side) -> Comparison:
    """`before` is not the later of the two."""
    scale = before.closing[UNIT] / after.closing[UNIT]
    old, new = (
        {one.name: row for row, one in enumerate(side.assessment.undertaking.segments)} for side in (before, after)
    )
    payments, gross, net, notices = dict[str, list[Payments]](), {}, {}, []
    for name in {**new, **old}:
        if name in old and name in new:
            found = list[Notice]()
            rows, gross[name], ceded = _compared(before, after, old[name], new[name], scale, found)
            payments |= {name: rows} if rows else {}
            notices += [item.about(segment=name) for item in found]
        else:
            gross[name], ceded = _in_one(before, old[name], scale, True) if name in old else _in_one(after, new[name])
            notices.append(PeriodNotices.segment_in_one_closing(segment=name))
        net[name] = gross[name].net_of(ceded)
    return Comparison(before, after, scale, payments, gross, net, tuple(notices))


def _in_one(side: Side, row: int, scale: float = 1.0, is_gone: bool = False) -> tuple[Bridges, Bridges]:
    """Gross and ceded, for a segment that came or went."""
    estimate = side.assessment.undertaking.best_estimate

    def whole(claims: Amounts, premiums: Amounts) -> Bridges:
        first, second = (scale * float(one[row, 0]) for one in (claims, premiums))
        if is_gone:
            return Bridges(ClaimsBridge(first, scope=-first), PremiumsBridge(second, scope=-second))
        return Bridges(ClaimsBridge(scope=first), PremiumsBridge(scope=second))

    ceded = estimate.ceded_claims + estimate.claims_adjustment, estimate.ceded_premiums + estimate.premiums_adjustment
    return whole(estimate.claims, estimate.premiums), whole(*ceded)


def _compared(
    before: Side, after: Side, old: int, new: int, scale: float, notices: list[Notice]
) -> tuple[list[Payments], Bridges, Bridges]:
    """One segment, by its rows in the two closings: its payments, and its gross and ceded bridges."""
    earlier, later = before.assessment.undertaking.segments[old], after.assessment.undertaking.segments[new]
    months, loading = after.closing.period.end - before.closing.period.end, 1 + earlier.claims_expense_ratio
    first, second = before.reservings.get(earlier.name), after.reservings.get(later.name)
    rows, known, paid_prior, paid_current = list[Payments](), None, None, 0.0
    if first and second:
        was, now = Origins.of(earlier, first), Origins.of(later, second)
        notices += _restated(first, second, scale)
        rows = _payments(was, now, months, scale, notices)
        if earlier.payments.any() or later.payments.any():  # claimants may stand in for the triangle
            unfollowed = scale * float(was.expected(months)[~was.among(now)].sum())
            known, paid_prior = was, sum(one.actual for one in rows) + unfollowed
            paid_current = float(now.paid[~now.among(was)].sum())

    opening, closing = _flows(before, old, None, scale), _flows(after, new, known, 1.0)
    try:
        segment, reserving = on_old_choices(before, after, later.name, scale)
        managing = cash_flows([segment]).claims_investment[0]  # the closings' own flows hold these expenses too
        unchanged = _less(_known_claims(segment, reserving, known), DatedFlows(managing, 0 * managing), -1.0)
    except InputError:
        unchanged = closing[0].past
        notices.append(PeriodNotices.old_choices_do_not_apply())
    paid = None if paid_prior is None else loading * paid_prior
    gross = bridges(opening[0], closing[0], unchanged, paid, loading * paid_current, months)

    # What reinsurers paid is not known. They bear their share of each departure from what was expected.
    prior, current = (
        float(ratio(ceded.modelled.sum(), whole.modelled.sum() / loading))
        for ceded, whole in ((opening[1].past, opening[0].past), (closing[1].new, closing[0].new))
    )
    share = float(ratio(closing[1].past.amounts.sum(), closing[0].past.amounts.sum()))
    ceded_paid = None if paid_prior is None else prior * paid_prior
    moved = _less(closing[1].past, _less(closing[0].past, unchanged, 1.0), share)
    ceded = bridges(opening[1], closing[1], moved, ceded_paid, current * paid_current, months)
    return rows, gross, ceded.adjusted(_adjustments(before, old, scale), _adjustments(after, new, 1.0))


def _adjustments(side: Side, row: int, scale: float) -> list[float]:
    estimate = side.assessment.undertaking.best_estimate
    return [scale * float(one[row, 0]) for one in (estimate.claims_adjustment, estimate.premiums_adjustment)]


def _less(flows: DatedFlows, other: DatedFlows, factor: float) -> DatedFlows:
    years = max(len(flows.amounts), len(other.amounts))
    pairs = (flows.amounts, other.amounts), (flows.modelled, other.modelled)
    amounts, modelled = (padded(first, years) - factor * padded(second, years) for first, second in pairs)
    return DatedFlows(amounts, modelled, flows.dates)


def comparison_figures(comparison: Comparison) -> dict[str, Figure]:
    """The change in the provisions, over all segments."""
    gross, net = (Bridges.total(one.values()) for one in (comparison.gross, comparison.net))
    bridged: dict[str, Movement | ClaimsBridge | PremiumsBridge] = {
        "best_estimate": gross.movement,
        "claims.gross": gross.claims,
        "claims.net": net.claims,
        "premiums.gross": gross.premiums,
        "premiums.net": net.premiums,
    }
    amounts = {"prior_years.gross": gross.claims.prior_years_result, "prior_years.net": net.claims.prior_years_result}
    for name, parts in bridged.items():
        amounts |= {f"{name}.{key}": amount for key, amount in {**parts._asdict(), "closing": sum(parts)}.items()}
    return {name: Figure(name, amount, ()) for name, amount in amounts.items()}


def _restated(first: Reserving, second: Reserving, scale: float) -> list[Notice]:
    old, new = first.triangle, second.triangle
    if (old.development_months, old.first_age) != (new.development_months, new.first_age):
        return []
    later = {origin_period(label) or label: row for row, label in enumerate(new.origins)}
    width, restated = min(old.periods, new.periods), []
    for label, was in zip(old.origins, scale * old.cumulative[:, :width], strict=True):
        row = later.get(origin_period(label) or label)
        if row is not None and (np.abs(new.cumulative[row, :width] - was) > 1e-6 * np.abs(was) + 1e-9).any():
            restated.append(label)
    return [PeriodNotices.history_restated(origins=tuple(restated))] if restated else []


def _payments(was: Origins, now: Origins, months: int, scale: float, notices: list[Notice]) -> list[Payments]:
    if lost := tuple(label for label, is_kept in zip(was.labels, was.among(now), strict=True) if not is_kept):
        notices.append(PeriodNotices.origins_not_followed(origins=lost))
    expected, paid, ultimates = (scale * one for one in (was.expected(months), was.paid, was.ultimates))
    return [
        Payments(was.labels[i], expected[i], now.paid[j] - paid[i], ultimates[i], now.ultimates[j])
        for i, j in zip(np.flatnonzero(was.among(now)), np.flatnonzero(now.among(was)), strict=True)
    ]


def _known_claims(segment: Segment, reserving: Reserving | None, known: Origins | None, years: int = 0) -> DatedFlows:
    """Without the origins that the earlier closing did not have."""
    payments = segment.payments
    if reserving and known and payments.any():
        origins = Origins.of(segment, reserving)
        payments = origins.payments[origins.among(known)].sum(axis=0)
    years = max(len(payments), len(segment.entered_gross), years)
    modelled = (1 + segment.claims_expense_ratio) * padded(payments, years)
    return DatedFlows(modelled + padded(segment.entered_gross, years), modelled, segment.payment_dates)


def _flows(side: Side, row: int, known: Origins | None, scale: float) -> tuple[Flows, Flows]:
    """Gross, then ceded."""
    undertaking = side.assessment.undertaking
    segment, flows, discounting = undertaking.segments[row], undertaking.flows, undertaking.valuation_discounting
    past = _known_claims(segment, side.reservings.get(segment.name), known, undertaking.discounting.years)
    new = flows.modelled[row] - past.modelled
    ceded_new = _ceded_share_of_new(segment, side.reservings.get(segment.name), known) * new
    ceded_new /= 1 + segment.claims_expense_ratio

    def made(claims: Amounts, modelled: Amounts, new: Amounts, cover: Amounts, premiums: Amounts) -> Flows:
        past = DatedFlows(scale * (claims - new), scale * (modelled - new), segment.payment_dates)
        current = DatedFlows(scale * new, scale * new, segment.payment_dates)
        return Flows(past, current, scale * cover, scale * premiums, discounting)

    ceded_cover = flows.ceded_premium_provision[row], flows.ceded_premiums[row]
    return (
        made(flows.claims[row], flows.modelled[row], new, flows.premium_provision[row], flows.premiums[row]),
        made(flows.ceded_claims[row], flows.ceded_modelled[row], ceded_new, *ceded_cover),
    )


def _ceded_share_of_new(segment: Segment, reserving: Reserving | None, known: Origins | None) -> float:
    """That of the accident years to which the new origins belong."""
    if not (segment.recoveries and reserving and known):
        return segment.ceded_share
    origins, recoveries = Origins.of(segment, reserving), segment.recoveries
    years = np.array([(origin_period(label) or (12 * rank, 0))[0] // 12 for rank, label in enumerate(origins.labels)])
    new_years = np.unique(years[~origins.among(known)])
    ceded = recoveries.claims[:, len(recoveries.years) - len(new_years) :].sum()
    return float(ratio(ceded, origins.payments[np.isin(years, new_years)].sum()))
