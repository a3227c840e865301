"""A closing beside the previous one that it holds."""

from dataclasses import replace

from app.closing.margin.inputs import RISK_MARGIN_METHOD
from app.closing.periods.calculate.comparison import Comparison, compare
from app.closing.periods.calculate.locking import lock_differences
from app.closing.periods.calculate.sides import Side
from app.closing.periods.messages import PeriodNotices
from app.closing.run import close
from app.closing.solvency.valuation import Valuation
from app.engine.notices import Notice
from app.model.errors import InputError
from app.model.results import Results, Sources
from app.model.simulator import Simulator


class NoComparison(Notice):
    """Why there is none."""


# The previous closing stays the same object from one edit to the next.
_latest_previous: list[Results] = []


def compared_with_previous(sources: Sources) -> Comparison | NoComparison | None:
    previous, catalogue = sources.closing.previous, sources.closing.catalogue
    if previous is None or not sources.results.is_closed:
        return None
    earlier = next((one for one in _latest_previous[:] if one.closing is previous), None)
    if earlier is None:
        simulates = previous[RISK_MARGIN_METHOD] == "full" and not previous.lock
        _latest_previous[:] = [earlier := close(previous, sources.checkpoint, None if simulates else Simulator({}))]
    try:
        earlier[Valuation]
    except InputError as problem:
        return NoComparison(PeriodNotices.previous_has_no_results.code, {"reason": catalogue.for_window(problem)})
    if previous.valuation_date > sources.closing.valuation_date:
        return NoComparison(PeriodNotices.previous_is_later.code)
    comparison = compare(Side.of(earlier), Side.of(sources.results))
    unlike = [PeriodNotices.previous_figures_differ()] if lock_differences(earlier) else []
    warnings = filter(catalogue.is_warning, earlier.notices)
    doubts = (one for one in warnings if not one.code.startswith(("locked", "simulation")))
    unlike += [PeriodNotices.previous_warning(text=catalogue.describe(one)) for one in doubts]
    return replace(comparison, notices=(*unlike, *comparison.notices))
