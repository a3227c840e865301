"""Template S.06.02 as an asset list: by its labels or its codes, in one table or in its two."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

from app.closing.investments.inputs.tables import ASSET_LIST, WHOLE_VALUES
from app.closing.investments.messages import InvestmentNotices
from app.closing.investments.readers.kept import EarlierRows, identity
from app.files.reading import UNSTATED, Reading
from app.files.sheets.sheet import Sheet, column_letter
from app.files.tables.columns import Layout, find_header, top_rows
from app.files.tables.rows import table_from
from app.files.tables.words import accepts
from app.model.errors import Place
from app.model.fields import Field
from app.model.parsing import Cell, cell_text, fold, is_blank
from app.model.tables import Row, Table, changed

POSITIONS, DESCRIPTIONS = "positions", "descriptions"  # S.06.02.01.01 and S.06.02.01.02

_HEADERS = {
    "C0040": "Asset ID code",
    "C0110": "custody_country",
    "C0120": "custodian",
    "C0121": "custodian_code",
    "C0130": "quantity",
    "C0140": "nominal",
    "C0150": "valuation_method",
    "C0160": "acquisition_value",
    "C0170": "C0170",
    "C0180": "accrued",
    "C0190": "name",
    "C0200": "issuer",
    "C0210": "issuer_code",
    "C0230": "sector",
    "C0240": "group",
    "C0250": "group_code",
    "C0270": "country",
    "C0280": "currency",
    "C0290": "cic",
    "C0320": "rating",
    "C0330": "rating_agency",
    "C0340": "credit_step",
    "C0360": "modified_duration",
    "C0390": "maturity",
}
_OF_POSITIONS = (
    *("value", "accrued", "quantity", "nominal", "acquisition_value"),
    *("custodian", "custodian_code", "custody_country", "valuation_method"),
)
_OF_OTHER_TEMPLATES = {"C0010", "C0020", "C0030"}
_CODE = re.compile(r"(?<![A-Za-z0-9])C0\d{3}(?!\d)", re.IGNORECASE)
_PREFIXES = {
    "code": r"ISIN ?/",
    **dict.fromkeys(("issuer_code", "group_code", "custodian_code"), r"LEI ?/"),
    **dict.fromkeys(("country", "custody_country"), "s2c_GA:"),
    "currency": "s2c_CU:",
}
_HALF = replace(
    ASSET_LIST, columns=tuple(replace(one, required=one.key == "code", expected=False) for one in ASSET_LIST.columns)
)


def _codes(cells: Iterable[Cell]) -> dict[int, str]:
    """Empty for a row that is no header of this template. Others use the same codes."""
    texts = {index: cell for index, cell in enumerate(cells) if type(cell) is str and "C0" in cell.upper()}
    found = {index: match[0].upper() for index, cell in texts.items() if (match := _CODE.search(cell))}
    given, named = set(found.values()), " ".join(texts.values()).upper()
    is_own = "S.06.02" in named or not (given & _OF_OTHER_TEMPLATES or re.search(r"S\.\d\d\.", named))
    return found if is_own and ("C0040" in given or "C0190" in given) and given & {"C0170", "C0290"} else {}


def is_filed(sheet: Sheet) -> bool:
    return any(_codes(sheet.cells[row]) for row in top_rows(sheet)) or bool(half_of(sheet))


def with_plain_headers(sheet: Sheet) -> Sheet:
    """Its row of codes becomes the header, in place of any labels around it."""
    for row in top_rows(sheet):
        if found := _codes(sheet.cells[row]):
            header = [_HEADERS.get(found.get(index, ""), cell) for index, cell in enumerate(sheet.cells[row])]
            below = replace(sheet, cells=sheet.cells[row + 1 : row + 2])
            labels = len(find_header(below, ASSET_LIST.columns, UNSTATED).columns) > 1
            above = [[] if len(_named(line)) > 1 else line for line in sheet.cells[:row]]
            return replace(sheet, cells=[*above, header, *[[]] * labels, *sheet.cells[row + 1 + labels :]])
    return sheet


def _named(cells: Iterable[Cell]) -> set[str]:
    return set(find_header(Sheet("", "", [list(cells)]), ASSET_LIST.columns, UNSTATED).columns)


def tables_in(sheet: Sheet) -> Iterator[Sheet]:
    """The template's two tables may stand one above the other. Each keeps its rows' numbers."""
    starts = [row for row, cells in enumerate(sheet.cells) if _codes(cells)]
    if len(starts) != 2:
        yield sheet
        return
    # The second one's title and labels are above its codes, after an empty row.
    gaps = (row for row in range(starts[1], starts[0], -1) if all(map(is_blank, sheet.cells[row])))
    for top, bottom in pairwise((0, next(gaps, starts[1]), len(sheet.cells))):
        yield replace(sheet, cells=[*[[]] * top, *sheet.cells[top:bottom]])


def half_of(sheet: Sheet) -> str:
    """Which of the template's two tables it is, if it holds one alone."""
    layout = find_header(with_plain_headers(sheet), ASSET_LIST.columns, UNSTATED)
    keys = layout.columns.keys()
    if "code" not in keys or not re.match("asset id code|code d identification", fold(layout.title("code"))):
        return ""
    if "cic" in keys:
        return "" if "value" in keys else DESCRIPTIONS
    return POSITIONS if "name" not in keys and _has_whole_values(layout) else ""


def plain_cell(column: Field, cell: Cell) -> Cell:
    if not isinstance(cell, str):
        return cell
    if column.key.endswith("_code") and fold(cell) == "none":
        return None
    return re.sub(f"(?i)^{_PREFIXES[column.key]}", "", cell.strip()) if column.key in _PREFIXES else cell


def _has_whole_values(layout: Layout) -> bool:
    return "value" in layout.columns and any(fold(one) in fold(layout.title("value")) for one in WHOLE_VALUES)


def with_whole_values(layout: Layout, reading: Reading) -> Reading:
    """There is then no doubt about the accrued interest."""
    if not _has_whole_values(layout):
        return reading
    reading.note(InvestmentNotices.values_as_filed)
    given = {"column.accrued": column_letter(layout.columns["accrued"])} if "accrued" in layout.columns else {}
    return replace(reading, options={**given, **reading.options})


def without_accrued(rows: Iterable[Row], layout: Layout) -> list[Row]:
    """The template's value includes the accrued interest, which the asset list adds to its own."""
    if not _has_whole_values(layout):
        return list(rows)
    return [
        changed(row, {"value": value - accrued})
        if isinstance(value := row.get("value"), float) and isinstance(accrued := row.get("accrued"), float)
        else row
        for row in rows
    ]


def joined(earlier: Table, sheet: Sheet, layout: Layout, half: str, reading: Reading) -> Table:
    """One of the two tables, with what the list holds of the other. They may be read in either order."""

    def plain(column: Field, cell: Cell, place: Place, reading: Reading) -> Cell:
        if column.key == "modified_duration" and not accepts(column, cell) and not is_blank(cell):
            reading.note(InvestmentNotices.filed_duration_unused, text=cell_text(cell))
            return None
        return plain_cell(column, cell)

    read = table_from(sheet, _HALF, reading, (), plain)
    if half == POSITIONS:
        known = EarlierRows(earlier)
        described = (
            {key: one for key, one in known.cells(row).items() if key not in _OF_POSITIONS} for row in read.rows
        )
        rows = [{**old, **row} for old, row in zip(described, without_accrued(read.rows, layout), strict=True)]
    else:
        new = {identity(row): row for row in read.rows}
        blanks = dict.fromkeys(layout.columns)
        rows = [
            changed(row, blanks | dict(new[key])) if (key := identity(row)) in new else dict(row)
            for row in earlier.rows
        ]
        held = set(map(identity, earlier.rows))
        rows += [dict(row) for key, row in new.items() if key not in held]
    return Table(ASSET_LIST, tuple(rows))
