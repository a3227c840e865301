"""The cells of a workbook that hold an error, or a formula never computed. Calamine gives both as empty cells."""

import io
import re
import struct
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZipFile

Fault = tuple[str, int, int, str]  # sheet, row and column from 0, text

UNCOMPUTED = "#FORMULA!"

_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_NO_VALUE = rb"(?!<(?:\w+:)?v>[^<])"
_XLSX_SIGNS = (rb't="e"', rb"t='e'", rb"/f>" + _NO_VALUE, rb":f>" + _NO_VALUE, rb"<f [^>]*/>" + _NO_VALUE)
_BLOCK = 1 << 22
_ROW, _ERROR, _FORMULA_ERROR = 0, 3, 11  # records of a binary sheet


def find_faults(path: Path, is_zip: bool) -> Iterator[Fault]:
    if not is_zip:
        yield from _in_xls(path)
        return
    with ZipFile(path) as archive:
        parts = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        if "content.xml" in parts:
            yield from _in_ods(archive, parts["content.xml"])
            return
        for sheet, part in _sheet_parts(archive, parts):
            found = _in_xlsb(archive.read(part)) if part.endswith(".bin") else _in_xlsx(archive, part)
            yield from ((sheet, *fault) for fault in found)


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    return {_local(name): value for name, value in element.attrib.items()}


def _holds(archive: ZipFile, part: str, *patterns: bytes) -> bool:
    """A quick look, since parsing a long sheet in Python takes far longer than calamine does."""
    with archive.open(part) as file:
        rest = b""
        while block := file.read(_BLOCK):
            text = rest + block
            if any(re.search(pattern, text) for pattern in patterns):
                return True
            rest = text[-200:]
    return False


def _sheet_parts(archive: ZipFile, parts: dict[str, str]) -> Iterator[tuple[str, str]]:
    kind = "bin" if "xl/workbook.bin" in parts else "xml"
    links = ElementTree.fromstring(archive.read(parts[f"xl/_rels/workbook.{kind}.rels"]))
    targets = {link.get("Id"): link.get("Target", "").lower().lstrip("/").removeprefix("xl/") for link in links}
    book = archive.read(parts[f"xl/workbook.{kind}"])
    if kind == "xml":
        described = (_attributes(one) for one in ElementTree.fromstring(book).iter() if _local(one.tag) == "sheet")
        sheets = [(one["id"], one["name"]) for one in described]
    else:
        sheets = [_two_strings(body[8:]) for record, body in _records(book) if record == 156]
    for link, name in sheets:
        if part := parts.get(f"xl/{targets.get(link)}"):
            yield name, part


def _in_xlsx(archive: ZipFile, part: str) -> Iterator[tuple[int, int, str]]:
    if not _holds(archive, part, *_XLSX_SIGNS):
        return
    row = -1
    for _event, element in ElementTree.iterparse(archive.open(part)):
        if _local(element.tag) != "row":
            continue
        row, column = int(element.get("r", row + 2)) - 1, -1
        for cell in element:
            letters = cell.get("r", "").rstrip("0123456789")
            number = sum((ord(letter) - 64) * 26**rank for rank, letter in enumerate(reversed(letters)))
            column = number - 1 if letters else column + 1
            content = {_local(child.tag): child.text for child in cell}
            if cell.get("t") == "e":
                yield row, column, content.get("v") or "#VALUE!"
            elif "f" in content and not content.get("v") and cell.get("t", "n") == "n":
                yield row, column, UNCOMPUTED
        element.clear()


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    """Each starts with its kind and its length, written seven bits to a byte."""
    position = 0
    while position < len(data):
        numbers = []
        for _number in range(2):
            value = shift = 0
            while True:
                byte = data[position]
                value, shift, position = value | (byte & 127) << shift, shift + 7, position + 1
                if byte < 128:
                    break
            numbers.append(value)
        yield numbers[0], data[position : position + numbers[1]]
        position += numbers[1]


def _two_strings(body: bytes) -> tuple[str, str]:
    source = io.BytesIO(body)
    first, second = (source.read(2 * struct.unpack("<I", source.read(4))[0]).decode("utf-16-le") for _ in range(2))
    return first, second


def _in_xlsb(data: bytes) -> Iterator[tuple[int, int, str]]:
    row = 0
    for record, body in _records(data):
        if record == _ROW:
            row = struct.unpack_from("<I", body)[0]
        elif record in (_ERROR, _FORMULA_ERROR):
            yield row, struct.unpack_from("<I", body)[0], _CODES.get(body[8], "#VALUE!")


def _in_ods(archive: ZipFile, part: str) -> Iterator[Fault]:
    if not _holds(archive, part, b'value-type="error"'):
        return
    sheet, row = "", 0
    for event, element in ElementTree.iterparse(archive.open(part), ("start", "end")):
        if (event, _local(element.tag)) == ("start", "table"):
            sheet, row = _attributes(element)["name"], 0
        elif (event, _local(element.tag)) == ("end", "table-row"):
            height, column = int(_attributes(element).get("number-rows-repeated", 1)), 0
            for cell in element:
                width = int(_attributes(cell).get("number-columns-repeated", 1))
                if any(_local(name) == "value-type" and value == "error" for name, value in cell.attrib.items()):
                    text = "".join(cell.itertext()).strip()
                    yield from ((sheet, row + i, column + j, text) for i in range(height) for j in range(width))
                column += width
            row += height
            element.clear()


def _in_xls(path: Path) -> Iterator[Fault]:
    import xlrd

    book = xlrd.open_workbook(str(path), logfile=io.StringIO(), ragged_rows=True, ignore_workbook_corruption=True)
    for sheet in book.sheets():
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    yield sheet.name, row, column, _CODES.get(int(sheet.cell_value(row, column)), "#VALUE!")
