"""Reserving inside a closing: the full margin, specific volatilities, and what is kept and exported."""

import io

import numpy as np
import pytest
from openpyxl import load_workbook

from app.closing.reserving.calculate.segments import ReservedSegments
from app.closing.reserving.editing import with_comment
from app.closing.reserving.inputs.choices import toggle_exclusion
from app.closing.run import run_closing
from app.engine.reserving.specific_volatility import lognormal_method
from app.files.project import save_project
from app.model.sections import sections
from app.model.simulator import Simulator
from app.writers.exports import EXPORTS, inputs_export
from tests.closings import closing_of, codes, figures, triangle_of
from tests.reading import open_project, read_closing
from tests.triangles import CLEAN_ROWS

OTHER_ROWS = [
    [cell * (1 + 0.02 * ((row + 2 * column) % 3)) for column, cell in enumerate(cells)]
    for row, cells in enumerate(CLEAN_ROWS)
]
COSTS = 0.06 / 1.02 ** np.arange(1, 6)


def liability(settings=None, choices=None, rows=CLEAN_ROWS, **tables):
    segments = [{"segment": "Liability", "lob": 8, **(choices or {})}]
    closing = closing_of({"rules": "2019", **(settings or {})}, **{"segments": segments} | tables)
    return closing.with_triangle("paid", "Liability", triangle_of(*rows))


def two_segments(settings=None, **motor):
    segments = [{"segment": "Liability", "lob": 8}, {"segment": "Motor", "lob": 4, **motor}]
    closing = liability({"simulations": 4000, **(settings or {})}, segments=segments)
    return closing.with_triangle("paid", "Motor", triangle_of(*OTHER_ROWS))


def values(payments):
    """Paid mid-year, at 2 %, valued at each year-end."""
    return np.array([(payments[date:] / 1.02 ** np.arange(0.5, 5 - date)).sum() for date in range(5)])


@pytest.mark.parametrize("simulations", [None, 0])
def test_the_full_margin_aggregates_simulated_charges_like_standard_ones(simulations):
    """Annex IV correlates the two lines at 0.5, and Article 204 adds 3 % of the provisions, up to 30 %."""
    results = run_closing(two_segments(**{} if simulations is None else {"simulations": 0}))
    general, motor = results[ReservedSegments].by_segment.values()
    first = general.margins["full"].scr
    second = motor.margins["full"].scr if simulations is None else 3 * 0.09 * values(motor.reserving.payments).clip(0)
    basic = np.sqrt(first**2 + first * second + second**2)
    operational = np.minimum(0.3 * basic, 0.03 * values(general.reserving.payments + motor.reserving.payments))
    assert results.figures()["risk_margin.full"].value == pytest.approx(COSTS @ (basic + operational))
    assert ("standard_charge_kept" in {item.code for item in results.notices}) == (simulations == 0)


def test_choosing_the_full_method_simulates_and_leaves_todays_scr():
    plain, full = figures(liability()), figures(liability({"risk_margin_method": "full"}))
    assert "risk_margin.full" not in plain
    assert full["risk_margin"] == full["risk_margin.full"] != full["risk_margin.modules"]
    assert full["scr.total"] == plain["scr.total"]


def test_a_closing_gives_the_same_figures_on_any_threads():
    one, three = (figures(two_segments({"threads": threads, "simulations": 10_000})) for threads in (1, 3))
    assert one == three != figures(two_segments({"seed": 1, "simulations": 10_000}))


@pytest.mark.parametrize(
    ("edit", "pending"),
    [
        (lambda closing: with_comment(closing, "Motor", "paid", "model", "Stable"), []),
        (lambda closing: closing.with_row("segments", {"segment": "Motor"}, {"ceded_share": 0.2}), []),
        (lambda closing: closing.with_row("segments", {"segment": "Motor"}, {"exclude": "2022:1"}), ["Motor"]),
        (lambda closing: closing.with_rows("factors", [{"segment": "Motor", "step": 1, "factor": 2.0}]), ["Motor"]),
        (lambda closing: closing.with_triangle("paid", "Liability", triangle_of(*CLEAN_ROWS[1:])), ["Liability"]),
        (lambda closing: closing.with_rows("curve", [{"maturity": 1.0, "rate": 0.03}]), ["Liability", "Motor"]),
        (lambda closing: closing.with_settings({"timing": "end"}), ["Liability", "Motor"]),
        (lambda closing: closing.with_settings({"seed": 1}), ["Liability", "Motor"]),
    ],
)
def test_a_kept_simulation_serves_only_what_it_was_run_on(edit, pending):
    closing, kept = two_segments({"simulations": 500}), {}
    run_closing(closing, simulator=Simulator(kept, lambda _fraction: None))
    results = run_closing(edit(closing), simulator=Simulator(kept))
    assert [name for name, reserved in results[ReservedSegments].by_segment.items() if reserved.is_pending] == pending
    assert ("risk_margin.full" in results.figures()) == (not pending)


def test_a_specific_reserve_volatility_enters_the_scr_after_credibility():
    closing = liability(choices={"reserve_volatility": "method_2"})
    found, reserving = figures(closing), run_closing(closing)[ReservedSegments].reservings["Liability"]
    # Six years of general liability have a credibility of 43 %, against a standard 11 %.
    sigma = 0.43 * reserving.error.one_year / reserving.reserves.sum() + 0.57 * 0.11
    assert found["scr.non_life.premium_reserve"] == pytest.approx(3 * sigma * found["best_estimate.claims"])
    assert "specific_volatility" in codes(closing) - codes(liability())


def test_specific_premium_and_method_1_volatilities_enter_the_scr():
    volumes, outcomes = np.array([900.0, 1000, 1200, 1150, 1400]), np.array([610.0, 740, 790, 905, 930])
    years = [{"segment": "Liability", "year": 2022 + index} for index in range(5)]
    history = [
        {**year, "premium": x, "losses": y, "opening": 2 * x, "run_off": 3 * y}
        for year, x, y in zip(years, volumes, outcomes, strict=True)
    ]
    premiums = [{"segment": "Liability", "last": 1400.0, "next": 1500.0, "loss_ratio": 0.7, "expense_ratio": 0.2}]
    choices = {"premium_volatility": "specific", "reserve_volatility": "method_1"}
    found = figures(liability(None, choices, experience=history, premiums=premiums))
    sigma = lognormal_method(volumes, outcomes, 5).sigma
    # The data are gross, so Article 117(3) still takes 80 % of the premium volatility.
    premium = 0.8 * (0.34 * sigma + 0.66 * 0.14) * 1500
    reserve = (0.34 * 1.5 * sigma + 0.66 * 0.11) * found["best_estimate.claims"]
    assert found["scr.non_life.premium_reserve"] == pytest.approx(
        3 * (premium**2 + premium * reserve + reserve**2) ** 0.5
    )

    [problem] = run_closing(liability(None, choices, experience=history[:2] + history[3:])).problems
    assert "5 consecutive years" in problem.text


def test_one_refused_segment_leaves_the_others_reserved():
    results = run_closing(two_segments({"simulations": 0}, model="cape_cod"))
    assert list(results[ReservedSegments].reservings) == ["Liability"]
    assert results.problems[0].place.table == "paid.Motor"


def test_zeros_choices_and_comments_survive_saving_and_reach_the_workbook(tmp_path):
    rows = [*CLEAN_ROWS[:2], (0, 0, 0, 0), *CLEAN_ROWS[3:]]
    selections = [{"segment": "Liability", "origin": "2026", "ultimate": 2000.0, "reason": "Hail"}]
    closing = liability({"simulations": 500}, {"exclude": "2024:1", "tail": "exponential"}, rows, selections=selections)
    closing = with_comment(
        with_comment(closing, "Liability", "paid", "2024:1", "=Large claim"), "Liability", "paid", "tail", "Bodily"
    )
    save_project(closing, tmp_path / "closing.margelle")
    assert open_project(tmp_path / "closing.margelle") == closing
    (tmp_path / "inputs.xlsx").write_bytes(inputs_export(closing))
    again = read_closing(tmp_path / "inputs.xlsx").closing
    assert again.triangles["paid", "Liability"].amounts[2][:4] == (0, 0, 0, 0)
    assert (again.table("comments"), figures(again)) == (closing.table("comments"), figures(closing))

    results = run_closing(closing)
    sheet = load_workbook(io.BytesIO(EXPORTS["results.xlsx"](results, sections(results))))["Liability"]
    texts = {cell.value for row in sheet.iter_rows() for cell in row if cell.data_type == "s"}
    assert {"=Large claim", "Bodily", "Hail", "From its definition"} <= texts


@pytest.mark.parametrize("model", ["chain_ladder", "odp", "lognormal", "bayesian"])
@pytest.mark.parametrize(
    "rows",
    [
        [(100,)],
        [(100, 150), (120,)],
        [(0, 0, 0), (0, 0), (0,)],
        [(5, 5, 5), (7, 7), (9,)],
        [(90, 60, 50), (80, 45), (70,)],
    ],
    ids=["one cell", "one ratio", "zeros", "flat", "falling"],
)
def test_a_degenerate_triangle_gives_exhibits_or_a_reason(rows, model):
    results = run_closing(liability({"simulations": 200}, {"model": model, "tail": "exponential"}, rows))
    assert results.problems or b"NaN" not in EXPORTS["results.json"](results, sections(results))


def test_a_click_restores_a_ratio_however_its_origin_was_typed():
    assert toggle_exclusion("2023T1:1,2022Q4:2", "2023Q1", 1) == "2022Q4:2"
    assert toggle_exclusion(toggle_exclusion(None, "2023", 1), "2023", 1) is None
