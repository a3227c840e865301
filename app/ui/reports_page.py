"""The five documents in the Export step: their sections, the draft of each, and her own text beside it."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QListWidgetItem, QPlainTextEdit, QTabWidget, QWidget

from app.closing.periods.calculate.previous import compared_with_previous
from app.filing.documents.compose import Drafts
from app.filing.documents.description import Passage
from app.filing.documents.facts import Facts
from app.filing.documents.inputs import KINDS, LOGO, RECOMMENDATIONS, STYLES
from app.filing.documents.outline import Entry
from app.filing.documents.outlines import OUTLINES
from app.filing.documents.texts import OwnText, own_texts, with_text
from app.language import _
from app.model.exhibits import ChartExhibit, Section, TableExhibit
from app.model.fields import Field
from app.model.results import Results, Sources
from app.model.simulator import Simulator
from app.ui.citation_dialog import CitationDialog
from app.ui.dialogs import commit_typing, pick_file, reporting
from app.ui.session import Session
from app.ui.transfers import Transfers
from app.ui.widgets.basics import ErrorLine, button, column, holder, label, line, list_box
from app.ui.widgets.editor import Editor
from app.ui.widgets.forms import ComboBox, ParagraphEdit, SettingsForm
from app.ui.workers import Job, Progress, Runner

_TO_WRITE, _TO_REVIEW, _WRITTEN = "\N{WHITE CIRCLE}", "!", "\N{CHECK MARK}"


def _prepared(results: Results, sections: dict[str, Section], progress: Progress) -> Drafts:
    """Everything is drafted here, in the worker, so that turning to a section computes nothing."""
    comparison = compared_with_previous(Sources(results, Simulator({}), lambda: progress(0)))
    drafts = Drafts(Facts(replace(results, analyses=(comparison,)), sections))
    for kind in KINDS:
        progress(0)
        drafts.described(kind)
    return drafts


class ReportsPage(QWidget):
    def __init__(self, session: Session, transfers: Transfers) -> None:
        super().__init__()
        self._session = session
        self.drafts: Drafts | None = None
        self._drafted: Results | None = None
        self._entries: list[Entry] = []
        self._shown: tuple[str, OwnText] | None = None  # the section in the editor, and its text when it was loaded
        self.runner = Runner(session)  # which stops it before closing
        self.runner.finished.connect(self._receive)

        self.kind = ComboBox(name=_("Document"), chosen=self._list_sections)
        self.kind.offer({kind: _(title) for kind, title in KINDS.items()})
        self.status = label(role="strong")
        self._exports = [
            button(text, partial(self._export, transfers, suffix), f"document_{suffix[1:]}")
            for suffix, text in ((".docx", _("Word…")), (".pdf", _("PDF…")))
        ]
        self.warnings = ErrorLine()
        self.tabs = QTabWidget()
        self.tabs.addTab(self._writing_page(), _("Sections"))
        self.tabs.addTab(Editor(session, RECOMMENDATIONS.name), _(RECOMMENDATIONS.label))
        self.tabs.addTab(self._house_page(), _("Logo and styles"))
        column(
            line((self.kind, 1), (self.status, 1), *self._exports), self.warnings, (self.tabs, 1), parent=self, margin=8
        )
        session.edited.connect(self._refresh)
        session.computed.connect(self._withdraw_if_unfinished)
        session.analysed.connect(self._draft)
        self._list_sections()

    def _writing_page(self) -> QWidget:
        self.sections = list_box(_("Sections"))
        self.sections.setTextElideMode(Qt.TextElideMode.ElideRight)
        self.sections.currentRowChanged.connect(self._turn)
        self.asks, self.lack = label(), ErrorLine()
        self.draft = QPlainTextEdit(readOnly=True)
        self.draft.setAccessibleName(_("As it will read"))
        self.text = ParagraphEdit()
        self.text.setAccessibleName(_("Your text"))
        self.text.setTabChangesFocus(True)
        self.text.setPlaceholderText(_("One paragraph to a line. A line that starts with a dash is an item of a list."))
        self.text.left.connect(self._keep)
        self.replaces = QCheckBox(_("Replaces the drafted sentences"))
        self.replaces.clicked.connect(lambda: self._keep())
        self._cite = button(_("Cite a figure…"), self._choose_figure, "cite_figure")
        self._take = button(_("Edit the draft"), self._take_over, "take_draft")
        self._reviewed = button(_("Mark as reviewed"), lambda: self._keep(even_unchanged=True), "reviewed")
        hers = column(
            label(_("Your text"), "strong"), (self.text, 1), self.replaces, line(self._cite, self._take, None)
        )
        drafted = column(label(_("As it will read"), "strong"), (self.draft, 1))
        right = column(self.asks, line((self.lack, 1), self._reviewed), (line((hers, 1), (drafted, 1)), 1))
        return holder(line((self.sections, 2), (right, 5), margin=8))

    def _house_page(self) -> QWidget:
        choose = (
            button(_("Choose a logo…"), partial(self._choose_file, LOGO, "*.png *.jpg *.jpeg"), "choose_logo"),
            button(_("Choose Word styles…"), partial(self._choose_file, STYLES, "*.docx *.dotx"), "choose_styles"),
        )
        form = SettingsForm(self._session, (LOGO, STYLES), with_help=True, stacked=True)
        return holder(column(form, line(*choose, None), None, margin=12))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not self._session.analyser.is_busy:
            self._draft()

    @property
    def entry(self) -> Entry:
        return self._entries[max(self.sections.currentRow(), 0)]

    def _withdraw_if_unfinished(self) -> None:
        """Otherwise the drafts stay until the next ones are ready, so that she can go on writing."""
        if not self._session.results.is_closed or self._session.results.problems:
            self.runner.cancel()
            self.drafts = None
        self._refresh()

    def _draft(self) -> None:
        session, results = self._session, self._session.results
        is_whole = results.is_closed and not results.problems and not session.is_stale
        if self.isVisible() and is_whole and results is not self._drafted:
            self._drafted = results
            self.runner.start(partial(_prepared, results, dict(session.sections)))

    def _receive(self, job: Job) -> None:
        self.drafts = None
        try:
            self.drafts = job.result()
        finally:
            self._refresh()

    def _list_sections(self) -> None:
        self._keep()
        self._entries = list(OUTLINES[self.kind.value].entries())
        self.sections.blockSignals(True)
        self.sections.clear()
        for _entry in self._entries:
            self.sections.addItem(QListWidgetItem())
        self.sections.setCurrentRow(0)
        self.sections.blockSignals(False)
        self._refresh()

    def _turn(self) -> None:
        self._keep()
        self._refresh()

    def _refresh(self) -> None:
        texts, outline = own_texts(self._session.closing), OUTLINES[self.kind.value]
        gaps = self.drafts.gaps(self.kind.value, texts) if self.drafts else []
        lacking = {gap.entry.topic.key: gap.reason for gap in gaps if gap.entry}
        for row, entry in enumerate(self._entries):
            key, item = entry.topic.key, self.sections.item(row)
            unwritten = _TO_WRITE if entry.topic.asks else ""
            mark = unwritten if key not in texts else _TO_REVIEW if key in lacking else _WRITTEN
            title = " ".join(filter(None, (mark, entry.number, _(entry.topic.title))))
            item.setText("    " * (entry.level - 1) + title)
            item.setToolTip(" · ".join(filter(None, (_(entry.topic.title), lacking.get(key)))))
        if self.drafts is None:
            self.status.setText(_("The drafts follow once the closing is computed."))
        elif lacking:
            self.status.setText(_("Draft. Sections to write (○) or to review (!): {count}").format(count=len(lacking)))
        else:
            self.status.setText(_("Draft, for the reasons below.") if gaps else _("Nothing is left to write."))
        self.warnings.say(" ".join(gap.reason for gap in gaps if not gap.entry))
        for action in self._exports:
            action.setEnabled(self._session.results.is_closed)
        self._show_section(
            texts.get(self.entry.topic.key),
            self.entry.topic.in_2027 or (outline.in_2027 if self.entry.level == 1 else ""),
        )

    def _show_section(self, own: OwnText | None, in_2027: str) -> None:
        topic, drafts = self.entry.topic, self.drafts
        asked = " · ".join(filter(None, (topic.article, _(topic.asks or topic.covers))))
        review = _("2027 review: {text}").format(text=_(in_2027)) if in_2027 else ""
        self.asks.setText("\n".join(filter(None, (asked, review))))
        # What she is typing must survive the results that arrive meanwhile.
        if self._shown != (topic.key, own or OwnText()):
            self._shown = topic.key, own or OwnText()
            if self.text.toPlainText().strip() != self._shown[1].text:
                self.text.setPlainText(self._shown[1].text)
            self.replaces.setChecked(self._shown[1].replaces)
        lack = drafts.lack(topic, own) if drafts and own else ""
        self.lack.say(lack[:1].upper() + lack[1:])
        self._reviewed.setVisible(bool(drafts and own and (own.is_carried or own.is_outdated(drafts.facts))))
        has_draft = bool(drafts and drafts.passage(topic))
        self.replaces.setEnabled(has_draft)
        self._take.setEnabled(has_draft and not self.replaces.isChecked())
        self._cite.setEnabled(drafts is not None)
        lines = []
        for item in drafts.section(topic, own) if drafts else ():
            if isinstance(item, Passage):
                lines.append({"bullet": "– {}", "gap": "[{}]"}.get(item.style, "{}").format(item.text))
            elif isinstance(item, TableExhibit | ChartExhibit):
                lines.append(f"\N{SQUARE WITH ORTHOGONAL CROSSHATCH FILL} {item.title}")
        if (preview := "\n\n".join(lines)) != self.draft.toPlainText():
            self.draft.setPlainText(preview)

    def _keep(self, even_unchanged: bool = False) -> None:
        if self._shown is None:
            return
        key, kept = self._shown
        text, replaces = self.text.toPlainText().strip(), self.replaces.isChecked()
        if even_unchanged or (text, replaces and bool(text)) != (kept.text, kept.replaces):
            self._session.edit(with_text(self._session.closing, key, text, replaces))

    def _take_over(self) -> None:
        """The drafted sentences become hers, before what she had written, and their figures stay citations."""
        if self.drafts:
            drafted = self.drafts.facts.editable(self.drafts.passage(self.entry.topic))
            self.text.setPlainText(f"{drafted}\n{self.text.toPlainText()}".strip())
            self.replaces.setChecked(True)
            self._keep()
            self.text.setFocus()

    def _choose_figure(self) -> None:
        if self.drafts:
            dialog = CitationDialog(self, self.drafts.facts)
            if dialog.exec() and dialog.chosen:
                self.text.insertPlainText(f"{{{dialog.chosen}}}")
                self._keep()
            dialog.deleteLater()
            self.text.setFocus()

    def _choose_file(self, setting: Field, patterns: str) -> None:
        from app.writers.documents.house_style import blank_document, read_logo

        with reporting(self):
            name = str(pick_file(self, _(setting.label), f"{_(setting.label)} ({patterns})"))
            (read_logo if setting is LOGO else blank_document)(name)
            self._session.edit(self._session.closing.with_settings({setting: name}))

    def _export(self, transfers: Transfers, suffix: str) -> None:
        commit_typing()
        self._keep()
        transfers.export_document(self.kind.value, suffix)
