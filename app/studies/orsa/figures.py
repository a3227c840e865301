"""The named figures of the ORSA. A number at the end of a name is the year of the plan, and 0 is today."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any

from app.closing.margin.figures import RISK_MARGIN
from app.closing.rules.risks import risk_path
from app.closing.solvency.figures import SCR_COVERAGE
from app.engine.orsa.accounts import YearEndPosition
from app.language import N_
from app.model.closing import UNIT
from app.model.figures import Figure
from app.model.recording import Recorded, record, recorded
from app.studies.orsa.calculate.assessments import Orsa
from app.studies.orsa.calculate.board import Board
from app.studies.orsa.calculate.deviation import ModuleDeviations
from app.studies.orsa.calculate.opening import Opening
from app.studies.orsa.calculate.plan import Stress
from app.studies.orsa.calculate.size import SizeTests
from app.studies.orsa.calculate.stresses import PARTS, Course
from app.studies.orsa.inputs.settings import STRESS_SETTINGS, TARGET
from app.studies.orsa.inputs.tables import ALTERNATIVES, CENTRAL, STRESS_TITLES, STRESSES, TITLE

LOWEST, NEEDS, DEVIATION = N_("Lowest coverage"), N_("Overall solvency needs"), N_("Deviation of the SCR")
LEVELS = {"target": N_("Under the target"), "scr": N_("SCR not covered"), "mcr": N_("MCR not covered")}
SOLVED = {"tariffs": N_("Smallest rise in premium rates"), "equities": N_("Largest share of equities")}
_ACCEPTED = N_("Share of accepted reinsurance")
SIZE_CRITERIA = {
    "scope": {
        "premiums": N_("Gross written premiums"),
        "provisions": N_("Technical provisions"),
        "liability": N_("Premiums of liability and credit"),
        "accepted": _ACCEPTED,
    },
    "small": {
        "premiums": N_("Non-life premiums"),
        "combined_ratio": N_("Combined ratio over three years"),
        "complex": N_("Share of transport and credit"),
        "life": N_("Life provisions"),
        "interest": N_("Interest rate risk over provisions"),
        "investments": N_("Market and default over investments"),
        "abroad": N_("Share of premiums from abroad"),
        "accepted": _ACCEPTED,
        "coverage": SCR_COVERAGE,
    },
}

_ARTICLE = "Directive, Art. 45"
_MANAGED = N_("With actions")
_AS_A_CLOSING = N_("Computed as today's is, on the closing that the plan leads to.")
# By name: the attribute of a standing, its label, and the closing's own figure.
_STANDING = {
    "best_estimate": ("best_estimate", N_("Best estimate"), "best_estimate.gross"),
    "risk_margin": ("risk_margin", RISK_MARGIN, "risk_margin"),
    "scr": ("scr", N_("SCR"), "scr.total"),
    "mcr": ("mcr", N_("MCR"), "mcr"),
    "own_funds": ("own_funds", N_("Eligible own funds"), "own_funds.eligible"),
    "coverage": ("coverage", SCR_COVERAGE, "coverage.scr"),
    "mcr_coverage": ("minimum_coverage", N_("MCR coverage"), "coverage.mcr"),
}
_MOVEMENTS = {
    "investment_income": N_("Each class at its return, and the year's cash at the risk-free rate."),
    "unwinding": N_("The opening net best estimate, a year on at its forward rates."),
    "business": N_(
        "The year's cash and the closing best estimate under the plan, against those that the opening one held."
    ),
    "experience": N_("The same under the shocks, less the same without them."),
    "markets": N_("The change in rates, spreads and prices beyond the forward rates."),
    "curve": N_("The net best estimate on the new curve, against the forward rates."),
    "reinsurers": N_("The loss on a default, and the change in the adjustment of Article 61."),
    "risk_margin": N_("The opening margin less the closing one, under the same rules."),
    "other_result": N_("As planned."),
    "tax": N_("The tax rate × the result, less the losses carried forward."),
    "deferred_taxes": N_("The opening net liability less the closing one."),
    "capital": N_("As planned."),
    "limits": N_("The change in what is eligible, beyond that in the excess of assets."),
    "rules": N_("Eligible own funds under the new rules, less those under the old, on the same day."),
}


def orsa_figures(orsa: Orsa) -> dict[str, Figure]:
    found = [*_today(orsa.opening, orsa.central.standings[0]), *_central(orsa.central)]
    found += (one for stress, course in orsa.stresses.items() for one in _stressed(course, stress))
    found += (*_worst(orsa), *_needs(orsa, orsa.central, orsa.modules), _profits(orsa, orsa.central))
    found += (*_deviation(orsa, orsa.opening), *_on_request(orsa, orsa.central))
    found += (*_board(orsa, orsa.board), *_solved(orsa), *_size(orsa, orsa.size), *_modules(orsa, orsa.modules))
    return {one.name: one for one in found}


def _figure(name: str, value: float, *labels: str, formula: str, shown: Sequence[str], **more: Any) -> Figure:
    article, workings = more.pop("article", _ARTICLE), tuple(f"orsa.{one}" for one in shown)
    return Figure(f"orsa.{name}", value, (TITLE, *labels), article, formula, workings=workings, **more)


def _lowest(name: str, value: float, *labels: str, parts: Iterable[str], **more: Any) -> Figure:
    how = N_("The lowest of the figures beneath.")
    return _figure(name, value, *labels, formula=how, parts=tuple(parts), is_ratio=True, shown=(), **more)


def _standing(key: str, rank: int, standing: YearEndPosition, **more: Any) -> Figure:
    attribute, label, _today = _STANDING[key]
    more |= {"is_ratio": key.endswith("coverage"), "segment": str(standing.day.year)}
    return _figure(f"central.{key}.{rank}", getattr(standing, attribute), CENTRAL, label, **more)


# Each step is handed the stage of the study that its figures rest on.
@recorded
def _today(_stage: Opening, standing: YearEndPosition) -> Iterator[Figure]:
    for key, (_attribute, _label, name) in _STANDING.items():
        yield _standing(key, 0, standing, formula=N_("That of the closing."), parts=(name,), shown=())


@recorded
def _central(course: Course) -> Iterator[Figure]:
    for rank, standing in enumerate(course.standings[1:], start=1):
        moved = (f"orsa.central.own_funds.{rank - 1}", *(f"orsa.central.movement.{part}.{rank}" for part in PARTS))
        terms = (f"orsa.central.own_funds.{rank}", f"orsa.central.scr.{rank}")
        explained = {
            "best_estimate": (_AS_A_CLOSING, (), "balance_sheet"),
            "risk_margin": (_AS_A_CLOSING, (), "balance_sheet"),
            "own_funds": (N_("Those of the year before, and the year's movements."), moved, "movement"),
            "coverage": (N_("Eligible own funds over the SCR."), terms, "capital"),
        }
        for key in _STANDING:
            how, parts, working = explained.get(key, (_AS_A_CLOSING, (), "capital"))
            yield _standing(key, rank, standing, formula=how, parts=parts, shown=(working,))
        dated, result = partial(_figure, segment=str(standing.day.year)), course.accounts[rank - 1].result
        how = N_("Premiums less claims, expenses and reinsurance, with investment and other income, after tax.")
        yield dated(f"central.result.{rank}", result, CENTRAL, N_("Result"), formula=how, shown=("accounts",))
        for part, amount in course.movements[rank - 1].items():
            label, how = PARTS[part], _MOVEMENTS[part]
            yield dated(f"central.movement.{part}.{rank}", amount, CENTRAL, label, formula=how, shown=("movement",))
    yearly = (f"orsa.central.coverage.{rank}" for rank in range(1, len(course.standings)))
    yield _lowest("central.lowest", course.tightest.coverage, CENTRAL, LOWEST, parts=yearly)


@recorded
def _stressed(course: Course, stress: Stress) -> Iterator[Figure]:
    name, shown = f"stress.{stress.key}", (f"stressed_capital.{stress.key}", f"stressed_movement.{stress.key}")
    label, own = (STRESS_TITLES[stress.key], []) if stress.is_ready_made else (N_("Stress"), [stress.key])
    how = N_("Eligible own funds over the SCR, both projected under this stress.")
    rows = {STRESSES.name: stress.rows} if own else {}
    coverage = partial(_figure, formula=how, is_ratio=True, shown=shown, rows=rows)
    for rank, standing in enumerate(course.standings[1:], start=1):
        segment = " › ".join([*own, str(standing.day.year)])
        yield coverage(f"{name}.coverage.{rank}", standing.coverage, label, SCR_COVERAGE, segment=segment)
    yearly = (f"orsa.{name}.coverage.{rank}" for rank in range(1, len(course.standings)))
    yield _lowest(f"{name}.lowest", course.tightest.coverage, label, LOWEST, parts=yearly, segment="".join(own))


@recorded
def _worst(orsa: Orsa) -> Iterator[Figure]:
    record(one.key for one in STRESS_SETTINGS.values())  # one at 0 is left out, and would count at any other size
    if lowest := {f"orsa.stress.{one.key}.lowest": course.tightest.coverage for one, course in orsa.stresses.items()}:
        yield _lowest("stressed.lowest", min(lowest.values()), N_("Lowest coverage under stress"), parts=lowest)


@recorded
def _needs(orsa: Orsa, *_stages: Recorded) -> Iterator[Figure]:
    how = N_("The SCR with your own volatilities and charges, and the capital set aside for the risks outside it.")
    for rank, needs in enumerate(orsa.needs):
        yield _figure(f"needs.{rank}", needs, NEEDS, formula=how, shown=("needs",), segment=str(orsa.years[rank]))


@recorded
def _profits(orsa: Orsa, _stage: Course) -> Figure:
    how = N_("New business and other income over the plan, and the risk-free return on what the SCR's loss leaves.")
    label = N_("Future taxable profits")
    return _figure("taxable_profits", orsa.profits.total, label, formula=how, article="Art. 207", shown=("profits",))


@recorded
def _deviation(orsa: Orsa, _stage: Opening) -> Iterator[Figure]:
    how = N_("The SCR with your own volatilities, after credibility, over the closing's, less 1.")
    ratio = partial(_figure, formula=how, article="Art. 279", is_ratio=True, shown=("profile", "volatilities"))
    if orsa.profile.is_measured:
        yield ratio("deviation", orsa.profile.deviation, DEVIATION, parts=("scr.total",))


@recorded
def _on_request(orsa: Orsa, _stage: Course) -> Iterator[Figure]:
    record((TARGET.key,))  # the reverse stresses may be kept from an earlier run
    how = N_("The smallest size at which the lowest coverage of the plan meets this level.")
    ratio = partial(_figure, formula=how, is_ratio=True, shown=("reverse",))
    for reverse in orsa.reverse:
        labels = N_("Reverse stresses"), STRESS_TITLES[reverse.key]
        for level, size in zip(LEVELS, reverse.sizes, strict=False):
            if size is not None:
                yield ratio(f"reverse.{reverse.key}.{level}", size, *labels, LEVELS[level])
    how = N_("The share of the simulated futures that stand under this level at one year-end at least.")
    ratio = partial(_figure, formula=how, is_ratio=True, shown=("breaches",), inputs=orsa.futures_rest_on)
    for level, (_by_year, chance) in orsa.chances(orsa.futures).items() if orsa.futures else ():
        yield ratio(f"breach.{level}", chance, N_("Chance of a breach"), LEVELS[level])
    managed = orsa.futures.managed if orsa.futures else None
    for level, (_by_year, chance) in orsa.chances(managed).items() if managed else ():
        yield ratio(f"breach.{level}.managed", chance, N_("Chance of a breach"), LEVELS[level], _MANAGED)
    if orsa.futures and (accuracy := orsa.futures.accuracy):
        how = N_("The largest gap in coverage between a sample of futures and the same ones as whole closings.")
        yield ratio("futures.error", accuracy.worst, N_("Error of the simulated futures"), formula=how)


@recorded
def _board(orsa: Orsa, board: Board) -> Iterator[Figure]:
    for plan in board.plans:
        name, course = plan.alternative.name, plan.planned
        how, rows = (
            N_("Whole closings, on your plan with the decisions of this one."),
            {ALTERNATIVES.name: plan.alternative.rows},
        )
        figure = partial(_figure, formula=how, shown=("plans_years",), segment=name, rows=rows)
        label, last = ALTERNATIVES.label, course.standings[-1]
        yield figure(f"plan.{name}.result", course.result, label, N_("Total result"))
        yield figure(f"plan.{name}.own_funds.{orsa.plan.years}", last.own_funds, label, N_("Eligible own funds"))
        yield figure(f"plan.{name}.lowest", course.tightest.coverage, label, LOWEST, is_ratio=True)
        if plan.worst:
            lowest = plan.worst[1].tightest.coverage
            yield figure(f"plan.{name}.stressed", lowest, label, N_("Lowest coverage under stress"), is_ratio=True)
    how = N_("The lowest coverage of whole closings, each management action being taken once its level is crossed.")
    for one in board.managed:
        stem, label, own = "central", CENTRAL, ""
        if stress := one.stress:
            stem = f"stress.{stress.key}"
            label, own = (STRESS_TITLES[stress.key], "") if stress.is_ready_made else (N_("Stress"), stress.key)
        figure = partial(_figure, formula=how, shown=("actions",), is_ratio=True, segment=own)
        yield figure(f"{stem}.managed", one.course.tightest.coverage, label, LOWEST, _MANAGED)


def _solved(orsa: Orsa) -> Iterator[Figure]:
    how = N_("To a tenth of a point, the size at which whole closings keep coverage at the target or above.")
    figure = partial(_figure, formula=how, shown=("solutions",), is_ratio=True, inputs=orsa.solutions_rest_on)
    for one in orsa.solutions:
        case, label = ("stressed", N_("Under every stress")) if one.under_stress else ("central", N_("As planned"))
        if one.size is not None:
            yield figure(f"solved.{one.decision}.{case}", one.size, SOLVED[one.decision], label)


@recorded
def _size(orsa: Orsa, size: SizeTests) -> Iterator[Figure]:
    how, title = N_("From the closing of that date, against an unconfirmed threshold."), N_("The size tests of 2027")
    for test, article, by_date in (("scope", "Art. 4", size.exclusion), ("small", "Art. 29a", size.simplicity)):
        figure = partial(_figure, formula=how, shown=("size",), article=f"Directive, {article}")
        for rank, criteria in enumerate(by_date):
            for key, one in criteria.items():
                value = one.value / orsa.closing[UNIT] if one.is_amount else one.value
                more: dict[str, Any] = {"is_ratio": not one.is_amount, "segment": str(orsa.years[rank])}
                yield figure(f"size.{test}.{key}.{rank}", value, title, SIZE_CRITERIA[test][key], **more)


@recorded
def _modules(orsa: Orsa, found: ModuleDeviations) -> Iterator[Figure]:
    how = N_("From your closing and its stresses, to set against what the standard formula assumes.")
    for one in found.modules:
        if fact := one.fact:
            figure = partial(_figure, formula=how, shown=("modules",), is_ratio=fact.is_share)
            yield figure(f"evidence.{one.risk}", fact.value, *risk_path(one.risk), fact.label)
    if found.has_charges:
        how = N_("The SCR with your own volatilities and charges, over the closing's, less 1.")
        figure = partial(_figure, formula=how, article="Art. 279", is_ratio=True, shown=("profile", "modules"))
        yield figure("deviation.overall", found.scr / orsa.profile.scr - 1, DEVIATION, N_("Your own charges"))
