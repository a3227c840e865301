"""Spread risk on bonds and loans (Articles 175, 176 and 180)."""

import numpy as np

from app.engine.arrays import Amounts
from app.engine.capital.market.portfolio import UNRATED, AssetPortfolio, Shocked, SubModule
from app.engine.rules import Rules


def spread_risk(portfolio: AssetPortfolio, durations: Amounts, rules: Rules) -> SubModule:
    """Securitisations are not assessed, and lose all their value. An unknown duration is the caller's to refuse."""
    values = portfolio.values
    factors, classes = np.zeros(len(values)), np.full(len(values), "", dtype=object)
    for (credit, step), members in portfolio.grouped("credit", "step").items():
        classes[members] = credit
        if credit == "securitisation":
            factors[members] = 1.0
        elif credit == "exempt":
            factors[members] = rules["spread.exempt"]
        elif credit:
            floored = np.fmax(durations[members], rules["spread.minimum_duration"])
            factors[members] = _factors(spread_table(credit, step, rules), floored, rules)
    losses, exposed, securitised = values * factors, classes != "", classes == "securitisation"
    parts = {"bonds": exposed & ~securitised, "securitisations": securitised}
    shocks = {name: Shocked.losing(values[part], losses[part]) for name, part in parts.items() if part.any()}
    return SubModule(float(losses.sum()), exposed, losses, shocks)


def spread_table(credit: str, step: int, rules: Rules) -> str:
    """A class has factors of its own for some steps only."""
    quality = "unrated" if step == UNRATED else step
    return f"spread.{credit}.{quality}" if f"spread.{credit}.{quality}.base_0" in rules else f"spread.bond.{quality}"


def _factors(table: str, durations: Amounts, rules: Rules) -> Amounts:
    prefix = f"{table}.base_"
    starts = [int(start) for start in rules.points(prefix)]
    bands = np.maximum(np.searchsorted(starts, durations) - 1, 0)  # a band includes its upper end
    factors = np.zeros(len(durations))
    for band in np.unique(bands):
        start, inside = starts[band], bands == band
        factors[inside] = rules[f"{prefix}{start}"] + rules[f"{table}.slope_{start}"] * (durations[inside] - start)
    return np.minimum(factors, 1)
