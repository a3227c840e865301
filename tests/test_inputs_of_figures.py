"""Each input of each example is changed in turn, and must be named by every figure that moves."""

import math
from dataclasses import replace
from datetime import date, timedelta

import pytest

from app.closing.run import run_closing
from app.files.examples import example_folder, example_names
from app.model.errors import InputError
from app.model.feature import holds_only_studies, studies_in, studies_of
from app.model.fields import Choice, Day, Integer, Number
from app.model.simulator import Simulator
from tests.closings import example, health, random_closing
from tests.reading import read_closing
from tests.template_closings import composite, every_catastrophe


def other_values(field, value):
    """Valid ones, the nearest first."""
    if isinstance(field, Choice):
        return [one for one in field.options if one != value]
    if isinstance(field, Day):
        return [(value or date(2025, 12, 31)) - timedelta(days=days) for days in (1, 365)]
    if not isinstance(field, Number):
        return []
    if isinstance(field, Integer):
        near = [value + 1, value - 1] if value else [max(int(field.minimum), 1)]
    else:
        near = (
            [0.93 * value, 1.07 * value] if value else [field.minimum + 0.3 * min(field.maximum - field.minimum, 1e4)]
        )
        near += [100.0]
    return [one for one in near if field.minimum <= one <= field.maximum][:1]


def with_columns_changed(closing, table, columns):
    def moved(row):
        return {
            **row,
            **{one.key: new for one in columns if one.key in row for new in other_values(one, row[one.key])[:1]},
        }

    return closing.with_rows(table.name, map(moved, table.rows))


def changes(closing, by_column):
    """The name of an input, and the closing with that input alone changed."""
    studies, held = studies_of(closing.catalogue), {study.name for study in studies_in(closing)}
    for key, field in closing.catalogue.settings.items():
        study = key.partition(".")[0]
        is_own = study in held if study in studies else key in closing.settings or not holds_only_studies(closing)
        if is_own and field.in_lock:
            for value in other_values(field, closing.setting(key))[: None if by_column else 1]:
                yield key, closing.with_settings({key: value})
    for name, table in closing.tables.items():
        given = [one for one in table.declaration.columns if any(one.key in row for row in table.rows)]
        amounts = [one for one in given if isinstance(one, Number) and not isinstance(one, Integer)]
        amounts = [one for one in amounts if one.key != "maturity"]  # a curve with other maturities is refused
        for columns in [[one] for one in given] if by_column else [amounts]:
            yield name, with_columns_changed(closing, table, columns)
        yield name, closing.with_rows(name, table.rows[:-1])
    for (kind, segment), triangle in closing.triangles.items():
        rows = tuple(
            tuple(cell and cell * (1.03 + 0.01 * column) for column, cell in enumerate(row)) for row in triangle.amounts
        )
        yield f"{kind}.{segment}", closing.with_triangle(kind, segment, replace(triangle, amounts=rows))


def unnamed(closing, by_column=False, among=None):
    """By input, the figures that it moves and that do not name it. Also the inputs that moved any."""
    simulator = Simulator({}, lambda _fraction: None)
    before, faults, moving = run_closing(closing, simulator=simulator).figures(), {}, set()
    for name, changed in changes(closing, by_column):
        if among and name not in among:
            continue
        try:
            after = run_closing(changed, simulator=simulator).figures()
        except InputError:
            continue
        for key in before.keys() & after.keys():
            if not math.isclose(before[key].value, after[key].value, rel_tol=1e-9, abs_tol=1e-9):
                moving.add(name)
                if name not in before[key].inputs:
                    faults.setdefault(name, set()).add(key)
    return {name: sorted(keys)[:5] for name, keys in faults.items()}, moving


def quick(closing):
    """With few simulations, and a plan of one year."""
    own = {study.name for study in studies_in(closing)}
    fewest = {"simulations": 2000, "years": 1}
    return closing.with_settings(
        {
            key: fewest[end]
            for key, field in closing.catalogue.settings.items()
            for study, _dot, end in [key.rpartition(".")]
            if end in fewest and (not study or study in own) and closing.setting(key)
        }
    )


@pytest.mark.parametrize("name", [name for name in example_names() if name != "health"])
def test_every_figure_of_an_example_names_what_moves_it(name):
    faults, moving = unnamed(quick(read_closing(example_folder(name)).closing))
    assert faults == {}
    assert len(moving) > 3


def test_and_so_for_what_the_health_example_adds():
    own = {"claimants", "claimant_choices", "policies", "head_counts", "unpaid_claims", "technical_rate"}
    own |= {"claimants.exit_scale", "policies.table", "fund_lines", "trial_balance"}
    faults, moving = unnamed(replace(health(), previous=None), among=own)
    assert (faults, moving) == ({}, own)


@pytest.mark.parametrize("make", [example, composite, every_catastrophe])
def test_and_so_for_a_closing_without_its_studies(make):
    faults, moving = unnamed(make(), by_column=make is example)
    assert faults == {}
    assert {"segments", "premiums", "curve", "timing", "rules"} <= moving


@pytest.mark.parametrize("seed", range(3))
def test_and_so_for_any_closing(seed):
    closing = random_closing(seed).with_settings({"simulations": 200, "own_funds": 5e4, "risk_margin_method": "full"})
    faults, moving = unnamed(closing)
    assert faults == {}
    assert "premiums" in moving
