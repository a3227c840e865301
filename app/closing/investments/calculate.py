"""Market risk of a closing, with what they assumed and what stops them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from app.closing.curve.calculate import read_curve
from app.closing.curve.inputs import CURVE
from app.closing.extrapolation.calculate import smoothing
from app.closing.investments.figures import market_figures
from app.closing.investments.inputs import SYMMETRIC_ADJUSTMENT
from app.closing.investments.inputs.asset_list import AssetList, asset_list
from app.closing.investments.messages import InvestmentNotices
from app.closing.rules.charges import ComputedCharges
from app.engine.capital.market.module import MarketRisk, market_risk
from app.engine.notices import Notice, notice
from app.engine.undertaking import Undertaking
from app.model.closing import Closing

# Beyond this share, and a year, a manager's duration describes another bond than the coupon and the maturity do.
DURATION_GAP = 0.2


@dataclass(frozen=True, eq=False)
class Market(ComputedCharges):
    assets: AssetList | None = None
    risk: MarketRisk | None = None  # what it holds for a stopped sub-module means nothing

    @property
    def interest_shock(self) -> str | None:
        """The direction that bites, where interest rate risk was computed."""
        return self.risk.interest.direction if self.risk and "market.interest" in self.charges else None


def market_charges(closing: Closing, undertaking: Undertaking) -> Market:
    """Only the undertaking's cash flows, curve, reinsurers and rules are read. It is empty with no asset list."""
    rules = undertaking.rules
    assets, liquid = asset_list(closing), read_curve(closing[CURVE])
    if assets is None or liquid is None:
        return Market()

    method = smoothing(closing, rules) if rules["interest.extrapolation.again"] else None
    risk = market_risk(assets.portfolio, undertaking, closing[SYMMETRIC_ADJUSTMENT] or 0.0, liquid, method)
    stopped = {
        f"market.{name}": notice(code, risk=f"market.{name}", names=tuple(labels))
        for name, reasons in assets.stops.items()
        for code, labels in list(reasons.items())[:1]
    }
    computed = {name: one for name, one in risk.sub_modules().items() if f"market.{name}" not in stopped}
    charges = {f"market.{name}": one.charge for name, one in computed.items()}
    figures = tuple(market_figures(closing, assets, risk, computed))
    notices = (*_on_lines(assets, risk), *_on_shocks(closing, undertaking, assets, risk))
    return Market(charges, figures, notices, stopped, assets, risk)


def _on_lines(assets: AssetList, risk: MarketRisk) -> Iterator[Notice]:
    rows = assets.rows
    yield from (notice(code, names=labels) for code, labels in assets.remarks.items())
    for code, funds in (("fund_scaled", assets.funds.scaled), ("fund_leveraged", assets.funds.leveraged)):
        if funds:
            yield notice(code, names=tuple(rows[fund]["name"] for fund in funds))
    if accrued := sum(row["accrued"] for row in rows if not row["fund"]):
        yield InvestmentNotices.accrued_added(amount=accrued)
    if names := tuple(row["name"] for row in rows if row["treatment"]):
        yield InvestmentNotices.treatment_chosen(names=names)
    given = np.array([rows[line.row]["modified_duration"] for line in assets.lines], dtype=float)
    apart = np.abs(given - risk.bonds.durations) > np.fmax(1, DURATION_GAP * given)
    if apart.any():
        yield InvestmentNotices.duration_differs(
            names=tuple(assets.lines[position].label for position in np.flatnonzero(apart))
        )


def _on_shocks(closing: Closing, undertaking: Undertaking, assets: AssetList, risk: MarketRisk) -> Iterator[Notice]:
    rules, given = undertaking.rules, closing[SYMMETRIC_ADJUSTMENT]
    if risk.equity.exposed.any() and given is None:
        yield InvestmentNotices.no_symmetric_adjustment()
    elif risk.equity.exposed.any() and given != risk.equity.symmetric_adjustment:
        yield InvestmentNotices.symmetric_adjustment_bounded(rate=risk.equity.symmetric_adjustment)
    classes = {name for pair in assets.portfolio.grouped("equity", "status") for name in pair}
    if absent := {name for name in classes - {"", "standard", "lost"} if f"equity.shock.{name}" not in rules}:
        names = tuple(line.label for line in assets.lines if line.treated.treatment in absent)
        yield InvestmentNotices.equity_class_not_in_rules(names=names)
    if currencies := tuple(risk.currency.shocks):
        yield InvestmentNotices.foreign_currencies(currencies=currencies)
    if lines := tuple(line for line in undertaking.lines if line in (30, 31)):
        yield InvestmentNotices.benefits_do_not_follow_assets(lines=lines)
