"""The engine's two channels: notices for what was assumed, refusals for what cannot be done.

Both carry a code and details. `app.closing.messages` holds the wording.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

Detail = str | int | float | date | tuple[str, ...] | tuple[int, ...]


@dataclass(frozen=True)
class Notice:
    code: str
    details: Mapping[str, Detail] = field(default_factory=dict)

    def about(self, **details: Detail) -> "Notice":
        return Notice(self.code, {**self.details, **details})


def notice(code: str, **details: Detail) -> Notice:
    return Notice(code, details)


class Refusal(Exception):
    """The data do not allow this calculation."""

    def __init__(self, code: str, **details: Detail) -> None:
        super().__init__(code, details)
        self.reason = Notice(code, details)
