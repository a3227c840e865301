"""One template on screen. A click on a cell says where it comes from, or why it is empty."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QDialog, QDialogButtonBox, QLineEdit, QWidget

from app.files.sheets.sheet import clipboard_sheet
from app.filing.templates import exhibits
from app.filing.templates.calculate.data_model import OpenAxis
from app.filing.templates.calculate.filing import Filing
from app.filing.templates.calculate.forms import Address, Form, Option
from app.filing.templates.calculate.layouts import Axis, Panel, Slot, translated
from app.filing.templates.calculate.returns import base_of
from app.filing.templates.calculate.typed import RATIO, is_her_line, with_typed_cells
from app.filing.templates.calculate.values import answer_of, as_option, headers_of, sheet_headers, sheet_name
from app.filing.templates.inputs import DOES_NOT_APPLY
from app.language import _
from app.model.display import as_text, from_text, show_exactly
from app.model.errors import InputError
from app.model.parsing import Cell, cell_text, is_dash
from app.ui import theme
from app.ui.dialogs import reporting, tooltip
from app.ui.explanation import Explanation
from app.ui.session import Session
from app.ui.widgets.basics import button, column, label, line
from app.ui.widgets.forms import ComboBox, editable_text
from app.ui.widgets.grid import COPY_ROLE, LEFT, RIGHT, Grid, GridModel, Index, Role, styled

_LABELS_WIDTH, _COLUMN_WIDTH, _ANSWER_WIDTH, _HEADING_LINES = 400, 128, 520, 3
_UNKNOWN = "?"


class BlockModel(GridModel):
    filing: Filing
    form: Form
    block = Panel()

    def slot(self, row: int, column: int) -> Slot | None:
        return self.form.layout.slot(self.block.rows[row].code, self.block.columns[column].code)

    def address(self, row: int, column: int) -> Address:
        return self.form.address(self.block.rows[row].code, self.block.columns[column].code)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical and section < len(self.block.rows):
            if role == Role.ToolTipRole:
                return tooltip(exhibits.row_label(self.block.rows[section], self.filing))
            if role == Role.FontRole and not self.block.rows[section].code:
                return styled(bold=True)
        return super().headerData(section, orientation, role)

    def row_title(self, row: int) -> str:
        axis = self.block.rows[row]
        if ":" in axis.code:
            return axis.labels[-1]
        return "\N{EN SPACE}".join([axis.code, *[""] * axis.depth, exhibits.row_label(axis, self.filing)]).lstrip(" ")

    def heading(self, column: int, role: int) -> Any:
        axis = self.block.columns[column]
        if role == Role.ToolTipRole:
            return tooltip(" › ".join(map(translated, axis.labels)))
        return self.titles[column] if role == Role.DisplayRole else None

    def cell(self, row: int, column: int, role: int) -> Any:
        if (slot := self.slot(row, column)) is None:
            return theme.tint(theme.muted(), 0.35) if role == Role.BackgroundRole else None
        if (entry := self.form.entry(*self.address(row, column)[2:])) is None:
            return None
        if role in (Role.DisplayRole, COPY_ROLE):
            value = exhibits.shown_value(entry, slot, self.form, self.filing)
            if role == COPY_ROLE and isinstance(entry.value, Option):
                return as_text(entry.value.code)
            if role == COPY_ROLE:
                return show_exactly(value, grouped=False) if isinstance(value, float) else as_text(value or "")
            return _UNKNOWN if value is None else exhibits.cell_text(value, slot.kind)
        if role == Role.ToolTipRole and slot.kind == "text" and entry.value:
            return tooltip(str(self.cell(row, column, Role.DisplayRole)))
        if role == Role.TextAlignmentRole:
            return LEFT if slot.kind == "text" else RIGHT
        if role == Role.BackgroundRole and entry.value is None:
            return theme.tint(theme.warning(), 0.18)
        if role == Role.ForegroundRole and entry.number is not None and slot.kind == "amount":
            return theme.accent()
        return styled(italic=True) if role == Role.FontRole and entry.typed else None


def _new_lines(form: Form, table: str, count: int) -> list[Axis]:
    last = max((int(name) for name in form.lines.get(table, ()) if is_her_line(name)), default=0)
    return [Axis(f"{table}:{last + number}", (_("New line"),)) for number in range(1, count + 1)]


def _key(form: Form) -> str:
    return f"{form.public} {exhibits.short_name(form)}"


class SheetDialog(QDialog):
    """Asks for the headers of another sheet."""

    def __init__(self, parent: QWidget, form: Form) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Add a sheet"))
        self.setMinimumWidth(520)
        self.editors: dict[OpenAxis, ComboBox | QLineEdit] = {}
        body = column(parent=self, margin=12)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        for header in headers_of(form.layout):
            options = {one.code: str(as_option(one)) for one in header.answers.answers} if header.answers else {}
            editor = self.editors[header] = ComboBox(options, translated(header.label)) if options else QLineEdit()
            body.addWidget(label(translated(header.label)))
            body.addWidget(editor)
        body.addWidget(buttons)

    def sheet(self) -> str:
        texts = {
            header: editor.value if isinstance(editor, ComboBox) else "".join(editor.text().split())
            for header, editor in self.editors.items()
        }
        return sheet_name({header: text for header, text in texts.items() if text})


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
        self.grid.add_action(_("Paste"), self.paste, QKeySequence.StandardKey.Paste)
        self.grid.add_action(_("Remove what was typed"), self.clear, QKeySequence.StandardKey.Delete)
        self._forms: dict[str, Form] = {}
        self._had_focus = False  # the view is greyed after each edit, which takes the focus from it
        self._add_sheet = button(_("Add a sheet…"), self._ask_sheet, "add_sheet")
        self.answer = ComboBox(name=_("Your answer"), chosen=self._type)
        self.answer.setFixedWidth(360)
        self.answer.setMaxVisibleItems(20)
        self.where, self.how = label(role="strong"), label()
        self.typed = QLineEdit()
        self.typed.setAccessibleName(_("Your value"))
        self.typed.setFixedWidth(230)
        self.typed.returnPressed.connect(self._type)
        self._enter = button(_("Type this cell"), self._type, "type_cell")
        beneath = line((column(self.where, self.how, spacing=0), 1), self.answer, self.typed, self._enter)
        column(
            line((self.template, 1), (self.table, 1), self._add_sheet), (self.grid, 1), beneath, parent=self, margin=8
        )
        self._describe()

    def show_exhibits(self, _exhibits: object) -> None:
        """It shows a filing instead."""

    def show_filing(self, filing: Filing | None) -> None:
        self.filing = filing
        self._forms = {_key(one): one for one in (filing.forms if filing else ())}
        self._offer()
        if filing and self.isVisible() and self._had_focus:
            self.grid.setFocus()
        self._had_focus = False

    def _offer(self) -> None:
        public = _("Public {template}")
        titles = {key: (public if one.public else "{template}") for key, one in self._forms.items()}
        self.template.offer(
            {key: titles[key].format(template=exhibits.form_title(one)) for key, one in self._forms.items()}
        )
        self.show_choice()

    def show_choice(self) -> None:
        self._add_sheet.hide()
        if self.filing is None:
            self.table.offer({})
            self.model.reshape([], 0)
            self._describe()
            return
        form = self._forms[self.template.value]
        self._add_sheet.setVisible(not form.public and any(not one.optional for one in headers_of(form.layout)))
        blocks = {next(iter(block.titles)): block for block in form.layout.blocks}
        titles = {code: block.titles[code] for code, block in blocks.items()}
        titles |= {one.model.code: one.model.title for one in form.layout.open_tables.values()}
        self.table.offer({code: f"{code} · {translated(title)}" for code, title in titles.items()})
        if (block := blocks.get(self.table.value)) is None:
            number = self.table.value.rpartition(".")[2]
            block = form.panel(number)
            block.rows.extend(_new_lines(form, number, 1))
        index, is_same = self.grid.currentIndex(), block.titles == self.model.block.titles
        current = (index.row(), index.column()) if is_same and index.isValid() else None
        if not is_same or len(block.rows) != self.model.height:
            self.model.reshape([], 0)
        self.model.filing, self.model.form, self.model.block = self.filing, form, block
        self.model.reshape([self._wrapped(one.labels, one.code) for one in block.columns], len(block.rows))
        if len(block.columns) == 1 and any(slot.answers for slot in form.layout.slots.values()):
            self.grid.setColumnWidth(0, _ANSWER_WIDTH)
        if current and self.grid.currentIndex() != self.model.index(*current):
            self.grid.setCurrentIndex(self.model.index(*current))
        self.grid.setAccessibleName(exhibits.form_title(form))
        self._describe()

    def show_cell(self, address: Address) -> None:
        """In whichever variant of its template this return holds."""
        wanted = base_of(address.template), address.sheet
        form = next((one for one in self._forms.values() if (base_of(one.layout.code), one.sheet) == wanted), None)
        if form is None:
            return
        self.template.choose(_key(form))
        self.show_choice()
        if slot := form.layout.slot(address.row, address.column):
            panels = (block.titles for block in form.layout.blocks if slot.table in block.titles)
            self.table.choose(next(iter(next(panels, [slot.table]))))
            self.show_choice()
            rows, columns = ([one.code for one in axes] for axes in (self.model.block.rows, self.model.block.columns))
            row = rows.index(address.row) if address.row in rows else len(rows) - 1
            index = self.model.index(row, columns.index(address.column) if address.column in columns else 0)
            self.grid.setCurrentIndex(index)
            self.grid.scrollTo(index)
            (self.answer if slot.answers else self.typed).setFocus()

    def _ask_sheet(self) -> None:
        dialog = SheetDialog(self, self.model.form)
        if dialog.exec():
            self.add_sheet(dialog.sheet())
        dialog.deleteLater()

    def add_sheet(self, sheet: str) -> None:
        """It joins the return once something is typed in it."""
        form = Form(self.model.form.layout, sheet)
        with reporting(self):
            if all(sheet_headers(table, sheet) is None for table in form.layout.tables.values()):
                raise InputError(_("This template has no such sheet."))
            self._forms.setdefault(_key(form), form)
            self._offer()
            self.template.choose(_key(form))
            self.show_choice()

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
            return self.model.address(index.row(), index.column()), slot
        return None

    def _describe(self) -> None:
        current = self._current()
        answers = current[1].answers if current else None
        for widget in (self.answer, self.typed, self._enter):
            widget.setEnabled(current is not None and not self.model.form.public)
            widget.setVisible((widget is self.answer) == bool(answers))
        self.typed.clear()
        self.typed.setPlaceholderText("")
        if current is None or self.filing is None:
            self.where.setText(exhibits.form_basis(self.model.form, self.filing) if self.filing else "")
            self.how.setText(_("Click a cell to see where it comes from. A grey cell is not to be filled."))
            return
        (address, slot), entry = current, self.model.form.entry(*current[0][2:])
        self.where.setText(f"{address} · {exhibits.cell_label(self.filing, address)}")
        self.how.setText(_(entry.how) if entry else _("The closing has nothing for this cell."))
        self.typed.setPlaceholderText(_("Amount in euros") if slot.kind == "amount" else "")
        if answers:
            options = {one.code: str(as_option(one)) for one in answers.answers}
            self.answer.offer({"": _("Choose an answer"), **options, DOES_NOT_APPLY: _("It does not apply")})
            self.answer.choose(answer_of(slot, entry.value).code if entry and entry.typed and entry.value else "")
        elif entry and entry.typed:
            value = exhibits.shown_value(entry, slot, self.model.form, self.filing)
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
            self._edit([(*current, self.answer.value if current[1].answers else self.typed.text())])

    def _edit(self, cells: list[tuple[Address, Slot, str]]) -> None:
        if cells and not self.model.form.public:
            with reporting(self):
                self._had_focus = True
                self._session.edit(with_typed_cells(self._session.closing, cells))

    def clear(self) -> None:
        places = [(index.row(), index.column()) for index in self.grid.selectionModel().selectedIndexes()]
        self._edit([(self.model.address(*at), slot, "") for at in places if (slot := self.model.slot(*at))])

    def paste(self) -> None:
        """From the current cell, as the grid is laid out. An open table grows to take it all."""
        if self.filing and self.grid.currentIndex().isValid():
            with reporting(self):
                self._edit(self._pasted(clipboard_sheet(QApplication.clipboard().text()).cells))

    def _pasted(self, lines: Sequence[Sequence[Cell]]) -> list[tuple[Address, Slot, str]]:
        form, block, index = self.model.form, self.model.block, self.grid.currentIndex()
        table, is_open, _name = block.rows[-1].code.partition(":")
        rows = [*block.rows[:-1], *_new_lines(form, table, len(lines))] if is_open else block.rows
        cells = []
        for down, texts in enumerate(lines, start=index.row()):
            for across, text in enumerate(map(cell_text, texts), start=index.column()):
                if not text.strip() or is_dash(text):
                    continue
                is_inside = down < len(rows) and across < len(block.columns)
                if not is_inside or not (slot := form.layout.slot(rows[down].code, block.columns[across].code)):
                    problem = _("“{text}” falls on a grey cell, or outside the table. Nothing was pasted.")
                    raise InputError(problem.format(text=text[:60]))
                cells.append((form.address(rows[down].code, block.columns[across].code), slot, from_text(text)))
        return cells
