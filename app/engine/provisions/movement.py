"""Why a segment's gross best estimate moved between two closings. The parts add up, by construction."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from app.engine.arrays import Amounts, padded
from app.engine.curves.curve import Discounting
from app.engine.provisions.dated import DatedFlows

_SAME_DAY = 1e-3  # in years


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
    """Of one segment, by year, with expenses."""

    past: DatedFlows  # of what the earlier closing already owed: its claims, annuities and entered flows
    new: DatedFlows  # the premium provision, and in the later closing the claims of the new origins
    discounting: Discounting

    @property
    def value(self) -> float:
        return float((self.past.present(self.discounting) + self.new.present(self.discounting)).sum())


def movement(before: Flows, after: Flows, on_old_choices: DatedFlows, overpaid: float, elapsed: float) -> Movement:
    """`on_old_choices` is `after.past` under the earlier choices. `overpaid` is actual less expected payments."""
    old, new = before.discounting, after.discounting

    def forward(flows: DatedFlows, timing: Discounting = old) -> float:
        """At the later date, on the rates that the earlier curve expected for it."""
        return float(flows.present(Discounting(old.curve.after(elapsed), len(flows.amounts), timing.mid_year)).sum())

    def carried(flows: DatedFlows) -> tuple[float, float]:
        """What was to be paid before the later date, and what the rest is then worth."""
        if flows.dates is None:
            paid, rest = _split(flows.amounts, elapsed)
            return paid, forward(DatedFlows(rest, np.zeros_like(rest)))
        paid, worth = carried(DatedFlows(flows.amounts - flows.modelled, np.zeros_like(flows.amounts)))
        amounts = flows.dates.shares * padded(flows.modelled[: flows.dates.years], flows.dates.years)[:, None]
        times = flows.dates.times(old.mid_year) - elapsed
        due = times < _SAME_DAY
        factors = old.curve.after(elapsed).discount(times[~due])
        return paid + float(amounts[due].sum()), worth + float(amounts[~due] @ factors)

    (paid_past, past), (paid_new, cover) = carried(before.past), carried(before.new)
    expected = paid_past + paid_new
    return Movement(
        opening=before.value,
        unwinding=past + cover + expected - before.value,
        payments=-expected - overpaid,
        experience=forward(on_old_choices) - past + overpaid,
        assumptions=forward(after.past, new) - forward(on_old_choices),
        new_year=forward(after.new, new) - cover,
        curve=after.value - forward(after.past, new) - forward(after.new, new),
    )


def _split(flows: Amounts, elapsed: float) -> tuple[float, Amounts]:
    """What falls before the later date, and the rest by year from it. A year's flow is spread evenly over it."""
    dates = np.arange(len(flows) + 1)
    reached = np.interp(dates + elapsed, dates, np.append(0.0, np.cumsum(flows)))
    return float(reached[0]), np.diff(reached)
