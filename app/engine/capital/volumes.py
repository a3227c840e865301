"""The volumes that the standard formula works on, segment by segment and date by date."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np

from app.engine.arrays import Amounts, Mask
from app.engine.provisions.segment import Segment


@dataclass(frozen=True, eq=False)
class Volumes:
    """Each array is segments by dates."""

    segments: Sequence[Segment]
    net_premium_next: Amounts
    net_premium_last: Amounts
    net_premium_later: Amounts  # discounted
    net_claims: Amounts
    gross_premium_last: Amounts
    gross_premium_previous: Amounts
    gross_provisions: Amounts
    charges: Mapping[str, Amounts] = field(default_factory=dict)  # those that do not come from the volumes above
    volume_factors: Mapping[str, float] = field(default_factory=dict)  # by risk segment; 1 where there is none
    unit_linked_expenses: Amounts | None = None
    absorbed: Amounts | None = None  # the share of each segment's basic SCR that its provisions absorb
    simulated_claims: Amounts | None = None  # the part of `net_claims` whose reserve risk is simulated
    simulated_charge: Amounts | None = None  # which replaces the standard charge on that part

    def stand_alone(self, groups: Mask) -> "Volumes":
        """Today's volumes with one column for each group of segments, in place of the dates."""
        arrays: dict[str, Any] = {
            item.name: value[:, :1] * groups
            for item in fields(self)
            if isinstance(value := getattr(self, item.name), np.ndarray)
        }
        charges = {risk: charge[:, :1] * groups for risk, charge in self.charges.items()}
        return replace(self, charges=charges, **arrays)
