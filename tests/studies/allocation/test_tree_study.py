"""The allocation study, from its tables. Expected values are closed forms, or the reserving step's own figures."""

import json
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from scipy import stats

from app.catalogue import CATALOGUE
from app.cli import main
from app.closing.periods.calculate.rolling import rolled_forward
from app.closing.reserving.calculate.segments import ReservedSegments
from app.closing.run import run_closing
from app.closing.solvency.valuation import Valuation
from app.files.examples import example_folder
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.exhibits import by_key
from app.model.results import Results
from app.model.simulator import Simulator
from app.studies.allocation.calculate import editing
from app.studies.allocation.calculate.outline import outline
from app.studies.allocation.inputs import GROUPS, METHODS, RISKS
from tests.closings import example, study_sections
from tests.market_closings import example as mutual
from tests.reading import read_closing
from tests.studies.allocation.closings import TOP, codes, figures, findings, law, observations, tree

NORMAL_XTVAR = stats.norm.pdf(stats.norm.ppf(0.99)) / 0.01
GAUSSIAN = {**TOP, "copula": "gaussian"}
THREE = [law("A"), law("B"), law("C")]
LISTED = [law("A"), {"risk": "B", "distribution": "listed"}]
EXPERT = {"group": "All", "expert": "X", "probability": 0.5}


def correlations(**pairs):
    return [{"first": pair[0], "second": pair[1], "correlation": value} for pair, value in pairs.items()]


def losses(*rows):
    return [{"risk": "B", "loss": loss, "probability": probability} for loss, probability in rows]


def test_the_examples_euler_shares_add_up_under_a_plain_run(capsys, tmp_path):
    assert main(["example", str(tmp_path), "allocation"]) == 0
    capsys.readouterr()
    assert main(["run", str(tmp_path), "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    found, risks = printed["figures"], read_closing(tmp_path).closing[RISKS].rows
    for method in METHODS:
        shares = {name: value for name, value in found.items() if name.startswith(f"allocation.{method}.")}
        assert set(shares) == {f"allocation.{method}.{row['risk']}" for row in risks}
        assert sum(shares.values()) == pytest.approx(found["allocation.capital"], rel=1e-10)
    assert 0 < found["allocation.capital"] < found["allocation.undiversified"]
    assert {"allocation.methods", "allocation.functions"} <= set(printed["tables"])


def test_gaussian_tables_give_the_closed_form():
    risks = [
        law(name, distribution="normal", variation=None, deviation=size) for name, size in (("A", 30.0), ("B", 20.0))
    ]
    risks[1]["scale"] = 2.0
    found = figures(tree([{**GAUSSIAN, "tau": None, "parameter": 0.5}], risks, {"simulations": 100_000}))
    deviation = np.sqrt(30**2 + 40**2 + 30 * 40)
    assert found["tau.All"] == pytest.approx(1 / 3)
    assert (found["mean"], found["undiversified"]) == pytest.approx((300, 70 * NORMAL_XTVAR))
    assert found["capital"] == pytest.approx(NORMAL_XTVAR * deviation, rel=0.01)
    assert found["euler.A"] == pytest.approx(NORMAL_XTVAR * (900 + 600) / deviation, rel=0.02)


def test_listed_losses_are_completed_with_no_loss():
    closing = tree(risks=LISTED, losses=losses((1000.0, 0.005), (200.0, 0.1)))
    assert figures(closing)["stand_alone.B"] == pytest.approx(600 - 25)
    assert "rest_is_no_loss" in codes(closing)
    assert figures(tree(risks=LISTED, losses=losses((10.0, None), (30.0, None))))["stand_alone.B"] == pytest.approx(10)


@pytest.mark.parametrize(("horizon", "view"), [("one_year", "one_year"), ("ultimate", "ultimate")])
def test_a_reserve_is_the_reserving_steps_own_simulation(horizon, view):
    risks = [{"risk": "R", "distribution": "reserve", "segment": "RC auto"}, law("B")]
    onto = example().with_row("segments", {"segment": "RC auto"}, {"simulations": 2000})
    results = run_closing(tree(risks=risks, settings={"horizon": horizon}, onto=onto))
    simulated = getattr(results[ReservedSegments].by_segment["RC auto"].simulation.distribution, view)
    found = results.figures()
    assert found["allocation.stand_alone.R"].value == pytest.approx(simulated.tail_values_at_risk[0.99].value, rel=1e-4)
    assert found["scr.total"].value == run_closing(onto).figures()["scr.total"].value


def test_an_edit_of_the_tree_keeps_the_reserves_simulation_and_one_of_the_triangle_does_not():
    closing, kept = editing.started(example().with_settings({"allocation.simulations": 1000})), {}
    assert "Kendall's tau" in findings(closing).problems[0].text
    closing = closing.with_row(GROUPS, {"group": "Portfolio"}, {"tau": 0.2})
    assert run_closing(closing, simulator=Simulator(kept)).studies["allocation"].pending
    assert not run_closing(closing, simulator=Simulator(kept, lambda fraction: None)).studies["allocation"].pending

    def model(edited):
        return run_closing(edited, simulator=Simulator(kept)).studies["allocation"].value

    assert model(closing).portfolio
    edited = model(closing.with_row(GROUPS, {"group": "Portfolio"}, {"tau": 0.4}))
    assert (edited.portfolio, len(edited.marginals)) == (None, 5)
    edited = model(closing.with_row("segments", {"segment": "RC auto"}, {"tail": 1.05}))
    assert (edited.portfolio, len(edited.marginals)) == (None, 4)


def test_tau_comes_from_where_the_group_says():
    evidence = {"observations": observations(A=range(8), B=(0, 2, 1, 3, 5, 4, 7, 6)), "experts": [EXPERT]}

    def tau(**cells):
        return figures(tree([{**TOP, **cells}], **evidence))["tau.All"]

    assert tau(calibration="given") == 0.3
    assert tau(calibration="observed") == pytest.approx(22 / 28)
    assert 0.3 < tau() == tau(calibration="probex") < tau(tau=None) < 22 / 28
    sure = [{**EXPERT, "deviation": 0.005, "return_period": 10_000.0}]
    # An HRT copula with theta 1 has an upper tail dependence of one half.
    assert figures(tree(experts=sure))["tau.All"] == pytest.approx(1 / 3, abs=0.002)


@pytest.mark.parametrize(
    ("closing", "text", "column"),
    [
        (tree(risks=[]), "no risk yet", ""),
        (tree(groups=[]), "no group yet", ""),
        (tree([TOP, {**TOP, "group": "Other"}]), "both at the top", "parent"),
        (tree([TOP, {**TOP, "group": "G", "parent": "All"}]), "is empty", "group"),
        (tree([{**TOP, "parent": "G"}, {**TOP, "group": "G", "parent": "All"}]), "within itself", "parent"),
        (tree(risks=[law("A", group="Al")]), "Did you mean “All”", "group"),
        (tree(risks=[law("All")]), "both a risk and a group", "risk"),
        (tree([{**TOP, "tau": -0.2}]), "negative tau", "tau"),
        (tree([{**TOP, "parameter": 1.0}]), "Keep one", "parameter"),
        (tree([{**TOP, "copula": "gumbel", "tau": None, "parameter": 0.5}]), "1 for Gumbel", "parameter"),
        (tree([{**GAUSSIAN, "tau": -0.5}], THREE), "at least -0.333", "tau"),
        (tree([GAUSSIAN], THREE, correlations=correlations(AB=0.9, AC=0.9, BC=-0.9)), "cannot all hold", "correlation"),
        (tree([GAUSSIAN], correlations=correlations(AB=0.2, BA=0.3)), "symmetric", "correlation"),
        (tree([GAUSSIAN], correlations=correlations(AZ=0.2)), "has no “Z”", "second"),
        (tree(experts=[{**EXPERT, "group": "A"}]), "is a risk", "group"),
        (tree([{**TOP, "calibration": "probex"}]), "PrObEx needs", "calibration"),
        (tree([{**TOP, "calibration": "observed"}]), "periods in common", "calibration"),
        (tree([{**TOP, "tau": 0.005}], experts=[EXPERT]), "cannot be so uncertain", "prior_deviation"),
        (tree(risks=[law("A", distribution="pareto", variation=None, shape=1.0)]), "infinite mean", "shape"),
        (tree(risks=[law("A", -5.0)]), "above 0", "mean"),
        (tree(risks=[law("A", deviation=3.0)]), "two ways", "variation"),
        (tree(risks=[law("A", variation=None)]), "Give the mean", "deviation"),
        (tree(risks=[law("A", variation=0.0)]), "No risk of the tree varies", ""),
        (tree(risks=LISTED), "no row in the listed losses", "distribution"),
        (tree(risks=LISTED, losses=losses((1.0, 0.9), (2.0, 0.5))), "add up to 140", "probability"),
        (tree(risks=LISTED, losses=losses((1.0, 0.9), (2.0, None))), "or for none", "probability"),
        (tree(risks=[{"risk": "R", "distribution": "reserve", "segment": "X"}]), "no segment “X”", "segment"),
        (tree(settings={"level": 0.999}), "Fewer than 10", ""),
        (tree(risks=[law(str(n)) for n in range(21)], settings={"simulations": 2_000_000}), "memory allows", ""),
    ],
)
def test_bad_input_is_named(closing, text, column):
    results = run_closing(closing)
    assert text in results.problems[0].text
    assert results.problems[0].place.column == column
    study_sections(results)


@pytest.mark.parametrize(
    ("closing", "code"),
    [
        (tree(), "thin_tail"),
        (tree([GAUSSIAN], correlations=correlations(AB=0.5)), "tau_replaced"),
        (tree(risks=[law("A", shape=3.0), law("B")]), "cells_ignored"),
        (tree(losses=losses((1.0, None))), "losses_unused"),
        (tree([{**TOP, "copula": "independent"}]), "tau_unused"),
        (tree(correlations=correlations(AB=0.5)), "correlations_unused"),
        (tree([{**TOP, "calibration": "given"}], experts=[EXPERT]), "evidence_unused"),
        (tree(observations=observations(A=range(9), B=range(3))), "observations_unused"),
        (
            tree([{**TOP, "calibration": "observed"}], observations=observations(A=range(6), B=range(6, 0, -1))),
            "tau_bounded",
        ),
        (tree(experts=[{**EXPERT, "probability": 0.97, "deviation": 0.005}]), "sources_disagree"),
        (tree(risks=[law("A", distribution="pareto", variation=None, shape=1.5), law("B")]), "infinite_variance"),
        (tree([{**GAUSSIAN, "tau": -0.8}], [law("A", 500.0), law("B")]), "negative"),
        (tree(risks=[law(str(number)) for number in range(12)]), "shapley_sampled"),
        (
            tree(risks=[law("A"), law("B", -9.0, distribution="normal", variation=None, deviation=1.0)]),
            "without_myers_read",
        ),
        (
            tree(
                [{"group": "All", "copula": "independent"}],
                [{"risk": name, "distribution": "listed"} for name in "AB"],
                {"measure": "var"},
                losses=[{"risk": name, "loss": 100.0, "probability": 0.008} for name in "AB"],
            ),
            "not_subadditive",
        ),
    ],
)
def test_what_is_assumed_or_doubtful_gets_a_notice(closing, code):
    found = findings(closing)
    assert f"allocation_{code}" in {one.code for one in found.notices if CATALOGUE.describe(one)}
    assert not found.problems


@pytest.mark.parametrize("measure", ["xtvar", "var"])
@pytest.mark.parametrize(
    "closing",
    [
        tree(risks=[law("A")]),
        tree(risks=[law("A"), law("B", scale=0.0), law("C", variation=0.0)]),
        tree([{**TOP, "copula": "comonotonic", "tau": None}]),
        tree([{**GAUSSIAN, "copula": "student", "freedom": 1.0, "tau": None, "parameter": 1.0}]),
        tree([{**GAUSSIAN, "tau": None, "parameter": -1.0}], [law(name, distribution="normal") for name in "AB"]),
        tree(risks=LISTED[1:], losses=losses((5.0, 0.001))),
        tree(risks=[law("A", 1e15), law("B", 1e-6, distribution="gamma", variation=5.0)]),
    ],
)
def test_odd_trees_give_finite_exhibits_that_add_up(closing, measure):
    found = findings(closing.with_settings({"allocation.measure": measure}))
    assert not found.problems
    shares = [one.value for name, one in found.figures.items() if name.startswith("allocation.euler.")]
    assert sum(shares) == pytest.approx(found.figures["allocation.capital"].value, rel=1e-10, abs=1e-9)
    exhibits = by_key(study_sections(Results(Closing(CATALOGUE), studies={"allocation": found}))[0])
    tables = [one.as_table() if hasattr(one, "series") else one for one in exhibits.values()]
    assert np.isfinite([cell for one in tables for row in one.rows for cell in row.cells if type(cell) is float]).all()
    named = {name for one in tables for row in one.rows for name in row.figures.values() if name}
    assert named | {part for one in found.figures.values() for part in one.parts} <= set(found.figures)


def test_a_broken_tree_does_not_stop_the_closing():
    results = run_closing(tree([{**TOP, "tau": None}], onto=example()))
    assert results.get(Valuation)
    assert "study_stopped" in {one.code for one in results.notices}


def test_edits_carry_the_other_tables_with_them():
    closing = read_closing(example_folder("allocation")).closing
    closing = replace(closing, settings={**closing.settings, "allocation.simulations": 1000})

    def branch(name):
        return next(one for one in outline(closing) if one.name == name)

    before = figures(closing)
    closing = editing.with_cell(closing, branch("Automobile"), "group", "Motor")
    closing = editing.with_cell(closing, branch("Tempête"), "risk", "Storm")
    after = figures(closing)
    assert (after["tau.Motor"], after["stand_alone.Storm"]) == (before["tau.Automobile"], before["stand_alone.Tempête"])
    with pytest.raises(InputError, match="name of its own"):
        editing.with_cell(closing, branch("Storm"), "risk", "Motor")
    tops = outline(closing)
    assert editing.moved(closing, tops[0], tops[1]) == closing
    closing = editing.with_cell(closing, branch("Motor"), "parameter", 2.0)
    assert "tau" not in branch("Motor").row
    closing = editing.removed(closing, branch("Motor"))
    assert branch("Primes RC auto").holder.name == "Mutuelle"
    assert "allocation_experts" not in closing.tables
    closing = editing.moved(closing, branch("Storm"), branch("Mutuelle"))
    closing = editing.moved(closing, branch("Santé"), branch("Dommages aux biens"))
    closing = editing.with_cell(closing, branch("Mutuelle"), "tau", 0.1)
    assert figures(closing)["undiversified"] == pytest.approx(before["undiversified"])


def test_a_mention_may_differ_in_case_accents_and_spaces():
    def spelt(group, risk):
        risks = [law("A", group=group), {"risk": "Tempête 1", "distribution": "listed"}]
        return tree(risks=risks, losses=[{"risk": risk, "loss": 50.0, "probability": 0.1}])

    loose = spelt("ALL", "tempete\N{NO-BREAK SPACE}1")
    assert figures(loose) == figures(spelt("All", "Tempête 1"))
    assert "euler.Storm" in figures(editing.with_cell(loose, outline(loose)[2], "risk", "Storm"))


@pytest.mark.parametrize(
    ("cells", "code"),
    [
        ({"variation": 3.0}, "large_variation"),
        ({"scale": 5.0}, "large_scale"),
        ({"variation": None, "deviation": 0.11}, "narrow"),
    ],
)
def test_a_percentage_without_its_sign_or_in_the_wrong_column_is_doubted(cells, code):
    doubtful = tree(risks=[law("A", **cells), law("B")])
    assert codes(doubtful) - codes(tree()) >= {code}
    assert all(map(CATALOGUE.describe, findings(doubtful).notices))


def test_degrees_of_freedom_outside_a_student_copula_are_said_to_be_ignored():
    assert "freedom_unused" in codes(tree([{**GAUSSIAN, "freedom": 3.0}]))
    assert "freedom_unused" not in codes(tree([{**TOP, "copula": "student", "freedom": 3.0}]))


def test_euros_in_a_closing_in_thousands_are_doubted():
    risks = [law("A", 7_400_000.0), LISTED[1], law("C", 7400.0)]
    closing = tree(risks=risks, losses=losses((5e6, 0.01)), onto=mutual())
    [found] = (one for one in findings(closing).notices if one.code == "allocation_beyond_the_closing")
    assert ": A, B." in CATALOGUE.describe(found)


def test_amounts_that_were_rolled_forward_are_named_until_they_change():
    before = tree(risks=[*LISTED, law("C")], losses=losses((9.0, 0.1)))
    before = before.with_settings({"valuation_date": date(2025, 12, 31)})
    after = rolled_forward(before).with_rows(RISKS, [*LISTED, law("C", 110.0)])
    [found] = (one for one in findings(after).notices if one.code == "allocation_unchanged")
    assert CATALOGUE.describe(found).endswith(": A, B.")
    assert "unchanged" not in codes(replace(before, previous=before))
