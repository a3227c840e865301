"""A projected year's accounts, tax and movement, and the position at its end (Article 45 of the Directive)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from app.engine.arrays import Amounts, ratio
from app.engine.curves.curve import Curve, Discounting
from app.engine.orsa.underwriting import Technical
from app.engine.provisions.cash_flows import CashFlows, cash_flows
from app.engine.provisions.segment import Segment
from app.engine.undertaking import Undertaking


@dataclass(frozen=True, eq=False)
class YearEndPosition:
    day: date
    rules: str
    investments: float
    recoverables: float
    other_assets: float
    best_estimate: float  # gross
    risk_margin: float
    deferred_taxes: float  # a net liability
    excess: float  # of assets over liabilities
    own_funds: float  # eligible for the SCR
    minimum_funds: float  # eligible for the MCR
    scr: float
    mcr: float
    charges: Mapping[str, float]  # by risk

    @property
    def coverage(self) -> float:
        return float(ratio(self.own_funds, self.scr))

    @property
    def minimum_coverage(self) -> float:
        return float(ratio(self.minimum_funds, self.mcr))

    @property
    def assets(self) -> float:
        return self.investments + self.recoverables + self.other_assets

    @property
    def other_liabilities(self) -> float:
        return self.assets - self.best_estimate - self.risk_margin - self.deferred_taxes - self.excess


@dataclass(frozen=True)
class YearAccounts:
    """The result of one year, by statutory conventions. A charge is negative."""

    premiums: float
    claims: float
    expenses: float
    reinsurance: float
    investment_income: float
    other_result: float
    tax: float = 0.0

    @property
    def technical(self) -> float:
        return self.premiums + self.claims + self.expenses + self.reinsurance

    @property
    def before_tax(self) -> float:
        return self.technical + self.investment_income + self.other_result

    @property
    def result(self) -> float:
        return self.before_tax + self.tax

    @property
    def combined_ratio(self) -> float | None:
        """With the cost of reinsurance, over gross premiums."""
        return 1 - self.technical / self.premiums if self.premiums else None


@dataclass(frozen=True)
class RunningTotals:
    """What the years so far have added to today's accounts."""

    invested: float = 0.0  # at book value: the markets' moves stay unrealised
    provisions: float = 0.0  # net of reinsurance
    tax_losses: float = 0.0  # carried forward

    def taxed(self, accounts: YearAccounts, tax_rate: float) -> YearAccounts:
        taxable, _carried = taxable_result(accounts.before_tax, self.tax_losses)
        return replace(accounts, tax=0.0 - tax_rate * float(taxable))

    def after(self, accounts: YearAccounts, invested: float, provided: Amounts) -> "RunningTotals":
        claims, unearned, ceded = provided
        _taxable, losses = taxable_result(accounts.before_tax, self.tax_losses)
        return RunningTotals(self.invested + invested, self.provisions + claims + unearned - ceded, float(losses))


def taxable_result(before_tax: Amounts | float, losses: Amounts | float) -> tuple[Amounts, Amounts]:
    """Tax is due on the result less the losses carried forward, and is never refunded. With the losses then left."""
    return np.maximum(before_tax - losses, 0.0), np.maximum(losses - before_tax, 0.0)


def accounts_before_tax(
    technical: Technical, provided: Amounts, default_loss: float, income: float, other_result: float
) -> YearAccounts:
    """`provided` is the year's change in each of the `booked_provisions`."""
    claims, unearned, ceded = provided
    return YearAccounts(
        premiums=technical.received - unearned,
        claims=-technical.claims_paid - claims,
        expenses=-technical.expenses,
        reinsurance=technical.recovered + ceded - technical.premiums_ceded - default_loss,
        investment_income=income,
        other_result=other_result,
    )


def interest_on_cash(uninvested: float, borrowed: float, rate: float) -> float:
    """What is not invested earns the risk-free rate, and what is borrowed costs it."""
    return rate * (uninvested - borrowed)


def excess_of_assets(investments: float, others: float, net_provisions: float) -> float:
    """Without a balance sheet, `others` is what today's own funds hold besides investments and provisions."""
    return investments + others - net_provisions


def half_year_interest(cash: float, curve: Curve) -> float:
    """On cash that comes in at mid-year, at the forward rate."""
    return cash * float(curve.discount(0.5) / curve.discount(1.0) - 1)


@dataclass(frozen=True)
class ProvisionsMovement:
    """What a year's cash and net best estimate add to own funds, by cause. A gain is positive."""

    unwinding: float
    business: float  # as planned
    experience: float  # against the plan
    curve: float  # against the opening forward rates
    default_adjustment: float  # Article 61


def provisions_movement(
    first: Undertaking, last: Undertaking, cash: float, planned: Sequence[Segment], planned_cash: float
) -> ProvisionsMovement:
    """The year went from `first` to `last` and brought in `cash`. The plan would have ended with `planned`."""

    opening = first.valuation_discounting

    def a_year_on(flows: CashFlows) -> float:
        """Of flows that start after that year, at the opening forward rates."""
        forward = Discounting(opening.curve.after(1), flows.claims.shape[1], opening.mid_year)
        return float(flows.net.present(forward).sum())

    held = first.flows.net
    expected = float(held.amounts[:, 0].sum() + held.values(opening)[:, 1].sum())
    actual = a_year_on(last.flows)
    planned_cost = (actual if list(planned) == list(last.segments) else a_year_on(cash_flows(planned))) - planned_cash
    return ProvisionsMovement(
        unwinding=_worth(first) - expected,
        business=expected - planned_cost,
        experience=planned_cost - (actual - cash),
        curve=actual - _worth(last),
        default_adjustment=_adjustment(last) - _adjustment(first),
    )


def _worth(undertaking: Undertaking) -> float:
    return float(undertaking.flows.net.present(undertaking.valuation_discounting).sum())


def _adjustment(undertaking: Undertaking) -> float:
    estimate = undertaking.best_estimate
    return float((estimate.claims_adjustment + estimate.premiums_adjustment)[:, 0].sum())


@dataclass(frozen=True, eq=False)
class TaxableProfits:
    """Those that are still made after the loss of the SCR (Article 207)."""

    parts: Mapping[str, Sequence[float]]  # by year

    @property
    def by_year(self) -> list[float]:
        return [sum(year) for year in zip(*self.parts.values(), strict=True)]

    @property
    def total(self) -> float:
        return max(sum(self.by_year), 0.0)


def excess_after_loss(today: YearEndPosition, absorbed_by_provisions: float) -> float:
    """Before deferred taxes, which rest on these very profits. An absorption is negative."""
    return today.excess + today.deferred_taxes - (today.charges["total"] + absorbed_by_provisions)


def profits_after_loss(movements: Sequence[Mapping[str, float]], left: float, curve: Curve) -> TaxableProfits:
    """Only what today's balance sheet does not hold already, with what is `left` at the risk-free forward rates."""
    prices = curve.discount(range(len(movements) + 1))
    parts = {part: [year[part] for year in movements] for part in ("business", "other_result")}
    return TaxableProfits(parts | {"interest": (left * (prices[:-1] / prices[1:] - 1)).tolist()})
