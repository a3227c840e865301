"""Rows edited as a tree: its shape on the left, and the chosen row on the right."""

from functools import partial
from typing import Any

from PySide6.QtCore import QRect, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QDropEvent, QKeySequence, QPainter, QShortcut
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QLineEdit, QTreeWidget, QTreeWidgetItem, QWidget

from app.language import _
from app.model.errors import InputError
from app.model.fields import Value
from app.model.pages import RowTree
from app.model.results import Results
from app.ui import theme
from app.ui.dialogs import commit_typing
from app.ui.session import Session
from app.ui.widgets.basics import button, column, label, line, side_panel
from app.ui.widgets.forms import ComboBox, FieldsForm
from app.ui.widgets.grid import RIGHT, Index


class _Shape(QTreeWidget):
    dropped = Signal(QTreeWidgetItem)  # the current item, on this one

    def __init__(self, tree: RowTree) -> None:
        super().__init__()
        self.setObjectName(tree.name)
        self.setAccessibleName(_(tree.title))
        self.setHeaderLabels([_(heading) for heading in tree.headings])
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        self.setItemsExpandable(False)
        self.setRootIsDecorated(False)
        self.setDragDropMode(QAbstractItemView.DragDropMode.InternalMove)

    def dropEvent(self, event: QDropEvent) -> None:
        """Qt must not move the item itself: the tree is rebuilt from the closing."""
        event.setDropAction(Qt.DropAction.IgnoreAction)
        event.ignore()
        self.setState(QAbstractItemView.State.NoState)
        if target := self.itemAt(event.position().toPoint()):
            self.dropped.emit(target)

    def drawBranches(self, painter: QPainter, rect: QRect, index: Index) -> None:
        """Lines in place of arrows, so that the shape shows in every style."""
        painter.save()
        painter.setPen(theme.muted())
        x, middle, own = rect.right() - self.indentation() // 2, rect.center().y(), index
        while own.parent().isValid():
            goes_on = own.sibling(own.row() + 1, 0).isValid()
            if own is index:
                painter.drawLine(x, middle, rect.right() - 1, middle)
            if own is index or goes_on:
                painter.drawLine(x, rect.top(), x, rect.bottom() if goes_on else middle)
            x, own = x - self.indentation(), own.parent()
        painter.restore()


class TreeEditor(QWidget):
    def __init__(self, session: Session, tree: RowTree) -> None:
        super().__init__()
        self._session, self._tree = session, tree
        self._chosen = self._first = (next(iter(tree.forms)), 0)
        self._branches: dict[QTreeWidgetItem, Any] = {}
        self.shape = _Shape(tree)
        self.shape.currentItemChanged.connect(self._choose)
        self.shape.dropped.connect(self._drop)
        QShortcut(QKeySequence.StandardKey.Delete, self.shape, self.remove, context=Qt.ShortcutContext.WidgetShortcut)
        self.forms = {table: FieldsForm(fields) for table, fields in tree.forms.items()}
        for form in self.forms.values():
            form.changed.connect(self._change)
        self._remove = button(_("Delete"), self.remove, "delete_branch")
        actions = line(
            *(button(_(text), partial(self.add, table), name) for table, (name, text) in tree.additions.items()),
            self._remove,
            (label(_(tree.hint), "note"), 1),
        )
        self.remark = label(role="note")
        side = side_panel(*self.forms.values(), self.remark, width=350, margin=4)
        line((column(actions, (self.shape, 1)), 1), side, parent=self)
        session.edited.connect(self._rebuild)
        for signal in (session.computed, session.analysed):
            signal.connect(self._show_figures)
        self._rebuild()

    @property
    def branch(self) -> Any:
        return next((one for one in self._branches.values() if (one.table.name, one.index) == self._chosen), None)

    def add(self, table: str) -> None:
        commit_typing()
        closing = self._tree.added(self._session.closing, table, self.branch)
        self._chosen = (table, len(closing.table(table).rows) - 1)
        self._session.edit(closing)
        name = self.forms[table].editors[self._tree.forms[table][0].key]
        name.setFocus()
        if isinstance(name, QLineEdit):
            name.selectAll()

    def remove(self) -> None:
        commit_typing()
        if branch := self.branch:
            self._chosen = self._first
            self._session.edit(self._tree.removed(self._session.closing, branch))

    def _drop(self, item: QTreeWidgetItem) -> None:
        target = self._branches[item]
        if (branch := self.branch) and (group := target if target.is_group else target.holder):
            closing = self._tree.moved(self._session.closing, branch, group)
            QTimer.singleShot(0, self, lambda: self._session.edit(closing))  # once Qt has finished with the drag

    def _change(self, key: str, value: Value | None) -> None:
        if branch := self.branch:
            try:
                self._session.edit(self._tree.changed(self._session.closing, branch, key, value))
            except InputError as refusal:
                self.forms[branch.table.name].error.say(refusal.text)

    def _choose(self, item: QTreeWidgetItem | None) -> None:
        if branch := item and self._branches.get(item):
            self._chosen = (branch.table.name, branch.index)
            self.forms[branch.table.name].error.hide()
            self._show_form()
            self._show_figures()

    def _rebuild(self) -> None:
        position, self._branches = self.shape.verticalScrollBar().value(), {}
        self.shape.clear()
        items: dict[Any, QTreeWidgetItem] = {None: self.shape.invisibleRootItem()}
        for branch in self._tree.nodes(self._session.closing):
            item = items[branch] = QTreeWidgetItem(items[branch.holder], [branch.name, branch.kind])
            font = item.font(0)
            font.setBold(branch.is_group)
            item.setFont(0, font)
            item.setSizeHint(1, QSize(0, self.fontMetrics().height() + 8))
            for number in range(2, len(self._tree.headings)):
                item.setTextAlignment(number, RIGHT)
        self._branches = {item: branch for branch, item in items.items() if branch}
        self.shape.expandAll()
        self.shape.verticalScrollBar().setValue(position)
        if chosen := self.branch or next(iter(self._branches.values()), None):
            self.shape.setCurrentItem(items[chosen])
        self._show_form()
        self._show_figures()

    def _show_figures(self) -> None:
        session = self._session
        results = Results(session.closing) if session.is_stale else session.results
        figures = self._tree.figures(results, list(self._branches.values()))
        for item, texts in zip(self._branches, figures, strict=True):
            for number, text in enumerate(texts, 2):
                item.setText(number, text)
        self.remark.setText(self._tree.remark(results, self.branch) if self.branch else "")

    def _show_form(self) -> None:
        branch = self.branch
        self._remove.setEnabled(branch is not None)
        for table, form in self.forms.items():
            form.setVisible(branch is not None and branch.table.name == table)
        if branch is None:
            return
        form, closing = self.forms[branch.table.name], self._session.closing
        offers = self._tree.offers(closing, branch, list(self._branches.values()))
        for key, (nothing, names) in offers.items():
            if isinstance(box := form.editors.get(key), ComboBox):
                given = [str(branch.row[key])] if key in branch.row else []
                box.offer({None: nothing, **{name: name for name in (*names, *given)}})
                box.choose(branch.row.get(key))
        form.show_values(branch.row)
        form.show_only({*self._tree.relevant(branch), *branch.row})
