"""Writing a file so that, whatever happens, it is either the old one or the new one."""

import errno
import os
import shutil
import stat
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

from app.language import _
from app.model.errors import InputError, Place

_DRAFT = ".margelle-draft"
_ABANDONED = 24 * 3600  # seconds, after which a draft is nobody's save in progress
_PAUSES = (0.05, 0.15, 0.3, 0.5)  # seconds


def write_file(path: Path, content: bytes, previous: Path | None = None) -> None:
    """`previous` receives what the file held, once the new content is safely on disk."""
    target = path.resolve()
    draft = target.with_name(f".{uuid4().hex[:12]}{_DRAFT}")
    try:
        # Replacing needs no right on the file itself, so a file that she protected would be overwritten.
        if target.exists() and not target.stat().st_mode & (stat.S_IWUSR | stat.S_IWGRP):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.is_file():
            with suppress(OSError):  # some network shares have no modes
                shutil.copymode(target, draft)
            if previous and (old := target.read_bytes()) != content:
                write_file(previous, old)
        _replace(draft, target)
    except OSError as error:
        raise _not_written(path, error) from None
    finally:
        with suppress(OSError):
            draft.unlink()
    with suppress(OSError):
        for left in target.parent.glob(f".*{_DRAFT}"):
            if time.time() - left.stat().st_mtime > _ABANDONED:
                left.unlink()


def _replace(draft: Path, target: Path) -> None:
    """Windows refuses while anything has either file open, as an antivirus or OneDrive does for a moment."""
    for pause in _PAUSES if os.name == "nt" else ():
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(pause)
    draft.replace(target)


def write_files(folder: Path, contents: Mapping[str, bytes]) -> None:
    """If one cannot be written, the message names those that were, so that she does not mix two exports."""
    make_folder(folder)
    for count, (name, content) in enumerate(contents.items()):
        try:
            write_file(folder / name, content)
        except InputError as error:
            text = _("Only these files of the export are new: {names}.").format(names=", ".join(list(contents)[:count]))
            raise InputError(f"{error.text} {text}" if count else error.text, error.place) from None


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise _not_written(path, error) from None


def _not_written(path: Path, error: OSError) -> InputError:
    if error.errno in (errno.ENOSPC, errno.EFBIG, getattr(errno, "EDQUOT", None)):
        cause = _("The disk is full. Free some space, or choose another disk.")
    elif isinstance(error, PermissionError) or error.errno in (errno.EROFS, errno.EBUSY):
        cause = _("It is read-only, or open in another program such as Excel. Close it, or choose another place.")
    elif isinstance(error, FileNotFoundError):
        cause = _("Its folder does not exist. Choose another place.")
    else:
        cause = _("The system answered: {reason}. Choose another place.").format(reason=error.strerror)
    return InputError(_("Nothing was written.") + " " + cause, Place(str(path)))
