"""The real window, driven by clicks and keys."""

import json
import shutil

import pytest
from openpyxl import load_workbook
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QCheckBox, QFrame, QLabel, QLineEdit, QPushButton

from app.cli import main
from app.closing.margin.exhibits.assumptions import POINTS
from app.files.examples import example_folder
from app.ui.explanation import Explanation
from app.ui.menus import Menus
from app.ui.self_test.closings import quick_settings
from app.ui.steps.states import STEPS
from app.ui.widgets.editor import Editor
from app.ui.widgets.forms import FieldsForm
from tests.closings import example, figures, small_closing
from tests.reading import open_project, read_closing
from tests.ui.fixtures import settle


def click(qtbot, window, name, kind=QPushButton):
    widget = next(one for one in window.findChildren(kind, name) if one.isVisible())
    qtbot.mouseClick(widget, Qt.MouseButton.LeftButton, pos=widget.rect().center() - widget.rect().topRight() / 2.2)
    QApplication.processEvents()
    settle(window.session)


def type_in(qtbot, window, name, text):
    editor = window.findChild(QLineEdit, name)
    editor.selectAll()
    qtbot.keyClicks(editor, text + "\r")
    settle(window.session)


def opened(window, closing, step):
    window.session.start(closing)
    settle(window.session)
    return window.show_step(step).current


def shown(window, name):
    return window.session.results.figures()[name].value


def test_from_import_to_export_the_figures_are_those_of_the_command_line(qtbot, window, user, tmp_path, capsys):
    click(qtbot, window, "new")
    type_in(qtbot, window, "undertaking", "Test")
    click(qtbot, window, "next")
    folder = shutil.copytree(example_folder(), tmp_path / "tables")
    quick = quick_settings(read_closing(folder).closing)
    with (folder / "settings.csv").open("a", encoding="utf-8") as settings:
        settings.writelines(f"{key},{value}\n" for key, value in quick.items())
    user.paths = [folder, tmp_path / "results.xlsx", tmp_path / "results.json"]
    click(qtbot, window, "import_folder")
    for _step in range(4):
        click(qtbot, window, "next")
    before = shown(window, "risk_margin")
    click(qtbot, window, "article_38.no_premium_history", QCheckBox)
    assert shown(window, "risk_margin") > before
    click(qtbot, window, "next")
    click(qtbot, window, "export_workbook")
    click(qtbot, window, "export_json")

    assert main(["run", str(folder), "--json", "--set", "article_38.no_premium_history=no"]) == 0
    expected = json.loads(capsys.readouterr().out)["figures"]
    assert json.loads((tmp_path / "results.json").read_bytes())["figures"] == expected
    rows = load_workbook(tmp_path / "results.xlsx")["Figures"].iter_rows(values_only=True)
    assert {row[2]: row[1] for row in rows if row[2] in expected} == pytest.approx(expected)
    assert window.wizard.strip.values["risk_margin"].text() == f"{expected['risk_margin']:,.0f} k€"
    assert user.told == []


def test_a_closing_can_be_typed_from_nothing(qtbot, window):
    click(qtbot, window, "new")
    type_in(qtbot, window, "valuation_date", "31/12/2026")
    for table, text in (("segments", "Rentes\t34"), ("curve", "1\t2 %"), ("cashflows", "Rentes\t2\t1000")):
        editor = Editor(window.session, table)
        QApplication.clipboard().setText(text)
        editor.paste()
    settle(window.session)
    assert shown(window, "best_estimate.life") == pytest.approx(1000 / 1.02**1.5)


def test_a_cell_is_edited_then_undone_and_redone(qtbot, window):
    step = opened(window, small_closing(), "data")
    grid = step.findChild(Editor).grid
    grid.edit(grid.model().index(0, 2))
    qtbot.keyClicks(grid.findChild(QLineEdit), "25 %")
    qtbot.keyClick(grid.findChild(QLineEdit), Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: window.session.is_modified)
    for command, part in (("undo", 1), ("redo", 0.75)):
        window.commands[command].trigger()
        settle(window.session)
        assert shown(window, "best_estimate.net") == pytest.approx(part * shown(window, "best_estimate.gross"))


def test_a_bad_value_is_refused_and_the_closing_stays(qtbot, window):
    step = opened(window, small_closing(), "undertaking")
    type_in(qtbot, window, "valuation_date", "31/13/2026")
    assert "31/13/2026" in step.findChild(FieldsForm).error.text()
    editor = Editor(window.session, "curve")
    QApplication.clipboard().setText("1\t0.01\n2\tabc")
    editor.paste()
    assert "row 2, column Rate" in editor.error.text()
    assert window.session.closing == small_closing()


def test_a_bad_import_names_its_place_and_leaves_the_closing(window, user, tmp_path):
    opened(window, small_closing(), "data")
    main(["example", str(tmp_path / "tables")])
    (tmp_path / "tables" / "premiums.csv").write_text("segment,last\nHabitation,beaucoup\n")
    user.paths = [tmp_path / "tables"]
    window.commands["import_folder"].trigger()
    assert len(user.told) == 1
    assert all(words in user.told[0] for words in ("premiums.csv", "row 2", "column last", "beaucoup"))
    assert window.session.closing == small_closing()


def test_stale_figures_are_greyed_and_only_the_last_edit_arrives(window):
    opened(window, example(), "article_38")
    for rules in ("2015", "2019", "2027"):
        window.session.edit(example().with_settings({"rules": rules}))
    assert not window.wizard.strip.values["risk_margin"].isEnabled()
    settle(window.session)
    assert window.wizard.strip.values["risk_margin"].isEnabled()
    assert shown(window, "risk_margin") == figures(example().with_settings({"rules": "2027"}))["risk_margin"]


def test_changes_are_never_lost_without_a_question(qtbot, window, user, tmp_path):
    opened(window, small_closing(), "undertaking")
    type_in(qtbot, window, "undertaking", "Mutuelle")
    user.answers = ["Cancel"]
    assert not window.close()
    user.answers, user.paths = ["Save"], [tmp_path / "closing"]
    window.commands["new"].trigger()
    saved = tmp_path / "closing.margelle"
    assert open_project(saved) == small_closing({"undertaking": "Mutuelle"})
    assert window.session.closing.segments == []

    window.findChild(Menus).recent.aboutToShow.emit()
    window.findChild(Menus).recent.actions()[0].trigger()
    assert (window.session.path, window.session.closing) == (saved.resolve(), open_project(saved))


def test_article_38_shows_its_twelve_points_and_every_switch(window):
    step = opened(window, example(), "article_38")
    letters = [one.text() for one in step.findChildren(QLabel) if one.property("role") == "letter"]
    assert letters == [f"({letter})" for letter in "abcdefghijkl"]
    assert len([box for box in step.findChildren(QCheckBox) if box.objectName().startswith("article_38.")]) == 6
    assert len(POINTS) == 12


def test_a_figure_of_the_tree_explains_itself_down_to_the_input_rows(qtbot, window):
    step = opened(window, example(), "capital")
    qtbot.mouseClick(step.findChild(QFrame, "scr.market"), Qt.MouseButton.LeftButton)
    dialog = window.findChild(Explanation)
    assert dialog.value.text() == f"{shown(window, 'scr.market'):,.0f} k€"
    grid = dialog.tabs.pages[0].views["parts"].grid
    qtbot.mouseClick(grid.viewport(), Qt.MouseButton.LeftButton, pos=grid.visualRect(grid.model().index(2, 1)).center())
    assert dialog.title.text() == "SCR › Market › Property"
    titles = [dialog.tabs.tabText(index) for index in range(dialog.tabs.count())]
    dialog.tabs.setCurrentIndex(titles.index("Input: Asset list"))
    assert dialog.tabs.currentWidget().views["input.assets"].model.exhibit.rows[0].cells[1] == "Siège du Puits-Clair"
    dialog.close()


def test_the_tornado_follows_the_size_of_a_shock(window):
    step = opened(window, example(), "capital")
    step.open("Sensitivities")
    window.session.edit(window.session.closing.with_settings({"sensitivity.reserves": 0.3}))
    settle(window.session)
    assert "sensitivities.tornado" in step.tabs.pages[0].views
    assert step.exhibits()["sensitivities.tornado"].x[0].label == "Reserves ±30 %"


def test_charts_are_saved_as_png_and_pdf(qtbot, window, user, tmp_path):
    opened(window, example(), "export")
    user.paths = [tmp_path / "chart.png", tmp_path / "chart.pdf"]
    click(qtbot, window, "save_png")
    click(qtbot, window, "save_pdf")
    image = QImage(str(tmp_path / "chart.png"))
    assert len({image.pixel(x, image.height() // 2) for x in range(image.width())}) > 2
    assert b"/Subtype /Image" not in (tmp_path / "chart.pdf").read_bytes()


@pytest.mark.parametrize("closing", [example(), small_closing(curve=[])], ids=["complete", "incomplete"])
def test_every_step_fits_a_small_screen_in_french(window, closing):
    opened(window, closing, "undertaking")
    window.commands["fr"].trigger()
    settle(window.session)
    for name in STEPS:
        step = window.show_step(name).current
        for index in range(step.tabs.count()) if step.tabs else ():
            step.tabs.setCurrentIndex(index)
        QApplication.processEvents()
    assert window.wizard.back.text() == "‹ Précédent"
    assert window.minimumSizeHint().width() <= 1366
    assert window.minimumSizeHint().height() <= 715


def test_a_name_is_never_read_as_markup(window):
    opened(window, small_closing({"undertaking": "<b>A & B</b>"}), "export")
    labels = [one for one in window.findChildren(QLabel) if "<b>A & B</b>" in one.text()]
    assert labels
    assert all(one.textFormat() == Qt.TextFormat.PlainText for one in labels)
