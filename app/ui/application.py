"""Starting Qt and showing the first window."""

import gc
import sys
from collections.abc import Callable
from functools import cache
from importlib import import_module
from pathlib import Path

from PySide6.QtCore import QEvent, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from app.bundled import RESOURCES
from app.ui.errors import report_errors
from app.ui.menus import Menus
from app.ui.preferences import Preferences, preferred_language, use_language
from app.ui.window import Window
from app.ui.workers import Runner

_SWITCH_SECONDS = 0.0005
_COLLECT_MS = 3000
_PRELOAD_MS = 30  # once the start page is painted, the rest loads while she reads it


class Application(QApplication):
    """On macOS a double click on a project comes as an event to the application, and not as an argument."""

    file_opened = Signal(str)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FileOpen and isinstance(event, QFileOpenEvent) and event.file():
            self.file_opened.emit(event.file())
            return True
        return super().event(event)


@cache
def qt_application() -> QApplication:
    existing = QApplication.instance()
    application = existing if isinstance(existing, QApplication) else Application(["margelle"])
    application.setApplicationName("Margelle")
    application.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
    application.setStyle("Fusion")
    # A worker running Python would otherwise keep the window waiting 5 ms at each of its many calls into Qt.
    sys.setswitchinterval(_SWITCH_SECONDS)
    # A widget must die in the interface thread, so the collector may not start in a worker.
    gc.disable()
    gc.freeze()
    collector = QTimer(application, interval=_COLLECT_MS)
    collector.timeout.connect(lambda: gc.collect())
    collector.start()
    return application


def show_window(
    preferences: Preferences, language: str | None = None, then: Callable[[], None] = lambda: None
) -> Window:
    """`then` is called once the rest of Margelle has loaded."""
    use_language(language or preferences.get("language", preferred_language()))
    window = Window(preferences)
    Menus(window)
    window.rebuild()
    window.show()
    loader = Runner(window)
    loader.finished.connect(lambda _job: _freeze_modules())
    loader.finished.connect(lambda _job: then())
    QTimer.singleShot(_PRELOAD_MS, window, lambda: loader.start(lambda _progress: import_module("app.ui.wizard")))
    return window


@cache
def _freeze_modules() -> None:
    """They last as long as the program, and going through them would be most of each collection."""
    gc.freeze()


def open_window(path: Path | None, language: str | None) -> int:
    application = qt_application()
    preferences = Preferences()

    def begin() -> None:
        if path:
            window.open_path(path)
        window.documents.offer_recovery()

    window = show_window(preferences, language, begin)
    report_errors(window, preferences.folder / "errors.log")
    if isinstance(application, Application):
        # After the event, since opening may ask her a question.
        application.file_opened.connect(lambda name: QTimer.singleShot(0, window, lambda: window.open_path(Path(name))))
    return application.exec()
