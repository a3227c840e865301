"""Treaties in the tree, and the sensitivities of their capital. Expected values are Cissoko's or closed forms."""

from functools import cache

import numpy as np
import pytest
from scipy import integrate, stats

from app.catalogue import CATALOGUE
from app.closing.run import run_closing
from app.engine.treaties.laws import Capped, GeneralisedPareto, Pareto, Weibull
from app.engine.treaties.sensitivities import _to_the_power
from app.model.closing import Closing
from app.model.exhibits import by_key
from app.model.results import Results
from app.model.simulator import Simulator
from tests.closings import study_sections
from tests.studies.allocation.closings import codes, figures, findings, law, tree

MOTOR = {"portfolio": "P", "premium": 50_000.0, "threshold": 2000.0, "frequency": 4.56, "shape": 2.5, "branch": "motor"}
LAYER = {"treaty": "XL", "portfolio": "P", "kind": "per_risk", "deductible": 2000.0}
SMALL = {"portfolio": "P", "premium": 1000.0, "loss_ratio": 0.7, "volatility": 0.2, "branch": "motor"}
QUOTA = {"treaty": "QS", "portfolio": "P", "kind": "quota_share", "share": 0.5}


def priced(portfolio, *terms, paid=(), **settings):
    chosen = {f"treaty.{key}": value for key, value in {"simulations": 20_000, **settings}.items()}
    patterns = [{"portfolio": "P", "development": year, "paid": share} for year, share in enumerate(paid, 1)]
    closing = Closing(CATALOGUE, chosen).with_rows("treaty_portfolios", [portfolio]).with_rows("treaty_terms", terms)
    return closing.with_rows("treaty_patterns", patterns)


def variants(closing):
    (treaty,) = run_closing(closing).studies["treaty"].value.treaties.values()
    assert treaty.variants[0].prices[0].chosen.capital == pytest.approx(treaty.price.chosen.capital)
    return {(one.subject, one.change): one for one in treaty.variants}


@cache
def unlimited():
    return variants(priced(MOTOR, LAYER, paid=(0.5, 1.0), sensitivities=True, discount_rate=0.02))


def capital(variant):
    return variant.total(lambda price: price.chosen.capital)


def test_the_studys_trac_is_the_papers_formula_worked_by_hand():
    rates = {"required_return": 0.07, "tax_rate": 0.25, "risk_free_rate": 0.02, "currency_rate": 0.05}
    closing = priced(SMALL, QUOTA, paid=(0.6, 1.0), discount_rate=0.03, simulations=200_000, **rates)
    price = run_closing(closing).studies["treaty"].value.treaties["QS"].price
    sigma, discount = np.sqrt(np.log1p((0.2 / 0.7) ** 2)), 0.6 / 1.03**0.5 + 0.4 / 1.03**1.5
    loss = stats.lognorm(sigma, scale=350 * np.exp(-(sigma**2) / 2))
    weighted = integrate.quad(lambda u: loss.isf(u) * 150 / (1 + 150 * u) / np.log(151), 0, 1, points=[0.01])[0]
    time = 0.6**0.61 * 0.85 + 0.15 + (0.4**0.61 * 0.85 + 0.4 * 0.15) / 1.03
    expected = 0.75 * time / (1 + 0.14 * time) * discount * (weighted - 350) * 1.4
    assert price.tracs["trac"].time_factor == pytest.approx(time)
    assert price.chosen.capital == pytest.approx(expected, rel=0.01)
    assert price.chosen.cost_of_capital == pytest.approx(0.1 * price.chosen.capital)
    assert price.tracs["trac"].minimum == pytest.approx(50)
    assert price.returns["variation"].capital == pytest.approx(0.4 * 350 * discount)


def test_two_taus_give_the_capital_of_a_small_treaty_in_a_simulated_portfolio():
    random, count = np.random.default_rng(0), 1_000_000

    def given(worst, theta):
        """Clayton's conditional quantile."""
        return (1 + worst**-theta * (random.random(count) ** (-theta / (1 + theta)) - 1)) ** (-1 / theta)

    sigma = np.sqrt(np.log1p((0.2 / 0.7) ** 2))
    in_tail = given(given(0.01 * random.random(count), 1.0), 2.0)
    expected = stats.lognorm(sigma, scale=350 * np.exp(-(sigma**2) / 2)).isf(in_tail).mean() - 350
    portfolio = {**SMALL, "branch_tau": 1 / 3, "treaty_tau": 0.5}
    found = variants(priced(portfolio, QUOTA, sensitivities=True, simulations=50_000))
    assert found["base", 1].prices[0].tracs["trac"].diversified == pytest.approx(expected, rel=0.02)
    assert capital(found["branch_tau", 0.5]) < capital(found["base", 1]) < capital(found["branch_tau", 1.5])
    assert "not both" in run_closing(priced({**portfolio, "concentration": 9.0}, QUOTA)).problems[0].text


def test_the_tail_changes_at_the_same_expected_loss():
    lighter, base, heavier = (unlimited()[key] for key in (("tail", 1.2), ("base", 1), ("tail", 0.8)))
    assert [one.prices[0].expected_loss for one in (lighter, base, heavier)] == pytest.approx([6080] * 3)
    # 5.2.2 prints 702 and 1,859 against 1,043, under its own diversification function.
    assert capital(lighter) / capital(base) == pytest.approx(702 / 1043, abs=0.1)
    assert capital(heavier) / capital(base) > 1.4


def test_the_papers_layers_need_more_capital_than_the_whole():
    two, three = (unlimited()["layers", count] for count in (2, 3))
    # 5.2.2.3: 3 xs 2, then 5 xs 5 and unlimited xs 10.
    assert two.prices[0].expected_loss == pytest.approx(4541.868, abs=1e-3)
    assert [one.expected_loss for one in three.prices] == pytest.approx([4542, 996, 538], rel=0.012)
    whole = capital(unlimited()["base", 1])
    assert [capital(two) / whole, capital(three) / whole] == pytest.approx([1.13, 1.18], abs=0.06)


def test_dependence_size_duration_and_rates_move_capital_as_the_paper_finds():
    found, base = unlimited(), capital(unlimited()["base", 1])
    assert capital(found["dependence", 0.1]) < base < capital(found["dependence", 10])
    assert base / 2 < capital(found["size", 0.5]) < base < capital(found["size", 2]) < 2 * base
    assert found["size", 2].prices[0].expected_loss == pytest.approx(2 * 6080)
    assert capital(found["rates", 0.01]) < base < capital(found["rates", -0.01])
    factors = [found["duration", multiple].prices[0].tracs["trac"].time_factor for multiple in (0.5, 2)]
    slow = sum((0.25**0.61 * 0.85 + (1 - year / 4) * 0.15) / 1.02**year for year in range(4))
    assert factors == pytest.approx([1, slow])


def test_a_quota_shares_capital_grows_faster_than_its_volatility():
    found = variants(priced(SMALL, QUOTA, sensitivities=True, minimum_capital=0.0))
    # 5.2.2: from 10 to 20 points, 51 becomes 116.
    assert capital(found["base", 1]) / capital(found["volatility", 0.5]) == pytest.approx(116 / 51, rel=0.04)
    assert (
        len({one.prices[0].returns["variation"].capital for key, one in found.items() if key[0] == "volatility"}) == 1
    )


@pytest.mark.parametrize("law", [Pareto(1, 2), GeneralisedPareto(1, 0.3, 2), Capped(1, Weibull(1, 0.7, 2), 50)])
def test_a_heavier_tail_is_a_power_of_the_survival_function(law):
    assert _to_the_power(law, 0.8).survival([2, 9]) == pytest.approx(law.survival([2, 9]) ** 0.8)


def test_sensitivities_wait_to_be_asked_for_and_cover_a_whole_programme():
    stop = {"treaty": "SL", "portfolio": "P", "kind": "stop_loss", "aggregate_deductible": 20_000.0}
    layer = {**LAYER, "limit": 3000.0, "reinstatements": 1, "premium": 900.0}
    closing = priced({**MOTOR, "loss_ratio": 0.7, "volatility": 0.1}, QUOTA, layer, stop, simulations=2000)
    assert not any(one.variants for one in run_closing(closing).studies["treaty"].value.treaties.values())
    closing = closing.with_settings({"treaty.sensitivities": True})
    assert run_closing(closing, simulator=Simulator({})).studies["treaty"].pending == {"sensitivities"}
    studies = run_closing(closing).studies
    for treaty in studies["treaty"].value.treaties.values():
        assert treaty.variants[0].prices[0].chosen.capital == pytest.approx(treaty.price.chosen.capital)
    table = by_key(study_sections(Results(Closing(CATALOGUE), studies=studies))[-1])["sensitivities"]
    assert [str(row.cells[0]) for row in table.rows if row.strong] == ["QS", "XL", "SL"]


def leaves(onto, **distributions):
    risks = [{"risk": name, "distribution": kind, "treaty": treaty} for name, (kind, treaty) in distributions.items()]
    return tree(risks=[*risks, law("Other")], settings={"simulations": 20_000}, onto=onto)


def test_a_quota_shares_ceded_and_retained_losses_are_its_shares_of_the_gross():
    closing = leaves(priced(SMALL, {**QUOTA, "share": 0.3}), Ceded=("treaty", "QS"), Kept=("retained", "qs"))
    found, sigma = figures(closing), np.sqrt(np.log1p((0.2 / 0.7) ** 2))
    gross = 700 * (stats.norm.cdf(sigma - stats.norm.ppf(0.99)) / 0.01 - 1)
    assert [found["stand_alone.Ceded"], found["stand_alone.Kept"]] == pytest.approx(
        [0.3 * gross, 0.7 * gross], rel=0.04
    )
    assert "same_claims" in codes(closing)


def test_reinstatement_premiums_pass_from_the_cedant_to_the_reinsurer():
    layer = {**LAYER, "limit": 3000.0, "reinstatements": 20, "reinstatement_rates": "100%", "premium": 600.0}
    found = findings(leaves(priced(MOTOR, layer), Ceded=("treaty", "XL"), Kept=("retained", "XL")))
    means = {name: one.mean for name, one in found.value.marginals.items()}
    assert means["Ceded"] == pytest.approx(4541.868 * (1 - 600 / 3000), rel=0.015)
    assert means["Ceded"] + means["Kept"] == pytest.approx(4.56 * 2000 * 2.5 / 1.5, rel=0.015)
    assert "allocation_large_claims_only" in {one.code for one in found.notices}


@pytest.mark.parametrize(
    ("onto", "source", "text"),
    [
        (None, ("treaty", "XL"), "no treaty “XL”"),
        (priced(MOTOR, LAYER), ("treaty", None), "Choose the treaty"),
        (priced({**MOTOR, "shape": 0.9}, LAYER), ("treaty", "XL"), "cannot be priced"),
        (priced({**MOTOR, "shape": 0.9}, {**LAYER, "limit": 500.0}), ("retained", "XL"), "finite mean"),
    ],
)
def test_a_treaty_that_cannot_be_a_leaf_is_named(onto, source, text):
    assert text in findings(leaves(onto, Leaf=source)).problems[0].text
