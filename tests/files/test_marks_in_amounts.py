"""Dashes and currency signs among a table's amounts."""

from app.catalogue import CATALOGUE
from tests.reading import read_table


def read(tmp_path, name, text):
    path = tmp_path / f"{name}.csv"
    path.write_text(text, encoding="utf-8")
    table, told = read_table(path, CATALOGUE.tables[name])
    return [dict(row) for row in table.rows], {item.code: item.details for item in told}


def test_a_dash_is_zero_only_where_a_blank_is_too(tmp_path):
    rows, told = read(
        tmp_path, "balance_sheet", "item,statutory,solvency,tax_base\nother_payables,950,-,-\ncash,-,5,\n"
    )
    assert rows == [{"item": "other_payables", "statutory": 950}, {"item": "cash", "statutory": 0, "solvency": 5}]
    assert set(told) == {"placeholder_blank", "placeholder_zero"}


def test_a_dash_leaves_a_reinsurers_effect_to_be_computed_and_its_ratio_unknown(tmp_path):
    rows, _told = read(tmp_path, "counterparties", "name,kind,share,mitigation,solvency_ratio\nRe,reinsurer,1,-,-\n")
    assert rows == [{"name": "Re", "kind": "reinsurer", "share": 1}]


def test_the_sign_of_another_currency_is_named(tmp_path):
    rows, told = read(tmp_path, "assets", "name,cic,value\nA,FR31,10 €\nB,FR31,$20\nC,FR31,30 £\n")
    assert [row["value"] for row in rows] == [10, 20, 30]
    assert told["amount_in_another_currency"]["lines"] == (3, 4)
    assert not read(tmp_path, "assets", "name,cic,value\nFund $,FR31,10 €\n")[1]
