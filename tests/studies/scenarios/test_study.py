"""The study of economic scenarios, from its files to its exports."""

import csv
import io
import json
import random
from collections import Counter
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from app.catalogue import CATALOGUE
from app.cli import main
from app.closing.periods.calculate.rolling import rolled_forward
from app.closing.run import run_closing
from app.closing.solvency.valuation import Valuation
from app.files.examples import example_folder
from app.files.project import save_project
from app.files.sheets.sheet import clipboard_sheet
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.fingerprint import fingerprint
from app.model.sections import sections
from app.model.simulator import Simulator
from app.studies.scenarios.calculate.choosing import chosen_model, chosen_run
from app.studies.scenarios.exhibits.paths import paths_csv
from app.studies.scenarios.inputs.settings import EQUITY_MODELS, PARAMETERS, RATE_MODELS, SETTINGS
from app.writers.exports import json_export
from tests import closings
from tests.reading import read_closing, read_project, recognise
from tests.studies.construction import closings as construction
from tests.studies.scenarios.closings import CURVE, example, setting


def small(closing=None, **settings):
    return setting(closing, **{"simulations": 200, "years": 10} | settings)


def codes(closing):
    notices = run_closing(closing).notices
    assert all(map(CATALOGUE.describe, notices))
    return {item.code for item in notices}


def with_history(change):
    rows = [change(dict(row)) for row in example().table("scenario_history").rows]
    return small(example().with_rows("scenario_history", rows), calibration=None)


def test_the_example_reports_the_papers_inflation(capsys):
    assert main(["run", str(example_folder("scenarios")), "--json"]) == 0
    output = json.loads(capsys.readouterr().out)
    assert output["figures"]["scenarios.inflation.mean.10"] == pytest.approx(0.04835, abs=0.0007)  # two standard errors
    assert output["figures"]["scenarios.inflation.sd.10"] == pytest.approx(0.03589, abs=0.0005)
    assert len(output["tables"]["scenarios.tests"]["rows"]) == 6
    assert {"scenario_preset", "scenario_history_unused"} <= {item["code"] for item in output["notices"]}


def test_the_exports_hold_the_paths_behind_the_figures(tmp_path):
    choices = ("simulations=2100", "years=5", "equity_model=merton", "maturities=7 1")
    arguments = [word for choice in choices for word in ("--set", f"scenarios.{choice}")]
    assert main(["run", str(example_folder("scenarios")), "--out", str(tmp_path), *arguments]) == 0
    figures = json.loads((tmp_path / "results.json").read_bytes())["figures"]
    lines = list(csv.DictReader(io.StringIO((tmp_path / "scenarios.csv").read_text())))
    assert [(line["scenario"], line["year"]) for line in lines[-7:-5]] == [("2099", "5"), ("2100", "0")]
    last = {name: np.array([float(line[name]) for line in lines[5::6]]) for name in lines[0]}
    for name in ("inflation", "long_rate", "equity_return", "property_return"):
        assert last[name].mean() == pytest.approx(figures[f"scenarios.{name}.mean.5"], abs=1e-7)
        assert last[name].std(ddof=1) == pytest.approx(figures[f"scenarios.{name}.sd.5"], abs=1e-7)
    assert np.allclose(last["zero_coupon_1"] * (1 + last["short_rate"]), 1)
    assert (last["default_loss_ccc"] > last["default_loss_bbb"]).all()
    sheet = load_workbook(tmp_path / "results.xlsx")["Economic scenarios"]
    assert sum(type(chart).__name__ == "AreaChart" for chart in sheet._charts) == 12
    report = " ".join(page.extract_text() for page in PdfReader(tmp_path / "report.pdf").pages)
    assert all(words in report for words in ("Merton, mean jump", "Jarque-Bera", "France, 1955-2005"))


def test_the_file_of_paths_may_be_partial_or_french():
    whole, part = (
        paths_csv(small(exported=count, decimal_comma=True, calibration="preset")).decode() for count in (200, 3)
    )
    assert whole.startswith(part)
    assert part.count("\n") == 1 + 3 * 11
    assert part.splitlines()[1].startswith("1;0;0,015;0,015;0,031;0,030225;")
    assert "scenario_export_partial" in codes(small(exported=3))
    for text in ("1,5", "0", "2.5", "ten", "151"):
        with pytest.raises(InputError, match="whole years"):
            CATALOGUE.settings["scenarios.maturities"].parse(text)


def test_any_closing_has_a_model_that_can_key_a_simulation():
    preset, mutual = (chosen_model(setting(one, calibration="preset")) for one in (None, closings.example()))
    assert len({preset, mutual, chosen_model(example())}) == 1
    assert chosen_model(setting(inflation__mean=0.02)) != preset
    assert [
        chosen_run(one, preset.model).seed
        for one in (Closing(CATALOGUE, {"seed": 4}), setting(Closing(CATALOGUE, {"seed": 4}), seed=0))
    ] == [4, 0]


def test_an_entered_parameter_comes_before_the_history_and_the_history_before_the_preset():
    closing = setting(with_history(lambda row: {key: row[key] for key in ("year", "inflation")}), inflation__mean=0.02)
    parameters = chosen_model(closing).parameters
    assert [parameters["inflation"][name].source for name in ("mean", "speed")] == ["entered", "history"]
    assert [parameters[group]["mean"].source for group in ("real_long", "dividend")] == ["preset", "illustrative"]
    assert {"scenario_calibrated", "scenario_preset", "scenario_preset_property"} <= codes(closing)
    figures = run_closing(setting(closing, inflation__speed=20.0)).figures()
    assert figures["scenarios.inflation.expected.10"].value == pytest.approx(0.02)


def test_it_follows_a_closing_without_touching_it_and_hull_white_takes_its_extrapolated_curve():
    plain = closings.example()
    closing = small(plain, rate_model="hull_white")
    results = run_closing(closing)
    assert fingerprint(closing) == fingerprint(plain)
    assert closings.figures(plain).items() < {name: one.value for name, one in results.figures().items()}.items()
    paths = results.studies["scenarios"].value.run.scenarios()
    curve = results[Valuation].assessment.curves.basic
    assert paths.zero_coupon_rates(0, [1, 45, 120])[0] == pytest.approx(curve.spot([1, 45, 120]))
    assert "scenario_off_curve" not in {item.code for item in results.notices}
    stopped = run_closing(setting(closing, calibration="history"))
    assert stopped.is_closed
    assert "study_stopped" in {item.code for item in stopped.notices}


def test_rates_from_todays_curve_under_the_presets_inflation_are_questioned():
    closing = small(example(), rate_model="hull_white")
    assert "scenario_rates_under_inflation" in codes(closing)
    assert "scenario_rates_under_inflation" not in codes(setting(closing, inflation__mean=0.02))


def test_until_it_is_simulated_only_the_exact_figures_are_given():
    results = run_closing(example(), simulator=Simulator({}))
    assert {name.split(".")[2] for name in results.figures()} == {"expected"}
    assert "scenarios.inflation" in {one.name for one in sections(results)["scenarios"].exhibits}


def test_the_construction_study_takes_the_inflation_paths_only_when_asked():
    own = construction.paper().with_settings({"simulations": 1000})
    before = construction.found(own)
    beside = small(own, simulations=500, calibration="preset")
    assert before.items() < construction.found(beside).items()

    fed = beside.with_settings({"construction.inflation_source": "economic_scenarios"})
    assert {"inflation_economic", "inflation_preset", "own_inflation_unused"} <= codes(fed)
    paths = chosen_run(fed, chosen_model(fed).model, 60).scenarios().inflation
    rows = [{"scenario": n, "year": t, "rate": paths[n, t]} for n in range(500) for t in range(1, 61)]
    imported, found = construction.found(own.with_rows("inflation_scenarios", rows)), construction.found(fed)
    # An import is shuffled, so the two differ by the pairing of scenarios with simulations.
    assert found["inflated.total.sd"] == pytest.approx(imported["inflated.total.sd"], rel=0.04)
    assert found["inflated.total.sd"] > before["inflated.total.sd"] > before["total.sd"] == found["total.sd"]
    assert found["psnem"] == before["psnem"]
    certain = construction.found(setting(fed, inflation__volatility=0.0))
    assert certain["inflated.total.sd"] == pytest.approx(certain["total.sd"])


def test_a_closing_rests_on_the_scenarios_that_feed_it_and_not_on_how_they_are_shown():
    fed = small(construction.in_a_closing({"construction.inflation_source": "economic_scenarios"}))
    assert fingerprint(setting(fed, inflation__volatility=0.01)) != fingerprint(fed)
    assert fingerprint(setting(fed, decimal_comma=True, charted_rating="A", exported=5)) == fingerprint(fed)


@pytest.mark.parametrize(
    ("closing", "message"),
    [
        (small(rate_model="hull_white"), "table curve: Hull-White"),
        (small(calibration="history"), "no history"),
        (small(simulations=100_000, years=31), "at most 96774"),
        (small(years=100, property__volatility=0.3, property__speed=0.01), "Property return: some scenarios fall"),
        (
            small(
                years=99,
                rate_model="cox_ingersoll_ross",
                cox_ingersoll_ross__volatility=0.5,
                cox_ingersoll_ross__speed=0.01,
            ),
            "Lower the volatility of rates",
        ),
        (small(example(), first_year=2030), "No year"),
        (with_history(lambda row: row if row["year"] != 1990 else {}), "column inflation: .* no value for 1990"),
        (with_history(lambda row: row | {"year": min(row["year"], 2024)}), "row 70, column year: This row repeats"),
        (
            small().with_rows("scenario_correlations", [{"variable": "inflation", "real_long": 0.9}]),
            "table scenario_correlations: No errors can have",
        ),
        (
            small().with_rows(
                "scenario_correlations",
                [{"variable": "equity", "dividend": 0.1}, {"variable": "dividend", "equity": 0.2}],
            ),
            "row 2, column equity: The other half",
        ),
        (small().with_rows("scenario_correlations", [{"variable": "equity", "equity": 0.5}]), "with itself"),
        (
            small().with_rows("scenario_defaults", [{"rating": "A", "year_1": 0.002, "year_5": 0.001}]),
            "row 1, column year_5: .* cumulative",
        ),
        (small(rate_model="hull_white").with_rows("curve", [*CURVE, {"maturity": 70.0}]), "row 5, column rate"),
    ],
)
def test_bad_input_names_its_cause(closing, message):
    with pytest.raises(InputError, match=message):
        run_closing(closing).figures()


@pytest.mark.parametrize(
    ("change", "code"),
    [
        (lambda row: row if row["year"] > 2018 else {}, "scenario_history_short"),
        (lambda row: {"year": row["year"]}, "scenario_history_empty"),
        (lambda row: row if row["year"] > 2000 else {}, "scenario_history_brief"),
        (lambda row: row if row["year"] < 2020 else {}, "scenario_history_dated"),
        (lambda row: row | {"inflation": 0.02}, "scenario_history_constant"),
        (lambda row: row | {"inflation": (row["year"] - 1950) / 1000}, "scenario_history_constant"),
        (lambda row: row | {"long_rate": row["short_rate"]}, "scenario_history_constant"),
        (
            lambda row: row | {"inflation": row["inflation"] / 9 + row["year"] % 2 / 20},
            "scenario_history_not_reverting",
        ),
        (lambda row: row | {"equity_return": row["year"] / 3000 - 1.2}, "scenario_estimate_bounded"),
        (lambda row: row | {"inflation": 0.4} if row["year"] == 1980 else row, "scenario_not_normal"),
        (
            lambda row: {key: row[key] for key in ("year", "inflation" if row["year"] < 1990 else "property_return")},
            "scenario_history_apart",
        ),
    ],
)
def test_a_doubtful_history_is_reported(change, code):
    assert code not in codes(with_history(lambda row: row))
    assert code in codes(with_history(change))
    assert run_closing(with_history(change)).figures()


def test_a_year_later_the_starting_values_are_questioned_until_they_are_renewed():
    rolled = rolled_forward(small(with_history(lambda row: row), inflation__start=0.02))
    rolled = replace(rolled, awaited={})
    assert {"scenario_history_dated", "scenario_start_unchanged"} <= codes(rolled)
    renewed = setting(rolled, **{f"{group}__start": 0.01 for group, own in PARAMETERS.items() if "start" in own})
    assert not {"scenario_history_dated", "scenario_start_unchanged"} & codes(renewed)


def test_french_tables_as_the_paper_prints_them_are_recognised_read_and_saved(tmp_path):
    tables = {
        "scenario_history": "Année;Inflation;Taux CT;Taux LT;Actions;Immobilier\n31/12/2024;2 %;3,1 %;3 %;-0,5 %;1 %\n",
        "scenario_defaults": "Notation;1;2 ans;10;Taux de recouvrement\nBaa;0,25 %;0,6 %;5 %;40 %\nAaa;;;;0 %\n",
        "scenario_correlations": "Variable;Inflation;Immo.;Taux LT\nImmo.;0,25;1;\nTaux LT;-0,8;-0,3;1\n",
    }
    for name, text in tables.items():
        assert recognise(clipboard_sheet(text.replace(";", "\t"))).table == name
        (tmp_path / f"{name}.csv").write_text(text, encoding="cp1252")
    closing = small(read_closing(tmp_path).closing, maturities="2 40")
    model = chosen_model(closing).model
    assert model.correlations[0][1:4] == (0.25, -0.8, -0.651)
    assert vars(model.credit.grades[3]) == {
        "horizons": (1, 2, 10),
        "cumulative": (0.0025, 0.006, 0.05),
        "recovery": 0.4,
    }
    assert (model.credit.grades[0].cumulative[-1], model.credit.grades[0].recovery) == (0.0155, 0)
    assert "scenario_defaults_high" not in codes(closing)
    assert "scenario_defaults_high" in codes(closing.with_rows("scenario_defaults", [{"rating": "BBB", "year_1": 0.2}]))
    save_project(closing, tmp_path / "saved.margelle")
    assert read_project(tmp_path / "saved.margelle").closing == closing


def test_other_tables_are_not_taken_for_these():
    others = {
        "Scénario\tAnnée\tInflation\n1\t1\t2 %\n": "inflation_scenarios",
        "Maturité\tTaux\n1\t2 %\n": "curve",
        "Année\t1\t2\t3\n2023\t10\t15\t16\n2024\t11\t17\t\n2025\t12\t\t\n": "paid",
    }
    assert {text: recognise(clipboard_sheet(text)).table for text in others} == others
    labels = Counter(one.label for one in CATALOGUE.settings.values())
    assert [one.label for one in SETTINGS if labels[one.label] > 1] == []  # the journal names a setting by its label


@pytest.mark.parametrize("seed", range(40))
def test_parameters_at_their_bounds_give_finite_results_or_a_clear_refusal(seed):
    chance = random.Random(seed)
    fields = [one for own in PARAMETERS.values() for one in own.values() if chance.random() < 0.4]
    closing = small(
        example() if seed % 2 else Closing(CATALOGUE, {"valuation_date": date(2026, 12, 31)}).with_rows("curve", CURVE),
        rate_model=chance.choice(list(RATE_MODELS)),
        equity_model=chance.choice(list(EQUITY_MODELS)),
        calibration=None,
        simulations=100,
        years=chance.choice([1, 12, 100]),
        exported=2,
        maturities="1 150",
    ).with_settings({one.key: float(chance.choice([one.minimum, one.maximum])) for one in fields})
    results = run_closing(closing)
    if results.problems:
        assert "Lower the volatility" in str(results.problems[0])
        return
    written = json_export(results, sections(results))
    assert not any(word in written for word in (b"NaN", b"Infinity"))
    try:
        assert np.isfinite(np.loadtxt(io.BytesIO(paths_csv(closing)), delimiter=",", skiprows=1)).all()
    except InputError as error:
        assert "shorter maturities" in str(error)  # noqa: PT017


def test_an_index_is_not_taken_for_a_rate():
    with pytest.raises(InputError, match="not an index"):
        CATALOGUE.tables["scenario_history"].column("inflation").parse("102.1")
    rows = [{"year": 2000 + rank, "equity_return": value} for rank, value in enumerate((1.1, 0.8, 1.25, 1.0, 1.07))]
    with pytest.raises(InputError, match=r"equity_return.*not an index"):
        chosen_model(Closing(CATALOGUE).with_rows("scenario_history", rows))


def test_parameters_of_a_model_that_is_not_chosen_are_said_to_be_unused():
    assert "scenario_parameters_unused" in codes(small(merton__premium=0.03))
    assert "scenario_parameters_unused" not in codes(small(merton__premium=0.03, equity_model="merton"))


def test_starting_the_study_leaves_a_closing_of_one_construction_segment_a_closing():
    before = construction.in_a_closing()
    found, expected = (run_closing(one).figures() for one in (small(before), before))
    assert found["scr.total"].value == expected["scr.total"].value
    assert fingerprint(small(before)) == fingerprint(before)


def test_a_closed_form_does_not_rest_on_the_seed():
    figures = run_closing(setting(simulations=100, years=1)).figures()
    exact, drawn = (figures[f"scenarios.inflation.{key}.1"].inputs for key in ("expected", "mean"))
    assert "scenarios.inflation.mean" in exact
    assert drawn - exact == {"scenarios.seed", "scenarios.simulations", "seed"}
