"""Every underwriting and default charge that a closing computes from exposures, under one rule set."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from app.closing.computed import Computed
from app.closing.underwriting.book import Book
from app.closing.underwriting.catastrophe import (
    HEALTH,
    NON_LIFE,
    Catastrophe,
    assess_health_catastrophe,
    assess_non_life_catastrophe,
)
from app.closing.underwriting.default import Default, Mitigation, assess_default
from app.closing.underwriting.geography import Geography, assess_geography
from app.closing.underwriting.lapse import Lapses, assess_lapse, is_entered
from app.closing.underwriting.life import Life, assess_life
from app.engine.arrays import Amounts
from app.engine.capital.counterparty_default import Counterparty
from app.engine.capital.risk_mitigation import (
    UNDERWRITING,
    ceded_best_estimate,
    with_mitigation,
    with_recoverables,
    without_reinsurance,
)
from app.engine.margin.projection import OwnRequirement
from app.engine.notices import Notice, notice
from app.engine.undertaking import Undertaking

# An undertaking's own SCR, given its computed charges and the volume factors of its risk segments.
RequirementOf = Callable[[Undertaking, Mapping[str, float], Mapping[str, float]], OwnRequirement]


@dataclass(frozen=True, eq=False)
class Underwriting:
    book: Book
    undertaking: Undertaking  # as it was given, with its counterparties completed
    computed: Computed  # of all the parts below. Only `charges` still holds the risks that are entered
    catastrophes: Mapping[str, Catastrophe]  # by risk
    lapses: Lapses
    life: Life
    geography: Geography
    default: Default

    @property
    def volume_factors(self) -> dict[str, float]:
        return self.geography.volume_factors

    @property
    def run_offs(self) -> dict[str, Amounts]:
        """Drivers, segments by dates, for the risks whose charge is known at every date."""
        return {risk: one for risk, one in self.life.run_offs.items() if risk not in self.undertaking.entered}


def assess_underwriting(book: Book, undertaking: Undertaking, requirement_of: RequirementOf) -> Underwriting:
    """`undertaking` holds the book's segments, and one counterparty for each row of their table."""
    rules, table = undertaking.rules, book.closing.table("counterparties")
    shared = any(one.share for one in undertaking.counterparties)
    ceded = ceded_best_estimate(undertaking) if shared else 0.0
    if shared:
        undertaking = replace(undertaking, counterparties=with_recoverables(undertaking.counterparties, ceded))

    catastrophes = {NON_LIFE: assess_non_life_catastrophe(book, rules), HEALTH: assess_health_catastrophe(book, rules)}
    lapses, life = assess_lapse(book, undertaking), assess_life(book, undertaking)
    geography = _geography(book, undertaking, requirement_of)
    parts = [*(one.computed for one in catastrophes.values()), lapses.computed, life.computed, geography.computed]
    charges = {risk: amount for part in parts for risk, amount in part.charges.items()}

    counterparties: Sequence[Counterparty] = undertaking.counterparties
    mitigation = None
    if wanted := {index for index, row in enumerate(table.rows) if row.get("share") and "mitigation" not in row}:
        bare = without_reinsurance(undertaking)
        gross = {risk: one.charge.without_reinsurance for risk, one in catastrophes.items() if one.charge}
        gross |= {risk: sum(one.gross for one in found) for risk, found in lapses.segments.items()}
        factors = _geography(book, bare, requirement_of).volume_factors
        before = requirement_of(bare, {**gross, **life.gross_charges}, factors).requirement
        after = requirement_of(undertaking, charges, geography.volume_factors).requirement
        mitigation = Mitigation(*({module: one.today(module) for module in UNDERWRITING} for one in (before, after)))
        counterparties = with_mitigation(counterparties, wanted, mitigation.effect, ceded)
        undertaking = replace(undertaking, counterparties=counterparties)
        parts.append(Computed(notices=_mitigation_notices(undertaking, ceded)))
    default = assess_default(table, counterparties, mitigation, rules)
    computed = _merged([*parts, default.computed], charges, undertaking)
    return Underwriting(book, undertaking, computed, catastrophes, lapses, life, geography, default)


def _geography(book: Book, undertaking: Undertaking, requirement_of: RequirementOf) -> Geography:
    if not book.spreads:
        return Geography(Computed())
    return assess_geography(book, requirement_of(undertaking, {}, {}).volumes, undertaking.rules)


def _mitigation_notices(undertaking: Undertaking, ceded: float) -> tuple[Notice, ...]:
    notices = [] if ceded > 0 else [notice("mitigation_by_share")]
    if risks := tuple(risk for risk in undertaking.entered if risk.partition(".")[0] in UNDERWRITING):
        notices.append(notice("mitigation_without_entered", risks=risks))
    return tuple(notices)


def _merged(parts: Sequence[Computed], charges: Mapping[str, float], undertaking: Undertaking) -> Computed:
    """An entered amount keeps its own figure, and lets the closing go on where the calculation stops."""
    replaced = tuple(f"scr.{risk}." for risk in undertaking.entered)
    return Computed(
        charges,
        tuple(figure for part in parts for figure in part.figures if not f"{figure.name}.".startswith(replaced)),
        tuple(item for part in parts for item in part.notices),
        {risk: why for part in parts for risk, why in part.stopped.items() if not is_entered(risk, undertaking)},
    )
