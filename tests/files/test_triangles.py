"""Triangles as people write them. The expected amounts are those of the clean table below, which is invented."""

from datetime import date

import pytest

from app.model.errors import Ambiguity, InputError
from tests.reading import read_triangle

ROWS = [[410, 905, 1180, 1310], [465, 1062, 1335], [388, 842], [520]]
CLEAN = tuple((*row, *[None] * (4 - len(row))) for row in ROWS)
YEARS = ("2022", "2023", "2024", "2025")


def grid(header="origin;1;2;3;4", origins=YEARS, fill="", number=str, before="", after="", order=1, left=""):
    rows = [
        ";".join([origin, *map(number, row), *[fill] * (4 - len(row))])
        for origin, row in zip(origins, ROWS, strict=True)
    ]
    return before + "".join(f"{left}{line}\n" for line in [header, *rows[::order]]) + after


def long(header, line, order=1):
    cells = [(2022 + i, j, amount) for i, row in enumerate(ROWS) for j, amount in enumerate(row)]
    return "\n".join([header, *(line(*cell) for cell in cells[::order])])


def with_column(header, values, first=False):
    lines = zip(grid().splitlines(), [header, *values], strict=True)
    return "\n".join(line.replace(";", f";{cell};", 1) if first else f"{line};{cell}" for line, cell in lines)


FORMS = {
    "from zero": grid("Année;0;1;2;3"),
    "months": grid("AY;12;24;36;48"),
    "12 months": grid("Accident year;12 months;24 months;36 months;48 months"),
    "12 mois": grid("Survenance;12 mois;24 mois;36 mois;48 mois"),
    "12m": grid("Survenance;12m;24m;36m;48m"),
    "N+1": grid("Exercice;N;N+1;N+2;N+3"),
    "N + 1": grid("Exercice;N+0;N + 1;N + 2;N + 3"),
    "M+1": grid("Exercice;M;M+1;M+2;M+3"),
    "Année A": grid("Exercice;Année A;Année A+1;Année A+2;Année A+3"),
    "dev_1": grid("origin;dev_1;dev_2;dev_3;dev_4"),
    "X1": grid("origin;X1;X2;X3;X4"),
    "DY": grid("origin;DY0;DY1;DY2;DY3"),
    "Année 1": grid("origin;Année 1;Année 2;Année 3;Année 4"),
    "1 an": grid("origin;1 an;2 ans;3 ans;4 ans"),
    "ordinals": grid("origin;1ère année;2ème année;3ème année;4ème année"),
    "plus signs": grid("origin;+0;+1;+2;+3"),
    "floats": grid("origin;1.0;2.0;3.0;4.0", [f"{year}.0" for year in YEARS]),
    "last column open": grid("origin;0;1;2;3 et +"),
    "last column with a plus": grid("origin;0;1;2;3+"),
    "empty corner": grid(";1;2;3;4"),
    "split corner": grid("Survenance \\ Développement;1;2;3;4"),
    "two header rows": grid(before=";Année de développement;;;\n"),
    "corner on the next row": grid(";1;2;3;4\nSurvenance;;;;"),
    "corner on the row above": grid("Survenance;Développement;;;\n;1;2;3;4"),
    "title with years": grid(before="Triangle 2022-2025\nArrêté au;31/12/2025\nExercice;2025\n\n"),
    "indented": grid(left=";;", before="\n\n;;Règlements cumulés\n"),
    "newest first": grid(order=-1),
    "zeros": grid(fill="0"),
    "zeros, newest first": grid(fill="0,00", order=-1),
    "dashes": grid(fill="-"),
    "accounting dashes": grid(
        fill=" -   € ", number=lambda n: f" {n:,.2f} € ".replace(",", "\u202f").replace(".", ",")
    ),
    "NA": grid(fill="NA"),
    "#N/A": grid(fill="#N/A"),
    "dots and commas": grid(number=lambda n: f"{n:,},00".replace(",", ".", n > 999)),
    "dollars": grid(number=lambda n: f"${n:,.2f}"),
    "totals": grid(after="Total;1783;2809;2515;1310\n\nSource : comptabilité\n(1) hors recours\n"),
    "unlabelled totals": grid(after=";1783;2809;2515;1310\n"),
    "factors below": grid(after="\nFacteurs;2,22;1,28;1,11\n"),
    "factors right below": grid(after="Facteurs;2,22;1,28;1,11\n"),
    "total column": with_column("Total", ["3805", "2862", "1230", "520"]),
    "latest column": with_column("Dernière diagonale", ["1310", "1335", "842", "520"]),
    "premium column": with_column("Primes", ["2000", "2100", "2200", "2300"], first=True),
    "blank column": with_column("", [""] * 4, first=True),
    "index column": "\n".join(f"{i - 1 if i else ''};{line}" for i, line in enumerate(grid().splitlines())),
    "dates": grid(origins=[f"31/12/{year}" for year in YEARS]),
    "ISO dates": grid(origins=[f"{year}-01-01" for year in YEARS]),
    "serial dates": grid(origins=["44562", "44927", "45292", "45658"]),
    "AY": grid(origins=[f"AY {year}" for year in YEARS]),
    "footnote marks": grid(origins=["2022", "2023*", "2024 (1)", "2025"], after="* provisoire\n"),
    "grouped years": grid(origins=["2 022", "2 023", "2 024", "2 025"]),
    "blank rows": grid().replace("\n", "\n;;;;\n"),
    "ragged": grid().replace(";\n", "\n").replace(";\n", "\n").replace(";\n", "\n"),
    "calendar": "Survenance;2022;2023;2024;2025\n2022;410;905;1180;1310\n2023;;465;1062;1335\n"
    "2024;;;388;842\n2025;;;;520",
    "calendar with zeros": "o;2022;2023;2024;2025\n2022;410;905;1180;1310\n2023;0;465;1062;1335\n"
    "2024;0;0;388;842\n2025;0;0;0;520",
    "calendar dates": ";31/12/2022;31/12/2023;31/12/2024;31/12/2025\n2022;410;905;1180;1310\n2023;-;465;1062;1335\n"
    "2024;-;-;388;842\n2025;-;-;-;520",
    "transposed": "Développement;2022;2023;2024;2025\n1;410;465;388;520\n2;905;1062;842\n3;1180;1335\n4;1310",
    "long": long("origin,development,value", lambda o, d, a: f"{o},{d + 1},{a}"),
    "long French": long("MONTANT;ANNEE DE SURVENANCE;Développement", lambda o, d, a: f"{a};{o};{d}", -1),
    "long calendar": long("AccidentYear,CalendarYear,Paid", lambda o, d, a: f"{o},{o + d},{a}"),
    "long months": long("origin,dev_months,cumulative_paid", lambda o, d, a: f"{o},{12 * d + 12},{a}"),
    "long with both": long("origin,lag,calendar year,amount", lambda o, d, a: f"{o},{d},{o + d},{a}"),
    "long with dates": long("origin,valuation date,amount", lambda o, d, a: f"{o}-01-01,{o + d}-12-31,{a}"),
    "long with a total": long("origine;délai;règlements cumulés", lambda o, d, a: f"{o};{d};{a}") + "\nTotal;;8417",
}


@pytest.mark.parametrize("name", FORMS)
def test_an_ordinary_form_gives_the_clean_triangle(written, name):
    triangle, _notices = read_triangle(written(FORMS[name]))
    assert (triangle.origins, triangle.amounts) == (YEARS, CLEAN)


@pytest.mark.parametrize(
    ("text", "setting", "answer"),
    [
        (grid(number="{:,}".format), "decimal", "point"),
        (grid(number=lambda n: f"{n:,}".replace(",", ".")), "decimal", "comma"),
        (grid() + "\n\nCharge\n" + grid(number=lambda n: str(2 * n)), "range", "A1:E5"),
        (
            "origin;1;2;3;4\n2022;410;905;1180;1310\n2023;465;1062;1335;1335\n2024;388;842;842;842\n2025" + ";520" * 4,
            "unknown_half",
            "unknown",
        ),
        (grid().replace("2022", "2022 et ant."), "earlier_years", "origin"),
        (grid("origin;1;2;3;4\nPrior;;;;77"), "earlier_years", "skip"),
        (grid("origin;1;2;3;4\n< 2022;;;;77"), "earlier_years", "skip"),
        (long("branche;origine;dev;montant", lambda o, d, a: f"Auto;{o};{d};{a}\nMRH;{o};{d};7"), "segment", "Auto"),
    ],
)
def test_a_doubt_is_asked_and_its_answer_settles_it(written, text, setting, answer):
    with pytest.raises(Ambiguity, match=f"--set {setting}={answer}"):
        read_triangle(written(text))
    assert read_triangle(written(text), {setting: answer})[0].amounts == CLEAN


@pytest.mark.parametrize(
    "text",
    [
        "origin;1;2;3;4\n2022;410;495;275;130\n2023;465;597;273\n2024;388;454\n2025;520",
        "origin;1;2;3\n2023;100;80;60\n2024;110;85\n2025;120",
        "Règlements non cumulés\n" + grid(),
        long("origin,development,incremental", lambda o, d, a: f"{o},{d + 1},{a}"),
    ],
)
def test_increments_are_not_taken_for_cumulative_amounts(written, text):
    with pytest.raises(Ambiguity, match="--set amounts=incremental"):
        read_triangle(written(text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (grid().replace("1062", "about 1062"), "row 3, column 2.*not a number"),
        (grid().replace("1335", "#REF!"), "row 3, column 3.*#REF!"),
        (grid().replace(";520", ";#N/A"), "row 5, column 1.*#N/A"),
        (grid().replace("1062", "inf"), "not a number"),
        (grid().replace("2023", "2022"), "two amounts"),
        (grid().replace("2023", "20x3"), "row 3.*not an origin"),
        (grid().replace("2025", ""), "row 5.*not an origin"),
        (grid("origin;En cours;N+1;N+2;N+3"), "“En cours” is not a development period"),
        (grid("origin;1;2;4;5"), "do not follow"),
        (grid("origin;1;2;three;4"), "not a development period"),
        (grid("origin;1;2;3;"), "not a development period"),
        (grid(number=lambda n: f"{n},5").replace(";", ","), "more cells than the header"),
        (grid().partition("\n")[2], "No triangle was found"),
        ("", "nothing to read"),
    ],
)
def test_a_fault_is_refused_with_its_place(written, text, message):
    with pytest.raises(InputError, match=message):
        read_triangle(written(text))


@pytest.mark.parametrize("form", ["{}T2025", "{}T25", "T{} 25", "{}e trim. 2025", "Trimestre {} 2025", "2025-Q{}"])
def test_quarters(written, form):
    triangle, _notices = read_triangle(written(grid(origins=map(form.format, "1234"))))
    assert (triangle.origins, triangle.amounts) == (("2025Q1", "2025Q2", "2025Q3", "2025Q4"), CLEAN)


def test_real_zeros_stay(written):
    triangle, _notices = read_triangle(written("origin,1,2,3\n2023,0,150,165\n2024,0,0,\n2025,0,,\n"))
    assert triangle.amounts == ((0, 150, 165), (0, 0, None), (0, None, None))


def test_the_sheet_is_found_asked_or_stated(written):
    rows = [["origin", 1, 2, 3, 4], *([date(2022 + i, 12, 31), *row] for i, row in enumerate(ROWS))]
    other = [["origin", 1, 2], [2024, 1, 2], [2025, 3]]
    notes = [["Read me"], ["Version", 3]]
    assert read_triangle(written({"Notes": notes, "Auto": rows}, "one.xlsx"))[0].amounts == CLEAN
    both = written({"Charges": other, "Règlements": rows}, "both.xlsx")
    assert read_triangle(both)[0].amounts == CLEAN
    assert read_triangle(both, {"triangle": "incurred"})[0].origins == ("2024", "2025")
    two = written({"MRH": other, "Auto": rows}, "two.xlsx")
    with pytest.raises(Ambiguity, match="--set sheet=MRH or --set sheet=Auto"):
        read_triangle(two)
    assert read_triangle(two, {"sheet": "auto"})[0].amounts == CLEAN
    with pytest.raises(InputError, match="no “Santé”"):
        read_triangle(two, {"sheet": "Santé"})


def test_a_long_file_gives_paid_or_incurred(written):
    path = written(long("origin,dev,paid,incurred", lambda o, d, a: f"{o},{d},{a},{a + 1}"))
    assert read_triangle(path)[0].amounts == CLEAN
    assert read_triangle(path, {"triangle": "incurred"})[0].amounts[3][0] == 521


def test_a_formula_without_its_value_is_not_an_empty_cell(written):
    path = written({"T": [["origin", 1, 2], [2024, 1, "=B2*2"], [2025, 3]]}, "t.xlsx")
    with pytest.raises(InputError, match=r"row 2, column 2.*formula without its value"):
        read_triangle(path)
