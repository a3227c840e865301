"""What a run of a closing gives: each feature's results, and all their figures, notices and problems."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

from app.engine.notices import Notice
from app.engine.rules import Rules
from app.language import _
from app.model.acceptance import Acceptance, acceptance_of, unexplained
from app.model.closing import UNIT, Closing
from app.model.errors import InputError
from app.model.exhibits import unit_name
from app.model.figures import Figure
from app.model.recording import record
from app.model.simulator import Simulator

Wanted = TypeVar("Wanted")
Checkpoint = Callable[[], None]  # to call during long work: it raises if a newer edit has made the run useless


@dataclass(eq=False)
class FeatureResults:
    """As much as one feature could compute."""

    value: object = None  # what its exhibits and later features start from; they ask for it by its class
    figures: dict[str, Figure] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    problems: list[InputError] = field(default_factory=list)
    simulated: dict[str, bool] = field(default_factory=dict)  # whether each part that can be simulated has been
    seeds: set[int] = field(default_factory=set)  # of the simulations that were run
    pending: set[str] = field(default_factory=set)  # the parts whose simulation is asked for and not yet run
    rules: Rules | None = None  # from the feature that values the closing
    inputs: set[str] = field(default_factory=set)  # all that it read, as the run recorded it


@dataclass(frozen=True, eq=False)
class Explained:
    """An analysis whose cells open on a click. Its figures are not the closing's: none is exported or locked."""

    figures: Mapping[str, Figure] = field(default_factory=dict, kw_only=True)


@dataclass(frozen=True, eq=False)
class Results:
    closing: Closing
    problems: tuple[InputError, ...] = ()
    notices: tuple[Notice, ...] = ()
    known_figures: dict[str, Figure] = field(default_factory=dict)
    features: dict[str, FeatureResults] = field(default_factory=dict)  # by name, without the studies
    studies: dict[str, FeatureResults] = field(default_factory=dict)  # those whose tables the input holds
    analyses: tuple[object, ...] = ()  # they are slower, so they come apart
    explained: Mapping[str, Figure] = field(default_factory=dict)  # their figures, which the window keeps
    to_follow: tuple[str, ...] = ()  # the studies that come after the closing, and are yet to be computed
    rules: Rules | None = None  # those under which the closing was valued, once it has been

    def every(self, kind: type[Wanted]) -> Iterator[Wanted]:
        """The values of this class, the latest first. Whoever takes one rests on what its feature read."""
        yield from (one for one in self.analyses if isinstance(one, kind))
        for one in reversed((*self.features.values(), *self.studies.values())):
            if isinstance(one.value, kind):
                record(one.inputs)
                yield one.value

    def get(self, kind: type[Wanted]) -> Wanted | None:
        return next(self.every(kind), None)

    def __getitem__(self, kind: type[Wanted]) -> Wanted:
        """The value of this class, or else the reason why there is none, raised."""
        if (found := self.get(kind)) is not None:
            return found
        text = _("This needs a whole closing, and the input holds only a study. Add segments and a curve.")
        raise self.problems[0] if self.problems else InputError(text)

    def figure(self, name: str) -> Figure | None:
        """Of the closing, or of an analysis."""
        return self.known_figures.get(name) or self.explained.get(name)

    @property
    def is_closed(self) -> bool:
        return self.rules is not None

    @property
    def is_study(self) -> bool:
        """The input holds only studies, and they were computed."""
        return bool(self.studies) and not self.is_closed and not self.problems

    @property
    def is_finished(self) -> bool:
        return self.is_closed or self.is_study

    @property
    def unit(self) -> str:
        return unit_name(self.closing[UNIT])

    def figures(self) -> dict[str, Figure]:
        """Of the closing and its studies, or of the studies alone. Otherwise the first problem is raised."""
        if self.problems:
            raise self.problems[0]
        return self.known_figures

    @property
    def accepted(self) -> list[Acceptance]:
        """The warnings that she has accepted as they now stand, with her reasons."""
        return [found for one in self.notices if (found := acceptance_of(self.closing, one))]

    @property
    def unexplained(self) -> list[Notice]:
        """The other warnings, the gravest first."""
        return unexplained(self.closing, self.notices)

    def with_notices(self, from_reading: Iterable[Notice]) -> "Results":
        return replace(self, notices=(*from_reading, *self.notices))

    def awaits(self, study: str) -> bool:
        return study in self.to_follow


@dataclass(frozen=True, eq=False)
class Sources:
    """What a feature's calculation may read."""

    results: Results  # of the features before it
    simulator: Simulator
    checkpoint: Checkpoint

    @property
    def closing(self) -> Closing:
        return self.results.closing
