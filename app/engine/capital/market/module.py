"""The six sub-modules of market risk. The standard formula aggregates them."""

from dataclasses import dataclass

from app.engine.capital.market.bonds import PricedBonds
from app.engine.capital.market.concentration import ConcentrationRisk, concentration_risk
from app.engine.capital.market.interest import InterestRisk, interest_risk
from app.engine.capital.market.portfolio import AssetPortfolio, SubModule
from app.engine.capital.market.prices import EquityRisk, currency_risk, equity_risk, property_risk
from app.engine.capital.market.spread import spread_risk
from app.engine.curves.curve import Curve
from app.engine.curves.extrapolation import Smoothing
from app.engine.undertaking import Undertaking


@dataclass(frozen=True, eq=False)
class MarketRisk:
    bonds: PricedBonds
    interest: InterestRisk
    equity: EquityRisk
    property: SubModule
    spread: SubModule
    concentration: ConcentrationRisk
    currency: SubModule

    def sub_modules(self) -> dict[str, SubModule]:
        return {name: value for name, value in vars(self).items() if isinstance(value, SubModule)}


def market_risk(
    portfolio: AssetPortfolio,
    undertaking: Undertaking,
    symmetric_adjustment: float,
    liquid: Curve,
    smoothing: Smoothing | None,
) -> MarketRisk:
    rules, bonds = undertaking.rules, PricedBonds(portfolio.bonds, undertaking.discounting.curve)
    return MarketRisk(
        bonds,
        interest_risk(portfolio, bonds, undertaking, liquid, smoothing),
        equity_risk(portfolio, symmetric_adjustment, rules),
        property_risk(portfolio, rules),
        spread_risk(portfolio, bonds.spread_durations, rules),
        rules.reusing(portfolio.concentrations, lambda read: concentration_risk(portfolio, read)),
        currency_risk(portfolio, rules),
    )
