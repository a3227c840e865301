"""From a probability to a plain verdict."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

Verdict = Literal["holds", "doubtful", "rejected", "too_little_data"]

# With fewer degrees of freedom over the whole triangle, a test finds nothing and its normal law is far off.
LEAST_FREEDOM = 10


@dataclass(frozen=True)
class Judgement:
    verdict: Verdict
    statistic: float | None = None
    probability: float | None = None  # of so large a statistic, were the assumption true
    steps: tuple[int, ...] = ()  # those that fail by themselves


def verdict_of(probability: float | None, level: float) -> Verdict:
    if probability is None:
        return "too_little_data"
    return "rejected" if probability < level else "doubtful" if probability < 2 * level else "holds"


def check(statistic: float | None, probability: float | None, level: float) -> Judgement:
    return Judgement(verdict_of(probability, level), statistic, probability)


def pooled_check(
    statistic: float | None, probability: float | None, by_step: Mapping[int, float], level: float
) -> Judgement:
    """Steps of opposite signs cancel in a pooled statistic, so one that stands out among them all raises a doubt."""
    verdict = verdict_of(probability, level)
    if verdict == "holds" and any(one * len(by_step) < level for one in by_step.values()):
        verdict = "doubtful"
    failing = () if probability is None else tuple(step for step, one in by_step.items() if one < level)
    return Judgement(verdict, statistic, probability, failing)


def together(checks: Iterable[Judgement], level: float) -> Judgement:
    """Simes's rule, so that an assumption is not rejected more often for having more tests."""
    ordered = sorted(one.probability for one in checks if one.probability is not None)
    adjusted = (one * len(ordered) / rank for rank, one in enumerate(ordered, start=1))
    return check(None, min(adjusted, default=None), level)
