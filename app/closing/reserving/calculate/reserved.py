"""A reserved triangle with its simulation and its margins, and the simulations that are kept between runs."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

from app.closing.reserving.calculate.triangle import TriangleInputs
from app.closing.reserving.calculate.volatilities import Volatilities
from app.engine.arrays import Amounts
from app.engine.capital.specific_volatility import Volatility
from app.engine.lines import Line
from app.engine.margin.cost_of_capital import CostOfCapital
from app.engine.margin.simulated import Reading, Simulation, lognormal_charge, readings, simulate_reserving
from app.engine.notices import Notice, Refusal, notice
from app.engine.provisions.curve import Discounting
from app.engine.reserving.choices import Sampling
from app.engine.reserving.result import Reserving
from app.engine.reserving.simulation import Progress
from app.engine.rules import Rules
from app.model.errors import InputError, Place
from app.model.messages import describe

Kept = dict[Hashable, Any]  # a simulation, or the notice of why there is none
Result = TypeVar("Result")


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

    @property
    def is_pending(self) -> bool:
        return bool(self.sampling and not self.simulation and not self.refusal)

    @property
    def simulation_notices(self) -> list[Notice]:
        if self.simulation:
            return list(self.simulation.notices)
        return [self.refusal] if self.refusal else [notice("simulation_pending")] * self.is_pending

    @property
    def identity(self) -> Hashable:
        """All that the reserving depends on."""
        triangles, row = self.inputs.triangles, self.inputs.row
        used = (triangles["paid"], self.reserving.incurred and triangles["incurred"], triangles.get("recoveries"))
        return (used, row["amounts"], row["development"], self.reserving.choices)

    @cached_property
    def best_estimate(self) -> float | None:
        payments = self.reserving.payments
        return float(replace(self.discounting, years=len(payments)).values(payments)[0]) if self.discounting else None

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


@dataclass(frozen=True)
class Simulator:
    """Takes from `kept` what is still valid. With `progress`, it runs the rest; without, it leaves them pending."""

    kept: Kept
    progress: Progress | None = None
    wanted: set[Hashable] = field(default_factory=set)  # the keys that were asked for

    def once(
        self, key: Hashable, run: Callable[[Progress], Result], part: tuple[int, int] = (0, 1)
    ) -> Result | Notice | None:
        """`key` is all that the result depends on. None means pending."""
        self.wanted.add(key)
        found: Result | Notice | None = self.kept.get(key)
        if found is None and (progress := self.progress):
            try:
                found = run(lambda fraction: progress((part[0] + fraction) / part[1]))
            except Refusal as refusal:
                found = refusal.reason
            self.kept[key] = found
        return found

    def simulated(
        self, bench: ReservedTriangle, compared: Sequence[Rules], threads: int | None, part: tuple[int, int] = (0, 1)
    ) -> ReservedTriangle:
        """`compared` are the other rule sets whose margin is wanted. `part` is its rank and the count, for progress."""
        sampling, discounting, inputs = bench.sampling, bench.discounting, bench.inputs
        if sampling is None:
            return bench
        confidence = bench.rules["capital.confidence"]
        costs = frozenset(CostOfCapital.under(rules) for rules in (bench.rules, *compared) if discounting)
        curve = discounting and (*discounting.curve.maturities, *discounting.curve.rates, discounting.mid_year)
        key = (bench.identity, sampling, confidence, costs, curve)

        def run(progress: Progress) -> Simulation:
            return simulate_reserving(bench.reserving, sampling, confidence, discounting, costs, threads, progress)

        found = self.once(key, run, part)
        if isinstance(found, Notice) and found.code == "simulations_out_of_range":
            raise InputError(describe(found), inputs.place("paid") if inputs.segment else Place("--set simulations"))
        return replace(bench, refusal=found) if isinstance(found, Notice) else replace(bench, simulation=found)


def sampling_of(row: Mapping[str, Any], yearly: bool = True) -> Sampling | None:
    count = row["simulations"]
    return Sampling(count, row["seed"] or 0, row["process"], row["scaling"], yearly) if count else None


def bearing_reserve_risk(by_segment: Mapping[str, ReservedTriangle]) -> dict[str, ReservedTriangle]:
    return {name: bench for name, bench in by_segment.items() if bench.line and not bench.line.is_life}


def simulated_charges(by_segment: Mapping[str, ReservedTriangle], rules: Rules) -> dict[str, Amounts] | Notice:
    """For the full method: each triangle's SCR(t) under these rules, or why there is none."""
    at_risk = bearing_reserve_risk(by_segment)
    if at_risk and not any(bench.sampling for bench in at_risk.values()):
        return notice("simulations_not_set")
    if pending := tuple(name for name, bench in at_risk.items() if bench.is_pending):
        return notice("simulations_pending", segments=pending)
    cost = CostOfCapital.under(rules)
    charges = {name: bench.simulation.margins[cost].scr for name, bench in at_risk.items() if bench.simulation}
    return charges or notice("nothing_simulated")
