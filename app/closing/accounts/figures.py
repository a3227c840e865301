"""The named figures of own funds and coverage."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from app.closing.accounts.calculate.own_funds import Solvency
from app.closing.accounts.inputs import ENTERED_OWN_FUNDS, OWN_FUND_ITEMS
from app.closing.accounts.items import FUND_ITEMS, TIERS
from app.engine.capital.own_funds import TieredFunds
from app.engine.rules import Rules
from app.language import N_
from app.model.closing import Closing
from app.model.figures import SUM, Figure
from app.model.recording import recorded

OWN_FUNDS = N_("Own funds")
ELIGIBLE = N_("Eligible own funds")
ELIGIBLE_FOR_MCR = N_("Own funds eligible for the MCR")
RESERVE = N_("Reconciliation reserve")
NOTIONAL_MCR = N_("Notional MCR")
ACTIVITIES = {"non_life": N_("Non-life"), "life": N_("Life")}

_RATIO = N_("Eligible own funds divided by the requirement.")
_LIMITS = ("own_funds.limit.",)
_WITHIN_LIMITS = {
    "tier1": N_("All of unrestricted tier 1 is eligible."),
    "tier1_restricted": N_("Up to its limit in total tier 1. The rest moves to tier 2."),
    "tier2": N_("Up to its limit, with the restricted tier 1 that is over its own."),
    "tier3": N_("Up to its own limit, and to the room that tier 2 leaves."),
}


@recorded
def solvency_figures(closing: Closing, solvency: Solvency, rules: Rules, on_taxes: frozenset[str]) -> Iterator[Figure]:
    """`rules` is given so that the figures rest on what the rules rest on."""
    if (funds := solvency.funds) is None:
        return
    if closing[ENTERED_OWN_FUNDS] is not None:
        formula = N_("Entered as a setting.")
        for name, label in (("eligible", ELIGIBLE), ("eligible_mcr", ELIGIBLE_FOR_MCR)):
            yield Figure(f"own_funds.{name}", funds.basic.total, (label,), "Art. 82", formula, entered=True)
    else:
        yield from _available(closing, funds, on_taxes)
        yield from _eligible(funds)
    workings = () if funds.entered else ("own_funds",)
    for name, label, parts, amount, requirement in (
        ("coverage.scr", N_("SCR coverage"), ("own_funds.eligible", "scr.total"), funds.for_scr.total, solvency.scr),
        ("coverage.mcr", N_("MCR coverage"), ("own_funds.eligible_mcr", "mcr"), funds.for_mcr.total, solvency.mcr),
    ):
        if requirement:
            ratio = amount / requirement
            yield Figure(name, ratio, (label,), "Art. 82", _RATIO, parts, is_ratio=True, workings=workings)


def _figure(key: str, value: float, labels: tuple[str, ...], article: str, formula: str, **more: Any) -> Figure:
    return Figure(f"own_funds.{key}", value, labels, article, formula, workings=("own_funds",), **more)


def _available(closing: Closing, funds: TieredFunds, on_taxes: frozenset[str]) -> Iterator[Figure]:
    rows = [(index, FUND_ITEMS[row["item"]], row["tier"]) for index, row in enumerate(closing[OWN_FUND_ITEMS].filled())]
    own = tuple(index for index, item, _tier in rows if item.nature in ("equity", "reserve"))
    tax_asset = ("balance_sheet.deferred_tax_assets",) if funds.net_tax_asset else ()
    yield _figure(
        "reconciliation_reserve",
        funds.reconciliation_reserve or 0.0,
        (OWN_FUNDS, RESERVE),
        "Art. 70",
        N_("The excess of assets over liabilities, less the items shown apart and the net deferred tax asset."),
        parts=("balance_sheet.excess", *tax_asset),
        rows={OWN_FUND_ITEMS.name: own},
    )
    beneath = {"tier1": ("own_funds.reconciliation_reserve",), "tier3": tax_asset}
    formula = N_("The own-fund items of this tier, basic and ancillary, with the figures beneath.")
    for tier, amount in zip(TIERS, funds.basic.plus(funds.ancillary), strict=True):
        own = tuple(i for i, item, chosen in rows if (chosen or item.tiers[0]) == tier and item.nature != "reserve")
        more: dict[str, Any] = {"parts": beneath.get(tier, ()), "rows": {OWN_FUND_ITEMS.name: own}}
        more |= {"inputs": on_taxes} if tier == "tier3" else {}
        yield _figure(tier, amount, (OWN_FUNDS, TIERS[tier]), "Directive, Art. 94", formula, **more)
    available, parts = funds.basic.total + funds.ancillary.total, tuple(f"own_funds.{tier}" for tier in TIERS)
    yield _figure("available", available, (N_("Available own funds"),), "Directive, Art. 87", SUM, parts=parts)


def _eligible(funds: TieredFunds) -> Iterator[Figure]:
    for key, label, tiers, requirement in (
        ("eligible", ELIGIBLE, funds.for_scr, "scr.total"),
        ("eligible_mcr", ELIGIBLE_FOR_MCR, funds.for_mcr, "mcr"),
    ):
        limited_by = {"tier1": (), "tier1_restricted": ("own_funds.tier1",)}
        counted = [tier for tier in TIERS if requirement != "mcr" or tier != "tier3"]
        for tier in counted:
            parts = (f"own_funds.{tier}", *limited_by.get(tier, (requirement,)))
            more = {"parts": parts, "parameters": _LIMITS}
            labels = (label, TIERS[tier])
            yield _figure(f"{key}.{tier}", getattr(tiers, tier), labels, "Art. 82", _WITHIN_LIMITS[tier], **more)
        parts = tuple(f"own_funds.{key}.{tier}" for tier in counted)
        yield _figure(key, tiers.total, (label,), "Art. 82", SUM, parts=parts)


def notional_figures(solvency: Solvency) -> Iterator[Figure]:
    figure = partial(Figure, workings=("mcr.notional",))
    for activity, minimum in solvency.notional.items():
        name, label = f"mcr.notional.{activity}", ACTIVITIES[activity]
        formula = N_("The activity's linear MCR, within the corridor of its share of the SCR, and at least its floor.")
        labels = (NOTIONAL_MCR, label)
        yield figure(name, minimum.amount, labels, "Art. 252", formula, ("scr.total",), parameters=("mcr.",))
        if activity in solvency.notional_funds and minimum.amount:
            funds, amount = f"own_funds.eligible_mcr.{activity}", solvency.notional_funds[activity]
            formula = N_("The activity's share of each tier of basic own funds, within the limits for its MCR.")
            article, parts = "Directive, Art. 74", ("own_funds.eligible_mcr",)
            yield figure(funds, amount, (ELIGIBLE_FOR_MCR, label), article, formula, parts, parameters=_LIMITS)
            labels, ratio = (N_("MCR coverage"), label), amount / minimum.amount
            yield figure(f"coverage.mcr.{activity}", ratio, labels, article, _RATIO, (funds, name), is_ratio=True)
