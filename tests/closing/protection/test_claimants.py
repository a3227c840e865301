"""Expected values are sums written here, straight from the BCAC's tables."""

import random
from datetime import date, timedelta

import pytest

from app.bundled import RESOURCES
from app.closing.run import close
from app.files.importing import import_file
from app.files.recognition.targets import Target
from tests.closing.protection.closings import INVALID, STOPPED, closing_with, table, values
from tests.closings import triangle_of
from tests.template_closings import cell, filing_of


def invalid_annuity(row, years_spent, wait=0.0):
    return sum(
        (row[year] + row[year + 1]) / (2 * row[years_spent]) / 1.02 ** (wait + year - years_spent + 0.5)
        for year in range(years_spent, len(row) - 1)
    )


def test_incapacity_and_invalidity_are_the_tables_annuities():
    stayers = table("incapacity_continuance")[45]
    months = ((stayers[k] + stayers[k + 1]) / (2 * stayers[12]) / 1.02 ** ((k - 11.5) / 12) for k in range(12, 36))
    found = values(closing_with({"technical_rate": 0.02}, claimants=[STOPPED, INVALID]))
    assert found["best_estimate.incapacity"] == pytest.approx(1000 * sum(months))
    assert found["best_estimate.invalidity"] == pytest.approx(
        9000 * invalid_annuity(table("invalidity_continuance")[50], 5)
    )
    assert found["statutory.claimants"] == pytest.approx(found["best_estimate.claimants"])
    assert found["best_estimate.gross"] == pytest.approx(found["best_estimate.claimants"])
    assert found["scr.health.slt.revision"] == pytest.approx(0.04 * found["best_estimate.invalidity"])  # Article 158


def test_expenses_are_not_ceded_and_only_the_best_estimate_is_indexed():
    plain = values(closing_with(claimants=[INVALID]))
    terms = {"ceded_share": 0.4, "claims_expense_ratio": 0.1}
    loaded = values(closing_with(terms=terms, claimants=[INVALID]))
    assert loaded["best_estimate.gross"] == pytest.approx(1.1 * plain["best_estimate.gross"])
    assert loaded["best_estimate.ceded"] == pytest.approx(0.4 * plain["best_estimate.gross"])
    indexed = values(closing_with({"claimants.indexation": 0.02}, claimants=[INVALID]))
    assert indexed["statutory.invalidity"] == pytest.approx(plain["statutory.invalidity"])
    assert indexed["best_estimate.invalidity"] > 1.04 * plain["best_estimate.invalidity"]


def test_no_claim_counts_twice_with_a_triangle():
    def on(basis, **choice):
        closing = closing_with(
            claimants=[STOPPED], claimant_choices=[{"segment": "Incapacity", "basis": basis, **choice}]
        )
        return values(closing.with_triangle("paid", "Incapacity", triangle_of((1000, 1500), (2000,))))

    alone, triangle = values(closing_with(claimants=[STOPPED])), 1000 / 1.02**0.5
    assert on("claimants")["best_estimate.gross"] == pytest.approx(alone["best_estimate.gross"])
    assert on("claimants", late_claims=2.0)["best_estimate.gross"] == pytest.approx(3 * alone["best_estimate.gross"])
    assert on("triangle")["best_estimate.gross"] == pytest.approx(triangle)
    mixed = on("triangle_for_incapacity")["best_estimate.gross"]
    assert mixed == pytest.approx(triangle + alone["best_estimate.pending_invalidity"])


@pytest.mark.parametrize(("basis", "triangle"), [("claimants", 0), ("triangle_for_incapacity", 1000 / 1.02**0.5)])
def test_the_template_of_claims_sorts_the_claimants_by_the_year_of_their_stop(basis, triangle):
    choices = [{"segment": "Incapacity", "basis": basis}]
    closing = closing_with(terms={"ceded_share": 0.5}, claimants=[STOPPED], claimant_choices=choices)
    closing = closing.with_triangle("paid", "Incapacity", triangle_of((1000, 1500), (2000,)))
    filing, listed = filing_of(closing), values(closing)["best_estimate.claimants"]
    assert [cell(filing, "S.19.01", row, "C0360", 2) for row in ("R0240", "R0250")] == pytest.approx([listed, triangle])
    assert cell(filing, "S.19.01", "R0440", "C0960", 2) == pytest.approx(listed / 2)


def test_her_own_table_replaces_the_built_in_one(tmp_path):
    header = (RESOURCES / "tables" / "invalidity_continuance.csv").read_text("utf-8").splitlines()[0]
    rows = [",".join(map(str, [age, *[10_000] * (63 - age)])) for age in range(20, 62)]  # nobody leaves
    (path := tmp_path / "Maintien en invalidité.csv").write_text("\n".join([header.replace("entry_age", "Age"), *rows]))
    closing = import_file(closing_with(claimants=[INVALID]), path, Target("continuance_tables")).closing
    certain = sum(9000 / 1.02 ** (year + 0.5) for year in range(7))
    assert values(closing)["best_estimate.invalidity"] == pytest.approx(certain)


def test_a_triangle_of_counts_gives_the_late_claims():
    closing = closing_with(claimants=[STOPPED]).with_triangle("counts", "Incapacity", triangle_of((10, 12), (15,)))
    found = values(closing)
    assert found["best_estimate.late_claims"] == pytest.approx(3 / 4 * found["best_estimate.claimants"])


def random_claimants(seed):
    draw, today = random.Random(seed), date(2026, 12, 31)
    for number in range(8):
        row = {"birth_date": today - timedelta(draw.randint(30 * 365, 61 * 365)), "end_age": draw.uniform(62, 67)}
        row |= {"amount": draw.uniform(4e3, 2e4), "death_benefit": draw.uniform(0, 3e5), "reference": str(number)}
        segment, column = ("Invalidity", "invalid_since") if number % 2 else ("Incapacity", "stop_date")
        yield row | {"segment": segment, column: today - timedelta(draw.randint(0, 1000))}


@pytest.mark.parametrize("seed", range(3))
def test_splitting_a_row_changes_nothing_and_a_higher_rate_lowers_each_provision(seed):
    rows = list(random_claimants(seed))
    parts = [
        row | {"amount": share * row["amount"], "death_benefit": share * row["death_benefit"]}
        for share in (0.3, 0.7)
        for row in rows
    ]
    whole = values(closing_with(claimants=rows))
    assert values(closing_with(claimants=parts)) == pytest.approx(whole)
    higher = values(closing_with({"technical_rate": 0.01}, rate=0.03, claimants=rows))
    for basis in ("best_estimate", "statutory"):
        for part in ("incapacity", "invalidity", "pending_invalidity", "death_waiver"):
            assert 0 < higher[f"{basis}.{part}"] < whole[f"{basis}.{part}"]


@pytest.mark.parametrize(
    ("row", "column", "words"),
    [
        (STOPPED | {"stop_date": date(1979, 1, 1)}, "stop_date", "before the date of birth"),
        (STOPPED | {"state": "invalidity"}, "invalid_since", "needs the date"),
        (STOPPED | {"stop_date": date(2023, 11, 30)}, "stop_date", "36 months"),
        (STOPPED | {"birth_date": date(2015, 1, 1)}, "birth_date", "outside the tables"),
        (INVALID | {"end_age": 54.0}, "end_age", "past the age"),
    ],
)
def test_a_bad_claim_is_refused_with_its_row(row, column, words):
    (problem,) = close(closing_with(claimants=[STOPPED, row])).problems
    assert (problem.place.table, problem.place.row, problem.place.column) == ("claimants", 2, column)
    assert words in problem.text


def test_a_total_leads_to_a_claimant_and_her_coefficient():
    total = close(closing_with(claimants=[INVALID | {"reference": "AT7"}])).figures()["best_estimate.invalidity"]
    listed = total.working().rows[0]
    coefficient = invalid_annuity(table("invalidity_continuance")[50], 5)
    assert (listed.cells[0], listed.cells[5]) == ("AT7", pytest.approx(coefficient))
    claimant = total.opens(listed.figure)
    assert claimant.value == pytest.approx(9000 * coefficient)
    assert f"{coefficient:.4f}" in claimant.working().note
