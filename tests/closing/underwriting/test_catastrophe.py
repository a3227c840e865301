"""Articles 119 to 135 and 160 to 163. Expected values are worked by hand from the article that each test names."""

import csv
from math import hypot, sqrt

import numpy as np
import pytest

from tests.reference import shared
from tests.underwriting import RULE_SETS, closing_of, figures, notices, run

approx = pytest.approx
CATASTROPHE = "scr.non_life.catastrophe."
NO_FIRE = {"segment": "home", "kind": "none"}


def homes(*rows, **tables):
    sums = [{"segment": "home", "location": place, "sum_insured": amount} for place, amount in rows]
    return closing_of({"home": 7}, sums_insured=sums, catastrophe_exposures=[NO_FIRE], **tables)


def exposed(line, *rows, settings=(), **tables):
    return closing_of({"S": line}, settings, catastrophe_exposures=[{"segment": "S", **row} for row in rows], **tables)


def charges(closing, rules="2019"):
    return figures(closing, rules, CATASTROPHE)


@pytest.mark.parametrize(
    ("rules", "flood", "hail", "subsidence"),
    [("2015", 0.0010, 0.0001, 0.0005), ("2019", 0.0012, 0.0001, 0.0005), ("2027", 0.0012, 0.0002, 0.0006)],
)
def test_articles_120_to_125_on_two_departements(rules, flood, hail, subsidence):
    """Gironde and Loire-Atlantique, with their weights and correlations from Annexes X and XXII to XXVI."""
    found = charges(homes(("33", 1e6), ("44000", 2e6)), rules)
    expected = {
        "windstorm": 1.2 * 0.0012 * sqrt(1.3e6**2 + 5.4e6**2 + 2 * 0.5 * 1.3e6 * 5.4e6),
        "earthquake": 0.0006 * (0.1e6 + 1.0e6),
        "flood": 1.1 * flood * hypot(2.8e6, 3.8e6),
        "hail": 1.2 * hail * hypot(5.8e6, 0.2e6),
        "subsidence": subsidence * (4.8e6 + 1.0e6),
    }
    assert {peril: found[f"natural.{peril}"] for peril in expected} == approx(expected)
    assert found["natural"] == approx(hypot(*expected.values()))


@pytest.mark.parametrize(("rules", "folder"), [("2019", "current"), ("2027", "from_2027")])
def test_every_french_zone_against_the_annexes(rules, folder):
    def table(name):
        with shared(f"law/natcat/{folder}/{name}.csv").open(encoding="utf-8") as file:
            return list(csv.reader(file))[1:]

    sums = np.random.default_rng(5).uniform(0, 1e6, 95)
    found = charges(homes(*((f"{zone + 1:02}100", float(amount)) for zone, amount in enumerate(sums))), rules)
    for peril, events in {"windstorm": 1.2, "earthquake": 1, "flood": 1.1, "hail": 1.2, "subsidence": 1}.items():
        weights = {int(row[2]): float(row[3]) for row in table("zone_weights") if row[:2] == [peril, "FR"]}
        factor = next(float(row[-1]) for row in table("country_factors") if row[:2] == [peril, "FR"])
        matrix = np.array(table(f"zone_corr/{peril}_FR"), dtype=float)[:, 1:]
        weighted = sums * [weights[zone] for zone in range(1, 96)]
        assert found[f"natural.{peril}"] == approx(events * factor * sqrt(weighted @ matrix @ weighted)), peril


@pytest.mark.parametrize(("rules", "multiple", "factor"), [("2019", 5, 0.0001), ("2027", 10, 0.0002)])
def test_articles_123_and_124_vehicles_count_for_flood_and_hail_only(rules, multiple, factor):
    closing = closing_of({"cars": 5}, sums_insured=[{"segment": "cars", "location": "33", "sum_insured": 1e6}])
    found = charges(closing, rules)
    assert found["natural.flood"] == approx(1.1 * 0.0012 * 2.8 * 1.5e6)
    assert found["natural.hail"] == approx(1.2 * factor * 5.8 * multiple * 1e6)
    assert found["natural"] == approx(hypot(found["natural.flood"], found["natural.hail"]))


@pytest.mark.parametrize(("rules", "factor"), [("2019", 0.0274), ("2027", 0.06)])
def test_guadeloupe_is_a_region_of_one_zone(rules, factor):
    found = charges(homes(("97110", 1000.0)), rules)
    assert (found["natural.windstorm"], found["natural.earthquake"]) == approx((1200 * factor, 40.9))


@pytest.mark.parametrize(
    ("written", "meant"), [("1000", "01"), ("2A", "20"), ("20200", "20"), ("98000", "06"), ("33 Gironde", "33")]
)
def test_a_location_is_read_as_people_write_it(written, meant):
    assert charges(homes((written, 1e6)))["natural"] == charges(homes((meant, 1e6)))["natural"]


def test_an_unknown_location_is_named_and_charged_at_least_as_any_zone():
    unknown = homes(("somewhere", 1e6))
    assert notices(unknown)["locations_unknown"]["names"] == ("somewhere",)
    assert all(charges(unknown)["natural"] >= charges(homes((zone, 1e6)))["natural"] for zone in ("06", "29", "75"))


def test_article_121_other_regions_on_their_premiums():
    rows = [
        {"kind": "windstorm_elsewhere", "amount": amount, "region": region} for region, amount in ((5, 30), (6, 10))
    ]
    found = charges(exposed(7, *rows, {"kind": "none"}))
    assert found["natural.windstorm"] == approx(1.75 * (0.5 * (0.75**2 + 0.25**2) + 0.5) * 40)


@pytest.mark.parametrize(
    ("unlimited", "limited", "euros"),
    [(1000, 0, 6e6), (40_000, 0, 1e7), (10_000, 100_000, 50_000 * sqrt(10_000 + 5_000 + 19_000))],
)
def test_article_129_motor(unlimited, limited, euros):
    rows = [{"kind": "vehicles", "number": unlimited}, {"kind": "vehicles", "number": limited, "limit": 20_000.0}]
    assert charges(exposed(4, *rows, settings={"unit": 1000.0}))["man_made.motor"] == approx(euros / 1000)


def test_the_motor_floor_of_2027_is_told_as_inferred():
    closing = exposed(4, {"kind": "vehicles", "number": 10})
    assert charges(closing, "2027")["man_made.motor"] == approx(8.1e6)
    assert "motor_amounts_inferred" in notices(closing, "2027")


@pytest.mark.parametrize(("rules", "vessel"), [("2015", 3e5), ("2019", 9e5)])
def test_articles_130_and_131_marine_and_aviation(rules, vessel):
    amounts = [("tanker", 3e5), ("vessel", 9e5), ("platform", 4e5), ("aircraft", 2e5), ("aircraft", 7e5)]
    found = charges(exposed(6, *({"kind": kind, "amount": amount} for kind, amount in amounts)), rules)
    assert (found["man_made.marine"], found["man_made.aviation"]) == approx((hypot(vessel, 4e5), 7e5))


def test_article_132_fire_is_the_largest_concentration():
    rows = [{"kind": "fire", "name": name, "amount": amount} for name, amount in (("A", 60), ("B", 90), ("a", 50))]
    assert charges(exposed(7, *rows, {"kind": "none"}))["man_made.fire"] == approx(110)


def test_article_133_liability():
    rows = [{"kind": kind, "amount": 100.0} for kind in ("malpractice", "directors", "other_liability")]
    square = 100**2 + 160**2 + 100**2 + 2 * (0.5 * 100 * 160 + 0.25 * 100 * 100 + 0.25 * 160 * 100)
    assert charges(exposed(8, *rows))["man_made.liability"] == approx(sqrt(square))


def test_article_133_the_number_of_claims_sets_what_a_treaty_pays():
    """1,000 / (1.15 × 300) is 2.9, so there are three claims, of which each keeps 100."""
    treaty = {"name": "XS", "kind": "per_risk", "segments": "S", "deductible": 100.0}
    closing = exposed(8, {"kind": "other_liability", "limit": 300.0}, reinsurance=[treaty])
    assert charges(closing)["man_made.liability"] == approx(300)


def test_article_134_credit():
    rows = [{"kind": "credit", "amount": amount} for amount in (4000.0, 1000.0, 3500.0)]
    assert charges(exposed(9, *rows))["man_made.credit"] == approx(hypot(750, 1000))


def test_articles_119_127_and_135():
    lines = {"transport": 6, "marine": 27, "losses": 12, "property": 28, "home": 7}
    rows = [
        {"segment": "transport", "kind": "transport"},
        {"segment": "home", "kind": "fire", "amount": 700.0},
        NO_FIRE,
    ]
    sums = [{"segment": "home", "location": "BE", "peril": "earthquake", "loss": 500.0}]
    found = figures(closing_of(lines, catastrophe_exposures=rows, sums_insured=sums))
    other = hypot(1000 + 2500, 400)
    assert found["non_life.catastrophe.other"] == approx(other)
    assert found["non_life.catastrophe"] == approx(hypot(500 + 2500, 700, other))


def treaty(name, kind, **terms):
    return {"name": name, "kind": kind, "segments": "home", **terms}


def windstorm(*treaties):
    """With a specified loss of 1,000: 800 then 400 in scenario A, 1,000 then 200 in scenario B."""
    sums = [{"segment": "home", "location": "FR", "peril": "windstorm", "loss": 1000.0}]
    return closing_of({"home": 7}, sums_insured=sums, catastrophe_exposures=[NO_FIRE], reinsurance=treaties)


@pytest.mark.parametrize(
    ("treaties", "net"),
    [
        ([], 1200),
        ([treaty("QS", "quota_share", share=0.3)], 840),
        ([treaty("XS", "per_event", deductible=300.0)], 600),  # A keeps 300 twice
        ([treaty("XS", "per_event", deductible=300.0, limit=400.0)], 800),  # B keeps 600 and 200
        ([treaty("XS", "per_event", deductible=100.0, limit=600.0, reinstatements=0)], 600),
        # B recovers 600 and 100, and pays for one whole limit.
        ([treaty("XS", "per_event", deductible=100.0, limit=600.0, reinstatements=1, premium=50.0)], 500 + 50),
        ([treaty("XS", "per_event", deductible=100.0), treaty("QS", "quota_share", share=0.5)], 200),
        ([treaty("XS", "per_event", deductible=100.0, order=1), treaty("QS", "quota_share", share=0.5, order=2)], 100),
        ([treaty("XS", "per_risk", deductible=100.0)], 1200),  # no single claim is large
        ([treaty("XS", "per_event", deductible=100.0, perils="flood")], 1200),
        ([treaty("SL", "stop_loss", deductible=900.0, limit=500.0, ordinary_claims=600.0)], 700),
        ([treaty("XS", "per_event", deductible=100.0, aggregate_deductible=250.0, share=0.8)], 1200 - 0.8 * 750),
    ],
)
def test_the_worse_scenario_after_reinsurance(treaties, net):
    found = figures(windstorm(*treaties))
    assert (found["non_life.catastrophe"], found["non_life.catastrophe.gross"]) == approx((net, 1200))


def test_treaties_that_would_pay_twice_are_refused():
    layers = [treaty(name, "per_event", deductible=start, limit=500.0) for name, start in (("1", 100.0), ("2", 400.0))]
    (problem,) = run(windstorm(*layers)).problems
    assert (problem.place.table, problem.place.column) == ("reinsurance", "order")


def test_a_segment_without_exposures_stops_the_module_until_it_is_entered():
    closing = closing_of({"S": 8, "cars": 4}, catastrophe_exposures=[{"segment": "S", "kind": "malpractice"}])
    found = figures(closing, prefix="")
    assert notices(closing)["exposure_missing"]["names"] == ("cars",)
    assert {"scr.non_life.catastrophe", "scr.non_life", "scr.total", "mcr", "risk_margin"}.isdisjoint(found)
    assert {"best_estimate.gross", "scr.non_life.premium_reserve"} <= set(found)
    entered = closing.with_rows("capital", [{"key": "non_life.catastrophe", "value": 70.0}])
    assert figures(entered)["non_life.catastrophe"] == approx(70)
    assert "risk_margin" in figures(entered)


@pytest.mark.parametrize("rules", RULE_SETS)
def test_articles_160_to_163(rules):
    benefits = {"death": 100.0, "permanent_disability": 200.0, "twelve_month_disability": 20.0}
    care = {"medical_treatment": 3.0, "hospital": 5.0, "consultation": 0.1, "no_formal_care": 0.01}
    rows = [
        {"segment": "care", "people": 50_000.0, **care},
        {"segment": "income", "people": 10_000.0, "in_largest_building": 300.0, **benefits},
        {"segment": "work", "people": 999.0, "in_largest_building": 100.0, **benefits},
    ]
    found = figures(closing_of({"care": 1, "income": 2, "work": 3}, health_exposures=rows), rules)
    permanent, yearly = (0.015, 0.135) if rules == "2015" else (0.035, 0.165)
    each = 0.1 * 100 + permanent * 200 + yearly * 20
    expected = {
        "mass_accident": 0.0005 * (50_000 * 0.3 * 3 + 10_000 * each),
        "accident_concentration": 400 * each,
        "pandemic": 0.000075 * 10_000 * 200 + 0.4 * 50_000 * (0.01 * 5 + 0.2 * 0.1 + 0.79 * 0.01),
    }
    assert {name: found[f"health.catastrophe.{name}"] for name in expected} == approx(expected)
    assert found["health.catastrophe"] == approx(hypot(*expected.values()))


@pytest.mark.parametrize(
    "terms", [{"kind": "stop_loss", "deductible": 4500.0}, {"kind": "per_event", "aggregate_deductible": 4500.0}]
)
def test_article_132_since_2019_leaves_out_a_treaty_that_depends_on_other_claims(terms):
    treaty = {"name": "Yearly", "segments": "S", "ordinary_claims": 3000.0, **terms}
    sums = [{"segment": "S", "location": "75", "sum_insured": 1000.0}]
    closing = exposed(7, {"kind": "fire", "amount": 4000.0}, reinsurance=[treaty], sums_insured=sums)
    assert [charges(closing, rules)["man_made.fire"] for rules in RULE_SETS] == approx([1500, 4000, 4000])
    assert notices(closing)["treaties_left_out"]["names"] == ("Yearly",)


@pytest.mark.parametrize(("line", "given", "income"), [(1, {}, 0), (2, {}, 30), (1, {"pandemic_disability": 9.0}, 9)])
def test_article_163_counts_the_income_of_income_protection_only(line, given, income):
    care = {"medical_treatment": 1.5, "hospital": 1.0, "consultation": 0.03}
    insured = {"segment": "S", "people": 50_000, "permanent_disability": 30.0, **care, **given}
    found = figures(closing_of({"S": line}, health_exposures=[insured]))
    assert found["health.catastrophe.pandemic"] == approx(50_000 * (0.4 * (0.01 + 0.2 * 0.03) + 0.000075 * income))
