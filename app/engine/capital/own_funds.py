"""The limits on the tiers of own funds (Article 82), as EIOPA's validation rules apply them."""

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
