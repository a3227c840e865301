"""The Reserving step and the simulations, driven by clicks and keys."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QLineEdit

from app.closing.reserving.calculate.segments import ReservedSegments
from app.ui.widgets.chart_view import ChartView
from tests.closings import closing_of, figures, triangle_of
from tests.triangles import CLEAN_ROWS, INCURRED_ROWS, PREMIUMS
from tests.ui.fixtures import settle


def two_segments(**settings):
    closing = closing_of(settings, segments=[{"segment": "Liability", "lob": 8}, {"segment": "Motor", "lob": 4}])
    for name in closing.segments:
        closing = closing.with_triangle("paid", name, triangle_of(*CLEAN_ROWS))
    return closing


@pytest.fixture
def step(window):
    window.session.start(two_segments())
    settle(window.session)
    return window.show_step("reserving").current


def open_page(step, title):
    step.tabs.setCurrentIndex([step.tabs.tabText(index) for index in range(step.tabs.count())].index(title))
    assert step.tabs.tabText(step.tabs.currentIndex()) == title
    return step.tabs.currentWidget()


def pick(step, box, value):
    box.choose(value)
    box.activated.emit(box.currentIndex())
    settle(step.session)


def type_in(qtbot, step, editor, text):
    editor.selectAll()
    qtbot.keyClick(editor, Qt.Key.Key_Delete)
    qtbot.keyClicks(editor, text)
    if isinstance(editor, QLineEdit):
        qtbot.keyClick(editor, Qt.Key.Key_Return)
    else:
        editor.left.emit()
    settle(step.session)


def click_ratio(qtbot, step, row, column, modifier=Qt.KeyboardModifier.NoModifier):
    grid = step.link_ratios.grid
    centre = grid.visualRect(grid.model().index(row, column)).center()
    qtbot.mouseClick(grid.viewport(), Qt.MouseButton.LeftButton, modifier, centre)
    settle(step.session)


def simulate(qtbot, step):
    qtbot.mouseClick(step.simulation.start, Qt.MouseButton.LeftButton)
    qtbot.waitUntil(lambda: not step.session.simulations.is_running, timeout=30_000)
    settle(step.session)


def shown(step):
    return {name: figure.value for name, figure in step.session.results.figures().items()}


def test_a_click_strikes_a_ratio_out_and_every_result_follows(qtbot, step):
    before, model = shown(step), step.link_ratios.model
    assert "Reserve: 2,436 €" in step.headline.text()
    click_ratio(qtbot, step, 3, 1)
    assert step.session.closing.segment("Liability")["exclude"] == "2024:1"
    assert model.data(model.index(3, 1), Qt.ItemDataRole.FontRole).strikeOut()
    assert model.data(model.index(5, 1)) == f"{(905 + 1062 + 842 + 1251) / (410 + 465 + 388 + 547):.4f}"
    assert shown(step)["risk_margin"] > before["risk_margin"]
    assert "Reserve: 2,436 €" not in step.headline.text()
    qtbot.keyClick(step.link_ratios.grid, Qt.Key.Key_Space)
    settle(step.session)
    assert shown(step) == before


def test_the_ratios_stay_while_the_model_is_refused_and_a_click_mends_it(qtbot, step):
    rows = [list(row) for row in CLEAN_ROWS]
    rows[1][4] = 1400  # a recovery of 102, against 62 paid in the same period of the year before
    step.session.edit(step.session.closing.with_triangle("paid", "Liability", triangle_of(*rows)))
    pick(step, step.method.forms["model"].editors["model"], "odp")
    assert "period 5 do not add up" in str(step.session.results.problems[0])
    model = step.link_ratios.model
    assert step.link_ratios.isVisible()
    assert model.data(model.index(5, 4)) == f"{(1372 + 1400) / (1310 + 1502):.4f}"
    click_ratio(qtbot, step, 0, 1)
    assert step.session.results.problems
    assert model.data(model.index(0, 1), Qt.ItemDataRole.FontRole).strikeOut()
    click_ratio(qtbot, step, 1, 4)
    assert not step.session.results.problems
    assert model.data(model.index(5, 4)) == f"{1372 / 1310:.4f}"


def test_other_clicks_strike_nothing(qtbot, step):
    for cell in ((4, 3), (3, 4)):
        click_ratio(qtbot, step, *cell)
    click_ratio(qtbot, step, 1, 2, Qt.KeyboardModifier.ShiftModifier)
    assert step.session.closing == two_segments()


def test_a_comment_goes_to_the_last_ratio_or_choice(qtbot, step):
    comment = step.choices.comment
    click_ratio(qtbot, step, 1, 2)
    type_in(qtbot, step, comment.text, "Large claim")
    pick(step, step.choices.form.editors["average"], "simple")
    assert comment.text.toPlainText() == ""
    type_in(qtbot, step, comment.text, "Growing book")
    rows = open_page(step, "Choices and comments").views["choices"].model.exhibit.rows
    assert {row.cells[0].key: row.cells[2] for row in rows if row.cells[2]} == {
        "2022:2": "Large claim",
        "average": "Growing book",
    }
    pick(step, step.part, "Motor")
    assert comment.text.toPlainText() == ""
    pick(step, step.part, "Liability")
    pick(step, comment.subject, "2022:2")
    type_in(qtbot, step, comment.text, "")
    assert [row["choice"] for row in step.session.closing.table("comments").rows] == ["average"]


def test_the_tail_is_a_curve_or_a_factor(qtbot, step):
    editors = step.choices.form.editors
    pick(step, editors["tail"], "exponential")
    assert "tail_fit" in open_page(step, "Tail").views
    assert (editors["tail_from"].isVisible(), editors["tail_factor"].isVisible()) == (True, False)
    pick(step, editors["tail"], "given")
    type_in(qtbot, step, editors["tail_factor"], "1.05")
    assert step.session.results[ReservedSegments].reservings["Liability"].fit.tail.factor == pytest.approx(1.05)
    assert editors["tail_years"].isVisible()
    pick(step, editors["tail"], "none")
    assert step.session.closing == two_segments()


def test_a_table_is_edited_for_the_segment_shown(step):
    pick(step, step.method.forms["model"].editors["model"], "cape_cod")
    assert "premium or prior ultimate" in step.notices.item(0).text()
    open_page(step, "Exposure by origin")
    editor = step.editors["exposure"]
    for segment in ("Motor", "Liability"):
        pick(step, step.part, segment)
        assert editor.model.height == 1
        QApplication.clipboard().setText("\n".join(f"{2021 + n}\t{one}" for n, one in enumerate(PREMIUMS.values())))
        editor.paste()
    settle(step.session)
    assert len(open_page(step, "Side by side").views["models"].model.exhibit.rows) == 8
    editor.model.delete({0, 1})
    segments = [row["segment"] for row in step.session.closing.table("exposure").rows]
    assert segments == ["Motor"] * 6 + ["Liability"] * 4


def test_simulations_run_on_request_and_undo_brings_them_back(qtbot, step):
    page = open_page(step, "Distribution")
    assert not page.views
    simulate(qtbot, step)
    assert shown(step) == figures(two_segments(simulations=20_000))
    assert "2 of 2" in step.simulation.status.text()
    step.choices.choose("average", "simple")
    settle(step.session)
    assert "risk_margin.full" not in shown(step)
    assert not page.views["histogram"].isVisible()
    assert "1 of 2" in step.simulation.status.text()
    step.session.undo()
    settle(step.session)
    assert "risk_margin.full" in shown(step)
    assert page.views["histogram"].isVisible()


def test_a_long_simulation_shows_progress_and_is_cancelled(qtbot, step):
    open_page(step, "Distribution")
    count = next(one for one in step.findChildren(QLineEdit, "simulations") if one.isVisible())
    type_in(qtbot, step, count, "1000000")
    qtbot.mouseClick(step.simulation.start, Qt.MouseButton.LeftButton)
    qtbot.waitUntil(lambda: step.simulation.progress.value() > 0)
    qtbot.mouseClick(step.simulation.cancel, Qt.MouseButton.LeftButton)
    qtbot.waitUntil(lambda: not step.session.simulations.runner.is_busy)
    settle(step.session)
    assert step.session.results[ReservedSegments].by_segment["Motor"].is_pending
    assert (step.simulation.start.isVisible(), step.simulation.cancel.isVisible()) == (True, False)


def test_a_run_follows_an_edit_made_meanwhile(qtbot, step):
    step.simulation.start.click()
    step.choices.choose("model", "odp")
    qtbot.waitUntil(lambda: not step.session.simulations.is_running, timeout=30_000)
    settle(step.session)
    assert step.session.results[ReservedSegments].by_segment["Liability"].simulation.model == "odp"


def test_article_38_withholds_the_full_margin_until_it_is_simulated(qtbot, window):
    closing = two_segments(risk_margin_method="full")
    window.session.start(closing)
    settle(window.session)
    step = window.show_step("article_38").current
    assert "risk_margin" not in shown(step)
    assert "Press Simulate" in step.notices.item(0).text()
    simulate(qtbot, step)
    assert shown(step)["risk_margin"] == figures(closing)["risk_margin.full"]
    assert "full" in [one.key for one in open_page(step, "Over time").views["risk_margin.scr_by_method"].exhibit.series]


def test_every_exhibit_has_a_page_that_fits_a_small_screen(qtbot, window, step):
    step.choices.choose("tail", "exponential")
    simulate(qtbot, step)
    window.commands["fr"].trigger()
    settle(window.session)
    step = window.wizard.current
    for index in range(step.tabs.count()):
        step.tabs.setCurrentIndex(index)
        ChartView.draw_all()
        QApplication.processEvents()
        assert step.tabs.isTabVisible(index)
        assert window.minimumSizeHint().width() <= 1366
        assert window.minimumSizeHint().height() <= 715
    # The grid of ultimates and its chart show what the other two hold.
    on_pages = {name for page in step.tabs.pages for name in page.views}
    assert set(step.exhibits()) - on_pages == {"models_chart", "models_by_origin"}


def cell(table, row, column):
    """By the keys of its row and its column."""
    exhibit = table.model.exhibit
    rows = [str(getattr(one.cells[0], "key", one.cells[0])) for one in exhibit.rows]
    return table.model.index(rows.index(row), [one.key for one in exhibit.columns].index(column))


def type_at(qtbot, step, grid, index, text):
    grid.setCurrentIndex(index)
    qtbot.keyClicks(grid, text[0])
    editor = next(one for one in grid.viewport().findChildren(QLineEdit) if one.isVisible())
    qtbot.keyClicks(editor, text[1:])
    qtbot.keyClick(editor, Qt.Key.Key_Return)
    QApplication.processEvents()
    settle(step.session)


def reserving(step):
    return step.session.results[ReservedSegments].reservings["Liability"]


def with_incurred(step):
    step.session.edit(step.session.closing.with_triangle("incurred", "Liability", triangle_of(*INCURRED_ROWS)))
    settle(step.session)


def test_a_factor_is_clicked_or_typed_in_its_column_and_moves_the_scr(qtbot, step):
    table, before = step.link_ratios, shown(step)
    grid = table.averages
    qtbot.mouseClick(
        grid.viewport(), Qt.MouseButton.LeftButton, pos=grid.visualRect(cell(table, "last_3", "1")).center()
    )
    settle(step.session)
    assert reserving(step).fit.steps.factors[0] == pytest.approx((842 + 1118 + 1251) / (388 + 520 + 547))
    assert shown(step)["scr.total"] != before["scr.total"]
    type_at(qtbot, step, grid, cell(table, "factor", "2"), "1,35")
    assert reserving(step).fit.steps.factors[1] == 1.35
    type_at(qtbot, step, grid, cell(table, "factor", "3"), "high")
    assert table.error.isVisible()
    assert len(step.session.closing.table("factors").rows) == 2
    table.pick_row(cell(table, "average", "1").row())
    settle(step.session)
    assert step.session.closing == two_segments()


def test_each_triangle_keeps_its_choices_through_a_switch(qtbot, step):
    with_incurred(step)
    table = step.link_ratios
    type_at(qtbot, step, table.averages, cell(table, "factor", "1"), "2.6")
    click_ratio(qtbot, step, 0, 2)
    on_paid = shown(step)["reserving.reserve.segment.Liability"]
    pick(step, step.choices.triangle, "incurred")
    click_ratio(qtbot, step, 2, 1)
    assert shown(step)["reserving.reserve.segment.Liability"] == on_paid
    pick(step, step.method.forms["basis"].editors["basis"], "incurred")
    assert (reserving(step).choices.factors, reserving(step).choices.exclude) == ((), (("2023", 1),))
    assert table.model.exhibit.title == "Link ratios · Incurred claims"
    pick(step, step.method.forms["basis"].editors["basis"], "paid")
    assert shown(step)["reserving.reserve.segment.Liability"] == on_paid


def test_weights_and_an_ultimate_are_typed_in_the_grid_with_their_reason(qtbot, step):
    with_incurred(step)
    table = open_page(step, "Ultimates and weights").views["ultimates"]
    last = table.model.exhibit.rows[5]
    paid, incurred = (last.cells[cell(table, "2026", f"chain_ladder.{kind}").column()] for kind in ("paid", "incurred"))
    type_at(qtbot, step, table.grid, cell(table, "2026", "chain_ladder.incurred"), "40")
    assert reserving(step).ultimates[-1] == pytest.approx(0.6 * paid + 0.4 * incurred)
    assert table.chart.exhibit.title.endswith("2026")
    type_at(qtbot, step, table.grid, cell(table, "2025", "selected"), "2100")
    step.method_comment.text.setPlainText("A court case\nSee the file")
    step.method_comment.text.document().setModified(True)
    table.grid.setCurrentIndex(cell(table, "2026", "selected"))
    settle(step.session)
    assert reserving(step).ultimates[-2] == pytest.approx(2100)
    assert step.session.closing.table("selections").rows[-1]["reason"] == "A court case\nSee the file"


def test_booked_reserves_are_pasted_into_the_exhibit_or_refused_whole(step):
    table = open_page(step, "By origin").views["statement"]
    paste = next(one for one in table.grid.actions() if one.text() == "Paste")
    for column, booked in (("reserve", None), ("booked", 2300)):
        QApplication.clipboard().setText("900\n1400\n")
        table.grid.setCurrentIndex(cell(table, "2025", column))
        paste.trigger()
        settle(step.session)
        assert shown(step).get("reserving.booked.segment.Liability") == booked
        assert table.error.isVisible() == (booked is None)
