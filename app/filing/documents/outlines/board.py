"""The board paper: four pages at most, before her own text."""

from app.filing.documents.drafts import summaries
from app.filing.documents.outline import Outline, Topic
from app.filing.documents.outlines.shared import LIMITATIONS, RULES_OF_2027
from app.language import N_

OUTLINE = Outline(
    (
        Topic(
            "board.solvency",
            N_("The mutual's solvency"),
            draft=summaries.board_solvency,
            covers=N_("Whether the requirements and the target are met."),
        ),
        Topic(
            "board.changes",
            N_("What changed, and why"),
            draft=summaries.board_changes,
            covers=N_("The year's business, and the main causes of the change in coverage."),
        ),
        Topic(
            "board.threats",
            N_("What could hurt"),
            draft=summaries.board_threats,
            covers=N_("The largest risks, the worst shock and the worst scenario of the ORSA."),
        ),
        RULES_OF_2027,
        Topic(
            "board.decisions",
            N_("Decisions put to the board"),
            asks=N_("What the board is asked to approve or to decide, and what you recommend."),
            draft=summaries.board_decisions,
        ),
        LIMITATIONS,
    ),
    is_brief=True,
)
