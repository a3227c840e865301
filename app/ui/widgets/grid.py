"""The table view under every grid: it copies to Excel and sizes its columns."""

import csv
import io
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QAction, QFont, QFontMetrics, QKeySequence
from PySide6.QtWidgets import QApplication, QHeaderView, QTableView

from app.language import _
from app.model.display import as_text

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
COPY_ROLE = Role.UserRole  # the cell as Excel should receive it
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
ROOT = QModelIndex()

_SAMPLED_ROWS = 40
_WIDEST = 400
StyleOption = Any  # a QStyleOptionViewItem, whose attributes PySide's stubs lack


class GridModel(QAbstractTableModel):
    """Subclasses set `titles` and `height`, and answer `cell`."""

    def __init__(self) -> None:
        super().__init__()
        self.titles: list[str] = []
        self.height = 0

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.height

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.titles)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        return self.cell(index.row(), index.column(), role)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return self.row_title(section) if role == Role.DisplayRole else None
        return self.heading(section, role) if section < len(self.titles) else None

    def cell(self, row: int, column: int, role: int) -> Any:
        raise NotImplementedError

    def heading(self, column: int, role: int) -> Any:
        return self.titles[column] if role == Role.DisplayRole else None

    def row_title(self, row: int) -> str:
        return str(row + 1)

    def reshape(self, titles: list[str], height: int) -> None:
        """With the same shape, the selection and the scroll position stay."""
        if (titles, height) == (self.titles, self.height):
            if titles and height:
                self.dataChanged.emit(self.index(0, 0), self.index(height - 1, len(titles) - 1))
        else:
            self.beginResetModel()
            self.titles, self.height = titles, height
            self.endResetModel()


def styled(bold: bool = False, italic: bool = False, struck: bool = False) -> QFont:
    font = QFont()
    font.setBold(bold)
    font.setItalic(italic)
    font.setStrikeOut(struck)
    return font


def two_lines(title: str) -> str:
    """A long heading, broken at the space nearest its middle."""
    spaces = [index for index, letter in enumerate(title) if letter == " "]
    if len(title) < 13 or not spaces:
        return title
    cut = min(spaces, key=lambda index: abs(2 * index - len(title)))
    return f"{title[:cut]}\n{title[cut + 1 :]}"


class Grid(QTableView):
    def __init__(self, model: GridModel) -> None:
        super().__init__()
        self.grid_model = model
        model.setParent(self)
        self.setModel(model)
        self.setAccessibleName(_("Results"))  # until it has a title of its own
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)  # Tab leaves the grid, unless a cell is being edited
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.horizontalHeader().setHighlightSections(False)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.add_action(_("Copy"), self.copy, QKeySequence.StandardKey.Copy)
        self.add_action(_("Copy the whole table"), self.copy_all)

    def add_action(self, text: str, slot: Any, shortcut: QKeySequence.StandardKey | None = None) -> QAction:
        action = self.addAction(text)
        action.triggered.connect(lambda: slot())
        if shortcut:
            action.setShortcut(shortcut)
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        return action

    def fit_columns(self) -> None:
        """From a sample of the rows: Qt's own fitting asks the model for every role of every cell."""
        model, font = self.grid_model, self.font()
        font.setBold(True)
        metrics = QFontMetrics(font)
        count = max(2, min(_SAMPLED_ROWS, 2000 // max(len(model.titles), 1)))
        rows = {*range(min(model.height, count)), *range(max(model.height - 2, 0), model.height)}
        for column in range(len(model.titles)):
            texts = [model.cell(row, column, Role.DisplayRole) or "" for row in rows]
            longest = sorted(set(texts), key=len)[-6:] + model.heading(column, Role.DisplayRole).split("\n")
            self.setColumnWidth(column, min(max(56, 18 + max(map(metrics.horizontalAdvance, longest))), _WIDEST))

    def full_height(self) -> int:
        """With every row in sight, and room for a scroll bar under them."""
        rows = self.grid_model.height * self.verticalHeader().defaultSectionSize()
        return rows + self.horizontalHeader().sizeHint().height() + self.horizontalScrollBar().sizeHint().height() + 4

    def copy(self) -> None:
        selected = self.selectionModel().selectedIndexes()
        rows, columns = sorted({index.row() for index in selected}), sorted({index.column() for index in selected})
        self._copy([[self.grid_model.cell(row, column, COPY_ROLE) for column in columns] for row in rows])

    def copy_all(self) -> None:
        model, columns = self.grid_model, range(len(self.grid_model.titles))
        rows = [[model.cell(row, column, COPY_ROLE) for column in columns] for row in range(model.height)]
        self._copy([[as_text(title) for title in model.titles], *(row for row in rows if any(row))])

    def _copy(self, rows: list[list[str]]) -> None:
        text = io.StringIO()
        csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
        QApplication.clipboard().setText(text.getvalue())
