"""Writing and reading XBRL. The expected forms are those of XBRL 2.1 and of EIOPA's samples."""

import zipfile
from dataclasses import replace
from datetime import UTC, datetime
from xml.etree import ElementTree

import pytest

from app.cli import main
from app.files.project import save_project
from app.filing.templates.calculate.filing import fill_templates
from app.filing.templates.calculate.forms import Address
from app.filing.templates.calculate.records import identities
from app.filing.templates.inputs import LEI
from app.filing.xbrl.export import xbrl_export
from app.filing.xbrl.reader import read_xbrl
from app.filing.xbrl.taking import taken_from
from app.filing.xbrl.writer import as_xbrl
from app.model.errors import InputError
from app.writers.templates_csv import templates_csv
from tests.arelle import checked
from tests.closings import small_closing
from tests.reference import shared
from tests.template_closings import answered, example_results, example_return, quick_filing

NOON = datetime(2027, 4, 1, 12, tzinfo=UTC)
METRIC = "{http://eiopa.europa.eu/xbrl/s2md/dict/met}"


def read_back(content, folder):
    (path := folder / "return.xbrl").write_bytes(bytes(content))
    return read_xbrl(path)


def cells(filed):
    return {(key, column): text for key, one in identities(filed.records()) for column, text in one.texts.items()}


@pytest.mark.parametrize("case", [("mutual", "ars", "2.8.2"), ("health", "ars", "2.10.0"), ("health", "qes", "2.10.0")])
def test_an_example_is_complete_and_is_read_back_with_the_same_cells(case, tmp_path):
    filing = example_return(*case)
    assert filing.faults == []
    assert [gap.address.template for gap in filing.gaps] == ["E.04.01.16"] * (case[1] == "qes")  # the ECB's own
    written = filing.as_return()
    read, unplaced = read_back(xbrl_export(filing, is_draft=True), tmp_path)
    assert (unplaced, replace(read, records=written.records)) == (0, written)
    ours, theirs = cells(written), cells(read)
    assert len(ours) > 500
    # Two cells that are one fact may have been a cent apart.
    assert [at for at in ours if ours[at] != theirs.get(at) and abs(float(ours[at]) - float(theirs[at])) > 0.011] == []
    # A cell that was empty may show another's fact, and no fact is added.
    assert bytes(as_xbrl(read, NOON)).count(b"contextRef") == bytes(as_xbrl(written, NOON)).count(b"contextRef")


def test_arelle_accepts_a_quarterly_return_and_finds_the_faults_planted_in_it():
    """One run: the faults touch rules of their own, and nothing else may fail."""
    filed = example_return("mutual", "qrs").as_return()
    records = list(filed.records())
    cash = next(one for one in records if (one.table.template, one.row) == ("S.02.01.02", "R0420"))
    cash.texts["C0010"] = str(float(cash.texts["C0010"]) + 5000)
    next(one for one in records if one.row == "R0260" and one.table.template == "S.01.02.01").texts["C0010"] = "none"
    verdict = checked(as_xbrl(replace(filed, records=lambda: records), NOON), "2.8.2")
    assert verdict.evaluated > 200
    assert {code.split("-")[0] for code in verdict.codes()} == {"BV320_1", "BV1156"}


def test_amounts_are_in_euros_and_every_template_has_its_indicator():
    root = ElementTree.fromstring(bytes(xbrl_export(example_return("mutual", "qrs"))))
    indicators = {one.text: len(one.attrib) == 1 for one in root.iterfind(".//{*}filingIndicator")}
    assert (indicators["S.02.01"], indicators["S.28.01"], indicators["S.28.02"], len(indicators)) == (
        True,
        True,
        False,
        13,
    )
    cash = [one for one in root if one.tag.startswith(METRIC) and one.text == "7900000"]
    assert {(one.get("unitRef"), one.get("decimals")) for one in cash} >= {("EUR", "0")}
    assert {one.text for one in root.iterfind(".//{*}identifier")} == {"FICTIF00PUITSCLAIR69"}


def test_her_text_stays_text(tmp_path):
    name = 'A & B </x><![CDATA[ "é" &amp; \x07\uffff'
    filing = quick_filing(small_closing({"undertaking": name}), "qrs")
    read = read_back(xbrl_export(filing, is_draft=True), tmp_path).filed
    assert (
        next(one.texts["C0010"] for one in read.records() if one.row == "R0010" and one.table.code == "S.01.02.01.01")
        == name[:-3]
    )


@pytest.mark.parametrize(
    ("table", "cell", "said"),
    [
        ("template_answers", ("S.01.02.01", "R0120", "C0010", "7"), "R0120 C0010: “7” is not one of its answers: 1, 2"),
        (
            "template_cells",
            ("S.25.01.01", "R0150", "C0100", "-5"),
            "R0150 C0100 and S.25.01.01 R0640 C0130 are one fact",
        ),
    ],
)
def test_not_even_a_draft_holds_a_wrong_answer_or_two_values_for_a_fact(table, cell, said):
    closing = answered(answered(small_closing(), cell, table=table), ("S.25.01.01", "R0640", "C0130", "0"))
    with pytest.raises(InputError, match=said):
        xbrl_export(quick_filing(closing), is_draft=True)


def test_a_computed_answer_outside_its_list_stops_the_xbrl_file_and_no_other():
    filing = quick_filing(small_closing())
    filing.form(Address("S.14.02.01", "", "", "")).add_line("01", {"C0010": "99"})
    assert b"01:99,C0010,99" in templates_csv(filing)
    with pytest.raises(InputError, match="01:99 C0010: “99” is not one of its answers"):
        xbrl_export(filing, is_draft=True)


def test_two_lines_with_the_same_codes_are_refused():
    lines = [("S.21.02.01", f"01:{line}", column, "A") for line in (1, 2) for column in ("C0010", "C0020")]
    filing = quick_filing(answered(small_closing(), *lines))
    assert "same codes" in filing.faults[0].text
    with pytest.raises(InputError, match="Lines 01:1 and 01:2"):
        xbrl_export(filing, is_draft=True)


def test_the_command_writes_nothing_while_something_is_missing(tmp_path, capsys):
    target, project = tmp_path / "return.xbrl", tmp_path / "closing.margelle"
    save_project(small_closing(), project)
    command = ["--language", "en", "file", str(project), str(target), "--module", "qrs"]
    assert (main(command), target.exists()) == (2, False)
    assert "S.01.02.01 R0020 C0010: Give the undertaking's LEI" in capsys.readouterr().err
    assert main([*command, "--draft"]) == 0
    assert read_xbrl(target).filed.module == "qrs"


def test_an_earlier_file_gives_back_what_was_typed(tmp_path):
    results = example_results("mutual", "2.8.2")
    whole = example_return("mutual", "ars")
    earlier = read_back(xbrl_export(whole), tmp_path).filed
    bare = results.closing.with_rows("template_cells", []).with_rows("template_answers", []).with_settings({LEI: None})
    filing = fill_templates(replace(results, closing=bare))
    assert len(filing.gaps) > 50
    again = fill_templates(replace(results, closing=taken_from(filing, earlier, with_figures=True).closing))
    assert [str(gap.address) for gap in again.gaps] == ["S.01.02.01 R0290 C0010"]  # it holds for one period
    before, after = cells(whole.as_return()), cells(again.as_return())
    assert [key[3] for key, column in before if before[key, column] != after.get((key, column))] == ["R0290"]
    texts = fill_templates(replace(results, closing=taken_from(filing, earlier, with_figures=False).closing))
    assert texts.entry(Address("S.21.02.01", "", "01:1", "C0010")).value == "HAB-001"
    assert Address("S.21.02.01", "", "01:1", "C0090") in [gap.address for gap in texts.gaps]
    with pytest.raises(InputError, match="another undertaking"):
        taken_from(whole, replace(earlier, lei="549300DTUYXVMJXZNY75"), with_figures=False)


def test_a_sample_of_eiopa_from_an_older_version_is_read(tmp_path):
    with zipfile.ZipFile(shared("law/xbrl/eiopa-samples.zip")) as archive:
        read, unplaced = read_back(archive.read(next(one for one in archive.namelist() if "qrs_240" in one)), tmp_path)
    sheet = [one for one in read.records() if one.table.template == "S.02.01.02"]
    assert (read.module, len(sheet) > 70, unplaced > 0) == ("qrs", True, True)


@pytest.mark.parametrize(
    "content", [b"", b"PK\x03\x04", b"<a/>", b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', b"<xbrli:xbrl><cut"]
)
def test_what_is_no_return_is_refused(content, tmp_path):
    with pytest.raises(InputError, match="not an XBRL return"):
        read_back(content, tmp_path)
