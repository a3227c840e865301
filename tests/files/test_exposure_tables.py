"""Asset lists, balance sheets, postcodes, annuitants and mortality tables as they arrive. All figures are invented."""

from datetime import date

import pytest

from app.catalogue import CATALOGUE
from app.closing.protection.calculate.mortality import MortalityTables
from app.closing.underwriting.inputs.locations import locate
from app.files.importing import import_file
from app.files.recognition.targets import Target
from app.files.sheets.sheet import read_sheets
from app.model.closing import Closing
from app.model.errors import Ambiguity, InputError
from tests.reading import read_closing, recognise

GENERATIONS = range(1958, 1962)


def imported(path, table, options=None, closing=None):
    read = import_file(closing or Closing(CATALOGUE), path, Target(table), options or {})
    return read.closing.table(table).rows, {item.code: item.details for item in read.notices}


def survivors(age, generation, step):
    return 100_000 - age * (step - generation % 10)


def generational(step, title=(), label=int):
    ages = ([age, *(survivors(age, year, step) for year in GENERATIONS)] for age in range(101))
    return [*title, ["Âge", *map(label, GENERATIONS)], *ages]


def period(step, header="lx"):
    return [["Âge", header], *([age, survivors(age, 0, step)] for age in range(101))]


def as_text(rows):
    return "\n".join(";".join(map(str, row)) for row in rows)


def first_death_rate(closing, sex, born=1960):
    return MortalityTables(closing.table("mortality_table")).column("", sex, born)[1][0]


def test_an_asset_managers_inventory(written):
    text = (
        "Inventaire au 31/12/2026\n\nLibellé;Code ISIN;Code CIC;Valeur boursière;Taux facial;Échéance\n"
        "OBLIGATIONS;;;;;\nTotal Capital 2030;FR0000000001;FR21;1 204,50 €;1,5 %;25/05/30\n"
        "Total obligations;;;1 204,50 €;;\nACTIONS;;;;;\nAlpha;FR0000000002;FR31;800,00 €;;\n"
    )
    rows, notices = imported(written(text, encoding="cp1252"), "assets")
    assert [(row["name"], row["value"]) for row in rows] == [("Total Capital 2030", 1204.5), ("Alpha", 800)]
    assert (rows[0]["coupon"], rows[0]["maturity"]) == (0.015, date(2030, 5, 25))
    assert notices["rows_skipped"]["rows"] == ("4 (OBLIGATIONS)", "7 (ACTIONS)")
    assert notices["short_year"]["day"] == date(2030, 5, 25)


def test_market_values_under_an_unknown_header_are_asked_for(written):
    with pytest.raises(Ambiguity, match=r"column\.value=C"):
        imported(written("Libellé;CIC;Valo au 31/12\nAlpha;FR31;800\n"), "assets")


def test_a_balance_sheet_keeps_its_headings_out_but_not_an_unknown_item(written):
    text = "Poste;Comptes sociaux\nACTIF;\nintangibles;420\nTotal actif;420\nPASSIF;\nFonds propres;420\n"
    assert [row["statutory"] for row in imported(written(text), "balance_sheet")[0]] == [420, 420]
    with pytest.raises(InputError, match=r"row 2.*ACTIF"):
        imported(written(text.replace("ACTIF;", "ACTIF;5")), "balance_sheet")


@pytest.mark.parametrize(
    ("cell", "zone"),
    [("01000", 1), (1000, 1), ("06", 6), (6, 6), ("2A", 20), ("2b", 20), ("20200", 20), ('="01400"', 1), ("44.0", 44)],
)
def test_a_postcode_reaches_its_zone(written, cell, zone):
    rows = [["Segment", "Code postal", "Capitaux assurés"], ["MRH", cell, 5]]
    files = [written(as_text(rows)), *([] if "=" in str(cell) else [written({"S": rows}, "sums.xlsx")])]
    assert {locate(imported(path, "sums_insured")[0][0]["location"])[1] for path in files} == {zone}


def test_an_empty_sum_insured_is_reported(written):
    notices = imported(written("segment;CP;capitaux\nMRH;44;5\nMRH;49;\n"), "sums_insured")[1]
    assert notices["blank_as_zero"]["lines"] == (3,)


@pytest.mark.parametrize("born", ["14/03/1951", "18701", "14 mars 1951", "1951-03-14 00:00:00"])
def test_an_annuitant(written, born):
    rows, _notices = imported(written(f"Segment;Sexe;Né le;Rente\n;;;€\nRentes;H;{born};1 200,5\n"), "annuitants")
    assert rows == ({"segment": "Rentes", "sex": "male", "birth_date": date(1951, 3, 14), "amount": 1200.5},)


def test_a_birth_date_needs_its_century(written):
    with pytest.raises(InputError, match=r"row 2.*century"):
        imported(written("segment;naissance;rente\nRentes;14/03/25;1200\n"), "annuitants")


@pytest.mark.parametrize(
    "files",
    [
        {"TGH05.csv": as_text(generational(900)), "TGF05.csv": as_text(generational(500, label="lx{}".format))},
        {"tables.xlsx": {"TGH 05": generational(900), "TGF 05": generational(500)}},
        {"Table de mortalité.xlsx": {"Hommes": generational(900), "Femmes": generational(500)}},
        {"a.csv": as_text(generational(900, [["Table TGH05"]])), "b.csv": as_text(generational(500, [["Femmes"]]))},
        {"TH 00-02.csv": as_text(period(900)), "TF 00-02.csv": as_text(period(500))},
        {"TH0002.csv": as_text(period(900, "Hommes")), "TF0002.csv": as_text(period(500, "Femmes"))},
    ],
)
def test_each_sex_has_its_own_mortality_table(folder, written, files):
    for name, content in files.items():
        written(content, name)
    closing = read_closing(folder).closing
    assert [first_death_rate(closing, sex) for sex in ("male", "female")] == pytest.approx([0.009, 0.005])


def test_a_generational_table_is_recognised_and_replaces_one_sex(written):
    closing = Closing(CATALOGUE)
    for name, step in (("TGH05", 900), ("TGF05", 500), ("TGH05", 700)):
        path = written(as_text(generational(step)), f"{name} 2026.csv")
        closing = import_file(closing, path, recognise(read_sheets(path)[0])).closing
    assert [first_death_rate(closing, sex, 1961) for sex in ("male", "female")] == pytest.approx([0.00699, 0.00499])


def test_the_sex_of_a_generational_table_is_asked(written):
    path = written(as_text(generational(900)))
    with pytest.raises(Ambiguity, match="sex=female"):
        imported(path, "mortality_table")
    assert imported(path, "mortality_table", {"sex": "unisex"})[0][1] == {"generation": 1958, "age": 1, "unisex": 99108}


def test_two_tables_for_one_sex_and_a_repeated_age_are_refused(folder, written):
    written(as_text(generational(900)), "TGH05.csv")
    second = written(as_text(period(900)), "TH0002.csv")
    with pytest.raises(InputError, match="also in TGH05"):
        read_closing(folder)
    second.unlink()
    written(as_text([*generational(900), [100, 1, 1, 1, 1]]), "TGH05.csv")
    with pytest.raises(InputError, match=r"row 103.*repeated"):
        read_closing(folder)
