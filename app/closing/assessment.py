"""A closing under one rule set: best estimate, SCR, MCR and risk margins."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace

from app.closing.document import Closing
from app.closing.portfolio import read_counterparties, read_curve
from app.closing.rule_sets import load_rules
from app.closing.settings import SETTINGS
from app.closing.workbench import Workbench, simulated_charges
from app.engine.capital.minimum_capital import MinimumCapital, absolute_floor, linear_terms, minimum_capital
from app.engine.margin.assumptions import Assumptions
from app.engine.margin.projection import OwnRequirement, own_requirement, risks_without_run_off
from app.engine.margin.risk_margin import Margin, MarginChoices, Margins, margins_step_by_step
from app.engine.provisions.cash_flows import cash_flows
from app.engine.provisions.curve import Discounting
from app.engine.provisions.segment import Segment
from app.engine.rules import Rules
from app.engine.undertaking import Undertaking


@dataclass(frozen=True, eq=False)
class Assessment:
    undertaking: Undertaking
    own: OwnRequirement
    minimum: MinimumCapital
    assumptions: Assumptions
    choices: MarginChoices
    steps: dict[str, Margins]  # from no assumption of Article 38 to all the chosen ones
    today_only: tuple[str, ...]  # the risks that have nothing to run off with

    @property
    def rules(self) -> Rules:
        return self.undertaking.rules

    @property
    def margins(self) -> Margins:
        return next(reversed(self.steps.values()))

    @property
    def without_article_38(self) -> Margins:
        return self.steps["none"]

    @property
    def margin(self) -> Margin | None:
        """By the chosen method, unless it is withheld."""
        return self.margins.methods.get(self.choices.method)


def assess(
    closing: Closing, segments: Sequence[Segment], rule_set: str, benches: Mapping[str, Workbench]
) -> Assessment:
    rules = closing_rules(closing, rule_set)
    flows = cash_flows(segments)
    basic, adjusted = (
        Discounting(curve, flows.claims.shape[1], closing.setting("timing") == "mid") if curve else None
        for curve in (read_curve(closing.table("curve"), column) for column in ("rate", "adjusted_rate"))
    )
    assert basic is not None, "the checks require a curve"
    entered = {row["key"]: row["value"] for row in closing.table("capital").filled()}
    undertaking = Undertaking(
        segments,
        flows,
        basic,
        read_counterparties(closing),
        entered,
        rules,
        closing.setting("interest_shock"),
        adjusted,
    )
    own = own_requirement(undertaking)

    # The reference undertaking applies no volatility adjustment.
    unadjusted = replace(undertaking, adjusted_discounting=None) if adjusted else undertaking
    unadjusted_own = own_requirement(unadjusted) if adjusted else own
    assumptions, choices = _assumptions(closing, segments), _margin_choices(closing)
    choices = replace(choices, simulated=simulated_charges(benches, rules))
    return Assessment(
        undertaking,
        own,
        _minimum_capital(closing, undertaking, own.requirement.today()),
        assumptions,
        choices,
        margins_step_by_step(unadjusted, unadjusted_own, assumptions, choices),
        tuple(risks_without_run_off(unadjusted, unadjusted_own, assumptions)),
    )


def closing_rules(closing: Closing, rule_set: str) -> Rules:
    """A value for this rule set wins over one for every set."""
    rows = [row for row in closing.table("parameters").filled() if row["value"] is not None]
    overrides = {row["key"]: row["value"] for scope in (None, rule_set) for row in rows if row["rules"] == scope}
    return load_rules(rule_set, closing.setting("valuation_date"), overrides)


def _minimum_capital(closing: Closing, undertaking: Undertaking, scr: float) -> MinimumCapital:
    segments, rules = undertaking.segments, undertaking.rules
    terms = linear_terms(segments, undertaking.best_estimate.net[:, 0], closing.setting("capital_at_risk"), rules)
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


def _margin_choices(closing: Closing) -> MarginChoices:
    return MarginChoices(
        method=closing.setting("risk_margin_method"),
        driver=closing.setting("risk_margin_driver"),
        allocation=closing.setting("risk_margin_allocation"),
        percentages={row["lob"]: row["percentage"] for row in closing.table("percentages").filled()},
    )
