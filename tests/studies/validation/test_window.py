"""The validation study in the window."""

import numpy as np
import pytest

from app.closing.reserving.calculate.segments import ReservedSegments
from tests.closings import closing_of, triangle_of
from tests.triangles import mack_triangle
from tests.ui.fixtures import settle


@pytest.fixture
def step(window):
    """A closing that has triangles and no curve, so no results yet."""
    closing = closing_of({}, segments=[{"segment": "Shocked", "lob": 8}, {"segment": "Sound", "lob": 4}], curve=[])
    for name, shocks in zip(closing.segments, ({10: 1.6, 11: 1.6}, {}), strict=True):
        amounts = mack_triangle(np.random.default_rng(0), 12, shocks).cumulative
        closing = closing.with_triangle("paid", name, triangle_of(*(row[~np.isnan(row)].tolist() for row in amounts)))
    window.session.start(closing)
    settle(window.session)
    assert not window.session.results.is_closed
    return window.show_step("validation").current


def pick(box, value):
    box.choose(value)
    box.activated.emit(box.currentIndex())


def finish(qtbot, step):
    qtbot.waitUntil(lambda: not step.trials.runner.is_busy, timeout=20_000)
    settle(step.session)


def test_each_segment_has_its_verdicts_and_plots(step):
    assert step.verdicts.text().startswith("Rejected: independence of origins")
    assert "Look for inflation" in step.tabs.pages[0].views["verdicts"].model.exhibit.rows[1].cells[-1]
    pick(step.part, "Sound")
    assert "Holds: independence of origins" in step.verdicts.text()
    pick(step.variant, 3)
    plot, amounts = (
        step.exhibits()["linearity"],
        step.session.results[ReservedSegments].reservings["Sound"].triangle.cumulative,
    )
    assert plot.x[1:] == sorted(amounts[:9, 2])


def test_the_reserving_step_shows_verdicts_that_follow_her_choices(window, step):
    reserving = window.show_step("reserving").current
    before = reserving.verdicts["validation"].text()
    assert before == step.verdicts.text()
    reserving.choices.choose("latest_years", 2)
    assert not reserving.verdicts["validation"].isEnabled()
    settle(window.session)
    assert reserving.verdicts["validation"].isEnabled()
    assert reserving.verdicts["validation"].text() != before
    assert {"verdicts", "ranges"} <= set(reserving.exhibits())


def test_trials_run_on_request_and_an_edit_withdraws_them(qtbot, step):
    session = step.session
    session.edit(session.closing.with_settings({"validation.seeds": 3}))
    step.trials.start.click()
    finish(qtbot, step)
    assert session.closing.setting("validation.simulations") == 20_000
    assert len(step.exhibits()["seed"].rows) == 3
    session.edit(session.closing.with_row("segments", {"segment": "Shocked"}, {"average": "simple"}))
    settle(session)
    assert "seed" not in step.exhibits()
    assert "stability_pending" in [item.code for item in step.shown_notices()]
    session.undo()
    settle(session)
    assert "seed" in step.exhibits()


def test_trials_can_be_cancelled(qtbot, step):
    step.session.edit(
        step.session.closing.with_settings({"validation.simulations": 1_000_000, "validation.seeds": 100})
    )
    step.trials.start.click()
    qtbot.waitUntil(lambda: step.trials.progress.value() > 0, timeout=20_000)
    step.trials.cancel.click()
    finish(qtbot, step)
    assert "seed" not in step.exhibits()
    assert step.trials.cancel.isHidden()
