"""A loss that falls on several segments, through treaties in their inuring order."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from datetime import date
from itertools import groupby

import numpy as np

from app.engine.arrays import Amounts, Indices, Mask, ratio
from app.engine.notices import Refusal
from app.engine.reinsurance.codes import ReinsuranceCode
from app.engine.reinsurance.layer import Layer
from app.engine.reinsurance.terms import Commission, IndexClause, Period

KINDS = ("quota_share", "per_risk", "per_event", "stop_loss")  # in their usual inuring order
PROPORTIONAL = ("quota_share", "surplus")


@dataclass(frozen=True, eq=False)
class InuringTreaty:
    name: str
    kind: str
    layer: Layer
    order: int  # treaties of one order see the same loss: what those of lower orders leave
    segments: Mask
    perils: frozenset[str] = frozenset()  # empty for all
    ordinary_claims: float = 0.0  # what a normal year already puts in the layer
    _: KW_ONLY
    period: Period | None = None  # None for one that only the catastrophe scenarios see
    commission: Commission = field(default_factory=Commission)
    premium: float | None = None  # of a year, for the part that is placed
    expected_recoveries: float | None = None  # of a year, less reinstatement premiums
    index: IndexClause | None = None
    delay_months: int = 0
    reinsurers: tuple[tuple[str, float], ...] = ()  # each with its share of what is placed
    is_dated: bool = False  # otherwise its period begins next year, and last year is taken to have cost as much
    row: int | None = None  # of the programme
    # For the return only.
    code: str = ""
    inception: date | None = None
    expiry: date | None = None

    def covers(self, peril: str) -> bool:
        return not self.perils or peril in self.perils

    @property
    def is_proportional(self) -> bool:
        return self.kind in PROPORTIONAL

    @property
    def shares_everything(self) -> bool:
        """It takes its share of a segment's whole premium, and so has no premium of its own."""
        return self.is_proportional and not self.perils

    def is_in_force(self, accident_years: Indices | int, underwriting_years: Indices | int) -> Mask:
        if self.period is None:
            return np.zeros(np.shape(accident_years), dtype=bool)
        return self.period.holds(underwriting_years if self.period.by_underwriting_year else accident_years)


def by_order(treaties: Iterable[InuringTreaty]) -> Iterator[list[InuringTreaty]]:
    for _order, together in groupby(sorted(treaties, key=lambda one: one.order), key=lambda one: one.order):
        yield list(together)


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
    for treaties in by_order(responding):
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
