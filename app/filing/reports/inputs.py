"""What she chooses about the report. None of it changes a figure, so it stays open in a locked closing."""

from app.language import N_
from app.model.fields import Field, Flag, Paragraph

CHAPTERS = {
    "summary": N_("Summary"),
    "data": N_("Data and their quality"),
    "reserving": N_("Reserving"),
    "validation": N_("Validation of the reserves"),
    "construction": N_("Construction"),
    "best_estimate": N_("Best estimate"),
    "capital": N_("Capital and own funds"),
    "risk_margin": N_("Risk margin"),
    "rules_2027": N_("Impact of the 2027 rules"),
    "comparison": N_("Change since the previous closing"),
    "treaty": N_("Treaty pricing"),
    "allocation": N_("Capital allocation"),
    "scenarios": N_("Economic scenarios"),
    "mortality": N_("Experience mortality"),
    "orsa": N_("ORSA"),
    "notices": N_("Entered amounts and notices"),
}
STUDY_CHAPTERS = ("construction", "treaty", "allocation", "scenarios", "mortality", "orsa")

CHAPTER_SETTINGS = tuple(
    Flag(f"report.{key}", label, N_("Whether the report has this section."), default=True, in_lock=False)
    for key, label in CHAPTERS.items()
)
AUTHOR = Field("report.author", N_("Signing actuary"), N_("The name on the report's first page."), in_lock=False)
OPINION = Paragraph(
    "report.opinion", N_("Opinion"), N_("Your conclusion, on the summary page."), in_lock=False, on_roll="dropped"
)
SIMPLIFICATION = Paragraph(
    "report.simplification",
    N_("Choice of method"),
    N_("Why the method of the risk margin suits the nature, scale and complexity of your risks."),
    in_lock=False,
)
WORDING_SETTINGS = (AUTHOR, OPINION, SIMPLIFICATION)
INPUTS = (*CHAPTER_SETTINGS, *WORDING_SETTINGS)
