"""Lapse risk of non-life (Article 118) and of health not similar to life (Article 150)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from app.engine.capital.market.portfolio import Shocked
from app.engine.curves.curve import Discounting
from app.engine.provisions.segment import Segment
from app.engine.undertaking import Undertaking


@dataclass(frozen=True)
class Lapse:
    """One segment. A policy that lapses releases its provision, and has its unearned premium refunded."""

    segment: int
    provision: float
    ceded_provision: float
    unearned: float
    ceded_unearned: float
    rate: float  # of the policies that lapse: 0 where it would not raise the provisions

    @property
    def profit(self) -> float:
        return self.unearned - self.provision

    @property
    def net_profit(self) -> float:
        return self.profit - (self.ceded_unearned - self.ceded_provision)

    @property
    def gross(self) -> float:
        return self.rate * self.profit

    @property
    def net(self) -> float:
        return self.rate * max(self.net_profit, 0.0)


def lapses(undertaking: Undertaking, module: str) -> list[Lapse]:
    """Each segment counts as one homogeneous group, so a loss-making segment offsets no other."""
    estimate, found = undertaking.best_estimate, []
    discounting = undertaking.valuation_discounting
    for index, segment in enumerate(undertaking.segments):
        recognised = segment.premiums.recognised_next + segment.premiums.existing_later
        if segment.line.module == module and recognised:
            # A site that has opened stays covered, so no lapse releases its PSNEM.
            kept = float(undertaking.flows.unmanifested[index].sum(axis=0) @ discounting.factors)
            provision = float(estimate.premiums[index, 0]) - kept * (1 + segment.claims_expense_ratio)
            ceded = float(estimate.ceded_premiums[index, 0]) - kept * segment.ceded_share
            ceded += reinstatements_due(segment, discounting)
            unearned = min(segment.premiums.unearned, recognised)
            rate = undertaking.rules[f"lapse.{module}"] if unearned > provision else 0.0
            found.append(Lapse(index, provision, ceded, unearned, segment.cover.prepaid * unearned, rate))
    return found


def reinstatements_due(segment: Segment, discounting: Discounting) -> float:
    """They are in the ceded premium provision, but follow claims incurred, so no lapse releases them."""
    due = segment.recoveries.reinstatements.sum(axis=(0, 1)) if segment.recoveries else np.zeros(0)
    return float(due @ discounting.factors[: len(due)])


def lapse_shock(segments: Sequence[Lapse]) -> Shocked:
    """The ceded premium provision among the assets, and the gross one among the liabilities."""
    ceded, gross = sum(one.ceded_provision for one in segments), sum(one.provision for one in segments)
    loss, net = sum(one.gross for one in segments), sum(one.net for one in segments)
    return Shocked(ceded, ceded + loss - net, gross, gross + loss)
