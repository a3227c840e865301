"""The five documents. Expected figures are the closing's own, rounded here apart from the code under test."""

import re
import struct
import zipfile
import zlib
from dataclasses import replace
from datetime import date
from io import BytesIO

import docx
import pytest
from docx.shared import Pt
from hypothesis import given
from hypothesis import strategies as st
from pypdf import PdfReader

from app.catalogue import CATALOGUE
from app.cli import main
from app.closing.periods.calculate.locking import locked, refuse_if_locked
from app.closing.periods.calculate.rolling import rolled_forward
from app.closing.run import analysed, exhibited, run_closing
from app.engine.notices import Notice
from app.files.examples import example_folder
from app.files.project import save_project
from app.filing.documents import wording
from app.filing.documents.compose import Drafts
from app.filing.documents.description import Heading, Passage
from app.filing.documents.facts import Facts
from app.filing.documents.inputs import KINDS, LOGO, RECOMMENDATIONS, STYLES
from app.filing.documents.outlines import OUTLINES
from app.filing.documents.texts import OwnText, own_texts, with_text
from app.language import set_language
from app.model.errors import InputError
from app.model.exhibits import TableExhibit
from app.model.fingerprint import fingerprint
from app.writers.documents import document_file
from tests.closings import accepting, small_closing
from tests.reading import open_project, read_closing

HOSTILE = '#panic("x") *a* <w:br/> &amp; $x$ { PAGE'


def drafts_of(closing):
    return Drafts(Facts(*exhibited(analysed(run_closing(closing)))))


@pytest.fixture(scope="module")
def mutual():
    set_language("en")
    closing = read_closing(example_folder()).closing.with_settings({"orsa.years": 1})
    drafts = drafts_of(closing.with_rows("orsa_stresses", ()).with_rows("orsa_alternatives", ()))
    return changed(drafts, notices=())  # the shorter plan has warnings of its own


@pytest.fixture(scope="module")
def first_year():
    set_language("en")
    return drafts_of(small_closing())


def changed(drafts, values=None, **results):
    """The same closing, with other values for some figures."""
    facts = drafts.facts
    figures = facts.figures | {name: replace(facts.figures[name], value=one) for name, one in (values or {}).items()}
    other = Facts(replace(facts.results, known_figures=figures, **results), {})
    other.exhibits, other.filing, other.earlier_filing = dict(facts.exhibits), facts.filing, facts.earlier_filing
    return Drafts(other)


def passages(description):
    return [one.text.replace("\xa0", " ") for one in description.elements if isinstance(one, Passage)]


def prose(drafts, kind, texts=None):
    return "\n".join(passages(drafts.described(kind, texts)))


def tables(description):
    return [one for one in description.elements if isinstance(one, TableExhibit)]


def all_written(kind):
    return {entry.topic.key: OwnText("Written.") for entry in OUTLINES[kind].entries() if entry.topic.asks}


def plain_warning():
    """One of two sentences, that needs no details."""
    messages = CATALOGUE.messages.items()
    return Notice(
        next(code for code, one in messages if one.is_warning and re.fullmatch(r"[^{]+\. [^{]+", one.text)), {}
    )


def png():
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    header = chunk(b"IHDR", struct.pack(">IIBBBBB", 2, 1, 8, 0, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(b"\0\x10\x80")) + chunk(b"IEND", b"")


@given(st.integers(-9999, 9999), st.integers(-9999, 9999))
def test_a_fall_is_never_called_a_rise(now, before):
    for clause in (wording.amount_against(now, before, ""), wording.coverage_against(now / 100, before / 100, "")):
        assert ("rise" in clause, "fall" in clause, "same" in clause) == (now > before, now < before, now == before)


@given(st.lists(st.integers(-500, 500), min_size=1, max_size=6))
def test_a_cause_has_the_sign_of_what_it_explains(sizes):
    text = wording.explained(sum(sizes), [("cause", size) for size in sizes])
    main_causes, _offset, opposite = text.partition("offset")
    along, against = ("(+", "(−") if sum(sizes) > 0 else ("(−", "(+")
    if sum(sizes) and text:
        assert ("rise" if sum(sizes) > 0 else "fall") in main_causes
        assert 1 <= main_causes.count(along) <= 2
        assert against not in main_causes
        assert along not in opposite


def test_french_has_its_agreements_and_typography():
    set_language("fr")
    written = [wording.points(1), wording.points(-2, True), wording.money(-1234.5), wording.long_date(date(2027, 1, 1))]
    assert written == ["1\xa0point", "−2\xa0points", "−1\xa0235\xa0k€", "1er\xa0janvier 2027"]
    assert wording.elided("de 1\xa0point, de 11\xa0points") == "d’un point, de 11\xa0points"
    assert wording.coverage(0.999) == "99\xa0%"


@pytest.mark.parametrize(("factor", "word"), [(0.8, "fall"), (1.25, "rise")])
def test_the_sentences_follow_the_figures(mutual, factor, word):
    before = mutual.facts.earlier.figures["scr.total"].value
    now, change = round(factor * before), abs(round(factor * before) - round(before))
    expected = f"SCR comes to {now:,} k€, against {before:,.0f} k€ at 31 December 2025, a {word} of {change:,} k€"
    assert expected in prose(changed(mutual, {"scr.total": factor * before}), "board")


@pytest.mark.parametrize("kind", KINDS)
def test_a_breach_is_said_first_whatever_she_writes(mutual, kind):
    broken, first = changed(mutual, {"coverage.scr": 0.996}), OUTLINES[kind].topics[0].key
    for texts in ({}, {first: OwnText("All is well.", replaces=True)}):
        said = passages(broken.described(kind, texts))
        assert "(SCR) is not covered: its coverage is 99 %" in said[0]
        assert "meets its capital requirements" not in "".join(said)


@pytest.mark.parametrize("kind", KINDS)
def test_a_first_year_has_no_comparison(first_year, kind):
    assert not re.search(r"against .{1,12} (at \d|a year)|The (rise|fall) is|Since", prose(first_year, kind))
    assert not any(one.title == "Change" for table in tables(first_year.described(kind)) for one in table.columns)


@pytest.mark.parametrize("kind", KINDS)
def test_a_report_speaks_to_its_reader(mutual, kind):
    description = mutual.described(kind)
    rows = [row.cells for table in tables(description) for row in table.rows]
    titles = [one.title for table in tables(description) for one in (table, *table.columns)]
    titles += [one.title for one in description.elements if isinstance(one, Heading)]
    text = "\n".join([*passages(description), *titles, *(str(cell or "") for cells in rows for cell in cells)])
    assert re.findall(r"[{}?›\ue000]|\b[a-z]+[._][a-z]{2,}|\b[Yy]our?\b|\bnan\b|Press ", text) == []
    assert [cells for cells in rows if len(cells) > 1 and set(cells[1:]) == {"0"}] == []


def test_the_sfcr_agrees_with_its_templates_and_names_no_counterparty(mutual):
    description, figures = mutual.described("sfcr"), mutual.facts.figures
    rows = [row.cells for table in tables(description) for row in table.rows]
    for name, code in (("scr.total", "R0580"), ("mcr", "R0600"), ("own_funds.eligible", "R0540")):
        shown = f"{figures[name].value:,.0f}"
        assert f"{shown} k€" in prose(mutual, "sfcr")
        assert any(cells[1:3] == [code, shown] for cells in rows)
    assert "Alpha" not in str(rows) + prose(mutual, "sfcr")
    assert "Alpha" in prose(mutual, "rsr")


def test_an_accepted_warning_appears_once_with_her_reason(mutual):
    warning, facts = plain_warning(), mutual.facts
    assert changed(mutual, notices=(warning,)).described("board", all_written("board")).draft_mark
    accepted = changed(mutual, notices=(warning,), closing=accepting(facts.closing, warning))
    for kind in KINDS:
        assert prose(accepted, kind).count("=Immaterial") == 1
    assert CATALOGUE.describe(warning).rpartition(". ")[2] not in prose(accepted, "board")
    assert not accepted.described("board", all_written("board")).draft_mark


def test_a_warning_of_the_orsa_is_not_published(mutual):
    facts, warning = mutual.facts, plain_warning()
    studies = facts.results.studies | {"orsa": replace(facts.results.studies["orsa"], notices=[warning])}
    accepted = changed(mutual, notices=(warning,), studies=studies, closing=accepting(facts.closing, warning))
    assert [kind for kind in KINDS if "=Immaterial" not in prose(accepted, kind)] == ["sfcr"]


def test_her_text_cites_current_figures_and_serves_both_supervisory_reports(mutual):
    texts = {"governance.audit": OwnText("SCR {scr.total}, {change.coverage.scr} in {year}.")}
    before = mutual.facts.earlier.figures["coverage.scr"].value
    moved = changed(mutual, {"scr.total": 12345.6, "coverage.scr": round(before, 2) - 0.07})
    for kind in ("sfcr", "rsr"):
        assert "SCR 12,346 k€, −7 points in 2026." in prose(moved, kind, texts)


def test_a_draft_that_she_takes_over_reads_the_same_until_the_inputs_change(mutual):
    topic, facts = OUTLINES["board"].topics[0], mutual.facts
    own = own_texts(with_text(facts.closing, topic.key, facts.editable(mutual.passage(topic)), replaces=True))
    assert "{coverage.scr}" in own[topic.key].text
    assert sorted(passages(mutual.described("board", own))) == sorted(passages(mutual.described("board")))
    later = changed(mutual, closing=facts.closing.with_settings({"tax_rate": 0.2}))
    assert "to review" in later.lack(topic, own[topic.key])


@pytest.mark.parametrize("kind", KINDS)
def test_a_document_is_a_draft_until_nothing_is_lacking(mutual, kind):
    texts = all_written(kind)
    assert (mutual.gaps(kind, texts), mutual.described(kind, texts).draft_mark) == ([], "")
    key = next(iter(texts))
    for lacking in (OwnText("{scr.totl}"), OwnText("Last year's.", is_carried=True)):
        assert [gap.entry.topic.key for gap in mutual.gaps(kind, texts | {key: lacking})] == [key]
    assert "nowhere" in str(*mutual.gaps(kind, texts | {"nowhere": OwnText("Lost.")}))
    del texts[key]
    assert mutual.described(kind, texts).draft_mark == "DRAFT"


def test_her_texts_are_saved_stay_open_after_the_lock_and_are_carried(first_year, tmp_path):
    sealed = locked(first_year.facts.closing, first_year.facts.figures)
    rows = [{"recommendation": "A", "year": 2020}, {"recommendation": "B", "year": 2020, "state": "done"}]
    written = with_text(sealed, "governance.audit", "One.\n- Two").with_rows(RECOMMENDATIONS, rows)
    refuse_if_locked(sealed, written)
    assert fingerprint(written) == fingerprint(sealed)
    assert "followed up: 2. Still open: 1." in prose(changed(first_year, closing=written), "actuarial")
    save_project(rolled_forward(written), tmp_path / "next.margelle")
    rolled = open_project(tmp_path / "next.margelle")
    assert own_texts(rolled) == {"governance.audit": OwnText("One.\n- Two", is_carried=True)}
    assert [row["recommendation"] for row in rolled[RECOMMENDATIONS].rows] == ["A"]


def test_the_word_file_is_a_real_one_and_her_text_stays_text(mutual, written):
    closing = mutual.facts.closing.with_settings({LOGO: str(written(png(), "logo.png"))})
    description = mutual.described("orsa", {"orsa.use": OwnText(HOSTILE)})
    document = docx.Document(BytesIO(document_file(description, ".docx", closing)))
    styles = {one.text: one.style.name for one in document.paragraphs}
    assert (styles[HOSTILE], styles["1\u2002Conclusion"]) == ("Body Text", "Heading 1")
    assert styles["Table 2 – Assumptions of the business plan (k€)"] == "Caption"
    fields = {one.text.split()[0] for one in document.element.xpath("//w:instrText")}
    assert fields == {"TOC", "PAGEREF", "SEQ"}
    assert len(document.element.xpath("//w:tblHeader")) == len(tables(description))
    assert len(document.inline_shapes) == 2
    page = document.sections[0]
    assert (page.header.paragraphs[0].text, " PAGE " in page.footer._element.xml) == ("DRAFT", True)


def test_the_board_paper_is_short_and_her_text_stays_text_in_it(mutual, written):
    closing = mutual.facts.closing.with_settings({LOGO: str(written(png(), "logo.png"))})
    description = mutual.described("board", {"board.decisions": OwnText(HOSTILE)})
    pages = PdfReader(BytesIO(document_file(description, ".pdf", closing))).pages
    assert len(pages) <= 4
    assert len(pages[0].images) == 1
    assert HOSTILE in "".join(page.extract_text() for page in pages)


def test_an_earlier_report_can_be_her_template(mutual, tmp_path):
    closing = mutual.facts.closing
    earlier = docx.Document(BytesIO(document_file(mutual.described("board"), ".docx", closing)))
    earlier.styles["Heading 1"].font.size = Pt(31)
    earlier.sections[0].header.add_paragraph("Her letterhead")
    earlier.save(saved := BytesIO())
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(tmp_path / "hers.dotx", "w") as template:
        for name in source.namelist():
            template.writestr(name, source.read(name).replace(b"document.main+xml", b"template.main+xml"))
    bare = replace(mutual.described("board", all_written("board")), elements=[Heading("1", "Only", 1)])
    content = document_file(bare, ".docx", closing.with_settings({STYLES: str(tmp_path / "hers.dotx")}))
    document = docx.Document(BytesIO(content))
    assert document.styles["Heading 1"].font.size == Pt(31)
    assert [one.text for one in document.sections[0].header.paragraphs] == ["Her letterhead", ""]
    assert "SCR" not in document.element.xml
    assert not [name for name in zipfile.ZipFile(BytesIO(content)).namelist() if "media" in name]


@pytest.mark.parametrize(
    ("setting", "content", "words"),
    [
        (LOGO, b"not a picture", "not a PNG or JPEG"),
        (LOGO, png()[:45], "damaged"),
        (LOGO, None, "cannot be opened"),
        (STYLES, b"PK\x03\x04 cut short", "cannot be read"),
        (STYLES, None, "cannot be opened"),
    ],
)
def test_a_logo_or_styles_that_cannot_be_read_are_named(first_year, tmp_path, written, setting, content, words):
    path = written(content, "hers") if content else tmp_path / "hers"
    with pytest.raises(InputError, match=f"hers.*{words}"):
        document_file(first_year.described("board"), ".docx", small_closing().with_settings({setting: str(path)}))


def test_the_command_writes_a_report_and_lists_its_gaps(tmp_path, capsys):
    save_project(small_closing(), project := tmp_path / "small.margelle")
    assert main(["--language", "fr", "report", str(project), "board", str(tmp_path / "note.docx")]) == 0
    assert docx.Document(str(tmp_path / "note.docx")).core_properties.title == "Note au conseil d’administration"
    assert "reste à rédiger [board.decisions]" in capsys.readouterr().err
    for kind, name in (("annual", "a.docx"), ("board", "a.txt")):
        assert main(["report", str(project), kind, str(tmp_path / name)]) == 2
        assert not (tmp_path / name).exists()
