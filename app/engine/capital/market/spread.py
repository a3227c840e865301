"""Spread risk on bonds and loans (Articles 175, 176 and 180)."""

import numpy as np

from app.engine.arrays import Amounts
from app.engine.capital.market.issuers import Standing
from app.engine.capital.market.portfolio import UNRATED, AssetPortfolio, Shocked, SubModule
from app.engine.rules import Rules


def spread_risk(portfolio: AssetPortfolio, durations: Amounts, rules: Rules) -> SubModule:
    """Securitisations are not assessed, and lose all their value. An unknown duration is the caller's to refuse."""
    values = portfolio.values
    factors, classes = np.zeros(len(values)), np.full(len(values), "", dtype=object)
    for (credit, step, standing), members in portfolio.grouped("credit", "step", "standing").items():
        classes[members] = credit
        if credit == "securitisation":
            factors[members] = 1.0
        elif credit == "exempt":
            factors[members] = rules["spread.exempt"]
        elif credit:
            floored = np.fmax(durations[members], rules["spread.minimum_duration"])
            if standing and goes_by_solvency(credit, step, standing):
                factors[members] = _by_solvency(standing, floored, rules)
            else:
                factors[members] = _factors(spread_table(credit, step, rules), floored, rules)
    losses, exposed, securitised = (
        values * factors + portfolio.stated("spread"),
        classes != "",
        classes == "securitisation",
    )
    parts = {"bonds": exposed & ~securitised, "securitisations": securitised}
    shocks = {name: Shocked.losing(values[part], losses[part]) for name, part in parts.items() if part.any()}
    return SubModule(float(losses.sum()), exposed, losses, shocks)


def goes_by_solvency(credit: str, step: int, standing: Standing) -> bool:
    """Article 180(4) to (8). A rating comes first, unless the insurer is below its MCR."""
    return credit in ("bond", "covered") and (step == UNRATED or standing.below_minimum)


def _by_solvency(standing: Standing, durations: Amounts, rules: Rules) -> Amounts:
    """The factors, and not the steps, are interpolated between the two nearest solvency ratios."""

    def at_step(key: str) -> Amounts:
        return _factors(spread_table("bond", round(rules[key]), rules), durations, rules)

    if standing.below_minimum:
        return at_step("spread.below_minimum_step")
    weights = rules.weights("spread.solvency_step", standing.ratio(rules))
    return np.asarray(sum(weight * at_step(key) for key, weight in weights.items()))


def spread_table(credit: str, step: int, rules: Rules) -> str:
    """A class has factors of its own for some steps only."""
    if credit == "regional" and "spread.regional_step" in rules:
        credit, step = "sovereign", round(rules["spread.regional_step"])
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
