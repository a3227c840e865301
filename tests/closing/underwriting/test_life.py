"""Annuities and their shocks against a year-by-year loop, and lapse risk by hand."""

from datetime import date
from math import sqrt

import pytest

from app.closing.solvency.valuation import Valuation
from tests.underwriting import closing_of, figures, notices, run

approx = pytest.approx
RATE = 0.02
DEATHS = {age: min(0.0005 * 1.1 ** (age - 30), 1.0) for age in range(30, 111)}


def annuities(line=34, table=None, settings=(), **cells):
    """Someone who turns 70 on the valuation date, paid at each year's end."""
    person = {"segment": "A", "sex": "female", "birth_date": date(1956, 12, 31), "amount": 100.0, **cells}
    table = table or [{"age": age, "female": rate} for age, rate in DEATHS.items()]
    settings = {"timing": "end", **dict(settings)}
    return closing_of({"A": line}, settings, RATE, annuitants=[person], mortality_table=table)


def value(mortality=1.0, growth=0.0, age=70, ages=range(200)):
    total, alive = 0.0, 1.0
    for year in range(1, 111 - age):
        rate = DEATHS[age + year - 1]
        alive *= 1 - (mortality * rate if rate < 1 else 1)
        total += (age + year - 1 in ages) * 100 * alive * (1 + growth) ** (year - 1) / (1 + RATE) ** year
    return total


@pytest.mark.parametrize(("line", "module", "revision"), [(34, "life", 0.03), (33, "health.slt", 0.04)])
def test_longevity_expense_and_revision_by_revaluation(line, module, revision):
    found = figures(annuities(line, indexation=0.015, expense_ratio=0.05, ceded_share=0.4))
    paid = value(growth=0.015)
    longevity = (value(0.8, 0.015) - paid) * (1.05 - 0.4)  # Articles 138 and 153
    expense = 0.05 * (1.1 * value(growth=0.025) - paid)  # Articles 140 and 157
    revised = revision * paid * 0.6  # Articles 141 and 158
    assert found["best_estimate.life"] == approx(1.05 * paid)
    assert found["best_estimate.ceded"] == approx(0.4 * paid)
    assert [found[f"{module}.{risk}"] for risk in ("longevity", "expense", "revision")] == approx(
        [longevity, expense, revised]
    )
    crossed = 0.25 * longevity * (expense + revised) + 0.5 * expense * revised
    assert found[module] == approx(sqrt(longevity**2 + expense**2 + revised**2 + 2 * crossed))


def test_a_deferred_temporary_annuity():
    found = figures(annuities(start_age=75.0, end_age=80.0))
    assert found["best_estimate.life"] == approx(value(ages=range(75, 80)))


def test_survivors_and_a_generational_table_give_the_same_value():
    alive, survivors = 1e5, []
    for age, rate in DEATHS.items():
        survivors.append({"age": age, "female": alive})
        alive *= 1 - rate
    other = [{"generation": 1957, "age": age, "female": rate / 2} for age, rate in DEATHS.items()]
    generations = [*other, *({**row, "generation": 1956} for row in survivors)]
    for table in (survivors, generations):
        assert figures(annuities(table=table))["best_estimate.life"] == approx(value())


@pytest.mark.parametrize(
    ("closing", "table"),
    [
        (annuities(sex="male"), "annuitants"),
        (annuities(birth_date=date(2010, 1, 1)), "annuitants"),
        (annuities(birth_date=date(2056, 1, 1)), "annuitants"),
        (annuities(table=[{"age": age, "female": 0.1} for age in (69, 70, 72)]), "mortality_table"),
        (annuities(7), "annuitants"),
    ],
)
def test_an_annuity_that_cannot_be_valued_is_placed(closing, table):
    (problem,) = run(closing).problems
    assert (problem.place.table, bool(problem.place.row)) == (table, True)


def test_longevity_runs_off_with_the_provisions_or_by_revaluation():
    def projected(choice):
        results = run(annuities(settings={"annuities.run_off": choice}))[Valuation]
        return results.assessment.margins.requirement.along_time("life.longevity")[10]

    alive = 1.0
    for age in range(70, 80):
        alive *= 1 - DEATHS[age]
    assert projected("provisions") == approx((value(0.8) - value()) * alive * value(age=80) / value())
    assert projected("revaluation") == approx(alive * (value(0.8, age=80) - value(age=80)))


def test_articles_137_to_143_from_shocked_best_estimates():
    after = {"mortality": 1040, "longevity": 990, "lapse_up": 1010, "lapse_mass": 1030, "catastrophe": 1020}
    shocks = [{"segment": "L", "shock": shock, "after": float(amount)} for shock, amount in after.items()]
    flows = [{"segment": "L", "year": 1, "gross": 1000.0}]
    found = figures(closing_of({"L": {"lob": 32, "ceded_share": 0.5}}, cashflows=flows, life_shocks=shocks))
    assert [found[f"life.{risk}"] for risk in ("mortality", "longevity", "lapse", "catastrophe")] == [20, 0, 15, 10]
    assert found["life"] == approx(sqrt(20**2 + 15**2 + 10**2 + 2 * 0.25 * 10 * (20 + 15)))


def test_article_154_adds_medical_and_income_disability():
    after = {"medical_up": 1050.0, "medical_down": 960.0, "disability": 1020.0}
    shocks = [{"segment": "H", "shock": shock, "after": amount} for shock, amount in after.items()]
    closing = closing_of({"H": 29}, cashflows=[{"segment": "H", "year": 1, "gross": 1000.0}], life_shocks=shocks)
    assert figures(closing)["health.slt.disability"] == approx(70)


@pytest.mark.parametrize(("line", "module"), [(7, "non_life"), (1, "health")])
def test_articles_118_and_150_only_profitable_segments_lapse(line, module):
    premiums = [
        {"segment": "gains", "next": 1000.0, "loss_ratio": 0.6, "expense_ratio": 0.1, "unearned": 250.0},
        {"segment": "loses", "next": 1000.0, "loss_ratio": 1.2},
    ]
    closing = closing_of({"gains": {"lob": line, "ceded_share": 0.25}, "loses": line}, premiums=premiums)
    # The reinsurer's quarter of premiums less claims goes too.
    assert figures(closing)[f"{module}.lapse"] == approx(0.4 * (300 - 0.25 * 400))
    entered = closing.with_rows("capital", [{"key": f"{module}.lapse", "value": 0.0}])
    assert figures(entered)[f"{module}.lapse"] == 0
    assert notices(entered)["entered_charges"]["risks"] == (f"{module}.lapse",)
