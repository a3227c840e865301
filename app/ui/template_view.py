"""One template on screen. A click on a cell says where it comes from, or why it is empty."""

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QApplication, QLineEdit, QWidget

from app.filing.templates import exhibits
from app.filing.templates.calculate.filing import RATIO, Filing, with_typed_cell
from app.filing.templates.calculate.forms import Address, Form
from app.filing.templates.calculate.layouts import Panel, Slot, translated
from app.language import _
from app.model.display import as_text, show_exactly
from app.ui import theme
from app.ui.dialogs import reporting, tooltip
from app.ui.explanation import Explanation
from app.ui.session import Session
from app.ui.widgets.basics import button, column, label, line
from app.ui.widgets.forms import ComboBox, editable_text
from app.ui.widgets.grid import COPY_ROLE, LEFT, RIGHT, Grid, GridModel, Index, Role, styled

_LABELS_WIDTH, _COLUMN_WIDTH, _HEADING_LINES = 400, 128, 3
_UNKNOWN = "?"


class BlockModel(GridModel):
    filing: Filing
    form: Form
    block = Panel()

    def slot(self, row: int, column: int) -> Slot | None:
        return self.form.layout.slots.get((self.block.rows[row].code, self.block.columns[column].code))

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical and section < len(self.block.rows):
            if role == Role.ToolTipRole:
                return tooltip(exhibits.row_label(self.block.rows[section], self.filing))
            if role == Role.FontRole and not self.block.rows[section].code:
                return styled(bold=True)
        return super().headerData(section, orientation, role)

    def row_title(self, row: int) -> str:
        axis = self.block.rows[row]
        return "\N{EN SPACE}".join([axis.code, *[""] * axis.depth, exhibits.row_label(axis, self.filing)]).lstrip(" ")

    def heading(self, column: int, role: int) -> Any:
        axis = self.block.columns[column]
        if role == Role.ToolTipRole:
            return tooltip(" › ".join(map(translated, axis.labels)))
        return self.titles[column] if role == Role.DisplayRole else None

    def cell(self, row: int, column: int, role: int) -> Any:
        if (slot := self.slot(row, column)) is None:
            return theme.tint(theme.muted(), 0.35) if role == Role.BackgroundRole else None
        if (entry := self.form.entries.get((slot.row.code, slot.column.code))) is None:
            return None
        if role in (Role.DisplayRole, COPY_ROLE):
            value = exhibits.cell_value(entry, slot.kind, self.form, self.filing)
            if role == COPY_ROLE:
                return show_exactly(value, grouped=False) if isinstance(value, float) else as_text(value or "")
            return _UNKNOWN if value is None else exhibits.cell_text(value, slot.kind)
        if role == Role.TextAlignmentRole:
            return LEFT if slot.kind == "text" else RIGHT
        if role == Role.BackgroundRole and entry.value is None:
            return theme.tint(theme.warning(), 0.18)
        if role == Role.ForegroundRole and entry.number is not None and slot.kind == "amount":
            return theme.accent()
        return styled(italic=True) if role == Role.FontRole and entry.typed else None


class TemplateView(QWidget):
    figure_chosen = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.filing: Filing | None = None
        self.template, self.table = ComboBox(name=_("Template")), ComboBox(name=_("Table"))
        for box in (self.template, self.table):
            box.setMaxVisibleItems(30)
            box.activated.connect(self.show_choice)
        self.model = BlockModel()
        self.grid = Grid(self.model)
        self.grid.horizontalHeader().setDefaultSectionSize(_COLUMN_WIDTH)
        self.grid.verticalHeader().setMaximumWidth(_LABELS_WIDTH)
        self.grid.verticalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        self.grid.selectionModel().currentChanged.connect(self._describe)
        self.grid.clicked.connect(self._click)
        self.grid.activated.connect(self._click)
        self.where, self.how = label(role="strong"), label()
        self.typed = QLineEdit()
        self.typed.setAccessibleName(_("Your value"))
        self.typed.setFixedWidth(190)
        self.typed.returnPressed.connect(self._type)
        self._enter = button(_("Type this cell"), self._type, "type_cell")
        beneath = line((column(self.where, self.how, spacing=0), 1), self.typed, self._enter)
        column(line((self.template, 1), (self.table, 1)), (self.grid, 1), beneath, parent=self, margin=8)
        self._describe()

    def show_exhibits(self, _exhibits: object) -> None:
        """It shows a filing instead."""

    def show_filing(self, filing: Filing | None) -> None:
        self.filing = filing
        self._forms = {f"{one.public} {exhibits.short_name(one)}": one for one in (filing.forms if filing else ())}
        public = _("Public {template}")
        titles = {key: (public if one.public else "{template}") for key, one in self._forms.items()}
        self.template.offer(
            {key: titles[key].format(template=exhibits.form_title(one)) for key, one in self._forms.items()}
        )
        self.show_choice()

    def show_choice(self) -> None:
        if self.filing is None:
            self.table.offer({})
            self.model.reshape([], 0)
            self._describe()
            return
        form = self._forms[self.template.value]
        blocks = {next(iter(block.titles)): block for block in form.layout.blocks}
        self.table.offer({code: f"{code} · {translated(block.titles[code])}" for code, block in blocks.items()})
        block = blocks[self.table.value]
        if block is not self.model.block:
            self.model.reshape([], 0)
        self.model.filing, self.model.form, self.model.block = self.filing, form, block
        self.model.reshape([self._wrapped(one.labels, one.code) for one in block.columns], len(block.rows))
        self.grid.setAccessibleName(exhibits.form_title(form))
        self._describe()

    def _wrapped(self, labels: tuple[str, ...], code: str) -> str:
        """A column's label on a few lines, above its code. A heading is kept where the label says little alone."""
        repeated = sum(one.labels[-1] == labels[-1] for one in self.model.block.columns) > 1
        words = " › ".join(map(translated, labels if repeated else labels[-1:])).split(" ")
        metrics, room, lines = self.fontMetrics(), _COLUMN_WIDTH - 16, [""]
        for word in words:
            longer = f"{lines[-1]} {word}".strip()
            if not lines[-1] or len(lines) == _HEADING_LINES + repeated or metrics.horizontalAdvance(longer) <= room:
                lines[-1] = longer
            else:
                lines.append(word)
        return "\n".join([*(metrics.elidedText(one, Qt.TextElideMode.ElideRight, room) for one in lines), code])

    def _current(self) -> tuple[Address, Slot] | None:
        index = self.grid.currentIndex()
        if self.filing and index.isValid() and (slot := self.model.slot(index.row(), index.column())):
            return self.model.form.address(slot.row.code, slot.column.code), slot
        return None

    def _describe(self) -> None:
        current = self._current()
        for widget in (self.typed, self._enter):
            widget.setEnabled(current is not None and not self.model.form.public)
        self.typed.clear()
        self.typed.setPlaceholderText("")
        if current is None or self.filing is None:
            self.where.setText(exhibits.form_basis(self.model.form) if self.filing else "")
            self.how.setText(_("Click a cell to see where it comes from. A grey cell is not to be filled."))
            return
        (address, slot), entry = current, self.filing.entry(current[0])
        self.where.setText(f"{address} · {exhibits.cell_label(self.filing, address)}")
        self.how.setText(_(entry.how) if entry else _("The closing has nothing for this cell."))
        self.typed.setPlaceholderText(_("Amount in euros") if slot.kind == "amount" else "")
        if entry and entry.typed:
            value = exhibits.cell_value(entry, slot.kind, self.model.form, self.filing)
            if isinstance(value, float):
                value = editable_text(RATIO, value) if slot.kind == "ratio" else show_exactly(value, grouped=False)
            self.typed.setText(value or "")

    def _click(self, _index: Index) -> None:
        # With Shift or Control she is selecting cells to copy.
        selecting = QApplication.keyboardModifiers() != Qt.KeyboardModifier.NoModifier
        if self.filing and not selecting and (current := self._current()) and current[1].kind == "amount":
            shown = exhibits.with_cell(self.filing, current[0])
            if str(current[0]) in shown.known_figures and not any(
                one.isVisible() for one in self.findChildren(Explanation)
            ):
                Explanation(self, shown, self._session.exhibits(), str(current[0])).open()

    def _type(self) -> None:
        if current := self._current():
            with reporting(self):
                self._session.edit(with_typed_cell(self._session.closing, *current, self.typed.text()))
