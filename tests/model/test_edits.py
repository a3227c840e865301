"""Whatever she types into the example's grids, the closing gives figures or a placed problem, never a traceback."""

import random
from contextlib import suppress
from datetime import date

import pytest

from app.catalogue import CATALOGUE
from app.closing.run import analysed, run_closing
from app.closing.solvency.valuation import Valuation
from app.files.examples import example_folder, example_names
from app.model.errors import InputError
from app.model.feature import studies_of, without_following
from app.model.fields import Choice, Day, Integer, Number
from app.model.sections import sections
from app.model.simulator import Simulator
from app.model.tables import changed
from app.writers.exports import json_export
from tests.market_closings import example
from tests.reading import read_closing
from tests.studies.orsa.closings import NO_STRESS

SLOW = ("simulations", "threads", "reverse")


def any_value(field, closing, draw):
    if draw.random() < 0.15:
        return None
    if field.key == "segment":
        return draw.choice(closing.segments or ["Motor"])
    if isinstance(field, Choice):
        return draw.choice(list(field.options))
    if isinstance(field, Day):
        return date(draw.choice([1930, 1990, 2016, 2026, 2027, 2060]), *draw.choice([(12, 31), (3, 31), (2, 28)]))
    if isinstance(field, Number):
        value = draw.choice([0, 0.004, 0.3, 1, 2, 7, 45, 900, 3e5, 1e12, -0.02, -50])
        return (int if isinstance(field, Integer) else float)(min(max(value, field.minimum), field.maximum))
    with suppress(InputError):
        return field.parse(draw.choice(["FR", "97110", "XT72", "US31", "XLA2", "USD", "AAA", "Habitation", "2023:1"]))
    return None


def edited(closing, draw, prefix=""):
    if draw.random() < 0.25:
        field = draw.choice(
            [one for key, one in CATALOGUE.settings.items() if key.startswith(prefix) and not key.endswith(SLOW)]
        )
        return closing.with_settings({field.key: any_value(field, closing, draw)})
    held, every = (
        [one for one in names if one.startswith(prefix.rstrip("s"))] for names in (closing.tables, CATALOGUE.tables)
    )
    name = draw.choice(held if held and draw.random() < 0.8 else every)
    rows, columns = (
        list(closing.table(name).rows),
        [one for one in CATALOGUE.tables[name].columns if one.key not in SLOW],
    )
    if not rows:
        return closing.with_rows(name, [changed({}, {one.key: any_value(one, closing, draw) for one in columns})])
    if draw.random() < 0.15:
        return closing.with_rows(name, draw.sample(rows, draw.choice([0, len(rows) - 1])))
    index, field = draw.randrange(len(rows)), draw.choice(columns)
    rows[index] = changed(rows[index], {field.key: any_value(field, closing, draw)})
    return closing.with_rows(name, rows)


def edit_at_random(closing, seed, edits):
    """An edit that is refused is undone, so that the later ones still reach the engine."""
    draw, computed = random.Random(seed), 0
    for _edit in range(edits):
        results = run_closing(edited(closing, draw))
        assert all(problem.place.table or "cannot be computed" in problem.text for problem in results.problems)
        assert all(CATALOGUE.describe(item) for item in results.notices)
        assert sections(results)
        if results.get(Valuation):
            closing, computed = without_following(results.closing), computed + 1
    results = analysed(run_closing(closing))
    assert json_export(results, sections(results))
    return computed


@pytest.mark.parametrize("seed", range(2))
def test_random_edits_of_the_example(seed):
    assert edit_at_random(example(), seed, 25) > 8


@pytest.mark.parametrize("name", [*sorted({*example_names()} & {*studies_of(CATALOGUE)} - {"construction"}), "mutual"])
def test_random_edits_of_a_study(name):
    """Of its own tables and settings. A refused edit is undone, and simulations are few or left waiting."""
    draw, closing = random.Random(0), read_closing(example_folder(name)).closing
    study = studies_of(CATALOGUE)["orsa" if name == "mutual" else name]
    closing = closing.with_settings(
        {"orsa.years": 1, "treaty.simulations": 2000, **NO_STRESS} if study.name in ("orsa", "treaty") else {}
    )
    for _edit in range(12):
        results = run_closing(edited(closing, draw, study.name), simulator=Simulator({}))
        assert all(CATALOGUE.describe(item) for item in results.notices)
        assert sections(results)
        found = results.studies.get(study.name)
        closing = results.closing if found and not found.problems and not results.problems else closing
