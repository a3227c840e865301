"""Every programme on the same simulated years: each treaty's price, and what the cedant is left to bear."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from zlib import crc32

import numpy as np

from app.engine.treaties.pricing import Offer, Outline, Price, price
from app.engine.treaties.years import LossModel, TreatyCover, simulate_years


@dataclass(frozen=True)
class Placement:
    """One programme's treaties on one portfolio."""

    programme: str
    names: tuple[str, ...]
    covers: tuple[TreatyCover, ...]
    offers: tuple[Offer, ...]
    commissions: tuple[float, ...]  # as shares of the premium


@dataclass(frozen=True)
class SubjectPortfolio:
    name: str
    model: LossModel
    placements: tuple[Placement, ...]

    @property
    def effort(self) -> float:
        """For each simulated year, in claims put through a layer."""
        return sum((self.model.frequency.mean + 12) * (1 + len(one.covers)) for one in self.placements)


@dataclass(frozen=True, eq=False)
class SimulatedProgrammes:
    prices: dict[str, Price]  # by treaty
    gross: Outline | None  # None if its mean is infinite
    burdens: dict[str, Outline]  # by programme: the claims that are kept, plus premiums less commissions


def simulate_programmes(
    subjects: Sequence[SubjectPortfolio], count: int, seed: int, progress: Callable[[float], None]
) -> SimulatedProgrammes:
    """Portfolios are independent. Each has its own seed, so that adding one leaves the others as they were."""
    placed = [(subject, one) for subject in subjects for one in subject.placements]
    gross, prices = np.zeros(count), {}
    effects = {one.programme: np.zeros(count) for _subject, one in placed}
    for done, (subject, one) in enumerate(placed):
        generator = np.random.Generator(np.random.SFC64([seed, crc32(subject.name.encode())]))

        def report(fraction: float, done: int = done) -> None:
            progress((done + 0.7 * fraction) / len(placed))

        years = simulate_years(subject.model, one.covers, count, generator, report)
        if one is subject.placements[0]:
            gross += years.gross
        for index, name in enumerate(one.names):
            found = prices[name] = price(one.offers[index], years.ceded[index], years.reinstated[index])
            paid = found.premium * (1 - one.commissions[index]) * (1 + years.reinstated[index])
            effects[one.programme] += paid - years.ceded[index]
            progress((done + 0.7 + 0.3 * (index + 1) / len(one.names)) / len(placed))
    if not all(np.isfinite(subject.model.mean) for subject in subjects):
        return SimulatedProgrammes(prices, None, {})
    burdens = {name: Outline.of(gross + one) for name, one in effects.items()}
    return SimulatedProgrammes(prices, Outline.of(gross), burdens)
