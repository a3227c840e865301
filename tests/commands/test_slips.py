"""Slips in a triangle or a listing. The reserve without the slip is that of the sound file."""

import json
import random

import pytest

from app.cli import main
from app.closing.quality.messages import CHECK_OF
from app.files.listings import repeats
from tests.reference import shared

SOUND = [[1000, 1500, 1650, 1700, 1710], [1100, 1700, 1850, 1900], [1200, 1750, 1950], [1300, 2000], [1400]]


@pytest.fixture
def run(written, capsys):
    def run(content, *settings, verb="reserve"):
        if isinstance(content, list):
            lines = (
                ";".join(map(str, [2022 + index, *row, *[""] * (5 - len(row))])) for index, row in enumerate(content)
            )
            content = "origin;1;2;3;4;5\n" + "\n".join(lines)
        path = written(content) if isinstance(content, str) else content
        status = main([verb, str(path), "--json", *(word for one in settings for word in ("--set", one))])
        out, err = capsys.readouterr()
        if status:
            return None, err
        found = json.loads(out)
        return found["figures"]["reserve"], {
            one["code"]: one["text"] for one in found["notices"] if one["code"] in CHECK_OF
        }

    return run


@pytest.mark.parametrize("verb", ["reserve", "validate"])
@pytest.mark.parametrize(
    ("code", "rows"),
    [
        ("row_incremental", [*SOUND[:3], [1300, 700], SOUND[4]]),
        ("aligned_right", [[""] * index + row for index, row in enumerate(SOUND)]),
        ("origin_apart", [*SOUND[:3], [1_300_000, 2_000_000], SOUND[4]]),
    ],
)
def test_a_slip_is_worth_the_reserve_of_the_sound_triangle(run, verb, code, rows):
    right, quiet = run(SOUND, verb=verb)
    _wrong, found = run(rows, verb=verb)
    assert (quiet, list(found)) == ({}, [code])
    assert found[code].endswith(f"the reserve is {right:,.0f}.")


def test_a_negative_reserve_names_its_ratio_until_it_is_excluded(run):
    rows = [[*SOUND[0][:4], 800], *SOUND[1:]]
    (wrong, found), (right, quiet) = run(rows), run(rows, "exclude=2022:4")
    assert (wrong < 0 < right, quiet) == (True, {})
    assert "2022:4" in found["reserve_negative"]
    assert found["reserve_negative"].endswith(f"{right:,.0f}.")


def test_incurred_claims_alone_may_fall(run):
    reserve, found = run([[2000 - cell // 2 for cell in row] for row in SOUND], "basis=incurred", "amounts=cumulative")
    assert (reserve < 0, found) == (True, {})


def test_a_triangle_without_its_last_origin(run):
    assert list(run(SOUND[:4])[1]) == ["last_origin_old"]


def test_a_first_row_that_holds_the_earlier_years(run):
    """The figures are those of the case slip-11."""
    reserve, found = run(shared("outside/french_triangles/motor_4_body_paid.csv"))
    assert (round(reserve), list(found)) == (139_036, ["origin_dominant"])
    assert found["origin_dominant"].endswith("the reserve is 338,696.")


def test_a_dominant_origin_is_no_longer_doubted_once_its_ratios_are_excluded(run):
    rows = [[41000, 42500, 43400, 43900, 44200], *SOUND[1:]]
    right, quiet = run(rows, "exclude=2022:1,2022:2,2022:3")
    assert quiet == {}
    assert run(rows)[1]["origin_dominant"].endswith(f"the reserve is {right:,.0f}.")


def test_a_percentage_among_amounts_is_refused_and_a_triangle_of_them_is_not(run):
    assert "“1400%” is a percentage" in run([*SOUND[:4], ["1400%"]])[1]
    assert run([[f"{cell}%" for cell in row] for row in SOUND])[0] == pytest.approx(run(SOUND)[0] / 100)


def test_a_percentage_is_refused_in_a_table_of_amounts(folder, written, capsys):
    written("segment,previous,last,next,loss_ratio\nMotor,280,300,5%,0.7\n", "premiums.csv")
    assert main(["run", str(folder)]) == 2
    assert "“5%” is a percentage" in capsys.readouterr().err


def test_vanishing_amounts_are_refused_and_one_among_others_is_zero(run):
    assert "too small" in run([[f"{cell}e-200" for cell in row] for row in SOUND], verb="validate")[1]
    tiny, zero = (run([SOUND[0], [first, *SOUND[1][1:]], *SOUND[2:]], verb="validate") for first in ("1e-197", 0))
    assert tiny == zero
    assert zero[0] > 0


def listing(lines):
    return "date de survenance;date de règlement;montant\n" + "\n".join(lines)


def payments(count):
    """With few tariffs and no claim number, so that many are equal."""
    draw = random.Random(0)
    years = ((draw.randint(2022, 2026), draw.randint(2022, 2026)) for _line in range(count))
    return [f"{draw.randint(13, 28)}/03/{min(both)};31/12/{max(both)};{draw.choice((25, 30, 50))}" for both in years]


def test_a_listing_is_doubted_for_a_repeated_block_and_not_for_equal_lines(run):
    lines = payments(3000)
    assert run(listing(lines))[1] == run(listing(sorted(lines)))[1] == {}
    total = sum(int(line.rpartition(";")[2]) for line in lines[-300:])
    text = run(listing(lines + lines[-300:]))[1]["listing_repeated"]
    assert f"300 lines repeat earlier ones, from line 3002, and so count twice. They total {total:,}." in text


def test_a_long_listing_is_judged_on_a_sample(run, monkeypatch):
    monkeypatch.setattr(repeats, "_MOST_KEPT", 1000)
    assert run(listing(payments(3000)))[1] == {}
    assert "about 50.0" in run(listing(payments(3000) * 2))[1]["listing_partly_repeated"]
