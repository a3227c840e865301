"""Closings of claimants and of policies, at 31 December 2026, and the built-in tables read without the application."""

import csv
from datetime import date

from app.bundled import RESOURCES
from app.closing.run import close
from tests.closings import closing_of

# Stopped at exactly 45, twelve months ago; invalid at exactly 50, five years ago.
STOPPED = {"segment": "Incapacity", "birth_date": date(1980, 12, 31), "stop_date": date(2025, 12, 31), "amount": 12e3}
INVALID = {
    "segment": "Invalidity",
    "birth_date": date(1971, 12, 31),
    "invalid_since": date(2021, 12, 31),
    "amount": 9e3,
}
POLICY = {"segment": "Funeral", "age": 60.0, "sex": "male", "sum_assured": 4000.0, "premium": 150.0}
LINES = {"Incapacity": 2, "Invalidity": 33, "Funeral": 32, "Death": 32, "Annuities": 32}


def closing_with(settings=None, terms=None, rate=0.02, **tables):
    """Its segments are those that the tables name, each with these terms."""
    names = dict.fromkeys(row["segment"] for rows in tables.values() for row in rows if "segment" in row)
    segments = [{"segment": name, "lob": LINES[name], **(terms or {})} for name in names]
    return closing_of(settings, segments=segments, curve=[{"maturity": 1.0, "rate": rate}], **tables)


def values(closing):
    results = close(closing)
    assert not results.problems, results.problems
    return {name: figure.value for name, figure in results.figures().items()}


def table(name):
    """By the age that starts each row."""
    with (RESOURCES / "tables" / f"{name}.csv").open(encoding="utf-8") as file:
        return {int(age): [float(one) for one in cells if one] for age, *cells in list(csv.reader(file))[1:]}
