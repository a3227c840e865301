"""A document as data, from which both the Word file and the PDF are set."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from app.model.documents import Tiles
from app.model.exhibits import Exhibit


@dataclass(frozen=True)
class Heading:
    number: str
    title: str
    level: int
    starts_page: bool = False


@dataclass(frozen=True)
class Passage:
    text: str
    style: Literal["paragraph", "bullet", "alert", "gap", "note"] = "paragraph"  # a gap stands for missing work


Element = Heading | Passage | Tiles | Exhibit


@dataclass(frozen=True)
class Description:
    title: str
    undertaking: str
    subtitle: str
    facts: Mapping[str, str]  # on the cover
    signature: Sequence[str]  # what she fills in by hand
    draft_mark: str  # on every page; empty once nothing is left to do
    is_brief: bool  # it has neither a cover nor a table of contents
    elements: Sequence[Element]
