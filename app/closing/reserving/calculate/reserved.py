"""A reserved triangle with its simulation and its margins."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from app.closing.large_claims.calculate import LargeReserve
from app.closing.reserving.calculate.given import TriangleInputs
from app.closing.reserving.calculate.volatilities import Volatilities
from app.closing.reserving.messages import ReservingNotices
from app.engine.arrays import Amounts
from app.engine.curves.curve import Curve, Discounting
from app.engine.lines import Line
from app.engine.margin.cost_of_capital import CostOfCapital
from app.engine.margin.simulated import Reading, Simulation, lognormal_charge, readings, simulate_reserving
from app.engine.notices import Notice
from app.engine.reserving.choices import Sampling
from app.engine.reserving.codes import ReservingCode
from app.engine.reserving.result import Reserving
from app.engine.reserving.simulation import Progress
from app.engine.reserving.specific_volatility import Volatility
from app.engine.rules import Rules
from app.model.errors import InputError, Place
from app.model.simulator import Simulator


@dataclass(frozen=True, eq=False)
class ReservedTriangle:
    inputs: TriangleInputs
    reserving: Reserving
    rules: Rules
    discounting: Discounting | None
    line: Line | None
    volatilities: Volatilities
    sampling: Sampling | None = None  # when simulations are asked for
    simulation: Simulation | None = None
    refusal: Notice | None = None  # why they could not be run
    large: LargeReserve | None = None  # then `reserving` is that of the other claims

    @property
    def whole(self) -> Reserving:
        """Of all the segment's claims."""
        return self.large.whole if self.large else self.reserving

    adjusted_curve: Curve | None = None  # with the volatility adjustment: for the best estimate, and not the margins

    @property
    def is_health(self) -> bool:
        """By its line or, where it has none, by its monthly origins."""
        return self.line.module == "health" if self.line else self.reserving.triangle.origin_months == 1

    @property
    def is_pending(self) -> bool:
        return bool(self.sampling and not self.simulation and not self.refusal)

    @property
    def simulation_notices(self) -> list[Notice]:
        if self.simulation:
            return list(self.simulation.notices)
        if self.is_pending:
            return [ReservingNotices.simulation_pending()]
        return [self.refusal] if self.refusal else []

    @property
    def identity(self) -> Hashable:
        """All that the reserving depends on."""
        triangles, row = self.inputs.triangles, self.inputs.row
        used = (triangles["paid"], self.reserving.incurred and triangles["incurred"], triangles.get("recoveries"))
        cleared = self.large and self.reserving.fit.triangle.cumulative.tobytes() + self.reserving.future.tobytes()
        return (cleared, used, row["amounts"], row["development"], self.reserving.choices)

    @cached_property
    def best_estimate(self) -> float | None:
        if not self.discounting:
            return None
        payments, dates = self.reserving.payments, self.reserving.payment_dates
        curve = self.adjusted_curve or self.discounting.curve
        return float(replace(self.discounting, curve=curve, years=len(payments), dates=dates).values(payments)[0])

    @cached_property
    def margins(self) -> dict[str, Reading]:
        """Of this triangle alone: gross, before expenses, for reserve risk only."""
        if not self.discounting:
            return {}
        charges, own, rules = {}, self.volatilities.get("reserve.method_2"), self.rules
        if self.line and not self.line.is_life:
            name, multiple = self.line.risk_segment, rules[f"{self.line.module}.premium_reserve_multiple"]
            charges["standard"] = multiple * rules[f"reserve_sigma.{name}"]
            if isinstance(own, Volatility):
                charges["specific"] = multiple * own.blended("reserve", name, rules)
        error, reserve = self.reserving.error, self.reserving.reserves.sum()
        if error and reserve > 0:
            charges["volatility"] = max(lognormal_charge(error.one_year / reserve, rules["capital.confidence"]), 0)
        return readings(self.reserving, self.simulation, self.discounting, rules, charges)


def with_simulation(
    simulator: Simulator,
    reserved: ReservedTriangle,
    compared: Sequence[Rules],
    threads: int | None,
    part: tuple[int, int] = (0, 1),
) -> ReservedTriangle:
    """`compared` are the other rule sets whose margin is wanted. `part` is its rank and the count, for progress."""
    sampling, discounting, inputs = reserved.sampling, reserved.discounting, reserved.inputs
    if sampling is None:
        return reserved
    confidence = reserved.rules["capital.confidence"]
    costs = frozenset(CostOfCapital.under(rules) for rules in (reserved.rules, *compared) if discounting)
    curve = discounting and (*discounting.curve.maturities, *discounting.curve.rates, discounting.mid_year)
    key = (reserved.identity, sampling, confidence, costs, curve)

    def run(progress: Progress) -> Simulation:
        return simulate_reserving(reserved.reserving, sampling, confidence, discounting, costs, threads, progress)

    found = simulator.once(key, run, part)
    if isinstance(found, Notice) and found.code == ReservingCode.simulations_out_of_range:
        place = inputs.place("paid") if inputs.segment else Place("--set simulations")
        raise InputError(ReservingNotices.describe(found), place)
    return replace(reserved, refusal=found) if isinstance(found, Notice) else replace(reserved, simulation=found)


def sampling_of(row: Mapping[str, Any], yearly: bool = True) -> Sampling | None:
    count = row["simulations"]
    return Sampling(count, row["seed"] or 0, row["process"], row["scaling"], yearly) if count else None


def bearing_reserve_risk(by_segment: Mapping[str, ReservedTriangle]) -> dict[str, ReservedTriangle]:
    return {name: reserved for name, reserved in by_segment.items() if reserved.line and not reserved.line.is_life}


def simulated_charges(by_segment: Mapping[str, ReservedTriangle], rules: Rules) -> dict[str, Amounts] | Notice:
    """For the full method: each triangle's SCR(t) under these rules, or why there is none."""
    at_risk = bearing_reserve_risk(by_segment)
    if at_risk and not any(reserved.sampling for reserved in at_risk.values()):
        return ReservingNotices.simulations_not_set()
    if pending := tuple(name for name, reserved in at_risk.items() if reserved.is_pending):
        return ReservingNotices.simulations_pending(segments=pending)
    cost = CostOfCapital.under(rules)
    charges = {name: reserved.simulation.margins[cost].scr for name, reserved in at_risk.items() if reserved.simulation}
    return charges or ReservingNotices.nothing_simulated()
