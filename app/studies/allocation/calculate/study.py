"""Running the allocation study: the tree is read, its copulas calibrated, and then it is simulated."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from app.engine.dependence.allocations import FEWEST_DEFAULTS, SAMPLED_ORDERS
from app.engine.dependence.marginals import ListedLosses
from app.engine.dependence.portfolio import SimulatedPortfolio, simulate_portfolio
from app.engine.notices import Notice
from app.engine.samples.risk_measures import RiskMeasure, tail_size
from app.language import _
from app.model.errors import Incomplete, InputError
from app.model.recording import read_so_far, recording
from app.model.results import FeatureResults, Sources
from app.model.tables import SETTINGS_TABLE
from app.studies.allocation.calculate.dependence import check_mentions, read_dependence
from app.studies.allocation.calculate.doubts import doubts
from app.studies.allocation.calculate.model import RiskTree
from app.studies.allocation.calculate.outline import checked_root, matched
from app.studies.allocation.calculate.risks import RiskReader
from app.studies.allocation.calculate.treaties import on_treaties
from app.studies.allocation.inputs import HORIZON, LEVEL, MEASURE, OF_A_TREATY, RISKS, SEED, SIMULATIONS
from app.studies.allocation.messages import AllocationNotices

MOST_RISKS = 100
_FEWEST_IN_TAIL = 10
_ADVISED_IN_TAIL = 500
_LARGE_ERROR = 0.03
_WITHOUT = {  # the methods that may fail
    "proportional": AllocationNotices.allocation_without_proportional,
    "covariance": AllocationNotices.allocation_without_covariance,
    "marginal": AllocationNotices.allocation_without_marginal,
    "myers_read": AllocationNotices.allocation_without_myers_read,
}


def study_allocation(sources: Sources, findings: FeatureResults) -> RiskTree:
    with recording() as tree_inputs:
        closing = matched(sources.closing)
        root = checked_root(closing)
    sources = replace(sources, results=replace(sources.results, closing=closing))
    findings.notices.extend(check_mentions(closing, root))
    model = RiskTree(closing, root, closing[SEED], tree_inputs)
    measure = RiskMeasure(closing[MEASURE], closing[LEVEL])
    count, risks = closing[SIMULATIONS], model.risks
    if len(risks) > MOST_RISKS:
        text = _("The tree has more than {most} risks. Merge some of them.")
        raise InputError(text.format(most=MOST_RISKS), RISKS.place())
    if tail_size(count, measure.level) < _FEWEST_IN_TAIL:
        text = _("Fewer than {fewest} simulations lie beyond this level. Simulate more, or lower the level.")
        findings.problems.append(InputError(text.format(fewest=_FEWEST_IN_TAIL), SETTINGS_TABLE.place()))

    # The tree's own simulation counts for as much of the progress as those of all its risks.
    drawn = [one for one in risks if one.filled["distribution"] in ("reserve", *OF_A_TREATY)]
    reader = RiskReader(sources, findings.notices, findings.seeds)
    for branch in root.walk():
        sources.checkpoint()
        try:
            if branch.is_group:
                with recording() as read:
                    model.dependences[branch.name] = read_dependence(closing, branch, findings.notices)
                model.tree_inputs |= read
            elif marginal := reader.read(branch, (drawn.index(branch) if branch in drawn else 0, 2 * len(drawn))):
                model.marginals[branch.name] = marginal
        except InputError as problem:
            findings.problems.append(problem)
    findings.problems.sort(key=lambda problem: isinstance(problem, Incomplete))
    model.inputs = read_so_far()
    if findings.problems:
        return model

    findings.notices.extend(_on_the_risks(model, count, closing[HORIZON]))
    findings.notices.extend((*on_treaties(sources, risks), *doubts(sources, model)))
    found = None
    if len(model.marginals) == len(risks):
        asked = (model.tree(), measure, count, model.seed)
        part = (1, 2) if drawn else (0, 1)
        found = sources.simulator.once(asked, lambda progress: simulate_portfolio(*asked, progress), part)
    if isinstance(found, Notice):
        findings.problems.append(InputError(AllocationNotices.describe(found), RISKS.place()))
        return model
    findings.simulated["tree"] = found is not None
    if found is None:
        findings.pending.add("tree")
        findings.notices.append(AllocationNotices.allocation_pending())
    else:
        model.portfolio = found
        findings.seeds.add(model.seed)
        findings.notices.extend(_on_the_results(model, found))
    return model


def _on_the_risks(model: RiskTree, count: int, horizon: str) -> Iterator[Notice]:
    segments = Counter(one.filled["segment"] for one in model.risks if one.filled["distribution"] == "reserve")
    if segments:
        is_yearly = horizon == "one_year"
        yield (
            AllocationNotices.allocation_reserves_one_year
            if is_yearly
            else AllocationNotices.allocation_reserves_ultimate
        )()
    if repeated := tuple(name for name, times in segments.items() if times > 1):
        yield AllocationNotices.allocation_reserve_repeated(names=repeated)
    listed = {name: one for name, one in model.marginals.items() if isinstance(one, ListedLosses)}
    if thin := tuple(name for name, one in listed.items() if one.is_simulated and 2 * len(one.losses) < count):
        yield AllocationNotices.allocation_thin_samples(names=thin)


def _on_the_results(model: RiskTree, portfolio: SimulatedPortfolio) -> Iterator[Notice]:
    capital, in_tail = portfolio.capital, round(tail_size(portfolio.count, portfolio.measure.level))
    if in_tail < _ADVISED_IN_TAIL:
        yield AllocationNotices.allocation_thin_tail(count=in_tail, advised=_ADVISED_IN_TAIL)
    elif capital.error > _LARGE_ERROR * abs(capital.value) > 0:
        yield AllocationNotices.allocation_large_error(share=capital.error / abs(capital.value))
    yield from (why(fewest=FEWEST_DEFAULTS) for method, why in _WITHOUT.items() if method not in portfolio.allocations)
    if portfolio.shapley_errors is not None:
        yield AllocationNotices.allocation_shapley_sampled(
            count=SAMPLED_ORDERS, error=float(portfolio.shapley_errors.max())
        )
    if capital.value - portfolio.stand_alone.sum() > 1e-9 * abs(capital.value) and len(model.risks) > 1:
        yield AllocationNotices.allocation_not_subadditive()
    shares = zip((one.name for one in model.risks), portfolio.allocations["euler"], strict=True)
    noise = {name: 2 * one.euler_error + 1e-9 * abs(capital.value) for name, one in portfolio.profiles.items()}
    if hedges := tuple(name for name, share in shares if share < -noise[name]):
        yield AllocationNotices.allocation_negative(names=hedges)
