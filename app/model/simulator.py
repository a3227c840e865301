"""The simulations that are kept from one run to the next."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from app.engine.notices import Notice, Refusal
from app.engine.reserving.simulation import Progress

Kept = dict[Hashable, Any]  # a simulation, or the notice of why there is none
Result = TypeVar("Result")


@dataclass(frozen=True)
class Simulator:
    """Takes from `kept` what is still valid. With `progress`, it runs the rest; without, it leaves them pending."""

    kept: Kept
    progress: Progress | None = None
    wanted: set[Hashable] = field(default_factory=set)  # the keys that were asked for

    def once(
        self, key: Hashable, run: Callable[[Progress], Result], part: tuple[int, int] = (0, 1)
    ) -> Result | Notice | None:
        """`key` is all that the result depends on. None means pending."""
        self.wanted.add(key)
        found: Result | Notice | None = self.kept.get(key)
        if found is None and (progress := self.progress):
            try:
                found = run(lambda fraction: progress((part[0] + fraction) / part[1]))
            except Refusal as refusal:
                found = refusal.reason
            self.kept[key] = found
        return found
