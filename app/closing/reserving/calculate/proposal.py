"""The proposed estimate of a segment, whichever model she has chosen, and the calibrated range around it."""

import tomllib
from functools import cache, lru_cache
from typing import Any

from app.bundled import RESOURCES
from app.closing.reserving.calculate.choices import segment_choices
from app.closing.reserving.calculate.given import TriangleInputs, net_triangle
from app.engine.notices import Notice, Refusal
from app.engine.reserving.choices import Companion
from app.engine.reserving.proposal.estimate import reserve_as_proposed, without_selections
from app.engine.reserving.result import Reserving
from app.engine.validation.ranges import Range, Widening, calibrated_bounds, doubts_of, own_bounds

_doubts_of = lru_cache(maxsize=32)(doubts_of)


def proposed_for(inputs: TriangleInputs) -> Reserving | Notice:
    """Or why there is none. It is the same object whatever factors, weights and ultimates she types."""
    choices = without_selections(segment_choices(inputs, "paid", [], whole=True))
    paid = net_triangle(inputs, "paid")[0]
    return _proposed(Companion(paid, choices), paid.development_months)


@lru_cache(maxsize=32)
def _proposed(paid: Companion, _development_months: int) -> Reserving | Notice:
    """Kept by content, since a triangle net of recoveries or of large claims is a new object each time."""
    try:
        return reserve_as_proposed(paid.triangle, paid.choices)
    except Refusal as refusal:
        return refusal.reason


@cache
def calibration() -> dict[str, Any]:
    return tomllib.loads((RESOURCES / "validation" / "calibration.toml").read_text(encoding="utf-8"))


def calibrated_range(proposed: Reserving, reserve: float, error: float) -> tuple[Range, float]:
    """For a model with this reserve and this error. With the share of real outcomes that such a range held."""
    assert proposed.proposal, "it was reserved as proposed"
    rule = dict(calibration()["incurred" if "incurred" in proposed.proposal.factors else "paid"])
    held = rule.pop("held")
    low, high = calibrated_bounds(_doubts_of(proposed), Widening(**rule), own_bounds(reserve, error))
    return Range(float(low), float(high)), held
