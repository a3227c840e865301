"""The simplified life and health charges of Articles 91 to 102."""

from dataclasses import dataclass, field

import numpy as np

from app.engine.curves.curve import Curve
from app.engine.rules import Rules

# The shocks that each sub-module's formula gives. A mass lapse has none, and is still revalued.
SIMPLIFIED = {
    "mortality": ("mortality",),
    "longevity": ("longevity",),
    "disability": ("disability", "medical_up"),
    "expense": ("expense",),
    "lapse": ("lapse_up", "lapse_down"),
    "catastrophe": ("catastrophe",),
}
ARTICLES = {
    **{f"life.{name}": f"Art. {number}" for number, name in enumerate(SIMPLIFIED, start=91)},
    "health.slt.mortality": "Art. 97",
    "health.slt.longevity": "Art. 98",
    "health.slt.disability": "Art. 99, 100",
    "health.slt.expense": "Art. 101",
    "health.slt.lapse": "Art. 102",
}


@dataclass(frozen=True)
class Strain:
    """Of the policies whose surrender value is above their provision, or of the others."""

    amount: float = 0.0
    lapse_rate: float = 0.0
    years: float = 0.0  # over which they run off


@dataclass(frozen=True)
class Measures:
    """The terms of the formulas, gross. Rates and yearly amounts are those of the next twelve months."""

    capital_at_risk: float = 0.0
    death_rate: float = 0.0
    death_duration: float = 0.0
    longevity_provision: float = 0.0
    longevity_rate: float = 0.0
    disability_provision: float = 0.0
    termination_rate: float = 0.0
    new_disability: float = 0.0  # CAR × d: the expected cost of a year's new claims
    later_disability: float = 0.0  # the same for the year after
    medical_payments: float = 0.0
    duration: float = 0.0
    expenses: float = 0.0
    inflation: float = 0.0
    positive_strain: Strain = field(default_factory=Strain)
    negative_strain: Strain = field(default_factory=Strain)


def simplified(
    shock: str, module: str, measures: Measures, curve: Curve, rules: Rules
) -> tuple[float, dict[str, float]]:
    """The gross charge, and its terms by the symbols of the article."""

    def size(name: str) -> float:
        return rules[f"{module}.shock.{name}"]

    def drift(years: float) -> float:
        return float(rules["simplification.drift"] ** (years / 2))

    n = measures.duration
    if shock == "mortality":
        q, n = measures.death_rate, measures.death_duration
        # The first year counts in full, since half a year's duration is that of one year of deaths.
        years = np.arange(max(np.ceil(n), 1))
        annuity = np.clip(max(n, 1) - years, 0, 1) @ ((1 - q) ** (years + 0.5) * curve.discount(years + 0.5))
        amount = size("mortality") * measures.capital_at_risk * q * float(annuity)
        return amount, {"CAR": measures.capital_at_risk, "q": q, "n": n}
    if shock == "longevity":
        q, provision = measures.longevity_rate, measures.longevity_provision
        return size("longevity") * q * n * drift(n - 1) * provision, {"BE": provision, "q": q, "n": n}
    if shock == "disability":
        first, second = measures.new_disability, measures.later_disability
        t, provision = measures.termination_rate, measures.disability_provision
        amount = (
            size("disability_first_year") * first + size("disability_later") * drift(n - 3) * max(n - 1, 0) * second
        )
        amount += size("recovery") * drift(n - 1) * t * n * provision
        return amount, {"CAR₁ × d₁": first, "CAR₂ × d₂": second, "BE": provision, "t": t, "n": n}
    if shock in ("expense", "medical_up"):
        key, symbol = ("expense", "EI") if shock == "expense" else ("medical", "MP")
        yearly, i = measures.expenses if shock == "expense" else measures.medical_payments, measures.inflation
        inflated = _accumulated(i + size(f"{key}_inflation"), n) - _accumulated(i, n)
        return yearly * (size(key) * n + inflated), {symbol: yearly, "i": i, "n": n}
    if shock == "catastrophe":
        return size("catastrophe") * measures.capital_at_risk, {"CAR": measures.capital_at_risk}
    strain = measures.positive_strain if shock == "lapse_up" else measures.negative_strain
    rate = max(strain.lapse_rate, rules[f"{module}.simplification.{shock}"])
    return size(shock) * rate * strain.years * abs(strain.amount), {"S": strain.amount, "l": rate, "n": strain.years}


def _accumulated(rate: float, years: float) -> float:
    return float(((1 + rate) ** years - 1) / rate) if abs(rate) > 1e-12 else years
