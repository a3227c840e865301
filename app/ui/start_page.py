"""The first page: new, open, recent, or an example."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QListWidgetItem, QWidget

from app.files.examples import study_examples
from app.language import _
from app.ui import theme
from app.ui.widgets.basics import button, column, holder, label, line, list_box


class StartPage(QWidget):
    def __init__(self, commands: Mapping[str, QAction], recent: Sequence[Path], reopen: Callable[[Path], None]) -> None:
        def offered(command: str, name: str = "", role: str = "large") -> QWidget:
            return button(commands[command].text(), commands[command].trigger, name or command, role)

        super().__init__()
        self.recent = list_box(_("Recent closings"))
        self.recent.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        for path in recent:
            QListWidgetItem(f"{path.stem}\n{path.parent}", self.recent)
        if not recent:
            nothing = QListWidgetItem(_("None yet."), self.recent)
            nothing.setFlags(Qt.ItemFlag.NoItemFlags)
            nothing.setForeground(theme.muted())
        self.recent.itemActivated.connect(lambda item: reopen(recent[self.recent.row(item)]))
        actions = column(
            *map(offered, ("example_health", "example", "new", "open")),
            offered("import_folder", "start_import"),
            spacing=8,
        )
        choices = line((actions, 2), (column(label(_("Recent closings"), "strong"), self.recent), 3), spacing=28)
        purpose = _("Your Solvency II closing, from claims triangles to the risk margin. Nothing leaves this computer.")
        examples = (offered(f"example_{name}", role="") for name in study_examples())
        studies = column(label(_("Examples of studies"), "note"), line(*examples))
        content = holder(column(label("Margelle", "brand"), label(purpose, "note"), choices, studies, spacing=16))
        content.setFixedWidth(max(720, studies.sizeHint().width()))
        self.setMinimumSize(content.width() + 20, 420)
        column(None, line(None, content, None), None, None, parent=self)
