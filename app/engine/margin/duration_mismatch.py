"""The margin for unavoidable market risk, approximated as in QIS5 (Bideault, section 1.3.4)."""

import numpy as np

from app.engine.capital.market.interest import shocked_rates
from app.engine.margin.projection import ReferenceUndertaking
from app.engine.margin.simplifications import driving_flows
from app.engine.rules import Rules


def duration_mismatch_margin(reference: ReferenceUndertaking) -> float:
    longest = reference.assumptions.longest_asset_duration
    if longest is None:
        return 0.0
    discounting, rules = reference.original.discounting, reference.original.rules
    flows = driving_flows(reference, "best_estimate")
    provisions = float(flows @ discounting.factors)
    # The printed formula turns positive again for short liabilities, which have no mismatch.
    if provisions <= 0 or (gap := discounting.modified_duration(flows) - longest) <= 0:
        return 0.0
    fall = fall_in_rate(float(discounting.curve.spot(longest)), longest, rules)
    return rules["risk_margin.cost_of_capital"] * provisions * gap * (gap + 1) / 2 * fall


def fall_in_rate(rate: float, maturity: float, rules: Rules) -> float:
    """Article 167: by how much the downward shock lowers a spot rate."""
    return rate - float(shocked_rates(np.array([rate]), np.array([maturity]), "down", rules)[0])
