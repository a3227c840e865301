"""A member listing into the tables of the mortality study. The members themselves go no further than here."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from app.engine.mortality.aggregates import STEPS, Exposures, RiskSets, exposures, risk_sets
from app.engine.mortality.members import Account, Members, cleaned, first_full_year, new_year, observed
from app.files.reading import Reading
from app.files.sheets.sheet import Sheet
from app.files.sheets.unseen import with_dates
from app.files.tables.columns import Layout, check_columns
from app.files.tables.rows import listing_layout
from app.language import _
from app.model.closing import VALUATION_DATE, Closing
from app.model.display import show_date
from app.model.errors import InputError
from app.model.tables import Row, changed
from app.studies.mortality.inputs import ACCOUNT, EXPOSURES, FAULTS, ITEMS, MEMBERS, OBSERVED_FROM, RISK_SETS
from app.studies.mortality.messages import MortalityNotices
from app.studies.mortality.readers.dates import EPOCH
from app.studies.mortality.readers.lines import SEXES, MemberLines

_FEWEST_IN_A_GROUP = 10  # lines: the name of a smaller one could be a member's
_FEW_MEMBERS = 500
_LONGEST_SILENCE = 92  # days without a death or an exit
_EARLIEST = date(1900, 1, 1)
_LONGEST_PERIOD = 100  # years


def with_members(closing: Closing, sheet: Sheet, reading: Reading) -> Closing:
    layout = listing_layout(sheet, reading, MEMBERS)
    _check_columns(sheet, layout, reading)
    lines = MemberLines(with_dates(sheet, layout.date_columns, reading), layout, reading)
    account = lines.account
    members = cleaned(lines.read(), account)
    _check_faults(account, reading)
    reading.progress(0.92)
    first, last = _period(members, closing[VALUATION_DATE], reading)
    members = observed(members, _number(first), _number(last), account)
    _check_faults(account, reading)
    if not len(members):
        text = _("Nobody was a member from {first} to {last}. Check the options observed_from and cut_off.")
        raise InputError(text.format(first=show_date(first), last=show_date(last)), reading.place)
    reading.progress(0.95)

    members, groups = _with_small_groups_pooled(members, lines.groups, reading)
    sexes = SEXES if "sex" in layout.columns else (None,)
    names = [changed({}, {"group": group or None, "sex": sex}) for group in groups for sex in sexes]
    populations = members.groups * len(sexes) + members.sexes
    by_year, rounded = exposures(members, populations, len(names), _number(last))
    reading.progress(0.98)
    tables = {
        EXPOSURES: _exposure_rows(by_year, names),
        RISK_SETS: _risk_rows(risk_sets(members, populations, len(names)), names),
        ACCOUNT: _account_rows(account, first, last),
    }
    for declaration, rows in tables.items():
        closing = closing.with_rows(declaration, rows)

    read, kept = account["read"], account["kept"]
    reading.note(MortalityNotices.members_read, lines=read.lines, deaths=kept.deaths, first=first, last=last)
    for fault in FAULTS:
        if count := account[fault].lines:
            reading.note(MortalityNotices.members_dropped, fault=fault, count=count, lines=account[fault].first_lines)
    if len(members) < _FEW_MEMBERS:
        reading.note(MortalityNotices.members_few, count=len(members))
    if rounded:
        reading.note(MortalityNotices.members_rounded, count=rounded)
    return closing


def _number(day: date) -> int:
    return (day - EPOCH).days


def _check_columns(sheet: Sheet, layout: Layout, reading: Reading) -> None:
    # Headers are quoted in notices, and remembered.
    named = [layout.headers.get(layout.columns.get(key, -1)) for key in ("birth_date", "entry_date")]
    if any(map(_is_date, filter(None, named) if all(named) else layout.headers.values())):
        text = _("The first line holds a date, so it is no header. Add a line that names the columns.")
        raise InputError(text, reading.place.at((layout.header_row or 0) + 1))
    check_columns(sheet, layout, reading)
    columns = layout.columns.keys()
    if "death_date" not in columns and not {"exit_date", "exit_reason"} <= columns:
        text = _(
            "Nothing says who died, or when. Give the date of exit and its reason, or the date of death "
            "(options column.exit_date, column.exit_reason and column.death_date)."
        )
        raise InputError(text, reading.place.at((layout.header_row or 0) + 1))
    if "sex" not in columns:
        reading.note(MortalityNotices.members_without_sex)
    if "exit_date" not in columns:
        reading.note(MortalityNotices.members_without_exits)


def _is_date(header: str) -> bool:
    return re.fullmatch(r"\d{5,8}|(?:19|20)\d\d|\d{1,4}[-/. ]\w+\.?[-/. ]\d{2,4}(?:[ T][\d:]+)?", header) is not None


def _check_faults(account: Account, reading: Reading) -> None:
    if 2 * sum(account[fault].lines for fault in FAULTS) > account["read"].lines:
        fault = max(FAULTS, key=lambda fault: account[fault].lines)
        text = _("Most lines cannot be used. {fault}. Check which column holds what.")
        raise InputError(text.format(fault=_(FAULTS[fault])), reading.place.at(account[fault].first_lines[0]))


def _period(members: Members, valuation_date: date | None, reading: Reading) -> tuple[date, date]:
    """By default, from the first year with its share of deaths to the valuation date, or else to the last exit."""
    first, last = reading.option(OBSERVED_FROM), reading.option("cut_off") or valuation_date
    exits = members.exits[members.exits <= _number(last or date.today())]
    # The end of its month, since the day itself is a member's.
    latest = len(exits) and ((exits.max().astype("M8[D]").astype("M8[M]") + 1).astype("M8[D]") - 1).item()
    if last is None and latest:
        reading.note(MortalityNotices.members_end_assumed, day=(last := latest))
    elif latest and last and last - latest > timedelta(days=_LONGEST_SILENCE):
        reading.note(MortalityNotices.members_stop_early, day=latest, last=last)
    if first is None and last and (year := first_full_year(members, _number(last))):
        reading.note(MortalityNotices.members_start_assumed, day=(first := EPOCH + timedelta(days=new_year(year))))
    if first is None or last is None:
        text = _(
            "No death was found, so the period is unknown. "
            "Check the reasons for exit, or give the options observed_from and cut_off."
        )
        raise InputError(text, reading.place)
    if not _EARLIEST <= first <= last or last.year - first.year > _LONGEST_PERIOD:
        text = _("Observation cannot run from {first} to {last}. Check the options observed_from and cut_off.")
        raise InputError(text.format(first=show_date(first), last=show_date(last)), reading.place)
    return first, last


def _with_small_groups_pooled(members: Members, names: list[str], reading: Reading) -> tuple[Members, list[str]]:
    sizes = np.bincount(members.groups, minlength=len(names))
    small = (sizes > 0) & (sizes < _FEWEST_IN_A_GROUP) & (np.array(names) != "")
    if small.any():
        pool, count = _("Small groups"), int(small.sum())
        names = [pool if is_small else name for name, is_small in zip(names, small, strict=True)]
        reading.note(MortalityNotices.members_groups_pooled, count=count, fewest=_FEWEST_IN_A_GROUP, name=pool)
    kept = sorted({name for name, size in zip(names, sizes, strict=True) if size})
    numbers = np.array([kept.index(name) if name in kept else 0 for name in names])
    return replace(members, groups=numbers[members.groups]), kept


def _exposure_rows(found: Exposures, names: list[dict[str, str]]) -> Iterator[Row]:
    for cell in map(tuple, np.argwhere(found.initial > 0).tolist()):
        yield {
            **names[cell[0]],
            "year": int(found.years[cell[1]]),
            "age": cell[2],
            "exposure": float(found.central[cell]),
            "deaths": int(found.deaths[cell]),
            "initial_exposure": float(found.initial[cell]),
        }


def _risk_rows(found: RiskSets, names: list[dict[str, str]]) -> Iterator[Row]:
    for population, step in np.argwhere(found.at_risk > 0).tolist():
        at_risk, deaths = float(found.at_risk[population, step]), int(found.deaths[population, step])
        yield {**names[population], "age": step / STEPS, "at_risk": at_risk, "deaths": deaths}


def _account_rows(account: Account, first: date, last: date) -> Iterator[Row]:
    yield {"treatment": "first_day", "day": first}
    yield {"treatment": "last_day", "day": last}
    for item in (item for item in ITEMS if account[item].lines or account[item].deaths):
        yield {"treatment": item, "lines": account[item].lines, "deaths": account[item].deaths}
