"""An unexpected error in a study stops that study only."""

import json
import sys

import pytest

from app.catalogue import CATALOGUE
from app.cli import main
from app.closing.run import run_closing
from app.files.project import save_project
from app.model.simulator import Simulator
from app.ui.errors import report_errors
from tests.closings import example, figures, small_closing
from tests.studies.orsa.closings import quiet_mutual

pytestmark = pytest.mark.usefixtures("faults_contained")
FEATURES = {one.name: one for one in CATALOGUE.features}


@pytest.fixture
def broken(monkeypatch):
    def break_part(feature, part, error=ZeroDivisionError):
        sound = getattr(FEATURES[feature], part)

        def failing(given):
            if part == "exhibits" and not list(sound(given)):
                return ()
            raise error

        monkeypatch.setitem(vars(FEATURES[feature]), part, failing)

    return break_part


def run(closing, tmp_path, capsys):
    save_project(closing, tmp_path / "a.margelle")
    assert main(["run", str(tmp_path / "a.margelle"), "--json"]) == 0
    said = json.loads(capsys.readouterr().out)
    return said["figures"], [item["text"] for item in said["notices"] if item["code"] == "study_stopped"]


@pytest.mark.parametrize("part", ["calculate", "exhibits"])
def test_the_closing_keeps_its_figures_and_the_study_has_none(part, broken, tmp_path, capsys):
    broken("orsa", part)
    found, (warning,) = run(quiet_mutual(), tmp_path, capsys)
    assert found == pytest.approx(figures(example()))
    assert "ORSA" in warning
    assert "ZeroDivisionError" in warning


@pytest.mark.parametrize("part", ["analyse", "exhibits"])
def test_the_validation_is_such_a_study(part, broken, tmp_path, capsys):
    broken("validation", part, MemoryError)
    found, (warning,) = run(small_closing(), tmp_path, capsys)
    assert found == pytest.approx(figures(small_closing()))
    assert "memory" in warning


def test_a_cancelled_run_is_no_fault(monkeypatch):
    def cancel(_fraction):
        raise LookupError

    monkeypatch.setitem(vars(FEATURES["orsa"]), "calculate", lambda given: given.simulator.once(1, lambda to: to(0.5)))
    with pytest.raises(LookupError):
        run_closing(quiet_mutual(), simulator=Simulator({}, cancel))


def test_the_window_keeps_the_other_studies_and_logs_the_trace(qtbot, window, broken, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    report_errors(window, tmp_path / "errors.log")
    broken("orsa", "calculate")
    window.session.start(quiet_mutual())
    qtbot.waitUntil(lambda: "sensitivities" in window.session.sections, timeout=60_000)
    assert "study_stopped" in {item.code for item in window.session.results.notices}
    assert "ZeroDivisionError" in (tmp_path / "errors.log").read_text(encoding="utf-8")
