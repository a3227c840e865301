"""Own funds by tier (Article 70), and their limits (Article 82) as EIOPA's validation rules apply them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from app.engine.rules import Rules


class Tiers(NamedTuple):
    tier1: float = 0.0  # unrestricted
    tier1_restricted: float = 0.0
    tier2: float = 0.0
    tier3: float = 0.0

    @property
    def total(self) -> float:
        return float(sum(self))

    def plus(self, other: "Tiers") -> "Tiers":
        return Tiers(*(one + another for one, another in zip(self, other, strict=True)))

    def times(self, share: float) -> "Tiers":
        return Tiers(*(share * amount for amount in self))


class ItemsByNature(NamedTuple):
    equity: Tiers = Tiers()  # a part of the excess of assets over liabilities
    debt: Tiers = Tiers()  # liabilities that count as own funds
    reserve: Tiers = Tiers()  # taken off the reconciliation reserve
    deduction: Tiers = Tiers()  # taken off own funds
    ancillary: Tiers = Tiers()  # not yet called


@dataclass(frozen=True, eq=False)
class TieredFunds:
    """Entered own funds are all unrestricted tier 1, and have no items."""

    basic: Tiers
    ancillary: Tiers
    for_scr: Tiers
    for_mcr: Tiers
    items: Mapping[str, Tiers] = field(default_factory=dict)  # as entered, so deductions are positive
    reconciliation_reserve: float | None = None
    net_tax_asset: float = 0.0

    @property
    def entered(self) -> bool:
        return self.reconciliation_reserve is None


def tiered_funds(
    items: ItemsByNature, excess: float, net_tax_liability: float, scr: float, mcr: float, rules: Rules
) -> TieredFunds:
    """Article 70 for the reconciliation reserve, which is tier 1. A net deferred tax asset is tier 3 (Article 76)."""
    tax_asset = max(-net_tax_liability, 0.0)
    reserve = excess - items.equity.total - tax_asset - items.reserve.total
    basic = items.equity.plus(items.debt).plus(Tiers(tier1=reserve - items.deduction.total, tier3=tax_asset))
    eligible = eligible_for_scr(basic.plus(items.ancillary), scr, rules), eligible_for_mcr(basic, mcr, rules)
    return TieredFunds(basic, items.ancillary, *eligible, reconciliation_reserve=reserve, net_tax_asset=tax_asset)


def eligible_for_scr(available: Tiers, scr: float, rules: Rules) -> Tiers:
    restricted, tier2 = _within_restricted_limit(available, rules)
    room = rules["own_funds.limit.tiers_2_and_3"] * scr
    tier2 = min(tier2, room)
    tier3 = min(available.tier3, room - tier2, rules["own_funds.limit.tier_3"] * scr)
    return Tiers(available.tier1, restricted, tier2, tier3)


def eligible_for_mcr(basic: Tiers, mcr: float, rules: Rules) -> Tiers:
    """Neither tier 3 nor ancillary own funds count."""
    restricted, tier2 = _within_restricted_limit(basic, rules)
    return Tiers(basic.tier1, restricted, min(tier2, rules["own_funds.limit.tier_2_for_mcr"] * mcr))


def _within_restricted_limit(tiers: Tiers, rules: Rules) -> tuple[float, float]:
    """Restricted tier 1, and tier 2 with what is too much for it."""
    share, restricted = rules["own_funds.limit.restricted"], tiers.tier1_restricted
    if share < 1:
        restricted = min(restricted, share / (1 - share) * max(tiers.tier1, 0.0))
    return restricted, tiers.tier2 + tiers.tier1_restricted - restricted
