"""A closing from her own folder. The expected amounts are those that `tests/her_folders.py` writes, added by hand."""

import json
import shutil
from dataclasses import replace
from datetime import date

import pytest

from app.catalogue import CATALOGUE
from app.cli import main
from app.closing.gathering import pieces
from app.closing.gathering.gatherer import Gatherer
from app.closing.gathering.pieces import survey
from app.closing.periods.calculate.rolling import rolled_forward
from app.files.examples import example_folder
from app.files.importing import import_file, read_closing
from app.files.project import open_project, save_project
from app.files.recognition.targets import Target, likeliest, recognise
from app.files.sheets.sheet import read_sheets
from app.model.closing import Closing
from app.model.errors import InputError
from tests.fund_files import held, tpt, write_csv
from tests.her_folders import another_mutual, payments, write_text

DATED = Closing(CATALOGUE).with_settings({"valuation_date": date(2025, 12, 31)})
TRIANGLE = [["Année", 1, 2, 3], [2023, 100, 150, 165], [2024, 110, 168], [2025, 120]]
ASSETS = ("Nom", "Code ISIN", "Code CIC", "Valeur de marché")
# By a word of the question, in the order in which they are tried.
HER_ANSWERS = {
    "Is this": "Yes",
    "does not say of what": "Paid claims",
    "“Segment”": "Offre",
    "“Earned N+1”": "Prév. 2026",
    "unit": "Thousands of euros",
    "Chargements": "Expense ratio",
    "Évolution": "Nothing that is needed",
    "Complémentaire”?": "1 · Medical expense",
    "Maintien de salaire”?": "2 · Income protection",
    "Action sociale": "Nothing: leave it out",
    "“ITT”": "The same as “Maintien de salaire”",
    "How long": "Monthly",
    "too.": "Add it to the other",
}


def gather(closing, *paths, answers=None):
    return Gatherer(closing, survey(CATALOGUE, paths)).gather(answers or {})


def states(gathered):
    return {one.piece.name: one.state for one in gathered.outcomes}


def said(gathered, code):
    return [CATALOGUE.describe(item) for item in gathered.notices if item.code == code]


@pytest.fixture(scope="module")
def other(tmp_path_factory):
    """Another mutual's folder, once she has answered."""
    folder = another_mutual(tmp_path_factory.mktemp("other"))
    gatherer, answers, count = Gatherer(Closing(CATALOGUE), survey(CATALOGUE, [folder])), {}, 0
    while (gathered := gatherer.gather(answers)).questions:
        question = gathered.questions[0][1]
        wanted = next(label for words, label in HER_ANSWERS.items() if words in question.text)
        answers |= next(one.settings for one in question.answers if one.label == wanted)
        assert (count := count + 1) < 20
    return folder, gathered


def test_other_names_headers_and_layouts(other):
    closing = other[1].closing
    assert closing.valuation_date == date(2025, 12, 31)
    assert {row["segment"]: row["lob"] for row in closing.table("segments").rows} == {
        "Complémentaire": 1,
        "Maintien de salaire": 2,
    }
    health = {"segment": "Complémentaire", "last": 1.5e6, "next": 1.56e6, "loss_ratio": 0.8, "expense_ratio": 0.15}
    assert (closing.table("premiums").rows[0], len(closing.table("premiums").rows)) == (health, 2)
    assert closing.triangles["paid", "Maintien de salaire"].amounts[1] == (110e3, 220e3, None)
    assert closing.triangles["incurred", "Maintien de salaire"].amounts[1] == (250e3, 245e3, None)
    assert sorted(row["value"] for row in closing.table("assets").rows) == [500_000, 1_000_000]


def test_the_listings_of_two_years_make_one_monthly_triangle(other):
    triangle = other[1].closing.triangles["paid", "Complémentaire"]
    december = triangle.amounts[triangle.origins.index("2024-12")]
    assert (len(triangle.origins), december[:4]) == (24, (60_000.5, 90_001, 100_001.5, 100_001.5))


def test_what_is_not_read_is_said(other):
    gathered = other[1]
    assert {name: state for name, state in states(gathered).items() if state != "read"} == {
        "abîmé.xlsx": "refused",
        "BG_2024.csv": "left_out",
        "PMT v3.xlsx/Adhésions": "unknown",
        "PMT v3.xlsx/Notes": "unknown",
        "Rapport de gestion.pdf": "unknown",
    }
    assert "Adhésions" in said(gathered, "sheets_unknown")[0]
    assert "damaged" in said(gathered, "sheet_not_gathered")[0]
    assert any("Curve" in text and "EIOPA" in text for text in gathered.missing)


def test_a_saved_project_is_refreshed_with_no_question_and_nothing_counts_twice(other, tmp_path):
    folder, first = other
    save_project(first.closing, tmp_path / "a.margelle")
    again = gather(open_project(CATALOGUE, tmp_path / "a.margelle"), folder)
    assert (again.questions, again.changes) == ((), ())
    assert again.closing == first.closing


def test_what_she_typed_and_renamed_survives_a_refresh(other):
    folder, first = other
    closing = first.closing.with_row("assets", {"name": "Société X"}, {"treatment": "strategic"})
    closing = closing.with_row("premiums", {"segment": "Complémentaire"}, {"unearned": 7.0})
    again = gather(closing := closing.with_segment_renamed("Complémentaire", "Santé"), folder)
    assert (again.questions, again.changes, said(again, "earlier_treatments_lost")) == ((), (), [])
    assert (again.closing.tables, again.closing.triangles) == (closing.tables, closing.triangles)


def test_after_a_roll_forward_her_answers_stay_and_last_years_amounts_go(other, tmp_path):
    closing = other[1].closing.with_row("premiums", {"segment": "Complémentaire"}, {"unearned": 7.0})
    rows = [["En k€"], ["Offre", "Évolution", "Prév. 2027", "CA 2026", "S/P budget", "Chargements"]]
    rows += [["Complémentaire", 0.04, 1700, 1600, 0.8, 0.16], ["Action sociale", 0.0, 1, 1, 1.0, 0.0]]
    rolled = rolled_forward(closing)
    gathered = gather(rolled, write_text(tmp_path / "plan.csv", rows))
    [row] = gathered.closing.table("premiums").rows
    assert (gathered.questions, rolled.imports.files) == ((), {})
    assert (row["last"], row["next"], row["expense_ratio"], "unearned" in row) == (1.6e6, 1.7e6, 0.16, False)
    assert any("This year's version of" in text for text in gathered.missing)


def test_a_restated_payment_names_its_own_diagonal(tmp_path):
    path = write_text(tmp_path / "Règlements Santé 2025.csv", TRIANGLE)
    closing = gather(DATED, path).closing
    write_text(
        path, [[*TRIANGLE[0], 4], [2023, 100, 157, 172, 175], [2024, 110, 168, 180], [2025, 120, 170], [2026, 9]]
    )
    gathered = gather(closing, path)
    assert gathered.changes == (
        "Santé · Paid claims: the total to date goes from 453.00 to 534.00. "
        "The past has been restated. Diagonal 2024: +7.00 (origin 2023).",
    )
    assert len(said(gathered, "past_restated")) == 1


def test_a_sheet_that_was_once_added_is_not_added_again_unasked(tmp_path):
    first = write_text(tmp_path / "banque.csv", [ASSETS, ("A", "FR0000000011", "FR31", 10.0)])
    second = write_text(tmp_path / "non coté.csv", [ASSETS, ("B", "FR0000000029", "FR31", 5.0)])
    closing = gather(gather(DATED, first).closing, second, answers={"non coté.csv.existing": "add"}).closing
    assert len(closing.table("assets").rows) == 2
    alone = gather(closing, second)
    assert (states(alone), alone.closing.tables) == ({"non coté.csv": "waiting"}, closing.tables)
    assert gather(closing, first, second).closing.tables == closing.tables
    with pytest.raises(InputError, match="would count twice"):
        import_file(closing, second, Target("assets"), {"existing": "add"})


def test_triangles_that_end_at_different_dates_are_not_added(tmp_path):
    closing = import_file(DATED, write_text(tmp_path / "a.csv", TRIANGLE), Target("paid", "A")).closing
    older = write_text(tmp_path / "b.csv", [["Année", 1, 2], [2023, 1, 2], [2024, 3]])
    with pytest.raises(InputError, match="cannot be added"):
        import_file(closing, older, Target("paid", "A"), {"existing": "add"})


def test_a_copy_is_left_out_and_a_rival_replaces_nothing_until_she_says(tmp_path):
    for name, value in (("a", 10.0), ("a copie", 10.0), ("b", 20.0)):
        write_text(tmp_path / f"{name}.csv", [ASSETS, ("A", "FR0000000011", "FR31", value)])
    gathered = gather(DATED, tmp_path)
    assert sorted(states(gathered).values()) == ["left_out", "read", "waiting"]
    instead = gathered.questions[0][1].answers[0]
    assert gather(DATED, tmp_path, answers=instead.settings).closing.table("assets").rows[0]["value"] == 20


def test_a_listing_beside_the_triangle_that_was_made_from_it_is_left_out(tmp_path):
    write_text(tmp_path / "Règlements Santé.csv", [["Année", 1, 2], [2024, 10, 15], [2025, 12]])
    lines = [("03/02/2024", "04/03/2024", 10), ("03/02/2024", "04/03/2025", 5), ("03/02/2025", "04/03/2025", 12)]
    write_text(tmp_path / "extraction Santé.csv", [("Date de soins", "Date de règlement", "Montant"), *lines])
    assert states(gather(DATED, tmp_path)) == {"extraction Santé.csv": "left_out", "Règlements Santé.csv": "read"}


def test_a_sheet_without_rows_leaves_her_table(other, tmp_path):
    closing = other[1].closing
    gathered = gather(closing, write_text(tmp_path / "budget.csv", [("Garantie", "Réalisé 2025", "Budget 2026")]))
    assert (states(gathered), gathered.closing.tables) == ({"budget.csv": "left_out"}, closing.tables)


def test_a_treatment_is_lost_only_if_no_file_holds_its_asset(other):
    closing = other[1].closing
    sold = {"name": "Vendue", "cic": "FR31", "value": 1.0, "treatment": "strategic"}
    [text] = said(
        gather(closing.with_rows("assets", [*closing.table("assets").rows, sold]), other[0] / "Placements"),
        "earlier_treatments_lost",
    )
    assert "Vendue" in text


def test_files_of_another_date_are_asked_about_and_named(tmp_path):
    rows = [("Inventaire au 30/09/2025, édité le 12/10/2025",), ASSETS, ("A", "FR0000000011", "FR31", 10.0)]
    gathered = gather(DATED, write_text(tmp_path / "a.csv", rows))
    assert "dated 2025-09-30" in gathered.questions[0][1].text
    assert "dated 2025-09-30" in said(gathered, "sheet_dated_otherwise")[0]


def test_a_listing_under_another_name_keeps_its_segments_grain(other, tmp_path):
    closing = other[1].closing.with_segment_renamed("Complémentaire", "Santé")
    listing = write_text(tmp_path / "a.csv", [*payments(2024), *payments(2025)[1:]])
    after = import_file(closing, listing, Target("claims")).closing
    assert after.triangles["paid", "Santé"] == closing.triangles["paid", "Santé"]


@pytest.mark.parametrize(
    ("name", "title", "table"),
    [
        ("Motor_incurred", "", "incurred"),
        ("Auto", "Charge dossier par dossier", "incurred"),
        ("Auto", "Règlements nets de recours", "paid"),
        ("Auto", "Nombre de sinistres réglés", "counts"),
        ("Auto", "Recours encaissés", "recoveries"),
        ("Auto", "Cotisations émises par exercice", None),
    ],
)
def test_the_kind_of_a_triangle_follows_its_names(tmp_path, name, title, table):
    [sheet] = read_sheets(write_text(tmp_path / f"{name}.csv", [[title], *TRIANGLE]))
    assert recognise(CATALOGUE, sheet) == (table and Target(table))


def test_an_unknown_sheet_is_no_triangle(tmp_path):
    [sheet] = read_sheets(write_text(tmp_path / "a.csv", [("Salle", "Surface"), ("Accueil", 20), ("Bureau", 12)]))
    assert (recognise(CATALOGUE, sheet), likeliest(CATALOGUE, sheet)) == (None, None)


def test_fund_files_beyond_the_memory_allowed_give_the_same(tmp_path, monkeypatch):
    for number in range(3):
        write_csv(tmp_path / f"{number}.csv", tpt(held("FR31", 1.0), fund=f"F{number}"))
    whole = gather(DATED, tmp_path).closing
    monkeypatch.setattr(pieces, "_MOST_CELLS_HELD", 1)
    assert (gather(DATED, tmp_path).closing, len(whole.table("funds").rows)) == (whole, 3)
    assert gather(DATED, tmp_path, answers={"1.csv.date_order": "day_first"}).closing.tables == whole.tables


def test_a_folder_in_margelles_own_layout_gives_the_same_closing():
    gathered = gather(Closing(CATALOGUE), example_folder())
    expected = replace(read_closing(CATALOGUE, example_folder()).closing, previous=None)  # its subfolder is left out
    assert (replace(gathered.closing, imports=expected.imports), gathered.questions) == (expected, ())


def test_the_command_lists_the_files_and_takes_answers(other, tmp_path, capsys):
    folder = shutil.copytree(other[0] / "Placements", tmp_path / "folder")
    write_text(folder / "salles.csv", [("Salle", "Surface"), ("Accueil", 20)])

    def files(*options):
        assert main(["gather", str(folder), str(tmp_path / "a.margelle"), "--json", *options]) == 0
        return json.loads(capsys.readouterr().out)["tables"]["files"]

    assert files() == {
        "columns": ["file", "sheet", "table", "questions"],
        "rows": [
            ["portefeuille B.csv", "", "assets", 0],
            ["releve_banque_A.csv", "", "assets", 1],
            ["salles.csv", "", "", 0],
        ],
    }
    assert not any(row[-1] for row in files("--set", "releve_banque_A.csv.part=yes")["rows"])
    assert not any(row[-1] for row in files()["rows"])
    assert len(open_project(CATALOGUE, tmp_path / "a.margelle").table("assets").rows) == 2
