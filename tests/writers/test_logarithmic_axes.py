"""A power law is a straight line on logarithmic axes, in every renderer."""

from io import BytesIO

import numpy as np
import pytest
from openpyxl import load_workbook

from app.model.exhibits import ChartExhibit, Section, series
from app.ui.widgets.chart import Chart
from app.writers.chart_geometry import logarithmic_ticks
from app.writers.pdf.charts import chart_block
from app.writers.workbook.results import results_workbook

LINE = series("law", "Law", [1.0, 0.01, 0.0001, 0.0], "line")
CHART = ChartExhibit("tail", "Tail", [1e3, 1e4, 1e5, 1e6], [LINE], "x", "y", "percent", "scatter", logarithmic=True)


@pytest.mark.parametrize(("low", "high"), [(1e3, 1e6), (0.004, 1.1), (1.5e6, 4e6), (1010, 1090), (1, 1e15)])
def test_ticks_are_few_and_stand_at_their_value(low, high):
    ticks = logarithmic_ticks(np.log10(low), np.log10(high), 8)
    assert 2 <= len(ticks) <= 8
    assert [10**at for at, _text in ticks] == pytest.approx([float(text.replace(",", "")) for _at, text in ticks])


def test_the_report_draws_equal_steps_and_leaves_out_zero():
    points = np.array(chart_block(CHART)["shapes"][-1]["points"])
    assert len(points) == 3
    assert points[1] - points[0] == pytest.approx(points[2] - points[1], abs=0.02)


def test_the_window_draws_the_logarithms(qtbot):
    qtbot.addWidget(chart := Chart())
    chart.show_exhibit(CHART)
    chart.grab()
    x, y = chart.plotItem.items[0].getData()
    assert (list(x), list(y[:3])) == ([3, 4, 5, 6], [0, -2, -4])


def test_the_workbook_has_a_scatter_on_logarithmic_axes():
    content = results_workbook([Section("tail", "Tail", [CHART])], "")
    chart = load_workbook(BytesIO(content)).active._charts[0]
    assert (chart.tagname, chart.x_axis.scaling.logBase, chart.y_axis.scaling.logBase) == ("scatterChart", 10, 10)
