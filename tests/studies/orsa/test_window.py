"""The ORSA in the window."""

import pytest
from PySide6.QtWidgets import QPushButton

from app.model.feature import without_following
from app.model.pages import name_of
from app.ui.explanation import Explanation
from app.ui.steps.states import progress_of
from app.ui.widgets.editor import Editor
from tests.studies.orsa.closings import NO_STRESS, quiet_mutual, small
from tests.ui.fixtures import settle


def figures(window):
    settle(window.session)
    return {name: one.value for name, one in window.session.results.figures().items()}


def open_page(step, **trait):
    ((key, value),) = trait.items()
    pages = step.step.pages
    step.tabs.setCurrentIndex([value in map(name_of, getattr(page, key)) for page in pages].index(True))
    return step.tabs.currentWidget()


def test_she_starts_from_her_closing_edits_the_plan_and_has_a_figure_explained(window):
    window.session.start(without_following(small()).with_settings(NO_STRESS | {"orsa.stress.claims": 0.05}))
    assert "orsa.central.coverage.1" not in figures(window)
    step = window.show_step("orsa").current
    step.findChild(QPushButton, "orsa_start").click()
    flat = figures(window)
    assert "Lowest coverage under stress" in step.headline.text()

    editor = open_page(step, tables="orsa_plan").findChild(Editor)
    assert editor.model.enter({(1, 3): "20 %"})
    assert not step.headline.isEnabled()
    assert figures(window)["orsa.central.scr.3"] > 1.4 * flat["orsa.central.scr.3"]
    assert step.headline.isEnabled()
    assert "Claims drift" in open_page(step, exhibits="stressed_capital").views["stressed_capital"].model.exhibit.title

    window.wizard.explain("orsa.central.own_funds.2")
    assert window.findChild(Explanation).isVisible()

    assert editor.model.enter({(2, 0): "Liability"})
    assert "coverage.scr" in figures(window)
    assert "orsa.central.coverage.1" not in figures(window)
    assert progress_of(step.step, window.session.results).state == "to_do"


def test_simulate_asks_for_what_its_page_shows_and_can_be_cancelled(qtbot, window):
    window.session.start(small({"orsa.years": 1, "orsa.simulations": 40}))
    figures(window)
    step = window.show_step("orsa").current
    page = open_page(step, exhibits="reverse")
    step.simulation.start.click()
    step.simulation.cancel.click()
    assert "orsa.reverse.claims.scr" not in figures(window)
    step.simulation.start.click()
    qtbot.waitUntil(lambda: not window.session.simulations.is_running, timeout=60_000)
    assert {"orsa.reverse.claims.scr", "orsa.breach.target"} <= set(figures(window))
    assert "reverse" in page.views
    assert "fan" in open_page(step, exhibits="fan").views
    assert window.session.closing.setting("simulations") is None


def test_a_plain_closing_ends_at_its_export(window):
    window.session.start(quiet_mutual())
    figures(window)
    wizard, visited = window.show_step("undertaking"), []
    while wizard.next.isEnabled():
        wizard.next.click()
        visited.append(wizard.current.name)
    assert visited == ["data", "reserving", "best_estimate", "capital", "article_38", "export"]


def test_the_plans_profits_reach_the_closings_loss_absorption(window):
    window.session.start(quiet_mutual())
    before = figures(window)
    open_page(window.show_step("orsa").current, exhibits="profits").findChild(QPushButton, "use_profits").click()
    after = figures(window)
    assert after["scr.total"] == pytest.approx(before["scr.total"] - 0.25 * before["orsa.taxable_profits"], abs=0.01)
    assert "orsa_profits_exceeded" not in {item.code for item in window.session.results.notices}


def test_removing_a_study_leaves_the_closing_as_it_was_and_can_be_undone(window):
    window.session.start(studied := quiet_mutual())
    figures(window)
    step = window.show_step("orsa").current
    step.findChild(QPushButton, "orsa_remove").click()
    assert window.session.closing == without_following(studied)
    assert step.findChild(QPushButton, "orsa_start").isVisible()
    window.session.undo()
    assert "orsa.central.coverage.2" in figures(window)


def test_a_study_that_breaks_keeps_no_old_figure_and_leaves_the_closings(qtbot, window, monkeypatch):
    window.session.start(small())
    figures(window)
    step = window.show_step("orsa").current
    monkeypatch.setattr("app.studies.orsa.calculate.study.study_orsa", lambda _sources: 1 / 0)
    with qtbot.captureExceptions() as raised:
        window.session.edit(small({"orsa.years": 2}))
        assert "coverage.scr" in figures(window)
    assert [kind for kind, _error, _trace in raised] == [ZeroDivisionError]
    assert (progress_of(step.step, window.session.results).state, step.headline.text(), step.exhibits()) == (
        "attention",
        "",
        {},
    )
