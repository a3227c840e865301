"""Exporting everything, locking, rolling forward and comparing, in the window."""

import json

import pytest
from PySide6.QtWidgets import QCheckBox, QPlainTextEdit, QPushButton

from app.closing.solvency.valuation import Valuation
from app.files.project import save_project
from app.writers.exports import EXPORTS
from tests.closings import figures
from tests.reading import open_project
from tests.ui.fixtures import settle
from tests.years import AS_EXPECTED, PAID_2025, triangle, year


def start(window, closing, step):
    window.session.start(closing)
    settle(window.session)
    return window.show_step(step).current


def press(window, name):
    window.wizard.findChild(QPushButton, name).click()
    settle(window.session)


def test_everything_is_exported_at_once_or_not_at_all(window, user, tmp_path, monkeypatch):
    start(window, year(2025, PAID_2025), "export")
    (folder := tmp_path / "out").mkdir()
    user.paths = [folder, folder]
    with monkeypatch.context() as patch:
        patch.setitem(EXPORTS, "audit.xlsx", lambda *_arguments: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            window.transfers.export_everything()
    assert list(folder.iterdir()) == []
    press(window, "export_everything")
    assert {path.name for path in folder.iterdir()} == {*EXPORTS, "margelle-export.txt"}
    assert json.loads((folder / "results.json").read_bytes())["figures"]["best_estimate.gross"] == pytest.approx(80)


def test_an_export_runs_the_simulations_that_are_waiting(window, user, tmp_path):
    paid = triangle(2022, (100, 150, 165, 170), (110, 160, 180), (90, 140), (100,))
    closing = year(2025, paid).with_settings({"risk_margin_method": "full", "simulations": 500})
    start(window, closing, "export")
    assert "risk_margin" not in window.session.results.figures()
    user.paths = [tmp_path / "results.json"]
    press(window, "export_json")
    assert json.loads((tmp_path / "results.json").read_bytes())["figures"] == figures(closing)


def test_a_locked_closing_refuses_a_switch_and_takes_an_opinion(qtbot, window, user):
    start(window, year(2025, PAID_2025), "year_to_year")
    user.answers = ["Lock"]
    press(window, "lock")
    assert not window.session.can_undo
    window.show_step("article_38").findChild(QCheckBox, "article_38.no_new_business").click()
    qtbot.waitUntil(lambda: "is locked, so nothing was changed" in user.told[-1])
    assert window.wizard.findChild(QCheckBox, "article_38.no_new_business").isChecked()
    assert "article_38.no_new_business" not in window.session.closing.settings

    opinion = window.show_step("export").findChild(QPlainTextEdit, "report.opinion")
    opinion.setPlainText("Adequate.\nSigned.")
    opinion.left.emit()
    assert window.session.closing.setting("report.opinion") == "Adequate.\nSigned."
    window.show_step("year_to_year")
    user.answers = ["Unlock"]
    press(window, "lock")
    assert [entry.action for entry in window.session.closing.journal] == ["locked", "changed", "unlocked"]


def test_a_roll_forward_asks_for_the_new_year_and_then_compares(window, user, tmp_path):
    step, session = start(window, year(2025, PAID_2025), "year_to_year"), window.session
    user.answers = ["Roll forward"]
    press(window, "roll")
    assert (session.path, session.is_modified, step.awaited.count()) == (None, True, 3)
    session.edit(session.closing.with_triangle("paid", "S", AS_EXPECTED))
    settle(session)
    assert (step.awaited.count(), session.results.get(Valuation)) == (2, None)
    step.awaited.selectAll()
    press(window, "keep")
    assert step.exhibits()["comparison.payments"].rows[-1].cells[2:4] == pytest.approx([65, 65])
    for index in range(step.tabs.count()):
        step.tabs.setCurrentIndex(index)
    shown = {name for page in step.tabs.pages for name in page.views}
    assert set(step.exhibits()) - shown == {"comparison.best_estimate"}  # both bridges in one, for the exports

    session.undo()
    user.paths = [tmp_path / "2026.margelle"]
    window.documents.save()
    assert [entry.action for entry in open_project(tmp_path / "2026.margelle").journal][-2:] == ["kept", "kept"]


def test_any_saved_closing_can_be_compared_with(window, user, tmp_path):
    save_project(year(2025, PAID_2025), tmp_path / "2025.margelle")
    step = start(window, year(2026, AS_EXPECTED), "year_to_year")
    user.paths = [tmp_path / "2025.margelle"]
    press(window, "compare")
    assert step.exhibits()["comparison.figures"].rows[0].cells[1:] == pytest.approx([80, 145, 65])


def test_the_next_quarter_may_carry_the_scr(window, user):
    step, session = start(window, year(2025, PAID_2025), "year_to_year"), window.session
    scr = session.results.figures()["scr.total"].value
    user.answers = ["Carry the SCR"]
    press(window, "next_quarter")
    assert (str(session.closing.valuation_date), step.awaited.count()) == ("2026-03-31", 2)
    assert "S · Paid" in step.carried.text()
    step.awaited.selectAll()
    press(window, "keep")
    assert session.results.figures()["scr.total"].value == scr > session.results.figures()["scr.computed"].value
    assert [row.cells[3] for row in step.exhibits()["comparison.history"].rows] == [None, "Carried"]
