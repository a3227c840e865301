"""The window destroys nothing of hers."""

import shutil

import pytest

from app.closing.periods.calculate.locking import locked, unlocked
from app.closing.run import run_closing
from app.files.project import save_project
from app.ui import keeping
from app.writers.exports import inputs_export
from tests.closings import small_closing
from tests.reading import open_project

THEIRS = small_closing({"undertaking": "Theirs"})


@pytest.fixture
def project(tmp_path):
    (tmp_path / "work").mkdir()
    save_project(small_closing(), path := tmp_path / "work" / "closing.margelle")
    return path


@pytest.fixture
def signed():
    return locked(THEIRS, run_closing(THEIRS).figures())


def test_save_as_refuses_a_locked_closing(window, user, project, signed):
    save_project(signed, target := project.with_name("signed.margelle"))
    window.open_path(project)
    user.paths = [target]
    window.commands["save_as"].trigger()
    assert "holds a locked closing" in user.told[-1]
    assert (open_project(target).lock.figures, window.session.path) == (signed.lock.figures, project)


def test_so_does_save_if_someone_has_locked_the_file_meanwhile(window, user, project, signed):
    window.open_path(project)
    save_project(signed, project)
    user.answers = ["Replace it"]
    window.commands["save"].trigger()
    assert "holds a locked closing" in user.told[-1]
    assert open_project(project).lock


def test_a_closing_that_she_unlocks_is_saved_and_its_locked_version_outlives_the_backups(window, project, signed):
    save_project(signed, project)
    window.open_path(project)
    window.session.seal(unlocked(window.session.closing))
    for name in "ABC":
        window.session.edit(window.session.closing.with_settings({"undertaking": name}))
        window.commands["save"].trigger()
    assert open_project(project).setting("undertaking") == "C"
    assert open_project(project.with_name("closing.locked.margelle")).lock.figures == signed.lock.figures


@pytest.mark.parametrize("lose", [lambda path: path.unlink(), lambda path: save_project(THEIRS, path)])
def test_closing_asks_if_the_file_no_longer_holds_the_closing(window, user, project, lose):
    window.open_path(project)
    lose(project)
    user.answers = ["Cancel"]
    assert not window.close()
    assert "exists only in this window" in user.told[-1]


def test_a_deletion_is_told_once_and_she_saves_elsewhere(window, user, project, tmp_path):
    window.open_path(project)
    shutil.rmtree(project.parent)
    user.answers, user.paths = ["Later", "Save"], [tmp_path / "again.margelle"]
    window.documents.check_disk()
    window.documents.check_disk()
    assert len(user.told) == 1
    window.documents.new()
    assert open_project(tmp_path / "again.margelle") == small_closing()


def test_a_recovery_copy_is_made_unasked_and_goes_when_the_file_is_back(qtbot, window, project, monkeypatch):
    monkeypatch.setattr(keeping, "WATCH_DELAY_MS", 10)
    window.open_path(project)
    copy, away = window.documents.autosave.copy, project.rename(project.with_name("away"))
    qtbot.waitUntil(lambda: copy.project == project, timeout=20_000)
    assert (open_project(copy.path), window.isWindowModified()) == (small_closing(), True)
    away.rename(project)
    qtbot.waitUntil(lambda: not copy.path.exists(), timeout=20_000)
    assert not window.session.is_modified


def test_an_export_refuses_an_imported_file_and_keeps_another_of_hers(window, user, tmp_path):
    (source := tmp_path / "inputs.xlsx").write_bytes(content := inputs_export(small_closing()))
    (other := tmp_path / "budget.xlsx").write_bytes(b"hers")
    window.transfers.import_path(source)
    user.paths = [source, other]
    window.transfers.export_template()
    window.transfers.export_template()
    assert ("one of the inputs" in user.told[0], source.read_bytes()) == (True, content)
    assert "budget.xlsx. They are now in" in user.told[1]
    assert [path.read_bytes() for path in tmp_path.glob("Kept aside/*/*")] == [b"hers"]
