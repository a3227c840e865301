"""How the reference undertaking of Article 38 differs from the undertaking itself."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace


@dataclass(frozen=True)
class Assumptions:
    """With every default, the projection starts from the undertaking's own SCR, market risk aside."""

    separate_activities: bool = False
    no_new_business: bool = False
    no_premium_history: bool = False
    no_bank_exposure: bool = False
    no_operational_history: bool = False
    absolute_provisions: bool = False
    scale_catastrophe: bool = False
    unavoidable_market_risk: float = 0.0
    longest_asset_duration: float | None = None  # given to add the approximation of the duration mismatch

    def one_at_a_time(self) -> Iterator[tuple[str, "Assumptions"]]:
        """From no assumption to these, naming the one that each step adds."""
        so_far = Assumptions()
        for item in fields(self):
            if value := getattr(self, item.name):
                so_far = replace(so_far, **{item.name: value})
                yield item.name, so_far
