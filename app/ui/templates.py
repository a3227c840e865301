"""The return in the Export step. It is filled in a worker, and only while it is in sight."""

from collections.abc import Callable
from datetime import date
from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHeaderView, QMessageBox, QStackedWidget, QWidget

from app.filing.templates import FEATURE, exhibits
from app.filing.templates.calculate.filing import Filing, fill_templates
from app.filing.templates.calculate.forms import Address
from app.filing.templates.calculate.layouts import translated
from app.filing.templates.calculate.returns import return_kinds, usual_module
from app.filing.templates.inputs import FILER
from app.filing.xbrl.export import SUFFIX, obstacles, xbrl_export
from app.filing.xbrl.reader import read_xbrl
from app.filing.xbrl.taking import taken_from
from app.language import _
from app.model.closing import VALUATION_DATE
from app.model.display import show_date
from app.model.results import Results
from app.model.summaries import signature
from app.model.tables import Declaration
from app.ui.dialogs import ask, commit_typing, pick_file, reporting, tell
from app.ui.session import Session
from app.ui.template_leads import Leads
from app.ui.template_view import TemplateView
from app.ui.transfers import Transfers
from app.ui.widgets.basics import ErrorLine, button, column, holder, label, line
from app.ui.widgets.editor import Editor
from app.ui.widgets.exhibit_views import ExhibitTabs
from app.ui.widgets.forms import ComboBox, SettingsForm
from app.ui.widgets.table import TableView
from app.ui.workers import Job, Runner, wait_for
from app.writers.templates_csv import templates_csv

_WARNINGS_SHOWN = 2


def _show_whole_texts(_name: str, view: TableView) -> None:
    view.grid.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)


def _workbook(filing: Filing) -> bytes:
    from app.writers.workbook.templates import templates_workbook

    return templates_workbook(filing, signature(filing.results))


def _reviewed(results: Results, module: str) -> Filing:
    """With the slow parts of its review, which the window must not wait for."""
    filing = fill_templates(results, module)
    _lists = filing.gaps, filing.faults, filing.corrections
    return filing


class _Tables(QWidget):
    """The inputs that only the templates read, one at a time."""

    def __init__(self, session: Session, tables: list[Declaration]) -> None:
        super().__init__()
        self._session, self._editors, self._stack = session, dict[str, Editor](), QStackedWidget()
        self.choice = ComboBox({one.name: _(one.label) for one in tables}, _("Table"), self._show)
        column(self.choice, (self._stack, 1), parent=self)
        self._show()

    def _show(self) -> None:
        if (name := self.choice.value) not in self._editors:
            self._editors[name] = Editor(self._session, name)
            self._stack.addWidget(self._editors[name])
        self._stack.setCurrentWidget(self._editors[name])


class TemplatesPage(QWidget):
    def __init__(self, session: Session, transfers: Transfers) -> None:
        super().__init__()
        self._session, self._transfers = session, transfers
        self._filled: tuple[Results, str] | None = None
        self._day: date | None = None
        self.runner = Runner(session)  # which stops it before closing
        self.runner.finished.connect(self._receive)
        self.view = TemplateView(session)
        self._build_tabs()
        kinds = {module: translated(kind.label) for module, kind in return_kinds().items()}
        self.kind = ComboBox(kinds, _("Return"), self._fill)
        self.verdict, self.warnings = label(role="strong"), ErrorLine()
        self._actions = (
            button(_("Write the XBRL file…"), self._write_xbrl, "templates_xbrl"),
            button(_("Workbook…"), partial(self._export, ".xlsx", _workbook), "templates_xlsx"),
            button(_("CSV…"), partial(self._export, ".csv", templates_csv), "templates_csv"),
            button(_("Take from an XBRL file…"), self._take, "templates_take"),
        )
        heading = line((self.kind, 1), *self._actions)
        column(heading, self.verdict, self.warnings, (self.tabs, 1), parent=self, margin=8)
        self._show(None)
        session.edited.connect(self._grey)
        session.computed.connect(self._fill)

    def _build_tabs(self) -> None:
        self.tabs = ExhibitTabs({_("Checks"): ["templates.checks"]})
        self.tabs.pages[0].view_added.connect(_show_whole_texts)
        self.tabs.add_first(_("Templates"), self.view)
        leads = _("Click a line to go to its cell.")
        self.missing = Leads(_("Missing"), leads, _("Nothing is missing."))
        self.failed = Leads(_("Failed checks"), leads, _("No check fails.") + " " + _(exhibits.LIMITS))
        self.due = Leads(_("What is due"), _("These are the answers of S.01.01. Click one to change it."), "")
        self.changes = Leads(_("Corrections"), _("What differs from the return that was locked."), "")
        for index, page in enumerate((self.due, self.missing, self.failed, self.changes), start=1):
            self.tabs.insertTab(index, page, page.title)
            page.chosen.connect(self._go_to)
        keys = [one.key for one in FILER]
        self.tabs.add_input(
            _("Filer"), lambda: holder(column(SettingsForm(self._session, keys, with_help=True), None, margin=8)), keys
        )
        tables = [one for one in FEATURE.inputs if isinstance(one, Declaration)]
        self.tabs.add_input(_("Tables"), partial(_Tables, self._session, tables), [one.name for one in tables])

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._fill()

    def _go_to(self, address: Address) -> None:
        self.tabs.setCurrentWidget(self.view)
        self.view.show_cell(address)

    def _grey(self) -> None:
        self.runner.cancel()
        self._filled = None
        for widget in (self.view, *self._actions):
            widget.setEnabled(False)

    def _fill(self) -> None:
        results = self._session.results
        if not self.isVisible() or self._session.is_stale:
            return
        if (day := results.closing[VALUATION_DATE]) and day != self._day:
            self._day = day
            self.kind.choose(usual_module(day))
        module = self.kind.value
        if self._filled and self._filled[0] is results and self._filled[1] == module:
            return
        self._grey()
        self._filled = results, module
        if not results.is_closed:
            self._show(None)
        else:
            self.runner.start(lambda _progress: _reviewed(results, module))

    def _receive(self, job: Job) -> None:
        filing = None
        try:
            with reporting(self):
                filing = job.result()
        finally:
            self._show(filing)

    def _show(self, filing: Filing | None) -> None:
        self.view.setEnabled(True)
        self.view.show_filing(filing)
        for action in self._actions:
            action.setEnabled(filing is not None)
        self.verdict.setText(exhibits.verdict(filing) if filing else _("Nothing to show yet."))
        warnings = exhibits.warnings(filing) if filing else []
        more = [_("The workbook lists the other warnings.")] * (len(warnings) > _WARNINGS_SHOWN)
        self.warnings.say("\n".join([*warnings[:_WARNINGS_SHOWN], *more]))
        self.tabs.show_exhibits({"templates.checks": exhibits.checks_table(filing)} if filing else {})
        for page, findings in (
            (self.due, exhibits.answers(filing) if filing else []),
            (self.missing, exhibits.missing(filing) if filing else []),
            (self.failed, [*filing.faults, *exhibits.failures(filing)] if filing else []),
            (self.changes, exhibits.changes(filing) if filing else []),
        ):
            page.show_findings(filing, findings)
            count = f" ({len(findings)})" if findings and page is not self.due else ""
            self.tabs.setTabText(self.tabs.indexOf(page), page.title + count)
        self.tabs.setTabVisible(self.tabs.indexOf(self.changes), bool(filing and filing.corrections))

    def _fresh(self) -> Callable[[Callable[[float], None]], Filing]:
        """Computed afresh, so that a file can never hold the figures from before the last edit."""
        commit_typing()
        compute, module = self._session.calculation(), self.kind.value
        return lambda progress: _reviewed(compute(progress)[0], module)

    def _export(self, suffix: str, write: Callable[[Filing], bytes]) -> None:
        fill = self._fresh()
        self._transfers.export(_("Templates"), suffix, lambda progress: write(fill(progress)))

    def _write_xbrl(self) -> None:
        with reporting(self):
            filing = wait_for(self, _("Recalculating…"), self._fresh())
            is_draft, failed = bool(obstacles(filing)), exhibits.failures(filing)
            if is_draft or failed:
                text = _("The return is not complete. A draft cannot be filed.") if is_draft else _("Some checks fail.")
                answers = {
                    "review": _("Review them"),
                    "write": _("Write a draft") if is_draft else _("Write it anyway"),
                }
                if ask(self, f"{text}\n{exhibits.verdict(filing)}", answers) == "review":
                    self.tabs.setCurrentWidget(self.missing if filing.gaps else self.failed)
                    return
            name = f"{filing.kind.module}-{filing.closing.valuation_date}" + f"-{_('draft')}" * is_draft
            self._transfers.export(name, SUFFIX, lambda _progress: xbrl_export(filing, is_draft))

    def _take(self) -> None:
        with reporting(self):
            path = pick_file(self, _("Choose an earlier return"), "XBRL (*.xbrl *.xml)")
            earlier, unplaced = wait_for(self, _("Reading…"), lambda _progress: read_xbrl(path))
            filing = wait_for(self, _("Recalculating…"), self._fresh())
            text = _("This return is at {day}. It fills only the cells that are empty here. What do you want to take?")
            answers = {"answers": _("Texts and answers"), "figures": _("Its figures too")}
            with_figures = (
                not filing.closing.lock and ask(self, text.format(day=show_date(earlier.day)), answers) == "figures"
            )
            taken = wait_for(self, _("Reading…"), lambda _progress: taken_from(filing, earlier, with_figures))
            self._session.edit(taken.closing)
            text = _("Texts and answers taken: {answers}. Figures taken: {figures}. Facts not understood: {unplaced}.")
            said = text.format(answers=taken.answers, figures=taken.figures, unplaced=unplaced)
            tell(self, said, QMessageBox.Icon.Information)
