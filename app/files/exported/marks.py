"""Telling by its content that a table or a workbook is one of Margelle's exports, wherever it was put."""

import re
import zipfile
import zlib
from pathlib import Path

EXPORT_CATEGORY = "Margelle export"  # among a workbook's properties
# Version 1 did not mark its workbooks, so they are known by their author and their name.
UNMARKED = ("results.xlsx", "audit.xlsx", "templates.xlsx", "templates.csv", "scenarios.csv")
_FIRST_LINES = re.compile(
    rb"template,sheet,row,column,value\r?\nS(\.\d\d){4},|(\xef\xbb\xbf)?scenario[,;]year[,;].*default_loss_"
)
_START = 4096  # bytes


def _start(archive: zipfile.ZipFile, name: str) -> bytes:
    with archive.open(name) as part:
        return part.read(_START)


def looks_exported(path: Path) -> bool:
    try:
        if path.suffix.lower() == ".csv":
            with path.open("rb") as file:
                return bool(_FIRST_LINES.match(file.read(_START)))
        if path.suffix.lower() != ".xlsx":
            return False
        with zipfile.ZipFile(path) as archive:
            properties, sheets = (_start(archive, part) for part in ("docProps/core.xml", "xl/workbook.xml"))
    except (OSError, KeyError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error):
        return False
    if b'name="settings"' in sheets:  # the input workbook, whatever she called it
        return False
    is_unmarked = path.name in UNMARKED and b">Margelle</dc:creator>" in properties
    return is_unmarked or f">{EXPORT_CATEGORY}<".encode() in properties
