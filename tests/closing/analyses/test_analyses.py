"""The walk to 2027 and the sensitivities, against closings that are edited and run again."""

import pytest

from app.closing.analyses.calculate import Analyses, change_of
from app.closing.rules.rule_sets import load_rules
from app.closing.run import analysed, run_closing
from app.model.sections import sections
from app.model.tables import changed
from tests.closings import figures
from tests.market_closings import example, line, small

approx = pytest.approx
NAMES = ("scr.total", "mcr", "risk_margin", "own_funds.eligible", "coverage.scr")


@pytest.fixture(scope="module")
def results():
    return analysed(run_closing(example()))


def amounts(position):
    return [position.scr, position.mcr, position.risk_margin, position.own_funds, position.coverage]


def rerun(closing):
    found = figures(closing)
    return approx([found[name] for name in NAMES])


def test_every_change_of_2027_has_a_name():
    old, new = (load_rules(name).parameters for name in ("2019", "2027"))
    keys = (key for key in {*old, *new} if not key.startswith("size."))  # only the ORSA's size tests read those
    assert [key for key in keys if old.get(key) != new.get(key) and change_of(key) == "other"] == []


def test_the_walk_joins_the_two_closings_through_each_change(results):
    walk, table = results.get(Analyses).walk, sections(results)["walk_2027"].exhibits[0]
    assert amounts(walk.start) == rerun(example())
    assert amounts(walk.steps[-1].position) == rerun(example().with_settings({"rules": "2027"}))
    cheaper = example().with_rows("parameters", [{"key": "risk_margin.cost_of_capital", "value": 0.0475}])
    assert (walk.steps[0].change, amounts(walk.steps[0].position)) == ("cost_of_capital", rerun(cheaper))
    for column in range(1, 6):
        assert sum(row.cells[column] for row in table.rows[:-1]) == approx(table.rows[-1].cells[column])
    # The last change takes whatever the others miss, and the factors of the MCR touch nothing else.
    assert (walk.steps[-1].change, walk.steps[-1].position.scr) == ("minimum", approx(walk.steps[-2].position.scr))
    assert "risk_margin.taper" in walk.steps[1].unconfirmed


def test_the_walk_is_the_same_from_either_side(results):
    later = analysed(run_closing(example().with_settings({"rules": "2027"})))
    assert later[Analyses].walk == results.get(Analyses).walk


def test_a_higher_loss_ratio_is_the_closing_with_that_ratio(results):
    rows = [changed(row, {"loss_ratio": row["loss_ratio"] + 0.05}) for row in example().table("premiums").rows]
    found = {one.key: one for one in results.get(Analyses).sensitivities}
    assert list(found) == ["rates", "equities", "loss_ratio", "reserves"]
    assert amounts(found["loss_ratio"].up) == rerun(example().with_rows("premiums", rows))


def test_entered_own_funds_follow_assets_and_provisions():
    """Equities of 400, and claims of 1,000 whose margin is 6 % of (30 % + 3 %) of them."""
    closing = small(line("FR31", 400.0), flows={1: 1000.0}, rate=0.0, own_funds=900.0)
    found = {one.key: one for one in analysed(run_closing(closing))[Analyses].sensitivities}
    assert (found["equities"].down.own_funds, found["equities"].up.own_funds) == approx((800, 1000))
    assert found["reserves"].up.own_funds == approx(900 - 100 * (1 + 0.06 * 0.33))
    assert "loss_ratio" not in found


def test_a_stopped_scr_has_no_walk_and_no_sensitivity():
    found = sections(analysed(run_closing(small(line("FR21"), own_funds=10.0))))
    assert {"walk_2027", "sensitivities"}.isdisjoint(found)
