"""The lapse charges of non-life and of health not similar to life."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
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


@dataclass(frozen=True, eq=False)
class Lapses:
    computed: ComputedCharges
    segments: Mapping[str, Sequence[Lapse]]  # by risk


def assess_lapse(business: InsuredBusiness, undertaking: Undertaking) -> Lapses:
    charges, figures, kept = {}, [], {}
    for module in ("non_life", "health"):
        risk = f"{module}.lapse"
        if not (found := lapses(undertaking, module)):
            continue
        amount = sum(one.net for one in found)
        names = {business.segments[one.segment].name for one in found}
        rows = tuple(index for index, row in enumerate(business.closing[PREMIUMS].rows) if row["segment"] in names)
        charges[risk], kept[risk] = amount, found
        figures.append(
            risk_figure(
                risk,
                amount,
                _FORMULA,
                parameters=(f"lapse.{module}",),
                rows={"premiums": rows},
                working=partial(summed_working, [(business.segments[one.segment].name, one.net) for one in found]),
                workings=("scr.lapse",),
            )
        )
    return Lapses(ComputedCharges(charges, tuple(figures)), kept)
