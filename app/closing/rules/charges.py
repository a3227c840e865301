"""What a part of the standard formula gives, once it is computed from exposures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from app.engine.notices import Notice
from app.model.figures import Figure


@dataclass(frozen=True, eq=False)
class ComputedCharges:
    charges: Mapping[str, float] = field(default_factory=dict)  # by the risk's name, such as market.equity
    figures: tuple[Figure, ...] = ()  # `scr.<risk>` for each charge, and all that lie beneath them
    notices: tuple[Notice, ...] = ()
    stopped: Mapping[str, Notice] = field(default_factory=dict)  # the risks that cannot be computed, and why


def merged(parts: Sequence[ComputedCharges]) -> ComputedCharges:
    return ComputedCharges(
        {risk: amount for part in parts for risk, amount in part.charges.items()},
        tuple(figure for part in parts for figure in part.figures),
        tuple(item for part in parts for item in part.notices),
        {risk: reason for part in parts for risk, reason in part.stopped.items()},
    )
