"""The currency of a line of the asset list: as given, or else as Article 188(1) assumes."""

from collections.abc import Mapping
from datetime import date
from functools import cache, lru_cache
from typing import Any

from app.closing.investments.inputs import codes
from app.closing.investments.messages import InvestmentNotices
from app.model.messages import Message

_UNLISTED = ("", "XL", "XT")
_OFFSHORE = ("CNH",)  # traded, and the legal tender of no country


def currency_of(row: Mapping[str, Any], of_fund: str | None, day: date) -> tuple[str, Message | None]:
    """With what to tell the user. `of_fund` is the currency given for the fund that holds the line."""
    listing, category = codes.split_cic(row["cic"])
    follows_country = category.startswith(("3", "9"))
    local = _local_currency(_country(row, listing, category), day)
    foreign = local not in (None, codes.EURO)
    if follows_country and local and not row["currency"]:
        return local, InvestmentNotices.currency_from_country if foreign else None
    given = codes.currency_code(row["currency"]) if row["currency"] else of_fund
    if given is None:  # a bond is issued in any currency, wherever it is listed
        return codes.EURO, InvestmentNotices.currency_missing if foreign else None
    if given == codes.EURO:
        return given, InvestmentNotices.euro_on_foreign_listing if follows_country and foreign else None
    return given, None if given in _in_use(day) else InvestmentNotices.currency_unknown


def _country(row: Mapping[str, Any], listing: str, category: str) -> str:
    """The one whose currency the line is likely to be in."""
    if category in codes.CENTRAL_GOVERNMENT:
        return codes.issuer_country(row["country"], row["code"]) or listing
    if listing == "XV":  # listed in several countries
        return codes.issuer_country(row["country"], row["code"])
    return codes.issuer_country(row["country"], None) if listing in _UNLISTED else listing


@lru_cache(maxsize=4096)
def _local_currency(country: str, day: date) -> str | None:
    if not country:
        return None
    from babel.numbers import get_territory_currencies

    found: list[str] = get_territory_currencies(country, day)
    return codes.EURO if codes.EURO in found else next(iter(found), None)


@cache
def _in_use(day: date) -> frozenset[str]:
    from babel.core import get_global
    from babel.numbers import get_territory_currencies

    countries = get_global("territory_currencies")
    return frozenset(_OFFSHORE).union(*(get_territory_currencies(country, day) for country in countries))
