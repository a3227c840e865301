"""Each amount that both the closing and the books give, side by side."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from app.closing.accounts.items import ASSETS, ITEMS
from app.closing.books.calculate.books import Books
from app.closing.books.calculate.placing import BONDS, COMPANIES, lines_held
from app.closing.books.calculate.sharing import Share, SharedAccounts
from app.closing.books.headings import HEADINGS
from app.closing.books.inputs import TRIAL_BALANCE
from app.closing.books.mapping import Account
from app.closing.investments.inputs.tables import ASSET_LIST
from app.closing.provisions.inputs import PREMIUMS
from app.closing.reconciliation.messages import ReconciliationNotices
from app.closing.solvency.valuation import Valuation
from app.engine.notices import Notice
from app.engine.undertaking import Undertaking
from app.language import N_
from app.model.closing import Closing, rows_of
from app.model.figures import Figure, Rows
from app.model.results import FeatureResults, Sources

RECONCILIATION = N_("Reconciliation to the books")
TOLERANCE = 0.01  # of the larger amount
_IMMATERIAL = 1e-4  # of total assets
_YEAR_ACCOUNTS = "accounts"  # the table of the templates, which come after the closing

Basis = Literal["cost", "market", "value", "premiums", "triangles", "some_triangles", "estimate"]
_CHECKED = ("cost", "value", "premiums", "triangles")  # on the others, a gap is expected

_FAMILIES = {
    "bonds": (N_("Bonds"), (*BONDS, "bonds")),
    "equities": (
        N_("Equities and participations"),
        ("equities", "listed_equities", "unlisted_equities", "participations"),
    ),
    "funds": (ITEMS["funds"].label, ("funds",)),
    "property": (N_("Property and property companies"), ("property", "own_use_property", COMPANIES)),
    "deposits": (ITEMS["deposits"].label, ("deposits",)),
    "other": (ITEMS["other_investments"].label, ("loans", "derivatives", "other_investments")),
    "cash": (ITEMS["cash"].label, ("cash",)),
}
_FAMILY_OF = {kind: key for key, (_label, kinds) in _FAMILIES.items() for kind in kinds}
_PREMIUMS = {False: N_("Earned premiums, non-life"), True: N_("Earned premiums, life")}
_PAID = {False: N_("Claims paid, non-life"), True: N_("Claims paid, life")}


@dataclass(frozen=True)
class Comparison:
    key: str
    label: str
    booked: float
    closing: float
    basis: Basis
    accounts: Sequence[Account]
    rows: Rows  # of the closing's tables
    segment: str = ""

    @property
    def gap(self) -> float:
        return self.closing - self.booked

    @property
    def figure(self) -> str:
        return f"reconciliation.{self.key}"


@dataclass(frozen=True, eq=False)
class Reconciliation:
    comparisons: Sequence[Comparison]
    least: float  # a smaller gap is never remarked on

    def agrees(self, one: Comparison) -> bool | None:
        """None where the two amounts are not meant to be equal."""
        if one.basis not in _CHECKED and one.booked and one.closing:
            return None
        return _are_close(one.booked, one.closing, self.least)


def _are_close(first: float, second: float, least: float) -> bool:
    return abs(first - second) <= max(TOLERANCE * max(abs(first), abs(second)), least)


def reconciliation_results(sources: Sources) -> FeatureResults:
    closing = sources.closing
    if (books := sources.results.get(Books)) is None:
        return FeatureResults()
    valuation = sources.results[Valuation]
    comparisons = [
        *_inventory(books),
        *_premiums(valuation.closing, books.shared),
        *_claims(closing, books.shared),
        *_provisions(books, valuation.assessment.undertaking),
    ]
    assets = sum(one.amount for one in books.entries if one.item in ASSETS)
    found = Reconciliation(comparisons, _IMMATERIAL * abs(assets))
    figures = {one.figure: _figure(one) for one in comparisons}
    notices = [*_review(found, valuation), *_review_typed_accounts(closing, books.shared, found.least)]
    return FeatureResults(found, figures, notices)


def _figure(one: Comparison) -> Figure:
    rows = {**one.rows, TRIAL_BALANCE.name: tuple(sorted({account.row for account in one.accounts}))}
    formula = N_("The amount of the closing, less that of these accounts.")
    return Figure(one.figure, one.gap, (RECONCILIATION, one.label), formula=formula, rows=rows, segment=one.segment)


def _inventory(books: Books) -> Iterator[Comparison]:
    if not books.holdings:
        return
    # A line is compared with the account that stands for it, whatever its own kind.
    held = sorted(lines_held(books.accounts, books.holdings).items())
    families = {line.row: _FAMILY_OF[heading] for heading, own in held if heading in _FAMILY_OF for line in own}
    for key, (label, kinds) in _FAMILIES.items():
        accounts = [one for one in books.accounts if (one.item if one.heading == "bank" else one.heading) in kinds]
        lines = [one for one in books.holdings if families.get(one.row, _FAMILY_OF.get(one.kind)) == key]
        basis: Basis = "value" if key in ("deposits", "cash") else "market"
        basis = "cost" if basis == "market" and lines and all(one.cost is not None for one in lines) else basis
        accounts = [one for one in accounts if not (one.is_contra and basis == "cost")]
        listed = sum((one.cost or 0.0) if basis == "cost" else one.value for one in lines)
        if accounts or lines:
            booked, rows = sum(one.balance for one in accounts), {ASSET_LIST.name: tuple(one.row for one in lines)}
            yield Comparison(key, label, booked, listed, basis, accounts, rows)
    accounts = [one for one in books.accounts if one.heading == "accrued_interest"]
    if (accruing := [one for one in books.holdings if one.accrued]) or accounts:
        booked, listed = sum(one.balance for one in accounts), sum(one.accrued for one in accruing)
        rows = {ASSET_LIST.name: tuple(one.row for one in accruing)}
        yield Comparison(
            "accrued_interest", HEADINGS["accrued_interest"].label, booked, listed, "value", accounts, rows
        )


def _groups(shared: SharedAccounts, column: str) -> Iterator[tuple[str, bool, list[str], list[Share]]]:
    """A segment that has its own accounts is compared alone, and the others by activity."""
    for is_life in (False, True):
        names = [one.name for one in shared.segments if one.life_activity == is_life]
        shares = {name: shared.in_column(column, [name]) for name in names}
        alone = [name for name, own in shares.items() if own and all(one.account.segment for one in own)]
        yield from ((name, is_life, [name], shares[name]) for name in alone)
        others = [name for name in names if name not in alone]
        lost = (one for one in shared.shares if one.segment is None and column in HEADINGS[one.heading].columns)
        own = [one for one in lost if (one.account.activity == "life") == is_life]
        yield "", is_life, others, [*own, *(one for name in others for one in shares[name])]


def _key(subject: str, segment: str, is_life: bool) -> str:
    return f"{subject}.segment.{segment}" if segment else f"{subject}.{'life' if is_life else 'non_life'}"


def _premiums(closing: Closing, shared: SharedAccounts) -> Iterator[Comparison]:
    if not closing.period.is_year_end or not shared.has_result:
        return
    earned = {row["segment"]: row["last"] for row in closing[PREMIUMS].filled()}
    for segment, is_life, names, shares in _groups(shared, "earned"):
        booked, listed = -sum(one.amount for one in shares), sum(earned.get(name, 0.0) for name in names)
        if booked or listed:
            key, rows = _key("premiums", segment, is_life), rows_of(closing, [PREMIUMS.name], names)
            accounts = [one.account for one in shares]
            yield Comparison(key, _PREMIUMS[is_life], booked, listed, "premiums", accounts, rows, segment)


def _claims(closing: Closing, shared: SharedAccounts) -> Iterator[Comparison]:
    for segment, is_life, names, shares in _groups(shared, "paid") if shared.has_result else ():
        if known := [name for name in names if name in shared.paid]:
            is_whole = all(one.segment and one.segment.name in known for one in shares)
            booked, paid = sum(one.amount for one in shares), sum(shared.paid[name] for name in known)
            key, rows = _key("claims", segment, is_life), rows_of(closing, ["paid"], known)
            basis: Basis = "triangles" if is_whole else "some_triangles"
            yield Comparison(key, _PAID[is_life], booked, paid, basis, [one.account for one in shares], rows, segment)


def _provisions(books: Books, undertaking: Undertaking) -> Iterator[Comparison]:
    estimates: dict[str, float] = defaultdict(float)
    for segment, amount in zip(undertaking.segments, undertaking.best_estimate.claims[:, 0].tolist(), strict=True):
        estimates[f"provisions.{segment.line.business}"] += amount
    for item in (key for key in ITEMS if key.startswith("provisions.")):
        entries = [one for one in books.entries if one.item == item and one.account.heading != "premium_provisions"]
        if entries or estimates[item]:
            booked, accounts = sum(one.amount for one in entries), [one.account for one in entries]
            yield Comparison(item, ITEMS[item].label, booked, estimates[item], "estimate", accounts, {})


def _review(reconciliation: Reconciliation, valuation: Valuation) -> Iterator[Notice]:
    scr = valuation.figures["scr.total"].value if "scr.total" in valuation.figures else 0.0
    for one in reconciliation.comparisons:
        if reconciliation.agrees(one) is not False:
            continue
        if one.basis == "estimate" and not one.closing:
            found = ReconciliationNotices.provisions_not_valued(subject=one.label, booked=one.booked).at("segments")
            yield found.about(worth=-one.booked / scr) if scr else found
            continue
        found = ReconciliationNotices.books_not_reconciled(subject=one.label, closing=one.closing, booked=one.booked)
        found = found.about(segment=one.segment) if one.segment else found
        if scr and ASSET_LIST.name in one.rows:  # what the list lacks is missing from own funds
            found = found.about(worth=-one.gap / scr)
        source, rows = next(iter(one.rows.items()), (TRIAL_BALANCE.name, ()))
        yield found.at(source, rows[0] + 1 if rows else None)


def _review_typed_accounts(closing: Closing, shared: SharedAccounts, least: float) -> Iterator[Notice]:
    table, differing = closing.table(_YEAR_ACCOUNTS), {}
    columns = {column for heading in HEADINGS.values() for column in heading.columns}
    for index, row in enumerate(table.filled() if shared.has_result else ()):
        names = [one.name for one in shared.segments if one.line.number == row["lob"]]
        typed = (key for key, amount in row.items() if key in columns and amount is not None)
        if column := next((key for key in typed if not _are_close(row[key], shared.amount(key, names), least)), ""):
            differing[row["lob"]] = index + 1, column
    if differing:
        found = ReconciliationNotices.typed_accounts_differ(lines=tuple(differing))
        yield found.at(table.name, *next(iter(differing.values())))
