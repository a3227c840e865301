"""A loss that falls on several segments, through treaties in their inuring order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from app.engine.arrays import Amounts, Mask, ratio
from app.engine.notices import Refusal
from app.engine.reinsurance.codes import ReinsuranceCode
from app.engine.reinsurance.layer import Layer

KINDS = ("quota_share", "per_risk", "per_event", "stop_loss")  # in their usual inuring order


@dataclass(frozen=True, eq=False)
class InuringTreaty:
    name: str
    kind: str
    layer: Layer
    order: int  # treaties of one order see the same loss: what those of lower orders leave
    segments: Mask
    perils: frozenset[str] = frozenset()  # empty for all
    ordinary_claims: float = 0.0  # what a normal year already puts in the layer

    def covers(self, peril: str) -> bool:
        return not self.perils or peril in self.perils


@dataclass(frozen=True, eq=False)
class GrossLoss:
    peril: str
    amounts: Amounts  # events by segments, in the order in which they strike
    risks: int = 0  # the equal claims in each row; 0 if they are too many and too small for a per-risk cover
    events: int = 1  # the equal events in each row; 0 if the loss is no event, and a per-event cover does not pay


@dataclass(frozen=True, eq=False)
class Settlement:
    loss: GrossLoss
    recoveries: Mapping[InuringTreaty, float]
    reinstatement_premiums: Mapping[InuringTreaty, float]

    @property
    def gross(self) -> float:
        return float(self.loss.amounts.sum())

    @property
    def recovered(self) -> float:
        return sum(self.recoveries.values())

    @property
    def reinstated(self) -> float:
        return sum(self.reinstatement_premiums.values())

    @property
    def net(self) -> float:
        return max(self.gross - self.recovered, 0.0) + self.reinstated


def settle(loss: GrossLoss, programme: Sequence[InuringTreaty]) -> Settlement:
    """A treaty's recovery goes to its segments in proportion to what each still bears."""
    retained = loss.amounts
    struck = retained.any(axis=0)
    responding = [treaty for treaty in programme if treaty.covers(loss.peril) and (treaty.segments & struck).any()]
    recoveries, premiums = {}, {}
    for _order, treaties in groupby(sorted(responding, key=lambda one: one.order), key=lambda one: one.order):
        subject = retained
        for treaty in treaties:
            covered = subject * treaty.segments
            totals = covered.sum(axis=1)
            running = treaty.ordinary_claims + np.cumsum(np.append(0.0, _in_layer(treaty, totals, loss)))
            paid = np.diff(treaty.layer.recovery(running))
            recoveries[treaty] = float(paid.sum())
            premiums[treaty] = float(np.ptp(treaty.layer.reinstatement_premium(running)))
            retained = retained - covered * ratio(paid, totals)[:, None]
            if (retained < -1e-9 * loss.amounts).any():
                raise Refusal(ReinsuranceCode.treaties_exceed_loss(name=treaty.name))
    return Settlement(loss, recoveries, premiums)


def _in_layer(treaty: InuringTreaty, totals: Amounts, loss: GrossLoss) -> Amounts:
    pieces = {"per_risk": loss.risks, "per_event": loss.events}.get(treaty.kind, loss.events or 1)
    return pieces * treaty.layer.in_layer(totals / pieces) if pieces else np.zeros_like(totals)
