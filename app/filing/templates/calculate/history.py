"""What next year's S.19.01 needs to remember of this closing."""

from app.closing.periods.calculate.locking import lock_differences
from app.closing.reserving.calculate.segments import ReservedSegments
from app.closing.solvency.valuation import Valuation
from app.filing.templates.calculate.development import development
from app.filing.templates.calculate.sources import FilingSources
from app.filing.templates.inputs import CLAIMS_HISTORY
from app.model.closing import VALUATION_DATE, Closing
from app.model.results import Results
from app.model.tables import Row


def with_estimates_recorded(results: Results) -> Closing:
    """With each accident year's undiscounted best estimate among the earlier ones, where it is known as reported."""
    closing, valuation = results.closing, results.get(Valuation)
    day = closing[VALUATION_DATE]
    if valuation is None or lock_differences(results) or day is None or (day.month, day.day) != (12, 31):
        return closing
    sources = FilingSources(valuation.assessment, valuation.figures, results[ReservedSegments].reservings, version="")
    for index, segment in enumerate(valuation.assessment.undertaking.segments):
        if segment.name not in results[ReservedSegments].reservings or segment.line.is_life:
            continue
        found = development(sources, index)
        for origin, gross in found.undiscounted.items():
            if gross == gross:
                amounts = {"best_estimate": gross, "best_estimate_ceded": found.undiscounted_ceded[origin]}
                identity: Row = {"segment": segment.name, "origin": origin, "year": day.year}
                closing = closing.with_row(CLAIMS_HISTORY, identity, amounts)
    return closing
