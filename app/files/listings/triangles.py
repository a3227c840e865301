"""A claims listing into cumulative triangles, reconciled to the file."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from app.engine.arrays import Amounts
from app.files.claims import CLAIMS
from app.files.limits import check_periods, check_segments
from app.files.listings.lines import FIRST_DAY, GRAIN_MONTHS, ListingLines
from app.files.listings.sums import Increments, ListingSums
from app.files.messages import ReadingNotices
from app.files.reading import Reading
from app.files.sheets.sheet import Sheet
from app.files.sheets.unseen import with_dates
from app.files.tables.columns import Layout, check_columns
from app.files.tables.rows import listing_layout
from app.language import _
from app.model.errors import InputError
from app.model.periods import month_of, origin_label
from app.model.tables import TriangleTable

_DECIMALS = 6  # sums of cents, without the noise of binary fractions
_STRAY_GAP = 730  # days without a line, after which a last date is more likely a slip of the pen


@dataclass(frozen=True)
class Listed:
    segment: str  # "" where the listing names none
    is_large: bool
    triangles: dict[str, TriangleTable]  # by kind


def listing_triangles(
    sheet: Sheet, reading: Reading, valuation_date: date | None = None, wants_incurred: bool = True
) -> list[Listed]:
    layout = listing_layout(sheet, reading)
    check_columns(sheet, layout, reading)
    sheet = with_dates(sheet, layout.date_columns, reading)
    cut_off, threshold = reading.option("cut_off") or valuation_date, reading.option("large_claims")
    months = GRAIN_MONTHS[reading.option_or_default("grain")]
    uses_reserves = "case_reserve" in layout.columns and (wants_incurred or bool(threshold))
    by_claim = bool(threshold) or (uses_reserves and reading.option("case_reserves") != "movement")
    lines, sums = ListingLines(sheet, layout, reading, cut_off, by_claim), ListingSums(months)
    for accepted in lines:
        sums.add(accepted)
    _note_rejections(lines, reading)
    uses_reserves &= sums.has_reserves
    balances = uses_reserves and _are_balances(sums, layout, reading)
    sums.close_claims(balances, lambda: _carries_over(reading), threshold, reading.progress)
    last_period = month_of(_last_day(sums, cut_off, months, reading)) // months

    names = list(lines.names.values()) or [""]
    found: list[Listed] = []
    for cells in sums.segments():
        check_segments(len(found) + 1, reading.place)
        increments = {"paid": cells.paid} | ({"incurred": cells.paid + cells.reserved} if uses_reserves else {})
        triangles = {
            kind: _triangle(cells, amounts, last_period, months, reading) for kind, amounts in increments.items()
        }
        found.append(Listed(names[cells.segment], cells.is_large, triangles))
    if threshold:
        code = ReadingNotices.large_claims if "claim_number" in layout.columns else ReadingNotices.large_lines
        reading.note(code, count=sums.large_claims, threshold=threshold)
    if sums.steady_reserves and not sums.moving_reserves:
        reading.note(ReadingNotices.reserves_never_change)
    _reconcile(lines, found, reading)
    return found


def _note_rejections(lines: ListingLines, reading: Reading) -> None:
    for reason, count in lines.reasons.most_common():
        if count:
            numbers, texts = zip(*lines.listed[reason], strict=True)
            reading.note(getattr(ReadingNotices, reason), count=count, lines=numbers, texts=texts)
            if 2 * lines.rejected.lines > lines.read.lines:
                text = _("Most lines cannot be read, such as “{line}”. Check which column holds what.")
                cause = reading.catalogue.describe(reading.notices[-1])
                raise InputError(f"{text.format(line=texts[0])} {cause}", reading.place)
    if lines.read.lines == lines.rejected.lines + lines.later.lines:
        text = _("The listing has no line up to the cut-off date. Check the file, and the option cut_off.")
        raise InputError(text, reading.place)


def _are_balances(sums: ListingSums, layout: Layout, reading: Reading) -> bool:
    stated, numbered = reading.option("case_reserves"), "claim_number" in layout.columns
    # Movements turn negative as claims are settled, and balances never do.
    if stated is None and (sums.has_negative_reserves or not numbered):
        raise reading.question("case_reserves", _("The case reserves could be balances or movements. Say which."))
    if stated is None:
        reading.note(ReadingNotices.reserves_as_balances)
    elif stated == "balance" and not numbered:
        reading.note(ReadingNotices.balances_without_claims)
    return bool(stated != "movement")


def _carries_over(reading: Reading) -> bool:
    if (stated := reading.option("empty_reserves")) is None:
        text = _("Some claims have a case reserve on one line, and an empty cell on a later one. Say what it means.")
        raise reading.question("empty_reserves", text)
    return bool(stated == "unchanged")


def _last_day(sums: ListingSums, cut_off: date | None, months: int, reading: Reading) -> date:
    days = np.flatnonzero(sums.days)
    last = FIRST_DAY + timedelta(days=int(days[-1]))
    if cut_off is None and len(days) > 1 and np.diff(days[-4:]).max() > _STRAY_GAP:
        text = _("The last line is dated {day}, years after the others. Correct it, or give the option cut_off.")
        raise InputError(text.format(day=CLAIMS.column("payment_date").show(last)), reading.place)
    if cut_off and month_of(cut_off) - month_of(last) > 2:
        reading.note(ReadingNotices.listing_stops_early, day=last, cut_off=cut_off)
    day = cut_off or last
    if (month_of(day) + 1) % months:
        reading.note(ReadingNotices.listing_partial_period, day=day)
    elif cut_off is None:
        reading.note(ReadingNotices.listing_cut_off, day=day)
    return day


def _triangle(cells: Increments, increments: Amounts, last_period: int, months: int, reading: Reading) -> TriangleTable:
    first = int(cells.origins.min())
    size = last_period - first + 1
    check_periods(size, reading.place)
    grid = np.zeros((size, size))
    grid[cells.origins - first, cells.periods - cells.origins] = increments
    rows = (np.round(grid.cumsum(axis=1), _DECIMALS) + 0.0).tolist()
    return TriangleTable(
        tuple(origin_label((first + row) * months, months) for row in range(size)),
        tuple(str(column + 1) for column in range(size)),
        tuple((*amounts[: size - row], *[None] * row) for row, amounts in enumerate(rows)),
        reading.place.file,
    )


def _reconcile(lines: ListingLines, found: list[Listed], reading: Reading) -> None:
    """The triangles' side is read back from their last diagonals."""
    paid = sum(row[-1 - index] or 0.0 for one in found for index, row in enumerate(one.triangles["paid"].amounts))
    read, later, rejected = lines.read, lines.later, lines.rejected
    reading.note(
        ReadingNotices.listing_reconciled,
        lines=read.lines,
        total=read.amount,
        rejected_lines=rejected.lines,
        rejected=rejected.amount,
        later_lines=later.lines,
        later=later.amount,
        recoveries=lines.recoveries,
        paid=paid,
    )
    # The file may give a grand total, sub-totals, or both.
    totals = [total for total in lines.totals if total]
    if totals and all(abs(total - read.amount) > 1 for total in (totals[0], totals[-1], sum(totals))):
        reading.note(ReadingNotices.listing_total_differs, stated=totals[-1], total=read.amount)
    if paid < 0:
        reading.note(ReadingNotices.listing_negative)
