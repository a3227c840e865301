"""Geographical diversification of premium and reserve risk (Articles 116 and 147, Annex III)."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from app.engine.capital.premium_reserve import members_by_risk_segment
from app.engine.capital.volumes import Volumes
from app.engine.rules import Rules


@dataclass(frozen=True)
class Spread:
    """How a segment's volumes divide between regions. Each mapping adds up to 1."""

    premiums: Mapping[int, float]
    reserves: Mapping[int, float]


@dataclass(frozen=True, eq=False)
class Diversification:
    module: str
    risk_segment: str
    volumes: Mapping[int, float]  # by region
    unplaced: float  # the volume of segments that have no spread
    allowed: bool
    index: float  # DIV
    factor: float  # on the volume


def concentration(volumes: Sequence[float], unplaced: float = 0.0) -> float:
    """DIV. A volume whose region is unknown joins the largest, which gives the least credit."""
    amounts = np.array(sorted(volumes) or [0.0])
    amounts[-1] += unplaced
    return float(((amounts / amounts.sum()) ** 2).sum()) if amounts.sum() > 0 else 1.0


def diversifications(volumes: Volumes, spreads: Mapping[int, Spread], rules: Rules) -> list[Diversification]:
    """On today's volumes, for each risk segment of which a segment has a spread."""
    return [
        _diversification(module, name, rows, volumes, spreads, rules)
        for module in ("health", "non_life")
        for name, rows in members_by_risk_segment(volumes.segments, module).items()
        if any(row in spreads for row in rows)
    ]


def _diversification(
    module: str, name: str, rows: list[int], volumes: Volumes, spreads: Mapping[int, Spread], rules: Rules
) -> Diversification:
    # Annex III takes the maximum and the floor region by region. The columns are next, last, later and claims.
    regions: dict[int | None, np.ndarray] = defaultdict(lambda: np.zeros(4))
    sources = (volumes.net_premium_next, volumes.net_premium_last, volumes.net_premium_later, volumes.net_claims)
    for row in rows:
        today = np.array([source[row, 0] for source in sources])
        if (spread := spreads.get(row)) is None:
            regions[None] += today
            continue
        for region in {*spread.premiums, *spread.reserves}:
            regions[region] += today * [*[spread.premiums.get(region, 0.0)] * 3, spread.reserves.get(region, 0.0)]
    totals = {region: float(max(one[:2]) + one[2] + max(one[3], 0)) for region, one in regions.items()}
    placed = {region: total for region, total in totals.items() if region is not None}
    key = f"geography.excluded.{name}"
    specific = any(volumes.segments[row].volatilities for row in rows)
    allowed = (key not in rules or not rules[key]) and not specific
    index = concentration(list(placed.values()), totals.get(None, 0.0)) if allowed else 1.0
    factor = 1 - rules["geography.diversifiable"] * (1 - index)
    return Diversification(module, name, dict(sorted(placed.items())), totals.get(None, 0.0), allowed, index, factor)
