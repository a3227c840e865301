"""The data of treaty pricing as cedants hold them: developments across the page, and one portfolio to a file."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import pairwise

from app.files.reader import Reader, Sign
from app.files.reading import UNSTATED, Reading
from app.files.sheets.cells import is_number, is_total
from app.files.sheets.labels import age_of, period_of
from app.files.sheets.sheet import Sheet
from app.files.tables import columns as layouts
from app.files.tables.columns import Layout
from app.files.tables.headers import UNNAMED, closeness
from app.files.tables.rows import unfolded_table
from app.language import N_, _
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.fields import Field
from app.model.parsing import Cell, cell_text, fold, is_blank
from app.model.tables import Declaration, Row, Table
from app.studies.treaty.inputs import tables
from app.studies.treaty.inputs.tables import CLAIMS, TRIANGLES
from app.studies.treaty.messages import TreatyNotices

_NAMES = ("portfolio", "treaty", "claim", "year")
_AMOUNTS = tuple(CLAIMS.column(key) for key in ("incurred", "paid", "outstanding"))
_PORTFOLIO = Field(
    "portfolio", N_("Portfolio to fill"), N_("In treaty pricing, for a table whose rows name none."), on_roll="dropped"
)


def _is_data(sheet: Sheet, row: int, columns: Mapping[str, int], table: Declaration) -> bool:
    """Totals and factors are not. Under a claim, a row without a year continues it."""
    year = sheet.cell(row, columns["year"])
    if any(is_total(sheet.cell(row, column)) for column in columns.values()):
        return False
    if is_blank(year):
        return table is CLAIMS and any(map(is_number, sheet.cells[row]))
    return any(map(str.isdigit, cell_text(year)))


def _steps(layout: Layout, reading: Reading) -> tuple[str, list[int]]:
    """The column that the headers stand for, and its values."""
    numbers = [age.number for column in layout.periods if (age := age_of(layout.heading(column)))]
    if min(numbers) > 1900:
        return "valuation_year", numbers
    gaps = {later - earlier for earlier, later in pairwise(numbers)}
    if (numbers[0], *gaps) not in ((0, 1), (1, 1), (12, 12)):
        text = _("The headers must be yearly developments from the first, such as 1, 2, 3 or 12, 24, 36, or years.")
        raise InputError(text, reading.place.at((layout.header_row or 0) + 1))
    reading.note(TreatyNotices.treaty_grid_read, label=layout.heading(layout.periods[0]))
    return "development", list(range(1, len(numbers) + 1))


def _kinds(sheet: Sheet, layout: Layout, table: Declaration, reading: Reading) -> tuple[dict[int, str], list[int]]:
    """What each row holds, and the column that says so, if any."""

    def kind(cell: Cell) -> str:
        named = (one.key for one in _AMOUNTS if closeness(one, cell_text(cell)) < UNNAMED)
        return next(named, "incurred" if is_total(cell) else "")

    width = max((len(sheet.cells[row]) for row in layout.rows), default=0) * (table is CLAIMS)
    for column in sorted(set(range(width)) - {*layout.periods, *layout.columns.values()}):
        kinds = {row: kind(sheet.cell(row, column)) for row in layout.rows}
        if all(kinds.values()):
            return kinds, [column]
        if 3 * sum(map(bool, kinds.values())) >= len(kinds):
            text = _("This column says what each row holds. Write paid, outstanding or incurred.")
            row = next(row for row in kinds if not kinds[row])
            raise InputError(text, reading.place.at(row + 1, layout.heading(column)))
    return dict.fromkeys(layout.rows, "incurred"), []


def _without_padding(table: Table) -> Table:
    """A grid often has zeros before a claim's year, and where the future will be."""

    def valuation(row: Row) -> int:
        return int(str(row.get("valuation_year") or int(str(row.get("year", 0))) + int(str(row["development"])) - 1))

    def is_empty(row: Row) -> bool:
        return not any(dict(row).get(one.key) for one in _AMOUNTS)

    def is_kept(row: Row) -> bool:
        return not is_empty(row) or int(str(row.get("year", 0))) <= valuation(row) <= last

    last = max((valuation(row) for row in table.rows if not is_empty(row)), default=9999)
    kept = [i for i, row in enumerate(table.rows) if is_kept(row)]
    return replace(table, rows=tuple(table.rows[i] for i in kept), lines=tuple(table.lines[i] for i in kept))


class PortfolioReader(Reader):
    options = (_PORTFOLIO,)

    def merged(self, before: Closing, after: Closing, reading: Reading) -> Closing:
        """It replaces the rows of the portfolios and the layers that it holds, and no others."""
        table = self.declaration
        names = [str(row["portfolio"]) for row in before[tables.PORTFOLIOS].rows if "portfolio" in row]
        portfolios = {fold(str(row.get("treaty"))): row.get("portfolio") for row in before[tables.TERMS].rows}

        def owner(row: Row) -> str:
            row = dict(row)  # not every table has both columns
            treaty = str(row.get("treaty", ""))
            portfolio = str(row.get("portfolio") or (names[0] if len(names) == 1 else ""))
            return treaty if fold(treaty) in portfolios else portfolio

        new = after[table].rows
        if len(names) > 1 and not all(map(owner, new)):
            question = _("These rows name no portfolio. Choose the one that they belong to.")
            name = reading.choice(_PORTFOLIO, names, question)
            new = tuple(row if owner(row) else {"portfolio": name, **row} for row in new)
            after = after.with_table(replace(after[table], rows=new))
        replaced = {"", *(fold(owner(row)) for row in new)}
        if not new or not (kept := [row for row in before[table].rows if fold(owner(row)) not in replaced]):
            return after
        reading.note(TreatyNotices.treaty_rows_kept, names=tuple(dict.fromkeys(map(owner, kept))))
        return after.with_rows(table, [*kept, *new])


class GridReader(PortfolioReader):
    sign = Sign.NAMED_ROWS

    def recognises(self, sheet: Sheet) -> bool:
        """These look like a closing's triangle, but for the column that names the treaty or the claim."""
        if self.declaration is CLAIMS and GridReader(TRIANGLES).recognises(sheet):
            return False
        column = self.declaration.column("claim" if self.declaration is CLAIMS else "treaty")
        layout = layouts.find_header(sheet, self.declaration.columns, UNSTATED)
        # By its very name: “Claims” is a triangle's column of amounts.
        is_named = column.key in layout.columns and column.is_named(layout.heading(layout.columns[column.key]))
        if not (is_named and "year" in layout.columns):
            return False
        return bool("incurred" in layout.columns or self.grid(sheet, UNSTATED))

    def grid(self, sheet: Sheet, reading: Reading) -> Layout | None:
        """None for a sheet that has one amount to a row."""
        table, columns = self.declaration, self.declaration.columns
        long = layouts.find_header(sheet, columns, reading).columns
        if "year" in long and {"development", "valuation_year"} & long.keys():
            return None
        names = tuple(one for one in columns if one.key in _NAMES)
        for top in layouts.top_rows(sheet):
            headers = layouts.headers_of(sheet, top)
            ages = {column: age.words for column, header in headers.items() if (age := age_of(header))}
            usual = max(ages.values(), key=list(ages.values()).count, default="")
            if len(periods := tuple(column for column in ages if ages[column] == usual)) < 2:
                continue
            found = dict(layouts.find_header(replace(sheet, cells=[sheet.cells[top]]), names, reading).columns)
            if table is TRIANGLES and periods[0] and periods[0] - 1 not in found.values():
                found.setdefault("year", periods[0] - 1)  # a triangle's corner may say anything
            if "year" in found:
                rows = tuple(
                    row
                    for row in range(top + 1, len(sheet.cells))
                    if any(not is_blank(sheet.cell(row, column)) for column in periods)
                    and _is_data(sheet, row, found, table)
                )
                return Layout(top, headers, found, rows, names, periods)
        return None

    def grid_table(self, sheet: Sheet, layout: Layout, reading: Reading, names: Collection[str]) -> Table:
        """One row for each filled cell. A claim may have a row for each of paid, outstanding and incurred."""
        table, top = self.declaration, layout.header_row or 0
        key, steps = _steps(layout, reading)
        kinds, used = _kinds(sheet, layout, table, reading)
        layouts.note_ignored_columns(sheet, layout, [*layout.columns.values(), *layout.periods, *used], reading)
        layouts.note_scale(sheet, top, reading)
        layouts.note_other_rows(sheet, layout, reading)
        found: list[dict[str, Cell]] = []
        origins: list[tuple[int, int]] = []
        labels: dict[str, Cell] = {}
        begun: dict[tuple[Cell, ...], dict[str, Cell]] = {}
        for row in layout.rows:
            layouts.check_row_length(sheet, top, row, reading)
            # A merged cell holds its name on the first row only.
            own = {name: sheet.cell(row, column) for name, column in layout.columns.items()}
            labels |= {
                name: cell
                for name, cell in own.items()
                if not is_blank(cell) or (name == "treaty" and not is_blank(own.get("portfolio")))
            }
            if table is CLAIMS and ("claim" not in own or (is_blank(own["claim"]) and not used)):
                labels["claim"] = f"#{row + 1}" if kinds[row] == kinds[layout.rows[0]] else labels["claim"]
            period = period_of(labels.get("year"))
            year = period if isinstance(period, str) else labels.get("year")
            for column, step in zip(layout.periods, steps, strict=True):
                if not is_blank(cell := sheet.cell(row, column)):
                    cells = begun.get(place := (*labels.values(), step))
                    if cells is None or kinds[row] in cells:
                        cells = begun[place] = {**labels, "year": year, key: step}
                        found.append(cells)
                        origins.append((row, column))
                    cells[kinds[row]] = cell
        keys = [one.key for one in table.columns if one.required or any(one.key in cells for cells in found)]
        long = replace(sheet, cells=[keys, *([cells.get(one) for one in keys] for cells in found)])

        def source(index: int, header: str) -> tuple[int, str]:
            row, column = origins[index]
            return row + 1, layout.heading(layout.columns.get(header, column))

        return _without_padding(unfolded_table(long, table, reading, source))


_BY_PORTFOLIO = (tables.YEARS, tables.PATTERNS, tables.PROFILE, tables.LIMIT_FACTORS)
READERS = (GridReader(CLAIMS), GridReader(TRIANGLES), *map(PortfolioReader, _BY_PORTFOLIO))
