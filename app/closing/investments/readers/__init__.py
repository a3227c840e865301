"""Reading the asset list: a custodian's inventory as it comes, or the template S.06.02 that was last filed."""

import re
from collections.abc import Sequence
from dataclasses import replace

from app.closing.investments.inputs import codes
from app.closing.investments.inputs.tables import ASSET_LIST
from app.closing.investments.readers import filed
from app.closing.investments.readers.categories import with_cic_column
from app.closing.investments.readers.kept import with_earlier_cells
from app.closing.investments.readers.leftovers import reviewed
from app.files.reader import Reader, Sign, prepared
from app.files.reading import UNSTATED, Reading
from app.files.sheets.sheet import Sheet
from app.files.tables.columns import Layout, find_header
from app.files.tables.rows import table_from
from app.model.closing import Closing
from app.model.errors import Place
from app.model.fields import Field
from app.model.parsing import Cell
from app.model.tables import Row, Table, changed

# With a name and a value, any two of these make an inventory, whatever else the custodian adds.
_TELLING = {"code", "cic", "accrued", "issuer", "nominal", "quantity", "acquisition_value", "coupon", "maturity"}
_HELD_BY_NUMBER = ("3", "4")  # equities and funds, by the first character of their category


class AssetReader(Reader):
    sign = Sign.NAMED_ROWS

    def recognises(self, sheet: Sheet) -> bool:
        columns = find_header(sheet, ASSET_LIST.columns, UNSTATED).columns.keys()
        return filed.is_filed(sheet) or ({"name", "value"} <= columns and len(columns & _TELLING) >= 2)

    def could_hold(self, sheet: Sheet, reading: Reading) -> bool:
        return super().could_hold(sheet, reading) or self.recognises(sheet)

    def are_parts(self, sheets: Sequence[Sheet]) -> bool:
        return sorted(map(filed.half_of, sheets)) == [filed.DESCRIPTIONS, filed.POSITIONS]

    def layout(self, sheet: Sheet, reading: Reading) -> Layout:
        return super().layout(filed.with_plain_headers(sheet), reading)

    def plain_cell(self, column: Field, cell: Cell, place: Place, reading: Reading) -> Cell:
        return filed.plain_cell(column, cell)

    def table(self, closing: Closing, sheet: Sheet, reading: Reading) -> Table:
        sheet = prepared(sheet, reading)
        table, earlier = closing[ASSET_LIST], closing[ASSET_LIST]
        for part in map(filed.with_plain_headers, filed.tables_in(sheet)):
            own, half = replace(reading, notices=[]), filed.half_of(part)
            part = part if half else with_cic_column(part, earlier, own)
            layout = find_header(part, ASSET_LIST.columns, own)
            own = filed.with_whole_values(layout, own)
            if half:
                read = table = filed.joined(table, part, layout, half, own)
            else:
                read = table_from(part, ASSET_LIST, own, (), self.plain_cell)
                rows = [_with_quantity(row, layout) for row in filed.without_accrued(read.rows, layout)]
                table = replace(read, rows=tuple(with_earlier_cells(rows, earlier, layout.columns.keys(), own)))
            reading.notices.extend(reviewed(own.notices, part, layout, read))
        return table


def _with_quantity(row: Row, layout: Layout) -> Row:
    """One column often gives the nominal of a bond, and the number of anything else."""
    if "nominal" not in row or "quantity" in layout.columns or not re.search(r"(?i)quant|qt", layout.title("nominal")):
        return row
    is_number = codes.split_cic(str(row.get("cic", "")))[1].startswith(_HELD_BY_NUMBER)
    return changed(row, {"nominal": None, "quantity": row["nominal"]}) if is_number else row


READERS = (AssetReader(ASSET_LIST),)
