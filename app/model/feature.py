"""What a feature declares of itself, and how a study stands to the closing."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property

from app.model.catalogue import Catalogue
from app.model.closing import Closing
from app.model.documents import Chapter
from app.model.doubts import Doubt
from app.model.errors import InputError
from app.model.exhibits import Section
from app.model.fields import Field
from app.model.messages import Notices
from app.model.pages import Step
from app.model.results import FeatureResults, Results, Sources
from app.model.tables import Declaration, TriangleKind


@dataclass(frozen=True, eq=False)
class Feature:
    """It is loaded with every closing, so its functions import anything heavy late."""

    name: str
    inputs: tuple[Field | Declaration | TriangleKind, ...] = ()
    notices: type[Notices] = Notices
    _: KW_ONLY
    listings: tuple[Declaration, ...] = ()  # files that are read into other tables, and are not kept
    checks: Callable[[Closing], Iterable[InputError]] = lambda _closing: ()
    calculate: Callable[[Sources], FeatureResults] | None = None
    values_closing: bool = False  # it is calculated last, and only for a closing that has no problem
    doubts: Callable[[Results], Iterable[Doubt]] = lambda _results: ()  # asked once the closing is computed
    analyse: Callable[[Sources], object] | None = None  # slower work that gives no figure, done on request
    exhibits: Callable[[Results], Iterable[Section]] = lambda _results: ()
    shows: tuple[str, ...] = ()  # the name of every exhibit that it may give; `.*` stands for a segment
    is_keyed: bool = False  # it names its exhibits by their keys: `<name>.<key>`, or `<name>.<key>.<part>`
    headlines: tuple[str, ...] = ()  # its figures in the summary; * stands for a name of hers
    step: Step | None = None
    provides: tuple[object, ...] = ()  # for other layers, which ask for them by class: readers, chapters, exports
    makes_closing: Callable[[Closing], bool] = lambda _closing: False  # whatever tables the studies may borrow

    @property
    def chapters(self) -> list[Chapter]:
        return [one for one in self.provides if isinstance(one, Chapter)]

    def exhibit_names(self, keys: Iterable[str]) -> list[str]:
        return [f"{self.name}.{key}.*" if self.is_keyed else key for key in keys]

    def exhibits_asked(self) -> list[str]:
        """By its pages and its chapters."""
        asked = [key for chapter in self.chapters for key in chapter.exhibits]
        if step := self.step:
            pages = (*step.pages, *(step.verdicts.joining.values() if step.verdicts else ()))
            asked += [*step.left_out, *(key for page in pages for key in page.exhibits)]
        return self.exhibit_names(asked)


@dataclass(frozen=True, eq=False, kw_only=True)
class Study(Feature):
    """It is computed when the input holds its tables, with a closing or alone. Its settings are `<name>.<key>`."""

    title: str
    feeds: Callable[[Closing], bool] = lambda _closing: False  # whether this closing's figures rest on it
    borrows: tuple[Declaration, ...] = ()  # tables of a closing that it may hold alone, such as the curve
    reads_unfinished: bool = False  # whether it is computed while a row of its tables is incomplete or repeated
    needs_tables: bool = True  # if not, one of its settings is enough to start it
    is_keyed: bool = True
    in_blank_workbook: bool = False  # its sheets are there before it is started

    @property
    def choices(self) -> str:
        """The name of its table of choices by segment, if it has one."""
        return f"{self.name}_choices"

    @cached_property
    def _own_tables(self) -> set[str]:
        return {one.name for one in self.inputs if not isinstance(one, Field)}

    def owns(self, table: str) -> bool:
        return table.partition(".")[0] in self._own_tables

    def waits_for(self, problem: InputError) -> bool:
        return not self.reads_unfinished and self.owns(problem.place.table)

    def is_in(self, closing: Closing) -> bool:
        if not self.needs_tables and any(key.startswith(f"{self.name}.") for key in closing.settings):
            return True
        return any(map(self.owns, (*closing.tables, *(kind for kind, _segment in closing.triangles))))

    def segments(self, closing: Closing) -> list[str]:
        return closing.segments_named_in(self.inputs)


def features_of(closing: Closing) -> Sequence[Feature]:
    return closing.catalogue.features


def studies_of(catalogue: Catalogue) -> dict[str, Study]:
    return {one.name: one for one in catalogue.features if isinstance(one, Study)}


def steps_of(catalogue: Catalogue) -> dict[str, Step]:
    """In the window's order."""
    steps = (one.step for one in catalogue.features if one.step)
    return {step.name: step for step in sorted(steps, key=lambda step: step.rank)}


def study_of(catalogue: Catalogue, table: str) -> Study | None:
    return next((study for study in studies_of(catalogue).values() if study.owns(table)), None)


def studies_in(closing: Closing) -> list[Study]:
    return [study for study in studies_of(closing.catalogue).values() if study.is_in(closing)]


def holds_only_studies(closing: Closing) -> bool:
    """Then there is no closing to compute, and so no curve or segment to ask for."""
    studies = studies_in(closing)
    if not studies or any(one.makes_closing(closing) for one in features_of(closing)):
        return False
    allowed = {table for study in studies for table in (*study.inputs, *study.borrows)}
    if not all(one.declaration.shared_with_studies or one.declaration in allowed for one in closing.tables.values()):
        return False
    named = {*closing.segments, *(segment for _kind, segment in closing.triangles)}
    return named <= {segment for study in studies for segment in study.segments(closing)}


def following(closing: Closing) -> list[Study]:
    """The studies that this closing does not rest on. They come after it, never stop it, and stay out of its lock."""
    return (
        []
        if holds_only_studies(closing)
        else [one for one in studies_of(closing.catalogue).values() if not one.feeds(closing)]
    )


def without_following(closing: Closing) -> Closing:
    return without_studies(closing, following(closing))


def without_studies(closing: Closing, studies: Sequence[Study]) -> Closing:
    prefixes = tuple(f"{study.name}." for study in studies)
    return replace(
        closing,
        settings={key: value for key, value in closing.settings.items() if not key.startswith(prefixes)},
        tables={name: table for name, table in closing.tables.items() if not any(one.owns(name) for one in studies)},
    )
