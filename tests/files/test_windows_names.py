"""Windows' rules for names and paths, from Microsoft's "Naming Files, Paths, and Namespaces", played on any system."""

import errno
from contextlib import nullcontext
from pathlib import Path

import pytest

from app.files import saving
from app.model.errors import InputError


@pytest.fixture
def _windows(monkeypatch):
    monkeypatch.setattr(saving, "_WINDOWS", True)
    monkeypatch.setattr(saving.time, "sleep", lambda _seconds: None)


@pytest.mark.parametrize(
    ("text", "name"),
    [("Aux.margelle", "_Aux.margelle"), ("Auxia.margelle", "Auxia.margelle"), ('A/B: "C"?\n.pdf', "A_B_ _C___.pdf")],
)
def test_a_suggested_name_is_one_that_windows_takes(text, name):
    assert saving.file_name(text) == name


@pytest.mark.usefixtures("_windows")
@pytest.mark.parametrize("name", ["NUL.margelle", "con", "Com1.bak.margelle", "lpt² .pdf"])
def test_nothing_is_saved_into_a_device(tmp_path, name):
    with pytest.raises(InputError, match="keeps this name for a device"):
        saving.write_file(tmp_path / name, b"closing")


def test_a_name_that_is_too_long_is_named_as_the_cause(tmp_path):
    with pytest.raises(InputError, match="too long"):
        saving.write_file(tmp_path / ("é" * 300), b"closing")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.usefixtures("_windows")
@pytest.mark.parametrize(("length", "cause"), [(259, "does not exist"), (260, "too long")])
def test_a_long_path_is_not_called_a_missing_folder(length, cause):
    error = FileNotFoundError(errno.ENOENT, "", "C:\\".ljust(length, "a"))
    assert cause in saving.not_written(Path("closing.margelle"), error).text


@pytest.mark.usefixtures("_windows")
@pytest.mark.parametrize(("refusals", "content"), [(6, b"new"), (7, b"old")])
def test_a_file_that_is_being_synchronised_is_waited_for_and_never_lost(monkeypatch, tmp_path, refusals, content):
    (path := tmp_path / "closing.margelle").write_bytes(b"old")
    replace, tries = Path.replace, []

    def held(source, target):
        tries.append(target)
        if len(tries) <= refusals:
            raise PermissionError(errno.EACCES, "in use")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", held)
    with pytest.raises(InputError, match="open in another program") if content == b"old" else nullcontext():
        saving.write_file(path, b"new")
    assert [one.read_bytes() for one in tmp_path.iterdir()] == [content]
