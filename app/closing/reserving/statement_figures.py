"""The named figures of the standard exhibit, in total and down to each segment."""

from collections.abc import Callable, Iterator, Mapping, Set
from dataclasses import replace

from app.closing.reserving.calculate.statement import WHOLE, ReserveStatement
from app.closing.reserving.exhibits.statement import figure_name
from app.language import N_
from app.model.figures import SUM, Figure
from app.model.recording import recording

_RESERVING = N_("Reserving")
_DATA = ("latest", "case_reserves", "booked")  # under the article on data; the others, under that on methods
_Value = Callable[[ReserveStatement], float | None]


def _case_reserves(one: ReserveStatement) -> float | None:
    return None if (amounts := one.case_reserves) is None else float(amounts.sum())


def _surplus(one: ReserveStatement) -> float | None:
    booked = one.booked().get(WHOLE)
    return None if booked is None else booked - float(one.reserving.reserves.sum())


# Label, value, formula, the figures beneath, and the exhibits that show the work.
_FIGURES: dict[str, tuple[str, _Value, str, tuple[str, ...], tuple[str, ...]]] = {
    "latest": (
        N_("Paid to date"),
        lambda one: float(one.reserving.triangle.latest.sum()),
        N_("The latest diagonal of the paid triangle, less any recoveries."),
        (),
        ("statement",),
    ),
    "ultimate": (
        N_("Ultimate"),
        lambda one: float(one.reserving.ultimates.sum()),
        N_("For each origin, the ultimates of the methods by their weights, or the ultimate that is typed."),
        (),
        ("ultimates", "link_ratios", "choices"),
    ),
    "reserve": (
        N_("Reserve"),
        lambda one: float(one.reserving.reserves.sum()),
        N_("The ultimate, less what is paid. Undiscounted, before expenses."),
        ("ultimate", "latest"),
        ("statement",),
    ),
    "case_reserves": (
        N_("Case reserves"),
        _case_reserves,
        N_("Incurred less paid claims, on the latest diagonal."),
        (),
        ("statement",),
    ),
    "ibnr": (
        N_("IBNR"),
        lambda one: float(one.ibnr.sum()),
        N_("The reserve, less the case reserves: claims not yet reported, or not reserved enough."),
        ("reserve", "case_reserves"),
        ("statement",),
    ),
    "booked": (N_("Booked reserve"), lambda one: one.booked().get(WHOLE), N_("As entered."), (), ("statement",)),
    "surplus": (
        N_("Booked less reserve"),
        _surplus,
        N_("What the accounts hold beyond the estimate."),
        ("booked", "reserve"),
        ("statement",),
    ),
    "next_loss_ratio": (
        N_("Next year's benefits / contributions"),
        lambda one: one.next_years_ratio,
        N_("Next year = last twelve months × (1 + drift in costs) / (1 + rise in rates)."),
        (),
        ("next_year", "by_year"),
    ),
}


def statement_figures(statements: Mapping[str, ReserveStatement], inputs: Mapping[str, Set[str]]) -> dict[str, Figure]:
    """`inputs` are those of each segment's reserve."""
    found: dict[str, Figure] = {}
    for segment, statement in statements.items():
        for key, (label, value_of, formula, parts, workings) in _FIGURES.items():
            # The methods' ultimates leave the large claims out.
            shown = ("statement", *workings) if key == "ultimate" and statement.inputs.large else workings
            with recording(inputs[segment], ("segments",)):
                if (value := value_of(statement)) is not None:
                    beneath = (figure_name(part, segment) for part in parts)
                    figure = Figure(
                        figure_name(key, segment),
                        value,
                        (_RESERVING, label),
                        article="Art. 19" if key in _DATA else "Art. 34",
                        formula=formula,
                        parts=tuple(name for name in beneath if name in found),
                        is_ratio=key == "next_loss_ratio",
                        workings=tuple(f"{name}.{segment}" for name in shown),
                        segment=segment,
                    )
                    found[figure.name] = figure
    with recording():
        return {one.name: one for one in _totals(found, list(statements))} | found


def _totals(by_segment: Mapping[str, Figure], segments: list[str]) -> Iterator[Figure]:
    for key in _FIGURES:
        parts = [by_segment[name] for segment in segments if (name := figure_name(key, segment)) in by_segment]
        is_whole = len(parts) == len(segments) or key == "case_reserves"
        if parts and is_whole and not parts[0].is_ratio:
            names, value = tuple(one.name for one in parts), sum(one.value for one in parts)
            whole = replace(parts[0], name=figure_name(key), value=value, segment="")
            yield replace(whole, formula=SUM, parts=names, workings=("reserves_by_segment",))
