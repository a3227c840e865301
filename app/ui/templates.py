"""The templates in the Export step. They are filled in a worker, and only while they are in sight."""

from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHeaderView, QWidget

from app.filing.templates import exhibits
from app.filing.templates.calculate.filing import Filing, fill_templates
from app.filing.templates.inputs import DECLARATIONS
from app.language import _
from app.model.results import Results
from app.ui.session import Session
from app.ui.template_view import TemplateView
from app.ui.transfers import Transfers
from app.ui.widgets.basics import ErrorLine, button, column, label, line
from app.ui.widgets.editor import Editor
from app.ui.widgets.exhibit_views import ExhibitTabs
from app.ui.widgets.table import TableView
from app.ui.workers import Job, Runner

_WARNINGS_SHOWN = 2


def _show_whole_texts(_name: str, view: TableView) -> None:
    view.grid.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)


class TemplatesPage(QWidget):
    def __init__(self, session: Session, transfers: Transfers) -> None:
        super().__init__()
        self._session = session
        self._filled: Results | None = None
        self.runner = Runner(session)  # which stops it before closing
        self.runner.finished.connect(self._receive)
        self.view = TemplateView(session)
        self.tabs = ExhibitTabs(
            {_("Checks"): ["templates.failures", "templates.checks"], _("Cells left empty"): ["templates.empty"]}
        )
        for page in self.tabs.pages:
            page.view_added.connect(_show_whole_texts)
        self.tabs.add_first(_("Templates"), self.view)
        for declaration in DECLARATIONS:
            self.tabs.add_input(_(declaration.label), partial(Editor, session, declaration.name), [declaration.name])
        self.verdict, self.warnings = label(role="strong"), ErrorLine()
        self._exports = (
            button(_("Workbook…"), partial(transfers.export_results, "templates.xlsx"), "templates_xlsx"),
            button(_("CSV for filing…"), partial(transfers.export_results, "templates.csv"), "templates_csv"),
        )
        heading = line((column(self.verdict, label(_(exhibits.NO_XBRL), "note"), spacing=0), 1), *self._exports)
        column(heading, self.warnings, (self.tabs, 1), parent=self, margin=8)
        self._show(None)
        session.edited.connect(self._grey)
        session.computed.connect(self._fill)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._fill()

    def _grey(self) -> None:
        self.runner.cancel()
        self._filled = None
        self.view.setEnabled(False)

    def _fill(self) -> None:
        results = self._session.results
        if not self.isVisible() or self._session.is_stale or results is self._filled:
            return
        self._grey()
        self._filled = results
        if not results.is_closed:
            self._show(None)
        else:
            self.runner.start(lambda _progress: fill_templates(results))

    def _receive(self, job: Job) -> None:
        filing = None
        try:
            filing = job.result()
        finally:
            self._show(filing)

    def _show(self, filing: Filing | None) -> None:
        self.view.show_filing(filing)
        self.view.setEnabled(True)
        for action in self._exports:
            action.setEnabled(filing is not None)
        self.verdict.setText(exhibits.verdict(filing) if filing else _("Nothing to show yet."))
        warnings = list(filing.warnings) if filing else []
        more = [_("The workbook lists the other warnings.")] * (len(warnings) > _WARNINGS_SHOWN)
        self.warnings.say("\n".join([*warnings[:_WARNINGS_SHOWN], *more]))
        makers = (exhibits.failures_table, exhibits.checks_table, exhibits.empty_cells_table)
        tables = [make(filing) for make in makers] if filing else []
        self.tabs.show_exhibits({table.name: table for table in tables if table.rows})
