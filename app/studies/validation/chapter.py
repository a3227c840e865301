"""The report's chapter on the validation of the reserves."""

from collections.abc import Iterator
from dataclasses import replace

from app.language import _
from app.model.documents import Block, Draft, Text
from app.model.exhibits import TableExhibit
from app.studies.validation.exhibits.assumptions import residual_plots
from app.studies.validation.exhibits.sections import ValidationSection

_MOST_POINTS = 500  # more would blacken the plot
_LARGEST_RATIOS = 3
# The plot that shows why an assumption is in doubt.
_PLOTS = {
    "independence": "residuals_by_calendar",
    "linearity": "residuals_by_origin",
    "variance": "residuals_by_amount",
    "residuals": "residuals_by_calendar",
}


def validation_chapter(draft: Draft) -> Iterator[Block]:
    studies = [section for section in draft.sections.values() if isinstance(section, ValidationSection)]
    if studies:
        yield Text(
            _(
                "Each triangle is tested against the assumptions of the chain ladder, and each model against the "
                "latest years. Only the tests that raise a doubt are listed; the results workbook has them all. "
                "Nothing here changes a figure of the closing."
            )
        )
    for section in studies:
        segment, validation = section.name.partition(".")[2], section.validation
        yield Text(segment, "heading")
        for key in ("verdicts", "ranges", "back_test", "influence", "process", "scaling", "convergence"):
            for exhibit in draft.shown(f"validation.{key}.{segment}"):
                yield _shortened(key, exhibit) if isinstance(exhibit, TableExhibit) else exhibit
        wanted = {name for key, name in _PLOTS.items() if validation.verdicts[key].verdict in ("doubtful", "rejected")}
        plots = residual_plots(validation.assumptions.links, draft.results.unit)
        yield from (one for one in plots if one.name in wanted and len(one.x) <= _MOST_POINTS)
        yield from draft.worded(validation.notices)


def _shortened(name: str, table: TableExhibit) -> TableExhibit:
    if name == "verdicts":
        return replace(table, rows=[one for one in table.rows if one.strong or one.heat])
    return replace(table, rows=table.rows[:_LARGEST_RATIOS]) if name == "influence" else table
