"""The report of the actuarial function: Article 272, and Article 48 of the Directive."""

from app.filing.documents.drafts import opinions, provisions, resilience, summaries
from app.filing.documents.outline import Outline, Topic
from app.filing.documents.outlines.shared import LIMITATIONS
from app.language import N_

_PROVISIONS = (
    Topic(
        "actuarial.amounts",
        N_("Amounts and changes"),
        "Art. 272(1)(g)",
        draft=provisions.amounts,
        covers=N_("The provisions, and what explains their change from one year to the next."),
    ),
    Topic(
        "actuarial.methods",
        N_("Methods and assumptions"),
        "Art. 272(1)–(3)",
        N_(
            "Why the segments, methods and assumptions suit the business; what changed in them; the approximations; "
            "options and guarantees; whether the IT systems are adequate."
        ),
        provisions.methods_by_segment,
        in_2027=N_(
            "The best estimate must not rely too much on past data where climate trends matter, and expenses follow "
            "the board's decisions on new business."
        ),
    ),
    Topic(
        "actuarial.experience",
        N_("Estimates against experience"),
        "Art. 272(4)",
        N_("What the gaps say of the data, assumptions and methods, and what you changed as a result."),
        provisions.against_experience,
    ),
    Topic(
        "actuarial.uncertainty",
        N_("Uncertainty of the estimates"),
        "Art. 272(1)(b), 272(5)",
        draft=provisions.uncertainty,
        covers=N_("The sources and the degree of uncertainty."),
    ),
    Topic(
        "actuarial.sensitivities",
        N_("Sensitivities"),
        "Art. 272(5)",
        draft=resilience.sensitivities,
        covers=N_("The effect of each major risk."),
    ),
    Topic(
        "actuarial.adequacy",
        N_("Opinion on the technical provisions"),
        "Art. 272(5)",
        N_("Whether the provisions are reliable and adequate, with your reasons and any concern."),
    ),
)
_DATA = (
    Topic(
        "actuarial.checks",
        N_("Checks and reconciliations"),
        "Directive, Art. 48(1)(c)",
        N_("Where the data come from, and whether they are complete, accurate and appropriate."),
        opinions.data_quality,
    ),
    LIMITATIONS,
)
OUTLINE = Outline(
    (
        Topic(
            "actuarial.summary",
            N_("Summary and conclusions"),
            "Art. 272(8)",
            N_(
                "Your conclusions in a few lines, the work done, and how the function is kept free of conflicts of "
                "interest."
            ),
            summaries.actuarial,
        ),
        Topic("actuarial.provisions", N_("Technical provisions"), beneath=_PROVISIONS),
        Topic("actuarial.data", N_("Data quality"), beneath=_DATA),
        Topic(
            "actuarial.underwriting",
            N_("Opinion on the underwriting policy"),
            "Art. 272(6)",
            N_(
                "Your opinion on the sufficiency of premiums; the effect of inflation, legal risk, changes in the "
                "portfolio and bonus-malus systems; anti-selection."
            ),
            opinions.underwriting,
        ),
        Topic(
            "actuarial.reinsurance",
            N_("Opinion on reinsurance"),
            "Art. 272(7)",
            N_(
                "Your opinion on how the programme fits the risks and the underwriting policy, on the reinsurers' "
                "standing, on the cover under stress, and on the amounts recoverable."
            ),
            opinions.reinsurance,
            in_2027=N_("The credit taken for reinsurance must match the risk that is really transferred."),
        ),
        Topic(
            "actuarial.risk_management",
            N_("Contribution to risk management"),
            "Directive, Art. 48(1)(i)",
            N_("The part that the function took in the calculation of the SCR and in the ORSA."),
            summaries.risk_management,
        ),
        Topic(
            "actuarial.recommendations",
            N_("Recommendations and their follow-up"),
            "Art. 272(8)",
            N_("The deficiencies that you found. The remedies go in the table of recommendations."),
            opinions.recommendations,
        ),
    ),
    is_signed=True,
)
