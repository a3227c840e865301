"""The year's business, as template S.05.01 gives it, and the balance sheet."""

import re
from collections.abc import Container
from dataclasses import dataclass

from app.closing.accounts.items import ASSETS, LIABILITIES
from app.closing.undertaking.lines import line_name
from app.filing.documents import wording
from app.filing.documents.facts import Facts, Record
from app.filing.documents.outline import Drafted
from app.filing.documents.tables import in_thousands, strong, table
from app.filing.documents.wording import listed, money, percent, quoted, sentences
from app.filing.templates.calculate.filing import Filing
from app.filing.templates.calculate.layouts import translated
from app.language import _
from app.model.closing import UNIT

_TEMPLATE = "S.05.01.01"
_TOTALS = ("C0200", "C0300")
# Non-life is split into direct and accepted business; the last row of each is life.
_ROWS = {
    "earned": ("R0210", "R0220", "R0230", "R1510"),
    "claims": ("R0310", "R0320", "R0330", "R1610"),
    "net_earned": ("R0300", "R1600"),
    "net_claims": ("R0400", "R1700"),
    "expenses": ("R0550", "R1900"),
}
_INVESTMENT_ROWS = ("R0080", "R0220")  # the first and the last, in S.02.01


@dataclass(frozen=True)
class Accounts:
    earned: float
    claims: float
    net_earned: float
    net_claims: float
    expenses: float

    @property
    def balance(self) -> float:
        return self.net_earned - self.net_claims - self.expenses


def year_accounts(filing: Filing | None) -> dict[str, Accounts]:
    """By line of business, then under "" their total. Nothing if a cell is unknown."""
    form = next((one for one in filing.forms if one.layout.code == _TEMPLATE), None) if filing else None
    if filing is None or form is None:
        return {}
    scale, found = filing.closing[UNIT] / 1000, dict[str, dict[str, float]]()
    for (row, column), cell in form.entries.items():
        key = next((key for key, rows in _ROWS.items() if row in rows), None)
        if key is None:
            continue
        if not isinstance(cell.value, float):
            return {}
        line = "" if column in _TOTALS else translated(form.layout.slots[row, column].column.labels[-1])
        found.setdefault(line, dict.fromkeys(_ROWS, 0.0))[key] += scale * cell.value
    return {
        line: Accounts(**found[line]) for line in sorted(found, key=lambda line: (not line, -found[line]["earned"]))
    }


def activity(facts: Facts) -> Drafted:
    numbers = sorted({one.line.number for one in facts.valuation.assessment.undertaking.segments})
    lines = [quoted(re.sub(r"^\d+ · ", "", line_name(number))) for number in numbers]
    text = (
        _("The mutual's obligations fall under the lines of business {lines}.")
        if len(lines) > 1
        else _("The mutual's obligations fall under the line of business {lines}.")
    )
    yield text.format(lines=listed(lines))


def premiums(facts: Facts) -> str:
    now, before = year_accounts(facts.filing), year_accounts(facts.earlier_filing)
    if "" not in now or now[""].earned <= 0:
        return ""
    total, amount = now[""], money(now[""].earned)
    if "" in before:
        amount += wording.amount_against(total.earned, before[""].earned, _("a year earlier"))
    text = _("Earned premiums, gross of reinsurance, come to {amount}.").format(amount=amount)
    ratio = percent(total.claims / total.earned)
    if "" in before and before[""].earned > 0:
        ratio = _("{ratio}, against {before} a year earlier").format(
            ratio=ratio, before=percent(before[""].claims / before[""].earned)
        )
    claims = _("Claims incurred are {amount}, which gives a loss ratio of {ratio}.")
    return sentences(text, claims.format(amount=money(total.claims), ratio=ratio))


def underwriting_performance(facts: Facts) -> Drafted:
    now, before = year_accounts(facts.filing), year_accounts(facts.earlier_filing)
    if not premiums(facts):
        return
    total, (first, largest) = now[""], next(iter(now.items()))
    share = _("The line {line} brings {share} of the premiums.").format(
        line=quoted(first), share=percent(largest.earned / total.earned, 0)
    )
    yield sentences(premiums(facts), share if len(now) > 2 else "")
    gain = _("After reinsurance and expenses, and before investment income, underwriting leaves a surplus of {amount}.")
    loss = _("After reinsurance and expenses, and before investment income, underwriting leaves a deficit of {amount}.")
    scope = _(
        "This balance leaves out other technical income and expenses, and the change in other technical provisions."
    )
    yield sentences((gain if total.balance >= 0 else loss).format(amount=money(abs(total.balance))), scope)
    year = facts.closing.valuation_date.year
    for accounts, shown in ((now, year), (before, year - 1)):
        lines = []
        for name, one in accounts.items():
            ratio = percent(one.claims / one.earned) if one.earned > 0 else None
            ceded = (one.net_earned - one.net_claims) - (one.earned - one.claims)
            cells = (one.earned, one.claims, ratio, ceded, one.expenses, one.balance)
            lines.append((name, *cells) if name else strong(_("Total"), *cells))
        header = (
            _("Line of business"),
            _("Gross earned premiums"),
            _("Gross claims incurred"),
            _("Claims to premiums"),
            _("Balance ceded"),
            _("Net expenses"),
            _("Underwriting balance"),
        )
        yield from table(in_thousands(_("Underwriting in {year}").format(year=shown)), header, lines)


def year_result(facts: Facts) -> str:
    if not facts.is_material("statutory.result"):
        return ""
    gain, loss = _("The year ends with a surplus of {amount}."), _("The year ends with a deficit of {amount}.")
    return (gain if facts["statutory.result"] > 0 else loss).format(amount=money(abs(facts["statutory.result"])))


def investments(facts: Facts) -> Drafted:
    first, last = _INVESTMENT_ROWS
    items = [one for one in _items(facts, ASSETS) if first <= str(one["template_row"] or "") <= last]
    if (total := sum(one["solvency"] or 0 for one in items)) <= 0:
        return
    largest = max(items, key=lambda one: one["solvency"] or 0)
    text = _(
        "Investments are worth {amount} at market value, cash aside. The largest item is {item}, with {share} of "
        "the total."
    )
    yield text.format(amount=money(total), item=quoted(largest["label"]), share=percent(largest["solvency"] / total, 0))
    lines = [(one["label"], one["solvency"], percent((one["solvency"] or 0) / total)) for one in items]
    header = (_("Item"), _("Market value"), _("Share of the total"))
    yield from table(in_thousands(_("Investments by class")), header, [*lines, strong(_("Total"), total, percent(1))])


def assets(facts: Facts) -> Drafted:
    if facts.has("balance_sheet.assets"):
        text = _("The assets of the Solvency II balance sheet come to {amount}.").format(
            amount=facts.stated("balance_sheet.assets")
        )
        yield from _valued(_items(facts, ASSETS), text, _("Assets, in the accounts and under Solvency II"))


def other_liabilities(facts: Facts) -> Drafted:
    items = [one for one in _items(facts, LIABILITIES) if not one["key"].startswith("provisions.")]
    if total := sum(one["solvency"] or 0 for one in items):
        text = _("Liabilities other than technical provisions come to {amount}.").format(amount=money(total))
        yield from _valued(items, text, _("Other liabilities, in the accounts and under Solvency II"))


def booked_provisions(facts: Facts) -> Drafted:
    items = [one for one in _items(facts, LIABILITIES) if one["key"].startswith("provisions.")]
    if any(one["statutory"] for one in items):
        yield from _compared(items, _("Technical provisions, in the accounts and under Solvency II"))


def _items(facts: Facts, side: Container[str]) -> list[Record]:
    return [one for one in facts.rows("balance_sheet") if one["key"] in side]


def _valued(items: list[Record], opening: str, title: str) -> Drafted:
    gaps = sorted(
        (one for one in items if wording.rounded(one["difference"] or 0)), key=lambda one: -abs(one["difference"])
    )
    named = [f"{quoted(one['label'])} ({money(one['difference'], signed=True)})" for one in gaps[:3]]
    text = (
        _("The main differences from the accounts are on the items {items}.")
        if len(named) > 1
        else _("The only difference from the accounts is on the item {items}.")
    )
    has_accounts = any(one["statutory"] for one in items)
    yield sentences(opening, text.format(items=listed(named)) if named and has_accounts else "")
    yield from _compared(items, title)


def _compared(items: list[Record], title: str) -> Drafted:
    has_accounts = any(one["statutory"] for one in items)
    keys = ("statutory", "solvency", "difference") if has_accounts else ("solvency",)
    titles = {"statutory": _("In the accounts"), "solvency": _("Solvency II"), "difference": _("Difference")}
    lines = [(one["label"], *(one[key] for key in keys)) for one in items]
    total = strong(_("Total"), *(sum(one[key] or 0 for one in items) for key in keys))
    return table(in_thousands(title), [_("Item"), *(titles[key] for key in keys)], [*lines, total])
