"""All that an ORSA finds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from app.engine.orsa.profits import TaxableProfits
from app.model.closing import Closing
from app.studies.orsa.calculate.assessments import RiskProfile, Tolerances
from app.studies.orsa.calculate.futures import Futures
from app.studies.orsa.calculate.opening import Opening
from app.studies.orsa.calculate.plan import BusinessPlan, Stress
from app.studies.orsa.calculate.stresses import Course, Reverse
from app.studies.orsa.inputs.settings import TARGET
from app.studies.orsa.inputs.tables import OTHER_RISKS


@dataclass(frozen=True, eq=False)
class Orsa:
    closing: Closing
    opening: Opening
    plan: BusinessPlan
    central: Course
    stresses: Mapping[Stress, Course]
    struck: Mapping[str, tuple[str, ...]]  # the path of the catastrophe scenario, and the name of the reinsurer
    profile: RiskProfile
    own_scrs: Sequence[float]  # at each date, with her own volatilities
    tolerances: Tolerances
    profits: TaxableProfits
    reverse: Sequence[Reverse] = ()
    futures: Futures | None = None
    futures_rest_on: frozenset[str] = frozenset()  # apart, since the futures may be kept from an earlier run

    @property
    def target(self) -> float:
        return float(self.closing[TARGET])

    @property
    def years(self) -> list[int]:
        return [day.year for day in self.plan.days]

    @property
    def worst_first(self) -> list[tuple[Stress, Course]]:
        return sorted(self.stresses.items(), key=lambda item: item[1].tightest.coverage)

    @property
    def needs(self) -> list[float]:
        others = float(sum(row["amount"] for row in self.closing[OTHER_RISKS].filled()))
        return [scr + others for scr in self.own_scrs]

    def chances(self, futures: Futures) -> dict[str, tuple[Sequence[float], float]]:
        """Of a breach at each year-end, and at one of them at least."""
        levels = {"target": (self.target, False), "scr": (1.0, False), "mcr": (1.0, True)}
        found = {key: futures.breaches(*level) for key, level in levels.items()}
        return {key: (by_year.tolist(), ever) for key, (by_year, ever) in found.items()}
