"""The steps of a charge that the templates show. Each expected value is from the article named."""

from dataclasses import astuple

import numpy as np
import pytest

from app.closing.rules.rule_sets import load_rules
from app.engine.capital.catastrophe.health import pandemic_care_loss
from app.engine.capital.lapse import Lapse, lapse_shock
from app.engine.capital.minimum_capital import MinimumCapital
from app.engine.capital.operational import operational_cap, operational_steps
from app.engine.capital.premium_reserve import RiskSegment, overall_sigma


def test_article_163_and_annex_xvi():
    loss = pandemic_care_loss({"hospital": 5000, "consultation": 100, "no_formal_care": 10}, load_rules("2019"))
    assert loss == pytest.approx(0.4 * (50 + 20 + 7.9))


def test_article_204_caps_the_charge_at_three_tenths_of_the_basic_scr():
    assert operational_cap(1000, load_rules("2019")) == pytest.approx(300)


def test_articles_115_and_116():
    segment = RiskSegment("fire", np.array([600.0, 0.0]), np.array([400.0, 90.0]), 0.08, 0.1, np.zeros((1, 2)))
    assert segment.volume(0.75 + 0.25 * 0.6) == pytest.approx(900)
    assert overall_sigma(3 * 0.07 * 900, 900, "non_life", load_rules("2019")) == pytest.approx(0.07)


@pytest.mark.parametrize(("terms", "steps"), [((120, 80), (120, 300, 120)), ((120, 450), (450, 300, 300))])
def test_article_204_takes_the_larger_term_within_the_cap(terms, steps):
    assert operational_steps(*terms, 1000, load_rules("2019")) == pytest.approx(steps)


@pytest.mark.parametrize(("linear", "combined"), [(10, 25), (30, 30), (60, 45)])
def test_article_248_holds_the_linear_mcr_in_its_corridor(linear, combined):
    assert MinimumCapital((), linear, 25, 45, absolute_floor=99).combined == combined


def test_article_118_refunds_the_unearned_premium_of_four_policies_in_ten():
    lapse = Lapse(0, provision=80, ceded_provision=20, unearned=100, ceded_unearned=25, rate=0.4)
    assert astuple(lapse_shock([lapse])) == pytest.approx((20, 0.6 * 20 + 0.4 * 25, 80, 0.6 * 80 + 0.4 * 100))
