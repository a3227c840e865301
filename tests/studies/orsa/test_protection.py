"""The projection of policies and claimants. Expected values are worked here from the plan and the listing."""

from datetime import date

import pytest

from app.closing.run import run_closing
from app.engine.provisions.half_months import by_year
from tests.closings import closing_of
from tests.studies.orsa.closings import NO_STRESS, findings, orsa, projection

POLICY = {"segment": "Funeral", "age": 60.0, "count": 100.0, "sum_assured": 3000.0, "premium": 100.0, "expense": 10.0}
MARGIN = 1 - 0.6 - 0.16


def funeral(premiums, loss_ratio=0.6, **tables):
    settings = {"own_funds": 1e6, "mcr_floor": 0.0, "orsa.years": 2, **NO_STRESS}
    budget = {"segment": "Funeral", "last": premiums, "next": premiums, "loss_ratio": loss_ratio, "expense_ratio": 0.16}
    usual = {"segments": [{"segment": "Funeral", "lob": 32}], "policies": [POLICY], "premiums": [budget]}
    return closing_of(settings, orsa_finance=[{"year": 2027, "other_result": 0.0}], **usual | tables)


def years(closing):
    projected = projection(closing)
    return projected.years(projected.no_shocks)


@pytest.mark.parametrize("budget", [9000.0, 10_000.0, 12_000.0])
def test_only_premiums_beyond_those_in_force_are_new_business(budget):
    sold, closed = years(funeral(budget)), years(funeral(budget, loss_ratio=0.0))
    in_force = by_year(sold[0].assessment.undertaking.segments[0].listed.flows.premiums)
    assert in_force[0] == pytest.approx(10_000)
    for rank in (1, 2):
        new = max(budget - in_force[rank - 1], 0)
        assert sold[rank].accounts.premiums == pytest.approx(in_force[rank - 1] + new)
        assert sold[rank].accounts.technical - closed[rank].accounts.technical == pytest.approx(MARGIN * new, abs=1e-6)


def test_new_policies_bear_the_risks_of_the_old_in_proportion():
    sold, closed = years(funeral(12_000.0))[1], years(funeral(12_000.0, loss_ratio=0.0))[1]
    for risk in ("life.mortality", "life.catastrophe", "life.expense"):
        assert sold.standing.charges[risk] == pytest.approx(1.2 * closed.standing.charges[risk])
    assert sold.assessment.capital_at_risk == pytest.approx(1.2 * closed.assessment.capital_at_risk)


def test_a_closed_book_a_year_on_is_the_closing_of_its_survivors():
    # TH 00-02 has 85,538 alive at 60 and 84,558 at 61.
    older = {**POLICY, "age": 61.0, "count": 100 * 84_558 / 85_538}
    later = funeral(10_000.0, 0.0, policies=[older]).with_settings({"valuation_date": date(2027, 12, 31)})
    expected, found = run_closing(later.with_rows("orsa_finance", ())).figures(), years(funeral(10_000.0, 0.0))[1]
    assert found.standing.best_estimate == pytest.approx(expected["best_estimate.gross"].value)
    assert found.standing.charges["life"] == pytest.approx(expected["scr.life"].value)


def test_entered_flows_that_bring_money_in_hold_the_premiums():
    flows = [{"segment": "Funeral", "year": year, "gross": 2000.0 * (year - 3)} for year in range(1, 9)]
    given = {"policies": [], "cashflows": flows, "capital": [{"key": "life.mortality", "value": 900.0}]}
    closing = funeral(10_000.0, **given)
    for sold, closed in zip(years(closing)[1:], years(funeral(10_000.0, 0.0, **given))[1:], strict=True):
        assert sold.accounts.technical == pytest.approx(closed.accounts.technical)
    assert "orsa_life_premiums_in_flows" in {one.code for one in findings(closing).notices}


def test_the_movement_of_own_funds_is_explained_with_ceded_claimants_and_policies():
    claim = {"birth_date": date(1975, 3, 1), "amount": 9000.0, "death_benefit": 20_000.0}
    segments = [("Funeral", 32), ("Incapacity", 2), ("Invalidity", 33)]
    closing = funeral(
        12_000.0,
        segments=[{"segment": name, "lob": line, "ceded_share": 0.4} for name, line in segments],
        claimants=[
            {**claim, "segment": "Incapacity", "stop_date": date(2026, 2, 1)},
            {**claim, "segment": "Invalidity", "invalid_since": date(2022, 2, 1)},
        ],
    )
    course = orsa(closing).central
    for before, after, parts in zip(course.standings, course.standings[1:], course.movements, strict=False):
        assert sum(parts.values()) == pytest.approx(after.own_funds - before.own_funds)
        assert 0 < after.charges["health.slt"] < before.charges["health.slt"]
