"""The adjustments for loss absorption. Neither is claimed without the inputs that justify it."""

from dataclasses import dataclass

from app.closing.accounts.calculate.balance_sheet import BalanceSheet
from app.closing.accounts.inputs import FUTURE_DISCRETIONARY_BENEFITS, FUTURE_TAXABLE_PROFITS, NET_BASIC_SCR, TAX_RATE
from app.closing.accounts.messages import AccountsNotices
from app.closing.rules.charges import ComputedCharges
from app.closing.rules.inputs import ENTERED_CHARGES
from app.closing.rules.risks import risk_figure
from app.engine.capital.loss_absorption import TaxAbsorption, provisions_adjustment, tax_absorption
from app.engine.undertaking import Undertaking
from app.language import N_
from app.model.closing import Closing
from app.model.figures import Figure

ABSORPTION = N_("Loss absorption")


@dataclass(frozen=True, eq=False)
class Absorption(ComputedCharges):
    """Its charges, `adjustment.provisions` and `adjustment.deferred_taxes`, are negative, 0 or left out."""

    taxes: TaxAbsorption | None = None

    @property
    def total(self) -> float:
        return float(sum(self.charges.values()))


def discretionary_benefits(closing: Closing, undertaking: Undertaking) -> float:
    """As entered, but no more than the with-profit best estimate of which they are a part."""
    provisions = float(undertaking.best_estimate.gross[undertaking.in_risk_segment("with_profit"), 0].sum())
    return float(min(closing[FUTURE_DISCRETIONARY_BENEFITS], max(provisions, 0.0)))


def entered_adjustment(closing: Closing, kind: str) -> float | None:
    rows = (row for row in closing[ENTERED_CHARGES].filled() if row["key"] == f"adjustment.{kind}")
    return next((0.0 - abs(row["value"]) for row in rows), None)


def by_provisions(closing: Closing, undertaking: Undertaking, basic_scr: float) -> Absorption:
    """`basic_scr` includes intangibles."""
    benefits, net_scr = discretionary_benefits(closing, undertaking), closing[NET_BASIC_SCR]
    notices = []
    if benefits < closing[FUTURE_DISCRETIONARY_BENEFITS]:
        notices.append(AccountsNotices.discretionary_benefits_capped(amount=benefits))
    if (entered := entered_adjustment(closing, "provisions")) is not None:
        return Absorption({"adjustment.provisions": entered}, notices=tuple(notices))
    if not benefits or net_scr is None:
        notices += [AccountsNotices.provisions_absorption_incomplete()] if benefits or net_scr is not None else []
        return Absorption(notices=tuple(notices))
    amount = provisions_adjustment(basic_scr, net_scr, benefits)
    formula = N_("-min(basic SCR - net basic SCR, future discretionary benefits), and at most 0.")
    figure = _figure("provisions", amount, formula, ("scr.basic",))
    return Absorption({"adjustment.provisions": amount}, (figure,), tuple(notices))


def with_deferred_taxes(closing: Closing, so_far: Absorption, loss: float, sheet: BalanceSheet) -> Absorption:
    """`loss` is the basic SCR plus operational risk."""
    charges, figures, notices = dict(so_far.charges), list(so_far.figures), list(so_far.notices)
    taxes, rate, profits = None, closing[TAX_RATE], closing[FUTURE_TAXABLE_PROFITS]
    if (entered := entered_adjustment(closing, "deferred_taxes")) is not None:
        charges["adjustment.deferred_taxes"] = entered
    elif rate is not None and sheet:
        taxes = tax_absorption(loss + so_far.total, rate, sheet.net_tax_liability, profits)
        formula = N_("-min(tax rate × loss, net deferred tax liability + tax rate × future taxable profits).")
        held = [f"balance_sheet.{item}" for item in sheet.entries if item.startswith("deferred_tax")]
        parts = ("scr.basic", "scr.operational", *(f"scr.{key}" for key in charges), *held)
        charges["adjustment.deferred_taxes"] = taxes.adjustment
        figures.append(_figure("deferred_taxes", taxes.adjustment, formula, parts))
        if taxes.by_future_profits:
            notices.append(AccountsNotices.absorption_by_future_profits(amount=taxes.by_future_profits))
    elif rate is not None or profits:
        notices.append(AccountsNotices.tax_absorption_incomplete())
    return Absorption(charges, tuple(figures), tuple(notices), taxes=taxes)


def _figure(key: str, value: float, formula: str, parts: tuple[str, ...]) -> Figure:
    return risk_figure(f"adjustment.{key}", value, formula, parts=parts, workings=("scr.adjustment",))
