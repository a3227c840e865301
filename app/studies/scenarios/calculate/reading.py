"""From the generator's tables to the engine's values."""

from datetime import date

import numpy as np

from app.closing.curve.inputs import CURVE
from app.closing.extrapolation.calculate import closing_curves
from app.closing.extrapolation.inputs import EXTRAPOLATION
from app.closing.rules.inputs import RULE_SET
from app.closing.rules.rule_sets import closing_rules, in_force
from app.engine.arrays import Amounts
from app.engine.curves.curve import Curve
from app.engine.scenarios.calibration import EconomicHistory
from app.engine.scenarios.credit import RATINGS, Grade
from app.engine.scenarios.model import ERRORS
from app.language import _
from app.model.checks import table_problems
from app.model.closing import VALUATION_DATE, Closing
from app.model.display import show_percent
from app.model.errors import InputError
from app.studies.scenarios.calculate import presets
from app.studies.scenarios.inputs import tables
from app.studies.scenarios.inputs.settings import DEFAULT_TABLE, FIRST_YEAR, LAST_YEAR, SENIORITY

_LOWEST_INDEX, _FEWEST_FOR_AN_INDEX = 0.5, 5  # no market gains half its value in most years


def read_history(closing: Closing) -> EconomicHistory | None:
    table = closing[tables.SCENARIO_HISTORY]
    if not table.rows:
        return None
    first, last = closing[FIRST_YEAR] or 0, closing[LAST_YEAR] or 9999
    rows = {row["year"]: (index, row) for index, row in enumerate(table.filled()) if first <= row["year"] <= last}
    if not rows:
        text = _("No year of the history lies between the first and the last year used. Correct these two settings.")
        raise InputError(text, table.place(column="year"))
    years, series = np.arange(min(rows), max(rows) + 1), {}
    for column in tables.SERIES:
        values = np.array([rows[year][1][column.key] if year in rows else None for year in years], dtype=float)
        known = years[~np.isnan(values)]
        if len(jumps := np.flatnonzero(np.diff(known) > 1)):
            year = int(known[jumps[0]]) + 1
            text = _("This series has no value for {year}. Give one, or start the years used after it.")
            place = table.place(rows[year][0] if year in rows else None, column.key)
            raise InputError(text.format(year=year), place)
        if len(known) >= _FEWEST_FOR_AN_INDEX and (usual := float(np.nanmedian(values))) > _LOWEST_INDEX:
            text = _("In most years this series is {rate} or more.").format(rate=show_percent(usual))
            raise InputError(f"{text} {tables.not_an_index()}", table.place(column=column.key))
        series[column.key] = values
    return EconomicHistory(years, **series)


def read_correlations(closing: Closing) -> Amounts:
    """NaN where she gives none."""
    table, matrix = closing[tables.SCENARIO_CORRELATIONS], np.full((len(ERRORS),) * 2, np.nan)
    for index, row in enumerate(table.filled()):
        first = ERRORS.index(row["variable"])
        for second, name in enumerate(ERRORS):
            if (value := row[name]) is None:
                continue
            if first == second and value != 1:
                text = _("A variable's correlation with itself is 100 %. Correct this cell, or clear it.")
                raise InputError(text, table.place(index, name))
            if abs(matrix[first, second] - value) > 1e-9:
                text = _("The other half of the matrix gives another value for this pair. Keep one of the two.")
                raise InputError(text, table.place(index, name))
            if first != second:
                matrix[first, second] = matrix[second, first] = value
    return matrix


def read_grades(closing: Closing) -> tuple[tuple[Grade, ...], tuple[str, ...]]:
    """With the ratings whose probabilities she gives."""
    table, grades, entered = closing[tables.SCENARIO_DEFAULTS], [], []
    rows = {row["rating"]: (index, row) for index, row in enumerate(table.filled())}
    horizons, *published = presets.DEFAULTS[closing[DEFAULT_TABLE]]
    for rating, percentages in zip(RATINGS, published, strict=True):
        index, row = rows.get(rating, (0, {}))
        given: dict[int, float] = {}
        for years in tables.HORIZONS:
            if (value := row.get(f"year_{years}")) is None:
                continue
            if value < max(given.values(), default=0):
                text = _("These probabilities are cumulative, so none is lower than the one before. Correct it.")
                raise InputError(text, table.place(index, f"year_{years}"))
            given[years] = value
        entered += [rating] * bool(given)
        given = given or {int(years): value / 100 for years, value in zip(horizons, percentages, strict=True)}
        if (recovery := row.get("recovery")) is None:
            recovery = presets.RECOVERIES[closing[SENIORITY]]
        grades.append(Grade(tuple(given), tuple(given.values()), recovery))
    return tuple(grades), tuple(entered)


def read_basic_curve(closing: Closing) -> Curve | None:
    """The closing's own, extrapolated as it is there and without the volatility adjustment."""
    table, day = closing[CURVE], closing[VALUATION_DATE]
    if not table.rows:
        return None
    if problem := next(table_problems(table), None):
        raise problem
    if closing[EXTRAPOLATION] != "none":
        day = closing.valuation_date
    rules = closing_rules(closing, closing[RULE_SET] or in_force(day or date.today()))
    return closing_curves(closing, rules).basic
