"""Writing the reports in the Export step."""

import docx

from app.filing.documents.texts import own_texts
from app.ui.citation_dialog import CitationDialog
from tests.closings import small_closing
from tests.ui.fixtures import settle


def test_she_writes_a_section_cites_a_figure_and_exports_it(qtbot, window, user, tmp_path, monkeypatch):
    window.session.start(small_closing())
    settle(window.session)
    step = window.show_step("export").current
    page = step.reports
    step.pages.setCurrentWidget(page)
    qtbot.waitUntil(lambda: page.drafts is not None, timeout=60_000)
    page.sections.setCurrentRow(4)
    assert page.sections.currentItem().text().startswith("○ 5")

    monkeypatch.setattr(CitationDialog, "exec", lambda dialog: dialog.search.setText("risk MARGIN") or True)
    page.text.insertPlainText("Approve ")
    page._cite.click()
    assert own_texts(window.session.closing)["board.decisions"].text == "Approve {risk_margin}"
    assert page.sections.currentItem().text().startswith("✓ 5")
    page.text.insertPlainText(" today.")
    settle(window.session)
    qtbot.waitUntil(lambda: not page.runner.is_busy, timeout=60_000)
    page.sections.setCurrentRow(0)  # which keeps what she was typing while the results came
    assert page.text.toPlainText() == ""

    user.paths.append(tmp_path / "board.docx")
    page._exports[0].click()
    expected = f"Approve {page.drafts.facts.text_of('risk_margin')} today."
    assert expected in [one.text for one in docx.Document(str(tmp_path / "board.docx")).paragraphs]
