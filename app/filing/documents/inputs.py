"""What she gives to the documents. None of it moves a figure, so all of it stays open in a locked closing."""

from collections.abc import Iterator

from app.language import N_
from app.model.fields import Choice, Day, Field, Flag, Paragraph, Year
from app.model.tables import Declaration, Row, Table

KINDS = {
    "board": N_("Board paper"),
    "actuarial": N_("Report of the actuarial function"),
    "sfcr": N_("Solvency and financial condition report"),
    "rsr": N_("Regular supervisory report"),
    "orsa": N_("ORSA report"),
}


def _marked_for_review(table: Table) -> Iterator[Row]:
    return ({**row, "to_review": True} for row in table.rows)


TEXTS = Declaration(
    "report_texts",
    N_("Texts of the reports"),
    N_("What you write in the five documents, section by section."),
    (
        Field("section", N_("Section of a report"), N_("Its key, such as governance.audit."), required=True),
        Paragraph("text", N_("Your text"), N_("A figure's name in braces stands for its value.")),
        Flag(
            "replaces",
            N_("Replaces the drafted sentences"),
            N_("Otherwise it follows them. Tables and charts stay."),
            default=False,
        ),
        Flag("to_review", N_("To review"), N_("It was written for an earlier closing."), default=False),
        Field(
            "written_on",
            N_("Inputs when written"),
            N_("Their fingerprint. A text that replaces drafted sentences is to review once it changes."),
        ),
    ),
    ("section",),
    step="export",
    in_lock=False,
    on_roll="kept",
    next_year=_marked_for_review,
    shared_with_studies=True,
)

_STATES = {
    "open": N_("Not started"),
    "started": N_("Under way"),
    "done": N_("Carried out"),
    "dropped": N_("Abandoned"),
}
CLOSED = ("done", "dropped")


def _still_open(table: Table) -> Iterator[Row]:
    return (row for row in table.rows if row.get("state") not in CLOSED)


RECOMMENDATIONS = Declaration(
    "recommendations",
    N_("Recommendations"),
    N_("Those of the actuarial function. Next year's closing keeps the ones that are still open."),
    (
        Field("recommendation", N_("Recommendation"), N_("What should be done."), required=True),
        Year(
            "year", N_("Made for the year"), N_("That of the report which first made it."), minimum=1990, maximum=2200
        ),
        Field("owner", N_("In charge"), N_("Who is to do it.")),
        Day("due", N_("Deadline"), N_("When it should be done.")),
        Choice("state", N_("Progress"), N_("Where it stands."), default="open", options=_STATES),
        Field("follow_up", N_("Follow-up"), N_("What has been done since.")),
    ),
    (),
    step="export",
    in_lock=False,
    on_roll="kept",
    next_year=_still_open,
    shared_with_studies=True,
)

LOGO = Field(
    "report.logo",
    N_("Logo"),
    N_("The path of a PNG or JPEG file, for the first page of the five documents."),
    in_lock=False,
    listed="never",
)
STYLES = Field(
    "report.styles",
    N_("Word styles"),
    N_("The path of a .docx or .dotx file. The Word documents take its styles, margins, header and footer."),
    in_lock=False,
    listed="never",
)
