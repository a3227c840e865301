"""The self-test must be able to fail. tests/test_command_line.py runs the whole of it, from a wheel."""

import shutil
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QCoreApplication, QTimer

from app.bundled import RESOURCES
from app.cli import _parser, main
from app.ui import application
from app.ui.preferences import use_language
from app.ui.self_test import commands, readers, run_groups


@pytest.fixture(autouse=True)
def _back_to_english(qapp):
    application.qt_application()
    yield
    use_language("en")


def test_a_false_check_an_error_and_an_error_in_a_slot_each_fail_it(capsys):
    def lacking(_folder):
        yield "begins", True
        import a_module_that_was_left_out  # noqa: F401

    def in_a_slot(_folder):
        QTimer.singleShot(0, lambda: 1 / 0)
        QCoreApplication.processEvents()
        yield "carries on", True

    assert run_groups({"a": lacking, "b": in_a_slot, "c": lambda _folder: iter([("wrong", False)])}) == 1
    printed = capsys.readouterr().out
    assert all(text in printed for text in ("a_module_that_was_left_out", "ZeroDivisionError", "FAILED c: wrong"))
    assert printed.endswith(" passed, 3 failed\n")


def test_it_notices_a_workbook_that_cannot_be_read(tmp_path, monkeypatch, capsys):
    shutil.copytree(RESOURCES / "samples", tmp_path / "samples")
    (tmp_path / "samples" / "sample.xlsb").write_bytes(b"PK\x03\x04")
    monkeypatch.setattr(readers, "RESOURCES", tmp_path)
    assert run_groups({"readers": readers.reader_checks}) == 1
    assert "payés.xlsb" in capsys.readouterr().out.partition("FAILED")[2]


def test_without_a_console_commands_work_and_the_window_tells_of_a_missing_file(tmp_path, monkeypatch):
    opened = []
    monkeypatch.setattr(application, "open_window", lambda path, _language: opened.append(path) or 0)
    for arguments in (["reserve", str(RESOURCES / "samples" / "sample.xlsx")], [str(tmp_path / "gone.margelle")]):
        monkeypatch.setattr(sys, "stdout", None)
        monkeypatch.setattr(sys, "stderr", None)
        assert main(arguments) == 0
        sys.stdout.close()
    assert opened == [tmp_path / "gone.margelle"]


def test_it_runs_every_command():
    source = Path(commands.__file__).read_text("utf-8")
    assert [verb for verb in _parser()[1] if f'("{verb}", ' not in source] == ["self-test"]
