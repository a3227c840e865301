"""The treatment of one line of a fund's file. No line stops the SCR: what lacks data is charged prudently."""

from datetime import date
from typing import Any

from app.closing.funds.messages import FundNotices
from app.closing.investments.inputs import codes
from app.closing.investments.inputs.currencies import currency_of
from app.closing.investments.inputs.tables import ASSET_LIST
from app.closing.investments.inputs.treatment import Treated, treat
from app.closing.investments.messages import InvestmentNotices
from app.engine.capital.market.portfolio import Holding
from app.model.tables import Row

DERIVATIVES = tuple("ABCDEF")
ESTIMATED = FundNotices.fund_lines_estimated
# The remarks on a line for which its manager's figures are better than Margelle's.
NOT_VALUED = frozenset(
    (
        ESTIMATED,
        InvestmentNotices.asset_structured,
        InvestmentNotices.asset_securitisation,
        InvestmentNotices.cic_unknown,
        InvestmentNotices.fund_not_looked_through,
    )
)

_DEFAULTS = {column.key: column.default for column in ASSET_LIST.columns}
_KEPT = ("name", "code", "cic", "issuer", "group", "country", "currency", "credit_step", "treatment", "category")
_WITHIN_A_YEAR = ("16", "23", "24", "73")  # bills, commercial paper, money market instruments and short deposits
_CASH = ("71", "72")
_DEVELOPED_ZONES = (1, 2)
_MOST_COUPONS = 12
_LARGEST_COUPON = 0.25


class AssetCells(dict[str, Any]):
    """A line of a fund as a row of the asset list. It holds only its filled cells, for there may be very many."""

    __slots__ = ()

    def __missing__(self, key: str) -> Any:
        return _DEFAULTS[key]


def as_asset(line: Row, fund: str) -> AssetCells:
    cells = AssetCells({key: value for key, value in line.items() if key in _KEPT}, fund=fund)
    cells.setdefault("cic", "")
    cells.setdefault("name", cells["code"] or cells["issuer"] or cells["cic"])
    return cells


def line_currency(cells: dict[str, Any], of_fund: str, day: date) -> str:
    return codes.currency_code(cells["currency"]) if cells["currency"] else currency_of(cells, of_fund, day)[0]


def foreign(currency: str) -> str:
    """As the engine names it."""
    return "" if currency == codes.EURO else currency


def treat_line(line: dict[str, Any], cells: AssetCells, value: float, name: str, currency: str, day: date) -> Treated:
    """For anything but a derivative. `day` is that of the file, so that an old one keeps its times to maturity."""
    listing, category = codes.split_cic(cells["cic"])
    if value <= 0:
        # Fees due and overdrafts are ordinary. A short sale earns no credit.
        is_sale = value < 0 and category[:1] in ("1", "2", "3", "4", "5", "6")
        return Treated(
            Holding(value, currency=foreign(currency)), "short" if value else "offset", (ESTIMATED,) * is_sale, ()
        )
    terms = AssetCells(cells)
    terms["treatment"] = cells["treatment"] or _treatment(line, cells, listing, category, currency)
    if category[:1] not in ("3", "4", "9") or cells["treatment"]:
        terms.update(_debt_terms(line, category))
    treated = treat(terms, value, name, currency, day)
    if treated.stops:
        return Treated(Holding(value, name, foreign(currency), "type2"), "type2", (ESTIMATED,), ())
    return treated


def _treatment(line: dict[str, Any], cells: AssetCells, listing: str, category: str, currency: str) -> str | None:
    """Where the file says more than the CIC does."""
    if category in _CASH:
        return "bank"  # a fund keeps no notes and coins
    if category == "26" and line.get("covered"):
        return "covered"
    if line.get("guaranteed") and category.startswith("1"):
        country = codes.issuer_country(cells["country"], cells["code"])
        return "exempt" if currency in codes.own_currencies(country) else None
    if category.startswith("3") and listing in ("", "XV") and "zone" in line:
        return "type1" if line["zone"] in _DEVELOPED_ZONES else "type2"
    return None


def _debt_terms(line: dict[str, Any], category: str) -> dict[str, Any]:
    """The manager's durations come first. Some write 0 for one that they did not compute."""
    maturity, floating = line.get("maturity"), line.get("floating", False)
    spread = abs(line.get("spread_duration", 0.0)) or None
    duration = max(line["modified_duration"], 0.0) if "modified_duration" in line else None
    if not duration and not floating and (maturity or not spread):
        duration = None
    if duration is None and not maturity:
        duration = spread or (1.0 if category in _WITHIN_A_YEAR else None)
    coupon = min(max(line["coupon"], 0.0), _LARGEST_COUPON) if "coupon" in line and duration is None else None
    if duration is None and coupon is None and category in _WITHIN_A_YEAR:
        coupon = 0.0
    frequency = min(max(line.get("frequency", 1), 1), _MOST_COUPONS)
    terms = {"modified_duration": duration, "spread_duration": spread, "maturity": maturity}
    return terms | {"floating": floating, "coupon": coupon, "frequency": frequency}
