"""Health catastrophe risk (Articles 160 to 163)."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts
from app.engine.capital.catastrophe.charge import Charge, combine, scenario
from app.engine.reinsurance.programme import GrossLoss, InuringTreaty, Settlement, settle
from app.engine.rules import Rules

INJURIES = ("death", "permanent_disability", "ten_year_disability", "twelve_month_disability", "medical_treatment")
CARE = ("hospital", "consultation", "no_formal_care")


@dataclass(frozen=True, eq=False)
class Insured:
    """A group of people with the same cover. Benefits are averages per person."""

    segment: int
    country: str
    people: float
    in_largest_building: float
    benefits: Mapping[str, float]  # by injury, by kind of care, and `pandemic_disability`
    workers_compensation: bool = False


def health_catastrophe(
    groups: Sequence[Insured], programme: Sequence[InuringTreaty], segments: int, rules: Rules
) -> Charge:
    def by_segment(members: Sequence[Insured], amount: Callable[[Insured], float]) -> Amounts:
        weights = [amount(one) for one in members]
        return np.asarray(np.bincount([one.segment for one in members], weights, segments), dtype=float)

    def per_person(group: Insured, table: str, keys: Sequence[str]) -> float:
        return sum(
            rules[f"health_catastrophe.{table}.{key}"] * group.benefits[key] for key in keys if group.benefits[key]
        )

    def settled(peril: str, amounts: Amounts, events: int = 1) -> Settlement:
        return settle(GrossLoss(peril, amounts[None, :], events=events), programme)

    public = [one for one in groups if one.people and not one.workers_compensation]
    accidents, concentrations = [], []
    for country in sorted({one.country for one in groups}):
        residents, key = [one for one in public if one.country == country], f"health_catastrophe.affected.{country}"
        if residents and key in rules:
            loss = rules[key] * by_segment(residents, lambda one: one.people * per_person(one, "injured", INJURIES))
            exposures = {injury: sum(one.people * one.benefits[injury] for one in residents) for injury in INJURIES}
            people = sum(one.people for one in residents)
            accidents.append(scenario(country, settled("mass_accident", loss), None, people=people, **exposures))
        if staff := [one for one in groups if one.country == country and one.in_largest_building]:
            loss = by_segment(staff, lambda one: one.in_largest_building * per_person(one, "injured", INJURIES))
            people = sum(one.in_largest_building for one in staff)
            concentrations.append(scenario(country, settled("accident_concentration", loss), people=people))

    pandemic = None
    if public:
        income = by_segment(public, lambda one: one.people * one.benefits["pandemic_disability"])
        care = by_segment(public, lambda one: one.people * per_person(one, "care", CARE))
        loss = rules["health_catastrophe.pandemic.disabled"] * income + rules["health_catastrophe.pandemic.ill"] * care
        people = sum(one.people for one in public if any(one.benefits[key] for key in CARE))
        details = {"people": people, "income_exposure": float(income.sum()), "care_exposure": float(care.sum())}
        pandemic = scenario("pandemic", settled("pandemic", loss, events=0), None, **details)
    parts = [combine("mass_accident", accidents), combine("accident_concentration", concentrations), pandemic]
    return combine("catastrophe", parts) or Charge("catastrophe", 0.0, 0.0, 0.0)


def pandemic_care_loss(costs: Mapping[str, float], rules: Rules) -> float:
    """Article 163, on medical expenses alone. `costs` are what each kind of care would cost for all the insured."""
    loss = 0.0
    for care, cost in costs.items():
        loss += rules["health_catastrophe.pandemic.ill"] * rules[f"health_catastrophe.care.{care}"] * cost
    return loss
