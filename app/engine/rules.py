"""A set of legal parameters, which remembers those that a calculation asked for."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import TypeVar

import numpy as np

from app.engine.arrays import Amounts

Result = TypeVar("Result")


@dataclass(frozen=True)
class Parameter:
    value: float
    article: str
    unconfirmed: bool = False
    overridden: bool = False


class Rules:
    """One rule set, for one calculation: `used` then tells which parameters its results rest on."""

    def __init__(self, name: str, parameters: Mapping[str, Parameter]) -> None:
        self.name = name
        self.parameters = parameters
        self.rests_on = frozenset[str]()  # the inputs that chose it
        self._used: set[str] = set()
        self._sought: set[str] = set()  # the keys whose presence was tested
        self._tables: dict[str, dict[float, str]] = {}

    def __getitem__(self, key: str) -> float:
        self._used.add(key)
        return self.parameters[key].value

    def __contains__(self, key: str) -> bool:
        self._sought.add(key)
        return key in self.parameters

    def unread(self) -> "Rules":
        """A copy for another calculation, whose reads do not count among those of this one."""
        return Rules(self.name, self.parameters)

    def reusing(self, kept: list[tuple["Rules", Result]], calculate: Callable[["Rules"], Result]) -> Result:
        """The result of `calculate`, taken from `kept` if it was found there under rules that agree on all it read."""
        found = next((one for one in kept[:] if self._agrees_with(one[0])), None)
        if found is None:
            found = (own := self.unread()), calculate(own)
            kept[:] = [found, *kept[:1]]  # one for each rule set
        self._used |= found[0]._used
        return found[1]

    def _agrees_with(self, read: "Rules") -> bool:
        return (
            all((key in self) == (key in read.parameters) for key in read._sought | read._used)
            and all(self.parameters[key].value == read.parameters[key].value for key in read._used)
            and all(self.points(prefix) == keys for prefix, keys in read._tables.items())
        )

    def correlation(self, matrix: str, risks: Sequence[str]) -> Amounts:
        result = np.eye(len(risks))
        for (row, first), (column, second) in combinations(enumerate(risks), 2):
            key = f"correlation.{matrix}.{first}.{second}"
            mirrored = f"correlation.{matrix}.{second}.{first}"
            result[row, column] = result[column, row] = self[key if key in self else mirrored]
        return result

    def points(self, prefix: str) -> dict[float, str]:
        """The keys that are this prefix and a number, by that number in increasing order."""
        if prefix not in self._tables:
            found = ((float(key[len(prefix) :]), key) for key in self.parameters if key.startswith(prefix))
            self._tables[prefix] = dict(sorted(found))
        return self._tables[prefix]

    def interpolated(self, table: str, position: float) -> float:
        """Linear between the entries `table.<position>`, flat outside them."""
        return float(sum(weight * self[key] for key, weight in self.weights(table, position).items()))

    def weights(self, table: str, position: float) -> dict[str, float]:
        """The one or two entries that an interpolation takes, with their weights."""
        keys = self.points(f"{table}.")
        below = max((point for point in keys if point <= position), default=min(keys))
        above = min((point for point in keys if point >= position), default=max(keys))
        if below == above:
            return {keys[below]: 1.0}
        share = (position - below) / (above - below)
        return {keys[below]: 1 - share, keys[above]: share}

    @property
    def used(self) -> dict[str, Parameter]:
        return {key: parameter for key, parameter in self.parameters.items() if key in self._used}
