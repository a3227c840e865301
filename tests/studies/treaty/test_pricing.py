"""From the tables to the price: the paper's example, small cases worked by hand, and what is refused."""

import csv
import json

import numpy as np
import pytest

from app.cli import main
from app.closing.run import run_closing
from app.engine.treaties.experience import AsIfTriangle
from app.model.errors import InputError
from app.model.simulator import Simulator
from app.writers.workbook.inputs import input_workbook
from tests.reading import read_closing
from tests.reference import shared
from tests.studies.treaty.closings import LAYER, PARETO, QUICK, codes, example, rows, small, studied

SHARE = {"treaty": "QP", "kind": "quota_share", "share": 0.5}
YEARS = rows("year premium", (2023, 5000.0), (2024, 8000.0), (2025, 10_000.0))
FLAT = {"premium_inflation": 0.0, "claims_inflation": 0.0}
CLAIM = "claim year development paid incurred"
BAND = rows("average_sum_insured premium", (500.0, 10_000.0))


def paper(name):
    with shared(f"data/papers/{name}.csv").open() as file:
        return np.array([[float(cell or "nan") for cell in row[1:]] for row in list(csv.reader(file))[1:]])


def test_the_example_gives_the_papers_figures(tmp_path, capsys):
    assert main(["example", str(tmp_path), "treaty"]) == 0
    capsys.readouterr()
    assert main(["run", str(tmp_path), "--json"]) == 0
    figures = json.loads(capsys.readouterr().out)["figures"]
    assert figures["treaty.quota_share.loss_ratio"] == pytest.approx(0.815, abs=5e-4)
    assert figures["treaty.excess.burning_cost"] == pytest.approx(0.00915, abs=5e-6)
    assert figures["treaty.excess.expected_loss"] == pytest.approx(1_075_836, abs=1)
    # 1.1.1 prints 107.3 % from its 81.8 %; 4.2.5.1 a TRAC at its minimum; 4.1.3.2 a simulated deviation.
    assert figures["treaty.quota_share.combined_ratio"] == pytest.approx(0.815 + 0.23 + 0.025, abs=5e-4)
    assert figures["treaty.quota_share.capital"] == pytest.approx(3_788_438, rel=1e-5)
    assert figures["treaty.quota_share.capital.variation"] == pytest.approx(12_339_820, rel=0.005)
    assert figures["treaty.excess.standard_deviation"] == pytest.approx(915_269, rel=0.02)


def test_the_example_revalues_back_to_the_papers_triangles():
    findings, _figures = studied(example().with_settings(QUICK))
    share, layer = findings.value.portfolios["Cédante A"].experience, findings.value.treaties["excess"].experience
    assert share.deviation == pytest.approx(0.0562, abs=2e-4)
    printed = [1050, 1236, 213, 202, 461, 587, 1812, 858, 1796, 1336]
    assert layer.projection.ultimates / 1000 == pytest.approx(printed, rel=0.003)
    assert share.projection.triangle / 1000 == pytest.approx(paper("quota_share_incurred"), abs=0.6, nan_ok=True)


def test_the_chain_ladder_of_annex_a():
    assert AsIfTriangle(paper("small_incurred"), {}).ultimates[-1] == pytest.approx(13_239, abs=0.5)


@pytest.mark.parametrize(("way", "expected"), [("retrospective", [150, 300]), ("prospective", [150, 200 * 180 / 110])])
def test_claims_are_revalued_as_in_annex_a(way, expected):
    index = rows(
        "year premium claims_index", (2024, 1e3, 100.0), (2025, 1e3, 110.0), (2026, None, 150.0), (2027, None, 180.0)
    )
    cells = rows("year development incurred", (2024, 1, 100.0), (2024, 2, 200.0))
    findings, _figures = studied(small(SHARE, revaluation=way, tables={"years": index, "triangles": cells}))
    assert findings.value.portfolios["P"].experience.projection.triangle[0] == pytest.approx(expected)


def test_premiums_are_revalued_by_policies_or_by_an_index():
    by_policies = rows(
        "year premium policies premium_development",
        (2024, 700.0, 10.0, 1.0),
        (2025, 800.0, 20.0, 1.5),
        (2026, None, 100.0, 1.0),
    )
    assert studied(small(tables={"years": by_policies}))[0].value.portfolios["P"].history.premiums == pytest.approx(
        [1000, 3000]
    )
    findings, _figures = studied(small(premium_inflation=0.1, tables={"years": YEARS}))
    assert findings.value.portfolios["P"].history.premiums == pytest.approx([5000 * 1.331, 8000 * 1.21, 11_000])


@pytest.mark.parametrize(
    ("clause", "margin", "deflated"),
    [
        ("none", 0, 400),
        ("franchise", 0, 100 / 1.1 + 300 / 1.21),
        ("franchise", 0.15, 100 + 300 / 1.21),
        ("excess", 0.15, 100 + 300 / (1.21 / 1.15)),
    ],
)
def test_the_stability_clause_on_one_claim(clause, margin, deflated):
    """100 is paid a year on, and 300 is paid or outstanding two years on, with an index that gains 10 % a year."""
    claims = rows(CLAIM, ("a", 2023, 1, 0.0, 400.0), ("a", 2023, 2, 100.0, 400.0), ("a", 2023, 3, 150.0, 400.0))
    layer = {**LAYER, "limit": 1000.0, "stability": clause, "stability_margin": margin}
    paid = rows("development paid", (1, 0.0), (2, 0.25), (3, 1.0))
    tables = {"years": YEARS, "claims": claims, "patterns": paid}
    treaty = studied(small(layer, stability_inflation=0.1, tables=tables, **PARETO, **FLAT))[0].value.treaties["XS"]
    assert treaty.experience.projection.latest[0] == pytest.approx(400 - 100 * 400 / deflated)
    assert treaty.cover.layer.deductible == pytest.approx(100 * 400 / deflated)


def test_burning_cost_counts_late_claims_and_drops_years_whose_threshold_is_too_high():
    claims = rows(
        CLAIM,
        ("a", 2024, 1, 0.0, 150.0),
        ("a", 2024, 2, 0.0, 180.0),
        ("b", 2024, 2, 0.0, 120.0),
        ("a", 2025, 1, 0.0, 130.0),
        ("z", 2023, 1, 900.0, 900.0),
    )
    years = [{**one, "reporting_threshold": 120.0 if one["year"] == 2023 else 50.0} for one in YEARS]
    findings, figures = studied(small(LAYER, tables={"years": years, "claims": claims}, **FLAT))
    # The layer goes from 50 to 100 in 2024, so the 30 of 2025 become 60.
    assert figures["XS.burning_cost"] == pytest.approx((100 + 60) / 18_000)
    assert findings.value.portfolios["P"].large.counts.mean == pytest.approx(3 / (0.8 + 1 / 2))
    assert {"years_incomplete", "too_few_claims", "no_model"} <= codes(findings)
    assert "XS.technical_premium" not in figures


def test_large_claims_leave_the_triangle_and_come_back_as_a_load():
    tables = {"years": YEARS, "claims": rows("year incurred", (2024, 600.0), (2025, 80.0))}
    tables["triangles"] = rows("year incurred", (2023, 3000.0), (2024, 5400.0), (2025, 6000.0))
    load = 2 * 100 * 2.5 / 1.5 / 10_000
    for choices, ratio in (
        ({}, 0.6 + load),
        ({"large_claim_load": 0.1}, 0.7),
        ({"attritional_only": True}, 14.4 / 23 + load),
    ):
        figures = studied(small(SHARE, tables=tables, **PARETO, **FLAT, **choices))[1]
        assert (figures["QP.loss_ratio"], figures["QP.expected_loss"]) == pytest.approx((ratio, 5000 * ratio))


def test_a_long_listing_gives_back_the_laws_that_made_it():
    generator, years = np.random.default_rng(3), range(2006, 2026)
    claims = [
        {"year": year, "incurred": float(100 * (1 + one) / 1.04 ** (2026 - year))}
        for year in years
        for one in generator.pareto(2.0, generator.poisson(60))
    ]
    tables = {"years": [{"year": year, "premium": 5000.0} for year in years], "claims": claims}
    figures = studied(small(LAYER, threshold=100.0, claims_inflation=0.04, premium_inflation=0.0, tables=tables))[1]
    assert (figures["portfolio.P.frequency"], figures["portfolio.P.shape"]) == pytest.approx((120, 2), rel=0.06)
    assert figures["XS.modelled_cost"] == pytest.approx(figures["XS.burning_cost"], rel=0.03)


def test_the_price_follows_the_chosen_basis():
    tables = {
        "years": YEARS,
        "triangles": rows("treaty year incurred", ("XS", 2024, 90.0), ("XS", 2025, 270.0)),
        "profile": BAND,
    }
    choices = {"loss_ratio": 0.6, "curve": "riebesell", "curve_parameter": 0.2, **PARETO, **FLAT}
    power = np.log2(1.2)
    expected = {
        "model": 2 * 100 / 1.5 * (1 - 3**-1.5),
        "burning_cost": 200,
        "exposure": 6000 * (0.6**power - 0.2**power),
    }
    found = {
        basis: studied(small(LAYER, basis=basis, tables=tables, **choices))[1]["XS.expected_loss"] for basis in expected
    }
    assert found == pytest.approx(expected)


def test_a_layer_protects_what_the_quota_share_leaves():
    """200 xs 100 on half of each claim is half of 400 xs 200, by every method."""
    tables = {
        "years": YEARS,
        "claims": rows("year incurred", (2023, 50.0), (2024, 700.0), (2025, 300.0)),
        "profile": BAND,
    }
    choices = {"loss_ratio": 0.6, "curve_parameter": 3.0, "tables": tables, **PARETO, **FLAT}
    net = studied(small(SHARE, {**LAYER, "rate": 0.02, "aggregate_deductible": 10.0}, **choices))[1]
    gross = studied(
        small({**LAYER, "deductible": 200.0, "limit": 400.0, "rate": 0.02, "aggregate_deductible": 20.0}, **choices)
    )[1]
    for key in ("burning_cost", "modelled_cost", "exposure_cost", "expected_loss", "technical_premium", "premium"):
        assert net[f"XS.{key}"] == pytest.approx(gross[f"XS.{key}"] / 2)


@pytest.mark.parametrize("method", ["variation", "trac", "weighted"])
def test_at_the_technical_premium_the_reinsurer_earns_its_required_return(method):
    layer = {
        **LAYER,
        "reinstatements": 2,
        "reinstatement_rates": "50 % + 100 %",
        "brokerage": 0.1,
        "internal_expenses": 5.0,
    }
    settings = {
        "treaty.capital_method": method,
        "treaty.discount_rate": 0.03,
        "treaty.tax_rate": 0.2,
        "treaty.simulations": 20_000,
    }
    findings, figures = studied(small(layer, settings=settings, **PARETO))
    assert figures["XS.rorac"] == pytest.approx(0.1 / 0.8)
    assert figures["XS.capital"] == figures[f"XS.capital.{method}"]
    value = findings.value.treaties["XS"].price.value
    assert value.mean == pytest.approx(figures["XS.net_present_value"], abs=4 * value.error)
    dearer = studied(small({**layer, "premium": 1.2 * figures["XS.premium"]}, settings=settings, **PARETO))[1]
    assert dearer["XS.performance_excess"] > 0 < dearer["XS.quoted_to_technical"] - 1.2 + 0.01


def test_the_technical_commission_leaves_no_performance_excess():
    choices = {"loss_ratio": 0.6, "volatility": 0.1}
    commission = studied(small({**SHARE, "commission": 0.2}, **choices))[1]["QP.technical_commission"]
    fair = studied(small({**SHARE, "commission": commission}, **choices))[1]
    assert (fair["QP.performance_excess"], fair["QP.quoted_to_technical"]) == pytest.approx((0, 1), abs=1e-9)


def test_a_stop_loss_costs_what_black_and_scholes_say():
    from scipy.stats import norm

    cover = {"treaty": "SL", "kind": "stop_loss", "deductible": 7000.0}
    findings, figures = studied(small(cover, loss_ratio=0.6, volatility=0.12, settings={"treaty.simulations": 100_000}))
    sigma = np.log(1 + 0.2**2) ** 0.5
    score = np.log(6 / 7) / sigma + sigma / 2
    expected = 6000 * norm.cdf(score) - 7000 * norm.cdf(score - sigma)
    assert figures["SL.expected_loss"] == pytest.approx(
        expected, abs=4 * findings.value.treaties["SL"].price.loss.error
    )


def test_a_long_simulation_waits_is_seeded_and_can_be_cancelled():
    closing = small(LAYER, settings={"treaty.simulations": 5_000_000}, **PARETO)
    waiting = run_closing(closing, simulator=Simulator({})).studies["treaty"]
    assert waiting.pending
    assert "treaty.XS.expected_loss" in waiting.figures.keys() - {"treaty.XS.capital"}

    def cancel(fraction):
        if fraction > 0.01:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_closing(closing, simulator=Simulator({}, cancel))
    capitals = [studied(small(LAYER, settings={"treaty.seed": seed}, **PARETO))[1]["XS.capital"] for seed in (1, 1, 2)]
    assert capitals[0] == capitals[1] != capitals[2]


@pytest.mark.parametrize(
    ("treaties", "choices", "told", "priced"),
    [
        ([LAYER, {"treaty": "Top", "kind": "per_risk", "deductible": 300.0}], {"shape": 0.9}, "infinite_mean", {"XS"}),
        ([SHARE, LAYER], {"shape": 0.9}, "after_unpriced", set()),
        ([SHARE], {"shape": 0.9, "largest_claim": 900.0, "loss_ratio": 0.6}, "no_volatility", {"QP"}),
        ([SHARE], {"loss_ratio": 0.01}, "large_exceed_all", {"QP"}),
        ([{"treaty": "Top", "kind": "per_risk", "deductible": 300.0}], {"shape": 1.5}, "infinite_variance", {"Top"}),
        ([{**LAYER, "deductible": 900.0}], {"largest_claim": 500.0}, "out_of_reach", {"XS"}),
        ([{**LAYER, "deductible": 90_000.0}], {}, "seldom_hit", {"XS"}),
        ([{**LAYER, "deductible": 50.0}], {}, "below_threshold", set()),
        ([LAYER], {"frequency": 0.0}, "out_of_reach", {"XS"}),
        ([LAYER], {"shape": None}, "no_model", set()),
        ([LAYER], {}, "needs_closing", {"XS"}),
        ([], {}, "none", set()),
        (
            [LAYER],
            {"tables": {"years": YEARS[::2], "claims": rows("year incurred", (2023, 9.0))}},
            "years_missing",
            {"XS"},
        ),
    ],
)
def test_what_cannot_be_priced_is_said_plainly(treaties, choices, told, priced):
    findings, _figures = studied(small(*treaties, **{**PARETO, **choices}))
    assert told in codes(findings)
    assert {name for name, one in findings.value.treaties.items() if one.price} == priced


def listing(*lines):
    return {"tables": {"years": YEARS, "claims": rows(CLAIM, *lines)}}


@pytest.mark.parametrize(
    ("treaties", "choices", "place"),
    [
        ([LAYER], {"premium": None}, "portfolios.premium"),
        ([LAYER], {"threshold": None}, "portfolios.threshold"),
        ([SHARE], {}, "portfolios.loss_ratio"),
        ([LAYER], {"severity_law": "lognormal"}, "portfolios.scale"),
        ([LAYER], {"severity_law": "weibull", "scale": 1e-3}, "portfolios.shape"),
        ([LAYER], {"shape": -0.5}, "portfolios.shape"),
        ([LAYER], {"frequency_law": "binomial", "dispersion": 2.0}, "portfolios.dispersion"),
        ([LAYER], {"basis": "exposure"}, "portfolios.basis"),
        ([LAYER], {"basis": "burning_cost"}, "portfolios.basis"),
        ([LAYER], {"loss_ratio": 0.6, "tables": {"profile": BAND}}, "portfolios.curve_parameter"),
        ([{**LAYER, "stability": "franchise"}], {}, "portfolios.stability_inflation"),
        ([{**LAYER, "portfolio": "Q"}], {}, "terms.portfolio"),
        ([LAYER, {**LAYER, "treaty": "xs"}], {}, "terms.treaty"),
        ([LAYER, {**LAYER, "treaty": "Other", "deductible": 250.0}], {}, "terms.programme"),
        ([LAYER, {**LAYER, "treaty": "Other", "programme": "B"}], {}, "terms.programme"),
        ([{**LAYER, "reinstatements": 2, "reinstatement_rates": "50 + 100"}], {}, "terms.reinstatement_rates"),
        ([{**LAYER, "premium": 5.0, "rate": 0.1}], {}, "terms.rate"),
        ([{**SHARE, "limit": 5.0}], {}, "terms.limit"),
        ([{**SHARE, "share": 1.0}, LAYER], {}, "terms.share"),
        ([LAYER], listing(("a", 2019, 1, None, 200.0)), "claims.year"),
        ([LAYER], listing(("a", 2024, 1, None, 200.0), ("b", 2024, None, None, 200.0)), "claims.development"),
        ([LAYER], listing((None, 2024, 1, None, 200.0)), "claims.claim"),
        ([LAYER], listing(("a", 2024, 12, None, 200.0)), "claims.development"),
        ([LAYER], listing(("a", 2024, 1, 300.0, 200.0)), "claims.incurred"),
        ([LAYER], listing(*[("a", 2024, 1, None, 200.0)] * 2), "claims.development"),
        ([LAYER], {"tables": {"patterns": rows("development paid", (1, 0.6), (2, 0.4))}}, "patterns.paid"),
        (
            [LAYER],
            {
                "loss_ratio": 0.6,
                "curve": "limit_factors",
                "tables": {
                    "profile": BAND,
                    "limit_factors": rows("limit factor", (100.0, 1.0), (300.0, 1.1), (500.0, 1.9)),
                },
            },
            "limit_factors.factor",
        ),
    ],
)
def test_bad_input_names_its_cell(treaties, choices, place):
    with pytest.raises(InputError) as raised:
        studied(small(*treaties, **{**PARETO, **choices}))
    assert f"{raised.value.place.table}.{raised.value.place.column}" == f"treaty_{place}"
    assert raised.value.place.row


def test_the_study_comes_back_whole_from_its_input_workbook(tmp_path):
    (tmp_path / "inputs.xlsx").write_bytes(input_workbook(example()))
    assert read_closing(tmp_path / "inputs.xlsx").closing.tables == example().tables


def test_the_cost_of_capital_tells_the_tax_rate_from_the_risk_free_rate():
    """Expected: the formula that the figure states, worked by hand."""
    rates = {"treaty.required_return": 0.1, "treaty.tax_rate": 0.3, "treaty.risk_free_rate": 0.02}
    figures = studied(small(LAYER, settings=rates, **PARETO))[1]
    assert figures["XS.cost_of_capital"] / figures["XS.capital"] == pytest.approx((0.1 + 0.3 * 0.02) / 0.7)
