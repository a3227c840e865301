"""What a closing assumed, left out or should make its actuary doubt."""

from collections.abc import Iterator

from app.closing.accounts.checks import own_fund_problems
from app.closing.accounts.inputs import ENTERED_OWN_FUNDS, FUTURE_DISCRETIONARY_BENEFITS
from app.closing.curve.inputs import CURVE_DATE, CURVE_SOURCE
from app.closing.extrapolation.calculate import curve_problems
from app.closing.extrapolation.inputs import EXTRAPOLATION
from app.closing.investments.inputs.asset_list import asset_list
from app.closing.margin.inputs import METHODS
from app.closing.margin.messages import MarginNotices
from app.closing.provisions.review import review_provisions
from app.closing.reinsurance.calculate.review import review_reinsurers
from app.closing.reserving.inputs.tables import COUNT_KINDS
from app.closing.reserving.messages import ReservingNotices
from app.closing.rules.inputs import ENTERED_CHARGES
from app.closing.rules.rule_sets import deferred_articles, in_force, starts
from app.closing.solvency.calculate import Assessment
from app.closing.solvency.inputs import INTEREST_SHOCK, MCR_FLOOR
from app.closing.solvency.messages import SolvencyNotices
from app.engine.capital.aggregation import BRANCHES, beneath, within
from app.engine.capital.minimum_capital import absolute_floor
from app.engine.capital.premium_reserve import members_by_risk_segment, non_proportional_factor
from app.engine.counterparty_default import CASH, MITIGATING, TYPE_1
from app.engine.notices import Notice
from app.engine.provisions.segment import Segment
from app.engine.rules import Rules
from app.model.closing import UNIT, Closing
from app.model.errors import InputError

# Reinsurers' exposures usually differ a little from the recoverables; beyond this factor one of them is suspect.
EXPOSURE_GAP = 2.0


def review(closing: Closing, assessment: Assessment) -> Iterator[Notice]:
    yield from _rules(closing, assessment)
    for segment in assessment.undertaking.segments:
        yield from (item.about(segment=segment.name) for item in _segment(closing, segment))
    yield from review_provisions(closing, assessment.undertaking.segments)
    yield from _curve(closing, assessment)
    yield from _reinsurance(assessment)
    yield from assessment.underwriting.business.reinsurance.notices
    yield from review_reinsurers(closing, assessment.undertaking)
    yield from _computed(assessment)
    yield from _charges(closing, assessment)
    yield from _minimum(closing, assessment)
    yield from _margin(assessment) if assessment.has_margin else ()


def review_comparison(closing: Closing, assessment: Assessment, compared: Assessment) -> Iterator[Notice]:
    """What the figures under the other rule set assume."""
    used, rules = assessment.rules.used, compared.rules
    if keys := tuple(key for key, one in rules.used.items() if one.unconfirmed and used.get(key) != one):
        articles = tuple(sorted({rules.parameters[key].article for key in keys}))
        yield SolvencyNotices.comparison_unconfirmed(rules=rules.name, keys=keys, count=len(keys), articles=articles)
    if risks := tuple(risk for risk in compared.stopped if risk not in assessment.stopped):
        yield SolvencyNotices.comparison_stopped(rules=rules.name, risks=risks)
    yield from kept_between_rules(closing, assessment)


def kept_between_rules(closing: Closing, assessment: Assessment) -> Iterator[Notice]:
    if closing[EXTRAPOLATION] != "by_rules":
        yield SolvencyNotices.comparison_keeps_curve()
    if assessment.curves.adjusted:
        yield SolvencyNotices.comparison_keeps_adjustment()
    if closing[ENTERED_OWN_FUNDS] is not None:
        yield SolvencyNotices.comparison_moves_own_funds()


def _rules(closing: Closing, assessment: Assessment) -> Iterator[Notice]:
    day, rules = closing.valuation_date, assessment.rules
    if rules.name != in_force(day) or day < starts(rules.name):
        yield SolvencyNotices.rules_not_in_force(rules=rules.name)
    if articles := deferred_articles(rules.name, day):
        yield SolvencyNotices.rules_deferred(rules=rules.name, articles=articles)
    if keys := tuple(key for key, parameter in rules.used.items() if parameter.unconfirmed):
        articles = tuple(sorted({rules.parameters[key].article for key in keys}))
        yield SolvencyNotices.unconfirmed_parameters(count=len(keys), keys=keys, articles=articles)
    if keys := tuple(key for key, parameter in rules.used.items() if parameter.overridden):
        yield SolvencyNotices.overridden_parameters(keys=keys)


def _segment(closing: Closing, segment: Segment) -> Iterator[Notice]:
    premiums, modelled = (
        segment.premiums,
        any(name == segment.name and kind not in COUNT_KINDS for kind, name in closing.triangles),
    )
    entered, listed = segment.is_valued_elsewhere, segment.listed is not None
    if modelled and entered:
        yield SolvencyNotices.triangle_and_cash_flows()
    if entered and segment.claims_expense_ratio:
        yield SolvencyNotices.entered_flows_not_loaded()
    if entered and segment.ceded_share and not segment.entered_ceded.any():
        yield SolvencyNotices.entered_flows_not_ceded()
    if not listed and segment.entered_ceded.sum() > max(segment.entered_gross.sum(), 0):
        yield SolvencyNotices.ceded_exceeds_gross()
    if not (modelled or entered or listed or segment.payments.any()):
        yield (
            SolvencyNotices.no_outstanding_claims if segment.is_yearly_cover else SolvencyNotices.no_claims_provision
        )()
    recognised = premiums.recognised_next + premiums.existing_later
    if segment.line.is_life:
        if recognised and not segment.is_yearly_cover:
            yield SolvencyNotices.life_premiums()
        return
    if not premiums.last and not premiums.next:
        yield SolvencyNotices.no_premiums()
    if recognised and not premiums.loss_ratio:
        yield SolvencyNotices.no_loss_ratio()
    if recognised and not modelled and listed and not entered:
        yield SolvencyNotices.pattern_from_claimants()
    elif recognised and not modelled:
        yield (SolvencyNotices.pattern_from_entered_flows if entered else SolvencyNotices.pattern_immediate)()
    if premiums.unearned > recognised:
        yield SolvencyNotices.unearned_exceeds_recognised(amount=premiums.unearned - recognised)
    if premiums.last and not premiums.previous:
        yield SolvencyNotices.no_previous_premiums()


def _curve(closing: Closing, assessment: Assessment) -> Iterator[Notice]:
    undertaking = assessment.undertaking
    yield from assessment.curves.notices
    last_maturity = float(undertaking.discounting.curve.maturities[-1])
    if undertaking.flows.net.amounts[:, undertaking.discounting.times > last_maturity].any():
        yield ReservingNotices.curve_extended(maturity=last_maturity)
    if (day := closing[CURVE_DATE]) and day != closing.valuation_date:
        yield SolvencyNotices.curve_date_differs(day=day)
    if source := closing[CURVE_SOURCE]:
        yield SolvencyNotices.curve_source(source=source)
    if undertaking.adjusted_discounting:
        yield SolvencyNotices.volatility_adjustment()


def _reinsurance(assessment: Assessment) -> Iterator[Notice]:
    undertaking = assessment.undertaking
    estimate = undertaking.best_estimate
    reinsurers = [one for one in undertaking.counterparties if one.kind == "reinsurer"]
    recoverables, exposure = float(estimate.recoverables[:, 0].sum()), sum(one.exposure for one in reinsurers)
    far_apart = max(recoverables, exposure) > EXPOSURE_GAP * max(min(recoverables, exposure), 0)
    if estimate.ceded_outflows.any() and not reinsurers:
        yield SolvencyNotices.no_reinsurer()
    elif far_apart and not any(one.is_computed for one in reinsurers):
        yield SolvencyNotices.exposure_far_from_recoverables(exposure=exposure, recoverables=recoverables)
    unrated = (one for one in undertaking.counterparties if one.kind in TYPE_1 and one.credit_step is None)
    if names := tuple(one.name for one in unrated if one.solvency_ratio is None and one.status is None):
        yield SolvencyNotices.unrated_counterparties(names=names)
    if names := tuple(one.name for one in undertaking.counterparties if one.mitigation and one.kind not in MITIGATING):
        yield SolvencyNotices.mitigation_ignored(names=names)
    for rows in members_by_risk_segment(undertaking.segments, "non_life").values():
        segments = [undertaking.segments[row] for row in rows]
        covered = [segment.excess_of_loss for segment in segments]
        if any(covered) and not all(covered) and non_proportional_factor(segments, undertaking.rules) == 1:
            key = f"non_proportional_factor.{segments[0].line.risk_segment}"
            if key in undertaking.rules:
                yield SolvencyNotices.partly_covered(lines=(segments[0].line.number,))


def _computed(assessment: Assessment) -> Iterator[Notice]:
    yield from (one.blocking() for one in assessment.stopped.values())
    if assessment.stopped:
        yield (SolvencyNotices.scr_stopped if assessment.has_margin else SolvencyNotices.margin_stopped)().blocking()
    yield from assessment.computed.notices
    yield from assessment.sheet.notices
    if not assessment.stopped:
        yield from (*assessment.absorption.notices, *assessment.solvency.notices)


def _charges(closing: Closing, assessment: Assessment) -> Iterator[Notice]:
    undertaking, requirement = assessment.undertaking, assessment.own.requirement
    entered, modules = undertaking.entered, {segment.line.module for segment in undertaking.segments}
    if risks := tuple(row["key"] for row in closing[ENTERED_CHARGES].filled()):
        yield SolvencyNotices.entered_charges(risks=risks)
    expected = ["market", "default", *sorted(modules & {"life", "health.slt"})]
    expected += [f"{module}.catastrophe" for module in ("non_life", "health") if module in modules]
    known = {*within(entered), *undertaking.computed, *assessment.stopped}
    unknown = (risk for risk in expected if known.isdisjoint(within([risk])) and not requirement.today(risk))
    if missing := tuple(unknown):
        yield SolvencyNotices.charges_missing(risks=missing)
    if hidden := tuple(risk for module in entered for risk in beneath(module) if risk in entered):
        yield SolvencyNotices.entered_twice(risks=hidden)
    parts = {risk for risk in BRANCHES["market"] if requirement.today(risk)}
    if entered.get("market.interest") and len(parts) > 1 and INTEREST_SHOCK.key not in closing.settings:
        yield SolvencyNotices.interest_shock_assumed()
    if 30 in undertaking.lines and not closing[FUTURE_DISCRETIONARY_BENEFITS]:
        yield SolvencyNotices.no_discretionary_benefits()
    if 31 in undertaking.lines and not undertaking.unit_linked_expenses:
        yield SolvencyNotices.no_unit_linked_expenses()
    if 31 not in undertaking.lines and undertaking.unit_linked_expenses:
        yield SolvencyNotices.unit_linked_expenses_unused()


def _minimum(closing: Closing, assessment: Assessment) -> Iterator[Notice]:
    minimum = assessment.minimum
    if (floor := closing[MCR_FLOOR]) is None:
        yield SolvencyNotices.floor_inferred(euros=minimum.absolute_floor * closing[UNIT])
    elif floor < (usual := absolute_floor(assessment.undertaking.segments, assessment.rules)):
        yield SolvencyNotices.floor_below_lines(entered=floor, euros=usual)
    if minimum.absolute_floor > assessment.scr and not assessment.stopped:
        yield SolvencyNotices.floor_above_scr()
    if any(segment.life_activity for segment in assessment.undertaking.segments):
        yield from () if assessment.capital_at_risk else [SolvencyNotices.no_capital_at_risk()]


def _margin(assessment: Assessment) -> Iterator[Notice]:
    undertaking, assumptions, chosen = assessment.undertaking, assessment.assumptions, assessment.choices.method
    for method, reason in assessment.margins.withheld.items():
        found = reason.about(method=method, heading=METHODS[method])
        yield found.blocking() if method == chosen else found
    if assessment.margin is None:
        yield SolvencyNotices.chosen_method_withheld(method=chosen, heading=METHODS[chosen]).blocking()
    for method, margin in assessment.margins.methods.items():
        for item in margin.notices:
            if method != chosen and item.code == MarginNotices.driver_grows.code:
                item = MarginNotices.other_driver_grows(**item.details)
            yield item.about(method=method, heading=METHODS[method])
    if assessment.today_only:
        yield SolvencyNotices.today_only(risks=assessment.today_only)
    if assessment.margins.requirement.today("adjustment"):
        yield SolvencyNotices.absorption_in_margin()
    if assumptions.separate_activities:
        yield SolvencyNotices.composite()
    if assumptions.no_operational_history:
        yield SolvencyNotices.first_year_is_growth()
    entered_default = {"default", "default.type1"} & set(undertaking.entered)
    if assumptions.no_bank_exposure and entered_default:
        yield SolvencyNotices.banks_stay_in_entered_default()
    if assumptions.longest_asset_duration:
        yield SolvencyNotices.duration_mismatch(amount=assessment.margins.methods["modules"].duration_mismatch)
    estimate = undertaking.best_estimate
    holds_cash = any(one.kind in CASH for one in undertaking.counterparties)
    if holds_cash and not estimate.ceded_outflows.any() and estimate.net[:, 0].sum() < 0:
        yield SolvencyNotices.default_driver_negative()
    if assessment.margin and (assessment.margin.by_line < 0).any():
        yield SolvencyNotices.negative_allocation()


def market_problems(closing: Closing, *rule_sets: Rules) -> Iterator[InputError]:
    """For a closing in which `checks.problems` finds nothing, under each rule set that it will be run with."""
    try:
        asset_list(closing)
    except InputError as problem:
        yield problem
    yield from own_fund_problems(closing)
    found = {str(problem): problem for rules in rule_sets for problem in curve_problems(closing, rules)}
    yield from found.values()
