"""Yearly triangles at a date within the year: from the last diagonal to the valuation date."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from app.closing.provisions.inputs import PART_YEAR_DIAGONAL, PART_YEAR_METHOD, PREMIUMS
from app.closing.provisions.messages import ProvisionsNotices
from app.closing.reserving.calculate.placing import months_behind
from app.closing.reserving.messages import ReservingNotices
from app.engine.arrays import Mask
from app.engine.notices import Notice
from app.engine.provisions.part_year import PartYear, part_year
from app.engine.provisions.segment import Segment
from app.engine.reserving.result import Reserving
from app.language import _
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.exhibits import Column, TableExhibit, in_unit, row
from app.model.periods import month_end, origin_label, origin_period
from app.model.recording import recording

_ROUNDING = 1e-6


def rolled_on(
    closing: Closing, segments: Sequence[Segment], reservings: Mapping[str, Reserving]
) -> tuple[list[Segment], list[Notice]]:
    found, notices = list(segments), list[Notice]()
    given = closing.tables.get(PART_YEAR_DIAGONAL.name)
    for number, segment in enumerate(segments):
        reserving, has_rows = reservings.get(segment.name), bool(given and segment.name in given.segments())
        months = months_behind(reserving.triangle, closing.valuation_date) if reserving else 0
        # Claimants may have taken the triangle's place.
        if not reserving or not months or (reserving.payments.any() and not segment.payments.any()):
            told = [ProvisionsNotices.part_year_unused().at(PART_YEAR_DIAGONAL.name)] if has_rows else []
        else:
            with recording(segment.rests_on) as read:
                if closing[PART_YEAR_METHOD] or has_rows:
                    part = _part_year(closing, segment, reserving, months)
                    read |= segment.cover_rests_on
                    segment, told = segment.rolled_on(part), list(_review(part, segment))
                else:
                    late = ReservingNotices.triangle_stops_early(day=month_end(reserving.triangle.end))
                    told = [late, ProvisionsNotices.part_year_offered().at(PART_YEAR_METHOD.key)]
            found[number] = replace(segment, rests_on=frozenset(read))
        notices += [item.about(segment=segment.name) for item in told]
    return found, notices


def _part_year(closing: Closing, segment: Segment, reserving: Reserving, months: int) -> PartYear:
    triangle, table = reserving.triangle, closing[PART_YEAR_DIAGONAL]
    origins = (*triangle.origins, origin_label(triangle.end, 12))
    ranks = {origin_period(label): rank for rank, label in enumerate(origins)}
    diagonal, earned = np.full(len(origins), np.nan), segment.premiums.last * months / 12
    for index, one in enumerate(table.filled()):
        if one["segment"] != segment.name:
            continue
        if (rank := ranks.get(origin_period(one["origin"]))) is None:
            text = _("This is neither an origin of the triangle nor the year that has begun, {origin}.")
            raise InputError(text.format(origin=origins[-1]), table.place(index, "origin"))
        if one["earned"] is not None and rank < len(triangle.origins):
            text = _("Only the year that has begun, {origin}, takes earned premiums. Empty this cell.")
            raise InputError(text.format(origin=origins[-1]), table.place(index, "earned"))
        diagonal[rank], earned = one["paid"], earned if one["earned"] is None else one["earned"]
    return part_year(
        origins,
        tuple((np.append(triangle.starts, triangle.end) // 12).tolist()),
        triangle.latest,
        triangle.by_year(reserving.future),
        reserving.yearly_pattern,
        segment.premiums.loss_ratio * earned,
        diagonal,
        months,
        develops=closing[PART_YEAR_METHOD] == "diagonal",
    )


def _review(part: PartYear, segment: Segment) -> Iterator[Notice]:
    def named(rows: Mask) -> tuple[str, ...]:
        return tuple(origin for origin, is_named in zip(part.origins, rows, strict=True) if is_named)

    yield ProvisionsNotices.part_year_rolled(months=part.months, origin=part.origins[-1], amount=part.opening[-1])
    if unknown := named(np.isnan(part.paid) & (np.abs(part.expected) > _ROUNDING * np.abs(part.opening).sum())):
        yield ProvisionsNotices.part_year_as_expected(origins=unknown).at(PART_YEAR_DIAGONAL.name)
    if fallen := named(np.nan_to_num(part.paid) < -np.abs(part.paid_before) / 10):
        yield ProvisionsNotices.part_year_fell(origins=fallen).at(PART_YEAR_DIAGONAL.name)
    if not part.opening[-1] and (segment.premiums.next or np.nan_to_num(part.paid[-1])):
        yield ProvisionsNotices.part_year_no_claims(origin=part.origins[-1]).at(PREMIUMS.name)


def part_year_table(segments: Sequence[Segment], unit: str) -> Iterator[TableExhibit]:
    rows = []
    for name, part in ((one.name, one.part_year) for one in segments if one.part_year):
        paid = part.paid_to_date - part.paid_before
        amounts = np.column_stack(
            [part.opening, part.expected, paid, part.reserves, part.opening - paid - part.reserves]
        )
        rows += [row(name, origin, *cells) for origin, cells in zip(part.origins, amounts, strict=True) if cells.any()]
        rows.append(row(name, None, *amounts.sum(axis=0), strong=True))
    columns = [
        Column("segment", _("Segment"), "text"),
        Column("origin", _("Origin"), "text"),
        Column("opening", _("Opening reserve")),
        Column("expected", _("Expected")),
        Column("paid", _("Paid since")),
        Column("reserve", _("Reserve today")),
        Column("gain", _("Run-off gain")),
    ]
    note = _("Gross and undiscounted. The year that has begun opens at its expected claims: loss ratio × premiums.")
    if rows:
        yield TableExhibit("best_estimate.part_year", in_unit(_("Since the last diagonal"), unit), columns, rows, note)
