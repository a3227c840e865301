"""The lapse charges of non-life and of health not similar to life."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from app.closing.provisions.inputs import PREMIUMS
from app.closing.rules.charges import ComputedCharges
from app.closing.rules.risks import risk_figure
from app.closing.underwriting.inputs.business import InsuredBusiness
from app.engine.capital.lapse import Lapse, lapses
from app.engine.undertaking import Undertaking
from app.language import N_
from app.model.workings import summed_working

_FORMULA = N_("The lapse rate × (unearned premium − premium provision), net, over the segments that expect a profit.")


@dataclass(frozen=True, eq=False, kw_only=True)
class Lapses(ComputedCharges):
    segments: Mapping[str, Sequence[Lapse]]  # by risk


def assess_lapse(business: InsuredBusiness, undertaking: Undertaking) -> Lapses:
    charges, figures, kept = {}, [], {}
    for module in ("non_life", "health"):
        risk = f"{module}.lapse"
        if not (found := lapses(undertaking, module)):
            continue
        charges[risk], kept[risk] = sum(one.net for one in found), found
        terms = {business.segments[one.segment].name: one.net for one in found}
        rows = tuple(index for index, row in enumerate(business.closing[PREMIUMS].rows) if row["segment"] in terms)
        figure = risk_figure(risk, charges[risk], _FORMULA, parameters=(f"lapse.{module}",), rows={PREMIUMS.name: rows})
        figures.append(replace(figure, working=partial(summed_working, list(terms.items())), workings=("scr.lapse",)))
    return Lapses(charges, tuple(figures), segments=kept)
