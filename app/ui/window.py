"""The main window: the start page or the wizard."""

from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QScrollArea, QWidget

from app.language import _
from app.ui import theme
from app.ui.about import About
from app.ui.dialogs import commit_typing, tell
from app.ui.manual import GUIDE, Manual
from app.ui.preferences import Preferences, use_language
from app.ui.start_page import StartPage
from app.ui.workers import Runner

if TYPE_CHECKING:
    from app.ui.documents import Documents
    from app.ui.session import Session
    from app.ui.transfers import Transfers
    from app.ui.wizard import Wizard

_GEOMETRY = "geometry"
_NEED_A_CLOSING = ("save", "save_as", "export_everything", "export_report", "export_workbook", "export_inputs")


class _Area(QScrollArea):
    """Its page fills it, and scrolls only on a display that is too small, as a laptop's is at 200 %."""

    def __init__(self, page: QWidget) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._page = page
        # Not widgetResizable, which would give each table and text the height that it prefers.
        self.setWidget(page)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._page.resize(self.viewport().size().expandedTo(self._page.minimumSize()))


class Window(QMainWindow):
    """It is empty until `rebuild`, at which its `Menus` fill `commands`."""

    rebuilding = Signal()
    steps_loaded = Signal(list)

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.preferences = preferences
        self.wizard: Wizard | None = None
        self.commands: dict[str, QAction] = {}
        self._is_working = False
        self._manual: Manual | None = None
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system_theme)
        self.setAcceptDrops(True)
        self.resize((self.screen().availableSize() - theme.TITLE_BAR).boundedTo(theme.WINDOW_SIZE))
        if self.size() != theme.WINDOW_SIZE:
            self.setWindowState(Qt.WindowState.WindowMaximized)
        # Qt moves it back into sight if that screen has gone.
        self.restoreGeometry(QByteArray.fromBase64(preferences.get(_GEOMETRY, "").encode()))

    @cached_property
    def _workings(self) -> "tuple[Session, Documents, Transfers]":
        """They bring in numpy, the engine and the readers, so the start page shows without them."""
        import_module("app.ui.wizard")  # waits for the worker that loads it: two threads would import in a circle
        from app.ui.documents import Documents
        from app.ui.session import Session
        from app.ui.transfers import Transfers

        session = Session(self)
        documents, transfers = Documents(self, session, self.preferences), Transfers(self, session, self.preferences)
        documents.opened.connect(self.show_step)
        documents.autosave.failed.connect(self._show_message)
        transfers.imported.connect(self._show_imported)
        transfers.written.connect(self._show_message)
        transfers.roll_wanted.connect(documents.roll_forward)
        transfers.roll_accepted.connect(lambda day: documents.roll_forward(day, confirmed=True))
        # Once the widget that made the edit has returned, since it is then rebuilt.
        session.refused.connect(self._refuse, Qt.ConnectionType.QueuedConnection)
        session.edited.connect(self._show_state)
        session.saved.connect(self._show_state)
        self._is_working = True
        return session, documents, transfers

    @property
    def session(self) -> "Session":
        return self._workings[0]

    @property
    def documents(self) -> "Documents":
        return self._workings[1]

    @property
    def transfers(self) -> "Transfers":
        return self._workings[2]

    def show_step(self, name: str) -> "Wizard":
        if self.wizard is None:
            from app.ui.steps.states import STEPS
            from app.ui.wizard import Wizard  # the start page does not wait for the charting library

            self.wizard = Wizard(self.session, self.transfers)
            self._show_page(self.wizard)
            self.steps_loaded.emit([(name, _(step.title)) for name, step in STEPS.items()])
        self.wizard.go_to(name)
        self._show_state()
        return self.wizard

    def _show_imported(self) -> None:
        if not (self.wizard and self.wizard.current.shows_imports):
            self.show_step("data")

    def move_by(self, offset: int) -> None:
        if self.wizard:
            self.wizard.move_by(offset)

    def show_help(self, page: str = "") -> None:
        """By default, about the step that she is on."""
        self._manual = self._manual or Manual(self)
        self._manual.show()
        self._manual.show_page(*((page, "") if page else self.wizard.help_page if self.wizard else (GUIDE, "")))
        self._manual.raise_()

    def show_about(self) -> None:
        About(self, self.preferences).open()

    def open_path(self, path: Path) -> None:
        from app.files.project import SUFFIX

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
        self.rebuilding.emit()
        if self._manual:
            self._manual.deleteLater()
            self._manual = None
        if self.wizard:
            step, self.wizard = self.wizard.current.name, None
            self.session.recompute()
            self.show_step(step)
        else:
            self._show_page(StartPage(self.commands, self.preferences.recent, lambda path: self.documents.open(path)))
            self._show_state()

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(not self._is_working or self.documents.close())
        if event.isAccepted():
            for runner in self.findChildren(Runner):
                runner.stop()
            self.preferences.set(_GEOMETRY, bytes(self.saveGeometry().toBase64().data()).decode())
            if self._manual:
                self._manual.close()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow() and self.wizard:
            QTimer.singleShot(0, self, self.documents.check_disk)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        # After the drop has ended: the file manager waits for it while a dialog is open.
        QTimer.singleShot(0, self, lambda: self._open_paths(paths))

    def _show_page(self, page: QWidget) -> None:
        self.setCentralWidget(area := _Area(page))
        area.show()

    def _open_paths(self, paths: list[Path]) -> None:
        from app.files.project import SUFFIX

        projects = [path for path in paths if path.suffix.lower() == SUFFIX]
        tables = [path for path in paths if path not in projects]
        for path in paths if len(tables) < 2 else projects:
            self.open_path(path)
        if len(tables) > 1:
            self.transfers.gather(tables)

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
        session, is_open = self.session if self._is_working else None, self.wizard is not None
        name = session.path.stem if session and session.path else _("New closing")
        self.setWindowTitle(f"{name}[*] – Margelle" if is_open else "Margelle[*]")
        self.setWindowModified(bool(session and session.is_modified))
        self.commands["undo"].setEnabled(bool(session and session.can_undo))
        self.commands["redo"].setEnabled(bool(session and session.can_redo))
        for command in (*_NEED_A_CLOSING, "back", "next"):
            self.commands[command].setEnabled(is_open)
