from datetime import date

import numpy as np
import pytest

from app.closing.rules.inputs import RULE_SETS
from app.closing.rules.rule_sets import in_force, load_rules
from app.closing.run import run_closing
from app.closing.undertaking.lines import LINES
from tests.closings import codes, figures, small_closing


@pytest.mark.parametrize(
    ("day", "expected"),
    [
        (date(2018, 12, 31), "2015"),
        (date(2026, 12, 31), "2019"),
        (date(2027, 1, 29), "2019"),
        (date(2027, 1, 30), "2027"),
    ],
)
def test_the_valuation_date_chooses_the_rules(day, expected):
    assert in_force(day) == expected


def test_the_2019_sigmas_apply_from_2020():
    """Regulation 2019/981, Article 2."""
    sigmas = [
        load_rules("2019", day)["reserve_sigma.medical_expense"] for day in (date(2019, 12, 31), date(2020, 1, 1))
    ]
    assert sigmas == [0.05, 0.057]


@pytest.mark.parametrize("name", RULE_SETS)
def test_every_parameter_names_its_article_and_the_lines_correlate(name):
    rules = load_rules(name)
    assert all(parameter.article for parameter in rules.parameters.values())
    segments = list({line.risk_segment for line in LINES.values() if line.module == "non_life"})
    assert np.linalg.eigvalsh(rules.correlation("non_life.premium_reserve", segments)).min() > 0


def test_a_result_says_that_it_rests_on_an_unconfirmed_parameter_until_it_is_overridden():
    def unconfirmed(closing):
        return next(one for one in run_closing(closing).notices if one.code == "unconfirmed_parameters").details["keys"]

    closing = small_closing({"rules": "2027"})
    overridden = closing.with_rows("parameters", [{"key": "risk_margin.taper", "value": 1.0}])
    assert "risk_margin.taper" in unconfirmed(closing)
    assert "risk_margin.taper" not in unconfirmed(overridden)
    assert "overridden_parameters" in codes(overridden)
    assert figures(overridden)["risk_margin"] == pytest.approx(figures(small_closing())["risk_margin"] * 4.75 / 6)


def test_rules_that_are_not_in_force_get_a_warning():
    assert "rules_not_in_force" in codes(small_closing({"rules": "2027"})) - codes(small_closing())
