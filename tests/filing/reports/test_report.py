"""The PDF report, read back by pypdf."""

from io import BytesIO

import pytest
from pypdf import PdfReader

from app import __version__
from app.catalogue import CATALOGUE
from app.closing.run import analysed, run_closing
from app.language import _, set_language
from app.model.display import show_amount
from app.model.exhibits import Column, TableExhibit, row
from app.model.feature import studies_of
from app.model.fingerprint import fingerprint
from app.model.sections import sections
from app.writers.exports import report_export
from app.writers.pdf.tables import table_blocks
from tests.market_closings import example, line, small
from tests.years import PAID_2025, year

MARKUP = '#read("x") *b* $y$ <z> @ref \\ ]'


def report(closing):
    results = analysed(run_closing(closing))
    return PdfReader(BytesIO(report_export(results, sections(results)))), results


def plain(text):
    return "".join(text.split())


def text_of(*pages):
    return plain("".join(page.extract_text() for page in pages))


@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_report_of_the_example(language):
    set_language(language)
    closing = example().with_settings({"simulations": 500, "seed": 4711, "report.opinion": "Adequate. " * 35})
    pdf, results = report(closing)
    chapters = [one for one in pdf.outline if not isinstance(one, list)]
    titles = [_(one.title) for one in CATALOGUE.chapters if one.key not in ("comparison", *studies_of(CATALOGUE))]
    assert [plain(one.title).lstrip("0123456789") for one in chapters] == [plain(title) for title in titles]
    assert [pdf.get_destination_page_number(one) for one in chapters[:2]] == [1, 2]  # the summary is one page
    assert all(proof in text_of(pdf.pages[0]) for proof in (__version__, "2019", "4711", fingerprint(closing)))
    for name in ("best_estimate.gross", "risk_margin", "scr.total", "mcr"):
        assert plain(show_amount(results.figures()[name].value)) in text_of(pdf.pages[1])
    assert not any(page.images for page in pdf.pages)  # charts are vectors


def test_users_text_stays_text_and_she_chooses_the_sections():
    chosen = {one.setting: one.key in ("reserving", "risk_margin") for one in CATALOGUE.chapters}
    closing = year(2025, PAID_2025).with_segment_renamed("S", MARKUP + "1")
    closing = closing.with_settings({**chosen, "undertaking": MARKUP + "2", "report.simplification": MARKUP + "3"})
    comment = {"segment": MARKUP + "1", "choice": "model", "comment": MARKUP + "4"}
    pdf, _outcome = report(closing.with_rows("comments", [comment]))
    assert len([one for one in pdf.outline if not isinstance(one, list)]) == 2
    assert [number for number in "1234" if plain(MARKUP + number) not in text_of(*pdf.pages)] == []


def test_a_closing_with_no_scr_still_has_a_report_that_says_why():
    pdf, _outcome = report(small(line("FR21"), flows={1: 100.0}))
    assert plain("there is no SCR, no MCR and no coverage ratio") in text_of(*pdf.pages)


def test_a_wide_and_long_table_loses_no_column_and_says_what_rows_it_leaves_out():
    columns = [Column(str(index), f"c{index}") for index in range(40)]
    rows = [row(*[1e6 + index] * 40, strong=index == 99) for index in range(100)]
    blocks = list(table_blocks(TableExhibit("t", "T", columns, rows)))
    assert [one["title"] for block in blocks for one in block["columns"][1:]] == [f"c{i}" for i in range(1, 40)]
    assert blocks[-1]["rows"][-1]["cells"][0] == "1,000,099"
    assert f"{100 - (len(blocks[0]['rows']) - 1)} more rows" in blocks[-1]["note"]
    by_origin = TableExhibit(
        "t", "T", [Column("origin", "Origin"), *columns[1:3]], [row(*one.cells[:3]) for one in rows]
    )
    assert [one["cells"][0] for one in next(table_blocks(by_origin))["rows"]][:2] == ["…", "1,000,070"]
