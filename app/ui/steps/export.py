"""Step 7."""

from functools import partial

from PySide6.QtWidgets import QLayout, QTabWidget, QWidget

from app.catalogue import CATALOGUE
from app.engine.notices import Notice
from app.filing.reports.report import WORDING_SETTINGS
from app.language import _
from app.model.exhibits import ChartExhibit
from app.model.feature import studies_of
from app.ui.reports_page import ReportsPage
from app.ui.steps.states import every_warning
from app.ui.steps.step import StepView
from app.ui.templates import TemplatesPage
from app.ui.widgets.basics import button, column, holder, label, line
from app.ui.widgets.chart_view import ChartView
from app.ui.widgets.exhibit_views import ExhibitPage
from app.ui.widgets.forms import ComboBox, SettingsForm


class ExportView(StepView):
    def build(self) -> QLayout:
        transfers, export = self.transfers, self.transfers.export_results
        self._needing_results = (
            button(_("Export everything…"), transfers.export_everything, "export_everything"),
            button(_("Technical annex…"), partial(export, "report.pdf"), "export_report"),
            button(_("Results workbook…"), partial(export, "results.xlsx"), "export_workbook"),
            button(_("Audit workbook…"), partial(export, "audit.xlsx"), "export_audit"),
            button(_("Figures as JSON…"), partial(export, "results.json"), "export_json"),
        )
        inputs = button(_("Inputs as a workbook…"), transfers.export_inputs, "export_inputs")
        self.pages = QTabWidget()
        self.pages.addTab(self._summary_page(), _("Summary"))
        self.pages.addTab(self._report_page(), _("Annex"))
        self.templates = TemplatesPage(self.session, transfers)
        self.pages.addTab(self.templates, _("Templates"))
        self.reports = ReportsPage(self.session, transfers)
        self.pages.addTab(self.reports, _("Reports to write"))
        return column(line(*self._needing_results, inputs, None), (self.pages, 1))

    def _summary_page(self) -> QWidget:
        self._charts: dict[str, ChartExhibit] = {}
        self._summary = ExhibitPage(["summary"])
        self._summary.figure_chosen.connect(self.figure_chosen)
        self.choice = ComboBox(name=_("Chart"), chosen=self._show_chart)
        self.preview = ChartView()
        chooser = line(
            label(_("Chart"), wrap=False),
            (self.choice, 1),
            button(_("Save as PNG…"), lambda: self.preview.save("png"), "save_png"),
            button(_("Save as PDF…"), lambda: self.preview.save("pdf"), "save_pdf"),
        )
        self._chart_side = holder(column(chooser, (self.preview, 1), margin=8))
        return holder(line((self._summary, 2), (self._chart_side, 3)))

    def _report_page(self) -> QWidget:
        chapters = self.chapters = SettingsForm(self.session, [one.setting.key for one in CATALOGUE.chapters])
        wording = SettingsForm(self.session, WORDING_SETTINGS, with_help=True, stacked=True)
        sections = column(label(_("Sections"), "strong"), chapters, None)
        return holder(line((sections, 1), (wording, 2), margin=12, spacing=20))

    def shown_notices(self) -> list[Notice]:
        """Every warning once more, before the figures leave."""
        return every_warning(self.session.results)

    def refresh(self) -> None:
        super().refresh()
        absent = {name for name, study in studies_of(CATALOGUE).items() if not study.is_in(self.session.closing)}
        self.chapters.show_only(one.setting.key for one in CATALOGUE.chapters if one.key not in absent)
        sections = self.session.sections
        for action in self._needing_results:
            is_audit, results = action.objectName() == "export_audit", self.session.results
            action.setEnabled(results.is_closed if is_audit else results.is_finished)
        self._summary.show_exhibits(self.session.exhibits("summary"))
        charts = [
            (section.title, exhibit)
            for section in reversed(sections.values())
            for exhibit in section.exhibits
            if isinstance(exhibit, ChartExhibit)
        ]
        # The slower charts arrive later, and must not change what she is looking at.
        charts.sort(key=lambda chart: chart[1].name != "risk_margin.waterfall")
        self._charts = {chart.name: chart for _title, chart in charts}
        self.choice.offer({chart.name: f"{title} › {chart.title}" for title, chart in charts})
        self._chart_side.setVisible(bool(charts))
        self._show_chart()

    def _show_chart(self) -> None:
        if self.choice.value:
            self.preview.show_exhibit(self._charts[self.choice.value])
