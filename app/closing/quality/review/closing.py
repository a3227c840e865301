"""The review of a whole closing, or of the tables of a study."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from app.closing.accounts.inputs import ENTERED_OWN_FUNDS
from app.closing.curve.inputs import CURVE
from app.closing.provisions.inputs import PREMIUMS
from app.closing.quality.messages import RESCALED, QualityNotices
from app.closing.quality.review import accounts
from app.closing.quality.review.cells import Scale, in_table, numbers, out_of_proportion, rescaling, row_names
from app.closing.quality.review.curve import curve_doubts
from app.closing.quality.review.tables import setting_doubts, table_doubts
from app.closing.quality.review.triangles import Surroundings, triangle_doubts
from app.closing.reserving.calculate.given import TriangleInputs
from app.closing.reserving.calculate.segments import ReservedSegments, reserved_so_far, segment_inputs
from app.closing.reserving.editing import with_choices_in_place
from app.closing.reserving.inputs.tables import SEGMENTS
from app.closing.solvency.valuation import Valuation
from app.closing.undertaking.boundaries import RENEWAL
from app.engine.arrays import ratio
from app.engine.plausibility.scales import correction, outside
from app.model.closing import UNIT, Closing
from app.model.doubts import Doubt
from app.model.fields import Amount
from app.model.results import Results
from app.model.tables import Table

_OWN_FUNDS = (1 / 2000, 30)  # over a year's premiums
_UNEARNED = (0.005, np.inf)  # likewise, where contracts renew throughout the year
_WITNESSES = 3  # inputs that disagree alike with the premiums, which are then the culprit


def closing_doubts(results: Results) -> list[Doubt]:
    closing, reserved = results.closing, reserved_so_far(results)
    found = list(_of_table(closing, closing[PREMIUMS], _scale(closing)))
    # The other inputs are held against sound premiums, so that one slip gives one warning.
    sound = found[0].mend(closing) if found and found[0].mend else closing
    scale = _scale(sound)
    others = [
        one
        for table in closing.tables.values()
        if table.declaration is not PREMIUMS
        for one in _of_table(closing, table, scale)
    ]
    others += [*_of_triangles(closing, sound, reserved), *_of_own_funds(closing, scale), *_of_unearned(sound)]
    found += [*_blaming_premiums(closing, others), *curve_doubts(closing[CURVE]), *setting_doubts(closing, scale.unit)]
    if valuation := results.get(Valuation):
        sheet = valuation.assessment.sheet
        beside_accounts = [*accounts.investment_doubts(closing, sheet), *accounts.debt_doubts(closing, sheet)]
        columns = {(one.source, one.column) for one in beside_accounts}
        found = [*(one for one in found if (one.source, one.column) not in columns), *beside_accounts]
        # These two name no cell, and any slip above would explain them.
        found = (
            found
            or list(accounts.income_doubts(closing, reserved, scale))
            or list(accounts.provision_doubts(closing, sheet, scale))
        )
    return found


def _scale(closing: Closing) -> Scale:
    rows = closing[PREMIUMS].filled()
    return Scale(closing[UNIT], {row["segment"]: max(row["previous"], row["last"], row["next"]) for row in rows})


def _of_table(closing: Closing, table: Table, scale: Scale) -> Iterator[Doubt]:
    previous = closing.previous
    if previous and table.name in previous.tables:
        return table_doubts(table, scale, (previous.tables[table.name], previous[UNIT] / scale.unit))
    return table_doubts(table, scale)


def _of_triangles(closing: Closing, sound: Closing, reserved: ReservedSegments) -> Iterator[Doubt]:
    premiums, previous = {row["segment"]: row for row in sound[PREMIUMS].filled()}, closing.previous
    earlier = {row["segment"]: row for row in previous[SEGMENTS].filled()} if previous else {}
    for row in (row for row in closing[SEGMENTS].filled() if row["segment"]):
        name, own = row["segment"], premiums.get(row["segment"])
        known = reserved.by_segment.get(name)
        inputs = known.inputs if known else segment_inputs(closing, row)
        around = Surroundings((own["last"], own["previous"]), own["loss_ratio"]) if own else Surroundings((0, 0), 0)
        if previous and name in earlier:
            around = replace(around, previous=(segment_inputs(previous, earlier[name]), previous[UNIT] / closing[UNIT]))
        for doubt in triangle_doubts(inputs, known.whole if known else None, around):
            yield Doubt(doubt.notice, partial(_with_inputs, inputs, doubt.mended) if doubt.mended else None)


def _with_inputs(before: TriangleInputs, after: TriangleInputs, closing: Closing) -> Closing:
    for kind, table in after.triangles.items():
        closing = closing.with_triangle(kind, after.segment, table)
    choices = {key: value for key, value in after.row.items() if value != before.row[key]}
    return with_choices_in_place(closing, closing.with_row(SEGMENTS, {"segment": after.segment}, choices))


def _of_unearned(closing: Closing) -> Iterator[Doubt]:
    table = closing[PREMIUMS]
    unearned, earned = numbers(table, "unearned"), numbers(table, "last")
    renewals = {row.get("segment"): row.get(RENEWAL.key) for row in closing[SEGMENTS].rows}
    odd = np.flatnonzero(outside(ratio(unearned, earned), *_UNEARNED)).tolist()
    if rows := [
        one for one in odd if (renewals.get(table.rows[one].get("segment")) or closing[RENEWAL]) == "continuous"
    ]:
        amount, expected = float(unearned[rows].sum()), float(earned[rows].sum())
        notice = QualityNotices.unearned_too_small(names=row_names(table, rows), amount=amount, expected=expected)
        factor = correction(amount / expected, *_UNEARNED)
        yield rescaling(in_table(notice, table, rows[0], "unearned"), table, rows, ["unearned"], factor)


def _of_own_funds(closing: Closing, scale: Scale) -> Iterator[Doubt]:
    funds = closing[ENTERED_OWN_FUNDS] or 0.0
    if found := out_of_proportion((ENTERED_OWN_FUNDS.label, funds), (PREMIUMS.label, scale.total), _OWN_FUNDS):
        notice, factor = found
        notice = notice.about(remedy=RESCALED, factor=factor, against=PREMIUMS.name).at(ENTERED_OWN_FUNDS.key)
        yield Doubt(notice, lambda one: one.with_settings({ENTERED_OWN_FUNDS: funds * factor}))


def _blaming_premiums(closing: Closing, doubts: list[Doubt]) -> list[Doubt]:
    against = [one for one in doubts if one.notice.details.get("against") == PREMIUMS.name]
    factors = sorted(float(str(one.notice.details["factor"])) for one in against)
    if len({one.source for one in against}) < _WITNESSES or factors[0] <= 1 <= factors[-1]:
        return doubts
    table, factor = closing[PREMIUMS], 1 / factors[len(factors) // 2]
    notice = in_table(
        QualityNotices.premiums_out_of_proportion(amount=_scale(closing).total, count=len(against)), table, 0, "last"
    )
    amounts = [one.key for one in PREMIUMS.columns if isinstance(one, Amount)]
    return [
        rescaling(notice, table, range(len(table.rows)), amounts, factor),
        *(one for one in doubts if one not in against),
    ]
