"""What a programme leaves unsaid, or says in vain."""

from collections.abc import Iterator, Sequence
from math import isclose

import numpy as np

from app.closing.reinsurance.calculate.programme import is_implied
from app.closing.reinsurance.inputs import PANELS, PROGRAMME
from app.closing.reinsurance.messages import ReinsuranceNotices
from app.engine.capital.catastrophe.charge import Charge, recoveries_by_treaty
from app.engine.notices import Notice
from app.engine.provisions.segment import Segment
from app.engine.reinsurance.programme import PROPORTIONAL, InuringTreaty
from app.engine.undertaking import Undertaking
from app.model.closing import Closing
from app.model.parsing import fold

_ROUNDING = 0.01


def review_programme(charge: Charge, segments: Sequence[Segment]) -> Iterator[Notice]:
    """On the treaties that the charge's scenarios reach."""
    recovered = recoveries_by_treaty(charge)
    if names := tuple(treaty.name for treaty in recovered if is_implied(treaty)):
        yield ReinsuranceNotices.ceded_share_as_quota_share(names=names)
    for treaty, amount in recovered.items():
        layer, capacity = treaty.layer, treaty.layer.share * treaty.layer.capacity
        if amount and amount > capacity * (1 + 1e-9):
            yield ReinsuranceNotices.treaty_exhausted(name=treaty.name, amount=amount, capacity=capacity)
        if amount and layer.capacity > layer.limit and any(layer.reinstatement_rates) and not layer.premium:
            yield ReinsuranceNotices.reinstatements_unpriced(name=treaty.name)
    named = [treaty for treaty in recovered if not is_implied(treaty)]
    for index, segment in enumerate(segments):
        kinds = {treaty.kind for treaty in named if treaty.segments[index]}
        is_flat = any(one.share and one.treaty is None for one in segment.cover.cessions)
        is_applied = any(is_implied(one) and one.segments[index] for one in recovered)
        if is_flat and not is_applied and kinds and kinds.isdisjoint(PROPORTIONAL):
            yield ReinsuranceNotices.ceded_share_not_applied(segment=segment.name)


def review_terms(treaties: Sequence[InuringTreaty], segments: Sequence[Segment], coming: int) -> Iterator[Notice]:
    for treaty in (one for one in treaties if one.layer.share):
        for notice, column in _on_treaty(treaty, segments, coming):
            yield notice.about(name=treaty.name).at(PROGRAMME.name, (treaty.row or 0) + 1, column)
    for segment in (one for one in segments if one.renewal):
        if segment.cover.share + segment.cover.price > 1:
            ceded = segment.cover.share + segment.cover.price
            yield ReinsuranceNotices.premiums_all_ceded(segment=segment.name, share=ceded).at(PROGRAMME.name)
        holds_premiums = not segment.has_premium_provision and (
            segment.premiums.next or (segment.entered_gross < 0).any()
        )
        if holds_premiums and segment.cover.commission_paid(segment.premiums.loss_ratio):
            yield ReinsuranceNotices.commission_not_valued(segment=segment.name).at(PROGRAMME.name)


def _on_treaty(treaty: InuringTreaty, segments: Sequence[Segment], coming: int) -> Iterator[tuple[Notice, str]]:
    if treaty.period is None:
        own = (segments[number] for number in np.flatnonzero(treaty.segments).tolist())
        if not all(isclose(one.ceded_share, treaty.layer.share) for one in own):
            if treaty.perils:
                yield ReinsuranceNotices.perils_quota_share_free(), "expected_recoveries"
            else:
                yield ReinsuranceNotices.quota_share_undated(), "first_year"
    elif treaty.period.first > coming:
        yield ReinsuranceNotices.treaty_not_begun(year=str(treaty.period.first)), "first_year"
    elif treaty.period.holds(coming) and not treaty.shares_everything:
        if treaty.premium is None:
            yield ReinsuranceNotices.layer_without_premium(), "premium"
        elif treaty.expected_recoveries is None:
            yield ReinsuranceNotices.layer_without_recoveries(amount=treaty.premium), "expected_recoveries"
        elif treaty.expected_recoveries > treaty.premium:
            gain = treaty.expected_recoveries - treaty.premium
            yield ReinsuranceNotices.recoveries_exceed_premium(amount=gain), "expected_recoveries"
    elif treaty.period.holds(coming) and treaty.is_dated and not treaty.commission.at(0.0):
        yield ReinsuranceNotices.no_commission(), "commission"


def review_reinsurers(closing: Closing, undertaking: Undertaking) -> Iterator[Notice]:
    known, rows = {fold(row["name"]) for row in closing[PROGRAMME].filled()}, closing[PANELS].filled()
    if unknown := [index for index, row in enumerate(rows) if fold(row["treaty"]) not in known]:
        names = tuple(dict.fromkeys(rows[index]["treaty"] for index in unknown))
        yield ReinsuranceNotices.shares_without_treaty(names=names).at(PANELS.name, unknown[0] + 1, "treaty")
    reinsurers = [one for one in undertaking.counterparties if one.kind == "reinsurer"]
    if deposits := sum(one.deposit for one in reinsurers):
        sheet = closing.table("balance_sheet").filled()
        held = sum(row["statutory"] for row in sheet if row["item"] == "deposits_from_reinsurers")
        if sheet and held < (1 - _ROUNDING) * deposits:
            yield ReinsuranceNotices.deposits_not_in_sheet(amount=deposits, held=held).at("balance_sheet")
    is_pooled = any(one.share or (one.exposure and not one.on_panel) for one in reinsurers)
    if (
        undertaking.owed
        and not is_pooled
        and (names := tuple(one.name for one in undertaking.segments if _has_unplaced(one)))
    ):
        yield ReinsuranceNotices.reinsurers_unknown(names=names).at(PANELS.name)


def _has_unplaced(segment: Segment) -> bool:
    ceding = [treaty for treaty, claims, _due in segment.ceded.by_treaty if claims.any()]
    ceding += [one.treaty for one in segment.cover.cessions if one.premium]
    return bool(segment.entered_ceded.any()) or not all(one and one.reinsurers for one in ceding)
