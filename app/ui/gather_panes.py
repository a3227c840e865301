"""The panes of the screen that gathers a folder: its files, and its questions."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QStyle, QTreeWidget, QTreeWidgetItem, QWidget

from app.catalogue import CATALOGUE
from app.closing.gathering.exhibits import STATES, taken_as
from app.closing.gathering.gathered import Outcome
from app.closing.gathering.questions import Answer, Question
from app.language import _
from app.ui import theme
from app.ui.dialogs import tooltip
from app.ui.widgets.basics import column, holder, label
from app.ui.widgets.forms import ComboBox

_AGAIN = "again"
_WIDTHS = (250, 130, 215)


class FileList(QTreeWidget):
    """One row for each sheet, always in the same place."""

    def __init__(self) -> None:
        super().__init__()
        self.setRootIsDecorated(False)
        self.setAlternatingRowColors(True)
        self.setUniformRowHeights(True)
        self.setAccessibleName(_("Files"))
        self.setHeaderLabels([_("File"), _("Sheet"), _("Taken for"), _("Status")])
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        for index, width in enumerate(_WIDTHS):
            self.setColumnWidth(index, width)

    @property
    def row(self) -> int:
        return self.currentIndex().row()

    def show_outcomes(self, outcomes: Sequence[Outcome]) -> None:
        with QSignalBlocker(self):
            if self.topLevelItemCount() != len(outcomes):
                self.clear()
                self.addTopLevelItems([QTreeWidgetItem() for _outcome in outcomes])
            for index, one in enumerate(outcomes):
                if (item := self.topLevelItem(index)) is not None:
                    self._fill(item, one)

    def _fill(self, item: QTreeWidgetItem, outcome: Outcome) -> None:
        icon, status = _status(outcome)
        item.setIcon(3, self.style().standardIcon(icon))
        is_idle = outcome.state in ("left_out", "unknown") and not outcome.questions
        for index, text in enumerate((outcome.piece.file, outcome.piece.sheet_name, taken_as(outcome), status)):
            item.setText(index, text)
            item.setToolTip(index, tooltip(text))
            item.setData(index, Qt.ItemDataRole.ForegroundRole, theme.muted() if is_idle else None)


def _status(outcome: Outcome) -> tuple[QStyle.StandardPixmap, str]:
    icons = QStyle.StandardPixmap
    if outcome.questions:
        return icons.SP_MessageBoxQuestion, _("Questions: {count}").format(count=len(outcome.questions))
    if outcome.state == "read" and (count := sum(map(CATALOGUE.is_warning, outcome.notices))):
        return icons.SP_MessageBoxWarning, _("Read. Warnings: {count}").format(count=count)
    icon = {"read": icons.SP_DialogApplyButton, "refused": icons.SP_MessageBoxCritical}.get(outcome.state)
    return icon or icons.SP_MessageBoxInformation, _(STATES[outcome.state])


class QuestionList(QWidget):
    """A question stays in its place once it is answered, so that she can change her mind. New ones come last."""

    answered = Signal(str, object)  # the question's key, and the answer

    def __init__(self) -> None:
        super().__init__()
        self.boxes: dict[str, ComboBox] = {}
        self.open: dict[str, Question] = {}
        self._asked: dict[str, Question] = {}
        self._cards: dict[str, QWidget] = {}
        self._none = label(_("Nothing is in doubt."), "note")
        self._list = column(self._none, spacing=8)
        column(self._list, None, parent=self, margin=(0, 0, 6, 0))

    def show_questions(self, questions: Iterable[tuple[str, Question]], answered: Iterable[str]) -> None:
        self.open, kept = {}, set(answered)
        for title, question in questions:
            self.open[question.key] = question
            if question.key not in self.boxes:
                self._add(title, question)
            self._offer(question)
        for key, card in self._cards.items():
            card.setVisible(key in self.open or key in kept)
        self._none.setVisible(all(card.isHidden() for card in self._cards.values()))

    def accept_proposals(self) -> dict[str, Answer]:
        proposed = {key: one.answers[0] for key, one in self.open.items() if one.is_proposed}
        for key in proposed:
            self.boxes[key].choose(0)
        return proposed

    def _add(self, title: str, question: Question) -> None:
        key = question.key
        box = self.boxes[key] = ComboBox(name=question.text, chosen=lambda: self._answer(key))
        box.setMaxVisibleItems(16)
        last = list(self._cards.values())[-1:]
        heading = [] if last and last[0].accessibleName() == title else [label(title, "note")]
        card = self._cards[key] = holder(column(*heading, label(question.text), box, spacing=2))
        card.setAccessibleName(title)
        self._list.addWidget(card)

    def _offer(self, question: Question) -> None:
        box, self._asked[question.key] = self.boxes[question.key], question
        proposal = _("Proposed: {answer}").format(answer=question.answers[0].label)
        box.setPlaceholderText(proposal if question.is_proposed else _("Your answer"))
        box.offer({**{index: one.label for index, one in enumerate(question.answers)}, _AGAIN: _("Ask me again")})
        box.choose(None)

    def _answer(self, key: str) -> None:
        """Asked again, it has the answers that her other answers have since made possible."""
        chosen = self.boxes[key].value
        self.answered.emit(key, Answer("", {}) if chosen == _AGAIN else self._asked[key].answers[chosen])
