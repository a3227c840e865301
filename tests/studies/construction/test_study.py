"""The construction study by itself. Expected values are worked by hand from tests/construction.py."""

import json
import random

import numpy as np
import pytest

from app.catalogue import CATALOGUE
from app.cli import main
from app.closing.run import run_closing
from app.model.closing import Closing
from app.model.errors import Ambiguity, InputError
from app.model.overrides import with_overrides
from app.model.sections import sections
from app.writers.exports import json_export
from tests.closings import triangle_of
from tests.reading import read_closing
from tests.reference import shared
from tests.studies.construction.closings import (
    CHAIN_LADDER,
    PREMIUMS,
    PSAP,
    SITE_YEARS,
    found,
    from_listing,
    listing,
    paper,
    study,
    with_choices,
)


def codes(closing):
    return {item.code for item in run_closing(closing).notices}


def test_the_example_runs_alone_from_the_command_line(tmp_path, capsys):
    assert main(["example", str(tmp_path / "in"), "construction"]) == 0
    assert main(["--language", "en", "run", str(tmp_path / "in"), "--json", "--out", str(tmp_path / "out")]) == 0
    printed = capsys.readouterr()
    figures = json.loads(printed.out)["figures"]
    assert figures["construction.psnem.chain_ladder"] == pytest.approx(256.45, abs=0.005)
    assert 0 < figures["construction.total.one_year_sd"] < figures["construction.total.sd"]
    assert "construction.psap" not in figures
    assert "no paid triangle" in printed.err
    assert "invented" in printed.out
    assert "curve" not in printed.err
    written = {path.name for path in (tmp_path / "out").iterdir()}
    assert written == {"results.xlsx", "results.json", "report.pdf", "margelle-export.txt"}


@pytest.mark.parametrize(("kind", "name"), [("incurred", "incurred"), ("site_years", "by_site_year_incremental")])
def test_the_example_holds_the_papers_triangles(kind, name):
    printed = np.genfromtxt(shared(f"data/papers/decennial_{name}.csv"), delimiter=",", skip_header=1)[:, 1:]
    assert np.array_equal(
        np.nan_to_num(np.array(paper().triangles[kind, "RCD"].amounts, float)), np.nan_to_num(printed)
    )


@pytest.mark.parametrize(
    ("choices", "psnem"),
    [
        ({"last_from_premium": False}, CHAIN_LADDER),
        # After two years the older sites have 175 of claims on 250 of premiums.
        ({}, 200 / 3 + 200 * 0.7 * 5 / 3 - 25),
        ({"target_years": 2, "target_loss_ratio": 1.1}, 165 - 100 + 220 - 25),
        ({"target_years": 1}, 200 / 3 + 200 * (125 + 500 / 3) / 250 - 25),
        ({"target_years": 2, "target_loss_ratio": 0.5}, 0 + 100 - 25),
        ({"last_from_premium": False, "exclude": "2024:1"}, 200 / 3 + 25 * (4 * 5 / 3 - 1)),
        ({"last_from_premium": False, "tail": 1.2, "tail_years": 3}, 1.2 * (250 + CHAIN_LADDER) - 250),
    ],
)
def test_the_economic_psnem(choices, psnem):
    figures = found(study(**choices))
    assert (figures["psap"], figures["psnem"], figures["total"]) == pytest.approx((PSAP, psnem, PSAP + psnem))


def test_the_command_line_reaches_the_choices_of_both_triangles():
    texts = {"construction.target_years": "2", "RCD.construction.target_loss_ratio": "110 %"}
    assert found(with_overrides(study(), texts))["psnem"] == pytest.approx(165 - 100 + 220 - 25)
    for key in ("exclude", "RCD.exclude"):
        assert found(with_overrides(study(), {key: "2024:2"}))["psap"] == pytest.approx(60)
    assert not with_overrides(study(), {"simulations": "100"}).segments
    for key in ("construction.target", "DO.construction.target_years", "construction.target_years"):
        with pytest.raises(InputError, match=f"--set {key}"):
            with_overrides(study(), {key: "two"})


def test_the_regulatory_psnem_is_flagged_and_editable():
    closing = study().with_row("site_premiums", {"segment": "RCD", "site_year": 2026}, {"acquisition_costs": 20.0})
    assert found(closing)["psnem.regulatory"] == pytest.approx(3.4 * 125 + 150 + 180)
    assert "psnem_unconfirmed" in codes(closing)
    lower = closing.with_rows("parameters", [{"key": "psnem.claims.2", "value": 0.5}])
    assert found(lower)["psnem.regulatory"] == pytest.approx(0.95 * 100 + 150 + 180)
    assert "psnem_overridden" in codes(lower)
    lacking = closing.with_rows("site_premiums", PREMIUMS[1:])
    assert "psnem.regulatory" not in found(lacking)
    assert "regulatory_needs_premiums" in codes(lacking)


def test_recoveries_can_make_the_reserve_negative():
    """Net claims are 10, 20, 5; then 30, 60; then 60. The factors are 2 and 0.25."""
    closing = study(last_from_premium=False).with_triangle("recoveries", "RCD", triangle_of((0, 0, 20), (0, 0), (0,)))
    figures = found(closing)
    assert (figures["psap"], figures["psnem"]) == pytest.approx((-45 - 30, CHAIN_LADDER / 5))
    assert "psap_negative" in codes(closing)


def test_a_site_year_with_a_premium_and_no_claims_is_provided_for():
    closing = study().with_triangle("site_years", "RCD", triangle_of((25, 40, 20), (20, 30), last=2025))
    assert found(closing)["psnem"] == pytest.approx(200 / 3 + 200 * 0.7 * 5 / 3)
    assert "site_years_added" in codes(closing)
    assert "site_years_without_claims" in codes(with_choices(closing, last_from_premium=False))


def test_doubtful_data_get_their_warnings():
    assert "triangles_disagree" not in codes(study())
    assert "triangles_disagree" in codes(
        study().with_triangle("site_years", "RCD", triangle_of((25, 65, 85), (20, 50), (10,)))
    )
    assert "site_triangle_short" in codes(study()) - codes(study(tail=1.5))
    assert "target_not_used" in codes(study(target_loss_ratio=1.0))
    assert "target_already_exceeded" in codes(study(target_years=2, target_loss_ratio=0.5))


def scenarios(*cells):
    return study().with_rows("inflation_scenarios", [{"scenario": s, "year": y, "rate": 0.02} for s, y in cells])


@pytest.mark.parametrize(
    ("closing", "words"),
    [
        (study().with_triangle("paid", "RCD", None), "triangle by occurrence year"),
        (study().with_triangle("site_years", "RCD", None), "triangle by site year"),
        (study().with_triangle("site_years", "RCD", triangle_of((25, 40), (20,), last=2025)), "end in 2025"),
        (study(target_years=1).with_rows("site_premiums", PREMIUMS[:2]), "premiums of these site years: 2026"),
        (study(target_years=3), "Give the target loss ratio"),
        (study(exclude="2026:1"), "2026:1"),
        (study().with_triangle("recoveries", "RCD", triangle_of((0, -5), (0,))), "positive amounts"),
        (study().with_triangle("recoveries", "RCD", triangle_of((0, 5), (0,), last=2027)), "origins or periods"),
        (study().with_rows("segments", [{"segment": "RCD", "lob": 34}]), "non-life line"),
        (study().with_settings({"simulations": 3}), "3 simulations cannot be run"),
        (scenarios((1, 1), (1, 2), (2, 2)), "Scenario 2 has no rate for year 1"),
        (study().with_rows("curve", [{"maturity": 1.0, "rate": 0.02}]), "table of segments"),
    ],
)
def test_bad_input_is_refused_with_its_cause(closing, words):
    with pytest.raises(InputError, match=words):
        run_closing(closing).figures()


def test_scaling():
    closing = paper().with_settings({"simulations": 2000, "construction.inflation_volatility": None})
    risk = run_closing(closing).studies["construction"].value.by_segment["RCD"].risk
    year = risk.models["nested"]["total"].one_year
    scaled = with_choices(closing, scaling="multiplicative", booked=500.0)
    figures = found(scaled)
    assert figures["scr.additive"] == year.value_at_risk.value
    assert figures["scr"] == pytest.approx(year.value_at_risk.value * 500 / year.mean.value)
    assert "scaling_far" in codes(scaled)
    opposed = with_choices(scaled, booked=-5.0)
    assert "scr" not in found(opposed)
    assert "scaling_impossible" in codes(opposed)


def test_a_listing_gives_the_triangles(tmp_path):
    text = """DROC;Date de survenance;Exercice;Règlements;Provision dossier;Recours
        15/03/2024;02/11/2024;2024;10;8,5;
        2024;2024;2025;7;;
        2024;2024;2026;;;4
        2024;2025;2025;1;20;
        2024;2025;2026;12;9;
        2025;2025;2026;3;2;
        2025;2025;2027;99;;"""
    (tmp_path / "site_claims.DO.csv").write_text(text, encoding="utf-8")
    (tmp_path / "settings.csv").write_text("key,value\nvaluation_date,2026-12-31\n", encoding="utf-8")
    imported = read_closing(tmp_path)
    assert {kind: table.amounts for (kind, _segment), table in imported.closing.triangles.items()} == {
        "paid": triangle_of((10, 17, 17), (1, 16), (0,)).amounts,
        "incurred": triangle_of((18.5, 17, 17), (21, 27), (0,)).amounts,
        "recoveries": triangle_of((0, 0, 4), (0, 0), (0,)).amounts,
        "site_years": triangle_of((17, 22, 0), (5, 0), (0,)).amounts,
    }
    assert any("1 lines are booked after 2026" in CATALOGUE.describe(item) for item in imported.notices)
    with pytest.raises(InputError, match=r"row 2.*A site opens"):
        from_listing(tmp_path, "segment,site_year,occurrence_year,year,paid\nRCD,2025,2024,2026,1\n")


@pytest.mark.parametrize(("year", "code"), [(2025, "no_closing_case_reserves"), (2026, "no_earlier_case_reserves")])
def test_case_reserves_of_one_year_only_are_pointed_out(year, code, tmp_path):
    lines = f"site_year,occurrence_year,year,paid,outstanding\n2025,2025,2026,1,0\n2025,2025,{year},1,5\n"
    (tmp_path / "site_claims.DO.csv").write_text(lines)
    assert code in {item.code for item in read_closing(tmp_path).notices}


def test_cumulative_site_years_are_asked_about(tmp_path):
    rows = np.cumsum(np.array(paper().triangles["site_years", "RCD"].amounts, float), axis=1)
    lines = [f"{2001 + n}," + ",".join(f"{x:.2f}" for x in row[: 19 - n]) + "," * n for n, row in enumerate(rows)]
    (tmp_path / "site_years.RCD.csv").write_text("\n".join([",".join(["origin", *map(str, range(1, 20))]), *lines]))
    with pytest.raises(Ambiguity, match=r"site_years\.RCD\.amounts=cumulative"):
        read_closing(tmp_path)
    table = read_closing(tmp_path, {"site_years.amounts": "cumulative"}).closing.triangles["site_years", "RCD"]
    closing = paper().with_triangle("site_years", "RCD", table).with_settings({"simulations": None})
    assert found(closing)["psnem.chain_ladder"] == pytest.approx(256.45, abs=0.005)


def test_two_guarantees_add_up(tmp_path):
    text = listing(1) + listing(2, recovered=0.6, segment="DO").partition("\n")[2]
    figures = found(from_listing(tmp_path, text).with_settings({"simulations": 500}))
    assert figures["psap.segment.DO"] < 0 < figures["psap.segment.RCD"]
    for name in ("psnem", "total.sd", "scr"):
        assert figures[name] == pytest.approx(figures[f"{name}.segment.DO"] + figures[f"{name}.segment.RCD"])


@pytest.mark.parametrize("seed", range(40))
def test_any_book_gives_finite_consistent_figures_or_a_refusal(seed, tmp_path):
    pick = random.Random(seed)
    first = pick.choice([2010, 2018, 2023, 2025, 2026])
    header, *lines = listing(seed, first, recovered=pick.choice([0, 0.5, 1.1])).splitlines()
    closed, share = pick.choice([2026, 2026, 2022]), pick.choice([1, 1, 0.3])
    kept = [lines[0], *(one for one in lines[1:] if int(one.split(",")[1]) <= closed and pick.random() < share)]
    closing = from_listing(tmp_path, "\n".join([header, *kept]))
    years = range(first, 2027) if pick.random() < 0.7 else ()
    model = pick.choice(["chain_ladder", "chain_ladder", "odp", "lognormal", "bayesian"])
    reserving = {"model": model, "basis": pick.choice(["paid", "incurred"]), "tail": pick.choice([1.0, 1.1])}
    closing = with_choices(
        closing.with_rows("site_premiums", [{"segment": "RCD", "site_year": one, "premium": 900.0} for one in years])
        .with_rows("segments", [{"segment": "RCD", **reserving}])
        .with_settings({"simulations": 200, "construction.inflation_volatility": pick.choice([0.0, 0.02])}),
        target_years=pick.choice([0, 0, 2]),
        tail=pick.choice([None, 1.3]),
        tail_years=pick.choice([1, 4]),
        process=pick.choice(["gamma", "lognormal", "normal"]),
        factor_error=pick.random() < 0.5,
        deferred_variance=pick.random() < 0.5,
    )
    results = run_closing(closing)
    assert all(map(CATALOGUE.describe, results.notices))
    assert results.is_study != bool(results.problems)
    if results.is_study:
        assert json.loads(json_export(results, sections(results)))["figures"]  # it refuses NaN
        guarantee = results.studies["construction"].value.by_segment["RCD"]
        provisions = guarantee.provisions
        assert provisions.payments.sum(axis=1) == pytest.approx([provisions.psap, provisions.psnem])
        assert guarantee.risk is None or guarantee.risk.checks["psap"].holds


def test_an_empty_input_is_no_study():
    results = run_closing(Closing(CATALOGUE).with_triangle("paid", "RCD", SITE_YEARS))
    assert not results.studies
    assert results.problems
