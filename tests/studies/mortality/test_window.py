"""Experience mortality in the window, and the promise that no member is kept anywhere."""

import io
import re
import zipfile
from datetime import date

import pytest
import typst
from PySide6.QtWidgets import QApplication, QPushButton

from app.cli import main
from app.files.examples import example_folder
from app.files.project import save_project
from app.files.project.recovery import RecoveryCopy
from app.model.errors import InputError
from app.ui.explanation import Explanation
from app.ui.import_dialog import ImportDialog
from benchmarks import mortality_population as invented
from tests.market_closings import example as mutual
from tests.studies.mortality.closings import account, example, listed
from tests.ui.fixtures import settle
from tests.ui.test_import import pick, wait


@pytest.fixture
def accepting(qtbot, monkeypatch):
    """The options that she gives in the import dialog, before she accepts it."""
    options = {}

    def shown(dialog):
        dialog.show()
        for key, text in options.items():
            dialog.set_option(key, text)
        wait(qtbot, dialog)
        assert dialog.imported, dialog.message.text()
        dialog.confirm.click()

    monkeypatch.setattr(ImportDialog, "exec", shown)
    return options


def figures(window):
    settle(window.session)
    return {name: one.value for name, one in window.session.results.figures().items()}


def test_she_pastes_a_listing_into_her_closing_and_values_the_annuities_with_it(window, accepting):
    # The study compares the annuities before the cost of managing their investments.
    window.session.start(mutual().with_settings({"investment_expense_ratio": 0.0}))
    plain, step = figures(window), window.show_step("mortality").current
    QApplication.clipboard().setText((example_folder("mortality") / "mortality_members.csv").read_text("utf-8"))
    step.findChild(QPushButton, "mortality_paste").click()
    assert figures(window)["mortality.deaths"] == 876
    assert window.session.closing.table("mortality_exposures") == example().table("mortality_exposures")
    assert "Actual to expected deaths: 82.2" in step.headline.text()
    for index, page in enumerate(step.step.pages):
        step.grouped.setCurrentIndex(index)
        assert set(step.grouped.currentWidget().views) == set(page.exhibits)
    pick(step.part, "female")
    assert step.exhibits()["fit"].name == "mortality.fit.female"

    pick(step.settings.editors["mortality.group"], "Cadres")
    assert figures(window)["mortality.deaths"] == 249
    step.settings.editors["mortality.values_annuities"].click()
    chosen = figures(window)
    assert chosen["best_estimate.life"] == pytest.approx(chosen["mortality.annuities.experience"])
    assert chosen["best_estimate.life"] > plain["best_estimate.life"]
    window.wizard.explain("mortality.life_expectancy.male")
    assert window.findChild(Explanation).value.text().endswith(" years")

    step.findChild(QPushButton, "mortality_remove").click()
    assert figures(window) == plain
    assert not window.session.reading_notices
    window.session.undo()
    assert figures(window) == chosen


def contents(data):
    if not zipfile.is_zipfile(io.BytesIO(data)):
        return data.decode(errors="replace")
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return "".join(contents(archive.read(name)) for name in archive.namelist())


def test_no_member_reaches_a_project_a_journal_a_habit_a_notice_or_an_export(
    window, user, accepting, tmp_path, monkeypatch, capsys
):
    rows = invented.spoilt(invented.lines(invented.simulate(1500, 4)), 4)
    rows[5][1], rows[6][2], rows[7][6] = "né un Zqx", "Zqx", "Zqxgroupe"
    rows[8] += ["Zqx", "Zqx"]
    lines = [f"{invented.HEADER};Nom", *(";".join([f"Zqx{row[0]}", *row[1:], "Zqxnom"]) for row in rows), "Zqx;Zqx;Zqx"]
    (source := tmp_path / "source").mkdir()
    (kept := tmp_path / "kept").mkdir()
    invented.write_example(source)
    (source / "mortality_members.csv").write_text("\n".join(lines), encoding="utf-8")
    # The report's text is compressed, so it is read on its way to the typesetter.
    typeset, compile_report = [], typst.compile
    monkeypatch.setattr(typst, "compile", lambda *a, **k: (typeset.append(str(k)), compile_report(*a, **k))[1])

    accepting.update({"range": "A1:G1400", "column.member": "A"})
    window.session.start(example().with_rows("mortality_exposures", ()))
    user.paths = [source / "mortality_members.csv", kept]
    window.commands["import_table"].trigger()
    assert figures(window)["mortality.lines.read"] == 1399
    window.transfers.export_everything()
    session = window.session
    assert session.closing.journal
    save_project(session.closing, kept / "window.margelle", session.reading_notices)
    RecoveryCopy(kept / "recovery.margelle").write(session.closing, None, None, session.reading_notices)
    assert main(["run", str(source), "--json", "--out", str(kept / "run")]) == 0
    assert main(["pack", str(source), str(kept / "packed.margelle")]) == 0

    files = [path for path in tmp_path.rglob("*") if path.is_file() and source not in path.parents]
    assert {".margelle", ".xlsx", ".pdf", ".json"} <= {path.suffix for path in files}
    texts = [contents(path.read_bytes()) for path in files if path.suffix != ".pdf"]
    assert "Cadres" in typeset[0]
    assert "mortality_members" in repr(session.closing.imports.habits)
    everything = "\n".join(
        [*texts, *typeset, *capsys.readouterr(), repr(session.closing), repr(session.reading_notices)]
    )
    assert "zqx" not in everything.lower()
    days = {date(*map(int, cell.split("/")[::-1])) for row in rows for cell in row if cell.count("/") == 2}
    days -= {date(2022, 1, 1), date(2026, 12, 31), date.today()}
    written = set(re.findall(r"(?<!\d)(?:\d{4}-\d\d-\d\d(?!T)|\d\d/\d\d/\d{4})", everything))
    assert "2022-01-01" in written
    assert not written & {text for day in days for text in (day.isoformat(), f"{day:%d/%m/%Y}")}


def test_a_member_is_never_taken_for_a_header_or_a_group():
    first, *others = (f"Zqx{n};01/01/1950;H;01/01/2010;;;Zqxnom{n}" for n in range(40))
    letters = {
        f"column.{key}": letter for key, letter in (("birth_date", "B"), ("entry_date", "D"), ("death_date", "E"))
    }
    for header, options in ((first, letters), (first, {}), ("id;DDN;sexe;entrée;sortie;motif;groupe", {})):
        with pytest.raises(InputError) as refused:
            listed(*others, header=header, **options)
        assert "Zqx" not in str(refused.value)
    read = listed(*others[:20], header="id;DDN;sexe;entrée;sortie;motif;groupe")
    assert account(read)["kept"] == (20, 0)
    assert "Zqx" not in repr(read)


def test_a_lone_member_s_birthday_cannot_be_read_back():
    first, second = (listed(f"1;{day}/03/1925;F;01/01/2010;;").closing for day in (10, 25))
    assert first == second
