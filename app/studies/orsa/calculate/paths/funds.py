"""On many paths, from the SCR before absorption to the eligible own funds, by the closing's own formulas."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from app.closing.accounts.calculate.absorption import discretionary_benefits, entered_adjustment
from app.closing.accounts.inputs import ENTERED_OWN_FUNDS, FUTURE_TAXABLE_PROFITS, TAX_RATE
from app.closing.accounts.items import FUND_ITEMS
from app.closing.accounts.messages import AccountsNotices
from app.engine.arrays import Amounts
from app.engine.capital.loss_absorption import net_deferred_tax, tax_absorption
from app.engine.capital.minimum_capital import linear_terms, minimum_capital
from app.engine.capital.own_funds import ItemsByNature, Tiers, tiered_funds
from app.studies.orsa.calculate.projection import ProjectedYear


@dataclass(frozen=True, eq=False)
class BeforeTax:
    """By path."""

    basic_growth: Amounts  # the factor on the plan's basic SCR
    loss: Amounts  # the SCR before absorption
    excess: Amounts  # beyond the plan's, as are the next two
    revaluation: Amounts
    linear_minimum: Amounts
    debt: Amounts  # newly issued


class PathsFunds:
    def __init__(self, year: ProjectedYear) -> None:
        self._planned, self._assessment = year.standing, year.assessment
        assessment, closing = year.assessment, year.assessment.closing
        self._rate, self._profits = closing[TAX_RATE] or 0.0, closing[FUTURE_TAXABLE_PROFITS]
        self._is_entered = closing[ENTERED_OWN_FUNDS] is not None
        sheet, funds = assessment.sheet, assessment.solvency.funds
        self._revaluation = sheet.revaluation
        self._is_taxed = bool(sheet) and AccountsNotices.deferred_taxes_entered() not in sheet.notices
        by_nature = defaultdict[str, Tiers](Tiers)
        for item, tiers in funds.items.items() if funds else ():
            by_nature[FUND_ITEMS[item].nature] = by_nature[FUND_ITEMS[item].nature].plus(tiers)
        self._items = ItemsByNature(**by_nature)
        segments, rules = assessment.undertaking.segments, assessment.rules
        terms = [linear_terms([one], np.ones(1), 0.0, rules)[0] for one in segments]
        counted = {one.name for one in assessment.linear_terms if one.provisions > 0}
        # What a unit of each segment's net provisions, and of its net premiums, adds to the linear MCR.
        self.on_provisions = np.array([one.on_provisions * (one.name in counted) for one in terms])
        self.on_premiums = np.array([one.on_premiums * one.premiums for one in terms])

    def covered(self, before: BeforeTax) -> Amounts:
        """The eligible own funds, the SCR, those eligible for the MCR, and the MCR, each by path."""
        assessment, planned, rules = self._assessment, self._planned, self._assessment.rules
        absorbed, minimum, found = assessment.absorption, assessment.minimum, []
        by_provisions = np.full(len(before.loss), absorbed.charges.get("adjustment.provisions", 0.0))
        if entered_adjustment(assessment.closing, "provisions") is None:
            benefits = discretionary_benefits(assessment.closing, assessment.undertaking)
            is_capped = by_provisions <= -benefits
            by_provisions = np.where(is_capped, -benefits, np.maximum(by_provisions * before.basic_growth, -benefits))
        columns = (before.loss + by_provisions, before.excess, before.revaluation, before.linear_minimum, before.debt)
        for loss, more, revalued, linear, debt in np.column_stack(columns).tolist():
            taxes, by_taxes = planned.deferred_taxes, absorbed.charges.get("adjustment.deferred_taxes", 0.0)
            if self._is_taxed:
                taxes = net_deferred_tax(self._revaluation + revalued, self._rate, self._profits)
            if absorbed.taxes:
                by_taxes = tax_absorption(loss, self._rate, taxes, self._profits).adjustment
            scr, excess = max(loss + by_taxes, 0.0), planned.excess + planned.deferred_taxes + more - taxes
            corridor = minimum_capital((), scr, minimum.absolute_floor, rules)
            mcr = replace(corridor, linear=minimum.linear + linear).amount
            if self._is_entered:
                for_scr = for_mcr = planned.own_funds + excess - planned.excess
            else:
                items = self._items._replace(debt=self._items.debt.plus(Tiers(tier2=debt))) if debt else self._items
                funds = tiered_funds(items, excess, taxes, scr, mcr, rules)
                for_scr, for_mcr = funds.for_scr.total, funds.for_mcr.total
            found.append((for_scr, scr, for_mcr, mcr))
        return np.array(found).T
