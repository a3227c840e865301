"""Workbooks, read in a process of their own: on a damaged file the library can abort instead of raising."""

import pickle
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

from app.files import READ_WORKBOOK, limits
from app.files.reading import Progress
from app.files.sheets.formats.survey import Traits
from app.language import N_, _
from app.model.errors import InputError, Place
from app.model.parsing import Cell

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


def read_workbook(path: Path, progress: Progress) -> dict[str, tuple[list[list[Cell]], Traits]]:
    place = Place(path.name)
    _check_container(path, place)
    deadline = time.monotonic() + _PATIENCE * (1 + path.stat().st_size / limits.MEGABYTE)
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        answer_path = Path(folder) / "cells"
        process = subprocess.Popen(
            _command(path, answer_path),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        try:
            while process.poll() is None and time.monotonic() < deadline:
                progress(0)
                time.sleep(0.004)
        finally:
            process.kill()
            process.wait()
        answer: str | dict[str, tuple[list[list[Cell]], Traits]]
        answer = "large" if process.returncode else pickle.loads(answer_path.read_bytes())
    if isinstance(answer, str):
        raise InputError(_(_FAULTS[answer]), place)
    return dict(answer)


def _command(path: Path, answer_path: Path) -> list[str]:
    if getattr(sys, "frozen", False):  # the executable is Margelle itself, and runs no other program
        return [sys.executable, READ_WORKBOOK, str(path), str(answer_path)]
    # The search path is handed over, so that the other process finds the same code whatever its working folder.
    module = "app.files.sheets.workbook_process"
    program = f"import sys; sys.path[:] = sys.argv[3:]; import {module} as p; p.main(*sys.argv[1:3])"
    roots = [str(Path(__file__).parents[3]), *sys.path]
    return [sys.executable, "-I", "-S", "-c", program, str(path), str(answer_path), *roots]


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
