"""The standard formula, written once for today's SCR and for every projected one."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts
from app.engine.capital.aggregation import BRANCHES, aggregate, unrecognised
from app.engine.capital.operational import operational_risk
from app.engine.capital.premium_reserve import premium_reserve_risk
from app.engine.capital.volumes import Volumes
from app.engine.rules import Rules

# Given a risk and its computed charge, gives the charge that counts: this is how entered amounts get in.
Substitution = Callable[[str, Amounts], Amounts]


@dataclass(frozen=True, eq=False)
class Requirement:
    """Every charge, under its name, as segments by dates."""

    charges: dict[str, Amounts]

    def along_time(self, risk: str = "total") -> Amounts:
        return np.asarray(self.charges[risk].sum(axis=0))

    def today(self, risk: str = "total") -> float:
        return float(self.charges[risk][:, 0].sum())

    def diversification(self, risk: str = "basic") -> Amounts:
        parts = (*BRANCHES[risk], "intangibles") if risk == "basic" else BRANCHES[risk]
        return np.asarray(self.along_time(risk) - sum(self.along_time(child) for child in parts))


def standard_formula(
    volumes: Volumes,
    rules: Rules,
    substitute: Substitution = lambda risk, computed: computed,
    interest_shock: str = "down",
    absolute_provisions: bool = False,
) -> Requirement:
    nothing = np.zeros_like(volumes.net_claims)
    charges: dict[str, Amounts] = {}

    def compute(risk: str) -> Amounts:
        if risk in volumes.charges:
            return volumes.charges[risk]
        if risk.endswith(".premium_reserve"):
            return premium_reserve_risk(volumes, risk.partition(".")[0], rules)
        parts = {child.rpartition(".")[2]: charge(child) for child in BRANCHES.get(risk, ())}
        present = {name: part for name, part in parts.items() if part is not nothing and part.any()}
        if not present:
            return nothing
        matrix = f"market_{interest_shock}" if risk == "market" else risk
        return aggregate(list(present.values()), rules.correlation(matrix, list(present)))

    def charge(risk: str) -> Amounts:
        computed, added = compute(risk), volumes.charges.get(unrecognised(risk))
        charges[risk] = substitute(risk, computed if added is None else computed + added)
        return charges[risk]

    basic = charges["basic"] = compute("basic") + charge("intangibles")
    charges["operational"] = substitute("operational", operational_risk(basic, volumes, rules, absolute_provisions))
    charges["adjustment"] = nothing if volumes.absorbed is None else -volumes.absorbed * np.maximum(basic, 0)
    charges["total"] = basic + charges["operational"] + charges["adjustment"]
    return Requirement(charges)
