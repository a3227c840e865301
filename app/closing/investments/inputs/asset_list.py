"""The asset list as the engine's portfolio. No curve and no rule set changes it, so it is read once."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cache, cached_property
from typing import Any, NamedTuple

from app.closing.investments.inputs import codes, tables
from app.closing.investments.inputs.currencies import currency_of
from app.closing.investments.inputs.issuers import complete_issuers
from app.closing.investments.inputs.look_through import LookThrough, look_through
from app.closing.investments.inputs.treatment import Treated, treat
from app.engine.arrays import Amounts
from app.engine.capital.market.portfolio import AssetPortfolio
from app.model.closing import Closing
from app.model.messages import Message
from app.model.parsing import fold
from app.model.tables import Table

# In a column of names, these say that there is none. Lines that share one are not a single issuer.
_NO_NAME = frozenset(("-", "--", "\N{EN DASH}", "\N{EM DASH}", "n/a", "N/A", "NA", "n.a.", "N/D", "n.d."))
_NAMES = ("code", "issuer", "group", "country", "currency", "fund")


class AssetLine(NamedTuple):
    row: int
    label: str  # led by its fund's
    issuer: str
    treated: Treated


@dataclass(frozen=True, eq=False)
class AssetList:
    table: Table
    day: date
    rows: list[dict[str, Any]]
    funds: LookThrough
    lines: list[AssetLine]  # in the order of the portfolio's holdings
    # The lines of the managers' files follow the rows of the table. Each has its own table, and its index there.
    origins: Mapping[int, tuple[str, int]] = field(default_factory=dict)

    def origin(self, row: int) -> tuple[str, int]:
        return self.origins.get(row, (self.table.name, row))

    def listed_row(self, row: int) -> int:
        """The row of the table that this one is, or is held through."""
        while row in self.origins:
            row = self.funds.parents[row]
        return row

    def input_rows(self, rows: Iterable[int]) -> dict[str, tuple[int, ...]]:
        """By table. A line of a manager's file comes with the holding that it is a share of."""
        found: dict[str, dict[int, None]] = {self.table.name: {}}
        for row in rows:
            table, index = self.origin(row)
            found[self.table.name][self.listed_row(row)] = found.setdefault(table, {})[index] = None
        return {table: tuple(indices) for table, indices in found.items()}

    @cached_property
    def portfolio(self) -> AssetPortfolio:
        return AssetPortfolio([line.treated.holding for line in self.lines])

    @cached_property
    def remarked(self) -> dict[Message, list[AssetLine]]:
        """The lines that each notice is about."""
        found: dict[Message, list[AssetLine]] = {}
        for line in self.lines:
            for code in line.treated.remarks:
                found.setdefault(code, []).append(line)
        return found

    @property
    def remarks(self) -> dict[Message, tuple[str, ...]]:
        """Their labels."""
        return {code: tuple(line.label for line in lines) for code, lines in self.remarked.items()}

    @cached_property
    def stops(self) -> dict[str, dict[Message, list[str]]]:
        """The lines that stop a sub-module, by sub-module and reason."""
        found: dict[str, dict[Message, list[str]]] = {}
        for line in self.lines:
            for risk, code in line.treated.stops:
                found.setdefault(risk, {}).setdefault(code, []).append(line.label)
        return found

    def values_by_row(self, changes: Amounts) -> list[float]:
        """Of each row of the table once its lines have changed by these amounts. A fund moves with its lines."""
        values = list(self.funds.values)
        for line, change in zip(self.lines, changes.tolist(), strict=True):
            row: int | None = line.row
            while row is not None:
                values[row] += change
                row = self.funds.parents.get(row)
        return values


class Underlyings(NamedTuple):
    """A later feature provides this to replace some lines of the list by what they hold."""

    opened: Callable[[Closing, AssetList], AssetList]


@dataclass(frozen=True)
class _Revalued(Table):
    """The table of a projected or a shocked closing. Its cells are today's, and its list has the new values."""

    assets: AssetList | None = None


def with_values(assets: AssetList, values: Amounts, repriced: bool = False) -> Table:
    """The same lines in other amounts: more or less of each at the same price, or the same nominal `repriced`."""
    lines = []
    for line, value in zip(assets.lines, values.tolist(), strict=True):
        holding, debt = line.treated.holding, line.treated.holding.debt
        if debt and holding.value and not repriced:
            debt = debt._replace(nominal=debt.nominal * value / holding.value)
        if value != holding.value:
            line = line._replace(treated=line.treated._replace(holding=holding._replace(value=value, debt=debt)))
        lines.append(line)
    funds = replace(assets.funds, values=assets.values_by_row(values - assets.portfolio.values))
    return with_lines(replace(assets, funds=funds), lines)


def with_lines(assets: AssetList, lines: list[AssetLine]) -> Table:
    return _Revalued(tables.ASSET_LIST, assets.table.rows, assets=replace(assets, lines=lines))


# Most edits leave the asset table untouched, and it is then the very same object.
_latest: list[AssetList] = []


def asset_list(closing: Closing) -> AssetList | None:
    """Raises `InputError` where the rows contradict one another; `market_problems` finds that beforehand."""
    table = closing[tables.ASSET_LIST]
    if not table.rows:
        return None
    day = closing.valuation_date
    if isinstance(table, _Revalued):
        return table.assets
    known = next((one for one in _latest[:] if one.table is table and one.day == day), None)
    _latest[:] = [assets := known or _read(table, day)]
    for one in closing.catalogue.provided(Underlyings):
        assets = one.opened(closing, assets)
    return assets


def _read(table: Table, day: date) -> AssetList:
    rows = table.filled()
    for row in rows:
        row.update({column: None for column in _NAMES if row[column] in _NO_NAME})
    funds = look_through(table, rows)
    complete_issuers(rows)
    of_funds: dict[int, str | None] = {}
    for line, fund in funds.parents.items():
        of_funds[line] = codes.currency_code(given) if (given := rows[fund]["currency"]) else of_funds.get(fund)
    spellings: dict[str, str] = {}

    @cache
    def single_name(text: str) -> str:
        return spellings.setdefault(fold(text) or text, text)

    lines = []
    for index, row in enumerate(rows):
        value, label = funds.remainders.get(index, funds.values[index]), row["name"]
        if index in funds.remainders and not value:
            continue
        if index in funds.parents:
            label = f"{rows[funds.parents[index]]['name']} › {label}"
        issuer = row["issuer"] or row["name"]
        currency, doubt = currency_of(row, of_funds.get(index), day)
        treated = treat(row, value, single_name(row["group"] or issuer), currency, day, doubt)
        lines.append(AssetLine(index, label, issuer, treated))
    return AssetList(table, day, rows, funds, lines)
