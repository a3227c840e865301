"""A description as a Word file. Her text is only ever the text of a run, and never part of a field."""

import re
from datetime import UTC, datetime
from io import BytesIO
from itertools import count
from typing import Any

from docx.document import Document
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml.ns import qn
from docx.shared import Cm, Emu, Pt
from docx.text.paragraph import Paragraph

from app.filing.documents.description import Description
from app.language import _
from app.writers.documents.blocks import Block, laid_out
from app.writers.documents.house_style import TABLE_STYLE, WASH, element
from app.writers.documents.typeset import chart_pictures

_STYLES = {
    "paragraph": "Body Text",
    "bullet": "List Bullet",
    "alert": "Alert",
    "gap": "Unfinished",
    "note": "Table Note",
}
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_KEPT_WHOLE = 16  # rows


def as_word(description: Description, document: Document, logo: bytes | None) -> bytes:
    """`document` is empty, and has the styles."""
    writer, blocks = _Writer(document), laid_out(description)
    writer.title(description, logo)
    if not description.is_brief:
        writer.cover(description)
        writer.contents([one for one in blocks if one["kind"] == "heading"])
    writer.body(blocks, description.is_brief)
    if description.is_brief:
        writer.paragraph("", "Table Note")
        writer.pairs(list(description.facts.items()))
    writer.margins(description)
    properties = document.core_properties
    properties.title, properties.author = description.title, _clean(description.undertaking)[:255]
    properties.comments = properties.last_modified_by = ""
    properties.created = properties.modified = datetime.now(UTC)
    content = BytesIO()
    document.save(content)
    return content.getvalue()


def _clean(text: str) -> str:
    return _NOT_XML.sub(" ", text)


def _field(paragraph: Paragraph, instruction: str, shown: str = "", stays_open: bool = False) -> None:
    element("fldChar", paragraph.add_run()._r, fldCharType="begin")
    code = element("instrText", paragraph.add_run()._r)
    code.text = f" {instruction} "
    code.set(qn("xml:space"), "preserve")
    element("fldChar", paragraph.add_run()._r, fldCharType="separate")
    if not stays_open:
        paragraph.add_run(shown)
        element("fldChar", paragraph.add_run()._r, fldCharType="end")


def _heading_text(block: Block) -> str:
    return f"{block['number']}\N{EN SPACE}{block['title']}" if block["number"] else str(block["title"])


def _share(table: Block, index: int) -> int:
    """Of the page's width. A number must never wrap, even in bold and in a wide font of hers."""
    column = table["columns"][index]
    if column["left"]:
        return int(min(column["share"], 44)) + 2
    longest = max(len(row["cells"][index]) for row in table["rows"])
    return int(max(column["share"] + 2, min(1.5 * longest + 3, 24)))


def _bookmark(rank: int) -> str:
    return f"_Toc{900_000 + rank}"


class _Writer:
    def __init__(self, document: Document) -> None:
        self.document, self.page = document, document.sections[-1]
        self.width = (self.page.page_width or Cm(21)) - (self.page.left_margin or 0) - (self.page.right_margin or 0)
        self._line_numbers = count(100_000)  # of bookmarks, beyond those of the headings
        # python-docx searches all the styles each time that one is named.
        self._style_ids = {style.name.lower(): style.style_id for style in document.styles if style.name}

    def paragraph(self, text: str, style: str, holder: Any = None) -> Paragraph:
        paragraph: Paragraph = (holder or self.document).add_paragraph(_clean(text))
        paragraph._p.style = self._style_ids[style.lower()]
        return paragraph

    def title(self, description: Description, logo: bytes | None) -> None:
        if logo:
            picture = self.paragraph("", "Table Note").add_run().add_picture(BytesIO(logo))
            scale = min(Cm(6) / picture.width, Cm(1.8 if description.is_brief else 3) / picture.height)
            picture.width, picture.height = Emu(round(picture.width * scale)), Emu(round(picture.height * scale))
            picture._inline.docPr.set("descr", _("Logo"))
        first = self.paragraph(description.undertaking, "Subtitle")
        if not description.is_brief:
            first.paragraph_format.space_before = Cm(5)
        self.paragraph(description.title, "Title")
        self.paragraph(description.subtitle, "Subtitle")

    def cover(self, description: Description) -> None:
        self.paragraph("", "Table Note").paragraph_format.space_before = Cm(5)
        self.pairs(list(description.facts.items()))
        if description.signature:
            self.paragraph("", "Table Note").paragraph_format.space_before = Cm(1)
            row = self._grid([1] * len(description.signature), has_header=False).add_row()
            row.height = Cm(2.2)
            for cell, words in zip(row.cells, description.signature, strict=True):
                self._fill(cell, words)

    def pairs(self, pairs: list[tuple[str, str]]) -> None:
        table = self._grid([1, 3], has_header=False)
        for pair in pairs:
            for cell, words in zip(table.add_row().cells, pair, strict=True):
                self._fill(cell, words)

    def contents(self, headings: list[Block]) -> None:
        """Each line refers to its heading's page, which only Word can know."""
        self.paragraph(_("Table of contents"), "TOC Heading").paragraph_format.page_break_before = True
        listed = [(rank, one) for rank, one in enumerate(headings) if one["level"] <= 2]
        for rank, heading in listed:
            line = self.paragraph("", f"toc {heading['level']}")
            line.paragraph_format.tab_stops.add_tab_stop(Emu(self.width), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
            if rank == listed[0][0]:
                _field(line, r'TOC \o "1-2" \h \z \u', stays_open=True)
            line.add_run(f"{_clean(_heading_text(heading))}\t")
            _field(line, rf"PAGEREF {_bookmark(rank)} \h", "–")
            if rank == listed[-1][0]:
                element("fldChar", line.add_run()._r, fldCharType="end")
        settings = self.document.settings.element
        if not settings.xpath("w:updateFields"):
            after = ("hdrShapeDefaults", "footnotePr", "endnotePr", "compat", "docVars", "rsids", "themeFontLang")
            settings.insert_element_before(element("updateFields", val="true"), *(f"w:{tag}" for tag in after))

    def body(self, blocks: list[Block], is_brief: bool) -> None:
        pictures, rank = iter(chart_pictures([one for one in blocks if one["kind"] == "chart"])), 0
        for index, block in enumerate(blocks):
            if block["kind"] == "heading":
                paragraph = self._heading(block, rank)
                rank += 1
            elif block["kind"] == "chart":
                paragraph = self._chart(block, next(pictures))
            elif block["kind"] == "table":
                paragraph = self._table(block)
            elif block["kind"] == "tiles":
                paragraph = self._tiles(block)
            else:
                paragraph = self._passage(block)
            if block.get("starts_page") or not (index or is_brief):
                paragraph.paragraph_format.page_break_before = True

    def margins(self, description: Description) -> None:
        """The draft mark and the page's number, after whatever her own header and footer hold."""
        page = self.page
        parts = [(page.header, page.footer)]
        if page.different_first_page_header_footer:
            parts.append((page.first_page_header, page.first_page_footer))
        if self.document.settings.odd_and_even_pages_header_footer:
            parts.append((page.even_page_header, page.even_page_footer))
        names = " · ".join(filter(None, (description.undertaking, description.title)))
        for header, footer in parts:
            mark = self._own_line(header, "Header")
            mark.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            mark.add_run(description.draft_mark).bold = True
            line = self._own_line(footer, "Footer")
            if re.search(r"\bPAGE\b", footer._element.xml):
                continue
            line.add_run(f"{_clean(names)}\t")
            line.paragraph_format.tab_stops.add_tab_stop(Emu(self.width), WD_TAB_ALIGNMENT.RIGHT)
            _field(line, "PAGE", "1")
            line.add_run(" / ")
            _field(line, "NUMPAGES", "1")

    def _own_line(self, part: Any, style: str) -> Paragraph:
        """It takes the place of the one that Margelle wrote, where her styles come from an earlier document."""
        name = f"_Margelle{style}"
        for old in part._element.xpath(f"w:p[w:bookmarkStart[starts-with(@w:name, '{name}')]] | w:p[not(.//w:r)]"):
            old.getparent().remove(old)
        line = self.paragraph("", style, part)
        number = next(self._line_numbers)
        element("bookmarkStart", line._p, id=number, name=f"{name}{number}")
        element("bookmarkEnd", line._p, id=number)
        return line

    def _heading(self, block: Block, rank: int) -> Paragraph:
        paragraph = self.paragraph("", f"Heading {block['level']}")
        # Annex XX fixes the numbers, so a heading style of hers must not add its own.
        element("numId", paragraph._p.get_or_add_pPr().get_or_add_numPr(), val=0)
        element("bookmarkStart", paragraph._p, id=rank, name=_bookmark(rank))
        paragraph.add_run(_clean(_heading_text(block)))
        element("bookmarkEnd", paragraph._p, id=rank)
        return paragraph

    def _passage(self, block: Block) -> Paragraph:
        text, style = block["text"], _STYLES[block["kind"]]
        if block["kind"] == "bullet" and not self.document.styles[style].element.xpath("w:pPr/w:numPr"):
            text = f"– {text}"
        return self.paragraph(f"[{text}]" if block["kind"] == "gap" else text, style)

    def _caption(self, block: Block) -> Paragraph:
        caption = self.paragraph(block["word"], "Caption")
        caption.paragraph_format.keep_with_next = True
        _field(caption, rf"SEQ {block['word'].strip()} \* ARABIC", str(block["rank"]))
        caption.add_run(f" – {_clean(block['title'])}")
        return caption

    def _chart(self, block: Block, picture: bytes) -> Paragraph:
        caption = self._caption(block)
        shape = self.paragraph("", "Table Note").add_run().add_picture(BytesIO(picture), width=Emu(self.width))
        shape._inline.docPr.set("descr", _clean(block["title"]))
        return caption

    def _tiles(self, block: Block) -> Paragraph:
        row = self._grid([1] * len(block["values"]), has_header=False).add_row()
        for cell, (title, value) in zip(row.cells, block["values"], strict=True):
            self._fill(cell, title, shaded=True)
            run = self.paragraph("", "Table Text", cell).add_run(value)
            run.bold, run.font.size = True, Pt(13)
        return self.paragraph("", "Table Text")

    def _table(self, block: Block) -> Paragraph:
        caption, columns, rows = self._caption(block), block["columns"], block["rows"]
        table = self._grid([_share(block, index) for index in range(len(columns))])
        header: Block = {"cells": [column["title"] for column in columns], "strong": False, "indent": 0}
        for number, line in enumerate([header, *rows]):
            row = table.add_row()
            element("cantSplit", row._tr.get_or_add_trPr())
            if not number:
                element("tblHeader", row._tr.get_or_add_trPr())
            for index, (cell, text) in enumerate(zip(row.cells, line["cells"], strict=True)):
                paragraph = self._fill(cell, text, shaded=line["strong"])
                if not columns[index]["left"]:
                    paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
                if line["strong"]:
                    paragraph.runs[0].bold = True
                if block["scale"] < 1 or len(columns) > 8:
                    paragraph.runs[0].font.size = Pt(7)
                if not index and line["indent"]:
                    paragraph.paragraph_format.left_indent = Pt(7 * line["indent"])
                if number < (len(rows) if len(rows) <= _KEPT_WHOLE else 2):
                    paragraph.paragraph_format.keep_with_next = True
        self.paragraph(block["note"], "Table Note" if block["note"] else "Table Text")
        return caption

    def _grid(self, shares: list[int], has_header: bool = True) -> Any:
        table = self.document.add_table(0, len(shares))
        table._tbl.tblStyle_val, table.autofit = self._style_ids[TABLE_STYLE.lower()], False
        for column, share in zip(table.columns, shares, strict=True):
            column.width = Emu(self.width * share // sum(shares))
        if not has_header:
            look = table._tbl.tblPr.find(qn("w:tblLook"))
            look.set(qn("w:firstRow"), "0")
            look.set(qn("w:val"), "0400")
        return table

    def _fill(self, cell: Any, text: str, shaded: bool = False) -> Paragraph:
        paragraph: Paragraph = cell.paragraphs[0]
        paragraph._p.style = self._style_ids["table text"]
        paragraph.add_run(_clean(text))
        if shaded:
            element("shd", cell._tc.get_or_add_tcPr(), val="clear", color="auto", fill=WASH)
        return paragraph
