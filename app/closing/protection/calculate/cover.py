"""All the protection that a closing values itself: claimants, policies and yearly renewable cover."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from app.closing.protection.calculate.cession import ceded_share
from app.closing.protection.calculate.claimants import read_claimants
from app.closing.protection.calculate.policies import read_policies
from app.closing.protection.inputs.policies import HEAD_COUNTS, UNPAID_CLAIMS
from app.closing.protection.messages import ProtectionNotices
from app.closing.provisions.checks import numbered, wrong_line
from app.engine.arrays import Amounts, Indices, padded
from app.engine.notices import Notice
from app.engine.protection.claimants import PARTS, Claimants
from app.engine.protection.policies import Policies
from app.engine.protection.yearly_cover import YearlyCover
from app.engine.provisions.half_months import Flows, by_year
from app.engine.provisions.listed import ListedFlows
from app.engine.provisions.segment import Segment
from app.engine.undertaking import Undertaking
from app.language import _
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.recording import Recorded, record, recorded

_USUAL_DEATH_RATES = (1e-4, 0.1)  # that a loss ratio and a capital at risk may imply together


@dataclass(frozen=True, eq=False)
class Protection(Recorded):
    """Each mapping goes by the number of the segment."""

    claimants: Mapping[int, Claimants]
    policies: Mapping[int, Policies]
    yearly: Mapping[int, YearlyCover]
    claimant_rows: Mapping[int, Indices]
    policy_rows: Mapping[int, Indices]
    unpaid: Mapping[int, float]  # claims that have occurred, on life lines
    notices: tuple[Notice, ...]
    elapsed: int = 0  # years since the valuation date, in a projection

    def later(self, years: int, growth: Sequence[float]) -> "Protection":
        """As it is expected to stand then, with each segment's policies so many times as numerous."""
        policies = {number: one.times(growth[number]) for number, one in self.policies.items()}
        return replace(self, policies=policies, elapsed=self.elapsed + years)

    def listings(self, number: int) -> Iterator[Claimants | Policies]:
        """Those of this segment that still have something to pay, and that its best estimate counts."""
        for one in (self.claimants.get(number), self.policies.get(number)):
            if one and one.years > self.elapsed and not (isinstance(one, Claimants) and not one.counted):
                yield one

    def flows(self, number: int) -> Flows:
        """Premiums, benefits and expenses, gross and undiscounted. `by_year` sums each of them."""
        return Flows.total(one.flows for one in self.listings(number)).after(self.elapsed)

    def capital_at_risk(self, undertaking: Undertaking) -> float:
        """Article 251: of the life lines, net of reinsurance."""
        total, curve = 0.0, undertaking.valuation_discounting.curve
        for number, segment in enumerate(undertaking.segments):
            if segment.line.is_life and (number in self.yearly or any(self.listings(number))):
                record(self.rests_on | segment.cover_rests_on)
                gross = sum(one.capital_at_risk(curve, self.elapsed) for one in self.listings(number))
                gross += self.yearly[number].capital_at_risk * segment.premiums.next if number in self.yearly else 0.0
                total += (1 - ceded_share(segment)) * gross
        return total

    def added_to(self, segments: Sequence[Segment]) -> list[Segment]:
        found = []
        for number, segment in enumerate(segments):
            if any(self.listings(number)):
                segment = self._with_flows(number, segment)
            if number in self.unpaid:
                payments = np.array([self.unpaid[number]])
                segment = replace(segment, payments=payments, rests_on=segment.rests_on | self.rests_on)
            found.append(segment)
        return found

    def _with_flows(self, number: int, segment: Segment) -> Segment:
        flows, share, claimants = self.flows(number), ceded_share(segment), self.claimants.get(number)
        years = max(len(segment.entered_gross), flows.years)
        if claimants and claimants.counted == PARTS:
            if not segment.payments.any() and not segment.entered_gross.any() and flows.benefits.any():
                segment = replace(segment, pattern=_pattern(flows.benefits))
            segment = replace(segment, payments=np.zeros(1))  # a triangle would count the same claims again
        return replace(
            segment,
            entered_gross=padded(segment.entered_gross, years) + padded(by_year(flows.outgo), years),
            entered_ceded=padded(segment.entered_ceded, years) + padded(share * by_year(flows.shared), years),
            listed=ListedFlows(flows, share, alone=not segment.entered_gross.any()),
            rests_on=segment.rests_on | self.rests_on,
        )


def _pattern(benefits: Amounts) -> Amounts:
    yearly = np.trim_zeros(np.maximum(by_year(benefits), 0), "b")
    return np.asarray(yearly / yearly.sum())


@recorded
def read_protection(closing: Closing, segments: Sequence[Segment]) -> Protection:
    notices: list[Notice] = []
    claimants, claimant_rows = read_claimants(closing, segments, notices)
    policies, policy_rows = read_policies(closing, segments, notices)
    for number, segment in enumerate(segments):
        if (number in policies or (number in claimants and claimants[number].counted)) and segment.entered_gross.any():
            notices.append(ProtectionNotices.listing_and_cash_flows(segment=segment.name).at("cashflows"))
    yearly = _yearly_covers(closing, segments, claimants, bool(policies), notices)
    unpaid = _unpaid_claims(closing, segments)
    return Protection(claimants, policies, yearly, claimant_rows, policy_rows, unpaid, tuple(notices))


def _unpaid_claims(closing: Closing, segments: Sequence[Segment]) -> dict[int, float]:
    table, found = closing[UNPAID_CLAIMS], {}
    for index, row, number, segment in numbered(table, segments):
        if not segment.line.is_life:
            raise wrong_line(segment, "29-36", table.place(index, "segment"))
        if segment.payments.any():
            text = _("This segment's triangle already gives its unpaid claims. Delete this row, or the triangle.")
            raise InputError(text, table.place(index, "segment"))
        found[number] = row["unpaid"]
    return found


def _yearly_covers(
    closing: Closing,
    segments: Sequence[Segment],
    claimants: Mapping[int, Claimants],
    has_policies: bool,
    notices: list[Notice],
) -> dict[int, YearlyCover]:
    if not (covers := {number: one for number, one in enumerate(segments) if one.is_yearly_cover}):
        return {}
    counts, found = {row["segment"]: row for row in closing[HEAD_COUNTS].filled()}, {}
    deaths = [one for one in covers.values() if one.line.module == "life"]
    for number, segment in covers.items():
        row, told = counts.get(segment.name, {}), list[Notice]()
        at_risk, premiums = row.get("capital_at_risk"), segment.premiums
        kind = (
            "death"
            if segment in deaths
            else "income"
            if number in claimants or row.get("yearly_benefit")
            else "medical"
        )
        told.append(getattr(ProtectionNotices, f"yearly_{kind}")())
        if kind == "death" and at_risk is None:
            # The setting is that of the whole undertaking, and net of reinsurance.
            entered, retained = closing.setting("capital_at_risk"), 1 - ceded_share(segment)
            if entered and retained and len(deaths) == 1 and not has_policies:
                at_risk = entered / retained
                told.append(ProtectionNotices.capital_at_risk_from_setting())
            else:
                told.append(ProtectionNotices.yearly_without_capital().at(HEAD_COUNTS.name, None, "capital_at_risk"))
        if kind == "death" and at_risk:
            rate = premiums.loss_ratio * premiums.next / at_risk
            if not _USUAL_DEATH_RATES[0] <= rate <= _USUAL_DEATH_RATES[1]:
                told.append(
                    ProtectionNotices.death_rate_unusual(rate=round(1000 * rate, 3)).at(
                        HEAD_COUNTS.name, None, "capital_at_risk"
                    )
                )
        found[number] = YearlyCover(number, kind, at_risk / premiums.next if at_risk and premiums.next else 0.0)
        notices += [item.about(segment=segment.name) for item in told]
    return found
