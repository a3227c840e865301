"""One year-end on many paths, from the plan's whole closing at that date."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from app.closing.investments.inputs.tables import SYMMETRIC_ADJUSTMENT
from app.closing.solvency.calculate import Assessment
from app.engine.arrays import Amounts, padded, ratio
from app.engine.capital.market.prices import adjustment_after_fall
from app.engine.capital.standard_formula import Requirement, standard_formula
from app.engine.curves.curve import Curve, Discounting
from app.engine.orsa.accounts import half_year_interest
from app.engine.orsa.investments import forward_curve
from app.engine.orsa.paths.market import PathsMarket, market_module, on_rates
from app.engine.orsa.paths.responses import CurveResponse, Measures, beyond_plan, over_plan
from app.engine.orsa.paths.underwriting import Underwritten
from app.engine.orsa.paths.volumes import Moved, margin_factor, path_volumes
from app.engine.orsa.shocks import Shocks
from app.studies.orsa.calculate.paths.charges import PathsCharges
from app.studies.orsa.calculate.paths.funds import BeforeTax, PathsFunds
from app.studies.orsa.calculate.projection import INDEX_MEMORY, PlanProjection, ProjectedYear, Unprojectable

_MATERIAL = 0.03  # of the basic SCR: life risks then make the margin depend on the whole shape of the curve
_HALVINGS = 4  # of a shift of the curve under which no closing can be valued


@dataclass(frozen=True, eq=False)
class Held:
    """What each path holds at a year-end."""

    values: Amounts  # paths by lines
    uninvested: Amounts
    tax_base: Amounts  # what the years so far have added to it, beyond the plan
    tax_losses: Amounts
    rates: Measures
    earned: Amounts  # factors on the plan, by segment: on the premiums of the year
    exposed: Amounts  # and on the exposures of the next
    owed: Amounts  # on what reinsurers owe
    ceded_shares: Amounts


class PlannedYearEnd:
    def __init__(self, projection: PlanProjection, year: ProjectedYear, shifts: Amounts, most_steps: int) -> None:
        """`shifts` are those of the curve, on all the paths that will be valued."""
        self._projection, self.planned, self._assessment = projection, year, year.assessment
        self._undertaking, self._opening = year.assessment.undertaking, projection.opening
        self._net_flows = self._undertaking.flows.net.amounts.sum(axis=0)
        self.charges = PathsCharges(projection, year)
        self._on_plan = self._measures(year.assessment, year.curve)
        charges = year.standing.charges
        has_lives = charges["life"] + charges["health.slt"] > _MATERIAL * charges["basic"]
        self.response = CurveResponse(self._on_plan, self._shifted, shifts, most_steps, crossed=has_lives)

    def _shifted(self, shift: Amounts) -> Measures:
        for halvings in range(_HALVINGS + 1):
            self._projection.checkpoint()
            curve = self._opening.curve(self.planned.rank, shift / 2**halvings)
            try:
                found = self._measures(self._projection.on_curve(self.planned, curve), curve)
            except Unprojectable:
                if halvings == _HALVINGS:
                    raise
            else:
                break
        return {key: one + (found[key] - one) * 2**halvings for key, one in self._on_plan.items()}

    def _measures(self, assessment: Assessment, curve: Curve) -> Measures:
        """All that a year-end takes from its curve. What compounds is held as a logarithm."""
        assert assessment.margin
        undertaking, market = assessment.undertaking, assessment.market
        estimate, factors = undertaking.best_estimate, undertaking.valuation_discounting.factors
        found = {
            "log_factors": np.log(factors),
            "beyond_flows": estimate.net[:, 0].sum() - self._net_flows @ factors,
            "first_year": undertaking.flows.net.amounts[:, 0].sum(),  # listed flows carry interest to their date
            "net": estimate.net[:, 0],
            "net_claims": estimate.net_incurred[:, 0],
            "later": assessment.own.volumes.net_premium_later[:, 0],
            "gross": estimate.gross[:, 0],
            "cover": estimate.premiums[:, 0],
            "ceded_cover": estimate.ceded_premiums[:, 0],
            "margin": np.asarray(assessment.margin.amount),
            "one_year": curve.spot(1.0),
            "half_year": np.asarray(half_year_interest(1.0, curve)),
            **{risk: charge[:, 0] for risk, charge in assessment.own.volumes.charges.items()},
        }
        if market.assets and market.risk:
            found |= on_rates(market.risk, market.assets.portfolio, undertaking.discounting)
        if investments := self._opening.investments:
            today = investments.portfolio.values
            for key, one in (("log_prices", curve), ("log_forwards", forward_curve(curve, 1, curve.maturities))):
                found[key] = np.log(np.where(today == 0, 1.0, ratio(investments.bonds.revalued(one), today)))
        return found

    @cached_property
    def _funds(self) -> PathsFunds:
        return PathsFunds(self.planned)

    @cached_property
    def _market(self) -> PathsMarket | None:
        assets, risk = self._opening.assessment.market.assets, self._assessment.market.risk
        return PathsMarket(assets.portfolio, risk, self._assessment.rules) if assets and risk else None

    def covered(self, written: Underwritten, before: Held, held: Held, shocks: Shocks) -> Amounts:
        """The eligible own funds, the SCR, those eligible for the MCR, and the MCR, each by path."""
        rates, years, rank = held.rates, written.cover.shape[-1], self.planned.rank
        factors = np.exp(rates["log_factors"])
        near = np.pad(factors, ((0, 0), (0, max(years - factors.shape[1], 0))))[:, None, :years]
        claims = self._net_claims(written)
        net_flows = claims + written.cover - written.ceded_cover
        more = (net_flows * near).sum(axis=-1)
        provisions = rates["beyond_flows"] + (self._net_flows * factors).sum(axis=1) + more.sum(axis=1)

        invested = beyond_plan(held.values.sum(axis=1) + held.uninvested)
        assets = np.maximum(over_plan(self.planned.standing.investments + invested), 0)
        lapses = self.charges.lapses(written, near, rates)
        growth = self.charges.factors(written, held.exposed, held.values, assets)
        growth = {risk: over_plan(charge)[:, None] for risk, charge in lapses.items()} | growth
        moved = self._moved(written, claims, before, growth)
        margin = rates["margin"] * margin_factor(self._assessment.references, moved, self._assessment.choices.method)

        charges = {risk: (rates[risk] * growth.get(risk, 1.0)).sum(axis=1) for risk in self._charged} | lapses
        today = replace(
            moved,
            later=over_plan(rates["later"]),
            net_claims=(beyond_plan(rates["net_claims"]) + (claims * near).sum(axis=-1))[..., None],
            gross_provisions=beyond_plan(rates["gross"])[..., None] + moved.gross_provisions[..., :1],
        )
        requirement = self._requirement(today, charges, held, net_flows.sum(axis=1), shocks)
        debt = shocks.debt_owed(rank)
        excess = invested - beyond_plan(provisions + margin) - debt
        linear = (beyond_plan(rates["net"]) + more) * self._funds.on_provisions
        linear += (written.written * moved.retained_last - 1) * self._funds.on_premiums
        basic, total = over_plan(requirement.along_time("basic")), requirement.along_time()
        revaluation = excess - held.tax_base - beyond_plan(held.tax_losses)
        return self._funds.covered(BeforeTax(basic, total, excess, revaluation, linear.sum(axis=1), debt))

    @property
    def _charged(self) -> list[str]:
        return list(self._assessment.own.volumes.charges)

    def _net_claims(self, written: Underwritten) -> Amounts:
        """With their investment expenses, and as if they fell at the yearly dates."""
        flows, discounting, years = self._undertaking.flows, self._undertaking.discounting, written.cover.shape[-1]
        timing = np.broadcast_to(discounting.at(flows.dates).factors / discounting.factors, flows.claims.shape)
        timing = np.array([1 + padded(one[:years] - 1, years) for one in timing])
        managed = ratio(flows.claims_investment.sum(axis=1), (flows.claims - flows.claims_investment).sum(axis=1))
        gross = written.modelled + written.others + written.ceded
        return np.asarray(written.modelled * timing + written.others + gross * managed[:, None])

    def _moved(self, written: Underwritten, claims: Amounts, before: Held, growth: dict[str, Amounts]) -> Moved:
        basic = self._undertaking.discounting
        values = Discounting(basic.curve, claims.shape[-1], basic.mid_year).values
        incurred, to_come = values(claims), values(written.net_cover_claims)
        to_come[..., 0] = 0
        return Moved(
            previous=before.earned,
            last=over_plan(written.now.premiums),
            coming=over_plan(written.coming.premiums),
            retained_last=over_plan(written.past_retention),
            retained=over_plan(written.ceding.retention),
            later=np.ones_like(before.earned),
            net_claims=incurred + to_come,
            gross_provisions=incurred + values(written.ceded + written.cover),
            net_provisions=incurred + values(written.cover - written.ceded_cover),
            charges=growth,
        )

    def _requirement(
        self, moved: Moved, charges: dict[str, Amounts], held: Held, net_flows: Amounts, shocks: Shocks
    ) -> Requirement:
        rules, entered, count = self._assessment.rules, self._undertaking.entered, shocks.count
        rise_bites = np.full(count, self._undertaking.interest_shock == "up")
        if self._market:
            today = self._opening.closing[SYMMETRIC_ADJUSTMENT] or 0.0
            falls = shocks.equities_below_average(self.planned.rank, INDEX_MEMORY)
            per_fall = adjustment_after_fall(today, 1.0, rules) - today if falls.any() else 0.0
            market, bites = self._market.charges(held.values, net_flows, today + falls * per_fall, held.rates)
            charges, rise_bites = charges | market, rise_bites if "market.interest" in entered else bites
        given = {risk: amount * moved.charges.get(risk, np.ones((count, 1)))[:, 0] for risk, amount in entered.items()}
        charges["market"] = market_module(charges | given, rise_bites, rules)
        # Only the totals matter, so the first segment holds them.
        first = np.eye(len(self._undertaking.segments))[:, :1]
        volumes = path_volumes(self._assessment.own.volumes, [0], moved)
        volumes = replace(volumes, charges={risk: first * charge for risk, charge in charges.items()})
        return standard_formula(
            volumes, rules, lambda risk, computed: first * given[risk] if risk in given else computed
        )
