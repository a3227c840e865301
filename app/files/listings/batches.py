"""A long table in batches of lines, cut into fields by numpy so that Python never sees a line."""

import codecs
import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from io import StringIO
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from app.engine.arrays import Indices
from app.files.reading import Reading
from app.files.sheets import delimited
from app.files.sheets.sheet import Sheet, opening
from app.model.parsing import Cell, cell_text

BLOCK_BYTES = 1 << 21
_BLOCK_ROWS = 20_000
_LONGEST_LINE = 1 << 20
_UNIT = "\x1f"  # between the fields of rows that came as cells
_NEW_LINE, _QUOTE, _SPACE = b'\n" '


@dataclass(frozen=True, eq=False)
class Batch:
    data: bytes  # with eight spare bytes at the end
    marks: Indices  # -1, then the position of the separator or line end after each field
    first: Indices  # for each line, the index in `marks` of the mark before it
    counts: Indices  # the fields of each line
    line: int  # the number of the first line, from 1
    encoding: str
    quoted: bool

    @property
    def bytes(self) -> NDArray[np.uint8]:
        return np.frombuffer(self.data, np.uint8)

    def fields(self, column: int) -> tuple[Indices, Indices]:
        """Where each line's field starts, and its length, without quotes or spaces. Empty in a short line."""
        index = np.minimum(self.first + column, len(self.marks) - 2)
        starts = self.marks[index] + 1
        lengths = (self.marks[index + 1] - starts) * (column < self.counts)
        text = self.bytes
        for padding in (_SPACE, _QUOTE, _SPACE) if self.quoted else (_SPACE,):
            while (padded := (text[starts] == padding) & (lengths > 0)).any():
                starts, lengths = starts + padded, lengths - padded * (1 + (padding == _QUOTE))
                if padding == _QUOTE:
                    break
            while padding == _SPACE and (padded := (text[starts + lengths - 1] == padding) & (lengths > 0)).any():
                lengths = lengths - padded
        return starts, np.maximum(lengths, 0)

    def text(self, start: int, length: int) -> str:
        errors = delimited.STRAY_BYTES if self.encoding == "utf-8" else "replace"
        raw = self.data[start : start + length]
        try:
            text = raw.decode(self.encoding, errors)
        except UnicodeError:
            text = raw.decode(self.encoding, "replace")
        text = delimited.INVISIBLE.sub("", text.replace('""', '"') if self.quoted else text)
        return cell_text(delimited.unwrapped(text.strip("\x00\x1a")))

    def cells(self, index: int) -> list[str]:
        marks = self.marks[self.first[index] : self.first[index] + self.counts[index] + 1].tolist()
        return [self.text(start + 1, end - start - 1).strip('"') for start, end in pairwise(marks)]

    def part(self, start: int, stop: int | None) -> "Batch":
        """The lines numbered after `start`, up to `stop`."""
        kept = slice(max(start + 1 - self.line, 0), None if stop is None else max(stop + 1 - self.line, 0))
        return replace(self, first=self.first[kept], counts=self.counts[kept], line=self.line + kept.start)


def batches(sheet: Sheet, mark: str, reading: Reading) -> Iterator[Batch]:
    """Every line of the sheet. The numbers of a workbook are written with the decimal `mark`."""
    if sheet.rest:
        with opening(reading.place):
            yield from _from_file(sheet.rest, sheet, reading)
        return
    for start in range(0, len(sheet.cells), _BLOCK_ROWS):
        reading.progress(start / len(sheet.cells))
        yield _from_rows(sheet.cells[start : start + _BLOCK_ROWS], start + 1, mark)


def _from_rows(rows: Sequence[Sequence[Cell]], line: int, mark: str) -> Batch:
    def written(cell: Cell) -> str:
        if isinstance(cell, str):
            return cell.replace("\n", " ").replace(_UNIT, " ")
        return cell_text(cell).replace(".", mark)

    data = "".join(_UNIT.join(map(written, row)) + "\n" for row in rows).encode(errors="replace")
    return _batch(data, _marks(data, _UNIT), line, "utf-8", quoted=False)


def _marks(data: bytes, separator: str) -> Indices:
    text = np.frombuffer(data, np.uint8)
    return np.flatnonzero((text == ord(separator)) | (text == _NEW_LINE))


def _batch(data: bytes, marks: Indices, line: int, encoding: str, quoted: bool) -> Batch:
    ends = np.flatnonzero(np.frombuffer(data, np.uint8)[marks] == _NEW_LINE) + 1
    counts = np.diff(ends, prepend=0)
    return Batch(data + bytes(8), np.concatenate(([-1], marks)), ends - counts, counts, line, encoding, quoted)


def _from_file(path: Path, sheet: Sheet, reading: Reading) -> Iterator[Batch]:
    encoding = "utf-8" if sheet.encoding.startswith("utf") else sheet.encoding
    rest, line = b"", 1
    for block in _blocks(path, sheet.encoding, reading):
        data = rest + block
        batch, used = _whole_lines(data[: data.rfind(b"\n") + 1], sheet.separator, line, encoding, reading)
        rest, line = data[used:], line + len(batch.first)
        yield batch
        if len(rest) > _LONGEST_LINE:
            break
    if rest:
        raise delimited.open_quote(reading.place.at(line))


def _blocks(path: Path, encoding: str, reading: Reading) -> Iterator[bytes]:
    """With plain line ends, in an encoding where a separator is one byte."""
    decoder = codecs.getincrementaldecoder(encoding)() if re.match("utf-(16|32)", encoding) else None
    size, held = path.stat().st_size, b""
    with path.open("rb") as file:
        while block := file.read(BLOCK_BYTES):
            reading.progress(0.9 * file.tell() / size)
            try:
                block = held + (decoder.decode(block).encode() if decoder else block)
            except UnicodeError:
                raise delimited.not_text(reading.place) from None
            block, held = (block[:-1], b"\r") if block.endswith(b"\r") else (block, b"")
            yield block.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in block else block
    yield b"\n"


def _whole_lines(data: bytes, separator: str, line: int, encoding: str, reading: Reading) -> tuple[Batch, int]:
    """And how many bytes they take: the last line end may be inside quotes."""
    marks = _marks(data, separator)
    if b'"' not in data:
        return _batch(data, marks, line, encoding, quoted=False), len(data)
    text = np.frombuffer(data, np.uint8)
    is_quote = text == _QUOTE
    quotes = np.flatnonzero(is_quote)
    edge = np.zeros(256, bool)
    edge[[ord(separator), _NEW_LINE, _QUOTE]] = True
    if not (edge[text[quotes[::2] - 1]].all() and edge[text[quotes[1::2] + 1]].all()):
        return _with_odd_quotes(data, separator, line, encoding, reading)
    marks = marks[~np.logical_xor.accumulate(is_quote)[marks]]
    batch = _batch(data, marks, line, encoding, quoted=True)
    return batch, int(batch.marks[batch.counts.sum()]) + 1


def _with_odd_quotes(data: bytes, separator: str, line: int, encoding: str, reading: Reading) -> tuple[Batch, int]:
    """A quote in the middle of a field, as in 15" screen, is left to the csv module."""
    try:
        text = data.decode(encoding, delimited.STRAY_BYTES if encoding == "utf-8" else "replace")
    except UnicodeError:
        raise delimited.not_text(reading.place) from None
    reader = csv.reader(StringIO(text + delimited.END), delimiter=separator, skipinitialspace=True)
    rows, consumed = [], [0]
    try:
        for row in reader:
            rows.append(row)
            consumed.append(reader.line_num)
    except csv.Error:
        raise delimited.open_quote(reading.place.at(line + len(rows))) from None
    # The last row is the end marker, or a line that goes on in the next block.
    return _from_rows(rows[:-1], line, "."), len(data) - len(data.split(b"\n", consumed[-2])[-1])
