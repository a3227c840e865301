"""Expected values are worked by hand from Articles 37 and 38 and Guideline 62, on a flat curve of 2 %."""

import numpy as np
import pytest

from app.closing.rules.rule_sets import load_rules
from app.closing.run import run_closing
from app.closing.solvency.valuation import Valuation
from app.engine.curves.curve import Curve, Discounting
from app.engine.margin.cost_of_capital import cost_per_unit
from tests.closings import closing_of, codes, figures, random_closing, small_closing

V = 1 / 1.02
END = {"timing": "end"}
PROVISIONS = (233 * V + 60 * V**2, 60 * V)
CHARGE = 3 * 0.11 + 0.03  # reserve and operational risk, per unit of provisions


def annuities(years, settings=None, line=34, **tables):
    flows = [{"segment": "Annuities", "year": year, "gross": 100.0} for year in range(1, years + 1)]
    return closing_of(
        END | (settings or {}), segments=[{"segment": "Annuities", "lob": line}], cashflows=flows, **tables
    )


@pytest.mark.parametrize(("rules", "expected"), [("2019", 11.593048), ("2027", 8.912399)])
def test_article_37_on_a_given_run_off(rules, expected):
    cost = cost_per_unit(Discounting(Curve.flat(0.02), 4), load_rules(rules))
    assert np.array([100, 60, 30, 10]) @ cost == pytest.approx(expected, abs=1e-6)


def test_the_2027_weight_stops_falling_at_one_half():
    cost = cost_per_unit(Discounting(Curve.flat(0), 19), load_rules("2027"))
    assert cost[[0, 16, 17, 18]] / 0.0475 == pytest.approx([1, 0.96**16, 0.5, 0.5])


def test_the_four_methods_on_a_pure_run_off():
    found = figures(small_closing(END, percentages=[{"lob": 8, "percentage": 0.1}]))
    margin = 0.06 * CHARGE * (PROVISIONS[0] * V + PROVISIONS[1] * V**2)
    duration = (233 * V + 2 * 60 * V**2) / PROVISIONS[0] * V
    assert (found["risk_margin.modules"], found["risk_margin.proportional"]) == pytest.approx((margin, margin))
    assert found["risk_margin.duration"] == pytest.approx(0.06 * duration * CHARGE * PROVISIONS[0] * V)
    assert found["risk_margin.percentage"] == pytest.approx(0.1 * PROVISIONS[0])
    assert found["technical_provisions"] == pytest.approx(PROVISIONS[0] + margin)


def test_market_risk_stays_out_unless_it_is_unavoidable():
    plain = figures(small_closing(END))["risk_margin"]
    assert figures(small_closing(END, capital=[{"key": "market", "value": 500.0}]))["risk_margin"] == plain
    found = figures(small_closing(END | {"unavoidable_market_risk": 0.2 * PROVISIONS[0]}))
    charge = (0.33**2 + 0.2**2 + 2 * 0.25 * 0.33 * 0.2) ** 0.5 + 0.03
    assert found["risk_margin"] == pytest.approx(plain * charge / CHARGE)


class TestNegativeBestEstimate:
    closing = small_closing(END, premiums=[{"segment": "Liability", "last": 5e3, "next": 5e3, "loss_ratio": 0.5}])

    def test_methods_2_and_3_are_withheld_with_the_reason(self):
        assert {"risk_margin.proportional", "risk_margin.duration"}.isdisjoint(figures(self.closing))
        assert "negative_best_estimate_driver" in codes(self.closing)

    def test_the_chosen_method_is_never_swapped(self):
        closing = self.closing.with_settings({"risk_margin_method": "proportional"})
        assert {"risk_margin", "technical_provisions"}.isdisjoint(figures(closing))
        assert "chosen_method_withheld" in codes(closing)

    def test_claims_outflows_still_drive_them(self):
        assessment = run_closing(self.closing.with_settings({"risk_margin_driver": "claims"}))[Valuation].assessment
        flows = [233 + 2500 / 1.65, 60 + 1250 / 1.65, 375 / 1.65]
        values = [sum(amount * V ** (k + 1) for k, amount in enumerate(flows[t:])) for t in range(3)]
        today = assessment.margins.requirement.today()
        expected = 0.06 * today * sum(value / values[0] * V ** (t + 1) for t, value in enumerate(values))
        assert assessment.margins.methods["proportional"].amount == pytest.approx(expected)


def test_a_composite_adds_the_margins_of_its_two_activities():
    charges = [{"key": "life.longevity", "value": 90.0}]
    life = annuities(10, line=32, capital=charges)
    both = small_closing(
        END,
        segments=[{"segment": "Liability", "lob": 8}, *life.table("segments").rows],
        cashflows=life.table("cashflows").rows,
        capital=charges,
    )
    separate = figures(life)["risk_margin"] + figures(small_closing(END))["risk_margin"]
    assert figures(both)["risk_margin"] == pytest.approx(separate)
    assert figures(both.with_row("segments", {"segment": "Annuities"}, {"lob": 34}))["risk_margin"] < 0.9 * separate


@pytest.mark.parametrize("years", [5, 40])
def test_duration_mismatch(years):
    """Bideault, section 1.3.4. Article 167 lowers the 10-year rate by 31 %."""
    provisions = sum(100 * V**k for k in range(1, years + 1))
    gap = max(sum(100 * k * V ** (k + 1) for k in range(1, years + 1)) / provisions - 10, 0)
    added = figures(annuities(years, {"unavoidable_market_approximation": True}))["risk_margin"]
    added -= figures(annuities(years))["risk_margin"]
    assert added == pytest.approx(0.06 * provisions * gap * (gap + 1) / 2 * 0.02 * 0.31)


def test_a_line_receives_its_marginal_contribution():
    """Euler's theorem, against a finite difference of the whole margin."""

    def closing(growth):
        flows = [("A", 1, 500 * growth), ("A", 2, 300 * growth), ("B", 1, 900), ("C", 4, 400)]
        return closing_of(
            segments=[{"segment": name, "lob": line} for name, line in zip("ABC", (1, 4, 8), strict=True)],
            cashflows=[{"segment": name, "year": year, "gross": float(gross)} for name, year, gross in flows],
        )

    slope = (figures(closing(1.0001))["risk_margin"] - figures(closing(0.9999))["risk_margin"]) / 0.0002
    assert run_closing(closing(1))[Valuation].assessment.margin.by_line[0] == pytest.approx(slope)


@pytest.mark.parametrize("seed", range(5))
def test_the_comparison_is_the_closing_under_the_other_rules(seed):
    closing = random_closing(seed).with_settings({"rules": "2019"})
    compared = {name: one.value for name, one in run_closing(closing)[Valuation].compared_figures.items()}
    found = figures(closing.with_settings({"rules": "2027"}))
    # The reserves come before the valuation, and no rule set moves them.
    assert compared == pytest.approx({name: one for name, one in found.items() if not name.startswith("reserving.")})
