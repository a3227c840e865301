"""Fund files in the window."""

import pytest
from PySide6.QtWidgets import QFileDialog

from app.ui.gather_dialog import GatherDialog
from tests.fund_files import held, holding, tpt, write_csv
from tests.ui.fixtures import confirmed, settle


def test_several_files_are_imported_at_once_and_undone_at_once(qtbot, window, tmp_path, monkeypatch):
    files = tpt(held("FR31", 0.5), held("FR41", 0.5, code="F2")), tpt(held("DE31", 1.0), fund="F2")
    paths = [write_csv(tmp_path / f"{number}.csv", cells) for number, cells in enumerate(files)]
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_arguments: (list(map(str, paths)), ""))
    transfers, session = window.transfers, window.session
    session.start(holding())
    monkeypatch.setattr(GatherDialog, "exec", lambda dialog: confirmed(qtbot, dialog))
    transfers.import_files()
    settle(session)
    assert session.results.figures()["scr.market.equity"].value == pytest.approx(390)
    assert [row.cells[-1] for row in session.exhibits("funds")["funds.standing"].rows] == ["F1", "F2"]
    session.undo()
    assert "funds" not in session.closing.tables
    settle(session)
