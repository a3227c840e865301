"""The templates in the Export step."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QPushButton

from app.catalogue import CATALOGUE
from app.files.project import save_project
from app.filing.templates.calculate.forms import Address
from app.model.closing import Closing
from app.ui.explanation import Explanation
from tests.closings import example, small_closing
from tests.reading import open_project
from tests.template_closings import exported
from tests.ui.fixtures import settle


def export_step(window, closing):
    window.session.start(closing)
    settle(window.session)
    return window.show_step("export").current


def filled(qtbot, window, step):
    step.pages.setCurrentWidget(step.templates)
    settle(window.session)
    qtbot.waitUntil(lambda: not step.templates.runner.is_busy)
    return step.templates.view


def click_cell(qtbot, view, template, row, column):
    view.template.choose(f"False {template}")
    view.show_choice()
    block = view.model.block
    rows, columns = ([axis.code for axis in axes] for axes in (block.rows, block.columns))
    index = view.model.index(rows.index(row), columns.index(column))
    view.grid.scrollTo(index)
    qtbot.mouseClick(view.grid.viewport(), Qt.MouseButton.LeftButton, pos=view.grid.visualRect(index).center())
    return index


def test_they_are_filled_only_in_sight_and_a_click_explains_a_cell(qtbot, window):
    step = export_step(window, example())
    assert step.templates.view.filing is None
    assert not step.templates.runner.is_busy
    view = filled(qtbot, window, step)
    assert "failed: 0" in step.templates.verdict.text()
    assert click_cell(qtbot, view, "S.02.01.01", "R0130", "C0010").data() == "52,630,000"
    dialog = view.findChild(Explanation)
    assert "R0130" in dialog.title.text()
    assert dialog.value.text() == "52,630 k€"
    assert [row.cells[1] for row in dialog.tabs.pages[0].views["parts"].model.exhibit.rows] == [20623, 32007, 0, 0]
    dialog.close()


def test_an_empty_cell_says_why_and_takes_a_value_that_is_saved(qtbot, window, user, tmp_path):
    step = export_step(window, small_closing())
    view = filled(qtbot, window, step)
    index = click_cell(qtbot, view, "S.17.01.01", "R0450", "C0090")
    assert (index.data(), view.findChild(Explanation)) == ("?", None)
    assert "approximations" in view.how.text()
    qtbot.keyClicks(view.typed, "a tenth\r")
    assert "not a number" in user.told[-1]
    view.typed.clear()
    qtbot.keyClicks(view.typed, "10 %\r")
    assert filled(qtbot, window, step).grid.currentIndex().data() == "10.00\N{NO-BREAK SPACE}%"
    save_project(window.session.closing, tmp_path / "closing.margelle")
    assert b"S.17.01.01.01,,R0450,C0090,0.1\n" in exported(open_project(tmp_path / "closing.margelle"))


def test_both_files_are_exported_and_nothing_stays_from_another_closing(qtbot, window, user, tmp_path):
    step = export_step(window, example())
    view = filled(qtbot, window, step)
    user.paths = [tmp_path / "templates.csv", tmp_path / "templates.xlsx"]
    for name in ("templates_csv", "templates_xlsx"):
        step.findChild(QPushButton, name).click()
    assert (tmp_path / "templates.csv").read_bytes() == exported(example())
    assert (tmp_path / "templates.xlsx").stat().st_size > 50_000
    window.session.edit(Closing(CATALOGUE))
    assert not view.isEnabled()
    assert filled(qtbot, window, step).model.rowCount() == 0
    assert not step.findChild(QPushButton, "templates_csv").isEnabled()


def test_a_missing_cell_leads_to_its_place_and_takes_an_answer(qtbot, window):
    step = export_step(window, small_closing())
    view, page = filled(qtbot, window, step), step.templates
    count, address = page.missing.model.rowCount(), page.missing.model.findings[0].address
    page.tabs.setCurrentWidget(page.missing)
    page.missing.grid.activated.emit(page.missing.model.index(0, 0))
    assert (page.tabs.currentWidget(), view.where.text().startswith(str(address))) == (view, True)
    view.answer.choose("3")
    view.answer.activated.emit(view.answer.currentIndex())
    assert filled(qtbot, window, step).grid.currentIndex().data().startswith("3 – Not due")
    assert page.missing.model.rowCount() == count - 1


def test_lines_are_pasted_and_a_draft_holds_them(qtbot, window, user, tmp_path):
    step = export_step(window, small_closing())
    view = filled(qtbot, window, step)
    view.show_cell(Address("S.21.02.01", "", "01:1", "C0010"))
    QApplication.clipboard().setText("R1\tMaison\tToit\t77\nR2\tFerme\tGrange\t7\n")
    view.paste()
    assert "01:1 C0040: “77” is not one of its answers" in user.told[-1]
    QApplication.clipboard().setText("R1\tMaison\tToit\t7\nR2\tFerme\tGrange\t7\n")
    view.paste()
    assert filled(qtbot, window, step).model.rowCount() == 3
    user.answers, user.paths = ["Write a draft"], [tmp_path / "draft.xbrl"]
    step.findChild(QPushButton, "templates_xbrl").click()
    assert b">Ferme<" in (tmp_path / "draft.xbrl").read_bytes()
    window.session.undo()
    filled(qtbot, window, step)
    user.answers, user.paths = ["Texts and answers"], [tmp_path / "draft.xbrl"]
    step.findChild(QPushButton, "templates_take").click()
    assert filled(qtbot, window, step).filing.entry(Address("S.21.02.01", "", "01:2", "C0020")).value == "Ferme"
