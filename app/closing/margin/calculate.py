"""A closing's risks under one rule set, and the risk margin that they give."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from app.closing.accounts.calculate.absorption import Absorption, by_provisions
from app.closing.extrapolation.calculate import Curves
from app.closing.investments.calculate import Market
from app.closing.margin import inputs
from app.closing.rules.charges import ComputedCharges, merged
from app.closing.underwriting.calculate.assessment import Underwriting
from app.engine.arrays import Amounts, ratio
from app.engine.capital.aggregation import within
from app.engine.margin import projection
from app.engine.margin.projection import Assumptions, OwnRequirement, ReferenceUndertaking
from app.engine.margin.risk_margin import Margin, MarginChoices, Margins, risk_margins
from app.engine.notices import Notice
from app.engine.provisions.segment import Segment
from app.engine.rules import Rules
from app.engine.undertaking import Undertaking
from app.model.closing import Closing
from app.model.recording import Recorded, record, recorded_property

Simulated = Mapping[str, Amounts] | Notice  # each triangle's SCR(t) for the full method, or why there is none


@dataclass(frozen=True, eq=False)
class MarginAssessment(Recorded):
    """Where a risk is `stopped`, what rests on it means nothing. `closing_figures` leaves that out."""

    closing: Closing
    curves: Curves
    undertaking: Undertaking
    underwriting: Underwriting
    market: Market
    on_accounts: ComputedCharges  # intangibles, and what is said of the asset list's bank accounts
    own: OwnRequirement
    assumptions: Assumptions
    choices: MarginChoices

    @property
    def rules(self) -> Rules:
        return self.undertaking.rules

    @cached_property
    def computed(self) -> ComputedCharges:
        return merged([self.underwriting.computed, self.market, self.on_accounts])

    @cached_property
    def stopped(self) -> dict[str, Notice]:
        """An entered amount lets the closing go on."""
        entered = within(self.undertaking.entered)
        return {risk: reason for risk, reason in self.computed.stopped.items() if risk not in entered}

    @property
    def has_margin(self) -> bool:
        """The reference undertaking bears no market risk, so that one may be stopped."""
        return all(risk.startswith("market") for risk in self.stopped)

    @recorded_property
    def margins(self) -> Margins:
        return risk_margins(*self._transferred, self.assumptions, self.choices)

    @recorded_property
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
        return projection.reference_undertakings(*self._transferred, self.assumptions)

    @property
    def today_only(self) -> tuple[str, ...]:
        """The risks that have nothing to run off with."""
        return tuple(projection.risks_without_run_off(*self._transferred, self.assumptions))

    @recorded_property
    def _by_provisions(self) -> Absorption:
        return by_provisions(self.closing, self.undertaking, self.own.requirement.today("basic"))

    @recorded_property
    def _transferred(self) -> tuple[Undertaking, OwnRequirement]:
        """The reference undertaking applies no volatility adjustment."""
        undertaking, own = self.undertaking, self.own
        if undertaking.adjusted_discounting:
            undertaking = replace(undertaking, adjusted_discounting=None)
            own = projection.own_requirement(undertaking)
        record(self.rests_on | (self.market.rests_on if self._by_provisions.total else frozenset()))
        share = 0.0 if self.stopped else float(ratio(-self._by_provisions.total, self.own.requirement.today("basic")))
        return undertaking, replace(own, absorbed_share=min(share, 1.0))


def chosen_assumptions(closing: Closing, segments: Sequence[Segment]) -> Assumptions:
    approximated = closing[inputs.UNAVOIDABLE_MARKET_APPROXIMATION]
    return Assumptions(
        separate_activities=len({segment.life_activity for segment in segments}) == 2,
        unavoidable_market_risk=closing[inputs.UNAVOIDABLE_MARKET_RISK],
        longest_asset_duration=closing[inputs.LONGEST_ASSET_DURATION] if approximated else None,
        **{key.key.removeprefix("article_38."): closing[key] for key in inputs.ARTICLE_38},
    )


def margin_choices(closing: Closing, simulated: Simulated) -> MarginChoices:
    return MarginChoices(
        method=closing[inputs.RISK_MARGIN_METHOD],
        driver=closing[inputs.RISK_MARGIN_DRIVER],
        allocation=closing[inputs.RISK_MARGIN_ALLOCATION],
        percentages={row["lob"]: row["percentage"] for row in closing[inputs.PERCENTAGES].filled()},
        simulated=simulated,
    )
