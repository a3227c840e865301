"""Every method side by side: in total, and origin by origin with its weights."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from app.closing.reserving.calculate.given import TriangleInputs
from app.closing.reserving.calculate.methods import Method, compared_methods, weights_of
from app.closing.reserving.inputs.choices import MODELS
from app.closing.reserving.messages import ReservingNotices
from app.engine.arrays import Amounts
from app.engine.notices import Notice
from app.engine.reserving.choices import EXPOSURE_MODELS
from app.engine.reserving.result import Reserving
from app.engine.reserving.selection import side_by_side
from app.language import N_, _
from app.model.display import show_percent
from app.model.exhibits import ChartExhibit, Column, Exhibit, Row, TableExhibit, Term, in_unit, row, series, total

STATISTICAL = ("odp", "lognormal", "bayesian")  # close to the chain ladder, so they come last
TYPED = "\N{LOWER RIGHT PENCIL}"
_SHORT = {
    "bornhuetter_ferguson": N_("Bornhuetter-F."),
    "munich": N_("Munich"),
    "average_cost": N_("Average costs"),
    "loss_ratio": N_("By loss ratio"),
    "cost_per_member": N_("By member"),
    "odp": N_("Poisson"),
    "lognormal": N_("Log-normal"),
    "bayesian": N_("Bayesian"),
}
_KINDS = {"paid": N_("paid"), "incurred": N_("incurred")}


def method_of(column: Column) -> Method | None:
    model, _dot, kind = column.key.partition(".")
    return (model, kind) if kind else None


def method_name(method: Method, with_kind: bool = True, short: bool = False) -> str:
    model = _(((MODELS | _SHORT) if short else MODELS)[method[0]])
    return f"{model} · {_(_KINDS[method[1]])}" if with_kind else model


def method_exhibits(inputs: TriangleInputs, reserving: Reserving, unit: str) -> Iterator[Exhibit]:
    compared = compared_methods(inputs, reserving)
    has_both = len({kind for _model, kind in compared}) > 1
    fitted = {method: found for method, found in compared.items() if not isinstance(found, Notice)}
    weights = weights_of(reserving, inputs.modelled)
    ultimates = _ultimates(reserving, fitted, weights, has_both, unit)
    title = in_unit(_("Ultimates by method, without the large claims"), unit)
    yield replace(ultimates, title=title) if inputs.large else ultimates
    if reserving.choices.blends:
        columns = [Column(".".join(one), method_name(one, has_both), "percent") for one in weights]
        rows = [row(*cells) for cells in zip(reserving.triangle.origins, *weights.values(), strict=True)]
        yield TableExhibit(
            "weights", _("Weights of the methods"), [Column("origin", _("Origin"), "text"), *columns], rows
        )
    yield from _in_total(reserving, compared, inputs.modelled, has_both, unit)


def _ultimates(
    reserving: Reserving, fitted: Mapping[Method, Amounts], weights: Mapping[Method, Amounts], has_both: bool, unit: str
) -> TableExhibit:
    triangle, typed = reserving.triangle, dict(reserving.choices.ultimates)
    methods = sorted(fitted, key=lambda method: method[0] in STATISTICAL)
    columns = [
        Column("origin", _("Origin"), "text"),
        Column("reserve", _("Reserve")),
        Column("selected", _("Selected")),
    ]
    first = len(columns)
    columns += [Column(".".join(one), method_name(one, has_both, short=True)) for one in methods]
    amounts = np.column_stack(
        [reserving.reserves, reserving.ultimates, *(triangle.latest + fitted[one] for one in methods)]
    )
    shown = {first + methods.index(method): shares for method, shares in weights.items() if method in fitted}
    rows = []
    for index, (origin, cells) in enumerate(zip(triangle.origins, amounts.tolist(), strict=True)):
        marks = {column: _percent(shares[index]) for column, shares in shown.items() if shares[index]}
        rows.append(Row([origin, *cells], marks={2: TYPED} if origin in typed else marks))
    rows.append(row(total(), *amounts.sum(axis=0), strong=True))
    return TableExhibit("ultimates", in_unit(_("Ultimates by method"), unit), columns, rows)


def _percent(share: float) -> str:
    return show_percent(share, 0 if abs(100 * share - round(100 * share)) < 0.05 else 1)


def origin_chart(ultimates: TableExhibit, index: int, columns: list[int], unit: str) -> ChartExhibit:
    """The reserve of one row of the table of ultimates, by the methods of these columns."""
    label, reserve, ultimate = ultimates.rows[index].cells[:3]
    paid = float(str(ultimate)) - float(str(reserve))
    others = [float(str(ultimates.rows[index].cells[column])) - paid for column in columns]
    names = [Term(ultimates.columns[column].key, ultimates.columns[column].title) for column in (2, *columns)]
    title = _("{place}: {text}").format(place=in_unit(_("Reserve"), unit), text=label)
    bars = [series("reserve", _("Reserve"), [reserve, *others])]
    return ChartExhibit("origin_chart", title, names, bars, "", "", horizontal=True)


def _in_total(
    reserving: Reserving, compared: Mapping[Method, Amounts | Notice], modelled: str, has_both: bool, unit: str
) -> Iterator[Exhibit]:
    rows, by_origin, selected = [], {}, reserving.reserves.sum()
    for method, found in sorted(compared.items(), key=lambda one: one[0][1] != modelled):
        is_modelled = method[1] == modelled
        name = Term(method[0] if is_modelled else ".".join(method), method_name(method, has_both))
        own = side_by_side(reserving).get(method[0]) if is_modelled else None
        # A method that is weighted on some origins may lack the exposures of the others.
        found = own if isinstance(own, Notice) and method[0] in EXPOSURE_MODELS else found
        if isinstance(found, Notice):
            rows.append(row(name, None, None, None, None, ReservingNotices.describe(found)))
            continue
        errors = (own.error, own.one_year_error) if own and not isinstance(own, Notice) else (None, None)
        rows.append(row(name, found.sum(), found.sum() / selected - 1 if selected else None, *errors, None))
        by_origin[Column(str(name.key), name.label)] = found
    chosen = Term("selected", _("Selected"))
    rows.append(row(chosen, selected, None, None, None, None, strong=True))
    columns = [
        Column("model", _("Model"), "text"),
        Column("reserve", _("Reserve")),
        Column("gap", _("Against the selected"), "percent"),
        Column("standard_error", _("Standard error")),
        Column("one_year_error", _("One-year error")),
        Column("refusal", "", "text"),
    ]
    yield TableExhibit("models", in_unit(_("Models side by side"), unit), columns, rows)
    fitted = [one.cells for one in rows[:-1] if one.cells[1] is not None]
    yield ChartExhibit(
        "models_chart",
        _("Models side by side"),
        [cells[0] for cells in fitted],  # type: ignore[arg-type]
        [series(columns[rank].key, columns[rank].title, (cells[rank] for cells in fitted)) for rank in (1, 3)],
        _("Model"),
        in_unit(_("Reserve"), unit),
        horizontal=has_both,
    )
    by_origin[Column("selected", chosen.label)] = reserving.reserves
    amounts = np.column_stack(list(by_origin.values()))
    rows = [Row([origin, *cells]) for origin, cells in zip(reserving.triangle.origins, amounts.tolist(), strict=True)]
    yield TableExhibit(
        "models_by_origin",
        in_unit(_("Reserves by model"), unit),
        [Column("origin", _("Origin"), "text"), *by_origin],
        [*rows, row(total(), *amounts.sum(axis=0), strong=True)],
        _("Each model under the exclusions, factors and tail of its triangle."),
    )
