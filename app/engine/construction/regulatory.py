"""The PSNEM of the French accounts: the larger of a multiple of the claims and a share of the premiums."""

from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts
from app.engine.construction.codes import ConstructionCode
from app.engine.construction.provisions import SiteProvisions
from app.engine.notices import Refusal
from app.engine.rules import Rules


@dataclass(frozen=True, eq=False)
class Regulatory:
    """By site year."""

    claims_coefficients: Amounts
    premium_coefficients: Amounts
    claims: Amounts
    premiums: Amounts  # net of acquisition costs

    @property
    def amounts(self) -> Amounts:
        on_claims = self.claims_coefficients * self.claims
        on_premiums = self.premium_coefficients * np.nan_to_num(self.premiums)
        return np.maximum(np.maximum(on_claims, on_premiums), 0)


def regulatory_psnem(provisions: SiteProvisions, rules: Rules) -> Regulatory:
    sites = provisions.sites

    def coefficients(table: str) -> Amounts:
        keys = (f"psnem.{table}.{age}" for age in sites.ages)
        return np.array([rules[key] if key in rules else 0.0 for key in keys])  # noqa: SIM401

    on_claims, on_premiums = coefficients("claims"), coefficients("premiums")
    if (missing := np.isnan(sites.premiums) & (on_premiums > 0)).any():
        raise Refusal(ConstructionCode.regulatory_needs_premiums(years=sites.named(missing)))
    return Regulatory(on_claims, on_premiums, provisions.manifested, sites.premiums - sites.acquisition_costs)
