"""The ORSA report: Article 306 and EIOPA's guidelines on the ORSA, with the conclusion first."""

from app.filing.documents.drafts import orsa, risks
from app.filing.documents.outline import Outline, Topic
from app.filing.documents.outlines.shared import LIMITATIONS, RULES_OF_2027
from app.language import N_

_PROFILE = (
    Topic(
        "orsa.risks",
        N_("Main risks"),
        "EIOPA 7",
        N_("The risks as the board sees them, including those that no figure measures."),
        risks.overview,
    ),
    Topic(
        "orsa.appetite",
        N_("Risk appetite and limits"),
        "Directive, Art. 45(1)(a)",
        draft=orsa.appetite,
        covers=N_("The target coverage, and each limit."),
    ),
)
_PLAN = (
    Topic(
        "orsa.method",
        N_("Methods and assumptions"),
        "Art. 306(b)",
        N_("The strategy behind the plan, and where its assumptions come from."),
        orsa.method,
    ),
    Topic(
        "orsa.results",
        N_("Projected results"),
        "EIOPA 8",
        draft=orsa.projected_results,
        covers=N_("Premiums and results over the plan."),
    ),
)
_COMPLIANCE = (
    Topic(
        "orsa.central",
        N_("Under the business plan"),
        "EIOPA 10",
        draft=orsa.compliance,
        covers=N_("Capital requirements and own funds at each year-end."),
    ),
    Topic(
        "orsa.stresses",
        N_("In adverse scenarios"),
        "EIOPA 7, 10",
        N_("Why these scenarios were chosen, and how the mutual would respond."),
        orsa.stresses,
    ),
    Topic(
        "orsa.provisions",
        N_("Requirements on technical provisions"),
        "EIOPA 11",
        N_(
            "The actuarial function's view on whether these requirements will go on being met, and the risks in the "
            "calculation."
        ),
    ),
    RULES_OF_2027,
    Topic(
        "orsa.size",
        N_("Size and proportionality"),
        "Directive, Art. 4, 29a",
        draft=orsa.size,
        covers=N_("The size tests of 2027, over the plan."),
    ),
)
OUTLINE = Outline(
    (
        Topic(
            "orsa.conclusion",
            N_("Conclusion"),
            "Art. 306(a)",
            N_("The conclusions that the board draws from these results."),
            orsa.conclusion,
        ),
        Topic("orsa.profile", N_("Risk profile"), beneath=_PROFILE),
        Topic("orsa.plan", N_("Business plan"), beneath=_PLAN),
        Topic(
            "orsa.needs",
            N_("Overall solvency needs"),
            "Art. 306(c)",
            draft=orsa.needs,
            covers=N_("These needs beside the SCR and own funds."),
        ),
        Topic("orsa.compliance", N_("Continuous compliance with the requirements"), beneath=_COMPLIANCE),
        Topic(
            "orsa.deviation",
            N_("Deviation from the standard formula"),
            "Art. 306(d), EIOPA 12",
            N_("Whether the other assumptions of the standard formula suit the mutual."),
            orsa.deviation,
        ),
        Topic(
            "orsa.use",
            N_("Governance and use of the ORSA"),
            "EIOPA 2, 4, 13, 14",
            N_(
                "How the board steered and challenged the assessment, when it approved it, and the decisions on "
                "capital, plans and products that follow from it."
            ),
        ),
        LIMITATIONS,
    ),
    is_signed=True,
    in_2027=N_(
        "From 2027, a small and non-complex undertaking may carry out its ORSA every two years, and the "
        "assessments asked for may change."
    ),
)
