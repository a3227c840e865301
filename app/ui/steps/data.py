"""Step 2."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QLayout, QWidget

from app.catalogue import CATALOGUE
from app.files.messages import ReadingNotices
from app.files.recognition.targets import Target
from app.language import _
from app.model.editing import blank_triangle
from app.ui.dialogs import ask, reporting
from app.ui.steps.step import StepView
from app.ui.targets import choose_triangle
from app.ui.widgets.basics import button, column, line, list_box, spring
from app.ui.widgets.editor import Editor
from app.ui.widgets.exhibit_views import ExhibitPage

_QUALITY, _LISTING, _SEGMENTS = Target("quality"), Target("claims"), Target("segments")
_EXHIBITS = {_QUALITY: ["data_quality", "data_findings"], _LISTING: ["listing_reconciliation", "listing_rejected"]}
# The other tables are edited in the step that uses them, and listed here once they have rows.
_TABLES = ("segments", "premiums", "cashflows", "curve", "counterparties", "capital")


class DataView(StepView):
    def build(self) -> QLayout:
        transfers = self.transfers
        self._targets: list[Target] = []
        self._shown: Target | None = None
        self.page: QWidget = QWidget()
        self.tables = list_box(_("Tables"), spacing=1)
        self.tables.setFixedWidth(260)
        self.tables.setWordWrap(True)
        self.tables.currentRowChanged.connect(self._show_current)
        export = button(_("Export the checks…"), transfers.export_checks, "export_checks")
        self._body = line(column((self.tables, 1), export), (self.page, 1))
        buttons = line(
            button(_("Import a workbook…"), transfers.import_workbook, "import_workbook"),
            button(_("Import a folder…"), transfers.import_folder, "import_folder"),
            *self.import_buttons("{}_table"),
            button(_("Refresh…"), transfers.refresh, "refresh"),
            button(_("Type a triangle…"), self._add_triangle, "add_triangle"),
            None,
            button(_("Blank workbook…"), transfers.export_template, "export_template"),
        )
        transfers.table_imported.connect(self.open)
        self.session.edited.connect(self._list_tables)
        self._list_tables()
        return column(buttons, (self._body, 1))

    def open(self, target: Target) -> None:
        target = _LISTING if target.table == _LISTING.table else target
        if target in self._targets:
            self.tables.setCurrentRow(self._targets.index(target))

    def refresh(self) -> None:
        super().refresh()
        if isinstance(self.page, ExhibitPage):
            self.page.show_exhibits(self.exhibits())

    def _list_tables(self) -> None:
        closing = self.session.closing
        titles = {_QUALITY: _("Data quality")}
        if any(item.code == ReadingNotices.listing_reconciled.code for item in self.session.reading_notices):
            titles[_LISTING] = _("Reconciliation to the listing")
        tables = {
            name: f"{_(CATALOGUE.tables[name].label)} ({len(closing.table(name).rows)})"
            for name in (*_TABLES, *closing.tables)
        }
        titles[_SEGMENTS] = tables["segments"]
        for kind, segment in sorted(closing.triangles, key=lambda key: (key[1].casefold(), key[0] != "paid")):
            titles[Target(kind, segment)] = f"{segment} · {_(CATALOGUE.triangles[kind].label)}"
        titles |= {Target(name): title for name, title in tables.items()}
        self._targets = list(titles)
        with QSignalBlocker(self.tables):
            self.tables.clear()
            self.tables.addItems(list(titles.values()))
            self.tables.setCurrentRow(self._targets.index(self._shown if self._shown in titles else _SEGMENTS))
        self._show_current()

    def _show_current(self) -> None:
        target = self._targets[max(self.tables.currentRow(), 0)]
        if target == self._shown:
            return
        if target in _EXHIBITS:
            page: QWidget = ExhibitPage(_EXHIBITS[target], _("Nothing to show yet."))
        else:
            page = Editor(self.session, target.table, target.segment)
        self._body.replaceWidget(self.page, page)
        self.page.hide()
        self.page.deleteLater()
        self.page, self._shown = page, target
        if isinstance(page, ExhibitPage):
            page.add_below(spring, 0)
            page.show_exhibits(self.exhibits())

    def _add_triangle(self) -> None:
        with reporting(self):
            closing, target = choose_triangle(self, self.session.closing)
            if (target.table, target.segment) in closing.triangles:
                ask(self, _("This segment has that triangle already."), {"replace": _("Replace it")})
            self.session.edit(closing.with_triangle(target.table, target.segment, blank_triangle(closing)))
            self.open(target)
