"""Why a segment's gross best estimate moved between two closings. The parts add up, by construction."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from app.engine.arrays import Amounts
from app.engine.curves.curve import Discounting


class Movement(NamedTuple):
    opening: float = 0.0
    unwinding: float = 0.0
    payments: float = 0.0
    experience: float = 0.0
    assumptions: float = 0.0
    new_year: float = 0.0
    curve: float = 0.0
    scope: float = 0.0  # a segment that came or went

    @property
    def closing(self) -> float:
        return float(sum(self))


@dataclass(frozen=True, eq=False)
class Flows:
    """By year, with expenses."""

    past: Amounts  # of what the earlier closing already owed: its claims, annuities and entered flows
    new: Amounts  # the premium provision, and in the later closing the claims of the new origins
    discounting: Discounting


def movement(before: Flows, after: Flows, on_old_choices: Amounts, overpaid: float, elapsed: float) -> Movement:
    """`on_old_choices` is `after.past` under the earlier choices. `overpaid` is actual less expected payments."""
    old, new = before.discounting, after.discounting

    def forward(flows: Amounts, timing: Discounting = old) -> float:
        """At the later date, on the rates that the earlier curve expected for it."""
        times = Discounting(old.curve, len(flows), timing.mid_year).times
        return float(flows @ old.curve.discount(times + elapsed) / old.curve.discount(elapsed))

    (paid_past, past), (paid_new, cover) = (_split(flows, elapsed) for flows in (before.past, before.new))
    opening, expected = _value(before, old), paid_past + paid_new
    return Movement(
        opening=opening,
        unwinding=forward(past) + forward(cover) + expected - opening,
        payments=-expected - overpaid,
        experience=forward(on_old_choices) - forward(past) + overpaid,
        assumptions=forward(after.past, new) - forward(on_old_choices),
        new_year=forward(after.new, new) - forward(cover),
        curve=_value(after, new) - forward(after.past, new) - forward(after.new, new),
    )


def _value(flows: Flows, discounting: Discounting) -> float:
    return float((flows.past + flows.new) @ discounting.factors)


def _split(flows: Amounts, elapsed: float) -> tuple[float, Amounts]:
    """What falls before the later date, and the rest by year from it. A year's flow is spread evenly over it."""
    dates = np.arange(len(flows) + 1)
    reached = np.interp(dates + elapsed, dates, np.append(0.0, np.cumsum(flows)))
    return float(reached[0]), np.diff(reached)
