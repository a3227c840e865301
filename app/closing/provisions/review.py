"""What the provisions assume for want of an answer, and the life segments that nothing values."""

from collections.abc import Iterator, Sequence

from app.closing.provisions.calculate import BY_BOUNDARY
from app.closing.provisions.checks import numbered, valued_segments, yearly_covers
from app.closing.provisions.inputs import CASH_FLOWS, INVESTMENT_EXPENSE_RATIO, PREMIUMS
from app.closing.provisions.messages import ProvisionsNotices
from app.closing.undertaking.boundaries import NOTICE_MONTHS, RENEWAL
from app.closing.undertaking.lines import LINES
from app.engine.capital.premium_reserve import capped_by_board
from app.engine.notices import Notice
from app.engine.provisions.boundaries import Boundary
from app.engine.provisions.segment import Segment
from app.model.closing import Closing
from app.model.fields import Field

_USUAL = Boundary(notice_months=2)
_SAME_PREMIUMS = 0.005  # of a year's premiums


def review_provisions(closing: Closing, segments: Sequence[Segment]) -> Iterator[Notice]:
    yield from _boundaries(closing, segments)
    yield from _expenses(closing, segments)
    capped = capped_by_board(segments)
    if names := tuple(one.name for one, applies in zip(segments, capped, strict=True) if applies):
        yield ProvisionsNotices.premiums_capped(names=names).at(PREMIUMS.name, column="capped")
    for index, row, number, segment in numbered(closing[PREMIUMS], segments):
        if row["capped"] and not capped[number] and not segment.line.is_life:
            yield ProvisionsNotices.cap_not_applied(segment=segment.name).at(PREMIUMS.name, index + 1, "capped")


def _boundaries(closing: Closing, segments: Sequence[Segment]) -> Iterator[Notice]:
    def is_given(key: Field, segment: Segment) -> bool:
        return key.key in closing.settings or key.key in closing.segment(segment.name)

    without_notice, without_date = [], []
    for index, row, _number, segment in numbered(closing[PREMIUMS], segments):
        if segment.line.is_life or not row["next"]:
            continue
        has_notice, is_year_end = is_given(NOTICE_MONTHS, segment), segment.boundary.months_to_renewal == 0
        # Older closings hold a 0 in that cell, which says nothing of the notice.
        if not has_notice and not row["future_later"]:
            without_notice.append(segment)
        if not is_given(RENEWAL, segment) and not is_year_end and row["recognised_next"] is None:
            without_date.append(segment)
        # Between two renewals, an amount entered at the last year-end is out of date whatever the notice.
        for key in BY_BOUNDARY if has_notice else ("recognised_next",) if segment.boundary.months_to_renewal else ():
            amount = row["next"] * getattr(segment.boundary, key)
            if row[key] is not None and abs(row[key] - amount) > _SAME_PREMIUMS * row["next"]:
                message = ProvisionsNotices.boundary_replaced if row[key] else ProvisionsNotices.boundary_cancelled
                found = message(segment=segment.name, key=key, entered=row[key], amount=amount)
                yield found.at(PREMIUMS.name, index + 1, key)
    if without_notice:
        amount = _USUAL.future_later * sum(one.premiums.next * one.retentions[1] for one in without_notice)
        names = tuple(one.name for one in without_notice)
        yield ProvisionsNotices.notice_not_given(names=names, amount=amount).at(NOTICE_MONTHS.key)
    if without_date:
        names, months = tuple(one.name for one in without_date), round(without_date[0].boundary.months_bound)
        yield ProvisionsNotices.renewal_assumed(names=names, months=months).at(RENEWAL.key)


def _expenses(closing: Closing, segments: Sequence[Segment]) -> Iterator[Notice]:
    unanswered = {
        segment.name: index + 1
        for index, row, _number, segment in numbered(closing[PREMIUMS], segments)
        if row["unearned"] and row["expense_ratio"] and row["acquisition_ratio"] is None and not segment.line.is_life
    }
    if unanswered:
        found = ProvisionsNotices.acquisition_not_given(names=tuple(unanswered))
        yield found.at(PREMIUMS.name, min(unanswered.values()), "acquisition_ratio")
    if closing[INVESTMENT_EXPENSE_RATIO] is None:
        yield ProvisionsNotices.investment_expenses_not_given().at(INVESTMENT_EXPENSE_RATIO.key)


def unvalued_life_segments(closing: Closing) -> list[Notice]:
    """One notice for each that has premiums, or whose kind of business has statutory provisions."""
    valued = valued_segments(closing)
    lines = {row["segment"]: LINES[row["lob"]] for row in closing.table("segments").filled()}
    if not (unvalued := {name: line for name, line in lines.items() if line.is_life and name not in valued}):
        return []
    earning = {
        row["segment"]
        for row in closing[PREMIUMS].filled()
        if any(row[key] for key in ("previous", "last", "next", "written", "unearned", "existing_later"))
    }
    earning -= (yearly := yearly_covers(closing))
    # Yearly cover owes little at a year-end, so statutory provisions that no other segment explains are not its own.
    explained = {line.business for name, line in lines.items() if name in valued}
    unvalued = {name: line for name, line in unvalued.items() if name not in yearly or line.business not in explained}
    booked = {row["item"] for row in closing.table("balance_sheet").filled() if row["statutory"]}
    return [
        ProvisionsNotices.life_not_valued(segment=name).at(CASH_FLOWS.name)
        for name, line in unvalued.items()
        if name in earning or f"provisions.{line.business}" in booked
    ]
