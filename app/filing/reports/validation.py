"""The report's chapter on the validation of the reserves."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from app.language import _
from app.model.exhibits import Section, TableExhibit
from app.studies.validation.exhibits.plots import residual_plots
from app.studies.validation.exhibits.sections import ValidationSection
from app.wiring import wired
from app.writers.pdf.document import Block, Text

_MOST_POINTS = 500  # more would blacken the plot
_LARGEST_RATIOS = 3
# The plot that shows why an assumption is in doubt.
_PLOTS = {
    "independence": "residuals_by_calendar",
    "linearity": "residuals_by_origin",
    "variance": "residuals_by_amount",
    "residuals": "residuals_by_calendar",
}


def validation_chapter(sections: Iterable[Section], unit: str) -> Iterator[Block]:
    studies = [section for section in sections if isinstance(section, ValidationSection)]
    if studies:
        yield Text(
            _(
                "Each triangle is tested against the assumptions of the chain ladder, and each model against the "
                "latest years. Only the tests that raise a doubt are listed; the results workbook has them all. "
                "Nothing here changes a figure of the closing."
            )
        )
    for section in studies:
        yield Text(section.name.partition(".")[2], "heading")
        exhibits, validation = section.by_name, section.validation
        for name in ("verdicts", "ranges", "back_test", "influence", "process", "scaling", "convergence"):
            if exhibit := exhibits.get(name):
                yield _shortened(name, exhibit) if isinstance(exhibit, TableExhibit) else exhibit
        wanted = {name for key, name in _PLOTS.items() if validation.verdicts[key].verdict in ("doubtful", "rejected")}
        plots = residual_plots(validation.assumptions.links, unit)
        yield from (one for one in plots if one.name in wanted and len(one.x) <= _MOST_POINTS)
        yield from (
            Text(wired().describe(item), "warning" if wired().is_warning(item) else "note")
            for item in validation.notices
        )


def _shortened(name: str, table: TableExhibit) -> TableExhibit:
    if name == "verdicts":
        return replace(table, rows=[one for one in table.rows if one.strong or one.heat])
    return replace(table, rows=table.rows[:_LARGEST_RATIOS]) if name == "influence" else table
