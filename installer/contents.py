"""What goes into the bundle, and what is left out."""

import re
from pathlib import Path, PurePath

from app.language import LANGUAGES
from installer import ROOT

RESOURCES = "app/resources"  # where app/bundled.py looks first

# pyqtgraph imports these by name.
NAMED_IMPORTS = ["PySide6.QtOpenGL", "PySide6.QtOpenGLWidgets"]

# Libraries mention these for features that Margelle does not use. The self-test fails if one is needed after all.
UNUSED_MODULES = [
    *(f"PySide6.Qt{name}" for name in ("Network", "Test", "UiTools", "Qml", "Quick", "Sql", "DBus")),
    *(f"pyqtgraph.{name}" for name in ("examples", "opengl", "jupyter")),
    *("numpy.distutils", "matplotlib", "PIL", "numba", "h5py", "yaml", "openpyxl"),
    *(f"lxml.{name}" for name in ("isoschematron", "html", "objectify", "cssselect")),
    *("pandas.tests", "pandas.io.formats.style", "jinja2", "pyarrow", "numexpr", "bottleneck", "sqlalchemy"),
    *("setuptools", "pkg_resources", "distutils", "pytest", "hypothesis", "tkinter", "sqlite3", "ssl", "_ssl"),
    *("readline", "curses", "pydoc_data", "xmlrpc"),
]

_PLUGINS = re.compile(
    r"platforms/(lib)?q(windows|cocoa|xcb|wayland|offscreen)\.|(imageformats|iconengines)/(lib)?qsvg"
    r"|platforminputcontexts/lib(compose|ibus)|platformthemes/libqxdg|wayland-(shell-integration/libxdg|decoration)"
)
# Software OpenGL serves no chart of ours, and Windows 10 has its own C runtime and ICU.
_UNUSED_FILES = re.compile(
    r"(.*/)?(opengl32sw|d3dcompiler_\d+|ucrtbase|api-ms-win-[^/]*|icu(uc|in)?)\.dll|pyqtgraph/icons/peegee/.*"
)


def own_modules() -> list[str]:
    """All of `app`, since commands are imported by name."""
    paths = (path.relative_to(ROOT).with_suffix("") for path in sorted((ROOT / "app").rglob("*.py")))
    return [".".join(path.parts).removesuffix(".__init__") for path in paths if path.name != "__main__"]


def own_files() -> list[tuple[str, str]]:
    """Each file with the bundle's folder for it: the resources, and docs/ as the manual."""
    resources = [path for path in (ROOT / "resources").rglob("*") if path.is_file()]
    pages = [path for path in (ROOT / "docs").rglob("*") if path.suffix in (".md", ".png")]
    return [*_placed(resources, ROOT / "resources", RESOURCES), *_placed(pages, ROOT / "docs", f"{RESOURCES}/manual")]


def _placed(paths: list[Path], source: Path, target: str) -> list[tuple[str, str]]:
    return [(str(path), (target / path.parent.relative_to(source)).as_posix()) for path in sorted(paths)]


def is_wanted_plugin(path: str) -> bool:
    return bool(_PLUGINS.search(PurePath(path).as_posix()))


def is_wanted(name: str) -> bool:
    """`name` is a file's path inside the bundle."""
    path = PurePath(name)
    if path.suffix == ".qm":
        return path.stem in {f"qtbase_{code}" for code in LANGUAGES}
    if path.parent.name == "locale-data" and path.suffix == ".dat":
        return path.stem in {"root", "en_US", "en_US_POSIX", "fr_FR", *LANGUAGES}
    return not _UNUSED_FILES.fullmatch(path.as_posix().lower())
