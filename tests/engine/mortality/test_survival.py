"""Estimates from the totals that are kept, against lifelines and a count of days on the individuals."""

import numpy as np
import pandas as pd
import pytest
from lifelines import CoxPHFitter, KaplanMeierFitter
from statsmodels.stats.proportion import proportion_confint

from app.engine.mortality.aggregates import exposures, risk_sets
from app.engine.mortality.cox import cox
from app.engine.mortality.crude import hoem, survival
from app.engine.mortality.members import STILL_IN, Account, Members, cleaned, new_year, observed
from app.engine.notices import Refusal
from benchmarks.mortality_population import FIRST_DAY, LAST_DAY
from tests.studies.mortality.closings import simulated, studied

approx = pytest.approx


def individuals(population):
    start = np.maximum(population.entries, FIRST_DAY)
    stop = np.where(np.isnat(population.exits), LAST_DAY, population.exits) + 1
    ages = {key: (days - population.births).astype(int) / 365.25 for key, days in (("start", start), ("stop", stop))}
    return pd.DataFrame({**ages, "died": population.died, "woman": 1 * population.women, "group": population.groups})


def members(births, entries, exits, died, persons=None):
    count = np.arange(len(births))
    persons = np.array(count if persons is None else persons, np.uint64)
    return Members(persons, *map(np.array, (births, entries, exits, died)), 0 * count, 0 * count, count + 2)


@pytest.mark.parametrize(("count", "tolerance"), [(1000, 0.002), (7000, 0.0005)])
def test_kaplan_meier_and_its_band_agree_with_lifelines(count, tolerance):
    population, closing = simulated(count)
    study, people, ages = studied(closing)[0], individuals(population), np.arange(60.0, 101)
    for sex, woman in (("male", 0), ("female", 1)):
        own = people[(people.woman == woman) & (people.stop > 60)]
        peer = KaplanMeierFitter().fit(own.stop, own.died, entry=np.maximum(own.start, 60))
        found, alive = study.fits[sex].own.survival(60), peer.predict(ages).to_numpy()
        bounds = peer.confidence_interval_.reindex(ages, method="ffill").to_numpy()
        assert found.values[:41] == approx(alive, abs=tolerance)
        assert np.column_stack([found.lower, found.upper])[:41] == approx(bounds, abs=tolerance)
        assert study.fits[sex].own.kaplan_meier.values[60:90] == approx(1 - alive[1:31] / alive[:30], abs=2 * tolerance)


@pytest.mark.parametrize(("count", "tolerance"), [(1000, 0.01), (7000, 0.001)])
def test_cox_agrees_with_lifelines(count, tolerance):
    population, closing = simulated(count)
    peer = CoxPHFitter().fit(individuals(population), "stop", "died", entry_col="start")
    found = studied(closing)[0].differences
    assert (found.groups, found.base_group) == (["Cadres"], "Non-cadres")
    assert found.model.coefficients == approx(peer.params_.to_numpy(), abs=tolerance)
    assert found.model.errors == approx(peer.standard_errors_.to_numpy(), rel=0.001)
    assert found.model.probabilities == approx(peer.summary.p.to_numpy(), abs=0.01)
    yearly = studied(closing.with_rows("mortality_risk_sets", ()))[0].differences
    assert yearly.model.coefficients == approx(peer.params_.to_numpy(), abs=3 * tolerance)


def test_nothing_is_lost_when_no_two_deaths_share_a_quarter():
    random = np.random.default_rng(0)
    stops = np.append(22_000 + 100 * np.arange(60), random.integers(22_000, 29_000, 140))
    starts, died, group = stops - random.integers(500, 4000, 200), np.arange(200) < 60, random.integers(2, size=200)
    sets = risk_sets(members(0 * stops, starts, stops - 1, died), group, 2)
    people = pd.DataFrame({"start": starts / 365.25, "stop": stops / 365.25, "died": died, "group": group})
    peer = CoxPHFitter().fit(
        people, "stop", "died", entry_col="start", fit_options={"precision": 1e-12, "r_precision": 1e-15}
    )
    found = cox(sets.mean_at_risk, sets.deaths, np.array([[0.0], [1.0]]))
    assert (found.coefficients[0], found.errors[0]) == approx(
        (peer.params_.iloc[0], peer.standard_errors_.iloc[0]), abs=1e-6
    )
    curve = KaplanMeierFitter().fit(people.stop, people.died, entry=people.start).predict(np.arange(55.0, 80))
    own = survival(sets.at_risk.sum(axis=0), sets.deaths.sum(axis=0), 55, 0.95)
    assert own.values[:25] == approx(curve.to_numpy(), abs=1e-12)


def test_cox_refuses_populations_that_share_no_age():
    with pytest.raises(Refusal):
        cox(np.array([[50.0, 0], [0, 50]]), np.array([[5.0, 0], [0, 5]]), np.array([[0.0], [1.0]]))


def test_exposures_are_the_days_lived_by_year_and_age():
    """Counted a quarter of a day at a time, since a year of age is 365.25 days."""
    random, first, last = np.random.default_rng(1), new_year(2023), new_year(2026) - 1
    births = first - random.integers(25_000, 26_000, 150)
    entries = first + random.integers(-500, 1000, 150)
    exits, died = entries + random.integers(0, 1200, 150), random.random(150) < 0.4
    seen = observed(members(births, entries, exits, died), first, last, Account())
    found, _rounded = exposures(seen, seen.groups, 1, last)
    central, initial, deaths = np.zeros((3, 3, 131))
    for born, entry, leaving, dead in zip(births, entries, exits, died, strict=True):
        moments = np.arange(4 * max(entry, first), 4 * (min(leaving, last) + 1))
        years, ages = (moments // 4).astype("M8[D]").astype("M8[Y]").astype(int) - 53, (moments - 4 * born) // 1461
        np.add.at(central, (years, ages), 1 / 1461)
        if dead and first <= leaving <= last:
            deaths[years[-1], ages[-1]] += 1
            scheduled = min(4 * born + 1461 * (ages[-1] + 1), 4 * (last + 1))
            initial[years[-1], ages[-1]] += (scheduled - moments[-1] - 1) / 1461
    assert (found.deaths[0] == deaths).all()
    assert deaths.sum() > 20
    tolerance = np.where(central > 2, 0.005, 0.05) + 1e-9
    assert (np.abs(found.central[0] - central) <= tolerance).all()
    assert (np.abs(found.initial[0] - central - initial) <= tolerance).all()


def test_merged_duplicates_cover_exactly_the_days_of_their_lines():
    random = np.random.default_rng(2)
    persons, entries = random.integers(150, size=600), random.integers(60, size=600)
    exits = np.where(random.random(600) < 0.1, STILL_IN, entries + random.integers(15, size=600))
    died, account = (random.random(600) < 0.1) & (exits < STILL_IN), Account()
    spells = cleaned(members(0 * entries, entries, exits, died, persons), account)

    def days(starts, stops):
        return sorted(day for start, stop in zip(starts, stops, strict=True) for day in range(start, min(stop, 99) + 1))

    for person in set(persons):
        lines, own = persons == person, spells.only(spells.persons == person)
        death = exits[lines & died].max() if (lines & died).any() else STILL_IN
        assert days(own.entries, own.exits) == sorted(set(days(entries[lines], np.minimum(exits[lines], death))))
        assert own.exits[own.died].tolist() == [death] * int(death < STILL_IN)
    dropped = [account[item] for item in ("identical", "after_death", "overlapping")]
    assert all(one.lines for one in dropped)
    assert len(spells) + sum(one.lines for one in dropped) == 600
    assert spells.died.sum() + sum(one.deaths for one in dropped) == died.sum()


def test_hoem_has_the_exact_band_of_statsmodels():
    deaths, lives = np.array([0.0, 1, 12, 7]), np.array([40.0, 300, 90, 7])
    found = hoem(deaths, lives, 0.9)
    assert found.values == approx(deaths / lives)
    assert np.array([found.lower, found.upper]) == approx(np.array(proportion_confint(deaths, lives, 0.1, "beta")))


def test_hoem_gives_the_band_of_the_paper():
    """Kamega, 2.5: men of the CEMAC, 0.4947 % between 0.4745 % and 0.5149 %, by the normal approximation."""
    found = hoem(np.array([2313.0]), np.array([467_557.0]), 0.95)
    assert found.values[0] == approx(0.004947, abs=5e-7)
    assert (found.lower[0], found.upper[0]) == approx((0.004745, 0.005149), abs=4e-6)


def test_crude_rates_are_unbiased_and_their_bands_cover_the_truth():
    """Of the 0.9 and 0.65 times the reference that were simulated."""
    study = studied(simulated(60_000)[1], group="Non-cadres")[0]
    ages, inside = np.arange(60, 100), []
    for fit in study.fits.values():
        truth = 1 - (1 - fit.reference.rates[ages]) ** 0.9
        for band in (fit.own.hoem, fit.own.kaplan_meier):
            inside += list((band.lower[ages] <= truth) & (truth <= band.upper[ages]))
            lives = fit.own.initial[ages]
            assert band.values[ages] @ lives == approx(truth @ lives, rel=0.04)
    assert 0.9 < np.mean(inside) < 1
