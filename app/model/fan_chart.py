"""Simulated paths as bands around their median."""

from collections.abc import Sequence

import numpy as np

from app.engine.arrays import Amounts
from app.engine.reserving.distribution import FAN
from app.language import _
from app.model.display import show_percent
from app.model.exhibits import ChartExhibit, Kind, Series, series


def fan_chart(
    name: str,
    title: str,
    x: Sequence[float] | Sequence[str],
    values: Amounts,
    x_title: str,
    y_title: str,
    kind: Kind = "amount",
    *,
    are_quantiles: bool = False,
    lines: Sequence[Series] = (),
    note: str = "",
) -> ChartExhibit:
    """`values` holds paths by dates or, with `are_quantiles`, the levels of `FAN` by dates. `lines` lie over it."""
    fan, middle = values if are_quantiles else np.quantile(values, FAN, axis=0), len(FAN) // 2
    assert fan.shape == (len(FAN), len(x))
    bands = [
        series(f"{1 - 2 * level:.2f}", show_percent(1 - 2 * level, 0), fan[-1 - index], "band", fan[index])
        for index, level in enumerate(FAN[:middle])
    ]
    drawn = [*bands, series("median", _("Median"), fan[middle], "line"), *lines]
    note = " ".join(filter(None, [_("Each band holds this share of the simulations."), note]))
    return ChartExhibit(name, title, x, drawn, x_title, y_title, kind, "fan", note)
