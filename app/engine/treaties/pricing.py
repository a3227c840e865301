"""What a treaty is worth to its reinsurer: its capital, technical premium and performance."""

from dataclasses import dataclass, replace
from math import sqrt

import numpy as np
from numpy.typing import ArrayLike

from app.engine.arrays import Amounts
from app.engine.curves.curve import Curve, Discounting
from app.engine.samples.diversification import DiversificationFunction, through_branch
from app.engine.treaties.capital import CapitalFactors, Trac, TracParameters, TreatyDevelopment, older_capital, trac

LEVELS = (0.001, 0.002, 0.005, *(np.arange(1, 100) / 100).tolist(), 0.995, 0.998, 0.999)
CAPITAL_METHODS = ("variation", "trac", "weighted")


def discount_factor(pattern: Amounts, curve: Curve) -> float:
    """`pattern` is the share paid in each year, in its middle (Cissoko, formula 1.17)."""
    return float(pattern @ Discounting(curve, len(pattern)).factors)


@dataclass(frozen=True)
class Terms:
    """The premium is paid at inception. Reinstatement premiums are paid with the claims, and bear the same costs."""

    discount_factor: float = 1.0
    external_expenses: float = 0.0  # commission, brokerage and taxes, as a share of premiums
    internal_expenses: float = 0.0  # the reinsurer's own, as an amount

    def net_present_value(self, premium: float, ceded: ArrayLike, reinstated: ArrayLike = 0.0) -> Amounts:
        """The reinsurer's, before tax and the cost of capital: by year, or expected. See `Years` for the units."""
        outgo = self.discount_factor * np.asarray(ceded) + self.internal_expenses
        return np.asarray(premium * self._income(reinstated) - outgo)

    def technical_premium(self, expected_loss: float, cost_of_capital: float, reinstated: float = 0.0) -> float:
        """The initial premium whose expected net present value is the cost of capital (formula 1.19)."""
        needed = self.discount_factor * expected_loss + self.internal_expenses + cost_of_capital
        return needed / float(self._income(reinstated))

    def _income(self, reinstated: ArrayLike) -> Amounts:
        return np.asarray((1 - self.external_expenses) * (1 + self.discount_factor * np.asarray(reinstated)))


@dataclass(frozen=True)
class Outline:
    """What is kept of a simulated amount."""

    mean: float
    deviation: float
    error: float  # of the mean
    positive: float  # the share of the years in which it is above 0
    quantiles: tuple[float, ...]  # at `LEVELS`

    @classmethod
    def of(cls, amounts: Amounts) -> "Outline":
        ordered, count, mean = np.sort(amounts), len(amounts), float(amounts.mean())
        quantiles = ordered[np.ceil(np.round(np.array(LEVELS) * count, 6)).astype(int) - 1]
        positive = 1 - int(np.searchsorted(ordered, 0, "right")) / count
        ordered -= mean
        deviation = sqrt(np.einsum("i,i->", ordered, ordered) / count)
        return cls(mean, deviation, deviation / sqrt(count), positive, tuple(quantiles.tolist()))

    def at(self, level: float) -> float:
        return self.quantiles[LEVELS.index(level)]


@dataclass(frozen=True)
class CapitalBasis:
    method: str  # one of `CAPITAL_METHODS`
    factors: CapitalFactors
    concentration: float
    parameters: TracParameters
    branch_tau: float | None = None  # with the reinsurer's portfolio; it replaces the concentration
    treaty_tau: float | None = None  # with its branch

    @property
    def function(self) -> DiversificationFunction:
        if self.branch_tau is None:
            return DiversificationFunction.of_concentration(self.concentration)
        return through_branch(self.branch_tau, self.treaty_tau)


@dataclass(frozen=True)
class Offer:
    """All that a price rests on, apart from the simulated years."""

    terms: Terms
    basis: CapitalBasis
    proportional: bool
    premium: float | None  # ceded or quoted; None if it is to be the technical one
    expected: tuple[float, float] | None  # the loss and the reinstatement premiums, where they need no simulation
    payments: tuple[float, ...]  # the share that is paid in each year
    known: tuple[float, ...]  # the cumulative share that is incurred
    rates: tuple[float, ...]  # spot, for 1, 2... years

    def older_capital(self, factors: CapitalFactors, expected: float, simulated: Outline) -> float:
        losses = {"discounted_loss": self.terms.discount_factor * expected, "expected_loss": expected}
        return older_capital(factors, self.proportional, **losses, deviation=simulated.deviation)


@dataclass(frozen=True)
class Return:
    """Under one method of capital."""

    capital: float
    cost_of_capital: float
    technical_premium: float
    net_present_value: float  # expected, at the premium that is paid

    @property
    def rorac(self) -> float | None:
        """Formula 1.21, before tax and over the risk-free rate, as the cost of capital is."""
        return self.net_present_value / self.capital if self.capital > 0 else None

    @property
    def performance_excess(self) -> float:
        return self.net_present_value - self.cost_of_capital


@dataclass(frozen=True)
class PremiumShares:
    loss: float
    expenses: float
    capital: float


@dataclass(frozen=True, eq=False)
class Price:
    offer: Offer
    expected_loss: float
    reinstated: float  # expected, as a multiple of the premium
    premium: float  # that is paid
    loss: Outline
    value: Outline  # the reinsurer's net present value
    losing: float  # the share of the years in which that is below 0
    returns: dict[str, Return]  # by method
    tracs: dict[str, Trac]

    @property
    def chosen(self) -> Return:
        return self.returns[self.offer.basis.method]

    @property
    def trac(self) -> Trac:
        """By the chosen method, or by the diversification function if that is the older one."""
        return self.tracs.get(self.offer.basis.method, self.tracs["trac"])

    @property
    def discounted_loss(self) -> float:
        return self.expected_loss * self.offer.terms.discount_factor

    @property
    def reinstatement_premiums(self) -> float:
        """Expected and discounted, at the technical premium."""
        return self.chosen.technical_premium * self.reinstated * self.offer.terms.discount_factor

    @property
    def external_expenses(self) -> float:
        """On the technical premium and its reinstatement premiums."""
        return self.offer.terms.external_expenses * (self.chosen.technical_premium + self.reinstatement_premiums)

    @property
    def premium_shares(self) -> PremiumShares:
        """What the technical premium, with its reinstatement premiums, pays for."""
        premium = self.chosen.technical_premium
        with_reinstatements = 1 + self.offer.terms.discount_factor * self.reinstated
        loss = self.discounted_loss / premium / with_reinstatements
        capital = self.chosen.cost_of_capital / premium / with_reinstatements
        return PremiumShares(loss, 1 - loss - capital, capital)


def price(offer: Offer, ceded: Amounts, reinstated: Amounts) -> Price:
    """Capital is that of the premium that is paid. Without a quote, the two are found together."""
    terms, basis, loss = offer.terms, offer.basis, Outline.of(ceded)
    expected, renewals = offer.expected or (loss.mean, float(reinstated.mean()))
    rate, function = basis.parameters.required.cost_of_capital, basis.function
    older = offer.older_capital(basis.factors, expected, loss)
    delay = float(np.dot(offer.payments, np.arange(len(offer.payments)) + 0.5))
    development = TreatyDevelopment(np.array(offer.known), delay, np.array(offer.rates))
    found: dict[tuple[str, float], Trac] = {}

    def revised(method: str, premium: float) -> Trac:
        # Without reinstatement premiums, the premium moves every year alike, and so only the minimum.
        if (key := (method, premium * bool(renewals))) not in found:
            values = terms.net_present_value(key[1], ceded, reinstated)
            found[key] = trac(values, 0.0, development, function, basis.parameters, method == "weighted")
        return replace(found[key], minimum=basis.parameters.minimum * premium)

    def under(method: str, premium: float) -> Return:
        capital = older if method == "variation" else revised(method, premium).capital
        value = float(terms.net_present_value(premium, expected, renewals))
        return Return(capital, rate * capital, terms.technical_premium(expected, rate * capital, renewals), value)

    premium = terms.technical_premium(expected, rate * older, renewals) if offer.premium is None else offer.premium
    for _step in range(50 if offer.premium is None else 0):
        before, premium = premium, under(basis.method, premium).technical_premium
        if abs(premium - before) <= 1e-9 * premium:
            break
    values = terms.net_present_value(premium, ceded, reinstated)
    value, losing = Outline.of(values), float(np.mean(values < 0))
    returns = {method: under(method, premium) for method in CAPITAL_METHODS}
    tracs = {method: revised(method, premium) for method in CAPITAL_METHODS[1:]}
    return Price(offer, expected, renewals, premium, loss, value, losing, returns, tracs)
