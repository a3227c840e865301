"""What reinsurers will pay on the claims that each segment's triangle and register hold."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from app.closing.large_claims.register import Register
from app.closing.reinsurance.calculate.cover import ClaimRecoveries, Reinsurance
from app.closing.reinsurance.calculate.losses import Calendar, accident_years, segment_losses
from app.closing.reinsurance.inputs import CEDED, PROGRAMME
from app.closing.reinsurance.messages import ReinsuranceNotices
from app.closing.reserving.calculate.placing import build_triangle
from app.closing.reserving.calculate.reserved import ReservedTriangle
from app.closing.reserving.messages import ReservingNotices
from app.engine.arrays import Amounts, ratio
from app.engine.notices import Notice, Refusal
from app.engine.provisions.segment import Segment
from app.engine.reinsurance.claims import Losses, Recovered, Recoveries, recover, still_to_recover
from app.engine.reserving.choices import Choices
from app.engine.reserving.selection import reserve
from app.language import _
from app.model.closing import Closing
from app.model.errors import Incomplete, InputError, Place
from app.model.recording import recording

_NEGLIGIBLE = 1e-3  # of a segment's reserve


def with_recoveries(
    closing: Closing,
    segments: Sequence[Segment],
    programme: Reinsurance,
    reserved: Mapping[str, ReservedTriangle],
    lives: Collection[int],
) -> tuple[Reinsurance, list[Segment]]:
    """`lives` are the numbers of the segments that have annuitants or policies."""
    today, found = closing.period.end, list(segments)
    notices = [item for number in sorted(lives) for item in _on_lives(number, segments[number], programme)]
    triangles = {}
    for number, segment in enumerate(segments):
        has_ceded, own = (CEDED.name, segment.name) in closing.triangles, reserved.get(segment.name)
        if has_ceded and not own:
            text = _("Ceded payments need the segment's paid triangle. Give it, or enter the ceded cash flows.")
            raise Incomplete(text, Place(table=f"{CEDED.name}.{segment.name}"))
        # Claimants may have taken the triangle's place.
        if own and segment.payments.any() and (programme.of(number) or has_ceded or own.large):
            triangles[number] = own
    if not triangles:
        return replace(programme, notices=(*programme.notices, *notices)), found

    first_year = min(int(accident_years(one.whole, today).min()) for one in triangles.values())
    ahead = max(int(one.whole.triangle.payment_years(one.whole.future.shape[1]).max()) for one in triangles.values())
    calendar = Calendar(today, min(first_year, (today - 1) // 12), ahead + 1)
    parts = {
        number: segment_losses(number, one.whole, one.large, programme.carried[number], calendar)
        for number, one in triangles.items()
    }
    losses, flat = Losses.joined(list(parts.values())), np.array([one.share for one in programme.flat])
    recovered = recover(losses, programme.treaties, flat, calendar.first_year)
    by_claim, claims = _by_claim(losses, recovered, calendar.column), {}
    for number, own in triangles.items():
        segment, told = segments[number], list[Notice]()
        recoveries = still_to_recover(losses, recovered, number, calendar.column)
        # A treaty that several segments share makes each one's recoveries rest on the others' claims.
        sharing = {other for one in programme.of(number) for other in triangles if one.segments[other]}
        with recording(
            segment.ceded_rests_on, programme.rests_on, *(segments[one].rests_on for one in sharing)
        ) as read:
            if closing.triangle(CEDED, segment.name):
                recoveries = _from_ceded_triangle(closing, own, recoveries, today, told)
            else:
                told += _review(number, own, programme, today)
        notices += [item.about(segment=segment.name) for item in told]
        large_share = 1 - float(ratio(own.reserving.reserves.sum(), own.whole.reserves.sum())) if own.large else 0.0
        found[number] = replace(segment, recoveries=recoveries, large_share=large_share, ceded_rests_on=frozenset(read))
        if own.large:
            rows = np.flatnonzero(losses.segments == number)[: len(own.large.rows)]
            claims[segment.name] = ClaimRecoveries(*by_claim[:, rows])
    registers = {number: one.large.register for number, one in triangles.items() if one.large}
    beyond = _on_case_reserves(parts, registers, programme, calendar) if registers else {}
    return replace(
        programme, notices=(*programme.notices, *notices), large_claims=claims, on_case_reserves=beyond
    ), found


def _on_case_reserves(
    losses: Mapping[int, Losses], registers: Mapping[int, Register], programme: Reinsurance, calendar: Calendar
) -> dict[tuple[int, int], float]:
    """The known claims alone, each settled next year at its case reserve."""
    parts = []
    for number, register in registers.items():
        known = losses[number].first(len(register.ultimates))
        paid = np.column_stack([known.paid[:, : calendar.column + 1], register.incurred * known.paid.any(axis=1)])
        parts.append(replace(known, paid=paid))
    claims, flat = Losses.joined(parts), np.array([one.share for one in programme.flat])
    ceded = _by_claim(claims, recover(claims, programme.treaties, flat, calendar.first_year), calendar.column)[0]
    reserves, found = claims.paid[:, -1] - claims.paid[:, -2], {}
    for number, year in set(zip(claims.segments.tolist(), claims.years.tolist(), strict=True)):
        own = (claims.segments == number) & (claims.years == year)
        found[number, year] = float(ceded[own].sum() - programme.share(number, year) * reserves[own].sum())
    return found


def _by_claim(losses: Losses, recovered: Sequence[Recovered], today: int) -> Amounts:
    """The three arrays of `ClaimRecoveries`, for every row."""
    amounts = np.zeros((3, len(losses.years)))
    for one in recovered:
        outstanding = one.paid[:, -1] - one.paid[:, today]
        is_layer = one.treaty is not None and not one.treaty.is_proportional
        amounts[:, one.rows] += outstanding, one.paid[:, -1], outstanding * is_layer
    return amounts


def _from_ceded_triangle(
    closing: Closing, reserved: ReservedTriangle, by_terms: Recoveries, today: int, told: list[Notice]
) -> Recoveries:
    """Its years go to the treaties in proportion to what their terms give, and the other years keep their terms."""
    name, row, gross = reserved.inputs.segment, reserved.inputs.row, reserved.whole
    table = closing.triangles[CEDED.name, name]
    place = Place(table.file, f"{CEDED.name}.{name}")
    triangle, _notices = build_triangle(table, place, row["amounts"] == "incremental", row["development"])
    if triangle.end != gross.triangle.end or not np.isin(triangle.starts, gross.triangle.starts).all():
        raise InputError(_("The ceded payments and the claims must have the same origins and latest diagonal."), place)
    if (triangle.latest < 0).any():
        raise InputError(_("Give the ceded payments as positive amounts."), place)
    try:
        ceded = reserve(triangle, Choices(tail=gross.fit.tail.factor, tail_years=gross.choices.tail_years))
    except Refusal as refusal:
        raise InputError(ReservingNotices.describe(refusal.reason), place) from None
    years, rows = np.array(by_terms.years), np.searchsorted(gross.triangle.starts, triangle.starts)
    members = np.equal.outer(years, accident_years(gross, today)).astype(float)
    flows, is_given = members[:, rows] @ triangle.by_year(ceded.future), members[:, rows].any(axis=1)
    found = by_terms.replaced(is_given, flows)
    told.append(
        ReinsuranceNotices.ceded_triangle_used(amount=float(found.claims.sum()), by_terms=float(by_terms.claims.sum()))
    )
    if (excess := flows.sum(axis=1) > (1 + _NEGLIGIBLE) * np.maximum(members @ gross.reserves, 0)).any():
        told.append(ReinsuranceNotices.ceded_exceeds_reserve(years=tuple(map(str, years[excess]))).at(place.table))
    return found


def _review(number: int, reserved: ReservedTriangle, programme: Reinsurance, today: int) -> Iterator[Notice]:
    years, reserves = accident_years(reserved.whole, today), reserved.whole.reserves
    is_open = reserves > _NEGLIGIBLE * np.abs(reserves).sum()
    dated = [one for one in programme.of(number) if one.is_dated or one.shares_everything]
    covered = [one.is_in_force(years, years) for one in dated]
    bare = is_open & ~np.any([np.zeros_like(is_open), *covered], axis=0)
    if dated and bare.any() and not programme.flat[number].share:
        named, amount = tuple(map(str, np.unique(years[bare]))), float(reserves[bare].sum())
        yield ReinsuranceNotices.years_without_terms(years=named, amount=amount).at(PROGRAMME.name)
    layers = (own for one, own in zip(dated, covered, strict=True) if one.kind == "per_risk" and one.layer.share)
    if not reserved.large and any((own & is_open).any() for own in layers):
        yield ReinsuranceNotices.layers_without_claims().at("large_claims")


def _on_lives(number: int, segment: Segment, programme: Reinsurance) -> Iterator[Notice]:
    firsts = {one.period.first for one in programme.of(number) if one.period and one.shares_everything}
    if any(programme.share(number, year) != segment.ceded_share for year in {*firsts, programme.year - 1}):
        yield ReinsuranceNotices.one_share_for_all_years(segment=segment.name, share=segment.ceded_share)
