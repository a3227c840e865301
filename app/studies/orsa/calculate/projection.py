"""The closing projected over the plan. Each year-end is a closing of its own, valued by the same functions."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from app.closing.accounts.calculate.own_funds import solvency
from app.closing.accounts.inputs import ENTERED_OWN_FUNDS, OWN_FUND_ITEMS, STATUTORY_BALANCE_SHEET, TAX_RATE
from app.closing.curve.inputs import CURVE, TIMING
from app.closing.investments.inputs.asset_list import with_values
from app.closing.investments.inputs.tables import SYMMETRIC_ADJUSTMENT
from app.closing.margin.calculate import Simulated
from app.closing.solvency.calculate import Assessment, assess
from app.closing.underwriting.calculate.catastrophe import Catastrophe
from app.closing.underwriting.inputs.business import InsuredBusiness
from app.engine.arrays import Amounts, ratio
from app.engine.capital.market.prices import adjustment_after_fall
from app.engine.curves.curve import Curve
from app.engine.notices import Notice, Refusal
from app.engine.orsa import accounts
from app.engine.orsa.accounts import RunningTotals, YearAccounts, YearEndPosition
from app.engine.orsa.actions import Action
from app.engine.orsa.investments import Moves, forward_curve
from app.engine.orsa.shocks import PlanShock, Shocks
from app.engine.orsa.underwriting import (
    Technical,
    booked_provisions,
    decided_income,
    shocked_business,
    underwrite,
    with_premiums_in_flows,
)
from app.engine.provisions.segment import Segment
from app.engine.rules import Rules
from app.language import _
from app.model.closing import VALUATION_DATE, Closing
from app.model.errors import InputError
from app.model.recording import Recorded
from app.studies.orsa.calculate import events
from app.studies.orsa.calculate.exposures import absorbing_as, catastrophe_sizes, grown_book
from app.studies.orsa.calculate.opening import Opening, excess_of, standing
from app.studies.orsa.calculate.plan import BusinessPlan
from app.studies.orsa.inputs.settings import CREDIT_LOSS, FIXED_EXPENSES

_MOST_KEPT = 50
INDEX_MEMORY = 3  # the years of the average behind the symmetric adjustment


@dataclass(frozen=True, eq=False)
class ProjectedYear:
    rank: int
    assessment: Assessment
    standing: YearEndPosition
    curve: Curve  # of the markets, before any extrapolation
    values: Amounts  # of the lines of the asset list
    uninvested: float  # all the investments where there is no list; otherwise a debt, once the list is used up
    ledger: RunningTotals = field(default_factory=RunningTotals)
    accounts: YearAccounts | None = None
    technical: Technical = field(default_factory=Technical)
    market_moves: float = 0.0
    default_loss: float = 0.0


class Unprojectable(InputError):
    """A projected closing that cannot be valued."""


@dataclass(frozen=True, eq=False)
class PlanProjection(Recorded):
    opening: Opening
    plan: BusinessPlan
    checkpoint: Callable[[], None]
    # Most stresses leave the exposures as planned, and so their catastrophe charges.
    _catastrophes: dict[Hashable, Mapping[str, Catastrophe]] = field(default_factory=dict)

    @property
    def no_shocks(self) -> Shocks:
        return self.shocks(())

    def shocks(self, shocks: Iterable[PlanShock]) -> Shocks:
        return Shocks.of(shocks, self.plan.years, len(self.opening.segments))

    def years(self, shocks: Shocks) -> list[ProjectedYear]:
        """Today, then each year-end."""
        return self.acting(shocks, ())[0]

    def acting(self, shocks: Shocks, actions: Sequence[Action]) -> tuple[list[ProjectedYear], dict[Action, int]]:
        """The same under management actions, with the year of the plan whose end set each of them off."""
        opening = self.opening
        today = standing(opening.assessment, opening.total, opening.others, opening.assessment.solvency)
        found = [ProjectedYear(0, opening.assessment, today, opening.curve(0), opening.values, opening.uninvested)]
        taken: dict[Action, int] = {}
        for rank in range(self.plan.years):
            self.checkpoint()
            last = found[-1]
            result = last.accounts.result if last.accounts else np.inf
            for action in actions:
                if action not in taken and action.is_set_off(last.standing.coverage, result):
                    taken[action], shocks = rank, shocks.plus(action.after(rank))
            found.append(self._advance(last, shocks))
        return found, taken

    def on_curve(self, year: ProjectedYear, curve: Curve) -> Assessment:
        """The same year-end, with the same market values, valued on another curve."""
        business = year.assessment.underwriting.business
        business = replace(business, closing=business.closing.with_rows(CURVE, self.opening.curve_rows(curve)))
        return self._assessed(business, year.assessment.rules)

    def underwritten(self, before: ProjectedYear, shocks: Shocks) -> tuple[list[Segment], Technical]:
        """The segments at the end of the next year, and its technical account."""
        rank, closing, segments = before.rank + 1, self.opening.closing, []
        fixed, account = closing[FIXED_EXPENSES], Technical()
        now = shocked_business(self.plan.business[rank - 1], shocks, rank, fixed)
        coming = shocked_business(self.plan.business[rank], shocks, rank + 1, fixed, foreseen=True)
        dearer = (1 + shocks.reserves[rank - 1]) * (1 + shocks.inflation[rank - 1])
        for number, segment in enumerate(before.assessment.undertaking.segments):
            if not segment.line.is_life and dearer[number] != 1:
                segment = segment.with_reserves(max(float(dearer[number]), 0.0))
            first = with_premiums_in_flows(self.opening.segments[number], self.plan.years)
            following, own = underwrite(segment, first, rank, now[number], coming[number])
            segments.append(following)
            account += own
        return segments, account

    def _assessed(self, business: InsuredBusiness, rules: Rules) -> Assessment:
        opening, year = self.opening, business.closing.valuation_date.year
        describe, exposures = business.closing.catalogue.describe, (rules, *catastrophe_sizes(business))
        try:
            assessment = assess(business, rules, self._simulated(business.segments), self._catastrophes.get(exposures))
        except InputError as error:
            raise _unprojectable(year, error.text) from None
        assessment = absorbing_as(opening.assessment, assessment)
        if len(self._catastrophes) < _MOST_KEPT:
            self._catastrophes[exposures] = assessment.underwriting.catastrophes
        if reason := next(iter(assessment.stopped.values()), None):
            raise _unprojectable(year, describe(reason))
        if assessment.margin is None:
            raise _unprojectable(year, describe(assessment.margins.withheld[assessment.choices.method]))
        if assessment.scr <= 0:
            raise _unprojectable(year, _("Its SCR is nil, so there is no coverage to measure. Shorten the plan."))
        return assessment

    def valued(self, business: InsuredBusiness, rules: Rules, investments: float) -> tuple[Assessment, YearEndPosition]:
        opening, assessment = self.opening, self._assessed(business, rules)
        closing = assessment.closing
        if (entered := closing[ENTERED_OWN_FUNDS]) is not None:
            moved = excess_of(assessment, investments, opening.others) - opening.excess
            closing = closing.with_settings({ENTERED_OWN_FUNDS: entered + moved})
        requirements = assessment.scr, assessment.minimum.amount
        covered = solvency(closing, assessment.undertaking, assessment.sheet, *requirements, assessment.capital_at_risk)
        return assessment, standing(assessment, investments, opening.others, covered)

    def _advance(self, before: ProjectedYear, shocks: Shocks) -> ProjectedYear:
        opening, rank, row = self.opening, before.rank + 1, before.rank
        finance, investments = self.plan.finance[row], opening.investments
        segments, technical = self.underwritten(before, shocks)
        event, default_loss = self._events(before, shocks)
        technical += event
        earned = np.array([one.premiums.last for one in segments])
        other_result = finance.other_result + float(decided_income(earned, shocks, rank))
        cash = technical.cash - default_loss + other_result

        rate = before.curve.spot(1.0)
        income = accounts.interest_on_cash(before.uninvested, opening.borrowed, float(rate))
        if investments:
            on_credit = np.asarray(shocks.widening(row) - opening.closing[CREDIT_LOSS])
            income += float(investments.income(before.values, rate, finance.returns, on_credit))
        if opening.closing[TIMING] == "mid":
            income += accounts.half_year_interest(cash, before.curve)

        provided = self._booked(segments, rank) - self._booked(before.assessment.undertaking.segments, row)
        year = accounts.accounts_before_tax(technical, provided, default_loss, income, other_result)
        year = before.ledger.taxed(year, finance.tax_rate or 0.0)
        added = income + cash + year.tax + finance.capital + float(shocks.debt[row])
        ledger = before.ledger.after(year, added, provided)

        curve, values, uninvested, moves = opening.curve(rank, shocks.rates[row]), before.values, before.uninvested, 0.0
        if investments:
            traded = float(values[investments.traded].sum()) + uninvested + added
            mix, uninvested = investments.shifted(finance.mix, shocks, rank), min(traded, 0.0)
            bought = investments.rebalanced(values, np.asarray(traded - uninvested), mix)
            expected = forward_curve(before.curve, 1, curve.maturities)
            on_rates = ratio(investments.bonds.revalued(curve), investments.bonds.revalued(expected))
            values = investments.after(bought, Moves.of(on_rates, shocks, rank))
            moves = float(values.sum() - bought.sum())
        else:
            uninvested += added

        total = opening.total_of(values, uninvested)
        closing = self._closing(rank, shocks, curve, values, uninvested, ledger)
        lives = before.assessment.underwriting.business.annuitants.annuities
        annuities = {number: later for number, one in lives.items() if (later := one.a_year_on())}
        growth = max(total / opening.total, 0.0) if opening.total > 0 else 1.0
        business = grown_book(opening.assessment, closing, segments, annuities, growth, rank, shocks.tariffs[rank])
        assessment, stands = self.valued(business, opening.rules(self.plan.days[rank]), total)
        return ProjectedYear(
            rank, assessment, stands, curve, values, uninvested, ledger, year, technical, moves, default_loss
        )

    def _events(self, before: ProjectedYear, shocks: Shocks) -> tuple[Technical, float]:
        multiple, share = float(shocks.catastrophe[before.rank]), float(shocks.reinsurer[before.rank])
        try:
            event = events.catastrophe(before.assessment, multiple) if multiple else None
        except Refusal as refusal:
            reason = self.opening.closing.catalogue.describe(refusal.reason)
            raise _unprojectable(self.plan.days[before.rank + 1].year, reason) from None
        account = event.account if event else Technical()
        failed = events.largest_reinsurer(before.assessment, share, event) if share else None
        return account, failed[1] if failed else 0.0

    def _booked(self, segments: Sequence[Segment], rank: int) -> Amounts:
        factors = self.opening.booking_factors(rank, max(one.years for one in segments))
        return np.asarray(np.sum([booked_provisions(one, factors) for one in segments], axis=0))

    def _closing(
        self, rank: int, shocks: Shocks, curve: Curve, values: Amounts, uninvested: float, ledger: RunningTotals
    ) -> Closing:
        opening, day = self.opening, self.plan.days[rank]
        closing = opening.closing.with_settings({VALUATION_DATE: day, TAX_RATE: self.plan.finance[rank - 1].tax_rate})
        closing = closing.with_rows(CURVE, opening.curve_rows(curve))
        if assets := opening.assessment.market.assets:
            closing = closing.with_table(with_values(assets, values))
            if fall := float(shocks.equities_below_average(rank, INDEX_MEMORY)):
                today = closing[SYMMETRIC_ADJUSTMENT] or 0.0
                adjustment = adjustment_after_fall(today, fall, opening.rules(day))
                closing = closing.with_settings({SYMMETRIC_ADJUSTMENT: adjustment})
        if not (rows := closing[STATUTORY_BALANCE_SHEET].rows):
            return closing
        debt = float(shocks.debt_owed(rank))
        if debt:
            item = "subordinated_liabilities"
            rows = (*rows, {"item": item, "statutory": debt, "solvency": debt})
            closing = closing.with_rows(OWN_FUND_ITEMS, (*closing[OWN_FUND_ITEMS].rows, {"item": item, "amount": debt}))
        added = (
            # Losses carried forward lower the tax that is due on the revaluation.
            {"item": "other_assets", "statutory": ledger.invested, "tax_base": ledger.invested + ledger.tax_losses}
            | {"solvency": uninvested - opening.uninvested},
            {"item": "other_technical_provisions", "statutory": ledger.provisions},
            {"item": "equity", "statutory": ledger.invested - ledger.provisions - debt},
        )
        return closing.with_rows(STATUTORY_BALANCE_SHEET, (*rows, *added))  # type: ignore[arg-type]

    def _simulated(self, segments: Sequence[Segment]) -> Simulated:
        """For the full method: today's simulated charges, in proportion to each triangle's reserve."""
        simulated = self.opening.assessment.choices.simulated
        if isinstance(simulated, Notice):
            return simulated
        return {
            first.name: simulated[first.name] * max(float(ratio(last.payments.sum(), first.payments.sum())), 0.0)
            for first, last in zip(self.opening.segments, segments, strict=True)
            if first.name in simulated
        }


def _unprojectable(year: int, reason: str) -> Unprojectable:
    return Unprojectable(_("The closing of {year} cannot be valued. {reason}").format(year=year, reason=reason))
