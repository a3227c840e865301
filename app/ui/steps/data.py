"""Step 2."""

from functools import partial

from PySide6.QtWidgets import QFrame, QLayout, QWidget

from app.catalogue import CATALOGUE
from app.closing.periods.calculate.rolling import still_awaited
from app.closing.undertaking.checklist import UNLISTED, ChecklistItem, checklist
from app.engine.notices import Notice
from app.files.messages import ReadingNotices
from app.files.recognition.targets import Target
from app.language import _
from app.model.acceptance import ACCEPTED_WARNINGS, acceptance_of
from app.model.editing import blank_triangle
from app.model.feature import study_of
from app.model.parsing import fold
from app.ui.dialogs import ask, reporting
from app.ui.steps.accepting import toggle_acceptance
from app.ui.steps.locations import Location
from app.ui.steps.step import StepView
from app.ui.targets import choose_triangle
from app.ui.widgets.basics import button, column, holder, label, line, spring
from app.ui.widgets.checklist import Checklist, held_by, target_of
from app.ui.widgets.editor import Editor
from app.ui.widgets.exhibit_views import ExhibitPage
from app.ui.widgets.forms import ComboBox

_QUALITY, _LISTING, _SEGMENTS = Target("quality"), Target("claims"), Target("segments")
_EXHIBITS = {_QUALITY: ["data_quality", "data_findings"], _LISTING: ["listing_reconciliation", "listing_rejected"]}


class DataView(StepView):
    def build(self) -> QLayout:
        transfers = self.transfers
        self._items: dict[Target, ChecklistItem] = {}
        self._shown: Target | None = None
        self._asked: Target | None = None  # an empty table that her business does not call for
        self.page: QWidget = QWidget()
        self.tables = Checklist()
        self.tables.currentRowChanged.connect(self._show_current)
        self.others = ComboBox(name=_("Another table…"), chosen=lambda: self.open(self.others.value or _SEGMENTS))
        self._lacking = label()
        self._waive = button("", self._toggle_waiver, "waive")
        self._card = QFrame()
        self._card.setProperty("role", "card")
        line((self._lacking, 1), self._waive, parent=self._card, margin=8)
        self._pages = column(self._card, (self.page, 1))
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
        return column(buttons, (line(holder(column((self.tables, 1), self.others), width=330), (self._pages, 1)), 1))

    def open(self, target: Target) -> None:
        target = _LISTING if target.table == _LISTING.table else target
        if not self.tables.choose(target) and target.table in CATALOGUE.tables:
            self._asked = Target(target.table)
            self._list_tables()
            self.tables.choose(self._asked)

    def turn_to(self, location: Location) -> None:
        table, _dot, segment = location.source.partition(".")
        self.open(Target(table, segment))

    def refresh(self) -> None:
        super().refresh()
        if isinstance(self.page, ExhibitPage):
            self.page.show_exhibits(self.exhibits())

    def shown_notices(self) -> list[Notice]:
        """What blocks any step is said here too. A mere note on an import stays with its table."""
        shown, own = self._shown or _SEGMENTS, super().shown_notices()
        blocking = [one for one in self.session.results.notices if one.blocks and one not in own]
        if shown == _QUALITY:
            return [*blocking, *own]
        return [*blocking, *(one for one in own if CATALOGUE.is_warning(one) or _is_about(one, shown))]

    def _list_tables(self) -> None:
        closing = self.session.closing
        self._items = {target_of(one): one for one in checklist(closing, still_awaited(closing))}
        if self._asked and self._asked not in self._items:
            table = CATALOGUE.tables[self._asked.table]
            self._items[self._asked] = ChecklistItem(table, table.need or UNLISTED, "optional")
        checks = {_QUALITY: _("Data quality")}
        if any(item.code == ReadingNotices.listing_reconciled.code for item in self.session.reading_notices):
            checks[_LISTING] = _("Reconciliation to the listing")
        self.tables.show_items(list(self._items.values()), checks)
        others = {
            Target(name): _(table.label)
            for name, table in CATALOGUE.tables.items()
            if Target(name) not in self._items and not study_of(CATALOGUE, name) and table is not ACCEPTED_WARNINGS
        }
        self.others.offer({None: _("Another table…"), **dict(sorted(others.items(), key=lambda one: fold(one[1])))})
        self.others.choose(None)
        if self.tables.target is None:
            self.tables.choose(_SEGMENTS)
        self._show_card()

    def _show_current(self) -> None:
        target = self.tables.target
        if target is None or target == self._shown:
            return
        page: QWidget
        if target in _EXHIBITS:
            page = ExhibitPage(_EXHIBITS[target], _("Nothing to show yet."))
        elif target.table in CATALOGUE.triangles and not target.segment:
            page = spring()
        else:
            page = Editor(self.session, target.table, target.segment)
        self._pages.replaceWidget(self.page, page)
        self.page.hide()
        self.page.deleteLater()
        self.page, self._shown = page, target
        if isinstance(page, ExhibitPage):
            export = partial(button, _("Export the checks…"), self.transfers.export_checks, "export_checks")
            page.add_below(spring, 0)
            page.add_below(lambda: holder(line(export(), None)), 0)
        self._show_card()
        if self.isVisible():
            page.show()
            self.refresh()

    def _show_card(self) -> None:
        """Above an input that has not arrived: who has it."""
        item = self._items.get(self._shown or _SEGMENTS)
        texts = {
            "missing": _("Drop its file on the window, paste it or type it."),
            "awaited": _("Import it anew, or confirm it in the step Year to year."),
            "optional": _("Give it if you have it."),
        }
        if item is None or item.standing == "given" or not item.need.holder:
            self._card.hide()
            return
        waiver = acceptance_of(self.session.closing, item.notice) if item.standing == "waived" else None
        if waiver:
            self._lacking.setText(_("{place}: {text}").format(place=_("Not applicable"), text=waiver.reason))
        else:
            self._lacking.setText(f"{held_by(item)} {texts[item.standing]}")
        self._waive.setText(_("Reopen") if waiver else _("Not applicable…"))
        self._waive.setVisible(item.standing in ("missing", "waived") and item.need.can_be_waived)
        self._card.show()

    def _toggle_waiver(self) -> None:
        toggle_acceptance(self, self.session, self._items[self._shown or _SEGMENTS].notice)

    def _add_triangle(self) -> None:
        with reporting(self):
            closing, target = choose_triangle(self, self.session.closing)
            if (target.table, target.segment) in closing.triangles:
                ask(self, _("This segment has that triangle already."), {"replace": _("Replace it")})
            self.session.edit(closing.with_triangle(target.table, target.segment, blank_triangle(closing)))
            self.open(target)


def _is_about(notice: Notice, target: Target) -> bool:
    """A note that names no table concerns them all."""
    source = notice.imported_table or notice.where[0]
    return source in ("", target.table, target.name)
