"""OpenDocument workbooks. Rows and cells have no address there, but say how often they are repeated."""

import re
from html import unescape
from itertools import product
from zipfile import ZipFile

from app.files.sheets.formats.survey import SheetSurvey, Survey, attribute

_ELEMENT = re.compile(
    rb"<table:(table|table-column|table-row)(?=[\s>/])[^>]*>"
    rb"|(<table:(?:covered-)?table-cell\b[^>]*?)(?:/>|>(.*?)</table:(?:covered-)?table-cell>)",
    re.DOTALL,
)
_MOST_REPEATED = 1 << 20

Filled = tuple[range, range, tuple[int, int]]  # the rows and columns of one element, and its span in the text


def survey_ods(archive: ZipFile, part: str) -> Survey:
    survey, data = Survey(), archive.read(part)
    survey.counts_from_1904 = b'date-value="1904-01-01"' in data.partition(b"<table:table ")[0]
    sheet, rows, columns = SheetSurvey(), range(0), range(0)
    filled: dict[SheetSurvey, list[Filled]] = {}
    for element in _ELEMENT.finditer(data):
        tag = element[2] or element[0]
        if element[1] == b"table":
            sheet = survey.sheets[unescape(attribute(tag, b"name"))] = SheetSurvey()
            rows = columns = range(0)
        elif element[1] == b"table-row":
            rows, columns = _following(rows, tag, b"number-rows-repeated"), range(0)
            sheet.hidden_rows.update(rows if _is_hidden(tag) else ())
        else:
            columns = _following(columns, tag, b"number-columns-repeated")
            if element[1]:
                sheet.hidden_columns.update(columns if _is_hidden(tag) else ())
            elif b"value-type" in tag:
                filled.setdefault(sheet, []).append((rows, columns, element.span()))
                _note_cell(sheet, tag, element[3] or b"", rows, columns)
    if cuts := [cut for one, own in filled.items() if one.has_strays() for cut in _strays(one, own)]:
        starts, ends = zip(*cuts, strict=True)
        kept = zip((0, *ends), (*starts, len(data)), strict=True)
        survey.parts[part] = b"<table:table-cell/>".join(data[start:end] for start, end in kept)
    return survey


def _following(before: range, tag: bytes, name: bytes) -> range:
    count = int(attribute(tag, name) or 1) if name in tag else 1
    return range(before.stop, before.stop + min(count, _MOST_REPEATED))


def _is_hidden(tag: bytes) -> bool:
    return b"visibility" in tag and attribute(tag, b"visibility") != "visible"


def _note_cell(sheet: SheetSurvey, tag: bytes, content: bytes, rows: range, columns: range) -> None:
    if len(rows) * len(columns) > _MOST_REPEATED:
        raise MemoryError
    text = unescape(re.sub(rb"<[^>]*>", b"", content).decode()).strip() if b'value-type="error"' in tag else ""
    for position in product(rows, columns):
        sheet.count(*position)
        if text:
            sheet.faults[position] = text
    if b"rows-spanned" in tag:
        height, width = (int(attribute(tag, b"number-%s-spanned" % name) or 1) for name in (b"rows", b"columns"))
        sheet.merges.append(((rows[0], columns[0]), (rows[0] + height - 1, columns[0] + width - 1)))


def _strays(sheet: SheetSurvey, filled: list[Filled]) -> list[tuple[int, int]]:
    height, width = sheet.bounds()
    far = [one for one in filled if one[0].start >= height or one[1].start >= width]
    sheet.strays += [position for rows, columns, _span in far for position in product(rows, columns)]
    return [span for _rows, _columns, span in far]
