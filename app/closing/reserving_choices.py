"""The reserving choices: columns of the `segments` table, and settings of `margelle reserve`."""

import re
from typing import Any

from app.closing.errors import InputError
from app.closing.fields import Choice, Field, Integer, Number, Value
from app.closing.parsing import Cell, cell_text, fold
from app.language import N_, _

Exclusions = tuple[tuple[str, int], ...]


class Tail(Number):
    def _parse(self, cell: Cell, mark: str | None) -> Value:
        if fold(cell_text(cell)) in ("none", "aucune", "aucun"):
            return 1.0
        # No tail reaches a thousand, so 1,025 is a decimal here in any language.
        return super()._parse(cell.replace(",", ".") if isinstance(cell, str) else cell, ".")


class LinkRatios(Field):
    def _parse(self, cell: Cell, mark: str | None) -> Value:
        return write_exclusions(read_exclusions(cell_text(cell)))

    def expects(self) -> str:
        return _("link ratios as origin:step, such as 2023:1,2021:3")


def read_exclusions(text: str) -> Exclusions:
    cells = [re.fullmatch(r"\s*(.+?)\s*:\s*(\d{1,4})\s*", part) for part in re.split("[,;]", text) if part.strip()]
    if not all(cells):
        raise InputError(_("“{text}” is not a list of link ratios. Write it as 2023:1,2021:3.").format(text=text))
    return tuple(dict.fromkeys((cell[1], int(cell[2])) for cell in cells if cell))


def write_exclusions(exclusions: Exclusions) -> str:
    return ",".join(f"{origin}:{step}" for origin, step in exclusions)


def toggle_exclusion(text: Any, origin: str, step: int) -> str | None:
    return write_exclusions(tuple(sorted(set(read_exclusions(text or "")) ^ {(origin, step)}))) or None


RESERVING_CHOICES: tuple[Field, ...] = (
    Choice(
        "model",
        N_("Model"),
        N_("The model that completes the triangle."),
        default="chain_ladder",
        options={"chain_ladder": N_("Chain ladder")},
    ),
    Choice(
        "amounts",
        N_("Amounts"),
        N_("Whether each cell of the triangle holds the total to date, or the period's amount alone."),
        default="cumulative",
        options={"cumulative": N_("Cumulative"), "incremental": N_("Incremental")},
    ),
    Choice(
        "development",
        N_("Development period"),
        N_("The length of a column. By default it follows from the labels and the shape of the triangle."),
        options={"year": N_("Year"), "half_year": N_("Half-year"), "quarter": N_("Quarter"), "month": N_("Month")},
    ),
    Choice(
        "average",
        N_("Average"),
        N_("How the link ratios of a step are averaged into its factor."),
        default="volume",
        options={"volume": N_("Weighted by volume"), "simple": N_("Simple"), "regression": N_("Regression")},
    ),
    Choice(
        "last_sigma",
        N_("Last sigma"),
        N_("How a step with a single link ratio gets its variance."),
        default="mack",
        options={"mack": N_("Mack's rule"), "log_linear": N_("Log-linear")},
    ),
    Tail(
        "tail",
        N_("Tail"),
        N_("The development that remains after the last column, as a factor."),
        minimum=0.5,
        maximum=10,
    ),
    Integer(
        "tail_years",
        N_("Years of the tail"),
        N_("A tail given as a factor is paid evenly over this many years after the last column."),
        default=1,
        minimum=1,
        maximum=100,
    ),
    LinkRatios("exclude", N_("Excluded ratios"), N_("Link ratios to leave out, as origin:step. The first step is 1.")),
)
