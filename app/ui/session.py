"""The open closing, its history, and its latest results."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from app.catalogue import CATALOGUE
from app.closing.periods.calculate.locking import refuse_if_locked
from app.closing.reserving.editing import with_choices_in_place
from app.closing.run import analysed, close, exhibited, run_closing, studied
from app.engine.notices import Notice
from app.language import _
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.exhibits import Exhibit, Section
from app.model.feature import features_of
from app.model.journal import exported, journalled
from app.model.results import FeatureResults, Results
from app.model.simulator import Kept, Simulator
from app.ui.workers import Job, Progress, Runner, never_back

_SPARE = 50  # simulations of earlier choices, which Undo brings back


class SimulationRuns(QObject):
    """They run on request, beside the recalculation, and are kept for as long as they may serve again."""

    changed = Signal()  # a run started or ended
    ended = Signal()  # even a cancelled run may have completed some segments

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.kept: Kept = {}
        self.is_running = False
        self.runner = Runner(self)
        self.runner.finished.connect(self._receive)

    def start(self, closing: Closing) -> None:
        kept = self.kept

        def work(progress: Progress) -> None:
            report = never_back(progress)
            simulator = Simulator(kept, report)
            run_closing(closing, lambda: report(0), simulator)
            for key in [key for key in list(kept) if key not in simulator.wanted][:-_SPARE]:
                del kept[key]

        self.is_running = True
        self.runner.start(work)
        self.changed.emit()

    def follow(self, closing: Closing) -> None:
        """After an edit, a run goes on with the new closing. The segments that it leaves unchanged are not redone."""
        if self.is_running:
            self.start(closing)

    def cancel(self) -> None:
        if self.is_running:
            self.runner.cancel()
            self._end()

    def forget(self) -> None:
        self.runner.cancel()
        self.kept, self.is_running = {}, False
        self.changed.emit()

    def _receive(self, job: Job) -> None:
        self._end()
        job.result()

    def _end(self) -> None:
        self.is_running = False
        self.ended.emit()
        self.changed.emit()


@dataclass(frozen=True)
class _State:
    closing: Closing
    reading_notices: tuple[Notice, ...] = ()


class Session(QObject):
    edited = Signal()  # the closing changed, so the results are stale
    computed = Signal()
    analysed = Signal()  # the slower exhibits, and the studies that follow the closing, have joined the results
    refused = Signal(str)  # an edit of a locked closing
    saved = Signal()  # what the disk holds of the closing has changed

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._history = [_State(Closing(CATALOGUE))]
        self._position = 0
        self._saved: Closing | None = self.closing
        self.path: Path | None = None
        self.on_disk: str | None = None  # the file's fingerprint when it was last read or written here
        self.is_off_disk = False  # its file was deleted, moved or replaced, so the window holds the only copy
        self.results = Results(self.closing)
        self.sections: dict[str, Section] = {}
        self.is_stale = False
        self.runner = Runner(self)
        self.runner.finished.connect(self._receive)
        self.analyser = Runner(self)
        self.analyser.finished.connect(self._receive_analyses)
        self.simulations = SimulationRuns(self)
        self.simulations.ended.connect(self.recompute)

    @property
    def closing(self) -> Closing:
        return self._history[self._position].closing

    @property
    def is_modified(self) -> bool:
        return self.is_off_disk or self.closing != self._saved

    @property
    def has_second_pass(self) -> bool:
        return bool(self.results.features or self.results.to_follow)

    @property
    def can_undo(self) -> bool:
        return self._position > 0

    @property
    def can_redo(self) -> bool:
        return self._position < len(self._history) - 1

    def start(
        self,
        closing: Closing,
        path: Path | None = None,
        on_disk: str | None = None,
        unsaved: bool = False,
        reading_notices: tuple[Notice, ...] = (),
    ) -> None:
        """Another document: the history and the results of the last one go."""
        self._history, self.path, self._saved = [_State(closing, reading_notices)], path, None if unsaved else closing
        self.on_disk, self.is_off_disk = on_disk, False
        self.results, self.sections = Results(closing), {}
        self.simulations.forget()
        self._move_to(0)

    def edit(self, closing: Closing, reading_notices: tuple[Notice, ...] | None = None) -> None:
        current = self._history[self._position]
        closing = with_choices_in_place(current.closing, closing)
        state = _State(closing, current.reading_notices if reading_notices is None else reading_notices)
        if state == current:
            return
        try:
            refuse_if_locked(current.closing, closing)
        except InputError as refusal:
            self.refused.emit(refusal.text)
        else:
            self._history[self._position + 1 :] = [state]
            self._step_to(self._position + 1)

    def seal(self, closing: Closing) -> None:
        """Locking and unlocking cannot be undone, nor can anything before them."""
        self._history = [_State(closing, self.reading_notices)]
        self._move_to(0)

    def note_export(self) -> None:
        """In the journal alone, so it is no edit, and there is nothing to undo."""
        self._history[self._position] = _State(exported(self.closing), self.reading_notices)
        self.recompute()

    @property
    def reading_notices(self) -> tuple[Notice, ...]:
        return self._history[self._position].reading_notices

    def undo(self) -> None:
        if self.can_undo:
            self._step_to(self._position - 1)

    def redo(self) -> None:
        if self.can_redo:
            self._step_to(self._position + 1)

    def mark_saved(self, closing: Closing, path: Path, on_disk: str | None) -> None:
        self._saved, self.path, self.on_disk = closing, path, on_disk
        self.is_off_disk = False
        self.saved.emit()

    def mark_off_disk(self, is_off: bool) -> None:
        if is_off != self.is_off_disk:
            self.is_off_disk = is_off
            self.saved.emit()

    def recompute(self) -> None:
        self.is_stale = True
        self.analyser.cancel()
        self.runner.start(self.calculation(whole=False))

    def exhibits(self, *names: str) -> dict[str, Exhibit]:
        """Of these sections, or of all."""
        chosen = (section for name, section in self.sections.items() if name in names or not names)
        return {exhibit.name: exhibit for section in chosen for exhibit in section.exhibits}

    def calculation(self, whole: bool = True) -> Callable[[Progress], tuple[Results, dict[str, Section]]]:
        """The work of computing the closing as it is now, for any thread. Whole, it simulates and analyses too."""
        state, kept = self._history[self._position], self.simulations.kept

        def work(progress: Progress) -> tuple[Results, dict[str, Section]]:
            simulator = Simulator(kept, (lambda _fraction: progress(0)) if whole else None)
            results = close(state.closing, lambda: progress(0), simulator).with_notices(state.reading_notices)
            if whole:
                results = analysed(studied(results, lambda: progress(0), simulator), lambda: progress(0), simulator)
            return exhibited(results)

        return work

    def _step_to(self, position: int) -> None:
        state = self._history[position]
        self._history[position] = replace(state, closing=journalled(self.closing, state.closing))
        self._move_to(position)

    def _move_to(self, position: int) -> None:
        self._position = position
        self.recompute()
        self.simulations.follow(self.closing)
        self.edited.emit()

    def _receive(self, job: Job) -> None:
        # If the work failed, the old figures must not stand as those of this closing.
        self.results, self.sections = Results(self.closing, (_failure(),)), {}
        try:
            self.results, self.sections = job.result()
        finally:
            self.is_stale = False
            self.computed.emit()
        if self.has_second_pass and not self.is_stale:
            self.analyser.start(partial(_second_pass, self.results, Simulator(self.simulations.kept)))

    def _receive_analyses(self, job: Job) -> None:
        # If the work failed, the studies must not wait for ever with their old figures.
        failed = {name: FeatureResults(problems=[_failure()]) for name in self.results.to_follow}
        self.results = replace(self.results, studies=self.results.studies | failed, to_follow=())
        try:
            self.results, later = job.result()
            self.sections = {**self.sections, **{section.name: section for section in later}}
        finally:
            self.analysed.emit()


def _failure() -> InputError:
    return InputError(_("The calculation met an unexpected error. Undo the last change, and please report it."))


def _second_pass(results: Results, kept: Simulator, progress: Progress) -> tuple[Results, list[Section]]:
    whole = studied(results, lambda: progress(0), kept)
    later = [one for one in features_of(results.closing) if one.analyse or results.awaits(one.name)]
    whole, sections = exhibited(analysed(whole, lambda: progress(0), kept), later)
    return replace(whole, analyses=()), list(sections.values())
