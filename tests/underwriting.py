"""Small closings, and their underwriting risks from end to end."""

from datetime import date

from app.catalogue import CATALOGUE
from app.closing.run import run_closing
from app.model.closing import Closing

RULE_SETS = ("2015", "2019", "2027")


def closing_of(lines, settings=(), rate=0.0, **tables):
    """`lines` gives each segment's line, or its whole row. By default each earns 1,000 at a loss, so nothing lapses."""
    rows = [{"segment": name, **(one if isinstance(one, dict) else {"lob": one})} for name, one in lines.items()]
    tables.setdefault(
        "premiums", [{"segment": one["segment"], "next": 1000.0, "loss_ratio": 1.1} for one in rows if one["lob"] < 29]
    )
    closing = Closing(CATALOGUE, {"valuation_date": date(2026, 12, 31), **dict(settings)})
    for name, table in {"segments": rows, "curve": [{"maturity": 1.0, "rate": rate}], **tables}.items():
        closing = closing.with_rows(name, table)
    return closing


def run(closing, rules="2019"):
    return run_closing(closing.with_settings({"rules": rules}))


def figures(closing, rules="2019", prefix="scr."):
    return {name.removeprefix(prefix): one.value for name, one in run(closing, rules).figures().items()}


def notices(closing, rules="2019"):
    return {item.code: item.details for item in run(closing, rules).notices}
