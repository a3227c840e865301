"""The construction study: decennial liability and dommages-ouvrage."""

from collections.abc import Iterable
from dataclasses import replace

from app.files import Readers
from app.language import N_
from app.model.documents import Chapter
from app.model.exhibits import Section
from app.model.feature import Study
from app.model.results import FeatureResults, Results, Sources
from app.studies.construction import doubts, inputs, messages, pages


def _calculate(sources: Sources) -> FeatureResults:
    from app.studies.construction.calculate.study import study_construction
    from app.studies.construction.figures import construction_figures

    guarantees, findings = study_construction(sources)
    return replace(findings, value=guarantees, figures={} if findings.problems else construction_figures(guarantees))


def _exhibits(results: Results) -> Iterable[Section]:
    from app.studies.construction.exhibits import construction_sections

    return construction_sections(results)


_CHAPTER = Chapter(
    "construction",
    inputs.TITLE,
    introduction=N_(
        "The PSAP provides for the claims that have occurred, and the PSNEM for those that sites already open "
        "will bring until their guarantee ends. The economic PSNEM is the chain ladder of the claims by site "
        "year, once each occurrence year is at its ultimate. Their risk comes from a nested bootstrap, in "
        "which each simulated PSAP gives its own site-year triangle."
    ),
    exhibits=(
        *("summary", "ultimates", "choices", "by_occurrence", "by_site_year", "regulatory", "payments"),
        *("risk", "histogram", "scr", "checks", "reconciliation"),
    ),
)
FEATURE = Study(
    "construction",
    (*inputs.DECLARATIONS, inputs.SITE_YEARS, *inputs.SETTINGS),
    messages.ConstructionNotices,
    title=inputs.TITLE,
    calculate=_calculate,
    doubts=doubts.construction_doubts,
    exhibits=_exhibits,
    step=pages.STEP,
    listings=(inputs.SITE_CLAIMS,),
    feeds=lambda _closing: True,
    reads_unfinished=True,
    headlines=tuple(
        f"construction.{key}"
        for key in (
            *("psap", "psap.ibnr", "psnem", "psnem.chain_ladder", "psnem.regulatory"),
            *("total", "total.sd", "total.one_year_sd", "scr"),
        )
    ),
    shows=(
        *("summary", "ultimates", "payments", "choices", "by_occurrence", "occurrence_ratios", "reconciliation"),
        *("by_site_year", "regulatory", "triangle", "link_ratios", "risk", "histogram", "scr", "checks"),
    ),
    in_blank_workbook=True,
    provides=(Readers(__name__), _CHAPTER),
)
