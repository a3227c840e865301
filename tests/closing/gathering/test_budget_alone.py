"""A budget, imported by itself."""

import pytest

from app.catalogue import CATALOGUE
from app.files.importing import import_file
from app.files.recognition.targets import Target
from tests.closings import closing_of

BUDGET = "Garantie;Réalisé 2026;Budget 2027;P/C;Quote-part cédée\nSanté;100,5;110;80 %;0 %\nIJ;20;25;60 %;50 %\n"


def imported(written, total):
    closing = closing_of(segments=[{"segment": "Santé", "lob": 1}, {"segment": "IJ", "lob": 2}])
    return import_file(closing, written(f"{BUDGET}TOTAL;{total};135;76 %;\n", "budget.csv"), Target("premiums"))


def test_it_gives_the_segments_their_ceded_shares(written):
    assert imported(written, "120,5").closing.segment("IJ")["ceded_share"] == 0.5


@pytest.mark.parametrize(("total", "warnings"), [("120,5", []), ("130,5", ["rows_skipped"])])
def test_its_total_is_a_warning_only_if_the_rows_do_not_add_up_to_it(written, total, warnings):
    assert [one.code for one in imported(written, total).notices if CATALOGUE.is_warning(one)] == warnings
