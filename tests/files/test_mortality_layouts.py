"""Period tables with both sexes or both forms. The rates are invented."""

import pytest

from app.catalogue import CATALOGUE
from app.files.importing import import_file, import_sheet
from app.files.recognition.targets import Target
from app.files.sheets.sheet import clipboard_sheet
from app.model.closing import Closing
from app.model.errors import Ambiguity, InputError
from tests.reference import shared

BOTH = ({"age": 60, "female": 0.01, "male": 0.02}, {"age": 61, "female": 0.02, "male": 0.03})
HEADED = "\tTF 00-02\t\tTH 00-02\nAge\tLx\tqx\tLx\tqx\n60\t100000\t0.01\t100000\t0.02\n61\t99000\t0.02\t98000\t0.03\n"
LONG = "age\tqx\tgender\n60\t0.01\tFemale\n61\t0.02\tFemale\n60\t0.02\tMale\n61\t0.03\tMale\n"


def rows(text):
    imported = import_sheet(Closing(CATALOGUE), clipboard_sheet(text), Target("mortality_table"))
    return imported.closing.table("mortality_table").rows


@pytest.mark.parametrize("text", [HEADED, LONG])
def test_each_sex_gets_its_column(text):
    assert rows(text) == BOTH


def test_survivors_that_belie_the_death_rates_are_asked_about():
    with pytest.raises(Ambiguity, match="Several columns"):
        rows("Age\tLx\tqx\n60\t100000\t0.01\n61\t95000\t0.02\n")


def test_an_age_given_twice_for_one_sex_is_refused():
    with pytest.raises(InputError, match="row 6"):
        rows(LONG + "61\t0.04\tMale\n")


def test_a_practitioners_workbook_of_th_00_02():
    path = shared("outside/practitioners/TH00-02_D.xls")
    table = import_file(Closing(CATALOGUE), path, Target("mortality_table")).closing.table("mortality_table")
    assert table.rows[0] == {"age": 0, "male": 0.00489}  # 489 deaths of 100,000, as published
