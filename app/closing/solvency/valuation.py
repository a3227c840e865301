"""A closing valued under its own rules, and under those that it is compared with."""

from dataclasses import dataclass, replace

from app.closing.books.calculate.books import traced_to_accounts, with_books
from app.closing.provisions.calculate import AddedProvisions, read_segments
from app.closing.provisions.part_year import rolled_on
from app.closing.reserving.calculate.reserved import simulated_charges
from app.closing.reserving.calculate.segments import ReservedSegments
from app.closing.rules.rule_sets import own_and_compared_rules
from app.closing.solvency.calculate import Assessment, assess, with_own_funds_moved
from app.closing.solvency.carrying import as_reported, carrying_notices
from app.closing.solvency.checks import market_problems, review, review_comparison
from app.closing.solvency.figures import closing_figures
from app.closing.underwriting.inputs.business import read_business
from app.engine.provisions.segment import Segment
from app.engine.rules import Rules
from app.model.closing import Closing
from app.model.figures import Figure
from app.model.recording import read_so_far, recording
from app.model.results import FeatureResults, Sources


@dataclass(frozen=True, eq=False)
class Valuation:
    assessment: Assessment
    figures: dict[str, Figure]  # with those of the studies that feed the closing
    compared: Assessment  # under the 2027 rules, or under those that they replace
    compared_figures: dict[str, Figure]

    @property
    def computed(self) -> Assessment:
        """With today's SCR, even where an earlier one is carried."""
        return replace(self.assessment, carries_scr=False) if self.assessment.carries_scr else self.assessment

    @property
    def closing(self) -> Closing:
        return self.assessment.closing


def value_closing(sources: Sources) -> FeatureResults:
    closing = with_books(sources.results)
    if found := list(market_problems(closing, *own_and_compared_rules(closing))):
        return FeatureResults(problems=found)
    with recording() as on_reserving:
        reserved = sources.results[ReservedSegments]
    segments = [
        replace(one, rests_on=one.rests_on.union(reserved.inputs.get(one.name, ())))
        for one in read_segments(closing, reserved.reservings, reserved.chosen_volatilities)
    ]
    with recording():
        for added in sources.results.every(AddedProvisions):
            segments = [_with_added(one, added) for one in segments]
    business = read_business(closing, segments, reserved.by_segment)
    segments, on_part_year = rolled_on(closing, business.segments, reserved.reservings)
    business = replace(business, segments=segments)

    def under(rules: Rules) -> Assessment:
        sources.checkpoint()
        return assess(business, rules, simulated_charges(reserved.by_segment, rules))

    assessment, compared = map(under, own_and_compared_rules(closing))
    compared = with_own_funds_moved(compared, assessment)
    on_computed = review_comparison(closing, assessment, compared)
    assessment = as_reported(assessment)
    figures = traced_to_accounts(closing_figures(assessment, on_reserving), closing) | sources.results.known_figures
    valuation = Valuation(assessment, figures, compared, closing_figures(compared, on_reserving))
    notices = [*on_part_year, *review(closing, assessment), *on_computed, *carrying_notices(assessment)]
    return FeatureResults(valuation, figures, notices, rules=assessment.rules)


def _with_added(segment: Segment, added: AddedProvisions) -> Segment:
    new = added.added_to(segment)
    return new if new is segment else replace(new, cover_rests_on=new.cover_rests_on | read_so_far())
