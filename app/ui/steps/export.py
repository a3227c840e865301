"""Step 7."""

from PySide6.QtWidgets import QLayout

from app.closing.messages import is_warning
from app.engine.notices import Notice
from app.language import N_, _
from app.reports.exhibits import ChartExhibit
from app.ui.steps.step import Step
from app.ui.widgets.basics import button, column, holder, label, line
from app.ui.widgets.chart_view import ChartView
from app.ui.widgets.exhibit_views import ExhibitPage
from app.ui.widgets.forms import ComboBox


class ExportStep(Step):
    name = "export"
    title = N_("Export")
    question = N_("Are these the figures that I sign? Take them away as a workbook and charts.")

    def build(self) -> QLayout:
        self._charts: dict[str, ChartExhibit] = {}
        self._summary = ExhibitPage(["summary"])
        self._summary.figure_chosen.connect(self.figure_chosen)
        self.choice = ComboBox()
        self.choice.setAccessibleName(_("Chart"))
        self.choice.activated.connect(self._show_chart)
        self.preview = ChartView()
        self._chart_side = holder(
            column(
                line(
                    label(_("Chart"), wrap=False),
                    (self.choice, 1),
                    button(_("Save as PNG…"), lambda: self.preview.save("png"), "save_png"),
                    button(_("Save as PDF…"), lambda: self.preview.save("pdf"), "save_pdf"),
                ),
                (self.preview, 1),
                margin=8,
            )
        )
        self._needing_results = (
            button(_("Results workbook…"), self.transfers.export_workbook, "export_workbook"),
            button(_("Figures as JSON…"), self.transfers.export_json, "export_json"),
        )
        inputs = button(_("Inputs as a workbook…"), self.transfers.export_inputs, "export_inputs")
        return column(line(*self._needing_results, inputs, None), (line((self._summary, 2), (self._chart_side, 3)), 1))

    def shown_notices(self) -> list[Notice]:
        """Every warning once more, before the figures leave."""
        return [item for item in self.session.outcome.notices if is_warning(item)]

    def refresh(self) -> None:
        super().refresh()
        sections = self.session.sections
        for action in self._needing_results:
            action.setEnabled(self.session.outcome.results is not None)
        summary = sections["summary"].exhibits if "summary" in sections else ()
        self._summary.show_exhibits({exhibit.name: exhibit for exhibit in summary})
        charts = [
            (section.title, exhibit)
            for section in reversed(sections.values())
            for exhibit in section.exhibits
            if isinstance(exhibit, ChartExhibit)
        ]
        self._charts = {chart.name: chart for _title, chart in charts}
        self.choice.offer({chart.name: f"{title} › {chart.title}" for title, chart in charts})
        self._chart_side.setVisible(bool(charts))
        self._show_chart()

    def _show_chart(self) -> None:
        if self.choice.value:
            self.preview.show_exhibit(self._charts[self.choice.value])
