"""The allocation study in the window."""

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QPushButton

from app.files.project import save_project
from app.ui.widgets.tree_editor import TreeEditor
from tests.closings import example
from tests.reading import open_project
from tests.ui.fixtures import settle


def figures(window):
    settle(window.session)
    return {name: one.value for name, one in window.session.results.studies["allocation"].figures.items()}


def test_she_builds_a_tree_in_her_own_closing(qtbot, window, tmp_path):
    window.session.start(example().with_settings({"allocation.simulations": 1000}))
    settle(window.session)
    step = window.show_step("allocation").current
    step.findChild(QPushButton, "allocation_start").click()
    assert figures(window) == {}
    editor = step.findChild(TreeEditor)

    def form():
        return editor.forms[editor.branch.table.name]

    def enter(key, text):
        form().editors[key].setText(text)
        form().editors[key].editingFinished.emit()

    def item(name):
        return editor.shape.findItems(name, Qt.MatchFlag.MatchRecursive)[0]

    enter("tau", "0.1")
    editor.findChild(QPushButton, "add_group").click()
    enter("group", "Motor")
    enter("tau", "0.4")
    editor.findChild(QPushButton, "add_risk").click()
    enter("risk", "Motor")
    assert "name of its own" in form().error.text()
    for key, text in {"risk": "<b>Premiums", "mean": "7000", "deviation": "1", "variation": "10%"}.items():
        enter(key, text)
    assert "deviation" not in editor.branch.row
    assert not form().editors["segment"].isVisible()

    editor.shape.setCurrentItem(item("RC auto reserves"))
    assert form().editors["segment"].value == "RC auto"
    target = QPointF(editor.shape.visualItemRect(item("<b>Premiums")).center())
    data = QMimeData()
    editor.shape.dropEvent(
        QDropEvent(target, Qt.DropAction.MoveAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    )
    qtbot.waitUntil(lambda: item("Motor").childCount() == 2)
    editor.shape.setCurrentItem(item("Santé reserves"))
    editor.findChild(QPushButton, "delete_branch").click()

    assert figures(window) == {"allocation.tau.Portfolio": 0.1, "allocation.tau.Motor": 0.4}
    step.simulation.start.click()
    qtbot.waitUntil(lambda: not window.session.simulations.is_running, timeout=30_000)
    found = figures(window)
    parts = found["allocation.euler.<b>Premiums"] + found["allocation.euler.RC auto reserves"]
    assert found["allocation.group.Motor"] == pytest.approx(parts)
    assert "allocation.euler.Santé reserves" not in found
    assert item("Motor").text(3) == f"{parts:,.0f}"
    assert "Diversified capital" in step.headline.text()

    editor.shape.setCurrentItem(item("Motor"))
    enter("tau", "0.5")
    assert "allocation.capital" not in figures(window)
    assert item("Motor").text(3) == ""
    window.session.undo()
    assert figures(window) == found
    save_project(window.session.closing, tmp_path / "tree.margelle")
    assert open_project(tmp_path / "tree.margelle") == window.session.closing
