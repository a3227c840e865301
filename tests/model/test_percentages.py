"""A number typed or pasted without its sign where a percentage is shown."""

import pytest

from app.catalogue import CATALOGUE
from app.language import set_language
from app.model.closing import Closing
from app.model.editing import edit_table
from app.model.errors import InputError
from app.ui.widgets.forms import FieldsForm, parse_typed


def entered(table, key, *texts):
    column = [one.key for one in CATALOGUE.tables[table].columns].index(key)
    cells = {(row, column): text for row, text in enumerate(texts)}
    return [row.get(key) for row in edit_table(Closing(CATALOGUE), table, cells, parse_typed).table(table).rows]


@pytest.mark.parametrize("language", ["fr", "en"])
@pytest.mark.parametrize(
    ("table", "key", "texts", "expected"),
    [
        ("curve", "rate", ["3,5"], [0.035]),
        ("curve", "rate", ["-0.4"], [-0.004]),
        ("curve", "rate", ["0.0350"], [0.035]),
        ("curve", "rate", ["2,125"], [0.02125]),
        ("curve", "rate", ["0,1", "0,15", "1,2", "2 %"], [0.001, 0.0015, 0.012, 0.02]),
        ("premiums", "loss_ratio", ["3,5"], [0.035]),
        ("premiums", "loss_ratio", ["85"], [0.85]),
        ("premiums", "loss_ratio", ["0,9", "1,05"], [0.9, 1.05]),
        ("segments", "ceded_share", ["1"], [1]),
        ("assets", "solvency_ratio", ["210"], [2.1]),
        ("assets", "solvency_ratio", ["2,1", "2,5"], [2.1, 2.5]),
        ("premiums", "next", ["3,5"], [3.5]),
    ],
)
def test_a_column_is_read_one_way(table, key, texts, expected, language):
    set_language(language)
    assert entered(table, key, *texts) == expected


@pytest.mark.parametrize(
    ("table", "key", "text"), [("premiums", "loss_ratio", "1,05"), ("assets", "solvency_ratio", "2,1")]
)
def test_a_number_that_is_as_likely_either_way_is_asked_again(table, key, text):
    with pytest.raises(InputError, match="This could be"):
        entered(table, key, text)


def test_a_setting_is_read_as_a_cell_is(qtbot):
    qtbot.addWidget(form := FieldsForm([CATALOGUE.settings["tax_rate"]]))
    form.editors["tax_rate"].setText("3,5")
    with qtbot.waitSignal(form.changed) as changed:
        form.editors["tax_rate"].editingFinished.emit()
    assert changed.args == ["tax_rate", 0.035]
