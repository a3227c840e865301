"""Excel's zipped workbooks: xlsx, and its binary twin xlsb."""

import io
import re
import struct
from collections import Counter
from collections.abc import Iterator
from xml.etree import ElementTree
from zipfile import ZipFile

from app.files.sheets.formats.survey import ERRORS, UNCOMPUTED, Position, SheetSurvey, Survey, attribute, blocks

_NO_VALUE = rb"(?!<(?:\w+:)?v>[^<])"
_ERROR_SIGNS = (rb't="e"', rb"t='e'")
_FORMULA_SIGNS = (rb"/f>" + _NO_VALUE, rb":f>" + _NO_VALUE, rb"<f [^>]*/>" + _NO_VALUE)
_FORMULA = re.compile(rb"f[ >]")  # one quick search, which a sheet of plain values fails
_FAR = re.compile(rb" r=.(?:[A-Z]{3}\d|[A-Z]{2}\d{4}|[A-Z]\d{5})")  # without one, a sheet has under a million cells
_FILLED = rb"[\"'][^>/]*>\s*<(?!/)"
_COLUMNS, _ROWS = re.compile(rb" r=.([A-Z]{1,3})\d+" + _FILLED), re.compile(rb" r=.[A-Z]{1,3}(\d+)" + _FILLED)
_CELL = re.compile(rb"<((?:\w+:)?c)\b[^>]*? r=.([A-Z]{1,3})(\d+)" + _FILLED + rb".*?</\1>", re.DOTALL)
_HIDDEN = re.compile(rb"<(?:\w+:)?(row|col) [^>]*hidden=.(?:1|true)[^>]*>")
_HIDDEN_SIGN = re.compile(rb"hidden=.[1t]")

# The records of a binary workbook.
_ROW, _ERROR, _FORMULA_ERROR, _COLUMN, _PROPERTIES, _SHEET, _MERGE = 0, 3, 11, 60, 153, 156, 176
_VALUES = range(2, 12)


def survey_office(archive: ZipFile, parts: dict[str, str]) -> Survey:
    """`parts` gives each part's name in the archive, by its plain form."""
    survey, kind = Survey(), "bin" if "xl/workbook.bin" in parts else "xml"
    links = ElementTree.fromstring(archive.read(parts[f"xl/_rels/workbook.{kind}.rels"]))
    targets = {link.get("Id"): link.get("Target", "").lower().lstrip("/").removeprefix("xl/") for link in links}
    book = archive.read(parts[f"xl/workbook.{kind}"])
    if kind == "xml":
        described = (_attributes(one) for one in ElementTree.fromstring(book).iter() if _local(one.tag) == "sheet")
        sheets = [(one["id"], one["name"]) for one in described]
        survey.counts_from_1904 = attribute(book, b"date1904") in ("1", "true")
    else:
        sheets = [_two_strings(body[8:]) for record, body, _span in _records(book) if record == _SHEET]
        survey.counts_from_1904 = any(record == _PROPERTIES and body[0] & 1 for record, body, _span in _records(book))
    for link, name in sheets:
        if part := parts.get(f"xl/{targets.get(link)}"):
            sheet = survey.sheets[name] = _binary_sheet(archive.read(part)) if kind == "bin" else _sheet(archive, part)
            if sheet.has_strays():
                survey.parts[part] = (_binary_trimmed if kind == "bin" else _trimmed)(archive.read(part), sheet)
    return survey


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    return {_local(name): value for name, value in element.attrib.items()}


def _column(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**rank for rank, letter in enumerate(letters[::-1])) - 1


def _sheet(archive: ZipFile, part: str) -> SheetSurvey:
    """By a quick look, since parsing a long sheet in Python takes far longer than calamine does."""
    sheet, has_faults, is_wide = SheetSurvey(), False, False
    for block in blocks(archive, part):
        signs = (*_ERROR_SIGNS, *(_FORMULA_SIGNS if _FORMULA.search(block) else ()))
        has_faults = has_faults or any(re.search(sign, block) for sign in signs)
        is_wide = is_wide or bool(_FAR.search(block))
        for tag in _HIDDEN.finditer(block) if _HIDDEN_SIGN.search(block) else ():
            if tag[1] == b"col":
                first, last = (min(int(attribute(tag[0], name) or 0), 16384) for name in (b"min", b"max"))
                sheet.hidden_columns.update(range(first - 1, last))
            elif number := attribute(tag[0], b"r"):
                sheet.hidden_rows.add(int(number) - 1)
    for block in blocks(archive, part) if is_wide else ():
        sheet.rows.update({int(row) - 1: count for row, count in Counter(_ROWS.findall(block)).items()})
        sheet.columns.update(
            {_column(name.decode()): count for name, count in Counter(_COLUMNS.findall(block)).items()}
        )
    if has_faults:
        sheet.faults = dict(_faults(archive, part))
    return sheet


def _trimmed(data: bytes, sheet: SheetSurvey) -> bytes:
    height, width = sheet.bounds()

    def kept(cell: re.Match[bytes]) -> bytes:
        row, column = int(cell[3]) - 1, _column(cell[2].decode())
        if row < height and column < width:
            return cell[0]
        sheet.strays.append((row, column))
        return b""

    return _CELL.sub(kept, data)


def _faults(archive: ZipFile, part: str) -> Iterator[tuple[Position, str]]:
    row = -1
    for _event, element in ElementTree.iterparse(archive.open(part)):
        if _local(element.tag) != "row":
            continue
        row, column = int(element.get("r", row + 2)) - 1, -1
        for cell in element:
            letters = cell.get("r", "").rstrip("0123456789")
            column = _column(letters) if letters else column + 1
            content = {_local(child.tag): child.text for child in cell}
            if cell.get("t") == "e":
                yield (row, column), content.get("v") or "#VALUE!"
            elif "f" in content and not content.get("v") and cell.get("t", "n") == "n":
                yield (row, column), UNCOMPUTED
        element.clear()


def _records(data: bytes) -> Iterator[tuple[int, bytes, slice]]:
    """Each one's kind, body and span. It starts with its kind and its length, written seven bits to a byte."""
    position = 0
    while position < len(data):
        start, numbers = position, []
        for _number in range(2):
            value = shift = 0
            while True:
                byte = data[position]
                value, shift, position = value | (byte & 127) << shift, shift + 7, position + 1
                if byte < 128:
                    break
            numbers.append(value)
        yield numbers[0], data[position : position + numbers[1]], slice(start, position + numbers[1])
        position += numbers[1]


def _two_strings(body: bytes) -> tuple[str, str]:
    source = io.BytesIO(body)
    first, second = (source.read(2 * struct.unpack("<I", source.read(4))[0]).decode("utf-16-le") for _ in range(2))
    return first, second


def _number(body: bytes) -> int:
    return int.from_bytes(body[:4], "little")


def _binary_sheet(data: bytes) -> SheetSurvey:
    sheet, row = SheetSurvey(), 0
    for record, body, _span in _records(data):
        if record == _ROW:
            row = _number(body)
            if body[11] & 0x10:
                sheet.hidden_rows.add(row)
        elif record in _VALUES:
            sheet.count(row, _number(body))
            if record in (_ERROR, _FORMULA_ERROR):
                sheet.faults[row, _number(body)] = ERRORS.get(body[8], "#VALUE!")
        elif record == _COLUMN and body[16] & 1:
            sheet.hidden_columns.update(range(_number(body), min(_number(body[4:]) + 1, 16384)))
        elif record == _MERGE:
            top, bottom, left, right = struct.unpack("<4I", body)
            sheet.merges.append(((top, left), (bottom, right)))
    return sheet


def _binary_trimmed(data: bytes, sheet: SheetSurvey) -> bytes:
    (height, width), row, kept = sheet.bounds(), 0, bytearray()
    for record, body, span in _records(data):
        row = _number(body) if record == _ROW else row
        if record in _VALUES and (row >= height or _number(body) >= width):
            sheet.strays.append((row, _number(body)))
        else:
            kept += data[span]
    return bytes(kept)
