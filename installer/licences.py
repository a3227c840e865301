"""One text with the licence of each library that the bundle really holds."""

import csv
import json
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from installer import HERE

_LICENCE_FILE = re.compile(r"(licen[cs]e|copying|notice)(?!ref|.*\.pyc?$)|.*CC-BY", re.IGNORECASE)
_QT = ("pyside6_essentials", "shiboken6")  # their wheels hold no text of the licence that Margelle uses them under
_TEXTS = HERE / "licence_texts"  # each under its SPDX identifier


class Part(NamedTuple):
    """Someone else's code, font or data, compiled into a library."""

    name: str
    terms: str  # an SPDX expression
    owners: str

    def licences(self) -> set[str]:
        """Every licence that is required, and of a choice, those whose text is at hand."""
        found = set()
        for choice in self.terms.split(" AND "):
            held = {name for name in re.findall(r"[\w.-]+", choice) if (_TEXTS / f"{name}.txt").exists()}
            if not held:
                sys.exit(f"{self.name} is under {choice or 'no stated licence'}. Add its text to {_TEXTS}.")
            found |= held
        return found


def licences_text(sources: Iterable[str]) -> str:
    """`sources` are the paths of the bundled files on this machine."""
    paths = {Path(source) for source in sources}
    texts = {f"Python {platform.python_version()}": _python_licence()}
    named = {"GPL-3.0", "LGPL-3.0"}  # the second is written as additions to the first
    for library in bundled_libraries(paths):
        parts = list(_compiled_in(library))
        lines = [f"{part.name}: {part.terms}. {part.owners}".rstrip() for part in parts]
        listing = ["--- Compiled into it. The texts of these licences are at the end.\n", *lines] if parts else []
        texts[f"{library.name} {library.version}"] = "\n".join([_library_licence(library), *listing])
        named = named.union(*(part.licences() for part in parts))
    texts |= _system_licences(paths)
    texts |= {name: (_TEXTS / f"{name}.txt").read_text("utf-8") for name in sorted(named)}
    preface = (_TEXTS / "preface.txt").read_text("utf-8")
    listed = "".join(f"  {title}\n" for title in texts)
    return preface + listed + "".join(f"\n\n{'=' * 79}\n{title}\n{'=' * 79}\n\n{text}" for title, text in texts.items())


def bundled_libraries(paths: set[Path]) -> list[metadata.Distribution]:
    found = {
        library.name.lower(): library
        for library in metadata.distributions()
        if any(Path(str(file.locate())) in paths for file in library.files or ())
    }
    return [found[name] for name in sorted(found) if name != "margelle"]


def _python_licence() -> str:
    places = (Path(folder, "LICENSE.txt") for folder in (sys.base_prefix, sysconfig.get_path("stdlib")))
    return next(path for path in places if path.exists()).read_text("utf-8")


def _library_licence(library: metadata.Distribution) -> str:
    if library.name.lower() in _QT:
        return "Used under LGPL-3.0, whose text is at the end.\n"
    files = [file for file in library.files or () if _LICENCE_FILE.match(file.name) and Path(file.locate()).is_file()]
    if not files:
        sys.exit(f"{library.name} carries no licence text. Leave it out in installer/contents.py, or add one.")
    texts = [f"--- {file}\n\n{file.read_binary().decode(errors='replace')}" for file in files]
    return "\n".join(texts).replace("\r\n", "\n")


def _compiled_in(library: metadata.Distribution) -> Iterator[Part]:
    """A library written in Rust lists its crates. parts.csv lists what the wheels do not."""
    for file in library.files or ():
        if file.name.endswith(".cyclonedx.json"):
            for crate in json.loads(file.read_binary())["components"]:
                if crate.get("scope") != "excluded":
                    terms = " AND ".join(one["expression"] for one in crate.get("licenses", ()))
                    yield Part(f"{crate['name']} {crate['version']}", terms, crate.get("author", ""))
    with (_TEXTS / "parts.csv").open(encoding="utf-8", newline="") as table:
        for row in csv.DictReader(table):
            if row["library"] == library.name.lower():
                yield Part(row["part"], row["terms"], row["copyright"])


def _system_licences(paths: set[Path]) -> dict[str, str]:
    """A Linux bundle also takes libraries from the system. Debian's packages say under what terms."""
    libraries = [path for path in paths if path.parts[1:2] in (("lib",), ("usr",)) and ".so" in path.name]
    if not libraries or not shutil.which("dpkg-query"):
        return {}
    query = ["dpkg-query", "--search", *(f"*/{path.parent.name}/{path.name}" for path in libraries)]
    answer = subprocess.run(query, capture_output=True, text=True).stdout
    owners = {line.partition(":")[0] for line in answer.splitlines()}
    notices = {owner: Path("/usr/share/doc", owner, "copyright") for owner in sorted(owners)}
    return {owner: path.read_text("utf-8") for owner, path in notices.items() if path.is_file()}
