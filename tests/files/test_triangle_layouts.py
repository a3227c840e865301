"""Triangles as practitioners keep them. The expected amounts are those of the invented table of `test_triangles`."""

import csv
from itertools import pairwise

import pytest

from app.catalogue import CATALOGUE
from app.files.importing import import_file
from app.files.recognition.targets import Target
from app.model.closing import Closing
from app.model.errors import Ambiguity, InputError
from app.model.periods import origin_label, origin_period
from tests.files.test_triangles import CLEAN, ROWS, YEARS, grid, long
from tests.reading import read_closing, read_triangle
from tests.reference import shared

INCREMENTS = [[row[0], *(b - a for a, b in pairwise(row))] for row in ROWS]
RESERVES = [[900, 400, 100, 0], [950, 380, 120], [800, 410], [1000]]
INCURRED = ((1310, 1305, 1280, 1310), (1415, 1442, 1455, None), (1188, 1252, None, None), (1520, None, None, None))
PREMIUMS = "".join(f"{year};2000\n" for year in YEARS)
QUARTERS = ("2025Q1", "2025Q2", "2025Q3", "2025Q4")
FINANCIAL = tuple(f"{year - 1}-07/{year}-06" for year in range(2022, 2026))


def table(rows, header="origin;1;2;3;4", origins=YEARS):
    lines = (
        ";".join(map(str, [origin, *row, *[""] * (4 - len(row))])) for origin, row in zip(origins, rows, strict=True)
    )
    return "\n".join([header, *lines]) + "\n"


def valued(origin, valuation):
    return long("origin;valuation;paid", lambda o, d, a: f"{origin(o - 2022)};{valuation(o - 2022 + d)};{a}")


def codes(notices, warnings=False):
    return {item.code for item in notices if not warnings or CATALOGUE.is_warning(item)}


FORMS = {
    "a code in the corner": grid("17;0;1;2;3"),
    "zero in the corner": grid("0;1;2;3;4"),
    "the closing's year in the corner": grid("2025;1;2;3;4"),
    "its date in the corner": grid("31/12/2025;12;24;36;48"),
    "valued each March": grid("origin;15;27;39;51"),
    "financial years": grid(origins=["2021/22", "2022/23", "2023/24", "2024/25"]),
    "financial years in full": grid(origins=[f"Exercice {year - 1}-{year}" for year in range(2022, 2026)]),
    "premiums below, with a header": grid(after=f"\nPrimes\n\nSurvenance;Primes acquises\n{PREMIUMS}"),
    "premiums below, with a title": grid(after=f"Primes acquises\n{PREMIUMS}"),
    "origins across, years down": "Bilan;2022;2023;2024;2025\n2022;410\n2023;905;465\n2024;1180;1062;388\n"
    "2025;1310;1335;842;520",
    "origins across, closing dates down": ";2022;2023;2024;2025\n31/12/2022;410;0;0;0\n31/12/2023;905;465;0;0\n"
    "31/12/2024;1180;1062;388;0\n31/12/2025;1310;1335;842;520",
    "columns out of order": "origin;3;1;4;2\n2022;1180;410;1310;905\n2023;1335;465;;1062\n2024;;388;;842\n2025;;520;;",
    "a pivot's outline": long("origin;dev;amount", lambda o, d, a: f"{'' if d else o};{d};{a}"),
    "first valued the March after": valued(lambda i: 2022 + i, lambda i: f"31/03/{2023 + i}"),
}


@pytest.mark.parametrize("name", FORMS)
def test_it_gives_the_clean_triangle_without_a_warning(written, name):
    triangle, notices = read_triangle(written(FORMS[name]))
    assert (triangle.origins, triangle.amounts, codes(notices, warnings=True)) == (YEARS, CLEAN, set())


@pytest.mark.parametrize(
    ("text", "origins"),
    [
        (valued(*[lambda i: f"2025{3 * i + 3:02}"] * 2), QUARTERS),
        (valued(*[lambda i: f"2025-{3 * i + 1:02}"] * 2), QUARTERS),
        (valued(lambda i: f"2025-{3 * i + 1:02}", lambda i: f"2025-{3 * i + 3:02}"), QUARTERS),
        (grid(origins=["2025-03", "2025-06", "2025-09", "2025-12"]), QUARTERS),
        (valued(*[lambda i: f"{2022 + i}12"] * 2), YEARS),
        (valued(*[lambda i: f"30/06/{2022 + i}"] * 2), FINANCIAL),
        (valued(lambda i: f"01/07/{2021 + i}", lambda i: f"30/06/{2022 + i}"), FINANCIAL),
        (grid(origins=FINANCIAL), FINANCIAL),
        (grid(origins=["2008/09", "2009/10", "2010/11", "2011/12"]), ("2009", "2010", "2011", "2012")),
        (grid(origins=["2011/09", "2011/10", "2011/11", "2011/12"]), ("2011-09", "2011-10", "2011-11", "2011-12")),
    ],
)
def test_a_period_named_by_one_of_its_months_or_days(written, text, origins):
    triangle, _notices = read_triangle(written(text))
    assert (triangle.origins, triangle.developments, triangle.amounts) == (origins, ("1", "2", "3", "4"), CLEAN)


def test_the_label_of_any_period_reads_back():
    periods = [(12 * 2024 + month, months) for month in range(12) for months in (1, 3, 6, 12)]
    assert [origin_period(origin_label(*period)) for period in periods] == periods


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (valued(lambda i: 2022 + i, lambda i: f"31/12/{2022 + i}" if i < 3 else "30/06/2025"), "comes 6 months after"),
        (valued(lambda i: 2022 + i, lambda i: f"{2022 + i}12" if i < 3 else "202509"), "“202509” comes 9 months"),
        (grid("origin;24;36;48;60"), "No triangle|do not follow"),
        (grid(origins=["2021-2022", "2023", "2024", "2025"]), "“2021-2022” is not an origin"),
        (grid(after="MRH\n" + grid().partition("\n")[2]), "two amounts"),
        (long("origin;dev;amount", lambda o, d, a: f"{'' if d == 2 else o};{d};{a}"), "not an origin"),
    ],
)
def test_what_has_no_single_meaning_is_refused(written, text, message):
    with pytest.raises(InputError, match=message):
        read_triangle(written(text))


def test_her_own_projections_are_asked_about_and_emptied(written):
    square = [list(row) for row in ROWS]
    for step, factor in enumerate((2.2, 1.28, 1.11), 1):
        for row in square:
            row += [round(row[-1] * factor)] * (len(row) == step)
    path = written(table(square))
    with pytest.raises(Ambiguity, match=r"as projections do.*unknown_half=unknown"):
        read_triangle(path)
    assert read_triangle(path, {"unknown_half": "unknown"})[0].amounts == CLEAN
    assert read_triangle(path, {"unknown_half": "real"})[0].amounts[3] == tuple(square[3])


def test_a_square_of_real_outcomes_is_read_with_a_warning(written):
    square = [[410, 905, 1180, 1310], [465, 1062, 1335, 1400], [388, 842, 1000, 1190], [520, 1100, 1500, 1510]]
    triangle, notices = read_triangle(written(table(square)))
    assert (triangle.amounts[3][3], codes(notices, warnings=True)) == (1510, {"square_is_full"})


def test_totals_that_add_up_show_increments_and_need_no_warning(written):
    rows = [[*row, *[""] * (4 - len(row)), sum(row)] for row in INCREMENTS]
    text = table(rows, "origin;1;2;3;4;Total") + "Total;1783;1546;548;130;4007\n"
    triangle, notices = read_triangle(written(text))
    assert (triangle.amounts, codes(notices)) == (CLEAN, {"increments_by_totals"})
    assert "rows_skipped" in codes(read_triangle(written(text.replace("1783", "1883")))[1])
    with pytest.raises(Ambiguity, match="amounts=incremental"):
        read_triangle(written(text.replace(";1310", ";1410")))


def beside_reserves(payments):
    return long("origin;dev;paid;PSAP", lambda o, d, _a: f"{o};{d};{payments[o - 2022][d]};{RESERVES[o - 2022][d]}")


def test_case_reserves_beside_the_payments_give_incurred_claims(written):
    assert read_triangle(written(beside_reserves(ROWS)), {"triangle": "incurred"})[0].amounts == INCURRED
    options = {"triangle": "incurred", "amounts": "incremental"}
    assert read_triangle(written(beside_reserves(INCREMENTS)), options)[0].amounts[0] == (1310, -5, -25, 30)


def test_incurred_claims_of_their_own_stand_over_case_reserves(folder, written):
    written(beside_reserves(ROWS), "paid.Motor.csv")
    written(grid(number=lambda n: str(2 * n)), "incurred.Motor.csv")
    assert read_closing(folder).closing.triangles["incurred", "Motor"].amounts[3][0] == 1040


def test_a_grid_of_case_reserves_is_asked_about_and_added_to_the_payments(written):
    path, target = written("Sinistres à payer\n" + table(RESERVES), "b.csv"), Target("incurred", "Auto")
    closing = import_file(Closing(CATALOGUE), written(grid(), "a.csv"), Target("paid", "Auto")).closing
    with pytest.raises(Ambiguity, match=r"“Sinistres à payer”.*incurred_as=case_reserves"):
        import_file(closing, path, target)
    answer = {"incurred_as": "case_reserves"}
    assert import_file(closing, path, target, answer).closing.triangles["incurred", "Auto"].amounts == INCURRED
    with pytest.raises(InputError, match="Give that one first"):
        import_file(Closing(CATALOGUE), path, target, answer)
    with pytest.raises(InputError, match="same origins and last diagonal"):
        import_file(closing, written(table([row[:-1] for row in RESERVES]), "old.csv"), target, answer)


def test_a_practitioner_s_two_layouts_give_her_own_cumulative_triangle():
    path = shared("outside/practitioners/triangle_de_liquidation.xlsx")
    with pytest.raises(Ambiguity) as asked:
        read_triangle(path, {"sheet": "INCENDIE"})
    assert asked.value.answers["B40:M51"] == "Sinistres à payer (B40:M51)"
    hers = read_triangle(path, {"sheet": "Sheet3", "range": "B14:M25"})[0].amounts
    for cells in ("B6:M17", "B22:M33"):
        rows = read_triangle(path, {"sheet": "INCENDIE", "range": cells, "amounts": "incremental"})[0].amounts
        assert [sum(filter(None, row)) for row in rows] == pytest.approx([max(filter(None, row)) for row in hers])
    assert read_triangle(path, {"sheet": "Sheet3", "range": "B30:M41", "unknown_half": "unknown"})[0].amounts == hers


@pytest.mark.parametrize(("kind", "column"), [("paid", "Paid Claims"), ("incurred", "Reported Claims")])
def test_paid_beside_reported_claims_by_calendar_year(kind, column):
    path = shared("outside/practitioners/friedland_us_industry_auto.csv")
    with path.open() as file:
        latest = [float(line[column]) for line in csv.DictReader(file) if line["Calendar Year"] == "2007"]
    assert [row[9 - index] for index, row in enumerate(read_triangle(path, {"triangle": kind})[0].amounts)] == latest
