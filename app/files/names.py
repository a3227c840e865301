"""The columns of a claims listing, and what people call the tables and columns that are declared elsewhere."""

from app.closing.provisions.inputs import TABLES
from app.language import N_
from app.model.fields import Amount, Day, Field
from app.model.tables import Declaration
from app.studies.construction.inputs import SITE_CLAIMS

SEGMENT = Field(
    "segment",
    N_("Segment"),
    N_("The segment's name, the same in every table."),
    aliases=("line", "lob", "line of business", "branche", "garantie", "portefeuille", "portfolio"),
)

CLAIMS = Declaration(
    "claims",
    N_("Claims listing"),
    N_("One line for each payment or change of reserve. It is turned into triangles."),
    (
        SEGMENT,
        Day(
            "occurrence_date",
            N_("Occurrence date"),
            N_("When the claim occurred."),
            required=True,
            aliases=(
                *("occurrence", "occurred", "accident date", "loss date", "date of loss", "origin date", "claim date"),
                *("survenance", "date de sinistre", "date de soins", "date surv", "dt survenance", "accident year"),
                *("date de survenance", "année de survenance", "exercice de survenance"),
                *("mois de soins", "mois de survenance", "dt surv", "dt soins", "date sin", "date d'accident"),
            ),
        ),
        Day(
            "payment_date",
            N_("Payment date"),
            N_("When the line was paid or booked."),
            required=True,
            aliases=(
                *("paid date", "date paid", "paid on", "date of payment", "transaction date", "settlement date"),
                *("booking date", "date de paiement", "date de règlement", "date comptable", "date de mouvement"),
                *("date d'opération", "dt règlement", "dt paiement", "payé le", "réglé le"),
                *("mois de paiement", "mois de règlement", "date réglt", "dt réglt", "date de remboursement"),
            ),
        ),
        Amount(
            "amount",
            N_("Amount"),
            N_("The payment on this line."),
            required=True,
            aliases=(
                *("paid", "payment", "paid amount", "amount paid", "payment amount", "montant réglé", "montant payé"),
                *("règlement", "règlements", "paiement", "montant du règlement", "montant du paiement", "réglé"),
                *("montant remboursé", "remboursement", "prestation", "prestations", "mt réglt", "mt règlement"),
            ),
        ),
        Amount(
            "case_reserve",
            N_("Case reserve"),
            N_("The claim's reserve after this line, or the change in it."),
            aliases=(
                *("reserve", "case reserves", "outstanding", "provision", "provisions", "provision dossier", "PSAP"),
                *("réserve dossier", "provision dossier par dossier", "reste à payer", "RAP"),
            ),
        ),
        Amount(
            "recovery",
            N_("Recovery"),
            N_("Salvage and subrogation received. It is deducted from payments."),
            aliases=("recoveries", "salvage", "subrogation", "recours", "recours encaissés", "recours encaissé"),
        ),
        Field(
            "claim_number",
            N_("Claim number"),
            N_("Joins the lines of one claim."),
            aliases=(
                *("claim", "claim id", "claim no", "claim ref", "sinistre", "n° sinistre", "no sinistre", "dossier"),
                *("num sin", "num sinistre", "id sinistre", "n° dossier", "numéro de dossier", "référence sinistre"),
            ),
        ),
    ),
    (),
    aliases=("listing", "sinistres", "liste des sinistres", "listing sinistres", "claim listing"),
)

TABLE_NAMES = {
    "settings": ("paramètres", "paramétrage"),
    "curve": ("taux", "yield curve", "risk-free curve", "courbe de taux", "courbe EIOPA", "RFR"),
    "mortality_table": ("TH 00-02", "TF 00-02", "TH00-02", "TF00-02", "TH0002", "TF0002", "mortalité", "mortality"),
}

_BY_KEY = {
    "segment": ("segment name", "nom du segment", "GRH", "portefeuille", "portfolio"),
    "lob": ("ligne d'activité", "ligne métier", "LoB S2"),
    "ceded_share": ("part cédée", "quote-part", "quote-part cédée", "cession", "quota share", "cession rate"),
    "claims_expense_ratio": ("frais de gestion des sinistres", "taux de frais de gestion des sinistres", "FGS", "ULAE"),
    "excess_of_loss": ("XS", "XL", "excédent de sinistres"),
    "previous": ("N-1", "primes N-1", "primes acquises N-1", "cotisations N-1", "cotisations acquises N-1"),
    "last": ("N", "primes N", "primes acquises N", "cotisations N", "cotisations acquises N"),
    "next": (
        *("N+1", "primes N+1", "primes acquises N+1", "cotisations N+1", "cotisations acquises N+1"),
        *("budget N+1", "prévision N+1"),
    ),
    "recognised_next": ("recognized next",),
    "existing_later": ("FP existing",),
    "future_later": ("FP future",),
    "unearned": ("PPNA", "PCNA", "UPR", "primes non acquises", "cotisations non acquises", "unearned premium"),
    "written": ("primes émises", "cotisations émises", "primes émises N", "cotisations émises N", "written premium"),
    "loss_ratio": ("ratio S/C", "sinistres à primes", "ratio de sinistralité", "taux de sinistralité", "sinistralité"),
    "expense_ratio": ("ratio de frais", "frais"),
    "gross": ("flux brut", "flux bruts", "bruts", "montant brut"),
    "ceded": ("flux cédé", "flux cédés", "cédés", "montant cédé"),
    "maturity": ("maturités", "maturities", "tenor", "durée", "terme"),
    "rate": ("spot rate", "taux spot", "zero rate", "taux ZC", "rates", "yield"),
    "credit_step": ("échelon de qualité de crédit", "qualité de crédit", "notation", "rating"),
    "exposure": ("montant", "amount", "encours", "solde"),
    "mitigation": ("atténuation", "effet d'atténuation", "risk mitigation"),
    "name": ("contrepartie", "counterparty", "réassureur"),
    "sex": ("sexe", "genre", "gender"),
}
# They apply after the names that a column declares itself.
COLUMN_NAMES = {
    column: _BY_KEY.get(column.key, ())
    for table in ("segments", "premiums", "cashflows", "curve", "counterparties", "annuitants")
    for column in TABLES[table].columns
}
_LIKE_A_LISTING = {
    "occurrence_year": "occurrence_date",
    "year": "payment_date",
    "paid": "amount",
    "outstanding": "case_reserve",
    "recovered": "recovery",
}
COLUMN_NAMES |= {SITE_CLAIMS.column(key): (like, *CLAIMS.column(like).aliases) for key, like in _LIKE_A_LISTING.items()}
COLUMN_NAMES |= {
    TABLES[table].column(key): names
    for table, key, names in (
        ("site_premiums", "premium", ("primes émises", "cotisations émises")),
        ("accounts", "written", ("cotisations émises",)),
        ("accounts", "earned", ("cotisations acquises",)),
        ("accounts", "claims", ("charge de sinistres", "charge de prestations")),
        ("claims_history", "origin", ("survenance", "exercice de survenance")),
        ("claims_history", "year", ("année d'inventaire", "exercice d'inventaire", "année d'arrêté")),
        ("claims_history", "best_estimate", ("BE non actualisé",)),
        ("claims_history", "case_reserves", ("provisions dossier",)),
    )
}

# Their headers may give the year itself.
YEARLY_COLUMNS = {TABLES["premiums"].column(key) for key in ("previous", "last", "next")}

# These may be left out, but hardly by someone whose table has columns that were not understood.
EXPECTED_COLUMNS = {
    TABLES[table].column(key)
    for table, key in (
        ("premiums", "last"),
        ("premiums", "next"),
        ("cashflows", "gross"),
        ("counterparties", "exposure"),
        ("assets", "value"),
        ("balance_sheet", "statutory"),
        ("sums_insured", "sum_insured"),
    )
}
EXPECTED_COLUMNS.add(SITE_CLAIMS.column("paid"))
# An income statement may show these with a minus sign.
CHARGES = {
    TABLES["accounts"].column(key)
    for key in ("claims", "administration", "investment", "claims_management", "acquisition", "overheads")
} | {TABLES["accounts"].column(key) for key in ("written_ceded", "earned_ceded")}
# An empty cell counts as zero, but here it is more often a figure that was lost.
SELDOM_BLANK = {TABLES["cashflows"].column("gross"), TABLES["sums_insured"].column("sum_insured")}
