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

    def blocking(self) -> "Notice":
        """It is why a headline figure is missing, so it comes first and cannot be accepted."""
        return self.about(blocks=1)

    @property
    def blocks(self) -> bool:
        return "blocks" in self.details

    @property
    def where(self) -> tuple[str, int | None, str]:
        """As `at` was given it. The source is empty if it has no place."""
        match self.details.get("where"):
            case (source, row, column):
                return str(source), int(row) if row else None, str(column)
        return "", None, ""

    @property
    def worth(self) -> float:
        """What mending it would add to the coverage ratio, or 0 where that is not known."""
        worth = self.details.get("worth")
        return worth if isinstance(worth, float) else 0.0

    @property
    def imported_table(self) -> str:
        """The table whose import it tells of, if it does."""
        return str(self.details.get("table", "")) if "source" in self.details else ""


class Code(StrEnum):
    """Called with its details, it gives a notice."""

    def __call__(self, **details: Detail) -> Notice:
        return Notice(self.value, details)


class Refusal(Exception):
    """The data do not allow this calculation."""

    def __init__(self, reason: Notice) -> None:
        super().__init__(reason)
        self.reason = reason
