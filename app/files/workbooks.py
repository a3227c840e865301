"""Workbooks, read in a process of their own: on a damaged file the library can abort instead of raising."""

import json
import subprocess
import sys
from datetime import date
from pathlib import Path
from zipfile import ZipFile

from app.closing.errors import InputError, Place
from app.closing.parsing import Cell
from app.files import limits
from app.language import N_, _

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


def read_workbook(path: Path) -> dict[str, list[list[Cell]]]:
    place = Place(path.name)
    _check_container(path, place)
    size = path.stat().st_size
    # The search path is handed over, so that the other process finds the same code whatever its working folder.
    program = "import sys; sys.path[:] = sys.argv[2:]; from app.files.workbook_process import main; main(sys.argv[1])"
    try:
        process = subprocess.run(
            [sys.executable, "-I", "-c", program, str(path), *sys.path],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_PATIENCE * (1 + size / limits.MEGABYTE),
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except subprocess.TimeoutExpired:
        raise InputError(_(_FAULTS["large"]), place) from None
    answer = "large" if process.returncode else json.loads(process.stdout, object_hook=_date)
    if isinstance(answer, str):
        raise InputError(_(_FAULTS[answer]), place)
    return dict(answer)


def _date(cell: dict[str, str]) -> date:
    return date.fromisoformat(cell["date"])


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
