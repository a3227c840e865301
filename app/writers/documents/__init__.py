"""The five documents as Word files and as PDF, from one description."""

from pathlib import Path

from app.filing.documents.description import Description
from app.filing.documents.inputs import LOGO, STYLES
from app.model.closing import Closing

SUFFIXES = (".docx", ".pdf")


def document_file(description: Description, suffix: str, closing: Closing) -> bytes:
    """With the logo and the styles that the closing names."""
    from app.writers.documents.house_style import blank_document, read_logo
    from app.writers.documents.typeset import as_pdf
    from app.writers.documents.word import as_word

    logo = read_logo(closing[LOGO]) if closing[LOGO] else None
    if suffix == ".pdf":
        return as_pdf(description, logo)
    return as_word(description, blank_document(closing[STYLES]), logo)


def house_files(closing: Closing) -> list[Path]:
    """Her logo and her file of styles, which no document may replace."""
    return [Path(name) for name in (closing[LOGO], closing[STYLES]) if name]
