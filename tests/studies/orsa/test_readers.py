"""Business plans as people keep them."""

import pytest

from app.catalogue import CATALOGUE
from app.files.importing import import_sheet
from app.files.recognition.targets import Target
from app.files.sheets.sheet import clipboard_sheet
from app.model.errors import InputError
from tests.closings import closing_of
from tests.reading import recognise

CLOSING = closing_of(segments=[{"segment": "Santé", "lob": 1}, {"segment": "Prévoyance", "lob": 2}])
EXPECTED = [
    {"segment": "Prévoyance", "year": 2027, "premiums": 2027.0, "loss_ratio": 0.6},
    {"segment": "Prévoyance", "year": 2028, "premiums": 2100.0},
    {"segment": "Santé", "year": 2027, "premiums": 43100.0, "loss_ratio": 0.79},
    {"segment": "Santé", "year": 2028, "premiums": 45000.0, "loss_ratio": 0.795},
]
PLANS = {
    "a year to a row": """Branche;Exercice;Cotisations brutes;Ratio S/C
Prévoyance;2027;2027;60 %
Prévoyance;2028;2100;
Santé;2027;43 100;79 %
Santé;2028;45 000;79,5 %""",
    "merged segments, with past years and totals": """Plan d'affaires 2027-2028;;;;;
Branche;Poste;Unité;Atterrissage 2026;Budget 2027;2028
SANTE;Cotisations;k€;41 200;43 100;45 000
;Prestations;k€;32 000;34 049;35 775
;S/P;%;78 %;79 %;79,5 %
Prévoyance;Effectifs;;900;950;980
;Cotisations;k€;1 900;2027;2100
;S/P;%;60 %;60 %;
Total;Cotisations;k€;43 100;45 127;47 100""",
    "segments as headings": """;N+1;N+2
Santé;;
Cotisations acquises;43100;45000
P/C (%);79;79,5
Résultat technique;900;950
Prévoyance;;
Cotisations acquises;2027;2100
P/C (%);60;
Total mutuelle;;
Cotisations acquises;45127;47100""",
    "items as headings": """Chiffre d'affaires;2027;2028
Santé;43100;45000
Prévoyance;2027;2100
Total;45127;47100
;;
Sinistres;2027;2028
Santé;34049;35775
;;
S/P;2027;2028
Santé;79 %;79,5 %
Prévoyance;60 %;""",
    "merged items": """Poste;Segment;2027;2028
Primes;Santé;43100;45000
;Prévoyance;2027;2100
S/P;Santé;0,79;0,795
;Prévoyance;0,6;""",
    "as the report shows it": """;2027;2028
Santé;43100;45000
S/P;79 %;79,5 %
Prévoyance;2027;2100
S/P;60 %;""",
    "items in the headers": """Segment;CA 2027;CA 2028;S/P 2027;S/P 2028
Santé;43100;45000;79 %;79,5 %
Prévoyance;2027;2100;60 %;""",
    "items above the years": """;Cotisations;;Sinistres;;S/P;
Segment;2027;2028;2027;2028;2027;2028
Santé;43100;45000;34049;35775;79 %;79,5 %
Prévoyance;2027;2100;1216;1260;60 %;""",
}


def sheet_of(text):
    return clipboard_sheet(text.replace(";", "\t"))


def imported(text, table="orsa_plan", closing=CLOSING):
    found = import_sheet(closing, sheet_of(text), Target(table))
    rows = sorted(found.closing.table(table).rows, key=lambda row: (dict(row).get("segment"), row["year"]))
    return rows, " ".join(map(CATALOGUE.describe, found.notices))


@pytest.mark.parametrize("layout", PLANS)
def test_a_plan_is_read_however_it_is_laid_out(layout):
    assert imported(PLANS[layout])[0] == [pytest.approx(row) for row in EXPECTED]


def test_what_is_left_out_or_assumed_is_said():
    told = imported(PLANS["merged segments, with past years and totals"])[1]
    assert all(word in told for word in ("Prestations", "Total", "Atterrissage 2026"))
    assert "gross earned premiums" not in told
    assert "gross earned premiums" in imported(PLANS["as the report shows it"])[1]


def test_a_misspelt_segment_keeps_its_own_rows():
    for layout in ("merged segments, with past years and totals", "segments as headings", "merged items"):
        rows, _told = imported(PLANS[layout].replace("Prévoyance", "Prévoy."))
        assert [row["segment"] for row in rows] == ["Prévoy.", "Prévoy.", "Santé", "Santé"]


def test_a_financial_plan_with_the_years_across():
    text = "Année;2027;2028\nActions;12 %;14 %\nRendement des actions;6 %;\nAutres produits et charges;-1 050;-1 090"
    assert recognise(sheet_of(text)) == Target("orsa_finance")
    assert imported(text, "orsa_finance")[0] == [
        {"year": 2027, "equities": 0.12, "equities_return": 0.06, "other_result": -1050},
        {"year": 2028, "equities": 0.14, "other_result": -1090},
    ]


@pytest.mark.parametrize(
    ("text", "row", "column", "words"),
    [
        (";2027;2028\nSanté;;\nCotisations;1;2\nS/P;79 %;beaucoup", 4, "2028", "beaucoup"),
        (";2027;2028\nSanté;;\nCotisations;1;2\nPrimes;3;4", 4, "2027", "in row 3 already"),
        ("CA;2027;2028\nSanté;1;2\nS/P;2028;2029\nSanté;79 %;80 %", 3, "", "not those of the first"),
        (";2024;2025\nSanté;1;2", 1, "", "a year to come"),
    ],
)
def test_a_fault_is_placed_in_her_sheet(text, row, column, words):
    with pytest.raises(InputError, match=words) as raised:
        imported(text)
    assert (raised.value.place.row, raised.value.place.column) == (row, column)


@pytest.mark.parametrize(
    ("text", "table"),
    [
        (PLANS["a year to a row"], "orsa_plan"),
        (PLANS["items as headings"], "orsa_plan"),
        ("Risque;Montant\nMarché;900", "capital"),
        ("Segment;Year;Premium;Losses\nSanté;2025;900;700", "experience"),
        ("Survenance;2025;2026\n2025;100;150\n2026;;120", "paid"),
    ],
)
def test_a_plan_is_recognised_and_takes_no_other_tables_place(text, table):
    assert recognise(sheet_of(text)) == Target(table)
