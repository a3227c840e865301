"""What a project remembers besides its inputs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any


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
    action: str  # changed, replaced (counts of rows), locked, unlocked, rolled, kept, compared, accepted…
    table: str = ""  # `settings`, a table's name, or <kind>.<segment>
    row: str = ""
    column: str = ""
    before: str = ""
    after: str = ""


@dataclass(frozen=True)
class Imports:
    """How her files were read, so that the next ones ask nothing. No figure rests on it."""

    habits: Mapping[str, Any] = field(default_factory=dict)  # her answers, by sheet
    segments: Mapping[str, str] = field(default_factory=dict)  # by the folded name in her files; "" leaves it out
    files: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # by table or triangle: the paths it came from
