"""Own funds by tier, the part of them that is eligible, and the notional MCRs of a composite."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace

from app.closing.accounts import inputs
from app.closing.accounts.calculate.absorption import discretionary_benefits
from app.closing.accounts.calculate.balance_sheet import BalanceSheet
from app.closing.accounts.items import FUND_ITEMS
from app.closing.accounts.messages import AccountsNotices
from app.closing.provisions.review import unvalued_life_segments
from app.engine.capital.minimum_capital import MinimumCapital, notional_minimums
from app.engine.capital.own_funds import ItemsByNature, TieredFunds, Tiers, eligible_for_mcr, tiered_funds
from app.engine.notices import Notice
from app.engine.rules import Rules
from app.engine.undertaking import Undertaking
from app.model.closing import UNIT, Closing


@dataclass(frozen=True, eq=False)
class Solvency:
    scr: float
    mcr: float
    funds: TieredFunds | None
    notional: Mapping[str, MinimumCapital]  # by activity, for a composite
    notional_funds: Mapping[str, float]  # eligible to cover each of them
    notices: tuple[Notice, ...]


def solvency(
    closing: Closing, undertaking: Undertaking, sheet: BalanceSheet, scr: float, mcr: float, capital_at_risk: float
) -> Solvency:
    """`scr` is the final one, after loss absorption. Entered own funds replace those of the balance sheet."""
    rules, entered, notices = undertaking.rules, closing[inputs.ENTERED_OWN_FUNDS], []
    funds = _from_balance_sheet(closing, rules, sheet, scr, mcr) if sheet else None
    if entered is not None:
        notices += [AccountsNotices.own_funds_entered(amount=funds.for_scr.total)] if funds else []
        funds = TieredFunds(Tiers(entered), Tiers(), Tiers(entered), Tiers(entered))
    if closing[inputs.OWN_FUND_ITEMS].rows and not closing[inputs.STATUTORY_BALANCE_SHEET].rows:
        notices.append(AccountsNotices.own_fund_items_unused())
    if unvalued := unvalued_life_segments(closing):
        # Their provisions would count as own funds.
        funds = None
        notices += unvalued
    elif funds is None:
        notices.append(AccountsNotices.no_own_funds())
    elif funds.for_scr.total < scr or funds.for_mcr.total < mcr:
        notices.append(AccountsNotices.requirement_not_covered())
    if funds and funds.ancillary.total:
        notices.append(AccountsNotices.ancillary_funds_need_approval(amount=funds.ancillary.total))
    if funds and (lost := funds.basic.total + funds.ancillary.total - funds.for_scr.total) > 1e-9 * scr:
        notices.append(AccountsNotices.own_funds_over_limits(amount=lost))

    notional = notional_minimums(
        undertaking.segments,
        undertaking.best_estimate.net[:, 0],
        scr,
        closing[UNIT],
        rules,
        capital_at_risk,
        discretionary_benefits(closing, undertaking),
    )
    life, eligible = closing[inputs.LIFE_OWN_FUNDS_SHARE], {}
    if notional and funds and life is None:
        notices.append(AccountsNotices.no_life_share())
    elif notional and funds and life is not None:
        for activity, share in (("non_life", 1 - life), ("life", life)):
            eligible[activity] = eligible_for_mcr(funds.basic.times(share), notional[activity].amount, rules).total
        if any(amount < notional[activity].amount for activity, amount in eligible.items()):
            notices.append(AccountsNotices.notional_mcr_not_covered())
    return Solvency(scr, mcr, funds, notional, eligible, tuple(notices))


def _from_balance_sheet(closing: Closing, rules: Rules, sheet: BalanceSheet, scr: float, mcr: float) -> TieredFunds:
    items, by_nature = defaultdict[str, Tiers](Tiers), defaultdict[str, Tiers](Tiers)
    for row in closing[inputs.OWN_FUND_ITEMS].filled():
        item = FUND_ITEMS[row["item"]]
        amount = Tiers(**{row["tier"] or item.tiers[0]: row["amount"]})
        items[row["item"]] = items[row["item"]].plus(amount)
        by_nature[item.nature] = by_nature[item.nature].plus(amount)
    funds = tiered_funds(ItemsByNature(**by_nature), sheet.excess(), sheet.net_tax_liability, scr, mcr, rules)
    return replace(funds, items={key: items[key] for key in FUND_ITEMS if key in items})
