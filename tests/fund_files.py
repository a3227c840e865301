"""Invented TPT files, and small closings that hold their funds."""

from app.files.importing import import_sheet
from app.files.recognition.targets import Target
from app.files.sheets.sheet import Sheet
from tests.market_closings import DAY, line, small

NUMBERS = {
    **{"fund": "1", "fund_name": "3", "fund_currency": "4", "net_assets": "5", "day": "6", "cic": "12", "zone": "13"},
    **{"code": "14", "name": "17", "side": "17b", "currency": "21", "value": "24", "weight": "26", "amount": "28"},
    **{"exposure": "30", "rate_type": "32", "coupon": "33", "maturity": "39", "issuer": "46", "lei": "47"},
    **{"group": "49", "country": "52", "covered": "55", "guaranteed": "57", "step": "59", "rolled": "65"},
    **{"underlying": "67", "other_currency": "71", "duration": "90", "spread_duration": "92", "version": "1000"},
    **{"up": "97", "down": "98", "type1": "99", "type2": "100", "property": "101", "spread": "102"},
    **{"structured": "103", "credit_up": "104", "credit_down": "105", "currency_up": "105a", "currency_down": "105b"},
}


def held(cic, weight, **cells):
    return {"cic": cic, "weight": weight, **cells}


def tpt(*lines, fund="F1", **common):
    """The cells of a sheet. Its headers have the right numbers, and words of their own."""
    common = {"fund": fund, "fund_name": f"Fund {fund}", "fund_currency": "EUR", "day": DAY} | common
    rows = [{**common, "name": f"Line {number}", **one} for number, one in enumerate(lines)]
    keys = [key for key in NUMBERS if any(key in row for row in rows)]
    return [[f"{NUMBERS[key]}_{key}" for key in keys], *([row.get(key) for key in keys] for row in rows)]


def write_csv(path, cells):
    path.parent.mkdir(exist_ok=True)
    path.write_text("\n".join(",".join("" if cell is None else str(cell) for cell in row) for row in cells), "utf-8")
    return path


def imported(closing, cells, table="funds", **options):
    return import_sheet(closing, Sheet("Sheet", "file.xlsx", cells), Target(table), options)


def holding(*files, assets=(), **settings):
    """A closing that holds 1,000 of the fund F1."""
    closing = small(line("FR44", 1000.0, code="F1", name="Mine"), *assets, **settings)
    for cells in files:
        closing = imported(closing, cells).closing
    return closing
