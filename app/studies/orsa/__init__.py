"""The own risk and solvency assessment: the closing projected over a business plan."""

from collections.abc import Iterable
from dataclasses import replace

from app.files import Readers
from app.language import N_
from app.model.documents import Chapter
from app.model.exhibits import Section
from app.model.feature import Study
from app.model.results import FeatureResults, Results, Sources
from app.studies.orsa import messages, pages
from app.studies.orsa.inputs import settings, tables


def _calculate(sources: Sources) -> FeatureResults:
    from app.studies.orsa.calculate.study import study_orsa
    from app.studies.orsa.figures import orsa_figures

    orsa, findings = study_orsa(sources)
    return replace(findings, value=orsa, figures=orsa_figures(orsa))


def _exhibits(results: Results) -> Iterable[Section]:
    from app.studies.orsa.exhibits.sections import orsa_sections

    return orsa_sections(results)


_CHAPTER = Chapter(
    "orsa",
    tables.TITLE,
    introduction=N_(
        "The closing is projected over the business plan. Each year-end is valued as today's is, under the rules of "
        "its date: best estimate, risk margin, SCR, MCR and own funds. The projection is then stressed, and gives the "
        "three assessments of Article 45 of the Directive: overall solvency needs, continuous compliance, and the "
        "deviation of the risk profile from the standard formula."
    ),
    exhibits=(
        *("coverage", "plan", "accounts", "balance_sheet", "capital", "movement", "stresses", "definitions", "reverse"),
        *("actions", "plans", "plans_chart", "plans_years", "solutions", "fan", "breaches", "limits", "needs"),
        *("other_risks", "compliance", "profile", "volatilities", "modules", "size", "profits"),
    ),
)
FEATURE = Study(
    "orsa",
    (*tables.DECLARATIONS, *settings.SETTINGS),
    messages.OrsaNotices,
    title=tables.TITLE,
    calculate=_calculate,
    exhibits=_exhibits,
    step=pages.STEP,
    headlines=("orsa.central.lowest", "orsa.stressed.lowest", "orsa.breach.target"),
    shows=(
        *("coverage", "accounts", "balance_sheet", "capital", "movement", "bridge", "profits", "plan", "stresses"),
        *("lowest", "definitions", "reverse", "stressed_capital", "stressed_movement", "stressed_accounts"),
        *("stressed_balance_sheet", "fan", "funds_fan", "breaches", "limits", "needs", "other_risks", "compliance"),
        *("profile", "sigmas", "volatilities", "modules", "size", "plans", "plans_chart", "plans_years", "actions"),
        "solutions",
    ),
    provides=(Readers(__name__), _CHAPTER),
)
