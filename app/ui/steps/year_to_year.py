"""After the seven steps: lock this closing, start the next one, compare two, and read the journal."""

from dataclasses import replace

from PySide6.QtWidgets import QLayout, QListWidget, QWidget

from app.catalogue import CATALOGUE
from app.closing.periods.calculate.locking import unlocked
from app.closing.periods.calculate.rolling import as_previous, item_name, kept, still_awaited, still_carried
from app.engine.notices import Notice
from app.files.project import SUFFIX, open_project
from app.language import _
from app.model.acceptance import unexplained
from app.model.journal import noted
from app.model.summaries import heading
from app.ui.dialogs import ask, commit_typing, pick_file, reporting
from app.ui.steps.locations import Location
from app.ui.steps.states import every_warning
from app.ui.steps.step import StepView
from app.ui.widgets.basics import button, column, holder, label, line
from app.ui.widgets.notice_list import NoticeList
from app.ui.workers import wait_for
from app.writers.locking import locked_whole


class YearToYearView(StepView):
    def build(self) -> QLayout:
        self._lock = button(_("Lock…"), self._toggle_lock, "lock")
        self._compared = label(role="note")
        buttons = line(
            self._lock,
            button(_("Next quarter…"), self._next_quarter, "next_quarter"),
            button(_("Next year…"), lambda: self.transfers.roll_wanted.emit(None), "roll"),
            button(_("Compare with…"), self._compare, "compare"),
            (self._compared, 1),
        )
        title = _("To renew")
        self.awaited = QListWidget()
        self.awaited.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.awaited.setAccessibleName(title)
        advice = label(
            _("Import or type each of these anew. Select those that have not changed, and confirm them."), "note"
        )
        keep = button(_("Confirm unchanged"), self._keep, "keep")
        self.carried = label(role="note")
        self._renewal = holder(column(label(title, "strong"), advice, (self.awaited, 1), keep, self.carried), width=330)
        return column(buttons, (line(self._renewal, (self.add_tabs(self.step.groups[""]), 1)), 1))

    def refresh(self) -> None:
        super().refresh()
        closing = self.session.closing
        self._lock.setText(_("Unlock…") if closing.lock else _("Lock…"))
        self._compared.setText(
            _("Compared with: {name}").format(name=heading(closing.previous)) if closing.previous else ""
        )
        self._items = still_awaited(closing)
        self.awaited.clear()
        self.awaited.addItems([item_name(CATALOGUE, item) for item in self._items])
        names = ", ".join(item_name(CATALOGUE, item) for item in still_carried(closing))
        self.carried.setText(_("May be carried: {names}.").format(names=names) if names else "")
        self._renewal.setVisible(bool(self._items))

    def _next_quarter(self) -> None:
        with reporting(self):
            self.transfers.roll_wanted.emit(self.session.closing.period.next_quarter_end)

    def _toggle_lock(self) -> None:
        commit_typing()
        session, compute = self.session, self.session.calculation()
        with reporting(self):
            if session.closing.lock:
                text = _("Unlocking discards the locked figures, and is written in the journal.")
                ask(self, text, {"unlock": _("Unlock")})
                session.seal(unlocked(session.closing))
                return
            results, sections = wait_for(self, _("Recalculating…"), compute)
            results.figures()
            text = _("A locked closing keeps these figures, and refuses edits until it is unlocked.")
            answers, listed = {"lock": _("Lock")}, None
            if left := unexplained(results.closing, every_warning(results)):
                text += "\n" + _("Warnings that are neither mended nor accepted: {count}.").format(count=len(left))
                answers, listed = {"review": _("Review them"), **answers}, _listed(left)
            if ask(self, text, answers, under=listed) == "lock":
                session.seal(wait_for(self, _("Locking…"), lambda _progress: locked_whole(results, sections)))
            else:
                self.location_wanted.emit(Location("export", shows_notices=True))

    def _compare(self) -> None:
        with reporting(self):
            path = pick_file(self, _("Choose the earlier closing"), f"{_('Margelle project')} (*{SUFFIX})")
            earlier = as_previous(wait_for(self, _("Reading…"), lambda _progress: open_project(CATALOGUE, path)))
            self.session.edit(noted(replace(self.session.closing, previous=earlier), "compared", after=path.name))

    def _keep(self) -> None:
        closing = self.session.closing
        for index in self.awaited.selectedIndexes():
            closing = kept(closing, self._items[index.row()])
        self.session.edit(closing)


def _listed(warnings: list[Notice]) -> QWidget:
    notices = NoticeList()
    listed = holder(column(notices, margin=(0, 8, 0, 8)))
    listed.setFixedSize(700, 300)
    notices.expand(True)
    notices.show_notices((), warnings)
    return listed
