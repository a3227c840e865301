"""Small closings for the tests of assets and own funds."""

from dataclasses import replace
from datetime import date
from types import SimpleNamespace

from app.catalogue import CATALOGUE
from app.closing.run import run_closing
from app.closing.solvency.valuation import Valuation
from app.files.examples import example_folder
from app.model.closing import Closing
from app.model.feature import without_following
from tests.reading import read_closing

DAY = date(2026, 12, 31)
RULE_SETS = ("2015", "2019", "2027")


def small(*assets, flows=None, rate=0.02, lob=7, **settings):
    """One segment whose payments, by year, fall at the year's end, on a flat curve."""
    rows = [{"segment": "S", "year": year, "gross": amount} for year, amount in (flows or {1: 0.0}).items()]
    return (
        Closing(CATALOGUE, {"valuation_date": DAY, "timing": "end", "symmetric_adjustment": 0.0})
        .with_settings(settings)
        .with_rows("segments", [{"segment": "S", "lob": lob}])
        .with_rows("cashflows", rows)
        .with_rows("curve", [{"maturity": float(year), "rate": rate} for year in range(1, 61)])
        .with_rows("assets", [{"name": f"line {number}", **row} for number, row in enumerate(assets)])
    )


def line(cic, value=100.0, **cells):
    return {"cic": cic, **({} if value is None else {"value": value}), **cells}


def example():
    return replace(without_following(read_closing(example_folder()).closing), previous=None)


def results_of(closing, rule_set="2019"):
    results = run_closing(closing.with_settings({"rules": rule_set}))
    assert results.problems == ()
    return results.get(Valuation)


def undertaking_of(closing, rule_set="2019"):
    return results_of(closing, rule_set).assessment


def market_of(closing, rule_set="2019"):
    return undertaking_of(closing, rule_set).market


def charge(closing, name, rule_set="2019"):
    return results_of(closing, rule_set).figures[f"scr.market.{name}"].value


def notices(part):
    return {item.code: item.details for item in part.notices}


def closed(closing, rule_set="2019"):
    """From the closing to the coverage ratio."""
    results = run_closing(closing.with_settings({"rules": rule_set}))
    assessment, figures = results[Valuation].assessment, results.figures()
    today = assessment.own.requirement.today
    parts = {name: getattr(assessment, name) for name in ("curves", "market", "sheet", "absorption", "solvency")}
    amounts = {"market_scr": today("market"), "basic": today("basic"), "operational": today("operational")}
    whole = {"assessment": assessment, "results": results, "figures": figures, "notices": results.notices}
    return SimpleNamespace(**parts, **amounts, **whole)
