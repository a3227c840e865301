"""A locked closing keeps its figures and refuses edits."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, replace

from app import __version__
from app.closing.margin.inputs import RISK_MARGIN_METHOD
from app.closing.periods.messages import PeriodNotices
from app.closing.reserving.calculate.segments import ReservedSegments
from app.closing.solvency.valuation import Valuation
from app.engine.notices import Notice
from app.language import N_, _
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.feature import following
from app.model.figures import Figure
from app.model.fingerprint import fingerprint
from app.model.journal import noted, now, user_name
from app.model.records import KeptFigure, Lock
from app.model.results import FeatureResults, Results, Sources

# Another processor may round the last digits otherwise.
_TOLERANCE = 1e-8
_WAITING = N_("As it was locked. Run the simulations to compute it again.")
_AS_LOCKED = N_("As it was locked. This version of Margelle does not compute the same figure.")


@dataclass(frozen=True)
class Difference:
    figure: Figure  # as it was locked
    computed: float | None


def locked(closing: Closing, figures: Mapping[str, Figure]) -> Closing:
    if closing.lock:
        raise InputError(_("This closing is locked already."))
    if not {"scr.total", "risk_margin"} <= set(figures):
        raise InputError(_("There is no SCR or no risk margin to lock. Mend the warnings, or run the simulations."))
    left_open = tuple(f"{study.name}." for study in following(closing))
    kept = {
        name: KeptFigure(one.value, one.labels, one.segment, one.is_ratio)
        for name, one in figures.items()
        if not name.startswith(left_open)
    }
    lock = Lock(now(), user_name(), __version__, fingerprint(closing), kept)
    return noted(replace(closing, lock=lock), "locked", after=lock.fingerprint)


def unlocked(closing: Closing) -> Closing:
    return noted(replace(closing, lock=None), "unlocked")


def refuse_if_locked(before: Closing, after: Closing) -> None:
    """The wording of the report, the closing that it is compared with, and the studies that follow may still change."""
    if before.lock and (after.lock != before.lock or fingerprint(after) != fingerprint(before)):
        raise InputError(_("This closing is locked, so nothing was changed. Unlock it, or roll it forward."))


def awaiting_simulation(
    closing: Closing, figures: Collection[str], margin_is_pending: bool, pending_studies: Iterable[str]
) -> Callable[[str], bool]:
    """Whether the figure of this name cannot be computed again until the simulations are run."""
    # The chosen margin reaches the balance sheet, deferred taxes, and so the SCR.
    needed = closing[RISK_MARGIN_METHOD] == "full"
    prefixes = tuple(f"{name}." for name in pending_studies)
    return lambda name: (
        (name.startswith(prefixes) and name not in figures) or (margin_is_pending and (needed or ".full" in name))
    )


def as_locked(
    lock: Lock, figures: Mapping[str, Figure], waiting: Callable[[str], bool]
) -> tuple[dict[str, Figure], list[Difference]]:
    """The figures with their locked values, and those that differ. One `waiting` for a simulation cannot be judged."""
    kept, found = dict(figures), []
    for name, one in lock.figures.items():
        computed = figures[name].value if name in figures else None
        if computed is not None and math.isclose(computed, one.value, rel_tol=_TOLERANCE, abs_tol=_TOLERANCE):
            continue
        formula = _WAITING if waiting(name) else _AS_LOCKED
        kept[name] = Figure(name, one.value, one.labels, formula=formula, is_ratio=one.is_ratio, segment=one.segment)
        if not waiting(name):
            found.append(Difference(kept[name], computed))
    return kept, found


def lock_notices(closing: Closing, lock: Lock, found: list[Difference]) -> list[Notice]:
    notices = [PeriodNotices.locked(day=lock.when.date(), who=lock.who, version=lock.version)]
    if fingerprint(closing) != lock.fingerprint:
        notices.append(PeriodNotices.locked_inputs_differ())
    if found:
        names = tuple(one.figure.name for one in found)
        notices.append(PeriodNotices.locked_figures_differ(count=len(found), names=names, version=__version__))
    return notices


@dataclass(frozen=True, eq=False)
class LockedValuation(Valuation):
    """Its figures are those of the lock."""

    differences: tuple[Difference, ...]


def lock_differences(results: Results) -> tuple[Difference, ...]:
    return valuation.differences if (valuation := results.get(LockedValuation)) else ()


def lock_results(sources: Sources) -> FeatureResults:
    closing, results = sources.closing, sources.results
    if not (lock := closing.lock):
        return FeatureResults()
    pending = any(one.is_pending for one in results[ReservedSegments].by_segment.values())
    unsimulated = [name for name, study in results.studies.items() if study.pending]
    waiting = awaiting_simulation(closing, results.known_figures, pending, unsimulated)
    figures, changes = as_locked(lock, results.known_figures, waiting)
    own = results[Valuation]
    valuation = LockedValuation(own.assessment, figures, own.compared, own.compared_figures, tuple(changes))
    return FeatureResults(valuation, figures, lock_notices(closing, lock, changes))
