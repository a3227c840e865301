"""Market risk of a closing, with what they assumed and what stops them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from app.closing.curve.calculate import read_curve
from app.closing.curve.inputs import CURVE
from app.closing.extrapolation.calculate import smoothing
from app.closing.investments.figures import market_figures
from app.closing.investments.inputs import codes
from app.closing.investments.inputs.asset_list import AssetLine, AssetList, asset_list
from app.closing.investments.inputs.tables import SYMMETRIC_ADJUSTMENT
from app.closing.investments.messages import COLUMN_TO_CHECK, InvestmentNotices
from app.closing.rules.charges import ComputedCharges
from app.engine.capital.market.module import MarketRisk, market_risk
from app.engine.capital.market.portfolio import UNRATED
from app.engine.notices import Notice
from app.engine.undertaking import Undertaking
from app.model.closing import Closing
from app.model.figures import Figure
from app.model.messages import Message
from app.model.recording import Recorded, recorded, recording

# Beyond this share, and a year, a manager's duration describes another bond than the coupon and the maturity do.
DURATION_GAP = 0.2
_SUBORDINATED = "28"  # a category of the CIC


@dataclass(frozen=True, eq=False)
class Market(ComputedCharges, Recorded):
    assets: AssetList | None = None
    risk: MarketRisk | None = None  # what it holds for a stopped sub-module means nothing

    @property
    def interest_shock(self) -> str | None:
        """The direction that bites, where interest rate risk was computed."""
        return self.risk.interest.direction if self.risk and "market.interest" in self.charges else None


@recorded
def market_charges(closing: Closing, undertaking: Undertaking) -> Market:
    """Only the undertaking's cash flows, curve, reinsurers and rules are read. It is empty with no asset list."""
    rules = undertaking.rules
    with recording(rules.rests_on) as on_assets:
        assets = asset_list(closing)
    if assets is None or (liquid := read_curve(closing[CURVE])) is None:
        return Market()

    with recording(undertaking.rests_on) as on_rates:
        method = smoothing(closing, rules) if rules["interest.extrapolation.again"] else None
    with recording() as on_equities:
        adjustment = closing[SYMMETRIC_ADJUSTMENT] or 0.0
    risk = market_risk(assets.portfolio, undertaking, adjustment, liquid, method)
    stopped = {
        f"market.{name}": code(risk=f"market.{name}", names=tuple(labels))
        for name, reasons in assets.stops.items()
        for code, labels in list(reasons.items())[:1]
    }
    computed = {name: one for name, one in risk.sub_modules().items() if f"market.{name}" not in stopped}
    charges = {f"market.{name}": one.charge for name, one in computed.items()}
    figures: list[Figure] = []
    besides = {"interest": on_rates, "equity": on_equities, "spread": set(undertaking.discounting.rests_on)}
    for name in computed:
        with recording(on_assets, besides.get(name, ())):
            figures += market_figures(assets, risk, name)
    notices = (*_on_lines(assets, risk), *_on_shocks(closing, undertaking, assets, risk))
    return Market(charges, tuple(figures), notices, stopped, assets, risk)


def _on_lines(assets: AssetList, risk: MarketRisk) -> Iterator[Notice]:
    rows = assets.rows
    for code, lines in (assets.remarked | _cells_wanted(assets, risk)).items():
        # The feature of the funds gives its own notices, and this one, with what they cost.
        if code.code in vars(InvestmentNotices) and code is not InvestmentNotices.fund_not_looked_through:
            table, row = assets.origin(lines[0].row)
            column = COLUMN_TO_CHECK.get(code, "treatment")
            yield code(names=tuple(line.label for line in lines)).at(table, row + 1, column)
    if names := tuple(rows[fund]["name"] for fund in assets.funds.scaled):
        yield InvestmentNotices.fund_scaled(names=names)
    if names := tuple(rows[fund]["name"] for fund in assets.funds.leveraged):
        yield InvestmentNotices.fund_leveraged(names=names)
    if accrued := sum(row["accrued"] for row in rows if not row["fund"]):
        yield InvestmentNotices.accrued_added(amount=accrued)
    if names := tuple(row["name"] for row in rows if row["treatment"]):
        yield InvestmentNotices.treatment_chosen(names=names)
    given = np.array([rows[line.row]["modified_duration"] for line in assets.lines], dtype=float)
    apart = np.abs(given - risk.bonds.durations) > np.fmax(1, DURATION_GAP * given)
    if names := tuple(assets.lines[position].label for position in np.flatnonzero(apart)):
        yield InvestmentNotices.duration_differs(names=names)


def _cells_wanted(assets: AssetList, risk: MarketRisk) -> dict[Message, list[AssetLine]]:
    """The lines held directly whose charge would change with a cell that is blank."""
    found: dict[Message, list[AssetLine]] = {}
    for line, concentrated in zip(assets.lines, (risk.concentration.losses > 0).tolist(), strict=True):
        row, holding = assets.rows[line.row], line.treated.holding
        if row["fund"] or not (holding.credit == "bond" or (holding.equity and concentrated)):
            continue
        if holding.status == "strategic" and row["own_group"] is None:
            found.setdefault(InvestmentNotices.own_group_possible, []).append(line)
        if (
            holding.step == UNRATED
            and not (row["issuer_status"] or holding.standing)
            and _may_be_financial(line, row["cic"])
        ):
            found.setdefault(InvestmentNotices.issuer_status_missing, []).append(line)
    return found


def _may_be_financial(line: AssetLine, cic: str) -> bool:
    category = codes.split_cic(cic)[1]
    is_fund = category.startswith("4")  # its issuer is its manager
    return category == _SUBORDINATED or (not is_fund and codes.mentions(line.issuer, "financial_issuers"))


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
