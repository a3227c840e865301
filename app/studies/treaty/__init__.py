"""Treaty pricing: its tables, from them to the engine, and the buyer's view of a programme."""

from collections.abc import Iterable

from app.closing.curve.inputs import CURVE
from app.files import Readers
from app.language import N_
from app.model.documents import Chapter
from app.model.exhibits import Section
from app.model.feature import Study
from app.model.results import FeatureResults, Results, Sources
from app.studies.treaty import doubts, messages, pages
from app.studies.treaty.inputs import settings, tables


def _calculate(sources: Sources) -> FeatureResults:
    from app.studies.treaty.calculate.study import study_treaties
    from app.studies.treaty.figures import treaty_figures

    findings = FeatureResults()
    findings.value = found = study_treaties(sources, findings)
    findings.figures = treaty_figures(found)
    return findings


def _exhibits(results: Results) -> Iterable[Section]:
    from app.studies.treaty.exhibits.sections import treaty_sections

    return treaty_sections(results)


_CHAPTER = Chapter(
    "treaty",
    tables.TITLE,
    introduction=N_(
        "Each treaty is priced as a reinsurer would price it. Past premiums and claims are brought to the prices of "
        "the coming year and to ultimate. The expected loss is discounted along its payments, and the technical "
        "premium adds the reinsurer's expenses and the cost of its capital. That capital depends on the reinsurer's "
        "own portfolio, so the technical premium is a benchmark for the quote, and not a market price."
    ),
    exhibits=(
        *("summary", "quotes", "programmes", "programmes_chart", "buyer", "as_if", "loss_ratios", "burning_cost"),
        *("frequency_fits", "severity_fits", "log_log", "qq", "exposure", "model", "costs", "price", "capital"),
        *("distribution", "sensitivities"),
    ),
)
FEATURE = Study(
    "treaty",
    (*tables.DECLARATIONS, *settings.SETTINGS),
    messages.TreatyNotices,
    title=tables.TITLE,
    calculate=_calculate,
    doubts=doubts.treaty_doubts,
    exhibits=_exhibits,
    step=pages.STEP,
    borrows=(CURVE,),
    headlines=tuple(
        f"treaty.*.{key}" for key in ("burning_cost", "technical_premium", "quoted_to_technical", "coverage")
    ),
    shows=(
        *("as_if", "claims", "triangles", "loss_ratios", "burning_cost", "loss_ratio_chart", "burning_cost_chart"),
        *("numbers", "frequency_fits", "frequency_chart", "severity_fits", "log_log", "qq", "thresholds", "exposure"),
        *("exposure_curve", "model", "costs", "payments", "price", "capital", "trac", "distribution", "loss_chart"),
        *("value_chart", "sensitivities", "branches", "summary", "quotes", "programmes", "programmes_chart", "buyer"),
    ),
    provides=(Readers(__name__), _CHAPTER),
)
