"""What a feature provides to the documents that leave: a chapter of the report, its blocks, or a file of its own."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Literal

from app.engine.notices import Notice
from app.language import N_
from app.model.acceptance import with_reason
from app.model.closing import Closing
from app.model.exhibits import Exhibit, Section, TableExhibit
from app.model.fields import Flag
from app.model.results import Results


@dataclass(frozen=True)
class Text:
    text: str
    style: Literal["paragraph", "heading", "quote", "warning", "note"] = "paragraph"  # a quote is her own words


@dataclass(frozen=True)
class Whole:
    """A table that is never abridged."""

    table: TableExhibit


@dataclass(frozen=True)
class Tiles:
    values: Mapping[str, str]  # by their titles


Block = Text | Whole | Tiles | Exhibit


@dataclass(frozen=True)
class Document:
    title: str
    undertaking: str
    subtitle: str
    facts: Mapping[str, str]  # on the cover
    signature: Sequence[str]  # what she fills in by hand
    footer: str
    chapters: Mapping[str, Sequence[Block]]  # by their titles


class Draft:
    """What a chapter is written from."""

    def __init__(self, results: Results, sections: Mapping[str, Section]) -> None:
        self.results, self.sections, self.catalogue = results, sections, results.closing.catalogue
        self.exhibits = {one.name: one for section in sections.values() for one in section.exhibits}

    def shown(self, *names: str) -> list[Exhibit]:
        """Those that this closing has. A name that no feature declares raises `KeyError`."""
        self.catalogue.check_exhibits(names)
        return [self.exhibits[name] for name in names if name in self.exhibits]

    def worded(self, notices: Iterable[Notice]) -> Iterator[Text]:
        for item in notices:
            text = with_reason(self.results.closing, item)
            yield Text(text, "warning" if self.catalogue.is_warning(item) else "note")

    def notices(self, step: str, segment: str | None = None, warnings_only: bool = False) -> Iterator[Text]:
        own = (item for item in self.results.notices if self.catalogue.messages[item.code].step == step)
        own = (item for item in own if segment in (None, item.details.get("segment")))
        return self.worded(filter(self.catalogue.is_warning, own) if warnings_only else own)


@dataclass(frozen=True)
class Chapter:
    """Its introduction, its exhibits, then what it writes. A study's has the study's name, and gives their keys."""

    key: str
    title: str
    write: Callable[[Draft], Iterable[Block]] = lambda _draft: ()
    _: KW_ONLY
    introduction: str = ""
    exhibits: tuple[str, ...] = ()
    needs_closing: bool = False  # the report of a study alone goes without it
    leads: bool = False  # it comes first; the others follow the catalogue

    @cached_property
    def setting(self) -> Flag:
        help_text = N_("Whether the report has this section.")
        return Flag(f"report.{self.key}", self.title, help_text, default=True, in_lock=False)


@dataclass(frozen=True)
class Export:
    """A file that joins the others when everything is exported."""

    file_name: str
    content: Callable[[Closing, Callable[[float], None]], bytes]  # it reports its progress
    is_wanted: Callable[[Results], bool]
