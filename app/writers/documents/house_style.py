"""Her logo and her Word styles, and Margelle's own styles for those that she does not have."""

import zipfile
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path
from typing import Any

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.image.image import Image
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Cm, Pt, RGBColor

from app.language import _, language
from app.model.errors import InputError, Place
from app.writers.documents.typeset import is_picture

INK, WASH, GREY, RULE, ALERT = "1F4E5F", "EAF1F3", "595959", "D5DEE1", "A84B00"
TABLE_STYLE = "Margelle Table"

_LARGEST = 30_000_000  # bytes, of a file or of all that it unpacks to
_FONT = "Calibri"
_TEMPLATE, _DOCUMENT = b"wordprocessingml.template.main+xml", b"wordprocessingml.document.main+xml"


@dataclass(frozen=True)
class _Look:
    size: float
    before: float = 0
    after: float = 0
    colour: str = ""
    bold: bool = False
    italic: bool = False
    keeps_with_next: bool = False
    level: int | None = None  # in the outline
    indent: float = 0


_LOOKS = {
    "Body Text": _Look(10.5, after=7),
    "Title": _Look(26, 6, 10, INK, bold=True),
    "Subtitle": _Look(14, after=6, colour=GREY),
    "Heading 1": _Look(16, 16, 6, INK, bold=True, keeps_with_next=True, level=0),
    "Heading 2": _Look(13, 12, 5, INK, bold=True, keeps_with_next=True, level=1),
    "Heading 3": _Look(11, 10, 4, INK, bold=True, italic=True, keeps_with_next=True, level=2),
    "Caption": _Look(9.5, 8, 3, INK, bold=True, keeps_with_next=True),
    "List Bullet": _Look(10.5, after=4, indent=18),
    "TOC Heading": _Look(16, 0, 8, INK, bold=True),
    "toc 1": _Look(10, 5, 1, bold=True),
    "toc 2": _Look(10, indent=14),
    "Header": _Look(9),
    "Footer": _Look(8, colour=GREY),
    "Table Text": _Look(8.5, 1.5, 1.5),
    "Table Note": _Look(8, 3, 6, GREY, italic=True),
    "Alert": _Look(10.5, after=7, colour=ALERT, bold=True),
    "Unfinished": _Look(10, after=7, colour=ALERT, italic=True),
}


def element(tag: str, parent: Any = None, **attributes: object) -> Any:
    """One of Word's own elements, for what python-docx has no method."""
    made = OxmlElement(f"w:{tag}", {qn(f"w:{key}"): str(value) for key, value in attributes.items()})
    if parent is not None:
        parent.append(made)
    return made


def read_logo(name: str) -> bytes:
    content = _read(name, _("The logo cannot be opened. Choose it again, or remove it."))
    try:
        is_sound = Image.from_blob(content).content_type in ("image/png", "image/jpeg") and is_picture(content)
    except Exception:  # python-docx has no one error for a damaged picture
        is_sound = False
    if not is_sound:
        raise InputError(_("The logo is not a PNG or JPEG picture, or it is damaged."), Place(name))
    return content


def blank_document(styles: str | None) -> Document:
    """An empty document that has every style which the writer uses."""
    document = _hers(styles) if styles else _ours()
    known = {style.name.lower() for style in document.styles if style.name}
    for name, look in _LOOKS.items():
        if name.lower() not in known:
            added = document.styles.add_style(
                name, WD_STYLE_TYPE.PARAGRAPH, builtin=name.split()[0] not in ("Table", "Alert", "Unfinished")
            )
            added.base_style = document.styles.default(WD_STYLE_TYPE.PARAGRAPH)
        if name.lower() not in known or not styles:
            _dress(document.styles[name], look)
    if TABLE_STYLE.lower() not in known:
        _add_table_style(document)
    for tag in document.styles.element.iter(qn("w:lang")):
        tag.set(qn("w:val"), {"fr": "fr-FR", "en": "en-GB"}[language()])
    return document


def _read(name: str, refusal: str) -> bytes:
    try:
        path = Path(name).expanduser()
        if not path.is_file():
            raise InputError(refusal, Place(name))
        if path.stat().st_size > _LARGEST:
            raise InputError(_("This file is larger than 30 MB. Choose a smaller one."), Place(name))
        return path.read_bytes()
    except (OSError, RuntimeError):
        raise InputError(refusal, Place(name)) from None


def _hers(name: str) -> Document:
    content = _read(name, _("The file of Word styles cannot be opened. Choose it again, or remove it."))
    try:
        document = docx.Document(_as_document(content))
        document.sections[-1]
    except Exception:  # the archive, its XML and python-docx each have errors of their own
        text = _("This file of styles cannot be read. Save it from Word as .docx or .dotx, with no password or macro.")
        raise InputError(text, Place(name)) from None
    document.element.body.clear_content()
    # She may give last year's report, whose pictures, comments and notes must not travel with this year's.
    for key, link in list(document.part.rels.items()):
        if link.reltype.rpartition("/")[2].startswith(
            ("image", "comments", "chart", "oleObject", "package", "hyperlink")
        ):
            del document.part.rels[key]
    return document


def _as_document(content: bytes) -> BytesIO:
    """python-docx refuses a template, which differs from a document by one word."""
    copy = BytesIO()
    with zipfile.ZipFile(BytesIO(content)) as source, zipfile.ZipFile(copy, "w") as target:
        if sum(part.file_size for part in source.infolist()) > 10 * _LARGEST:
            raise ValueError("too large")
        for part in source.namelist():
            held = source.read(part)
            target.writestr(part, held.replace(_TEMPLATE, _DOCUMENT) if part == "[Content_Types].xml" else held)
    return copy


def _ours() -> Document:
    document = docx.Document()
    page = document.sections[0]
    page.page_width, page.page_height = Cm(21), Cm(29.7)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Cm(2)
    page.header_distance = page.footer_distance = Cm(1)
    for name in ("Normal", *_LOOKS):
        if name in document.styles:
            style = document.styles[name]
            for theme in style.element.xpath(
                ".//w:rFonts | .//w:pBdr | .//w:tabs | .//w:contextualSpacing | w:rPr/w:spacing"
            ):
                theme.getparent().remove(theme)
            style.font.name = _FONT
    document.styles["Body Text"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.JUSTIFY
    for setting in document.settings.element.xpath(".//w:compatSetting[@w:name='compatibilityMode']"):
        setting.set(qn("w:val"), "15")  # or Word opens it as a document of 2010
    return document


def _dress(style: Any, look: _Look) -> None:
    font, paragraph = style.font, style.paragraph_format
    font.size, font.bold, font.italic = Pt(look.size), look.bold, look.italic
    if look.colour:
        font.color.rgb = RGBColor.from_string(look.colour)
    paragraph.space_before, paragraph.space_after, paragraph.line_spacing = Pt(look.before), Pt(look.after), 1.0
    paragraph.keep_with_next = look.keeps_with_next
    if look.indent:
        paragraph.left_indent = Pt(look.indent)
    if look.level is not None and not style.element.xpath("w:pPr/w:outlineLvl"):
        element("outlineLvl", style.element.get_or_add_pPr(), val=look.level)


def _add_table_style(document: Document) -> None:
    style = document.styles.add_style(TABLE_STYLE, WD_STYLE_TYPE.TABLE).element
    properties = element("tblPr", style)
    borders = element("tblBorders", properties)
    for side in ("bottom", "insideH"):
        element(side, borders, val="single", sz=4, space=0, color=RULE)
    margins = element("tblCellMar", properties)
    for side in ("left", "right"):
        element(side, margins, w=60, type="dxa")
    header = element("tblStylePr", style, type="firstRow")
    element("color", element("rPr", header), val="FFFFFF")
    element("shd", element("tcPr", header), val="clear", color="auto", fill=INK)
