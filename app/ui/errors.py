"""An unexpected error: a dialog with a log to copy, and the closing survives."""

import logging
import platform
import sys
import traceback
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialog, QPlainTextEdit, QWidget

from app import __version__
from app.language import _
from app.model.faults import LOG
from app.ui.widgets.basics import button, column, label, line


class ErrorDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(_("Unexpected error"))
        self.resize(700, 420)
        self.log = QPlainTextEdit(readOnly=True)
        text = _(
            "Margelle met an error that it did not expect. Your closing is still open: save it, then send us this log."
        )
        copy = button(_("Copy the log"), lambda: QApplication.clipboard().setText(self.log.toPlainText()), "copy_log")
        column(label(text), (self.log, 1), line(copy, None, button(_("Close"), self.close)), parent=self, margin=12)


def _logged(error: BaseException, log_file: Path) -> str:
    header = f"Margelle {__version__}, {platform.platform()}, {datetime.now():%Y-%m-%d %H:%M:%S}\n"
    log = header + "".join(traceback.format_exception(error))
    with suppress(OSError), log_file.open("a", encoding="utf-8") as file:
        file.write(log + "\n")
    return log


class _StudyFaults(logging.Handler):
    """A study that fails says so among the notices, so its trace goes to the file and opens no dialog."""

    def __init__(self, log_file: Path) -> None:
        super().__init__()
        self._log_file = log_file

    def emit(self, record: logging.LogRecord) -> None:
        if record.exc_info and (error := record.exc_info[1]):
            _logged(error, self._log_file)


def report_errors(window: QWidget, log_file: Path) -> None:
    LOG.addHandler(_StudyFaults(log_file))

    def report(_kind: type[BaseException], error: BaseException, _trace: TracebackType | None) -> None:
        log = _logged(error, log_file)
        # An error that repeats adds to the open dialog rather than burying her under new ones.
        dialog = next((one for one in window.findChildren(ErrorDialog) if one.isVisible()), None) or ErrorDialog(window)
        dialog.log.appendPlainText(log)
        dialog.open()

    sys.excepthook = report
