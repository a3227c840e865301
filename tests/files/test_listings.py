"""Claims listings. The expected triangles are added up here line by line, in whole cents."""

import csv
import io
import json
import random
from collections import defaultdict
from datetime import date, timedelta
from typing import NamedTuple

import pytest

from app.catalogue import CATALOGUE
from app.cli import main
from app.closing.quality.exhibits import listing_exhibits
from app.files.importing import import_sheet
from app.files.listings import batches
from app.files.recognition.targets import Target
from app.files.sheets.sheet import read_sheets
from app.model.closing import Closing
from app.model.errors import Ambiguity, InputError
from tests.reading import read_project

CUT_OFF = date(2025, 12, 31)
HEADER = "segment;survenance;date de règlement;montant;provision;recours;sinistre\n"
SMALL = HEADER + (
    "Motor;15/03/2023;20/06/2023;100;60;;A\nMotor;15/03/2023;20/06/2024;50;20;10;A\n"
    "Motor;15/03/2024;20/06/2024;200;0;;B\nMotor;15/03/2025;31/12/2025;300;40;;C\n"
)


class Line(NamedTuple):
    segment: str
    occurred: date
    booked: date
    paid: int
    reserve: int
    recovery: int
    claim: str


def random_lines(chance):
    lines = []
    for claim in range(120):
        segment, occurred = chance.choice(["Santé", "RC; auto"]), date(2021, 1, 1) + timedelta(chance.randrange(1800))
        for delay in chance.sample(range(900), chance.randint(1, 4)):
            paid, reserve, recovery = chance.randint(-5000, 900_000), chance.randint(0, 500_000), chance.randint(0, 999)
            lines.append(Line(segment, occurred, occurred + timedelta(delay), paid, reserve, recovery, f"S{claim}"))
    chance.shuffle(lines)
    return lines


def added_up(lines, months, threshold):
    def period(day):
        return (12 * day.year + day.month - 1) // months

    claims, groups = defaultdict(list), defaultdict(list)
    for line in sorted(lines, key=lambda line: line.booked):
        if line.booked <= CUT_OFF:
            claims[line.claim].append(line)

    def cost(own, last, kind):
        own = [line for line in own if period(line.booked) <= last]
        return sum(line.paid - line.recovery for line in own) + (own[-1].reserve if own and kind == "incurred" else 0)

    end = period(CUT_OFF)
    for own in claims.values():
        groups[own[0].segment + " large" * bool(threshold and cost(own, end, "incurred") >= 100 * threshold)].append(
            own
        )
    return {
        (kind, name): tuple(
            tuple(
                sum(cost(own, last, kind) for own in born) / 100 if last <= end else None
                for last in range(origin, origin + end - first + 1)
            )
            for origin in range(first, end + 1)
            for born in [[own for own in group if period(own[0].occurred) == origin]]
        )
        for name, group in groups.items()
        for first in [min(period(own[0].occurred) for own in group)]
        for kind in ("paid", "incurred")
    }


def imported(path, progress=lambda _share: None, **options):
    read = import_sheet(
        Closing(CATALOGUE, {"valuation_date": CUT_OFF}), read_sheets(path)[0], Target("claims"), options, progress
    )
    return {key: triangle.amounts for key, triangle in read.closing.triangles.items()}, read.notices


def details(notices, code):
    return next(item.details for item in notices if item.code == code)


@pytest.fixture
def streamed(monkeypatch):
    """Blocks so small that lines, quotes and characters straddle them."""
    monkeypatch.setattr("app.files.sheets.sheet._PREVIEW_BYTES", 1500)
    monkeypatch.setattr(batches, "BLOCK_BYTES", 3001)


@pytest.mark.usefixtures("streamed")
@pytest.mark.parametrize("seed", range(30))
def test_a_listing_in_any_notation_gives_the_triangles_of_its_lines(written, seed):
    chance = random.Random(seed)
    lines = random_lines(chance)
    grain, months = chance.choice([("year", 12), ("half", 6), ("quarter", 3), ("month", 1)])
    threshold = chance.choice([None, 15_000])
    days = chance.choice(["%d/%m/%Y", "%Y-%m-%d", "%Y%m%d", "%d/%m/%Y %H:%M", "%d.%m.%y"])
    marks, form = chance.choice([("", "."), ("\xa0", ","), (".", ","), (",", ".")]), chance.choice(["{}", "{} €"])
    remark = chance.choice(["", 'said "no"', "two\nlines"])

    def cell(value):
        if isinstance(value, int):
            if seed % 10 == 0:
                return value / 100
            text = form.format(f"{abs(value) / 100:,.2f}".translate(dict(zip(b",.", marks, strict=True))))
            return (f"({text})" if seed % 2 else f"-{text}") if value < 0 else text
        return f"{value:{days}}" if isinstance(value, date) and seed % 10 else value

    rows = [["Extraction"], [*HEADER.strip().split(";"), "note"], *([*map(cell, line), remark] for line in lines)]
    text = io.StringIO()
    csv.writer(text, delimiter=chance.choice(",;\t"), lineterminator=chance.choice(["\n", "\r\n"])).writerows(rows)
    encoding = chance.choice(["utf-8", "utf-16", "cp1252"])
    path = written(text.getvalue(), encoding=encoding) if seed % 10 else written({"L": rows}, "claims.xlsx")

    triangles, notices = imported(path, grain=grain, **({"large_claims": str(threshold)} if threshold else {}))
    assert triangles == added_up(lines, months, threshold)
    account = details(notices, "listing_reconciled")
    assert (account["lines"], account["rejected_lines"]) == (len(lines), 0)
    assert account["total"] == pytest.approx(sum(line.paid for line in lines) / 100)
    assert account["later"] == pytest.approx(sum(line.paid for line in lines if line.booked > CUT_OFF) / 100)


def test_each_rejected_line_is_listed_and_the_total_is_reconciled(written):
    good = "Motor;15/03/2025;20/06/2025;0;0;;D\n" * 5
    bad = (
        "Motor;31/02/2024;20/06/2024;1;0;;E\nMotor;15/03/2024;;2;0;;F\nMotor;15/03/2024;20/06/2024;#N/A;0;;G\n"
        ";15/03/2024;20/06/2024;4;0;;H\nMotor;15/03/2024;14/03/2024;8;0;;I\nMotor;15/03/2024;20/06/2024;16;0;;J;K\n"
        "Motor;15/03/2024;20/06/2024\nMotor;15/03/2024;20/06/2026;32;0;;L\n\nTotal;;;999;;;\n"
    )
    triangles, notices = imported(written(SMALL + good + bad))
    assert triangles["paid", "Motor"] == ((100, 140, 140), (200, 200, None), (300, None, None))
    assert triangles["incurred", "Motor"] == ((160, 160, 160), (200, 200, None), (340, None, None))
    account, rejected = listing_exhibits(notices)
    assert [tuple(row.cells[1:3]) for row in account.rows] == [
        (17, 713),
        (7, 31),
        (1, 32),
        (None, 10),
        (9, 640),
        (None, 0),
    ]
    reasons = ["occurrence", "payment", "amount", "segment", "order", "shifted", "amount"]
    assert [(row.cells[0], row.cells[1].key) for row in rejected.rows] == [
        (line, f"rejected_{reason}") for line, reason in enumerate(reasons, 11)
    ]
    assert details(notices, "listing_total_differs")["stated"] == 999


@pytest.mark.parametrize(
    ("old", "new", "setting", "answers"),
    [
        (";50;20;", ";50;-40;", "case_reserves", {"movement": 160, "balance": 100}),
        (";50;20;", ";50;;", "empty_reserves", {"unchanged": 200, "zero": 140}),
        (";50;20;", ";1,050;20;", "decimal", {"comma": 111.05, "point": 1160}),
    ],
)
def test_a_doubt_is_asked(written, old, new, setting, answers):
    path = written(SMALL.replace(old, new))
    with pytest.raises(Ambiguity, match=f"--set {setting}="):
        imported(path)
    assert {answer: imported(path, **{setting: answer})[0]["incurred", "Motor"][0][1] for answer in answers} == answers


@pytest.mark.parametrize("form", ["{0:02}/2025", "2025{0:02}", "2025-{0:02}", "{1}-25"])
def test_a_health_listing_by_month_of_care(written, form):
    november, december = form.format(11, "nov."), form.format(12, "déc.")
    lines = [(november, november, 10), (november, december, 4), (november, december, 1), (december, december, 12)]
    path = written(
        "Garantie;Mois de soins;Mois de paiement;Prestations\n" + "".join(f"S;{a};{b};{c}\n" for a, b, c in lines)
    )
    assert imported(path, grain="month")[0] == {("paid", "S"): ((10, 15), (12, None))}


def test_years_alone_give_no_finer_grain(written):
    path = written("segment;survenance;payé le;montant\nS;2024;2024;10\nS;2024;2025;5\n")
    assert imported(path)[0] == {("paid", "S"): ((10, 15), (0, None))}
    with pytest.raises(InputError, match="Most lines cannot be read"):
        imported(path, grain="quarter")


def test_a_dash_is_a_reserve_of_zero(written):
    assert imported(written(SMALL.replace(";50;20;", ";50;-;")))[0]["incurred", "Motor"][0] == (160, 140, 140)


def test_dates_with_the_month_first_are_asked_about(written):
    path = written(SMALL.replace("15/03", "03/15").replace("20/06", "06/20").replace("31/12", "12/31"))
    with pytest.raises(Ambiguity, match="date_order=month_first"):
        imported(path)
    assert imported(path, date_order="month_first")[0] == imported(written(SMALL))[0]


def test_the_threshold_takes_whole_claims_at_their_cost(written):
    triangles, notices = imported(written(SMALL), large_claims="340")
    assert (triangles["paid", "Motor large"], triangles["paid", "Motor"][2][0]) == (((300,),), 0)
    assert details(notices, "large_claims")["count"] == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SMALL.replace("montant", "x"), r"no column “Amount”.*column\.amount"),
        (SMALL.replace("15/03/", "vers "), "Most lines cannot be read"),
        (SMALL.replace("/202", "/203"), "no line up to the cut-off"),
        (SMALL + 'Motor;"15/03/2024;\n' + SMALL, "never closed"),
    ],
    ids=["column", "dates", "cut-off", "quote"],
)
def test_a_listing_that_cannot_be_used_is_refused(written, text, message):
    with pytest.raises(InputError, match=message):
        imported(written(text))


@pytest.mark.usefixtures("streamed")
def test_progress_moves_forward_and_can_stop_the_reading(written):
    path, shares = written(HEADER + SMALL.removeprefix(HEADER) * 200), []
    imported(path, shares.append)
    assert shares == sorted(shares)
    assert shares[0] < 0.2 < 0.9 < shares[-1] <= 1

    def cancel(share):
        if share > 0.3:
            raise KeyboardInterrupt(share)

    with pytest.raises(KeyboardInterrupt, match=r"0\.3"):
        imported(path, cancel)


def test_a_listing_replaces_a_triangle_in_a_closing_and_its_account_is_saved(folder, written, capsys):
    def figures(path):
        assert main(["run", str(path), "--json"]) == 0
        return json.loads(capsys.readouterr().out)["figures"]

    expected = figures(folder)
    (folder / "paid.Motor.csv").unlink()
    payments = [(2023, 0, 100), (2023, 1, 50), (2023, 2, 15), (2024, 0, 110), (2024, 1, 58), (2025, 0, 120)]
    lines = "".join(f"15/01/{year};20/12/{year + lag};{paid}\n" for year, lag, paid in payments)
    written(f"survenance;payé le;montant\n{lines}inconnue;20/12/2025;7\n", "sinistres.csv")
    assert figures(folder) == expected
    assert main(["pack", str(folder), str(project := folder / "closing.margelle")]) == 0
    assert details(read_project(project).notices, "rejected_occurrence")["lines"] == (8,)
