"""Lines that stand twice. Each line is given as a key, equal for equal lines."""

import numpy as np
from numpy.typing import NDArray

from app.engine.arrays import Indices, Mask

Keys = NDArray[np.integer]

_DISTANCES = 5  # the commonest distances between a line and its first copy, at which a pasted block is looked for


def first_copies(keys: Keys) -> Indices:
    """For each line, the first that is equal to it, which may be itself."""
    _distinct, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
    return np.asarray(first[inverse])


def pasted_again(keys: Keys, shortest: int) -> Mask:
    """The copies that chance does not explain, in a list where some lines are equal by chance.

    Either `shortest` different lines come again in the same order, or every line comes an even number of times.
    """
    distances, copies = np.arange(len(keys)) - first_copies(keys), np.zeros(len(keys), bool)
    counts = np.bincount(distances, minlength=1)
    if counts[0] == len(keys) or counts[0] < shortest:
        return copies
    order = np.argsort(keys, kind="stable")
    if len(keys) % 2 == 0 and (keys[order[::2]] == keys[order[1::2]]).all():
        copies[order[1::2]] = True
        return copies
    counts[:shortest] = 0
    for distance in np.argsort(-counts)[:_DISTANCES].tolist():
        if counts[distance] >= shortest:
            edges = np.diff(keys[distance:] == keys[:-distance], prepend=False, append=False)
            runs = np.flatnonzero(edges).reshape(-1, 2) + distance
            for start, stop in runs[runs[:, 1] - runs[:, 0] >= shortest].tolist():
                copies[start:stop] |= len(np.unique(keys[start:stop])) >= shortest
    return copies
