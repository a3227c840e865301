"""The engine's two channels: notices for what was assumed, refusals for what cannot be done.

Both carry a code and details. The `messages` of a feature hold the wording.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

Detail = str | int | float | date | tuple[str, ...] | tuple[int, ...]


@dataclass(frozen=True)
class Notice:
    code: str
    details: Mapping[str, Detail] = field(default_factory=dict)

    def about(self, **details: Detail) -> "Notice":
        return Notice(self.code, {**self.details, **details})

    def at(self, source: str, row: int | None = None, column: str = "") -> "Notice":
        """With the place where she can act on it: a setting, a table or a triangle, and a row counted from 1."""
        return self.about(where=(source, str(row or ""), column))


class Code(StrEnum):
    """Called with its details, it gives a notice."""

    def __call__(self, **details: Detail) -> Notice:
        return Notice(self.value, details)


class Refusal(Exception):
    """The data do not allow this calculation."""

    def __init__(self, reason: Notice) -> None:
        super().__init__(reason)
        self.reason = reason
