"""`margelle reserve` on awkward triangles. Figures marked [P] are chainladder 0.10.1's, and [R] R ChainLadder 0.2.21's.

The others come from a separate calculation. All are listed in shared/data/awkward/README.md.
"""

import json

import pytest

from app.cli import main
from tests.reference import shared
from tests.triangles import CLEAN_ROWS, PREMIUMS


class Output:
    def __init__(self, text):
        found = json.loads(text, parse_constant=pytest.fail)
        self.figures, self.tables = found["figures"], found["tables"]
        self.notices = {item["code"]: item["text"] for item in found["notices"]}

    def rows(self, table):
        columns = self.tables[table]["columns"]
        return {row[0]: dict(zip(columns, row, strict=True)) for row in self.tables[table]["rows"]}

    @property
    def reserve_and_error(self):
        return self.figures["reserve"], self.figures["standard_error"]


def cents(expected):
    return pytest.approx(expected, abs=0.005)


def command(file, settings):
    path = shared(f"data/awkward/{file}.csv") if isinstance(file, str) else file
    return ["reserve", str(path), *(f"--set={key}={value}" for key, value in settings.items())]


@pytest.fixture
def reserve(capsys):
    def run(file, **settings):
        assert main([*command(file, settings), "--json"]) == 0
        return Output(capsys.readouterr().out)

    return run


@pytest.fixture
def refusal(capsys):
    def run(file, **settings):
        assert main(command(file, settings)) == 2
        streams = capsys.readouterr()
        assert not streams.out
        return streams.err

    return run


@pytest.fixture
def write(tmp_path):
    def file(name, *rows):
        path = tmp_path / f"{name}.csv"
        path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows), encoding="utf-8")
        return path

    return file


@pytest.fixture
def clean(write):
    return write("clean", ("origin", *range(1, 7)), *((2020 + i, *row, *[""] * i) for i, row in enumerate(CLEAN_ROWS)))


def test_clean(reserve, clean):
    assert reserve(clean).reserve_and_error == cents((2435.56, 127.04))  # [P][R]


def test_a_zero_in_the_first_period_is_left_out_and_named(reserve):
    found = reserve("01_zero_in_first_period")
    assert found.reserve_and_error == cents((2445.00, 129.39))  # [P]
    assert found.rows("link_ratios")["factor"]["1"] == pytest.approx(2.23275, abs=5e-6)
    assert ":1" in found.notices["ratios_from_zero"]
    kept = reserve("01_zero_in_first_period", model="odp")
    assert kept.figures["reserve"] == cents(2836.98)
    assert "odp_keeps_zeros" in kept.notices


def test_a_claim_free_year_stays_as_zeros(reserve):
    found = reserve("02_claim_free_year")
    assert found.reserve_and_error == cents((2376.29, 124.47))  # [P]
    assert list(found.rows("completed_triangle")["2022"].values()) == ["2022", *[0] * 7]


def test_a_year_with_no_losses_yet(reserve):
    found, exposure = reserve("03_latest_is_zero"), shared("data/awkward/03_latest_is_zero_premium.csv")
    assert (found.figures["reserve"], found.rows("reserves")["2025"]["reserve"]) == cents((1016.42, 0))  # [P][R]
    assert "2025" in found.notices["latest_not_positive"]
    found = reserve("03_latest_is_zero", model="cape_cod", exposure=exposure)
    assert found.figures["loss_ratio"] == pytest.approx(0.64931, abs=5e-6)
    assert (found.figures["reserve"], found.rows("reserves")["2025"]["reserve"]) == cents((2172.38, 1261.25))
    found = reserve("03_latest_is_zero", model="bornhuetter_ferguson", exposure=exposure, loss_ratio=0.7)
    assert found.rows("reserves")["2025"]["reserve"] == cents(1359.71)


def test_flat_late_development(reserve):
    found = reserve("07_flat_late_development", simulations=20_000)
    assert found.reserve_and_error == cents((1500.84, 89.65))  # [P][R]
    assert list(found.rows("link_ratios")["sigma"].values())[-3:] == [0, 0, 0]
    # Zeros in the pool of residuals would narrow the bootstrap.
    assert found.figures["simulated.sd"] == pytest.approx(89.65, rel=0.02)


def test_a_factor_below_one(reserve, refusal):
    assert reserve("08_factor_below_one").reserve_and_error == cents((2007.32, 120.39))  # [P][R]
    assert reserve("08_factor_below_one", tail="exponential").notices["tail_skips"].endswith(": 4.")
    assert "period 5" in refusal("08_factor_below_one", model="odp")


def test_a_large_recovery(reserve):
    assert reserve("09_large_recovery").reserve_and_error == cents((3051.43, 2173.02))  # [P][R]
    found = reserve("09_large_recovery", model="odp", simulations=10_000)
    assert (found.figures["scale"], found.figures["standard_error"]) == cents((332.09, 2198.40))
    assert "bootstrap_unstable" in found.notices
    assert "2021:3" in reserve("09_large_recovery", model="lognormal").notices["lognormal_cells_left_out"]


def test_a_thin_first_period_is_reported_as_unstable(reserve):
    runs = [reserve("10_thin_first_period", model="odp", simulations=10_000, seed=seed) for seed in (0, 0, 1, 2)]
    assert runs[0].figures == runs[1].figures != runs[2].figures
    assert runs[0].figures["reserve"] == cents(2224.98)  # [P][R]
    assert runs[0].figures["standard_error"] == pytest.approx(1543, abs=0.5)  # [R]
    assert all("Of 10000 pseudo-triangles" in run.notices["bootstrap_unstable"] for run in runs)
    spreads = [run.figures["simulated.sd"] for run in runs]
    assert max(spreads) < 1.2 * min(spreads)


def test_quarterly_development_under_yearly_origins(reserve):
    found = reserve("11_annual_origin_quarterly_development", simulations=20_000)
    assert found.rows("link_ratios")["factor"]["1"] == pytest.approx(2.82323, abs=5e-6)
    assert found.figures["reserve"] == cents(907.62)
    # Four steps take 2024 to its last column, so next year reveals all of its error.
    older = found.rows("reserves")["2024"]
    assert older["one_year_error"] == pytest.approx(older["standard_error"])
    assert len(found.tables["future_payments"]["rows"]) == 2
    assert found.figures["simulated.one_year_sd"] == pytest.approx(found.figures["one_year_error"], rel=0.02)


def test_a_factor_barely_above_one_stays_out_of_the_tail(reserve):
    found = reserve("12_factor_barely_above_one", tail="exponential")
    assert found.figures["tail_factor"] == pytest.approx(1.00637, abs=5e-6)  # [P]
    assert found.notices["tail_skips"].endswith(": 5.")
    points = found.rows("tail_fit")
    assert [step for step in points if points[step]["fitted"]] == [1, 2, 3, 4]
    assert [step for step in points if points[step]["left_out"]] == [5]


def test_an_exclusion_reaches_the_bootstrap_and_the_report(reserve):
    assert reserve("13_outlier_to_exclude").reserve_and_error == cents((2925.20, 982.76))  # [P][R]
    found = reserve("13_outlier_to_exclude", exclude="2023:1", simulations=20_000)
    assert found.reserve_and_error == cents((2468.98, 246.57))  # [R]
    assert found.figures["simulated.mean"] == pytest.approx(2468.98, rel=0.003)
    assert found.figures["simulated.sd"] == pytest.approx(246.57, rel=0.02)
    assert found.rows("choices")["2023:1"]["value"] == "excluded"


@pytest.mark.parametrize("model", ["odp", "lognormal", "bayesian", "bornhuetter_ferguson", "benktander", "cape_cod"])
def test_an_exclusion_reaches_every_model(reserve, write, model):
    settings = {"model": model, "exposure": write("exposure", ("origin", "premium"), *PREMIUMS.items())}
    whole = reserve("13_outlier_to_exclude", **settings)
    found = reserve("13_outlier_to_exclude", exclude="2023:1", **settings)
    assert found.rows("link_ratios")["factor"]["1"] < whole.rows("link_ratios")["factor"]["1"]
    assert found.figures["reserve"] != pytest.approx(whole.figures["reserve"], rel=1e-3)


@pytest.mark.parametrize(
    ("rule", "error", "named"), [("mack", 248.64, "Mack's rule"), ("log_linear", 492.06, "Log-linear")]
)
def test_the_last_sigma_rule_is_named_beside_the_figure(reserve, capsys, rule, error, named):
    assert reserve("14_last_sigma_rule", last_sigma=rule).reserve_and_error == cents((2265.32, error))  # [P]
    main(command("14_last_sigma_rule", {"last_sigma": rule}))
    assert f"last sigma: {named}" in capsys.readouterr().out


def test_the_promised_figures(reserve, clean):
    promised = """reserve ultimate standard_error one_year_error simulated.mean simulated.sd simulated.one_year_sd
    simulated.one_year_var best_estimate risk_margin.full risk_margin.yearly_var risk_margin.proportional"""
    assert set(promised.split()) <= set(reserve(clean, simulations=1000, curve=0.03).figures)
    assert "margin_needs_more" in reserve(clean, simulations=1000).notices


def test_a_million_simulations_run_and_one_more_is_refused(reserve, refusal, clean):
    found = reserve(clean, simulations="1,000,000", curve=0.03)
    assert found.figures["simulated.sd"] == pytest.approx(127.04, rel=0.003)
    assert "1,000,000" in refusal(clean, simulations=1_000_001)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"exclude": "2025:1"}, "2025:1 is not in the triangle"),
        ({"exclude": "2023"}, "2023:1,2021:3"),
        ({"model": "cape_cod"}, "premium or prior ultimate"),
        ({"model": "berlin"}, "chain_ladder"),
        ({"tail": "weibull"}, "exponential"),
        ({"simulations": 3}, "from 10"),
        ({"simulations": -1}, "simulations"),
        ({"curve": "nowhere.csv"}, "nowhere.csv"),
    ],
)
def test_a_bad_setting_names_its_cause(refusal, clean, settings, words):
    assert words in refusal(clean, **settings)


def test_tables_of_choices_reach_the_figures_with_their_reasons(reserve, write, clean):
    found = reserve(
        clean,
        factors=write("factors", ("step", "factor", "reason"), (5, 1.02, "Market table")),
        selections=write("selections", ("origin", "ultimate", "reason"), (2025, 2000, "Hail in June")),
        comments=write("comments", ("choice", "comment"), ("model", "Stable book")),
    )
    assert [found.rows("reserves")[origin]["reserve"] for origin in ("2021", "2025")] == cents([1560 * 0.02, 1410])
    comments = {key: row["comment"] for key, row in found.rows("choices").items() if row["comment"]}
    assert comments == {"model": "Stable book", "step.5": "Market table", "origin.2025": "Hail in June"}


def test_munich_names_both_ultimates_whichever_triangle_is_modelled(reserve):
    """[P], with its own rule for the last sigma."""
    paid, incurred = (shared(f"outside/triangles/mcl_{kind}.csv") for kind in ("paid", "incurred"))
    for basis, ultimate in (("paid", 32443.53), ("incurred", 32707.82)):
        found = reserve(paid, incurred=incurred, model="munich", last_sigma="log_linear", basis=basis).figures
        assert (found["munich.paid"], found["munich.incurred"]) == cents((32443.53, 32707.82))
        assert found["ultimate"] == cents(ultimate)
