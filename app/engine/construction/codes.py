"""What this package may say, or refuse for."""

from enum import auto

from app.engine.notices import Code


class ConstructionCode(Code):
    last_site_year_from_premium = auto()
    target_loss_ratio = auto()
    occurrences_not_developed = auto()
    last_site_year_by_chain_ladder = auto()
    site_years_without_claims = auto()
    target_already_exceeded = auto()
    regulatory_needs_premiums = auto()
    target_needs_premiums = auto()
    target_needs_ratio = auto()
