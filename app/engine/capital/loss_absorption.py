"""Deferred taxes (Article 15), and the losses that they and the provisions absorb (Articles 205 to 207)."""

from dataclasses import dataclass


@dataclass(frozen=True)
class TaxAbsorption:
    """Positive amounts, as template S.25.01 splits the adjustment."""

    loss: float
    maximum: float
    by_reversal: float  # of the net deferred tax liability
    by_future_profits: float

    @property
    def adjustment(self) -> float:
        return 0.0 - self.by_reversal - self.by_future_profits


def net_deferred_tax(revaluation: float, tax_rate: float, future_profits: float) -> float:
    """Positive for a liability. A net asset is recognised only as far as future profits can use it."""
    return tax_rate * max(revaluation, -future_profits)


def provisions_adjustment(basic_scr: float, net_basic_scr: float, discretionary_benefits: float) -> float:
    """Article 206."""
    return 0.0 - max(min(basic_scr - net_basic_scr, discretionary_benefits), 0.0)


def tax_absorption(loss: float, tax_rate: float, net_liability: float, future_profits: float) -> TaxAbsorption:
    """Article 207. Profits that already support a net asset in the balance sheet cannot serve again."""
    maximum = tax_rate * max(loss, 0.0)
    by_reversal = min(maximum, max(net_liability, 0.0))
    unused = max(tax_rate * future_profits + min(net_liability, 0.0), 0.0)
    return TaxAbsorption(loss, maximum, by_reversal, min(maximum - by_reversal, unused))
