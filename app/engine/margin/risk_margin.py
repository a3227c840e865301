"""The risk margin by every method, its allocation to lines, and what each assumption does to it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from app.engine.arrays import Amounts, shares
from app.engine.capital.standard_formula import Requirement
from app.engine.margin import simplifications
from app.engine.margin.codes import MarginCode
from app.engine.margin.cost_of_capital import cost_per_unit
from app.engine.margin.projection import Assumptions, OwnRequirement, ReferenceUndertaking, reference_undertakings
from app.engine.margin.simplifications import Estimate, by_duration, by_modules, by_percentage, proportional
from app.engine.notices import Notice, Refusal
from app.engine.undertaking import Undertaking


@dataclass(frozen=True)
class MarginChoices:
    method: str = "modules"
    driver: str = "best_estimate"
    allocation: str = "euler"
    percentages: Mapping[int, float] = field(default_factory=dict)
    # By segment, the simulated SCR(t) of its triangle; or why the full method has none.
    simulated: Mapping[str, Amounts] | Notice = field(default_factory=MarginCode.simulations_not_set)


@dataclass(frozen=True, eq=False)
class Margin:
    amount: float
    by_line: Amounts
    scr: Amounts | None = None
    duration_mismatch: float = 0.0  # included in `amount`
    notices: tuple[Notice, ...] = ()


@dataclass(frozen=True, eq=False)
class Margins:
    """Under one set of assumptions. A method is in `methods`, or in `withheld` with the reason."""

    methods: dict[str, Margin]
    withheld: dict[str, Notice]
    requirement: Requirement  # of method 1, added over the reference undertakings


def risk_margins(
    undertaking: Undertaking, own: OwnRequirement, assumptions: Assumptions, choices: MarginChoices
) -> Margins:
    references = reference_undertakings(undertaking, own, assumptions)
    keys = np.array([_allocation_key(reference, choices.allocation) for reference in references])
    mismatch = np.array([simplifications.duration_mismatch_margin(reference) for reference in references])

    def added(
        method: Callable[[ReferenceUndertaking], Estimate],
        undertakings: list[ReferenceUndertaking] = references,
        keys: Amounts = keys,
    ) -> Margin:
        estimates = [method(reference) for reference in undertakings]
        amounts = np.array([estimate.margin for estimate in estimates]) + mismatch
        projected = [estimate.scr for estimate in estimates if estimate.scr is not None]
        return Margin(
            amount=float(amounts.sum()),
            by_line=amounts @ keys,
            scr=np.sum(projected, axis=0) if projected else None,
            duration_mismatch=float(mismatch.sum()),
            notices=tuple(item for estimate in estimates for item in estimate.notices),
        )

    def percentage() -> Margin:
        by_line = by_percentage(undertaking, choices.percentages)
        return Margin(float(by_line.sum()), by_line)

    def full() -> Margin:
        if isinstance(choices.simulated, Notice):
            raise Refusal(choices.simulated)
        simulated = [replace(reference, simulated=choices.simulated) for reference in references]
        return added(by_modules, simulated, np.array([_allocation_key(one, choices.allocation) for one in simulated]))

    calculations: dict[str, Callable[[], Margin]] = {
        "modules": lambda: added(by_modules),
        "proportional": lambda: added(lambda reference: proportional(reference, choices.driver)),
        "duration": lambda: added(lambda reference: by_duration(reference, choices.driver)),
        "percentage": percentage,
        "full": full,
    }
    methods, withheld = {}, {}
    for name, calculate in calculations.items():
        try:
            methods[name] = calculate()
        except Refusal as refusal:
            withheld[name] = refusal.reason
    first_year = (
        sum(one.requirement.today() for one in references)
        * cost_per_unit(undertaking.discounting, undertaking.rules)[0]
    )
    for name in ("duration", "percentage"):
        # Article 37 has no negative term, so a margin is at least its first one.
        if (margin := methods.get(name)) and margin.amount < first_year * (1 - 1e-9):
            code = MarginCode.chosen_below_first_year if name == choices.method else MarginCode.below_first_year
            found = code(amount=margin.amount, first_year=float(first_year)).at("risk_margin_method")
            methods[name] = replace(margin, notices=(*margin.notices, found))
    charges = [reference.requirement.charges for reference in references]
    together = Requirement({risk: np.sum([part[risk] for part in charges], axis=0) for risk in charges[0]})
    return Margins(methods, withheld, together)


def _allocation_key(reference: ReferenceUndertaking, allocation: str) -> Amounts:
    """Article 37(3): each line's share of one reference undertaking's margin."""
    original = reference.original
    if allocation == "stand_alone":
        return shares(reference.stand_alone())
    contributions = reference.requirement.charges["total"] @ cost_per_unit(original.discounting, original.rules)
    return shares(original.by_line(contributions))
