"""A figure that knows where it came from."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from app.language import N_, _
from app.model.exhibits import TableExhibit
from app.model.recording import read_so_far, recording

Rows = Mapping[str, tuple[int, ...]]  # by table; a triangle is named <kind>.<segment>, and is read whole

SUM = N_("The sum of the figures beneath.")
CORRELATED = N_("√(Σ correlation(i, j) × charge(i) × charge(j)), over the figures beneath.")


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
    rows: Rows = field(default_factory=dict)  # the input rows that it reads
    workings: tuple[str, ...] = ()  # the names of the exhibits that show its calculation
    working: Callable[[], TableExhibit] | None = field(default=None, compare=False)  # its own, made on a click
    # From the name on a row of its working, the figure of one person. It is made on a click, and never exported.
    opens: "Callable[[str], Figure | None] | None" = field(default=None, compare=False)
    segment: str = ""  # for the part of one segment
    unit: str | None = None  # untranslated, if it is not the closing's: years, or "" for a plain number
    inputs: frozenset[str] = frozenset()  # every setting, table and triangle that it rests on, however deep

    def __post_init__(self) -> None:
        object.__setattr__(self, "inputs", self.inputs | read_so_far())

    @property
    def label(self) -> str:
        return " › ".join([*map(_, self.labels), *filter(None, [self.segment])])


Figures = Mapping[str, Figure]  # by name


def without(figures: Mapping[str, Figure], unknown: Collection[str]) -> dict[str, Figure]:
    """Leaves out these figures, and all that rest on them."""
    gone = set(unknown)
    while more := {name for name, one in figures.items() if name not in gone and not gone.isdisjoint(one.parts)}:
        gone |= more
    return {name: one for name, one in figures.items() if name not in gone}


def with_inputs_of_parts(figures: Figures) -> dict[str, Figure]:
    """A figure rests on all that its parts rest on."""

    @cache
    def whole(name: str) -> Figure:
        one = figures[name]
        inputs = one.inputs.union(*(whole(part).inputs for part in one.parts if part in figures))
        return one if inputs == one.inputs else replace(one, inputs=inputs)

    with recording():
        return {name: whole(name) for name in figures}


def part_of(whole: Figure, key: str, label: str, value: float, article: str, formula: str, **more: Any) -> Figure:
    """A figure beneath `whole`, named and labelled after it. It keeps whatever else is not changed."""
    name, labels = f"{whole.name}.{key}", (*whole.labels, label)
    return replace(whole, name=name, value=value, labels=labels, article=article, formula=formula, **more)
