"""Declared tables and whole closings. Each messy file must give what its clean one gives."""

import json
from dataclasses import replace
from datetime import date

import pytest

from app.cli import main
from app.files.examples import example_folder
from app.model.errors import Ambiguity, InputError
from app.model.fields import Amount, Field
from app.model.tables import Declaration
from app.writers.exports import inputs_export
from tests.reading import read_closing, read_table

SAME = [
    ("segments.csv", "SEGMENT;Ligne d'activité;Quote-part (%)\nMotor;RC auto;20\n"),
    ("segments.csv", "Portefeuille\nsegment;lob;cededShare;commentaire\nMotor;4,0;20 %;vu\n\n* estimation\n"),
    ("premiums.csv", "Segment;Primes acquises N-1;Primes acquises N;Primes N+1;S/P\nMOTOR;280 €;300 €;320 €;70%\n"),
    ("premiums.csv", "segment,previous,last,next,loss ratio\nMotor,280,300,320,0.7\nTotal,280,300,320,0.7\n"),
    ("premiums.csv", ";Primes;;;Ratios\nsegment;previous;last;next;loss_ratio\n;€;€;€;%\nMotor;280;300;320;70\n"),
    ("curve.csv", "Maturité (ans);Taux spot (%)\n1;2\n2;2,1\n10;2,5\n"),
    ("curve.csv", "Maturité;Taux\n1 an;2,000 %\n2 ans;2,100 %\n10 ans;2,500 %\n"),
    ("curve.csv", "Maturité (mois);Taux\n12;2 %\n24;2,1 %\n120;2,5 %\n"),
    ("curve.csv", "tenor,rate\n12M,0.02\n2Y,0.021\n10Y,0.025\n"),
    ("curve.csv", "tenor,rate\n1Y,2e-2\n2Y,0.021\n10Y,.025\n"),
    ("settings.csv", "Paramètre;Valeur\nDate de clôture;31 déc. 2025\n"),
    ("settings.csv", "valuation_date;46022\n"),
    ("settings.csv", "```csv\nkey,value\nvaluation_date,31.12.2025\n```\n"),
]


@pytest.mark.parametrize(("name", "text"), SAME)
def test_a_messy_table_gives_the_clean_closing(folder, written, name, text):
    clean = read_closing(folder).closing
    written(text, name, "cp1252")
    assert read_closing(folder).closing == clean


@pytest.mark.parametrize(
    ("name", "text", "answers"),
    [
        ("curve.csv", "maturity,rate\n1,2\n2,2.1\n10,2.5\n", {"curve.rates": "percent"}),
        ("settings.csv", "key,value\nvaluation_date,12/31/2025\n", {"settings.date_order": "month_first"}),
        ("segments.csv", "segment,lob,ceeded_share\nMotor,4,0.2\n", {"segments.column.ceded_share": "C"}),
        (
            "premiums.csv",
            "segment,previous,CA,next,loss_ratio\nMotor,280,300,320,0.7\n",
            {"premiums.column.last": "C"},
        ),
    ],
)
def test_a_doubt_names_its_setting(folder, written, name, text, answers):
    clean = read_closing(folder).closing
    written(text, name)
    with pytest.raises(Ambiguity) as question:
        read_closing(folder)
    assert answers[question.value.setting] in question.value.answers
    assert read_closing(folder, answers).closing == clean


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("premiums.csv", "Primes.CSV"),
        ("premiums.csv", "02 - cotisations.txt"),
        ("premiums.csv", "export du 12 janvier.csv"),
        ("settings.csv", "Paramètres.csv"),
        ("paid.Motor.csv", "Règlements motor.csv"),
        ("paid.Motor.csv", "paid_Motor.tsv"),
    ],
)
def test_a_table_is_found_under_another_name(folder, written, old, new):
    clean = read_closing(folder).closing
    (folder / old).rename(folder / new)
    for litter in ("~$curve.xlsx", "._curve.csv", "notes.txt", "report.pdf"):
        written(b"\x00\x01\x02\xff", litter)
    assert read_closing(folder).closing == clean


def test_a_workbook_is_the_table_that_its_file_names(folder, written):
    clean = read_closing(folder).closing
    (folder / "paid.Motor.csv").unlink()
    written({"Feuil1": [[None, 1, 2, 3], [2023, 100, 150, 165], [2024, 110, 168], [2025, 120]]}, "paid.Motor.xlsx")
    assert read_closing(folder).closing == clean


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("courbe.csv", "maturity,rate\n1,0.03\n", "also in courbe.csv"),
        ("claims.csv", "segment,occurrence,paid on,amount\nMotor,2025-01-01,2025-12-30,5\n", "also in claims.csv"),
        ("paid.Motor.csv", "", "file is empty"),
        ("premiums.csv", "segment,last,next\nMotor,#DIV/0!,3\n", "premiums.csv, table premiums, row 2, column last"),
        ("curve.csv", "maturity,rate\n1,0,02\n", "more cells than the header"),
        ("settings.csv", "key,value\nvaluation_dat,2025-12-31\n", "row 2.*valuation_date"),
    ],
)
def test_a_fault_is_refused(folder, written, name, text, message):
    written(text, name)
    with pytest.raises(InputError, match=message):
        read_closing(folder)


def test_a_triangle_is_not_dropped_for_its_name(folder):
    (folder / "paid.Motor.csv").rename(folder / "triangle motor.csv")
    with pytest.raises(InputError, match=r"Name it paid\.Motor"):
        read_closing(folder)


def test_a_short_line_is_reported(folder, written):
    written("segment,previous,last,next,loss_ratio\nMotor,280,300,32", "premiums.csv")
    assert "short_lines" in [item.code for item in read_closing(folder).notices]


@pytest.mark.parametrize("key", ["amounts", "Motor.amounts", "paid.Motor.amounts"])
def test_amounts_can_be_set_for_a_segment(folder, written, capsys, key):
    def claims(*options):
        assert main(["run", str(folder), "--json", *options]) == 0
        return json.loads(capsys.readouterr().out)["figures"]["best_estimate.claims"]

    clean = claims()
    written("origin,1,2,3\n2023,100,50,15\n2024,110,58,\n2025,120,,\n", "paid.Motor.csv")
    assert main(["run", str(folder)]) == 2
    assert "--set paid.Motor.amounts=incremental" in capsys.readouterr().err
    assert claims("--set", f"{key}=incremental") == clean


@pytest.mark.parametrize("option", ["Motr.amounts=incremental", "range=A1:B3", "decimal=both"])
def test_an_option_that_cannot_apply_is_refused(folder, capsys, option):
    assert main(["run", str(folder), "--set", option]) == 2
    assert option.partition("=")[0] in capsys.readouterr().err


def test_the_input_workbook_reads_back(written):
    closing = read_closing(example_folder()).closing
    imported = read_closing(written(inputs_export(closing), "inputs.xlsx"))
    # The previous closing has a workbook of its own.
    assert (imported.closing, imported.notices) == (replace(closing, previous=None), ())
    assert isinstance(closing.setting("valuation_date"), date)


def test_a_long_table_is_read_to_its_end_and_its_codes_stay_text(written):
    columns = (Field("postcode", "Postcode", "", required=True), Amount("insured", "Sum insured", ""))
    lines = "".join(f"{number:05};{number},5;{'x' * 50}\n" for number in range(1000, 21000))
    path = written("postcode;insured;comment\n" + lines)
    table, _notices = read_table(path, Declaration("sums", "Sums", "", columns, ()), {"range": "A1:B2"})
    assert path.stat().st_size > 2**20
    assert (len(table.rows), table.rows[0]) == (20000, {"postcode": "01000", "insured": 1000.5})


def test_a_file_in_euros_joins_a_closing_in_thousands(folder, written, capsys):
    def run(*settings):
        assert main(["run", str(folder), "--json", "--set", "unit=1000", *settings]) == 0
        return json.loads(capsys.readouterr().out)

    clean = run()["figures"]
    written("origin,1,2,3\n2023,100000,150000,165000\n2024,110000,168000,\n2025,120000,,\n", "paid.Motor.csv")
    # The mean of 168,000 × 1.1 / 280 and 120,000 × 318 / 210 × 1.1 / 300.
    told = "66,314.3\N{NO-BREAK SPACE}% of the premiums. They may not be in the same unit."
    assert any(told in one["text"] for one in run()["notices"])
    written("segment,previous,last,next,loss_ratio\nMotor,0.28,0.3,0.32,0.7\n", "premiums.csv")
    converted = run("--set", "paid.amounts_in=euros", "--set", "premiums.amounts_in=millions")
    assert converted["figures"] == pytest.approx(clean)
    assert [one["code"] for one in converted["notices"]].count("unit_converted") == 2


@pytest.mark.parametrize("text", ["segment,step,factor\nMotor,2,1.085\n", "segment;step;factor\nMotor;2;1,085\n"])
def test_a_development_factor_is_never_thousands(folder, written, text):
    written(text, "factors.csv")
    assert read_closing(folder).closing.table("factors").rows[0]["factor"] == 1.085


@pytest.mark.parametrize("form", ["{}.0", "AY {}", "31/12/{}"])
def test_origins_in_a_table_are_labelled_like_a_triangles(folder, written, form):
    written(f"segment;origin;premium\nMotor;{form.format(2024)};5\nMotor;{form.format(2025)};6\n", "exposure.csv")
    assert [row["origin"] for row in read_closing(folder).closing.table("exposure").rows] == ["2024", "2025"]
