"""How often each model's 90 % range held real outcomes, and the rule that widens it.

    python -m benchmarks.calibration SCHEDULE_P.csv [--write]

The file has one row for each line, company and accident year, with `premium_net` and cumulative `paid_1` to `paid_10`.
`--write` replaces resources/validation/calibration.toml.
"""

import argparse
import csv
from collections import defaultdict
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
from scipy.optimize import minimize

from app.bundled import RESOURCES
from app.engine.notices import Refusal
from app.engine.reserving.choices import EXPOSURE_MODELS, Choices, Exposure, Sampling
from app.engine.reserving.selection import MODELS, reserve
from app.engine.reserving.simulation import simulate
from app.engine.reserving.triangle import Triangle
from app.engine.validation.ranges import COVERAGE, SCORE, Widening, calibrated_bounds, empty_share, own_bounds

FOLDS = 10
LEAST_HELD = 0.85  # among the triangles with empty cells
PRIOR_LOSS_RATIO = 0.7
HEADER = """\
# The rule that widens each model's 90 % range. Written by benchmarks/calibration.py; see docs/validation.md.
# Fitted on the paid triangles of accident years 1988 to 1997 in the Schedule P data, which Glenn Meyers, Peng Shi
# and the Casualty Actuarial Society prepared from NAIC filings.
# `held` is the share of outcomes inside the model's own range, and inside the calibrated one for companies left out.
"""


@dataclass(frozen=True)
class Cases:
    """One entry for each triangle that has a range."""

    company: np.ndarray
    line: np.ndarray
    reserve: np.ndarray
    error: np.ndarray
    empty: np.ndarray
    outcome: np.ndarray
    simulated: np.ndarray  # whether the bootstrap's range held the outcome; NaN if it was not run

    def only(self, kept):
        return Cases(*(values[kept] for values in vars(self).values()))

    def own(self):
        return own_bounds(self.reserve, self.error)

    def calibrated(self, rule):
        return calibrated_bounds(self.reserve, self.error, self.empty, rule)

    def inside(self, low, high):
        return (low <= self.outcome) & (self.outcome <= high)

    def scores(self, low, high):
        """The interval score of Gneiting and Raftery (2007): the width, plus 20 times the miss. Lower is better."""
        missed = np.maximum(low - self.outcome, 0) + np.maximum(self.outcome - high, 0)
        return high - low + 2 / (1 - COVERAGE) * missed

    def scaled_score(self, low, high):
        """In money, a few large companies would decide; each in its own unit, a few nearly empty triangles would."""
        return float(np.mean(self.scores(low, high) / (np.abs(self.reserve) + self.error) ** 0.75))


def read_squares(path):
    rows = defaultdict(list)
    with path.open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            rows[row["line"], int(row["company"])].append(row)
    return {
        name: (
            np.array([[float(row[f"paid_{age}"]) for age in range(1, 11)] for row in block]),
            np.array([float(row["premium_net"]) for row in block]),
        )
        for name, block in rows.items()
    }


def cases_of(squares, model, origins=slice(0, 10), simulations=0):
    """The square of these origins is cut at its diagonal, and the outcome is what was then paid up to its last age."""
    found = []
    for (line, company), (square, premiums) in squares.items():
        size = len(square[origins])
        square = square[origins, :size]
        triangle = Triangle.yearly(np.where(np.add.outer(range(size), range(size)) < size, square, np.nan))
        exposures = tuple(map(Exposure, triangle.origins, premiums[origins], [PRIOR_LOSS_RATIO] * size))
        try:
            reserving = reserve(triangle, Choices(model=model, exposures=exposures))
            error = (reserve(triangle, Choices()) if model in EXPOSURE_MODELS else reserving).error
        except Refusal:
            continue
        if error and error.total > 0:
            outcome = square[:, -1].sum() - triangle.latest.sum()
            held = held_by_simulation(reserving, outcome, simulations) if simulations else np.nan
            found.append((company, line, reserving.reserves.sum(), error.total, empty_share(triangle), outcome, held))
    return Cases(*map(np.array, zip(*found, strict=True)))


def held_by_simulation(reserving, outcome, count):
    try:
        totals = simulate(reserving, Sampling(count, yearly=False), threads=1).totals
    except Refusal:
        return np.nan
    low, high = np.quantile(totals, [(1 - COVERAGE) / 2, (1 + COVERAGE) / 2])
    return float(low <= outcome <= high)


def fit(cases):
    """The rule with the lowest score: first on the triangles without an empty cell, then for the others."""
    full, sparse = cases.only(cases.empty == 0), cases.only(cases.empty > 0)
    found = minimize(
        lambda values: full.scaled_score(*full.calibrated(Widening(*values, 0))),
        [1.3, 0.15],
        method="Nelder-Mead",
        bounds=[(0, 5), (0, 1)],
    )
    first = found.x.round(2).tolist()
    rules = (Widening(*first, tenths / 10) for tenths in range(100))

    def rank(rule):
        bounds = sparse.calibrated(rule)
        return max(LEAST_HELD - sparse.inside(*bounds).mean(), 0), sparse.scaled_score(*bounds)

    return min(rules, key=rank)


def left_out(cases, groups):
    """Each group's bounds, by the rule fitted on the other groups."""
    bounds = np.empty((2, len(groups)))
    for group in np.unique(groups):
        bounds[:, groups == group] = cases.only(groups == group).calibrated(fit(cases.only(groups != group)))
    return bounds


def by_company(cases):
    """All the lines of a company fall in one fold."""
    return np.unique(cases.company, return_inverse=True)[1] % FOLDS


def compared(name, cases, bounds):
    own, normal = cases.own(), (cases.reserve - SCORE * cases.error, cases.reserve + SCORE * cases.error)
    held = [f"{100 * cases.inside(*one).mean():.1f} %" for one in (own, normal, bounds)]
    simulated = "" if np.isnan(cases.simulated).all() else f"{100 * np.nanmean(cases.simulated):.1f} %"
    scaled = f"{cases.scaled_score(*bounds) / cases.scaled_score(*own):.2f}"
    in_money = f"{cases.scores(*bounds).sum() / cases.scores(*own).sum():.2f}"
    print("|", " | ".join([name, str(len(cases.outcome)), *held[:2], simulated, held[2], scaled, in_money]), "|")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--write", action="store_true")
    options = parser.parse_args()
    squares, written = read_squares(options.file), [HEADER]
    print("| Model | Triangles | Own | Normal | Simulated | Calibrated | Score ratio, scaled | In money |")
    for model in MODELS:
        cases = cases_of(squares, model, simulations=2000)
        bounds, full = left_out(cases, by_company(cases)), cases.empty == 0
        compared(model, cases, bounds)
        compared("  no empty cell", cases.only(full), bounds[:, full])
        held = ", ".join(f"{cases.inside(*one).mean():.3f}" for one in (cases.own(), bounds))
        rule = "".join(f"{key} = {value}\n" for key, value in asdict(fit(cases)).items())
        written.append(f"[{model}]\n{rule}held = [{held}]\n")

    cases = cases_of(squares, "chain_ladder")
    compared("chain_ladder, each line left out", cases, left_out(cases, cases.line))
    early, late = (cases_of(squares, "chain_ladder", origins) for origins in (slice(0, 5), slice(5, 10)))
    compared(
        "chain_ladder, fitted on the first five origins, tried on the last five", late, late.calibrated(fit(early))
    )
    print(*written[1:], sep="\n")
    if options.write:
        (RESOURCES / "validation" / "calibration.toml").write_text("\n".join(written), encoding="utf-8")


if __name__ == "__main__":
    main()
