"""The values of a batch's column. Python reads each distinct date, name or pattern of digits once; numpy the rest."""

import math
import re
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from app.engine.arrays import Amounts, Indices, Mask
from app.files.listings.batches import Batch
from app.files.sheets.cells import is_not_available
from app.model.parsing import is_dash, number_in

Keys = NDArray[np.uint64]

_LONGEST = 256  # bytes of a field that tell it from another
_MASKS = np.array([(1 << 8 * count) - 1 for count in range(9)], np.uint64)
_SPREAD = np.uint64(0x9E3779B97F4A7C15)
_SLOT_BITS = 18
_EXACT_DIGITS = 15
_LONGEST_NUMBER = 40


def mixed(keys: Keys, more: NDArray[np.integer]) -> Keys:
    """A 64-bit hash of both."""
    keys = (keys ^ more.astype(np.uint64, copy=False)) * _SPREAD
    keys ^= keys >> np.uint64(29)
    return keys * _SPREAD


def _words(batch: Batch, starts: Indices, lengths: Indices, longest: int = _LONGEST) -> list[Keys]:
    """The fields eight bytes at a time, padded with zeros."""
    anywhere = np.ndarray(len(batch.data) - 7, "<u8", batch.data, strides=(1,))
    return [
        anywhere[np.minimum(starts + offset, len(anywhere) - 1)] & _MASKS[np.clip(lengths - offset, 0, 8)]
        for offset in range(0, min(int(lengths.max(initial=1)), longest) or 1, 8)
    ]


def _hashed(words: list[Keys], lengths: Indices) -> Keys:
    # A sum, to which padding adds nothing: a field's key does not depend on the longest of its batch.
    keys = (lengths + 1).astype(np.uint64) * _SPREAD
    for rank, word in enumerate(words):
        spread = word * np.uint64((0xD6E8FEB86659FD93 * (2 * rank + 1)) % 2**64)
        keys += (spread ^ (spread >> np.uint64(32))) * _SPREAD
    return keys


def field_keys(batch: Batch, starts: Indices, lengths: Indices) -> Keys:
    return _hashed(_words(batch, starts, lengths), lengths)


class Vocabulary:
    """Gives each field the number that `meaning` gives its text."""

    def __init__(self, meaning: Callable[[str], int]) -> None:
        self._meaning = meaning
        self._known: dict[int, int] = {}
        self._keys = np.zeros(1 << _SLOT_BITS, np.uint64)
        self._values = np.zeros(1 << _SLOT_BITS, np.int32)

    def read(self, batch: Batch, starts: Indices, lengths: Indices, keys: Keys | None = None) -> Indices:
        keys = field_keys(batch, starts, lengths) if keys is None else keys
        slots = (keys >> np.uint64(64 - _SLOT_BITS)).astype(np.intp)
        values = self._values[slots].astype(np.intp)
        missed = np.flatnonzero(self._keys[slots] != keys)
        new, first, inverse = np.unique(keys[missed], return_index=True, return_inverse=True)
        if len(self._known) > 1 << _SLOT_BITS:  # a column that is not what it was taken for
            self._known.clear()
        # In the order of the file, so that a segment keeps its first spelling.
        for line, key in sorted(zip(missed[first].tolist(), new.tolist(), strict=True)):
            if key not in self._known:
                self._known[key] = self._meaning(batch.text(starts[line], lengths[line]))
        found = np.array([self._known[key] for key in new.tolist()], np.intp)
        self._keys[slots[missed[first]]], self._values[slots[missed[first]]] = new, found
        values[missed] = found[inverse]
        return values


def without_time(batch: Batch, starts: Indices, lengths: Indices) -> Indices:
    """The lengths of dates such as 2023-01-31 14:05, less the time, which would make each one distinct."""
    if lengths.max(initial=0) < 15:
        return lengths
    text = batch.bytes
    gap, hour, colon = (text[np.minimum(starts + offset, len(text) - 1)] for offset in (10, 12, 13))
    return np.where((lengths >= 15) & np.isin(gap, list(b" T")) & ((hour == 58) | (colon == 58)), 10, lengths)


class Numbers:
    """Amounts in any notation: 1 234,56 € and 9 870,00 € share a pattern, which gives their sign and their scale."""

    _EMPTY, _INVALID, _ONE_BY_ONE, _DASH = range(4)

    def __init__(self, mark: str | None, in_doubt: Callable[[str], Exception]) -> None:
        self._marks, self._in_doubt = mark or ".,", in_doubt
        self._divisors = [1.0, math.nan, math.nan, 1.0]
        self._smallest = [0.0] * 4  # of the digits: a grouped number does not start with 0
        self.placeholders: list[str] = []  # such as NULL, which count as empty
        self.empty: Mask = np.zeros(0, bool)  # in the batch that was read last
        self._patterns = Vocabulary(self._pattern)

    def read(self, batch: Batch, column: int) -> Amounts:
        """0 for an empty cell, NaN for one that is not a number."""
        starts, lengths = batch.fields(column)
        words = _words(batch, starts, lengths, _LONGEST_NUMBER)
        digits, patterns = np.zeros(len(starts)), []
        for rank, word in enumerate(words):
            letters = word.view(np.uint8).reshape(-1, 8)
            values = letters - np.uint8(48)
            is_digit = (values < 10).view(np.uint8)
            values *= is_digit
            patterns.append((letters - values).view(np.uint64).ravel())
            factors = is_digit * np.uint8(9) + np.uint8(1)
            for position in range(min(8, int(lengths.max(initial=0)) - 8 * rank)):
                digits *= factors[:, position]
                digits += values[:, position]
        kinds = self._patterns.read(batch, starts, lengths, _hashed(patterns, lengths))
        self.empty = kinds == self._EMPTY
        amounts: Amounts = digits / np.array(self._divisors)[kinds]
        for line in np.flatnonzero((kinds == self._ONE_BY_ONE) | (digits < np.array(self._smallest)[kinds])):
            amounts[line] = self._one(batch.text(starts[line], lengths[line]))
        return amounts

    def _readings(self, text: str) -> set[float]:
        return {number for mark in self._marks if (number := number_in(text, mark)) is not None}

    def _one(self, text: str) -> float:
        readings = self._readings(text)
        if len(readings) > 1:
            raise self._in_doubt(text)
        return readings.pop() if readings else math.nan

    def _pattern(self, text: str) -> int:
        if is_not_available(text):
            self.placeholders.append(text)
        if not text or is_dash(text) or is_not_available(text):
            return self._DASH if is_dash(text) else self._EMPTY
        ones, count = re.subn("[0-9]", "1", text)
        readings = self._readings(ones)
        if not readings or "%" in text:
            return self._INVALID
        unusual = len(text.encode()) > _LONGEST_NUMBER - 8 or re.search(r"1[.,]?[eE][-+]?1|(?!1)\d", ones)
        if len(readings) > 1 or count > _EXACT_DIGITS or unusual:
            return self._ONE_BY_ONE
        self._divisors.append(round(int("1" * count) / readings.pop()))
        self._smallest.append(0 if self._readings(ones.replace("1", "0")) else 10 ** (count - 1))
        return len(self._divisors) - 1
