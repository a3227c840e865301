"""The register of large claims, and how each segment treats them."""

from dataclasses import replace
from datetime import date

from app.closing.rules.names import PERIL_SYNONYMS, PERILS
from app.language import N_, _
from app.model.display import show_date
from app.model.fields import Choice, Day, Field, Number, Rate, Value, Year, positive_amount
from app.model.needs import CLAIMS_TEAM, Need
from app.model.parsing import Cell, cell_text, parse_date
from app.model.periods import origin_period
from app.model.tables import SEGMENT, Declaration

TREATMENTS = {"removed": N_("Cleared of them"), "capped": N_("Capped at the threshold"), "kept": N_("Left whole")}
LAWS = {
    "pareto": N_("Pareto"),
    "generalised_pareto": N_("Generalised Pareto"),
    "lognormal": N_("Lognormal"),
    "weibull": N_("Weibull"),
}


class DayOrPeriod(Day):
    """A date, or a year, a quarter or a month as a triangle names it."""

    def is_period(self, cell: Cell) -> bool:
        return not isinstance(cell, date) and origin_period(cell_text(cell)) is not None

    def _parse(self, cell: Cell, mark: str | None) -> Value:
        return cell_text(cell).strip() if self.is_period(cell) else parse_date(cell)

    def show(self, value: Value) -> str:
        return show_date(value) if isinstance(value, date) else str(value)

    def expects(self) -> str:
        return _("date or year")


REGISTER = Declaration(
    "large_claims",
    N_("Register of large claims"),
    N_("One row for each claim, settled ones included. More rows, each with its date, give a claim's history."),
    (
        replace(SEGMENT, loose_names=(*SEGMENT.loose_names, "branche", "garantie")),
        Field(
            "claim",
            N_("Claim"),
            N_("Its number, the same at each date."),
            required=True,
            aliases=("n° sinistre", "numéro de sinistre", "n° de sinistre", "claim number", "claim id", "dossier"),
            loose_names=("référence", "n° dossier", "numéro", "id"),
        ),
        DayOrPeriod(
            "occurred",
            N_("Occurred"),
            N_("Its date. The year is enough for a yearly triangle."),
            required=True,
            aliases=("date de survenance", "année de survenance", "exercice de survenance", "accident year"),
            loose_names=("origin", "year", "année", "exercice", "date du sinistre", "accident date", "date of loss"),
        ),
        positive_amount(
            "paid",
            N_("Paid to date"),
            N_("Cumulative, from the first euro, and less recoveries if the triangle is."),
            *("payé", "payés", "règlements", "réglé", "règlements cumulés", "montant réglé"),
            default=0.0,
            expected=True,
            seldom_blank=True,
        ),
        positive_amount(
            "case_reserve",
            N_("Case reserve"),
            N_("What the claims handler expects still to pay."),
            *("provision", "provision dossier", "PSAP", "suspens", "réserve", "outstanding", "reste à payer"),
            expected=True,
        ),
        positive_amount(
            "incurred",
            N_("Incurred"),
            N_("Paid plus the case reserve, in place of that reserve."),
            *("charge", "charge totale", "coût total"),
            blank_is_not_zero=True,
        ),
        positive_amount(
            "ultimate",
            N_("Selected ultimate"),
            N_("Your own estimate of its whole cost. Blank means paid plus the case reserve."),
            *("ultime", "charge ultime"),
            blank_is_not_zero=True,
        ),
        Field("reason", N_("Reason"), N_("Why you selected that ultimate."), aliases=("motif", "justification")),
        Year(
            "settled_in",
            N_("Settlement year"),
            N_("When its reserve will be paid, in one sum. Blank follows the triangle's pattern."),
            minimum=1900,
            maximum=2200,
        ),
        DayOrPeriod(
            "valued",
            N_("As at"),
            N_("The date or the year-end at which it stood so. Blank means this closing."),
            aliases=("date d'arrêté", "date d'inventaire", "année d'inventaire", "vu au", "valuation date"),
        ),
        Field("event", N_("Event"), N_("Claims of one event are added up for a cover per event."), default=""),
        Choice(
            "peril",
            N_("Peril"),
            N_("For the treaties that cover some perils alone."),
            options=PERILS,
            synonyms=PERIL_SYNONYMS,
        ),
        Year(
            "written",
            N_("Underwriting year"),
            N_("For the treaties by underwriting year. By default the year in which it occurred."),
            minimum=1900,
            maximum=2200,
        ),
        Rate(
            "surplus_share",
            N_("Ceded to the surplus"),
            N_("This risk's own cession, in place of the treaty's average."),
            minimum=0,
            maximum=1,
        ),
    ),
    ("segment", "claim", "valued"),
    aliases=("registre des graves", "registre des sinistres graves"),
    need=Need("claims", CLAIMS_TEAM, ("casualty", "construction"), is_optional=True),
)

LARGE_CLAIM_CHOICES = Declaration(
    "large_claim_choices",
    N_("Treatment of large claims"),
    N_("What leaves each segment's triangle, and the large claims that are not yet reported."),
    (
        SEGMENT,
        Choice(
            "treatment",
            N_("Triangle"),
            N_("Left whole, it gives the gross reserve by itself, and the register serves only the treaties."),
            default="removed",
            options=TREATMENTS,
            synonyms={"écrêté": "capped", "écrêtement": "capped", "retirés": "removed"},
        ),
        positive_amount("threshold", N_("Threshold"), N_("The cost from which a claim is large."), "seuil"),
        Number(
            "reporting_delay",
            N_("Delay in years"),
            N_("The mean wait before a claim is known to be large. 0 means that all are known."),
            minimum=0,
            maximum=30,
        ),
        Number(
            "frequency",
            N_("Claims a year"),
            N_("Above the threshold. By default the register's, allowing for the delay."),
            minimum=0,
            maximum=1e6,
            aliases=("fréquence",),
        ),
        Choice(
            "law", N_("Severity law"), N_("It is fitted to the register's ultimates."), default="pareto", options=LAWS
        ),
        Number(
            "alpha",
            N_("Pareto alpha"),
            N_("In place of the fit, such as the pricing study's."),
            minimum=0.1,
            maximum=50,
        ),
        Number(
            "shape",
            N_("Shape parameter"),
            N_("With the scale, in place of the fit of another law. Both are as the pricing study gives them."),
            minimum=-1,
            maximum=200,
        ),
        positive_amount("scale", N_("Scale parameter"), N_("It goes with the shape."), blank_is_not_zero=True),
        positive_amount(
            "largest",
            N_("Largest claim"),
            N_("No unreported claim costs more. Blank means no limit."),
            blank_is_not_zero=True,
        ),
    ),
    ("segment",),
    step="best_estimate",
    on_roll="kept",
)
