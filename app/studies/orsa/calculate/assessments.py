"""The risk profile against the standard formula, the overall solvency needs, and the tolerances by risk."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from app.closing.reserving.calculate.reserved import ReservedTriangle
from app.closing.solvency.calculate import Assessment, assess
from app.engine.capital.aggregation import within
from app.engine.orsa.accounts import YearEndPosition
from app.engine.provisions.segment import Segment
from app.engine.reserving.specific_volatility import Volatility
from app.engine.rules import Rules
from app.studies.orsa.calculate.exposures import absorbing_as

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
    underwriting = assessment.underwriting
    business = replace(underwriting.business, segments=with_volatilities(underwriting.business.segments, measured))
    moved = assess(business, assessment.rules, assessment.choices.simulated, underwriting.catastrophes)
    return absorbing_as(assessment, moved).scr


def risk_profile(assessment: Assessment, measured: Measured) -> RiskProfile:
    rules = assessment.rules
    whole = {
        name: {risk: replace(one, years=_FULL_CREDIBILITY) for risk, one in own.items()}
        for name, own in measured.items()
    }
    departures = list(_departures(assessment.undertaking.segments, measured, rules))
    scrs = assessment.scr, scr_with(assessment, measured), scr_with(assessment, whole)
    moved = {f"{one.line.module}.premium_reserve" for one in assessment.undertaking.segments if measured[one.name]}
    is_overridden = not moved.isdisjoint(within(assessment.undertaking.entered))
    return RiskProfile(departures, *scrs, rules["deviation.presumed"], rules["deviation.certain"], is_overridden)


def _departures(segments: Sequence[Segment], measured: Measured, rules: Rules) -> Iterator[Departure]:
    for segment in (one for one in segments if not one.line.is_life):
        name = segment.line.risk_segment
        for risk in ("premium", "reserve"):
            standard, own = rules[f"{risk}_sigma.{name}"], measured[segment.name].get(risk)
            blend = (own.credibility(name, rules), own.blended(risk, name, rules)) if own else (0.0, standard)
            yield Departure(segment.name, risk, standard, own, *blend)


def tolerances(standings: Sequence[YearEndPosition], target: float, limits: Mapping[str, float]) -> Tolerances:
    def factor(one: YearEndPosition) -> float:
        absorbed = one.charges["total"] - one.scr
        return max(one.own_funds / target + absorbed, 0.0) / one.charges["total"]

    tightest = min(standings, key=factor)
    return Tolerances(tightest, factor(tightest), limits)
