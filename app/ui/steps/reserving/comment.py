"""Her comment on a choice."""

from collections.abc import Iterable

from PySide6.QtWidgets import QWidget

from app.closing.reserving.editing import comments_of, with_comment
from app.closing.reserving.inputs.tables import subject_name
from app.language import _
from app.ui.session import Session
from app.ui.widgets.basics import column, label, line
from app.ui.widgets.forms import ComboBox, ParagraphEdit

_LINES = 4


class CommentBox(QWidget):
    """It turns to the choice that was last made, or to the cell that was last clicked."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._segment, self._kind = session, "", ""
        self._subjects: list[str] = []
        self._shown = ("", "", "")  # the segment, the triangle and the subject that the text is about
        self.subject = ComboBox(name=_("Choice"))
        self.subject.activated.connect(self._show_text)
        self.text = ParagraphEdit(tabChangesFocus=True, placeholderText=_("Why. It appears in the exports."))
        self.text.setObjectName("comment")
        self.text.setAccessibleName(_("Comment"))
        self.text.setFixedHeight(_LINES * self.fontMetrics().lineSpacing() + 14)
        self.text.left.connect(self._store)
        heading = line(label(_("Comment on"), "strong", wrap=False), (self.subject, 1), spacing=4)
        column(heading, self.text, parent=self, margin=2, spacing=3)

    def show_segment(self, segment: str, kind: str, subjects: Iterable[str]) -> None:
        current = [self.subject.value] if segment == self._segment and self.subject.value else []
        self._segment, self._kind, self._subjects = segment, kind, list(subjects)
        self._offer(*current)

    def turn_to(self, subject: str) -> None:
        if self._segment:
            self._store()
            self._offer(subject)
            self.subject.choose(subject)
            self._show_text()

    def _comments(self) -> dict[str, str]:
        closing = self._session.closing
        return comments_of(closing, self._segment, self._kind) if self._segment in closing.segments else {}

    def _offer(self, *more: str) -> None:
        self.subject.offer({key: subject_name(key) for key in (*self._subjects, *self._comments(), *more)})
        self._show_text()

    def _show_text(self) -> None:
        wanted = (self._segment, self._kind, self.subject.value or "")
        if wanted != self._shown:
            self._store()
        if not self.text.document().isModified():
            text = self._comments().get(wanted[2], "")
            self._shown = wanted
            if text != self.text.toPlainText():
                self.text.setPlainText(text)

    def _store(self) -> None:
        if self.text.document().isModified():
            self.text.document().setModified(False)
            if all(self._shown) and self._shown[0] in self._session.closing.segments:
                self._session.edit(with_comment(self._session.closing, *self._shown, self.text.toPlainText()))
