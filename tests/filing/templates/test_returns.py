"""What is due, what is typed and carried, and what a lock keeps."""

from dataclasses import replace
from datetime import date

import pytest

from app.catalogue import CATALOGUE
from app.closing.periods.calculate.locking import refuse_if_locked, unlocked
from app.closing.periods.calculate.rolling import rolled_forward
from app.closing.run import close, exhibited
from app.files.project import open_project, save_project
from app.filing.templates import LOCKED_RESULTS, exhibits
from app.filing.templates.calculate import filing as pipeline
from app.filing.templates.calculate.data_model import data_model
from app.filing.templates.calculate.forms import Address, known
from app.filing.templates.calculate.layouts import layout, versions
from app.filing.templates.calculate.returns import base_of, due_rules, family_of, return_kinds
from app.filing.templates.calculate.typed import with_typed_cell
from app.filing.templates.identifiers import is_isin, is_lei
from app.filing.xbrl.export import xbrl_export
from app.model.errors import InputError
from app.writers.exports import exports_of
from app.writers.locking import locked_whole
from tests.closings import small_closing
from tests.template_closings import answered, example_results, example_return, quick_filing, years_on

CASH = Address("S.02.01.01", "", "R0410", "C0010")


def answers(filing):
    form = filing.forms[0]
    entries = {family_of(code): form.entry(row, "C0010") for code, row in filing.kind.rows(filing.version).items()}
    return {family: entry.value and entry.value.code for family, entry in entries.items()}


def typed(closing, address, text):
    return with_typed_cell(closing, address, layout(address.template, "2.8.2").slot(*address[2:]), text)


@pytest.mark.parametrize("version", versions())
def test_every_template_has_a_rule_whose_answer_is_in_its_list(version):
    for kind in return_kinds().values():
        for template, row in kind.rows(version).items():
            rule = due_rules()[family_of(template)]
            assert not rule["needs"] or layout(kind.content, version).slots[row, "C0010"].answers.find(
                rule["otherwise"]
            )


@pytest.mark.parametrize("version", versions())
def test_a_variant_repeats_the_data_points_of_its_base(version):
    model = data_model(version)

    def points(code):
        return {one[:2]: (one.metric, one.dimensions) for table in model.templates[code] for one in table.points}

    for code in (one for one in model.templates if base_of(one) != one):
        base = points(base_of(code))
        assert all(base[at] == point for at, point in points(code).items() if "E" not in "".join(at))


def test_what_the_closing_cannot_tell_is_asked_and_not_assumed():
    filing = quick_filing(small_closing())
    given = answers(filing)
    assert [given[one] for one in ("S.17.01", "S.12.01", "S.28.02", "S.03.01", "S.06.03")] == [
        "1",
        "2",
        "2",
        None,
        None,
    ]
    assert "0" not in given.values()
    assert sum(gap.address.template == "S.01.01.01" for gap in filing.gaps) == list(given.values()).count(None)
    assert all(finding.text for finding in exhibits.answers(filing))


def test_a_template_that_she_declares_due_is_missing_until_it_is_typed():
    closing = answered(small_closing(), ("S.01.01.01", "R0060", "C0010", "1"))
    assert [gap.address.template for gap in quick_filing(closing).gaps].count("S.03.01.01") == 1
    address = Address("S.03.01.01", "", *next(iter(layout("S.03.01.01", "2.8.2").slots)))
    filing = quick_filing(typed(small_closing(), address, "12"))
    assert (answers(filing)["S.03.01"], filing.entry(address).value) == ("1", 12)


def test_exemptions_leave_the_minimum_capital():
    exempt = quick_filing(small_closing({"quarterly_exemption": True}), "qrs")
    assert [form.layout.code for form in exempt.reported] == ["S.01.01.02", "S.01.02.01", "S.28.01.01"]
    assert answers(exempt)["S.02.01"] == "6"
    results = example_results("health", "2.10.0")
    later = replace(results, closing=results.closing.with_settings({"quarterly_exemption": True}))
    assert [form.layout.code for form in pipeline.fill_templates(later, "qrs").reported][2:] == ["S.23.01.02"]
    for month, answer in ((3, "9"), (12, "1")):
        closing = results.closing.with_settings({"valuation_date": date(2027, month, 31)})
        assert answers(pipeline.fill_templates(replace(results, closing=closing), "qrs"))["S.02.01"] == answer


def test_a_cell_typed_in_a_quarterly_template_reaches_its_totals():
    closing = typed(small_closing(), CASH._replace(template="S.02.01.02", row="R0420"), "700")
    before, after = (
        quick_filing(one, "qrs").entry(Address("S.02.01.02", "", "R0420", "C0010"))
        for one in (small_closing(), closing)
    )
    assert (after.value, after.typed, bool(before and before.typed)) == (700, True, False)
    assert closing.table("template_cells").rows[0]["template"] == "S.02.01.01"


def test_answers_are_carried_and_figures_are_asked_again():
    share, risk = Address("S.06.04.01", "", "R0010", "C0010"), Address("S.21.02.01", "", "01:1", "C0010")
    merger, insured = Address("S.01.02.01", "", "R0290", "C0010"), risk._replace(column="C0090")
    closing = years_on(small_closing(), -1)
    for address, text in ((share, "5 %"), (risk, "HAB-1"), (insured, "900"), (merger, "2"), (CASH, "5")):
        closing = typed(closing, address, text)
    rolled, later = rolled_forward(closing), small_closing()
    for name in ("template_cells", "template_answers"):
        later = later.with_rows(name, rolled.table(name).rows)
    filing = quick_filing(later)
    assert filing.entry(risk).value == "HAB-1"
    assert {share, insured, merger} <= {gap.address for gap in filing.gaps}
    assert insured not in [gap.address for gap in quick_filing(typed(later, insured, "-")).gaps]


def test_check_digits():
    """The European Central Bank's LEI, and Apple's and TotalEnergies' shares."""
    assert all((is_lei("549300DTUYXVMJXZNY75"), is_isin("US0378331005"), is_isin("FR0000120271")))
    assert not any((is_lei("549300DTUYXVMJXZNY57"), is_isin("US0378331006"), is_isin("FR000012027")))
    wrong = answered(small_closing(), ("S.01.02.01", "R0020", "C0010", "LEI/549300DTUYXVMJXZNY57"))
    assert [str(one.address) for one in quick_filing(wrong).faults] == ["S.01.02.01 R0020 C0010"]


@pytest.fixture(scope="module")
def locked(tmp_path_factory):
    path = tmp_path_factory.mktemp("lock") / "locked.margelle"
    save_project(locked_whole(*exhibited(example_results("mutual", "2.8.2"))), path)
    return close(open_project(CATALOGUE, path))


def test_a_later_version_that_fills_otherwise_writes_the_locked_return(locked, monkeypatch):
    written = bytes(xbrl_export(pipeline.fill_templates(locked)))
    assert list(pipeline.fill_templates(locked).records()) == list(example_return("mutual", "ars").records())
    fill = pipeline._CORE["S.02.01.01"]

    def otherwise(sources):
        (form,) = fill(sources)
        form.put("R0410", "C0010", known(1.0, ""))
        return [form]

    monkeypatch.setitem(pipeline._CORE, "S.02.01.01", otherwise)
    monkeypatch.setitem(pipeline._CORE, "S.19.01.01", lambda _sources: [])
    monkeypatch.setitem(pipeline.FILLERS, "S.06.02.01", lambda _sources: [])
    later = pipeline.fill_templates(locked)
    assert bytes(xbrl_export(later)) == written
    assert (later.entry(CASH).how, later.corrections) == ("As it was locked.", [])
    assert LOCKED_RESULTS in exports_of(locked)


def test_a_code_is_corrected_everywhere_on_a_locked_closing(locked):
    before = pipeline.fill_templates(locked, "qrs")
    fund = next(iter(before.form(Address("S.06.03.01", "", "", "")).lines["01"].values())).values["C0010"]
    assets = before.form(Address("S.06.02.01", "", "", "")).lines["02"]
    name = next(name for name, line in assets.items() if line.values["C0040"] == fund)
    closing = typed(locked.closing, Address("S.06.02.01", "", f"02:{name}", "C0040"), "ISIN/FR0000120271")
    refuse_if_locked(locked.closing, closing)
    after = pipeline.fill_templates(replace(locked, closing=closing), "qrs")
    assert {(one.address.template, one.before, one.after) for one in after.corrections} == {
        (template, fund, "ISIN/FR0000120271") for template in ("S.06.02.01", "S.06.03.01")
    }
    assert after.faults == []
    with pytest.raises(InputError, match="locked"):
        refuse_if_locked(locked.closing, typed(locked.closing, CASH, "1"))


def test_a_corrected_filing_shows_its_differences_even_once_it_is_locked_again(locked):
    results = close(typed(unlocked(locked.closing), Address("S.17.01.01", "", "R0450", "C0020"), "10 %"))
    again = replace(results, closing=locked_whole(results, {}))
    for filing in map(pipeline.fill_templates, (results, again)):
        assert exhibits.in_words(exhibits.changes(filing)) == ["S.17.01.01 R0450 C0020: It was 0, and is 0.1."]
        assert "R0210" in exhibits.warnings(filing)[-1]
    assert rolled_forward(again.closing).kept == {}
