"""Questions, messages and file pickers."""

import html
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import Qt, SignalInstance
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QGridLayout,
    QLabel,
    QListWidget,
    QMessageBox,
    QVBoxLayout,
    QWidget,
)

from app.files.saving import file_name
from app.language import _
from app.model.errors import InputError
from app.ui.workers import Cancelled

_MOST_BUTTONS = 5
_folder = Path.home()


def _box(parent: QWidget | None, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, "Margelle", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def tell(parent: QWidget | None, text: str, icon: QMessageBox.Icon = QMessageBox.Icon.Warning) -> None:
    box = _box(parent, icon, text)
    box.exec()
    box.deleteLater()


def ask(parent: QWidget, text: str, answers: Mapping[str, str], cancel: str = "", under: QWidget | None = None) -> str:
    """The key of the answer, the first being the default. Raises `Cancelled` if she gives none."""
    if len(answers) > _MOST_BUTTONS:
        return _ask_from_list(parent, text, answers)
    box = _box(parent, QMessageBox.Icon.Question, text)
    if under and isinstance(grid := box.layout(), QGridLayout):
        box.setOption(QMessageBox.Option.DontUseNativeDialog)  # the system's own box would leave it out
        grid.addWidget(under, 1, 0, 1, grid.columnCount())
    role = QMessageBox.ButtonRole.ActionRole
    buttons = {key: box.addButton(words.replace("&", "&&"), role) for key, words in answers.items()}
    box.setDefaultButton(next(iter(buttons.values())))
    box.setEscapeButton(box.addButton(cancel or _("Cancel"), QMessageBox.ButtonRole.RejectRole))
    box.exec()
    answer = next((key for key, button in buttons.items() if button == box.clickedButton()), None)
    box.deleteLater()
    if answer is None:
        raise Cancelled
    return answer


def _ask_from_list(parent: QWidget, text: str, answers: Mapping[str, str]) -> str:
    dialog = QDialog(parent)
    dialog.setWindowTitle("Margelle")
    dialog.resize(560, 440)
    choices = QListWidget()
    choices.setAccessibleName(_("Your answer"))
    choices.addItems(list(answers.values()))
    choices.itemDoubleClicked.connect(dialog.accept)
    body = QVBoxLayout()
    body.addWidget(QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=True))
    body.addWidget(choices)
    confirm(dialog, body, choices.itemSelectionChanged, choices.selectedItems)
    return list(answers)[choices.currentRow()]


def confirm(dialog: QDialog, body: QBoxLayout, changed: SignalInstance, answer: Callable[[], object]) -> None:
    """Shows the dialog with OK, which waits for an answer, and Cancel, which raises `Cancelled`."""
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    body.addWidget(buttons)
    dialog.setLayout(body)
    ok = buttons.button(QDialogButtonBox.StandardButton.Ok)
    ok.setEnabled(False)
    changed.connect(lambda: ok.setEnabled(bool(answer())))
    accepted = dialog.exec()
    dialog.deleteLater()
    if not accepted:
        raise Cancelled


@contextmanager
def reporting(parent: QWidget) -> Iterator[None]:
    """Around one thing that she asked for: bad input is told, and cancelling just stops it."""
    try:
        yield
    except InputError as error:
        from app.catalogue import CATALOGUE  # the start page loads no feature

        tell(parent, CATALOGUE.for_window(error))
    except Cancelled:
        pass


def pick_file(parent: QWidget, title: str, filters: str) -> Path:
    return _picked(QFileDialog.getOpenFileName(parent, title, str(_folder), filters)[0])


def pick_files(parent: QWidget, title: str, filters: str) -> list[Path]:
    names = QFileDialog.getOpenFileNames(parent, title, str(_folder), filters)[0]
    return [_picked(name) for name in names or [""]]


def pick_folder(parent: QWidget, title: str) -> Path:
    return _picked(QFileDialog.getExistingDirectory(parent, title, str(_folder)))


def pick_target(parent: QWidget, title: str, name: str, kind: str) -> Path:
    """Where to write a file like `name`, whose suffix it keeps."""
    suffix = Path(name).suffix
    suggested = _folder / file_name(name)
    path = _picked(QFileDialog.getSaveFileName(parent, title, str(suggested), f"{kind} (*{suffix})")[0])
    if path.suffix.lower() != suffix:
        path = path.with_name(path.name + suffix)
        if path.exists():
            ask(parent, _("{name} exists already.").format(name=path.name), {"replace": _("Replace it")})
    return path


def _picked(name: str) -> Path:
    global _folder
    if not name:
        raise Cancelled
    _folder = Path(name).parent
    return Path(name)


def tooltip(text: str) -> str:
    """Qt reads a tooltip as HTML when it looks like it, and wraps it only then."""
    return "<qt>" + html.escape(text).replace("\n", "<br>") + "</qt>" if text else ""


def commit_typing() -> None:
    """A value that is still being typed counts: leaving its editor commits it."""
    if editor := QApplication.focusWidget():
        editor.clearFocus()
        editor.setFocus()
