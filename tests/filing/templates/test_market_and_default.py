"""The special cases of market and default risk in templates S.26."""

import pytest

from app.closing.run import run_closing
from app.filing.templates.calculate.filing import fill_templates
from tests.closings import example
from tests.template_closings import added, cell, entry, failures


def test_foreign_bonds_a_guarantee_and_a_weak_reinsurer():
    closing = example()
    assets = [{**row, "currency": "USD"} if row["cic"] == "FR21" else row for row in closing.table("assets").rows]
    debtors = [
        {**row, "solvency_ratio": 0.7} if row.get("share") else row for row in closing.table("counterparties").rows
    ]
    closing = closing.with_rows("assets", assets).with_rows("counterparties", debtors)
    results = run_closing(added(closing, counterparties=[{"name": "Union", "kind": "guarantee", "exposure": 9e4}]))
    filing, figures = fill_templates(results), results.figures()
    assert failures(filing) == []
    for row, direction in (("R0110", "down"), ("R0120", "up")):
        assert cell(filing, "S.26.01", row, "C0080") == pytest.approx(figures[f"scr.market.interest.{direction}"].value)
    assert [cell(filing, "S.26.02", "R0110", column) for column in ("C0020", "C0050", "C0060")] == ["Union", 9e4, 0.042]
    assert cell(filing, "S.26.05", "R0700", "C0160") == pytest.approx(figures["scr.non_life"].value)
    assert "scr.non_life.unrecognised_reinsurance" in entry(filing, "S.26.05", "R0600", "C0160").figures
