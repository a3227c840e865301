"""The later closing's data under the earlier closing's choices, which parts experience from assumptions."""

from collections.abc import Mapping

from app.closing.periods.calculate.sides import Side
from app.closing.protection.calculate.annuitants import OwnMortality, read_annuitants
from app.closing.protection.calculate.cover import read_protection
from app.closing.protection.inputs import annuities, claimants, policies
from app.closing.protection.inputs.annuities import (
    ANNUITANTS,
    MORTALITY_TABLE,
)
from app.closing.protection.inputs.tables import CONTINUANCE_TABLES
from app.closing.provisions.calculate import read_segments
from app.closing.provisions.part_year import rolled_on
from app.closing.reserving.calculate.segments import segment_inputs, with_register
from app.closing.reserving.calculate.triangle import large_claims_of, reserve_triangle
from app.closing.reserving.inputs.choices import read_exclusions, write_exclusions
from app.closing.reserving.inputs.tables import SEGMENTS, SELECTIONS, TRIANGLE_CHOICES, TYPED_FACTORS
from app.engine.provisions.segment import Segment
from app.engine.reserving.result import Reserving
from app.model.closing import Closing
from app.model.fields import Field, Value
from app.model.periods import origin_period
from app.model.tables import Declaration, changed

# What says how the later data are laid out, as against how they are reserved.
_OF_THE_DATA = ("segment", "lob", "amounts", "development", "activity")


def on_old_choices(before: Side, after: Side, name: str, scale: float) -> tuple[Segment, Reserving | None]:
    """The later data, reserved as the earlier closing reserved its own."""
    closing, reserving = _with_old_choices(before.closing, after, name, scale), None
    if name in after.reservings:
        inputs = with_register(closing, segment_inputs(closing, closing[SEGMENTS].filled()[0]))
        reserving, _notices = reserve_triangle(inputs)
        reserving = large.whole if (large := large_claims_of(inputs, reserving)) else reserving
    reservings = {name: reserving} if reserving else {}
    segments = read_segments(closing, reservings, {})
    segments = read_protection(closing, segments).added_to(read_annuitants(closing, segments).added_to(segments))
    (segment,), _notices = rolled_on(closing, segments, reservings)
    return segment.on(after.assessment.undertaking.valuation_discounting), reserving


def _with_old_choices(old: Closing, after: Side, name: str, scale: float) -> Closing:
    """For that segment alone."""
    new = after.closing
    labels = after.reservings[name].triangle.origins if name in after.reservings else ()
    origins = {origin_period(label) or label for label in labels}

    def own(closing: Closing, table: Declaration) -> list[dict[str, Value]]:
        return [dict(row) for row in closing[table].rows if row["segment"] == name]

    def remains(origin: object) -> bool:
        return origin is None or (origin_period(str(origin)) or origin) in origins

    def on_remaining(row: Mapping[str, Value]) -> dict[str, Value]:
        excluded = tuple(cell for cell in read_exclusions(str(row.get("exclude", ""))) if remains(cell[0]))
        return changed(row, {"exclude": write_exclusions(excluded) or None})

    layout = {key: new.segment(name).get(key) for key in _OF_THE_DATA}
    closing = new.with_rows(SEGMENTS, [changed(on_remaining(old.segment(name)), layout)])
    closing = closing.with_rows(TRIANGLE_CHOICES, map(on_remaining, own(old, TRIANGLE_CHOICES)))
    for table in (TYPED_FACTORS, SELECTIONS):
        rows = [row for row in own(old, table) if remains(row.get("origin"))]
        for row in rows:
            if "ultimate" in row:
                row["ultimate"] = scale * float(str(row["ultimate"]))
        closing = closing.with_rows(table, rows)
    of_lives = (ANNUITANTS, claimants.CLAIMANTS, claimants.CLAIMANT_CHOICES, policies.POLICIES)
    for table in (*of_lives, policies.HEAD_COUNTS, policies.UNPAID_CLAIMS):
        closing = closing.with_rows(table, own(new, table))
    if old[MORTALITY_TABLE].rows:
        closing = closing.with_table(old[MORTALITY_TABLE])
    of_studies = (one for own in old.catalogue.provided(OwnMortality) for one in own.inputs)
    for one in (*annuities.SETTINGS, *claimants.SETTINGS, *policies.SETTINGS, CONTINUANCE_TABLES, *of_studies):
        if isinstance(one, Field):
            closing = closing.with_settings({one: old.settings.get(one.key)})
        else:
            closing = closing.with_table(old[one])
    return closing
