"""Life (Articles 137 to 143) and health similar to life (Articles 152 to 159), from shocked best estimates."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from app.engine.arrays import Amounts, padded, ratio
from app.engine.capital.life_simplifications import Measures
from app.engine.curves.curve import Discounting
from app.engine.provisions.annuities import Annuities
from app.engine.rules import Rules

# A sub-module adds up its terms, and each term is the worst of its shocks.
_SHARED = {
    "mortality": (("mortality",),),
    "longevity": (("longevity",),),
    "disability": (("disability",),),
    "expense": (("expense",),),
    "revision": (("revision",),),
    "lapse": (("lapse_up", "lapse_down", "lapse_mass"),),
}
TERMS: dict[str, dict[str, tuple[tuple[str, ...], ...]]] = {
    "life": {**_SHARED, "catastrophe": (("catastrophe",),)},
    "health.slt": {**_SHARED, "disability": (("medical_up", "medical_down"), ("disability",))},
}
# These apply only to the policies whose provisions they raise.
_SELECTIVE = ("mortality", "longevity", "catastrophe", "lapse_up", "lapse_down", "lapse_mass")


@dataclass(frozen=True, eq=False)
class Shock:
    """One segment's best estimate, before and after one shock."""

    name: str
    segment: int
    before: float
    after: float
    ceded_before: float
    ceded_after: float
    run_off: Amounts  # the net loss if the shock struck at each date, up to a constant factor
    entered: bool = False
    terms: Mapping[str, float] = field(default_factory=dict)  # of its formula, if it is simplified

    def loss(self, net: bool = True) -> float:
        gross = self.after - self.before
        if gross <= 0 and self.name in _SELECTIVE:
            return 0.0
        return gross - (self.ceded_after - self.ceded_before) if net else gross

    def scaled_run_off(self, dates: int) -> Amounts:
        """The net loss if the shock struck at each date."""
        shape = np.maximum(self.run_off / self.run_off[0], 0) if self.run_off[0] else np.ones(1)
        return max(self.loss(), 0.0) * padded(shape, dates)


def joined(shocks: Sequence[Shock], dates: int) -> Shock:
    """One shock on a segment's several kinds of obligation. A selective one counts only those that it raises."""
    if len(counted := [one for one in shocks if one.name not in _SELECTIVE or one.loss(net=False)]) < 2:
        return (counted or shocks)[0]
    sums: dict[str, Any] = {
        key: sum(getattr(one, key) for one in counted) for key in ("before", "after", "ceded_before", "ceded_after")
    }
    run_off = np.sum([one.scaled_run_off(dates) for one in counted], axis=0)
    return replace(counted[0], run_off=run_off, **sums)


def shocks_of(module: str, risk: str) -> list[str]:
    return [name for term in TERMS[module][risk] for name in term]


def biting(shocks: Sequence[Shock], module: str, risk: str, net: bool = True) -> list[Shock]:
    """The shocks whose losses add up to the charge."""
    kept: list[Shock] = []
    for term in TERMS[module][risk]:
        alternatives = [[], *([one for one in shocks if one.name == name] for name in term)]
        kept += max(alternatives, key=lambda group: sum(one.loss(net) for one in group))
    return kept


def charge_run_off(shocks: Sequence[Shock], segments: int, dates: int) -> Amounts:
    """Segments by dates: each loss of today, run off in its own way."""
    result = np.zeros((segments, dates))
    for one in shocks:
        result[one.segment] += one.scaled_run_off(dates)
    return result


def revalue(annuities: Annuities, segment: int, module: str, discounting: Discounting, rules: Rules) -> list[Shock]:
    """Longevity, expense and revision, and with reversions mortality and catastrophe too. Expenses are not ceded."""
    years, dates = annuities.years, discounting.years
    elapsed = np.arange(years)

    def values(flows: Amounts) -> Amounts:
        """Annuitants by dates, as far as the annuities go."""
        return Discounting(discounting.curve, years, discounting.mid_year).values(flows)

    payments, ceded = values(annuities.payments), annuities.ceded_share[:, None]
    expense_ratio = annuities.expense_ratio[:, None]
    before, ceded_before = (float((payments * part)[:, 0].sum()) for part in (1 + expense_ratio, ceded))

    def shock(name: str, on_payments: Amounts, on_expenses: Amounts) -> Shock:
        gross, recovered = (on_payments + on_expenses).sum(axis=0), (on_payments * ceded).sum(axis=0)
        after, ceded_after = before + float(gross[0]), ceded_before + float(recovered[0])
        return Shock(name, segment, before, after, ceded_before, ceded_after, padded(gross - recovered, dates))

    def on_lives(name: str, multiple: float = 1.0, added: float = 0.0) -> Shock:
        """A shock at a later date strikes those who are alive by then on the unshocked table."""
        pairs = zip(annuities.streams(), annuities.streams(multiple, added), strict=True)
        rises = sum(values(annuities.paid(new)) * ratio(old.alive, new.alive)[:, :-1] for old, new in pairs) - payments
        rises = np.maximum(rises, 0)
        return shock(name, rises, rises * expense_ratio)

    faster = (1 + rules[f"{module}.shock.expense_inflation"] / (1 + annuities.indexation[:, None])) ** elapsed
    dearer = (1 + rules[f"{module}.shock.expense"]) * values(annuities.payments * faster) / faster - payments

    revised = rules[f"{module}.shock.revision"] * payments * annuities.revisable[:, None]
    found = [
        on_lives("longevity", 1 - rules[f"{module}.shock.longevity"]),
        shock("expense", 0 * payments, dearer * expense_ratio),
        shock("revision", revised, 0 * payments),
    ]
    if annuities.reversions:
        found.append(on_lives("mortality", 1 + rules[f"{module}.shock.mortality"]))
        if module == "life":
            found.append(
                replace(on_lives("catastrophe", added=rules["life.shock.catastrophe"]), run_off=found[-1].run_off)
            )
    return found


def annuity_measures(annuities: Annuities, discounting: Discounting) -> Measures:
    """For the simplifications. Rates are weighted by the yearly amounts."""
    own = replace(discounting, years=annuities.years)
    flows, amounts = annuities.gross_flows, annuities.amounts
    expenses = annuities.expense_ratio[:, None] * annuities.payments
    worth = expenses @ own.factors
    return Measures(
        longevity_provision=float(flows @ own.factors),
        longevity_rate=float(ratio((1 - annuities.streams()[0].alive[:, 1]) @ amounts, amounts.sum())),
        duration=own.modified_duration(flows) if flows.any() else 0.0,
        expenses=float(expenses[:, 0].sum()),
        inflation=float(ratio(annuities.indexation @ worth, worth.sum())),
    )
