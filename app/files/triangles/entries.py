"""A triangle's cells one by one, which is how a long file gives them and how a grid is taken apart."""

from typing import NamedTuple

from app.files.claims import CLAIMS_KINDS, SEGMENT
from app.files.reading import Reading
from app.files.sheets.sheet import Sheet
from app.files.tables.columns import Layout, find_header
from app.language import N_
from app.model.errors import Place
from app.model.fields import Amount, Field
from app.model.parsing import Cell, cell_text

KIND_ALIASES = {
    "paid": (
        *("payments", "règlements", "réglés", "réglé", "paiements", "payés", "payé", "sinistres payés"),
        *("cumulative paid", "incremental paid", "paid amount", "paid loss", "règlements cumulés", "paiements cumulés"),
        *("montant réglé", "montant payé"),
    ),
    "incurred": (
        *("reported", "charges", "charge", "charge de sinistres", "charges de sinistres"),
        *("cumulative incurred", "incurred loss"),
    ),
}

ORIGIN = Field(
    "origin",
    N_("Origin"),
    N_("The year, quarter or month of occurrence."),
    required=True,
    aliases=(
        *("origine", "année d'origine", "survenance", "année de survenance", "année survenance", "année", "exercice"),
        *("exercice de survenance", "accident year", "origin year", "origin period", "underwriting year", "AY", "year"),
    ),
)
DEVELOPMENT = Field(
    "development",
    N_("Development"),
    N_("The development period, or the calendar period."),
    aliases=(
        *("dev", "lag", "age", "development year", "development period", "development lag", "development month"),
        *("dev year", "dev period", "dev months", "dev lag", "DY", "delay", "period", "développement", "déroulement"),
        *("année de développement", "période de développement", "mois de développement", "délai", "période", "recul"),
    ),
)
_CALENDAR = Field(
    "calendar",
    N_("Calendar period"),
    N_("Used where there is no column of development periods."),
    aliases=(
        *("calendar year", "payment year", "valuation", "valuation date", "valuation year", "evaluation date"),
        *("année de règlement", "année de paiement", "année comptable", "exercice comptable", "inventaire"),
        *("année calendaire", "année d'inventaire", "date d'inventaire", "date d'arrêté", "exercice de règlement"),
    ),
)
_AMOUNT_HELP = N_("The amount of this origin and development period.")
_AMOUNTS = (
    Amount(
        "amount",
        N_("Amount"),
        _AMOUNT_HELP,
        aliases=(
            *("value", "valeur", "montant", "cumulative", "incremental", "cumul", "montant cumulé", "claims", "loss"),
            *("cumulative amount", "incremental amount", "cumulative claims", "sinistres", "increment"),
        ),
    ),
    *(Amount(kind, CLAIMS_KINDS[kind], _AMOUNT_HELP, aliases=KIND_ALIASES[kind]) for kind in CLAIMS_KINDS),
)
LONG_COLUMNS = (SEGMENT, ORIGIN, DEVELOPMENT, _CALENDAR, *_AMOUNTS)


class TriangleCell(NamedTuple):
    segment: str
    origin: Cell
    development: Cell
    amount: Cell
    place: Place


def is_long(sheet: Sheet, reading: Reading) -> bool:
    columns = find_header(sheet, LONG_COLUMNS, reading).columns
    dated = "development" in columns or "calendar" in columns
    return dated and "origin" in columns and any(amount.key in columns for amount in _AMOUNTS)


def long_entries(sheet: Sheet, layout: Layout, key: str, reading: Reading) -> list[TriangleCell]:
    """`key` names the column of amounts."""
    segments = layout.columns.get("segment")
    periods = "development" if "development" in layout.columns else "calendar"
    origins, developments, amounts = (layout.columns[name] for name in ("origin", periods, key))
    return [
        TriangleCell(
            "" if segments is None else cell_text(sheet.cell(row, segments)),
            sheet.cell(row, origins),
            sheet.cell(row, developments),
            sheet.cell(row, amounts),
            layout.place(reading, row, key),
        )
        for row in layout.rows
    ]
