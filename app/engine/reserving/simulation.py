"""Simulating a reserved triangle to run-off, in chunks that each have their own seed."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts, padded
from app.engine.curves.curve import Discounting
from app.engine.notices import Notice, Refusal
from app.engine.reserving.choices import Sampling
from app.engine.reserving.codes import ReservingCode
from app.engine.reserving.draws import BLOCK, Singles
from app.engine.reserving.result import Reserving
from app.engine.reserving.simulation_plan import Plan

Progress = Callable[[float], None]  # may raise, to cancel
_KEPT_BYTES = 16 << 20


@dataclass(frozen=True, eq=False)
class Sample:
    """Years by simulations. Row t holds the payments of year t + 1, and what is reserved at its start."""

    model: str
    scaling: str
    totals: Amounts
    payments: Singles  # no rows unless the actuary reserves again each year
    reserves: Singles
    best_estimates: Singles  # no rows without a curve
    origin_means: Amounts
    origin_deviations: Amounts
    unstable: int
    negative: int
    notices: tuple[Notice, ...]


def simulate(
    reserving: Reserving,
    sampling: Sampling,
    discounting: Discounting | None = None,
    threads: int | None = None,
    progress: Progress = lambda fraction: None,
) -> Sample:
    """Only the curve and the timing of `discounting` count."""
    plan = Plan(reserving, sampling, discounting)
    keep_freed_memory()
    count, years = sampling.count, plan.years * sampling.yearly
    totals = np.empty(count)
    rows = (years, years, years * bool(discounting))
    payments, reserves, best_estimates = (np.empty((height, count), dtype=np.float32) for height in rows)

    def run(first: int) -> Amounts:
        kept = slice(first, min(first + plan.chunk, count))
        size = kept.stop - first
        seed = np.random.SeedSequence(sampling.seed, spawn_key=(first // plan.chunk,))
        with np.errstate(all="ignore"):
            paths = plan.start(np.random.Generator(np.random.SFC64(seed)), -(-size // BLOCK) * BLOCK)
            by_origin = plan.run_off(paths, payments[:, kept], reserves[:, kept], best_estimates[:, kept])[:, :size]
            totals[kept] = by_origin.sum(axis=0)
            by_origin -= plan.own.unselected[:, None] * plan.multipliers[:, None]
            squares = np.einsum("is,is->i", by_origin, by_origin)
        return np.concatenate(
            [by_origin.sum(axis=1), squares, [paths.unstable[:size].sum(), paths.negative[:size].sum()]]
        )

    firsts, sums = range(0, count, plan.chunk), np.zeros(2 * len(plan.multipliers) + 2)
    for done, part in enumerate(in_order(run, firsts, threads)):
        sums += part
        progress((done + 1) / len(firsts))
    if not all(np.isfinite(row).all() for row in (sums, totals, *payments, *reserves, *best_estimates)):
        raise Refusal(ReservingCode.simulation_overflows())

    departures, squares = np.split(sums[:-2] / count, 2)
    means = plan.own.unselected * plan.multipliers + departures
    selected = padded(reserving.payments if plan.scaling != "none" else plan.own.payments, plan.years)
    expected = [selected, np.cumsum(selected[::-1])[::-1], plan.discounting.values(selected)]
    for simulated, targets in zip((reserves, best_estimates), expected[1:], strict=True):
        simulated[:1] = targets[0]
    if plan.scaling != "none":
        means, totals = reserving.reserves, totals + (selected.sum() - totals.mean())
        for simulated, targets in zip((payments, reserves, best_estimates), expected, strict=True):
            simulated += (targets[: len(simulated)] - simulated.mean(axis=1, dtype=float))[:, None]
    deviations = np.sqrt(np.maximum(squares - departures**2, 0) * count / (count - 1))
    arrays = (totals, payments, reserves, best_estimates, means, deviations)
    return Sample(plan.own.fit.model, plan.scaling, *arrays, int(sums[-2]), int(sums[-1]), tuple(plan.notices))


def keep_freed_memory() -> None:
    """The C library of Linux hands a chunk's arrays back to the system, and taking them again cost a third of a run.

    It keeps twice the largest block that it has seen freed, so it is shown one, which is never written to.
    """
    np.empty(_KEPT_BYTES // 2, dtype=np.uint8)


def in_order(run: Callable[[int], Amounts], firsts: range, threads: int | None) -> Iterator[Amounts]:
    threads = threads or os.cpu_count() or 1
    if threads == 1 or len(firsts) == 1:
        yield from map(run, firsts)
        return
    with ThreadPoolExecutor(threads) as pool:
        # A few chunks at a time, so that none is left running for long once the caller gives up.
        for first in range(0, len(firsts), 4 * threads):
            yield from pool.map(run, firsts[first : first + 4 * threads])
