"""What a project remembers besides its inputs."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime


@dataclass(frozen=True)
class KeptFigure:
    value: float
    labels: tuple[str, ...]
    segment: str = ""
    is_ratio: bool = False


@dataclass(frozen=True)
class Lock:
    when: datetime
    who: str
    version: str
    fingerprint: str
    figures: Mapping[str, KeptFigure]


@dataclass(frozen=True)
class JournalEntry:
    """Values are as a file stores them, the same in every language."""

    when: datetime
    who: str
    action: str  # changed, replaced (counts of rows), locked, unlocked, rolled, kept or compared
    table: str = ""  # `settings`, a table's name, or <kind>.<segment>
    row: str = ""
    column: str = ""
    before: str = ""
    after: str = ""
