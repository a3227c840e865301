"""A closing valued under its own rules, and under those that it is compared with."""

from dataclasses import dataclass

from app.closing.provisions.calculate import AddedProvisions, read_segments
from app.closing.reserving.calculate.reserved import simulated_charges
from app.closing.reserving.calculate.segments import ReservedSegments
from app.closing.rules.rule_sets import own_and_compared_rules
from app.closing.solvency.calculate import Assessment, assess, with_own_funds_moved
from app.closing.solvency.checks import market_problems, review, review_comparison
from app.closing.solvency.figures.closing import closing_figures
from app.closing.underwriting.inputs.business import read_business
from app.engine.rules import Rules
from app.model.closing import Closing
from app.model.figures import Figure
from app.model.results import FeatureResults, Sources


@dataclass(frozen=True, eq=False)
class Valuation:
    assessment: Assessment
    figures: dict[str, Figure]  # with those of the studies that feed the closing
    compared: Assessment  # under the 2027 rules, or under those that they replace
    compared_figures: dict[str, Figure]

    @property
    def closing(self) -> Closing:
        return self.assessment.closing


def value_closing(sources: Sources) -> FeatureResults:
    closing, reserved = sources.closing, sources.results[ReservedSegments]
    if found := list(market_problems(closing, *own_and_compared_rules(closing))):
        return FeatureResults(problems=found)
    segments = read_segments(closing, reserved.reservings, reserved.chosen_volatilities)
    for added in sources.results.every(AddedProvisions):
        segments = [added.added_to(one) for one in segments]
    business = read_business(closing, segments)

    def under(rules: Rules) -> Assessment:
        sources.checkpoint()
        return assess(business, rules, simulated_charges(reserved.by_segment, rules))

    assessment, compared = map(under, own_and_compared_rules(closing))
    compared = with_own_funds_moved(compared, assessment)
    figures = closing_figures(assessment) | sources.results.known_figures
    valuation = Valuation(assessment, figures, compared, closing_figures(compared))
    notices = [*review(closing, assessment), *review_comparison(closing, assessment, compared)]
    return FeatureResults(valuation, figures, notices, rules=assessment.rules)
