"""Counterparty default risk (Articles 189 to 202), and the default rate that Article 61 takes from it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts, ratio
from app.engine.rules import Rules

CASH = ("bank", "deposit")
DERIVATIVES = ("derivative", "margined_derivative", "cleared_derivative")
MITIGATING = ("reinsurer", *DERIVATIVES)
NOT_OF_INSURANCE = (*CASH, "guarantee")  # no insurance obligation brings them with it (Article 38(1)(i))
TYPE_1 = (*MITIGATING, *NOT_OF_INSURANCE)
LOANS = ("mortgage", "defaulted_loan")

_STEP = 0.25  # of the integral in `_variance_between`, whose relative error is then below 1e-15


@dataclass(frozen=True)
class Counterparty:
    """The names are those of the `counterparties` table."""

    name: str
    kind: str
    credit_step: int | None
    exposure: float
    mitigation: float = 0.0
    share: float | None = None  # of the closing's recoverables
    solvency_ratio: float | None = None
    status: str | None = None  # exempt, bank, equivalent, below_minimum or ineligible
    collateral: float = 0.0
    collateral_kind: str = "pledged"
    collateral_apart: bool = False  # it does not reduce the claim on the insolvent estate
    encumbered: bool = False
    deposit: float = 0.0  # cash that a reinsurer has left with the undertaking
    on_panel: bool = False  # a treaty names it

    @property
    def is_computed(self) -> bool:
        """The closing gives its recoverables."""
        return bool(self.share) or self.on_panel


@dataclass(frozen=True)
class SingleName:
    name: str
    loss: float  # given default
    probability: float


@dataclass(frozen=True)
class Type1:
    names: tuple[SingleName, ...]  # the largest loss first
    deviation: float
    charge: float

    @property
    def total_loss(self) -> float:
        return sum(one.loss for one in self.names)


def default_probability(counterparty: Counterparty, rules: Rules) -> float:
    """Article 199. A rating comes before a solvency ratio, but not before a breach of the MCR."""
    if counterparty.status in ("exempt", "below_minimum"):
        return rules[f"default.probability.{counterparty.status}"]
    if counterparty.kind == "cleared_derivative" and "default.probability.cleared" in rules:
        return rules["default.probability.cleared"]
    if counterparty.credit_step is not None:
        return rules[f"default.probability.{counterparty.credit_step}"]
    if counterparty.status == "equivalent":
        return rules["default.probability.equivalent"]
    is_bank = "bank" in (counterparty.kind, counterparty.status)
    if counterparty.solvency_ratio is not None and not is_bank:
        return rules.interpolated("default.probability.solvency_ratio", counterparty.solvency_ratio)
    return rules["default.probability.unrated_bank" if is_bank else "default.probability.unrated"]


def loss_given_default(counterparty: Counterparty, rules: Rules) -> float:
    """Article 192."""
    kind, exposure = counterparty.kind, counterparty.exposure
    if kind in CASH:
        return rules["default.cash_loss"] * exposure
    if kind == "reinsurer":
        rate = rules["default.encumbered_loss" if counterparty.encumbered else "default.reinsurance_loss"]
        at_stake = exposure + rules["default.mitigation_share"] * counterparty.mitigation
        arrangement = "encumbered" if counterparty.encumbered else "reinsurer"
        return max(rate * at_stake - _collateral(counterparty, arrangement, rules), 0.0)
    if kind in DERIVATIVES:
        at_stake = exposure + rules[f"default.{kind}.mitigation"] * counterparty.mitigation
        arrangement = kind if f"default.collateral_factor.{kind}" in rules else "derivative"
        secured = rules[f"default.{kind}.collateral"] * _collateral(counterparty, arrangement, rules)
        return max(rules[f"default.{kind}.loss"] * at_stake - secured, 0.0)
    if kind in LOANS:
        unsecured = exposure - rules[f"default.{kind}.security"] * counterparty.collateral
        return max(unsecured, rules[f"default.{kind}.floor"] * exposure)
    return exposure


def _collateral(counterparty: Counterparty, arrangement: str, rules: Rules) -> float:
    """F × the risk-adjusted value (Articles 112 and 197)."""
    if not counterparty.collateral and not counterparty.deposit:
        return 0.0
    factor = rules[f"default.collateral_factor.{'apart' if counterparty.collateral_apart else arrangement}"]
    return factor * secured_amount(counterparty, rules)


def secured_amount(counterparty: Counterparty, rules: Rules) -> float:
    """The risk-adjusted value of its collateral and its deposit."""
    value = rules[f"default.collateral_value.{counterparty.collateral_kind}"]
    return value * counterparty.collateral + counterparty.deposit


def single_names(counterparties: Sequence[Counterparty], rules: Rules) -> tuple[SingleName, ...]:
    """Articles 190 and 199(1)."""
    groups: dict[str, list[SingleName]] = defaultdict(list)
    for one in counterparties:
        if one.kind in TYPE_1 and (loss := loss_given_default(one, rules)) > 0:
            groups[one.name.casefold()].append(SingleName(one.name, loss, default_probability(one, rules)))
    names = []
    for group in groups.values():
        loss = sum(one.loss for one in group)
        names.append(SingleName(group[0].name, loss, sum(one.loss * one.probability for one in group) / loss))
    return tuple(sorted(names, key=lambda one: -one.loss))


def type_1_in_detail(counterparties: Sequence[Counterparty], rules: Rules) -> Type1:
    """Articles 200 and 201."""
    if not (names := single_names(counterparties, rules)):
        return Type1((), 0.0, 0.0)
    losses, probabilities = np.array([(one.loss, one.probability) for one in names]).T

    between = _variance_between(losses, probabilities, rules["default.variance.between"])
    spread = probabilities * (1 - probabilities)
    within = rules["default.variance.within"] * spread / (rules["default.variance.within_base"] - probabilities)
    deviation, total = float(np.sqrt(between + within @ losses**2)), float(losses.sum())
    for band in ("low", "high"):
        if deviation <= rules[f"default.{band}_threshold"] * total:
            return Type1(names, deviation, rules[f"default.{band}_multiple"] * deviation)
    return Type1(names, deviation, total)


def _variance_between(losses: Amounts, probabilities: Amounts, factor: float) -> float:
    """Article 201(2), in linear time and memory even where every name has a probability of its own.

    With w = (1 - p) × loss and a = factor / p - 1/2, its double sum is Σ w(j) w(k) / (a(j) + a(k)). That is the
    integral of (Σ w exp(-a t))² over t > 0, which the trapezoid rule in log t gives to the last digits.
    """
    may_default = probabilities > 0
    if not may_default.any():
        return 0.0
    distinct, classes = np.unique(probabilities[may_default], return_inverse=True)
    weights, decays = (1 - distinct) * np.bincount(classes, losses[may_default]), factor / distinct - 0.5
    # Less than 1e-16 of the integral lies outside these bounds.
    first, last = np.log(1e-17 / decays.max()), np.log(20 / decays.min())
    times = np.exp(first + _STEP * np.arange((last - first) / _STEP + 1))
    return _STEP * float(times @ (np.exp(-np.outer(times, decays)) @ weights) ** 2)


def type_1(counterparties: Sequence[Counterparty], rules: Rules) -> float:
    return type_1_in_detail(counterparties, rules).charge


def type_2_rate(kind: str, rules: Rules) -> float:
    if kind == "defaulted_loan":
        return rules["default.defaulted_loan.loss"]
    return rules["default.overdue" if kind == "overdue" else "default.receivable"]


def type_2(counterparties: Sequence[Counterparty], rules: Rules) -> float:
    """Article 202."""
    debtors = [one for one in counterparties if one.kind not in TYPE_1]
    return float(sum(type_2_rate(one.kind, rules) * loss_given_default(one, rules) for one in debtors))


def yearly_default_loss(counterparties: Sequence[Counterparty], rules: Rules) -> float:
    """Article 61: the part of the recoverables lost per year of duration, reinsurers sharing them by exposure."""
    reinsurers = [one for one in counterparties if one.kind == "reinsurer"]
    if not reinsurers:
        return 0.0
    exposures = np.array([one.exposure for one in reinsurers])
    losses = yearly_losses(reinsurers, exposures, rules)
    return float(np.average(losses, weights=exposures if exposures.any() else None))


def yearly_losses(reinsurers: Sequence[Counterparty], debts: Amounts, rules: Rules) -> Amounts:
    """The same for each reinsurer. What its deposit secures cannot be lost (Article 42(2))."""
    probabilities = np.array([default_probability(one, rules) for one in reinsurers])
    secured = np.clip(ratio([one.deposit for one in reinsurers], debts), 0, 1)
    return np.asarray(rules["recoverables.loss_on_default"] * probabilities / (1 - probabilities) * (1 - secured))
