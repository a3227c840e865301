"""The catastrophe charges of a closing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from app.closing.reinsurance.calculate.review import review_programme
from app.closing.reinsurance.inputs import PROGRAMME
from app.closing.rules.charges import ComputedCharges
from app.closing.rules.names import MOTOR_DAMAGE
from app.closing.underwriting.figures import catastrophe_figures
from app.closing.underwriting.inputs.business import InsuredBusiness
from app.closing.underwriting.inputs.exposures import HealthExposures, NonLifeExposures
from app.closing.underwriting.inputs.locations import ANNEXES
from app.closing.underwriting.messages import UnderwritingNotices
from app.engine.capital.catastrophe.charge import Charge
from app.engine.capital.catastrophe.exposures import CatastropheCover
from app.engine.capital.catastrophe.health import health_catastrophe
from app.engine.capital.catastrophe.man_made import counted_vessels, treaties_left_out
from app.engine.capital.catastrophe.natural import FRANCE, RegionalLoss, regional_losses
from app.engine.capital.catastrophe.non_life import non_life_catastrophe
from app.engine.notices import Notice, Refusal
from app.engine.rules import Rules
from app.model.closing import UNIT
from app.model.recording import recorded

NON_LIFE, HEALTH = "non_life.catastrophe", "health.catastrophe"


@dataclass(frozen=True, eq=False)
class Catastrophe(ComputedCharges):
    charge: Charge | None = None  # None if there are no exposures, or if it is stopped
    regional: Sequence[RegionalLoss] = ()


def assess_catastrophes(business: InsuredBusiness, rules: Rules) -> dict[str, Catastrophe]:
    exposures = {NON_LIFE: business.non_life, HEALTH: business.health}
    return {
        risk: _assess(risk, given, business, rules) if given else Catastrophe() for risk, given in exposures.items()
    }


@recorded
def _assess(
    risk: str, given: NonLifeExposures | HealthExposures, business: InsuredBusiness, rules: Rules
) -> Catastrophe:
    if given.missing:
        return Catastrophe(stopped={risk: given.missing})
    programme, segments = business.programme, business.segments
    try:
        if isinstance(given, HealthExposures):
            losses, charge = [], health_catastrophe(given.groups, programme, len(segments), rules)
            remarks = _review_health(given, rules)
        else:
            portfolio = CatastropheCover(given.exposures, programme, len(segments), business.closing[UNIT], rules)
            motor = np.array([segment.line.number in MOTOR_DAMAGE for segment in segments])
            losses = regional_losses(given.regions, motor, ANNEXES, rules)
            charge = non_life_catastrophe(losses, portfolio, ANNEXES)
            remarks = chain(given.notices, _review_non_life(losses, portfolio))
    except Refusal as refusal:
        return Catastrophe(stopped={risk: refusal.reason})
    notices = (*remarks, *review_programme(charge, segments))
    figures = tuple(catastrophe_figures(risk, charge, business))
    return Catastrophe({risk: charge.net}, figures, notices, charge=charge, regional=losses)


def _review_health(given: HealthExposures, rules: Rules) -> Iterator[Notice]:
    countries = {one.country for one in given.groups if one.people and not one.workers_compensation}
    if codes := tuple(sorted(code for code in countries if f"health_catastrophe.affected.{code}" not in rules)):
        yield UnderwritingNotices.no_mass_accident_there(names=codes)
    ten_years = any(one.benefits["ten_year_disability"] for one in given.groups)
    if ten_years and not rules["health_catastrophe.injured.ten_year_disability"]:
        yield UnderwritingNotices.ten_year_disability_dropped()


def _review_non_life(losses: Sequence[RegionalLoss], portfolio: CatastropheCover) -> Iterator[Notice]:
    rules = portfolio.rules
    abroad = [loss for loss in losses if loss.region != FRANCE and loss.factor]
    if codes := {one.region for one in abroad if f"catastrophe.highest_weight.{one.peril}.{one.region}" in rules}:
        yield UnderwritingNotices.highest_zone_weight(names=tuple(sorted(codes)))
    if portfolio.of("vehicles") and rules.parameters["catastrophe.motor.floor"].unconfirmed:
        yield UnderwritingNotices.motor_amounts_inferred(euros=rules["catastrophe.motor.floor"])
    if count := len(portfolio.of("tanker", "vessel")) - len(counted_vessels(portfolio)):
        yield UnderwritingNotices.vessels_left_out(count=count)
    largest = {
        "fire": portfolio.of("fire"),
        "aviation": portfolio.of("aircraft"),
        "marine": [*counted_vessels(portfolio), *portfolio.of("platform")],
    }
    if names := {one.name for peril, own in largest.items() for one in treaties_left_out(peril, own, portfolio)}:
        yield UnderwritingNotices.treaties_left_out(names=tuple(sorted(names))).at(PROGRAMME.name)
    per_risk = [treaty for treaty in portfolio.programme if treaty.kind == "per_risk" and treaty.covers("fire")]
    if any(treaty.segments[one.segment] for one in portfolio.of("fire") if not one.number for treaty in per_risk):
        yield UnderwritingNotices.fire_as_one_risk()
