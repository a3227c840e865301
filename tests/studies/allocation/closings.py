"""Invented dependence trees for the tests."""

from app.catalogue import CATALOGUE
from app.closing.run import run_closing
from app.model.closing import Closing

TOP = {"group": "All", "copula": "hrt", "tau": 0.3}


def law(name, mean=100.0, **cells):
    return {"risk": name, "distribution": "lognormal", "mean": mean, "variation": 0.2, **cells}


def tree(groups=(TOP,), risks=None, settings=None, onto=None, **tables):
    """A cell that is None is left blank."""
    chosen = {f"allocation.{key}": value for key, value in {"simulations": 2000, **(settings or {})}.items()}
    closing = (onto or Closing(CATALOGUE)).with_settings(chosen)
    for name, rows in {"groups": groups, "risks": [law("A"), law("B")] if risks is None else risks, **tables}.items():
        filled = ({key: value for key, value in row.items() if value is not None} for row in rows)
        closing = closing.with_rows(f"allocation_{name}", filled)
    return closing


def findings(closing):
    return run_closing(closing).studies["allocation"]


def figures(closing):
    found = findings(closing)
    assert not found.problems, found.problems[0]
    return {name.removeprefix("allocation."): one.value for name, one in found.figures.items()}


def codes(closing):
    return {one.code.removeprefix("allocation_") for one in findings(closing).notices}


def observations(**series):
    return [
        {"member": name, "period": str(2000 + rank), "observation": float(value)}
        for name, values in series.items()
        for rank, value in enumerate(values)
    ]
