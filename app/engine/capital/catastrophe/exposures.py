"""What the non-life scenarios strike, apart from sums insured by zone."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts
from app.engine.capital.catastrophe.charge import Charge, scenario
from app.engine.capital.geography import concentration
from app.engine.reinsurance.programme import GrossLoss, InuringTreaty, Settlement, settle
from app.engine.rules import Rules


@dataclass(frozen=True)
class Exposure:
    kind: str
    segment: int
    amount: float = 0.0  # a sum insured or a premium
    number: int = 0  # of vehicles, or of the risks in a concentration
    limit: float | None = None  # None is unlimited
    region: int | None = None  # of Annex III
    name: str = ""


@dataclass(frozen=True, eq=False)
class CatastropheCover:
    exposures: Sequence[Exposure]
    programme: Sequence[InuringTreaty]
    segments: int
    unit: float  # euros per unit of amount
    rules: Rules

    def of(self, *kinds: str) -> list[Exposure]:
        return [one for one in self.exposures if one.kind in kinds and (one.amount or one.number)]

    def by_segment(self, exposures: Iterable[Exposure]) -> Amounts:
        amounts = np.zeros(self.segments)
        for one in exposures:
            amounts[one.segment] += one.amount
        return amounts

    def settle(self, peril: str, amounts: Amounts, risks: int = 0, events: int = 1) -> Settlement:
        return settle(GrossLoss(peril, np.atleast_2d(amounts), risks, events), self.programme)

    def on_premiums(self, kind: str, peril: str, factor_key: str, by_region: bool = False) -> Charge | None:
        """A scenario that costs a share of the premiums of one kind, and is no event."""
        if not (exposures := self.of(kind)):
            return None
        premiums, factor = self.by_segment(exposures), self.rules[factor_key]
        if by_region:
            factor *= self.spread_factor(exposures)
        return scenario(kind, self.settle(peril, factor * premiums, events=0), exposure=float(premiums.sum()))

    def spread_factor(self, exposures: Sequence[Exposure]) -> float:
        """0.5 × DIV + 0.5. Premiums without a region go to the largest one."""
        regions: dict[int | None, float] = defaultdict(float)
        for one in exposures:
            regions[one.region] += one.amount
        unplaced = regions.pop(None, 0.0)
        weight = self.rules["catastrophe.diversifiable"]
        return 1 - weight + weight * concentration(list(regions.values()), unplaced)


def single_risks(exposures: Sequence[Exposure]) -> list[list[Exposure]]:
    """Exposures that bear one name are one risk."""
    risks: dict[str | int, list[Exposure]] = defaultdict(list)
    for index, one in enumerate(exposures):
        risks[one.name.casefold() or index].append(one)
    return list(risks.values())
