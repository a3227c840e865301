"""Reading TPT files. Each adds its funds to the closing, or replaces them, and leaves the others."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date

from app.closing.funds.inputs import FUND_LINES, FUNDS, MOST_LINES
from app.closing.funds.messages import FundNotices
from app.closing.funds.readers.columns import Columns, find_layout
from app.closing.funds.readers.deliveries import Delivery, deliveries
from app.closing.investments.inputs import codes
from app.closing.investments.inputs.tables import ASSET_LIST
from app.closing.investments.readers import AssetReader
from app.files.reader import Part, Reader, Sign, prepared
from app.files.reading import Reading, collector_paused
from app.files.sheets.sheet import Sheet
from app.files.tables.columns import Layout
from app.language import N_, _
from app.model.closing import UNIT, VALUATION_DATE, Closing
from app.model.errors import Ambiguity, InputError, Place
from app.model.tables import Row, Table, changed

_MIXED_FUND = "XL44"  # a CIC


class FundReader(Reader):
    """It also reads the plain table of funds, as an export of the inputs has it."""

    sign = Sign.PUBLISHER
    namesake = ASSET_LIST
    folder = N_("Funds")

    def recognises(self, sheet: Sheet) -> bool:
        return find_layout(sheet) is not None

    def grid(self, sheet: Sheet, reading: Reading) -> Layout | None:
        return find_layout(sheet)

    def read(self, closing: Closing, sheet: Sheet, segment: str, reading: Reading) -> Closing:
        if not self.recognises(sheet):
            return super().read(closing, sheet, segment, reading)
        return _with_deliveries(closing, _read_sheet(sheet, reading), reading)

    def part(self, sheet: Sheet, reading: Reading) -> Part:
        own = replace(reading, place=Place(sheet.file, FUNDS.name), notices=[])
        with collector_paused():
            return Part(_read_sheet(sheet, own), tuple(own.notices))

    def read_parts(self, closing: Closing, sheets: Iterable[Sheet | Part | InputError], reading: Reading) -> Closing:
        """One bad file does not hold the others back. Its fund stays as it was, and a warning says why."""

        def found() -> Iterator[Delivery]:
            for sheet in sheets:
                try:
                    if isinstance(sheet, InputError):
                        raise sheet
                    part = sheet if isinstance(sheet, Part) else self.part(sheet, reading)
                    reading.notices.extend(item for item in part.notices if item not in reading.notices)
                    yield from part.content
                except Ambiguity:
                    raise
                except InputError as error:
                    reading.note(FundNotices.fund_file_refused, reason=closing.catalogue.for_window(error))

        with collector_paused():
            return _with_deliveries(closing, found(), reading)

    def replaces(self, before: Closing, after: Closing) -> bool:
        kept = set(map(id, after[FUNDS].rows))
        return any(id(row) not in kept for row in before[FUNDS].rows)


class AssetOrFundReader(AssetReader):
    """A TPT file that is given as the asset list is that of a dedicated fund, or of a mandate."""

    def grid(self, sheet: Sheet, reading: Reading) -> Layout | None:
        return find_layout(sheet) or super().grid(sheet, reading)

    def read(self, closing: Closing, sheet: Sheet, segment: str, reading: Reading) -> Closing:
        if not find_layout(sheet):
            return super().read(closing, sheet, segment, reading)
        found = _read_sheet(sheet, reading)
        funds = {one.fund["fund"]: one.fund for one in found}.values()
        # An option that gives the file's unit has the amounts converted afterwards.
        unit = closing[UNIT] if reading.option("amounts_in") in (None, "closing") else 1.0
        reading.note(FundNotices.fund_held_whole, names=tuple(map(_name, funds)))
        after = _with_deliveries(closing, found, reading)
        return after.with_rows(ASSET_LIST, [_whole_holding(fund, unit, reading) for fund in funds])


def _whole_holding(fund: Row, unit: float, reading: Reading) -> Row:
    net_assets = fund.get("net_assets")
    if (
        not isinstance(net_assets, float)
        or codes.currency_code(str(fund.get("fund_currency", codes.EURO))) != codes.EURO
    ):
        text = _(
            "This is a fund's file, with no net assets in euros. Import it as a fund file, beside your asset list."
        )
        raise InputError(text, reading.place)
    return {
        "name": _name(fund),
        "code": fund["fund"],
        "cic": fund.get("fund_cic", _MIXED_FUND),
        "value": net_assets / unit,
    }


def _name(fund: Row) -> str:
    return str(fund.get("fund_name", fund["fund"]))


def _read_sheet(sheet: Sheet, reading: Reading) -> list[Delivery]:
    sheet = prepared(sheet, reading)
    if (layout := find_layout(sheet)) is None:
        raise InputError(_("There is nothing to read. Check the file, the sheet and the range."), reading.place)
    return list(deliveries(Columns(sheet, layout, reading)))


def _with_deliveries(closing: Closing, found: Iterable[Delivery], reading: Reading) -> Closing:
    """What she typed stays: the share classes that she holds, and her treatments of lines."""
    new = _nearest(found, closing[VALUATION_DATE], reading)
    if not new:
        return closing
    reading.note(FundNotices.fund_files_read, names=tuple(_name(one.fund) for one in new.values()))
    funds = {_code(row): row for row in closing[FUNDS].rows}
    kept = [row for row in closing[FUND_LINES].rows if _code(row) in funds and _code(row) not in new]
    chosen = {_identity(row): row["treatment"] for row in closing[FUND_LINES].rows if "treatment" in row}
    for code, (fund, lines) in new.items():
        funds[code] = changed(fund, {"held_as": funds.get(code, {}).get("held_as")})
        kept += _with_treatments(lines, chosen) if chosen else lines
    _check_size(kept, reading)
    return closing.with_rows(FUNDS, funds.values()).with_table(Table(FUND_LINES, tuple(kept)))


def _nearest(found: Iterable[Delivery], day: date | None, reading: Reading) -> dict[str, Delivery]:
    """Of several deliveries of a fund, the one nearest to the closing, or else the latest."""

    def distance(one: Delivery) -> int:
        own = one.fund["file_date"]
        assert isinstance(own, date)
        return abs(((day or date.max) - own).days)

    nearest: dict[str, Delivery] = {}
    twice, count = set(), 0
    for one in found:
        earlier = nearest.get(code := _code(one.fund))
        if earlier and earlier != one:
            twice.add(code)
        if not earlier or distance(one) <= distance(earlier):
            nearest[code] = one
        _check_size(range(count := count + (0 if earlier else len(one.lines))), reading)
    for fund in (one.fund for code, one in nearest.items() if code in twice):
        reading.note(FundNotices.fund_file_twice, name=_name(fund), day=fund["file_date"])
    return nearest


def _check_size(lines: Collection[object], reading: Reading) -> None:
    if len(lines) > MOST_LINES:
        text = _(
            "The fund files have more than {limit} lines in all. Leave out those of the funds that you do not hold."
        )
        raise InputError(text.format(limit=MOST_LINES), reading.place)


def _with_treatments(lines: Iterable[Row], chosen: Mapping[tuple[str, object], object]) -> Iterator[Row]:
    return (changed(row, {"treatment": chosen[key]}) if (key := _identity(row)) in chosen else row for row in lines)


def _code(row: Row) -> str:
    return codes.asset_code(str(row["fund"])) if "fund" in row else ""


def _identity(line: Row) -> tuple[str, object]:
    return _code(line), line.get("code") or line.get("name")


READERS = (FundReader(FUNDS), AssetOrFundReader(ASSET_LIST))
