"""A claims listing into cumulative triangles, reconciled to the file."""

from dataclasses import dataclass
from datetime import date, timedelta
from math import gcd

import numpy as np

from app.engine.arrays import Amounts
from app.files.claims import CLAIMS
from app.files.limits import check_periods, check_segments
from app.files.listings.columns import are_running_totals, checked_claims_layout
from app.files.listings.grain import GRAIN_MONTHS, NO_GRAINS, Grain, Grains
from app.files.listings.lines import FIRST_DAY, ListingLines
from app.files.listings.sums import Increments, ListingSums
from app.files.messages import ReadingNotices
from app.files.reading import Reading
from app.files.sheets.sheet import Sheet
from app.files.sheets.unseen import with_dates
from app.files.tables.columns import Layout, check_columns
from app.files.triangles.shapes import known_cells
from app.language import _
from app.model.errors import InputError
from app.model.parsing import fold
from app.model.periods import month_of, origin_label
from app.model.tables import TriangleTable

_DECIMALS = 6  # sums of cents, without the noise of binary fractions
_MONTH_END = 25  # from this day on, a cut-off date closes its month
_STRAY_GAP = 730  # days without a line, after which a last date is more likely a slip of the pen


@dataclass(frozen=True)
class Listed:
    segment: str  # "" where the listing names none
    is_large: bool
    triangles: dict[str, TriangleTable]  # by kind


def listing_triangles(
    sheet: Sheet,
    reading: Reading,
    valuation_date: date | None = None,
    wants_incurred: bool = True,
    grains: Grains = NO_GRAINS,
) -> list[Listed]:
    """Unless the option `grain` is given, a segment keeps the one of its `grains`, and a new one is yearly."""
    layout = checked_claims_layout(sheet, reading)
    check_columns(sheet, layout, reading)
    sheet = with_dates(sheet, layout.date_columns, reading)
    if valuation_date and valuation_date.day == 1:  # 1 January closes the year before
        valuation_date -= timedelta(days=1)
    cut_off = reading.option("cut_off") or valuation_date
    threshold = None if reading.option("large_claims_to") == "register" else reading.option("large_claims")
    usual = Grain(*[GRAIN_MONTHS[reading.option("grain") or "year"]] * 2)
    grains = NO_GRAINS if reading.option("grain") else grains
    running = are_running_totals(sheet, layout, reading)
    uses_reserves = "case_reserve" in layout.columns and (wants_incurred or bool(threshold))
    by_claim = running or bool(threshold) or (uses_reserves and reading.option("case_reserves") != "movement")
    lines = ListingLines(sheet, layout, reading, cut_off, by_claim, running)
    steps = (grain.development_months for grain in (usual, *grains.values()))
    sums = ListingSums(gcd(*steps, month_of(cut_off) + 1 if cut_off else 1))
    for accepted in lines:
        sums.add(accepted)
    note_rejections(lines, reading)
    uses_reserves &= sums.has_reserves
    balances = uses_reserves and are_balances(sums, layout, reading)
    sums.close_claims(balances, running, lambda: carries_over(reading), threshold, reading.progress)
    last_day = _last_day(sums, cut_off, reading)

    names = list(lines.names.values()) or [""]
    found: list[Listed] = []
    for cells in sums.segments():
        check_segments(len(found) + 1, reading.place)
        name = names[cells.segment]
        grain = _kept(grains[fold(name)], lines, reading) if fold(name) in grains else usual
        end = _end(last_day, cut_off is not None, grain, lines, reading)
        increments = {"paid": cells.paid} | ({"incurred": cells.paid + cells.reserved} if uses_reserves else {})
        triangles = {kind: _triangle(cells, amounts, end, grain, reading) for kind, amounts in increments.items()}
        found.append(Listed(name, cells.is_large, triangles))
        if fold(name) not in grains and not reading.option("grain") and _is_paid_quickly(cells, lines):
            reading.note(ReadingNotices.finer_grain_suits)
    if running:
        reading.note(ReadingNotices.running_totals, column=layout.title("amount"), superseded=sums.superseded)
    if sums.same_day_totals:
        reading.note(ReadingNotices.totals_of_one_day, count=sums.same_day_totals)
    if threshold:
        code = ReadingNotices.large_claims if "claim_number" in layout.columns else ReadingNotices.large_lines
        reading.note(code, count=sums.large_claims, threshold=threshold)
    if sums.steady_reserves and not sums.moving_reserves:
        reading.note(ReadingNotices.reserves_never_change)
    _reconcile(lines, found, sums.superseded, reading)
    return found


def note_rejections(lines: ListingLines, reading: Reading) -> None:
    for reason, count in lines.reasons.most_common():
        if count:
            numbers, texts = zip(*lines.listed[reason], strict=True)
            reading.note(getattr(ReadingNotices, reason), count=count, lines=numbers, texts=texts)
            if 2 * lines.rejected.lines > lines.read.lines:
                text = _("Most lines cannot be read, such as “{line}”. Check which column holds what.")
                cause = reading.catalogue.describe(reading.notices[-1])
                raise InputError(f"{text.format(line=texts[0])} {cause}", reading.place)
    if lines.read.lines == lines.rejected.lines + lines.later.lines:
        text = _("The listing has no line up to the cut-off date. Check the file, and that date.")
        raise InputError(text, reading.place)


def are_balances(sums: ListingSums, layout: Layout, reading: Reading) -> bool:
    stated, numbered = reading.option("case_reserves"), "claim_number" in layout.columns
    # Movements turn negative as claims are settled, and balances never do.
    if stated is None and (sums.has_negative_reserves or not numbered):
        raise reading.question("case_reserves", _("The case reserves could be balances or movements. Say which."))
    if stated is None:
        reading.note(ReadingNotices.reserves_as_balances)
    elif stated == "balance" and not numbered:
        reading.note(ReadingNotices.balances_without_claims)
    return bool(stated != "movement")


def carries_over(reading: Reading) -> bool:
    if (stated := reading.option("empty_reserves")) is None:
        text = _("Some claims have a case reserve on one line, and an empty cell on a later one. Say what it means.")
        raise reading.question("empty_reserves", text)
    return bool(stated == "unchanged")


def _last_day(sums: ListingSums, cut_off: date | None, reading: Reading) -> date:
    days = np.flatnonzero(sums.days)
    last = FIRST_DAY + timedelta(days=int(days[-1]))
    if cut_off is None and len(days) > 1 and np.diff(days[-4:]).max() > _STRAY_GAP:
        text = _("The last line is dated {day}, years after the others. Correct it, or give the cut-off date.")
        raise InputError(text.format(day=CLAIMS.column("payment_date").show(last)), reading.place)
    if cut_off and month_of(cut_off) - month_of(last) > 2:
        reading.note(ReadingNotices.listing_stops_early, day=last, cut_off=cut_off)
    return cut_off or last


def _kept(grain: Grain, lines: ListingLines, reading: Reading) -> Grain:
    """A segment's grain, as far as the listing's dates are fine enough."""
    step = max(grain.development_months, lines.coarsest[True])
    possible = Grain(max(grain.origin_months, lines.coarsest[False], step), step)
    if possible != grain:
        reading.note(ReadingNotices.grain_coarser, months=step, before=grain.development_months)
    elif grain != Grain():
        reading.note(ReadingNotices.grain_kept, months=step)
    return possible


def _end(day: date, is_stated: bool, grain: Grain, lines: ListingLines, reading: Reading) -> int:
    """The month at whose start the last diagonal closes. The earlier ones close whole periods before it."""
    end, step = month_of(day) + 1, grain.development_months
    if end % lines.coarsest[True]:  # payments that are dated by their year cannot be split within it
        reading.note(ReadingNotices.listing_partial_period, day=day)
        return end + -end % step
    if is_stated and day.day < _MONTH_END:
        reading.note(ReadingNotices.listing_partial_period, day=day)
    if end % step:
        reading.note(
            ReadingNotices.diagonals_at_cut_off if is_stated else ReadingNotices.diagonals_at_last_line, day=day
        )
    elif not is_stated:
        reading.note(ReadingNotices.listing_cut_off, day=day)
    return end


def _is_paid_quickly(cells: Increments, lines: ListingLines) -> bool:
    """As health care is: next to nothing after the year that follows, and little in that one."""
    delays, total = cells.periods // 12 - cells.origins // 12, cells.paid.sum()
    is_quick = cells.paid[delays == 0].sum() > 0.8 * total > 0 and cells.paid[delays > 1].sum() < 0.005 * total
    return bool(is_quick and delays.max() > 0 and max(lines.coarsest.values()) == 1)


def _triangle(cells: Increments, increments: Amounts, end: int, grain: Grain, reading: Reading) -> TriangleTable:
    length, step = grain.origin_months, grain.development_months
    starts = np.arange(cells.origins.min() // length * length, end, length)
    known = -((starts - end) // step)  # the periods of each origin, the first of which may be a short one
    check_periods(int(known[0]), reading.place)
    rows = (cells.origins - starts[0]) // length
    grid = np.zeros((len(starts), known[0]))
    np.add.at(grid, (rows, known[rows] - 1 - (end - 1 - cells.periods) // step), increments)
    amounts = (np.round(grid.cumsum(axis=1), _DECIMALS) + 0.0).tolist()
    first_age = (end - 1) % step + 1
    in_months = (first_age, step) != (length, length) and step > 1 and known[0] > 1
    return TriangleTable(
        tuple(origin_label(start, length) for start in starts.tolist()),
        tuple(str(first_age + step * column if in_months else column + 1) for column in range(known[0])),
        tuple((*row[:count], *[None] * (len(row) - count)) for row, count in zip(amounts, known, strict=True)),
        reading.place.file,
    )


def _reconcile(lines: ListingLines, found: list[Listed], superseded: float, reading: Reading) -> None:
    """The triangles' side is read back from their last diagonals."""
    grids = [one.triangles["paid"].amounts for one in found]
    paid = sum(row[count - 1] or 0.0 for grid in grids for row, count in zip(grid, known_cells(grid), strict=True))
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
        **({"superseded": superseded} if superseded else {}),
    )
    # The file may give a grand total, sub-totals, or both.
    totals = [total for total in lines.totals if total]
    if totals and all(abs(total - read.amount) > 1 for total in (totals[0], totals[-1], sum(totals))):
        reading.note(ReadingNotices.listing_total_differs, stated=totals[-1], total=read.amount)
    if paid < 0:
        reading.note(ReadingNotices.listing_negative)
