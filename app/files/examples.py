"""The built-in examples, which are folders of CSV tables like any other."""

from pathlib import Path

from app.bundled import RESOURCES
from app.closing.errors import InputError, Place
from app.files.saving import make_folder, write_file
from app.language import _

DEFAULT_EXAMPLE = "mutual"


def example_names() -> list[str]:
    return sorted(folder.name for folder in (RESOURCES / "examples").iterdir() if folder.is_dir())


def example_folder(name: str = DEFAULT_EXAMPLE) -> Path:
    if name not in example_names():
        text = _("There is no example “{name}”. Choose one of: {names}.")
        raise InputError(text.format(name=name, names=", ".join(example_names())))
    return RESOURCES / "examples" / name


def write_example(folder: Path, name: str = DEFAULT_EXAMPLE) -> None:
    tables = {folder / source.name: source.read_bytes() for source in example_folder(name).glob("*.csv")}
    for target, content in tables.items():
        if target.is_file() and target.read_bytes() != content:
            text = _("The example would overwrite this file. Choose an empty folder.")
            raise InputError(text, Place(str(target)))
    make_folder(folder)
    for target, content in tables.items():
        write_file(target, content)
