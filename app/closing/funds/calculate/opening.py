"""The asset list with each fund replaced by her share of the lines of its file, and the funds within funds."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, NamedTuple

from app.closing.funds.calculate.derivatives import Derivative, positions
from app.closing.funds.calculate.lines import (
    DERIVATIVES,
    NOT_VALUED,
    AssetCells,
    as_asset,
    foreign,
    line_currency,
    treat_line,
)
from app.closing.funds.inputs import CONTRIBUTIONS, FUND_LINES, FUNDS, HEDGES, MANAGERS_FIGURES, MOST_LINES
from app.closing.investments.inputs import codes
from app.closing.investments.inputs.asset_list import AssetLine, AssetList
from app.closing.investments.inputs.treatment import Treated
from app.engine.capital.market.funds import spread_holding, stated_holdings
from app.engine.capital.market.portfolio import Holding
from app.language import _
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.parsing import fold
from app.model.tables import Table

_OF_THE_ISSUER = ("group", "issuer_status", "solvency_ratio", "own_group")
_DEEPEST = 20


class Opened(NamedTuple):
    """One holding of a fund that has a file. A fund that is reached in two ways is opened twice."""

    file: int  # its row in the table of funds
    row: int  # of the asset list, as it is extended
    value: float
    lines: range  # the positions of its holdings, with those of the funds inside it
    weights: float
    rest: int | None  # the position of what its lines leave out
    contributions: Mapping[str, float]  # the manager's, for this holding
    offered: bool  # the manager's figures are there for some line that Margelle cannot value
    hedges: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class OpenedList(AssetList):
    opened: list[Opened]
    by_name: list[int]  # rows matched to a file without a code
    overridden: dict[int, int]  # by row: the file that she set aside with a treatment or lines of her own


# Most edits leave all of these untouched, and they are then the very same objects.
_latest: list[tuple[tuple[object, ...], OpenedList]] = []


def with_funds_opened(closing: Closing, assets: AssetList) -> AssetList:
    if FUNDS.name not in closing.tables:
        return assets
    given = assets, closing[FUNDS], closing[FUND_LINES], closing[HEDGES], closing[MANAGERS_FIGURES]
    for earlier, found in _latest[:]:
        if all(one is other for one, other in zip(earlier, given, strict=True)):
            return found
    _latest.clear()  # before the new list is made, since each can be large
    _latest.append((given, found := _Opening(*given).whole()))
    return found


class _Opening:
    def __init__(self, assets: AssetList, funds: Table, lines: Table, with_hedges: bool, use_stated: bool) -> None:
        self._assets, self._funds, self._table = assets, funds.filled(), lines
        self._with_hedges, self._use_stated = with_hedges, use_stated
        self._members: dict[str, list[int]] = defaultdict(list)
        for index, line in enumerate(lines.rows):
            self._members[codes.asset_code(str(line["fund"]))].append(index)
        self._files, self._named = _references(self._funds)
        self._rows, self._values = list(assets.rows), list(assets.funds.values)
        self._parents, self._origins = dict(assets.funds.parents), dict[int, tuple[str, int]]()
        self._lines: list[AssetLine] = []
        self._opened: list[Opened] = []
        self._by_name: list[int] = []
        self._fold = cache(fold)
        self._spellings = {fold(name): name for line in assets.lines if (name := line.treated.holding.name)}
        # What she says of an issuer holds in the funds too, and a group that a manager names holds in her list.
        self._issuers: dict[str, dict[str, Any]] = defaultdict(dict)
        for issuer, group in {(dict.get(one, "issuer"), dict.get(one, "group")): None for one in lines.rows}:  # type: ignore[call-overload]
            if issuer and group:
                self._issuers[self._fold(issuer)]["group"] = group
        for row in (row for row in assets.rows if row["issuer"]):
            self._issuers[fold(row["issuer"])] |= {key: row[key] for key in _OF_THE_ISSUER if row[key] is not None}

    def whole(self) -> OpenedList:
        assets, overridden = self._assets, {}
        for row, cells in enumerate(assets.rows):
            if (cells["treatment"] or row in assets.funds.remainders) and (file := self._file_of(cells)) is not None:
                overridden[row] = file
        for line in assets.lines:
            cells, holding = assets.rows[line.row], line.treated.holding
            file = None if line.row in overridden or holding.value <= 0 else self._file_of(cells)
            if file is not None:
                self._by_name += [] if cells["code"] or fold(cells["name"]) in self._files else [line.row]
                self._open(file, line.row, line.label, holding.value, ())
                continue
            if holding.name and not cells["group"] and (group := self._issuer(cells).get("group")):
                line = line._replace(treated=line.treated._replace(holding=holding._replace(name=self._name(group))))
            self._lines.append(line)
        funds = replace(assets.funds, values=self._values, parents=self._parents)
        found = {"opened": self._opened, "by_name": self._by_name, "overridden": overridden}
        return OpenedList(assets.table, assets.day, self._rows, funds, self._lines, self._origins, **found)  # type: ignore[arg-type]

    def _file_of(self, cells: Mapping[str, Any]) -> int | None:
        code = cells["code"]
        if code and (found := self._files.get(self._fold(codes.asset_code(code)))) is not None:
            return found
        if cells["fund"] and code:  # most lines of funds, which need no second look
            return None
        name = self._fold(cells["name"])
        is_fund = not code and codes.split_cic(cells["cic"])[1].startswith("4")
        return self._files.get(name, self._named.get(name) if is_fund else None)

    def _issuer(self, cells: Mapping[str, Any]) -> Mapping[str, Any]:
        return self._issuers.get(self._fold(cells["issuer"] or ""), {})

    def _name(self, text: str) -> str:
        return self._spellings.setdefault(self._fold(text) or text, text)

    def _open(self, file: int, row: int, label: str, held: float, above: tuple[int, ...]) -> None:
        fund, start = self._funds[file], len(self._lines)
        self._check(file, row, above)
        members = self._members.get(codes.asset_code(fund["fund"]), [])
        weights = float(sum(self._table.rows[index]["weight"] for index in members))  # type: ignore[misc]
        per_weight, rest = spread_holding(held, weights)
        currency, day = codes.currency_code(fund["fund_currency"] or codes.EURO), fund["file_date"]
        derivatives: dict[int, Derivative] = {}
        contributions, stated, offered = _Losses(per_weight), _Losses(per_weight), False

        def place(own: int, line: dict[str, Any], legs: list[Treated]) -> None:
            nonlocal offered
            cells = self._rows[own]
            if any(NOT_VALUED.intersection(leg.remarks) for leg in legs) and _has_contributions(line):
                offered = True
                if self._use_stated:
                    stated.add(line)
                    legs = [
                        _as_stated(line, legs[0].holding.name, self._values[own], line_currency(cells, currency, day))
                    ]
            title, issuer = f"{label} › {cells['name']}", cells["issuer"] or cells["name"]
            self._lines += [AssetLine(own, title, issuer, leg) for leg in legs]

        for index in members:
            line: dict[str, Any] = dict(self._table.rows[index])
            cells, value = as_asset(line, label), line["weight"] * per_weight
            cells.update(self._issuer(cells))
            own = self._add_row(cells, value, row, index)
            contributions.add(line)
            own_currency = line_currency(cells, currency, day)
            if codes.split_cic(cells["cic"])[1].startswith(DERIVATIVES) and not cells["treatment"]:
                exposure = line["exposure"] * per_weight if "exposure" in line else None
                derivatives[own] = Derivative(line, value, exposure, own_currency)
            elif value > 0 and not cells["treatment"] and (inner := self._file_of(cells)) is not None:
                self._open(inner, own, f"{label} › {cells['name']}", value, (*above, file))
            else:
                name = self._name(cells["group"] or cells["issuer"] or cells["name"])
                place(own, line, [treat_line(line, cells, value, name, own_currency, day)])
        hedges = False
        if derivatives:
            others = [line.treated.holding for line in self._lines[start:]]
            found, hedges = positions(list(derivatives.values()), others, currency, day, self._with_hedges)
            for (own, derivative), legs in zip(derivatives.items(), found, strict=True):
                place(own, derivative.line, legs)
        for holding in stated_holdings(stated.by_shock, self._with_hedges):
            self._lines.append(AssetLine(row, label, label, Treated(holding, "stated", (), ())))
        if rest:
            holding = Holding(rest, self._name(self._rows[row]["name"]), foreign(currency), "type2")
            self._lines.append(AssetLine(row, label, label, Treated(holding, "type2", (), ())))
        lines, last = range(start, len(self._lines)), len(self._lines) - 1 if rest else None
        self._opened.append(Opened(file, row, held, lines, weights, last, contributions.by_shock, offered, hedges))

    def _add_row(self, cells: AssetCells, value: float, parent: int, index: int) -> int:
        row = len(self._rows)
        self._rows.append(cells)
        self._values.append(value)
        self._parents[row], self._origins[row] = parent, (FUND_LINES.name, index)
        return row

    def _check(self, file: int, row: int, above: tuple[int, ...]) -> None:
        if file in above:
            names = (
                self._funds[one]["fund_name"] or self._funds[one]["fund"] for one in (*above[above.index(file) :], file)
            )
            text = _("These funds hold one another in a loop: {names}. Correct this line's code, or set its treatment.")
            raise InputError(text.format(names=" › ".join(names)), self._table.place(self._origins[row][1], "code"))
        if len(self._origins) > MOST_LINES or len(above) > _DEEPEST:
            text = _("Looked through, the funds have more than {lines} lines or {levels} levels. Remove some files.")
            raise InputError(text.format(lines=MOST_LINES, levels=_DEEPEST), FUNDS.place())


def _references(funds: Iterable[Mapping[str, Any]]) -> tuple[dict[str, int], dict[str, int]]:
    """The row of each file by its folded codes, a fund's own prevailing, and by its name where no other has it."""
    own, others, names = {}, dict[str, int](), defaultdict(list)
    for index, fund in enumerate(funds):
        own[fold(codes.asset_code(fund["fund"]))] = index
        others |= {fold(codes.asset_code(text)): index for text in (fund["held_as"] or "").split(";") if text.strip()}
        names[fold(fund["fund_name"] or "")].append(index)
    return others | own, {name: rows[0] for name, rows in names.items() if name and len(rows) == 1}


_SHOCKS = {field.key: shock for shock, field in CONTRIBUTIONS.items()}


class _Losses:
    """The sum of some lines' contributions, as amounts for one holding."""

    def __init__(self, per_weight: float) -> None:
        self._per_weight = per_weight
        self.by_shock: dict[str, float] = {}

    def add(self, line: Mapping[str, Any]) -> None:
        for key in _SHOCKS.keys() & line.keys():
            self.by_shock[_SHOCKS[key]] = self.by_shock.get(_SHOCKS[key], 0.0) + line[key] * self._per_weight


def _has_contributions(line: Mapping[str, Any]) -> bool:
    """Zeros throughout are a manager's way of leaving the cells empty."""
    return any(line.get(key) for key in _SHOCKS)


def _as_stated(line: Mapping[str, Any], name: str, value: float, currency: str) -> Treated:
    """The line keeps its value and its concentration risk, and its currency risk unless the manager gives that."""
    has_currency = any(line.get(CONTRIBUTIONS[shock].key) for shock in ("currency_up", "currency_down"))
    return Treated(Holding(value, name, "" if has_currency else foreign(currency)), "stated", (), ())
