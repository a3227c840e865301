"""Life (Articles 137 to 143) and health similar to life (Articles 152 to 159), from shocked best estimates."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts, padded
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
REVALUED = ("longevity", "expense", "revision")  # the shocks that raise the value of an annuity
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

    def loss(self, net: bool = True) -> float:
        gross = self.after - self.before
        if gross <= 0 and self.name in _SELECTIVE:
            return 0.0
        return gross - (self.ceded_after - self.ceded_before) if net else gross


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
        shape = np.maximum(one.run_off / one.run_off[0], 0) if one.run_off[0] else padded(np.ones(1), dates)
        result[one.segment] += max(one.loss(), 0.0) * shape
    return result


def revalue(annuities: Annuities, segment: int, module: str, discounting: Discounting, rules: Rules) -> list[Shock]:
    """Longevity, expense and revision. Expenses are not ceded."""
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

    # A shock at a later date strikes those who are alive by then on the unshocked table.
    lighter = annuities.survival(1 - rules[f"{module}.shock.longevity"])
    rebased = np.divide(annuities.alive, lighter, out=np.zeros_like(lighter), where=lighter > 0)[:, :-1]
    longer = values(annuities.payments_given(lighter)) * rebased - payments

    faster = (1 + rules[f"{module}.shock.expense_inflation"] / (1 + annuities.indexation[:, None])) ** elapsed
    dearer = (1 + rules[f"{module}.shock.expense"]) * values(annuities.payments * faster) / faster - payments

    revised = rules[f"{module}.shock.revision"] * payments * annuities.revisable[:, None]
    return [
        shock("longevity", longer, longer * expense_ratio),
        shock("expense", 0 * payments, dearer * expense_ratio),
        shock("revision", revised, 0 * payments),
    ]
