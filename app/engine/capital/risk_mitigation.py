"""What each reinsurer owes, and the capital that it saves (Articles 107 and 196)."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from app.engine.counterparty_default import Counterparty
from app.engine.provisions.cash_flows import cash_flows
from app.engine.undertaking import Undertaking

UNDERWRITING = ("non_life", "health", "life")


def ceded_best_estimate(undertaking: Undertaking) -> float:
    """Before the adjustment for default, which itself depends on who owes it."""
    estimate = undertaking.best_estimate
    return float((estimate.ceded_claims + estimate.ceded_premiums)[:, 0].sum())


def with_recoverables(counterparties: Sequence[Counterparty], ceded: float) -> list[Counterparty]:
    return [
        replace(one, exposure=one.exposure + one.share * max(ceded, 0)) if one.share else one for one in counterparties
    ]


def without_reinsurance(undertaking: Undertaking) -> Undertaking:
    segments = [
        replace(
            one, ceded_share=0.0, entered_ceded=np.zeros_like(one.entered_ceded), excess_of_loss=False, renewal=None
        )
        for one in undertaking.segments
    ]
    return replace(undertaking, segments=segments, flows=cash_flows(segments), counterparties=())


def with_mitigation(
    counterparties: Sequence[Counterparty], wanted: Collection[int], effect: float, ceded: float
) -> list[Counterparty]:
    """Article 107, for the `wanted` reinsurers: by recoverables and debts, or by share if nothing is recoverable."""
    owed = sum(one.exposure for one in counterparties if one.kind == "reinsurer")
    found = list(counterparties)
    for index in wanted:
        one = found[index]
        found[index] = replace(one, mitigation=effect * (one.exposure / owed if ceded > 0 else one.share or 0.0))
    return found
