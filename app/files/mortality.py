"""A generational mortality table as it is published: one sheet for a sex, ages down, generations across."""

import re

from app.closing.document import Closing, Table
from app.closing.errors import InputError
from app.closing.fields import Value
from app.closing.parsing import cell_text, fold, is_blank
from app.closing.tables import TABLES
from app.files.cells import find_decimal_mark
from app.files.columns import filled, top_rows
from app.files.reading import Reading
from app.files.sheets import Sheet
from app.files.tables import read_value
from app.language import _

MORTALITY = "mortality_table"

_GENERATION = re.compile(r"(?:(?:lx|qx|gen|generation|g) ?)?((?:18[5-9]|19\d|2[01]\d)\d)")
_SEXES = {"male": r"\b(?:tgh ?\d*|hommes?|men|males?)\b", "female": r"\b(?:tgf ?\d*|femmes?|women|females?)\b"}


def with_generations(closing: Closing, sheet: Sheet, reading: Reading) -> Closing | None:
    """The closing with this sex's rates replaced, and the other's kept. None if the sheet has another layout."""
    if (header := _header(sheet)) is None:
        return None
    top, generations = header
    declaration, sex, ages = TABLES[MORTALITY], _sex(sheet, top, reading), min(generations) - 1
    lines = [line for line in range(top + 1, len(sheet.cells)) if filled(sheet.cells[line]).keys() & generations.keys()]
    cells = {
        (line, year): (cell, reading.place.at(line + 1, str(year)))
        for line in lines
        for column, year in generations.items()
        if not is_blank(cell := sheet.cell(line, column))
    }
    mark = find_decimal_mark(cells.values(), reading, sheet.separator)
    age_of: dict[int, Value] = {}
    for line in lines:
        place = reading.place.at(line + 1, "age")
        age = read_value(declaration.column("age"), sheet.cell(line, ages), mark, place, reading)
        if age is None or age in age_of.values():
            raise InputError(_("This row's age is missing or repeated. Give each age once."), place)
        age_of[line] = age

    # A period table, or a named one, gives way: the annuitants could not tell it from this one.
    rows = {
        (row["generation"], row.get("age")): {key: value for key, value in row.items() if key != sex}
        for row in closing.table(MORTALITY).rows
        if "generation" in row and "table" not in row and row.keys() - {"generation", "age", sex}
    }
    column = declaration.column(sex)
    for (line, year), (cell, place) in cells.items():
        if (value := read_value(column, cell, mark, place, reading)) is not None:
            rows.setdefault((year, age_of[line]), {"generation": year, "age": age_of[line]})[sex] = value
    return closing.with_table(Table(MORTALITY, tuple(sorted(rows.values(), key=lambda row: row["generation"]))))


def _header(sheet: Sheet) -> tuple[int, dict[int, int]] | None:
    """The first row that holds three years in a row, with the generation of each column."""
    for line in top_rows(sheet)[:10]:
        matches = {
            column: _GENERATION.fullmatch(fold(cell_text(cell))) for column, cell in filled(sheet.cells[line]).items()
        }
        years = {column: int(match[1]) for column, match in matches.items() if match}
        if len(years) > 2 and min(years) > 0 and len({year - column for column, year in years.items()}) == 1:
            return line, years
    return None


def _sex(sheet: Sheet, top: int, reading: Reading) -> str:
    titles = " ".join(cell_text(cell) for row in sheet.cells[: top + 1] for cell in row)
    for text in (sheet.name, titles, sheet.file):
        found = [sex for sex, pattern in _SEXES.items() if re.search(pattern, fold(text))]
        if len(found) == 1:
            return found[0]
    text = _("This mortality table does not say for which sex it is. Write Men or Women above it, or in its name.")
    raise InputError(text, reading.place)
