"""The study, alone and in a closing. The simulated members die at 0.9 and 0.65 times the reference's force."""

import json
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from app.catalogue import CATALOGUE
from app.cli import main
from app.closing.periods.calculate.comparison import Comparison
from app.closing.periods.calculate.rolling import rolled_forward, still_awaited
from app.closing.run import analysed, close, run_closing
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.fingerprint import fingerprint
from app.model.sections import sections
from app.studies.mortality.inputs import METHODS
from benchmarks.mortality_population import FIRST_DAY, LAST_DAY, reference_hazards
from tests.closings import study_sections
from tests.market_closings import example as mutual
from tests.studies.mortality.closings import choosing, codes, example, listed, simulated, studied

approx = pytest.approx
EXPOSURES = "mortality_exposures"


def with_study(closing):
    return replace(closing, tables={**example().tables, **closing.tables})


def values(closing):
    return {name: one.value for name, one in run_closing(closing).figures().items()}


def tables(results):
    return {one.name: one for section in study_sections(results) for one in section.exhibits}


def generational(improvement):
    """The example's reference for the generation of 1950, and so much less for each later one."""
    forces = np.diff(reference_hazards())[:, :106]
    return [
        {"generation": born, "age": age, **dict(zip(("male", "female"), rates.tolist(), strict=True))}
        for born in range(1915, 2020)
        for age, rates in enumerate(1 - np.exp(-forces.T * (1 - improvement) ** (born - 1950)))
    ]


def test_the_example_reports_actual_to_expected_from_the_command_line_and_from_its_project(tmp_path, capsys):
    def run(source):
        capsys.readouterr()
        assert main(["run", str(source), "--json"]) == 0
        return json.loads(capsys.readouterr().out)["figures"]

    assert main(["example", str(tmp_path / "m"), "mortality"]) == 0
    assert main(["pack", str(tmp_path / "m"), str(tmp_path / "m.margelle")]) == 0
    figures = run(tmp_path / "m")
    assert run(tmp_path / "m.margelle") == figures
    assert figures["mortality.actual_to_expected.lower"] < 0.81 < figures["mortality.actual_to_expected.upper"]
    assert figures["mortality.actual_to_expected"] == figures["mortality.deaths"] / figures["mortality.expected_deaths"]
    # What the script spoils: 7 lines in each of three ways, 56 copies and 42 second contracts.
    assert [figures[f"mortality.lines.{key}"] for key in ("read", "dropped", "kept")] == [7098, 119, 6979]


def test_expected_deaths_are_each_member_s_cumulative_force():
    population, closing = simulated(7000)
    ends = (
        np.maximum(population.entries, FIRST_DAY),
        np.where(np.isnat(population.exits), LAST_DAY, population.exits) + 1,
    )
    start, stop = ((day - population.births).astype(int) / 365.25 for day in ends)
    expected = 0
    for own, hazards in zip((~population.women, population.women), reference_hazards(), strict=True):
        expected += np.diff(np.interp([start[own], stop[own]], range(len(hazards)), hazards), axis=0).sum()
    figures = studied(closing)[1]
    assert figures["mortality.actual_to_expected"] == approx(population.died.sum() / expected, rel=2e-4)
    assert figures["mortality.exposure"] == approx((stop - start).sum(), rel=2e-5)


@pytest.mark.parametrize("estimator", ["hoem", "kaplan_meier"])
@pytest.mark.parametrize("method", METHODS)
def test_every_method_finds_the_simulated_life_expectancy(method, estimator):
    figures = studied(simulated(60_000)[1], method=method, estimator=estimator, group="non cadres")[1]
    for sex, hazards in zip(("male", "female"), reference_hazards(), strict=True):
        truth = 0.5 + np.exp(-0.9 * (hazards[66:] - hazards[65])).sum()
        assert figures[f"mortality.life_expectancy.{sex}"] == approx(truth, abs=0.35)
    assert figures["mortality.actual_to_expected"] == approx(0.9, abs=0.025)
    assert figures["mortality.actual_to_fitted"] == approx(1, abs=0.03)


def test_cox_finds_the_simulated_gap_between_the_groups():
    model = studied(simulated(60_000)[1])[0].differences.model
    assert model.errors[1] < 0.03
    assert model.coefficients[1] == approx(np.log(0.65 / 0.9), abs=3 * model.errors[1])


def test_an_abatement_is_the_paper_s_formula_on_the_other_population():
    study = studied(example(), abatement="female")[0]
    men, women = study.fits["male"], study.fits["female"]
    multiple = np.exp(women.fitted.abatement.coefficients[0])
    assert women.fitted.rates[men.ages] == approx(1 - (1 - men.fitted.rates[men.ages]) ** multiple)
    assert men.fitted.abatement is None

    study, figures, results = studied(example(), abatement="group", group="Cadres")
    own, base = study.fits["male"], studied(example(), group="Non-cadres")[0].fits["male"]
    multiple = figures["mortality.cox.group.Cadres"]
    assert own.fitted.rates[base.ages] == approx(1 - (1 - base.fitted.rates[base.ages]) ** multiple)
    assert tables(results)["mortality.cox"].rows[-1].cells[4] == approx(multiple)


def test_the_oldest_ages_may_follow_kannisto_thatcher():
    fit = studied(example(), method="kannisto_thatcher", kannisto_closure=True)[0].fits["male"]
    assert fit.fitted.rates[70:120] == approx(fit.fitted.graduation.law[70:120])
    assert fit.fitted.rates[120] == 1


def test_survivors_that_stand_still_at_the_very_end_do_not_stop_the_fit():
    rows = example().table("mortality_table").rows
    level = example().with_rows("mortality_table", [{**row, "male": 9.0} if row["age"] == 112 else row for row in rows])
    name = "mortality.life_expectancy.male"
    assert studied(level)[1][name] == approx(studied(example())[1][name], abs=0.01)


def test_without_a_reference_there_is_a_table_and_no_comparison():
    study, figures, results = studied(example().with_rows("mortality_table", ()))
    assert study.fits["male"].method == "makeham"
    assert "mortality.actual_to_expected" not in figures
    assert figures["mortality.life_expectancy.male"] == approx(
        studied(example())[1]["mortality.life_expectancy.male"], abs=0.2
    )
    assert "experience_no_reference" in codes(results)


def test_a_sex_without_a_reference_or_a_table_stays_in_the_totals_and_is_said_to_be_left_out():
    men = [
        {key: cell for key, cell in row.items() if key != "female"} for row in example().table("mortality_table").rows
    ]
    _study, figures, results = studied(example().with_rows("mortality_table", men), method="logit")
    *_parts, women, total = tables(results)["mortality.by_population"].rows
    assert (total.cells[2], total.cells[-1]) == (figures["mortality.deaths"], None)
    assert figures["mortality.actual_to_expected"] == figures["mortality.actual_to_expected.male"]
    left_out = next(one for one in results.notices if one.code == "experience_beyond_reference")
    assert left_out.details["count"] == women.cells[2]


def test_exposures_may_be_given_without_sex_year_or_listing():
    rows = [{"age": age, "exposure": 100.0, "deaths": 4} for age in (70, 71)]
    rates = [{"age": age, "unisex": 0.05} for age in range(71, 111)]
    closing = Closing(CATALOGUE).with_rows(EXPOSURES, rows).with_rows("mortality_table", rates)
    study, figures, results = studied(closing, method="multiple")
    assert study.fits["unisex"].own.hoem.values[70] == approx(4 / 102)
    assert figures["mortality.actual_to_expected"] == approx(4 / (-100 * np.log(0.95)))
    assert {"experience_beyond_reference", "experience_yearly", "experience_uncertain"} <= codes(results)


def test_years_can_be_left_out_and_a_year_without_its_deaths_is_pointed_out():
    rows = example().table(EXPOSURES).rows
    closing = example().with_rows(EXPOSURES, [{**row, "deaths": row["deaths"] * (row["year"] > 2022)} for row in rows])
    results = studied(closing)[2]
    assert {"experience_account_differs", "experience_risk_sets_differ"} <= codes(results)
    assert next(one for one in results.notices if one.code == "experience_odd_years").details["years"] == ("2022",)
    study, figures, results = studied(example(), first_year=2023, last_year=2024)
    assert figures["mortality.deaths"] == sum(row["deaths"] for row in rows if row["year"] in (2023, 2024))
    assert study.fits["male"].own.kaplan_meier is None
    assert "experience_odd_years" not in codes(results)


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"group": "Marins"}, "choose one of: Cadres, Non-cadres"),
        ({"reference": "TGH"}, "The closing has: Illustrative"),
        ({"first_age": 90, "last_age": 70}, "above the last"),
        ({"first_year": 2040}, "Nobody was observed"),
        ({"abatement": "group"}, "Name the group studied"),
        ({"first_year": 2023, "estimator": "kaplan_meier"}, "Choose Hoem's"),
    ],
)
def test_a_wrong_choice_is_refused_with_its_remedy(choices, message):
    with pytest.raises(InputError, match=message):
        studied(example(), **choices)


def test_thin_data_and_odd_choices_give_a_table_or_a_reason():
    random, tabled = np.random.default_rng(0), []
    for trial in range(60):
        closing = simulated(int(random.choice([2, 12, 60, 400])), trial % 5)[1]
        if trial % 4 == 0:
            closing = closing.with_rows("mortality_table", ())
        choices = {
            "method": str(random.choice(list(METHODS))),
            "estimator": str(random.choice(["hoem", "kaplan_meier"])),
            "abatement": str(random.choice(["none", "none", "female", "group"])),
            "group": random.choice([None, "Cadres"]),
            "first_age": random.choice([None, None, 0, 85]),
            "last_age": random.choice([None, None, 85, 120]),
            "kannisto_closure": bool(random.integers(2)),
        }
        results = run_closing(choosing(closing, **choices))
        assert all(map(CATALOGUE.describe, results.notices))
        for exhibit in tables(results).values():
            table = exhibit if hasattr(exhibit, "rows") else exhibit.as_table()
            assert all(np.isfinite(cell) for row in table.rows for cell in row.cells if isinstance(cell, float))
        for fit in () if results.problems else results.studies["mortality"].value.fits.values():
            tabled.append(fit.fitted is not None)
            if fit.fitted:
                assert ((fit.fitted.rates >= 0) & (fit.fitted.rates <= 1)).all()
                assert fit.fitted.rates[-1] == 1
            else:
                assert "experience_not_fitted" in codes(results)
    assert 0.1 < np.mean(tabled) < 0.9


def test_a_listing_without_a_death_has_a_ratio_of_zero():
    read = listed(*(f"{n};01/01/1950;H;01/01/2010;;" for n in range(50)))
    figures = studied(read.closing.with_table(example().table("mortality_table")))[1]
    assert figures["mortality.actual_to_expected"] == 0


def before_investment_expenses(closing):
    """As the study compares the annuities."""
    return close(closing.with_settings({"investment_expense_ratio": 0.0})).figures()["best_estimate.life"].value


def test_the_study_changes_nothing_in_a_closing_that_does_not_choose_its_table():
    plain, beside = values(mutual()), values(with_study(mutual()))
    assert {name: value for name, value in beside.items() if not name.startswith("mortality.")} == plain
    assert beside["mortality.annuities.reference"] == approx(before_investment_expenses(mutual()))
    assert fingerprint(with_study(mutual())) == fingerprint(mutual())


def test_the_annuities_are_valued_as_if_the_exported_table_had_been_imported():
    closing = choosing(with_study(mutual()), values_annuities=True)
    results = run_closing(closing)
    exported = tables(results)["mortality.table"]
    rows = [
        {one.key: cell for one, cell in zip(exported.columns, row.cells, strict=True) if cell is not None}
        for row in exported.rows
    ]
    expected, found = values(mutual().with_rows("mortality_table", rows)), values(closing)
    assert {name: found[name] for name in expected} == approx(expected)
    assert before_investment_expenses(closing) == approx(found["mortality.annuities.experience"])
    assert found["best_estimate.life"] > 1.03 * values(mutual())["best_estimate.life"]
    assert {"experience_values_annuities", "experience_no_improvement"} <= codes(results)
    assert fingerprint(closing) != fingerprint(choosing(closing, method="gompertz"))
    assert "mortality.annuities" in {one.name for section in sections(results).values() for one in section.exhibits}


def test_annuitants_on_another_table_keep_it():
    reference, people = mutual().table("mortality_table").rows, mutual().table("annuitants").rows
    closing = (
        with_study(mutual())
        .with_rows("mortality_table", [*reference, *({**row, "table": "Invalides"} for row in reference)])
        .with_rows("annuitants", [{**row, "table": "Invalides"} for row in people])
    )
    closing = choosing(closing, values_annuities=True, reference="Illustrative (Makeham)")
    assert values(closing)["best_estimate.life"] == approx(values(mutual())["best_estimate.life"])
    assert {"experience_not_for_all", "experience_no_annuity"} <= codes(run_closing(closing))


def test_each_generation_keeps_the_improvement_of_a_generational_reference():
    rows = generational(0.01)
    closing = choosing(
        with_study(mutual()).with_rows("mortality_table", rows), values_annuities=True, method="multiple"
    )
    study, figures, results = studied(closing, convergence_age=120, first_age=55, last_age=104)
    forces = np.diff(reference_hazards())
    expected = sum(
        row["exposure"] * forces[int(row["sex"] == "female"), row["age"]] * 0.99 ** (row["year"] - row["age"] - 1950.5)
        for row in closing.table(EXPOSURES).rows
        if row["age"] < 105
    )
    assert figures["mortality.expected_deaths"] == approx(expected, rel=1e-4)
    multiples = {sex: fit.fitted.graduation.parameters["multiple"] for sex, fit in study.fits.items()}
    scaled = [{**row, **{sex: 1 - (1 - row[sex]) ** multiple for sex, multiple in multiples.items()}} for row in rows]
    separate = values(mutual().with_rows("mortality_table", scaled))["best_estimate.life"]
    assert results.figures()["best_estimate.life"].value == approx(separate, rel=1e-6)
    assert "experience_no_improvement" not in codes(results)


def test_the_closing_stops_rather_than_fall_back_on_the_reference():
    unfitted = choosing(with_study(mutual()), first_age=20, last_age=30)
    assert "experience_not_fitted" in codes(run_closing(unfitted))
    assert values(unfitted)["scr.total"] == values(mutual())["scr.total"]
    for closing, message in ((unfitted, "cannot be valued without it"), (mutual(), "Import a member listing")):
        with pytest.raises(InputError, match=message):
            values(choosing(closing, values_annuities=True))


def test_adopting_the_table_is_a_change_of_assumptions_and_the_table_outlasts_the_year():
    before, after = with_study(mutual()), choosing(with_study(mutual()), values_annuities=True)
    gap = values(after)["best_estimate.life"] - values(before)["best_estimate.life"]
    for earlier, change in ((before, gap), (after, 0)):
        moved = analysed(run_closing(replace(after, previous=earlier)))[Comparison].movements["Rentes auto"]
        assert (moved.assumptions, moved.experience) == approx((change, 0), abs=1e-6)
    assert not [item for item in still_awaited(rolled_forward(after)) if item.startswith("mortality")]
    assert "experience_old" in codes(run_closing(example().with_settings({"valuation_date": date(2030, 12, 31)})))


def by_age(onto, step=1, exposure=2000.0, **cells):
    rows = (
        {"age": age, "exposure": exposure, "deaths": round(0.04 * 1.1**age), **cells} for age in range(55, 96, step)
    )
    return onto.with_rows(EXPOSURES, rows)


def test_bands_of_ages_and_exposures_in_days_are_doubted():
    doubts = {"experience_age_bands", "experience_implausible"}
    assert not doubts & codes(run_closing(by_age(Closing(CATALOGUE))))
    results = run_closing(by_age(Closing(CATALOGUE), step=5, exposure=2000.0 * 365))
    assert doubts <= codes(results)
    assert all(map(CATALOGUE.describe, results.notices))


def test_annuitants_valued_on_both_sexes_or_on_one_group_are_warned_of():
    doubts = {"experience_both_sexes", "experience_reference_lacks_sex", "experience_one_group"}
    results = run_closing(choosing(by_age(mutual(), group="Cadres"), values_annuities=True, group="Cadres"))
    assert doubts <= codes(results)
    assert all(map(CATALOGUE.describe, results.notices))
    assert not doubts & codes(run_closing(choosing(by_age(mutual(), sex="male"), values_annuities=True)))
