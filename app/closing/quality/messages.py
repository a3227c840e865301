"""The wording of the notices on the quality of the data."""

from app.closing.accounts.inputs import ENTERED_OWN_FUNDS, STATUTORY_BALANCE_SHEET
from app.closing.counterparties.inputs import COUNTERPARTY_LIST
from app.closing.investments.inputs.tables import ASSET_LIST
from app.closing.provisions.inputs import PREMIUMS
from app.closing.reserving.inputs.tables import INCURRED, PAID, RECOVERIES
from app.closing.rules.inputs import ENTERED_CHARGES
from app.files.messages import ReadingNotices
from app.language import _
from app.model.messages import information, warning

_TRIANGLES = (PAID, INCURRED, RECOVERIES)
_TABLES = (PREMIUMS, COUNTERPARTY_LIST, ENTERED_CHARGES, ASSET_LIST, STATUTORY_BALANCE_SHEET)


def table_name(name: str) -> str:
    """Of what a finding is about: a table, one of its columns, a kind of triangle or a setting."""
    table, _dot, key = name.partition(".")
    labels = {one.name: one.label for one in (*_TRIANGLES, *_TABLES)} | {ENTERED_OWN_FUNDS.key: ENTERED_OWN_FUNDS.label}
    return _(PREMIUMS.column(key).label if key else labels[table])


class QualityNotices(ReadingNotices):
    step = "data"
    formats = {"table": table_name}

    negative_increments = information("Paid claims fall at these cells (origin:period): {cells}. Are they recoveries?")
    outliers_paid = information("Paid claims develop unlike the other origins at these cells (origin:period): {cells}.")
    outliers_incurred = information(
        "Incurred claims develop unlike the other origins at these cells (origin:period): {cells}."
    )
    holes_paid = warning("These cells of paid claims are empty, though later ones are known (origin:period): {cells}.")
    holes_incurred = warning(
        "These cells of incurred claims are empty, though later ones are known (origin:period): {cells}."
    )
    paid_above_incurred = warning("Paid claims exceed incurred claims at these cells (origin:period): {cells}.")
    incurred_stops_early = warning("The triangle of incurred claims stops on {day}, before the valuation date.")
    unit_mismatch = warning(
        "“{first:table}” and “{second:table}” differ by a factor of about {ratio}. "
        "Check that both are in the same unit, or import one again and give the unit of its file."
    )
    incurred_without_paid = warning("There are incurred claims, but no triangle of paid claims.")
