"""Autosave, and the locks that tell a running Margelle from one that crashed."""

from contextlib import suppress
from pathlib import Path
from uuid import uuid4

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from app.files.project import SUFFIX
from app.files.project.recovery import RecoveryCopy, recovery_copies
from app.files.saving import file_digest
from app.language import _
from app.model.errors import InputError
from app.ui.session import Session
from app.ui.workers import Job, Runner

AUTOSAVE_DELAY_MS = 2000
WATCH_DELAY_MS = 5000


def _lock_of(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_name(f".{path.name}.lock")))
    lock.setStaleLockTime(0)  # a lock is stale when its process is gone, however old it is
    return lock


def _holder(path: Path) -> str | None:
    """The computer on which a running Margelle holds this file."""
    lock = _lock_of(path)
    if lock.tryLock(0):
        lock.unlock()
        return None
    if lock.error() != QLockFile.LockError.LockFailedError:
        return None  # a read-only folder takes no lock
    return str(lock.getLockInfo()[1]) or _("another computer")


class ProjectLock:
    def __init__(self) -> None:
        self._path: Path | None = None
        self._lock: QLockFile | None = None

    def holder(self, path: Path) -> str | None:
        return None if path.resolve() == self._path else _holder(path.resolve())

    def take(self, path: Path | None) -> None:
        self.release()
        if path and (lock := _lock_of(path.resolve())).tryLock(0):
            self._path, self._lock = path.resolve(), lock

    def take_over(self, path: Path) -> None:
        """Nothing tells whether another computer's Margelle still runs, so its lock stays until she says so."""
        _lock_of(path.resolve()).removeStaleLockFile()

    def release(self) -> None:
        if self._lock:
            self._lock.unlock()
        self._path = self._lock = None


class DiskWatch(QObject):
    """Notices that the project's file is gone even while she is elsewhere, so that a recovery copy is made."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._runner = Runner(self)  # a network drive may be slow to answer
        self._runner.finished.connect(self._receive)
        self._timer = QTimer(self, interval=WATCH_DELAY_MS)
        self._timer.timeout.connect(self._look)
        self._timer.start()

    def stop(self) -> None:
        self._timer.stop()
        self._runner.stop()

    def _look(self) -> None:
        path, on_disk = self._session.path, self._session.on_disk
        if path and not self._runner.is_busy:
            self._runner.start(lambda _progress: (path, on_disk, file_digest(path)))

    def _receive(self, job: Job) -> None:
        path, on_disk, found = job.result()
        if (path, on_disk) == (self._session.path, self._session.on_disk):
            self._session.mark_off_disk(found != on_disk)


class Autosave(QObject):
    """Shortly after an edit, copies the closing to Margelle's own folder. Her file is never touched."""

    failed = Signal(str)

    def __init__(self, session: Session, folder: Path) -> None:
        super().__init__(session)
        self._session, self._folder = session, folder
        self.copy = RecoveryCopy(folder / f"{uuid4().hex}{SUFFIX}")
        with suppress(OSError):  # the first autosave will say so
            folder.mkdir(parents=True, exist_ok=True)
        self._lock = ProjectLock()
        self._lock.take(self.copy.path)
        self._runner = Runner(self)
        self._runner.finished.connect(self._check)
        self._timer = QTimer(self, singleShot=True, interval=AUTOSAVE_DELAY_MS)
        self._timer.timeout.connect(self._write)
        session.edited.connect(self._schedule)
        session.saved.connect(self._write)

    def abandoned(self) -> list[RecoveryCopy]:
        return [copy for copy in recovery_copies(self._folder) if copy != self.copy and not _holder(copy.path)]

    def adopt(self, abandoned: RecoveryCopy) -> None:
        """Carry on with a recovered copy, so that the work is on disk at every moment."""
        self.finish()
        self.copy = abandoned
        self._lock.take(abandoned.path)

    def finish(self) -> None:
        self._timer.stop()
        self._runner.stop()
        self.copy.discard()
        self._lock.release()

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _write(self) -> None:
        session, copy, notices = self._session, self.copy, self._session.reading_notices
        closing, path, on_disk, modified = session.closing, session.path, session.on_disk, session.is_modified
        self._runner.start(
            lambda _progress: copy.write(closing, path, on_disk, notices) if modified else copy.discard()
        )

    def _check(self, job: Job) -> None:
        try:
            job.result()
        except InputError as error:
            self.failed.emit(_("Autosave failed, so save often. {cause}").format(cause=error.text))
