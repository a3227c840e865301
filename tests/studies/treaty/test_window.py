"""Treaty pricing in the window, from an empty step to the effect on the SCR."""

import pytest
from PySide6.QtWidgets import QApplication, QPushButton

from app.files.project import save_project
from app.model.pages import name_of
from app.ui.explanation import Explanation
from app.ui.import_dialog import ImportDialog
from tests.reading import open_project
from tests.studies.treaty.closings import LAYER, PARETO, QUICK, codes, example, small
from tests.ui.fixtures import settle
from tests.ui.test_import import pick, wait

YEARS = range(2019, 2027)
HISTORY = "Exercice\tPrimes\tSeuil de communication\n" + "".join(f"{year}\t9000\t100\n" for year in YEARS)
CLAIMS = "N° sinistre\tSurvenance\tCharge\n" + "".join(
    f"{rank}\t{2019 + rank % 8}\t{100 * (33 / (rank + 1)) ** 0.5:.0f}\n" for rank in range(32)
)


def figures(window):
    settle(window.session)
    return {name: one.value for name, one in window.session.results.studies["treaty"].figures.items()}


def show(step, key):
    step.grouped.setCurrentIndex(
        next(i for i, page in enumerate(step.step.pages) if key in (*page.exhibits, *map(name_of, page.tables)))
    )


def test_she_prices_the_treaties_of_her_closing_from_pasted_claims(window, qtbot, monkeypatch, tmp_path):
    def accept(dialog):
        dialog.show()
        wait(qtbot, dialog)
        assert dialog.imported, dialog.message.text()
        dialog.confirm.click()

    monkeypatch.setattr(ImportDialog, "exec", accept)
    window.session.start(example("mutual").with_settings(QUICK))
    step = window.show_step("treaty").current
    step.findChild(QPushButton, "treaty_start").click()
    assert figures(window)["treaty.QP RC auto.loss_ratio"] == 0.8
    assert "no_model" in codes(window.session.results)
    for table, text in (("treaty_years", HISTORY), ("treaty_claims", CLAIMS)):
        show(step, table)
        QApplication.clipboard().setText(text)
        step.findChild(QPushButton, f"paste_{table}").click()
    found = figures(window)
    assert found["treaty.portfolio.RC auto.frequency"] == pytest.approx(4 * 9250 / 9000)
    assert found["treaty.programme.scr"] < found["treaty.without.scr"]
    assert f"XS RC auto: {found['treaty.XS RC auto.technical_premium']:.2f} k€" in step.headline.text()

    show(step, "severity_fits")
    pick(step.choices.editors["severity_law"], "lognormal")
    assert figures(window)["treaty.XS RC auto.expected_loss"] < found["treaty.XS RC auto.expected_loss"]
    window.wizard.explain("treaty.XS RC auto.technical_premium")
    assert window.findChild(Explanation).value.text().endswith("k€")
    save_project(window.session.closing, tmp_path / "treaty.margelle")
    assert open_project(tmp_path / "treaty.margelle") == window.session.closing


def test_every_page_of_the_example_has_something_to_show(window):
    window.session.start(example().with_settings({**QUICK, "treaty.sensitivities": None}))
    settle(window.session)
    step, shown = window.show_step("treaty").current, set()
    for name in step.part.values:
        pick(step.part, name)
        for index, page in enumerate(step.step.pages):
            if step.exhibits().keys() & set(page.exhibits) - shown:
                step.grouped.setCurrentIndex(index)
                shown |= set(step.grouped.currentWidget().views)
    assert {key for page in step.step.pages for key in page.exhibits} - shown == {"buyer", "sensitivities"}


def test_simulate_asks_for_the_sensitivities(window, qtbot):
    window.session.start(small(LAYER, **PARETO))
    settle(window.session)
    step = window.show_step("treaty").current
    show(step, "sensitivities")
    assert step.simulation.status.text() == "Not simulated yet."
    step.simulation.start.click()
    qtbot.waitUntil(lambda: not window.session.simulations.is_running, timeout=60_000)
    settle(window.session)
    assert "sensitivities" in step.exhibits()
    assert step.simulation.status.text().startswith("Simulated")
