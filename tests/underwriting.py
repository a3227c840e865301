"""Small closings, and their underwriting risks from end to end."""

from dataclasses import replace
from datetime import date

from app.closing.document import Closing
from app.closing.portfolio import read_counterparties, read_curve, read_segments
from app.closing.reserving import reserve_segments
from app.closing.rule_sets import load_rules
from app.closing.underwriting.assessment import assess_underwriting
from app.closing.underwriting.book import read_book
from app.engine.margin.projection import own_requirement
from app.engine.provisions.cash_flows import cash_flows
from app.engine.provisions.curve import Discounting
from app.engine.undertaking import Undertaking

RULE_SETS = ("2015", "2019", "2027")


def closing_of(lines, settings=(), rate=0.0, **tables):
    """`lines` gives each segment's line, or its whole row. By default each earns 1,000 at a loss, so nothing lapses."""
    rows = [{"segment": name, **(one if isinstance(one, dict) else {"lob": one})} for name, one in lines.items()]
    tables.setdefault(
        "premiums", [{"segment": one["segment"], "next": 1000.0, "loss_ratio": 1.1} for one in rows if one["lob"] < 29]
    )
    closing = Closing({"valuation_date": date(2026, 12, 31), **dict(settings)})
    for name, table in {"segments": rows, "curve": [{"maturity": 1.0, "rate": rate}], **tables}.items():
        closing = closing.with_rows(name, table)
    return closing


def requirement_of(undertaking, charges, _volume_factors):
    return own_requirement(replace(undertaking, entered={**charges, **undertaking.entered}))


def underwriting_of(closing, rules="2019"):
    book = read_book(closing, read_segments(closing, reserve_segments(closing, lambda: None)))
    flows = cash_flows(book.segments)
    basic, adjusted = (
        Discounting(curve, flows.claims.shape[1], closing.setting("timing") == "mid") if curve else None
        for curve in (read_curve(closing.table("curve"), column) for column in ("rate", "adjusted_rate"))
    )
    undertaking = Undertaking(
        segments=book.segments,
        flows=flows,
        discounting=basic,
        counterparties=read_counterparties(closing),
        entered={row["key"]: row["value"] for row in closing.table("capital").rows},
        rules=load_rules(rules),
        adjusted_discounting=adjusted,
    )
    return assess_underwriting(book, undertaking, requirement_of)


def values(underwriting, prefix="scr."):
    return {one.name.removeprefix(prefix): one.value for one in underwriting.computed.figures}


def notices(underwriting):
    return {item.code: item.details for item in underwriting.computed.notices}
