"""The menu bar, and every shortcut."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu

from app.files.examples import study_examples
from app.language import LANGUAGES, _, language
from app.ui.window import Window

Keys = QKeySequence.StandardKey
Roles = QAction.MenuRole


class Menus(QObject):
    """Made anew when the language changes. On macOS, Qt reads Ctrl as the Command key.

    Commands are lambdas, so that the window loads its workings only when one is chosen.
    """

    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self._window = window
        window.rebuilding.connect(self._build)
        window.steps_loaded.connect(self._list_steps)

    def _build(self) -> None:
        bar = self._window.menuBar()
        self._window.commands.clear()
        for old in bar.findChildren(QMenu):
            old.deleteLater()
        bar.clear()
        self._file(bar.addMenu(_("&File")))
        self._edit(bar.addMenu(_("&Edit")))
        self._go(bar.addMenu(_("&Go")))
        self._languages(bar.addMenu(_("&Language")))
        self._help(bar.addMenu(_("&Help")))

    def _add(self, menu: QMenu, name: str, text: str, slot: Callable[[], object], *keys: Keys | str) -> QAction:
        """A standard key may have no binding on some system, so a plain one can follow it."""
        action = self._window.commands[name] = menu.addAction(text)
        action.setMenuRole(Roles.NoRole)
        action.triggered.connect(lambda: slot())
        found = ([QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key) for key in keys)
        action.setShortcuts(list({one.toString(): one for bindings in found for one in bindings}.values()))
        return action

    def _file(self, menu: QMenu) -> None:
        add, window = partial(self._add, menu), self._window
        add("new", _("New closing"), lambda: window.documents.new(), Keys.New)
        add("open", _("Open a closing…"), lambda: window.documents.open(), Keys.Open)
        self.recent = menu.addMenu(_("Recent closings"))
        self.recent.aboutToShow.connect(self._list_recent)
        add("example_health", _("Example: a health mutual"), partial(self._open_example, "health"))
        add("example", _("Example: a non-life mutual"), lambda: window.documents.open_example())
        examples = menu.addMenu(_("Examples of studies"))
        for name, example in study_examples().items():
            self._add(examples, f"example_{name}", example.title[language()], partial(self._open_example, name))
        menu.addSeparator()
        add("save", _("Save"), lambda: window.documents.save(), Keys.Save)
        add("save_as", _("Save as…"), lambda: window.documents.save(choose_name=True), Keys.SaveAs, "Ctrl+Shift+S")
        menu.addSeparator()
        add("import_workbook", _("Import a workbook…"), lambda: window.transfers.import_workbook())
        add("import_folder", _("Import a folder…"), lambda: window.transfers.import_folder())
        add("import_files", _("Import files…"), lambda: window.transfers.import_files())
        add("import_table", _("Import one table…"), lambda: window.transfers.import_table(), "Ctrl+I")
        add("refresh", _("Refresh from the same files…"), lambda: window.transfers.refresh(), "F5")
        menu.addSeparator()
        add("export_everything", _("Export everything…"), lambda: window.transfers.export_everything(), "Ctrl+Shift+E")
        add("export_report", _("Technical annex…"), lambda: window.transfers.export_results("report.pdf"), Keys.Print)
        add("export_workbook", _("Results workbook…"), lambda: window.transfers.export_results("results.xlsx"))
        add("export_inputs", _("Inputs as a workbook…"), lambda: window.transfers.export_inputs())
        add("export_template", _("Blank workbook…"), lambda: window.transfers.export_template())
        add("verify_export", _("Check an export…"), lambda: window.transfers.verify_export())
        menu.addSeparator()
        add("quit", _("Quit"), self._window.close, "Ctrl+Q").setMenuRole(Roles.QuitRole)

    def _open_example(self, name: str) -> None:
        self._window.documents.open_example(name)

    def _edit(self, menu: QMenu) -> None:
        add, window = partial(self._add, menu), self._window
        add("undo", _("Undo"), lambda: window.session.undo(), Keys.Undo)
        add("redo", _("Redo"), lambda: window.session.redo(), Keys.Redo, "Ctrl+Y")
        menu.addSeparator()
        # Grids and boxes have these keys themselves. The menu only shows them.
        for name, text, keys in (("copy", _("Copy"), Keys.Copy), ("paste", _("Paste"), Keys.Paste)):
            shown = QKeySequence(keys).toString(QKeySequence.SequenceFormat.NativeText)
            add(name, f"{text}\t{shown}", partial(_in_focus, name))
        add("paste_table", _("Paste a table…"), lambda: window.transfers.paste_table(), "Ctrl+Shift+V")

    def _go(self, menu: QMenu) -> None:
        window = self._window
        self._add(menu, "back", _("Previous step"), partial(window.move_by, -1), "Ctrl+PgUp")
        self._add(menu, "next", _("Next step"), partial(window.move_by, 1), "Ctrl+PgDown")
        menu.addSeparator()
        self._steps = menu

    def _list_steps(self, titles: list[tuple[str, str]]) -> None:
        """Once there is a wizard: the first window does not wait for the steps to load."""
        for number, (name, title) in enumerate(titles, start=1):
            keys = [f"Ctrl+{number}"] if number < 10 else []
            self._add(self._steps, f"step.{name}", title, partial(self._window.show_step, name), *keys)

    def _languages(self, menu: QMenu) -> None:
        group = QActionGroup(menu)
        for code, name in LANGUAGES.items():
            action = group.addAction(self._add(menu, code, name, partial(self._window.set_language, code)))
            action.setCheckable(True)
            action.setChecked(code == language())

    def _help(self, menu: QMenu) -> None:
        window = self._window
        self._add(menu, "help", _("Help on this step"), window.show_help, "F1", Keys.HelpContents)
        self._add(menu, "keys", _("Keyboard shortcuts"), partial(window.show_help, "keyboard"))
        self._add(menu, "about", _("About Margelle"), window.show_about).setMenuRole(Roles.AboutRole)

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in self._window.preferences.recent:
            action = self.recent.addAction(str(path).replace("&", "&&"))
            action.triggered.connect(lambda _checked=False, path=path: self._window.documents.open(path))
        if self.recent.isEmpty():
            self.recent.addAction(_("None yet.")).setEnabled(False)


def _in_focus(command: str) -> None:
    """An input grid's `paste` is on the editor that holds it."""
    widget = QApplication.focusWidget()
    for owner in (widget, widget.parentWidget()) if widget else ():
        if callable(action := getattr(owner, command, None)):
            action()
            return
