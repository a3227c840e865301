"""What an outline is made of. Documents that hold the same topic share her text for it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass

from app.filing.documents.description import Element
from app.filing.documents.facts import Facts

# A plain string is a drafted paragraph, or an item of a list if it starts with "- ". She can replace those alone.
Drafted = Iterable[str | Element]
Drafter = Callable[[Facts], Drafted]


@dataclass(frozen=True, eq=False)
class Topic:
    """Its texts are untranslated."""

    key: str
    title: str
    article: str = ""  # of Regulation 2015/35, unless it says otherwise
    asks: str = ""  # what is left for her to write. With it, the document is a draft until she has
    draft: Drafter | None = None
    _: KW_ONLY
    covers: str = ""  # instead of `asks`, where the draft is enough
    in_2027: str = ""  # how the review may change it
    beneath: Sequence["Topic"] = ()
    is_numbered: bool = True


@dataclass(frozen=True)
class Entry:
    number: str
    level: int
    topic: Topic


@dataclass(frozen=True, eq=False)
class Outline:
    topics: Sequence[Topic]
    _: KW_ONLY
    numbers: str = "123456789"  # of its chapters
    is_brief: bool = False
    is_signed: bool = False
    starts_pages: bool = False  # each chapter does
    has_templates: bool = False
    in_2027: str = ""

    def entries(self) -> Iterator[Entry]:
        return _entries(self.topics, iter(self.numbers), 1)


def _entries(topics: Sequence[Topic], numbers: Iterator[str], level: int) -> Iterator[Entry]:
    for topic in topics:
        number = next(numbers) if topic.is_numbered else ""
        yield Entry(number, level, topic)
        below = [f"{number}.{rank}" for rank in range(1, len(topic.beneath) + 1)]
        yield from _entries(topic.beneath, iter(below), level + 1)
