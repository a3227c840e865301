"""The columns of a claims listing, and the triangles that it gives."""

from app.language import N_
from app.model.fields import Amount, Day, Field
from app.model.tables import Declaration

CLAIMS_KINDS = {"paid": N_("Paid claims"), "incurred": N_("Incurred claims")}  # the triangles that a file may name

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
            loose_names=("règlements cumulés", "paiements cumulés", "cumul réglé", "cumulative paid", "paid to date"),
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
