"""Reading TPT files, one at a time and by the folder."""

from datetime import date

import pytest
from openpyxl import Workbook

from app.catalogue import CATALOGUE
from app.closing.gathering.gatherer import Gatherer
from app.closing.gathering.pieces import survey
from app.files.importing import import_file, read_closing
from app.files.project import open_project, save_project
from app.files.recognition.targets import Target, recognise
from app.files.sheets.sheet import Sheet
from app.model.errors import InputError
from app.model.journal import journalled
from app.writers.exports import inputs_export
from tests.fund_files import held, holding, imported, tpt, write_csv
from tests.market_closings import DAY, closed, notices, small
from tests.reference import shared

SHARES = held("FR31", 0.6, code="E1"), held("DE31", 0.4, code="E2")


def column(read, key, table="fund_lines"):
    return [row.get(key) for row in read.closing.table(table).rows]


def write_workbook(path, cells, title="Report"):
    book = Workbook()
    book.active.title = title
    for row in cells:
        book.active.append(row)
    book.create_sheet("Disclaimer").append(["Past performance is no guide"])
    book.save(path)
    return path


@pytest.mark.parametrize("header", ["{}_Any words ( B )", "{} - mots", " {}. x", "0{}_x"])
def test_columns_go_by_their_numbers_in_any_order_and_under_any_sheet_name(header):
    headers, *rows = tpt(*SHARES)
    headers = [header.format(one.partition("_")[0]) + one for one in headers]
    cells = [["Alpha AM"], [], *(row[::-1] for row in (headers, *rows)), ["Total", None, None]]
    assert recognise(CATALOGUE, Sheet("Portefeuille", "x.xlsx", cells)) == Target("funds")
    assert column(imported(small(), cells), "weight") == [0.6, 0.4]


@pytest.mark.parametrize("words", [lambda number: "mois", lambda number: f"item {chr(96 + number)}"])
def test_other_numbered_columns_are_no_fund_file(words):
    cells = [[f"{number} {words(number)}" for number in range(1, 27)], [1.0] * 26]
    assert recognise(CATALOGUE, Sheet("x", "x.xlsx", cells)) != Target("funds")


def test_a_file_replaces_its_own_fund_alone_and_keeps_her_choices():
    closing = holding(tpt(*SHARES), tpt(held("FR21", 1.0), fund="F2"))
    closing = closing.with_row("funds", {"fund": "F1"}, {"held_as": "F7"})
    closing = closing.with_row("fund_lines", {"code": "E2"}, {"treatment": "type2"})
    read = imported(closing, tpt(held("DE31", 0.9, code="E2"), held("XT72", 0.1)))
    assert list(zip(column(read, "fund"), column(read, "weight"), column(read, "treatment"), strict=True)) == [
        ("F2", 1.0, None),
        ("F1", 0.9, "type2"),
        ("F1", 0.1, None),
    ]
    assert column(read, "held_as", "funds") == ["F7", None]


@pytest.mark.parametrize(
    ("lines", "weights", "code"),
    [
        ([held("FR31", 60.0), held("FR31", 40.0)], [0.6, 0.4], "fund_weights_in_percent"),
        ([held("FR31", "60,5 %"), held("FR31", "0,395")], [0.605, 0.395], "fund_files_read"),
        ([held("FR31", None, value=30.0), held("FR31", None, value=20.0)], [0.6, 0.4], "fund_weights_from_values"),
        ([held("FR31", 1.1), held("XT79", 0.1, side="L")], [1.1, -0.1], "fund_files_read"),
        ([held("FR31", 1.0), held("FRA1", None, exposure=0.2)], [1.0, 0.0], "fund_files_read"),
        ([held("FR21", 1.0, duration="see note")], [1.0], "fund_cells_unread"),
        ([held("FR31", 1.0, version="V3.0")], [1.0], "fund_version_unknown"),
        ([held("FR31", 1.0, type1=39.0)], [1.0], "fund_contributions_dropped"),
    ],
)
def test_the_ways_in_which_managers_write_weights(lines, weights, code):
    read = imported(small(), tpt(*lines, net_assets=50.0))
    assert column(read, "weight") == pytest.approx(weights)
    assert code in notices(read)


def test_the_terms_of_a_bond_and_what_the_templates_will_need_are_kept():
    bond = held("FR26", 1.0, coupon=1.5, maturity="9999-12-31", step="NR", duration="#N/A", covered="C", lei="L1")
    (row,) = imported(small(), tpt(bond | {"country": "FR", "currency": "EUR"})).closing.table("fund_lines").rows
    assert row == {
        **{"fund": "F1", "name": "Line 0", "cic": "FR26", "weight": 1.0, "coupon": 0.015, "credit_step": 9},
        **{"covered": True, "issuer_code": "L1", "country": "FR", "currency": "EUR"},
    }


@pytest.mark.parametrize(("day", "maturity"), [("12/31/2026", "05/06/2030"), ("31/12/2026", "06/05/2030")])
def test_a_files_own_date_tells_the_order_of_the_others(day, maturity):
    read = imported(small(), tpt(held("FR21", 1.0, maturity=maturity), day=day))
    assert (column(read, "file_date", "funds"), column(read, "maturity")) == ([DAY], [date(2030, 5, 6)])


def test_a_second_row_of_headers_is_left_out_and_named():
    header, *lines = tpt(*SHARES)
    read = imported(small(), [header, [f"About {cell[3:]}" for cell in header], *lines])
    assert column(read, "weight") == [0.6, 0.4]
    assert "rows_skipped" in notices(read)


def test_of_two_dates_the_nearest_to_the_closing_is_kept():
    cells = [*tpt(held("FR31", 1.0)), *tpt(held("FR21", 1.0), day=date(2027, 3, 31))]
    read = imported(small(), cells)
    assert (column(read, "cic"), notices(read)["fund_file_twice"]["day"]) == (["FR31"], DAY)


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (tpt(held("FR31", 0.5), held("FR31", "?")), "row 3: The line has no weight"),
        (tpt(*SHARES, day=None), "row 2: The line gives no date"),
        (tpt({"weight": 1.0}), "no column 12"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_place(cells, words):
    with pytest.raises(InputError) as refusal:
        imported(small(), cells)
    assert words in str(refusal.value)


def test_a_folder_of_funds_is_read_past_a_bad_file_and_survives_saving_and_exporting(tmp_path):
    write_csv(tmp_path / "funds" / "b.csv", tpt(held("FR21", 1.0, duration=2.0, name="=1+1"), fund="F2"))
    write_workbook(tmp_path / "funds" / "c.xlsx", tpt(held("FR31", 1.0), fund="F3"))
    (tmp_path / "funds" / "a.xlsx").write_bytes(b"PK\x03\x04 cut short")
    write_workbook(tmp_path / "Alpha.xlsx", tpt(*SHARES), "Inventaire")
    read = read_closing(CATALOGUE, tmp_path, onto=holding())
    assert column(read, "fund", "funds") == ["F1", "F2", "F3"]
    assert column(read, "value", "assets") == [1000]
    assert list(notices(read)) == ["fund_file_refused", "fund_files_read"]
    assert "a.xlsx" in notices(read)["fund_file_refused"]["reason"]
    save_project(read.closing, tmp_path / "one.margelle")
    assert open_project(CATALOGUE, tmp_path / "one.margelle") == read.closing
    (tmp_path / "inputs.xlsx").write_bytes(inputs_export(read.closing))
    assert read_closing(CATALOGUE, tmp_path / "inputs.xlsx").closing.tables == read.closing.tables


def test_many_files_report_their_progress_and_can_be_abandoned(tmp_path):
    paths = [write_csv(tmp_path / f"{number}.csv", tpt(*SHARES, fund=f"F{number}")) for number in range(4)]
    seen = []

    def progress(share):
        seen.append(share)
        if share >= 0.5:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        survey(CATALOGUE, paths, progress)
    assert seen == [0, 0.25, 0.5]


def test_a_fund_file_given_as_the_asset_list_is_held_whole():
    read = imported(small(unit=1000.0), tpt(*SHARES, net_assets=2e6), "assets")
    assert "fund_held_whole" in notices(read)
    assert closed(read.closing).figures["scr.market.equity"].value == pytest.approx(2000 * 0.39)


def test_one_cell_of_a_long_table_is_journalled_by_its_row():
    before = small().with_rows("fund_lines", [{"fund": "F1", "weight": float(number)} for number in range(6000)])
    (entry,) = journalled(before, before.with_row("fund_lines", {"weight": 10.0}, {"treatment": "type1"})).journal
    assert (entry.row, entry.column, entry.after) == ("11", "treatment", "type1")


def test_findatexs_sample_of_several_funds():
    read = import_file(small(), shared("outside/funds/several_funds.xlsx"), Target("funds"))
    assert column(read, "fund", "funds") == ["FR0010000001", "DE0010000002", "LU0010000003"]
    assert column(read, "weight") == [0.5, 0.3, 0.2] * 3


def test_the_health_mutuals_inventory_and_funds_need_no_answer():
    folder = shared("data/health_mutual/year_end")
    first = import_file(
        small(valuation_date=date(2025, 12, 31), symmetric_adjustment=0.05), next(folder.glob("Inv*")), Target("assets")
    )
    second = Gatherer(first.closing, survey(CATALOGUE, sorted(folder.glob("*TPT*")))).gather()
    assert not list(filter(CATALOGUE.is_warning, (*first.notices, *second.notices)))
    found = closed(second.closing)
    assert found.market.assets.portfolio.values.sum() == pytest.approx(44_462_000 + 132_726)
    assert [code for code in notices(found) if code.startswith("fund_")] == ["fund_hedges_counted"]
    # By a separate calculation from the same files and Articles 164 to 201, on a flat curve of 2 %.
    expected = {
        "market.interest": 932_218,
        "market.equity": 4_344_025,
        "market.spread": 1_044_952,
        "market.currency": 439_255,
        "market.concentration": 2_164_748,
        "market": 5_823_044,
        "default": 229_464,
    }
    assert {name: found.figures[f"scr.{name}"].value for name in expected} == pytest.approx(expected, abs=1)
