"""The list of claimants, checked and sorted into segments."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from app.closing.protection.calculate.continuance import published_tables, read_continuance
from app.closing.protection.calculate.listing import Listing, in_months
from app.closing.protection.inputs.claimants import (
    CLAIMANT_CHOICES,
    CLAIMANTS,
    CLAIMANTS_INDEXATION,
    TECHNICAL_RATE,
)
from app.closing.protection.inputs.tables import CONTINUANCE_KINDS, CONTINUANCE_TABLES
from app.closing.protection.messages import ProtectionNotices
from app.closing.reserving.calculate.placing import build_triangle, date_notices
from app.closing.reserving.inputs.tables import COUNTS, PAID
from app.closing.reserving.messages import ReservingNotices
from app.engine.arrays import Amounts, Indices, Mask
from app.engine.notices import Notice, Refusal
from app.engine.protection.claimants import PARTS, Claimants
from app.engine.protection.continuance import MONTHS, OLDEST, YOUNGEST, DurationTable
from app.engine.provisions.segment import Segment
from app.engine.reserving.chain_ladder import chain_ladder
from app.engine.reserving.choices import Choices
from app.language import _
from app.model.closing import UNIT, Closing
from app.model.errors import Incomplete, InputError, Place

INCOME_LINES = (2, 3, 14, 15)
CLAIMANT_LINES = (*INCOME_LINES, 29, 30, 32, 33, 34, 35, 36)
_COUNTED = {"claimants": PARTS, "triangle_for_incapacity": PARTS[1:], "triangle": ()}
_USUAL_BENEFITS = (600, 3e5)  # in euros a year: an average outside them is taken for a mistake of unit or of period


def read_claimants(
    closing: Closing, segments: Sequence[Segment], notices: list[Notice]
) -> tuple[dict[int, Claimants], dict[int, Indices]]:
    """By the number of their segment, with their rows."""
    if not closing[CLAIMANTS].rows:
        return {}, {}
    listing = Listing(closing[CLAIMANTS])
    rows = listing.by_segment(segments, CLAIMANT_LINES, "2, 3, 14, 15, 29, 30, 32-36")
    invalid, entry_ages, elapsed, end_ages = _states(listing, float(in_months([closing.valuation_date])[0]))
    amounts, later, capitals = map(listing.numbers, ("amount", "invalidity_amount", "death_benefit"))
    later = np.where(np.isnan(later), amounts, later)
    published = published_tables(closing)
    tables, choices = (
        read_continuance(closing, published),
        {row["segment"]: row for row in closing[CLAIMANT_CHOICES].filled()},
    )
    found = {}
    for number, own in rows.items():
        segment, told = segments[number], list[Notice]()
        chosen = choices.get(segment.name, {})
        counted = _COUNTED[_basis(closing, segment, chosen, told)]
        late = _late_claims(closing, segment, chosen, invalid[own], elapsed[own], bool(counted), told)
        found[number] = Claimants(
            invalid[own],
            entry_ages[own],
            elapsed[own],
            amounts[own],
            later[own],
            end_ages[own],
            capitals[own],
            late,
            tables,
            closing[CLAIMANTS_INDEXATION],
            segment.claims_expense_ratio,
            counted,
        )
        told += _review_segment(closing, segment, found[number], own)
        notices += [item.about(segment=segment.name) for item in told]
    notices += _review(closing, listing, published, invalid, entry_ages, end_ages)
    return found, rows


def stop_years(closing: Closing, rows: Indices) -> Indices:
    """The accident year of each of these claims. Without a stop, it is the year in which invalidity began."""
    listing = Listing(closing[CLAIMANTS])
    stops, starts = listing.cells("stop_date"), listing.cells("invalid_since")
    return np.array([(stops[row] or starts[row]).year for row in rows], dtype=np.int64)


def _states(listing: Listing, today: float) -> tuple[Mask, Amounts, Amounts, Amounts]:
    """Who is invalid, the age on entering the state, the years spent in it, and the ending age."""
    born, stopped, since = map(listing.months, ("birth_date", "stop_date", "invalid_since"))
    states, refuse = np.array(listing.cells("state", "")), listing.refuse
    invalid = (states == "invalidity") | ((states == "") & np.isfinite(since))
    for key, months in (("birth_date", born), ("stop_date", stopped), ("invalid_since", np.where(invalid, since, 0))):
        refuse(months > today, key, _("This date is after the valuation date. Correct it."))
    refuse(stopped <= born, "stop_date", _("Work stops before the date of birth. Correct one of the two."))
    text = _("An invalid needs the date on which invalidity began. Fill it in.")
    refuse(invalid & np.isnan(since), "invalid_since", text, Incomplete)
    refuse(
        ~invalid & np.isnan(stopped), "stop_date", _("Incapacity needs the date of the stop. Fill it in."), Incomplete
    )
    refuse(
        since < np.fmax(stopped, born),
        "invalid_since",
        _("Invalidity begins before the stop or the birth. Correct the dates."),
    )
    text = _(
        "This claimant is in incapacity, but became invalid before the valuation date. Correct the state or the date."
    )
    refuse(~invalid & (since <= today), "state", text)
    entered = np.where(invalid, since, stopped)
    text = _("Incapacity has lasted more than 36 months. Make it an invalidity, correct the date, or delete the row.")
    refuse(~invalid & (today - entered > MONTHS + 1e-9), "stop_date", text)
    entry_ages, end_ages = (entered - born) / 12, listing.numbers("end_age")
    text = _(
        "The age on entering this state is outside the tables, which serve from {first} to {last}. Correct the dates."
    )
    refuse((entry_ages < YOUNGEST) | (entry_ages >= OLDEST + 1), "birth_date", text.format(first=YOUNGEST, last=OLDEST))
    text = _("This claimant is past the age at which benefits stop. Raise that age, or delete the row.")
    refuse((today - born) / 12 > end_ages + 1e-9, "end_age", text)
    return invalid, entry_ages, (today - entered) / 12, end_ages


def _basis(closing: Closing, segment: Segment, chosen: Mapping[str, Any], told: list[Notice]) -> str:
    basis = chosen.get("basis")
    if closing.triangle(PAID, segment.name) is None:
        if basis not in (None, "claimants"):
            index = closing[CLAIMANT_CHOICES].segments().index(segment.name)
            text = _("This segment has no paid triangle. Give it one, or take its provision from the claimants.")
            raise Incomplete(text, closing[CLAIMANT_CHOICES].place(index, "basis"))
        return "claimants"
    message = getattr(ProtectionNotices, f"basis_{basis or 'assumed'}")
    told.append(message(amount=float(segment.payments.sum())).at(CLAIMANT_CHOICES.name))
    return str(basis or "claimants")


def _late_claims(
    closing: Closing,
    segment: Segment,
    chosen: Mapping[str, Any],
    invalid: Mask,
    elapsed: Amounts,
    needed: bool,
    told: list[Notice],
) -> Amounts:
    """Each costs the average of the stops of the last twelve months, or failing them of the claims most like them."""
    count, table = chosen.get("late_claims"), closing.triangle(COUNTS, segment.name)
    if count is None and table:
        row, place = closing.segment(segment.name), Place(table.file, f"{COUNTS.name}.{segment.name}")
        development = str(row["development"]) if "development" in row else None
        triangle, found = build_triangle(table, place, row.get("amounts") == "incremental", development)
        told += [*found, *date_notices(triangle, closing.valuation_date)]
        try:
            count = max(float(chain_ladder(triangle, Choices()).future.sum()), 0.0)
        except Refusal as refusal:
            raise InputError(ReservingNotices.describe(refusal.reason), place) from None
    if count is None and needed and not invalid.all():
        told.append(ProtectionNotices.no_late_claims().at(CLAIMANT_CHOICES.name))
    if not count:
        return np.zeros(len(invalid))
    like = next(one for one in (~invalid & (elapsed <= 1), ~invalid, invalid) if one.any())
    told.append(ProtectionNotices.late_claims(number=round(float(count), 1), count=int(like.sum())))
    return np.asarray(like * count / like.sum())


def _review_segment(closing: Closing, segment: Segment, claimants: Claimants, rows: Indices) -> Iterator[Notice]:
    def at(members: Mask, column: str) -> tuple[str, int, str]:
        return CLAIMANTS.name, int(rows[members.argmax()]) + 1, column

    if not _USUAL_BENEFITS[0] <= (euros := float(claimants.amounts.mean()) * closing[UNIT]) <= _USUAL_BENEFITS[1]:
        yield ProtectionNotices.benefits_unusual(euros=euros).at(*at(claimants.amounts >= 0, "amount"))
    if not segment.line.is_life and claimants.invalid.any():
        yield ProtectionNotices.invalids_in_non_life(count=int(claimants.invalid.sum())).at(
            *at(claimants.invalid, "segment")
        )
    if (ending := ~claimants.invalid & (12 * claimants.elapsed > MONTHS - 1 + 1e-9)).any():
        yield ProtectionNotices.incapacity_ending(count=int(ending.sum())).at(*at(ending, "state"))
    if not claimants.expense_ratio:
        yield ProtectionNotices.claimants_without_expenses().at(
            "segments", closing.segments.index(segment.name) + 1, "claims_expense_ratio"
        )


def _review(
    closing: Closing,
    listing: Listing,
    tables: Mapping[str, DurationTable],
    invalid: Mask,
    entry_ages: Amounts,
    end_ages: Amounts,
) -> Iterator[Notice]:
    own = {row["kind"] for row in closing[CONTINUANCE_TABLES].rows}
    if own:
        yield ProtectionNotices.own_continuance(
            names=tuple(_(CONTINUANCE_KINDS[kind]) for kind in tables if kind in own)
        )
    annuities = tables["invalidity_continuance"]
    if beyond := int((end_ages > annuities.last_age + 1).sum()):
        yield ProtectionNotices.tables_extended(count=beyond, age=annuities.last_age + 1)
    first_ages = np.where(invalid, annuities.first_age, tables["incapacity_continuance"].first_age)
    if younger := int((entry_ages < first_ages).sum()):
        yield ProtectionNotices.first_row_taken(count=younger)
    if blanks := listing.cells("end_age").count(None):
        yield ProtectionNotices.end_age_assumed(count=blanks).at(CLAIMANTS.name, None, "end_age")
    if not closing[CLAIMANTS_INDEXATION]:
        yield ProtectionNotices.claimants_not_indexed().at(CLAIMANTS_INDEXATION.key)
    if TECHNICAL_RATE.key not in closing.settings:
        yield ProtectionNotices.no_technical_rate().at(TECHNICAL_RATE.key)
    seen: dict[tuple[object, ...], int] = {}
    claims = zip(*map(listing.cells, ("reference", "birth_date", "stop_date", "invalid_since", "amount")), strict=True)
    if again := [index for index, one in enumerate(claims) if one[0] and seen.setdefault(one, index) != index]:
        yield ProtectionNotices.claimants_repeated(count=len(again)).at(CLAIMANTS.name, again[0] + 1, "reference")
