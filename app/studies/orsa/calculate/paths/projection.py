"""The plan projected on many paths at once, a few hundred at a time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields

import numpy as np

from app.closing.curve.inputs import TIMING
from app.engine.arrays import Amounts, Mask, ratio
from app.engine.orsa.accounts import taxable_result
from app.engine.orsa.actions import Action
from app.engine.orsa.investments import Moves
from app.engine.orsa.paths.responses import Measures, beyond_plan, over_plan
from app.engine.orsa.paths.underwriting import PathsUnderwriting, Underwritten
from app.engine.orsa.shocks import Shocks
from app.engine.orsa.underwriting import decided_income
from app.studies.orsa.calculate.paths.year_end import Held, PlannedYearEnd
from app.studies.orsa.calculate.projection import PlanProjection, ProjectedYear
from app.studies.orsa.inputs.settings import CREDIT_LOSS, FIXED_EXPENSES

_MOST_PATHS, _FEWEST_PATHS = 500, 20  # at a time
_MOST_CELLS = 500_000  # in one array, which bounds the memory and the wait for Cancel


@dataclass(frozen=True, eq=False)
class Outcomes:
    """Paths by dates, today first."""

    own_funds: Amounts
    scr: Amounts
    minimum_funds: Amounts
    mcr: Amounts
    result: Amounts  # of the year that ends then; infinite today, which sets no action off

    @property
    def coverage(self) -> Amounts:
        return ratio(self.own_funds, self.scr)

    @property
    def minimum_coverage(self) -> Amounts:
        return ratio(self.minimum_funds, self.mcr)

    @property
    def lowest(self) -> Amounts:
        return np.asarray(self.coverage[:, 1:].min(axis=1))

    def set_off(self, actions: Sequence[Action]) -> Mask:
        """The paths on which one of them at least would be taken."""
        found = [one.is_set_off(self.coverage[:, :-1], self.result[:, :-1]).any(axis=1) for one in actions]
        return np.asarray(np.any(found, axis=0))

    def with_paths(self, paths: Mask, others: "Outcomes") -> "Outcomes":
        arrays = np.array(list(vars(self).values()))
        arrays[:, paths] = list(vars(others).values())
        return Outcomes(*arrays)


class PathsProjection:
    def __init__(
        self, projection: PlanProjection, planned: Sequence[ProjectedYear], shifts: Amounts, most_steps: int = 2
    ) -> None:
        """`planned` are the plan's whole closings, and `shifts` those of the curve on all the paths to come."""
        self._projection, self._opening = projection, projection.opening
        by_date = [np.zeros_like(shifts[:1, 0]), *shifts.transpose(1, 0, 2)]
        self._ends = [PlannedYearEnd(projection, year, by_date[year.rank], most_steps) for year in planned]
        segments = [one.assessment.undertaking.segments for one in planned]
        fixed = self._opening.closing[FIXED_EXPENSES]
        self._underwriting = PathsUnderwriting(segments, projection.plan.business, fixed)
        width = max(len(self._opening.values), len(segments[0]) * self._underwriting.years)
        self._at_once = min(max(_MOST_CELLS // width, _FEWEST_PATHS), _MOST_PATHS)

    def outcomes(
        self, shocks: Shocks, actions: Sequence[Action] = (), progress: Callable[[float], None] = lambda _done: None
    ) -> Outcomes:
        parts = []
        for first in range(0, shocks.count, self._at_once):
            progress(first / shocks.count)
            parts.append(self._project(shocks.taken(slice(first, first + self._at_once)), actions))
        return Outcomes(*np.concatenate(parts, axis=1))

    def _project(self, shocks: Shocks, actions: Sequence[Action]) -> Amounts:
        """The fields of `Outcomes`, by paths by dates."""
        shocks = shocks.changed(lambda values: np.concatenate([np.zeros_like(values[:1]), values]))
        count, today = shocks.count, self._ends[0].planned.standing
        found = np.zeros((len(fields(Outcomes)), count, len(self._ends)))
        found[..., 0] = np.array([[today.own_funds, today.scr, today.minimum_funds, today.mcr, np.inf]]).T
        held, reserves = self._today(shocks), self._underwriting.opening(count)
        waiting = {one: np.arange(count) > 0 for one in actions}
        for rank, end in enumerate(self._ends[1:], start=1):
            self._projection.checkpoint()
            before = Outcomes(*found[..., rank - 1])
            for action in actions:
                taken = waiting[action] & action.is_set_off(before.coverage, before.result)
                shocks, waiting[action] = shocks.plus(action.after(rank - 1), taken), waiting[action] & ~taken
            written = self._underwriting.year(reserves, shocks, rank)
            later, found[-1, :, rank] = self._year(held, written, shocks, rank)
            found[:-1, :, rank] = end.covered(written, held, later, shocks)
            held, reserves = later, written.reserves
        return found[:, 1:]

    def _today(self, shocks: Shocks) -> Held:
        opening, nothing, same = self._opening, np.zeros(shocks.count), np.ones_like(shocks.claims[:, 0])
        values, rates = np.tile(opening.values, (shocks.count, 1)), self._ends[0].response.at(shocks.rates[:, 0])
        shares = same * [one.ceded_share for one in opening.segments]
        return Held(values, nothing + opening.uninvested, nothing, nothing, rates, same, same, nothing + 1, shares)

    def _year(self, before: Held, written: Underwritten, shocks: Shocks, rank: int) -> tuple[Held, Amounts]:
        """What each path holds at the end of the year, and its result."""
        row, end, finance = rank - 1, self._ends[rank], self._projection.plan.finance[rank - 1]
        events = shocks.catastrophe[:, row], shocks.reinsurer[:, row]
        cash = end.planned.technical.cash + finance.other_result + written.cash
        cash += decided_income(written.now.premiums, shocks, rank) - beyond_plan(before.rates["first_year"])
        cash -= self._ends[row].charges.cost_of_events(*events, before.exposed, before.ceded_shares, before.owed)
        income = self._income(before, cash, shocks, rank)
        assert end.planned.accounts
        before_tax = end.planned.accounts.before_tax + beyond_plan(cash + income) - written.provided
        taxable, losses = taxable_result(before_tax, before.tax_losses)
        tax = (finance.tax_rate or 0.0) * taxable
        rates = end.response.at(shocks.rates[:, row])
        added = cash + income - tax + finance.capital + shocks.debt[:, row]
        held = Held(
            *self._invested(before, added, rates, shocks, rank),
            tax_base=before.tax_base + beyond_plan(before_tax - tax),
            tax_losses=losses,
            rates=rates,
            earned=over_plan(written.now.premiums),
            exposed=over_plan(written.coming.premiums / (1 + shocks.tariffs[:, rank])),
            owed=end.charges.owed(written),
            ceded_shares=written.coming.ceded_share,
        )
        return held, before_tax - tax

    def _income(self, before: Held, cash: Amounts, shocks: Shocks, rank: int) -> Amounts:
        opening, rate = self._opening, before.rates["one_year"]
        income = rate * (before.uninvested - opening.borrowed)
        if opening.investments:
            returns = self._projection.plan.finance[rank - 1].returns
            on_credit = shocks.widening(rank - 1) - opening.closing[CREDIT_LOSS]
            income = income + opening.investments.income(before.values, rate, returns, on_credit)
        return income + cash * before.rates["half_year"] if opening.closing[TIMING] == "mid" else income

    def _invested(
        self, before: Held, added: Amounts, rates: Measures, shocks: Shocks, rank: int
    ) -> tuple[Amounts, Amounts]:
        """The value of each line, and what is not in them."""
        if not (investments := self._opening.investments):
            return before.values, before.uninvested + added
        traded = before.values[:, investments.traded].sum(axis=1) + before.uninvested + added
        mix = investments.shifted(self._projection.plan.finance[rank - 1].mix, shocks, rank)
        bought = investments.rebalanced(before.values, np.maximum(traded, 0), mix)
        on_rates = np.exp(rates["log_prices"] - before.rates["log_forwards"])
        return investments.after(bought, Moves.of(on_rates, shocks, rank)), np.minimum(traded, 0)
