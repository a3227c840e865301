"""The health mutual, its files and its privacy."""

import pytest

from app.catalogue import CATALOGUE
from app.cli import main
from app.closing.run import close, exhibited
from app.files.importing import import_file
from app.files.recognition.targets import Target
from app.filing.templates.calculate.filing import fill_templates
from app.model.exhibits import TableExhibit
from tests.closings import closing_of, health
from tests.reading import read_closing
from tests.template_closings import failures


@pytest.fixture(scope="module")
def results():
    return close(health())


def test_it_has_no_entered_charge_and_no_warning_in_either_year(results):
    assert not health().table("capital").rows
    assert health().previous.valuation_date.year == 2024
    notices = (*results.notices, *close(health().previous).notices)
    assert [CATALOGUE.describe(one) for one in notices if CATALOGUE.is_warning(one)] == []


def test_its_templates_pass_their_checks(results):
    assert failures(fill_templates(results)) == []


def test_no_exhibit_or_figure_names_a_claimant(results):
    tables = [
        one for section in exhibited(results)[1].values() for one in section.exhibits if isinstance(one, TableExhibit)
    ]
    words = {str(cell) for table in tables for row in table.rows for cell in row.cells} | results.figures().keys()
    assert "Pending invalidity" in words
    assert [one for one in words if "AT0" in one] == []


def test_it_is_written_with_its_previous_year_and_a_fault_there_stops_nothing(tmp_path):
    assert main(["example", str(tmp_path), "health"]) == 0
    (tmp_path / "previous" / "account_mapping.csv").write_text("prefix,heading\n19,nonsense", encoding="utf-8")
    imported = read_closing(tmp_path)
    assert (imported.closing.previous, len(imported.closing.table("claimants").rows)) == (None, 85)
    assert "previous_not_read" in {one.code for one in imported.notices}


def test_names_are_dropped_on_import_and_a_daily_benefit_becomes_yearly(tmp_path):
    lines = [
        "N° dossier;Nom;Prénom;NIR;Date de naissance;Date d'arrêt;Indemnité journalière;Pathologie",
        "A1;Aaa;Bbb;180017512345678;15/01/1980;20/03/2026;40,5;Ccc",
    ]
    (path := tmp_path / "list.csv").write_text("\n".join(lines), encoding="utf-8")
    imported = import_file(closing_of(), path, Target("claimants"))
    (row,) = imported.closing.table("claimants").rows
    assert row.keys() == {"segment", "reference", "birth_date", "stop_date", "amount"}
    assert (row["reference"], row["amount"]) == ("A1", 40.5 * 365)
    assert "Aaa" not in repr(imported.notices)
