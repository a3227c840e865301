"""The SFCR and the RSR. Both follow Annex XX, and the RSR adds to the sections of the SFCR."""

from collections.abc import Mapping
from dataclasses import replace

from app.filing.documents.drafts import (
    business,
    capital,
    opinions,
    orsa,
    provisions,
    resilience,
    risks,
    summaries,
)
from app.filing.documents.outline import Drafter, Outline, Topic
from app.filing.documents.outlines.shared import LIMITATIONS
from app.language import N_

_OTHER = N_("Any other information")
_ANYTHING_ELSE = N_("Anything else that is material on this subject, or a statement that there is nothing.")

_BUSINESS = (
    Topic(
        "business.activity",
        N_("The mutual's business"),
        "Art. 293(1)",
        N_(
            "Name and legal form; the supervisor and the auditor, with their addresses; any group and qualifying "
            "holders; where the mutual operates; the year's significant events."
        ),
        business.activity,
    ),
    Topic(
        "business.underwriting",
        N_("Underwriting performance"),
        "Art. 293(2)",
        N_("What lies behind the year's results, by line of business and region, against the previous year."),
        business.underwriting_performance,
    ),
    Topic(
        "business.investments",
        N_("Investment performance"),
        "Art. 293(3)",
        N_(
            "Income and expenses by class of asset, against the previous year; gains and losses taken to equity; "
            "securitisations."
        ),
        business.investments,
    ),
    Topic(
        "business.other_activities",
        N_("Performance of other activities"),
        "Art. 293(4)",
        N_("Other material income and expenses, against the previous year."),
    ),
    Topic("business.other", _OTHER, "Art. 293(5)", _ANYTHING_ELSE),
)
_GOVERNANCE = (
    Topic(
        "governance.general",
        N_("General information on the system of governance"),
        "Art. 294(1), (9)",
        N_(
            "The board, its committees and the key functions; changes in the year; remuneration; material "
            "transactions with those who have influence; why the system suits the risks."
        ),
    ),
    Topic(
        "governance.fit_and_proper",
        N_("Fit and proper requirements"),
        "Art. 294(2)",
        N_("What is required of those who run the mutual or hold a key function, and how it is assessed."),
    ),
    Topic(
        "governance.risk_management",
        N_("Risk management system, including the ORSA"),
        "Art. 294(3), (4)",
        N_(
            "How risks are identified, measured, managed and reported; how the ORSA is carried out, how often the "
            "board approves it, and how it enters decisions."
        ),
    ),
    Topic(
        "governance.internal_control",
        N_("Internal control system"),
        "Art. 294(5)",
        N_("The system, and how the compliance function works."),
    ),
    Topic(
        "governance.audit",
        N_("Internal audit function"),
        "Art. 294(6)",
        N_("How it works, and how it stays independent and objective."),
    ),
    Topic("governance.actuarial", N_("Actuarial function"), "Art. 294(7)", N_("How it is organised and carried out.")),
    Topic(
        "governance.outsourcing",
        N_("Outsourcing"),
        "Art. 294(8)",
        N_("The policy, the critical or important activities that are outsourced, and the providers' countries."),
    ),
    Topic("governance.other", _OTHER, "Art. 294(10)", _ANYTHING_ELSE),
)
_MANAGED = N_("How this risk is assessed, where it is concentrated, how it is mitigated, and what changed in the year.")
_RISKS = (
    Topic("risks.underwriting", N_("Underwriting risk"), "Art. 295", _MANAGED, risks.underwriting),
    Topic(
        "risks.market",
        N_("Market risk"),
        "Art. 295",
        N_("How the prudent person principle is applied; concentrations, mitigation, and what changed in the year."),
        risks.market,
    ),
    Topic("risks.credit", N_("Credit risk"), "Art. 295", _MANAGED, risks.credit),
    Topic("risks.liquidity", N_("Liquidity risk"), "Art. 295(5)", _MANAGED, risks.liquidity),
    Topic("risks.operational", N_("Operational risk"), "Art. 295", _MANAGED, risks.operational),
    Topic(
        "risks.other_risks",
        N_("Other material risks"),
        "Art. 295(1)(f)",
        N_("Strategic, regulatory, reputational and other risks."),
    ),
    Topic(
        "risks.other",
        _OTHER,
        "Art. 295(6), (7)",
        draft=resilience.sensitivities,
        covers=N_("The methods and results of the sensitivity tests."),
    ),
)
_BASES = N_(
    "For each material class, the bases, methods and assumptions of its valuation, and how they differ from those "
    "of the accounts."
)
_VALUATION = (
    Topic("valuation.assets", N_("Valuation of assets"), "Art. 296(1)", _BASES, business.assets),
    Topic(
        "valuation.provisions",
        N_("Technical provisions"),
        "Art. 296(2)",
        N_(
            "Why they differ from the booked provisions; changes in assumptions; whether the volatility or matching "
            "adjustment or a transitional measure is used, and its effect."
        ),
        provisions.valuation,
    ),
    Topic(
        "valuation.liabilities",
        N_("Liabilities other than provisions"),
        "Art. 296(3)",
        _BASES,
        business.other_liabilities,
    ),
    Topic(
        "valuation.alternative",
        N_("Alternative methods for valuation"),
        "Art. 296(4)",
        N_("What is valued without a market price, why, on what assumptions and with what uncertainty."),
    ),
    Topic("valuation.other", _OTHER, "Art. 296(5)", draft=opinions.public_limitations, covers=LIMITATIONS.covers),
)
_CAPITAL = (
    Topic(
        "capital.own_funds",
        N_("Own funds"),
        "Art. 297(1)",
        N_(
            "How own funds are managed, and over what horizon; any transitional, ancillary, deducted or restricted "
            "item."
        ),
        capital.own_funds,
    ),
    Topic(
        "capital.requirements",
        N_("Solvency capital requirement and minimum capital requirement"),
        "Art. 297(2)",
        N_("The simplified calculations that are used, and any capital add-on, or a statement that there is none."),
        capital.requirements,
    ),
    Topic(
        "capital.duration",
        N_("Use of the duration-based equity risk sub-module"),
        "Art. 297(3)",
        draft=capital.duration_based,
        covers=N_("Whether it is used."),
    ),
    Topic(
        "capital.internal_model",
        N_("Differences between the standard formula and any internal model"),
        "Art. 297(4)",
        draft=capital.internal_model,
        covers=N_("Whether it is used."),
    ),
    Topic(
        "capital.compliance",
        N_("Non-compliance with the MCR and the SCR"),
        "Art. 297(5)",
        N_("Whether either was breached at any time in the year: when, by how much, why, and what was done."),
        capital.compliance,
    ),
    Topic("capital.other", _OTHER, "Art. 297(6), 298", _ANYTHING_ELSE),
)
_CHAPTERS = (
    Topic("business", N_("Business and performance"), beneath=_BUSINESS),
    Topic("governance", N_("System of governance"), beneath=_GOVERNANCE),
    Topic("risks", N_("Risk profile"), draft=risks.overview, beneath=_RISKS),
    Topic("valuation", N_("Valuation for solvency purposes"), beneath=_VALUATION),
    Topic("capital", N_("Capital management"), beneath=_CAPITAL),
)

# By the key of a public section: the article, what it asks, and what is drafted.
_FOR_THE_SUPERVISOR: Mapping[str, tuple[str, str, Drafter | None]] = {
    "business.activity": (
        "Art. 307(1)",
        N_("Trends, competitive position and legal issues over the plan; objectives, strategy and timetable."),
        None,
    ),
    "business.underwriting": (
        "Art. 307(2)",
        N_(
            "The year against its projections, what may affect the years to come, and the risk mitigation bought in "
            "the year."
        ),
        orsa.projected_results,
    ),
    "business.investments": (
        "Art. 307(3), (4)",
        N_(
            "The performance of each class; expected returns and the market assumptions behind them; other income and "
            "expenses over the plan."
        ),
        None,
    ),
    "governance.general": (
        "Art. 308(1), (2)",
        N_(
            "Delegations and reporting lines; the remuneration of board members against the previous year; who holds "
            "each key function."
        ),
        None,
    ),
    "governance.risk_management": (
        "Art. 308(3), (4)",
        N_(
            "The strategy for each risk; risks outside the SCR; how ratings are checked; how the ORSA is documented "
            "and reviewed."
        ),
        orsa.needs,
    ),
    "governance.internal_control": (
        "Art. 308(5)",
        N_("The key procedures, the compliance work of the year, and the compliance policy."),
        None,
    ),
    "governance.audit": (
        "Art. 308(6)",
        N_(
            "The year's audits, their findings and what followed; the audit policy and plan; any other key function "
            "that the auditors hold."
        ),
        None,
    ),
    "governance.actuarial": ("Art. 308(7)", N_("The work of the year in each area of responsibility."), None),
    "governance.outsourcing": (
        "Art. 308(8)",
        N_("Why each activity is outsourced, to whom, and how it is overseen."),
        None,
    ),
    "risks.underwriting": (
        "Art. 309(2), (5)",
        N_("The exposures expected over the plan, and the mitigation in place or under consideration."),
        opinions.reinsurance,
    ),
    "risks.market": (
        "Art. 309(2)–(4)",
        N_("Concentrations to come; collateral, securities lending and loans."),
        risks.concentrations,
    ),
    "risks.other": (
        "Art. 309(7)",
        N_("The assumptions of the stress tests, and how their results are used."),
        orsa.stresses,
    ),
    "valuation.provisions": (
        "Art. 310",
        N_("The assumptions on future management actions and on members' behaviour."),
        provisions.against_experience,
    ),
    "capital.own_funds": (
        "Art. 311(1)",
        N_("The terms of the main items, and any plan to raise or repay own funds."),
        None,
    ),
    "capital.requirements": (
        "Art. 311(2)",
        N_(
            "How the SCR and the MCR are expected to move, any foreseeable risk of not covering them, and the plans "
            "to prevent it."
        ),
        orsa.projected_capital,
    ),
}


def _supplemented(topic: Topic) -> Topic:
    if topic.draft is opinions.public_limitations:
        return replace(topic, draft=opinions.limitations)
    if topic.key not in _FOR_THE_SUPERVISOR:
        return replace(topic, beneath=[_supplemented(one) for one in topic.beneath]) if topic.beneath else topic
    title = N_("Further information for the supervisor")
    return replace(
        topic, beneath=[Topic(f"rsr.{topic.key}", title, *_FOR_THE_SUPERVISOR[topic.key], is_numbered=False)]
    )


_SUMMARY = N_("Summary")
_CHANGES = N_("The year's material changes in the business, governance, risks, valuation and capital.")
SFCR = Outline(
    (
        Topic(
            "sfcr.summary",
            _SUMMARY,
            "Art. 292",
            _CHANGES,
            summaries.for_members,
            is_numbered=False,
            in_2027=N_("It becomes a part of its own for members, of five pages at most."),
        ),
        *_CHAPTERS,
    ),
    numbers="ABCDE",
    starts_pages=True,
    has_templates=True,
    in_2027=N_(
        "From 2027 the report splits in two, a part for members and a part for professionals, and this outline "
        "may change."
    ),
)
RSR = Outline(
    (
        Topic("rsr.summary", _SUMMARY, "Art. 304(2)", _CHANGES, summaries.for_supervisor, is_numbered=False),
        *map(_supplemented, _CHAPTERS),
    ),
    numbers="ABCDE",
    starts_pages=True,
    in_2027=N_(
        "From 2027 this outline may change with that of the SFCR, and a small and non-complex undertaking may "
        "report as seldom as every five years."
    ),
)
