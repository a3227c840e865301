"""Importing one table. The preview is the import itself, done again in a worker after each choice."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QProgressBar, QSplitter, QWidget

from app.catalogue import CATALOGUE
from app.closing.curve.inputs import CURVE, CURVE_DATE
from app.closing.gathering.changes import changes, restated_notices
from app.closing.gathering.taking import segment_for
from app.closing.reserving.readers import NoSegment, with_declared_segments
from app.closing.solvency.messages import SolvencyNotices
from app.engine.notices import Notice
from app.files.importing import Imported, import_sheet, read_items, with_files
from app.files.options import Options
from app.files.reader import known_name, readers
from app.files.reading import Reading, year_closed
from app.files.recognition.habits import Habits, recall, with_habit
from app.files.recognition.targets import Target, likeliest, recognise
from app.files.sheets.sheet import TEXT_SUFFIXES, WORKBOOK_SUFFIXES, Sheet, range_name, read_sheets
from app.files.tables.columns import NO_COLUMN, Layout
from app.language import _
from app.model.closing import VALUATION_DATE, Closing
from app.model.errors import Ambiguity, InputError, Place
from app.model.exhibits import Exhibit, TableExhibit
from app.ui.dialogs import commit_typing, reporting
from app.ui.import_preview import RawCells, ReadingChoices, understood
from app.ui.preferences import Preferences
from app.ui.targets import TargetChooser, table_labels
from app.ui.widgets.basics import button, column, holder, label, line, scrolling, side_panel
from app.ui.widgets.forms import ComboBox
from app.ui.widgets.grid import Grid
from app.ui.widgets.notice_list import NoticeList
from app.ui.widgets.table import TableView
from app.ui.workers import STEPS, Job, Progress, Runner, wait_for

_READERS = readers(CATALOGUE)
_HABITS = "import_habits"
_LINES_OF_MESSAGES = 8
_WIDEST_COLUMN = 170  # a title must not push the figures out of sight


def remembered_here(preferences: Preferences) -> Habits:
    """Earlier versions kept her answers on the computer. Those of the project prevail."""
    habits: Habits = preferences.get(_HABITS, {})
    return habits


def table_filters(suffixes: tuple[str, ...] = (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES)) -> str:
    return f"{_('Tables')} ({' '.join('*' + suffix for suffix in suffixes)});;{_('All files')} (*)"


class ImportDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        closing: Closing,
        sheets: list[Sheet],
        preferences: Preferences,
        path: Path | None = None,
        table: str = "",
        start: tuple[Target, dict[str, str]] | None = None,
    ) -> None:
        """`start` is how the sheet is read so far, where it is one of a folder's."""
        super().__init__(parent)
        self.imported: Imported | None = None
        self.options: dict[str, str] = {}
        self._closing, self._path, self._table = closing, path, table
        self._sheets = [sheet for sheet in sheets if not sheet.is_empty] or sheets
        self._layout, self._asked, self._start, self._verb = Layout(), "", start, ""
        self._habits = {**remembered_here(preferences), **closing.imports.habits}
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

    def confirm_as(self, verb: str) -> None:
        self._verb = verb
        self.confirm.setText(verb)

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
        self.chooser = TargetChooser(self._closing, table_labels())
        self.chooser.changed.connect(self._read)
        self.choices = ReadingChoices()
        self.choices.changed.connect(self.set_option)
        self._recalled = label(_("Read in the same way as last time."), "note")
        self._forget = button(_("Forget my answers"), self._forget_answers, "forget_answers")
        sheet_row = holder(line(label(_("Sheet"), wrap=False), (self.sheets, 1)))
        side = side_panel(sheet_row, self.chooser, self.choices, self._recalled, self._forget, width=370, margin=4)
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
        self.changes = label(role="strong")
        footer = line(None, (self.progress, 1), button(_("Cancel"), self.reject, "cancel"), self.confirm)
        # Of one height whatever it says, so that the cells above stay where they are.
        said = column(line((self.message, 2), (self.answers, 1)), self.changes, self.notices, None, margin=2)
        messages = scrolling(holder(said))
        messages.setFixedHeight(_LINES_OF_MESSAGES * self.fontMetrics().lineSpacing())
        main = column((halves, 1), messages)
        column((line(side, (main, 1)), 1), footer, parent=self, margin=10)

    def _first_sheet(self) -> int:
        usual = {reader.usual_sheet for reader in _READERS.values()}
        tests: tuple[Callable[[Sheet], object], ...] = (
            lambda sheet: sheet.name in usual,
            partial(recall, self._habits),
            partial(recognise, CATALOGUE),
        )
        return next((index for test in tests for index, sheet in enumerate(self._sheets[:20]) if test(sheet)), 0)

    def _open_sheet(self) -> None:
        recalled = recall(self._habits, self.sheet)
        if recalled and not (recalled[0].table in _READERS and self._table in ("", recalled[0].table)):
            recalled = None
        if recalled:  # the file may be in the table already
            recalled[1].pop("existing", None)
        target, self.options = self._start or recalled or (self._likely(), {})
        self._recalled.setVisible(bool(recalled) and not self._start)
        self.raw.show_sheet(self.sheet)
        self.grid.fit_columns()
        segment = known_name(self._closing, target.segment)
        if segment not in self._closing.segments and not (self._start or recalled or self.sheet.name == target.name):
            named = segment_for(self._closing, self.sheet)
            segment = named if named in self._closing.segments else segment
        self.chooser.choose(Target(target.table, segment))

    def _likely(self) -> Target:
        if self._table:
            return Target(self._table)
        year = year_closed(self._closing)
        return recognise(CATALOGUE, self.sheet, year) or likeliest(CATALOGUE, self.sheet, year) or Target("")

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
            if not target.table:
                raise InputError(_("This sheet was not recognised. Choose its table on the left."))
            try:
                read = import_sheet(closing, sheet, target, options, progress)
            except NoSegment:  # she may see the triangle before she names it
                unnamed = Target(target.table, "…")
                return None, understood(closing, import_sheet(closing, sheet, unnamed, options, progress), unnamed)
            exhibits = understood(closing, read, target)
            if not any(isinstance(one, TableExhibit) and one.rows for one in exhibits):
                raise InputError(_("There is nothing to read. Check the file, the sheet and the range."))
            restated = restated_notices(closing, read.closing, read_items(closing, read.closing, target), sheet.file)
            notices = [
                *(replace(one, details={**one.details, "table": target.name}) for one in restated),
                *read.notices,
            ]
            return Imported(with_declared_segments(read.closing), tuple(notices)), exhibits

        self.imported = None
        self._forget.setVisible(any(key.startswith(("means.", "column.", "rates.")) for key in self.options))
        self.confirm.setEnabled(False)
        self.view.setEnabled(False)
        self.progress.setValue(0)
        self.progress.show()
        reading = self._reading(options)
        reader = _READERS.get(target.table)
        self._surveyor.start(lambda _progress: reader.layout(sheet, reading) if reader else Layout())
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
        self._show_changes()

    def _show_changes(self) -> None:
        """Both the text and the button say that something of hers is replaced."""
        after = self.imported.closing if self.imported else self._closing
        said = " ".join(changes(self._closing, after)) if self._is_replacing() else ""
        self.changes.setText(said)
        self.changes.setVisible(bool(said))
        replaces = said and self.options.get("existing") != "add"
        self.confirm.setText(self._verb or (_("Replace") if replaces else _("Import")))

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
        reader = _READERS.get(self.chooser.target.table)
        return triangles or bool(self.imported and reader and reader.replaces(self._closing, after))

    def _import(self) -> None:
        commit_typing()
        if self.imported:
            self.imported = replace(self.imported, closing=self._remembering(self.imported.closing))
            self.accept()

    def _remembering(self, closing: Closing) -> Closing:
        """Her answers, and the file to refresh from."""
        target, reading = self.chooser.target, self._reading(self.options)
        habits = with_habit(closing.imports.habits, self.sheet, target, self._layout, reading)
        keeps = self.options.get("existing") == "add" or bool(_READERS[target.table].folder)
        paths = dict.fromkeys(read_items(self._closing, closing, target), [self._path] if self._path else [])
        return with_files(replace(closing, imports=replace(closing.imports, habits=habits)), paths, keeps)
