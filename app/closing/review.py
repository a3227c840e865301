"""What a closing assumed, left out or should make its actuary doubt."""

from collections.abc import Iterator

from app.closing.assessment import Assessment
from app.closing.document import Closing
from app.closing.rule_sets import deferred_articles, in_force, starts
from app.engine.capital.aggregation import BRANCHES, beneath
from app.engine.capital.counterparty_default import CASH, TYPE_1
from app.engine.capital.premium_reserve import members_by_risk_segment, non_proportional_factor
from app.engine.notices import Notice, notice
from app.engine.provisions.segment import Segment

# Reinsurers' exposures usually differ a little from the recoverables; beyond this factor one of them is suspect.
EXPOSURE_GAP = 2.0


def review(closing: Closing, assessment: Assessment) -> Iterator[Notice]:
    yield from _rules(closing, assessment)
    for segment in assessment.undertaking.segments:
        yield from (item.about(segment=segment.name) for item in _segment(closing, segment))
    yield from _curve(closing, assessment)
    yield from _reinsurance(assessment)
    yield from _charges(closing, assessment)
    yield from _minimum_and_coverage(closing, assessment)
    yield from _margin(assessment)


def _rules(closing: Closing, assessment: Assessment) -> Iterator[Notice]:
    day, rules = closing.setting("valuation_date"), assessment.rules
    if rules.name != in_force(day) or day < starts(rules.name):
        yield notice("rules_not_in_force", rules=rules.name)
    if articles := deferred_articles(rules.name, day):
        yield notice("rules_deferred", rules=rules.name, articles=articles)
    if keys := tuple(key for key, parameter in rules.used.items() if parameter.unconfirmed):
        yield notice("unconfirmed_parameters", count=len(keys), keys=keys)
    if keys := tuple(key for key, parameter in rules.used.items() if parameter.overridden):
        yield notice("overridden_parameters", keys=keys)


def _segment(closing: Closing, segment: Segment) -> Iterator[Notice]:
    premiums, modelled = segment.premiums, any(name == segment.name for _kind, name in closing.triangles)
    entered = segment.entered_gross.any()
    if modelled and entered:
        yield notice("triangle_and_cash_flows")
    if entered and segment.claims_expense_ratio:
        yield notice("entered_flows_not_loaded")
    if entered and segment.ceded_share and not segment.entered_ceded.any():
        yield notice("entered_flows_not_ceded")
    if segment.entered_ceded.sum() > max(segment.entered_gross.sum(), 0):
        yield notice("ceded_exceeds_gross")
    if not modelled and not entered:
        yield notice("no_claims_provision")
    recognised = premiums.recognised_next + premiums.existing_later
    if segment.line.is_life:
        if recognised:
            yield notice("life_premiums")
        return
    if not premiums.last and not premiums.next:
        yield notice("no_premiums")
    if recognised and not premiums.loss_ratio:
        yield notice("no_loss_ratio")
    if recognised and not modelled:
        yield notice("pattern_from_entered_flows" if entered else "pattern_immediate")
    if premiums.unearned > recognised:
        yield notice("unearned_exceeds_recognised", amount=premiums.unearned - recognised)
    if premiums.last and not premiums.previous:
        yield notice("no_previous_premiums")


def _curve(closing: Closing, assessment: Assessment) -> Iterator[Notice]:
    undertaking = assessment.undertaking
    last_maturity = float(undertaking.discounting.curve.maturities[-1])
    if undertaking.best_estimate.net_flows[:, undertaking.discounting.times > last_maturity].any():
        yield notice("curve_extended", maturity=last_maturity)
    if closing.setting("curve_date") not in (None, closing.setting("valuation_date")):
        yield notice("curve_date_differs", day=closing.setting("curve_date"))
    if source := closing.setting("curve_source"):
        yield notice("curve_source", source=source)
    if undertaking.adjusted_discounting:
        yield notice("volatility_adjustment")


def _reinsurance(assessment: Assessment) -> Iterator[Notice]:
    undertaking = assessment.undertaking
    estimate = undertaking.best_estimate
    reinsurers = [one for one in undertaking.counterparties if one.kind == "reinsurer"]
    recoverables, exposure = float(estimate.recoverables[:, 0].sum()), sum(one.exposure for one in reinsurers)
    if estimate.ceded_outflows.any() and not reinsurers:
        yield notice("no_reinsurer")
    elif max(recoverables, exposure) > EXPOSURE_GAP * max(min(recoverables, exposure), 0):
        yield notice("exposure_far_from_recoverables", exposure=exposure, recoverables=recoverables)
    if names := tuple(one.name for one in undertaking.counterparties if one.kind in TYPE_1 and one.credit_step is None):
        yield notice("unrated_counterparties", names=names)
    if names := tuple(one.name for one in undertaking.counterparties if one.mitigation and one.kind != "reinsurer"):
        yield notice("mitigation_ignored", names=names)
    for rows in members_by_risk_segment(undertaking.segments, "non_life").values():
        segments = [undertaking.segments[row] for row in rows]
        covered = [segment.excess_of_loss for segment in segments]
        if any(covered) and not all(covered) and non_proportional_factor(segments, undertaking.rules) == 1:
            key = f"non_proportional_factor.{segments[0].line.risk_segment}"
            if key in undertaking.rules:
                yield notice("partly_covered", lines=(segments[0].line.number,))


def _charges(closing: Closing, assessment: Assessment) -> Iterator[Notice]:
    undertaking, requirement = assessment.undertaking, assessment.own.requirement
    entered, modules = undertaking.entered, {segment.line.module for segment in undertaking.segments}
    if entered:
        yield notice("entered_charges", risks=tuple(entered))
    expected = ["market", "default", *sorted(modules & {"life", "health.slt"})]
    expected += [f"{m}.{risk}" for m in ("non_life", "health") if m in modules for risk in ("catastrophe", "lapse")]
    replaced = {*entered, *(risk for module in entered for risk in beneath(module))}
    if missing := tuple(risk for risk in expected if risk not in replaced and not requirement.today(risk)):
        yield notice("charges_missing", risks=missing)
    if hidden := tuple(risk for module in entered for risk in beneath(module) if risk in entered):
        yield notice("entered_twice", risks=hidden)
    parts = {risk for risk in BRANCHES["market"] if entered.get(risk)}
    if "market.interest" in parts and len(parts) > 1 and "interest_shock" not in closing.settings:
        yield notice("interest_shock_assumed")
    if lines := tuple(line for line in undertaking.lines if line in (30, 31)):
        yield notice("savings_simplified", lines=lines)
    yield notice("standard_formula_scope")


def _minimum_and_coverage(closing: Closing, assessment: Assessment) -> Iterator[Notice]:
    minimum, own_funds = assessment.minimum, closing.setting("own_funds")
    if closing.setting("mcr_floor") is None:
        yield notice("floor_inferred", euros=minimum.absolute_floor * closing.setting("unit"))
    if minimum.absolute_floor > assessment.own.requirement.today():
        yield notice("floor_above_scr")
    if any(segment.life_activity for segment in assessment.undertaking.segments):
        yield from () if closing.setting("capital_at_risk") else [notice("no_capital_at_risk")]
    if own_funds is None:
        yield notice("no_own_funds")
    elif own_funds < max(assessment.own.requirement.today(), minimum.amount):
        yield notice("requirement_not_covered")


def _margin(assessment: Assessment) -> Iterator[Notice]:
    undertaking, assumptions, chosen = assessment.undertaking, assessment.assumptions, assessment.choices.method
    for method, reason in assessment.margins.withheld.items():
        yield reason.about(method=method)
    if assessment.margin is None:
        yield notice("chosen_method_withheld", method=chosen)
    for method, margin in assessment.margins.methods.items():
        yield from (item.about(method=method) for item in margin.notices)
    if assessment.today_only:
        yield notice("today_only", risks=assessment.today_only)
    if assumptions.separate_activities:
        yield notice("composite")
    if assumptions.no_operational_history:
        yield notice("first_year_is_growth")
    entered_default = {"default", "default.type1"} & set(undertaking.entered)
    if assumptions.no_bank_exposure and entered_default:
        yield notice("banks_stay_in_entered_default")
    if assumptions.longest_asset_duration:
        yield notice("duration_mismatch", amount=assessment.margins.methods["modules"].duration_mismatch)
    estimate = undertaking.best_estimate
    holds_cash = any(one.kind in CASH for one in undertaking.counterparties)
    if holds_cash and not estimate.ceded_outflows.any() and estimate.net[:, 0].sum() < 0:
        yield notice("default_driver_negative")
    if assessment.margin and (assessment.margin.by_line < 0).any():
        yield notice("negative_allocation")
