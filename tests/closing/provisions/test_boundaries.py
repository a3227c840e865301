"""Articles 17, 18, 31, 116 and 147. Expected values are worked by hand, or counted month by month."""

from datetime import date, datetime

import numpy as np
import pytest

from app.closing.run import run_closing
from app.closing.undertaking.boundaries import RENEWAL
from app.engine.provisions.boundaries import Boundary
from app.model.errors import InputError
from tests.closings import closing_of, figures
from tests.studies.orsa.closings import orsa, projection, small

approx = pytest.approx
VOLUME = "scr.health.premium_reserve.medical_expense.premium_volume"
PREMIUMS = {"previous": 1200.0, "last": 1200.0, "next": 1200.0, "loss_ratio": 0.8, "expense_ratio": 0.1}


def health(settings=None, segment=None, rate=0.0, **premiums):
    """Earns 100 a month, at a margin of 10 %."""
    return closing_of(
        settings,
        segments=[{"segment": "S", "lob": 1, **(segment or {})}],
        premiums=[{"segment": "S", **PREMIUMS, **premiums}],
        curve=[{"maturity": 1.0, "rate": rate}],
    )


def notices(closing):
    return {item.code: item.details for item in run_closing(closing).notices}


def counted(first_renewal, notice):
    """Months of premium, by the words of Article 116(3), for a contract that renews at this time and each year."""
    moments = (np.arange(36 * 48) + 0.5) / 48
    recognition = first_renewal + 12 * np.floor((moments - first_renewal) / 12) - notice
    existing, future = recognition <= 0, (recognition > 0) & (recognition <= 12)
    kinds = (existing & (moments < 12), existing & (moments > 12), future & (moments > recognition + 12))
    return np.array([kind.sum() / 48 for kind in kinds])


@pytest.mark.parametrize("notice", [0, 1, 2, 6, 11])
def test_every_renewal_date_against_a_count_of_the_months(notice):
    def months(boundary):
        return 12 * np.array([boundary.recognised_next, boundary.existing_later, boundary.future_later])

    for ahead in range(12):
        assert months(Boundary(ahead, notice)) == approx(counted(ahead, notice))
    spread = np.mean([counted((step + 0.5) / 4, notice) for step in range(48)], axis=0)
    assert months(Boundary(None, notice)) == approx(spread)


@pytest.mark.parametrize(
    ("day", "renewal", "recognised", "volume"),
    [
        (date(2026, 12, 31), "january", 12, 14),
        (date(2026, 3, 31), "january", 9, 14),
        (date(2026, 9, 30), "january", 3, 14),
        (date(2026, 10, 31), "january", 14, 16),
        (date(2026, 12, 31), "april", 3, 14),
        (date(2026, 12, 31), "continuous", 8, 14 + 1 / 6),
    ],
)
def test_two_months_of_notice_reach_the_provision_the_volume_and_lapse(day, renewal, recognised, volume):
    found = figures(health({"valuation_date": day, "underwriting": renewal, "notice_months": 2}))
    assert found["best_estimate.premiums"] == approx(-10 * recognised)
    assert found[VOLUME] == approx(100 * volume)
    assert found["scr.health.lapse"] == approx(0.4 * 10 * recognised)


def test_the_margin_runs_off_recognised_contracts_only():
    def margins(**settings):
        found = figures(health({"underwriting": "july", **settings}))
        return found["risk_margin.modules"], found["risk_margin.modules.without_article_38"]

    (none, own), (short, own_short), (long, _own) = margins(), margins(notice_months=2), margins(notice_months=6)
    assert short == approx(none)
    assert own_short > own  # FP(future) is new business
    entered = figures(health(recognised_next=1200.0, existing_later=600.0))
    assert long == approx(entered["risk_margin.modules"])
    assert long > none


def test_a_segment_overrides_the_settings_and_an_entered_amount_overrides_both():
    settings, own = {"notice_months": 2, "underwriting": "continuous"}, {"notice_months": 0, "underwriting": "october"}
    found = figures(health(settings, own))
    assert (found["best_estimate.premiums"], found[VOLUME]) == approx((-90, 1200))
    stale = health({"notice_months": 2}, future_later=0.0)
    assert figures(stale)[VOLUME] == approx(1200)
    assert notices(stale)["boundary_cancelled"]["amount"] == approx(200)
    kept_from_december = health({"valuation_date": date(2027, 3, 31)}, recognised_next=1200.0)
    assert notices(kept_from_december)["boundary_replaced"]["amount"] == approx(900)


def test_without_an_answer_the_figure_stays_and_a_notice_asks():
    assert figures(health())[VOLUME] == approx(1200)
    asked = notices(health(unearned=100.0))
    assert asked["notice_not_given"]["amount"] == approx(200)
    assert "notice_not_given" in notices(health(future_later=0.0))
    assert "notice_not_given" not in notices(health(future_later=200.0))
    assert asked["acquisition_not_given"]["where"] == ("premiums", "1", "acquisition_ratio")
    assert "investment_expenses_not_given" in asked
    assert "renewal_assumed" not in asked
    assert notices(health({"valuation_date": date(2026, 3, 31)}))["renewal_assumed"]["months"] == 9
    answered = health({"notice_months": 0, "investment_expense_ratio": 0.0}, unearned=100.0, acquisition_ratio=0.0)
    assert not [code for code in notices(answered) if code.endswith("not_given")]


@pytest.mark.parametrize(
    "cell", ["april", "Avril", "1er avril", "Au 1er avril", "01/04", "31/03", "2027-04-01", datetime(2027, 4, 1), 4]
)
def test_a_renewal_date_is_read_as_people_write_it(cell):
    assert RENEWAL.parse(cell) == "april"


@pytest.mark.parametrize("cell", ["13", "soon", "31/02"])
def test_what_is_no_renewal_date_is_refused(cell):
    with pytest.raises(InputError, match="not known here"):
        RENEWAL.parse(cell)


def test_acquisition_costs_are_spent_on_unearned_premium_and_due_on_the_rest():
    found = figures(health(unearned=500.0, acquisition_ratio=0.06))
    assert found["best_estimate.premiums"] == approx(500 * (0.8 + 0.04) + 700 * (0.8 + 0.1 - 1))
    assert found["scr.health.lapse"] == approx(0.4 * (500 * 0.16 + 700 * 0.1))
    (problem,) = run_closing(health(acquisition_ratio=0.11)).problems
    assert problem.place.column == "acquisition_ratio"


def test_the_boards_cap_takes_last_year_out_of_the_volume_of_a_whole_line_only():
    capped = health(next=900.0, capped=True)
    assert (figures(health(next=900.0))[VOLUME], figures(capped)[VOLUME]) == approx((1200, 900))
    assert notices(capped)["premiums_capped"]["names"] == ("S",)
    partly = capped.with_row("segments", {"segment": "T"}, {"lob": 1}).with_row("premiums", {"segment": "T"}, PREMIUMS)
    assert figures(partly)[VOLUME] == approx(2400)
    assert notices(partly)["cap_not_applied"]["segment"] == "S"


def test_investment_expenses_are_the_rate_on_each_payment_until_it_falls_due():
    """Article 31(1)(b). The claims pay 233 after one year and 60 after two."""
    base = small().with_rows("premiums", ())
    added = figures(base.with_settings({"investment_expense_ratio": 0.002}))
    assert added["best_estimate.claims"] - figures(base)["best_estimate.claims"] == approx(
        0.002 * (233 / 1.02 + 2 * 60 / 1.02**2)
    )


def test_a_premium_provision_bears_them_while_it_is_positive_and_entered_flows_never():
    settings = {"investment_expense_ratio": 0.01}
    assert figures(health(settings, unearned=1200.0))["best_estimate.premiums"] == approx(1080 * (1 + 0.01 / 2))
    entered = health(settings).with_rows("cashflows", [{"segment": "S", "year": 1, "gross": 50.0}])
    assert [figures(entered)[f"best_estimate.{part}"] for part in ("claims", "premiums")] == approx([50, -120])


def test_the_orsa_keeps_the_boundaries_and_spends_the_expenses_as_provisioned():
    closing = small({"notice_months": 3, "investment_expense_ratio": 0.002})
    closing = closing.with_row("premiums", {"segment": "Liability"}, {"unearned": 400.0, "acquisition_ratio": 0.1})
    closing = closing.with_rows("orsa_plan", [{"segment": "Liability", "year": 2029, "growth": 0.1}])
    study, projected = orsa(closing), projection(closing)
    later = projected.years(projected.no_shocks)[1]
    assert later.assessment.undertaking.segments[0].premiums.future_later == approx(1100 * 3 / 12)
    # Unearned premium grows by 40, on which acquisition is paid. Past claims hold 233 for a year, and 60 for two.
    cover = 660 * (20 + 10 / 1.02 + 3 / 1.02**2) / 33 + 160 - 600
    assert later.technical.expenses == approx(200 + 0.1 * 40 + 0.002 * (233 + 60 / 1.02 + cover))
    assert [year["experience"] for year in study.central.movements] == approx([0, 0, 0], abs=1e-9)


@pytest.mark.parametrize(
    ("premiums", "statutory", "stops"), [(500.0, 0.0, True), (0.0, 900.0, True), (0.0, 0.0, False)]
)
def test_a_life_segment_that_nothing_values_stops_the_coverage(premiums, statutory, stops):
    closing = health().with_row("segments", {"segment": "Funeral"}, {"lob": 32})
    closing = closing.with_row("premiums", {"segment": "Funeral"}, {"last": premiums})
    accounts = [{"item": "cash", "statutory": 5000.0}, {"item": "provisions.life", "statutory": statutory}]
    closing = closing.with_rows("balance_sheet", accounts)
    assert ("life_not_valued" in notices(closing)) == stops
    assert {"coverage.scr", "coverage.mcr", "own_funds.eligible"}.isdisjoint(figures(closing)) == stops
    assert "coverage.scr" in figures(closing.with_rows("cashflows", [{"segment": "Funeral", "year": 1, "gross": 0.0}]))
