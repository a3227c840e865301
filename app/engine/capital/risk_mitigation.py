"""What each reinsurer owes, and the capital that it saves (Articles 107, 196 and 211)."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

import numpy as np

from app.engine.arrays import Amounts, shares
from app.engine.counterparty_default import Counterparty
from app.engine.provisions.cash_flows import cash_flows
from app.engine.reinsurance.programme import InuringTreaty
from app.engine.undertaking import Undertaking

UNDERWRITING = ("non_life", "health", "life")


def ceded_best_estimate(undertaking: Undertaking) -> float:
    """Before the adjustment for default, which itself depends on who owes it."""
    estimate = undertaking.best_estimate
    return float((estimate.ceded_claims + estimate.ceded_premiums)[:, 0].sum())


def with_recoverables(undertaking: Undertaking) -> list[Counterparty]:
    """Each reinsurer whose recoverables are computed, with them added to its other debts."""
    listed, owed = undertaking.counterparties, undertaking.owed
    if owed is None:
        ceded = max(ceded_best_estimate(undertaking), 0)
        return [replace(one, exposure=one.exposure + one.share * ceded) if one.share else one for one in listed]
    debts = iter(np.maximum(owed.debts(undertaking.valuation_discounting), 0).tolist())
    return [
        replace(one, exposure=one.exposure + next(debts) * one.is_computed) if one.kind == "reinsurer" else one
        for one in listed
    ]


def without_reinsurance(undertaking: Undertaking) -> Undertaking:
    segments = [
        replace(
            one,
            ceded_share=0.0,
            entered_ceded=np.zeros_like(one.entered_ceded),
            excess_of_loss=False,
            renewal=None,
            recoveries=None,
        )
        for one in undertaking.segments
    ]
    return replace(
        undertaking, segments=segments, flows=cash_flows(segments, undertaking.discounting.years), counterparties=()
    )


def with_mitigation(
    counterparties: Sequence[Counterparty], wanted: Collection[int], effect: float, parts: Amounts
) -> list[Counterparty]:
    """For the `wanted` reinsurers, each with its part of the whole effect."""
    found = list(counterparties)
    for index in wanted:
        found[index] = replace(found[index], mitigation=effect * float(parts[index]))
    return found


def parts_by_debt(counterparties: Sequence[Counterparty], ceded: float) -> Amounts:
    """Article 107: by recoverables and debts, or by share if nothing is recoverable."""
    owed = np.array([one.exposure * (one.kind == "reinsurer") for one in counterparties])
    return shares(owed) if ceded > 0 else np.array([one.share or 0.0 for one in counterparties])


def parts_by_treaty(
    undertaking: Undertaking, recoveries: Mapping[InuringTreaty, float], on_catastrophes: float, on_others: float
) -> Amounts:
    """Where treaties name their reinsurers. One that covers only catastrophes owes nothing today, yet saves capital.

    So the saving on catastrophes goes by what each pays in the scenarios, and the other savings by what each owes.
    """
    assert undertaking.owed
    owed, listed = undertaking.owed, undertaking.counterparties
    paid = owed.parts_of(recoveries)
    debts = np.array([one.exposure for one in listed if one.kind == "reinsurer"])
    if not debts.any():
        debts = np.abs(owed.premiums).sum(axis=(1, 2))
    parts = np.zeros(len(listed))
    weights = max(on_catastrophes, 0) * shares(paid) + max(on_others, 0) * shares(debts)
    parts[[one.kind == "reinsurer" for one in listed]] = shares(weights)
    return parts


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
