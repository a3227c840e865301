"""The allocation study: a dependence tree, its capital, and each risk's share of it."""

from collections.abc import Iterable

from app.files import Readers
from app.language import N_
from app.model.documents import Chapter
from app.model.exhibits import Section
from app.model.feature import Study
from app.model.results import FeatureResults, Results, Sources
from app.studies.allocation import inputs, messages, pages


def _calculate(sources: Sources) -> FeatureResults:
    from app.studies.allocation.calculate.study import study_allocation
    from app.studies.allocation.figures import allocation_figures

    findings = FeatureResults()
    findings.value = found = study_allocation(sources, findings)
    findings.figures = {} if findings.problems else allocation_figures(found)
    return findings


def _exhibits(results: Results) -> Iterable[Section]:
    from app.studies.allocation.exhibits.sections import allocation_sections

    return allocation_sections(results)


_CHAPTER = Chapter(
    "allocation",
    inputs.TITLE,
    introduction=N_(
        "The risks are arranged in a tree, and a copula joins the members of each group. Their simulated losses are "
        "reordered to follow it, from the lowest groups to the top. The capital is measured on the total, and shared "
        "between the risks by Euler's method and five others. It does not enter the SCR of the standard formula."
    ),
    exhibits=(
        *("tree", "copulas", "calibration", "opinions", "capital", "shares", "methods", "measures", "levels"),
        *("histogram", "families", "functions", "approximations"),
    ),
)
FEATURE = Study(
    "allocation",
    (*inputs.DECLARATIONS, *inputs.SETTINGS),
    messages.AllocationNotices,
    title=inputs.TITLE,
    calculate=_calculate,
    exhibits=_exhibits,
    step=pages.STEP,
    headlines=tuple(f"allocation.{key}" for key in ("mean", "undiversified", "capital", "diversification_benefit")),
    shows=(
        *("tree", "copulas", "calibration", "posteriors", "opinions", "capital", "measures", "levels", "histogram"),
        *("families", "correlations", "methods", "methods_chart", "shares", "functions", "approximations", "weights"),
    ),
    provides=(Readers(__name__), _CHAPTER),
)
