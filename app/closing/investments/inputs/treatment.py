"""The treatment of one line of the asset list, from its CIC unless the user chose it."""

from collections.abc import Mapping
from datetime import date
from math import nan
from typing import Any, NamedTuple

from app.closing.investments.inputs import codes, tables
from app.closing.investments.inputs.issuers import public_debt, standing_of
from app.closing.investments.messages import InvestmentNotices
from app.engine.capital.market.bonds import PLAUSIBLE_PRICES, Debt
from app.engine.capital.market.portfolio import UNRATED, Holding
from app.model.messages import Message
from app.model.tables import LONGEST_RUN_OFF

Cells = Mapping[str, Any]

SUB_MODULES = ("interest", "equity", "property", "spread", "concentration", "currency")
DEFAULT_MODULE = ("bank", "deposit", "receivable")  # also the kinds of counterparty

_DAYS_IN_A_YEAR = 365.25
_EQUITIES = ("type1", "type2", "infrastructure", "infrastructure_corporate")
_CREDIT = {
    **{name: name for name in ("bond", "covered", "sovereign", "regional", "exempt", "securitisation")},
    "structured": "bond",
}

# By the whole category of the CIC, or else by its first character: the treatment, and what to tell the user.
_BY_CATEGORY: dict[str, tuple[str, Message | None]] = {
    "2": ("bond", None),
    "22": ("structured", InvestmentNotices.asset_structured),
    "26": ("bond", InvestmentNotices.covered_bond_unproven),
    "27": ("covered", None),
    "4": ("type2", InvestmentNotices.fund_not_looked_through),
    "5": ("structured", InvestmentNotices.asset_structured),
    "6": ("securitisation", InvestmentNotices.asset_securitisation),
    "71": ("coins", None),
    "72": ("bank", None),
    "75": ("deposit", None),
    "7": ("bond", None),
    "8": ("bond", None),
    "95": ("type2", None),
    "9": ("property", None),
    "09": ("type2", None),
    **dict.fromkeys("ABCDEF", ("derivative", InvestmentNotices.asset_derivative)),
}
_OTHER_CASH = "79"
_SUNDRY = ("09", _OTHER_CASH)  # when negative, the fees and other small debts of a fund

# What a derivative's underlying can move. Any other may move everything.
_MOVED_BY = {
    **dict.fromkeys(("A1", "B1", "C1"), ("equity", "concentration")),
    **dict.fromkeys(("A2", "D1", "E1"), ("interest",)),
    **dict.fromkeys(("A3", "B3", "C3", "D2", "D3", "E2"), ("currency", "interest")),
    **dict.fromkeys(("F1", "F2"), ("spread", "concentration")),
}


class Treated(NamedTuple):
    holding: Holding
    treatment: str
    remarks: tuple[Message, ...]
    stops: tuple[tuple[str, Message], ...]  # each sub-module that it stops, with the reason


def treat(row: Cells, value: float, name: str, currency: str, day: date, doubt: Message | None = None) -> Treated:
    """`doubt` is what to tell the user about the currency."""
    listing, category = codes.split_cic(row["cic"])
    treatment, remark = (row["treatment"], None) if row["treatment"] else _by_cic(row, listing, category, currency)
    remarks = [remark, doubt]
    stops: list[tuple[str, Message]] = []
    equity, status = (treatment if treatment in _EQUITIES else ""), "standard"
    if treatment in ("strategic", "long_term"):
        equity, status = (_equity_type(row, listing)[0] if category.startswith("3") else "type2"), treatment
    elif treatment == "structured":
        equity = "type2"
    elif treatment == "hedge":
        equity, status, value = "type2", "lost", max(value, 0.0)
        remarks.append(InvestmentNotices.asset_hedge)
    elif treatment == "derivative":
        stops = [(risk, InvestmentNotices.stopped_by_derivative) for risk in _MOVED_BY.get(category, SUB_MODULES)]

    credit, step = _CREDIT.get(treatment, ""), _step(row)
    if step is None:
        step = codes.WORST_STEP
        remarks.append(InvestmentNotices.rating_unknown)
    debt = _debt(row, value, day, remarks) if credit else None
    if debt and credit != "securitisation" and value:
        undated = debt.years != debt.years
        lacking = ["interest"] if undated and row["modified_duration"] is None else []
        if undated and row["spread_duration"] is None and credit != "exempt" and (lacking or debt.floating):
            lacking.append("spread")
        stops += [(risk, InvestmentNotices.stopped_without_duration) for risk in lacking]
        remarks += [InvestmentNotices.asset_without_duration] if lacking else []

    currency = "" if currency == codes.EURO else currency
    if value < 0 and row["fund"] and treatment == "receivable":
        treatment = "short"
    elif value < 0 and (equity or credit or treatment == "property"):
        # A short position would lower the charges, which Articles 209 and 210 allow on conditions only.
        moved = {"interest": credit, "spread": credit, "equity": equity, "property": treatment == "property"}
        if category not in _SUNDRY:
            stops += [(risk, InvestmentNotices.stopped_by_short_position) for risk, exposed in moved.items() if exposed]
        equity, credit, debt, treatment, remarks = "", "", None, "short", [InvestmentNotices.asset_short]
        stops = [stop for stop in stops if stop[1] != InvestmentNotices.stopped_without_duration]
    if treatment in (*DEFAULT_MODULE, "coins", "derivative", "hedge", "short"):
        name = ""
    elif row["own_group"] and treatment != "property":
        name = ""
        remarks.append(InvestmentNotices.own_group_left_out)
    standing = standing_of(row)
    if standing and standing == ("insurer", None) and step == UNRATED:
        remarks.append(InvestmentNotices.solvency_ratio_missing)
    elif row["solvency_ratio"] is not None and row["issuer_status"] in ("bank", "equivalent", "other"):
        remarks.append(InvestmentNotices.solvency_ratio_unused)
    holding = Holding(value, name, currency, equity, status, treatment == "property", credit, step, debt, standing)
    return Treated(holding, treatment, tuple(filter(None, remarks)), tuple(stops))


def _by_cic(row: Cells, listing: str, category: str, currency: str) -> tuple[str, Message | None]:
    if category.startswith("3"):
        return _equity_type(row, listing)
    if category.startswith("1"):
        return public_debt(row, listing, category, currency)
    if row["fund"] and category == _OTHER_CASH and not (row["maturity"] or row["modified_duration"]):
        return "receivable", None  # subscriptions, coupons and sales that a fund has yet to receive
    return _BY_CATEGORY.get(category) or _BY_CATEGORY.get(category[:1], ("type2", InvestmentNotices.cic_unknown))


def _equity_type(row: Cells, listing: str) -> tuple[str, Message | None]:
    if listing == "XV":  # listed in several countries
        listing = codes.issuer_country(row["country"], row["code"])
    if not listing:
        return "type2", InvestmentNotices.listing_unknown
    return "type1" if codes.is_developed_market(listing) else "type2", None


def _step(row: Cells) -> int | None:
    if row["credit_step"] is None:
        return codes.credit_step(*[row[column] for column in tables.RATINGS])
    return UNRATED if row["credit_step"] == tables.UNRATED_STEP else int(row["credit_step"])


def _debt(row: Cells, value: float, day: date, remarks: list[Message | None]) -> Debt:
    years, duration, nominal = nan, row["modified_duration"], nan
    left = min((row["maturity"] - day).days / _DAYS_IN_A_YEAR, LONGEST_RUN_OFF) if row["maturity"] else 0.0
    floating, by_duration = row["floating"], row["coupon"] is None and duration is not None
    # No fixed coupon gives so short a duration.
    if by_duration and not floating and row["spread_duration"] is None and left > 1 + 3 * duration:
        floating = True
        remarks.append(InvestmentNotices.taken_as_floating)
    if row["maturity"] and (not by_duration or floating):
        years = left
        if years <= 0:
            remarks.append(InvestmentNotices.bond_matured)
        elif row["coupon"] is None and not floating:
            remarks.append(InvestmentNotices.coupon_missing)
        if row["nominal"] and row["value"] and value:
            # The line may have been scaled to the undertaking's share of a fund; its price has not.
            price = (row["value"] + row["accrued"]) / row["nominal"]
            if PLAUSIBLE_PRICES[0] <= price <= PLAUSIBLE_PRICES[1]:
                nominal = value / price
            else:
                remarks.append(InvestmentNotices.nominal_implausible)
    given = [nan if one is None else one for one in (duration, row["spread_duration"])]
    return Debt(years, row["coupon"] or 0.0, row["frequency"] or 1, nominal, given[0], given[1], floating)
