"""A step of the window and its pages, as data. Texts are marked with `N_`, and functions return them translated."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from math import inf
from typing import Any, Literal

from app.engine.notices import Notice
from app.model.catalogue import Catalogue
from app.model.closing import Closing
from app.model.exhibits import Exhibit
from app.model.fields import Field, Value
from app.model.needs import Business
from app.model.results import Results
from app.model.tables import Declaration, Row

Key = Field | str  # a name only for an input that the page cannot import, or that has no constant
Offers = Mapping[str, tuple[str, Sequence[str]]]  # by key: the text for no value, and the names to choose from


def name_of(key: Key | Declaration) -> str:
    return key if isinstance(key, str) else key.key if isinstance(key, Field) else key.name


@dataclass(frozen=True)
class Request:
    """What Simulate asks for, if the study does not simulate it by default."""

    part: str  # as the study's findings name it
    asked: Callable[[Closing], Closing]  # the closing with the settings that ask for it


@dataclass(frozen=True)
class Trials:
    """Simulations that have their own button. The next recalculation finds them among those that are kept."""

    note: str
    asked: Callable[[Closing], Closing]
    run: Callable[[Closing, Any, Callable[[float], None]], None]  # given the kept simulations; reports its progress


@dataclass(frozen=True)
class EditButton:
    name: str
    text: str
    edited: Callable[[Closing, Results], Closing]  # never called with stale results


@dataclass(frozen=True)
class ExportButton:
    """Writes a CSV file, even while the closing is incomplete."""

    name: str
    text: str
    file_title: str
    content: Callable[[Closing, Callable[[float], None]], bytes]
    above: str
    under: str


@dataclass(frozen=True)
class RowTree:
    """Rows of several tables, edited as a tree. A node has a name, kind, table, index, row, holder and is_group."""

    name: str
    title: str
    headings: tuple[str, ...]  # of the name, the kind, and each of the figures
    hint: str
    forms: Mapping[str, Sequence[Field]]  # by table; the first field is the name
    additions: Mapping[str, tuple[str, str]]  # by table: the name and the text of the button that adds a row
    nodes: Callable[[Closing], Iterable[Any]]  # each after its holder
    added: Callable[[Closing, str, Any], Closing]  # with a last row in that table, near that node
    removed: Callable[[Closing, Any], Closing]
    moved: Callable[[Closing, Any, Any], Closing]  # into that group
    changed: Callable[[Closing, Any, str, Value | None], Closing]
    relevant: Callable[[Any], Iterable[str]]  # the columns that its form shows
    offers: Callable[[Closing, Any, Sequence[Any]], Offers]  # for one node, among all
    figures: Callable[[Results, Sequence[Any]], Iterable[Sequence[str]]]  # the texts of each node
    remark: Callable[[Results, Any], str]


@dataclass(frozen=True)
class Page:
    exhibits: tuple[str, ...] = ()  # their keys: `summary` shows `<study>.summary`, or `<study>.summary.<part>`
    tables: tuple[Declaration | str, ...] = ()  # edited under the exhibits
    columns: tuple[str, ...] = ()  # in a list of topics: only these of its table, right under the exhibits
    settings: tuple[Key, ...] = ()  # at the side
    choices: tuple[str, ...] = ()  # at the side: columns of the step's `part_table`, for the chosen part
    form: tuple[Key, ...] = ()  # settings that fill the page, each with its help
    simulated: bool = False  # shows the Simulate bar
    request: Request | None = None  # shows it too, for something that is simulated only on request
    trials: Trials | None = None
    empty: str = ""  # what the page needs, while it has no exhibit
    whole: bool = False  # it is the same for every part, so none is offered
    by_segment: bool = False  # its tables show the chosen segment's rows alone
    exclusions: Declaration | None = None  # a click strikes out a link ratio, in the column `exclude` of this table
    prose: bool = False  # the last column of its table holds sentences, which wrap
    varies: bool = False  # offers the `variants` of the step's verdicts
    below: EditButton | ExportButton | RowTree | Literal["imports", "space"] | None = None

    def edits(self, name: str) -> bool:
        """Whether that table or setting is on this page."""
        return name in map(name_of, (*(() if self.columns else self.tables), *self.settings, *self.form))


@dataclass(frozen=True)
class Verdicts:
    """A step's judgement of each reserved segment. The functions are given the section `<step>.<segment>`."""

    line: Callable[[Any], str]  # under every page, here and in the Reserving step
    notices: Callable[[Any], Sequence[Notice]]
    absent: str  # said while no triangle is reserved
    variant_title: str
    variants: Callable[[Any], Mapping[Any, str]]
    plots: Callable[[Any, Any, str], Iterable[Exhibit]]  # drawn only for the window, from a variant and the unit
    joins: str  # the group of the Reserving step that also shows `joining`, after its first page
    joining: Mapping[str, Page]


@dataclass(frozen=True)
class Point:
    letter: str
    title: str
    treatment: str
    settings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Step:
    """A study's step has the study's name. In the functions, a `str` that follows the outcome is the chosen part."""

    name: str
    title: str
    question: str
    groups: Mapping[str, Mapping[str, Page]] = field(default_factory=dict)  # by their titles
    rank: float = inf  # its place in the window. The steps that have none follow, in the catalogue's order
    needs_results: bool = False  # it waits while another step has a problem
    is_ready: Callable[[Results], bool] | None = None  # by default, once its study or the closing is computed
    is_done: Callable[[Results], bool] = lambda _results: True  # once it is ready
    businesses: tuple[Business, ...] = ()  # it is listed only for a mutual that writes one of them, or that asks
    welcome: str = ""  # what the study is for and what it needs, shown until the closing holds it
    starter: Callable[[Closing], Closing] | None = None  # adds first rows, for “Start the study”
    stays_open: Callable[[Closing], bool] | None = None  # shows its pages even without the study's tables
    by_segment: bool = False  # laid out and simulated as Reserving is, with a segment and its choices at the left
    part_table: Declaration | None = None  # if it has several parts: the table whose first column names them
    part_title: str = ""  # instead, if `parts` finds them elsewhere
    # With their labels, given the names of its sections' parts. None keeps those on offer.
    parts: Callable[[Closing, Results, list[str]], Mapping[str, str] | None] | None = None
    headlines: tuple[str, ...] = ()  # the names of the figures under every page
    part_headlines: Callable[[Results, str], Iterable[tuple[str, str]]] | None = None  # instead: titles and texts
    applies: Callable[[str, Closing, Row], bool] | None = None  # whether a key is shown, given the part's choices
    offers: Callable[[Closing], Offers] | None = None  # for the settings that name something in the data
    placeholders: Callable[[Results], Mapping[str, Value | None]] | None = None  # what blank settings stand for
    left_out: tuple[str, ...] = ()  # the keys of the exhibits that no page shows
    salvaged: Callable[[Results, str], Mapping[str, Exhibit]] | None = None  # for a part that has no section
    verdicts: Verdicts | None = None
    self_test: Mapping[Field, Value] = field(default_factory=dict)  # the settings with which the self-test runs it
    # For the closing's own steps.
    sections: tuple[str, ...] = ()  # those that hold its exhibits, if not the one of its name
    settings: Mapping[Key, int] = field(default_factory=dict)  # always in sight, each with its share of the width
    remark: Callable[[Closing], str] | None = None  # under those settings, where there is no page
    points: Sequence[Point] = ()  # the points of an article, as cards beside the pages

    @property
    def pages(self) -> list[Page]:
        return [page for group in self.groups.values() for page in group.values()]

    def edits(self, name: str) -> bool:
        beside = (*self.settings, *(key for point in self.points for key in point.settings))
        return name in map(name_of, beside) or any(page.edits(name) for page in self.pages)

    def check(self, catalogue: Catalogue) -> None:
        """A page is filled only when it is opened, so a misspelt name must be refused before."""
        columns = self.part_table.by_key.keys() if self.part_table else set()
        for page in self.pages:
            unknown = set(map(name_of, page.tables)) - catalogue.tables.keys()
            unknown |= set(map(name_of, (*page.settings, *page.form, *self.settings))) - catalogue.settings.keys()
            if unknown := unknown | (set(page.choices) - columns):
                raise KeyError(f"The step {self.name} names what is not declared: {', '.join(sorted(unknown))}")
