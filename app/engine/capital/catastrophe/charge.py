"""A catastrophe charge as a tree, gross and net of reinsurance at every node."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from app.engine.arrays import Amounts
from app.engine.reinsurance.programme import InuringTreaty, Settlement


@dataclass(frozen=True, eq=False)
class Charge:
    name: str
    gross: float  # of the scenarios that were kept
    net: float
    without_reinsurance: float  # the same as gross, unless reinsurance changes which risk is the largest
    parts: tuple["Charge", ...] = ()
    settlement: Settlement | None = None  # of a scenario, which has no parts
    details: Mapping[str, float] = field(default_factory=dict)  # exposure, specified loss, number of claims...

    @property
    def diversification(self) -> float:
        return self.net - sum(part.net for part in self.parts) if self.parts else 0.0

    def walk(self, above: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], "Charge"]]:
        """Every charge with the names that lead to it, each before its parts."""
        path = (*above, self.name)
        yield path, self
        for part in self.parts:
            yield from part.walk(path)


def scenario(name: str, settlement: Settlement, largest_gross: float | None = None, **details: float) -> Charge:
    bare = settlement.gross if largest_gross is None else largest_gross
    return Charge(name, settlement.gross, settlement.net, bare, settlement=settlement, details=details)


def combine(
    name: str, parts: Sequence[Charge | None], correlation: Callable[[list[str]], Amounts] | None = None
) -> Charge | None:
    """By the square-root formula, on the parts that exist. Without a correlation they are independent."""
    present = tuple(part for part in parts if part is not None)
    if not present:
        return None
    matrix = correlation([part.name for part in present]) if correlation else np.eye(len(present))
    amounts = np.array([[part.gross, part.net, part.without_reinsurance] for part in present])
    gross, net, bare = np.sqrt(np.maximum((amounts * (matrix @ amounts)).sum(axis=0), 0)).tolist()
    return Charge(name, gross, net, bare, present)


def adding(*together: str) -> Callable[[list[str]], Amounts]:
    """The correlation under which these parts add up, and the others are independent."""
    return lambda names: np.array([[float(a == b or {a, b} <= set(together)) for b in names] for a in names])


def recoveries_by_treaty(*charges: Charge) -> dict[InuringTreaty, float]:
    """Over all their scenarios."""
    recovered: dict[InuringTreaty, float] = {}
    for _path, node in (step for charge in charges for step in charge.walk()):
        for treaty, amount in node.settlement.recoveries.items() if node.settlement else ():
            recovered[treaty] = recovered.get(treaty, 0.0) + amount
    return recovered
