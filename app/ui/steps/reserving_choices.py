"""The side of the Reserving step: one segment's choices, and her comment on any of them."""

from collections.abc import Iterable

from PySide6.QtWidgets import QLineEdit, QWidget

from app.closing.reserving.calculate.segments import inputs_of
from app.closing.reserving.editing import with_comment
from app.closing.reserving.inputs.choices import (
    CHOICES,
    HIGHEST_TAIL,
    LOWEST_TAIL,
    SEED,
    SIMULATIONS,
    TAILS,
    THREADS,
    Factor,
    applicable,
    read_exclusions,
)
from app.closing.reserving.inputs.tables import COMMENTS, SEGMENTS, SELECTIONS, subject_name
from app.language import N_, _
from app.model.fields import Choice, Value
from app.model.tables import Table
from app.ui.session import Session
from app.ui.widgets.basics import column, holder, label, scrolling
from app.ui.widgets.forms import ComboBox, FieldsForm, SettingsForm

# The tail is one choice, shown as a list and, for a given factor, a number.
_TAIL = Choice("tail", N_("Tail"), CHOICES["tail"].help, default="none", options={**TAILS, "given": N_("Given factor")})
_TAIL_FACTOR = Factor("tail_factor", N_("Tail factor"), CHOICES["tail"].help, minimum=LOWEST_TAIL, maximum=HIGHEST_TAIL)
_APART = {
    "simulation": ("simulations", "seed", "process", "scaling"),
    "volatility": ("premium_volatility", "reserve_volatility"),
}
_FIRST = ("model", "average", "latest_years", "tail", "tail_factor")


class ChoicesPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._segment: str | None = None
        fields = {**CHOICES, "tail": _TAIL, "tail_factor": _TAIL_FACTOR}
        order = [*_FIRST, *(key for key in fields if key.startswith("tail")), *fields]
        self.form = FieldsForm((fields[key] for key in dict.fromkeys(order)), stacked=True)
        self.form.changed.connect(self._changed)
        self.comment = CommentBox(session)
        settings = SettingsForm(session, [SIMULATIONS, SEED, THREADS], stacked=True)
        self._shared = holder(
            column(label(_("Every segment"), "strong"), settings, label(_("This segment"), "strong"), spacing=2)
        )
        self._choices = scrolling(holder(column(self._shared, self.form, None, margin=2)))
        column((self._choices, 1), self.comment, parent=self)

    def show_segment(self, segment: str | None, kind: str) -> None:
        """`kind` is model, simulation or volatility."""
        closing, self._segment = self._session.closing, segment
        has_triangle = any(name == segment for _kind, name in closing.triangles)
        for part in (self._choices, self.comment):
            part.setVisible(segment is not None and (has_triangle or kind == "volatility"))
        if segment is None:
            return
        given = dict(closing.segment(segment))
        row = Table(SEGMENTS, (given,)).filled()[0]
        blended = any(one.get("segment") == segment and "model" in one for one in closing[SELECTIONS].rows)
        keys = applicable(row, blended)
        others = [key for apart in _APART.values() for key in apart]
        shown = [key for key in keys if (key in _APART[kind] if kind in _APART else key not in others)]
        # A segment's own number and seed are rare, and would be mistaken for the closing's.
        shown = [key for key in shown if key in given or key not in ("simulations", "seed")]
        is_factor = isinstance(row["tail"], float)
        self.form.show_only([*shown, *["tail_factor"] * (is_factor and "tail" in shown)])
        self.form.show_values({**given, "tail": "given", "tail_factor": row["tail"]} if is_factor else given)
        self._shared.setVisible(kind == "simulation")
        excluded = (f"{origin}:{step}" for origin, step in read_exclusions(row["exclude"] or ""))
        self.comment.show_segment(segment, [*keys, *excluded])

    def choose(self, key: str, value: Value | None) -> None:
        if self._segment is not None:
            self._session.edit(self._session.closing.with_row(SEGMENTS, {"segment": self._segment}, {key: value}))

    def _changed(self, key: str, value: Value | None) -> None:
        if key == "tail" and value == "given":
            current = self._session.closing.segment(str(self._segment)).get("tail")
            value = current if isinstance(current, float) else 1.0
        elif key == "tail" and value == "none":
            value = None
        key = "tail" if key == "tail_factor" else key
        self.choose(key, value)
        self.comment.turn_to(key)


class CommentBox(QWidget):
    """It turns to the choice that was last made, or to the ratio that was last clicked."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._segment = session, ""
        self._subjects: list[str] = []
        self._shown = ("", "")  # the segment and the subject that the text is about
        self.subject = ComboBox(name=_("Choice"))
        self.subject.activated.connect(self._show_text)
        self.text = QLineEdit()
        self.text.setObjectName("comment")
        self.text.setAccessibleName(_("Comment"))
        self.text.setPlaceholderText(_("Why. It appears in the exports."))
        self.text.editingFinished.connect(self._store)
        column(label(_("Comment on"), "strong"), self.subject, self.text, parent=self, margin=2, spacing=3)

    def show_segment(self, segment: str, subjects: Iterable[str]) -> None:
        current = [self.subject.value] * (segment == self._segment and self.subject.value is not None)
        self._segment, self._subjects = segment, list(subjects)
        self._offer(*current)

    def turn_to(self, subject: str) -> None:
        self._offer(subject)
        self.subject.choose(subject)
        self._show_text()

    def _comments(self) -> dict[str, str]:
        rows = self._session.closing[COMMENTS].rows
        own = (row for row in rows if row.get("segment") == self._segment and "choice" in row)
        return {str(row["choice"]): str(row.get("comment", "")) for row in own}

    def _offer(self, *more: str) -> None:
        self.subject.offer({key: subject_name(key) for key in (*self._subjects, *self._comments(), *more)})
        self._show_text()

    def _show_text(self) -> None:
        wanted = (self._segment, self.subject.value or "")
        if wanted != self._shown or not self.text.isModified():
            self._shown = wanted
            self.text.setText(self._comments().get(wanted[1], ""))
            self.text.setCursorPosition(0)

    def _store(self) -> None:
        if self.text.isModified() and all(self._shown):
            self.text.setModified(False)
            closing, (segment, subject) = self._session.closing, self._shown
            self._session.edit(
                with_comment(closing, segment, inputs_of(closing, segment).modelled, subject, self.text.text())
            )
