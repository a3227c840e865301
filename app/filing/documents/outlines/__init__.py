"""The outline of each document, after Delegated Regulation 2015/35 as first published, in Margelle's own words."""

from app.filing.documents.outlines import actuarial, board, orsa, supervisory

OUTLINES = {
    "board": board.OUTLINE,
    "actuarial": actuarial.OUTLINE,
    "sfcr": supervisory.SFCR,
    "rsr": supervisory.RSR,
    "orsa": orsa.OUTLINE,
}
SECTION_KEYS = {entry.topic.key for outline in OUTLINES.values() for entry in outline.entries()}
