"""New, open and save, without ever losing a change."""

from datetime import date
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from app.catalogue import CATALOGUE
from app.closing.periods.calculate.rolling import next_closing, usual_next_date, why_not_carried
from app.files.examples import DEFAULT_EXAMPLE, example_folder, study_examples
from app.files.importing import read_closing
from app.files.project import SUFFIX, Project, read_project, save_project
from app.files.project.recovery import RecoveryCopy
from app.files.saving import file_digest
from app.language import _
from app.model.closing import UNDERTAKING, Closing
from app.model.display import show_date
from app.model.errors import InputError
from app.model.feature import holds_only_studies, studies_in
from app.ui.dialogs import ask, commit_typing, pick_file, pick_target, reporting
from app.ui.keeping import Autosave, DiskWatch, ProjectLock
from app.ui.preferences import Preferences
from app.ui.session import Session
from app.ui.workers import wait_for


class Documents(QObject):
    opened = Signal(str)  # with the step to show

    def __init__(self, window: QWidget, session: Session, preferences: Preferences) -> None:
        super().__init__(window)
        self._window, self._session, self._preferences = window, session, preferences
        self._change_seen: str | None = ""  # the digest of the last change that she was told of; None for a deletion
        self._lock = ProjectLock()
        self._watch = DiskWatch(session)
        self.autosave = Autosave(session, preferences.folder / "recovery")

    def new(self) -> None:
        with reporting(self._window):
            self._keep_changes()
            self._start(Project(Closing(CATALOGUE), ()))

    def open_example(self, name: str = DEFAULT_EXAMPLE) -> None:
        with reporting(self._window):
            self._keep_changes()
            imported = wait_for(
                self._window, _("Reading…"), lambda _progress: read_closing(CATALOGUE, example_folder(name))
            )
            example = study_examples().get(name)
            self._start(Project(imported.closing, ()), step=example.step if example else "")

    def open(self, path: Path | None = None) -> None:
        with reporting(self._window):
            self._keep_changes()
            self._read(path or pick_file(self._window, _("Open a closing"), f"{_('Margelle project')} (*{SUFFIX})"))

    def roll_forward(self, to: date | None = None, confirmed: bool = False) -> None:
        """By default to the next year-end."""
        from app.filing.templates.calculate import development  # the first window does not wait for it

        with reporting(self._window):
            commit_typing()
            results, _sections = wait_for(self._window, _("Recalculating…"), self._session.calculation(whole=False))
            day, answer = to or usual_next_date(results.closing), "roll"
            text = _(
                "This starts the closing at {day}, as a new file. It keeps your choices, and asks for what is new."
            ).format(day=show_date(day))
            if not why_not_carried(results, day):
                text += " " + _("The SCR may be carried from its last calculation. The MCR is always computed again.")
                answer = ask(self._window, text, {"roll": _("Compute the SCR again"), "carry": _("Carry the SCR")})
            elif not confirmed:
                ask(self._window, text, {"roll": _("Roll forward")})
            rolled = next_closing(results, development.with_estimates_recorded(results), to, answer == "carry")
            self._keep_changes()
            self._start(Project(rolled, ()), unsaved=True, step="year_to_year")

    def save(self, choose_name: bool = False) -> None:
        with reporting(self._window):
            self._write(choose_name)

    def close(self) -> bool:
        """Whether the window may close."""
        with reporting(self._window):
            self._keep_changes()
            self._lock.release()
            self._watch.stop()
            self.autosave.finish()
            return True
        return False

    def offer_recovery(self) -> None:
        """After a crash: the changes that were never saved."""
        with reporting(self._window):
            for abandoned in self.autosave.abandoned():
                text = _("Margelle stopped on {when} with unsaved changes to {name}.")
                answers = {"recover": _("Recover them"), "discard": _("Discard them")}
                name = abandoned.project.name if abandoned.project else _("a new closing")
                if ask(self._window, text.format(when=abandoned.when(), name=name), answers, _("Later")) == "recover":
                    self._recover(abandoned)
                    return
                abandoned.discard()

    def check_disk(self) -> None:
        """On coming back to the window: has someone else saved this file meanwhile, or deleted it?"""
        if (path := self._session.path) is None:
            return
        found, seen = self._look_at(path), self._change_seen
        self._change_seen = found if self._session.is_off_disk else ""
        if not self._session.is_off_disk or found == seen:
            return
        with reporting(self._window):
            if found is None:
                ask(self._window, self._unsaved(), {"save": _("Save")}, _("Later"))
                self._write(choose_name=False)
                return
            text = _("{name} was changed by someone else, or by another program.").format(name=path.name)
            answers = {"keep": _("Keep what I have"), "reload": _("Open the file again")}
            if ask(self._window, text, answers) == "reload":
                self._session.mark_off_disk(False)  # she gives up the version that she had opened, but not her edits
                self._offer_save(choose_name=True)
                self._read(path)

    def _recover(self, abandoned: RecoveryCopy) -> None:
        self._keep_changes()
        project = wait_for(self._window, _("Reading…"), lambda _progress: read_project(CATALOGUE, abandoned.path))
        self._start(project, abandoned.project, abandoned.on_disk, unsaved=True)
        self.autosave.adopt(abandoned)

    def _look_at(self, path: Path) -> str | None:
        found = file_digest(path)
        self._session.mark_off_disk(found != self._session.on_disk)
        return found

    def _unsaved(self) -> str:
        if self._session.is_off_disk and (path := self._session.path):
            text = _("{name} was deleted, moved or replaced. This closing now exists only in this window.")
            return text.format(name=path.name)
        return _("This closing has changes that are not saved.")

    def _keep_changes(self) -> None:
        if self._session.path:
            self._look_at(self._session.path)
        self._offer_save(choose_name=False)

    def _offer_save(self, choose_name: bool) -> None:
        commit_typing()
        if self._session.is_modified:
            answers = {"save": _("Save"), "discard": _("Discard the changes")}
            if ask(self._window, self._unsaved(), answers) == "save":
                self._write(choose_name)

    def _read(self, path: Path) -> None:
        on_disk, project = wait_for(
            self._window, _("Reading…"), lambda _progress: (file_digest(path), read_project(CATALOGUE, path))
        )
        if self._lock.holder(path):
            answers = {"copy": _("Open a copy"), "take": _("Take it over")}
            text = self._open_elsewhere(path) + " " + _("Take it over only if that Margelle has stopped.")
            if ask(self._window, text, answers) == "copy":
                self._start(project)
                return
            self._lock.take_over(path)
            if self._lock.holder(path):
                raise InputError(_("That Margelle is still running. Close it there, or open a copy."))
        self._preferences.remember(path)
        self._start(project, path, on_disk)

    def _open_elsewhere(self, path: Path) -> str:
        text = _("{name} is open in another Margelle, on {computer}. If both save, one loses its changes.")
        return text.format(name=path.name, computer=self._lock.holder(path))

    def _start(
        self,
        project: Project,
        path: Path | None = None,
        on_disk: str | None = None,
        unsaved: bool = False,
        step: str = "",
    ) -> None:
        self._lock.take(path)
        self._session.start(project.closing, path, on_disk, unsaved, project.notices)
        if not step and holds_only_studies(project.closing):
            step = studies_in(project.closing)[-1].name  # the last study may rest on the others
        self.opened.emit(step or "undertaking")

    def _write(self, choose_name: bool) -> None:
        commit_typing()
        closing, notices, path = self._session.closing, self._session.reading_notices, self._session.path
        if path and not choose_name and file_digest(path) not in (None, self._session.on_disk):
            text = _("{name} was changed by someone else, or by another program.").format(name=path.name)
            answers = {"rename": _("Save under another name"), "replace": _("Replace it")}
            choose_name = ask(self._window, text, answers) == "rename"
        if path is None or choose_name or not path.parent.is_dir():
            name = path.name if path else f"{closing[UNDERTAKING] or _('Closing')}{SUFFIX}"
            path = pick_target(self._window, _("Save the closing"), name, _("Margelle project"))
            if self._lock.holder(path):
                raise InputError(self._open_elsewhere(path) + " " + _("Choose another name."))

        own = self._session.path and self._session.path.resolve(), self._session.on_disk

        def work(_progress: object, target: Path = path) -> str | None:
            save_project(closing, target, notices, is_own=own == (target.resolve(), file_digest(target)))
            return file_digest(target)

        on_disk = wait_for(self._window, _("Saving…"), work, cancellable=False)
        self._lock.take(path)
        self._preferences.remember(path)
        self._session.mark_saved(closing, path, on_disk)
