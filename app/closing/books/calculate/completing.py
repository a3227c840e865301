"""The closing with what the books add to its tables. What she typed stays, and a notice says where it differs."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from app.closing.accounts.inputs import OWN_FUND_ITEMS, STATUTORY_BALANCE_SHEET
from app.closing.accounts.items import ASSETS, LIABILITIES, STATUTORY_EQUITY
from app.closing.books.calculate.placing import Entry
from app.closing.books.calculate.sharing import SharedAccounts
from app.closing.books.headings import OWN_FUNDS
from app.closing.books.inputs import TRIAL_BALANCE
from app.closing.books.mapping import Account
from app.closing.books.messages import BooksNotices
from app.closing.provisions.inputs import PREMIUMS
from app.closing.reserving.inputs.tables import SEGMENTS
from app.engine.notices import Notice
from app.model.closing import Closing
from app.model.fields import Number
from app.model.recording import read_so_far
from app.model.tables import Completion, Declaration, Row, Table

_ROUNDING = 1e-4  # of total assets
_POINT = 0.01  # between a typed ratio and that of the books
_RATIO_TABLES = {"expense_ratio": PREMIUMS, "claims_expense_ratio": SEGMENTS}


def _completed(table: Table, rows: Sequence[Row], accounts: Mapping[int, Sequence[Account]]) -> Table:
    """`accounts` are those that each row was filled from."""
    if not accounts:
        return table
    sources = {index: tuple(sorted({one.row for one in own})) for index, own in accounts.items()}
    completion = Completion(TRIAL_BALANCE.name, sources, len(table.rows), read_so_far())
    return Table(table.declaration, tuple(rows), completion=completion)


def balance_sheet_with(closing: Closing, entries: Sequence[Entry], notices: list[Notice]) -> Table:
    """A whole balance sheet of hers stands alone, because it may class the same account under another item."""
    table = closing[STATUTORY_BALANCE_SHEET]
    rows: list[dict[str, Any]] = [dict(row) for row in table.rows]
    typed, booked = defaultdict[str, float](float), defaultdict[str, list[Entry]](list)
    for row in (row for row in rows if "statutory" in row):
        typed[row["item"]] += row["statutory"]
    for entry in entries:
        booked[entry.item].append(entry)
    totals = {item: sum(one.amount for one in own) for item, own in booked.items()}
    assets = sum(amount for item, amount in totals.items() if item in ASSETS)
    typed_assets = sum(amount for item, amount in typed.items() if item in ASSETS)
    is_whole = typed_assets > assets / 2 and not typed.keys().isdisjoint((STATUTORY_EQUITY, *LIABILITIES))
    first = {row["item"]: index for index, row in reversed(list(enumerate(rows)))}
    gaps = {item: typed.get(item, 0.0) - totals.get(item, 0.0) for item in (typed | totals if is_whole else typed)}
    if differing := tuple(item for item, gap in gaps.items() if abs(gap) > _ROUNDING * abs(assets)):
        largest = max(differing, key=lambda item: abs(gaps[item]))
        found = BooksNotices.typed_sheet_differs(items=differing, item=largest, amount=gaps[largest])
        notices.append(found.at(table.name, first.get(largest, 0) + 1, "statutory"))
    if is_whole:
        return table
    accounts: dict[int, list[Account]] = {}
    for item, own in booked.items():
        if item in typed:
            continue
        revalued = [index for index, row in enumerate(table.rows) if row["item"] == item]
        if any("solvency" in rows[index] for index in revalued):  # her value is that of the whole item
            rows[revalued[0]]["statutory"], accounts[revalued[0]] = totals[item], [one.account for one in own]
            continue
        has_tax_base = any("tax_base" in rows[index] for index in revalued)
        parts = defaultdict(list)
        for entry in own:
            parts[entry.is_nil, entry.account.heading == "equipment"].append(entry)
        for (is_nil, _is_equipment), part in parts.items():
            accounts[len(rows)] = [one.account for one in part]
            row = {"item": item, "statutory": sum(one.amount for one in part)}
            rows.append(row | ({"solvency": 0.0} if is_nil else {}) | ({"tax_base": 0.0} if has_tax_base else {}))
    return _completed(table, rows, accounts)


def own_fund_items_with(closing: Closing, accounts: Sequence[Account], notices: list[Notice]) -> Table:
    table, sources = closing[OWN_FUND_ITEMS], {}
    rows = list(table.rows)
    for item in OWN_FUNDS:
        own = [one for one in accounts if one.heading == item]
        amount = -sum(one.balance for one in own)
        typed = {index: row["amount"] for index, row in enumerate(table.filled()) if row["item"] == item}
        if typed and own and abs(sum(typed.values()) - amount) > _ROUNDING * abs(amount):
            found = BooksNotices.typed_funds_differ(typed=sum(typed.values()), booked=amount)
            notices.append(found.at(table.name, min(typed) + 1, "amount"))
        elif not typed and amount > 0:
            sources[len(rows)] = own
            rows.append({"item": item, "amount": amount})
    debt = -sum(one.balance for one in accounts if one.heading == "subordinated_liabilities")
    if debt > 0 and not any(row["item"] == "subordinated_liabilities" for row in rows):
        notices.append(BooksNotices.subordinated_as_debt(amount=debt).at(table.name))
    return _completed(table, rows, sources)


def segment_table_with(
    closing: Closing, declaration: Declaration, shared: SharedAccounts, notices: list[Notice]
) -> Table:
    """The premiums or the segments, with their blank cells filled."""
    table, accounts = closing[declaration], defaultdict[int, list[Account]](list)
    rows: list[dict[str, Any]] = [dict(row) for row in table.rows]
    filled, differing = defaultdict[str, list[str]](list), defaultdict[str, list[int]](list)
    for index, row in enumerate(rows):
        name = row["segment"]
        for column, value, sources in _offered(closing, shared, name, row):
            field = declaration.by_key.get(column)
            if not isinstance(field, Number):
                continue
            if column in row:
                differing[column] += [index] if column in _RATIO_TABLES and abs(row[column] - value) > _POINT else []
            elif field.minimum <= value <= field.maximum:
                row[column] = value
                filled[column].append(name)
                accounts[index] += [one.account for source in sources for one in shared.in_column(source, [name])]
            else:
                found = BooksNotices.booked_value_unusable(segment=name, column=field.label)
                notices.append(found.at(table.name, index + 1, column))
    for column, names in filled.items():
        if column in (*_RATIO_TABLES, "last"):
            found = BooksNotices.taken_from_books(column=declaration.column(column).label, names=tuple(names))
            notices.append(found.at(table.name, None, column))
    for column, indices in differing.items():
        if indices:
            label, own = declaration.column(column).label, tuple(rows[index]["segment"] for index in indices)
            found = BooksNotices.typed_ratio_differs(column=label, names=own)
            notices.append(found.at(table.name, indices[0] + 1, column))
    return _completed(table, rows, accounts)


def _offered(
    closing: Closing, shared: SharedAccounts, name: str, row: Mapping[str, Any]
) -> Iterator[tuple[str, float, tuple[str, ...]]]:
    """Each cell that the books can give, with the columns of the accounts by line that it comes from."""
    # In mid-year the books hold less than twelve months. Written premiums go with the earned ones, whoever gives them.
    if closing.period.is_year_end and (earned := shared.amount("earned", [name])):
        agrees = abs(row.get("last", earned) - earned) <= _POINT * abs(earned)
        yield "last", earned, ("earned",)
        if agrees and (written := shared.amount("written", [name])) != earned:
            yield "written", written, ("written",)
    ratios, is_typed = shared.ratios(name), "expense_ratio" in row
    if "expense_ratio" in ratios:
        yield "expense_ratio", ratios["expense_ratio"], ("earned", "acquisition", "administration", "overheads")
        if not is_typed:
            yield "acquisition_ratio", ratios["acquisition_ratio"], ()
    if "claims_expense_ratio" in ratios:
        yield "claims_expense_ratio", ratios["claims_expense_ratio"], ("paid", "claims_management")
