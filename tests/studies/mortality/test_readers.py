"""Reading a member listing. Expected values are worked by hand from Kamega's section 2.2."""

from datetime import date, timedelta

import pytest
from openpyxl import Workbook

from app.catalogue import CATALOGUE
from app.files.examples import example_folder
from app.files.importing import import_sheet
from app.files.recognition.targets import Target
from app.files.sheets.sheet import clipboard_sheet, read_sheets
from app.model.closing import Closing
from app.model.errors import Ambiguity, InputError
from benchmarks import mortality_population as invented
from tests.reading import read_closing, recognise
from tests.studies.mortality.closings import HEADER, MEMBERS, PERIOD, account, codes, example, imported, listed

approx = pytest.approx
PLAIN = [f"P{n};01/01/1950;H;01/01/2010;;" for n in range(20)]
TEXT = invented.text(invented.lines(invented.simulate(400, 3)))


def lived(read, **chosen):
    rows = [row for row in read.closing.table("mortality_exposures").rows if chosen.items() <= row.items()]
    return sum(row["exposure"] for row in rows), sum(row["deaths"] for row in rows)


def thrice(*lines):
    """Three members alike, so that no exposure is rounded to a tenth."""
    return [f"{copy}{line}" for copy in "ABC" for line in lines]


def test_a_member_is_truncated_at_the_start_and_dies_at_an_age_and_in_a_year():
    read = listed(*thrice("1;01/07/1950;F;01/01/2010;31/03/2023;1"))
    rows = [
        (row["year"], row["age"], row["exposure"], row["deaths"], row["initial_exposure"])
        for row in read.closing.table("mortality_exposures").rows
    ]
    assert rows == [(2022, 71, 1.49, 0, 1.49), (2022, 72, 1.51, 0, 1.51), (2023, 72, 0.74, 3, 1.49)]
    assert account(read)["truncated"] == (3, 3)


def test_a_death_after_the_period_is_a_censoring_and_one_before_it_is_dropped():
    read = listed(*thrice("1;01/01/1950;H;01/01/2010;01/01/2027;1", "2;01/01/1950;H;01/01/2010;31/12/2021;1"))
    assert lived(read) == approx((15, 0), abs=0.03)
    assert (account(read)["outside_period"], account(read)["censored_at_end"]) == ((3, 3), (3, 3))


@pytest.mark.parametrize(
    ("first", "second", "years", "deaths", "item"),
    [
        ("01/01/2022;31/12/2023;1", "01/01/2022;31/12/2023;1", 2, 1, "identical"),
        ("01/01/2023;31/12/2024;1", "01/01/2022;30/06/2023;0", 3, 1, "overlapping"),
        ("01/01/2022;31/12/2022;0", "01/01/2025;;", 3, 0, None),
        ("01/01/2022;;", "01/01/2023;31/12/2023;1", 2, 1, "closed_at_death"),
        ("01/01/2022;31/12/2022;1", "01/01/2024;;", 1, 1, "after_death"),
        ("01/01/2022;31/12/2023;1", "01/01/2022;31/12/2024;1", 3, 1, "overlapping"),
    ],
)
def test_duplicates(first, second, years, deaths, item):
    read = listed(*thrice(f"1;01/01/1950;H;{first}", f"1;01/01/1950;H;{second}"))
    assert lived(read) == approx((3 * years, 3 * deaths), abs=0.05)
    assert account(read)[item][0] == 3 if item else account(read)["kept"][0] == 6


def test_relatives_who_share_a_number_are_no_duplicates():
    lines = ["1;01/01/1950;H;01/01/2010;;", "1;01/01/1950;F;01/01/2010;;", "1;02/01/1950;H;01/01/2010;;"]
    read = listed(*lines, ";01/01/1950;H;01/01/2010;;", ";01/01/1950;H;01/01/2010;;")
    assert account(read)["kept"] == (5, 0)
    assert "members_without_numbers" in codes(read)


@pytest.mark.parametrize(
    ("written", "meant", "item"),
    [
        *((text, "15/03/1950", "birth_day_assumed") for text in ("03/1950", "1950-03", "00/03/1950", "mars 1950")),
        *((text, "15/03/1950", "birth_day_assumed") for text in ("195003", "19500300", "xx/03/1950", "3/1950")),
        *((text, "01/07/1950", "birth_month_assumed") for text in ("1950", "1950.0", "00/00/1950", "19500000")),
        *((text, "04/03/1950", None) for text in ("1950-03-04", "4/3/1950", "04.03.1950", "19500304", "04031950")),
        *((text, "04/03/1950", None) for text in ("18326", "4 mars 1950", "1950-03-04 00:00:00", "04/03/1950 00:00")),
        ("9133", "01/01/1925", None),
    ],
)
def test_dates_of_birth(written, meant, item):
    read, whole = (listed(*thrice(f"1;{text};H;01/01/2010;;")) for text in (written, meant))
    assert read.closing.table("mortality_exposures") == whole.closing.table("mortality_exposures")
    assert account(read).keys() - account(whole).keys() == {item} - {None}


def test_a_child_who_joins_at_birth_is_not_born_later():
    assert account(listed("1;2023;F;10/02/2023;;"))["kept"] == (1, 0)


@pytest.mark.parametrize("text", ["31/12/9999", "2999-12-31", "00/00/0000", "01/01/1900", "NULL", "-", "0", "99999999"])
def test_what_systems_write_for_no_exit(text):
    assert account(listed(f"1;01/01/1950;H;01/01/2010;{text};0"))["censored_at_end"] == (1, 0)


def test_each_faulty_line_is_counted_once_with_its_deaths_and_its_number():
    faulty = {
        "shifted": "1;01/01/1950;H;01/01/2010;;;x",
        "no_birth": "2;31/02/1950;H;01/01/2010;01/01/2023;1",
        "no_entry": "3;01/01/1950;H;;01/01/2023;1",
        "unreadable_exit": "4;01/01/1950;H;01/01/2010;#N/A;1",
        "death_without_date": "5;01/01/1950;H;01/01/2010;;1",
        "no_sex": "6;01/01/1950;I;01/01/2010;01/01/2023;1",
        "entry_before_birth": "7;01/01/1950;H;01/01/1940;01/01/2023;1",
        "exit_before_entry": "8;01/01/1950;H;01/01/2024;01/01/2023;1",
        "too_old": "9;01/01/1901;H;01/01/1960;01/01/2023;1",
    }
    read = listed(*faulty.values(), *PLAIN, ";;;;;", HEADER, "Total;29")
    expected = {item: (1, int(item != "shifted")) for item in faulty} | {"read": (29, 8), "kept": (20, 0)}
    assert expected.items() <= account(read).items()
    dropped = {one.details["fault"]: one.details["lines"] for one in read.notices if one.code == "members_dropped"}
    assert dropped == {item: (line,) for line, item in enumerate(faulty, 2)}
    assert all(map(CATALOGUE.describe, read.notices))


def test_an_unknown_reason_is_asked_and_numeric_codes_are_not_guessed():
    lines = (
        "1;1950;H;2010;01/01/2023;Décès",
        "2;1950;H;2010;01/01/2023;Décès du conjoint",
        "3;1950;H;2010;2023;rachat",
    )
    with pytest.raises(Ambiguity) as asked:
        listed(*lines)
    assert account(listed(*lines, **{asked.value.setting: "other"}))["kept"] == (3, 1)
    assert account(listed(*lines, **{asked.value.setting: "skip"}))["left_out"] == (1, 0)
    coded = ("1;1950;H;2010;01/01/2023;1", "2;1950;H;2010;01/01/2023;2", "3;1950;H;2010;01/01/2023;2")
    with pytest.raises(Ambiguity, match="exit_reason_1"):
        listed(*coded, **{"means.exit_reason_2": "death"})
    assert account(listed(*coded, **{"means.exit_reason_2": "death", "means.exit_reason_1": "other"}))["kept"] == (3, 2)
    with pytest.raises(Ambiguity, match="sex_"):
        listed("1;1950;0;2010;;", "2;1950;1;2010;;")


def test_a_code_may_be_written_as_a_decimal():
    assert account(listed("1;1950;1.0;2010;2023;1,00", "2;1950;2;2010;2023;0E+00"))["kept"] == (2, 1)


def test_a_date_of_death_serves_instead_of_the_reason():
    header = "N° adhérent;Né(e) le;Genre;Date d'adhésion;Date de radiation;Date de décès"
    lines = (
        "1;1950;Mme;2010;;31/12/2022",
        "2;1950;M.;2010;30/12/2022;31/12/2022",
        "3;1950;M.;2010;31/12/2022;05/06/2024",
    )
    read = listed(*thrice(*lines), header=header)
    assert lived(read) == approx((9, 6), abs=0.03)
    assert account(read)["died_after_leaving"][0] == 3


def test_by_default_observation_starts_with_the_deaths_and_not_with_the_entries():
    """Before 2022 only the survivors are known, and one stray death does not change that."""
    text = TEXT + "X;01/01/1930;H;01/01/1990;01/01/2005;1;Cadres\n"
    read = import_sheet(Closing(CATALOGUE, {"valuation_date": date(2026, 12, 31)}), clipboard_sheet(text), MEMBERS)
    assert read.closing.table("mortality_exposures") == imported(TEXT).closing.table("mortality_exposures")
    assert "members_start_assumed" in codes(read)
    late = import_sheet(Closing(CATALOGUE, {"valuation_date": date(2028, 12, 31)}), clipboard_sheet(text), MEMBERS)
    assert "members_stop_early" in codes(late) - codes(read)
    assert "members_end_assumed" in codes(import_sheet(Closing(CATALOGUE), clipboard_sheet(text), MEMBERS))


@pytest.mark.parametrize(
    ("lines", "options", "message"),
    [
        (["1;04/03/50;H;01/01/2010;;"], {}, "row 2, column DDN: These dates do not give their century"),
        (["1;03/24/1950;H;01/31/2010;;"], {}, "date_order=month_first"),
        (["1;01/01/2010;H;01/01/1950;;"], {}, "Most lines cannot be used. Entry before birth"),
        (["1;01/01/1950;H;01/01/2010;01/01/2023;01/01/2023"], {}, "does not seem to hold “Reason for exit”"),
        (PLAIN, {"column.exit_reason": "none"}, "Nothing says who died"),
        (PLAIN, {"observed_from": "2030-01-01"}, "Observation cannot run"),
        (PLAIN, {"observed_from": ""}, "No death was found"),
        (PLAIN, {"observed_from": "2001-01-01", "cut_off": "2002-01-01"}, "Nobody was a member"),
        ([], {}, "nothing to read"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(lines, options, message):
    with pytest.raises(InputError, match=message):
        listed(*lines, **options)


def test_a_file_in_blocks_a_workbook_and_american_dates_give_the_same_tables(tmp_path, monkeypatch):
    rows, expected = [line.split(";") for line in TEXT.splitlines()], imported(TEXT).closing.tables

    def dated(written):
        days = ([written(date(*map(int, c.split("/")[::-1]))) if "/" in c else c for c in row] for row in rows)
        return list(days)

    book = Workbook()
    book.active.title = "Extraction"
    for row in [["Adhérents au 31 décembre"], [], *dated(lambda day: day)]:
        book.active.append([int(cell) if cell in ("0", "1") else cell or None for cell in row])
    book.save(tmp_path / "book.xlsx")
    assert read_closing(tmp_path / "book.xlsx", PERIOD).closing.tables == expected
    american = "\n".join(map(",".join, dated(lambda day: f"{day:%m/%d/%Y}")))
    assert imported(american, date_order="month_first").closing.tables == expected
    monkeypatch.setattr("app.files.sheets.sheet._PREVIEW_BYTES", 3000)
    monkeypatch.setattr("app.files.listings.batches.BLOCK_BYTES", 1000)
    (tmp_path / "mortalité.csv").write_bytes(TEXT.replace("\n", "\r\n").encode("utf-16"))
    assert read_closing(tmp_path / "mortalité.csv", PERIOD).closing.tables == expected


def test_every_day_of_a_century_is_read_as_python_reads_it():
    days = [date(1925, 1, 1) + timedelta(days=n) for n in range(0, 35_000, 7)]
    quick, slow = (
        listed(*(f"{n};{form.format(day)};H;01/01/2021;;" for n, day in enumerate(days)))
        for form in ("{:%d/%m/%Y}", "{:%Y%m%d}")
    )
    assert quick.closing.tables == slow.closing.tables


@pytest.mark.parametrize("name", ["mortality_exposures", "mortality_risk_sets", "mortality_account"])
def test_the_kept_tables_are_recognised_by_their_headers(name):
    columns, table = CATALOGUE.tables[name].columns, example().table(name)
    rows = [[one.store(row[one.key]) if one.key in row else "" for one in columns] for row in table.rows]
    sheet = clipboard_sheet("\n".join(map("\t".join, [[one.key for one in columns], *rows])))
    assert recognise(sheet) == Target(name)
    assert import_sheet(Closing(CATALOGUE), sheet, Target(name)).closing.table(name) == table


def test_a_listing_is_told_from_its_neighbours():
    assert recognise(clipboard_sheet(TEXT)) == MEMBERS
    assert recognise(clipboard_sheet("Âge;Sexe;Exposition;Décès\n60;H;100;1")) == Target("mortality_exposures")
    annuitants = "Segment;Matricule;Sexe;Date de naissance;Date d'effet;Montant\nR;1;H;01/01/1950;01/01/2010;5"
    assert recognise(clipboard_sheet(annuitants)) == Target("annuitants")
    rates = read_sheets(example_folder() / "mortality_table.csv")[0]
    assert recognise(clipboard_sheet("\n".join(map(",".join, rates.cells)))) == Target("mortality_table")


def test_a_listing_and_exposures_in_one_folder_are_refused(tmp_path):
    (tmp_path / "mortality_members.csv").write_text(TEXT, encoding="utf-8")
    (tmp_path / "mortality_exposures.csv").write_text("age,exposure,deaths\n60,100,1\n")
    with pytest.raises(InputError, match="Keep one of the two"):
        read_closing(tmp_path)


def test_the_example_is_what_its_script_writes(tmp_path):
    invented.write_example(tmp_path)
    for written in tmp_path.iterdir():
        assert (
            written.read_bytes().splitlines() == (example_folder("mortality") / written.name).read_bytes().splitlines()
        )
