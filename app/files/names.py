"""The columns of a claims listing, and what people call the tables and columns that are declared elsewhere."""

from app.files.claims import CLAIMS
from app.studies.construction.inputs import SITE_CLAIMS
from app.wiring import wired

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
    for column in wired().tables[table].columns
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
    wired().tables[table].column(key): names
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
YEARLY_COLUMNS = {wired().tables["premiums"].column(key) for key in ("previous", "last", "next")}

# These may be left out, but hardly by someone whose table has columns that were not understood.
EXPECTED_COLUMNS = {
    wired().tables[table].column(key)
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
    wired().tables["accounts"].column(key)
    for key in ("claims", "administration", "investment", "claims_management", "acquisition", "overheads")
} | {wired().tables["accounts"].column(key) for key in ("written_ceded", "earned_ceded")}
# An empty cell counts as zero, but here it is more often a figure that was lost.
SELDOM_BLANK = {wired().tables["cashflows"].column("gross"), wired().tables["sums_insured"].column("sum_insured")}
