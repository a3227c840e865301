"""How often each model's 90 % range held real outcomes, and the rule of the calibrated range.

    python -m benchmarks.calibration SCHEDULE_P.csv [--french FOLDER] [--write]

`--write` replaces resources/validation/calibration.toml.
"""

import argparse
from dataclasses import asdict, astuple, dataclass, replace
from pathlib import Path

import numpy as np
from scipy.optimize import minimize

from app.bundled import RESOURCES
from app.engine.notices import Refusal
from app.engine.reserving.choices import EXPOSURE_MODELS, STOCHASTIC_MODELS, Choices, Sampling
from app.engine.reserving.proposal.estimate import reserve_as_proposed
from app.engine.reserving.selection import reserve
from app.engine.reserving.simulation import simulate
from app.engine.validation.ranges import COVERAGE, SCORE, Doubts, Widening, calibrated_bounds, doubts_of, own_bounds
from benchmarks.outcomes import PARTS, WHOLE, folds_by_company, french, schedule_p

# Above 90 %: the companies of one decade share its luck, so no test within it shows all that another may bring.
# Of the triangles without an empty cell, and of the others. They leave each rule near 91 % on the lines left out.
HELD = {"paid alone": (0.925, 0.9), "everything": (0.935, 0.92)}
RULES = {"paid": "paid alone", "incurred": "everything"}  # each with what it is fitted on
# Mack's error keeps at least half its weight, for the triangles whose methods happen to agree.
LIMITS = {"error": (0.5, 5), "shock": (0, 1), "disagreement": (0, 3), "skew": (0, 1)}
LIMITS_WHEN_SPARSE = {"sparseness": (0, 8), "lump": (0, 3)}
HEADER = """\
# The rules of the calibrated 90 % range. Written by benchmarks/calibration.py; see docs/validation.md.
# Fitted on accident years 1988 to 1997 of the Schedule P data, which Glenn Meyers, Peng Shi and the Casualty
# Actuarial Society prepared from NAIC filings.
# `held` is the share of outcomes inside the range, for lines of business left out; `own`, inside each model's own.
"""


@dataclass(frozen=True)
class Trials:
    """One entry for each triangle whose chain ladder has a standard error. Reserves stop at the last column."""

    case: np.ndarray
    doubts: np.ndarray  # a row of `Doubts` each
    beyond: np.ndarray  # the part of the proposed reserve that is paid after the last column
    ladder: np.ndarray
    error: np.ndarray
    outcome: np.ndarray
    is_whole: np.ndarray

    def only(self, kept):
        return Trials(*(values[kept] for values in vars(self).values()))

    @property
    def doubted(self):
        return Doubts(*self.doubts.T)

    def calibrated(self, rule, own=None):
        """By default the proposed estimate's."""
        doubts = self.doubted
        return np.array(calibrated_bounds(doubts, rule, own or own_bounds(doubts.reserve, doubts.error)))

    def own(self):
        return own_bounds(self.ladder, self.error)

    def simply_widened(self):
        """The yardstick: the best rule around the chain ladder that knows only its reserve, error and empty cells."""
        width = SCORE * np.hypot(1.23 * self.error, 0.18 * self.ladder) * (1 + 3.7 * self.doubted.empty)
        low = np.maximum(self.ladder - width, np.where(self.ladder > 0, 0, -np.inf))
        return holding((low, self.ladder + width), self.own())

    def inside(self, bounds):
        return (bounds[0] <= self.outcome) & (self.outcome <= bounds[1])

    def scores(self, bounds):
        """The interval score of Gneiting and Raftery (2007): the width, plus 20 times the miss. Lower is better."""
        low, high = bounds
        missed = np.maximum(low - self.outcome, 0) + np.maximum(self.outcome - high, 0)
        return high - low + 2 / (1 - COVERAGE) * missed

    def scaled_scores(self, bounds):
        """In money, a few large companies would decide; each in its own unit, a few nearly empty triangles would."""
        return self.scores(bounds) / (np.abs(self.ladder) + self.error + self.doubted.usual_origin / 10) ** 0.75


def holding(bounds, own):
    return np.array([np.minimum(bounds[0], own[0]), np.maximum(bounds[1], own[1])])


def trials_of(cases, given):
    found = []
    for case in cases:
        try:
            ladder = reserve(case.paid, Choices())
            if not (ladder.error and ladder.error.total > 0):
                continue
            proposed = reserve_as_proposed(case.paid, case.choices(given))
        except Refusal:
            continue
        doubts, within = doubts_of(proposed), proposed.to_last_column.sum()
        row = astuple(replace(doubts, reserve=within))
        plain = (ladder.reserves.sum(), ladder.error.total)
        found.append((case, row, doubts.reserve - within, *plain, case.outcome, case.square == WHOLE))
    return Trials(*map(np.array, zip(*found, strict=True)))


def fit(trials, given):
    """The lowest score that holds enough outcomes: first on the triangles without an empty cell, then on the others."""
    is_full, rule = trials.doubted.empty == 0, Widening(1, 0.1, 0.5, 0.3, 1, 0.3)
    rule = _fitted(rule, LIMITS, trials.only(is_full), HELD[given][0])
    return _fitted(rule, LIMITS_WHEN_SPARSE, trials.only(~is_full), HELD[given][1])


def _fitted(start, limits, trials, wanted):
    counts = np.where(trials.is_whole, 1, 0.5)

    def rule(values):
        return replace(start, **dict(zip(limits, values, strict=True)))

    def loss(values):
        low, high = bounds = trials.calibrated(rule(values))
        # The share held is smoothed, so that it has a slope.
        depth = np.minimum(trials.outcome - low, high - trials.outcome) / (0.02 * (high - low))
        held = np.where(trials.inside(bounds) & (trials.outcome <= 0), 1, (1 + np.tanh(depth)) / 2)
        short = max(wanted - np.average(held, weights=counts), 0)
        return np.log(np.average(trials.scaled_scores(bounds), weights=counts)) + 100 * short**2

    first = [getattr(start, name) for name in limits]
    found = minimize(loss, first, method="L-BFGS-B", bounds=list(limits.values()), options={"eps": 1e-4})
    return rule(found.x.round(3).tolist())


def left_out(trials, groups, given):
    """Each group's bounds, by the rule fitted on the other groups."""
    bounds = np.empty((2, len(groups)))
    for group in np.unique(groups):
        rule = fit(trials.only(groups != group), given)
        bounds[:, groups == group] = trials.only(groups == group).calibrated(rule)
    return bounds


def lines_of(trials):
    return np.array([one.line for one in trials.case])


def compared(name, trials, bounds, kept=slice(None)):
    trials, bounds = trials.only(kept), bounds[:, kept]
    simple = trials.simply_widened()
    held = (f"{100 * trials.inside(one).mean():.1f} %" for one in (trials.own(), simple, bounds))
    ratios = (f"{score(bounds).sum() / score(simple).sum():.2f}" for score in (trials.scaled_scores, trials.scores))
    print("|", " | ".join([name, str(len(trials.outcome)), *held, *ratios]), "|")


def of_each_model(trials, bounds):
    """The share of outcomes that each model's own range held. Exposure methods take the chain ladder's error."""
    print("| Model | Triangles | Own | Simulated | Calibrated |")
    shares = {}
    for model in (*STOCHASTIC_MODELS, *EXPOSURE_MODELS):
        found = []
        for case, error, calibrated in zip(trials.case, trials.error, bounds.T, strict=True):
            try:
                reserving = reserve(case.paid, replace(case.choices("paid and premiums"), model=model))
            except Refusal:
                continue
            if spread := error if model in EXPOSURE_MODELS else reserving.error and reserving.error.total:
                own = own_bounds(reserving.reserves.sum(), spread)
                ranges = (own, _simulated(reserving), holding(calibrated, own))
                found.append([np.nan if one is None else one[0] <= case.outcome <= one[1] for one in ranges])
        held = np.nanmean(np.array(found, dtype=float), axis=0)
        print("|", " | ".join([model, str(len(found)), *(f"{100 * one:.1f} %" for one in held)]), "|")
        shares[model] = held[0]
    return shares


def _simulated(reserving):
    try:
        totals = simulate(reserving, Sampling(2000, yearly=False), threads=1).totals
    except Refusal:
        return None
    return np.quantile(totals, [(1 - COVERAGE) / 2, (1 + COVERAGE) / 2])


def validated(trials, given):
    """Prints each test of one rule, and gives its bounds with the lines left out."""
    whole, lines = trials.is_whole, lines_of(trials)
    by_line, by_company = (left_out(trials, groups, given) for groups in (lines, folds_by_company(trials.case)))
    compared(f"{given}, proposed, companies left out", trials, by_company, whole)
    compared(f"{given}, proposed, lines left out", trials, by_line, whole)
    compared("  no empty cell", trials, by_line, whole & (trials.doubted.empty == 0))
    compared("  smaller squares", trials, by_line, ~whole)
    compared("  with the part beyond the last column left in", trials, by_line + trials.beyond, whole)
    for line in np.unique(lines):
        compared(f"  {line}", trials, by_line, whole & (lines == line))
    compared(f"{given}, chain ladder, lines left out", trials, holding(by_line, trials.own()), whole)
    return by_line[:, whole]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--french", type=Path)
    parser.add_argument("--write", action="store_true")
    options = parser.parse_args()
    cases, written, found = schedule_p(options.file, (WHOLE, *PARTS[:2])), [HEADER], {}
    print("| Test | Triangles | Mack's own | Simply widened | Calibrated | Score ratio, scaled | In money |")
    for name, given in RULES.items():
        trials = trials_of(cases, given)
        whole, bounds, rule = trials.only(trials.is_whole), validated(trials, given), fit(trials, given)
        found[name] = whole, bounds, rule
        values = asdict(rule) | {"held": round(whole.inside(bounds).mean(), 3)}
        written.append(f"[{name}]\n" + "".join(f"{key} = {value}\n" for key, value in values.items()))
        if options.french:
            abroad = trials_of([one for one in french(options.french) if one.incurred or name == "paid"], given)
            compared(f"{given}, proposed, French squares", abroad, abroad.calibrated(rule))

    whole, bounds, rule = found["paid"]
    with_premiums = trials_of(whole.case, "paid and premiums")
    compared("paid and premiums, proposed, by the rule for paid claims", with_premiums, with_premiums.calibrated(rule))
    shares = of_each_model(whole, bounds)
    written.append("[own]\n" + "".join(f"{model} = {share:.3f}\n" for model, share in shares.items()))
    print(*written[1:], sep="\n")
    if options.write:
        (RESOURCES / "validation" / "calibration.toml").write_text("\n".join(written), encoding="utf-8")


if __name__ == "__main__":
    main()
