"""A locked closing keeps its figures and refuses edits."""

import math
from collections.abc import Mapping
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


def _awaits_simulation(results: Results, name: str) -> bool:
    """Whether the figure of this name cannot be computed again until the simulations are run."""
    unsimulated = tuple(f"{study}." for study, found in results.studies.items() if found.pending)
    pending = any(one.is_pending for one in results[ReservedSegments].by_segment.values())
    # The chosen margin reaches the balance sheet, deferred taxes, and so the SCR.
    on_margin = results.closing[RISK_MARGIN_METHOD] == "full" or ".full" in name
    return (name.startswith(unsimulated) and name not in results.known_figures) or (pending and on_margin)


def _as_locked(lock: Lock, results: Results) -> tuple[dict[str, Figure], list[Difference]]:
    """The figures with their locked values, and those that differ. One waiting for a simulation cannot be judged."""
    figures = results.known_figures
    kept, found = dict(figures), []
    for name, one in lock.figures.items():
        computed = figures[name].value if name in figures else None
        if computed is not None and math.isclose(computed, one.value, rel_tol=_TOLERANCE, abs_tol=_TOLERANCE):
            continue
        waiting = _awaits_simulation(results, name)
        formula = _WAITING if waiting else _AS_LOCKED
        kept[name] = Figure(name, one.value, one.labels, formula=formula, is_ratio=one.is_ratio, segment=one.segment)
        if not waiting:
            found.append(Difference(kept[name], computed))
    return kept, found


def _notices(closing: Closing, lock: Lock, found: list[Difference]) -> list[Notice]:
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
    figures, changes = _as_locked(lock, results)
    own = results[Valuation]
    valuation = LockedValuation(own.assessment, figures, own.compared, own.compared_figures, tuple(changes))
    return FeatureResults(valuation, figures, _notices(closing, lock, changes))
