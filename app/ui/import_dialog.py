"""Importing one table. The preview is the import itself, done again in a worker after each choice."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QProgressBar, QSplitter, QWidget

from app.catalogue import CATALOGUE
from app.closing.curve.inputs import CURVE, CURVE_DATE
from app.closing.reserving.readers import NoSegment, with_declared_segments
from app.closing.solvency.messages import SolvencyNotices
from app.engine.notices import Notice
from app.files.importing import Imported, import_sheet
from app.files.options import Options
from app.files.reader import declarations, known_name, readers
from app.files.reading import Reading, year_closed
from app.files.recognition.habits import recall, with_habit
from app.files.recognition.targets import Target, likeliest, recognise
from app.files.sheets.sheet import Sheet, range_name, read_sheets
from app.files.tables.columns import NO_COLUMN, Layout
from app.language import _
from app.model.closing import VALUATION_DATE, Closing
from app.model.errors import Ambiguity, InputError, Place
from app.model.exhibits import Exhibit, TableExhibit
from app.ui.dialogs import commit_typing, reporting
from app.ui.import_preview import RawCells, ReadingChoices, understood
from app.ui.preferences import Preferences
from app.ui.targets import TargetChooser
from app.ui.widgets.basics import button, column, holder, label, line, side_panel
from app.ui.widgets.forms import ComboBox
from app.ui.widgets.grid import Grid
from app.ui.widgets.notice_list import NoticeList
from app.ui.widgets.table import TableView
from app.ui.workers import STEPS, Job, Progress, Runner, wait_for

_READERS = readers(CATALOGUE)
_HABITS = "import_habits"
_WIDEST_COLUMN = 170  # a title must not push the figures out of sight


class ImportDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        closing: Closing,
        sheets: list[Sheet],
        preferences: Preferences,
        path: Path | None = None,
        table: str = "",
    ) -> None:
        super().__init__(parent)
        self.imported: Imported | None = None
        self.options: dict[str, str] = {}
        self._closing, self._preferences, self._path, self._table = closing, preferences, path, table
        self._sheets = [sheet for sheet in sheets if not sheet.is_empty] or sheets
        self._layout, self._asked = Layout(), ""
        self._exhibits: list[Exhibit] = []
        self._surveyor, self._reader = Runner(self), Runner(self)
        self.setWindowTitle(_("Import {name}").format(name=sheets[0].file))
        self._build()
        self.resize(self.screen().availableSize().boundedTo(parent.window().size()) * 0.95)
        self._surveyor.finished.connect(self._show_layout)
        self._reader.finished.connect(self._show_result)
        self._reader.progressed.connect(self.progress.setValue)
        self.sheets.choose(self._first_sheet())
        self._open_sheet()

    @property
    def sheet(self) -> Sheet:
        return self._sheets[int(self.sheets.value)]

    @property
    def is_busy(self) -> bool:
        return self._surveyor.is_busy or self._reader.is_busy

    def set_option(self, key: str, text: str | None) -> None:
        if key.startswith("column."):  # a column holds one thing
            taken = {name for name, old in self.options.items() if name.startswith("column.") and old == text}
            self.options = {name: old for name, old in self.options.items() if name not in taken or old == NO_COLUMN}
        elif key == "rates":
            self.options = {name: old for name, old in self.options.items() if not name.startswith("rates.")}
        self.options = {name: value for name, value in {**self.options, key: text}.items() if value is not None}
        if key == "encoding" and (path := self._path):
            with reporting(self):
                options = dict(self.options)
                self._sheets = wait_for(self, _("Reading…"), lambda progress: read_sheets(path, options, progress))
                self.raw.show_sheet(self.sheet)
        self._read()

    def done(self, result: int) -> None:
        self._surveyor.stop()
        self._reader.stop()
        super().done(result)

    def _build(self) -> None:
        self.sheets = ComboBox(dict(enumerate(one.name for one in self._sheets)), _("Sheet"), self._open_sheet)
        self.chooser = TargetChooser(self._closing, (*CATALOGUE.triangles, "claims", *declarations(CATALOGUE)))
        self.chooser.changed.connect(self._read)
        self.choices = ReadingChoices()
        self.choices.changed.connect(self.set_option)
        self._recalled = label(_("Read in the same way as last time."), "note")
        self._forget = button(_("Forget my answers"), self._forget_answers, "forget_answers")
        sheet_row = holder(line(label(_("Sheet"), wrap=False), (self.sheets, 1)))
        side = side_panel(sheet_row, self.chooser, self._recalled, self._forget, self.choices, width=370, margin=4)
        sheet_row.setVisible(bool(self._sheets[0].workbook))

        self.raw = RawCells()
        self.grid = Grid(self.raw)
        self.grid.setAccessibleName(_("In the file"))
        self.grid.horizontalHeader().setMaximumSectionSize(_WIDEST_COLUMN)
        selection = button(_("Read the selected cells"), self._use_selection, "use_selection")
        self.results = ComboBox(name=_("What was understood"), chosen=self._show_exhibit)
        self.view = TableView()
        halves = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False)
        halves.addWidget(holder(column(line((label(_("In the file"), "strong"), 1), selection), (self.grid, 1))))
        title = label(_("What was understood"), "strong", wrap=False)
        title.setMinimumHeight(selection.sizeHint().height())
        halves.addWidget(holder(column(line(title, (self.results, 1)), (self.view, 1))))
        halves.setSizes([1000, 1000])

        self.message, self.notices = label(role="error"), NoticeList()
        self.answers = ComboBox(name=_("Your answer"), chosen=lambda: self.set_option(self._asked, self.answers.value))
        self.answers.setPlaceholderText(_("Your answer"))
        self.progress = QProgressBar(maximum=STEPS, textVisible=False)
        self.confirm = button(_("Import"), self._import, "import")
        self._replaces = label(role="note")
        footer = line((self._replaces, 1), (self.progress, 1), button(_("Cancel"), self.reject, "cancel"), self.confirm)
        main = column((halves, 1), line((self.message, 2), (self.answers, 1)), self.notices)
        column((line(side, (main, 1)), 1), footer, parent=self, margin=10)

    def _first_sheet(self) -> int:
        habits = self._preferences.get(_HABITS, {})
        usual = {reader.usual_sheet for reader in _READERS.values()}
        tests: tuple[Callable[[Sheet], object], ...] = (
            lambda sheet: sheet.name in usual,
            partial(recall, habits),
            partial(recognise, CATALOGUE),
        )
        return next((index for test in tests for index, sheet in enumerate(self._sheets[:20]) if test(sheet)), 0)

    def _open_sheet(self) -> None:
        recalled = recall(self._preferences.get(_HABITS, {}), self.sheet)
        if recalled and not (recalled[0].table in _READERS and self._table in ("", recalled[0].table)):
            recalled = None
        likely = Target(self._table) if self._table else recognise(CATALOGUE, self.sheet)
        target, self.options = recalled or (likely or likeliest(CATALOGUE, self.sheet), {})
        segment = known_name(self._closing, target.segment or self.sheet.name)
        self._recalled.setVisible(bool(recalled))
        self.raw.show_sheet(self.sheet)
        self.grid.fit_columns()
        is_named = target.segment or segment in self._closing.segments
        self.chooser.choose(Target(target.table, segment if is_named else ""))

    def _forget_answers(self) -> None:
        self.options = {key: text for key, text in self.options.items() if key in ("range", "encoding")}
        self._recalled.hide()
        self._read()

    def _use_selection(self) -> None:
        for block in list(self.grid.selectionModel().selection())[:1]:  # type: ignore[call-overload]
            last_row = block.bottom() == self.raw.height - 1  # of a preview that may be cut short
            name = range_name(block.top(), block.left(), block.bottom(), block.right())
            alone = block.height() == block.width() == 1
            self.set_option(
                "range", name.partition(":")[0] if alone else name.rstrip("0123456789") if last_row else name
            )
            self.grid.clearSelection()

    def _read(self) -> None:
        sheet, target, options, closing = self.sheet, self.chooser.target, dict(self.options), self.chooser.prepared()
        options["sheet"] = sheet.name  # in EIOPA's workbook it says which curve is meant

        def work(progress: Progress) -> tuple[Imported | None, list[Exhibit]]:
            try:
                read = import_sheet(closing, sheet, target, options, progress)
            except NoSegment:  # she may see the triangle before she names it
                unnamed = Target(target.table, "…")
                return None, understood(closing, import_sheet(closing, sheet, unnamed, options, progress), unnamed)
            exhibits = understood(closing, read, target)
            if not any(isinstance(one, TableExhibit) and one.rows for one in exhibits):
                raise InputError(_("There is nothing to read. Check the file, the sheet and the range."))
            return Imported(with_declared_segments(read.closing), read.notices), exhibits

        self.imported = None
        self._forget.setVisible(any(key.startswith(("means.", "column.", "rates.")) for key in self.options))
        self.confirm.setEnabled(False)
        self.view.setEnabled(False)
        self.progress.setValue(0)
        self.progress.show()
        reading = self._reading(options)
        self._surveyor.start(lambda _progress: _READERS[target.table].layout(sheet, reading))
        self._reader.start(work)

    def _reading(self, options: Options) -> Reading:
        place = Place(self.sheet.file, self.chooser.target.name)
        return Reading(CATALOGUE, options, place, year=year_closed(self._closing))

    def _show_layout(self, job: Job) -> None:
        self._layout = Layout()
        with suppress(InputError):  # the import says it too
            self._layout = job.result()
        self.raw.show_layout(self._layout)
        self.choices.show_choices(self.sheet, self.chooser.target, self.options, self._layout)

    def _show_result(self, job: Job) -> None:
        self.progress.hide()
        self._exhibits, problem = [], None
        try:
            self.imported, self._exhibits = job.result()
        except InputError as error:
            problem = error
        if self._exhibits and self.imported is None:
            problem = InputError(_("Choose the segment on the left, or type the name of a new one."))
        self.message.setText(CATALOGUE.for_window(problem) if problem else "")
        self.message.setVisible(problem is not None)
        self.answers.setVisible(isinstance(problem, Ambiguity))
        if isinstance(problem, Ambiguity):
            self._asked = problem.setting
            self.answers.offer(problem.answers)
            self.answers.choose(None)
        self.notices.show_notices((), self._notices(self.imported) if self.imported else ())
        self.results.offer({index: one.title for index, one in enumerate(self._exhibits)})
        self.results.setVisible(len(self._exhibits) > 1)
        self._show_exhibit()
        self.view.setEnabled(True)
        self.confirm.setEnabled(self.imported is not None)
        self._replaces.setText(_("This replaces data in the closing. Undo brings them back.") * self._is_replacing())

    def _notices(self, imported: Imported) -> list[Notice]:
        """With the warning that the closing will give on the curve's date, while she can still pick another file."""
        day, due = imported.closing[CURVE_DATE], imported.closing[VALUATION_DATE]
        if self.chooser.target.table == CURVE.name and day and due and day != due:
            return [*imported.notices, SolvencyNotices.curve_date_differs(day=day)]
        return list(imported.notices)

    def _show_exhibit(self) -> None:
        exhibit = self._exhibits[self.results.value] if self._exhibits else None
        self.view.show_exhibit(exhibit if isinstance(exhibit, TableExhibit) else TableExhibit("", "", [], []))

    def _is_replacing(self) -> bool:
        after = self.imported.closing if self.imported else self._closing
        triangles = any(after.triangles.get(key) != old for key, old in self._closing.triangles.items())
        reader = _READERS[self.chooser.target.table]
        return triangles or (self.imported is not None and reader.replaces(self._closing, after))

    def _import(self) -> None:
        commit_typing()
        if self.imported:
            habits, reading = self._preferences.get(_HABITS, {}), self._reading(self.options)
            self._preferences.set(_HABITS, with_habit(habits, self.sheet, self.chooser.target, self._layout, reading))
            self.accept()
