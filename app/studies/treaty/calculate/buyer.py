"""The closing computed again with each programme as next year's reinsurance, and without any."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from app.closing.analyses.calculate import position_of
from app.closing.counterparties.calculate.exposures import read_counterparties
from app.closing.counterparties.inputs import COUNTERPARTY_LIST
from app.closing.reinsurance.calculate.names import listed
from app.closing.reinsurance.calculate.programme import is_implied, read_perils
from app.closing.reinsurance.inputs import PANELS
from app.closing.solvency.calculate import Assessment, assess, with_own_funds_moved
from app.closing.solvency.valuation import Valuation
from app.closing.underwriting.inputs.business import InsuredBusiness
from app.engine.arrays import padded, ratio, shares
from app.engine.capital.risk_mitigation import UNDERWRITING, ceded_best_estimate
from app.engine.curves.curve import Curve
from app.engine.provisions.segment import Segment
from app.engine.reinsurance.cover import Cession, Renewal
from app.engine.reinsurance.programme import KINDS, InuringTreaty
from app.engine.reinsurance.terms import Commission
from app.engine.treaties.pricing import discount_factor
from app.language import _
from app.model.parsing import fold
from app.model.results import Sources
from app.model.tables import Row, changed
from app.studies.treaty.calculate.history import Tell
from app.studies.treaty.calculate.parts import BuyersView, CededPortfolio, PricedTreaty, Pricing, Standing
from app.studies.treaty.calculate.portfolio import Teller
from app.studies.treaty.inputs.settings import CREDIT_STEP, PREMIUMS_CAPPED
from app.studies.treaty.messages import TreatyNotices

CHARGES = (
    *("non_life", "non_life.premium_reserve", "non_life.catastrophe", "non_life.lapse"),
    *("health", "default", "market", "operational"),
)
_ROUNDING = 1.02  # by which the portfolios' premiums may exceed their segment's
_APART = 0.02  # between two loss ratios


def buyers_view(sources: Sources, found: Pricing, about: Teller) -> BuyersView | None:
    tell, results = about(""), sources.results.get(Valuation)
    if results is None:
        tell(TreatyNotices.treaty_needs_closing())
        return None
    closed, business = results.assessment, results.assessment.underwriting.business
    if closed.stopped or results.compared.stopped:
        tell(TreatyNotices.treaty_closing_stopped())
        return None
    portfolios = [one for one in found.portfolios.values() if one.treaties]
    if (numbers := _segments_of(portfolios, business, tell)) is None:
        return None
    kept = _kept_treaties(numbers, business, tell)
    _review(found, numbers, closed, about)
    if found.year != (coming := business.closing.valuation_date.year + 1):
        tell(TreatyNotices.treaty_other_year(year=found.year, coming=coming))

    def tried(base: Assessment, treaties: Sequence[PricedTreaty], bare: Assessment | None) -> Assessment:
        sources.checkpoint()
        renewed, rules = _renewed(business, numbers, treaties, kept, base.curves.basic), base.rules
        # Its own copy of the rules, so that what it reads is not counted among the closing's parameters.
        moved = assess(renewed, rules.unread(), base.choices.simulated)
        if bare and _is_placed_anew(business, treaties):
            renewed = _with_reinsurers(renewed, treaties, moved, bare)
            moved = assess(renewed, rules.unread(), base.choices.simulated)
        return with_own_funds_moved(moved, base)

    bases = (closed, results.compared)
    bare = [tried(one, (), None) for one in bases]
    standings = {}
    for name, treaties in found.programmes.items():
        moved = [tried(base, treaties, without) for base, without in zip(bases, bare, strict=True)]
        # A stopped module counts for 0, which would pass for a saving.
        if reasons := [reason for one in (*bare, *moved) for reason in one.stopped.values()]:
            tell(reasons[0])
            about(name)(TreatyNotices.treaty_programme_stopped())
            return None
        standings[name] = _standing(*moved)
    return BuyersView(_standing(*bases), _standing(*bare), standings, results.compared.rules.name)


def _standing(own: Assessment, compared: Assessment) -> Standing:
    charges = {risk: own.own.requirement.today(risk) for risk in CHARGES}
    return Standing(position_of(own), position_of(compared), charges)


def _segments_of(
    portfolios: Sequence[CededPortfolio], business: InsuredBusiness, tell: Tell
) -> dict[CededPortfolio, int] | None:
    numbers = {
        one.name: number for number, one in enumerate(business.segments) if not one.line.is_life and one.premiums.next
    }
    if unplaced := tuple(one.name for one in portfolios if one.choices["segment"] not in numbers):
        tell(TreatyNotices.treaty_needs_segment(names=unplaced))
        return None
    for name, number in numbers.items():
        premium = sum(one.premium for one in portfolios if one.choices["segment"] == name)
        if premium > _ROUNDING * (planned := business.segments[number].premiums.next):
            tell(TreatyNotices.treaty_exceeds_segment(name=name, premium=premium, planned=planned))
            return None
        if 0 < premium < planned / _ROUNDING:
            tell(TreatyNotices.treaty_part_of_segment(name=name, share=premium / planned))
    return {one: numbers[one.choices["segment"]] for one in portfolios}


def _kept_treaties(numbers: dict[CededPortfolio, int], business: InsuredBusiness, tell: Tell) -> list[InuringTreaty]:
    """Of the closing's programme. A ceded share that stands for a quota share always ends."""
    named, ended = {fold(one.name): one for one in business.programme if not is_implied(one)}, set()
    for portfolio, number in numbers.items():
        own = [one for one in business.programme if one.segments[number] and one.segments.sum() == 1]
        given = portfolio.choices["replaces"]
        ended |= {one for one in own if is_implied(one) or not given}
        for name in listed(given or "", (one.name for one in named.values())):
            if fold(name) not in (*named, "none", "aucun"):
                text = _("“{name}” is not in the closing's reinsurance programme. Correct its name.")
                raise portfolio.choices.wrong("replaces", text.format(name=name))
            ended |= {named[fold(name)]} if fold(name) in named else set()
    kept = [one for one in business.programme if one not in ended]
    if names := tuple(one.name for one in named.values() if one in ended):
        tell(TreatyNotices.treaty_replaced(names=names))
    if names := tuple(one.name for one in kept if one.segments[list(numbers.values())].any()):
        tell(TreatyNotices.treaty_kept(names=names))
    return kept


def _renewed(
    business: InsuredBusiness,
    numbers: dict[CededPortfolio, int],
    treaties: Sequence[PricedTreaty],
    kept: list[InuringTreaty],
    curve: Curve,
) -> InsuredBusiness:
    segments, is_capped = list(business.segments), business.closing[PREMIUMS_CAPPED]
    for number in set(numbers.values()):
        own = [one for one in treaties if numbers[one.portfolio] == number]
        segment = segments[number]
        is_kept = segment.excess_of_loss and any(one.kind == "per_risk" and one.segments[number] for one in kept)
        is_covered = is_kept or any(one.written.kind == "per_risk" for one in own)
        renewal = _renewal(segment, own, kept, curve, is_capped)
        segments[number] = replace(segment, renewal=renewal, excess_of_loss=is_covered)
    spaced = [replace(one, order=2 * one.order) for one in kept]
    added = [_in_catastrophes(one, numbers[one.portfolio], segments) for one in treaties]
    added = [replace(one, order=one.order - _stacks(one, added, spaced)) for one in added]
    return replace(business, segments=segments, programme=[*spaced, *added])


def _stacks(new: InuringTreaty, added: Sequence[InuringTreaty], kept: Sequence[InuringTreaty]) -> bool:
    """Layers above or below those that the segment keeps see the same loss. Other treaties pay on what those leave."""
    beside = [one for one in kept if one.order == new.order - 1 and (one.segments & new.segments).any()]
    together = [one.layer for one in added if one.kind == new.kind and (one.segments & new.segments).any()]
    is_alike = all(old.kind == new.kind and old.segments.sum() == 1 for old in beside)
    pairs = ((old.layer, one) for old in beside for one in together)
    are_apart = all(a.deductible + a.limit <= b.deductible or b.deductible + b.limit <= a.deductible for a, b in pairs)
    return new.kind in ("per_risk", "per_event") and is_alike and are_apart


def _renewal(
    segment: Segment, treaties: Sequence[PricedTreaty], kept: Sequence[InuringTreaty], curve: Curve, is_capped: bool
) -> Renewal:
    """A quota share takes its part of the closing's own claims; a layer brings the study's expected recoveries."""
    premiums = segment.premiums
    planned = max(premiums.next, sum({one.portfolio: one.portfolio.premium for one in treaties}.values()))
    share = price = commission = 0.0
    recoveries = np.zeros(max((len(one.payments) for one in treaties), default=1))
    for treaty in treaties:
        assert treaty.price
        paid = treaty.price.premium / planned
        commission += paid * treaty.terms["commission"]
        if treaty.is_proportional:
            share += paid
        else:
            price += paid
            reinstating = treaty.price.premium * treaty.price.reinstated * (1 - treaty.terms["commission"])
            net = (treaty.price.expected_loss - reinstating) / planned
            recoveries += net * padded(treaty.payments, len(recoveries))
    ceded = share * premiums.loss_ratio * discount_factor(segment.pattern, curve)
    # The closing times a year's premiums in its middle.
    recovered = (ceded + discount_factor(recoveries, curve)) / discount_factor(np.ones(1), curve)
    cost = (premiums.next - premiums.recognised_next) * (share + price - commission - recovered)
    paid_back = Commission(float(ratio(commission - max(price + share - 1, 0), share + min(price, 1 - share))))
    # A treaty that ends gives back the unearned premium that it holds.
    closed = [one if one.treaty in kept else Cession(one.treaty, prepaid=one.prepaid) for one in segment.cover.cessions]
    cessions = (*closed, Cession(None, share, min(price, 1 - share), recoveries, paid_back))
    found = Renewal(cessions, segment.cover.past_retention, cost=cost + segment.cover.cost)
    if is_capped and premiums.last:
        return replace(found, capped_retention=found.retention * premiums.next / premiums.last)
    return found


def _in_catastrophes(treaty: PricedTreaty, number: int, segments: Sequence[Segment]) -> InuringTreaty:
    assert treaty.price
    assert treaty.portfolio.model
    kind, layer, portfolio = treaty.written.kind, treaty.written.layer, treaty.portfolio
    layer, ordinary = replace(layer, premium=treaty.price.premium), 0.0
    if treaty.is_proportional:
        layer = replace(layer, share=layer.share * min(portfolio.premium / segments[number].premiums.next, 1))
    elif treaty.expectation:
        ordinary = treaty.retained * treaty.expectation.in_layer
    else:
        before = [one for one in portfolio.treaties if one.programme == treaty.programme and one.written.kind != kind]
        ordinary = treaty.portfolio.model.mean - sum(one.expected_loss or 0.0 for one in before)
    perils = read_perils(treaty.terms, treaty.terms.table, treaty.terms.index)
    order, covered = 2 * KINDS.index(kind) + 3, np.arange(len(segments)) == number
    return InuringTreaty(treaty.name, kind, layer, order, covered, perils, ordinary)


def _is_placed_anew(business: InsuredBusiness, treaties: Sequence[PricedTreaty]) -> bool:
    """Otherwise the closing itself gives its reinsurers every recoverable, and the capital that reinsurance saves."""
    rows = zip(business.closing[COUNTERPARTY_LIST].rows, read_counterparties(business.closing), strict=True)
    shared = any(one.is_computed and "mitigation" not in row for row, one in rows)
    return not shared or any(one.terms["credit_step"] is not None for one in treaties)


def _credit_step(business: InsuredBusiness, treaty: PricedTreaty) -> int:
    step = treaty.terms["credit_step"]
    return int(business.closing[CREDIT_STEP] if step is None else step)


def _with_reinsurers(
    business: InsuredBusiness, treaties: Sequence[PricedTreaty], moved: Assessment, bare: Assessment
) -> InsuredBusiness:
    """The closing's own stay as they are without the programme. The new ones, one for each credit step, share by
    expected loss what it adds to the recoverables and the capital that it saves (Article 107).
    """
    rows = list(business.closing[COUNTERPARTY_LIST].rows)
    sharing = [index for index, one in enumerate(read_counterparties(business.closing)) if one.is_computed]
    for index, one in zip(sharing, (one for one in bare.undertaking.counterparties if one.is_computed), strict=True):
        rows[index] = changed(rows[index], {"share": None, "exposure": one.exposure, "mitigation": one.mitigation})
    saved = sum(max(bare.own.requirement.today(one) - moved.own.requirement.today(one), 0) for one in UNDERWRITING)
    owed = max(ceded_best_estimate(moved.undertaking) - ceded_best_estimate(bare.undertaking), 0.0)
    for treaty, part in zip(treaties, shares(np.array([one.expected_loss for one in treaties])).tolist(), strict=True):
        step = _credit_step(business, treaty)
        # Rows of one name count as one counterparty.
        reinsurer: Row = {"name": f"treaty.credit_step.{step}", "kind": "reinsurer", "credit_step": step}
        rows.append({**reinsurer, "exposure": part * owed, "mitigation": part * saved})
    return replace(business, closing=business.closing.with_rows(COUNTERPARTY_LIST, rows).with_rows(PANELS, ()))


def _review(found: Pricing, numbers: dict[CededPortfolio, int], closed: Assessment, about: Teller) -> None:
    business, tell = closed.underwriting.business, about("")
    for treaties in found.programmes.values():
        for first, second in combinations((one for one in treaties if not one.is_proportional), 2):
            perils = [read_perils(one.terms, one.terms.table, one.terms.index) for one in (first, second)]
            own, other = first.portfolio, second.portfolio
            is_shared = own is not other and numbers[own] == numbers[other]
            if is_shared and (not all(perils) or perils[0] & perils[1]):
                tell(TreatyNotices.treaty_scenario_shared(names=(first.name, second.name)))
        for treaty in treaties:
            if _is_placed_anew(business, treaties):
                tell(TreatyNotices.treaty_new_reinsurer(step=_credit_step(business, treaty), names=(treaty.name,)))
            else:
                tell(TreatyNotices.treaty_same_reinsurers(names=(treaty.name,)))
    moving = ("non_life", "health", "default")
    if risks := tuple(risk for risk in closed.undertaking.entered if risk.partition(".")[0] in moving):
        tell(TreatyNotices.treaty_charges_entered(risks=risks))
    for portfolio, number in numbers.items():
        usual, ratio = business.segments[number].premiums.loss_ratio, portfolio.loss_ratio
        if ratio is not None and abs(ratio - usual) > _APART and any(one.is_proportional for one in portfolio.treaties):
            about(portfolio.name)(TreatyNotices.treaty_loss_ratios_differ(ratio=ratio, own=usual))
    if any(not one.is_proportional for portfolio in numbers for one in portfolio.treaties):
        tell(TreatyNotices.treaty_not_recognised())
    if not business.closing[PREMIUMS_CAPPED]:
        tell(TreatyNotices.treaty_last_year_counts())
