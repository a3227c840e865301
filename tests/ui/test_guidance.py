"""The window says what is next: the checklist, the states of the steps, and notices as a to-do list."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialog, QLineEdit, QPushButton

from app.catalogue import CATALOGUE
from app.closing.run import close
from app.files.recognition.targets import Target
from app.model.journal import exported
from app.ui.steps.locations import location_of
from app.ui.steps.states import NUMBERED, STEPS, progress_of
from app.ui.widgets.editor import Editor
from app.writers import exports
from tests.closings import accepting, empty, example, small_closing
from tests.ui.fixtures import settle

PREMIUMS = [{"segment": "Liability", "last": 900.0, "next": 1000.0, "loss_ratio": 0.6}]


def opened(window, closing, step):
    window.session.start(closing)
    settle(window.session)
    return window.show_step(step).current


def states(closing):
    results = close(closing)
    return {name: progress_of(STEPS[name], results).state for name in NUMBERED}


def click_link(qtbot, notices, code, link):
    row = [getattr(one.subject, "code", "") for one in notices.entries].index(code)
    notices.scrollToItem(notices.item(row))
    area = notices.link_areas(row, notices.visualItemRect(notices.item(row)))[link]
    qtbot.mouseClick(notices.viewport(), Qt.MouseButton.LeftButton, pos=area.center())


def test_a_step_is_done_only_when_its_work_is():
    assert set(states(empty()).values()) == {"to_do"}
    assert [name for name, state in states(exported(small_closing())).items() if state == "done"] == [
        "undertaking",
        "reserving",
    ]
    whole = accepting(example(), *close(example()).unexplained)
    assert states(whole) == dict.fromkeys(NUMBERED, "done") | {"export": "to_do"}
    assert states(exported(whole))["export"] == "done"


def test_ticking_a_business_shapes_the_checklist_and_hides_the_rest(qtbot, window):
    step = opened(window, empty(), "undertaking")
    step.writes.editors["writes.health"].click()
    settle(window.session)
    tables = window.show_step("data").current.tables
    assert [tables.choose(Target(name)) for name in ("assets", "head_counts", "sums_insured")] == [True, True, False]
    topics = window.show_step("capital").current.topics
    hidden = [topics.item(row).text() for row in range(topics.count()) if topics.isRowHidden(row)]
    assert "Non-life catastrophe" in hidden
    assert "Health catastrophe" not in hidden
    treaty = window.wizard.navigation.item(list(STEPS).index("treaty"))
    assert treaty.isHidden()
    assert (window.show_step("treaty").current.name, treaty.isHidden()) == ("treaty", False)


def test_a_warning_leads_to_its_input_and_is_accepted_even_after_the_lock(qtbot, window, user, monkeypatch):
    def answer(dialog):
        dialog.findChild(QLineEdit).setText("Tacit renewal only")
        return 1

    opened(window, small_closing(premiums=PREMIUMS, capital=[{"key": "non_life.catastrophe", "value": 9.0}]), "export")
    lock = window.show_step("year_to_year").current.findChild(QPushButton, "lock")
    user.answers = ["Review them", "Lock"]
    lock.click()
    step = window.wizard.current
    assert f"neither mended nor accepted: {step.notices.count()}." in user.told[0]
    assert any("“Asset list” is missing" in step.notices.item(row).text() for row in range(step.notices.count()))
    assert (step.name, step.notices.is_expanded, window.session.closing.lock) == ("export", True, None)
    QApplication.processEvents()
    click_link(qtbot, step.notices, "notice_not_given", "go")
    assert window.wizard.current.focusWidget().objectName() == "notice_months"

    lock.click()
    settle(window.session)
    monkeypatch.setattr(QDialog, "exec", answer)
    click_link(qtbot, window.wizard.current.notices, "notice_not_given", "accept")
    settle(window.session)
    assert window.session.closing.lock
    assert [one.reason for one in window.session.results.accepted] == ["Tacit renewal only"]
    assert window.wizard.navigation.item(0).text().endswith("Done")


@pytest.mark.parametrize(
    ("source", "row", "column", "step", "cell"),
    [("premiums", 1, "loss_ratio", "data", (0, "Loss ratio")), ("paid.Liability", 2, "2", "data", (1, "2"))],
)
def test_a_notice_leads_to_its_cell(window, source, row, column, step, cell):
    opened(window, small_closing(premiums=PREMIUMS), "undertaking")
    notice = CATALOGUE.messages["no_loss_ratio"]().at(source, row, column)
    window.wizard.lead_to(location_of(notice, window.session.results, "undertaking"))
    grid = window.wizard.current.page.grid
    found = grid.currentIndex().row(), grid.grid_model.titles[grid.currentIndex().column()]
    assert (window.wizard.current.name, found) == (step, cell)


def test_premium_assumptions_are_edited_in_the_best_estimate_step(window):
    step = opened(window, small_closing(premiums=PREMIUMS), "best_estimate")
    before = window.session.results.figures()["best_estimate.premiums"].value
    step.tabs.setCurrentIndex(1)
    model = step.findChild(Editor).model
    assert not model.enter({(0, len(model.titles)): "1"})
    model.enter({(0, model.titles.index("Loss ratio")): "70"})
    settle(window.session)
    assert window.session.closing.table("premiums").rows[0] == PREMIUMS[0] | {"loss_ratio": 0.7}
    assert window.session.results.figures()["best_estimate.premiums"].value > before


def test_an_export_counts_until_the_next_edit(window, user, tmp_path, monkeypatch):
    monkeypatch.setattr(exports, "every_export", lambda *_arguments: {"results.json": b"{}"})
    session, export = window.session, STEPS["export"]
    opened(window, small_closing({"own_funds": 9e6}, capital=[{"key": "non_life.catastrophe", "value": 9.0}]), "data")
    user.paths = [tmp_path]
    window.transfers.export_everything()
    settle(session)
    assert (export.is_done(session.results), session.is_modified) == (True, False)
    assert window.wizard.status.text().startswith("Written")
    assert window.wizard.strip.values["own_funds.eligible"].text() == "9,000,000 €"
    session.edit(session.closing.with_settings({"report.opinion": "Sound."}))
    settle(session)
    assert not export.is_done(session.results)
