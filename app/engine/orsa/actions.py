"""Management actions: decisions that the board takes only if a year ends badly."""

from dataclasses import dataclass, replace

import numpy as np

from app.engine.arrays import Amounts, Mask
from app.engine.orsa.shocks import PlanShock


@dataclass(frozen=True)
class Action:
    """It is taken once, after the first year-end at which coverage or the year's result is under its level."""

    name: str
    coverage: float | None
    result: float | None
    delay: int  # 1: it takes effect in the year that follows
    decisions: tuple[PlanShock, ...]  # as if it took effect in the first year of the plan

    def is_set_off(self, coverage: Amounts | float, result: Amounts | float) -> Mask:
        levels = (-np.inf if level is None else level for level in (self.coverage, self.result))
        return np.asarray(np.less(coverage, next(levels)) | np.less(result, next(levels)))

    def after(self, year: int) -> list[PlanShock]:
        """Its decisions, once the end of that year of the plan has set it off."""
        return [replace(one, year=one.year - 1 + year + self.delay) for one in self.decisions]
