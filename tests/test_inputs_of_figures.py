"""Each input of each example is changed, and must be named by every figure that moves.

Inputs that the very same figures name are changed in one run, as all the other figures must stand still for each.
If one of those moves or is lost, the run is made again by halves, down to the single change.
"""

import math
from collections import defaultdict
from dataclasses import replace
from datetime import date, timedelta
from functools import partial

import pytest

from app.catalogue import CATALOGUE
from app.closing import run
from app.closing.run import run_closing
from app.files.examples import example_folder, example_names
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.feature import holds_only_studies, studies_in, studies_of
from app.model.fields import Choice, Day, Integer, Number
from app.model.simulator import Simulator
from tests.closings import example, health, random_closing, small_closing
from tests.reading import read_closing
from tests.studies.orsa.closings import NO_STRESS, mutual
from tests.template_closings import composite, every_catastrophe

OFTEN_REFUSED = ("carried_scr", "simulations")  # and would take their whole run with them


@pytest.fixture(autouse=True)
def _no_doubt_valued(monkeypatch):
    """Each would take a closing of its own, and gives no figure."""
    monkeypatch.setattr(run, "_MOST_VALUED", 0)


def other_values(field, value, step=0.07):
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
        within = field.minimum + 0.3 * min(field.maximum - field.minimum, 1e4)
        near = [(1 - step) * value, (1 + step) * value] if value else [within]
        near += [100.0]
    return [one for one in near if field.minimum <= one <= field.maximum][:1]


def with_columns_changed(closing, name, columns, step):
    def moved(row):
        given = (one for one in columns if one.key in row)
        return {**row, **{one.key: new for one in given for new in other_values(one, row[one.key], step)[:1]}}

    return closing.with_rows(name, map(moved, closing.table(name).rows))


def with_setting(closing, key, value):
    return closing.with_settings({key: value})


def without_last_row(closing, name):
    return closing.with_rows(name, closing.table(name).rows[:-1])


def changes(closing, by_column):
    """The name of an input, a turn, and a function that changes that input alone. A setting has one value to a turn."""
    studies, held = studies_of(closing.catalogue), {study.name for study in studies_in(closing)}
    for key, field in closing.catalogue.settings.items():
        study = key.partition(".")[0]
        is_own = study in held if study in studies else key in closing.settings or not holds_only_studies(closing)
        if is_own and field.in_lock:
            for turn, value in enumerate(other_values(field, closing.setting(key))[: None if by_column else 1]):
                yield key, turn, partial(with_setting, key=key, value=value)
    for name, table in closing.tables.items():
        given = [one for one in table.declaration.columns if any(one.key in row for row in table.rows)]
        amounts = [one for one in given if isinstance(one, Number) and not isinstance(one, Integer)]
        amounts = [one for one in amounts if one.key != "maturity"]  # a curve with other maturities is refused
        for number, columns in enumerate([[one] for one in given] if by_column else [amounts]):
            # Each column has a step of its own, so that their ratios move too.
            yield name, 0, partial(with_columns_changed, name=name, columns=columns, step=0.07 + number / 500)
        yield name, 0, partial(without_last_row, name=name)
    for (kind, segment), triangle in closing.triangles.items():
        rows = tuple(
            tuple(cell and cell * (1.03 + 0.01 * column) for column, cell in enumerate(row)) for row in triangle.amounts
        )
        other = replace(triangle, amounts=rows)
        yield f"{kind}.{segment}", 0, lambda closing, new=(kind, segment, other): closing.with_triangle(*new)


def unnamed(closing, by_column=False, among=None, alone=(), but=()):
    """By input, the figures that it moves and that do not name it, `but` these. Also the inputs of the runs that moved
    any figure: those that are to be `alone` share a run with no other."""
    simulator = Simulator({}, lambda _fraction: None)
    before = {key: one for key, one in run_closing(closing, simulator=simulator).figures().items() if key not in but}
    groups, faults, moving = defaultdict(list), {}, set()
    for name, turn, change in changes(closing, by_column):
        if not among or name in among:
            silent = frozenset(key for key, one in before.items() if name not in one.inputs)
            groups[silent, turn, name if name in (*alone, *OFTEN_REFUSED) else None].append((name, change))

    def examine(group, silent):
        changed, names = closing, {name for name, _change in group}
        for _name, change in group:
            changed = change(changed)
        try:
            after = run_closing(changed, simulator=simulator).figures()
        except InputError:
            after = {}
        kept = before.keys() & after.keys()
        moved = {key for key in kept if not math.isclose(before[key].value, after[key].value, abs_tol=1e-9)}
        if len(group) > 1 and (not after or silent - kept or silent & moved):
            examine(group[: len(group) // 2], silent)
            examine(group[len(group) // 2 :], silent)
        elif moved:
            moving.update(names)
            if silent & moved:
                faults.setdefault(*names, set()).update(silent & moved)

    for (silent, *_rest), group in groups.items():
        examine(group, silent)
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


@pytest.mark.parametrize("name", [name for name in example_names() if name not in ("health", "mutual")])
def test_every_figure_of_an_example_names_what_moves_it(name):
    faults, moving = unnamed(quick(read_closing(example_folder(name)).closing))
    assert faults == {}
    assert len(moving) > 3


@pytest.mark.parametrize("few_stresses", [False, True])
def test_and_so_for_the_orsa(few_stresses):
    """Every stress is a projection, so most are off while the stresses are changed and the searches are made."""
    closing, costly = quick(mutual()), {*NO_STRESS, "orsa.reverse", "orsa.solve", "orsa.simulations"}
    if few_stresses:
        closing = closing.with_settings({key: 0.0 for key in NO_STRESS if not key.endswith(("claims", "equities"))})
    among = {name for name, _turn, _change in changes(closing, False) if (name in costly) == few_stresses}
    faults, moving = unnamed(closing, among=among, but=run_closing(example()).figures())
    assert faults == {}
    assert ("orsa.stress.claims" if few_stresses else "orsa_plan") in moving


def test_and_so_for_what_the_health_example_adds():
    own = {"claimants", "claimant_choices", "policies", "head_counts", "unpaid_claims", "technical_rate"}
    own |= {"claimants.exit_scale", "policies.table", "fund_lines", "trial_balance"}
    faults, moving = unnamed(replace(health(), previous=None), among=own, alone=own)
    assert (faults, moving) == ({}, own)


@pytest.mark.parametrize("make", [example, composite, every_catastrophe])
def test_and_so_for_a_closing_without_its_studies(make):
    main = {"segments", "premiums", "curve", "timing", "rules"}
    faults, moving = unnamed(make(), by_column=make is example, alone=main)
    assert faults == {}
    assert main <= moving


@pytest.mark.parametrize("seed", range(3))
def test_and_so_for_any_closing(seed):
    closing = random_closing(seed).with_settings({"simulations": 200, "own_funds": 5e4, "risk_margin_method": "full"})
    faults, moving = unnamed(closing, alone={"premiums"})
    assert faults == {}
    assert "premiums" in moving


def test_an_input_that_is_read_unrecorded_is_found_among_the_others(monkeypatch):
    recorded, timing = Closing.__getitem__, CATALOGUE.settings["timing"]

    def read(closing, key):
        return closing.settings.get("timing", timing.default) if key is timing else recorded(closing, key)

    monkeypatch.setattr(Closing, "__getitem__", read)
    faults, _moving = unnamed(small_closing(), among={"timing", "seed", "simulations", "tax_rate", "curve_date"})
    assert list(faults) == ["timing"]
