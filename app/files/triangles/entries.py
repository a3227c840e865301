"""A triangle's cells one by one, which is how a long file gives them and how a grid is taken apart."""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from app.files.claims import CLAIMS, CLAIMS_KINDS, SEGMENT
from app.files.messages import ReadingNotices
from app.files.reading import Reading
from app.files.sheets.sheet import Sheet
from app.files.tables.columns import Layout, find_header
from app.language import N_
from app.model.errors import Place
from app.model.fields import Amount, Field
from app.model.parsing import Cell, cell_text, is_blank

KIND_ALIASES = {
    "paid": (
        *("payments", "règlements", "réglés", "réglé", "paiements", "payés", "payé", "sinistres payés"),
        *("cumulative paid", "incremental paid", "paid amount", "paid loss", "règlements cumulés", "paiements cumulés"),
        *("montant réglé", "montant payé", "paid losses"),
    ),
    "incurred": (
        *("reported", "charges", "charge", "charge de sinistres", "charges de sinistres"),
        *("cumulative incurred", "incurred loss", "incurred losses", "reported claims", "reported loss"),
        *("reported losses", "cumulative reported", "charges cumulées", "charge cumulée"),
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
_CASE_RESERVE = replace(
    CLAIMS.column("case_reserve"), help=N_("At the end of the period. With the payments, it gives incurred claims.")
)
LONG_COLUMNS = (SEGMENT, ORIGIN, DEVELOPMENT, _CALENDAR, *_AMOUNTS, _CASE_RESERVE)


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
    periods = "development" if "development" in layout.columns else "calendar"
    origins, developments, amounts = (
        [sheet.cell(row, layout.columns[name]) for row in layout.rows] for name in ("origin", periods, key)
    )
    column = layout.columns.get("segment")
    segments = [None if column is None else sheet.cell(row, column) for row in layout.rows]
    if _is_outline(origins):
        reading.note(ReadingNotices.labels_carried, column=layout.title("origin"))
        origins, segments = _carried(origins), _carried(segments)
    cells = zip(segments, origins, developments, amounts, layout.rows, strict=True)
    return [
        TriangleCell(cell_text(segment), origin, development, amount, layout.place(reading, row, key))
        for segment, origin, development, amount, row in cells
    ]


def _is_outline(labels: list[Cell]) -> bool:
    """As a pivot table writes them: each on the first row of its group alone."""
    blanks = list(map(is_blank, labels))
    repeated = any(one == following and not is_blank(one) for one, following in pairwise(labels))
    return any(blanks) and not blanks[0] and not repeated


def _carried(labels: list[Cell]) -> list[Cell]:
    carried = labels[:1]
    for label in labels[1:]:
        carried.append(carried[-1] if is_blank(label) else label)
    return carried
