"""Shows any study's step: groups of pages, each with its exhibits, its tables and its choices."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QLayout, QLineEdit, QSizePolicy, QWidget

from app.catalogue import CATALOGUE
from app.closing.reserving.calculate.segments import reserved_so_far
from app.closing.reserving.inputs.choices import toggle_exclusion
from app.engine.notices import Notice
from app.language import N_, _
from app.model.closing import UNIT, Closing
from app.model.exhibits import Exhibit, Section, by_key, unit_name
from app.model.feature import studies_of, without_studies
from app.model.fields import Value
from app.model.pages import EditButton, ExportButton, Page, RowTree, Verdicts, name_of
from app.model.summaries import figure_text
from app.model.tables import Declaration
from app.ui.dialogs import reporting
from app.ui.session import Session
from app.ui.steps.locations import Location
from app.ui.steps.step import StepView
from app.ui.widgets.basics import button, column, holder, label, line, scrolling, side_panel, spring
from app.ui.widgets.editor import Editor
from app.ui.widgets.exhibit_views import ExhibitPage, GroupedTabs
from app.ui.widgets.forms import ComboBox, FieldsForm, SettingsForm, editable_text
from app.ui.widgets.simulation_bar import SimulationBar, TrialsBar
from app.ui.widgets.table import TableView, strike_on_click, wrap_prose
from app.ui.widgets.tree_editor import TreeEditor

_UNSIMULATED = N_("This needs a simulation.")


class PagesView(StepView):
    """The pages of a step, and the chooser of its parts."""

    def _add_pages(self, groups: Mapping[str, Mapping[str, Page]]) -> None:
        self._pages = [page for group in groups.values() for page in group.values()]
        self.tabs = self.grouped = GroupedTabs(
            {
                _(group): {self._tab_title(title, page): page.exhibits for title, page in pages.items()}
                for group, pages in groups.items()
            }
        )
        self.grouped.figure_chosen.connect(self.figure_chosen)
        self.editors: dict[str, Editor] = {}
        for page, view in zip(self._pages, self.grouped.pages, strict=True):
            self._fill(view, page)
            self.grouped.edited_in.append((page.edits, view))
        self._columns = self.step.part_table.columns if self.step.part_table else ()
        self._part_title = self._columns[0].label if self._columns else self.step.part_title
        self.part = ComboBox(name=_(self._part_title), chosen=self.refresh)

    def turn_to(self, location: Location) -> None:
        if location.segment in self.part.values:
            self.part.choose(location.segment)
            self.refresh()
        super().turn_to(location)

    def _tab_title(self, title: str, page: Page) -> str:
        return f"\N{LOWER RIGHT PENCIL} {_(title)}" if page.tables and not self.step.by_segment else _(title)

    def _fill(self, view: ExhibitPage, page: Page) -> None:
        for table in map(name_of, page.tables):
            view.add_below(partial(self._editor, table, page))
        if page.form:
            view.add_below(partial(self.settings_page, page.form))
        if page.below:
            view.add_below(partial(self._below, page))
        if page.prose:
            view.view_added.connect(wrap_prose)
        if page.exclusions:
            view.view_added.connect(partial(self._watch_ratios, page.exclusions))
        if page.empty or page.simulated or page.request:
            view.say_when_empty(_(page.empty or _UNSIMULATED))

    def _editor(self, table: str, page: Page) -> QWidget:
        if page.by_segment:
            editor = self.editors[table] = Editor(self.session, table, by_segment=True)
            editor.show_segment(self.part.value)
            return editor
        if self.step.by_segment:
            return Editor(self.session, table)
        imports = line(*self.import_buttons(f"{{}}_{table}", table), None)
        return holder(column((Editor(self.session, table), 1), imports))

    def _below(self, page: Page) -> QWidget:
        match below := page.below:
            case RowTree():
                return TreeEditor(self.session, below)
            case ExportButton():
                export = button(_(below.text), partial(self.transfers.export_file, below), below.name)
                return holder(
                    column(label(_(below.above)), line(export, None), label(_(below.under)), None, spacing=12)
                )
            case EditButton():
                return _button_bar(button(_(below.text), partial(self._press, below), below.name))
            case "imports":
                return _button_bar(*self.import_buttons(""))
        return spring()

    def _press(self, pressed: EditButton) -> None:
        if not self.session.is_stale:
            with reporting(self):
                self.session.edit(pressed.edited(self.session.closing, self.session.results))

    def _watch_ratios(self, table: Declaration, _name: str, view: QWidget) -> None:
        def toggle(origin: str, step: int) -> None:
            self._choose(table, "exclude", toggle_exclusion(self._row(table).get("exclude"), origin, step))

        if isinstance(view, TableView):
            strike_on_click(view, toggle)

    def _row(self, table: Declaration | None) -> dict[str, Value]:
        """The chosen part's."""
        rows = self.session.closing[table].rows if table else ()
        return next((dict(row) for row in rows if row.get(self._columns[0].key) == self.part.value), {})

    def _choose(self, table: Declaration | None, key: str, value: Value | None) -> None:
        if table and (part := self.part.value) is not None:
            self.session.edit(self.session.closing.with_row(table, {self._columns[0].key: part}, {key: value}))

    def _offer_parts(self) -> None:
        step, session = self.step, self.session
        if step.parts:
            names = [name.partition(".")[2] for name in session.sections if name.startswith(f"{self.name}.")]
            if (parts := step.parts(session.closing, session.results, names)) is not None:
                self.part.offer(parts)
        elif step.by_segment:
            self.part.offer({name: name for name in studies_of(CATALOGUE)[self.name].segments(session.closing)})
        elif step.part_table:
            key, rows = self._columns[0].key, session.closing[step.part_table].rows
            self.part.offer({str(row[key]): str(row[key]) for row in rows if key in row})
        for editor in self.editors.values():
            editor.show_segment(self.part.value)


class StudyView(PagesView):
    """A study that has tables of its own: a welcome until the closing holds them, then its pages and choices."""

    def build(self) -> QLayout:
        step = self.step
        self.shows_imports = not step.by_segment
        self._add_pages(self.step.groups)
        self.grouped.currentChanged.connect(self._show_choices)
        chosen = {key for page in self._pages for key in page.choices}
        self.choices = FieldsForm([one for one in self._columns if one.key in chosen], stacked=True)
        self.choices.changed.connect(partial(self._choose, step.part_table))
        keys = dict.fromkeys(name_of(key) for page in self._pages for key in page.settings)
        self.settings = SettingsForm(self.session, keys, stacked=True)
        self.simulation = SimulationBar(self.session, "" if step.by_segment else self.name)
        self.headline = label(role="strong")
        self._part_chooser = QWidget()
        if title := self._part_title:
            line(label(_(title), "strong", wrap=False), (self.part, 1), parent=self._part_chooser)
        self._study = holder(self._choices_at_left() if step.by_segment else self._choices_at_right())
        self._welcome = self._welcome_page()
        self.session.edited.connect(self._show_choices)
        self._show_choices()
        return column(self._welcome, self._study)

    def _choices_at_right(self) -> QLayout:
        top = line((self.grouped.bar, 3))
        if self._part_title:
            top.addWidget(self._part_chooser, 1)
        self._side: QWidget = side_panel(self.choices, self.settings, width=270, margin=2)
        remove = button(_("Remove the study"), self.remove, f"{self.name}_remove")
        remove.setToolTip(_("This clears its tables and its choices from the project. Undo brings them back."))
        # The tabs stay where they are, whatever comes and goes beside and under them.
        body = column((self.grouped, 1), self.simulation, line((self.headline, 1), remove), spacing=4)
        return column(top, (line((body, 1), self._side), 1))

    def _choices_at_left(self) -> QLayout:
        self._shared = holder(column(label(_("Every segment"), "strong"), self.settings, spacing=2))
        choices = scrolling(holder(column(self.choices, self._shared, None, margin=2)))
        self._side = holder(column(self._part_chooser, (choices, 1)), width=290)
        body = column(self.grouped.bar, self.simulation, (self.grouped, 1), self.headline, spacing=4)
        return line(self._side, (body, 1))

    def remove(self) -> None:
        """With what was said of its files. Undo brings all of it back."""
        study, told = studies_of(CATALOGUE)[self.name], self.session.reading_notices
        of_other_steps = (one for one in told if CATALOGUE.messages[one.code].step != self.name)
        kept = tuple(one for one in of_other_steps if not study.owns(str(one.details.get("table"))))
        self.session.edit(without_studies(self.session.closing, [study]), kept)

    def exhibits(self) -> dict[str, Exhibit]:
        step, sections = self.step, self.session.sections
        names = (self.name, f"{self.name}.{self.part.value}")
        if step.salvaged and names[1] not in sections:
            return dict(step.salvaged(self.session.results, self.part.value))
        found = {key: one for name in names if name in sections for key, one in by_key(sections[name]).items()}
        return {key: one for key, one in found.items() if key not in step.left_out}

    def refresh(self) -> None:
        results = self.session.results
        self._offer_parts()
        # Until the study has caught up with the closing, what it showed stays, greyed.
        if not results.awaits(self.name):
            super().refresh()
            texts = (_("{place}: {text}").format(place=title, text=text) for title, text in self._headlines())
            self.headline.setText(" · ".join(texts))
            for key, value in self.step.placeholders(results).items() if self.step.placeholders else ():
                if isinstance(editor := self.settings.editors[key], QLineEdit):
                    editor.setPlaceholderText(editable_text(CATALOGUE.settings[key], value))
        self._show_choices()

    def _headlines(self) -> Iterable[tuple[str, str]]:
        results = self.session.results
        if self.step.part_headlines:
            return self.step.part_headlines(results, self.part.value)
        known = results.studies[self.name].figures if self.name in results.studies else {}
        unit = unit_name(results.closing[UNIT])
        figures = (known[name] for name in self.step.headlines if name in known)
        return [(_(one.labels[-1]), figure_text(one, unit)) for one in figures]

    def _welcome_page(self) -> QWidget:
        start = self.step.starter
        actions = line(
            *([button(_("Start the study"), partial(self._start, start), f"{self.name}_start")] if start else []),
            *self.import_buttons(f"{self.name}_{{}}"),
            None,
        )
        page = holder(column(label(_(self.step.welcome)), actions, None, margin=8, spacing=12))
        page.setMaximumWidth(760)
        return page

    def _start(self, starter: Callable[[Closing], Closing]) -> None:
        self.session.edit(starter(self.session.closing))

    def _is_started(self) -> bool:
        step, closing = self.step, self.session.closing
        if step.by_segment:
            return bool(self.part.values)
        return studies_of(CATALOGUE)[self.name].is_in(closing) or bool(step.stays_open and step.stays_open(closing))

    def _show_choices(self) -> None:
        step, session, page = self.step, self.session, self._pages[self.grouped.currentIndex()]
        self._offer_parts()
        self._welcome.setVisible(not self._is_started())
        self._study.setVisible(self._is_started())
        if self._part_title:
            self._part_chooser.setVisible(not page.whole)
        for key, (blank, names) in step.offers(session.closing).items() if step.offers else ():
            self.settings.offer(key, names, blank)
        given = self._row(step.part_table)
        choices, settings = (
            [key for key in keys if not step.applies or step.applies(key, session.closing, given)]
            for keys in (page.choices if self.part.value is not None else (), map(name_of, page.settings))
        )
        self.choices.show_only(choices)
        self.choices.show_values(given)
        self.choices.setVisible(bool(choices))
        self.settings.show_only(settings)
        self._side.setVisible(bool(choices or settings))
        self.simulation.setVisible(page.simulated or page.request is not None)
        self.simulation.offer(page.request)
        is_current = not session.is_stale and not session.results.awaits(self.name)
        self.headline.setEnabled(is_current)
        if step.by_segment:
            self._shared.setVisible(bool(settings))
        else:  # where she strikes out ratios, greying the grid would take the focus from it
            for view in self.grouped.pages[self.grouped.currentIndex()].views.values():
                view.setEnabled(is_current)


class VerdictsView(PagesView):
    """A study that has no tables, and judges each reserved segment."""

    def build(self) -> QLayout:
        assert self.step.verdicts
        self._verdicts = self.step.verdicts
        self._add_pages(self.step.groups)
        self._drawn_for: tuple[Any, Any] = (None, None)
        self._exhibits: dict[str, Exhibit] = {}
        self.part.setFixedWidth(220)
        self.variant = ComboBox(name=_(self._verdicts.variant_title), chosen=self.refresh)
        self.variant.setFixedWidth(120)
        self._variant_chooser = holder(
            line(label(self.variant.accessibleName(), "strong", wrap=False), self.variant, None)
        )
        trials = next((page.trials for page in self._pages if page.trials), None)
        self.trials = TrialsBar(self.session, trials) if trials else None
        self.verdicts = VerdictLine(self.session, self.name, self._verdicts)
        self.grouped.currentChanged.connect(self._show_controls)
        self.session.edited.connect(lambda: self.verdicts.setEnabled(False))
        top = line(label(_(self._part_title), "strong", wrap=False), self.part, self.grouped.bar, None)
        bars = filter(None, (self.trials, self._variant_chooser))
        return column(top, *bars, (self.grouped, 1), self.verdicts, spacing=4)

    def exhibits(self) -> dict[str, Exhibit]:
        return self._exhibits

    def shown_notices(self) -> list[Notice]:
        return list(self._verdicts.notices(self.verdicts.section)) if self.verdicts.section else []

    def refresh(self) -> None:
        results = self.session.results
        self._offer_parts()
        section = self.verdicts.show_segment(self.part.value)
        self.variant.offer(self._verdicts.variants(section) if section else {})
        if section is not self._drawn_for[0] or self.variant.value != self._drawn_for[1]:
            self._drawn_for, self._exhibits = (section, self.variant.value), {}
            if section:
                plots = self._verdicts.plots(section, self.variant.value, unit_name(results.closing[UNIT]))
                self._exhibits = {key: one for key, one in by_key(section).items() if key not in self.step.left_out}
                self._exhibits |= {one.name: one for one in plots}
        waiting = _("Recalculating…") if reserved_so_far(results).reservings else _(self._verdicts.absent)
        for page, view in zip(self._pages, self.grouped.pages, strict=True):
            if page.exhibits:
                view.say_when_empty(_(page.empty) if section else waiting)
                view.setEnabled(self.verdicts.isEnabled() or not section)
        self._show_controls()
        super().refresh()

    def _show_controls(self) -> None:
        page = self._pages[self.grouped.currentIndex()]
        if self.trials:
            self.trials.setVisible(bool(page.trials) or self.trials.runner.is_busy)
        self._variant_chooser.setVisible(page.varies)


def _button_bar(*buttons: QWidget) -> QWidget:
    bar = holder(line(*buttons, None))
    bar.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
    return bar


class VerdictLine(QLabel):
    """Verdicts come with the second pass. Until then, those of the last one stay, greyed."""

    def __init__(self, session: Session, step: str, verdicts: Verdicts) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self._session, self._step, self._verdicts = session, step, verdicts
        self.section: Section | None = None

    def show_segment(self, segment: str | None) -> Section | None:
        session, name = self._session, f"{self._step}.{segment}"
        if found := session.sections.get(name):
            self.section = found
        elif self.section and (self.section.name != name or segment not in reserved_so_far(session.results).reservings):
            self.section = None
        self.setEnabled(found is not None and not session.is_stale)
        self.setText(self._verdicts.line(self.section) if self.section else "")
        return self.section
