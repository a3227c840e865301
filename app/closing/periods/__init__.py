"""From one closing to the next: the lock, the roll-forward, the comparison and the journal."""

from collections.abc import Iterator

from app.closing.periods import messages, pages
from app.closing.periods.calculate.locking import lock_differences, lock_results
from app.closing.periods.calculate.previous import compared_with_previous
from app.closing.periods.calculate.rolling import awaited_problems, carried_notices
from app.closing.periods.exhibits.comparison import comparison_section
from app.closing.periods.exhibits.history import history_exhibits
from app.closing.periods.exhibits.records import differences_table, journal_table
from app.closing.periods.inputs import COVERAGE_HISTORY
from app.language import N_, _
from app.model.acceptance import ACCEPTED_WARNINGS
from app.model.documents import Chapter
from app.model.exhibits import Section
from app.model.feature import Feature
from app.model.results import FeatureResults, Results, Sources


def _results(sources: Sources) -> FeatureResults:
    found = lock_results(sources)
    found.notices += carried_notices(sources.closing)
    return found


def _exhibits(results: Results) -> Iterator[Section]:
    differences, journal = lock_differences(results), results.closing.journal
    records = [differences_table(differences, results.unit)] if differences else []
    records += [journal_table(results.closing.catalogue, journal)] if journal else []
    yield Section("comparison", _("Year to year"), [*comparison_section(results), *history_exhibits(results)])
    yield Section("records", _("Journal"), records)


_CHANGES = ("coverage", "own_funds", "claims", "premiums", "scr", "risk_margin", "history")
_CHARTED = (f"{key}{chart}" for key in _CHANGES for chart in ("", ".chart"))
_COMPARED = tuple(f"comparison.{key}" for key in ("figures", "payments", *_CHARTED, "prior_years", "notices"))
FEATURE = Feature(
    "periods",
    (ACCEPTED_WARNINGS, COVERAGE_HISTORY),
    messages.PeriodNotices,
    checks=awaited_problems,
    calculate=_results,
    values_closing=True,
    analyse=compared_with_previous,
    exhibits=_exhibits,
    step=pages.STEP,
    shows=("journal", "lock", "comparison.best_estimate", *_COMPARED),
    provides=(Chapter("comparison", N_("Change since the previous closing"), exhibits=_COMPARED, needs_closing=True),),
)
