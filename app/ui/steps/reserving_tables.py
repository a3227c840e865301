"""One segment's rows of a reserving table, edited without their segment column."""

from collections.abc import Collection

from app.catalogue import CATALOGUE
from app.model.closing import Closing
from app.model.editing import Texts
from app.model.fields import Field, Value
from app.model.tables import Row
from app.ui.session import Session
from app.ui.widgets.editor import Editor
from app.ui.widgets.input_models import InputModel, TableModel


class _SegmentModel(TableModel):
    """Its `closing` holds this segment's rows alone."""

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


class SegmentEditor(Editor):
    model: _SegmentModel

    def show_segment(self, segment: str | None) -> None:
        self.setEnabled(segment is not None)
        if segment != self.model.segment:
            self.model.segment = segment
            self.error.say("")
            self._refresh()

    @staticmethod
    def _model_of(session: Session, table: str, segment: str) -> InputModel:
        return _SegmentModel(table, session.edit)
