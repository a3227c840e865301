"""Counterparty default risk (Articles 189 to 202), and the default rate that Article 61 takes from it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from app.engine.arrays import ratio
from app.engine.rules import Rules

CASH = ("bank", "deposit")
TYPE_1 = ("reinsurer", *CASH)


@dataclass(frozen=True)
class Counterparty:
    name: str
    kind: str
    credit_step: int | None
    exposure: float
    mitigation: float = 0.0


def default_probability(counterparty: Counterparty, rules: Rules) -> float:
    """Article 199."""
    if counterparty.credit_step is not None:
        return rules[f"default.probability.{counterparty.credit_step}"]
    return rules["default.probability.unrated_bank" if counterparty.kind == "bank" else "default.probability.unrated"]


def loss_given_default(counterparty: Counterparty, rules: Rules) -> float:
    """Article 192, without collateral."""
    if counterparty.kind in CASH:
        return rules["default.cash_loss"] * counterparty.exposure
    at_stake = counterparty.exposure + rules["default.mitigation_share"] * counterparty.mitigation
    return rules["default.reinsurance_loss"] * at_stake


def type_1(counterparties: Sequence[Counterparty], rules: Rules) -> float:
    """Articles 200 and 201."""
    names: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for counterparty in counterparties:
        if counterparty.kind in TYPE_1 and (loss := loss_given_default(counterparty, rules)) > 0:
            names[counterparty.name.casefold()].append((loss, default_probability(counterparty, rules)))
    if not names:
        return 0.0
    losses = np.array([sum(loss for loss, _ in exposures) for exposures in names.values()])
    probabilities = (
        np.array([sum(loss * chance for loss, chance in exposures) for exposures in names.values()]) / losses
    )

    # Summing over names gives the same variance as summing over classes of equal probability.
    spread = probabilities * (1 - probabilities)
    joint = rules["default.variance.between"] * np.add.outer(probabilities, probabilities)
    between = losses @ ratio(np.outer(spread, spread), joint - np.outer(probabilities, probabilities)) @ losses
    within = rules["default.variance.within"] * spread / (rules["default.variance.within_base"] - probabilities)
    deviation, total = float(np.sqrt(between + within @ losses**2)), float(losses.sum())
    for band in ("low", "high"):
        if deviation <= rules[f"default.{band}_threshold"] * total:
            return rules[f"default.{band}_multiple"] * deviation
    return total


def type_2(counterparties: Sequence[Counterparty], rules: Rules) -> float:
    """Article 202."""
    return float(sum(rules[f"default.{one.kind}"] * one.exposure for one in counterparties if one.kind not in TYPE_1))


def yearly_default_loss(counterparties: Sequence[Counterparty], rules: Rules) -> float:
    """Article 61: the part of the recoverables lost per year of duration, reinsurers sharing them by exposure."""
    reinsurers = [one for one in counterparties if one.kind == "reinsurer"]
    if not reinsurers:
        return 0.0
    probabilities = np.array([default_probability(one, rules) for one in reinsurers])
    exposures = np.array([one.exposure for one in reinsurers])
    odds = np.average(probabilities / (1 - probabilities), weights=exposures if exposures.any() else None)
    return rules["recoverables.loss_on_default"] * float(odds)
