"""What a projected year's cash and net best estimate add to own funds, by cause."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from app.engine.arrays import Amounts
from app.engine.provisions.cash_flows import CashFlows, cash_flows
from app.engine.provisions.segment import Segment
from app.engine.undertaking import Undertaking


@dataclass(frozen=True)
class ProvisionsMovement:
    """A gain is positive."""

    unwinding: float
    business: float  # as planned
    experience: float  # against the plan
    curve: float  # against the opening forward rates
    default_adjustment: float  # Article 61


def provisions_movement(
    first: Undertaking, last: Undertaking, cash: float, planned: Sequence[Segment], planned_cash: float
) -> ProvisionsMovement:
    """The year went from `first` to `last` and brought in `cash`. The plan would have ended with `planned`."""

    def a_year_on(flows: Amounts) -> float:
        """Of flows that start after that year, at the opening forward rates."""
        return float(replace(first.valuation_discounting, years=len(flows) + 1).values(np.append(0.0, flows))[1])

    held = _net(first.flows)
    expected = float(held[0]) + a_year_on(held[1:])
    planned_cost = a_year_on(_net(cash_flows(planned))) - planned_cash
    return ProvisionsMovement(
        unwinding=_worth(first) - expected,
        business=expected - planned_cost,
        experience=planned_cost - (a_year_on(_net(cash_flows(last.segments))) - cash),
        curve=a_year_on(_net(last.flows)) - _worth(last),
        default_adjustment=_adjustment(last) - _adjustment(first),
    )


def _net(flows: CashFlows) -> Amounts:
    net = flows.claims - flows.ceded_claims + flows.premium_provision - flows.ceded_premium_provision
    return np.asarray(net.sum(axis=0))


def _worth(undertaking: Undertaking) -> float:
    return float(_net(undertaking.flows) @ undertaking.valuation_discounting.factors)


def _adjustment(undertaking: Undertaking) -> float:
    estimate = undertaking.best_estimate
    return float((estimate.claims_adjustment + estimate.premiums_adjustment)[:, 0].sum())
