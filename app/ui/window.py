"""The main window: menus, and the start page or the wizard."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QAction, QActionGroup, QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu, QMessageBox

from app import __version__
from app.files.project import SUFFIX
from app.language import LANGUAGES, _, language
from app.ui import theme
from app.ui.dialogs import tell
from app.ui.documents import Documents, commit_typing
from app.ui.preferences import Preferences
from app.ui.session import Session
from app.ui.start_page import StartPage
from app.ui.transfers import Transfers
from app.ui.translation import use_language

if TYPE_CHECKING:
    from app.ui.wizard import Wizard

Keys = QKeySequence.StandardKey


class Window(QMainWindow):
    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.preferences = preferences
        self.session = Session(self)
        self.documents = Documents(self, self.session, preferences)
        self.transfers = Transfers(self, self.session, preferences)
        self.wizard: Wizard | None = None
        self.commands: dict[str, QAction] = {}
        self.documents.opened.connect(lambda: self.show_step("undertaking"))
        self.documents.autosave.failed.connect(self._show_message)
        self.transfers.imported.connect(lambda: self.show_step("data"))
        self.transfers.written.connect(self._show_message)
        self.transfers.roll_wanted.connect(self._roll_forward)
        # Once the widget that made the edit has returned, since it is then rebuilt.
        self.session.refused.connect(self._refuse, Qt.ConnectionType.QueuedConnection)
        self.session.edited.connect(self._show_state)
        self.session.saved.connect(self._show_state)
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system_theme)
        self.setAcceptDrops(True)
        self.resize(self.screen().availableSize().boundedTo(theme.WINDOW_SIZE))
        self.rebuild()

    def show_step(self, name: str) -> "Wizard":
        if self.wizard is None:
            from app.ui.wizard import Wizard  # the start page does not wait for the charting library

            self.wizard = Wizard(self.session, self.transfers)
            self.setCentralWidget(self.wizard)
            self.wizard.show()
        self.wizard.go_to(name)
        self._show_state()
        return self.wizard

    def open_path(self, path: Path) -> None:
        if path.suffix.lower() == SUFFIX:
            self.documents.open(path)
        else:
            self.transfers.import_path(path)

    def set_language(self, code: str) -> None:
        commit_typing()
        use_language(code)
        self.preferences.set("language", code)
        self.rebuild()

    def rebuild(self) -> None:
        """Everything that holds a translated text or a colour of the theme. The closing stays."""
        self.setStyleSheet(theme.style_sheet())
        self._add_menus()
        if self.wizard:
            step, self.wizard = self.wizard.current.name, None
            self.session.recompute()
            self.show_step(step)
        else:
            self.setCentralWidget(StartPage(self.documents, self.transfers, self.preferences.recent))
            self._show_state()

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.documents.close())
        if event.isAccepted():
            self.session.stop()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            QTimer.singleShot(0, self, self.documents.check_disk)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        # After the drop has ended: the file manager waits for it while a dialog is open.
        QTimer.singleShot(0, self, lambda: self._open_paths(paths))

    def _open_paths(self, paths: list[Path]) -> None:
        for path in paths:
            self.open_path(path)

    def _roll_forward(self) -> None:
        if self.documents.roll_forward():
            self.show_step("year_to_year")

    def _refuse(self, text: str) -> None:
        """A box or a list may already show the value that was refused."""
        self.rebuild()
        tell(self, text)

    def _follow_system_theme(self) -> None:
        QTimer.singleShot(0, self, self.rebuild)  # once the new palette is in place

    def _show_message(self, text: str) -> None:
        if self.wizard:
            self.wizard.status.setText(text)

    def _show_state(self) -> None:
        session, is_open = self.session, self.wizard is not None
        name = session.path.stem if session.path else _("New closing")
        self.setWindowTitle(f"{name}[*] – Margelle" if is_open else "Margelle[*]")
        self.setWindowModified(session.is_modified)
        self.commands["undo"].setEnabled(session.can_undo)
        self.commands["redo"].setEnabled(session.can_redo)
        for command in ("save", "save_as", "export_everything", "export_report", "export_workbook", "export_inputs"):
            self.commands[command].setEnabled(is_open)

    def _add_menus(self) -> None:
        bar, documents, transfers = self.menuBar(), self.documents, self.transfers
        for old in bar.findChildren(QMenu):
            old.deleteLater()
        bar.clear()

        def add(menu: QMenu, name: str, text: str, slot: Callable[[], object], keys: Keys | None = None) -> QAction:
            action = self.commands[name] = menu.addAction(text)
            action.triggered.connect(lambda: slot())
            if keys:
                action.setShortcuts(keys)
            return action

        menu = bar.addMenu(_("&File"))
        add(menu, "new", _("New closing"), documents.new, Keys.New)
        add(menu, "open", _("Open a closing…"), documents.open, Keys.Open)
        self.recent_menu = menu.addMenu(_("Recent closings"))
        self.recent_menu.aboutToShow.connect(self._list_recent)
        add(menu, "example", _("Try the example"), documents.open_example)
        menu.addSeparator()
        add(menu, "save", _("Save"), documents.save, Keys.Save)
        add(menu, "save_as", _("Save as…"), partial(documents.save, choose_name=True), Keys.SaveAs)
        menu.addSeparator()
        add(menu, "import_workbook", _("Import a workbook…"), transfers.import_workbook)
        add(menu, "import_folder", _("Import a folder…"), transfers.import_folder)
        add(menu, "import_table", _("Import one table…"), transfers.import_table)
        menu.addSeparator()
        add(menu, "export_everything", _("Export everything…"), transfers.export_everything)
        add(menu, "export_report", _("Report…"), transfers.export_report, Keys.Print)
        add(menu, "export_workbook", _("Results workbook…"), transfers.export_workbook)
        add(menu, "export_inputs", _("Inputs as a workbook…"), transfers.export_inputs)
        add(menu, "export_template", _("Blank workbook…"), transfers.export_template)
        menu.addSeparator()
        add(menu, "quit", _("Quit"), self.close, Keys.Quit).setMenuRole(QAction.MenuRole.QuitRole)

        menu = bar.addMenu(_("&Edit"))
        add(menu, "undo", _("Undo"), self.session.undo, Keys.Undo)
        add(menu, "redo", _("Redo"), self.session.redo, Keys.Redo)
        menu.addSeparator()
        add(menu, "paste_table", _("Paste a table…"), transfers.paste_table)

        menu = bar.addMenu(_("&Language"))
        languages = QActionGroup(menu)
        for code, name in LANGUAGES.items():
            action = languages.addAction(add(menu, code, name, partial(self.set_language, code)))
            action.setCheckable(True)
            action.setChecked(code == language())

        menu = bar.addMenu(_("&Help"))
        add(menu, "about", _("About Margelle"), self._about).setMenuRole(QAction.MenuRole.AboutRole)

    def _list_recent(self) -> None:
        self.recent_menu.clear()
        for path in self.preferences.recent:
            action = self.recent_menu.addAction(str(path).replace("&", "&&"))
            action.triggered.connect(lambda _checked=False, path=path: self.documents.open(path))
        if self.recent_menu.isEmpty():
            self.recent_menu.addAction(_("None yet.")).setEnabled(False)

    def _about(self) -> None:
        text = _("The Solvency II closing of a small mutual. Articles are those of Delegated Regulation (EU) 2015/35.")
        tell(self, f"Margelle {__version__}\n\n{text}", QMessageBox.Icon.Information)
