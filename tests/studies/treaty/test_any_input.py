"""Whatever valid cells she types, the study gives finite figures that agree with one another, or says what is wrong."""

import json
import random

import pytest

from app.catalogue import CATALOGUE
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.exhibits import ChartExhibit
from app.model.results import Results
from app.studies.treaty.inputs import tables
from app.studies.treaty.inputs.settings import CAPITAL_METHODS
from app.writers.pdf.charts import chart_block
from tests.closings import study_sections
from tests.studies.treaty.closings import example, small, studied

UNPRICED = {f"treaty_{code}" for code in ("no_model", "below_threshold", "infinite_mean", "after_unpriced")}
CHOICES = {
    "revaluation": [*tables.REVALUATIONS],
    "claims_inflation": [-0.1, 0.03, 0.4],
    "attritional_only": [True],
    "large_claim_load": [0.0, 0.1],
    "volatility": [0.0, 0.05, 2.0],
    "basis": [*tables.BASES],
    "frequency_law": [*tables.FREQUENCY_LAWS],
    "frequency": [0.0, 0.001, 3.0],
    "severity_law": [*tables.SEVERITY_LAWS],
    "largest_claim": [150.0, 1e5],
    "profile_growth": [0.5],
    "concentration": [0.0, 1e9],
}
TERMS = {
    "share": [0.3, 1.0],
    "aggregate_deductible": [50.0, 1e7],
    "aggregate_limit": [1.0, 500.0],
    "premium": [0.0, 80.0, 1e5],
    "stability": [*tables.CLAUSES],
    "brokerage": [0.1, 0.5],
}
CURVES = [
    ("swiss_re", 0.0),
    ("swiss_re", 3.0),
    ("swiss_re", 10.0),
    ("mbbefd", 1.0),
    ("mbbefd", 900.0),
    ("riebesell", 0.99),
]


def any_closing(seed):
    pick = random.Random(seed)

    def some(options):
        return {key: pick.choice(values) for key, values in options.items() if pick.random() < 0.3}

    years = range(2026 - pick.choice([1, 2, 8]), 2026)
    history = [
        {"year": year, "premium": 9000.0, **some({"used": [False], "reporting_threshold": [60.0, 130.0]})}
        for year in years
    ]
    size, depth = (
        pick.choice(
            [
                lambda: 150.0,
                lambda: 80 * pick.paretovariate(0.6),
                lambda: pick.uniform(0, 300),
                lambda: pick.gauss(500, 1),
            ]
        ),
        pick.choice([1, 9]),
    )
    claims = [
        {"claim": str(number), "year": year, "development": age, "incurred": size(), **some({"paid": [0.0]})}
        for year in years
        for number in range(pick.choice([0, 1, 6]))
        for age in list(range(1, 2027 - year))[-depth:]
    ]
    cells = [
        {"year": year, "development": age, "incurred": pick.choice([0.0, 5e6, 6e6]) if treaty else 6e6, **treaty}
        for treaty in ({}, {"treaty": "XS"})
        if pick.random() < 0.3
        for year in years[pick.random() < 0.2 :]
        for age in range(1, 2027 - year)
    ]
    bands = [
        {"average_sum_insured": pick.choice([20.0, 100.0, 5e3]), "premium": 4000.0}
        for _band in range(pick.choice([0, 0, 1, 3]))
    ]
    limit = pick.choice([{}, {"limit": 1.0}, {"limit": 300.0, "reinstatements": pick.choice([0, 1, 99])}])
    treaties = [
        {
            "treaty": "XS",
            "kind": "per_risk",
            "deductible": pick.choice([0.0, 100.0, 400.0, 1e9]),
            **limit,
            **some(TERMS),
        }
    ]
    treaties += [{"treaty": "QP", "kind": "quota_share", "share": 0.4}] * (pick.random() < 0.3)
    treaties += [{"treaty": "SL", "kind": "stop_loss", "deductible": 7000.0}] * (pick.random() < 0.3)
    choices = some(CHOICES) | dict(zip(("curve", "curve_parameter"), pick.choice(CURVES), strict=True))
    choices |= {"total_losses": pick.choice([1e-6, 1.0]), "stability_inflation": 0.02}
    choices |= {"threshold": 100.0} if pick.random() < 0.7 else {}
    choices |= {"loss_ratio": pick.choice([0.0, 0.7, 0.7])} if pick.random() < 0.8 else {}
    if pick.random() < 0.4:
        choices |= {
            "shape": pick.choice([-1.0, 0.11, 0.6, 1.0, 2.0, 9.0, 200.0]),
            "scale": pick.choice([0.01, 90.0, 1e9]),
        }
        choices |= {"frequency": 2.0, "dispersion": pick.choice([0.001, 0.6, 100.0])}
    onto = example("mutual") if seed % 20 == 0 else None
    choices |= {"segment": "Habitation"} if onto else {}
    own = {"years": history, "claims": claims, "triangles": cells, "profile": bands}
    settings = {"treaty.capital_method": pick.choice([*CAPITAL_METHODS]), "treaty.simulations": 1000}
    return small(*treaties, onto=onto, tables=own, settings=settings, **choices)


def check(seed):
    """Whether anything was priced."""
    try:
        findings, figures = studied(any_closing(seed))
    except InputError as error:
        assert error.place.row, str(error)  # noqa: PT017
        return False
    for exhibit in (
        one
        for section in study_sections(Results(Closing(CATALOGUE), studies={"treaty": findings}))
        for one in section.exhibits
    ):
        is_chart = isinstance(exhibit, ChartExhibit)
        shown = (
            chart_block(exhibit)
            if is_chart
            else [[cell for cell in one.cells if isinstance(cell, float)] for one in exhibit.rows]
        )
        json.dumps(shown, allow_nan=False)
    priced = {name: one.price for name, one in findings.value.treaties.items() if one.price}
    explained = {one.details.get("segment") for one in findings.notices if one.code in UNPRICED}
    assert set(findings.value.treaties) - set(priced) == explained
    for name, price in priced.items():
        assert figures[f"{name}.technical_premium"] >= 0 <= figures[f"{name}.expected_loss"]
        if price.loss.positive > 0.1 and findings.value.treaties[name].written.layer.limit < 1e3:
            assert price.loss.mean == pytest.approx(price.expected_loss, abs=6 * price.loss.error, rel=0.02)
    return bool(priced)


def test_seeded_studies():
    assert sum(map(check, range(80))) > 12
