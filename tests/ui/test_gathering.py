"""A folder dropped on the window."""

import shutil
from dataclasses import replace
from datetime import date

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

from app.catalogue import CATALOGUE
from app.files.reading import UNSTATED
from app.files.recognition.habits import with_habit
from app.files.recognition.targets import Target
from app.files.sheets.sheet import read_sheets
from app.files.tables.columns import Layout
from app.ui.gather_dialog import GatherDialog
from app.ui.import_dialog import ImportDialog
from tests.closings import small_closing
from tests.her_folders import GROWTH, a_year_later, write_curve, write_text, write_workbook, year_end
from tests.reference import SHARED
from tests.ui.fixtures import confirmed, settle
from tests.ui.test_import import pick, wait

TRIANGLE = [["Année", 1, 2, 3], [2023, 100, 150, 165], [2024, 110, 168], [2025, 120]]


@pytest.fixture
def drop(qtbot, window, monkeypatch):
    """Drops the paths, and calls `act` where she would work on the screen. It gives the answers that she gave."""

    def run(*paths, act=lambda _dialog: None):
        given = []

        def shown(dialog):
            dialog.show()
            try:
                wait(qtbot, dialog)
                act(dialog)
                confirmed(qtbot, dialog)
            finally:
                given.append(dialog.given)
                if dialog.isVisible():
                    dialog.reject()

        monkeypatch.setattr(GatherDialog, "exec", shown)
        if paths:
            data = QMimeData()
            data.setUrls([QUrl.fromLocalFile(path) for path in paths])
            buttons = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
            window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, *buttons))
        else:
            window.commands["refresh"].trigger()
        qtbot.waitUntil(lambda: bool(given), timeout=120_000)
        qtbot.waitUntil(lambda: not window.session.is_stale, timeout=120_000)
        return given[0]

    return run


def test_her_folder_gives_a_coverage_ratio_and_next_years_asks_nothing(qtbot, window, user, drop, tmp_path):
    def answer_each(dialog):
        while dialog.questions.open:
            pick(dialog.questions.boxes[next(iter(dialog.questions.open))], 0)
            wait(qtbot, dialog)
        assert {one.state for one in dialog.gathered.outcomes} == {"read"}

    published = SHARED / "outside/eiopa/EIOPA_RFR_20251231_Term_Structures.xlsx"
    answers = drop(
        year_end(tmp_path), published if published.exists() else write_curve(tmp_path, 2025), act=answer_each
    )
    first = window.session.results
    closing = first.closing
    assert (len(answers) + len(user.told), closing.valuation_date) == (7, date(2025, 12, 31))
    # As the files state them: 85 claimants, 41 ages, 4 funds, and a quota share of 50 %.
    assert [len(closing.table(name).rows) for name in ("claimants", "policies", "funds")] == [85, 41, 4]
    assert (closing.segment("Incapacité")["ceded_share"], closing.segment("Incapacité")["lob"]) == (0.5, 2)
    assert sum(row["last"] for row in closing.table("premiums").rows) == 35e6
    assert sorted(segment for _kind, segment in closing.triangles) == [
        "Incapacité",
        "Santé collective",
        "Santé individuelle",
    ]
    assert 3 < first.figures()["coverage.scr"].value < 5

    window.session.edit(closing.with_row("assets", {"name": "SCI du Siège (99 %)"}, {"treatment": "property"}))
    user.paths, user.answers = [tmp_path / "2025.margelle"], ["Roll forward"]
    window.commands["save"].trigger()
    open_questions = []
    assert drop(a_year_later(tmp_path), act=lambda dialog: open_questions.extend(dialog.questions.open)) == {}
    second = window.session.results
    assert (open_questions, second.closing.valuation_date) == ([], date(2026, 12, 31))
    assert second.closing.previous.valuation_date == date(2025, 12, 31)
    assert [row["treatment"] for row in second.closing.table("assets").rows if "treatment" in row] == ["property"]
    assert second.figures()["statutory.equity"].value == pytest.approx(
        GROWTH * first.figures()["statutory.equity"].value
    )
    assert 3 < second.figures()["coverage.scr"].value < 5
    assert window.preferences.get("import_habits", {}) == {}


def test_a_workbook_of_several_tables_is_refreshed_and_cancel_changes_nothing(window, drop, tmp_path):
    window.session.start(small_closing())
    path = write_workbook(tmp_path / "a.xlsx", Liability_paid=TRIANGLE, Liability_incurred=TRIANGLE)
    drop(path)
    imported = window.session.closing
    write_workbook(
        path, Liability_paid=[TRIANGLE[0], [2023, 100, 155, 170], *TRIANGLE[2:]], Liability_incurred=TRIANGLE
    )

    def cancel(dialog):
        assert "Diagonal 2024: +5.00 (origin 2023)" in dialog.changes.text()
        dialog.reject()
        dialog.confirm.setEnabled(False)

    drop(act=cancel)
    assert window.session.closing == imported
    drop()
    assert window.session.closing.triangles["paid", "Liability"].amounts[0] == (100, 155, 170)
    settle(window.session)


def test_she_says_what_an_unknown_sheet_is_in_its_own_preview(qtbot, window, drop, tmp_path, monkeypatch):
    def look(dialog):
        dialog.show()
        wait(qtbot, dialog)
        assert (dialog.chooser.target.table, dialog.confirm.isEnabled()) == ("", False)
        pick(dialog.chooser.table, "cashflows")
        places = set()
        for letter in "ABC":
            wait(qtbot, dialog)
            qtbot.wait(1)
            assert "column." not in dialog.message.text()
            places.add((dialog.choices.columns["gross"].mapTo(dialog, QPointF()).y(), dialog.grid.height()))
            pick(dialog.answers, letter)
        assert len(places) == 1
        confirmed(qtbot, dialog)

    monkeypatch.setattr(ImportDialog, "exec", look)
    window.session.start(small_closing())
    write_text(tmp_path / "in" / "a.csv", [("Quoi", "Quand", "Combien"), ("Liability", 1, 20)])
    drop(tmp_path / "in", act=lambda dialog: dialog.files.itemDoubleClicked.emit(dialog.files.currentItem(), 0))
    assert window.session.closing.table("cashflows").rows == ({"segment": "Liability", "year": 1, "gross": 20},)
    settle(window.session)


def test_an_import_that_the_computer_remembers_is_honoured(window, drop, tmp_path):
    path = write_text(tmp_path / "in" / "x 2024.csv", TRIANGLE)
    habits = with_habit(
        {}, read_sheets(path)[0], Target("incurred", "Liability"), Layout(), replace(UNSTATED, catalogue=CATALOGUE)
    )
    # Earlier versions wrote only these keys.
    window.preferences.set("import_habits", {key: one for key, one in habits.items() if key[0] in "12"})
    window.session.start(small_closing())
    shutil.move(path, path.with_stem("x 2025"))
    assert drop(path.parent) == {}
    assert window.session.closing.triangles["incurred", "Liability"].amounts[1] == (110, 168, None)
    assert window.session.closing.imports.habits.keys() >= habits.keys()
    settle(window.session)
