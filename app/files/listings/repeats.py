"""Lines that a listing holds twice, as when two extractions overlap. Equal lines here and there are ordinary."""

import numpy as np

from app.engine.arrays import Amounts, Indices
from app.engine.plausibility.repeats import pasted_again
from app.files.claims import CLAIMS
from app.files.listings.batch_values import field_keys, mixed
from app.files.listings.batches import Batch
from app.files.messages import ReadingNotices
from app.files.reading import Reading

_MOST_KEPT = 200_000
_BLOCK = 8  # lines


class RepeatedLines:
    """A long listing is sampled by its dates and amounts, so that a line and its copy are kept or dropped together."""

    def __init__(self) -> None:
        self._one_in = 1
        self._kept: list[tuple[np.ndarray, ...]] = []  # draws, keys of the whole lines, amounts, line numbers

    def add(self, batch: Batch, rows: Indices, days: Indices, amounts: Amounts) -> None:
        """Of these rows of the batch. `days` is any number made of their dates."""
        draws = mixed(mixed(amounts.view(np.uint64), days), days) >> np.uint64(32)
        drawn = np.flatnonzero(self._is_drawn(draws))
        first, counts = batch.first[rows[drawn]], batch.counts[rows[drawn]]
        starts = batch.marks[first] + 1
        keys = field_keys(batch, starts, batch.marks[first + counts] - starts)
        self._kept.append((draws[drawn], keys, amounts[drawn], batch.line + rows[drawn]))
        if sum(len(part[0]) for part in self._kept) > _MOST_KEPT and self._one_in < 1 << 16:
            self._one_in *= 4
            self._kept = [tuple(column[self._is_drawn(part[0])] for column in part) for part in self._kept]

    def _is_drawn(self, draws: np.ndarray) -> np.ndarray:
        return np.asarray(draws & np.uint64(self._one_in - 1) == 0)

    def note(self, reading: Reading) -> None:
        if not self._kept:
            return
        _draws, keys, amounts, numbers = map(np.concatenate, zip(*self._kept, strict=True))
        if (copies := pasted_again(keys, _BLOCK)).any():
            count, line = int(copies.sum()), int(numbers[copies][0])
            message = ReadingNotices.listing_repeated if self._one_in == 1 else ReadingNotices.listing_partly_repeated
            amount, where = float(amounts[copies].sum()), (reading.place.table or CLAIMS.name, "", "")
            reading.note(message, count=count, share=count / len(keys), amount=amount, line=line, where=where)
