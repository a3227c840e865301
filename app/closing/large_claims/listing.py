"""The register, from the claims system's listing of payments."""

from collections import Counter
from collections.abc import Iterator
from datetime import date, timedelta
from math import inf

import numpy as np

from app.closing.large_claims.inputs import LARGE_CLAIM_CHOICES, REGISTER
from app.closing.large_claims.messages import LargeClaimNotices
from app.files.importing import unit_of_file
from app.files.listings.grain import Grain, grain_of
from app.files.listings.large import ListedClaim, large_claims_of
from app.files.reader import known_name
from app.files.reading import Reading
from app.files.sheets.sheet import Sheet
from app.language import N_, _
from app.model.closing import UNIT, Closing
from app.model.errors import InputError
from app.model.fields import Field
from app.model.tables import Row

CLAIMS_OF = Field("claims_of", N_("Segment of the rows"), N_("For a list that has no column of segments."))
_DECIMALS = 6  # sums of cents, without the noise of binary fractions


def with_listed_claims(closing: Closing, sheet: Sheet, unnamed: str, reading: Reading) -> Closing:
    """It replaces the claims of the listing's segments, and leaves the others. `unnamed` is for one that names none."""
    thresholds, today = _thresholds(closing, reading), closing.period.end
    stated = reading.option("large_claims")
    if not (stated or thresholds):
        raise InputError(_("This file lists payments. Give the threshold from which a claim is large."), reading.place)
    listed = large_claims_of(
        sheet, reading, reading.option("cut_off") or _eve(today), stated or min(thresholds.values())
    )
    names = {name: _segment(closing, name or unnamed, reading) for name in listed.segments}
    if bare := tuple(name for name in names.values() if not stated and name not in thresholds):
        reading.note(LargeClaimNotices.listed_without_threshold, names=bare)
    claims = [
        one
        for one in listed.claims
        if stated or round(one.paid[-1] + one.reserves[-1], _DECIMALS) >= thresholds.get(names[one.segment], inf)
    ]
    namesakes, rows = Counter((one.segment, one.number) for one in claims), list[Row]()
    for claim in sorted(claims, key=lambda one: (one.segment, one.first_month)):
        segment, is_alone = names[claim.segment], namesakes[claim.segment, claim.number] == 1
        number = claim.number if is_alone else f"{claim.number}/{claim.first_month // 12}"
        grain = grain_of(closing.triangles.get(("paid", segment)), None) or Grain()
        named: Row = {"segment": segment, "claim": number, "occurred": claim.occurred}
        rows += [{**named, **state} for state in _states(claim, today, grain.development_months)]
    reading.note(
        LargeClaimNotices.large_claims_listed, count=len(claims), paid=float(sum(one.paid[-1] for one in claims))
    )
    if claims and not listed.has_reserves:
        reading.note(LargeClaimNotices.listed_without_reserves)
    replaced = set(names.values()) - set(bare)
    others = [row for row in closing[REGISTER].rows if row.get("segment") not in replaced]
    return closing.with_rows(REGISTER, [*others, *rows])


def _thresholds(closing: Closing, reading: Reading) -> dict[str, float]:
    """By segment, in the file's unit."""
    scale = closing[UNIT] / unit_of_file(closing, reading)
    return {
        row["segment"]: scale * row["threshold"] for row in closing[LARGE_CLAIM_CHOICES].filled() if row["threshold"]
    }


def _segment(closing: Closing, name: str, reading: Reading) -> str:
    if name:
        return known_name(closing, name)
    return reading.choice(CLAIMS_OF, closing.segments, _("Several segments could hold these rows. Choose one."))


def _states(claim: ListedClaim, today: int, step: int) -> Iterator[Row]:
    """At each diagonal since it occurred. One that lies between two like it adds nothing."""
    ends = np.arange(today, claim.first_month, -step)[::-1]
    booked = np.searchsorted(claim.months, ends)
    paid, reserves = (np.append(0.0, one.round(_DECIMALS))[booked] + 0.0 for one in (claim.paid, claim.reserves))
    moves = (np.diff(paid) != 0) | (np.diff(reserves) != 0)
    is_settled = np.arange(len(ends)) > (np.flatnonzero(moves).max(initial=-1) + 1 if not reserves[-1] else inf)
    for index in np.flatnonzero((np.append(True, moves) | np.append(moves, True)) & ~is_settled):
        yield {"valued": _eve(int(ends[index])), "paid": float(paid[index]), "case_reserve": float(reserves[index])}


def _eve(month: int) -> date:
    return date(month // 12, month % 12 + 1, 1) - timedelta(days=1)
