"""Listings as claims systems export them. Each expected triangle is added up by hand, or by a plain loop."""

import random
from datetime import date, timedelta

import pytest

from app.catalogue import CATALOGUE
from app.closing.quality.exhibits import listing_exhibits
from app.files.importing import import_file
from app.files.recognition.targets import Target
from app.model.closing import Closing
from app.model.errors import Ambiguity, InputError
from app.model.periods import month_of
from app.model.tables import TriangleTable
from tests.reading import read_triangle
from tests.reference import shared

LINES = "15/03/2024;20/06/2024;100\n15/03/2024;20/02/2025;40\n10/04/2025;20/12/2025;120\n"
SMALL = ((100, 140), (120, None))
TOTALS = {"A": (2023, [50, 80, 80]), "B": (2023, [20, "", 45]), "C": (2023, [5, 9, 10]), "D": (2024, [30, 70])}
TOTALS |= {"E": (2024, [1, 2]), "F": (2025, [60])}
RUN = "".join(
    f"{claim};15/02/{year};31/12/{year + age};{total}\n"
    for claim, (year, totals) in TOTALS.items()
    for age, total in reversed(list(enumerate(totals)))
)
RUN_TRIANGLE = ((75, 109, 135), (31, 72, None), (60, None, None))


def imported(path, closing, day, **options):
    read = import_file(closing.with_settings({"valuation_date": day}), path, Target("claims", "S"), options)
    return read.closing, {item.code for item in read.notices}


@pytest.mark.parametrize(
    "text",
    [
        "DOL;Settled on;Amt_Gross\n" + LINES,
        "Extraction du jour\n\nDT_FAIT;DT_CPT;MT_NET\n" + LINES,
        "Survenance;Le;Montant\n" + LINES,
        "Survenance;Date de paiement;Montant part mutuelle;Nb lignes\n" + LINES.replace("\n", ";7\n"),
        "Virement;Fait;Net\n20/06/2024;15/03/2024;100,00\n20/02/2025;15/03/2024;40,00\n20/12/2025;10/04/2025;120,00\n",
    ],
)
def test_columns_are_told_by_their_cells_and_it_is_said(written, text):
    triangle, notices = read_triangle(written(text))
    assert triangle.amounts == SMALL
    assert {"column_by_cells", "only_amounts"} & {item.code for item in notices}


def test_several_columns_of_amounts_are_asked_about(written):
    path = written("Survenance;Date de paiement;Montant RC;Montant RO\n" + LINES.replace("\n", ";7\n"))
    with pytest.raises(Ambiguity, match=r"column\.amount=C or --set column\.amount=D"):
        read_triangle(path)
    assert read_triangle(path, {"column.amount": "C"})[0].amounts == SMALL


@pytest.mark.parametrize(
    "text",
    [
        "Fait;Date de déclaration;Montant\n" + LINES,
        "Début;Vu;Montant\n01/01/2024;31/12/2024;100\n01/01/2024;31/12/2025;140\n01/01/2025;31/12/2025;120\n",
    ],
    ids=["a report is no payment", "a long triangle is not added up"],
)
def test_other_dates_make_no_listing(written, text):
    with pytest.raises(InputError, match="No triangle was found"):
        read_triangle(written(text))


def test_running_totals_are_not_added_up(written):
    path = written("N° sinistre;Survenance;Date comptable;Règlements cumulés\n" + RUN)
    triangle, notices = read_triangle(path)
    assert triangle.amounts == RUN_TRIANGLE
    assert read_triangle(path, {"payments": "each"})[0].amounts[0][2] == 299
    assert [row.cells[2] for row in listing_exhibits(notices)[0].rows] == [462, 0, 0, 0, 195, 267, 0]


def test_running_totals_under_a_neutral_header_are_asked_about(written):
    path = written("N° sinistre;Survenance;Date comptable;Montant\n" + RUN)
    with pytest.raises(Ambiguity, match="payments=to_date"):
        read_triangle(path)
    assert read_triangle(path, {"payments": "to_date"})[0].amounts == RUN_TRIANGLE
    with pytest.raises(InputError, match="claim's number"):
        read_triangle(path, {"payments": "to_date", "column.claim_number": "none"})


@pytest.mark.parametrize("seed", range(12))
def test_every_diagonal_ends_in_the_month_of_the_cut_off(written, seed):
    chance = random.Random(seed)
    occurred = [date(2023, 1, 1) + timedelta(chance.randrange(1000)) for _line in range(60)]
    lines = [(day, day + timedelta(chance.randrange(500)), chance.randrange(100)) for day in occurred]
    lines.append((date(2023, 1, 1), date(2023, 1, 1), 1))
    cut_off = date(2025, seed + 1, 28)
    counted = [line for line in lines if line[1] <= cut_off]
    grain, months = chance.choice([("year", 12), ("half", 6), ("quarter", 3)])
    path = written("Survenance;Date de paiement;Montant\n" + "".join(f"{a};{b};{c}\n" for a, b, c in lines))
    triangle = read_triangle(path, {"cut_off": str(cut_off), "grain": grain})[0]
    expected = [
        [
            sum(
                paid
                for day, booked, paid in counted
                if 0 <= month_of(day) - start < months and month_of(booked) <= last
            )
            for last in reversed(range(month_of(cut_off), start - 1, -months))
        ]
        for start in range(12 * 2023, month_of(cut_off) + 1, months)
    ]
    assert [[cell for cell in row if cell is not None] for row in triangle.amounts] == expected
    assert triangle.developments[0] == str(seed % months + 1 if (seed + 1) % months else 1)


@pytest.mark.parametrize(
    ("origin", "developments", "kept"),
    [
        ("2024-03", ("1", "2"), ("2024-03", ("1", "2"), 22)),
        ("2024Q1", ("1", "2"), ("2024Q1", ("1", "2"), 8)),
        ("2024", ("3", "6"), ("2024", ("3", "6"), 8)),
        ("2024", ("1", "2"), ("2024", ("1", "2"), 2)),
    ],
)
def test_a_listing_keeps_the_grain_of_its_segment(written, origin, developments, kept):
    before = Closing(CATALOGUE).with_triangle("paid", "S", TriangleTable((origin,), developments, ((1, 2),)))
    path = written("Survenance;Date de paiement;Montant\n" + LINES)
    triangle = imported(path, before, date(2025, 12, 31))[0].triangles["paid", "S"]
    assert (triangle.origins[0], triangle.developments[:2], len(triangle.developments)) == kept
    assert triangle.amounts[0][-1] == 140
    assert imported(path, before, date(2025, 12, 31), grain="year")[0].triangles["paid", "S"].amounts == SMALL


def test_dates_too_coarse_for_that_grain_get_a_warning(written):
    before = Closing(CATALOGUE).with_triangle("paid", "S", TriangleTable(("2024-03",), ("1",), ((1,),)))
    path = written("Survenance;Date de paiement;Montant\n2024;2024;100\n2024;2025;40\n2025;2025;120\n")
    closing, codes = imported(path, before, date(2025, 12, 31))
    assert (closing.triangles["paid", "S"].amounts, "grain_coarser" in codes) == (SMALL, True)


@pytest.mark.parametrize(
    ("grids", "listing", "day"),
    [
        ("year_end/Cadences santé 2025.xlsx", "listing/extraction_prestations_202512.csv", date(2025, 12, 31)),
        (
            "next_quarter/Cadences santé 2026-T1.xlsx",
            "next_quarter/extraction_prestations_202603.csv",
            date(2026, 3, 31),
        ),
    ],
)
def test_a_health_mutual_s_grids_and_listing_agree_with_no_question(grids, listing, day):
    closing = Closing(CATALOGUE)
    for segment in ("Santé individuelle", "Santé collective"):
        read = import_file(closing, shared(f"data/health_mutual/{grids}"), Target("paid", segment))
        closing = read.closing
        assert not any(map(CATALOGUE.is_warning, read.notices))
    listed = imported(shared(f"data/health_mutual/{listing}"), closing, day)[0]
    assert len(listed.triangles) == 2
    for key, grid in closing.triangles.items():
        assert listed.triangles[key].origins == grid.origins
        for row, own in zip(listed.triangles[key].amounts, grid.amounts, strict=True):
            assert row[: len(own)] == pytest.approx(own, abs=0.5)
