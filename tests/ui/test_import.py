"""The import dialog, opened as she opens it."""

import pytest
from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt
from PySide6.QtWidgets import QApplication, QDialog, QListWidget, QPushButton

from app.catalogue import CATALOGUE
from app.files.sheets.sheet import read_sheets
from app.model.closing import Closing
from app.ui.import_dialog import ImportDialog
from tests.closings import small_closing
from tests.files.test_formats import AMOUNTS, SAMPLES, TEXT
from tests.files.test_listings import HEADER, SMALL
from tests.reference import shared
from tests.ui.fixtures import settle


@pytest.fixture
def importing(qtbot, window, user, tmp_path, monkeypatch):
    """Imports a file, or the clipboard, and calls `act` where she would work in the dialog."""
    window.session.start(small_closing())
    window.show_step("data")

    def run(content, act, name="file.csv"):
        def shown(dialog):
            dialog.show()
            try:
                wait(qtbot, dialog)
                act(dialog)
                wait(qtbot, dialog)
                dialog.confirm.click()
            finally:
                if dialog.isVisible():
                    dialog.reject()

        monkeypatch.setattr(ImportDialog, "exec", shown)
        if isinstance(content, str):
            (tmp_path / name).write_text(content, encoding="utf-8")
        user.paths = [tmp_path / name if isinstance(content, str) else content]
        window.commands["import_table" if content else "paste_table"].trigger()
        settle(window.session)
        return window.session.closing

    return run


def wait(qtbot, dialog):
    qtbot.waitUntil(lambda: not dialog.is_busy, timeout=20_000)


def pick(box, value):
    box.choose(value)
    assert box.value == value
    box.activated.emit(box.currentIndex())


def test_the_preview_shows_raw_cells_beside_what_was_understood(qtbot, window, importing):
    window.session.start(Closing(CATALOGUE))

    def act(dialog):
        assert (dialog.sheet.name, dialog.chooser.target.table) == ("Règlements", "paid")
        assert (dialog.view.model.height, dialog.confirm.isEnabled()) == (3, False)
        assert "Choose the segment" in dialog.message.text()
        dialog.chooser.segment.setCurrentText("Auto")
        pick(dialog.chooser.line, 4)
        wait(qtbot, dialog)
        assert [dialog.raw.index(row, 1).data() for row in (0, 3, 6)] == ["Règlements cumulés", "2023", "Total"]
        tinted = [dialog.raw.index(row, 1).data(Qt.ItemDataRole.BackgroundRole) is not None for row in (0, 3, 6)]
        assert tinted == [False, True, False]
        assert [dialog.view.model.index(0, column).data() for column in range(3)] == ["2023", "100.5", "150"]
        assert "7 (Total)" in dialog.notices.item(0).text()

    closing = importing(SAMPLES / "sample.ods", act)
    assert (closing.triangles["paid", "Auto"].amounts, closing.segment("Auto")["lob"]) == (AMOUNTS, 4)
    assert window.wizard.current.tables.currentItem().text() == "Auto · Paid claims"
    window.commands["undo"].trigger()
    assert window.session.closing == Closing(CATALOGUE)


def test_another_sheet_is_another_table(importing):
    assert (
        importing(SAMPLES / "sample.xls", lambda dialog: pick(dialog.sheets, 1)).table("assets").rows[0]["value"]
        == 1204.5
    )


def test_a_doubt_is_asked_before_anything_can_be_imported(importing):
    def act(dialog):
        assert "looks like a percentage" in dialog.message.text()
        assert "--set" not in dialog.message.text()
        assert not dialog.confirm.isEnabled()
        pick(dialog.answers, "percent")

    assert importing("Maturité;Taux\n1;2,5\n", act).table("curve").rows == ({"maturity": 1, "rate": 0.025},)


def test_a_fault_leaves_the_closing_as_it_was(importing):
    said = []
    assert importing(TEXT.replace("168", "?"), lambda dialog: said.append(dialog.message.text())) == small_closing()
    assert "row 3, column 2" in said[0]


def test_a_mapping_is_remembered_for_next_years_file(qtbot, importing):
    def act(dialog):
        pick(dialog.chooser.table, "premiums")
        for key, letter in (("segment", "A"), ("last", "B"), ("next", "C")):
            wait(qtbot, dialog)
            pick(dialog.choices.columns[key], letter)

    first = importing("Produit;Réalisé;Budget\nLiability;10;11\n", act, "CA 2026.csv")
    assert first.table("premiums").rows == ({"segment": "Liability", "last": 10, "next": 11},)
    second = importing("Produit;Budget;Réalisé\nLiability;13;12\n", lambda _dialog: None, "CA 2027.csv")
    assert second.table("premiums").rows == ({"segment": "Liability", "last": 12, "next": 13},)


def test_a_selected_range_is_remembered_and_grows_with_the_triangle(importing):
    def act(dialog):
        block = QItemSelection(dialog.raw.index(0, 0), dialog.raw.index(2, 2))
        dialog.grid.selectionModel().select(block, QItemSelectionModel.SelectionFlag.Select)
        dialog.findChild(QPushButton, "use_selection").click()

    below = "\nCharges\nAnnée;1;2\n2024;7;8\n2025;9\n"
    first = importing("Année;1;2\n2024;1;2\n2025;3\n" + below, act, "auto 2025.csv")
    assert first.triangles["paid", "Liability"].amounts == ((1, 2), (3, None))
    assert (
        importing(TEXT + below, lambda _dialog: None, "auto 2026.csv").triangles["paid", "Liability"].amounts == AMOUNTS
    )


def test_the_clipboard(importing):
    QApplication.clipboard().setText(TEXT.replace(";", "\t"))
    assert importing(None, lambda _dialog: None).triangles["paid", "Liability"].amounts == AMOUNTS


def test_a_listing_at_a_grain_and_a_threshold_shows_its_account(qtbot, window, importing):
    def act(dialog):
        pick(dialog.choices.form.editors["grain"], "half")
        qtbot.keyClicks(dialog.choices.form.editors["large_claims"], "340\r")

    closing = importing(SMALL + "Motor;?;20/06/2024;7;0;;Z\n", act)
    assert closing.triangles["paid", "Motor large"].origins[:2] == ("2025H1", "2025H2")
    assert window.wizard.current.page.views["listing_rejected"].model.index(0, 0).data() == "6"


def test_cancel_stops_a_long_listing(qtbot, window, tmp_path):
    (path := tmp_path / "claims.csv").write_text(HEADER + SMALL.removeprefix(HEADER) * 100_000, encoding="utf-8")
    dialog = ImportDialog(window, small_closing(), read_sheets(path), window.preferences, path)
    dialog.show()
    qtbot.waitUntil(lambda: dialog.progress.value() > 0, timeout=20_000)
    dialog.findChild(QPushButton, "cancel").click()
    wait(qtbot, dialog)
    assert (dialog.imported, dialog.result()) == (None, 0)


def test_a_whole_folder_asks_its_questions(window, user, tmp_path):
    (tmp_path / "segments.csv").write_text("segment,lob\nMotor,4\n")
    (tmp_path / "curve.csv").write_text("maturity,rate\n1,2.5\n")
    user.answers = ["In percent: 2.5 is 2.5 %"]
    window.open_path(tmp_path)
    assert window.session.closing.table("curve").rows[0]["rate"] == 0.025


def test_the_dialog_fits_a_small_screen_in_french(window, importing):
    sizes = []
    window.commands["fr"].trigger()
    importing(SMALL, lambda dialog: sizes.append(dialog.minimumSizeHint()))
    assert sizes[0].width() <= 1300
    assert sizes[0].height() <= 680


def test_a_listing_in_euros_is_converted_and_its_account_stays_in_euros(window, importing):
    window.session.edit(small_closing({"unit": 1000.0}))
    closing = importing(SMALL, lambda dialog: pick(dialog.choices.form.editors["amounts_in"], "euros"))
    assert closing.triangles["paid", "Motor"].amounts[0] == (0.1, 0.14, 0.14, 0.14)
    assert closing.triangles["paid", "Liability"] == small_closing().triangles["paid", "Liability"]
    assert window.wizard.current.page.views["listing_reconciliation"].model.exhibit.rows[0].cells[2] == 650


def test_eiopas_workbook_warns_of_its_date_before_it_is_imported(qtbot, importing):
    def act(dialog):
        assert "is not the valuation date" in dialog.notices.item(0).text()
        dialog.choices.form.editors["volatility_adjustment"].click()

    closing = importing(shared("outside/eiopa/EIOPA_RFR_20251231_Term_Structures.xlsx"), act)
    assert closing.table("curve").rows[0].keys() == {"maturity", "rate", "adjusted_rate"}


def test_her_words_are_remembered_until_she_has_them_forgotten(qtbot, importing):
    def forget(dialog):
        assert dialog.imported.closing.table("balance_sheet").rows[0]["item"] == "cash"
        dialog.findChild(QPushButton, "forget_answers").click()
        wait(qtbot, dialog)
        pick(dialog.answers, "funds")

    importing("Poste;VNC\nSICAV;10\n", lambda dialog: pick(dialog.answers, "cash"), "bilan.csv")
    assert importing("Poste;VNC\nSICAV;12\n", forget, "bilan.csv").table("balance_sheet").rows[0]["item"] == "funds"


@pytest.mark.parametrize("answer", ["Keep them", "Replace everything"])
def test_a_whole_closing_may_leave_the_other_tables_and_the_choices(window, user, tmp_path, monkeypatch, answer):
    def choose(dialog):
        dialog.findChild(QListWidget).setCurrentRow(4)
        return 1

    monkeypatch.setattr(QDialog, "exec", choose)
    name = small_closing().segments[0]
    window.session.start(small_closing().with_row("segments", {"segment": name}, {"tail_years": 3}))
    (folder := tmp_path / "tables").mkdir()
    (folder / "segments.csv").write_text(f"segment;lob\n{name};Bris de glace\n", encoding="utf-8")
    user.answers = [answer]
    window.transfers.import_path(folder)
    closing, kept = window.session.closing, answer == "Keep them"
    [row] = closing.table("segments").rows
    assert (row["lob"], "tail_years" in row, "curve" in closing.tables) == (5, kept, kept)


def test_tables_are_kept_past_an_empty_sheet_but_not_into_another_unit(window, user, tmp_path):
    window.session.start(small_closing().with_row("premiums", {"segment": small_closing().segments[0]}, {"last": 5.0}))
    (folder := tmp_path / "tables").mkdir()
    (folder / "premiums.csv").write_text("segment,last,next\n")
    (folder / "curve.csv").write_text("maturity,rate\n1,0.02\n")
    (folder / "settings.csv").write_text("key,value\ncurve_source,Mine\n")
    user.answers = ["Keep them"]
    window.transfers.import_path(folder)
    closing = window.session.closing
    assert [row["last"] for row in closing.table("premiums").rows] == [5]
    assert (closing.setting("curve_source"), len(closing.table("curve").rows)) == ("Mine", 1)
    (folder / "settings.csv").write_text("key,value\nunit,1000000\n")
    user.answers = ["Replace everything"]
    window.transfers.import_path(folder)
    assert "another unit" in user.told[-1]
    assert not window.session.closing.triangles


def test_incurred_claims_do_not_take_the_place_of_the_payments(importing):
    closing = importing(TEXT, lambda _dialog: None, "Liability_incurred.csv")
    assert closing.triangles["incurred", "Liability"].amounts == AMOUNTS
    assert closing.triangles["paid", "Liability"] == small_closing().triangles["paid", "Liability"]


def test_a_replacement_is_said_and_a_table_can_be_added_to(qtbot, importing):
    def add(dialog):
        assert dialog.confirm.text() == "Replace"
        assert "rows replaced or removed: 1" in dialog.changes.text()
        pick(dialog.choices.form.editors["existing"], "add")
        wait(qtbot, dialog)
        assert dialog.confirm.text() == "Import"

    importing("Nom;CIC;Valeur de marché\nA;FR31;10\n", lambda _dialog: None, "actifs.csv")
    closing = importing("Nom;CIC;Valeur de marché\nB;FR31;5\n", add, "non coté.csv")
    assert [row["name"] for row in closing.table("assets").rows] == ["A", "B"]
    assert len(closing.imports.files["assets"]) == 2
