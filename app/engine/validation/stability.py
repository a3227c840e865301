"""How far simulated figures depend on the process distribution, the scaling, the seed and the number of paths."""

import math
from dataclasses import dataclass, replace

import numpy as np

from app.engine.arrays import Amounts
from app.engine.reserving.choices import EXPOSURE_MODELS, Sampling
from app.engine.reserving.distribution import Outcomes, Simulated, yearly_losses
from app.engine.reserving.result import Reserving
from app.engine.reserving.simulation import Progress, simulate
from app.engine.validation.verdicts import Judgement, Verdict

PROCESSES = ("gamma", "lognormal", "normal")
SCALINGS = ("none", "additive", "multiplicative")
# Of the one-year value at risk. Up to these a verdict holds, and up to twice these it is doubtful.
CHOICE_TOLERANCE = 0.05
SEED_TOLERANCE = 0.025
_PARTS = (32, 16, 8, 4, 2, 1)
_FEWEST_PATHS = 200


@dataclass(frozen=True)
class Measures:
    mean: Simulated
    deviation: Simulated
    value_at_risk: Simulated
    one_year_deviation: Simulated
    one_year_value_at_risk: Simulated


@dataclass(frozen=True, eq=False)
class Stability:
    sampling: Sampling  # with the scaling that it came to
    processes: dict[str, Measures]  # empty for a model that has its own distribution
    scalings: dict[str, Measures]
    seeds: dict[int, Measures]
    counts: tuple[int, ...]
    convergence: Amounts  # the one-year value at risk, seeds by counts

    @property
    def own(self) -> Measures:
        return self.seeds[self.sampling.seed]

    @property
    def spreads(self) -> Amounts:
        """For each count, the standard deviation between seeds, as a share of the figure."""
        size = abs(self.convergence[:, -1].mean())
        return np.asarray(self.convergence.std(axis=0, ddof=1) / (size or np.inf))

    @property
    def needed(self) -> int:
        """The number of paths at which the seeds would agree within the tolerance."""
        return 1000 * math.ceil(self.sampling.count * (float(self.spreads[-1]) / SEED_TOLERANCE) ** 2 / 1000)

    @property
    def checks(self) -> dict[str, Judgement]:
        own, spread = self.own.one_year_value_at_risk, float(self.spreads[-1])
        names = [*["process"] * bool(self.processes), "scaling", "convergence"]
        if own.value <= 1e-6 * abs(self.own.mean.value):
            return dict.fromkeys(names, Judgement("too_little_data"))
        found = {"process": _largest_change(own, self.processes)} if self.processes else {}
        found["scaling"] = _largest_change(own, self.scalings)
        return found | {"convergence": Judgement(_within(spread, SEED_TOLERANCE), spread)}


def stability(
    reserving: Reserving, sampling: Sampling, seeds: int, confidence: float, threads: int | None, progress: Progress
) -> Stability:
    has_process = reserving.choices.model in ("chain_ladder", *EXPOSURE_MODELS)
    processes = [one for one in PROCESSES if has_process and one != sampling.process]
    runs, done = seeds + len(processes) + len(SCALINGS) - 1, 0
    counts = tuple(sampling.count // part for part in _PARTS if part == 1 or sampling.count // part >= _FEWEST_PATHS)

    def run(chosen: Sampling) -> tuple[Measures, list[float], str]:
        nonlocal done
        sample = simulate(reserving, chosen, None, threads, lambda fraction: progress((done + fraction) / runs))
        done += 1
        losses = next(yearly_losses(sample))
        whole, year = Outcomes(sample.totals), Outcomes(losses)
        at_risk = (whole.value_at_risk(confidence), year.deviation(), year.value_at_risk(confidence))
        # The first paths of a run are a shorter run.
        shorter = [Outcomes(losses[:count]).value_at_risk(confidence).value for count in counts]
        return Measures(whole.mean(), whole.deviation(), *at_risk), shorter, sample.scaling

    by_seed = {seed: run(replace(sampling, seed=seed)) for seed in range(sampling.seed, sampling.seed + seeds)}
    own, _shorter, scaling = by_seed[sampling.seed]
    by_process = {one: run(replace(sampling, process=one))[0] for one in processes}
    return Stability(
        replace(sampling, scaling=scaling),
        {one: by_process.get(one, own) for one in PROCESSES if has_process},
        {one: own if one == scaling else run(replace(sampling, scaling=one))[0] for one in SCALINGS},
        {seed: found[0] for seed, found in by_seed.items()},
        counts,
        np.array([found[1] for found in by_seed.values()]),
    )


def _largest_change(own: Simulated, variants: dict[str, Measures]) -> Judgement:
    """A change that Monte Carlo error could explain does not count against the choice."""
    others = [one.one_year_value_at_risk for one in variants.values()]
    largest = max((one.value - own.value for one in others), key=abs)
    gaps = ((abs(one.value - own.value), math.hypot(one.error, own.error)) for one in others)
    real = [gap for gap, error in gaps if gap > 2 * error]
    return Judgement(_within(max(real, default=0) / own.value, CHOICE_TOLERANCE), largest / own.value)


def _within(change: float, tolerance: float) -> Verdict:
    return "holds" if change <= tolerance else "doubtful" if change <= 2 * tolerance else "rejected"
