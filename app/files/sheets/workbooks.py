"""Workbooks, read in a process of their own: on a damaged file the library can abort instead of raising."""

import json
import pickle
import subprocess
import sys
import time
from collections.abc import Generator, Sequence
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

from app.files import READ_WORKBOOK, limits
from app.files.reading import Progress
from app.files.sheets.formats.survey import Traits
from app.language import N_, _
from app.model.errors import InputError, Place
from app.model.parsing import Cell

Workbook = dict[str, tuple[list[list[Cell]], Traits]]  # by sheet

_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_PATIENCE = 20  # seconds, and as many again for each megabyte of the file

_FAULTS = {
    "damaged": N_("The workbook is damaged, or is not a workbook. Open it in your spreadsheet and save it again."),
    "password": N_("The workbook is protected by a password. Save a copy without one."),
    "large": N_(
        "The workbook is damaged, or its cells spread too far to be held in memory. "
        "Delete the unused rows and columns, or save the table as CSV."
    ),
}


def is_workbook(start: bytes) -> bool:
    return start.startswith(_SIGNATURES)


def read_workbook(path: Path, progress: Progress) -> Workbook:
    (answer,) = read_workbooks([path], progress)
    if isinstance(answer, InputError):
        raise answer
    return answer


def read_workbooks(paths: Sequence[Path], progress: Progress) -> Generator[Workbook | InputError, None, None]:
    """In their order. A process takes as long to start as to read a small workbook, so one reads them all."""
    refused = {path: error for path in paths if (error := _refusal(path))}
    waiting = [path for path in paths if path not in refused]
    with closing(_answers(waiting, progress)) as answers:
        for path in paths:
            answer = refused.get(path) or next(answers)
            yield InputError(_(_FAULTS[answer]), Place(path.name)) if isinstance(answer, str) else answer


def _refusal(path: Path) -> InputError | None:
    try:
        _check_container(path, Place(path.name))
    except InputError as error:
        return error
    return None


def _answers(paths: list[Path], progress: Progress) -> Generator[Workbook | str, None, None]:
    """If the library aborts on one file, another process takes those after it."""
    while paths:
        with TemporaryDirectory(ignore_cleanup_errors=True) as name:
            folder = Path(name)
            (folder / "paths").write_text(json.dumps(list(map(str, paths))))
            process = subprocess.Popen(
                _command(folder / "paths", folder),
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            try:
                for number, path in enumerate(list(paths)):
                    answer, paths = folder / str(number), paths[1:]
                    deadline = time.monotonic() + _PATIENCE * (1 + path.stat().st_size / limits.MEGABYTE)
                    while not answer.exists() and process.poll() is None and time.monotonic() < deadline:
                        progress(0)
                        time.sleep(0.01)
                    if not answer.exists():
                        yield "large"
                        break
                    yield pickle.loads(answer.read_bytes())
            finally:
                process.kill()
                process.wait()


def _command(paths: Path, folder: Path) -> list[str]:
    if getattr(sys, "frozen", False):  # the executable is Margelle itself, and runs no other program
        return [sys.executable, READ_WORKBOOK, str(paths), str(folder)]
    # The search path is handed over, so that the other process finds the same code whatever its working folder.
    module = "app.files.sheets.workbook_process"
    program = f"import sys; sys.path[:] = sys.argv[3:]; import {module} as p; p.main(*sys.argv[1:3])"
    roots = [str(Path(__file__).parents[3]), *sys.path]
    return [sys.executable, "-I", "-S", "-c", program, str(paths), str(folder), *roots]


def _check_container(path: Path, place: Place) -> None:
    with path.open("rb") as file:
        if file.read(2) != b"PK":
            limits.check_size(path.stat().st_size, limits.LARGEST_UNPACKED, place)
            return
        try:
            archive = ZipFile(file)
        except Exception:  # zipfile raises half a dozen kinds on damaged bytes
            raise InputError(_(_FAULTS["damaged"]), place) from None
        limits.check_unpacked_size(archive, place)
        if not _WORKBOOK_PARTS & {name.lower().replace("\\", "/") for name in archive.namelist()}:
            text = _("This is an archive or a document, not a workbook. Unpack it, or save the table as xlsx or CSV.")
            raise InputError(text, place)
