"""The plots of linearity and of the residuals."""

from collections.abc import Iterator

import numpy as np

from app.engine.validation.assumptions import Examination
from app.engine.validation.link_ratios import ObservedLinks
from app.engine.validation.regressions import StepRegression
from app.language import N_, _
from app.model.exhibits import ChartExhibit, in_unit, series

_AGAINST = {
    "amount": (N_("Residuals by opening amount"), N_("Opening amount")),
    "origin": (N_("Residuals by origin"), N_("Origin, 1 being the oldest")),
    "development": (N_("Residuals by step"), N_("Step")),
    "calendar": (N_("Residuals by diagonal"), N_("Diagonal, 0 being the latest")),
}


def linearity_plot(found: Examination, line: StepRegression, unit: str) -> ChartExhibit:
    links, step = found.links, line.step
    pairs = links.triangle.cumulative[links.used[:, step - 1], step - 1 : step + 1]
    opening, closing = np.vstack([[0, np.nan], pairs[np.argsort(pairs[:, 0])]]).T
    return ChartExhibit(
        "linearity",
        _("Linearity of step {step}").format(step=step),
        opening.tolist(),
        [
            series("origins", _("Origins"), closing, "points"),
            series("average", _("Average"), links.averages[step - 1] * opening, "line"),
            series("slope", _("Line through the origin"), line.slope * opening, "dashed"),
        ],
        in_unit(_("Amount at period {period}").format(period=step), unit),
        in_unit(_("Amount at period {period}").format(period=step + 1), unit),
        layout="scatter",
        note=_("The origins should lie along the line, on both sides of it."),
    )


def residual_plots(links: ObservedLinks, unit: str) -> Iterator[ChartExhibit]:
    known, triangle = ~np.isnan(links.residuals), links.triangle
    if not known.any():
        return
    rows, steps = np.nonzero(known)
    diagonals = (links.closes[known] - triangle.end) // triangle.development_months
    for (name, (title, axis)), places in zip(
        _AGAINST.items(), (links.opening[known], rows + 1, steps + 1, diagonals), strict=True
    ):
        order = np.argsort(places, kind="stable")
        places, residuals = places[order], links.residuals[known][order]
        drawn = [series("residual", _("Residual"), residuals, "points")]
        if name != "amount":
            groups = np.unique(places, return_inverse=True)[1]
            means = np.bincount(groups, residuals) / np.bincount(groups)
            drawn.append(series("mean", _("Mean"), means[groups], "line"))
        yield ChartExhibit(
            f"residuals_by_{name}",
            _(title),
            places.tolist(),
            drawn,
            in_unit(_(axis), unit if name == "amount" else ""),
            _("Standard deviations"),
            "factor",
            "scatter",
            _("They should scatter evenly around zero, with no trend and no funnel."),
        )
