"""The funds that one TPT sheet describes."""

import re
from collections.abc import Iterator
from datetime import date
from typing import Any, NamedTuple

from app.closing.funds.inputs import CONTRIBUTIONS, FUND_LINES
from app.closing.funds.messages import FundNotices
from app.closing.funds.readers.columns import CIC, FUND, INSTRUMENT, NAME, VALUE, WEIGHT, Columns
from app.closing.investments.inputs import codes
from app.closing.investments.inputs.tables import UNRATED_STEP
from app.engine.capital.market.funds import ROUNDING
from app.engine.capital.market.portfolio import UNRATED
from app.language import _
from app.model.errors import InputError
from app.model.parsing import Cell, cell_text
from app.model.tables import Row, changed, rows_of_columns

_FUND_TEXTS = {"fund_name": "3", "fund_currency": "4", "fund_cic": "123"}
_FUND_TEXTS |= {"manager": "117", "manager_code": "115", "fund_country": "122"}
_TEXTS = {"name": NAME, "code": INSTRUMENT, "cic": CIC, "currency": "21", "issuer": "46", "issuer_code": "47"}
_TEXTS |= {"group": "49", "group_code": "50", "country": "52", "sector": "54", "category": "131"}
_TEXTS |= {"underlying_cic": "67", "underlying_currency": "71"}
_CONTRIBUTIONS = dict(zip(CONTRIBUTIONS, (*map(str, range(97, 106)), "105a", "105b"), strict=True))
_VERSIONS = range(5, 8)
_LARGEST_FRACTION = 0.12  # the template writes a coupon of 1.5 % as 1.5; a file whose highest is below this does not
_IN_PERCENT = (50, 200)  # a sum of weights


class Delivery(NamedTuple):
    """One fund at one date."""

    fund: Row
    lines: tuple[Row, ...]


def deliveries(columns: Columns) -> Iterator[Delivery]:
    if not columns.rows:
        raise InputError(_("There is nothing to read. Check the file, the sheet and the range."), columns.reading.place)
    _check_version(columns)
    by_line = _lines(columns)
    amounts = {number: columns.numbers(number) for number in (WEIGHT, VALUE, "28", "30")}
    owed = columns.flags("17b", l=True, p=True)
    by_fund = {key: columns.texts(number) for key, number in _FUND_TEXTS.items()}
    by_fund |= {"net_assets": columns.numbers("5"), "share_price": columns.numbers("8")}
    for (code, day), members in _members(columns).items():
        fund = {key: next(filter(None, (cells[one] for one in members)), None) for key, cells in by_fund.items()}
        cells, own = _of(members, by_line), _of(members, amounts)
        cells |= _shares(columns, members, own, [owed[one] for one in members], fund["net_assets"])
        _drop_impossible_contributions(columns, cells)
        lines = rows_of_columns(FUND_LINES, {"fund": [code] * len(members), **cells})
        yield Delivery(changed({"fund": code, "file_date": day}, fund), lines)


def _of(members: list[int], columns: dict[str, list[Any]]) -> dict[str, list[Any]]:
    """Most files hold one fund, whose lines are then all of them."""
    return {key: own if len(own) == len(members) else [own[one] for one in members] for key, own in columns.items()}


def _check_version(columns: Columns) -> None:
    for text in set(columns.texts("1000")) - {None}:
        if (number := re.search(r"\d+", text)) and int(number[0]) not in _VERSIONS:
            columns.reading.note(FundNotices.fund_version_unknown, file=columns.file, version=number[0])


def _members(columns: Columns) -> dict[tuple[str, date], list[int]]:
    """The lines of each fund and date. Some files give these on a fund's first line only."""
    found: dict[tuple[str, date], list[int]] = {}
    code = day = None
    given = zip(
        columns.values(FUND, lambda cell: codes.asset_code(cell_text(cell))),
        columns.days("6"),
        columns.days("7"),
        strict=True,
    )
    for position, (own_code, valued, reported) in enumerate(given):
        day = valued or reported or (day if own_code in (None, code) else None)
        if not (code := own_code or code) or not day:
            text = _("The line gives no date (column 6).") if code else _("The line names no fund (column 1).")
            remedy = _("Ask the manager for a complete file.")
            raise InputError(f"{text} {remedy}", columns.reading.place.at(columns.rows[position] + 1))
        found.setdefault((code, day), []).append(position)
    return found


def _lines(columns: Columns) -> dict[str, list[Any]]:
    """Without the columns that hold nothing."""
    found = {key: columns.texts(number) for key, number in _TEXTS.items()}
    found |= {
        "credit_step": columns.values("59", _step),
        "modified_duration": _either(columns.numbers("90"), columns.numbers("91")),
        "spread_duration": columns.numbers("92"),
        "maturity": columns.days("39"),
        "coupon": _coupons(columns),
        "frequency": [(one and int(one)) or None for one in columns.numbers("38")],
        "floating": columns.flags("32", fl=True),
        "covered": columns.flags("55", c=True),
        "guaranteed": columns.flags("57", y=True, o=True),
        "zone": [None if one is None else int(one) for one in columns.numbers("13")],
        "rolled": columns.flags("65", y=True, o=True, n=False, epm=False),  # efficient portfolio management
    }
    found |= {CONTRIBUTIONS[shock].key: columns.numbers(number) for shock, number in _CONTRIBUTIONS.items()}
    return {key: values for key, values in found.items() if values.count(None) < len(values)}


def _either(first: list[Any], second: list[Any]) -> list[Any]:
    return [other if one is None else one for one, other in zip(first, second, strict=True)]


def _step(cell: Cell) -> int:
    text = cell_text(cell)
    if number := re.fullmatch(r"(?i)(?:CQS ?)?([0-69])(?:[.,]0*)?", text):
        return int(number[1])
    if (step := codes.credit_step(text)) is None:
        raise InputError(text)
    return UNRATED_STEP if step == UNRATED else step


def _coupons(columns: Columns) -> list[Any]:
    coupons = columns.numbers("33")
    if 0 < max(filter(None, coupons), default=0) < _LARGEST_FRACTION:
        columns.reading.note(FundNotices.fund_coupons_as_fractions, file=columns.file)
        return coupons
    return [one and one / 100 for one in coupons]


def _shares(
    columns: Columns, members: list[int], amounts: dict[str, list[Any]], owed: list[Any], net_assets: float | None
) -> dict[str, list[Any]]:
    """Each line's weight, and its exposure."""
    reading, file = columns.reading, columns.file
    weights, exposures = amounts[WEIGHT], amounts["30"]
    if _IN_PERCENT[0] < _sum(weights) < _IN_PERCENT[1]:
        weights, exposures = ([one and one / 100 for one in given] for given in (weights, exposures))
        reading.note(FundNotices.fund_weights_in_percent, file=file)
    if net_assets:
        from_values = [one and one / net_assets for one in amounts[VALUE]]
        if _gap(weights) > ROUNDING >= _gap(from_values):
            weights = from_values
            reading.note(FundNotices.fund_weights_from_values, file=file)
        weights = _either(weights, from_values)
        exposures = _either(exposures, [one and one / net_assets for one in amounts["28"]])
    # Where the others make the whole, a line with no weight is worth nothing, as a future is.
    if _gap(weights) <= ROUNDING:
        weights = [one or 0.0 for one in weights]
    if None in weights:
        text = _("The line has no weight (column 26), nor a value and net assets (24 and 5) that give one.")
        place = reading.place.at(columns.rows[members[weights.index(None)]] + 1)
        raise InputError(f"{text} {_('Ask the manager for a complete file.')}", place)
    # Amounts should be signed, but some managers only mark a liability as one.
    signs = [-1 if is_owed and weight > 0 else 1 for weight, is_owed in zip(weights, owed, strict=True)]
    if _gap(signed := [sign * one for sign, one in zip(signs, weights, strict=True)]) < _gap(weights):
        weights = signed
        exposures = [-abs(one) if one and sign < 0 else one for sign, one in zip(signs, exposures, strict=True)]
    return {"weight": weights, "exposure": exposures}


def _sum(shares: list[Any]) -> float:
    return float(sum(filter(None, shares)))


def _gap(weights: list[Any]) -> float:
    return abs(_sum(weights) - 1)


def _drop_impossible_contributions(columns: Columns, cells: dict[str, list[Any]]) -> None:
    """They are then amounts, percentages, or the fund's total repeated on each line."""
    keys = [one.key for one in CONTRIBUTIONS.values() if one.key in cells]
    if any(abs(_sum(cells[key])) > max(1.0, sum(map(abs, cells["weight"]))) for key in keys):
        columns.reading.note(FundNotices.fund_contributions_dropped, file=columns.file)
        for key in keys:
            del cells[key]
