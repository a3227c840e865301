"""Small closings for the tests of assets and own funds, and those parts joined to `assess`."""

from dataclasses import replace
from datetime import date
from types import SimpleNamespace

from app.closing.assessment import assess
from app.closing.checks import problems
from app.closing.closing_figures import closing_figures
from app.closing.curves import closing_curves
from app.closing.document import Closing
from app.closing.market.charges import market_charges
from app.closing.market.checks import market_problems
from app.closing.market.counterparties import with_asset_counterparties
from app.closing.portfolio import read_counterparties, read_segments
from app.closing.reserving import reserve_segments
from app.closing.rule_sets import load_rules
from app.closing.solvency.absorption import loss_absorption
from app.closing.solvency.balance_sheet import balance_sheet
from app.closing.solvency.figures import solvency_figures
from app.closing.solvency.own_funds import solvency
from app.engine.capital.minimum_capital import minimum_capital
from app.engine.margin.projection import own_requirement
from app.files.examples import example_folder
from app.files.importing import read_closing

DAY = date(2026, 12, 31)
RULE_SETS = ("2015", "2019", "2027")


def small(*assets, flows=None, rate=0.02, lob=7, **settings):
    """One segment whose payments, by year, fall at the year's end, on a flat curve."""
    rows = [{"segment": "S", "year": year, "gross": amount} for year, amount in (flows or {1: 0.0}).items()]
    return (
        Closing({"valuation_date": DAY, "timing": "end", "symmetric_adjustment": 0.0})
        .with_settings(settings)
        .with_rows("segments", [{"segment": "S", "lob": lob}])
        .with_rows("cashflows", rows)
        .with_rows("curve", [{"maturity": float(year), "rate": rate} for year in range(1, 61)])
        .with_rows("assets", [{"name": f"line {number}", **row} for number, row in enumerate(assets)])
    )


def line(cic, value=100.0, **cells):
    return {"cic": cic, **({} if value is None else {"value": value}), **cells}


def example():
    closing = read_closing(example_folder()).closing
    kept = [row for row in closing.table("capital").rows if not row["key"].startswith("market")]
    settings = {"own_funds": None, "symmetric_adjustment": 0.025, "tax_rate": 0.25}
    return closing.with_rows("capital", kept).with_settings(settings)


def undertaking_of(closing, rule_set="2019"):
    assert [*problems(closing), *market_problems(closing, load_rules(rule_set, DAY))] == []
    return assess(closing, read_segments(closing, reserve_segments(closing, lambda: None)), rule_set)


def market_of(closing, rule_set="2019"):
    return market_charges(closing, undertaking_of(closing, rule_set).undertaking)


def charge(closing, name, rule_set="2019"):
    return market_of(closing, rule_set).charges[f"market.{name}"]


def notices(part):
    return {item.code: item.details for item in part.notices}


def closed(closing, rule_set="2019"):
    """From the closing to the coverage ratio."""
    assessment = undertaking_of(closing, rule_set)
    undertaking = assessment.undertaking
    rules = undertaking.rules
    curves = closing_curves(closing, rules)
    undertaking = replace(
        undertaking,
        discounting=replace(undertaking.discounting, curve=curves.basic),
        counterparties=with_asset_counterparties(closing, read_counterparties(closing)),
    )
    market = market_charges(closing, undertaking)
    modules = {risk: amount for risk, amount in market.charges.items() if risk != "intangibles"}
    undertaking = replace(
        undertaking, entered=modules | dict(undertaking.entered), interest_shock=market.interest_shock or "down"
    )
    requirement = own_requirement(undertaking).requirement
    basic = requirement.today("basic") + market.charges.get("intangibles", 0)
    sheet = balance_sheet(closing, undertaking, assessment.margin)
    absorption = loss_absorption(closing, undertaking, basic, requirement.today("operational"), sheet)
    scr = basic + requirement.today("operational") + absorption.total
    mcr = minimum_capital(assessment.minimum.terms, scr, assessment.minimum.absolute_floor, rules).amount
    funds = solvency(closing, undertaking, sheet, scr, mcr)
    own = (*market.figures, *sheet.figures, *absorption.figures, *solvency_figures(closing, funds))
    return SimpleNamespace(
        curves=curves,
        market=market,
        market_scr=requirement.today("market"),
        basic=basic,
        operational=requirement.today("operational"),
        sheet=sheet,
        absorption=absorption,
        solvency=funds,
        figures={figure.name: figure for figure in own},
        other_figures=closing_figures(closing, assessment),
        notices=(*curves.notices, *market.notices, *sheet.notices, *absorption.notices, *funds.notices),
    )
