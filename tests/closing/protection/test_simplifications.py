"""Articles 91 to 102, each written out from the regulation, on terms that pyliferisk or the tables give."""

from datetime import date

import pyliferisk
import pytest

from app.closing.protection.inputs.policies import LIFE_SIMPLIFICATIONS
from tests.closing.protection.closings import INVALID, POLICY, closing_with, table, values
from tests.closing.protection.test_lives import HALF_YEAR, peer, whole_life

MEN = peer("th_00_02")
Q = pyliferisk.qx(MEN, 60) / 1000
YEARS = range(50)
DEATHS = {year + 0.5: pyliferisk.tpx(MEN, 60, year) - pyliferisk.tpx(MEN, 60, year + 1) for year in YEARS}
MODULES = [("life", 32), ("health.slt", 29)]


def charge(risk, line, **inputs):
    chosen = {LIFE_SIMPLIFICATIONS.name: [{"risk": risk}]}
    closing = closing_with({"timing": "end", "annuities.table": "th_tf_00_02"}, {"lob": line}, **inputs, **chosen)
    return values(closing)[f"scr.{risk}"]


def worth(flows):
    return sum(amount / 1.02**time for time, amount in flows.items())


def duration(flows):
    return worth({time: time * amount for time, amount in flows.items()}) / worth(flows) / 1.02


def inflated(rate, years):
    return ((1 + rate + 0.01) ** years - 1) / (rate + 0.01) - (((1 + rate) ** years - 1) / rate if rate else years)


@pytest.mark.parametrize(("module", "line"), MODULES)
def test_mortality_is_that_of_articles_91_and_97(module, line):
    """The last term counts for the part of a year that the duration leaves."""
    whole, part = divmod(duration(DEATHS), 1)
    terms = [((1 - Q) / 1.02) ** (k + 0.5) for k in range(int(whole) + 1)]
    expected = 0.15 * (4000 - whole_life(MEN)) * Q * (sum(terms[:-1]) + part * terms[-1])
    assert charge(f"{module}.mortality", line, policies=[POLICY]) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(("module", "line"), [("life", 34), ("health.slt", 33)])
def test_longevity_is_that_of_articles_92_and_98(module, line):
    flows = {year: 1000 * pyliferisk.tpx(MEN, 60, year) for year in YEARS[1:]}
    n = duration(flows)
    row = {"segment": "Annuities", "sex": "male", "birth_date": date(1966, 12, 31), "amount": 1000.0}
    expected = 0.2 * Q * n * 1.1 ** ((n - 1) / 2) * worth(flows)
    assert charge(f"{module}.longevity", line, annuitants=[row]) == pytest.approx(expected, rel=1e-4)


def test_the_recovery_of_invalids_is_that_of_articles_93_and_100():
    staying = table("invalidity_continuance")[50][5:]
    flows = {k + 0.5: 9e3 * (staying[k] + staying[k + 1]) / (2 * staying[0]) for k in range(7)}
    t, n = 1 - staying[1] / staying[0], duration(flows)
    expected = 0.2 * 1.1 ** ((n - 1) / 2) * t * n * worth(flows)
    assert charge("health.slt.disability", 33, claimants=[INVALID]) == pytest.approx(expected, rel=1e-4)


def test_a_year_of_new_claims_is_that_of_articles_99_and_100():
    """They are paid at the end of the year, so their modified duration is 1 / 1.02."""
    premiums = [{"segment": "Death", "last": 1e5, "next": 1e5, "loss_ratio": 0.5}]
    income = [{"segment": "Death", "yearly_benefit": 1e4}]
    assert charge("health.slt.disability", 29, premiums=premiums, head_counts=income) == pytest.approx(0.35 * 5e4)
    expected = 0.05 * 5e4 / 1.02 + 5e4 * inflated(0, 1 / 1.02)
    assert charge("health.slt.disability", 29, premiums=premiums) == pytest.approx(expected)


@pytest.mark.parametrize(("module", "line"), MODULES)
def test_expenses_are_those_of_articles_94_and_101(module, line):
    flows = {time: 4000 * dying for time, dying in DEATHS.items()}
    flows |= {year: 20 * pyliferisk.tpx(MEN, 60, year) for year in YEARS}
    n = duration({time: amount * 1.01 ** int(time) for time, amount in flows.items()})
    policy = POLICY | {"premium": 0.0, "expense": 20.0, "indexation": 0.01}
    expected = 0.1 * 20 * n + 20 * inflated(0.01, n)
    assert charge(f"{module}.expense", line, policies=[policy]) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(("module", "line", "floor"), [("life", 32, 0.67), ("health.slt", 29, 0.83)])
def test_more_lapses_are_those_of_articles_95_and_102(module, line, floor):
    years = sum(pyliferisk.tpx(MEN, 60, year) for year in YEARS)
    expected = 0.5 * floor * years * (2000 - whole_life(MEN))
    policy = POLICY | {"surrender_value": 2000.0}
    assert charge(f"{module}.lapse", line, policies=[policy]) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(("module", "line", "rate"), [("life", 32, 0.4), ("health.slt", 29, 0.1)])
def test_fewer_lapses_have_a_floor_in_life_alone(module, line, rate):
    """A year of cover, paid up, with no surrender value: the strain is the whole provision."""
    policy = POLICY | {"premium": 0.0, "cover_end_age": 61.0, "lapse_rate": 0.1}
    assert charge(f"{module}.lapse", line, policies=[policy]) == pytest.approx(0.5 * rate * 4000 * Q / HALF_YEAR)
