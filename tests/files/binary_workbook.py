"""A small xlsb, written record by record after Microsoft's [MS-XLSB], since LibreOffice does not save that format."""

import io
import struct
import zipfile
from datetime import date

_RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_DATE_FORMAT, _DIVISION_BY_ZERO = 14, 7


def binary_workbook(sheets):
    """A cell is text, a number, a date, None or "#DIV/0!"."""
    links = [(f"sheet{n}", "worksheet", f"worksheets/sheet{n}.bin") for n in range(len(sheets))]
    listed = b"".join(
        _record(156, struct.pack("<II", 0, n + 1) + _text(f"sheet{n}") + _text(name)) for n, name in enumerate(sheets)
    )
    styles = b"".join(_record(47, struct.pack("<HH12x", 0, code)) for code in (0, _DATE_FORMAT))
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr(
            "[Content_Types].xml",
            '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">'
            '<Default Extension="bin" ContentType="application/vnd.ms-excel.sheet.binary.macroEnabled.main"/></Types>',
        )
        archive.writestr("_rels/.rels", _links([("book", "officeDocument", "xl/workbook.bin")]))
        archive.writestr("xl/_rels/workbook.bin.rels", _links([*links, ("styles", "styles", "styles.bin")]))
        archive.writestr("xl/workbook.bin", _record(131) + _record(143) + listed + _record(144) + _record(132))
        archive.writestr(
            "xl/styles.bin", _record(278) + _record(617, struct.pack("<I", 2)) + styles + _record(618) + _record(279)
        )
        for (_name, _kind, part), rows in zip(links, sheets.values(), strict=True):
            archive.writestr(f"xl/{part}", _sheet(rows))
    return content.getvalue()


def _sheet(rows):
    size = struct.pack("<4I", 0, len(rows) - 1, 0, max(map(len, rows)) - 1)
    data = _record(129) + _record(148, size) + _record(145)
    for index, row in enumerate(rows):
        data += _record(0, struct.pack("<IIH7x", index, 0, 300))
        data += b"".join(_cell(column, cell) for column, cell in enumerate(row) if cell is not None)
    return data + _record(146) + _record(130)


def _cell(column, cell):
    start = struct.pack("<II", column, isinstance(cell, date))
    if cell == "#DIV/0!":
        return _record(3, start + bytes([_DIVISION_BY_ZERO]))
    if isinstance(cell, str):
        return _record(6, start + _text(cell))
    return _record(5, start + struct.pack("<d", (cell - date(1899, 12, 30)).days if isinstance(cell, date) else cell))


def _record(kind, body=b""):
    return _number(kind) + _number(len(body)) + body


def _number(value):
    return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + _number(value >> 7)


def _text(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def _links(links):
    body = "".join(f'<Relationship Id="{name}" Type="{_RELATION}/{kind}" Target="{to}"/>' for name, kind, to in links)
    return f'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{body}</Relationships>'
