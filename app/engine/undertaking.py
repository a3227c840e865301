"""The undertaking, valued on one curve under one rule set."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from app.engine.arrays import Amounts, Mask
from app.engine.counterparty_default import Counterparty, yearly_default_loss, yearly_losses
from app.engine.curves.curve import Discounting
from app.engine.provisions.best_estimate import Adjustments, BestEstimate, best_estimate
from app.engine.provisions.cash_flows import CashFlows
from app.engine.provisions.owed import Owed, owed_by_reinsurer
from app.engine.provisions.segment import Segment
from app.engine.rules import Rules


@dataclass(frozen=True, eq=False)
class Undertaking:
    segments: Sequence[Segment]
    flows: CashFlows
    discounting: Discounting
    counterparties: Sequence[Counterparty]
    entered: Mapping[str, float]  # charges by the name of their risk
    rules: Rules
    interest_shock: str = "down"
    adjusted_discounting: Discounting | None = None  # with the volatility adjustment, for the best estimate alone
    computed: Mapping[str, float] = field(default_factory=dict)  # from exposures; an entered charge comes first
    run_offs: Mapping[str, Amounts] = field(default_factory=dict)  # for the risks that have a driver of their own
    volume_factors: Mapping[str, float] = field(default_factory=dict)  # of geographical diversification
    unit_linked_expenses: float = 0.0
    rests_on: frozenset[str] = frozenset()  # the inputs of its best estimate

    @property
    def valuation_discounting(self) -> Discounting:
        """That of the best estimate: with the volatility adjustment, if there is one."""
        return self.adjusted_discounting or self.discounting

    @cached_property
    def owed(self) -> Owed | None:
        """By counterparty, where treaties name their reinsurers."""
        return owed_by_reinsurer(self.segments, self.flows, self.counterparties)

    @cached_property
    def adjustments(self) -> Adjustments:
        discounting = self.valuation_discounting
        if self.owed is None:
            loss = yearly_default_loss(self.counterparties, self.rules)
            return Adjustments.of(Owed.together(self.flows), np.array([loss]), discounting)
        debts = self.owed.debts(discounting)
        return Adjustments.of(self.owed, yearly_losses(self.owed.reinsurers, debts, self.rules), discounting)

    @cached_property
    def best_estimate(self) -> BestEstimate:
        return best_estimate(self.flows, self.valuation_discounting, self.adjustments)

    @cached_property
    def lines(self) -> list[int]:
        return sorted({segment.line.number for segment in self.segments})

    @cached_property
    def line_members(self) -> Mask:
        """Segments by lines."""
        return np.asarray(np.equal.outer([segment.line.number for segment in self.segments], self.lines))

    def by_line(self, by_segment: Amounts) -> Amounts:
        return np.asarray(self.line_members.T @ by_segment)

    def in_module(self, module: str) -> Mask:
        """The segments of a module; `health` includes `health.slt`."""
        return np.array([segment.line.module.startswith(module) for segment in self.segments])

    def in_risk_segment(self, name: str) -> Mask:
        return np.array([segment.line.risk_segment == name for segment in self.segments])

    @cached_property
    def planned_premiums(self) -> Amounts:
        """Years 1 to one past the horizon, so that the last date has a next year."""
        return np.array([segment.premiums.planned(self.discounting.years + 1) for segment in self.segments])

    @cached_property
    def recognised_premiums(self) -> Amounts:
        return np.array([segment.premiums.recognised(self.discounting.years + 1) for segment in self.segments])
