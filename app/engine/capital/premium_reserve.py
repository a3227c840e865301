"""Premium and reserve risk of non-life (Articles 115 to 117) and of health (Articles 146 to 148)."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from app.engine.arrays import Amounts, Mask, ratio, shares
from app.engine.capital.aggregation import aggregate
from app.engine.capital.volumes import Volumes
from app.engine.provisions.segment import Segment
from app.engine.rules import Rules


@dataclass(frozen=True, eq=False)
class RiskSegment:
    """One segment of Annex II or XIV, along time."""

    name: str
    premium_volume: Amounts
    reserve_volume: Amounts
    premium_sigma: float
    reserve_sigma: float
    deviation: Amounts  # sigma × volume, as contributions of the undertaking's segments

    def volume(self, geographical_factor: float) -> float:
        """Article 116(2), today."""
        return float(self.premium_volume[0] + self.reserve_volume[0]) * geographical_factor


class PremiumVolume(NamedTuple):
    """The terms of Article 116(3) today, net. The later two are discounted."""

    coming: float
    past: float
    existing: float
    future: float


def premium_volume_terms(volumes: Volumes, rows: Sequence[int]) -> PremiumVolume:
    """Of one risk segment, in the undertaking's own SCR."""
    coming, past, later = (
        one[rows, 0] for one in (volumes.net_premium_next, volumes.net_premium_last, volumes.net_premium_later)
    )
    premiums = [volumes.segments[row].premiums for row in rows]
    future = later * ratio(
        [one.future_later for one in premiums], [one.existing_later + one.future_later for one in premiums]
    )
    return PremiumVolume(*(float(one.sum()) for one in (coming, past, later - future, future)))


def members_by_risk_segment(segments: Sequence[Segment], module: str) -> dict[str, list[int]]:
    members = defaultdict(list)
    for index, segment in enumerate(segments):
        if segment.line.module == module:
            members[segment.line.risk_segment].append(index)
    return members


def capped_by_board(segments: Sequence[Segment]) -> Mask:
    """Articles 116(4) and 147(4). The cap is on a whole risk segment, so all that will earn premium in it need it."""
    free = {one.line.risk_segment for one in segments if one.premiums.next and not one.premiums.capped}
    capped = {one.line.risk_segment for one in segments if one.premiums.capped and not one.line.is_life} - free
    return np.array([one.line.risk_segment in capped for one in segments])


def premium_reserve_risk(volumes: Volumes, module: str, rules: Rules) -> Amounts:
    parts = risk_segments(volumes, module, rules)
    if not parts:
        return np.zeros_like(volumes.net_claims)
    correlation = rules.correlation(f"{module}.premium_reserve", [part.name for part in parts])
    return rules[f"{module}.premium_reserve_multiple"] * aggregate([part.deviation for part in parts], correlation)


def overall_sigma(charge: float, volume: float, module: str, rules: Rules) -> float:
    """The volatility that gives this charge by Article 115 or 146."""
    return charge / rules[f"{module}.premium_reserve_multiple"] / volume


def risk_segments(volumes: Volumes, module: str, rules: Rules) -> list[RiskSegment]:
    members = members_by_risk_segment(volumes.segments, module)
    return [_risk_segment(name, rows, volumes, rules) for name, rows in members.items()]


def _risk_segment(name: str, rows: list[int], volumes: Volumes, rules: Rules) -> RiskSegment:
    # The maximum and the floor apply to the risk segment as a whole.
    coming, past = volumes.net_premium_next[rows], volumes.net_premium_last[rows]
    premiums = np.where(coming.sum(axis=0) >= past.sum(axis=0), coming, past) + volumes.net_premium_later[rows]
    reserves = volumes.net_claims[rows] * (volumes.net_claims[rows].sum(axis=0) > 0)

    segments = [volumes.segments[row] for row in rows]
    premium_sigmas = segment_sigmas("premium", segments, rules) * non_proportional_factor(segments, rules)
    reserve_sigmas = segment_sigmas("reserve", segments, rules)
    spread = volumes.volume_factors.get(name, 1.0)
    on_premiums, on_reserves = spread * premium_sigmas * premiums, spread * reserve_sigmas * reserves
    if volumes.simulated_claims is not None and volumes.simulated_charge is not None:
        rest = volumes.net_claims[rows] - volumes.simulated_claims[rows]
        multiple = rules[f"{segments[0].line.module}.premium_reserve_multiple"]
        on_reserves = spread * reserve_sigmas * rest * (rest.sum(axis=0) > 0)
        on_reserves = on_reserves + volumes.simulated_charge[rows] / multiple

    premium, reserve = on_premiums.sum(axis=0), on_reserves.sum(axis=0)
    linked = rules["premium_reserve.correlation"]
    variance = on_premiums * (premium + linked * reserve) + on_reserves * (reserve + linked * premium)
    deviation = np.zeros_like(volumes.net_claims)
    deviation[rows] = ratio(variance, np.sqrt(np.maximum(variance.sum(axis=0), 0)))
    sigmas = _today(premium_sigmas, premiums), _today(reserve_sigmas, reserves)
    return RiskSegment(name, premiums.sum(axis=0), reserves.sum(axis=0), *sigmas, deviation)


def segment_sigmas(risk: str, segments: Sequence[Segment], rules: Rules) -> Amounts:
    """A column: the standard volatility, or a segment's own after credibility."""
    name = segments[0].line.risk_segment
    standard = rules[f"{risk}_sigma.{name}"]
    owns = (segment.volatilities.get(risk) for segment in segments)
    return np.array([[own.blended(risk, name, rules) if own else standard] for own in owns])


def _today(sigmas: Amounts, volumes: Amounts) -> float:
    if sigmas.min() == sigmas.max():
        return float(sigmas[0, 0])
    return float(sigmas[:, 0] @ shares(np.abs(volumes[:, 0])))


def non_proportional_factor(segments: Sequence[Segment], rules: Rules) -> float:
    """Article 117(3), for segments of one risk segment. Where cover is required, all that earn premium need it."""
    key = f"non_proportional_factor.{segments[0].line.risk_segment}"
    if key not in rules:
        return 1.0
    uncovered = any(not one.excess_of_loss and (one.premiums.next or one.premiums.last) for one in segments)
    return 1.0 if rules["non_proportional_factor.needs_cover"] and uncovered else rules[key]
