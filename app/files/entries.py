"""A triangle's cells one by one, which is how a long file gives them and how a grid is taken apart."""

from typing import NamedTuple

from app.closing.document import TRIANGLE_KINDS
from app.closing.errors import Place
from app.closing.fields import Amount, Field
from app.closing.parsing import Cell, cell_text
from app.closing.reading_names import SEGMENT
from app.closing.tables import TRIANGLE_LABELS
from app.files.columns import Layout, find_header
from app.files.reading import Reading
from app.files.sheets import Sheet
from app.language import N_

KIND_ALIASES = {
    "paid": ("payments", "règlements", "réglés", "réglé", "paiements", "payés", "payé", "sinistres payés"),
    "incurred": ("reported", "charges", "charge", "charge de sinistres", "charges de sinistres"),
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
    required=True,
    aliases=(
        *("dev", "lag", "age", "development year", "development period", "development lag", "calendar year"),
        *("calendar", "payment year", "valuation", "développement", "année de développement", "déroulement", "délai"),
        *("année de règlement", "année de paiement", "année comptable", "exercice comptable", "inventaire"),
    ),
)
_AMOUNT_HELP = N_("The amount of this origin and development period.")
_AMOUNTS = (
    Amount(
        "amount",
        N_("Amount"),
        _AMOUNT_HELP,
        aliases=("value", "values", "valeur", "montant", "cumulative", "incremental", "cumul", "montant cumulé"),
    ),
    *(Amount(kind, TRIANGLE_LABELS[kind], _AMOUNT_HELP, aliases=KIND_ALIASES[kind]) for kind in TRIANGLE_KINDS),
)
LONG_COLUMNS = (SEGMENT, ORIGIN, DEVELOPMENT, *_AMOUNTS)


class Entry(NamedTuple):
    segment: str
    origin: Cell
    development: Cell
    amount: Cell
    place: Place


def is_long(sheet: Sheet, reading: Reading) -> bool:
    columns = find_header(sheet, LONG_COLUMNS, reading).columns
    return {"origin", "development"} <= columns.keys() and any(amount.key in columns for amount in _AMOUNTS)


def long_entries(sheet: Sheet, layout: Layout, key: str, reading: Reading) -> list[Entry]:
    """`key` names the column of amounts."""
    segments = layout.columns.get("segment")
    origins, developments, amounts = (layout.columns[name] for name in ("origin", "development", key))
    return [
        Entry(
            "" if segments is None else cell_text(sheet.cell(row, segments)),
            sheet.cell(row, origins),
            sheet.cell(row, developments),
            sheet.cell(row, amounts),
            layout.place(reading, row, key),
        )
        for row in layout.rows
    ]
