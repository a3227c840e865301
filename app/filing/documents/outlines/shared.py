"""Topics that several documents hold."""

from app.filing.documents.drafts import opinions, resilience
from app.filing.documents.outline import Topic
from app.language import N_

LIMITATIONS = Topic(
    "limitations",
    N_("Limitations"),
    draft=opinions.limitations,
    covers=N_("Each accepted warning with your reason, and what the calculation takes on trust."),
)
RULES_OF_2027 = Topic(
    "rules_2027",
    N_("What the 2027 review does"),
    draft=resilience.rules_of_2027,
    covers=N_("Coverage under both sets of rules, and the changes that matter most."),
)
