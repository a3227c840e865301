"""The three tables of catastrophe exposures, as the engine takes them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from app.closing.provisions.checks import numbered, wrong_line
from app.closing.rules.names import EXPOSURES, MOTOR_DAMAGE, ZONED_LINES
from app.closing.underwriting.inputs.locations import FRENCH_ZONES, UNPLACED, country, locate
from app.closing.underwriting.inputs.tables import CATASTROPHE_EXPOSURES, HEALTH_EXPOSURES, SUMS_INSURED
from app.closing.underwriting.messages import UnderwritingNotices
from app.engine.arrays import Amounts
from app.engine.capital.catastrophe.exposures import Exposure
from app.engine.capital.catastrophe.health import CARE, INJURIES, Insured
from app.engine.capital.catastrophe.natural import FRANCE, PERILS, Region
from app.engine.notices import Notice
from app.engine.provisions.segment import Segment
from app.language import _
from app.model.closing import Closing
from app.model.errors import Incomplete, InputError
from app.model.parsing import fold
from app.model.tables import Table

_SUMS_INSURED = ("fire", "vessel", "tanker", "platform", "aircraft", "credit")
_FIRE_LINES, _CREDIT_LINES = (7, 19), (9, 21)
# Lines whose premiums all go to one group, unless the closing says otherwise.
_BY_DEFAULT = {12: "miscellaneous", 24: "miscellaneous", 27: "transport_reinsurance", 28: "property_reinsurance"}
_EXPOSED_LINES = {line for kind, (_label, lines) in EXPOSURES.items() if kind != "none" for line in lines}
_WORKERS, _MEDICAL = (3, 15), (1, 13)
_FRENCH = (FRANCE, "MC", "AD", "GP", "MQ", "MF", "RE", "GF", "YT", "BL", "PM")


@dataclass(frozen=True, eq=False)
class NonLifeExposures:
    regions: Sequence[Region]
    region_rows: Mapping[str, tuple[int, ...]]
    exposures: Sequence[Exposure]  # the table's rows, then those taken from premiums
    notices: tuple[Notice, ...]
    missing: Notice | None


@dataclass(frozen=True, eq=False)
class HealthExposures:
    groups: Sequence[Insured]
    missing: Notice | None


def _lines(numbers: Sequence[int]) -> str:
    return ", ".join(map(str, sorted(numbers)))


def _is_written(segment: Segment) -> bool:
    return bool(segment.premiums.next or segment.premiums.existing_later)


def read_non_life(closing: Closing, segments: Sequence[Segment]) -> NonLifeExposures | None:
    """None if the closing gives no such exposure at all."""
    zoned, listed = closing[SUMS_INSURED], closing[CATASTROPHE_EXPOSURES]
    if not zoned.rows and not listed.rows:
        return None
    regions, region_rows, notices = _regions(zoned, segments)
    exposures = [_exposure(listed, *entry) for entry in numbered(listed, segments)]
    located, missing = {row["segment"] for row in zoned.rows}, []
    for number, segment in enumerate(segments):
        line, kinds = segment.line.number, [one.kind for one in exposures if one.segment == number]
        if segment.line.module != "non_life" or not _is_written(segment):
            continue
        if set(kinds) == {"none"} and segment.name not in located:
            notices.append(UnderwritingNotices.no_exposure_declared(segment=segment.name))
            continue
        if line in _BY_DEFAULT and not kinds:
            exposures.append(Exposure(_BY_DEFAULT[line], number, segment.premiums.next))
            notices.append(UnderwritingNotices.exposure_from_premiums(segment=segment.name))
            continue
        if line in _CREDIT_LINES:
            exposures.append(Exposure("recession", number, segment.premiums.next))
        natural = segment.name in located or any(kind.endswith("_elsewhere") for kind in kinds)
        if line in (*MOTOR_DAMAGE, *_FIRE_LINES):
            complete = "none" in kinds or (natural and (line in MOTOR_DAMAGE or "fire" in kinds))
        else:
            complete = natural or bool(kinds) or line not in _EXPOSED_LINES
        missing += [] if complete else [segment.name]
    reason = UnderwritingNotices.exposure_missing(names=tuple(missing)) if missing else None
    return NonLifeExposures(regions, region_rows, exposures, tuple(notices), reason)


def _regions(
    table: Table, segments: Sequence[Segment]
) -> tuple[list[Region], dict[str, tuple[int, ...]], list[Notice]]:
    # A list of policies can be long, so rows are added up before any array is touched.
    totals: dict[tuple[str, int, int, str | None], list[float]] = defaultdict(lambda: [0.0, 0.0, 0.0])
    rows: dict[str, list[int]] = defaultdict(list)
    unplaced: dict[str, float] = defaultdict(float)
    all_residential: dict[str, None] = {}
    for index, row, number, segment in numbered(table, segments):
        _check_sum_insured(row, segment, table, index)
        region, zone = locate(row["location"])
        rows[region].append(index)
        total = totals[region, zone, number, row["peril"]]
        if row["loss"] is not None:
            total[2] += row["loss"]
            continue
        total[0] += row["sum_insured"]
        if segment.line.number in _FIRE_LINES:
            total[1] += row["sum_insured"] if row["residential"] is None else row["residential"]
            if row["residential"] is None and region == FRANCE and row["peril"] is None:
                all_residential[segment.name] = None
        if (region, zone) == UNPLACED and row["sum_insured"]:
            unplaced[row["location"] or "?"] += row["sum_insured"]

    def blank(*shape: int) -> dict[str, Amounts]:
        return {peril: np.zeros((*shape, len(segments))) for peril in PERILS}

    codes = sorted(rows, key=lambda code: (code != FRANCE, code))
    regions = {code: Region(code, blank(1 + FRENCH_ZONES * (code == FRANCE)), blank()) for code in codes}
    for (region, zone, number, only), (whole, residential, loss) in totals.items():
        for peril in (only,) if only else PERILS:
            regions[region].sums_insured[peril][zone, number] += residential if peril == "subsidence" else whole
            regions[region].entered[peril][number] += loss
    notices = [UnderwritingNotices.all_residential(segment=name) for name in all_residential]
    if unplaced:
        notices.append(UnderwritingNotices.locations_unknown(amount=sum(unplaced.values()), names=tuple(unplaced)))
    return list(regions.values()), {code: tuple(indices) for code, indices in rows.items()}, notices


def _check_sum_insured(row: Mapping[str, Any], segment: Segment, table: Table, index: int) -> None:
    if segment.line.number not in ZONED_LINES:
        raise wrong_line(segment, _lines(ZONED_LINES), table.place(index, "segment"))
    if row["loss"] is not None and row["peril"] is None:
        raise Incomplete(_("An entered loss is for one peril. Say which."), table.place(index, "peril"))
    if row["loss"] is None and "sum_insured" not in table.rows[index]:
        raise Incomplete(_("This row has no amount. Fill it in, or delete the row."), table.place(index, "sum_insured"))
    if (row["residential"] or 0) > row["sum_insured"]:
        text = _("The residential part exceeds the sum insured. Correct one of the two.")
        raise InputError(text, table.place(index, "residential"))


def _exposure(table: Table, index: int, row: Mapping[str, Any], number: int, segment: Segment) -> Exposure:
    kind, amount = row["kind"], row["amount"]
    if segment.line.number not in EXPOSURES[kind][1]:
        raise wrong_line(segment, _lines(EXPOSURES[kind][1]), table.place(index, "kind"))
    if kind == "vehicles" and "number" not in table.rows[index]:
        raise Incomplete(_("The number of vehicles is missing. Fill it in."), table.place(index, "number"))
    if kind in ("vehicles", "none"):
        amount = 0.0
    elif amount is None:
        if kind in _SUMS_INSURED or kind.endswith("_elsewhere") or not segment.premiums.next:
            raise Incomplete(_("This row has no amount. Fill it in, or delete the row."), table.place(index, "amount"))
        amount = segment.premiums.next
    return Exposure(kind, number, amount, row["number"], row["limit"] or None, row["region"], fold(row["name"]))


def read_health(closing: Closing, segments: Sequence[Segment]) -> HealthExposures | None:
    table = closing[HEALTH_EXPOSURES]
    if not table.rows:
        return None
    groups = []
    for index, row, number, segment in numbered(table, segments):
        code = _check_insured(row, segment, table, index)
        benefits = {key: row[key] or 0.0 for key in (*INJURIES, *CARE)}
        if (disease := row["pandemic_disability"]) is None:
            # Article 163(2) counts income protection only, and a medical line's disability benefit is a cost of care.
            disease = 0.0 if segment.line.number in _MEDICAL else benefits["permanent_disability"]
        benefits["pandemic_disability"] = disease
        in_building, workers = row["in_largest_building"] or 0.0, segment.line.number in _WORKERS
        groups.append(Insured(number, code, row["people"], in_building, benefits, workers))
    given = {one.segment for one in groups}
    missing = tuple(
        segment.name
        for number, segment in enumerate(segments)
        if segment.line.module.startswith("health") and _is_written(segment) and number not in given
    )
    reason = UnderwritingNotices.health_exposure_missing(names=missing) if missing else None
    return HealthExposures(groups, reason)


def _check_insured(row: Mapping[str, Any], segment: Segment, table: Table, index: int) -> str:
    """Gives the code of the country that the scenarios count them in."""
    line = segment.line.number
    if not segment.line.module.startswith("health"):
        raise wrong_line(segment, "1-3, 13-15, 25, 29, 33, 35", table.place(index, "segment"))
    if (code := country(row["country"])) is None:
        text = _("“{text}” is not a country's code. Write its two letters, such as FR.")
        raise InputError(text.format(text=row["country"]), table.place(index, "country"))
    needed = ["medical_treatment", "hospital", "consultation"] if line in _MEDICAL else []
    needed += ["in_largest_building"] if line in _WORKERS else []
    needed += [] if any(row[key] is not None for key in INJURIES) else ["permanent_disability"]
    if row["people"] and (blank := next((key for key in needed if row[key] is None), None)):
        text = _("This line's catastrophe scenarios need this cell. Fill it in, with 0 if nothing is covered.")
        raise Incomplete(text, table.place(index, blank))
    if (row["in_largest_building"] or 0) > row["people"]:
        text = _("There are more people in the building than are insured. Correct one of the two.")
        raise InputError(text, table.place(index, "in_largest_building"))
    return FRANCE if code in _FRENCH else code
