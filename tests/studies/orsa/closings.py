"""Closings with a business plan."""

from dataclasses import replace
from datetime import date
from functools import cache

from app.closing.rules.rule_sets import closing_rules
from app.closing.run import close, run_closing
from app.closing.solvency.calculate import assess
from app.closing.solvency.valuation import Valuation
from app.files.examples import example_folder
from app.studies.orsa.calculate.opening import Opening
from app.studies.orsa.calculate.plan import read_plan
from app.studies.orsa.calculate.projection import PlanProjection
from app.studies.orsa.inputs.tables import READY_MADE
from tests.closings import small_closing, triangle_of
from tests.reading import read_closing

NO_STRESS = {f"orsa.stress.{key}": 0.0 for key in READY_MADE}


@cache
def mutual():
    return replace(read_closing(example_folder()).closing, previous=None)


def quiet_mutual(**settings):
    """The example over two years, with no stress."""
    chosen = {f"orsa.{key}": value for key, value in {"years": 2, **settings}.items()}
    return mutual().with_rows("orsa_stresses", ()).with_settings(NO_STRESS | chosen)


def small(settings=None, **tables):
    """Owes 233 then 60, and pays a year's claims 20/33, 10/33, 3/33. Flows fall at year-ends, and rates are 2 %."""
    premiums = [{"segment": "Liability", "last": 1000.0, "next": 1000.0, "loss_ratio": 0.66, "expense_ratio": 0.2}]
    given = {
        "valuation_date": date(2027, 12, 31),
        "timing": "end",
        "own_funds": 900.0,
        "mcr_floor": 0.0,
        "orsa.years": 3,
    }
    tables = {"premiums": premiums, "orsa_finance": [{"year": 2028, "other_result": 0.0}]} | tables
    closing = small_closing(given | NO_STRESS | (settings or {}), **tables)
    return closing.with_triangle("paid", "Liability", triangle_of((100, 150, 165), (220, 330), (400,), last=2027))


def findings(closing):
    results = run_closing(closing)
    assert results.get(Valuation), results.problems
    return results.studies["orsa"]


def orsa(closing):
    found = findings(closing)
    assert not found.problems, found.problems
    return found.value


def stressed(closing, *rows):
    """The central course, and the one under these shocks."""
    found = orsa(closing.with_rows("orsa_stresses", [{"stress": "Mine", **row} for row in rows]))
    (course,) = found.stresses.values()
    return found.central, course


def projection(closing):
    today = close(closing)[Valuation].assessment
    opening = Opening(
        assess(today.underwriting.business, closing_rules(closing, today.rules.name), today.choices.simulated)
    )
    plan = read_plan(closing, opening.segments, opening.investments.mix if opening.investments else {}, [])
    return PlanProjection(opening, plan, lambda: None)
