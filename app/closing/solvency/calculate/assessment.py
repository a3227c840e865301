"""A closing under one rule set, from the best estimate to the coverage ratios."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property

from app.closing.accounts.calculate.absorption import (
    Absorption,
    by_provisions,
    discretionary_benefits,
    with_deferred_taxes,
)
from app.closing.accounts.calculate.balance_sheet import BalanceSheet, balance_sheet
from app.closing.accounts.calculate.own_funds import Solvency, solvency
from app.closing.extrapolation.calculate import Curves, closing_curves
from app.closing.investments.calculate.charges import Market, market_charges
from app.closing.margin.inputs import SETTINGS
from app.closing.provisions.calculate import read_counterparties
from app.closing.rules.charges import ComputedCharges, merged
from app.closing.rules.rule_sets import load_rules
from app.closing.underwriting.calculate.assessment import Underwriting, assess_underwriting
from app.closing.underwriting.calculate.business import InsuredBusiness
from app.closing.underwriting.calculate.catastrophe import Catastrophe
from app.engine.arrays import Amounts, ratio
from app.engine.capital.aggregation import within
from app.engine.capital.minimum_capital import MinimumCapital, absolute_floor, linear_terms, minimum_capital
from app.engine.margin.assumptions import Assumptions
from app.engine.margin.projection import (
    OwnRequirement,
    ReferenceUndertaking,
    own_requirement,
    reference_undertakings,
    risks_without_run_off,
)
from app.engine.margin.risk_margin import Margin, MarginChoices, Margins, risk_margins
from app.engine.notices import Notice
from app.engine.provisions.cash_flows import cash_flows
from app.engine.provisions.curve import Discounting
from app.engine.provisions.segment import Segment
from app.engine.rules import Rules
from app.engine.undertaking import Undertaking
from app.model.closing import Closing

Simulated = Mapping[str, Amounts] | Notice  # each triangle's SCR(t) for the full method, or why there is none


@dataclass(frozen=True, eq=False)
class Assessment:
    """Where a risk is `stopped`, what rests on it means nothing. `closing_figures` leaves that out."""

    closing: Closing
    curves: Curves
    undertaking: Undertaking
    underwriting: Underwriting
    market: Market
    own: OwnRequirement
    assumptions: Assumptions
    choices: MarginChoices

    @property
    def rules(self) -> Rules:
        return self.undertaking.rules

    @cached_property
    def computed(self) -> ComputedCharges:
        return merged([self.underwriting.computed, self.market])

    @cached_property
    def stopped(self) -> dict[str, Notice]:
        """An entered amount lets the closing go on."""
        entered = within(self.undertaking.entered)
        return {risk: reason for risk, reason in self.computed.stopped.items() if risk not in entered}

    @property
    def has_margin(self) -> bool:
        """The reference undertaking bears no market risk, so that one may be stopped."""
        return all(risk.startswith("market") for risk in self.stopped)

    @cached_property
    def margins(self) -> Margins:
        return risk_margins(*self._transferred, self.assumptions, self.choices)

    @cached_property
    def steps(self) -> dict[str, Margins]:
        """With no assumption of Article 38, under the key `none`, then after each chosen one in turn."""
        return {
            name: self.margins if so_far == self.assumptions else risk_margins(*self._transferred, so_far, self.choices)
            for name, so_far in [("none", Assumptions()), *self.assumptions.one_at_a_time()]
        }

    @property
    def without_article_38(self) -> Margins:
        return self.steps["none"]

    @property
    def margin(self) -> Margin | None:
        """By the chosen method, unless it is withheld."""
        return self.margins.methods.get(self.choices.method) if self.has_margin else None

    @cached_property
    def references(self) -> list[ReferenceUndertaking]:
        return reference_undertakings(*self._transferred, self.assumptions)

    @property
    def today_only(self) -> tuple[str, ...]:
        """The risks that have nothing to run off with."""
        return tuple(risks_without_run_off(*self._transferred, self.assumptions))

    @cached_property
    def sheet(self) -> BalanceSheet:
        return balance_sheet(self.closing, self.undertaking, self.margin)

    @cached_property
    def absorption(self) -> Absorption:
        return with_deferred_taxes(self.closing, self._by_provisions, self.own.requirement.today(), self.sheet)

    @property
    def scr(self) -> float:
        return max(self.own.requirement.today() + self.absorption.total, 0.0)

    @cached_property
    def minimum(self) -> MinimumCapital:
        return _minimum_capital(self.closing, self.undertaking, self.scr)

    @cached_property
    def solvency(self) -> Solvency:
        return solvency(self.closing, self.undertaking, self.sheet, self.scr, self.minimum.amount)

    @cached_property
    def _by_provisions(self) -> Absorption:
        return by_provisions(self.closing, self.undertaking, self.own.requirement.today("basic"))

    @cached_property
    def _transferred(self) -> tuple[Undertaking, OwnRequirement]:
        """The reference undertaking applies no volatility adjustment."""
        undertaking, own = self.undertaking, self.own
        if undertaking.adjusted_discounting:
            undertaking = replace(undertaking, adjusted_discounting=None)
            own = own_requirement(undertaking)
        share = 0.0 if self.stopped else float(ratio(-self._by_provisions.total, self.own.requirement.today("basic")))
        return undertaking, replace(own, absorbed_share=min(share, 1.0))


def assess(
    business: InsuredBusiness, rules: Rules, simulated: Simulated, catastrophes: Mapping[str, Catastrophe] | None = None
) -> Assessment:
    """`catastrophes` are those of the same exposures, treaties and rules, where they are known already."""
    closing = business.closing
    curves = closing_curves(closing, rules)
    underwriting = assess_underwriting(business, _undertaking(business, curves, rules), catastrophes)
    undertaking = underwriting.undertaking
    market = market_charges(closing, undertaking)
    undertaking = replace(
        undertaking,
        computed={**undertaking.computed, **market.charges},
        interest_shock=_interest_shock(closing, undertaking, market),
    )
    own, assumptions = own_requirement(undertaking), _assumptions(closing, business.segments)
    choices = _margin_choices(closing, simulated)
    return Assessment(closing, curves, undertaking, underwriting, market, own, assumptions, choices)


def with_own_funds_moved(moved: Assessment, base: Assessment) -> Assessment:
    """Entered own funds belong to `base`. They take the change in investments and in net provisions, before tax."""
    if (entered := base.closing.setting("own_funds")) is None:
        return moved
    before, after = _investments_less_provisions(base), _investments_less_provisions(moved)
    funds = None if before is None or after is None else entered + after - before
    return replace(moved, closing=moved.closing.with_settings({"own_funds": funds}))


def _investments_less_provisions(assessment: Assessment) -> float | None:
    assets, margin = assessment.market.assets, assessment.margin
    investments = float(assets.portfolio.values.sum()) if assets else 0.0
    return investments - float(assessment.undertaking.best_estimate.net[:, 0].sum()) - margin.amount if margin else None


def closing_rules(closing: Closing, rule_set: str) -> Rules:
    """A value for this rule set wins over one for every set."""
    rows = [row for row in closing.table("parameters").filled() if row["value"] is not None]
    overrides = {row["key"]: row["value"] for scope in (None, rule_set) for row in rows if row["rules"] == scope}
    return load_rules(rule_set, closing.setting("valuation_date"), overrides)


def _undertaking(business: InsuredBusiness, curves: Curves, rules: Rules) -> Undertaking:
    closing, flows = business.closing, cash_flows(business.segments)
    basic = Discounting(curves.basic, flows.claims.shape[1], closing.setting("timing") == "mid")
    charges = {row["key"]: row["value"] for row in closing.table("capital").filled()}
    return Undertaking(
        business.segments,
        flows,
        basic,
        read_counterparties(closing),
        {risk: amount for risk, amount in charges.items() if not risk.startswith("adjustment.")},
        rules,
        adjusted_discounting=replace(basic, curve=curves.adjusted) if curves.adjusted else None,
        unit_linked_expenses=closing.setting("unit_linked_expenses"),
    )


def _interest_shock(closing: Closing, undertaking: Undertaking, market: Market) -> str:
    computed = None if "market.interest" in undertaking.entered else market.interest_shock
    return str(computed or closing.setting("interest_shock"))


def _minimum_capital(closing: Closing, undertaking: Undertaking, scr: float) -> MinimumCapital:
    segments, rules = undertaking.segments, undertaking.rules
    provisions, benefits = undertaking.best_estimate.net[:, 0], discretionary_benefits(closing, undertaking)
    terms = linear_terms(segments, provisions, closing.setting("capital_at_risk"), rules, benefits)
    floor = closing.setting("mcr_floor")
    euros = absolute_floor(segments, rules) if floor is None else floor
    return minimum_capital(terms, scr, euros / closing.setting("unit"), rules)


def _assumptions(closing: Closing, segments: Sequence[Segment]) -> Assumptions:
    keys = {item.name: f"article_38.{item.name}" for item in fields(Assumptions)}
    approximated = closing.setting("unavoidable_market_approximation")
    return Assumptions(
        separate_activities=len({segment.life_activity for segment in segments}) == 2,
        unavoidable_market_risk=closing.setting("unavoidable_market_risk"),
        longest_asset_duration=closing.setting("longest_asset_duration") if approximated else None,
        **{name: closing.setting(key) for name, key in keys.items() if key in SETTINGS},
    )


def _margin_choices(closing: Closing, simulated: Simulated) -> MarginChoices:
    return MarginChoices(
        method=closing.setting("risk_margin_method"),
        driver=closing.setting("risk_margin_driver"),
        allocation=closing.setting("risk_margin_allocation"),
        percentages={row["lob"]: row["percentage"] for row in closing.table("percentages").filled()},
        simulated=simulated,
    )
