"""The study of economic scenarios in the window."""

import math

import pytest
from PySide6.QtWidgets import QPushButton

from app.model.pages import name_of
from tests import closings
from tests.studies.scenarios.closings import example, setting
from tests.ui.fixtures import settle


def open_page(step, exhibit="", table="", settings=""):
    pages = step.step.pages
    wanted = (
        exhibit in page.exhibits or table in map(name_of, page.tables) or settings in map(name_of, page.settings)
        for page in pages
    )
    step.grouped.setCurrentIndex(list(wanted).index(True))
    return step.grouped.currentWidget()


def figures(window):
    settle(window.session)
    return {name.removeprefix("scenarios."): one.value for name, one in window.session.results.figures().items()}


def test_she_starts_it_in_her_closing_changes_it_simulates_exports_and_removes_it(qtbot, window, user, tmp_path):
    window.session.start(closings.example())
    before = figures(window)
    step = window.show_step("scenarios").current
    step.findChild(QPushButton, "scenarios_start").click()
    assert "inflation.mean.10" not in figures(window)
    page, editors = open_page(step, "inflation"), step.settings.editors
    assert editors["scenarios.inflation.mean"].placeholderText() == "2\N{NO-BREAK SPACE}%"  # the ECB's target
    for key, text in (("inflation.mean", "1.5 %"), ("simulations", "300")):
        editors[f"scenarios.{key}"].setText(text)
        editors[f"scenarios.{key}"].editingFinished.emit()
    # From today's 2 % towards her 1.5 %, at a speed of 0.4.
    assert figures(window)["inflation.expected.10"] == pytest.approx(0.015 + 0.005 * math.exp(-0.4 * 10))

    step.simulation.start.click()
    qtbot.waitUntil(lambda: not window.session.simulations.is_running, timeout=30_000)
    assert abs(figures(window)["inflation.mean.10"] - 0.015) < 0.008
    assert page.views["inflation"].isVisible()
    assert step.exhibits()["inflation"].layout == "fan"

    open_page(step, "short_rate")
    choice = editors["scenarios.rate_model"]
    choice.choose("vasicek")
    choice.activated.emit(choice.currentIndex())
    assert "inflation.mean.10" not in figures(window)
    shown = [
        key for key in ("vasicek.mean", "fit_to_curve", "real_long.mean") if editors[f"scenarios.{key}"].isVisible()
    ]
    assert shown == ["vasicek.mean", "fit_to_curve"]

    open_page(step, settings="scenarios.exported")
    user.paths.append(tmp_path / "paths.csv")
    step.findChild(QPushButton, "export_scenarios").click()
    assert len((tmp_path / "paths.csv").read_text().splitlines()) == 1 + 300 * 31
    step.findChild(QPushButton, "scenarios_remove").click()
    assert figures(window) == before
    assert step.findChild(QPushButton, "scenarios_start").isVisible()


def test_every_page_of_the_example_shows_its_exhibits(qtbot, window):
    window.session.start(setting(example(), simulations=200, calibration="history"))
    settle(window.session)
    step = window.show_step("scenarios").current
    step.simulation.start.click()
    qtbot.waitUntil(lambda: not window.session.simulations.is_running, timeout=30_000)
    settle(window.session)
    for key in step.exhibits():
        assert open_page(step, key).views[key].isVisible()
    assert open_page(step, table="scenario_history").findChild(QPushButton, "import_scenario_history")
