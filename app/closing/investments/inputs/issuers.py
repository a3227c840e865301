"""Who issued a line of the asset list: a public body that is exempt, or a bank or an insurer."""

from collections.abc import Mapping, Sequence
from typing import Any

from app.closing.investments.inputs import codes
from app.closing.investments.messages import InvestmentNotices
from app.engine.capital.market.issuers import Standing
from app.model.messages import Message
from app.model.parsing import fold

Cells = Mapping[str, Any]

_OF_THE_ISSUER = ("group", "issuer_status", "solvency_ratio", "own_group")
_OF_BANKS = ("26", "27", "72", "73", "74")  # covered bonds, accounts and deposits
_SUPRANATIONAL, _LOCAL = "12", ("13", "14")


def complete_issuers(rows: Sequence[dict[str, Any]]) -> None:
    """A list often describes an issuer on some of its lines only. Its other lines are given the same cells."""
    issuers = [fold(row["issuer"] or "") for row in rows]
    for column in _OF_THE_ISSUER:
        given = {name: row[column] for name, row in zip(issuers, rows, strict=True) if name and row[column] is not None}
        for name, row in zip(issuers, rows, strict=True) if given else ():
            if row[column] is None:
                row[column] = given.get(name)
    by_line = [codes.split_cic(row["cic"])[1] in _OF_BANKS for row in rows]
    banks = {name for name, is_bank in zip(issuers, by_line, strict=True) if name and is_bank}
    for name, is_bank, row in zip(issuers, by_line, rows, strict=True):
        if (is_bank or name in banks) and row["issuer_status"] is None and row["solvency_ratio"] is None:
            row["issuer_status"] = "bank"


def standing_of(row: Cells) -> Standing | None:
    """A solvency ratio alone says that the issuer is an insurer."""
    status, ratio = row["issuer_status"], row["solvency_ratio"]
    if status == "insurer" or (status is None and ratio is not None):
        return Standing("insurer", ratio)
    return None if status in (None, "other") else Standing(status)


def public_debt(row: Cells, listing: str, category: str, currency: str) -> tuple[str, Message | None]:
    """The treatment of a line of category 1 (Article 180(2) to (3a)), and what to tell the user."""
    names = f"{row['issuer'] or ''} {row['name']}"
    country, remark = codes.issuer_country(row["country"], row["code"]), None
    if category == _SUPRANATIONAL or country in ("EU", "XA"):
        if codes.mentions(names, "supranationals_not_listed"):
            return "bond", InvestmentNotices.public_debt_charged
        is_listed = country == "EU" or codes.mentions(names, "supranationals")
        return "exempt", None if is_listed else InvestmentNotices.exempt_by_cic
    if not country and not row["country"] and codes.own_currencies(listing) and not codes.is_listing_centre(listing):
        country, remark = listing, InvestmentNotices.country_from_listing
    at_home = currency in codes.own_currencies(country)
    if category in codes.CENTRAL_GOVERNMENT:
        if at_home:
            return "exempt", remark
        # The code of a state's own currency starts with that of the state.
        if country and not codes.own_currencies(country) and currency.startswith(country):
            return "sovereign", None
    elif category in _LOCAL and codes.own_currencies(country):
        if not codes.lists_authorities(country) or codes.mentions(names, f"authorities_not_listed.{country}"):
            return "regional", None
        if at_home:
            is_listed = codes.mentions(names, f"authorities.{country}")
            return "exempt", remark if is_listed else InvestmentNotices.exempt_by_cic
    return "bond", InvestmentNotices.public_debt_charged
