"""The construction study in the window."""

import json

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QPushButton

from app.ui.explanation import Explanation
from app.ui.import_dialog import ImportDialog
from tests.closings import triangle_of
from tests.studies.construction.closings import CHAIN_LADDER, listing, study
from tests.ui.fixtures import settle


def figures(window):
    settle(window.session)
    return {name.removeprefix("construction."): one.value for name, one in window.session.results.figures().items()}


def open_page(step, group, title):
    step.grouped.bar.setCurrentIndex(
        [step.grouped.bar.tabText(n) for n in range(step.grouped.bar.count())].index(group)
    )
    tabs = step.tabs
    tabs.setCurrentIndex(next(n for n in range(tabs.count()) if tabs.isTabVisible(n) and tabs.tabText(n) == title))


def test_the_example_opens_on_its_study_simulates_on_request_and_exports(qtbot, window, user, tmp_path):
    window.findChild(QPushButton, "example_construction").click()
    assert "total.sd" not in figures(window)
    step = window.wizard.current
    assert step.name == "construction"
    assert "PSNEM: 256.81 M€" in step.headline.text()
    open_page(step, "Reserve risk", "Models")
    step.simulation.start.click()
    step.simulation.cancel.click()
    assert "total.sd" not in figures(window)
    step.simulation.start.click()
    qtbot.waitUntil(lambda: not window.session.simulations.is_running, timeout=30_000)
    simulated = figures(window)
    assert "Reserve SCR" in step.headline.text()
    assert "risk" in step.tabs.currentWidget().views

    step.choices.editors["factor_error"].click()
    assert "total.sd" not in figures(window)
    window.session.undo()
    assert figures(window) == simulated

    window.wizard.explain("construction.psnem")
    assert window.findChild(Explanation).value.text() == "256.81 M€"
    assert window.show_step("capital").current.findChild(QPushButton, "go_to_problem").isVisible()
    export = window.show_step("export").current
    assert not export.findChild(QPushButton, "export_audit").isEnabled()
    user.paths.append(tmp_path / "out")
    export.findChild(QPushButton, "export_everything").click()
    written = {path.name for path in (tmp_path / "out").iterdir()}
    assert written == {"results.xlsx", "results.json", "report.pdf", "margelle-export.txt"}
    assert json.loads((tmp_path / "out/results.json").read_bytes())["figures"]["construction.scr"] == simulated["scr"]


def test_choices_and_struck_ratios_reach_the_psnem(qtbot, window):
    window.session.start(study())
    settle(window.session)
    step = window.show_step("construction").current
    step.choices.editors["last_from_premium"].click()
    assert figures(window)["psnem"] == pytest.approx(CHAIN_LADDER)
    open_page(step, "PSNEM", "Link ratios")
    grid = step.tabs.currentWidget().views["link_ratios"].grid
    qtbot.mouseClick(grid.viewport(), Qt.MouseButton.LeftButton, pos=grid.visualRect(grid.model().index(0, 1)).center())
    assert figures(window)["psnem"] == pytest.approx(200 / 3 + 25 * (4 * 5 / 3 - 1))
    assert step.choices.editors["exclude"].text() == "2024:1"
    open_page(step, "PSAP", "Link ratios")
    grid = step.tabs.currentWidget().views["occurrence_ratios"].grid
    qtbot.mouseClick(grid.viewport(), Qt.MouseButton.LeftButton, pos=grid.visualRect(grid.model().index(0, 2)).center())
    assert figures(window)["psap"] == pytest.approx(60)


def test_the_ratios_stay_while_a_triangle_is_refused_and_a_click_mends_it(qtbot, window):
    # The recovery of 2024 takes the first factor below zero.
    sites = triangle_of((25, -120, 200), (20, 30), (10,))
    window.session.start(study(last_from_premium=False).with_triangle("site_years", "RCD", sites))
    settle(window.session)
    assert "step 1 is zero or negative. Check the amounts of that step, or exclude" in str(
        window.session.results.problems[0]
    )
    step = window.show_step("construction").current
    open_page(step, "PSAP", "Link ratios")
    assert step.tabs.currentWidget().views["occurrence_ratios"].isVisible()
    open_page(step, "PSNEM", "Link ratios")
    grid = step.tabs.currentWidget().views["link_ratios"].grid
    qtbot.mouseClick(grid.viewport(), Qt.MouseButton.LeftButton, pos=grid.visualRect(grid.model().index(0, 1)).center())
    # The second step starts below zero, so its factor is 1.
    assert figures(window)["psnem"] == pytest.approx(25 * (4 - 1))


def test_a_pasted_listing_starts_the_study(qtbot, window, monkeypatch):
    window.documents.new()
    step = window.show_step("construction").current
    QApplication.clipboard().setText(listing(first=2022).replace(",", "\t"))

    def accept(dialog):
        qtbot.waitUntil(lambda: not dialog.is_busy, timeout=20_000)
        dialog.confirm.click()

    monkeypatch.setattr(ImportDialog, "exec", accept)
    step.findChild(QPushButton, "construction_paste").click()
    assert figures(window)["psnem"] > 0
    assert window.show_step("construction").current.part.value == "RCD"
