"""What each reinsurer owes, and the capital that it saves (Articles 107, 196 and 211)."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from app.engine.arrays import shares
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


def recognised_share(counterparty: Counterparty) -> float:
    """Article 211(2) and (3): the effect of a reinsurer below its SCR falls by the share of it that is breached."""
    if counterparty.kind != "reinsurer" or counterparty.status in ("exempt", "bank"):
        return 1.0
    if counterparty.status in ("below_minimum", "ineligible"):
        return 0.0
    return 1.0 if counterparty.solvency_ratio is None else min(counterparty.solvency_ratio, 1.0)


def unrecognised_share(counterparties: Sequence[Counterparty]) -> float:
    """Of the whole effect of reinsurance. Reinsurers weigh by their effects or, if one is unknown, by what they owe."""
    reinsurers = [one for one in counterparties if one.kind == "reinsurer"]
    weights = np.array([one.mitigation for one in reinsurers])
    if not weights.all():
        weights = np.array([one.exposure for one in reinsurers])
    if not weights.any():
        weights = np.array([1.0 if one.share is None else one.share for one in reinsurers])
    return float(shares(weights) @ [1 - recognised_share(one) for one in reinsurers])


def with_recognised_mitigation(counterparties: Sequence[Counterparty], computed: Collection[int]) -> list[Counterparty]:
    """An effect that is not recognised cannot be lost in a default. One that was entered is left as it is."""
    return [
        replace(one, mitigation=one.mitigation * recognised_share(one)) if index in computed else one
        for index, one in enumerate(counterparties)
    ]
