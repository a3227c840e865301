"""The public contract: verbs, exit status, and what goes to which stream."""

import json
import os
import subprocess
import sys
import venv

import pytest

from app.cli import main
from app.files.examples import example_folder
from tests.closings import figures
from tests.reference import ROOT
from tests.studies.orsa.closings import mutual

EXAMPLE = str(example_folder())
SHORT = ("--set", "orsa.years=1")
PROMISED = """best_estimate.claims best_estimate.premiums best_estimate.life best_estimate.gross best_estimate.net
scr.non_life scr.health scr.life scr.market scr.default scr.non_life.premium_reserve scr.non_life.catastrophe
scr.non_life.lapse scr.health.premium_reserve scr.health.catastrophe scr.health.lapse scr.life.longevity
scr.life.expense scr.life.revision scr.life.mortality scr.life.disability scr.life.lapse scr.life.catastrophe
scr.health.slt.longevity scr.health.slt.lapse scr.market.interest scr.market.equity scr.market.property
scr.market.spread scr.market.concentration scr.market.currency scr.default.type1 scr.default.type2 scr.basic
scr.operational scr.total mcr.linear mcr risk_margin technical_provisions risk_margin.modules risk_margin.proportional
risk_margin.duration risk_margin.percentage risk_margin.modules.without_article_38 own_funds.eligible coverage.scr
coverage.mcr"""


def run_json(capsys, *arguments):
    assert main(["run", *map(str, arguments), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_json_is_one_object_with_the_promised_names(capsys):
    output = run_json(capsys, EXAMPLE)
    assert set(output) == {"figures", "tables", "notices"}
    assert set(PROMISED.split()) <= set(output["figures"])
    assert all(len(row) == len(table["columns"]) for table in output["tables"].values() for row in table["rows"])
    assert all(item["code"] and item["text"] for item in output["notices"])


def test_scripts_see_the_same_names_in_french(capsys):
    english, french = run_json(capsys, EXAMPLE, *SHORT), run_json(capsys, EXAMPLE, *SHORT, "--language", "fr")
    assert english["figures"] == french["figures"]
    assert {name: one["columns"] for name, one in english["tables"].items()} == {
        name: one["columns"] for name, one in french["tables"].items()
    }


def test_example_pack_and_run_agree(capsys, tmp_path):
    assert main(["example", str(tmp_path / "tables")]) == 0
    assert main(["pack", str(tmp_path / "tables"), str(tmp_path / "one.margelle"), "--set", "rules=2027", *SHORT]) == 0
    printed = run_json(capsys, tmp_path / "one.margelle", "--out", tmp_path / "out")["figures"]
    assert printed == figures(mutual().with_settings({"rules": "2027", "orsa.years": 1}))
    assert json.loads((tmp_path / "out" / "results.json").read_bytes())["figures"] == printed
    assert (tmp_path / "out" / "results.xlsx").exists()


def test_a_setting_reaches_one_segment(capsys):
    printed = run_json(capsys, EXAMPLE, "--set", "Habitation.ceded_share=10%", *SHORT)["figures"]
    ceded = mutual().with_row("segments", {"segment": "Habitation"}, {"ceded_share": 0.1})
    assert printed == figures(ceded.with_settings({"orsa.years": 1}))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["run", "nowhere"], "nowhere"),
        (["run", EXAMPLE, "--set", "rules=2030"], "2015, 2019, 2027"),
        (["run", EXAMPLE, "--set", "timming=end"], "timing"),
        (["run", EXAMPLE, "--set", "timing"], "key=value"),
        (["example", "nowhere", "unknown"], "mutual"),
        (["pack", EXAMPLE, "closing.zip"], ".margelle"),
        (["rnu"], "--help"),
    ],
)
def test_bad_input_gets_one_message_and_status_2(arguments, words, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(arguments) == 2
    printed = capsys.readouterr()
    assert (printed.out, len(printed.err.splitlines())) == ("", 1)
    assert words in printed.err
    assert list(tmp_path.iterdir()) == []


def test_the_wheel_passes_its_self_test_outside_the_checkout(tmp_path):
    """The wheel goes into a new environment, which borrows only this one's libraries."""

    def call(*command, **options):
        done = subprocess.run([str(word) for word in command], capture_output=True, text=True, cwd=tmp_path, **options)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    call(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT)
    venv.create(tmp_path / "environment")
    scripts = tmp_path / "environment" / ("Scripts" if os.name == "nt" else "bin")
    pip = (sys.executable, "-m", "pip", "--python", scripts / "python")
    call(*pip, "install", "--no-deps", "--no-index", next(tmp_path.glob("*.whl")))
    libraries = os.pathsep.join(path for path in sys.path if path.endswith("site-packages"))
    environment = os.environ | {"PYTHONPATH": libraries}
    assert call(scripts / "python", "-c", "import app; print(app.__file__)", env=environment).startswith(str(tmp_path))
    assert call(scripts / "margelle", "self-test", env=environment).endswith(" 0 failed\n")
