"""The step of the exports."""

from app.language import N_
from app.model.pages import Step

STEP = Step(
    "export",
    N_("Export"),
    N_("Are these the figures that I sign? Take them away as a report, templates and workbooks."),
    rank=7,
    needs_results=True,
    is_ready=lambda results: results.is_finished,
)
