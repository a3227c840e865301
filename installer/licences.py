"""One text with the licence of each library that the bundle really holds."""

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

from installer import HERE

_LICENCE_FILE = re.compile(r"(licen[cs]e|copying|notice)(?!ref|.*\.pyc?$)|.*CC-BY", re.IGNORECASE)
_QT = ("pyside6_essentials", "shiboken6")  # their wheels hold no text of the licence that Margelle uses them under


def licences_text(sources: Iterable[str]) -> str:
    """`sources` are the paths of the bundled files on this machine."""
    paths = {Path(source) for source in sources}
    parts = {f"Python {platform.python_version()}": _python_licence()}
    for library in bundled_libraries(paths):
        parts[f"{library.name} {library.version}"] = _library_licence(library)
    parts |= _system_licences(paths)
    parts |= {path.stem: path.read_text("utf-8") for path in sorted((HERE / "licence_texts").glob("*GPL*.txt"))}
    preface = (HERE / "licence_texts" / "preface.txt").read_text("utf-8")
    listed = "".join(f"  {title}\n" for title in parts)
    return preface + listed + "".join(f"\n\n{'=' * 79}\n{title}\n{'=' * 79}\n\n{text}" for title, text in parts.items())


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
    return "\n".join([*texts, *_compiled_in(library)]).replace("\r\n", "\n")


def _compiled_in(library: metadata.Distribution) -> Iterator[str]:
    """A library written in Rust lists its own parts."""
    for file in library.files or ():
        if file.name.endswith(".cyclonedx.json"):
            yield "--- Compiled into it\n"
            for part in json.loads(file.read_binary())["components"]:
                if part.get("scope") != "excluded":
                    terms = ", ".join(one.get("expression", "") for one in part.get("licenses", ()))
                    yield f"{part['name']} {part['version']}: {terms}. {part.get('author', '')}".rstrip()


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
