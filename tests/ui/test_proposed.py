"""The proposed estimate in the Reserving step."""

import pytest
from PySide6.QtWidgets import QPushButton

from app.closing.reserving.calculate.segments import ReservedSegments
from tests.closing.reserving.test_proposed import closing
from tests.ui.fixtures import settle


def test_one_click_adopts_the_estimate_on_show(window):
    session = window.session
    session.start(closing())
    settle(session)
    step = window.show_step("reserving").current
    step.grouped.setCurrentIndex(next(rank for rank, page in enumerate(step._pages) if "proposal" in page.exhibits))
    proposed, selected = step.exhibits()["proposal"].rows[0].cells[1:3]
    assert selected != pytest.approx(proposed)
    step.findChild(QPushButton, "adopt_proposal").click()
    settle(session)
    assert session.results[ReservedSegments].reservings["RC"].reserves.sum() == pytest.approx(proposed)
