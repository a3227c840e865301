"""A projected year's accounts and tax, and the position at its end (Article 45 of the Directive)."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

from app.engine.arrays import Amounts, ratio
from app.engine.curves.curve import Curve
from app.engine.orsa.underwriting import Technical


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
        """Tax is due on the result less the losses carried forward, and is never refunded."""
        return replace(accounts, tax=0.0 - tax_rate * max(accounts.before_tax - self.tax_losses, 0.0))

    def after(self, accounts: YearAccounts, invested: float, provided: Amounts) -> "RunningTotals":
        claims, unearned, ceded = provided
        losses = max(-(accounts.before_tax - self.tax_losses), 0.0)
        return RunningTotals(self.invested + invested, self.provisions + claims + unearned - ceded, losses)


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
