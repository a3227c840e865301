"""The business plan and the stresses, read from their tables and completed from the closing."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from datetime import date
from typing import Any

from app.closing.accounts.inputs import TAX_RATE
from app.engine.notices import Notice
from app.engine.orsa.shocks import BY_SEGMENT, LASTING, PlanShock, Shocks
from app.engine.orsa.underwriting import Business
from app.engine.provisions.segment import Segment
from app.engine.reinsurance.cover import Renewal
from app.language import _, in_every_language
from app.model.closing import Closing
from app.model.display import show_percent
from app.model.errors import InputError
from app.model.parsing import fold
from app.model.periods import years_later
from app.model.recording import Recorded, recorded
from app.model.tables import Table
from app.studies.orsa.inputs import tables
from app.studies.orsa.inputs.settings import STRESS_SETTINGS, YEARS
from app.studies.orsa.inputs.tables import FINANCE, MIX, OF_HEALTH, PLAN, READY_MADE, STRESS_TITLES, STRESSES
from app.studies.orsa.messages import OrsaNotices

_ROUNDING = 1e-9
_MEDICAL_EXPENSES = (1, 13)  # lines
_GROUP_WORDS = ("collecti", "group", "entreprise", "branche")
_SAME_PLAN = 0.005
_LARGEST_STEP = 10  # a multiple of last year's premiums, up or down: more is taken for a mistake of unit
# What no closing says, so that a year that is over still hands it on.
_HANDED_ON = ("growth", "commission", "excess_cost", "other_result", *(f"{name}_return" for name in MIX))


@dataclass(frozen=True)
class Finance:
    mix: Mapping[str, float]
    returns: Mapping[str, float]  # of the classes that do not earn the risk-free rate
    other_result: float
    capital: float
    tax_rate: float | None


@dataclass(frozen=True, eq=False)
class BusinessPlan:
    days: Sequence[date]  # today, then the end of each year
    business: Sequence[Sequence[Business]]  # by year and segment; a year longer than the plan
    finance: Sequence[Finance]

    @property
    def years(self) -> int:
        return len(self.finance)


@dataclass(frozen=True)
class Stress(Recorded):
    key: str  # in the names of its figures
    shocks: tuple[PlanShock, ...]
    is_ready_made: bool = False
    rows: tuple[int, ...] = ()  # of the table of her own stresses

    @property
    def title(self) -> str:
        return _(STRESS_TITLES[self.key]) if self.is_ready_made else self.key


def read_plan(
    closing: Closing, segments: Sequence[Segment], mix: Mapping[str, float], notices: list[Notice]
) -> BusinessPlan:
    """`mix` is today's, and is empty without an asset list."""
    years, day = closing[YEARS], closing.valuation_date
    days = [years_later(day, rank) for rank in range(years + 1)]
    for declared, horizon in ((PLAN, years + 1), (FINANCE, years)):
        given = sorted({row["year"] for row in closing[declared].filled()})
        if past := tuple(str(year) for year in given if year <= day.year):
            notices.append(OrsaNotices.orsa_past_rows(table=declared.name, years=past))
        if late := tuple(str(year) for year in given if year > day.year + horizon):
            notices.append(OrsaNotices.orsa_late_rows(table=declared.name, years=late))
    table = closing[PLAN]
    by_segment = [list(_business(table, segment, day.year, years, notices)) for segment in segments]
    finance = list(_finance(closing, mix, day.year, years, notices))
    return BusinessPlan(days, list(zip(*by_segment, strict=True)), finance)


def _handed_on(rows: Mapping[int, tuple[int, Mapping[str, Any]]]) -> dict[str, Any]:
    past = (dict(row) for rank, (_index, row) in sorted(rows.items()) if rank < 1)
    return {key: row[key] for row in past for key in _HANDED_ON if row.get(key) is not None}


def _business(table: Table, segment: Segment, today: int, years: int, notices: list[Notice]) -> Iterator[Business]:
    rows = {
        row["year"] - today: (index, row) for index, row in enumerate(table.filled()) if row["segment"] == segment.name
    }
    blank: dict[str, Any] = dict.fromkeys(column.key for column in PLAN.columns)
    opening, past = segment.premiums, _handed_on(rows)
    growth, level_from = past.pop("growth", None), None
    closing = year = Business(opening.next, opening.loss_ratio, opening.expense_ratio, segment.ceded_share, **past)
    typed = dict(past)
    closed, is_open = opening.planned(years + opening.later_years + 2), bool(opening.next)
    for rank in range(1, years + 2):
        index, row = rows.get(rank, (None, blank))
        growth = growth if row["growth"] is None else row["growth"]
        before = opening.last if rank == 1 else year.premiums
        if (premiums := row["premiums"]) is not None:
            if before and premiums and not 1 / _LARGEST_STEP <= premiums / before <= _LARGEST_STEP:
                notices.append(OrsaNotices.orsa_premiums_jump(segment=segment.name, year=str(today + rank)))
            is_open, level_from = True, today + rank if rank > 1 and premiums not in (0, before) else None
        elif before and row["growth"] is not None:
            premiums, is_open = before * (1 + growth), True
        elif is_open:
            premiums = opening.next if rank == 1 else before * (1 + (growth or 0.0))
        else:
            premiums = float(closed[rank - 1])  # a closed segment earns what its contracts still bring
        given = {one.name: row[one.name] for one in fields(Business) if row.get(one.name) is not None}
        typed |= given
        year = replace(year, **{**given, "premiums": premiums})
        if segment.renewal:
            year = _under_the_programme(year, segment.renewal, typed)
        if premiums and not year.loss_ratio and not segment.line.is_life:
            text = _("Segment “{name}” earns premiums and has no loss ratio. Give it one.")
            raise InputError(text.format(name=segment.name), table.place(index, "loss_ratio"))
        if rank == 1 and _differ(year, closing):
            notices.append(OrsaNotices.orsa_first_year_differs(segment=segment.name))
        yield year
    if opening.next and not growth and not any(1 <= rank <= years + 1 for rank in rows):
        notices.append(OrsaNotices.orsa_segment_unplanned(segment=segment.name))
    if growth is None and level_from and level_from <= today + years:
        notices.append(OrsaNotices.orsa_premiums_level(segment=segment.name, year=str(level_from)))


def _under_the_programme(year: Business, renewal: Renewal, typed: Mapping[str, Any]) -> Business:
    """Next year's treaties are renewed at the same rates, except for what the plan has changed so far."""
    planned = renewal.planned(year.ceded_share, typed.get("commission"), typed.get("excess_cost"))
    commission = planned.commission_rate(year.loss_ratio)
    return replace(year, commission=commission, excess_cost=planned.excess_cost, renewal=planned)


def _differ(first: Business, closing: Business) -> bool:
    ratios = ("loss_ratio", "expense_ratio", "ceded_share")
    return abs(first.premiums - closing.premiums) > _SAME_PLAN * closing.premiums or any(
        abs(getattr(first, key) - getattr(closing, key)) > _SAME_PLAN for key in ratios
    )


def _finance(
    closing: Closing, mix: Mapping[str, float], today: int, years: int, notices: list[Notice]
) -> Iterator[Finance]:
    table = closing[FINANCE]
    rows = {int(str(row["year"])) - today: (index, row) for index, row in enumerate(table.rows)}
    kept: dict[str, Any] = {**mix, "other_result": 0.0, "tax_rate": closing[TAX_RATE]}
    kept |= _handed_on(rows)
    if not mix and any(key.removesuffix("_return") in MIX for row in table.rows for key in row):
        notices.append(OrsaNotices.orsa_mix_unused())
    for rank in range(1, years + 1):
        index, row = rows.get(rank, (None, {}))
        kept |= {"capital": 0.0, **row}
        shares = {name: kept[name] for name in MIX if mix}
        if (bonds := 1 - sum(shares.values())) < -_ROUNDING:
            text = _("Equities, property and cash make {total} of the investments. Make them 100 % at most.")
            raise InputError(text.format(total=show_percent(1 - bonds)), table.place(index, "equities"))
        shares |= {"bonds": max(bonds, 0.0)} if mix else {}
        if absent := next((name for name, share in shares.items() if share > _ROUNDING and not mix[name]), None):
            text = _(
                "The plan buys a class of assets that the list does not hold, so its risk is unknown. "
                "Add a small line of that kind to the asset list, or change the shares."
            )
            raise InputError(text, table.place(index, absent if absent in MIX else "equities"))
        returns = {name: kept[f"{name}_return"] for name in MIX if mix and f"{name}_return" in kept}
        yield Finance(shares, returns, kept["other_result"], kept["capital"], kept["tax_rate"])
    notices += [OrsaNotices.orsa_no_tax()] * (kept["tax_rate"] is None)


def ready_made(key: str, size: float, segments: Sequence[Segment]) -> Stress:
    """One of health has no shock where there are no medical expenses."""
    kind, way, _usual = READY_MADE[key]
    struck: Sequence[int | None] = [None]
    if key in OF_HEALTH:
        struck = medical = [
            number for number, one in enumerate(segments) if one.line.number in _MEDICAL_EXPENSES and one.premiums.next
        ]
        if key == "health_contract":
            struck = [
                one for one in medical if any(word in fold(segments[one].name) for word in _GROUP_WORDS)
            ] or medical
    return Stress(key, tuple(PlanShock(kind, way * size, segment=one) for one in struck), is_ready_made=True)


@recorded
def _sized(closing: Closing, key: str, segments: Sequence[Segment]) -> Stress | None:
    return ready_made(key, size, segments) if (size := closing[STRESS_SETTINGS[key]]) else None


def _names_of(key: str) -> set[str]:
    return {name.casefold() for name in (key, *in_every_language(STRESS_TITLES[key]))}


def read_stresses(
    closing: Closing, segments: Sequence[Segment], plan: BusinessPlan, notices: list[Notice]
) -> list[Stress]:
    """One of hers replaces the ready-made stress of health whose name it bears."""
    own = _her_own(closing, segments, plan, notices)
    names = {one.key.casefold() for one in own}
    found = (_sized(closing, key, segments) for key in READY_MADE if names.isdisjoint(_names_of(key)))
    return [*(one for one in found if one and one.shocks), *own]


@recorded
def _her_own(closing: Closing, segments: Sequence[Segment], plan: BusinessPlan, notices: list[Notice]) -> list[Stress]:
    table, own = closing[STRESSES], defaultdict[str, list[PlanShock]](list)
    taken = {name for key in READY_MADE if key not in OF_HEALTH for name in _names_of(key)}
    taken |= {name.casefold() for name in in_every_language(tables.CENTRAL)}
    spellings = dict[str, str]()
    indices = defaultdict[str, list[int]](list)
    for index, row in enumerate(table.filled()):
        # Not folded further: “Rates +1” and “Rates -1” are two stresses.
        name = spellings.setdefault(plain := " ".join(row["stress"].casefold().split()), row["stress"])
        if plain in taken:
            text = _("A ready-made stress bears this name. Choose another, or change that one's size.")
            raise InputError(text, table.place(index, "stress"))
        if 1 <= (shock := _shock(table, index, row, segments, plan)).year <= plan.years:
            own[name].append(shock)
            indices[name].append(index)
            together = getattr(Shocks.of(own[name], plan.years, len(segments)), shock.kind)
            least, most = tables.BOUNDS[shock.kind]
            if together.min() < least - _ROUNDING or together.max() > most + _ROUNDING:
                text = _("{shock}: the rows of this stress add up, and must together stay between {least} and {most}.")
                raise _out_of_bounds(text, shock.kind, table, index)
        else:
            what, year = _(tables.SHOCKS[shock.kind]), str(row["year"])
            notices.append(OrsaNotices.orsa_shock_outside(stress=name, shock=what, year=year))
    return [Stress(name, tuple(shocks), rows=tuple(indices[name])) for name, shocks in own.items()]


def _out_of_bounds(text: str, kind: str, table: Table, index: int) -> InputError:
    least, most = (show_percent(bound, 0) for bound in tables.BOUNDS[kind])
    return InputError(text.format(shock=_(tables.SHOCKS[kind]), least=least, most=most), table.place(index, "size"))


def _shock(
    table: Table, index: int, row: Mapping[str, Any], segments: Sequence[Segment], plan: BusinessPlan
) -> PlanShock:
    kind, (least, most), today = row["shock"], tables.BOUNDS[row["shock"]], plan.days[0].year
    if not least <= row["size"] <= most:
        text = _("{shock}: the size lies between {least} and {most}. For a percentage, add the % sign.")
        raise _out_of_bounds(text, kind, table, index)
    for column, kinds in (("segment", BY_SEGMENT), ("years", LASTING)):
        if row[column] is not None and kind not in kinds:
            raise InputError(_("This cell does not apply to this shock. Empty it."), table.place(index, column))
    year = 1 if row["year"] is None else row["year"] - today
    number = next((number for number, one in enumerate(segments) if one.name == row["segment"]), None)
    if number is not None and kind == "reserves" and segments[number].line.is_life:
        text = _("A reserve shortfall strikes non-life and health claims only.")
        raise InputError(text, table.place(index, "segment"))
    return PlanShock(kind, row["size"], year, row["years"], number)
