"""The list that an export leaves in its folder: each file with its SHA-256, in the form that `sha256sum -c` reads."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path, PurePosixPath

from app.files.exported.marks import UNMARKED, looks_exported
from app.files.saving import file_digest
from app.language import _
from app.model.errors import InputError, Place

CONTENTS = "margelle-export.txt"
UNFINISHED = "margelle-export-INCOMPLETE.txt"  # stands in its place for as long as the set is not whole

Listed = set[tuple[str, str]]  # names with their digests

_FIRST_LINE = "# Margelle export"
_ENTRY = re.compile(r"([0-9a-f]{64})  ([^\\:\x00]+)")
_LONGEST = 1_000_000  # bytes


def contents_text(about: Iterable[str], files: Listed) -> bytes:
    comments = (f"# {' '.join(line.split())}" for line in about)
    return "\n".join([_FIRST_LINE, *comments, *(f"{digest}  {name}" for name, digest in sorted(files)), ""]).encode()


def _lines(path: Path) -> list[str]:
    """There are none unless the file is such a list."""
    try:
        with path.open("rb") as file:
            lines = file.read(_LONGEST).decode("utf-8-sig", "replace").splitlines()
    except OSError:
        return []
    return lines if lines[:1] == [_FIRST_LINE] else []


def is_list(path: Path) -> bool:
    return path.name in (CONTENTS, UNFINISHED) and bool(_lines(path))


def listed_in(folder: Path) -> Listed:
    """What Margelle wrote there, even in an export that was cut short. No name leads out of the folder."""
    found = (_ENTRY.fullmatch(line) for name in (CONTENTS, UNFINISHED) for line in _lines(folder / name))
    return {(one[2], one[1]) for one in found if one and not {"/", "//", ".."} & set(PurePosixPath(one[2]).parts)}


def is_as_listed(folder: Path, name: str, listed: Listed) -> bool:
    return any(name == one for one, _digest in listed) and (name, file_digest(folder / name)) in listed


def is_exported(path: Path) -> bool:
    """Whether a file that lies among her inputs came out of Margelle."""
    return is_list(path) or looks_exported(path) or is_as_listed(path.parent, path.name, listed_in(path.parent))


def verified(folder: Path) -> Sequence[str]:
    """What the export in this folder says of itself. If it is not whole, the reason is raised."""
    place, again = Place(str(folder)), _("Export everything again.")
    if _lines(folder / UNFINISHED):
        raise InputError(_("This export was cut short, or one of its files was replaced since.") + " " + again, place)
    if not (listed := listed_in(folder)):
        raise InputError(_("This folder has no {name}, so it holds no whole export.").format(name=CONTENTS), place)
    names = sorted({name for name, _digest in listed})
    missing = [name for name in names if not (folder / name).exists()]
    faults = {
        _("Missing: {names}."): missing,
        _("Changed since the export: {names}."): [
            name for name in names if name not in missing and not is_as_listed(folder, name, listed)
        ],
        _("From another export: {names}."): [
            name for name in UNMARKED if name not in names and looks_exported(folder / name)
        ],
    }
    if said := [text.format(names=", ".join(found)) for text, found in faults.items() if found]:
        raise InputError(" ".join([_("This export is not whole."), *said, again]), place)
    about = [line[2:] for line in _lines(folder / CONTENTS)[1:] if line.startswith("# ")]
    return [_("This export is whole, and unchanged: {names}.").format(names=", ".join(names)), *about]
