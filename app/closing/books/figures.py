"""The statutory figures, each with the accounts that it adds up."""

from collections.abc import Iterator, Sequence

from app.closing.books.headings import EXPENSES
from app.closing.books.inputs import TRIAL_BALANCE
from app.closing.books.mapping import Account
from app.language import N_
from app.model.figures import Figure

BOOKS = N_("Books")


def statutory_figures(accounts: Sequence[Account]) -> Iterator[Figure]:
    def figure(key: str, label: str, formula: str, own: Sequence[Account], sign: int) -> Figure:
        value, rows = sign * sum(one.balance for one in own), {TRIAL_BALANCE.name: tuple(one.row for one in own)}
        return Figure(f"statutory.{key}", value + 0.0, (BOOKS, label), formula=formula, rows=rows)

    def of(*natures: str) -> list[Account]:
        return [one for one in accounts if one.nature in natures]

    result = of("result") or [one for one in accounts if one.heading == "last_result"]
    yield figure("result", N_("Result of the year"), N_("Income less charges: classes 7 and 6."), result, -1)
    text = N_("Capital, reserves and retained earnings, with the year's result.")
    yield figure("equity", N_("Statutory equity"), text, of("equity", "result"), -1)
    text = N_("Class 2 net of depreciation, with the accounts that the mapping adds to it or takes from it.")
    held = [one for one in accounts if one.nature == "investment" or (one.number[0], one.source) == ("2", "chart")]
    yield figure("investments", N_("Investments"), text, held, 1)
    yield figure("provisions", N_("Technical provisions"), N_("Accounts 30 to 38, gross."), of("provisions"), -1)
    if of("result"):
        text = N_("The sum of these accounts, gross of reinsurance.")
        for key, label, columns, sign in (
            ("premiums", N_("Earned premiums"), {"earned"}, -1),
            ("claims", N_("Claims incurred"), {"claims"}, 1),
            ("expenses", N_("Expenses"), set(EXPENSES), 1),
        ):
            yield figure(key, label, text, [one for one in accounts if columns.intersection(one.kind.columns)], sign)
