"""The command line, started as she would start it: in a process of its own."""

import json
import math
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from zipfile import is_zipfile

import app
from app.catalogue import CATALOGUE
from app.files.importing import read_closing
from app.files.project import open_project
from app.files.sheets.sheet import read_sheets
from app.filing.xbrl.reader import read_xbrl
from app.ui.self_test.closings import Check, quick_settings
from app.ui.self_test.readers import TRIANGLE

_PATIENCE = 300  # seconds
# The chain ladder on TRIANGLE, whose factors are 318 / 210.5 and 1.1.
_RESERVE = 168 * 0.1 + 120 * (318 / 210.5 * 1.1 - 1)


def command_checks(folder: Path) -> Iterator[Check]:
    tables, project, later = folder / "exemple", folder / "clôture 2026.margelle", folder / "clôture 2027.margelle"
    _margelle("example", tables)
    quick = quick_settings(read_closing(CATALOGUE, tables).closing)
    _margelle("pack", tables, project, *(f"--set={key}={value}" for key, value in quick.items()))
    figures = _figures("run", project)
    yield "example, pack and run", figures["scr.total"] > figures["risk_margin"] > 0
    _margelle("report", project, "board", paper := folder / "conseil.docx")
    yield "report", is_zipfile(paper)
    _margelle("example", study := folder / "étude", "mortality")
    _margelle("run", study, "--out", exported := folder / "export")
    yield "verify", bool(_margelle("verify", exported))
    _margelle("lock", project)
    yield "lock", bool(open_project(CATALOGUE, project).lock)
    _margelle("file", project, instance := folder / "remise.xbrl", "--module", "qrs")
    rows = {(one.table.template, one.row): one.texts for one in read_xbrl(instance).filed.records()}
    yield "file", math.isclose(float(rows["S.23.01.02", "R0620"]["C0010"]), figures["coverage.scr"], rel_tol=1e-6)
    yield "a locked closing is not changed", _margelle("run", project, "--set", "rules=2027", status=2) == b""
    _margelle("roll", project, later)
    years = [open_project(CATALOGUE, path).valuation_date.year for path in (project, later)]
    yield "roll", years[1] == years[0] + 1
    movement = _figures("compare", project, tables)
    yield "compare", math.isclose(movement["best_estimate.closing"], figures["best_estimate.gross"])
    _margelle("template", blank := folder / "vierge.xlsx")
    yield "template", len(read_sheets(blank)) > 10
    (triangle := folder / "règlements.csv").write_text(TRIANGLE, "cp1252", newline="")
    reserved = _figures("reserve", triangle, "--set", "simulations=200", "--set", "curve=0.02")
    yield "reserve", math.isclose(reserved["reserve"], _RESERVE)
    yield "gather", _gathers(folder)
    validated = _figures("validate", triangle)
    yield "validate", validated["calibrated_range.low"] < _RESERVE < validated["calibrated_range.high"]


def _gathers(folder: Path) -> bool:
    (folder := folder / "fichiers reçus").mkdir()
    (folder / "Règlements RC.csv").write_text(TRIANGLE, "cp1252", newline="")
    _margelle("gather", folder, project := folder.with_suffix(".margelle"))
    return [kind for kind, _segment in open_project(CATALOGUE, project).triangles] == ["paid"]


def _figures(*arguments: str | Path) -> dict[str, float]:
    return dict(json.loads(_margelle(*arguments, "--json"))["figures"])


def _margelle(*arguments: str | Path, status: int = 0) -> bytes:
    program = [sys.executable] if getattr(sys, "frozen", False) else [sys.executable, "-m", "app"]
    done = subprocess.run(
        [*program, "--language", "en", *arguments],
        cwd=Path(app.__file__).parents[1],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        timeout=_PATIENCE,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
    if done.returncode != status:
        raise ChildProcessError(f"{arguments[0]} ended with {done.returncode}: {done.stderr.decode(errors='replace')}")
    return done.stdout
