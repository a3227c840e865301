"""All that an ORSA finds, with the risk profile, the overall solvency needs and the tolerances by risk."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from app.closing.reserving.calculate.reserved import ReservedTriangle
from app.closing.solvency.calculate import Assessment, assess
from app.engine.capital.aggregation import within
from app.engine.orsa.accounts import TaxableProfits, YearEndPosition
from app.engine.provisions.segment import Segment
from app.engine.reserving.specific_volatility import Volatility
from app.model.closing import Closing
from app.studies.orsa.calculate.board import Board
from app.studies.orsa.calculate.deviation import ModuleDeviations
from app.studies.orsa.calculate.exposures import absorbing_as
from app.studies.orsa.calculate.futures import Futures
from app.studies.orsa.calculate.opening import Opening
from app.studies.orsa.calculate.plan import BusinessPlan, Stress
from app.studies.orsa.calculate.searches import Solution
from app.studies.orsa.calculate.size import SizeTests
from app.studies.orsa.calculate.stresses import Course, Reverse
from app.studies.orsa.inputs.settings import TARGET
from app.studies.orsa.inputs.tables import OTHER_RISKS

Measured = Mapping[str, Mapping[str, Volatility]]  # by segment, then `premium` or `reserve`

_FULL_CREDIBILITY = 100  # years


@dataclass(frozen=True)
class Departure:
    segment: str
    risk: str
    standard: float
    own: Volatility | None
    credibility: float
    blended: float


@dataclass(frozen=True, eq=False)
class RiskProfile:
    departures: Sequence[Departure]
    scr: float  # of the closing
    blended_scr: float
    unblended_scr: float
    presumed: float  # the thresholds of Article 279
    certain: float
    is_overridden: bool  # an entered charge stands in for one that her volatilities would move

    @property
    def deviation(self) -> float:
        return self.blended_scr / self.scr - 1

    @property
    def is_measured(self) -> bool:
        return any(one.own for one in self.departures)


@dataclass(frozen=True, eq=False)
class Tolerances:
    """At the tightest year-end of the plan, every charge may grow by `factor` before coverage meets its target."""

    standing: YearEndPosition
    factor: float
    limits: Mapping[str, float]

    def of(self, risk: str) -> float:
        return self.factor * self.standing.charges[risk]


def measured_volatilities(by_segment: Mapping[str, ReservedTriangle], segments: Sequence[Segment]) -> Measured:
    """The one that the closing uses, if it uses one. Otherwise the triangle's comes first, for reserve risk."""
    found: dict[str, dict[str, Volatility]] = {}
    for segment in segments:
        own = by_segment[segment.name].volatilities if segment.name in by_segment else {}
        usable = {method.partition(".")[0]: one for method, one in own.items() if isinstance(one, Volatility)}
        found[segment.name] = {} if segment.line.is_life else {**usable, **segment.volatilities}
    return found


def with_volatilities(segments: Sequence[Segment], measured: Measured) -> list[Segment]:
    return [replace(one, volatilities=measured[one.name]) for one in segments]


def scr_with(assessment: Assessment, measured: Measured) -> float:
    return assessed_with(assessment, measured).scr


def assessed_with(assessment: Assessment, measured: Measured) -> Assessment:
    underwriting = assessment.underwriting
    business = replace(underwriting.business, segments=with_volatilities(underwriting.business.segments, measured))
    moved = assess(business, assessment.rules, assessment.choices.simulated, underwriting.catastrophes)
    return absorbing_as(assessment, moved)


def risk_profile(assessment: Assessment, measured: Measured) -> RiskProfile:
    rules, segments, departures = assessment.rules, assessment.undertaking.segments, []
    whole = {
        name: {risk: replace(one, years=_FULL_CREDIBILITY) for risk, one in own.items()}
        for name, own in measured.items()
    }
    for segment in (one for one in segments if not one.line.is_life):
        name = segment.line.risk_segment
        for risk in ("premium", "reserve"):
            standard, own = rules[f"{risk}_sigma.{name}"], measured[segment.name].get(risk)
            blend = (own.credibility(name, rules), own.blended(risk, name, rules)) if own else (0.0, standard)
            departures.append(Departure(segment.name, risk, standard, own, *blend))
    scrs = assessment.scr, scr_with(assessment, measured), scr_with(assessment, whole)
    moved = {f"{one.line.module}.premium_reserve" for one in segments if measured[one.name]}
    is_overridden = not moved.isdisjoint(within(assessment.undertaking.entered))
    return RiskProfile(departures, *scrs, rules["deviation.presumed"], rules["deviation.certain"], is_overridden)


def tolerances(standings: Sequence[YearEndPosition], target: float, limits: Mapping[str, float]) -> Tolerances:
    def factor(one: YearEndPosition) -> float:
        absorbed = one.charges["total"] - one.scr
        return max(one.own_funds / target + absorbed, 0.0) / one.charges["total"]

    tightest = min(standings, key=factor)
    return Tolerances(tightest, factor(tightest), limits)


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
    board: Board
    size: SizeTests
    modules: ModuleDeviations
    reverse: Sequence[Reverse] = ()
    solutions: Sequence[Solution] = ()
    solutions_rest_on: frozenset[str] = frozenset()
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
        return [scr + others + self.modules.added for scr in self.own_scrs]

    def chances(self, futures: Futures) -> dict[str, tuple[Sequence[float], float]]:
        """Of a breach at each year-end, and at one of them at least."""
        levels = {"target": (self.target, False), "scr": (1.0, False), "mcr": (1.0, True)}
        found = {key: futures.breaches(*level) for key, level in levels.items()}
        return {key: (by_year.tolist(), ever) for key, (by_year, ever) in found.items()}
