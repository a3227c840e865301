"""S.06.02, the list of assets. EIOPA's rules say which columns each CIC takes."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from functools import cache, lru_cache
from typing import Any

from app.closing.funds.calculate.opening import OpenedList
from app.closing.funds.inputs import FUNDS
from app.closing.investments.inputs import codes
from app.closing.investments.inputs.asset_list import AssetList
from app.closing.investments.inputs.tables import ASSET_LIST, RATINGS, UNRATED_STEP
from app.engine.capital.market.portfolio import UNRATED
from app.filing.templates.calculate.codes import Answers, EntityCodes
from app.filing.templates.calculate.forms import Form, LineValue
from app.filing.templates.calculate.holdings import Held, held_directly
from app.filing.templates.calculate.sources import FilingSources
from app.language import N_

Values = dict[str, LineValue]

_IN_LIST = N_("Give it in the asset list.")
_NOTES = (
    ("01 02", "C0040", N_("The ISIN. Any other code, or else the name, stands as your own code."), _IN_LIST),
    ("01", "C0060 C0090", N_("The asset list is one general portfolio, outside unit-linked contracts."), _IN_LIST),
    ("01", "C0100", N_("Not pledged, unless the asset list says so."), _IN_LIST),
    ("01", "C0110 C0120 C0130 C0150 C0160 C0180", N_("As in the asset list."), _IN_LIST),
    ("01", "C0140", N_("The nominal. A deposit or an account that has none stands at par."), _IN_LIST),
    ("01", "C0170", N_("The market value plus accrued interest, as in the balance sheet."), _IN_LIST),
    ("01", "C0145", N_("From the line's treatment in the capital calculation."), _IN_LIST),
    ("02", "C0190 C0240 C0280 C0290 C0293 C0296 C0297 C0390", N_("As in the asset list."), _IN_LIST),
    ("02", "C0200 C0270", N_("From the asset list or the fund's file. A country may come from the ISIN."), _IN_LIST),
    ("02", "C0294 C0300 C0310 C0340", N_("From the line's treatment in the capital calculation."), _IN_LIST),
    ("02", "C0295", N_("Margelle values no crypto-asset. If this is one, type its answer."), _IN_LIST),
    ("02", "C0320 C0330", N_("The rating that sets the credit quality step, and its agency."), _IN_LIST),
    ("02", "C0360", N_("The modified duration that is given, or else that of the cash flows."), _IN_LIST),
    ("02", "C0370 C0380", N_("The value without accrued interest, over the quantity or the nominal."), _IN_LIST),
    (
        "01 02",
        "C0121 C0210 C0250",
        N_("From the asset list, the fund's file or the counterparty codes."),
        N_("Give the LEI in the asset list or the counterparty codes. If there is none, write “no LEI” in the list."),
    ),
    (
        "02",
        "C0230 C0235",
        N_("As in the asset list."),
        N_("Give the NACE 2.1 code in the asset list, with its letter and its digits, such as L64.19."),
    ),
    (
        "02",
        "C0292",
        N_("From the line's treatment in the capital calculation."),
        N_("The fund is looked through in part only, or has a treatment of yours. Choose the answer."),
    ),
)
_AGENCY_OF = dict(zip(RATINGS[1:], ("S&P", "Moody's", "Fitch"), strict=True))
_NACE_2_1_STARTS = date(2025, 12, 31)
_LAST_COMMON_SECTION = "I"  # beyond it, a letter alone means different things in NACE 2 and 2.1
_DEBT, _SHARES = ("1", "2", "5", "6"), ("3", "4")
_NO_ISSUER, _PERSONAL_LOANS = ("71", "75", "9"), ("87", "88")


def list_of_assets(sources: FilingSources) -> Iterator[Form]:
    if (assets := sources.assessment.market.assets) is None:
        return
    form = sources.form("S.06.02.01")
    describer, by_code = _Describer(sources, form, assets), defaultdict[str, list[Held]](list)
    for one in held_directly(assets):
        form.add_line("01", describer.position(one), rows={ASSET_LIST.name: (one.row,)})
        by_code[one.code].append(one)
    for code, positions in by_code.items():
        form.add_line("02", describer.asset(positions), code, {ASSET_LIST.name: tuple(one.row for one in positions)})
    for tables, columns, how, why in _NOTES:
        for table in tables.split():
            form.explain(table, columns, how, why)
    yield form


def fund_files(sources: FilingSources, assets: AssetList) -> dict[int, Mapping[str, Any]]:
    """By row of the asset list: what its manager's file says of a fund."""
    files = sources.closing[FUNDS].filled()
    return {one.row: files[one.file] for one in assets.opened} if isinstance(assets, OpenedList) else {}


def _size(held: Held) -> tuple[str, float | None]:
    """The column that measures a position, and its amount. Property and coins have none."""
    cells, category = held.cells, held.category
    if category.startswith(("71", "9", "0")):
        return "", None
    if category.startswith(_SHARES) or (cells["nominal"] is None and cells["quantity"] and category[:1] in "56"):
        return "C0130", cells["quantity"]
    is_at_par = cells["nominal"] is None and category.startswith("7")
    return "C0140", held.clean_value if is_at_par else cells["nominal"]


@lru_cache(maxsize=4096)
def _rating_at(step: int, *cells: str | None) -> tuple[str, str | None]:
    """The first rating that has this step, and its column."""
    for key, cell in zip(RATINGS, cells, strict=True):
        for rating in map(str.strip, re.split(r"[/;|]", cell or "")):
            if rating and codes.credit_step(rating) == step:
                return key, rating
    return "", None


class _Describer:
    def __init__(self, sources: FilingSources, form: Form, assets: AssetList) -> None:
        tables = form.layout.open_tables
        self._slots = tables["01"].slots | tables["02"].slots
        self._answers, self._entities = Answers(self._slots), EntityCodes(sources.closing)
        self._assets, self._files = assets, fund_files(sources, assets)
        self._places = {line.row: place for place, line in enumerate(assets.lines) if line.row not in assets.origins}
        risk = sources.assessment.market.risk
        self._durations: list[float] = risk.bonds.durations.tolist() if risk else []
        self._opened = set(assets.funds.parents.values())
        self._sectors = self._sector_codes(sources.closing.valuation_date)
        self._sector, self._country = cache(self._sector_of), cache(codes.issuer_country)

    def position(self, held: Held) -> Values:
        cells, category, answer = held.cells, held.category, self._answers.of
        values: Values = {"C0040": held.code, "C0060": "6", "C0090": "2", "C0170": float(held.value)}
        values["C0100"] = answer("C0100", cells["pledged"] or "9")
        values["C0150"] = answer("C0150", cells["valuation_method"])
        values["C0180"] = float(cells["accrued"])
        if not category.startswith(("71", "75", "8", "95", "0")):
            country = cells["custody_country"] or (cells["country"] if category.startswith("9") else None)
            values["C0110"] = answer("C0110", self._country(country, None) or country)
        if not category.startswith(("71", "75", "8", "9", "0")):
            custodian = cells["custodian"] or (cells["issuer"] if category.startswith("7") else None)
            values["C0120"], values["C0121"] = custodian, self._entities.of(custodian, cells["custodian_code"])
        column, size = _size(held)
        if column:
            values[column] = size
        if category.startswith(_SHARES):
            values["C0145"] = "1" if cells["treatment"] == "long_term" else "2"
        if not category.startswith(("7", "8", "0")):
            values["C0160"] = held.cells["acquisition_value"]
        return values

    def asset(self, positions: Sequence[Held]) -> Values:
        held = positions[0]
        cells, category = held.cells, held.category
        values: Values = {"C0040": held.code, "C0290": held.listing + category if held.listing else None, "C0295": "5"}
        values["C0300"] = "19" if (cells["treatment"] or "").startswith("infrastructure") else "1"
        if category not in ("71", "75", "95"):
            values["C0190"] = cells["name"]
        if category not in ("75", "95", *_PERSONAL_LOANS):
            values["C0280"] = self._answers.of("C0280", self._currency(held))
        if not category.startswith((*_NO_ISSUER, *_PERSONAL_LOANS, "0")):
            values |= self._issuer(held)
        column, _amount = _size(held)
        if column:
            sizes = [_size(one)[1] for one in positions]
            size, clean = sum(filter(None, sizes)), sum(one.clean_value for one in positions)
            price = None if None in sizes else clean / size if size else 1.0 if category.startswith("7") else 0.0
            values["C0370" if column == "C0130" else "C0380"] = price
        if category.startswith((*_DEBT, "74", "79", "8")):
            values["C0390"] = cells["maturity"].isoformat() if cells["maturity"] else None
        if category.startswith((*_DEBT, "8")) and category not in _PERSONAL_LOANS:
            values |= self._quality(held)
        return values | self._by_category(held)

    def _currency(self, held: Held) -> str:
        if held.cells["currency"]:
            return codes.currency_code(held.cells["currency"])
        if file := self._files.get(held.row):
            return codes.currency_code(file["fund_currency"] or codes.EURO)
        place = self._places.get(held.row)
        return (place is not None and self._assets.lines[place].treated.holding.currency) or codes.EURO

    def _issuer(self, held: Held) -> Values:
        cells, file = held.cells, self._files.get(held.row, {})
        name = cells["issuer"] or file.get("manager")
        given = cells["country"] or file.get("fund_country")
        country = self._country(given, None) if given else codes.issuer_country(None, cells["code"])
        values: Values = {"C0200": name, "C0270": self._answers.of("C0270", country or cells["country"])}
        values["C0210"] = self._entities.of(name, cells["issuer_code"] or file.get("manager_code"))
        if cells["group"]:
            values["C0240"], values["C0250"] = cells["group"], self._entities.of(cells["group"], cells["group_code"])
        column, sector = self._sector(cells["sector"] or "")
        return values | {column: sector}

    def _sector_codes(self, day: date) -> dict[str, dict[str, str]]:
        """For each column that may hold a sector, the newer first: its codes, without their dots."""
        columns = ["C0235"] if "C0235" in self._slots and day >= _NACE_2_1_STARTS else []
        lists = {column: self._slots[column].answers for column in (*columns, "C0230")}
        return {
            column: {one.code.replace(".", ""): one.code for one in own.answers} for column, own in lists.items() if own
        }

    def _sector_of(self, text: str) -> tuple[str, str | None]:
        match = re.match(r"([A-Z])(\d*)(?![A-Z]{2})", re.sub(r"[.\s]", "", re.split(r" [-–] ", text.upper())[0]))
        if match and (match[2] or (match[1] <= _LAST_COMMON_SECTION and match.end() == len(match.string))):
            for column, known in self._sectors.items():
                if match[0] in known:
                    return column, known[match[0]]
        return next(iter(self._sectors)), None

    def _quality(self, held: Held) -> Values:
        cells, place = held.cells, self._places.get(held.row)
        if place is None:
            return {"C0340": None}
        step = self._assets.lines[place].treated.holding.step
        values: Values = {"C0340": str(UNRATED_STEP if step == UNRATED else step)}
        if held.category.startswith(_DEBT):
            duration = cells["modified_duration"]
            duration = self._durations[place] if duration is None and self._durations else duration
            values["C0360"] = duration if duration == duration else None
        if step != UNRATED:
            key, rating = _rating_at(step, *[cells[key] for key in RATINGS])
            values["C0320"] = rating
            values["C0330"] = self._answers.agency("C0330", _AGENCY_OF.get(key) or cells["rating_agency"])
        return values

    def _by_category(self, held: Held) -> Values:
        cells, category, place = held.cells, held.category, self._places.get(held.row)
        treatment = None if place is None else self._assets.lines[place].treated.treatment
        values: Values = {}
        if category.startswith(_SHARES):
            values["C0310"] = "3" if cells["treatment"] == "strategic" else "1"
        if category.startswith("4") and held.row in self._opened:
            values["C0292"] = "1" if treatment in (None, "stated") else None  # what is left over has a line
        elif category.startswith("4"):
            values["C0292"] = "4" if treatment == "type2" else None
        if category in ("13", "14"):
            values["C0294"] = "1" if treatment == "exempt" else "2"
        if cells["bail_in"] is not None:
            values["C0293"] = "1" if cells["bail_in"] else "2"
        elif category.startswith("2") and self._is_bank(cells):
            values["C0293"] = None
        if category.startswith("9") and category != "95":
            values["C0296"] = self._answers.of("C0296", cells["property_type"] or ("1" if category == "92" else None))
            values["C0297"] = self._answers.of("C0297", cells["property_location"])
        return values

    def _is_bank(self, cells: Mapping[str, Any]) -> bool:
        sector = self._sector(cells["sector"] or "")[1] or ""
        return cells["issuer_status"] == "bank" or sector.replace(".", "")[1:].startswith("641")
