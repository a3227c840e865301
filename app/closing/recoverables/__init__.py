"""From gross to net, by segment, year, treaty and reinsurer; and what each treaty costs and saves."""

from collections.abc import Iterator
from dataclasses import replace

from app.closing.recoverables.effects import TreatyEffects, treaty_effects
from app.closing.recoverables.exhibits import position_exhibits
from app.closing.recoverables.large_claims import large_claim_exhibits
from app.closing.recoverables.position import net_position
from app.closing.recoverables.savings import effect_figures, effects_table
from app.closing.reserving.calculate.segments import ReservedSegments
from app.closing.solvency.valuation import Valuation
from app.language import N_, _
from app.model.documents import Chapter
from app.model.exhibits import Section
from app.model.feature import Feature
from app.model.results import Results, Sources


def _analyse(sources: Sources) -> TreatyEffects | None:
    valuation = sources.results.get(Valuation)
    effects = treaty_effects(valuation.assessment, valuation.compared, sources.checkpoint) if valuation else None
    return effects and replace(effects, figures=effect_figures(effects, sources.results.known_figures))


def _exhibits(results: Results) -> Iterator[Section]:
    if not (valuation := results.get(Valuation)):
        return
    programme, unit = valuation.assessment.underwriting.business.reinsurance, results.unit
    if large := list(large_claim_exhibits(results[ReservedSegments], programme, unit)):
        yield Section("large_claims", _("Large claims"), large)
    exhibits = list(position_exhibits(net_position(results), valuation.figures, unit))
    if effects := results.get(TreatyEffects):
        exhibits.append(effects_table(effects, unit))
    if exhibits:
        yield Section("reinsurance", _("Reinsurance"), exhibits)


_SHOWN = tuple(f"reinsurance.{key}" for key in ("net", "by_treaty", "by_reinsurer", "effects"))
_CHAPTER = Chapter(
    "reinsurance",
    N_("Large claims and reinsurance"),
    introduction=N_(
        "Each year's claims go through that year's treaties in their inuring order, the large ones singly. "
        "Recoverables on premiums hold the treaties' premiums, commissions and expected recoveries (Article 41)."
    ),
    exhibits=("large_claims.reserves", *_SHOWN),
    needs_closing=True,
)
FEATURE = Feature(
    "recoverables",
    analyse=_analyse,
    exhibits=_exhibits,
    shows=("large_claims.reserves", "large_claims.register", "large_claims.unreported", *_SHOWN),
    provides=(_CHAPTER,),
)
