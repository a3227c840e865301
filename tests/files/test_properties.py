"""Seeded: tables written in random combinations of forms read back the same, and damaged bytes are only refused."""

import csv
import io
import random
import unicodedata
import zipfile
from datetime import date, timedelta
from itertools import accumulate

import pytest

from app.catalogue import CATALOGUE
from app.files.project import project_bytes
from app.model.errors import Ambiguity, InputError
from tests.closings import small_closing
from tests.files.binary_workbook import binary_workbook
from tests.files.test_formats import SAMPLES, SHEETS, TEXT
from tests.reading import read_project, read_table, read_triangle

DEVELOPMENTS = (str, lambda n: str(n + 1), lambda n: f"{12 * n + 12} mois", lambda n: f"N+{n}" if n else "N")


class Style:
    """One person's way of writing a file. `answers` is what she would say if asked."""

    def __init__(self, seed):
        self.random = chance = random.Random(seed)
        self.workbook = chance.random() < 0.05
        self.mark = chance.choice(".,")
        self.group = chance.choice(["", " ", "\xa0", "," if self.mark == "." else "."])
        self.decimals = chance.choice([0, 1, 2, 3])
        self.money = chance.choice(["{}", "{}", "{} €", "€{}", "{}\xa0EUR"])
        self.negative = chance.choice(["-{}", "({})"])
        self.day_form = chance.choice(["%d/%m/%Y", "%Y-%m-%d", "%d.%m.%Y", "serial"])
        self.rate_form = chance.choice(["fraction", "sign", "percent"])
        self.french = chance.random() < 0.5
        self.case = chance.choice([str, str.upper, str.lower])
        self.accents = chance.random() < 0.5
        self.answers = {"decimal": "comma" if self.mark == "," else "point", "unknown_half": "unknown"}

    def value(self, low, high):
        return round(self.random.uniform(low, high), self.decimals)

    def amount(self, value):
        if self.workbook:
            return value
        digits = f"{abs(value):,.{self.decimals}f}".translate({44: self.group, 46: self.mark})
        text = self.money.format(digits if value else self.random.choice([digits, "-"]))
        return self.negative.format(text) if value < 0 else text

    def rate(self, value):
        text = {"fraction": f"{value:.4f}", "sign": f"{100 * value:.2f} %", "percent": f"{100 * value:.2f}"}
        return text[self.rate_form].replace(".", self.mark)

    def day(self, value):
        if self.workbook:
            return value
        return str((value - date(1899, 12, 30)).days) if self.day_form == "serial" else f"{value:{self.day_form}}"

    def header(self, english, french):
        text = self.case(french if self.french else english)
        return text if self.accents else unicodedata.normalize("NFD", text).encode("ascii", "ignore").decode()

    def write(self, written, header, rows, total):
        def maybe(*lines):
            return list(lines) if self.random.random() < 0.4 else []

        for blank in maybe([]):
            rows.insert(self.random.randrange(len(rows)), blank)
        lines = [*maybe(["Mutuelle : arrêté au 31/12/2025"], []), header, *rows, *maybe(total)]
        lines += maybe([], ["* Source : comptabilité, hors recours"])
        left, gap = self.random.choice([0, 0, 2]), self.random.choice([0, 0, 0, 1])
        lines = [[*[""] * left, *line[:1], *[""] * gap, *line[1:]] for line in lines]
        if self.workbook:
            return written({"Feuil1": lines}, "table.xlsx")
        text, width = io.StringIO(), max(map(len, lines))
        form = {"delimiter": self.random.choice(",;\t"), "lineterminator": self.random.choice(["\n", "\r\n"])}
        csv.writer(text, **form).writerows([*line, *[""] * (width - len(line))] for line in lines)
        return written(text.getvalue(), encoding=self.random.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))

    def settled(self, read):
        """Answers each question truthfully, and takes up a warning that a decimal mark was assumed."""
        options = {}
        for _attempt in range(4):
            try:
                result, notices = read(options)
            except Ambiguity as question:
                options[question.setting] = next(a for key, a in self.answers.items() if key in question.setting)
            else:
                if all(item.code != "decimal_point_assumed" for item in notices):
                    return result
                options["decimal"] = self.answers["decimal"]
        return pytest.fail(f"{options} did not settle it")


@pytest.mark.parametrize("seed", range(300))
def test_a_triangle_reads_back_whatever_its_form(written, seed):
    style = Style(seed)
    chance = style.random
    size, scale = chance.randint(3, 9), chance.choice([300, 5e4, 2e7])
    style.answers["amounts"] = form = chance.choice(["cumulative", "cumulative", "incremental"])
    rows = [[style.value(scale / 2**age, 1.2 * scale / 2**age) for age in range(size - row)] for row in range(size)]
    if form == "cumulative":
        rows = [[round(amount, 3) for amount in accumulate(row)] for row in rows]
    else:
        rows[0][-1] *= -1
    years = list(range(2026 - size, 2026))
    labels = [*map(style.day, (date(year, 12, 31) for year in years))] if chance.random() < 0.2 else years
    origin, development = style.header("Accident year", "Année de survenance"), chance.choice(DEVELOPMENTS)
    shape, filler = chance.choice(["wide", "wide", "calendar", "long"]), chance.choice(["", "", "0", "-"])
    if shape == "long":
        header = [origin, style.header("Development", "Développement"), style.header("Amount", "Montant")]
        lines = [[labels[i], development(j), style.amount(a)] for i, row in enumerate(rows) for j, a in enumerate(row)]
    else:
        header = [origin, *(years if shape == "calendar" else map(development, range(size)))]
        lines = [
            [labels[i], *[filler] * i * (shape == "calendar"), *map(style.amount, row), *[filler] * i][: size + 1]
            for i, row in enumerate(rows)
        ]
    total = ["Total", *[""] * (len(header) - 2), style.amount(scale)]
    path = style.write(written, header, lines[:: chance.choice([1, -1])], total)

    asked = {}

    def read(options):
        asked.update(options)
        return read_triangle(path, options)

    triangle = style.settled(read)
    assert triangle.origins == tuple(map(str, years))
    assert triangle.amounts == tuple((*row, *[None] * (size - len(row))) for row in rows)
    assert ("amounts" in asked) == (form == "incremental")


@pytest.mark.parametrize("seed", range(200))
def test_a_table_reads_back_whatever_its_form(written, seed):
    style = Style(seed)
    chance = style.random
    style.answers["rates"] = "percent" if style.rate_form == "percent" else "fraction"
    rows = [
        {
            "name": chance.choice(["Société Générale", 'Fonds "Cœur"; part C', "Total, 2030"]) + f" {number}",
            "cic": "FR21",
            "value": style.value(-1e3, 1e3) * chance.choice([0, 1, 1, 1000]),
            "coupon": chance.randint(30, 900) / 10_000,
            "maturity": date(2027, 1, 1) + timedelta(chance.randrange(9000)),
        }
        for number in range(chance.randint(1, 6))
    ]
    columns = [
        ("cic", "CIC", "Code CIC", str),
        ("value", "Market value", "Valeur boursière", style.amount),
        ("coupon", "Coupon rate", "Taux facial", style.rate),
        ("maturity", "Maturity date", "Échéance", style.day),
    ]
    columns = [("name", "Name", "Libellé", str), *chance.sample(columns, 4)]
    lines = [[write(row[key]) for key, _english, _french, write in columns] for row in rows]
    total = ["Total", *(style.amount(5) if key == "value" else "" for key, *_rest in columns[1:])]
    path = style.write(written, [style.header(*names) for _key, *names, _write in columns], lines, total)
    table = style.settled(lambda options: read_table(path, CATALOGUE.tables["assets"], options))
    assert list(table.rows) == [row | {"value": pytest.approx(row["value"], rel=1e-12)} for row in rows]


def damaged(data, chance):
    data = bytearray(data)
    for _blow in range(chance.choice([1, 1, 3, 20])):
        start, length = chance.randrange(len(data) + 1), chance.choice([1, 1, 4, 60])
        junk = chance.choice([b'"', b";", b"\n", b"-", b"9" * 400, b"e999", b"\x00", b"#", "²٣".encode()])
        blows = (chance.randbytes(length), b"", junk, 2 * data[start : start + length])
        data[start : start + length] = chance.choice(blows)
    return bytes(data[: chance.randrange(len(data) + 1)] if chance.random() < 0.1 else data)


def damaged_inside(data, chance):
    """A sound zip around a damaged member, which no checksum catches."""
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(content, "w") as target:
        victim = chance.choice([name for name in source.namelist() if source.getinfo(name).file_size])
        for name in source.namelist():
            target.writestr(name, damaged(source.read(name), chance) if name == victim else source.read(name))
    return content.getvalue()


LISTING = "segment;survenance;payé le;montant;provision;sinistre\n" + "".join(
    f'"Auto";0{n}/01/202{n // 3};2{n}/03/2024;1 {n}00,50;{n}0;S{n // 2}\n' for n in range(1, 9)
)
ASSETS = "Titre\nname,cic,value,coupon,maturity\nA,FR21,1204.5,1.5 %,25/05/2030\nB,FR31,(8),,\nTotal,,1196.5,,\n"
LONG = "origin,dev,paid\n2023Q1,3,5\n2023Q1,6,7.5\n2023Q2,3,4\n"
VICTIMS = {
    "wide.csv": (TEXT.encode(), 400, read_triangle),
    "unicode.csv": (TEXT.encode("utf-16"), 100, read_triangle),
    "long.csv": (LONG.encode(), 300, read_triangle),
    "listing.csv": (LISTING.encode(), 200, lambda path: read_triangle(path, {"triangle": "incurred"})),
    "assets.csv": (ASSETS.encode(), 300, lambda path: read_table(path, CATALOGUE.tables["assets"])),
    "closing.margelle": (project_bytes(small_closing()), 400, lambda path: (None, read_project(path).notices)),
    "sample.xlsb": (binary_workbook(SHEETS), 12, read_triangle),
    **{
        name: ((SAMPLES / name).read_bytes(), 12, read_triangle) for name in ("sample.xlsx", "sample.xls", "sample.ods")
    },
}


@pytest.mark.parametrize("name", VICTIMS)
def test_damaged_bytes_are_read_or_refused_by_name(written, name):
    data, count, read = VICTIMS[name]
    refusals = []
    for seed in range(count):
        chance = random.Random(seed)
        damage = damaged_inside if data.startswith(b"PK") and seed % 3 else damaged
        try:
            assert all(map(CATALOGUE.describe, read(written(damage(data, chance), name))[1]))
        except InputError as error:
            refusals.append(str(error))
    assert refusals
    assert [text for text in refusals if not text.startswith(name) or len(text) > 1000] == []
