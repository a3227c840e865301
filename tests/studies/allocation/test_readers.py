"""The tables of the allocation study, as users lay them out."""

import pytest

from app.catalogue import CATALOGUE
from app.files.examples import example_folder
from app.files.importing import import_sheet
from app.files.recognition.targets import Target
from app.files.sheets.sheet import clipboard_sheet
from app.model.closing import Closing
from app.model.errors import InputError
from app.studies.allocation.inputs import CORRELATIONS, OBSERVATIONS
from tests.reading import by_content


def pasted(text, table):
    rows = import_sheet(Closing(CATALOGUE), clipboard_sheet(text), Target(table)).closing.table(table).rows
    return {tuple(value for _key, value in sorted(row.items())) for row in rows}


@pytest.mark.parametrize("path", sorted(example_folder("allocation").glob("allocation_*")), ids=lambda path: path.stem)
def test_each_table_is_known_by_its_headers(path):
    assert by_content(clipboard_sheet(path.read_text("utf-8"))) == Target(path.stem)


@pytest.mark.parametrize(
    ("text", "table"),
    [
        ("Groupe;Groupe parent;Copule;Tau de Kendall\nTout;;HRT;0,2", "allocation_groups"),
        ("Risque;Loi;Moyenne;Écart-type\nAuto;Lognormale;10;2", "allocation_risks"),
        ("Groupe;Expert;Probabilité\nTout;X;30 %", "allocation_experts"),
    ],
)
def test_french_headers(text, table):
    assert by_content(clipboard_sheet(text)) == Target(table)
    assert len(pasted(text, table)) == 1


@pytest.mark.parametrize(
    "text", ["\tA\tB\nA\t1\t\nB\t0,25\t1", "Matrice\n\nRisque;A;B\nA;100 %;-\nB;25 %;100 %\nSource : X"]
)
def test_a_correlation_matrix(text):
    assert pasted(text, CORRELATIONS.name) == {(1, "A", "A"), (0.25, "B", "A"), (1, "B", "B")}


@pytest.mark.parametrize(
    "text",
    [
        "Année\tA\tB\tTotal\n2020\t81 %\t\t1\n2021\t70 %\t65 %\t2\nTotal\t1\t2\t3",
        "Branche,2020,2021\nA,0.81,0.7\nB,,0.65",
        "Risque;Année;S/P\nA;2020;0,81\nA;2021;0,7\nB;2021;0,65",
    ],
)
def test_observations_side_by_side(text):
    assert pasted(text, OBSERVATIONS.name) == {("A", 0.81, "2020"), ("A", 0.7, "2021"), ("B", 0.65, "2021")}


def test_a_long_table_with_unknown_headers_is_not_taken_for_a_grid():
    with pytest.raises(InputError, match="no column"):
        pasted("Branche;Date;Ratio\nA;2020;0,81\nA;2021;0,7", OBSERVATIONS.name)


def test_a_matrix_may_have_capitals_and_remarks_but_needs_its_names():
    assert pasted("x,A,B,Remarks\na,1,,\nb,0.25,1,checked", CORRELATIONS.name) == {
        (1, "a", "A"),
        (0.25, "b", "A"),
        (1, "b", "B"),
    }
    with pytest.raises(InputError, match="no column"):
        pasted("A,B,C\n1,0.25,0.1\n0.25,1,0\n0.1,0,1", CORRELATIONS.name)
