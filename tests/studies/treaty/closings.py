"""Studies for the tests of treaty pricing."""

from functools import cache

from app.catalogue import CATALOGUE
from app.closing.run import run_closing
from app.files.examples import example_folder
from app.model.closing import Closing
from app.model.feature import without_following
from app.model.results import Results
from tests.closings import study_sections
from tests.reading import read_closing

QUICK = {"treaty.simulations": 2000}
PARETO = {"threshold": 100.0, "frequency": 2.0, "shape": 2.5}
LAYER = {"treaty": "XS", "kind": "per_risk", "deductible": 100.0, "limit": 200.0}


@cache
def example(name="treaty"):
    closing = read_closing(example_folder(name)).closing
    return without_following(closing) if name == "mutual" else closing


def small(*treaties, onto=None, settings=(), tables=(), **choices):
    """One portfolio, priced for 2026 without discounting."""
    closing = onto or Closing(CATALOGUE).with_settings({"treaty.year": 2026, "treaty.discount_rate": 0.0})
    closing = closing.with_settings({**QUICK, **dict(settings)})
    own = {key: value for key, value in {"portfolio": "P", "premium": 10_000.0, **choices}.items() if value is not None}
    for name, rows in {"portfolios": [own], "terms": treaties, **dict(tables)}.items():
        closing = closing.with_rows(f"treaty_{name}", rows)
    return closing


def rows(columns, *lines):
    return [{key: cell for key, cell in zip(columns.split(), one, strict=True) if cell is not None} for one in lines]


def studied(closing):
    """The findings and their figures, once every exhibit has been made and every notice worded."""
    findings = run_closing(closing).studies["treaty"]
    if findings.problems:
        raise findings.problems[0]
    exhibits = {
        one.name
        for section in study_sections(Results(Closing(CATALOGUE), studies={"treaty": findings}))
        for one in section.exhibits
    }
    assert all(CATALOGUE.describe(one) for one in findings.notices)
    assert {name for one in findings.figures.values() for name in one.workings} <= exhibits
    return findings, {name.removeprefix("treaty."): one.value for name, one in findings.figures.items()}


def codes(holder):
    return {item.code.removeprefix("treaty_") for item in holder.notices}
