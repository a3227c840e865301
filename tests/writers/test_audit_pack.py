"""The auditor's notes and inputs."""

import zipfile
from dataclasses import replace
from io import BytesIO

from openpyxl import load_workbook

from app.catalogue import CATALOGUE
from app.closing.run import close, exhibited
from app.files.project import open_project
from app.model.acceptance import Acceptance, with_accepted
from app.model.journal import journalled
from app.writers.audit.pack import audit_inputs, audit_notes
from tests.market_closings import example
from tests.years import PAID_2025, year


def test_the_inputs_open_again_without_the_rows_about_people(tmp_path):
    closing = replace(example(), previous=example())
    (path := tmp_path / "inputs.margelle").write_bytes(audit_inputs(closing))
    again = open_project(CATALOGUE, path)
    assert (again.triangles, again.settings) == (closing.triangles, closing.settings)
    assert closing.tables.keys() - again.tables.keys() == {"annuitants"}
    archive, reference = zipfile.ZipFile(path), closing.tables["annuitants"].rows[0]["reference"].encode()
    assert not [name for name in archive.namelist() if reference in archive.read(name)]


def test_the_notes_hold_the_assumptions_the_reasons_and_the_journal():
    first = year(2025, PAID_2025)
    closing = journalled(first, first.with_row("segments", {"segment": "S"}, {"tail": 1.0321}))
    closing = with_accepted(closing, Acceptance(close(closing).unexplained[0], "=Seen with the auditor", "me", None))
    workbook = load_workbook(BytesIO(audit_notes(*exhibited(close(closing)))))
    cells = {sheet.title: {cell.value: cell.data_type for row in sheet for cell in row} for sheet in workbook}
    assert list(cells) == ["Assumptions", "Reconciliations", "Warnings", "Journal"]
    assert 1.0321 in cells["Assumptions"]
    assert cells["Warnings"]["=Seen with the auditor"] == "s"
    assert "Not explained" in cells["Warnings"]
