"""The regulatory tables of `resources/tables`, each read when it is first asked for."""

from functools import cache

import numpy as np

from app.bundled import RESOURCES
from app.closing.protection.inputs.tables import BUILT_IN
from app.engine.arrays import Amounts
from app.engine.protection.continuance import DurationTable
from app.engine.provisions.annuities import AGES, death_rates, rates_from_survivors
from app.model.parsing import fold


def _lines(file: str) -> list[list[str]]:
    return [line.split(",") for line in (RESOURCES / "tables" / f"{file}.csv").read_text("utf-8").splitlines()]


@cache
def _grid(file: str) -> tuple[list[str], DurationTable]:
    """The headers after the column of ages, and the cells."""
    (_age, *headers), *rows = _lines(file)
    return headers, DurationTable(
        int(rows[0][0]), np.array([[float(cell or "nan") for cell in row[1:]] for row in rows])
    )


def duration_table(kind: str) -> DurationTable:
    return _grid(kind)[1]


def named(text: str) -> str | None:
    """The built-in mortality table that this spells, with or without its spaces."""
    letters = fold(text).replace(" ", "")
    return next((name for name in BUILT_IN if name.replace("_", "") == letters), None)


def written(name: str) -> str:
    return BUILT_IN[name][0]


def file_of(name: str, sex: str | None) -> str | None:
    """None if the table goes by sex, and the sex is unknown."""
    _text, men, women = BUILT_IN[name]
    return men if sex == "male" or men == women else women if sex else None


def generations(name: str) -> set[object]:
    """None stands for a period table."""
    return {int(header) if header.isdigit() else None for header in _grid(BUILT_IN[name][1])[0]}


def last_generation(file: str) -> int | None:
    return int(last) if (last := _grid(file)[0][-1]).isdigit() else None


@cache
def _shifts(file: str) -> list[tuple[int, int]]:
    return [(int(age), int(years)) for table, age, years in _lines("age_shifts") if table == file]


def has_shifts(file: str) -> bool:
    return bool(_shifts(file))


@cache
def mortality(file: str, generation: int, shifted: bool) -> tuple[int, Amounts] | None:
    """The first age, and the rates at all ages. `generation` is 0 for a period table."""
    headers, table = _grid(file)
    if generation and str(generation) not in headers:
        return None
    survivors = table.cells[:, headers.index(str(generation)) if generation else 0]
    ages = np.flatnonzero(survivors > 0)
    rates = death_rates(int(ages[0]), rates_from_survivors(survivors[ages]))
    taken_off = np.zeros(AGES, dtype=int)
    for age, years in _shifts(file) if shifted else ():
        taken_off[age:] = years
    return int(ages[0]), rates[np.arange(AGES) - taken_off]
