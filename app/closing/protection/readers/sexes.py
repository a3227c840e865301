"""Period tables that hold both sexes or both forms, rewritten with one column of rates for each sex."""

import re
from dataclasses import replace
from itertools import pairwise

from app.closing.protection.inputs.annuities import MORTALITY_TABLE
from app.files.messages import ReadingNotices
from app.files.reading import Reading
from app.files.sheets.sheet import Sheet
from app.files.tables.columns import headers_of, top_rows
from app.model.parsing import Cell, cell_text, fold, number_in

SEXES = {"male": r"\b(?:tg?h ?\d*|hommes?|men|males?)\b", "female": r"\b(?:tg?f ?\d*|femmes?|women|females?)\b"}
_AGREEMENT = 0.001  # between a death rate and the one that rounded survivors give
_FEWEST_SURVIVORS = 2000  # below which their rounding shows


def sex_named(text: str) -> str | None:
    found = [sex for sex, pattern in SEXES.items() if re.search(pattern, fold(text))]
    return found[0] if len(found) == 1 else None


def with_plain_rates(sheet: Sheet, reading: Reading) -> Sheet:
    """A heading above `lx` or `qx` gives its sex. Where both are given and agree, the death rates are read."""
    if any(reading.stated(f"column.{key}") for key in (*SEXES, "unisex")):
        return sheet
    for top in top_rows(sheet, 10):
        headers = headers_of(sheet, top)
        forms = {column: fold(text) for column, text in headers.items() if fold(text) in ("lx", "qx")}
        if len(forms) > 1 and any(map(MORTALITY_TABLE.column("age").is_named, headers.values())):
            break
    else:
        return sheet
    groups: dict[str | None, list[int]] = {}
    for column in forms:
        above = [cell_text(sheet.cell(top - 1, one)) for one in range(column + 1)] if top else []
        groups.setdefault(sex_named(next(filter(None, reversed(above)), "")), []).append(column)
    header, redundant = list(sheet.cells[top]), []
    for sex, columns in groups.items():
        own = {forms[column]: column for column in columns}
        if len(own) < len(columns) or (len(own) == 2 and not _agree(sheet, top, own["lx"], own["qx"])):
            return sheet
        kept = own.get("qx", columns[0])
        header[kept] = sex if sex and len(groups) > 1 else header[kept]
        for column in set(columns) - {kept}:
            header[column] = f"# {headers[column]}"
            redundant.append(headers[column])
    if redundant:
        reading.note(ReadingNotices.columns_redundant, columns=tuple(dict.fromkeys(redundant)))
    # The headings would otherwise be taken for the headers.
    titles = [[] if len(groups) > 1 and row == top - 1 else sheet.cells[row] for row in range(top)]
    return replace(sheet, cells=[*titles, header, *sheet.cells[top + 1 :]])


def _agree(sheet: Sheet, top: int, survivors: int, rates: int) -> bool:
    rows = [
        (_number(sheet.cell(row, survivors)), _number(sheet.cell(row, rates)))
        for row in range(top + 1, len(sheet.cells))
    ]
    gaps = [
        abs(1 - later / alive - rate)
        for (alive, rate), (later, _next) in pairwise(rows)
        if alive and later and rate is not None and alive >= _FEWEST_SURVIVORS
    ]
    return bool(gaps) and max(gaps) < _AGREEMENT


def _number(cell: Cell) -> float | None:
    return number_in(cell_text(cell), "," if "," in cell_text(cell) else ".")
