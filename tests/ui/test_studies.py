"""What every study's step has in common."""

import pytest
from PySide6.QtWidgets import QPushButton

from app.catalogue import FEATURES
from app.closing.solvency.valuation import Valuation
from app.files.examples import study_examples
from app.files.project import save_project
from app.model.catalogue import Catalogue
from app.model.errors import Incomplete
from app.model.feature import Feature
from app.model.messages import Notices, warning
from app.model.pages import Page, Step
from app.model.tables import Declaration
from app.ui.steps.states import STEPS
from tests.closings import empty, example
from tests.reading import open_project
from tests.ui.fixtures import settle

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
def test_the_catalogue_refuses_a_page_with_a_misspelt_name(kind):
    step = Step("other", "Other", "Why?", {"Group": {"First": Page(), "Unopened": Page(**{kind: ("misspelt",)})}})
    with pytest.raises(KeyError, match="misspelt"):
        Catalogue([*FEATURES, Feature("other", step=step)])


def test_the_catalogue_refuses_a_table_or_a_message_that_no_step_would_show():
    class Lost(Notices):
        step = "nowhere"
        lost_message = warning("Lost")

    with pytest.raises(KeyError, match="lost_message"):
        Catalogue([*FEATURES, Feature("other", notices=Lost)])
    with pytest.raises(KeyError, match="lost_table"):
        Catalogue([*FEATURES, Feature("other", (Declaration("lost_table", "Lost", "", (), (), step="nowhere"),))])


def test_the_closing_s_steps_come_first_and_in_the_order_of_the_guide():
    numbered = ["undertaking", "data", "reserving", "best_estimate", "capital", "article_38", "export"]
    assert list(STEPS)[:8] == [*numbered, "year_to_year"]


def test_a_click_on_a_study_shows_it_a_moment_later_and_a_second_click_wins(qtbot, window):
    window.documents.new()
    wizard = window.wizard
    last = wizard.navigation.count() - 1
    wizard.navigation.setCurrentRow(last - 1)
    passed = wizard.current
    wizard.navigation.setCurrentRow(last)
    qtbot.waitUntil(wizard.current.isVisible)
    assert (wizard.current is passed, passed.isVisible()) == (False, False)
