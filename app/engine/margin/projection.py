"""The SCR at every date: of the undertaking itself, and of the reference undertakings of Article 38."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from app.engine import counterparty_default
from app.engine.arrays import Amounts, Mask, padded, ratio, shares
from app.engine.capital.aggregation import BRANCHES, beneath
from app.engine.capital.premium_reserve import capped_by_board
from app.engine.capital.standard_formula import Requirement, standard_formula
from app.engine.capital.volumes import Volumes
from app.engine.margin.run_off import Drivers
from app.engine.undertaking import Undertaking

_FROM_VOLUMES = ("non_life.premium_reserve", "health.premium_reserve", "operational")
_NOT_TRANSFERRED = ("market", *BRANCHES["market"], "intangibles")


@dataclass(frozen=True)
class Assumptions:
    """How the reference undertaking differs. With every default, it starts from the own SCR, market risk aside."""

    separate_activities: bool = False
    no_new_business: bool = False
    no_premium_history: bool = False
    no_bank_exposure: bool = False
    no_operational_history: bool = False
    absolute_provisions: bool = False
    scale_catastrophe: bool = False
    unavoidable_market_risk: float = 0.0
    longest_asset_duration: float | None = None  # given to add the approximation of the duration mismatch

    def one_at_a_time(self) -> Iterator[tuple[str, "Assumptions"]]:
        """From no assumption to these, naming the one that each step adds."""
        so_far = Assumptions()
        for item in fields(self):
            if value := getattr(self, item.name):
                so_far = replace(so_far, **{item.name: value})
                yield item.name, so_far


@dataclass(frozen=True, eq=False)
class OwnRequirement:
    """The undertaking's own SCR, before loss absorption. Only its first date is meaningful."""

    requirement: Requirement
    volumes: Volumes
    computed: dict[str, float]  # for each entered risk, the amount that it replaces
    absorbed_share: float = 0.0  # of the basic SCR, by provisions


def own_requirement(undertaking: Undertaking) -> OwnRequirement:
    everyone = np.ones(len(undertaking.segments), dtype=bool)
    drivers = _drivers(undertaking, Assumptions())
    today = {**_default_charges(undertaking, without_cash=False), **undertaking.computed}
    charges = {risk: drivers.run_off(risk, amount, everyone) for risk, amount in today.items()}
    volumes = replace(_volumes(undertaking, Assumptions(), everyone), charges=charges)
    computed = {}

    def substitute(risk: str, charge: Amounts) -> Amounts:
        if risk not in undertaking.entered:
            return charge
        computed[risk] = float(charge[:, 0].sum())
        return drivers.run_off(risk, undertaking.entered[risk], everyone)

    requirement = standard_formula(volumes, undertaking.rules, substitute, undertaking.interest_shock)
    return OwnRequirement(requirement, volumes, computed)


def underwriting_requirement(undertaking: Undertaking) -> Requirement:
    """The same for today's underwriting modules as a whole. It is quicker, as no charge is run off or shared out."""
    volumes = _volumes(undertaking, Assumptions(), np.ones(len(undertaking.segments), dtype=bool))
    first = np.zeros_like(volumes.net_claims)
    first[0, 0] = 1
    charges = {risk: amount * first for risk, amount in {**undertaking.computed, **undertaking.entered}.items()}
    return standard_formula(replace(volumes, charges=charges), undertaking.rules)


@dataclass(frozen=True, eq=False)
class ReferenceUndertaking:
    """Takes over the `transferred` segments and runs them off."""

    original: Undertaking
    own: OwnRequirement
    assumptions: Assumptions
    transferred: Mask
    simulated: Mapping[str, Amounts] | None = None  # by segment, the gross SCR(t) of its triangle, for the full method

    @cached_property
    def volumes(self) -> Volumes:
        drivers = _drivers(self.original, self.assumptions)
        charges = {
            risk: drivers.run_off(risk, amount, self.transferred) for risk, amount in self._charges_today().items()
        }
        volumes = replace(_volumes(self.original, self.assumptions, self.transferred), charges=charges)
        if share := self.own.absorbed_share:
            # Article 38(1)(j). Only with-profit segments have benefits to cut.
            members = self.original.in_risk_segment("with_profit")[:, None]
            volumes = replace(volumes, absorbed=share * members * np.ones_like(volumes.net_claims))
        return self._with_simulated(volumes, self.simulated) if self.simulated else volumes

    def _with_simulated(self, volumes: Volumes, simulated: Mapping[str, Amounts]) -> Volumes:
        """Expenses and the reinsurers' share move with the claims. Later cover years keep the standard charge."""
        discounting = self.original.discounting
        claims, charge = np.zeros((2, *volumes.net_claims.shape))
        for row, segment in enumerate(self.original.segments):
            if self.transferred[row] and segment.name in simulated:
                net = 1 + segment.claims_expense_ratio - segment.proportional_share
                # Large claims are not simulated, so they keep the standard charge.
                modelled = (1 - segment.large_share) * padded(segment.payments, discounting.years)
                claims[row] = net * discounting.at(segment.payment_dates).values(modelled)
                charge[row] = net * padded(simulated[segment.name], discounting.years)
        return replace(volumes, simulated_claims=claims, simulated_charge=charge)

    @cached_property
    def requirement(self) -> Requirement:
        return self.requirement_on(self.volumes)

    def driver(self, risk: str) -> Amounts:
        """What one of the `volumes`' charges runs off with, at every date."""
        return np.asarray(self.transferred @ _drivers(self.original, self.assumptions).of(risk))

    def stand_alone(self) -> Amounts:
        """Today's SCR of each line by itself."""
        return self.requirement_on(self.volumes.stand_alone(self.original.line_members)).along_time()

    def requirement_on(self, volumes: Volumes) -> Requirement:
        def substitute(risk: str, charge: Amounts) -> Amounts:
            if risk in self._proportions:
                return charge * self._proportions[risk]
            return volumes.charges.get(risk, charge)

        absolute = self.assumptions.absolute_provisions
        return standard_formula(volumes, self.original.rules, substitute, absolute_provisions=absolute)

    @cached_property
    def _proportions(self) -> dict[str, float]:
        """An entered amount that replaces a projected one keeps its proportion to it."""
        return {
            risk: amount / self.own.computed[risk]
            for risk, amount in self.original.entered.items()
            if (risk in BRANCHES or risk in _FROM_VOLUMES)
            and risk not in _NOT_TRANSFERRED
            and self.own.computed[risk] > 0
        }

    def _charges_today(self) -> dict[str, float]:
        original, assumptions = self.original, self.assumptions
        # An entered default charge does not say how much of it is due to banks.
        without_cash = assumptions.no_bank_exposure and "default" not in original.entered
        today = _default_charges(original, without_cash)
        today |= {
            risk: amount
            for risk, amount in {**original.computed, **original.entered}.items()
            if risk not in _NOT_TRANSFERRED and risk not in self._proportions
        }
        if assumptions.unavoidable_market_risk:
            today["market"] = assumptions.unavoidable_market_risk
        if assumptions.scale_catastrophe:
            for module in ("non_life", "health"):
                members = original.in_module(module)
                planned = original.planned_premiums[members, 0].sum()
                if f"{module}.catastrophe" in today and planned:
                    today[f"{module}.catastrophe"] *= float(original.recognised_premiums[members, 0].sum() / planned)
        return today


def reference_undertakings(
    original: Undertaking, own: OwnRequirement, assumptions: Assumptions
) -> list[ReferenceUndertaking]:
    """Article 38(1)(a) and (b): one, or two for a composite."""
    life = np.array([segment.life_activity for segment in original.segments])
    parts = (~life, life) if assumptions.separate_activities else (np.ones_like(life),)
    return [ReferenceUndertaking(original, own, assumptions, part) for part in parts if part.any()]


def risks_without_run_off(undertaking: Undertaking, own: OwnRequirement, assumptions: Assumptions) -> list[str]:
    """The charges that count today only, because their driver is 0."""
    drivers = _drivers(undertaking, assumptions)
    driven = ReferenceUndertaking(undertaking, own, assumptions, np.ones(len(undertaking.segments), dtype=bool))
    charges = driven.volumes.charges
    return [
        risk
        for risk in (*beneath("basic"), "operational")
        if risk in charges and charges[risk].any() and drivers.of(risk)[:, 0].sum() == 0
    ]


def _default_charges(undertaking: Undertaking, without_cash: bool) -> dict[str, float]:
    left = counterparty_default.NOT_OF_INSURANCE if without_cash else ()
    kept = [one for one in undertaking.counterparties if one.kind not in left]
    return {
        "default.type1": counterparty_default.type_1(kept, undertaking.rules),
        "default.type2": counterparty_default.type_2(kept, undertaking.rules),
    }


def _premiums(undertaking: Undertaking, assumptions: Assumptions) -> Amounts:
    return undertaking.recognised_premiums if assumptions.no_new_business else undertaking.planned_premiums


def _drivers(undertaking: Undertaking, assumptions: Assumptions) -> Drivers:
    return Drivers(undertaking, _premiums(undertaking, assumptions)[:, :-1])


def _volumes(undertaking: Undertaking, assumptions: Assumptions, transferred: Mask) -> Volumes:
    segments, discounting, kept = undertaking.segments, undertaking.discounting, transferred[:, None]
    dates = discounting.years
    past = np.array([[segment.premiums.previous, segment.premiums.last] for segment in segments]) * kept
    coming = _premiums(undertaking, assumptions)[:, :dates] * kept
    retentions = np.array([segment.retentions for segment in segments])
    retained = retentions[:, 1:]
    retained_before = np.where(np.arange(dates) == 0, retentions[:, :1], retained)
    retained_before[capped_by_board(segments), 0] = 0  # only next year's premiums then count

    # Column t + 1 of these holds p(t).
    earned = np.hstack([past, coming])
    operational = np.hstack([0 * past, coming]) if assumptions.no_operational_history else earned
    after_next_year = np.zeros_like(coming)
    after_next_year[:, :-1] = discounting.values(coming)[:, 1:] * ratio(
        discounting.year_ends[1:-1], discounting.year_ends[:-2]
    )
    return Volumes(
        segments,
        net_premium_next=retained * coming,
        net_premium_last=retained_before * earned[:, 1 : dates + 1] * float(not assumptions.no_premium_history),
        net_premium_later=retained * after_next_year,
        net_claims=undertaking.best_estimate.net_incurred * kept,
        gross_premium_last=operational[:, 1 : dates + 1],
        gross_premium_previous=operational[:, :dates],
        gross_provisions=undertaking.best_estimate.gross * kept,
        volume_factors=undertaking.volume_factors,
        unit_linked_expenses=_unit_linked_expenses(undertaking, transferred),
    )


def _unit_linked_expenses(undertaking: Undertaking, transferred: Mask) -> Amounts | None:
    """They run off with the unit-linked provisions."""
    members = undertaking.in_risk_segment("unit_linked")
    if not (undertaking.unit_linked_expenses and members.any()):
        return None
    provisions = np.abs(undertaking.best_estimate.gross) * members[:, None]
    expenses = ratio(provisions, provisions[:, 0].sum())
    expenses[members, 0] = shares(provisions[members, 0])
    return undertaking.unit_linked_expenses * expenses * transferred[:, None]
