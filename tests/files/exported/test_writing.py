"""An export is one set, replaces no input, and loses no file of hers."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest

from app.cli import main
from app.files.exported import writing
from app.files.exported.contents import CONTENTS, UNFINISHED, verified
from app.files.exported.writing import write_one, write_set
from app.model.errors import InputError
from app.writers.exports import inputs_export
from tests.closings import small_closing
from tests.reading import read_closing

OLD = {"report.pdf": b"old 1", "audit.xlsx": b"old 2", "pack/journal.csv": b"old 3"}
NEW = {"report.pdf": b"new 1", "results.json": b"new 2"}


def held(folder):
    found = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*") if path.is_file()}
    return {name: path.read_bytes() for name, path in found.items() if not name.startswith((".", "margelle-export"))}


def test_a_second_export_leaves_nothing_of_the_first(tmp_path):
    write_set(tmp_path, OLD)
    (tmp_path / "notes.docx").write_bytes(b"hers")
    assert write_set(tmp_path, NEW, ["Mutuelle\nA"]) is None
    assert {path.name for path in tmp_path.iterdir()} == {*NEW, "notes.docx", CONTENTS}
    assert verified(tmp_path) == ["This export is whole, and unchanged: report.pdf, results.json.", "Mutuelle A"]


@pytest.mark.skipif(not shutil.which("sha256sum"), reason="needs sha256sum")
def test_the_list_can_be_checked_without_margelle(tmp_path):
    write_set(tmp_path, OLD, ["Mutuelle"])
    subprocess.run(["sha256sum", "--strict", "-c", CONTENTS], cwd=tmp_path, check=True, capture_output=True)


def test_her_files_and_those_that_she_changed_are_kept_aside_each_time(tmp_path):
    write_set(tmp_path, OLD)
    (tmp_path / "audit.xlsx").write_bytes(b"annotated")
    (tmp_path / "results.json").write_bytes(b"hers")
    first = write_set(tmp_path, NEW)
    (tmp_path / "results.json").write_bytes(b"hers again")
    (tmp_path / CONTENTS).write_bytes(b"her notes")
    second = write_set(tmp_path, NEW)
    assert held(first.folder) == {"audit.xlsx": b"annotated", "results.json": b"hers"}
    assert (second.folder / "results.json").read_bytes() == b"hers again"
    assert (second.folder / CONTENTS).read_bytes() == b"her notes"


@pytest.mark.parametrize("step", range(10))
def test_a_failure_puts_all_back_and_a_kill_never_mixes_two_sets(step, tmp_path, monkeypatch):
    write_set(folder := tmp_path / "out", OLD)
    (folder / "results.json").write_bytes(b"hers")
    before, moves, move = held(folder), [], writing.move

    def failing(source, target):
        moves.append(source)
        if len(moves) == step + 1:
            shutil.copytree(folder, tmp_path / "killed")  # what a kill at this moment would leave
            raise PermissionError
        move(source, target)

    monkeypatch.setattr(writing, "move", failing)
    with pytest.raises(InputError, match="Nothing was written"):
        write_set(folder, NEW)
    assert (held(folder), bool(verified(folder))) == (before, True)
    assert {path.name for path in folder.iterdir()} == {"report.pdf", "audit.xlsx", "pack", "results.json", CONTENTS}

    left = set(held(killed := tmp_path / "killed").values())
    assert b"hers" in left
    assert not (left & set(OLD.values()) and left & set(NEW.values()))
    assert (killed / UNFINISHED).exists() == (step > 0)
    write_set(killed, NEW)
    assert verified(killed)
    assert set(held(killed).values()) == {*NEW.values(), b"hers"}


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda folder: (folder / "audit.xlsx").unlink(), "Missing: audit.xlsx"),
        (lambda folder: (folder / "report.pdf").write_bytes(b"x"), "Changed since the export: report.pdf"),
        (lambda folder: write_one(folder / "report.pdf", b"later"), "replaced since"),
        (lambda folder: (folder / CONTENTS).unlink(), "holds no whole export"),
    ],
)
def test_a_set_that_is_not_whole_is_seen(spoil, said, tmp_path, capsys):
    write_set(tmp_path, OLD)
    assert main(["verify", str(tmp_path)]) == 0
    spoil(tmp_path)
    assert main(["verify", str(tmp_path)]) == 2
    assert said in capsys.readouterr().err


def test_a_list_reaches_nothing_outside_its_folder(tmp_path):
    write_set(folder := tmp_path / "out", {"a.csv": b"same"})
    (tmp_path / "a.csv").write_bytes(b"same")
    (folder / CONTENTS).write_bytes((folder / CONTENTS).read_bytes().replace(b"  a.csv", b"  ../a.csv"))
    write_set(folder, NEW)
    assert (tmp_path / "a.csv").exists()


def test_a_single_file_keeps_hers_and_replaces_its_own(tmp_path):
    (path := tmp_path / "Report.pdf").write_bytes(b"signed")
    kept = write_one(path, b"first")
    assert (held(kept.folder), write_one(path, b"second"), path.read_bytes()) == (
        {path.name: b"signed"},
        None,
        b"second",
    )


@pytest.mark.parametrize("name", ["results.xlsx", "templates.xlsx"])
def test_an_input_workbook_is_never_replaced(name, tmp_path, capsys, monkeypatch):
    (tmp_path / name).write_bytes(content := inputs_export(small_closing()))
    monkeypatch.chdir(tmp_path)
    assert main(["run", name if name == "results.xlsx" else ".", "--out", str(tmp_path)]) == 2
    assert "one of the inputs" in capsys.readouterr().err
    assert held(tmp_path) == {name: content}


def test_the_input_folder_reads_the_same_after_an_export_into_it(folder, capsys):
    def run(*more):
        assert main(["run", str(folder), "--json", *more]) == 0
        said = capsys.readouterr()
        return json.loads(said.out), said.err

    before = read_closing(folder)
    (folder / "report.pdf").write_bytes(b"hers")
    first, told = run("--out", str(folder))
    assert "report.pdf. They are now in" in told
    second, told = run("--out", str(folder))
    assert (second, "They are now in" in told) == (first, False)
    # As single exports from the window lie there: under other names, and in no list.
    (folder / CONTENTS).unlink()
    for name in ("results.xlsx", "audit.xlsx", "templates.xlsx", "templates.csv"):
        (folder / name).rename(folder / Path(name).with_stem(f"États {name[:3]}"))
    assert read_closing(folder) == before
