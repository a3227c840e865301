"""Writing a file so that, whatever happens, it is either the old one or the new one."""

import errno
import hashlib
import os
import re
import shutil
import stat
import time
from contextlib import suppress
from itertools import chain, count
from pathlib import Path
from uuid import uuid4

from app.files.packed import Packed, pieces
from app.language import _
from app.model.errors import InputError, Place

_DRAFT = ".margelle-draft"
_ABANDONED = 24 * 3600  # seconds, after which a draft is nobody's save in progress
_PAUSES = (0.05, 0.15, 0.3, 0.5, 1, 2)  # seconds
_WINDOWS = os.name == "nt"
_DEVICE = re.compile(r"(con|prn|aux|nul|(com|lpt)[0-9¹²³]) *(\..*)?", re.IGNORECASE)
_LONGEST_PATH = 259  # on Windows, unless its administrator has allowed long paths


def write_file(path: Path, content: bytes | Packed, previous: Path | None = None) -> None:
    """`previous` receives what the file held, once the new content is safely on disk."""
    if _WINDOWS and _DEVICE.fullmatch(path.name):
        cause = _("Windows keeps this name for a device. Choose another name.")
        raise InputError(_("Nothing was written.") + " " + cause, Place(str(path)))
    target = path.resolve()
    draft = draft_in(target.parent)
    try:
        refuse_if_protected(target)
        with draft.open("xb") as file:
            for piece in pieces(content):
                file.write(piece)
            file.flush()
            os.fsync(file.fileno())
        if target.is_file():
            with suppress(OSError):  # some network shares have no modes
                shutil.copymode(target, draft)
            if previous and (old := target.read_bytes()) != bytes(content):
                write_file(previous, old)
        move(draft, target)
    except OSError as error:
        raise not_written(path, error) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def draft_in(folder: Path) -> Path:
    """A hidden name for a file or a folder in the making. Those that a kill left long ago are removed."""
    with suppress(OSError):
        for left in folder.glob(f".*{_DRAFT}"):
            if time.time() - left.stat().st_mtime > _ABANDONED:
                (shutil.rmtree if left.is_dir() else Path.unlink)(left)
    return folder / f".{uuid4().hex[:12]}{_DRAFT}"


def refuse_if_protected(path: Path) -> None:
    """Replacing needs no right on the file itself, so a file that she protected would be overwritten."""
    if path.exists() and not path.stat().st_mode & (stat.S_IWUSR | stat.S_IWGRP):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))


def move(source: Path, target: Path) -> None:
    """Windows refuses while anything has either file open, as an antivirus or OneDrive does for a moment."""
    for pause in _PAUSES if _WINDOWS else ():
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause)
    source.replace(target)


def file_digest(path: Path) -> str | None:
    """Changes whenever the file's content does. None if it cannot be read."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


def file_name(text: str) -> str:
    """Her text as a name that every system takes."""
    name = re.sub(r'[\\/:*?"<>|\x00-\x1f]', "_", text)
    return f"_{name}" if _DEVICE.fullmatch(name) else name


def free_name(path: Path) -> Path:
    """The path itself, or else with the first number that nothing bears."""
    others = (path.with_stem(f"{path.stem} ({number})") for number in count(2))
    return next(one for one in chain([path], others) if not one.exists())


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise not_written(path, error) from None


def not_written(path: Path, error: OSError) -> InputError:
    if error.errno in (errno.ENOSPC, errno.EFBIG, getattr(errno, "EDQUOT", None)):
        cause = _("The disk is full. Free some space, or choose another disk.")
    elif isinstance(error, PermissionError) or error.errno in (errno.EROFS, errno.EBUSY):
        cause = _("It is read-only, or open in another program such as Excel. Close it, or choose another place.")
    elif _is_too_long(error):
        cause = _("Its path is too long for the system. Choose a shorter name, or a folder that is less deep.")
    elif isinstance(error, FileNotFoundError):
        cause = _("Its folder does not exist. Choose another place.")
    else:
        cause = _("The system answered: {reason}. Choose another place.").format(reason=error.strerror)
    return InputError(_("Nothing was written.") + " " + cause, Place(str(path)))


def _is_too_long(error: OSError) -> bool:
    """Windows reports a path that is too long as one that does not exist."""
    longest = max(len(str(name or "")) for name in (error.filename, error.filename2))
    missing = isinstance(error, FileNotFoundError)
    return error.errno == errno.ENAMETOOLONG or (_WINDOWS and missing and longest > _LONGEST_PATH)
