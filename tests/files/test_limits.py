"""Past each limit the command refuses by name, with 1 GB of memory and 10 s of processor time."""

import os
import subprocess
import sys
import zipfile

import pytest

from app.files.project import save_project
from tests.closings import small_closing
from tests.files.test_formats import SAMPLES
from tests.reading import read_closing, read_triangle
from tests.reference import ROOT

GIGABYTE = 1024**3


def refusal(*arguments):
    resource = pytest.importorskip("resource")
    if sys.platform != "linux":
        pytest.skip("only Linux enforces a cap on memory")

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (GIGABYTE, GIGABYTE))
        resource.setrlimit(resource.RLIMIT_CPU, (10, 10))

    command, settings = [sys.executable, "-m", "app", *arguments], os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(command, cwd=ROOT, env=settings, preexec_fn=cap, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1), done.stderr
    return done.stderr


def monthly(count):
    lines = (f"{1970 + month // 12}-{month % 12 + 1:02}{',1' * (count - month)}\n" for month in range(count))
    return f"origin,{','.join(map(str, range(count)))}\n" + "".join(lines)


def segments(count):
    return "segment,lob\nMotor,4\n" + "".join(f"S{number},4\n" for number in range(count - 1))


def listing(lines):
    return "segment,occurrence,paid on,amount\n" + "".join(f"{name},{day},2025-12-31,1\n" for name, day in lines)


@pytest.fixture(scope="module")
def swollen(tmp_path_factory):
    """A few megabytes that really unpack to more than a gigabyte."""
    path = tmp_path_factory.mktemp("swollen") / "archive"
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/workbook.xml", "w") as member,
    ):
        for _block in range(65):
            member.write(bytes(GIGABYTE // 64))
    return path.read_bytes()


@pytest.mark.parametrize(
    ("text", "size", "message"),
    [
        (listing([("A", "2025-01-01")] * 20_000), 2 * GIGABYTE + 1, "larger than the 2 GB"),
        ("origin,dev,amount\n" + "2025,1,1\n" * 40_000, 65 * 1024**2, "larger than 64 MB"),
    ],
    ids=["listing", "table"],
)
def test_a_text_file_too_large(written, text, size, message):
    os.truncate(path := written(text), size)
    assert f"table.csv: The {'file' if size > GIGABYTE else 'table'} is {message}" in refusal("reserve", path)


@pytest.mark.parametrize("name", ["closing.xlsx", "closing.margelle"])
def test_an_archive_that_unpacks_too_far(written, swollen, name):
    assert f"{name}: The file unpacks to more than 1 GB" in refusal("run", written(swollen, name))


def test_a_workbook_whose_cells_spread_too_far(tmp_path):
    with zipfile.ZipFile(SAMPLES / "sample.xlsx") as source, zipfile.ZipFile(tmp_path / "far.xlsx", "w") as target:
        rows = (b'<row r="%d"><c r="AD%d"><v>1</v></c></row>' % (row, row) for row in range(100, 1_048_576, 4000))
        far = b"".join(rows) + b"</sheetData>"
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b"</sheetData>", far))
    assert "far.xlsx: The workbook is damaged, or its cells spread too far" in refusal("reserve", tmp_path / "far.xlsx")


@pytest.mark.parametrize(
    "text",
    [monthly(601), "origin,dev,amount\n2025,1,1\n2025,2,1\n2025,601,1\n", listing([("A", "1975-12-01")])],
    ids=["wide", "long", "listing"],
)
def test_too_many_periods(written, text):
    assert "601 periods on a side, and the limit is 600" in refusal("reserve", written(text), "--set", "grain=month")


def test_too_many_segments(folder, written):
    written(segments(201), "segments.csv")
    path = written(listing((f"S{number}", "2025-01-01") for number in range(201)), "many.dat")
    rows = [{"segment": f"S{number}", "lob": 4} for number in range(201)]
    save_project(small_closing(segments=rows), folder / "many.margelle")
    for command in (("run", folder), ("reserve", path), ("run", folder / "many.margelle")):
        assert "more than 200 segments" in refusal(*command)


def test_too_many_simulations(folder):
    for command in (("run", folder), ("reserve", folder / "paid.Motor.csv")):
        assert "to 1,000,000" in refusal(*command, "--set", "simulations=1000001")


def test_the_limits_themselves_are_read(folder, written):
    written(segments(200), "segments.csv")
    assert len(read_closing(folder).closing.segments) == 200
    triangle = read_triangle(written(monthly(600)))[0]
    assert (len(triangle.origins), len(triangle.developments)) == (600, 600)
