"""The named figures of the ORSA. A number at the end of a name is the year of the plan, and 0 is today."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from app.closing.solvency.figures.closing import RISK_MARGIN, SCR_COVERAGE
from app.language import N_
from app.model.closing import rows_of
from app.model.figures import Figure
from app.studies.orsa.calculate.movement import PARTS
from app.studies.orsa.calculate.orsa import Orsa
from app.studies.orsa.inputs.tables import CENTRAL, STRESS_TITLES

ORSA = N_("ORSA")
LOWEST, NEEDS, DEVIATION = N_("Lowest coverage"), N_("Overall solvency needs"), N_("Deviation of the SCR")
LEVELS = {"target": N_("Under the target"), "scr": N_("SCR not covered"), "mcr": N_("MCR not covered")}

_ARTICLE = "Directive, Art. 45"
_AS_A_CLOSING = N_("Computed as today's is, on the closing that the plan leads to.")
_OF_TODAY = N_("That of the closing.")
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


def _figure(name: str, value: float, *labels: str, formula: str, **more: Any) -> Figure:
    return Figure(f"orsa.{name}", value, (ORSA, *labels), more.pop("article", _ARTICLE), formula, **more)


def orsa_figures(orsa: Orsa) -> Iterator[Figure]:
    yield from _central(orsa)
    yield from _stresses(orsa)
    yield from _assessments(orsa)
    yield from _on_request(orsa)


def _central(orsa: Orsa) -> Iterator[Figure]:
    course, rows = orsa.central, rows_of(orsa.closing, ("orsa_plan", "orsa_finance"), orsa.segments)
    for rank, standing in enumerate(course.standings):
        dated = partial(_figure, segment=str(standing.day.year))
        for key, (attribute, label, today) in _STANDING.items():
            more: dict[str, Any] = {"formula": _OF_TODAY, "parts": (today,)}
            if rank and key == "own_funds":
                parts = (
                    f"orsa.central.own_funds.{rank - 1}",
                    *(f"orsa.central.movement.{part}.{rank}" for part in PARTS),
                )
                more = {"formula": N_("Those of the year before, and the year's movements."), "parts": parts}
                more["workings"] = ("orsa.movement",)
            elif rank and key == "coverage":
                parts = (f"orsa.central.own_funds.{rank}", f"orsa.central.scr.{rank}")
                more = {"formula": N_("Eligible own funds over the SCR."), "parts": parts}
            elif rank:
                shown = "orsa.balance_sheet" if key in ("best_estimate", "risk_margin") else "orsa.capital"
                more = {"formula": _AS_A_CLOSING, "rows": rows, "settings": ("orsa.curve",), "workings": (shown,)}
            value = getattr(standing, attribute)
            yield dated(f"central.{key}.{rank}", value, CENTRAL, label, is_ratio=key.endswith("coverage"), **more)
        if rank:
            formula = N_("Premiums less claims, expenses and reinsurance, with investment and other income, after tax.")
            result = course.accounts[rank - 1].result
            yield dated(
                f"central.result.{rank}",
                result,
                CENTRAL,
                N_("Result"),
                formula=formula,
                rows=rows,
                workings=("orsa.accounts",),
            )
            for part, amount in course.movements[rank - 1].items():
                label, formula = PARTS[part]
                yield dated(
                    f"central.movement.{part}.{rank}",
                    amount,
                    CENTRAL,
                    label,
                    formula=formula,
                    workings=("orsa.movement",),
                )
    parts = tuple(f"orsa.central.coverage.{rank}" for rank in range(1, len(course.standings)))
    formula = N_("The lowest of the figures beneath.")
    yield _figure(
        "central.lowest", course.tightest.coverage, CENTRAL, LOWEST, formula=formula, parts=parts, is_ratio=True
    )


def _stresses(orsa: Orsa) -> Iterator[Figure]:
    for stress, course in orsa.stresses.items():
        name, shown = (
            f"stress.{stress.key}",
            (f"orsa.stressed_capital.{stress.key}", f"orsa.stressed_movement.{stress.key}"),
        )
        labels, own = ((STRESS_TITLES[stress.key],), []) if stress.is_ready_made else ((N_("Stress"),), [stress.key])
        source: dict[str, Any] = (
            {"settings": (f"orsa.stress.{stress.key}",)}
            if stress.is_ready_made
            else {"rows": {"orsa_stresses": stress.rows}}
        )
        for rank, standing in enumerate(course.standings[1:], start=1):
            yield _figure(
                f"{name}.coverage.{rank}",
                standing.coverage,
                *labels,
                SCR_COVERAGE,
                formula=N_("Eligible own funds over the SCR, both projected under this stress."),
                is_ratio=True,
                workings=shown,
                segment=" › ".join([*own, str(standing.day.year)]),
                **source,
            )
        parts = tuple(f"orsa.{name}.coverage.{rank}" for rank in range(1, len(course.standings)))
        more: dict[str, Any] = {"parts": parts, "is_ratio": True, "segment": "".join(own)}
        yield _figure(
            f"{name}.lowest",
            course.tightest.coverage,
            *labels,
            LOWEST,
            formula=N_("The lowest of the figures beneath."),
            **more,
        )
    if orsa.stresses:
        yield _figure(
            "stressed.lowest",
            min(course.tightest.coverage for course in orsa.stresses.values()),
            N_("Lowest coverage under stress"),
            formula=N_("The lowest of the figures beneath."),
            parts=tuple(f"orsa.stress.{stress.key}.lowest" for stress in orsa.stresses),
            is_ratio=True,
        )


def _assessments(orsa: Orsa) -> Iterator[Figure]:
    for rank, needs in enumerate(orsa.needs):
        yield _figure(
            f"needs.{rank}",
            needs,
            NEEDS,
            formula=N_("The SCR with your own volatilities, and the capital set aside for the risks outside it."),
            rows=rows_of(orsa.closing, ("orsa_risks",), ()),
            workings=("orsa.needs",),
            segment=str(orsa.years[rank]),
        )
    yield _figure(
        "taxable_profits",
        orsa.profits.total,
        N_("Future taxable profits"),
        formula=N_(
            "New business and other income over the plan, and the risk-free return on what the SCR's loss leaves."
        ),
        article="Art. 207",
        workings=("orsa.profits",),
    )
    if orsa.profile.is_measured:
        yield _figure(
            "deviation",
            orsa.profile.deviation,
            DEVIATION,
            formula=N_("The SCR with your own volatilities, after credibility, over the closing's, less 1."),
            article="Art. 279",
            parts=("scr.total",),
            is_ratio=True,
            workings=("orsa.profile", "orsa.volatilities"),
        )


def _on_request(orsa: Orsa) -> Iterator[Figure]:
    for reverse in orsa.reverse:
        for level, size in zip(LEVELS, reverse.sizes, strict=False):
            if size is not None:
                yield _figure(
                    f"reverse.{reverse.key}.{level}",
                    size,
                    N_("Reverse stresses"),
                    STRESS_TITLES[reverse.key],
                    LEVELS[level],
                    formula=N_("The smallest size at which the lowest coverage of the plan meets this level."),
                    is_ratio=True,
                    settings=("orsa.target",),
                    workings=("orsa.reverse",),
                )
    for level, (_by_year, chance) in orsa.chances(orsa.futures).items() if orsa.futures else ():
        yield _figure(
            f"breach.{level}",
            chance,
            N_("Chance of a breach"),
            LEVELS[level],
            formula=N_("The share of the simulated futures that stand under this level at one year-end at least."),
            is_ratio=True,
            settings=("orsa.target", "orsa.simulations", "orsa.volatilities", "orsa.seed"),
            workings=("orsa.breaches",),
        )
