"""What every study's step has in common."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QPushButton

from app.closing.solvency.valuation import Valuation
from app.files.examples import study_examples
from app.files.project import open_project, save_project
from app.model.errors import Incomplete
from app.model.pages import Page
from app.ui.self_test import settle
from app.ui.steps.step import STEPS
from app.ui.steps.study import StudyView
from tests.closings import empty, example

STARTED = [name for name, step in STEPS.items() if step.starter]


@pytest.mark.parametrize("name", STARTED)
@pytest.mark.parametrize("make", [empty, example], ids=["empty", "example"])
def test_starting_gives_a_project_that_reopens_and_removing_gives_the_closing_back(window, tmp_path, name, make):
    window.session.start(closing := make().with_settings(STEPS[name].self_test if make is example else {}))
    settle(window.session)
    before = window.session.results.get(Valuation)
    step = window.show_step(name).current
    step.findChild(QPushButton, f"{name}_start").click()
    settle(window.session)
    results = window.session.results
    assert all(isinstance(problem, Incomplete) for problem in results.studies[name].problems)
    assert (results.get(Valuation) and results[Valuation].assessment.scr) == (before and before.assessment.scr)
    save_project(window.session.closing, tmp_path / "started.margelle")
    assert open_project(tmp_path / "started.margelle") == window.session.closing
    step.findChild(QPushButton, f"{name}_remove").click()
    assert window.session.closing == closing.with_settings(dict.fromkeys(STEPS[name].self_test))


@pytest.mark.parametrize("name", study_examples())
def test_each_example_opens_on_its_study(window, name):
    window.findChild(QPushButton, f"example_{name}").click()
    assert window.wizard.current.name == study_examples()[name].step


@pytest.mark.parametrize("kind", ["tables", "settings", "choices", "form"])
def test_a_misspelt_name_fails_as_soon_as_the_step_is_built(window, kind):
    step = replace(STEPS[STARTED[0]], groups={"Group": {"First": Page(), "Unopened": Page(**{kind: ("misspelt",)})}})
    with pytest.raises(KeyError, match="misspelt"):
        StudyView(step, window.session, window.transfers)
