"""Articles 17, 61 and 260. Each expected value is worked out from the article, apart from the engine."""

import numpy as np
import pytest

from app.engine.curves.curve import Curve, Discounting
from app.engine.lines import Line
from app.engine.provisions.best_estimate import after_default, profit_in_future_premiums, split_adjustment
from app.engine.provisions.boundaries import Boundary
from app.engine.provisions.cash_flows import cash_flows
from app.engine.provisions.segment import Premiums, Segment

AT_TEN_PERCENT = Discounting(Curve.flat(0.1), 2, mid_year=False)


def test_the_adjustment_takes_from_each_flow_by_its_modified_duration():
    # Article 61, at 1 % a year of duration. The flows are worth 100 each, at durations of 1 / 1.1 and 2 / 1.1.
    adjusted = after_default(np.array([[110.0, 121.0]]), np.array([-3 / 1.1]), AT_TEN_PERCENT)
    assert adjusted[0] == pytest.approx([110 * (1 - 0.01 / 1.1), 121 * (1 - 0.02 / 1.1)])


def test_of_two_equal_recoverables_the_one_twice_as_long_bears_twice_the_adjustment():
    assert split_adjustment(-3.0, np.diag([110.0, 121.0]), AT_TEN_PERCENT) == pytest.approx([-1, -2])


def test_only_unpaid_premiums_hold_a_profit_and_no_loss_offsets_it():
    # Article 260: 60 of the 100 are still to be received, at margins of 20 % and −30 %.
    premiums = [Premiums(recognised_next=100, unearned=40, loss_ratio=one, expense_ratio=0.1) for one in (0.7, 1.2)]
    line, nothing = Line(7, "non_life", "fire"), np.zeros(1)
    segments = [Segment("fire", line, nothing, nothing, nothing, np.ones(1), one) for one in premiums]
    discounting = Discounting(Curve.flat(0.1), segments[0].years, mid_year=False)
    assert profit_in_future_premiums(segments, cash_flows(segments), discounting) == pytest.approx([12 / 1.1, 0])


def test_contracts_renewed_evenly_are_recognised_for_what_is_left_of_their_year():
    left = np.mean([(month + 0.5) / 12 for month in range(12)])
    assert (Boundary(None).recognised_next, Boundary(0).recognised_next) == pytest.approx((left, 1))
