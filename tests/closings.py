"""Invented closings for the tests."""

import random
from dataclasses import replace
from datetime import date
from functools import cache

from app.catalogue import CATALOGUE
from app.closing.run import run_closing
from app.files.examples import example_folder
from app.model.acceptance import Acceptance, with_accepted
from app.model.closing import Closing
from app.model.feature import studies_of, without_following
from app.model.tables import TriangleTable
from tests.reading import read_closing

SWITCHES = (
    "no_new_business",
    "no_premium_history",
    "no_bank_exposure",
    "no_operational_history",
    "absolute_provisions",
    "scale_catastrophe",
)


def empty():
    return Closing(CATALOGUE)


@cache
def example():
    """The closing alone, without its ORSA or its previous year."""
    return replace(without_following(read_closing(example_folder()).closing), previous=None)


@cache
def health():
    """The health mutual with its previous year, and without its ORSA."""
    return without_following(read_closing(example_folder("health")).closing)


def figures(closing):
    return {name: figure.value for name, figure in run_closing(closing).figures().items()}


def study_sections(results):
    return [section for name in results.studies for section in studies_of(CATALOGUE)[name].exhibits(results)]


def codes(closing):
    return {item.code for item in run_closing(closing).notices}


def accepting(closing, *notices):
    for notice in notices:
        closing = with_accepted(closing, Acceptance(notice, "=Immaterial", "actuary", date(2027, 2, 1)))
    return closing


def closing_of(settings=None, **tables):
    """At 31 December 2026, on a flat curve of 2 % unless one is given."""
    closing = Closing(CATALOGUE, {"valuation_date": date(2026, 12, 31), **(settings or {})})
    for name, rows in ({"curve": [{"maturity": 1.0, "rate": 0.02}]} | tables).items():
        closing = closing.with_rows(name, rows)
    return closing


def triangle_of(*rows, last=2026):
    """Yearly and cumulative, the oldest origin first."""
    width = len(rows[0])
    return TriangleTable(
        tuple(str(year) for year in range(last - len(rows) + 1, last + 1)),
        tuple(str(period + 1) for period in range(width)),
        tuple((*map(float, row), *[None] * (width - len(row))) for row in rows),
    )


def small_closing(settings=None, **tables):
    """One liability segment. Its factors are 1.5 and 1.1, so it pays 33 + 200, then 60."""
    segments = [{"segment": "Liability", "lob": 8}]
    closing = closing_of(settings, **{"segments": segments} | tables)
    return closing.with_triangle("paid", "Liability", triangle_of((100, 150, 165), (220, 330), (400,)))


def random_closing(seed):
    """Any mix of lines, reinsurance, premiums, counterparties, rules and switches."""
    draw = random.Random(seed)
    names = [f"Segment {number}" for number in range(draw.randint(1, 7))]
    segments = [_segment(draw, name) for name in names]
    settings = {
        "rules": draw.choice(["2015", "2019", "2027"]),
        "underwriting": draw.choice(["january", "continuous"]),
        "timing": draw.choice(["mid", "end"]),
        "unit": 1000.0,
        **{f"article_38.{switch}": draw.random() < 0.5 for switch in SWITCHES},
    }
    modules = {"health" if row["lob"] in (1, 2, 3, 13, 14, 15, 25) else "non_life" for row in segments}
    charges = ["market", *(f"{module}.{risk}" for module in sorted(modules) for risk in ("catastrophe", "lapse"))]
    flows = []
    if draw.random() < 0.5:
        segments.append({"segment": "Annuities", "lob": 34})
        flows = [{"segment": "Annuities", "year": k, "gross": 900 / k, "ceded": 200 / k} for k in range(1, 16)]
        charges += ["life.longevity", "life.expense", "life.revision"]
    closing = closing_of(
        settings,
        segments=segments,
        premiums=[_premiums(draw, name) for name in names],
        cashflows=flows,
        curve=[{"maturity": maturity, "rate": draw.uniform(-0.005, 0.04)} for maturity in (1.0, 2.0, 5.0, 10.0)],
        counterparties=[_counterparty(draw, number) for number in range(draw.randint(0, 6))],
        capital=[{"key": key, "value": draw.uniform(0, 3000)} for key in charges],
    )
    for name in names:
        closing = closing.with_triangle("paid", name, _triangle(draw))
    return closing


def _segment(draw, name):
    return {
        "segment": name,
        "lob": draw.randint(1, 28),
        "ceded_share": draw.choice([0.0, draw.uniform(0, 0.6)]),
        "claims_expense_ratio": draw.uniform(0, 0.1),
        "excess_of_loss": draw.random() < 0.5,
    }


def _premiums(draw, name):
    last = draw.uniform(2000, 20000)
    return {
        "segment": name,
        "previous": last * draw.uniform(0.6, 1.1),
        "last": last,
        "next": last * draw.uniform(0.8, 1.4),
        "existing_later": draw.choice([0.0, last * draw.uniform(0, 0.5)]),
        "future_later": draw.choice([0.0, last * draw.uniform(0, 0.5)]),
        "later_years": draw.randint(1, 4),
        "unearned": last * draw.uniform(0, 0.4),
        "loss_ratio": draw.uniform(0.4, 0.95),
        "expense_ratio": draw.uniform(0.05, 0.25),
        "written": last * draw.uniform(0.9, 1.1),
    }


def _counterparty(draw, number):
    kind = draw.choice(["reinsurer", "reinsurer", "bank", "deposit", "receivable", "overdue"])
    return {
        "name": f"Counterparty {number}",
        "kind": kind,
        "credit_step": draw.randint(0, 6),
        "exposure": draw.uniform(100, 5000),
        "mitigation": draw.uniform(0, 2000) * (kind == "reinsurer"),
    }


def _triangle(draw):
    size, rows = draw.randint(3, 9), []
    for origin in range(size):
        row = [draw.uniform(1000, 9000)]
        for step in range(1, size - origin):
            row.append(row[-1] * (1 + draw.uniform(0.5, 1.5) / step**2))
        rows.append(row)
    return triangle_of(*rows)
