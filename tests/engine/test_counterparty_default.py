"""The linear form of Article 201 against its double sum."""

import tracemalloc

import numpy as np
import pytest

from app.closing.rules.rule_sets import load_rules
from app.engine.counterparty_default import Counterparty, type_1_in_detail


def banks_and_insurers(count, seed):
    """Some names have several lines, so that hardly two of them have the same probability."""
    random = np.random.default_rng(seed)
    cells = [{"credit_step": step} for step in range(7)] + [{"credit_step": None, "status": "exempt"}]
    cells += [{"credit_step": None, "solvency_ratio": ratio} for ratio in random.uniform(0.7, 2, 8)]
    names = np.append(np.arange(count), random.integers(count, size=count // 2))
    return [
        Counterparty(f"{name}", "deposit", exposure=random.lognormal(3, 2), **cells[random.integers(len(cells))])
        for name in names
    ]


def quadratic_deviation(names):
    loss, p = np.array([(one.loss, one.probability) for one in names if one.probability]).reshape(-1, 2).T
    between = np.outer(p * (1 - p), p * (1 - p)) / (1.25 * np.add.outer(p, p) - np.outer(p, p))
    return np.sqrt(loss @ between @ loss + (1.5 * p * (1 - p) / (2.5 - p)) @ loss**2)


@pytest.mark.parametrize("count", [1, 2, 5, 40, 1000])
@pytest.mark.parametrize("overrides", [{}, {"default.probability.0": 1e-12, "default.probability.6": 0.5}])
def test_it_equals_the_quadratic_formula(count, overrides):
    for seed in range(3):
        found = type_1_in_detail(banks_and_insurers(count, seed), load_rules("2019", overrides=overrides))
        assert found.deviation == pytest.approx(quadratic_deviation(found.names), rel=1e-12)


def test_twelve_thousand_names_need_no_square_matrix():
    """One such matrix alone would take 1,152 MB."""
    counterparties, rules = banks_and_insurers(12_000, 0), load_rules("2019")
    tracemalloc.start()
    try:
        found = type_1_in_detail(counterparties, rules)
        _now, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert len(found.names) == 12_000
    assert peak < 100e6
