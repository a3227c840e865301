"""Each technical account between the segments, and each expense between its purposes."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from app.closing.books.headings import EXPENSES, WITH_UNKNOWN
from app.closing.books.inputs import SHARING_KEYS
from app.closing.books.mapping import Account
from app.engine.arrays import Amounts, Mask
from app.engine.books import paid_lately, shares
from app.engine.provisions.segment import Segment
from app.engine.reserving.result import Reserving
from app.model.closing import Closing
from app.model.parsing import fold

_ANNUITY_LINES, _UNIT_LINKED_LINE = (33, 34), 31


class Share(NamedTuple):
    account: Account
    heading: str  # the account's, or a purpose
    segment: Segment | None  # None where the closing has no segment for it
    amount: float  # a debit is positive
    is_assumed: bool  # no choice of hers, and more than one segment


@dataclass(frozen=True, eq=False)
class SharedAccounts:
    shares: Sequence[Share]
    segments: Sequence[Segment]
    paid: Mapping[str, float]  # by each triangle that can say, since the year began

    @property
    def has_result(self) -> bool:
        return any(one.account.nature == "result" for one in self.shares)

    def in_column(self, column: str, names: Sequence[str]) -> list[Share]:
        """What these segments have in a column of the accounts by line."""
        own = (one for one in self.shares if one.segment and one.segment.name in names)
        return [one for one in own if column in WITH_UNKNOWN[one.heading].columns]

    def amount(self, column: str, names: Sequence[str]) -> float:
        return float(sum(one.amount * WITH_UNKNOWN[one.heading].sign for one in self.in_column(column, names)))

    def ratios(self, name: str) -> dict[str, float]:
        """Of one segment, by the column that each fills. One that the books cannot give is left out."""
        earned, paid, found = self.amount("earned", [name]), self.amount("paid", [name]), {}
        acquisition = self.amount("acquisition", [name])
        expenses = acquisition + self.amount("administration", [name]) + self.amount("overheads", [name])
        if earned > 0 and expenses > 0:
            found = {
                "expense_ratio": expenses / earned,
                "acquisition_ratio": min(max(acquisition, 0), expenses) / earned,
            }
        if paid > 0 and (management := self.amount("claims_management", [name])) > 0:
            found["claims_expense_ratio"] = management / paid
        return found


def share_accounts(
    closing: Closing, accounts: Sequence[Account], segments: Sequence[Segment], reservings: Mapping[str, Reserving]
) -> SharedAccounts:
    months = closing.period.months
    lately = {name: paid_lately(one.triangle, months) for name, one in reservings.items()}
    paid = {name: amount for name, amount in lately.items() if amount is not None}
    drivers, names = _drivers(segments, paid, months), [one.name for one in segments]
    by_segment, by_purpose = _keys(closing, names)
    technical = [one for one in accounts if one.kind.driver]
    activities = defaultdict(set)
    for account in technical:
        activities[account.heading].add(account.activity)

    def chosen(account: Account) -> Amounts | None:
        if account.segment:
            return np.array([name == account.segment for name in names], float)
        if account.sharing_key in by_segment and (account.sharing_key or account.heading in EXPENSES):
            return by_segment[account.sharing_key]
        return by_segment.get("") if account.heading in EXPENSES else None

    placed: dict[str, Amounts] = defaultdict(lambda: np.zeros(len(names)))
    for account in technical:
        if account.heading in ("premiums", "claims_paid") and (weights := chosen(account)) is not None:
            placed[account.heading] += abs(account.balance) * weights
    found = []
    for account in technical:
        is_expense, is_split = account.heading in EXPENSES, {"life", "non_life"} <= activities[account.heading]
        purposes = by_purpose.get(account.sharing_key) if is_expense else None
        for heading, part in (purposes or {account.heading: 1.0}).items():
            driver, weights = WITH_UNKNOWN[heading].driver, chosen(account)
            # Small books keep one account for an expense or for reinsurance, under the number of either activity.
            is_common = not is_split and account.nature == "result" and (is_expense or driver.startswith("ceded_"))
            members = _members(segments, "" if is_common else account.activity, account)
            # The key of all expenses keeps life and non-life apart where the books do.
            if weights is not None and not account.segment and account.sharing_key not in by_segment.keys() - {""}:
                weights = shares(members, weights) if (weights * members).any() else None
            is_assumed = weights is None
            if weights is None:
                own = drivers[driver]
                weights = shares(members, own - placed[heading], own, drivers["premiums"])
            is_assumed = is_assumed and int(np.count_nonzero(weights)) > 1
            amount = account.balance * part
            for index in np.flatnonzero(weights).tolist():
                found.append(Share(account, heading, segments[index], amount * float(weights[index]), is_assumed))
            if not weights.any():
                found.append(Share(account, heading, None, amount, False))
    return SharedAccounts(found, segments, paid)


def _members(segments: Sequence[Segment], activity: str, account: Account) -> Mask:
    lines = np.array([one.line.number for one in segments])
    is_annuity = np.isin(lines, _ANNUITY_LINES)
    if account.kind.driver == "annuities" and (is_annuity.any() or account.nature != "result"):
        return is_annuity
    if account.kind.driver == "unit_linked":
        return np.asarray(lines == _UNIT_LINKED_LINE)
    members = np.array([activity in ("", "life" if one.life_activity else "non_life") for one in segments])
    others = members & ~is_annuity & ((lines != _UNIT_LINKED_LINE) | (account.nature == "result"))
    return np.asarray(others if others.any() else members)


def _drivers(segments: Sequence[Segment], paid: Mapping[str, float], months: int) -> dict[str, Amounts]:
    premiums = np.array([one.premiums.last or one.premiums.next for one in segments]) * months / 12
    expected = premiums * np.array([one.premiums.loss_ratio for one in segments])
    found = {
        "premiums": premiums,
        "claims": np.array([paid.get(one.name, other) for one, other in zip(segments, expected, strict=True)]),
        "reserves": np.array([one.payments.sum() + one.entered_gross.sum() for one in segments]),
    }
    ceded = np.array([one.ceded_share for one in segments])
    found |= {f"ceded_{key}": amounts * ceded for key, amounts in found.items()}
    return found | dict.fromkeys(("annuities", "unit_linked"), found["reserves"])


def _keys(closing: Closing, names: Sequence[str]) -> tuple[dict[str, Amounts], dict[str, dict[str, float]]]:
    """By folded name: the share of each segment, and that of each purpose."""
    by_segment: dict[str, Amounts] = defaultdict(lambda: np.zeros(len(names)))
    by_purpose: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for row in closing[SHARING_KEYS].filled():
        key = fold(row["sharing_key"] or "")
        if row["segment"]:
            by_segment[key][names.index(row["segment"])] += row["weight"]
        else:
            by_purpose[key][row["purpose"]] += row["weight"]
    purposes = {key: {name: one / sum(own.values()) for name, one in own.items()} for key, own in by_purpose.items()}
    return {key: weights / weights.sum() for key, weights in by_segment.items()}, purposes
