"""The built-in examples: folders of CSV tables like any other. That of a study describes itself in example.toml."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from app.bundled import RESOURCES
from app.files.saving import make_folder, write_file
from app.language import _
from app.model.errors import InputError, Place

DEFAULT_EXAMPLE = "mutual"


@dataclass(frozen=True)
class StudyExample:
    title: Mapping[str, str]  # by language
    step: str  # the one that it opens on
    rank: int  # its place in the window's lists
    extends: str = ""  # another example, to which its folder only adds tables
    leaves_out: Sequence[str] = ()  # patterns of that example's files


def study_examples() -> dict[str, StudyExample]:
    paths = (RESOURCES / "examples").glob("*/example.toml")
    found = {path.parent.name: StudyExample(**tomllib.loads(path.read_text("utf-8"))) for path in paths}
    return dict(sorted(found.items(), key=lambda item: item[1].rank))


def example_names() -> list[str]:
    return sorted(folder.name for folder in (RESOURCES / "examples").iterdir() if folder.is_dir())


def example_folder(name: str = DEFAULT_EXAMPLE) -> Path:
    if name not in example_names():
        text = _("There is no example “{name}”. Choose one of: {names}.")
        raise InputError(text.format(name=name, names=", ".join(example_names())))
    example = study_examples().get(name)
    return Path(_extended(name).name) if example and example.extends else RESOURCES / "examples" / name


@cache
def _extended(name: str) -> TemporaryDirectory[str]:
    """It lasts as long as the program."""
    folder = TemporaryDirectory(prefix="margelle-", ignore_cleanup_errors=True)
    example = study_examples()[name]
    for source in (*example_folder(example.extends).glob("*.csv"), *(RESOURCES / "examples" / name).glob("*.csv")):
        if not any(map(source.match, example.leaves_out)):
            write_file(Path(folder.name) / source.name, source.read_bytes())
    return folder


def write_example(folder: Path, name: str = DEFAULT_EXAMPLE) -> None:
    example = example_folder(name)
    tables = {folder / source.relative_to(example): source.read_bytes() for source in example.rglob("*.csv")}
    for target, content in tables.items():
        if target.is_file() and target.read_bytes() != content:
            text = _("The example would overwrite this file. Choose an empty folder.")
            raise InputError(text, Place(str(target)))
    for target, content in tables.items():
        make_folder(target.parent)
        write_file(target, content)
