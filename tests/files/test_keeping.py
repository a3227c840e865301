"""A save meets each failure for real, in a process of its own, and the last good file stays whole."""

import json
import os
import shutil
import subprocess
import sys
import threading
import time
import zipfile

import pytest

from app.cli import main
from app.files.examples import example_folder
from app.files.project import previous_save, project_bytes, save_project
from app.files.saving import write_file
from app.model.errors import InputError
from tests.closings import example, small_closing
from tests.reading import open_project
from tests.reference import ROOT

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs the limits and the modes of a Unix system")

SAVE = """
import os, sys
from pathlib import Path
from app.model.errors import InputError
from app.files.project import save_project
from tests.closings import example
closing, path = example(), Path(sys.argv[1])
{before}
try:
    save_project(closing, path)
except InputError as error:
    print(error)
"""


@pytest.fixture
def saved(tmp_path):
    (tmp_path / "work").mkdir()
    save_project(small_closing(), tmp_path / "work" / "closing.margelle")
    return tmp_path / "work" / "closing.margelle"


def python(program, *arguments):
    return subprocess.run([sys.executable, "-c", program, *arguments], cwd=ROOT, capture_output=True, text=True)


def with_own_mounts(script, *arguments):
    """Mounts made by the script are seen by it alone, and go with it."""
    private = ["unshare", "--map-root-user", "--mount"]
    if not shutil.which("unshare") or subprocess.run([*private, "true"], capture_output=True).returncode:
        pytest.skip("this system gives no private mounts")
    command = [*private, "sh", "-c", script, sys.executable, *arguments]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True)


def assert_untouched(saved):
    assert open_project(saved) == small_closing()
    assert list(saved.parent.iterdir()) == [saved]


def test_the_previous_save_is_kept_and_saving_again_does_not_wipe_it(saved):
    for _time in range(2):
        save_project(example(), saved)
        assert (open_project(saved), open_project(previous_save(saved))) == (example(), small_closing())


def test_a_full_disk(saved, tmp_path):
    (tmp_path / "disk").mkdir()
    script = """mount -t tmpfs -o size=64k none "$2" && cp "$1" "$2" && ! head -c 1M /dev/zero > "$2/filler"
        "$0" -c "$3" "$2/closing.margelle"; rm "$2/filler" "$1"; cp -r "$2/." "$(dirname "$1")" """
    done = with_own_mounts(script, saved, tmp_path / "disk", SAVE.format(before=""))
    assert "Nothing was written. The disk is full." in done.stdout
    assert_untouched(saved)


@posix
def test_a_quota_reached_halfway_through_the_file(saved):
    done = python(SAVE.format(before="import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))"), saved)
    assert "The disk is full" in done.stdout
    assert_untouched(saved)


def test_a_read_only_disk(saved):
    script = 'mount --bind "$1" "$1" && mount -o remount,ro,bind "$1" && "$0" -c "$2" "$1/closing.margelle"'
    assert "It is read-only" in with_own_mounts(script, saved.parent, SAVE.format(before="")).stdout
    assert_untouched(saved)


@posix
def test_a_read_only_folder(saved):
    saved.parent.chmod(0o555)
    # The administrator may write anywhere, so the process becomes nobody.
    done = python(SAVE.format(before="os.getuid() or os.setuid(65534)"), saved)
    saved.parent.chmod(0o755)
    assert "It is read-only" in done.stdout
    assert_untouched(saved)


def test_a_read_only_file(saved):
    saved.chmod(0o444)
    with pytest.raises(InputError, match="It is read-only"):
        save_project(example(), saved)
    assert_untouched(saved)


def test_an_export_that_another_program_holds(tmp_path, capsys):
    """Windows refuses to replace a file that Excel has open. Linux refuses in the same way where a mount holds it."""
    write_file(export := tmp_path / "results.xlsx", b"last good export")
    if sys.platform == "win32":
        with export.open("rb"):
            status, said = (
                main(["run", str(example_folder()), "--out", str(tmp_path), "--set", "orsa.years=1"]),
                capsys.readouterr().err,
            )
    else:
        script = 'mount --bind "$1/results.xlsx" "$1/results.xlsx" && "$0" -m app run "$2" --out "$1"'
        done = with_own_mounts(script, tmp_path, example_folder())
        status, said = done.returncode, done.stderr
    assert (status, export.read_bytes()) == (2, b"last good export")
    assert "results.xlsx: Nothing was written. It is read-only, or open in another program such as Excel" in said
    assert not list(tmp_path.glob(".*"))


@posix
def test_a_kill_halfway_through_the_file(saved):
    before = """import resource, signal
signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))"""
    assert python(SAVE.format(before=before), saved).returncode < 0
    (draft,) = saved.parent.glob(".*")
    assert (open_project(saved), draft.stat().st_size) == (small_closing(), 2000)

    os.utime(draft, (0, 0))
    save_project(small_closing(), saved)
    assert_untouched(saved)


def test_a_kill_at_any_moment_of_a_run_of_saves(tmp_path):
    program = """
import itertools, sys
from pathlib import Path
from app.files.saving import write_file
for letter in itertools.cycle(b"ab"):
    write_file(Path(sys.argv[1]), bytes([letter]) * 2_000_000, previous=Path(sys.argv[2]))
    print(flush=True)
"""
    paths = [tmp_path / "file", tmp_path / "previous"]
    for delay in range(10):
        with subprocess.Popen([sys.executable, "-c", program, *paths], cwd=ROOT, stdout=subprocess.PIPE) as process:
            assert process.stdout.readline() + process.stdout.readline()
            time.sleep(delay / 700)
            process.kill()
        assert all(path.read_bytes() in (b"a" * 2_000_000, b"b" * 2_000_000) for path in paths)


def repacked(saved, change):
    with zipfile.ZipFile(saved) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(members["manifest.json"])
    change(manifest, members)
    with zipfile.ZipFile(saved, "w") as archive:
        for name, content in (members | {"manifest.json": json.dumps(manifest)}).items():
            archive.writestr(name, content)
    return saved


def test_a_project_never_writes_outside_itself(saved, tmp_path, monkeypatch):
    def with_paths(manifest, members):
        for entry, name in zip(manifest["tables"], ["../settings.csv", f"{tmp_path.as_posix()}/c.csv"], strict=False):
            members[name], entry["file"] = members.pop(entry["file"]), name

    monkeypatch.chdir(saved.parent)
    assert open_project(repacked(saved, with_paths)) == small_closing()
    assert sorted(tmp_path.rglob("*")) == [saved.parent, saved]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda manifest, _members: manifest.update(version=99), "format 99.*install a newer one"),
        (lambda manifest, _members: manifest["tables"][1].update(table="future"), "“future”.*install a newer one"),
        (lambda _manifest, members: members.pop("curve.csv"), "damaged"),
    ],
    ids=["later format", "later table", "missing table"],
)
def test_a_project_opens_whole_or_not_at_all(saved, change, message):
    with pytest.raises(InputError, match=f"^closing.margelle: .*{message}"):
        open_project(repacked(saved, change))


@pytest.mark.parametrize("name", ["=1+1", "'=x", "../a\\b", 'a,"b"\nc', "Santé 2"])
def test_any_name_survives_a_save(tmp_path, name):
    closing = small_closing({"undertaking": name}).with_segment_renamed("Liability", name)
    save_project(closing, tmp_path / "a.margelle")
    assert open_project(tmp_path / "a.margelle") == closing
    assert project_bytes(closing) == (tmp_path / "a.margelle").read_bytes()


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows refuses to replace a file that is being read")
def test_a_save_outlasts_a_passing_reader_but_not_a_program_that_keeps_the_file(saved):
    with saved.open("rb"), pytest.raises(InputError, match="open in another program"):
        write_file(saved, b"new")
    assert_untouched(saved)
    threading.Timer(0.3, saved.open("rb").close).start()
    write_file(saved, b"new")
    assert saved.read_bytes() == b"new"
