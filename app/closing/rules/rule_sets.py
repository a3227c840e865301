"""Loading the rule sets under resources/rules, each later one stating only what it changes."""

import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from functools import cache
from itertools import combinations
from typing import Any

from app.bundled import RESOURCES
from app.closing.rules.inputs import OVERRIDES, RULE_SET, RULE_SETS
from app.engine.rules import Parameter, Rules
from app.model.closing import VALUATION_DATE, Closing
from app.model.recording import read_so_far, recorded


def starts(name: str) -> date:
    start: date = _content(name)["starts"]
    return start


def in_force(day: date) -> str:
    """The rule set of a valuation date; the first one for a date before Solvency II."""
    return max((name for name in RULE_SETS if starts(name) <= day), key=starts, default=min(RULE_SETS, key=starts))


def load_rules(name: str, day: date | None = None, overrides: Mapping[str, float] | None = None) -> Rules:
    parameters = dict(_parameters(name, _cut_off(name, day)))
    for key, value in (overrides or {}).items():
        if key in parameters:
            parameters[key] = replace(parameters[key], value=value, unconfirmed=False, overridden=True)
    return Rules(name, parameters)


def deferred_articles(name: str, day: date) -> tuple[str, ...]:
    """The parts of a rule set that do not apply yet at a date when the rest does."""
    groups = _content(name)["group"]
    return tuple(dict.fromkeys(group["article"] for group in groups if not _applies(group, _cut_off(name, day))))


def _cut_off(name: str, day: date | None) -> date:
    """A set that is chosen ahead of its time is taken whole."""
    return day if day is not None and day >= starts(name) else date.max


def _applies(group: Mapping[str, Any], day: date) -> bool:
    return bool(group.get("applies_from", day) <= day)


@cache
def _content(name: str) -> dict[str, Any]:
    """The files of a rule set's folder, as one."""
    paths = sorted((RESOURCES / "rules" / name).glob("*.toml"))
    parts = [tomllib.loads(path.read_text(encoding="utf-8")) for path in paths]
    headings = {key: value for part in parts for key, value in part.items()}
    return headings | {"group": [group for part in parts for group in part["group"]]}


@cache
def _parameters(name: str, day: date) -> dict[str, Parameter]:
    content = _content(name)
    parameters = dict(_parameters(content["amends"], date.max)) if "amends" in content else {}
    for group in content["group"]:
        if not _applies(group, day):
            continue
        prefix = group["name"] + "."
        if "points" in group:
            # A table is replaced whole: an old point would bend the interpolation.
            parameters = {key: parameter for key, parameter in parameters.items() if not key.startswith(prefix)}
        for key, value in _entries(group):
            parameters[prefix + key] = Parameter(float(value), group["article"], group.get("unconfirmed", False))
    return parameters


def _entries(group: Mapping[str, Any]) -> Iterator[tuple[str, float]]:
    yield from group.get("values", {}).items()
    for position, value in group.get("points", ()):
        yield str(position), value
    for (row, first), (column, second) in combinations(enumerate(group.get("risks", ())), 2):
        yield f"{first}.{second}", group["matrix"][row][column]


def closing_rules(closing: Closing, rule_set: str) -> Rules:
    """A value for this rule set wins over one for every set."""
    rows = [row for row in closing[OVERRIDES].filled() if row["value"] is not None]
    overrides = {row["key"]: row["value"] for scope in (None, rule_set) for row in rows if row["rules"] == scope}
    rules = load_rules(rule_set, closing[VALUATION_DATE], overrides)
    rules.rests_on = read_so_far()
    return rules


@recorded
def own_and_compared_rules(closing: Closing) -> list[Rules]:
    """The closing's own, then those of 2027, or those that they replace."""
    own = closing[RULE_SET] or in_force(closing[VALUATION_DATE] or date.today())
    return [closing_rules(closing, name) for name in (own, "2019" if own == "2027" else "2027")]
