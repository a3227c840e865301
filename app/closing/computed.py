"""What a part of the standard formula gives, once it is computed from exposures."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from app.closing.figures import Figure
from app.engine.notices import Notice


@dataclass(frozen=True, eq=False)
class Computed:
    charges: Mapping[str, float] = field(default_factory=dict)  # by the risk's name, such as market.equity
    figures: tuple[Figure, ...] = ()  # `scr.<risk>` for each charge, and all that lie beneath them
    notices: tuple[Notice, ...] = ()
    stopped: Mapping[str, Notice] = field(default_factory=dict)  # the risks that cannot be computed, and why
