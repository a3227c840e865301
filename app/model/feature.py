"""The studies that have tables of their own. Each is computed when the input holds them, with a closing or alone."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from app.closing.reserving.inputs.tables import RESERVING_TABLES
from app.engine.notices import Notice
from app.engine.provisions.segment import Segment
from app.language import N_
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.figures import Figure
from app.model.tables import Declaration
from app.studies.allocation import inputs as allocation
from app.studies.construction import inputs as construction
from app.studies.mortality import inputs as mortality
from app.studies.orsa.inputs import tables as orsa
from app.studies.scenarios.inputs import tables as scenarios
from app.studies.treaty.inputs import tables as treaty

if TYPE_CHECKING:
    from app.closing.reserving.calculate.reserved import Simulator
    from app.closing.reserving.calculate.segments import ReservedSegments
    from app.closing.run import Valuation

# They hold choices that a study may read too, so they do not make the input a closing.
_SHARED = ("segments", "parameters", *(declaration.name for declaration in RESERVING_TABLES))


@dataclass(frozen=True, eq=False)
class FeatureResults:
    """As much of a study as could be computed."""

    figures: dict[str, Figure] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    problems: list[InputError] = field(default_factory=list)
    parts: dict[str, Any] = field(default_factory=dict)  # by name: what its exhibits are made from
    simulated: dict[str, bool] = field(default_factory=dict)  # whether each part that can be simulated has been
    seeds: set[int] = field(default_factory=set)  # of the simulations that were run
    pending: set[str] = field(default_factory=set)  # the parts whose simulation is asked for and not yet run
    refused: dict[str, Any] = field(default_factory=dict)  # by name: what can still be shown of a part that failed


@dataclass(frozen=True, eq=False)
class Sources:
    """What a study may read."""

    closing: Closing
    reserved: "ReservedSegments"
    simulator: "Simulator"
    checkpoint: Callable[[], None]  # to call during long work: it raises if a newer edit has made the run useless
    studies: Mapping[str, FeatureResults]  # those computed before it
    results: "Valuation | None" = None  # for a study that follows the closing, when the closing is complete


@dataclass(frozen=True, eq=False)
class Study:
    name: str  # of its figures, sections, step, chapter and example
    title: str
    tables: tuple[Declaration, ...]
    compute: Callable[[Sources], FeatureResults]
    triangle_kinds: tuple[str, ...] = ()
    feed: Callable[[list[Segment], FeatureResults], list[Segment]] = lambda segments, _findings: segments  # the closing
    feeds: Callable[[Closing], bool] = lambda _closing: False  # whether this closing's figures rest on it
    borrows: tuple[str, ...] = ()  # tables of a closing that it may hold alone, such as the curve
    lasting: tuple[str, ...] = ()  # those of its tables that a roll-forward need not see renewed
    reads_unfinished: bool = False  # whether it is computed while a row of its tables is incomplete or repeated
    needs_tables: bool = True  # if not, one of its settings is enough to start it

    @property
    def choices(self) -> str:
        """The name of its table of choices by segment, if it has one."""
        return f"{self.name}_choices"

    def owns(self, table: str) -> bool:
        return table.partition(".")[0] in (*self.triangle_kinds, *(one.name for one in self.tables))

    def is_in(self, closing: Closing) -> bool:
        if not self.needs_tables and any(key.startswith(f"{self.name}.") for key in closing.settings):
            return True
        return any(map(self.owns, (*closing.tables, *(kind for kind, _segment in closing.triangles))))

    def segments(self, closing: Closing) -> list[str]:
        """Those that its own tables name."""
        names = [row.get("segment") for one in self.tables for row in closing.table(one.name).rows]
        names += [segment for kind, segment in closing.triangles if kind in self.triangle_kinds]
        return [str(name) for name in dict.fromkeys(names) if name]


def _construction(sources: Sources) -> FeatureResults:
    from app.studies.construction.calculate.study import study_construction  # a plain closing never loads it

    return study_construction(sources.closing, sources.reserved, sources.simulator)


def _with_psnem(segments: list[Segment], findings: FeatureResults) -> list[Segment]:
    return [findings.parts[one.name].added_to(one) if one.name in findings.parts else one for one in segments]


CONSTRUCTION = Study(
    "construction",
    N_("Construction"),
    construction.DECLARATIONS,
    _construction,
    ("site_years",),
    _with_psnem,
    feeds=lambda _closing: True,
    lasting=("construction_choices",),
    reads_unfinished=True,
)


def _mortality(sources: Sources) -> FeatureResults:
    from app.studies.mortality.calculate.study import study_mortality

    return study_mortality(sources)


MORTALITY = Study(
    "mortality",
    N_("Experience mortality"),
    mortality.DECLARATIONS,
    _mortality,
    feeds=lambda closing: bool(closing.setting(mortality.VALUES_ANNUITIES)),
    borrows=("mortality_table",),
    lasting=tuple(one.name for one in mortality.DECLARATIONS),
)


def _scenarios(sources: Sources) -> FeatureResults:
    from app.studies.scenarios.calculate.study import study_scenarios

    return study_scenarios(sources)


def _gives_inflation(closing: Closing) -> bool:
    return closing.setting("construction.inflation_source") == "economic_scenarios" and CONSTRUCTION.is_in(closing)


SCENARIOS = Study(
    "scenarios",
    N_("Economic scenarios"),
    scenarios.DECLARATIONS,
    _scenarios,
    feeds=_gives_inflation,
    borrows=("curve", "liquid_weights"),
    lasting=tuple(one.name for one in scenarios.DECLARATIONS),
    needs_tables=False,
)


def _allocation(sources: Sources) -> FeatureResults:
    from app.studies.allocation.calculate.study import study_allocation

    return study_allocation(sources)


ALLOCATION = Study(
    "allocation",
    N_("Capital allocation"),
    allocation.DECLARATIONS,
    _allocation,
    lasting=tuple(one.name for one in allocation.DECLARATIONS),
)


def _treaty(sources: Sources) -> FeatureResults:
    from app.studies.treaty.calculate.study import study_treaties

    return study_treaties(sources)


TREATY = Study(
    "treaty",
    N_("Treaty pricing"),
    treaty.DECLARATIONS,
    _treaty,
    borrows=("curve",),
    lasting=(treaty.PATTERNS, treaty.LIMIT_FACTORS),
)


def _orsa(sources: Sources) -> FeatureResults:
    from app.studies.orsa.calculate.study import study_orsa

    return study_orsa(sources)


ORSA = Study("orsa", N_("ORSA"), orsa.DECLARATIONS, _orsa)

# In the order of calculation: a study may read those before it.
_IN_ORDER = (
    # Those that may feed the closing.
    SCENARIOS,
    CONSTRUCTION,
    MORTALITY,
    # Those that follow it.
    TREATY,
    ALLOCATION,
    ORSA,
)
STUDIES = {study.name: study for study in _IN_ORDER}


def study_of(table: str) -> Study | None:
    return next((study for study in STUDIES.values() if study.owns(table)), None)


def studies_in(closing: Closing) -> list[Study]:
    return [study for study in STUDIES.values() if study.is_in(closing)]


def holds_only_studies(closing: Closing) -> bool:
    """Then there is no closing to compute, and so no curve or segment to ask for."""
    studies = studies_in(closing)
    # A study that may borrow the curve must not turn a closing into a study.
    if "curve" in closing.tables and any("lob" in row for row in closing.table("segments").rows):
        return False
    shared = {*_SHARED, *(name for one in studies for name in one.borrows)}
    if not studies or not all(name in shared or any(one.owns(name) for one in studies) for name in closing.tables):
        return False
    named = {*closing.segments, *(segment for _kind, segment in closing.triangles)}
    return named <= {segment for study in studies for segment in study.segments(closing)}


def following(closing: Closing) -> list[Study]:
    """The studies that this closing does not rest on. They come after it, never stop it, and stay out of its lock."""
    return [] if holds_only_studies(closing) else [study for study in STUDIES.values() if not study.feeds(closing)]


def without_following(closing: Closing) -> Closing:
    return without_studies(closing, following(closing))


def without_studies(closing: Closing, studies: Sequence[Study]) -> Closing:
    prefixes = tuple(f"{study.name}." for study in studies)
    return replace(
        closing,
        settings={key: value for key, value in closing.settings.items() if not key.startswith(prefixes)},
        tables={name: table for name, table in closing.tables.items() if not any(one.owns(name) for one in studies)},
    )
