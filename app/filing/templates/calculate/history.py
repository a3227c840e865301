"""What next year's S.19.01 needs to remember of this closing."""

from app.closing.run import Results
from app.filing.templates.calculate.development import development
from app.filing.templates.calculate.sources import FilingSources
from app.model.closing import Closing


def with_estimates_recorded(outcome: Results) -> Closing:
    """With each accident year's undiscounted best estimate among the earlier ones, where it is known as reported."""
    closing, results = outcome.closing, outcome.results
    day = closing.setting("valuation_date")
    if results is None or results.differences or (day.month, day.day) != (12, 31):
        return closing
    sources = FilingSources(results.assessment, results.figures, outcome.reservings, version="")
    for index, segment in enumerate(results.assessment.undertaking.segments):
        if segment.name not in outcome.reservings or segment.line.is_life:
            continue
        found = development(sources, index)
        for origin, gross in found.undiscounted.items():
            if gross == gross:
                amounts = {"best_estimate": gross, "best_estimate_ceded": found.undiscounted_ceded[origin]}
                identity = {"segment": segment.name, "origin": origin, "year": day.year}
                closing = closing.with_row("claims_history", identity, amounts)
    return closing
