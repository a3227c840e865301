"""Which reinsurer owes what of the ceded cash flows (Articles 42(3) and 61)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts, shares
from app.engine.counterparty_default import Counterparty
from app.engine.curves.curve import Discounting
from app.engine.provisions.cash_flows import CashFlows, treaty_flows
from app.engine.provisions.dated import DatedFlows
from app.engine.provisions.segment import Segment
from app.engine.reinsurance.programme import InuringTreaty


@dataclass(frozen=True, eq=False)
class Owed:
    """Reinsurers by segments by years."""

    reinsurers: Sequence[Counterparty]
    claims: DatedFlows
    premiums: Amounts  # the flows of the ceded premium provision
    pooled: Amounts  # each one's part of what no placed treaty accounts for

    @classmethod
    def together(cls, flows: CashFlows) -> "Owed":
        """All the reinsurers as one."""
        claims = DatedFlows(flows.ceded_claims[None], flows.ceded_modelled[None], flows.dates)
        return cls((), claims, flows.ceded_premium_provision[None], np.ones(1))

    def values(self, discounting: Discounting) -> tuple[Amounts, Amounts]:
        """Of claims and of premiums: reinsurers by segments."""
        return self.claims.present(discounting).sum(axis=-1), self.premiums @ discounting.factors

    def debts(self, discounting: Discounting) -> Amounts:
        return np.asarray(np.add(*self.values(discounting)).sum(axis=1))

    def parts_of(self, amounts: Mapping[InuringTreaty, float]) -> Amounts:
        """What each reinsurer pays of these amounts."""
        parts = np.zeros(len(self.reinsurers))
        for treaty, amount in amounts.items():
            panel = dict(treaty.reinsurers)
            own = [panel.get(one.name, 0.0) * one.on_panel for one in self.reinsurers]
            parts += amount * (np.array(own) if panel else self.pooled)
        return parts


def owed_by_reinsurer(
    segments: Sequence[Segment], flows: CashFlows, counterparties: Sequence[Counterparty]
) -> Owed | None:
    """None if no treaty names its reinsurers."""
    if not any(one.on_panel for one in counterparties):
        return None
    counterparties = [one for one in counterparties if one.kind == "reinsurer"]
    years, places = flows.claims.shape[1], {one.name: rank for rank, one in enumerate(counterparties) if one.on_panel}
    claims, premiums = np.zeros((2, len(counterparties), *flows.claims.shape))
    for row, segment in enumerate(segments):
        for one in treaty_flows(segment, years):
            for name, share in one.treaty.reinsurers if one.treaty else ():
                claims[places[name], row] += share * one.claims
                premiums[places[name], row] += share * one.premium_provision
    pooled = pooled_shares(counterparties)

    def with_the_rest(placed: Amounts, whole: Amounts) -> Amounts:
        return np.asarray(placed + pooled[:, None, None] * (whole - placed.sum(axis=0)))

    parts = (with_the_rest(claims, whole) for whole in (flows.ceded_claims, flows.ceded_modelled))
    dated = DatedFlows(next(parts), next(parts), flows.dates)
    return Owed(counterparties, dated, with_the_rest(premiums, flows.ceded_premium_provision), pooled)


def pooled_shares(counterparties: Sequence[Counterparty]) -> Amounts:
    """By their shares of the recoverables; then by the exposures that were entered; else equally."""
    given = np.array([one.share or 0.0 for one in counterparties])
    entered = np.array([one.exposure * (not one.is_computed) for one in counterparties])
    if entered.any():
        return np.asarray(given + max(1 - given.sum(), 0) * shares(entered))
    return shares(given if given.any() else np.array([float(one.on_panel) for one in counterparties]))
