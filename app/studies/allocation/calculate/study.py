"""Running the allocation study: the tree is read, calibrated and simulated, and doubtful entries are told."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from app.engine.dependence.allocations import FEWEST_DEFAULTS, SAMPLED_ORDERS
from app.engine.dependence.marginals import ListedLosses
from app.engine.dependence.portfolio import SimulatedPortfolio, simulate_portfolio
from app.engine.notices import Notice
from app.engine.samples.risk_measures import RiskMeasure, tail_size
from app.language import _
from app.model.closing import VALUATION_DATE, Closing
from app.model.errors import Incomplete, InputError
from app.model.recording import read_so_far, recording
from app.model.results import FeatureResults, Sources
from app.model.tables import SETTINGS_TABLE
from app.studies.allocation.calculate.dependence import RiskTree, check_mentions, read_dependence
from app.studies.allocation.calculate.outline import checked_root, matched
from app.studies.allocation.calculate.risks import on_treaties, read_risk
from app.studies.allocation.inputs import HORIZON, LEVEL, LOSSES, MEASURE, OF_A_TREATY, READS, RISKS, SEED, SIMULATIONS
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
_LARGE_RATES = {  # from which a bare number is more likely a percentage
    "variation": (1, AllocationNotices.allocation_large_variation),
    "scale": (2, AllocationNotices.allocation_large_scale),
}
_NARROWEST = 0.005  # coefficient of variation
_LARGEST_DEVIATION, _LARGEST_MEAN = 3, 100  # in SCRs of the whole closing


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
    for branch in root.walk():
        sources.checkpoint()
        part = (drawn.index(branch) if branch in drawn else 0, 2 * len(drawn))
        try:
            if branch.is_group:
                with recording() as read:
                    model.dependences[branch.name] = read_dependence(closing, branch, findings.notices)
                model.tree_inputs |= read
            elif marginal := read_risk(sources, branch, part, findings):
                model.marginals[branch.name] = marginal
        except InputError as problem:
            findings.problems.append(problem)
    findings.problems.sort(key=lambda problem: isinstance(problem, Incomplete))
    model.inputs = read_so_far()
    if findings.problems:
        return model

    findings.notices.extend(_on_the_risks(model, count, closing[HORIZON]))
    findings.notices.extend((*on_treaties(sources, risks), *_on_percentages(model)))
    findings.notices.extend((*_on_units(sources, model), *_on_last_year(closing, model)))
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
    if segments and horizon == "one_year":
        yield AllocationNotices.allocation_reserves_one_year()
    elif segments:
        yield AllocationNotices.allocation_reserves_ultimate()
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
        error = float(portfolio.shapley_errors.max())
        yield AllocationNotices.allocation_shapley_sampled(count=SAMPLED_ORDERS, error=error)
    if capital.value - portfolio.stand_alone.sum() > 1e-9 * abs(capital.value) and len(model.risks) > 1:
        yield AllocationNotices.allocation_not_subadditive()
    shares = zip((one.name for one in model.risks), portfolio.allocations["euler"], strict=True)
    noise = {name: 2 * one.euler_error + 1e-9 * abs(capital.value) for name, one in portfolio.profiles.items()}
    if hedges := tuple(name for name, share in shares if share < -noise[name]):
        yield AllocationNotices.allocation_negative(names=hedges)


def _on_percentages(model: RiskTree) -> Iterator[Notice]:
    """Entries that are valid, and yet probably not what she meant."""
    for risk in model.risks:
        row = {key: risk.filled[key] for key in (*READS[risk.filled["distribution"]], "scale")}
        for key, (large, message) in _LARGE_RATES.items():
            if (row.get(key) or 0) >= large:
                yield message(name=risk.name, share=row[key], meant=row[key] / 100)
        if row.get("deviation") and row["deviation"] < _NARROWEST * abs(row["mean"]):
            yield AllocationNotices.allocation_narrow(name=risk.name, share=_NARROWEST)


def _on_units(sources: Sources, model: RiskTree) -> Iterator[Notice]:
    if not ((scr := sources.results.known_figures.get("scr.total")) and scr.value > 0):
        return
    names = []
    for risk in model.risks:
        row, losses = risk.filled, model.marginals.get(risk.name)
        if "mean" in READS[row["distribution"]]:
            mean, deviation = row["mean"], row["deviation"] or (row["variation"] or 0) * row["mean"]
        elif row["distribution"] == "listed" and isinstance(losses, ListedLosses):
            mean, deviation = losses.mean, losses.standard_deviation
        else:
            continue
        if row["scale"] * max(abs(mean) / _LARGEST_MEAN, deviation / _LARGEST_DEVIATION) > scr.value:
            names.append(risk.name)
    if names:
        yield AllocationNotices.allocation_beyond_the_closing(names=tuple(names), scr=scr.value)


def _on_last_year(closing: Closing, model: RiskTree) -> Iterator[Notice]:
    """The tree outlasts a roll-forward. Reserves and treaties follow the new data, and typed amounts do not."""
    previous = closing.previous
    if previous is None or previous[VALUATION_DATE] == closing[VALUATION_DATE]:
        return

    def amounts(source: Closing, name: str) -> list[object]:
        rows = (dict(row) for table in (RISKS, LOSSES) for row in source[table].rows if row.get("risk") == name)
        return [row.get(key) for row in rows for key in ("mean", "deviation", "scale", "loss")]

    typed = (one.name for one in model.risks if not {"segment", "treaty"} & {*READS[one.filled["distribution"]]})
    if names := tuple(name for name in typed if amounts(closing, name) == amounts(previous, name)):
        yield AllocationNotices.allocation_unchanged(names=names)
