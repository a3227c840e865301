"""The input tables and triangles of a closing, as grid models."""

from collections.abc import Callable, Collection, Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal

from app.catalogue import CATALOGUE
from app.language import N_, _
from app.model.closing import Closing
from app.model.display import as_text, show_exactly
from app.model.editing import Texts, delete_origins, delete_rows, development_labels, edit_table, edit_triangle
from app.model.errors import InputError
from app.model.fields import Field, Number, Rate, Value
from app.model.tables import TRIANGLE_AMOUNT, Row, TriangleTable
from app.ui import theme
from app.ui.dialogs import tooltip
from app.ui.widgets.forms import editable_text, parse_typed
from app.ui.widgets.grid import COPY_ROLE, LEFT, RIGHT, GridModel, Index, Role, two_lines

_ORIGIN = Field("origin", N_("Origin"), N_("The year, quarter or month in which the claims occurred."))
_NO_TRIANGLE = TriangleTable((), (), ())
_LONGEST_TITLE = 24  # letters


class InputModel(GridModel):
    """It sends each edited closing to `apply`. A spare row, the last, takes a new entry."""

    refused = Signal(str)

    def __init__(self, apply: Callable[[Closing], None]) -> None:
        super().__init__()
        self.closing = Closing(CATALOGUE)
        self._apply = apply
        self._names_rows = False

    def show(self, closing: Closing) -> None:
        self.closing = closing
        self.reshape(*self._shape())

    def enter(self, texts: Texts) -> bool:
        try:
            edited = self._edited(texts)
        except InputError as error:
            self.refused.emit(CATALOGUE.for_window(error))
            return False
        self._send(edited)
        return True

    def delete(self, rows: Collection[int]) -> None:
        self._send(self._without(rows))

    def _send(self, closing: Closing) -> None:
        self.refused.emit("")
        self._apply(closing)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        cell = (index.row(), index.column())
        return value == self.cell(*cell, Role.EditRole) or self.enter({cell: value})

    def row_title(self, row: int) -> str:
        if row >= self.height - 1:
            return "+"
        name = self.cell(row, 0, Role.DisplayRole) if self._names_rows else ""
        name = name if len(name) <= _LONGEST_TITLE else f"{name[: _LONGEST_TITLE - 1]}…"
        return f"{super().row_title(row)}  {name}".strip()

    def name_rows(self, is_wanted: bool) -> None:
        """While the first column is out of sight, the title of each row repeats it."""
        if is_wanted != self._names_rows:
            self._names_rows = is_wanted
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, self.height - 1)

    def heading(self, column: int, role: int) -> Any:
        if role == Role.ToolTipRole:
            return tooltip(_(self.field(column).help))
        return two_lines(self.titles[column]) if role == Role.DisplayRole else None

    def cell(self, row: int, column: int, role: int) -> Any:
        field, is_spare = self.field(column), row >= self.height - 1
        if role == Role.TextAlignmentRole:
            return RIGHT if isinstance(field, Number) else LEFT
        if role not in _ROLES:
            return None
        value = None if is_spare else self.value(row, column)
        if role == Role.DisplayRole:
            shown = field.default if value is None and not is_spare else value
            return "" if shown is None else field.show(shown)
        if role == Role.ForegroundRole:
            return theme.muted() if value is None else None
        if role == Role.BackgroundRole:
            return theme.tint(theme.warning(), 0.2) if value is None and field.required and not is_spare else None
        if role == COPY_ROLE and isinstance(field, Rate) and isinstance(value, float) and abs(value) > 1:
            return editable_text(field, value)  # pasted back, a bare 2.5 would be 2.5 %
        if role == COPY_ROLE and isinstance(value, float):
            return show_exactly(value, grouped=False)
        text = editable_text(field, value)
        return as_text(text) if role == COPY_ROLE else text

    def field(self, column: int) -> Field:
        raise NotImplementedError

    def value(self, row: int, column: int) -> Value | None:
        raise NotImplementedError

    def _shape(self) -> tuple[list[str], int]:
        raise NotImplementedError

    def _edited(self, texts: Texts) -> Closing:
        raise NotImplementedError

    def _without(self, rows: Collection[int]) -> Closing:
        raise NotImplementedError


_ROLES = {Role.DisplayRole, Role.EditRole, Role.ForegroundRole, Role.BackgroundRole, COPY_ROLE}


class TableModel(InputModel):
    def __init__(self, name: str, apply: Callable[[Closing], None]) -> None:
        super().__init__(apply)
        self._name = name

    def field(self, column: int) -> Field:
        return CATALOGUE.tables[self._name].columns[column]

    def value(self, row: int, column: int) -> Value | None:
        rows = self.closing.table(self._name).rows
        return rows[row].get(self.field(column).key) if row < len(rows) else None

    def _shape(self) -> tuple[list[str], int]:
        titles = [_(column.label) for column in CATALOGUE.tables[self._name].columns]
        return titles, len(self.closing.table(self._name).rows) + 1

    def _edited(self, texts: Texts) -> Closing:
        return edit_table(self.closing, self._name, texts, parse_typed)

    def _without(self, rows: Collection[int]) -> Closing:
        return delete_rows(self.closing, self._name, rows)


class ColumnsModel(TableModel):
    """A few columns of a table. What is pasted never reaches the others."""

    def __init__(self, name: str, apply: Callable[[Closing], None], keys: Sequence[str]) -> None:
        super().__init__(name, apply)
        self._all = list(CATALOGUE.tables[name].by_key)
        self._shown = [self._all.index(key) for key in keys]

    def field(self, column: int) -> Field:
        return super().field(self._shown[column])

    def _shape(self) -> tuple[list[str], int]:
        titles, height = super()._shape()
        return [titles[index] for index in self._shown], height

    def _edited(self, texts: Texts) -> Closing:
        columns = dict(enumerate(self._shown))
        return super()._edited({(row, columns.get(own, len(self._all))): text for (row, own), text in texts.items()})


class SegmentModel(TableModel):
    """One segment's rows, without their segment column. Its `closing` holds them alone."""

    segment: str | None = None
    _whole = Closing(CATALOGUE)

    def show(self, closing: Closing) -> None:
        self._whole = closing
        own = (row for row in closing.table(self._name).rows if row.get("segment") == self.segment)
        super().show(Closing(CATALOGUE).with_rows(self._name, own))

    def field(self, column: int) -> Field:
        return super().field(column + 1)

    def _shape(self) -> tuple[list[str], int]:
        titles, height = super()._shape()
        return titles[1:], height

    def _edited(self, texts: Texts) -> Closing:
        return self._merged(super()._edited({(row, column + 1): text for (row, column), text in texts.items()}))

    def _without(self, rows: Collection[int]) -> Closing:
        return self._merged(super()._without(rows))

    def _merged(self, part: Closing) -> Closing:
        rows = self._whole.table(self._name).rows
        place = next((index for index, row in enumerate(rows) if row.get("segment") == self.segment), len(rows))
        others = [row for row in rows if row.get("segment") != self.segment]
        name: dict[str, Value] = {"segment": str(self.segment)}
        own: list[Row] = [{**row, **name} for row in part.table(self._name).rows if row.keys() - name.keys()]
        return self._whole.with_rows(self._name, [*others[:place], *own, *others[place:]])


class TriangleModel(InputModel):
    def __init__(self, kind: str, segment: str, apply: Callable[[Closing], None]) -> None:
        super().__init__(apply)
        self._key = (kind, segment)

    @property
    def _triangle(self) -> TriangleTable:
        return self.closing.triangles.get(self._key, _NO_TRIANGLE)

    def field(self, column: int) -> Field:
        return TRIANGLE_AMOUNT if column else _ORIGIN

    def value(self, row: int, column: int) -> Value | None:
        triangle = self._triangle
        if row >= len(triangle.origins) or column > len(triangle.developments):
            return None
        return triangle.amounts[row][column - 1] if column else triangle.origins[row]

    def _shape(self) -> tuple[list[str], int]:
        labels = development_labels(self._triangle, len(self._triangle.developments) + 1)
        return [_(_ORIGIN.label), *labels], len(self._triangle.origins) + 1

    def _edited(self, texts: Texts) -> Closing:
        return self.closing.with_triangle(*self._key, edit_triangle(self._triangle, texts, parse_typed))

    def _without(self, rows: Collection[int]) -> Closing:
        return self.closing.with_triangle(*self._key, delete_origins(self._triangle, rows))
