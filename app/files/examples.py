"""The built-in examples, which are folders of CSV tables like any other."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from app.bundled import RESOURCES
from app.files.saving import make_folder, write_file
from app.language import _
from app.model.errors import InputError, Place

DEFAULT_EXAMPLE = "mutual"
_EXTENDS = {"reinsurance": "mutual"}  # its folder holds only the tables that it adds to the other


def example_names() -> list[str]:
    return sorted(folder.name for folder in (RESOURCES / "examples").iterdir() if folder.is_dir())


def example_folder(name: str = DEFAULT_EXAMPLE) -> Path:
    if name not in example_names():
        text = _("There is no example “{name}”. Choose one of: {names}.")
        raise InputError(text.format(name=name, names=", ".join(example_names())))
    return Path(_extended(name).name) if name in _EXTENDS else RESOURCES / "examples" / name


@cache
def _extended(name: str) -> TemporaryDirectory[str]:
    """It lasts as long as the program."""
    folder = TemporaryDirectory(prefix="margelle-", ignore_cleanup_errors=True)
    for source in (source for one in (_EXTENDS[name], name) for source in (RESOURCES / "examples" / one).glob("*.csv")):
        if not source.name.startswith("orsa_"):  # another study, and a slow one
            write_file(Path(folder.name) / source.name, source.read_bytes())
    return folder


def write_example(folder: Path, name: str = DEFAULT_EXAMPLE) -> None:
    tables = {folder / source.name: source.read_bytes() for source in example_folder(name).glob("*.csv")}
    for target, content in tables.items():
        if target.is_file() and target.read_bytes() != content:
            text = _("The example would overwrite this file. Choose an empty folder.")
            raise InputError(text, Place(str(target)))
    make_folder(folder)
    for target, content in tables.items():
        write_file(target, content)
