"""A folder of her own files, on one screen. Nothing reaches the closing until she has seen what changes."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QDialog, QProgressBar, QWidget

from app.catalogue import CATALOGUE
from app.closing.gathering.gathered import Gathered, Outcome
from app.closing.gathering.gatherer import Gatherer
from app.closing.gathering.heading import SETTINGS
from app.closing.gathering.pieces import Piece, survey
from app.closing.gathering.questions import LEFT_OUT, SEGMENT_NAME, TABLE, Answer, Answers
from app.language import _
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.fields import Value
from app.ui.dialogs import commit_typing, pick_files, reporting
from app.ui.gather_panes import FileList, QuestionList
from app.ui.import_dialog import ImportDialog, remembered_here, table_filters
from app.ui.preferences import Preferences
from app.ui.targets import table_labels
from app.ui.widgets.basics import ErrorLine, button, column, holder, label, line, scrolling
from app.ui.widgets.forms import ComboBox, FieldsForm
from app.ui.widgets.notice_list import NoticeList
from app.ui.workers import STEPS, Job, Runner, never_back, wait_for

_SIDE = 430


class GatherDialog(QDialog):
    def __init__(self, parent: QWidget, closing: Closing, pieces: Sequence[Piece], preferences: Preferences) -> None:
        super().__init__(parent)
        self.gathered: Gathered | None = None
        self.given: dict[str, Answers] = {}  # by question, the latest last
        self._preferences = preferences
        self._gatherer = Gatherer(closing, pieces, remembered_here(preferences))
        self._runner = Runner(self)
        self.setWindowTitle(_("Your files"))
        self._build()
        self.resize(self.screen().availableSize().boundedTo(parent.window().size()) * 0.97)
        self._runner.finished.connect(self._show)
        self._runner.progressed.connect(self.progress.setValue)
        self._gather()

    @property
    def is_busy(self) -> bool:
        return self._runner.is_busy

    def done(self, result: int) -> None:
        self._runner.stop()
        super().done(result)

    def _build(self) -> None:
        self.forms = {key: FieldsForm([field]) for key, field in SETTINGS.items()}
        for form in self.forms.values():
            form.changed.connect(self._set)
        self.files = FileList()
        self.files.currentItemChanged.connect(self._show_file)
        self.files.itemDoubleClicked.connect(self._look)
        tables = {LEFT_OUT: _("Nothing: leave it out"), **table_labels()}
        self.table = ComboBox(tables, _("Taken for"), self._choose_table)
        self.table.setPlaceholderText(_("Unknown"))
        self._open = button(_("See how it is read…"), self._look, "look")
        self.reason, self.notices = label(), NoticeList()
        chosen = line(label(_("The selected sheet is"), wrap=False), (self.table, 1), self._open)
        self.changes, self.missing = label(), label()
        undertaking, *others = self.forms.values()
        heading = line((undertaking, 4), *((form, share) for form, share in zip(others, (3, 2), strict=True)))
        left = column(
            heading, (self.files, 5), chosen, self.reason, self.notices, (_titled(_("What changes"), self.changes), 3)
        )

        self.questions = QuestionList()
        self.questions.answered.connect(self._answer)
        self._count = label(role="strong")
        self._accept = button(_("Accept the proposals"), self._accept_proposals, "accept_proposals")
        asked = line((self._count, 1), self._accept)
        missing = _titled(_("Still missing"), self.missing)
        right = holder(column(asked, (scrolling(self.questions), 3), (missing, 1)), _SIDE)

        self.error, self._summary = ErrorLine(), label(role="note")
        self.progress = QProgressBar(maximum=STEPS, textVisible=False)
        self.confirm = button(_("Import"), self._import, "import")
        more, cancel = button(_("Add files…"), self._add_files, "add_files"), button(_("Cancel"), self.reject, "cancel")
        footer = line(more, (self._summary, 3), (self.progress, 1), cancel, self.confirm)
        column((line((left, 1), right, spacing=14), 1), self.error, footer, parent=self, margin=10)

    def _gather(self) -> None:
        answers = {key: text for settings in self.given.values() for key, text in settings.items()}
        gatherer = self._gatherer
        self.confirm.setEnabled(False)
        self.progress.setValue(0)
        self.progress.show()
        self._runner.start(lambda progress: gatherer.gather(answers, never_back(progress)))

    def _give(self, key: str, settings: Answers) -> None:
        self.given.pop(key, None)
        self.given[key] = settings
        self._gather()

    def _answer(self, key: str, answer: Answer) -> None:
        self._give(key, answer.settings)

    def _accept_proposals(self) -> None:
        self.given |= {key: answer.settings for key, answer in self.questions.accept_proposals().items()}
        self._gather()

    def _set(self, key: str, value: Value | None) -> None:
        # 1.234 would be asked about.
        text = "" if value is None else f"{value:f}" if isinstance(value, float) else SETTINGS[key].store(value)
        self._give(key, {key: text})

    def _add_files(self) -> None:
        with reporting(self):
            paths = pick_files(self, _("Add files"), table_filters())
            pieces = self._gatherer.pieces
            paths = [path for path in paths if all(path.absolute() != one.path for one in pieces)]
            more = wait_for(self, _("Reading…"), partial(survey, CATALOGUE, paths, beside=pieces))
            self._gatherer.pieces = [*pieces, *more]
            self._gather()

    def _selected(self) -> Outcome | None:
        return self.gathered.outcomes[self.files.row] if self.gathered and self.files.row >= 0 else None

    def _start_afresh(self, piece: Piece, settings: Answers) -> None:
        """Her earlier answers on this sheet were about another reading of it."""
        self.given = {key: old for key, old in self.given.items() if not key.startswith(f"{piece.name}.")}
        self._give(f"{piece.name}.", settings)

    def _choose_table(self) -> None:
        if outcome := self._selected():
            self._start_afresh(outcome.piece, {f"{outcome.piece.name}.{TABLE}": self.table.value})

    def _look(self) -> None:
        """Its cells, its columns and its range, as for a table that is imported alone."""
        if not (outcome := self._selected()) or not self._open.isEnabled():
            return
        piece, start = outcome.piece, (outcome.target, dict(outcome.taken.options)) if outcome.target.table else None
        dialog = ImportDialog(self, outcome.before, [piece.sheet], self._preferences, piece.path, start=start)
        dialog.confirm_as(_("Read it so"))
        dialog.exec()
        dialog.deleteLater()
        if dialog.result():
            target = dialog.chooser.target
            own = {**dialog.options, TABLE: target.table, SEGMENT_NAME: target.segment}
            settings = {f"{piece.name}.{key}": text for key, text in own.items()}
            if target.segment and (number := dialog.chooser.line.value):
                settings[f"{target.segment}.lob"] = str(number)
            self._start_afresh(piece, settings)

    def _show(self, job: Job) -> None:
        self.progress.hide()
        try:
            self.gathered = gathered = job.result()
        except InputError as error:
            self.error.say(CATALOGUE.for_window(error))
            return
        self.error.say("")
        for form in self.forms.values():
            form.show_values(gathered.closing.settings)
        self.files.show_outcomes(gathered.outcomes)
        if self.files.row < 0 and gathered.outcomes:
            first = next((index for index, one in enumerate(gathered.outcomes) if one.state == "refused"), 0)
            self.files.setCurrentIndex(self.files.model().index(first, 0))
        self._show_file()
        self.questions.show_questions(gathered.questions, (key for key, settings in self.given.items() if settings))
        self._count.setText(_("Open questions: {count}").format(count=len(gathered.questions)))
        self._accept.setEnabled(any(one.is_proposed for _title, one in gathered.questions))
        self.changes.setText(_bullets(gathered.changes) or _("Nothing."))
        self.missing.setText(_bullets(gathered.missing) or _("Nothing."))
        read = sum(one.state == "read" for one in gathered.outcomes)
        text = _("Sheets that will be imported: {read} of {count}. Undo brings everything back.")
        self._summary.setText(text.format(read=read, count=len(gathered.outcomes)))
        self.confirm.setEnabled(read > 0)

    def _show_file(self) -> None:
        if not (outcome := self._selected()):
            return
        has_cells = outcome.piece.is_held and not outcome.piece.sheet.is_empty
        self.table.choose(LEFT_OUT if outcome.state == "left_out" else outcome.target.table)
        self.table.setEnabled(has_cells)
        self._open.setEnabled(has_cells)
        reason = outcome.reason if has_cells or outcome.state != "unknown" else _("This file holds no table.")
        self.reason.setText(reason)
        self.reason.setVisible(bool(reason))
        self.notices.show_notices((), outcome.notices)

    def _import(self) -> None:
        commit_typing()
        if not self.is_busy:  # or she has just typed something, whose outcome she has not seen
            self.accept()


def _titled(title: str, text: QWidget) -> QWidget:
    return holder(column(label(title, "strong"), (scrolling(holder(column(text, None, margin=4))), 1), spacing=2))


def _bullets(texts: Sequence[str]) -> str:
    return "\n".join(f"• {text}" for text in texts)
