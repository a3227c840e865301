"""A study that the closing does not rest on: it never stops it, and stays open once the closing is locked."""

import json

import pytest

from app.cli import main
from app.closing.periods.calculate.locking import locked, refuse_if_locked
from app.closing.periods.calculate.rolling import rolled_forward, still_awaited
from app.closing.run import close, run_closing, studied
from app.files.project import save_project
from app.model.errors import InputError
from app.model.fingerprint import fingerprint, whole_fingerprint
from tests.closings import example
from tests.reading import open_project
from tests.studies.orsa.closings import quiet_mutual


def test_it_changes_no_figure_and_no_parameter_of_the_closing():
    plain, studied = run_closing(example()), run_closing(quiet_mutual())
    assert {name: one for name, one in studied.figures().items() if not name.startswith("orsa.")} == plain.figures()
    assert studied.rules.used == plain.rules.used


def test_it_can_be_done_on_a_locked_closing(tmp_path):
    closing = locked(quiet_mutual(), run_closing(quiet_mutual()).figures())
    assert not any(name.startswith("orsa.") for name in closing.lock.figures)
    edited = closing.with_settings({"orsa.years": 3}).with_rows("orsa_finance", [{"year": 2027, "capital": 500.0}])
    refuse_if_locked(closing, edited)
    assert fingerprint(edited) == fingerprint(example()) != whole_fingerprint(edited)
    save_project(edited, tmp_path / "locked.margelle")
    results = run_closing(open_project(tmp_path / "locked.margelle"))
    assert results.figures()["orsa.central.movement.capital.1"].value == 500
    assert not {"locked_inputs_differ", "locked_figures_differ"} & {item.code for item in results.notices}
    with pytest.raises(InputError, match="locked"):
        refuse_if_locked(closing, closing.with_settings({"tax_rate": 0.3}))


def test_it_does_not_hold_back_next_years_closing():
    rolled = rolled_forward(quiet_mutual())
    assert "orsa_plan" in rolled.tables
    assert still_awaited(rolled) == still_awaited(rolled_forward(example()))


def test_the_first_pass_leaves_it_for_later():
    results = close(quiet_mutual())
    assert results.awaits("orsa")
    assert "orsa.central.coverage.1" in set(studied(results).figures()) - set(results.figures())


def test_on_the_command_line_its_problem_is_a_warning_beside_the_closings_figures(tmp_path, capsys):
    save_project(quiet_mutual().with_rows("orsa_plan", [{"segment": "Unknown", "year": 2027}]), tmp_path / "a.margelle")
    assert main(["run", str(tmp_path / "a.margelle"), "--json"]) == 0
    said = json.loads(capsys.readouterr().out)
    assert "coverage.scr" in said["figures"]
    assert [item["code"] for item in said["notices"] if item["warning"] and "Unknown" in item["text"]] == [
        "study_stopped"
    ]
