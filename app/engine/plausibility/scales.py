"""Numbers that are out of scale with those around them, and the power of ten that would bring them back."""

import math

import numpy as np

from app.engine.arrays import Amounts, Indices, Mask

_FEWEST_PEERS = 3
_ABOVE_PEERS = 100
_NEIGHBOURS_AGREE = 2  # as a factor between them
_FROM_NEIGHBOURS, _FROM_NEIGHBOURS_AT_AN_END = 30, 200
_DRIFT = 0.15  # in powers of ten: a year's ordinary change, of up to 40 %
_NARROW = 200  # bounds within this factor of each other say where a value should be
_RATE_GAP = 0.008  # beyond three times the steps of the curve nearby
_FLAT_CURVE, _LOWEST_LONG_RATE, _LONG = 0.001, -0.01, 10


def nearest_power(factor: float) -> float:
    return float(10.0 ** round(math.log10(factor)))


def correction(value: float, lowest: float, highest: float) -> float:
    """What a value outside these bounds is most likely to need multiplying by."""
    if highest <= _NARROW * lowest:
        return nearest_power(math.sqrt(lowest * highest) / value)
    factors = [1000.0**power if value < lowest else 1000.0**-power for power in (1, 2, 3)]
    return next((one for one in factors if lowest <= value * one <= highest), factors[0])


def outside(sizes: Amounts, lowest: float, highest: float) -> Mask:
    """Zero and NaN are never outside."""
    return np.asarray((sizes > 0) & ((sizes < lowest) | (sizes > highest)))


def is_shifted(ratios: Amounts) -> Mask:
    """Near 100, 1,000 or a higher power of ten, or near its inverse. A balance may well change by any other factor."""
    powers = np.abs(np.log10(np.where(ratios > 0, ratios, 1)))
    return np.asarray((powers > 1.5) & (np.abs(powers - powers.round()) < _DRIFT))


def above_its_peers(sizes: Amounts) -> tuple[int, float] | None:
    """The largest, if it dwarfs every other, and the next in size."""
    if np.count_nonzero(sizes) <= _FEWEST_PEERS:
        return None
    second, first = np.argpartition(sizes, -2)[-2:].tolist()
    return (first, float(sizes[second])) if sizes[first] > _ABOVE_PEERS * sizes[second] else None


def _neighbours(count: int) -> tuple[Indices, Indices]:
    """Those on either side; for the first and the last, the two nearest."""
    before, after = np.arange(count) - 1, np.arange(count) + 1
    before[0], after[-1] = 2, count - 3
    return before, after


def breaks_in_series(sizes: Amounts, series: Indices) -> Amounts:
    """What its neighbours suggest for each term that is far from both while they agree; NaN for the others.

    `series` numbers the series of each term. The terms of one follow each other, in order.
    """
    expected = np.full(len(sizes), np.nan)
    if len(sizes) < 3:
        return expected
    logs = np.pad(np.log(np.where(sizes > 0, sizes, np.nan)), 2, constant_values=np.nan)
    owners, terms = np.pad(series, 2, constant_values=-1), np.arange(len(sizes)) + 2
    is_first, is_last = owners[terms - 1] != series, owners[terms + 1] != series
    before, after = np.where(is_first, terms + 2, terms - 1), np.where(is_last, terms - 2, terms + 1)
    middle = (logs[before] + logs[after]) / 2
    far = np.abs(logs[terms] - middle) > np.log(
        np.where(is_first | is_last, _FROM_NEIGHBOURS_AT_AN_END, _FROM_NEIGHBOURS)
    )
    agree = np.abs(logs[before] - logs[after]) < math.log(_NEIGHBOURS_AGREE)
    return np.where(far & agree & (owners[before] == series) & (owners[after] == series), np.exp(middle), expected)


def odd_rate(rates: Amounts) -> tuple[int, float] | None:
    """The rate of a curve that is furthest from two neighbours that agree, and what they suggest."""
    if len(rates) < 4:
        return None
    before, after = (rates[one] for one in _neighbours(len(rates)))
    excess = np.minimum(np.abs(rates - before), np.abs(rates - after)) - 3 * np.abs(before - after)
    worst = int(np.argmax(excess))
    return (worst, float(before[worst] + after[worst]) / 2) if excess[worst] > _RATE_GAP else None


def curve_correction(maturities: Amounts, rates: Amounts) -> float | None:
    """100 for percentages that were divided twice, -1 for the wrong sign. No euro curve has looked like either."""
    if maturities.max(initial=0) < _LONG:
        return None
    if 0 < np.abs(rates).max() < _FLAT_CURVE:
        return 100.0
    return -1.0 if rates[maturities >= _LONG].max() < _LOWEST_LONG_RATE else None
