"""How far the proposed estimate and the paid chain ladder miss what was later paid, and the fit of its weights.

    python -m benchmarks.proposal SCHEDULE_P.csv [--french FOLDER] [--variants]

It prints the recipe that app/engine/reserving/proposal/recipe.py holds. `--variants` tries other memories and cautions.
"""

import argparse
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from scipy.optimize import minimize

from app.engine.notices import Refusal
from app.engine.reserving.choices import Choices
from app.engine.reserving.proposal.estimate import each_method, reserve_as_proposed
from app.engine.reserving.proposal.recipe import FITTED
from app.engine.reserving.proposal.weights import IS_CAPE_COD, METHODS, ON_INCURRED, method_weights
from app.engine.reserving.selection import reserve
from benchmarks.outcomes import GIVEN, PARTS, WHOLE, folds_by_company, french, schedule_p

WEIGHTS = ("incurred", "cape_cod", "maturity", "back_test")
RIDGE = 0.5  # towards equal weights
USABLE = dict(zip(GIVEN, (np.ones(4, bool), ~IS_CAPE_COD, ~ON_INCURRED, ~IS_CAPE_COD & ~ON_INCURRED), strict=True))


@dataclass(frozen=True)
class Trials:
    """One entry for each triangle. The weights do not move a method's reserve, so each is computed once."""

    reserves: np.ndarray  # to the last column, by origin and method
    errors: np.ndarray
    paid_shares: np.ndarray
    outcome: np.ndarray
    chain_ladder: np.ndarray
    is_whole: np.ndarray
    line: np.ndarray
    fold: np.ndarray

    def only(self, kept):
        return Trials(*(values[kept] for values in vars(self).values()))

    def estimates(self, recipe, given="everything"):
        weights = method_weights(self.errors * USABLE[given], self.paid_shares, USABLE[given], recipe)
        return (weights * self.reserves).sum(axis=(1, 2))


def trials_of(cases, recipe=FITTED):
    found = []
    for case, fold in zip(cases, folds_by_company(cases), strict=True):
        proposed, size = reserve_as_proposed(case.paid, case.choices(), None, recipe), case.square[1]
        reserves, shares = np.zeros((WHOLE[1], len(METHODS))), np.zeros(WHOLE[1])
        for column, method in each_method(proposed).items():
            reserves[:size, column] = method.to_last_column
        shares[:size] = proposed.proposal.paid_shares
        ladder = reserve(case.paid, Choices()).reserves.sum()
        is_whole = case.square == WHOLE
        found.append((reserves, proposed.proposal.errors, shares, case.outcome, ladder, is_whole, case.line, fold))
    return Trials(*map(np.array, zip(*found, strict=True)))


def fit(trials, start=FITTED):
    """The least mean relative error. Together, the smaller squares count as much as the whole ones."""
    counts = np.where(trials.is_whole, 1, 1 / len(PARTS))

    def recipe(values):
        return replace(start, **dict(zip(WEIGHTS, values, strict=True)))

    def loss(values):
        estimates = trials.estimates(recipe(values))
        gaps = 2 * (estimates - trials.outcome) / (np.abs(estimates) + trials.outcome)
        return counts @ np.hypot(gaps, 0.05) + RIDGE * values @ values

    return recipe(minimize(loss, np.zeros(len(WEIGHTS)), method="BFGS", tol=1e-2).x.round(1).tolist())


def left_out(trials, groups):
    """By what is given: each group's estimates, under the weights fitted on the other groups."""
    estimates = {given: np.empty(len(groups)) for given in GIVEN}
    for group in np.unique(groups):
        recipe = fit(trials.only(groups != group))
        for given, found in estimates.items():
            found[groups == group] = trials.only(groups == group).estimates(recipe, given)
    return estimates


def errors(estimates, outcome):
    """The median of the relative errors, and all the errors over all the outcomes."""
    missed = np.abs(estimates - outcome)
    return np.array([np.median(missed / np.abs(outcome)), missed.sum() / np.abs(outcome).sum()])


def compared(name, estimates, chain_ladder, outcome):
    own, plain = errors(estimates, outcome), errors(chain_ladder, outcome)
    cells = (f"{100 * own[one]:.1f} % | {100 * plain[one]:.1f} % | {own[one] / plain[one]:.2f}" for one in range(2))
    print("|", " | ".join([name, str(len(outcome)), *cells]), "|")


def as_shipped(name, cases, given="everything"):
    found = []
    for case in cases:
        try:
            proposed = reserve_as_proposed(case.paid, case.choices(given)).to_last_column.sum()
            found.append((proposed, reserve(case.paid, Choices()).reserves.sum(), case.outcome))
        except Refusal:
            continue
    compared(name, *np.array(found).T)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--french", type=Path)
    parser.add_argument("--variants", action="store_true")
    options = parser.parse_args()
    cases = schedule_p(options.file)
    clean = [one for one in cases if one.is_clean]
    trials = trials_of(clean)
    whole = trials.is_whole

    def show(name, estimates, kept=whole):
        compared(name, estimates[kept], trials.chain_ladder[kept], trials.outcome[kept])

    print("| Given | Triangles | Median | Chain ladder | Ratio | In money | Chain ladder | Ratio |")
    by_company = left_out(trials, trials.fold)
    for given, estimates in by_company.items():
        show(f"{given}, companies left out", estimates)
    show("everything, lines left out", left_out(trials, trials.line)["everything"])
    show("everything, smaller squares, companies left out", by_company["everything"], ~whole)
    show("the four methods with equal weights", trials.reserves.sum(axis=1).mean(axis=1))
    for line in np.unique(trials.line):
        show(f"  {line}", by_company["everything"], whole & (trials.line == line))
    awkward = [one for one in cases if one.square == WHOLE and not one.is_clean and one.outcome > 0]
    as_shipped("everything, triangles with empty cells, none fitted", awkward)
    if options.french:
        abroad = list(french(options.french))
        as_shipped("French motor, paid and incurred", [one for one in abroad if one.incurred])
        as_shipped("French motor, paid alone", [one for one in abroad if one.incurred], "paid alone")
        as_shipped("French liability, paid alone", [one for one in abroad if not one.incurred])

    outcome, ladder = trials.outcome[whole], trials.chain_ladder[whole]
    draws = np.random.default_rng(0).integers(len(outcome), size=(2000, len(outcome)))
    medians = [np.median(np.abs(one / outcome - 1)[draws], axis=1) for one in (by_company["everything"][whole], ladder)]
    print("90 % bootstrap interval of the first ratio:", np.quantile(medians[0] / medians[1], [0.05, 0.95]).round(2))
    print(fit(trials))
    for change in ({"memory": 0.5}, {"memory": 1.0}, {"caution": 0.0}, {"caution": 6.0}) if options.variants else ():
        varied = trials_of(clean, replace(FITTED, **change))
        show(str(change), left_out(varied, varied.fold)["everything"])


if __name__ == "__main__":
    main()
