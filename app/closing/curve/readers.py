"""The risk-free curve, from a table or from EIOPA's monthly workbook of term structures as it is published."""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import date

from app.closing.curve.inputs import CURVE, CURVE_DATE, CURVE_SOURCE
from app.closing.curve.messages import CurveNotices
from app.files.messages import ReadingNotices
from app.files.reader import Reader, Sign
from app.files.reading import Reading, located
from app.files.sheets.cells import is_number
from app.files.sheets.sheet import Sheet
from app.files.tables.columns import Layout, filled, headers_of
from app.files.tables.rows import read_value
from app.language import N_, _
from app.model.closing import Closing
from app.model.errors import InputError, Place
from app.model.fields import Field, Flag, Value
from app.model.parsing import Cell, cell_text, fold, is_blank, parse_date
from app.model.tables import Table

BASIC, ADJUSTED = "RFR_spot_no_VA", "RFR_spot_with_VA"

# Such as EUR_31_12_2025_SWP_LLP_20_EXT_40_UFR_3.30. That of May 2023 has no date, and from 2027 FSP may replace LLP.
_CODE = re.compile(r"(?P<area>[A-Z]{2,3})_(?:(?P<date>\d\d?_\d\d?_\d{4})_)?(?:\w+_)?(?:LLP|FSP)_?\d.*")
_MENU = "Main_Menu"
_CURRENCIES = {"chf": "CH", "gbp": "United Kingdom", "usd": "US", "suisse": "CH", "zone euro": "Euro", "eur": "Euro"}

_CURRENCY = Field(
    "currency",
    N_("Currency of the curve"),
    N_("In EIOPA's workbook: a column's name, such as Switzerland, or its code."),
    default="Euro",
)
_ADJUSTMENT = Flag(
    "volatility_adjustment",
    N_("Volatility adjustment"),
    N_("In EIOPA's workbook: also take the curve with volatility adjustment."),
    default=False,
)


def _basic_sheet(sheet: Sheet) -> Sheet:
    """In the published workbook, whichever sheet was chosen; but not from a sheet of her own beside a copy of it."""
    published = _MENU in sheet.workbook or _code_row(sheet) is not None
    return replace(sheet, name=BASIC, cells=sheet.workbook[BASIC]) if published and BASIC in sheet.workbook else sheet


def _code_row(sheet: Sheet) -> int | None:
    rows = enumerate(sheet.cells[:8])
    return next((index for index, row in rows if index and any(_CODE.fullmatch(cell_text(c)) for c in row)), None)


def currencies(sheet: Sheet) -> list[str]:
    return [name for name, _code in _areas(_basic_sheet(sheet)).values()]


def _areas(sheet: Sheet) -> dict[int, tuple[str, re.Match[str]]]:
    """The name and the code of each column of rates."""
    row = _code_row(sheet) or 0
    codes = {column: _CODE.fullmatch(cell_text(cell)) for column, cell in filled(sheet.cells[row]).items()}
    return {column: (cell_text(sheet.cell(row - 1, column)), code) for column, code in codes.items() if code}


def _eiopa_layout(sheet: Sheet, reading: Reading) -> Layout:
    areas, header = _areas(sheet), (_code_row(sheet) or 1) - 1
    if not areas:
        raise InputError(_("There is nothing to read. Check the file, the sheet and the range."), reading.place)
    stated = reading.option_or_default(_CURRENCY)
    wanted = {fold(stated), fold(_CURRENCIES.get(fold(stated), stated))}
    columns = [column for column, (name, code) in areas.items() if wanted & {fold(name), fold(code["area"])}]
    if not columns:
        text = _("EIOPA's workbook has no curve for “{name}”. Set the option currency to one of: {names}.")
        names = ", ".join(name for name, _code in areas.values())
        raise InputError(text.format(name=stated, names=names), reading.place)
    labels = max(min(areas) - 1, 0)
    rows = tuple(row for row in range(header + 2, len(sheet.cells)) if is_number(sheet.cell(row, labels)))
    return Layout(header, headers_of(sheet, header), {"maturity": labels, "rate": columns[0]}, rows)


def _eiopa_curve(sheet: Sheet, reading: Reading) -> tuple[Table, dict[Field, Value | None]]:
    """With the settings that describe it."""
    chosen = fold(reading.stated("sheet") or "")
    if "shock" in chosen or ("shock" in fold(sheet.name) and BASIC not in sheet.workbook):
        raise InputError(_("This is a shocked curve. Give the sheet RFR_spot_no_VA."), reading.place)
    basic = _basic_sheet(sheet)
    layout = _eiopa_layout(basic, reading)
    heading = range(min(12, len(basic.cells)))
    adjustments = (row for row in heading if basic.cell(row, layout.columns["maturity"]) == "VA")
    cells = (basic.cell(row, layout.columns["rate"]) for row in adjustments)
    if any(is_number(cell) and cell_text(cell).strip("0.,") for cell in cells):  # until 2018, 0 stood for none
        text = _("This curve has the volatility adjustment, and the basic one is needed too. Give EIOPA's workbook.")
        raise InputError(text, reading.place)
    rows: list[dict[str, Value]] = [
        {"maturity": maturity, "rate": rate} for maturity, rate in _rates(basic, layout, reading).items()
    ]
    name, code = _areas(basic)[layout.columns["rate"]]
    source = _("EIOPA, {name}, without volatility adjustment")
    stated = reading.option(_ADJUSTMENT)
    if stated or (stated is None and chosen == fold(ADJUSTED)):
        if ADJUSTED not in sheet.workbook:
            raise InputError(_("The sheet RFR_spot_with_VA is missing. Give EIOPA's whole workbook."), reading.place)
        adjusted = replace(sheet, cells=sheet.workbook[ADJUSTED])
        rates = _rates(adjusted, _eiopa_layout(adjusted, reading), reading)
        rows = [row | ({"adjusted_rate": rates[row["maturity"]]} if row["maturity"] in rates else {}) for row in rows]
        source = _("EIOPA, {name}, with volatility adjustment")
    with located(reading.place):
        day = parse_date(code["date"]) if code["date"] else _date_elsewhere(sheet)
    source = source.format(name=name)
    if day:
        reading.note(CurveNotices.eiopa_curve, curve=source, day=day)
    else:
        reading.note(CurveNotices.eiopa_curve_undated, curve=source)
    table = Table(CURVE, tuple(rows), sheet.file, tuple(row + 1 for row in layout.rows))
    return table, {CURVE_DATE: day, CURVE_SOURCE: source}


def _date_elsewhere(sheet: Sheet) -> date | None:
    """In the menu's first cell, else in the file's name. The menu's title may keep an old date."""
    corner = [cell for row in sheet.workbook.get(_MENU, ())[:1] for cell in row[:1]]
    for cell in (*corner, *re.findall(r"(?<!\d)20\d{6}(?!\d)", sheet.file)):
        with suppress(InputError):
            return parse_date(cell)
    return None


def _rates(sheet: Sheet, layout: Layout, reading: Reading) -> dict[Value, Value]:
    rates = {}
    for row in layout.rows:
        values = []
        for key, column in layout.columns.items():
            cell, place = sheet.cell(row, column), layout.place(reading, row, key)
            value = None if is_blank(cell) else read_value(CURVE.column(key), cell, None, place, reading)
            if value is None:
                raise InputError(_("This rate is missing. Download the workbook again."), place)
            values.append(value)
        rates[values[0]] = values[1]
    if len(rates) != len(layout.rows) or not rates:
        raise InputError(_("The maturities are missing or repeated. Download the workbook again."), reading.place)
    return rates


def _in_years(cell: Cell, place: Place, reading: Reading) -> Cell:
    match = re.fullmatch(r"(?i)(\d+(?:[.,]\d+)?)\s*(?:(ans?|a|y|yrs?|years?)|(m|mois|months?))?", cell_text(cell))
    if not match:
        return cell
    number = float(match[1].replace(",", "."))
    if match[3] or (not match[2] and re.search(r"(?i)\b(?:mois|months?)\b", place.column)):
        reading.note(ReadingNotices.maturities_in_months)
        return number / 12
    return match[1] if match[2] else cell


class CurveReader(Reader):
    sign, usual_sheet = Sign.PUBLISHER, BASIC
    options = (_CURRENCY, _ADJUSTMENT)
    described_by = (CURVE_DATE, CURVE_SOURCE)

    def recognises(self, sheet: Sheet) -> bool:
        return _code_row(_basic_sheet(sheet)) is not None

    def could_hold(self, sheet: Sheet, reading: Reading) -> bool:
        return self.recognises(sheet) or self.has_columns(sheet, reading)

    def layout(self, sheet: Sheet, reading: Reading) -> Layout:
        return _eiopa_layout(sheet, reading) if self.recognises(sheet) else super().layout(sheet, reading)

    def offered(self, sheet: Sheet, layout: Layout) -> list[str]:
        return [one.key for one in self.options] if self.recognises(sheet) else super().offered(sheet, layout)

    def plain_cell(self, column: Field, cell: Cell, place: Place, reading: Reading) -> Cell:
        return _in_years(cell, place, reading) if column.key == "maturity" else cell

    def table(self, closing: Closing, sheet: Sheet, reading: Reading) -> Table:
        return _eiopa_curve(sheet, reading)[0] if self.recognises(sheet) else super().table(closing, sheet, reading)

    def read(self, closing: Closing, sheet: Sheet, segment: str, reading: Reading) -> Closing:
        if not self.recognises(sheet):
            return super().read(closing, sheet, segment, reading)
        table, settings = _eiopa_curve(sheet, reading)
        return closing.with_table(table).with_settings(settings)


READERS = (CurveReader(CURVE),)
