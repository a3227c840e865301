"""A segment's own volatilities, by each method of Annex XVII for which it has data."""

from collections.abc import Callable, Iterator
from functools import lru_cache

import numpy as np

from app.closing.reserving.calculate.given import TriangleInputs
from app.closing.reserving.inputs.tables import VOLATILITY_DATA
from app.closing.reserving.messages import ReservingNotices
from app.engine.notices import Notice, Refusal
from app.engine.reserving.specific_volatility import Volatility, lognormal_method, triangle_method
from app.engine.reserving.triangle import Triangle
from app.engine.rules import Rules
from app.language import N_, _
from app.model.errors import InputError

Volatilities = dict[str, Volatility | Notice]

VOLATILITY_METHODS = {
    "premium": N_("Premium method"),
    "reserve.method_1": N_("Reserve method 1"),
    "reserve.method_2": N_("Reserve method 2"),
}
_COLUMNS = {"premium": ("premium", "losses"), "reserve.method_1": ("opening", "run_off")}


def risk_of(method: str) -> str:
    return method.partition(".")[0]


def chosen_methods(inputs: TriangleInputs) -> list[str]:
    premium, reserve = inputs.row["premium_volatility"], inputs.row["reserve_volatility"]
    return ["premium"] * (premium != "standard") + [f"reserve.{reserve}"] * (reserve != "standard")


def measure_volatilities(inputs: TriangleInputs, paid: Triangle | None, rules: Rules) -> Volatilities:
    fewest = int(rules["specific.fewest_years"])
    too_short = ReservingNotices.volatility_needs_years(years=fewest)
    found: Volatilities = dict.fromkeys(chosen_methods(inputs), too_short)
    for method, columns in _COLUMNS.items():
        rows = ((row["year"], *(row[column] for column in columns)) for row in inputs.rows(VOLATILITY_DATA))
        if history := tuple(sorted((row for row in rows if row[1:] != (None, None)), key=lambda row: row[0])):
            found[method] = _from_history(history, fewest)
    if paid:
        found["reserve.method_2"] = _from_triangle(paid, fewest)
    elif "reserve.method_2" in found:
        found["reserve.method_2"] = ReservingNotices.volatility_needs_triangle(years=fewest)
    return {method: found[method] for method in VOLATILITY_METHODS if method in found}


def in_use(inputs: TriangleInputs, measured: Volatilities) -> Iterator[tuple[str, Volatility]]:
    """Each risk for which she chose her own volatility, with it."""
    for method in chosen_methods(inputs):
        if isinstance(found := measured[method], Notice):
            text = _("{method}: {reason} Complete the data, or choose the standard volatility.")
            text = text.format(method=_(VOLATILITY_METHODS[method]), reason=ReservingNotices.describe(found))
            raise InputError(_("{place}: {text}").format(place=inputs.segment, text=text), VOLATILITY_DATA.place())
        yield risk_of(method), found


@lru_cache(maxsize=64)
def _from_history(history: tuple[tuple[float | None, ...], ...], fewest: int) -> Volatility | Notice:
    years, volumes, outcomes = np.nan_to_num(np.array(history, dtype=float)).T
    if (np.diff(years) != 1).any():
        return ReservingNotices.volatility_needs_years(years=fewest)
    return _or_reason(lambda: lognormal_method(volumes, outcomes, fewest))


@lru_cache(maxsize=32)
def _from_triangle(paid: Triangle, fewest: int) -> Volatility | Notice:
    return _or_reason(lambda: triangle_method(paid, fewest))


def _or_reason(measure: Callable[[], Volatility]) -> Volatility | Notice:
    try:
        return measure()
    except Refusal as refusal:
        return refusal.reason
