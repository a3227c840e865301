"""The heading of each account: by her own mapping, or else by the chart of accounts."""

import csv
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, NamedTuple

from app.bundled import RESOURCES
from app.closing.books.headings import UNKNOWN, WITH_UNKNOWN, Heading, Nature
from app.closing.books.inputs import ACCOUNT_MAPPING, TRIAL_BALANCE
from app.engine.books import rounding_allowance
from app.model.closing import Closing
from app.model.parsing import fold

_CONTRA = "contra"
_OUTSIDE = "089"  # the classes of commitments and of cost accounting
Source = Literal["chart", "name", "own", "none"]


class ChartRule(NamedTuple):
    prefix: str
    heading: str
    activity: str
    words: str


@dataclass(frozen=True)
class Account:
    row: int  # of the trial balance
    number: str
    label: str
    balance: float  # a debit is positive
    heading: str
    source: Source  # of its heading
    activity: str = ""  # life or non_life, where the books say
    segment: str = ""
    sharing_key: str = ""
    is_contra: bool = False

    @property
    def kind(self) -> Heading:
        return WITH_UNKNOWN[self.heading]

    @property
    def nature(self) -> Nature:
        return "result" if self.heading == UNKNOWN and self.number[0] in "67" else self.kind.nature

    @property
    def item(self) -> str:
        """Of the balance sheet, unless it depends on the segments."""
        return (
            self.kind.credit_item
            if self.kind.credit_item and self.balance < 0 and not self.is_contra
            else self.kind.item
        )

    @property
    def title(self) -> str:
        return f"{self.number} {self.label}".strip()


@cache
def _chart() -> list[ChartRule]:
    with (RESOURCES / "books" / "mapping.csv").open(encoding="utf-8", newline="") as file:
        return [ChartRule(**row) for row in csv.DictReader(file)]


@cache
def _by_prefix() -> dict[str, list[ChartRule]]:
    found = defaultdict(list)
    for rule in _chart():
        found[rule.prefix].append(rule)
    return dict(found)


def _beginnings(number: str) -> list[str]:
    return [number[:length] for length in range(len(number), 0, -1)]


def _in_chart(number: str, words: str) -> tuple[ChartRule | None, Source]:
    rules = [rule for prefix in _beginnings(number) for rule in _by_prefix().get(prefix, ())]
    by_number = next((rule for rule in rules if not rule.words), None)
    by_name = next((rule for rule in rules if rule.words and re.search(rule.words, words)), None)
    if by_name is None or (by_number and by_name.heading == by_number.heading):
        return by_number, "chart"
    return by_name._replace(activity=by_name.activity or (by_number.activity if by_number else "")), "name"


def suggested_headings(label: str) -> list[str]:
    return [rule.heading for rule in _by_prefix()[""] if re.search(rule.words, fold(label))]


def _words(text: str) -> str:
    return fold(text).replace("non vie", "nonvie")


def _named_activity(words: str) -> str:
    named = set(words.split()) & {"vie", "nonvie"}
    # “RC vie privée” is no life business.
    return "" if len(named) != 1 or "vie privee" in words else "life" if "vie" in named else "non_life"


def _named_segment(words: str, segments: Sequence[str]) -> str:
    named = [one for one in segments if f" {_words(one)} " in f" {words} "]
    longest = max(named, key=len, default="")
    return longest if all(_words(one) in _words(longest) for one in named) else ""


def mapped_accounts(closing: Closing) -> list[Account]:
    """Those that have a balance, in the order of the trial balance."""
    rows = [(index, row) for index, row in enumerate(closing[TRIAL_BALANCE].filled()) if row["account"]]
    own = {row["prefix"]: row for row in closing[ACCOUNT_MAPPING].filled()}
    by_class = defaultdict(list)
    for _index, row in rows:
        by_class[row["account"][0]].append(row["debit"] - row["credit"])
    outside = {key for key in _OUTSIDE if abs(sum(by_class[key])) <= rounding_allowance(by_class[key])}
    segments = closing.segments
    return [_mapped(index, row, own, outside, segments) for index, row in rows if row["debit"] != row["credit"]]


def _mapped(
    index: int, row: Mapping[str, Any], own: Mapping[str, Mapping[str, Any]], outside: set[str], segments: list[str]
) -> Account:
    number, label = row["account"], row["label"] or ""
    words = _words(label)

    def hers(account: str, *columns: str) -> Mapping[str, Any]:
        rows = (own[prefix] for prefix in _beginnings(account) if prefix in own)
        return next((one for one in rows if any(one[column] for column in columns)), {})

    rule, source = _in_chart(number, words)
    chosen = hers(number, "heading").get("heading")
    if is_contra := bool(rule and rule.heading == _CONTRA) and not chosen:
        repeated = number[0] + number[2:]
        (rule, source), chosen = _in_chart(repeated, words), hers(repeated, "heading").get("heading")
    heading = chosen or (rule.heading if rule else "outside" if number[0] in outside else UNKNOWN)
    heading = UNKNOWN if heading == _CONTRA else heading
    source = "own" if chosen else "none" if heading == UNKNOWN else source
    sharing = hers(number, "segment", "sharing_key")
    segment = sharing.get("segment") or ""
    if not sharing and WITH_UNKNOWN[heading].driver not in ("", "annuities"):
        segment = _named_segment(words, segments)
    activity, key = _named_activity(words) or (rule.activity if rule else ""), fold(sharing.get("sharing_key") or "")
    return Account(
        index, number, label, row["debit"] - row["credit"], heading, source, activity, segment, key, is_contra
    )
