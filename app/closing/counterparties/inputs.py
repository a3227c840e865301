"""The table of reinsurers, banks and debtors."""

from app.closing.rules.names import COUNTERPARTIES
from app.language import N_
from app.model.fields import Choice, Field, Flag, Integer, Rate, positive_amount
from app.model.needs import BROKER, Need
from app.model.tables import Declaration, Proportion

_COUNTERPARTIES = (
    Field(
        "name",
        N_("Name"),
        N_("Rows with the same name count as a single counterparty."),
        required=True,
        loose_names=("contrepartie", "counterparty", "réassureur"),
    ),
    Choice(
        "kind",
        N_("Kind"),
        N_("A deposit is one with a cedant. Overdue is an intermediary's debt over three months old."),
        required=True,
        aliases=("type",),
        options=COUNTERPARTIES,
        synonyms=dict.fromkeys(("caution", "caution donnée", "garantie", "lettre de confort", "aval"), "guarantee"),
    ),
    Integer(
        "credit_step",
        N_("Credit quality step"),
        N_("0 (AAA) to 6. Blank means unrated."),
        minimum=0,
        maximum=6,
        aliases=("CQS", "échelon", "échelon de crédit"),
        loose_names=("échelon de qualité de crédit", "qualité de crédit", "notation", "rating"),
    ),
    positive_amount(
        "exposure",
        N_("Exposure"),
        N_(
            "For a reinsurer, its recoverables and related debts. "
            "For a guarantee given, its nominal less the liability that the balance sheet holds for it."
        ),
        default=0.0,
        loose_names=("montant", "amount", "encours", "solde"),
        expected=True,
    ),
    positive_amount(
        "mitigation",
        N_("Risk-mitigating effect"),
        N_("For a reinsurer, the underwriting capital that its treaties save (Article 196)."),
        default=0.0,
        loose_names=("atténuation", "effet d'atténuation", "risk mitigation"),
        blank_is_not_zero=True,
    ),
    Rate(
        "share",
        N_("Share of recoverables"),
        N_(
            "If given, Margelle computes the reinsurer's recoverables and, if it is blank, its risk-mitigating effect. "
            "The exposure then holds only its other debts. It applies to the treaties that name no reinsurer."
        ),
        minimum=0,
        maximum=1,
        aliases=("part", "quote-part"),
    ),
    Rate(
        "solvency_ratio",
        N_("Solvency ratio"),
        N_(
            "Of an insurer under Solvency II: its eligible own funds over its SCR. It stands in for a rating. "
            "Below 100 %, a reinsurer's treaties count in part only (Article 211)."
        ),
        minimum=0,
        maximum=20,
        aliases=("ratio de solvabilité", "couverture du SCR", "SCR ratio"),
        usual=(0.25, 20),
    ),
    Choice(
        "status",
        N_("Status"),
        N_(
            "The special cases of Articles 199 and 211. A State guarantee and a breach of the MCR prevail over a "
            "rating. A reinsurer is not eligible below its SCR with no recovery plan, or outside the equivalent "
            "regimes without step 3 or better."
        ),
        options={
            "exempt": N_("State or State-guaranteed"),
            "bank": N_("Bank that meets its requirements"),
            "equivalent": N_("Insurer in an equivalent regime"),
            "below_minimum": N_("Insurer below its MCR"),
            "ineligible": N_("Reinsurer that is not eligible"),
        },
    ),
    positive_amount(
        "collateral",
        N_("Collateral"),
        N_("What secures a reinsurer's or a derivative's debt. For a loan, the risk-adjusted value of the security."),
        "nantissement",
        "collatéral",
        default=0.0,
    ),
    Choice(
        "collateral_kind",
        N_("Kind of collateral"),
        N_("Pledged securities count for a part of their market value (Article 112)."),
        default="pledged",
        options={
            "pledged": N_("Pledged securities"),
            "pledged_unprotected": N_("Pledged, exposed to the custodian"),
            "adjusted": N_("Cash, or value already adjusted"),
        },
        synonyms={"cash": "adjusted", "espèces": "adjusted", "titres": "pledged"},
    ),
    Flag(
        "collateral_apart",
        N_("Collateral apart"),
        N_("Your share of the insolvent estate ignores the collateral, which then counts in full (Article 197(7))."),
        default=False,
    ),
    positive_amount(
        "deposit",
        N_("Cash deposit"),
        N_("What a reinsurer has left with you. It secures its debt, and is a liability of the balance sheet."),
        "dépôt espèces",
        "dépôt",
        default=0.0,
    ),
    Flag(
        "encumbered",
        N_("Encumbered"),
        N_("The reinsurer has pledged at least 60 % of its assets."),
        default=False,
    ),
)

COUNTERPARTY_LIST = Declaration(
    "counterparties",
    N_("Counterparties"),
    N_("Reinsurers, banks and debtors, for counterparty default risk."),
    _COUNTERPARTIES,
    (),
    proportions=(Proportion("exposure", 1 / 2000, 30), Proportion("collateral", 0, 10)),
    need=Need("accounts", BROKER, ("reinsured",)),
)
