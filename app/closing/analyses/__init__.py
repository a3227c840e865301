"""The closing computed again: the walk to the rules of 2027, and the sensitivities."""

from collections.abc import Iterator

from app.closing.analyses import inputs
from app.closing.analyses.calculate import Analyses, analyse
from app.closing.analyses.exhibits import sensitivity_exhibits, walk_exhibits
from app.closing.solvency.valuation import Valuation
from app.language import N_, _
from app.model.documents import Chapter
from app.model.exhibits import Section
from app.model.feature import Feature
from app.model.results import Results, Sources


def _analyse(sources: Sources) -> Analyses | None:
    valuation = sources.results.get(Valuation)
    return analyse(valuation.computed, valuation.compared, sources.checkpoint) if valuation else None


def _exhibits(results: Results) -> Iterator[Section]:
    if found := results.get(Analyses):
        if found.walk:
            yield Section("walk_2027", _("To 2027"), list(walk_exhibits(found.walk, results[Valuation], results.unit)))
        yield Section("sensitivities", _("Sensitivities"), list(sensitivity_exhibits(found, results.unit)))


_REPORTED = ("walk_2027", "walk_2027.chart", "rules_compared", "walk_2027.unconfirmed")
FEATURE = Feature(
    "analyses",
    tuple(inputs.SENSITIVITIES.values()),
    analyse=_analyse,
    exhibits=_exhibits,
    shows=("walk_2027", "walk_2027.chart", "walk_2027.unconfirmed", "sensitivities", "sensitivities.tornado"),
    provides=(Chapter("rules_2027", N_("Impact of the 2027 rules"), exhibits=_REPORTED, needs_closing=True),),
)
