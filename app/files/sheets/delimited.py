"""Delimited text: its encoding, its separator and its cells."""

import codecs
import csv
import re
from io import StringIO

from app.language import _
from app.model.display import from_text
from app.model.errors import InputError, Place
from app.model.parsing import number_in

SEPARATORS = "\t;,|"
FALLBACK_ENCODING = "cp1252"
LEGACY_ENCODINGS = (FALLBACK_ENCODING, "mac-roman")  # what Excel writes on Windows and on the Mac
STRAY_BYTES = "margelle.stray_bytes"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[,;]*[\r\n]', re.IGNORECASE)
INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u202a-\u202e\u2060\xad]")
# Signs beyond ASCII, each where French text has it.
_LIKELY = re.compile(
    r"[éèêàâçîïôùûëœ](?:(?<=[A-Za-z].)|(?=[a-z]))|(?<= )à(?= )|(?<![a-z])[ÉÈÊÀÂÇÎÔ](?:(?<=[A-Z].)|(?=[A-Za-z]))"
    r"|(?<=\d)\xa0|\xa0(?=[:%»])|€(?![A-Za-z])|(?<=[Nn])°|(?<=\w)’|[–—«»]|(?<!\w)[“•]|[”…™](?!\w)"
)
_ONLY_ON_A_MAC = b"\x81\x8d\x8e\x8f\x90\x9d"  # Å ç é è ê ù; Windows has nothing there, or Ž
END = "\uffff"


def find_encoding(start: bytes, stated: str | None, whole: bool) -> str:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    # Western text in UTF-16 has a zero in every other byte.
    for encoding, high_bytes in (("utf-16-le", start[1:400:2]), ("utf-16-be", start[:400:2])):
        if high_bytes.count(0) > 0.8 * len(high_bytes):
            return encoding
    if stated:
        return stated
    try:
        codecs.getincrementaldecoder("utf-8")().decode(start, final=whole)
    except UnicodeDecodeError:
        # A file that was edited on two systems is Unicode with a few stray bytes.
        if not re.search(rb"\xc3[\x80-\xbf]|\xc2\xa0|\xe2[\x80\x82][\x80-\xbf]", start):
            return _legacy_encoding(start)
    return "utf-8"


def _legacy_encoding(data: bytes) -> str:
    """The one in which the accents make the most sense, Windows' if nothing tells."""
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())[:50_000]

    def sense(encoding: str) -> int:
        text = sample.decode(encoding, "replace")
        return len(_LIKELY.findall(text)) - 5 * text.count("\ufffd")

    return max(LEGACY_ENCODINGS, key=sense)


def _stray_byte(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    stray = bytes(error.object[error.start : error.start + 1])
    return stray.decode("mac-roman" if stray in _ONLY_ON_A_MAC else FALLBACK_ENCODING), error.start + 1


codecs.register_error(STRAY_BYTES, _stray_byte)


def decode(data: bytes, encoding: str, whole: bool, place: Place) -> str:
    try:
        errors = STRAY_BYTES if encoding == "utf-8" else "strict"
        text = codecs.getincrementaldecoder(encoding)(errors).decode(data, final=whole).rstrip("\x00\x1a")
    except UnicodeError:
        raise not_text(place) from None
    # Fixed-width exports pad a text with NUL characters.
    text = re.sub(r'(?<=[^\W\d])\x00+(?=[ ",;\t|\r\n])', "", text) if "\x00" in text else text
    if re.search(r"[\x00-\x08\x0e-\x19]", text):
        raise not_text(place)
    return text


def not_text(place: Place) -> InputError:
    return InputError(_("The file is damaged, or is neither text nor a workbook. Save it again as xlsx or CSV."), place)


def find_separator(text: str) -> str:
    if declared := _DECLARED_SEPARATOR.match(text.lstrip("\ufeff")):
        return declared[1] if declared[1] in SEPARATORS else SEPARATORS[0]
    lines = text[:50_000].splitlines()[:100]
    return max(SEPARATORS, key=lambda separator: _clean_cells(lines, separator))


def _clean_cells(lines: list[str], separator: str) -> tuple[int, int]:
    """The wrong separator leaves the right one inside the cells. Counting lines alone falls for decimal commas."""
    rows = [row for row in csv.reader(lines, delimiter=separator, skipinitialspace=True) if len(row) > 1]
    cells = [cell.strip() for row in rows for cell in row]
    clean = [cell for cell in cells if not re.search(r"[\t;|]|,\S", cell) or number_in(cell, ",") is not None]
    return len(clean), len(rows)


def split_cells(text: str, separator: str, whole: bool, place: Place) -> list[list[str]]:
    """One row for each record, as a spreadsheet numbers them. The last record of a part may be cut, so it goes."""
    # A quote that is never closed swallows the end marker with the rest of the file.
    source = StringIO(f"{INVISIBLE.sub('', text)}\n{END}", newline=None)
    rows: list[list[str]] = []
    try:
        for row in csv.reader(source, delimiter=separator, skipinitialspace=True):
            rows.append([unwrapped(cell) if cell.startswith(("'", "=")) else cell for cell in row])
    except csv.Error:
        raise open_quote(place.at(len(rows) + 1)) from None
    if not whole:
        return rows[:-2]
    if rows[-1] != [END]:
        raise open_quote(place.at(len(rows)))
    if _DECLARED_SEPARATOR.match(text.lstrip("\ufeff")):
        rows[0] = []
    return rows[:-1]


def open_quote(place: Place) -> InputError:
    return InputError(_("A quotation mark is never closed, or a cell is far too long. Correct that line."), place)


def unwrapped(cell: str) -> str:
    """Without the guards that keep a spreadsheet from reinterpreting text."""
    return cell[2:-1] if re.fullmatch(r'="[^"]*"', cell) else from_text(cell)
