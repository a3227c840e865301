"""For one reference undertaking: EIOPA's four simplifications (Guideline 62), and the duration mismatch."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts
from app.engine.capital.market.interest import shocked_rates
from app.engine.margin.codes import MarginCode
from app.engine.margin.cost_of_capital import cost_per_unit
from app.engine.margin.projection import ReferenceUndertaking
from app.engine.notices import Notice, Refusal
from app.engine.provisions.dated import DatedFlows
from app.engine.undertaking import Undertaking

# Margelle's own limits on when a best estimate still runs off like the risk, as multiples of today's value.
LOWEST_RUN_OFF = -0.01
DOUBTFUL_RUN_OFF = 1.1
HIGHEST_RUN_OFF = 2.0


@dataclass(frozen=True, eq=False)
class Estimate:
    margin: float
    scr: Amounts | None = None  # by date, where the method projects it
    notices: tuple[Notice, ...] = ()


def by_modules(reference: ReferenceUndertaking) -> Estimate:
    """Method 1."""
    scr = reference.requirement.along_time()
    return Estimate(float(scr @ cost_per_unit(reference.original.discounting, reference.original.rules)), scr)


def proportional(reference: ReferenceUndertaking, driver: str) -> Estimate:
    """Method 2."""
    original = reference.original
    run_off, notices = _run_off(driving_flows(reference, driver).values(original.discounting).sum(axis=0), driver)
    scr = reference.requirement.today() * run_off
    return Estimate(float(scr @ cost_per_unit(original.discounting, original.rules)), scr, notices)


def by_duration(reference: ReferenceUndertaking, driver: str) -> Estimate:
    """Method 3. The taper reduces it in the same ratio as method 2."""
    discounting, rules = reference.original.discounting, reference.original.rules
    flows = driving_flows(reference, driver)
    run_off, notices = _run_off(flows.values(discounting).sum(axis=0), driver)
    tapered_rate = run_off @ cost_per_unit(discounting, rules) / (run_off @ discounting.year_ends[1:])
    capital = reference.requirement.today() * discounting.year_ends[1]
    return Estimate(float(tapered_rate * flows.modified_duration(discounting) * capital), notices=notices)


def by_percentage(undertaking: Undertaking, percentages: Mapping[int, float]) -> Amounts:
    """Method 4, by line."""
    net = dict(zip(undertaking.lines, undertaking.by_line(undertaking.best_estimate.net[:, 0]), strict=True))
    if missing := tuple(line for line in net if line not in percentages and net[line]):
        raise Refusal(MarginCode.percentages_missing(lines=missing))
    if negative := tuple(line for line in net if net[line] < 0):
        raise Refusal(MarginCode.percentage_of_negative(lines=negative))
    return np.array([percentages.get(line, 0.0) * amount for line, amount in net.items()])


def duration_mismatch_margin(reference: ReferenceUndertaking) -> float:
    """For unavoidable market risk, approximated as in QIS5 (Bideault, section 1.3.4)."""
    longest = reference.assumptions.longest_asset_duration
    if longest is None:
        return 0.0
    discounting, rules = reference.original.discounting, reference.original.rules
    flows = driving_flows(reference, "best_estimate")
    provisions = float(flows.present(discounting).sum())
    # The printed formula turns positive again for short liabilities, which have no mismatch.
    if provisions <= 0 or (gap := flows.modified_duration(discounting) - longest) <= 0:
        return 0.0
    rate = float(discounting.curve.spot(longest))
    fall = rate - float(shocked_rates(np.array([rate]), np.array([longest]), "down", rules)[0])  # Article 167
    return rules["risk_margin.cost_of_capital"] * provisions * gap * (gap + 1) / 2 * fall


def driving_flows(reference: ReferenceUndertaking, driver: str) -> DatedFlows:
    flows = reference.original.flows
    return (flows.net_outflows if driver == "claims" else flows.net).of(reference.transferred)


def _run_off(values: Amounts, driver: str) -> tuple[Amounts, tuple[Notice, ...]]:
    """V(t) / V(0), where that means something."""
    if values[0] <= 0 or values.min() < LOWEST_RUN_OFF * values[0]:
        year = 0 if values[0] <= 0 else int(values.argmin())
        raise Refusal(MarginCode(f"negative_{driver}_driver")(year=year, amount=float(values[year])))
    run_off = values / values[0]
    peak = {"year": int(run_off.argmax()), "multiple": float(run_off.max())}
    if run_off.max() > HIGHEST_RUN_OFF:
        raise Refusal(MarginCode(f"growing_{driver}_driver")(**peak))
    notices = [MarginCode.driver_grows(**peak)] if run_off.max() > DOUBTFUL_RUN_OFF else []
    if run_off.min() < 0:
        notices.append(MarginCode.driver_floored())
    return np.maximum(run_off, 0), tuple(notices)
