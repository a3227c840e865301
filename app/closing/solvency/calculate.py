"""A closing under one rule set, from the best estimate to the coverage ratios."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from app.closing.accounts.calculate.absorption import Absorption, discretionary_benefits, with_deferred_taxes
from app.closing.accounts.calculate.balance_sheet import BalanceSheet, balance_sheet
from app.closing.accounts.calculate.intangibles import intangibles_charge
from app.closing.accounts.calculate.own_funds import Solvency, solvency
from app.closing.accounts.inputs import CAPITAL_AT_RISK, ENTERED_OWN_FUNDS
from app.closing.counterparties.calculate.exposures import counterparty_notices, read_counterparties
from app.closing.curve.inputs import TIMING
from app.closing.extrapolation.calculate import Curves, closing_curves
from app.closing.investments.calculate import Market, market_charges
from app.closing.margin.calculate import MarginAssessment, Simulated, chosen_assumptions, margin_choices
from app.closing.rules.inputs import ENTERED_CHARGES
from app.closing.solvency.inputs import CARRIED_SCR, INTEREST_SHOCK, MCR_FLOOR, UNIT_LINKED_EXPENSES
from app.closing.underwriting.calculate.assessment import assess_underwriting
from app.closing.underwriting.calculate.catastrophe import Catastrophe
from app.closing.underwriting.inputs.business import InsuredBusiness
from app.engine.capital.minimum_capital import LinearTerm, MinimumCapital, absolute_floor, linear_terms, minimum_capital
from app.engine.curves.curve import Discounting
from app.engine.margin.projection import own_requirement
from app.engine.provisions.cash_flows import CashFlows, cash_flows
from app.engine.rules import Rules
from app.engine.undertaking import Undertaking
from app.model.closing import UNIT, Closing
from app.model.recording import record, recorded_property, recording


@dataclass(frozen=True, eq=False)
class Assessment(MarginAssessment):
    """With all that follows from the margin, each on demand and in this order."""

    carries_scr: bool = field(default=False, kw_only=True)  # only as it is reported: whatever varies it computes it

    @recorded_property
    def sheet(self) -> BalanceSheet:
        return balance_sheet(self.closing, self.undertaking, self.margin)

    @recorded_property
    def absorption(self) -> Absorption:
        return with_deferred_taxes(self.closing, self._by_provisions, self.own.requirement.today(), self.sheet)

    @property
    def scr(self) -> float:
        carried = self.closing[CARRIED_SCR] if self.carries_scr else None
        return self.computed_scr if carried is None else carried

    @property
    def computed_scr(self) -> float:
        return max(self.own.requirement.today() + self.absorption.total, 0.0)

    @recorded_property
    def absolute_floor(self) -> float:
        entered, segments = self.closing[MCR_FLOOR], self.undertaking.segments
        record(self.rules.rests_on.union(*(one.cover_rests_on for one in segments)) if entered is None else ())
        return (absolute_floor(segments, self.rules) if entered is None else entered) / self.closing[UNIT]

    @recorded_property
    def capital_at_risk(self) -> float:
        """The one that is entered, or else that of the policies and the yearly cover."""
        if entered := self.closing[CAPITAL_AT_RISK]:
            return entered
        record(self.undertaking.discounting.rests_on)
        return self.underwriting.business.protection.capital_at_risk(self.undertaking)

    @recorded_property
    def linear_terms(self) -> tuple[LinearTerm, ...]:
        closing, undertaking = self.closing, self.undertaking
        provisions, benefits = undertaking.best_estimate.net[:, 0], discretionary_benefits(closing, undertaking)
        return linear_terms(undertaking.segments, provisions, self.capital_at_risk, self.rules, benefits)

    @recorded_property
    def minimum(self) -> MinimumCapital:
        return minimum_capital(self.linear_terms, self.scr, self.absolute_floor, self.rules)

    @recorded_property
    def solvency(self) -> Solvency:
        return solvency(self.closing, self.undertaking, self.sheet, self.scr, self.minimum.amount, self.capital_at_risk)


def assess(
    business: InsuredBusiness, rules: Rules, simulated: Simulated, catastrophes: Mapping[str, Catastrophe] | None = None
) -> Assessment:
    """`catastrophes` are those of the same exposures, treaties and rules, where they are known already."""
    closing = business.closing
    with recording(rules.rests_on) as on_curve:
        curves, mid_year = closing_curves(closing, rules), closing[TIMING] == "mid"
    valuing = Discounting(curves.adjusted or curves.basic, 1, mid_year)
    business = replace(business, segments=[one.on(valuing) for one in business.segments])
    flows = cash_flows(business.segments)
    basic = Discounting(curves.basic, flows.claims.shape[1], mid_year, frozenset(on_curve))
    with recording() as on_risks:
        underwriting = assess_underwriting(business, _undertaking(business, flows, basic, curves, rules), catastrophes)
    underwriting = replace(underwriting, rests_on=frozenset(on_risks))
    undertaking = underwriting.undertaking
    market = market_charges(closing, undertaking)
    told = tuple(counterparty_notices(closing, market.assets)) if market.assets else ()
    on_accounts = replace(intangibles_charge(closing, rules), notices=told)
    undertaking = replace(
        undertaking,
        computed={**undertaking.computed, **on_accounts.charges, **market.charges},
        interest_shock=biting_shock(closing, undertaking, market),
    )
    own = own_requirement(undertaking)
    with recording(underwriting.rests_on):
        chosen = chosen_assumptions(closing, business.segments), margin_choices(closing, simulated)
        return Assessment(closing, curves, undertaking, underwriting, market, on_accounts, own, *chosen)


def with_own_funds_moved(moved: Assessment, base: Assessment) -> Assessment:
    """Entered own funds belong to `base`. They take the change in investments and in net provisions, before tax."""
    if (entered := base.closing[ENTERED_OWN_FUNDS]) is None:
        return moved
    before, after = _investments_less_provisions(base), _investments_less_provisions(moved)
    funds = None if before is None or after is None else entered + after - before
    return replace(moved, closing=moved.closing.with_settings({ENTERED_OWN_FUNDS: funds}))


def _investments_less_provisions(assessment: Assessment) -> float | None:
    assets, margin = assessment.market.assets, assessment.margin
    investments = float(assets.portfolio.values.sum()) if assets else 0.0
    return investments - float(assessment.undertaking.best_estimate.net[:, 0].sum()) - margin.amount if margin else None


def _undertaking(
    business: InsuredBusiness, flows: CashFlows, basic: Discounting, curves: Curves, rules: Rules
) -> Undertaking:
    closing = business.closing
    on_segments = (one.rests_on | one.cover_rests_on | one.ceded_rests_on for one in business.segments)
    with recording(basic.rests_on, *on_segments) as on_estimate:
        counterparties = read_counterparties(closing)
    charges = {row["key"]: row["value"] for row in closing[ENTERED_CHARGES].filled()}
    return Undertaking(
        business.segments,
        flows,
        basic,
        counterparties,
        {risk: amount for risk, amount in charges.items() if not risk.startswith("adjustment.")},
        rules,
        adjusted_discounting=replace(basic, curve=curves.adjusted) if curves.adjusted else None,
        unit_linked_expenses=closing[UNIT_LINKED_EXPENSES],
        rests_on=frozenset(on_estimate),
    )


def biting_shock(closing: Closing, undertaking: Undertaking, market: Market) -> str:
    computed = None if "market.interest" in undertaking.entered else market.interest_shock
    return str(computed or closing[INTEREST_SHOCK])
