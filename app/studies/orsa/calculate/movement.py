"""Why own funds moved in a projected year. No part is a remainder, so their sum is a check."""

from dataclasses import replace

import numpy as np

from app.engine.orsa.movement import provisions_movement
from app.engine.orsa.shocks import Shocks
from app.language import N_
from app.studies.orsa.calculate.projection import PlanProjection, ProjectedYear

PARTS = {
    "investment_income": (
        N_("Investment income"),
        N_("Each class at its return, and the year's cash at the risk-free rate."),
    ),
    "unwinding": (
        N_("Unwinding of the discount"),
        N_("The opening net best estimate, a year on at its forward rates."),
    ),
    "business": (
        N_("New business, as planned"),
        N_("The year's cash and the closing best estimate under the plan, against those that the opening one held."),
    ),
    "experience": (
        N_("Claims and volumes against the plan"),
        N_("The same under the shocks, less the same without them."),
    ),
    "markets": (
        N_("Markets, on the investments"),
        N_("The change in rates, spreads and prices beyond the forward rates."),
    ),
    "curve": (N_("Rates, on the provisions"), N_("The net best estimate on the new curve, against the forward rates.")),
    "reinsurers": (
        N_("Default of reinsurers"),
        N_("The loss on a default, and the change in the adjustment of Article 61."),
    ),
    "risk_margin": (
        N_("Change in the risk margin"),
        N_("The opening margin less the closing one, under the same rules."),
    ),
    "other_result": (N_("Other income and charges"), N_("As planned.")),
    "tax": (N_("Tax on the result"), N_("The tax rate × the result, less the losses carried forward.")),
    "deferred_taxes": (N_("Change in deferred taxes"), N_("The opening net liability less the closing one.")),
    "capital": (N_("Capital raised"), N_("As planned.")),
    "limits": (N_("Limits on the tiers"), N_("The change in what is eligible, beyond that in the excess of assets.")),
    "rules": (
        N_("Change of rules"),
        N_("Eligible own funds under the new rules, less those under the old, on the same day."),
    ),
}


def movement(
    projection: PlanProjection, before: ProjectedYear, after: ProjectedYear, shocks: Shocks
) -> dict[str, float]:
    assert after.accounts
    was, is_now, assessment = before.standing, after.standing, after.assessment
    if is_now.rules != was.rules:
        old_rules = projection.opening.rules(is_now.day, was.rules)
        assessment, is_now = projection.valued(assessment.underwriting.business, old_rules, is_now.investments)
    # The plan at the prices that earlier years' inflation has reached.
    earlier = np.where(np.arange(len(shocks.inflation)) < before.rank, shocks.inflation, 0.0)
    segments, account = projection.underwritten(before, replace(projection.no_shocks, inflation=earlier))
    first, last = before.assessment.undertaking, assessment.undertaking
    provisions = provisions_movement(first, last, after.technical.cash, segments, account.cash)
    return {
        "investment_income": after.accounts.investment_income,
        "unwinding": provisions.unwinding,
        "business": provisions.business,
        "experience": provisions.experience,
        "markets": after.market_moves,
        "curve": provisions.curve,
        "reinsurers": provisions.default_adjustment - after.default_loss,
        "risk_margin": was.risk_margin - is_now.risk_margin,
        "other_result": after.accounts.other_result,
        "tax": after.accounts.tax,
        "deferred_taxes": was.deferred_taxes - is_now.deferred_taxes,
        "capital": projection.plan.finance[before.rank].capital,
        "limits": (is_now.own_funds - is_now.excess) - (was.own_funds - was.excess),
        "rules": after.standing.own_funds - is_now.own_funds,
    }
