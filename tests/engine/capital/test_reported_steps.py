"""The steps of a charge that the templates show. Each expected value is from the article named."""

import numpy as np
import pytest

from app.closing.rules.rule_sets import load_rules
from app.engine.capital.catastrophe.health import pandemic_care_loss
from app.engine.capital.operational import operational_cap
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
