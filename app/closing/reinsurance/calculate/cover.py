"""The programme on each segment's cover to come, and on its claimants."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from app.closing.curve.calculate import read_curve
from app.closing.curve.inputs import CURVE
from app.closing.reinsurance.calculate.programme import coming_year, read_treaties
from app.closing.reinsurance.calculate.review import review_terms
from app.closing.reinsurance.messages import ReinsuranceNotices
from app.closing.reserving.inputs.tables import SEGMENTS
from app.engine.arrays import Amounts, Indices, ratio
from app.engine.notices import Notice
from app.engine.protection.claimants import Claimants
from app.engine.provisions.segment import Segment
from app.engine.reinsurance.cover import Cession, Renewal, cessions_of_year, renewal
from app.engine.reinsurance.programme import InuringTreaty
from app.engine.reinsurance.terms import Commission
from app.model.closing import Closing
from app.model.periods import month_boundary
from app.model.recording import Recorded, read_so_far, recorded, recording


@dataclass(frozen=True, eq=False)
class ClaimRecoveries:
    """What the treaties pay on each of a segment's large claims, in the order of its register. Undiscounted."""

    outstanding: Amounts
    ultimate: Amounts
    by_layers: Amounts  # the part of `outstanding` that is not proportional


@dataclass(frozen=True, eq=False)
class Reinsurance(Recorded):
    """The whole programme. Each sequence but the treaties goes by segment."""

    treaties: Sequence[InuringTreaty]  # one for each row of their table
    year: int  # the coming one
    flat: Sequence[Cession]  # the segment's own ceded share and commission
    carried: Sequence[float]  # the part of an accident year that was written the year before
    notices: tuple[Notice, ...] = ()
    large_claims: Mapping[str, ClaimRecoveries] = field(default_factory=dict)
    # By segment and accident year: what large claims' case reserves recover beyond the proportional share.
    on_case_reserves: Mapping[tuple[int, int], float] = field(default_factory=dict)

    def of(self, number: int) -> list[InuringTreaty]:
        """Those that enter this segment's provisions."""
        return [one for one in self.treaties if one.period and one.segments[number]]

    def share(self, number: int, year: int) -> float:
        """What the proportional treaties take of that accident year."""
        terms = (self.of(number), self.flat[number], year, self.carried[number])
        return sum(one.share for one in cessions_of_year(*terms, lambda _treaty: (0.0, 0.0), np.ones(1)))

    def of_case_reserves(self, number: int, year: int, gross: float) -> float:
        """What the treaties take of that accident year's: their share, and more where large claims reach a layer."""
        return self.share(number, year) * gross + self.on_case_reserves.get((number, year), 0.0)


@recorded
def read_reinsurance(closing: Closing, segments: Sequence[Segment]) -> tuple[Reinsurance, list[Segment]]:
    """With the segments under next year's terms."""
    month = closing.period.end
    renewals = (one.boundary.months_to_renewal for one in segments)
    carried = [0.5 if months is None else (month + months) % 12 / 12 for months in renewals]
    flat = [
        Cession(share=row["ceded_share"], commission=Commission(row["commission"]))
        for row in closing[SEGMENTS].filled()
    ]
    programme = Reinsurance(read_treaties(closing, segments), coming_year(closing), flat, carried)
    covered = [_covered(number, segments, programme, closing.valuation_date) for number in range(len(segments))]
    for number, row in enumerate(closing[SEGMENTS].rows):
        in_force = (
            one for one in programme.of(number) if one.is_dated and one.is_in_force(programme.year, programme.year)
        )
        if "excess_of_loss" not in row and any(one.kind == "per_risk" and one.layer.share for one in in_force):
            covered[number] = replace(covered[number], excess_of_loss=True)
    notices = [*review_terms(programme.treaties, covered, programme.year)]
    for number, segment in enumerate(covered):
        if flat[number].commission.rate and not flat[number].share:
            unused = ReinsuranceNotices.commission_unused(segment=segment.name)
            notices.append(unused.at(SEGMENTS.name, number + 1, "commission"))
        periods = [one.period for one in programme.of(number) if one.period and one.shares_everything]
        changes = any(
            one.by_underwriting_year and programme.year in (one.first, (one.last or 0) + 1) for one in periods
        )
        if changes and carried[number] and segment.premiums.next:
            notices.append(ReinsuranceNotices.underwriting_terms_change(segment=segment.name, share=carried[number]))
    return replace(programme, notices=tuple(notices)), covered


def _covered(number: int, segments: Sequence[Segment], programme: Reinsurance, day: date) -> Segment:
    segment, own, flat = segments[number], programme.of(number), programme.flat[number]
    if not own and not flat.commission.rate:
        return segment
    coming, carried = programme.year, programme.carried[number]
    # Only a segment with a premium provision can bear a rate on its premiums.
    bases = np.array([[one.premiums.last, one.premiums.next] for one in segments])
    bases *= np.array([[one.has_premium_provision] for one in segments])

    def cessions(year: int, written_before: float, is_past: bool) -> list[Cession]:
        def rates(treaty: InuringTreaty) -> tuple[float, float]:
            base = bases[treaty.segments, int(not (is_past and treaty.is_dated))].sum()
            return _rates(treaty, float(base) * segment.has_premium_provision)

        treaties = [_also_in(one, year) for one in own] if is_past else own
        return cessions_of_year(treaties, flat, year, written_before, rates, segment.pattern)

    past = cessions(coming - 1, carried, is_past=True)
    # During a year, the unearned premium was written under the terms that are still in force.
    last_written = coming - (month_boundary(day) % 12 == 0)
    written = cessions_of_year(own, flat, last_written, 0.0, lambda _treaty: (0.0, 0.0), segment.pattern)
    cover = renewal(cessions(coming, carried, is_past=False), past, written)
    cover = replace(cover, cost=_cost_without_base(own, bases[:, 1], coming))
    if _is_flat(cover, flat):
        return replace(segment, ceded_rests_on=read_so_far())
    return replace(segment, ceded_share=cover.share, renewal=cover, ceded_rests_on=read_so_far())


def _rates(treaty: InuringTreaty, base: float) -> tuple[float, float]:
    if not (base and treaty.layer.share):
        return 0.0, 0.0
    return (treaty.premium or 0.0) / base, (treaty.expected_recoveries or 0.0) / base


def _also_in(treaty: InuringTreaty, year: int) -> InuringTreaty:
    """An undated layer stands for the cover that is renewed each year, so last year paid for it too."""
    if treaty.is_dated or treaty.shares_everything or treaty.period is None:
        return treaty
    return replace(treaty, period=replace(treaty.period, first=year))


def _cost_without_base(treaties: Sequence[InuringTreaty], bases: Amounts, year: int) -> float:
    """A layer whose segments have no premiums to come still costs what it costs. They share it equally."""
    unbased = (one for one in treaties if one.is_in_force(year, year) and not bases[one.segments].any())
    costs = (np.subtract(*_rates(one, float(one.segments.sum()))) for one in unbased if not one.shares_everything)
    return float(sum(costs))


def _is_flat(cover: Renewal, flat: Cession) -> bool:
    named = any(one.treaty and (one.premium or one.prepaid or one.recoveries.any()) for one in cover.cessions)
    is_unchanged = cover.share == cover.prepaid == flat.share and cover.past_retention == 1 - flat.share
    return is_unchanged and not named and not cover.cost


def with_claimants_shares(
    closing: Closing,
    segments: Sequence[Segment],
    programme: Reinsurance,
    claimants: Mapping[int, Claimants],
    rows: Mapping[int, Indices],
) -> list[Segment]:
    """Each claimant is ceded under the terms of the year in which work stopped. Their provisions weigh the shares."""
    found = list(segments)
    for number in (one for one in claimants if any(treaty.shares_everything for treaty in programme.of(one))):
        with recording() as read:
            listing, curve = closing.table("claimants").rows, read_curve(closing[CURVE])
        assert curve
        days = (listing[row].get("stop_date") or listing[row].get("invalid_since") for row in rows[number])
        years = [day.year if isinstance(day, date) else programme.year - 1 for day in days]
        shares = {year: programme.share(number, year) for year in set(years)}
        values = np.sum(list(claimants[number].values(curve).values()), axis=0)
        share = float(ratio(values @ np.array([shares[year] for year in years]), values.sum()))
        found[number] = replace(segments[number], claimants_share=share, ceded_rests_on=programme.rests_on | read)
    return found
