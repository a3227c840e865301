"""What a projection assumed, and what its results ask of the board."""

from collections.abc import Iterator
from itertools import pairwise

from app.closing.accounts.calculate.absorption import entered_adjustment
from app.closing.accounts.inputs import FUTURE_TAXABLE_PROFITS
from app.closing.accounts.messages import AccountsNotices
from app.closing.extrapolation.inputs import EXTRAPOLATION
from app.closing.investments.messages import InvestmentNotices
from app.closing.rules.inputs import RULE_SETS
from app.closing.rules.risks import risk_name
from app.engine.capital.aggregation import within
from app.engine.notices import Notice
from app.engine.orsa.underwriting import holds_unstated_premiums
from app.engine.provisions.segment import Segment
from app.language import _
from app.studies.orsa.calculate.assessments import Orsa
from app.studies.orsa.calculate.futures import MOST_WHOLE, TOLERATED_ERROR
from app.studies.orsa.calculate.opening import Opening
from app.studies.orsa.calculate.plan import BusinessPlan
from app.studies.orsa.inputs.settings import PROGRAMME, TOLERANCE
from app.studies.orsa.inputs.tables import ACTIONS, CENTRAL, EVIDENCE, LIMITED
from app.studies.orsa.messages import OrsaNotices

_ROUNDING = 1e-7  # of the size of the balance sheet
_HARM = 0.005  # of coverage


def on_the_assumptions(opening: Opening, plan: BusinessPlan) -> Iterator[Notice]:
    if (plan.days[0].month, plan.days[0].day) != (12, 31):
        yield OrsaNotices.orsa_not_calendar_years(year=str(plan.days[1].year), day=plan.days[1])
    yield from _on_investments(opening, plan)
    yield from _on_reinsurance(opening, plan)
    yield from _on_segments(opening, plan)
    yield from _on_the_closing(opening)


def _on_investments(opening: Opening, plan: BusinessPlan) -> Iterator[Notice]:
    investments, assets = opening.investments, opening.assessment.market.assets
    yield OrsaNotices.orsa_constant_structure() if investments else OrsaNotices.orsa_without_asset_list()
    if investments and assets:
        values, classes = investments.portfolio.values, investments.classes
        if (classes["equities"] | classes["property"]).any() and not any(one.returns for one in plan.finance):
            yield OrsaNotices.orsa_risk_free_returns()
        if investments.bears("equities"):
            yield OrsaNotices.orsa_symmetric_adjustment()
        if names := assets.remarks.get(InvestmentNotices.fund_not_looked_through):
            yield OrsaNotices.orsa_funds_as_equities(names=names)
        if amount := float(values[classes["bonds"] & (investments.bonds.spreads == 0)].sum()):
            yield OrsaNotices.orsa_bonds_without_spread(amount=amount)
    if opening.borrowed > _ROUNDING * abs(opening.total):
        yield OrsaNotices.orsa_borrowed(amount=opening.borrowed)
    if not any(one.other_result for one in plan.finance):
        yield OrsaNotices.orsa_no_other_result()


def _on_reinsurance(opening: Opening, plan: BusinessPlan) -> Iterator[Notice]:
    business = [one for year in plan.business[:-1] for one in year]
    programme, undertaking = opening.assessment.underwriting.business.programme, opening.assessment.undertaking
    if any(one.ceded_share and one.premiums for one in business):
        if not any(one.commission for one in business):
            yield OrsaNotices.orsa_no_commission()
        is_listed = any(one.kind == "reinsurer" for one in undertaking.counterparties)
        if not is_listed and "default.type1" not in within(undertaking.entered):
            yield OrsaNotices.orsa_no_reinsurer()
    has_layers = any(not one.is_proportional for one in programme)
    is_covered = has_layers or any(one.excess_of_loss for one in opening.segments)
    if is_covered and not any(one.excess_cost for one in business):
        yield OrsaNotices.orsa_no_excess_cost()
    if programme and opening.closing[PROGRAMME] == "indexed":
        yield OrsaNotices.orsa_programme_indexed()


def _on_segments(opening: Opening, plan: BusinessPlan) -> Iterator[Notice]:
    for segment, years in zip(opening.segments, zip(*plan.business, strict=True), strict=True):
        written = [one for one in years if one.premiums and one.loss_ratio]
        if segment.line.is_life:
            yield _on_life(segment, bool(written))
        elif segment.unmanifested.any():
            yield OrsaNotices.orsa_psnem(segment=segment.name)
        if not all(one.expense_ratio for one in written):
            yield OrsaNotices.orsa_no_expenses(segment=segment.name)
        if any(one.commission for one in written) and not any(one.ceded_share for one in written):
            yield OrsaNotices.orsa_commission_unused(segment=segment.name)
        if any(one.ceded_share != segment.ceded_share for one in written):
            yield OrsaNotices.orsa_cession_changes(segment=segment.name)
        if not segment.premiums.next and any(one.premiums > segment.premiums.planned(2)[1] for one in written):
            yield OrsaNotices.orsa_segment_launched(segment=segment.name)


def _on_life(segment: Segment, is_open: bool) -> Notice:
    if not is_open:
        return OrsaNotices.orsa_life_run_off(segment=segment.name)
    if segment.listed and segment.listed.flows.premiums.any():
        return OrsaNotices.orsa_life_policies(segment=segment.name)
    if holds_unstated_premiums(segment):
        return OrsaNotices.orsa_life_premiums_in_flows(segment=segment.name, amount=segment.premiums.next)
    return OrsaNotices.orsa_life_yearly(segment=segment.name)


def _on_the_closing(opening: Opening) -> Iterator[Notice]:
    assessment, closing = opening.assessment, opening.closing
    if entered := tuple(assessment.undertaking.entered):
        yield OrsaNotices.orsa_entered_charges(risks=entered)
    is_tax_entered = AccountsNotices.deferred_taxes_entered() in assessment.sheet.notices
    if is_tax_entered or entered_adjustment(closing, "deferred_taxes"):
        yield OrsaNotices.orsa_entered_taxes()
    if assessment.absorption.charges.get("adjustment.provisions"):
        yield OrsaNotices.orsa_profit_sharing()
    if assessment.solvency.notional:
        yield OrsaNotices.orsa_notional_minimums()
    if closing[EXTRAPOLATION] != "by_rules":
        yield OrsaNotices.orsa_curve_not_by_rules()
    if assessment.curves.adjusted:
        yield OrsaNotices.orsa_volatility_adjustment()
    if assessment.choices.method == "full":
        yield OrsaNotices.orsa_full_margin()
    if closing[FUTURE_TAXABLE_PROFITS]:
        yield OrsaNotices.orsa_future_profits()
    if count := len(opening.unconfirmed):
        yield OrsaNotices.orsa_unconfirmed(count=count)


def on_the_results(orsa: Orsa) -> Iterator[Notice]:
    standings, target = orsa.central.standings, orsa.target
    for before, after in pairwise(standings):
        if before.rules != after.rules:
            yield OrsaNotices.orsa_rules_switch(year=str(after.day.year), rules=_(RULE_SETS[after.rules]))
    for course in (orsa.central, *orsa.stresses.values()):
        for before, after, parts in zip(course.standings, course.standings[1:], course.movements, strict=False):
            size = abs(after.assets) + abs(after.best_estimate) + after.scr
            if abs(gap := after.own_funds - before.own_funds - sum(parts.values())) > _ROUNDING * size:
                yield OrsaNotices.orsa_unexplained(year=str(after.day.year), amount=gap)
    if (tightest := orsa.central.tightest).coverage < target:
        yield OrsaNotices.orsa_central_under_target(
            year=str(tightest.day.year), coverage=tightest.coverage, target=target
        )
    lowest = {stress.title: course.tightest.coverage for stress, course in orsa.stresses.items()}
    if names := tuple(name for name, coverage in lowest.items() if 1 <= coverage < target):
        yield OrsaNotices.orsa_stresses_under_target(stresses=names, target=target)
    if names := tuple(name for name, coverage in lowest.items() if coverage < 1):
        yield OrsaNotices.orsa_stresses_uncovered(stresses=names)
    if years := tuple(str(one.day.year) for one in standings if one.minimum_coverage < 1):
        yield OrsaNotices.orsa_mcr_uncovered(years=years)
    needed = zip(standings, orsa.needs, strict=True)
    if years := tuple(str(one.day.year) for one, needs in needed if needs > one.own_funds):
        yield OrsaNotices.orsa_needs_uncovered(years=years)
    if (claimed := orsa.closing[FUTURE_TAXABLE_PROFITS]) > orsa.profits.total:
        yield OrsaNotices.orsa_profits_exceeded(claimed=claimed, planned=orsa.profits.total)
    limits = orsa.tolerances.limits.items()
    if risks := tuple(risk_name(risk) for risk, limit in limits if any(one.charges[risk] > limit for one in standings)):
        yield OrsaNotices.orsa_over_limits(risks=risks)
    if not orsa.profile.is_measured:
        yield OrsaNotices.orsa_nothing_measured()
    elif orsa.profile.is_overridden:
        yield OrsaNotices.orsa_deviation_hidden()
    if orsa.profile.deviation >= orsa.profile.presumed:
        yield OrsaNotices.orsa_deviation(share=orsa.profile.deviation)
    yield from (*_on_modules(orsa), *_on_decisions(orsa))
    if years := tuple(str(year) for year, is_in in zip(orsa.years, orsa.size.in_scope, strict=True) if not is_in):
        yield OrsaNotices.orsa_out_of_scope(years=years)
    if futures := orsa.futures:
        yield OrsaNotices.orsa_futures_scope()
        if futures.accuracy and futures.accuracy.worst > TOLERATED_ERROR:
            yield OrsaNotices.orsa_futures_inexact(error=futures.accuracy.worst, count=MOST_WHOLE)
        if futures.unvalued:
            yield OrsaNotices.orsa_some_unvalued(count=futures.unvalued)
        chance, accepted = futures.breaches(target)[1], orsa.closing[TOLERANCE]
        low, high = futures.interval(chance)
        if chance > accepted:
            yield OrsaNotices.orsa_appetite_breached(chance=chance, accepted=accepted)
        if low <= accepted <= high:
            yield OrsaNotices.orsa_too_few_futures(low=low, high=high)


def _on_modules(orsa: Orsa) -> Iterator[Notice]:
    modules, share = orsa.modules.modules, orsa.modules.scr / orsa.profile.scr - 1
    if count := sum(one.view is None for one in modules):
        yield OrsaNotices.orsa_modules_unassessed(count=count)
    understated = (one for one in modules if one.view == "understates" and one.risk in LIMITED)
    if risks := tuple(one.risk for one in understated if one.own_charge is None and "premium" not in one.risk):
        yield OrsaNotices.orsa_deviation_unquantified(risks=risks).at(EVIDENCE.name)
    if orsa.modules.has_charges and share >= orsa.profile.presumed:
        yield OrsaNotices.orsa_charges_deviate(share=share)


def _on_decisions(orsa: Orsa) -> Iterator[Notice]:
    if orsa.board.plans or orsa.board.actions:
        yield OrsaNotices.orsa_decisions_scope()
    harmed = (one for one in orsa.board.managed if one.course.tightest.coverage < one.without.tightest.coverage - _HARM)
    if names := tuple(one.stress.title if one.stress else _(CENTRAL) for one in harmed):
        yield OrsaNotices.orsa_actions_harm(stresses=names).at(ACTIONS.name)
    for one in (one for one in orsa.solutions if one.size is None):
        best, case = one.course.tightest, _("Under every stress") if one.under_stress else _("As planned")
        details: dict[str, str | float] = {
            "case": case,
            "target": orsa.target,
            "best": best.coverage,
            "year": str(best.day.year),
        }
        if one.decision == "tariffs":
            yield OrsaNotices.orsa_rates_unreachable(bound=one.bound, **details)
        else:
            yield OrsaNotices.orsa_equities_unreachable(**details)
