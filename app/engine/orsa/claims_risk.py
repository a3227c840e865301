"""Simulated years of premium and reserve risk: log-normal, and linked as the standard formula links them."""

from collections.abc import Sequence

import numpy as np

from app.engine.arrays import Amounts
from app.engine.capital.premium_reserve import members_by_risk_segment, non_proportional_factor, segment_sigmas
from app.engine.provisions.segment import Segment
from app.engine.rules import Rules
from app.engine.samples.correlations import correlation_factor


def claims_volatilities(segments: Sequence[Segment], rules: Rules) -> tuple[Amounts, Amounts]:
    """The sigmas of premium and of reserve risk by segment, and the correlations between all of them, in that order."""
    sigmas, between = np.zeros((2, len(segments))), np.eye(len(segments))
    for module in ("non_life", "health"):
        members = members_by_risk_segment(segments, module)
        correlations = rules.correlation(f"{module}.premium_reserve", list(members))
        for first, rows in enumerate(members.values()):
            own = [segments[row] for row in rows]
            sigmas[0, rows] = segment_sigmas("premium", own, rules)[:, 0] * non_proportional_factor(own, rules)
            sigmas[1, rows] = segment_sigmas("reserve", own, rules)[:, 0]
            for second, others in enumerate(members.values()):
                between[np.ix_(rows, others)] = correlations[first, second]
    linked = rules["premium_reserve.correlation"]
    return sigmas, np.asarray(np.kron([[1, linked], [linked, 1]], between), dtype=float)


def claims_surprises(
    segments: Sequence[Segment], loss_ratios: Amounts, count: int, generator: np.random.Generator, rules: Rules
) -> tuple[Amounts, Amounts]:
    """The relative excess of each year's claims and of its opening reserves: paths by years by segments, of mean 0.

    `loss_ratios` are by year and segment. The sigma of premium risk is a share of premiums, not of claims.
    """
    sigmas, correlations = claims_volatilities(segments, rules)
    on_claims = np.divide(sigmas[0], loss_ratios, out=np.zeros_like(loss_ratios), where=loss_ratios > 0)
    variances = np.log1p(np.hstack([on_claims, np.broadcast_to(sigmas[1], on_claims.shape)]) ** 2)
    scores = generator.standard_normal((count, *variances.shape)) @ correlation_factor(correlations).T
    excess = np.expm1(np.sqrt(variances) * scores - variances / 2)
    return excess[..., : len(segments)], excess[..., len(segments) :]
