"""A figure that knows where it came from."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from app.language import _


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    labels: tuple[str, ...]  # untranslated, from the general to the particular
    article: str = ""
    formula: str = ""  # untranslated
    parts: tuple[str, ...] = ()  # the names of the figures beneath it
    entered: bool = False
    is_ratio: bool = False
    parameters: tuple[str, ...] = ()  # the keys of the legal parameters in its formula, or their beginnings
    rows: Mapping[str, tuple[int, ...]] = field(default_factory=dict)  # the input rows that it reads, by table
    workings: tuple[str, ...] = ()  # the names of the exhibits that show its calculation

    @property
    def label(self) -> str:
        return " › ".join(_(label) for label in self.labels)
