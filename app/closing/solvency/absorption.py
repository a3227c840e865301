"""The adjustments for loss absorption. Neither is claimed without the inputs that justify it."""

from dataclasses import dataclass

from app.closing.computed import Computed
from app.closing.document import Closing
from app.closing.figures import Figure
from app.closing.solvency.balance_sheet import BalanceSheet
from app.engine.capital.loss_absorption import TaxAbsorption, provisions_adjustment, tax_absorption
from app.engine.notices import Notice, notice
from app.engine.undertaking import Undertaking
from app.language import N_

ABSORPTION = N_("Loss absorption")
_WITH_PROFIT = "with_profit"


@dataclass(frozen=True, eq=False)
class Absorption(Computed):
    """Its charges, `adjustment.provisions` and `adjustment.deferred_taxes`, are negative, 0 or left out."""

    taxes: TaxAbsorption | None = None

    @property
    def total(self) -> float:
        return float(sum(self.charges.values()))


def discretionary_benefits(closing: Closing, undertaking: Undertaking) -> float:
    """As entered, but no more than the with-profit best estimate of which they are a part."""
    members = [segment.line.risk_segment == _WITH_PROFIT for segment in undertaking.segments]
    provisions = float(undertaking.best_estimate.gross[members, 0].sum())
    return float(min(closing.setting("future_discretionary_benefits"), max(provisions, 0.0)))


def loss_absorption(
    closing: Closing, undertaking: Undertaking, basic_scr: float, operational: float, sheet: BalanceSheet
) -> Absorption:
    """`basic_scr` includes intangibles."""
    figures: list[Figure] = []
    notices: list[Notice] = []
    benefits, net_scr = discretionary_benefits(closing, undertaking), closing.setting("net_basic_scr")
    if benefits < closing.setting("future_discretionary_benefits"):
        notices.append(notice("discretionary_benefits_capped", amount=benefits))
    by_provisions = 0.0
    if benefits and net_scr is not None:
        by_provisions = provisions_adjustment(basic_scr, net_scr, benefits)
        formula = N_("-min(basic SCR - net basic SCR, future discretionary benefits), and at most 0.")
        figures.append(_figure("provisions", by_provisions, N_("By provisions"), "Art. 206", formula, ("scr.basic",)))
    elif benefits or net_scr is not None:
        notices.append(notice("provisions_absorption_incomplete"))

    taxes, rate, profits = None, closing.setting("tax_rate"), closing.setting("future_taxable_profits")
    if rate is not None and sheet:
        taxes = tax_absorption(basic_scr + operational + by_provisions, rate, sheet.net_tax_liability, profits)
        formula = N_("-min(tax rate × loss, net deferred tax liability + tax rate × future taxable profits).")
        held = [f"balance_sheet.{item}" for item in sheet.entries if item.startswith("deferred_tax")]
        parts = ("scr.basic", "scr.operational", *(figure.name for figure in figures), *held)
        figures.append(_figure("deferred_taxes", taxes.adjustment, N_("By deferred taxes"), "Art. 207", formula, parts))
        if taxes.by_future_profits:
            notices.append(notice("absorption_by_future_profits", amount=taxes.by_future_profits))
    elif rate is not None or profits:
        notices.append(notice("tax_absorption_incomplete"))
    charges = {figure.name.removeprefix("scr."): figure.value for figure in figures}
    return Absorption(charges, tuple(figures), tuple(notices), taxes=taxes)


def _figure(key: str, value: float, label: str, article: str, formula: str, parts: tuple[str, ...]) -> Figure:
    labels = (N_("SCR"), ABSORPTION, label)
    return Figure(f"scr.adjustment.{key}", value, labels, article, formula, parts, workings=("scr.adjustment",))
