"""The lines of a member listing, cleaned as in Kamega's section 2.2, with an account of every line.

Days are numbered as numpy numbers them. A member is observed from the morning of the entry to the evening of the exit.
"""

from dataclasses import dataclass, field, fields, replace

import numpy as np
from numpy.typing import NDArray

from app.engine.arrays import Indices, Mask

STILL_IN = 1 << 22  # as an exit: later than any date
OLDEST = 120
YEAR = 365.25

_MOST_NAMED = 12


@dataclass(frozen=True, eq=False)
class Members:
    """One entry for each line, or for each unbroken spell of a member once duplicates are merged."""

    persons: NDArray[np.uint64]  # equal for the same number, date of birth and sex
    births: Indices
    entries: Indices
    exits: Indices
    died: Mask
    sexes: Indices
    groups: Indices
    lines: Indices  # in the file

    def __len__(self) -> int:
        return len(self.lines)

    def only(self, chosen: Mask | Indices) -> "Members":
        return Members(*(getattr(self, one.name)[chosen] for one in fields(self)))


@dataclass
class Count:
    lines: int = 0
    deaths: int = 0
    first_lines: tuple[int, ...] = ()  # where to look in the file


@dataclass
class Account:
    counts: dict[str, Count] = field(default_factory=dict)

    def __getitem__(self, item: str) -> Count:
        return self.counts.setdefault(item, Count())

    def note(self, item: str, members: Members, concerned: Mask) -> None:
        count, lines = self[item], members.lines[concerned]
        count.lines += len(lines)
        count.deaths += int(members.died[concerned].sum())
        count.first_lines = tuple(sorted((*count.first_lines, *np.sort(lines)[:_MOST_NAMED].tolist())))[:_MOST_NAMED]

    def drop(self, item: str, members: Members, faulty: Mask) -> Members:
        self.note(item, members, faulty)
        return members.only(~faulty) if faulty.any() else members


def cleaned(members: Members, account: Account) -> Members:
    """Without impossible dates or duplicates."""
    members = account.drop("entry_before_birth", members, members.entries < members.births)
    members = account.drop("exit_before_entry", members, members.exits < members.entries)
    order = np.argsort(members.persons)
    same = np.diff(members.persons[order]) == 0
    several = np.zeros(len(members), bool)
    several[order[1:][same]] = several[order[:-1][same]] = True
    if not several.any():
        return members
    parts = members.only(~several), _merged(members.only(several), account)
    return Members(*(np.concatenate([getattr(part, one.name) for part in parts]) for one in fields(Members)))


def _merged(members: Members, account: Account) -> Members:
    keys = (members.died, members.exits, members.entries, members.persons)
    members = members.only(np.lexsort((members.lines, *keys)))
    keys = (members.died, members.exits, members.entries, members.persons)
    repeated = np.logical_and.reduce([key[1:] == key[:-1] for key in keys])
    members = account.drop("identical", members, np.append(False, repeated))

    # The paper keeps the latest exit. But a contract that was left open must not bring a member back to life.
    members = account.drop("after_death", members, members.entries > _deaths(members))
    death = _deaths(members)
    account.note("closed_at_death", members, members.exits > death)
    exits = np.minimum(members.exits, death)

    apart = 4 * STILL_IN * _numbers(members)  # so that one running maximum serves every member
    reach = np.maximum.accumulate(apart + exits)
    starts = np.append(True, (apart + members.entries)[1:] > reach[:-1])
    ends = np.maximum.reduceat(exits, np.flatnonzero(starts))
    spells = replace(members.only(starts), exits=ends, died=(ends == death[starts]) & (ends < STILL_IN))
    account.note("overlapping", members, ~starts)
    account["overlapping"].deaths = int(members.died.sum() - spells.died.sum())
    return spells


def _numbers(members: Members) -> Indices:
    """Of members who are in order, from 0."""
    return np.cumsum(np.append(False, members.persons[1:] != members.persons[:-1]))


def _deaths(members: Members) -> Indices:
    """For each line, the latest death on any line of its member."""
    numbers = _numbers(members)
    latest = np.full(numbers[-1] + 1, -STILL_IN)
    np.maximum.at(latest, numbers[members.died], members.exits[members.died])
    return np.where(latest > -STILL_IN, latest, STILL_IN)[numbers]


def observed(members: Members, first_day: int, last_day: int, account: Account) -> Members:
    """Truncated on the left at the first day, and censored on the right at the last."""
    members = account.drop("outside_period", members, (members.exits < first_day) | (members.entries > last_day))
    exits = np.minimum(members.exits, last_day)
    too_old = exits + 1 - members.births > OLDEST * YEAR
    members, exits = account.drop("too_old", members, too_old), exits[~too_old]
    stayed = members.exits > last_day
    account.note("truncated", members, members.entries < first_day)
    account.note("censored_at_end", members, stayed)
    account.note("censored_at_exit", members, ~stayed & ~members.died)
    members = replace(members, entries=np.maximum(members.entries, first_day), exits=exits, died=members.died & ~stayed)
    account.note("kept", members, np.ones(len(members), bool))
    return members


def year_of(days: Indices) -> Indices:
    return np.asarray(days.astype("M8[D]").astype("M8[Y]").astype(np.int64) + 1970)


def new_year(year: int) -> int:
    return int(np.datetime64(year - 1970, "Y").astype("M8[D]").astype(np.int64))


def first_full_year(members: Members, last_day: int) -> int | None:
    """The first year with a fair share of deaths. Before it, the listing has probably lost those who died."""
    years = year_of(members.exits[members.died & (members.exits <= last_day)])
    if not len(years):
        return None
    deaths = np.bincount(years - years.min())
    usual = np.median(deaths[years - years.min()])
    return int(years.min() + np.argmax(deaths >= usual / 3))
