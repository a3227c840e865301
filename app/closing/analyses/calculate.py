"""The closing computed again: from today's rules to those of 2027, and under sensitivities."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

from app.closing.analyses.inputs import SENSITIVITIES
from app.closing.analyses.markets import with_equities_fallen, with_rates_shifted
from app.closing.solvency.calculate import Assessment, assess, with_own_funds_moved
from app.closing.underwriting.inputs.business import InsuredBusiness
from app.engine.provisions.segment import Segment
from app.engine.rules import Rules
from app.language import N_
from app.model.errors import InputError
from app.model.results import Checkpoint

# Each change of 2027, with the beginnings of its parameters' keys. The last takes whatever is left.
CHANGES: dict[str, tuple[str, tuple[str, ...]]] = {
    "cost_of_capital": (N_("Cost of capital"), ("risk_margin.cost_of_capital",)),
    "taper": (N_("Taper of the margin"), ("risk_margin.taper",)),
    "extrapolation": (N_("Extrapolation of the curve"), ("extrapolation.", "curve.")),
    "interest": (N_("Interest rate shocks"), ("interest.",)),
    "market_correlation": (N_("Correlation of rates and spreads"), ("correlation.market",)),
    "equity": (N_("Bounds of the symmetric adjustment"), ("equity.",)),
    "concentration": (N_("Concentration on local authorities"), ("concentration.",)),
    "non_proportional": (N_("Non-proportional factor"), ("non_proportional_factor.",)),
    "man_made": (N_("Man-made catastrophes"), ("catastrophe.motor.", "catastrophe.marine.")),
    "natural": (N_("Natural catastrophes"), ("catastrophe.",)),
    "geography": (N_("Geographical diversification"), ("geography.",)),
    "default": (N_("Loans and collateral"), ("default.",)),
    "minimum": (N_("Factors of the MCR"), ("mcr.",)),
    "other": (N_("Other changes"), ("",)),
}


@dataclass(frozen=True)
class Position:
    """None is a figure that cannot be computed."""

    scr: float
    mcr: float
    risk_margin: float | None
    own_funds: float | None

    @property
    def coverage(self) -> float | None:
        return None if self.own_funds is None or not self.scr else self.own_funds / self.scr


@dataclass(frozen=True)
class WalkStep:
    change: str
    position: Position  # with this change and those before it
    unconfirmed: tuple[str, ...]  # the keys of the parameters of this change that the result rests on


@dataclass(frozen=True)
class Walk:
    rules: str  # where it starts
    start: Position
    steps: tuple[WalkStep, ...]


@dataclass(frozen=True)
class Sensitivity:
    key: str  # rates, equities, loss_ratio or reserves
    size: float
    down: Position
    up: Position


@dataclass(frozen=True)
class Analyses:
    walk: Walk | None  # None where a risk is stopped
    base: Position
    sensitivities: tuple[Sensitivity, ...]


def analyse(assessment: Assessment, compared: Assessment, checkpoint: Checkpoint) -> Analyses:
    before, after = sorted((assessment, compared), key=lambda one: one.rules.name)
    walk = None if before.stopped or after.stopped else _walk(before, after, assessment, checkpoint)
    sensitivities = () if assessment.stopped else tuple(_sensitivities(assessment, checkpoint))
    return Analyses(walk, position_of(assessment), sensitivities)


def change_of(key: str) -> str:
    return next(change for change, (_label, starts) in CHANGES.items() if key.startswith(starts))


def position_of(assessment: Assessment) -> Position:
    margin, funds = assessment.margin, assessment.solvency.funds
    amount, eligible = margin.amount if margin else None, funds.for_scr.total if funds else None
    return Position(assessment.scr, assessment.minimum.amount, amount, eligible)


def _walk(before: Assessment, after: Assessment, own: Assessment, checkpoint: Checkpoint) -> Walk:
    business = own.underwriting.business
    old, new = before.rules.parameters, after.rules.parameters
    differing = {key for key in {*old, *new} if key not in old or key not in new or old[key].value != new[key].value}
    read = {*before.rules.used, *after.rules.used}
    # A parameter that neither set reads changes nothing here, so it takes no step.
    changes = sorted({change_of(key) for key in differing & read}, key=list(CHANGES).index)
    steps, done = [], set(CHANGES) - set(changes)
    for change in changes:
        checkpoint()
        done.add(change)
        parameters = {key: one for key, one in old.items() if change_of(key) not in done}
        parameters |= {key: one for key, one in new.items() if change_of(key) in done}
        # Simulations are priced under whole rule sets only, so they switch with the taper.
        simulated = (after if "taper" in done else before).choices.simulated
        rules = Rules(after.rules.name, parameters)
        is_last = change == changes[-1]
        position = position_of(after if is_last else with_own_funds_moved(assess(business, rules, simulated), own))
        unconfirmed = (key for key, one in after.rules.used.items() if one.unconfirmed and key in differing)
        steps.append(WalkStep(change, position, tuple(key for key in unconfirmed if change_of(key) == change)))
    return Walk(before.rules.name, position_of(before), tuple(steps))


def _sensitivities(assessment: Assessment, checkpoint: Checkpoint) -> Iterator[Sensitivity]:
    for key, shocked in _shocks(assessment).items():
        if not (size := assessment.closing[SENSITIVITIES[key]]):
            continue
        positions = []
        for change in (-size, size):
            checkpoint()
            rules = assessment.rules.unread()
            try:
                moved = assess(shocked(change), rules, assessment.choices.simulated)
            except InputError:
                break  # no curve can be extrapolated from the shifted rates; the exhibit names what is left out
            positions.append(position_of(with_own_funds_moved(moved, assessment)))
            del moved  # with a long asset list, two at once take much memory
        else:
            yield Sensitivity(key, size, *positions)


def _shocks(assessment: Assessment) -> Mapping[str, Callable[[float], InsuredBusiness]]:
    """Those that this closing holds the data for."""
    business, closing, market = assessment.underwriting.business, assessment.closing, assessment.market
    rules = assessment.rules.unread()

    def each(change: Callable[[Segment], Segment]) -> InsuredBusiness:
        return replace(business, segments=[one if one.line.is_life else change(one) for one in business.segments])

    shocks: dict[str, Callable[[float], InsuredBusiness]] = {}
    if market.risk:
        shocks["rates"] = lambda shift: replace(business, closing=with_rates_shifted(closing, shift, rules))
    if market.risk and market.risk.equity.exposed.any():
        shocks["equities"] = lambda rise: replace(business, closing=with_equities_fallen(closing, -rise, rules))
    if assessment.undertaking.flows.cover_claims.any():
        shocks["loss_ratio"] = lambda points: each(lambda segment: _with_loss_ratio(segment, points))
    if any(one.payments.any() or one.entered_gross.any() for one in business.segments if not one.line.is_life):
        shocks["reserves"] = lambda rise: each(lambda segment: segment.with_reserves(1 + rise))
    return shocks


def _with_loss_ratio(segment: Segment, points: float) -> Segment:
    return replace(segment, premiums=replace(segment.premiums, loss_ratio=max(segment.premiums.loss_ratio + points, 0)))
