"""The books of a closing: mapped, shared, and carried into its tables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from app.closing.books.calculate import completing
from app.closing.books.calculate.placing import Entry, Holding, entries, holdings
from app.closing.books.calculate.sharing import SharedAccounts, share_accounts
from app.closing.books.figures import statutory_figures
from app.closing.books.headings import EXPENSES, UNKNOWN
from app.closing.books.inputs import ACCOUNT_MAPPING, BOOKS_DATE, SHARING_KEYS, TRIAL_BALANCE
from app.closing.books.mapping import Account, mapped_accounts
from app.closing.books.messages import BooksNotices
from app.closing.investments.inputs.asset_list import asset_list
from app.closing.provisions.calculate import read_segments
from app.closing.provisions.inputs import PREMIUMS
from app.closing.reinsurance.calculate.cover import read_reinsurance
from app.closing.reserving.calculate.segments import ReservedSegments
from app.closing.reserving.inputs.tables import SEGMENTS
from app.engine.books import rounding_allowance
from app.engine.notices import Notice
from app.engine.provisions.segment import Segment
from app.model.closing import VALUATION_DATE, Closing
from app.model.errors import InputError
from app.model.figures import Figure, Figures
from app.model.parsing import fold
from app.model.recording import recording
from app.model.results import FeatureResults, Results, Sources
from app.model.tables import Table


@dataclass(frozen=True, eq=False)
class Books:
    """Only the accounts are known while the closing has a problem."""

    accounts: Sequence[Account]
    shared: SharedAccounts = field(default_factory=lambda: SharedAccounts((), (), {}))
    holdings: Sequence[Holding] = ()
    entries: Sequence[Entry] = ()
    tables: Sequence[Table] = ()  # of the closing, with what the books add to them


def with_books(results: Results) -> Closing:
    """The closing as it is valued. Each table that the books complete records what it rests on when it is read."""
    closing = results.closing
    with recording():
        books = results.get(Books)
    for table in books.tables if books else ():
        closing = closing.with_table(table)
    return closing


def traced_to_accounts(figures: Figures, closing: Closing) -> dict[str, Figure]:
    """A row that the books gave is shown by its accounts."""
    if not any(table.completion for table in closing.tables.values()):
        return dict(figures)
    with recording():
        return {name: replace(one, rows=closing.traced(one.rows)) for name, one in figures.items()}


def books_results(sources: Sources) -> FeatureResults:
    closing = sources.closing
    if TRIAL_BALANCE.name not in closing.tables:
        return FeatureResults()
    with recording() as on_accounts:
        accounts = mapped_accounts(closing)
        figures = {one.name: one for one in statutory_figures(accounts)}
    notices = list(_review(closing, accounts))
    if problem := _left_outside(accounts):
        return FeatureResults(Books(accounts), problems=[problem])
    if sources.results.problems:
        return FeatureResults(Books(accounts), figures, notices)
    with recording(on_accounts):
        funds = completing.own_fund_items_with(closing, accounts, notices)
    with recording(on_accounts) as on_shares:
        reservings = sources.results[ReservedSegments].reservings
        shared = share_accounts(
            closing, accounts, _as_ceded(closing, read_segments(closing, reservings, {})), reservings
        )
        by_segment = [completing.segment_table_with(closing, one, shared, notices) for one in (PREMIUMS, SEGMENTS)]
    with recording(on_shares):
        lines = holdings(asset_list(closing))
        placed = list(entries(accounts, shared, lines))
        sheet = completing.balance_sheet_with(closing, placed, notices)
    notices += _review_shares(shared)
    if accrued := sum(one.amount for one in placed if one.account.heading == "accrued_interest" and one.is_nil):
        notices += [BooksNotices.accrued_counted_once(amount=accrued)] if sheet.completion else []
    return FeatureResults(Books(accounts, shared, lines, placed, (sheet, funds, *by_segment)), figures, notices)


def _left_outside(accounts: Sequence[Account]) -> InputError | None:
    balances = [one.balance for one in accounts if one.nature == "outside"]
    if abs(gap := sum(balances)) <= rounding_allowance(balances):
        return None
    return InputError(BooksNotices.describe(BooksNotices.outside_unbalanced(amount=gap)), ACCOUNT_MAPPING.place())


def _review(closing: Closing, accounts: Sequence[Account]) -> Iterator[Notice]:
    rows = {row.get("prefix"): index + 1 for index, row in enumerate(closing[ACCOUNT_MAPPING].rows)}
    if unknown := sorted((one for one in accounts if one.heading == UNKNOWN), key=lambda one: -abs(one.balance)):
        titles, amount = tuple(one.title for one in unknown), sum(abs(one.balance) for one in unknown)
        found = BooksNotices.accounts_unknown(accounts=titles, amount=amount)
        yield found.at(ACCOUNT_MAPPING.name, rows.get(unknown[0].number), "heading")
    if named := tuple(one.title for one in accounts if one.source == "name"):
        yield BooksNotices.accounts_read_by_name(accounts=named).at(ACCOUNT_MAPPING.name)
    day, due = closing[BOOKS_DATE], closing[VALUATION_DATE]
    if day and due and (day.year, day.month) != (due.year, due.month):
        yield BooksNotices.books_date_differs(day=day).at(TRIAL_BALANCE.name)
    if not any(one.nature == "equity" for one in accounts):
        yield BooksNotices.books_without_equity().at(TRIAL_BALANCE.name)
    if not any(one.nature == "result" for one in accounts):
        yield BooksNotices.books_closed().at(TRIAL_BALANCE.name)
    used = {"", *(one.sharing_key for one in accounts if one.kind.driver)}
    for index, row in enumerate(closing[SHARING_KEYS].filled()):
        if (key := fold(row["sharing_key"] or "")) not in used:
            used.add(key)
            yield BooksNotices.sharing_key_unused(name=row["sharing_key"]).at(SHARING_KEYS.name, index + 1)


def _as_ceded(closing: Closing, segments: Sequence[Segment]) -> list[Segment]:
    """With what the programme's proportional treaties took of the year being closed."""
    programme, _covered = read_reinsurance(closing, segments)
    year = closing.period.year
    return [replace(one, ceded_share=programme.share(number, year)) for number, one in enumerate(segments)]


def _review_shares(shared: SharedAccounts) -> Iterator[Notice]:
    if lost := [one for one in shared.shares if one.segment is None and one.account.nature == "result"]:
        titles = tuple(dict.fromkeys(one.account.title for one in lost))
        yield BooksNotices.accounts_without_segment(accounts=titles).at(ACCOUNT_MAPPING.name, None, "segment")
    if any(one.is_assumed and one.heading in EXPENSES for one in shared.shares):
        yield BooksNotices.expenses_shared_by_default().at(SHARING_KEYS.name)
