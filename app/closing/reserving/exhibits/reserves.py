"""The exhibits of one reserved triangle."""

from collections.abc import Iterator

import numpy as np

from app.closing.reserving.calculate.reserved import ReservedTriangle
from app.closing.reserving.exhibits.development import development_exhibits
from app.closing.reserving.exhibits.simulation import margin_exhibits, simulation_exhibits
from app.closing.reserving.figures import ERROR, FACTORS, analytic_figures, triangle_figures
from app.closing.reserving.inputs.choices import CHOICES, MODELS, applicable, read_exclusions
from app.closing.reserving.inputs.tables import COMMENTS, SELECTIONS, TYPED_FACTORS, subject_name
from app.closing.reserving.messages import ReservingNotices
from app.engine.arrays import Amounts, ratio
from app.engine.notices import Notice
from app.engine.reserving.result import Reserving
from app.engine.reserving.selection import side_by_side
from app.language import N_, _
from app.model.display import amount_decimals, show_amount, show_exactly, show_number, show_percent
from app.model.exhibits import ChartExhibit, Column, Exhibit, Row, TableExhibit, Term, in_unit, row, series, total

_ALWAYS = ("model", "basis", "average", "last_sigma")  # shown even at their default
_ERRORS = {
    "chain_ladder": N_("Errors of Mack and of Merz and Wüthrich; last sigma: {rule}."),
    "odp": N_("Errors by the delta method, with Pearson's scale."),
    "lognormal": N_("Errors of the predictive distribution."),
    "bayesian": N_("Errors of the posterior predictive distribution; last sigma: {rule}."),
}


def triangle_exhibits(reserved: ReservedTriangle, unit: str = "") -> list[Exhibit]:
    reserving = reserved.reserving
    return [
        _reserves(reserving, unit),
        _figures(reserved, unit),
        _choices(reserved),
        *development_exhibits(reserving, unit),
        *_yearly_charts(reserving, unit),
        *_models(reserving, unit),
        *simulation_exhibits(reserved, unit),
        *margin_exhibits(reserved, unit),
    ]


def summary_exhibits(reserved: ReservedTriangle) -> list[TableExhibit]:
    """What the terminal shows."""
    figures = triangle_figures(reserved)
    columns = [Column("figure", _("Figure"), "text"), Column("value", _("Value"))]
    columns += [Column("error", _("Monte Carlo error"))] * bool(reserved.simulation)
    rows = []
    for name, figure in figures.items():
        if not name.endswith(ERROR):
            error = [figures[name + ERROR].value if name + ERROR in figures else None] * bool(reserved.simulation)
            rows.append(row(figure.label, figure.value, *error, kind=_kind(name, figure.is_ratio)))
    return [_reserves(reserved.reserving, ""), TableExhibit("summary", _("Summary"), columns, rows)]


def headline(reserved: ReservedTriangle, unit: str) -> str:
    """The figures to watch while choices are made."""
    shown = [one for one in analytic_figures(reserved) if one.name in ("reserve", "standard_error", "one_year_error")]
    decimals = amount_decimals(max(abs(one.value) for one in shown))
    amounts = {one.label: f"{show_number(one.value, decimals)} {unit}" for one in shown}
    return "  ·  ".join(_("{place}: {text}").format(place=label, text=text) for label, text in amounts.items())


def _kind(name: str, is_ratio: bool) -> str | None:
    return "percent" if is_ratio else "factor" if name in FACTORS else None


def _with_total(amounts: Amounts) -> Amounts:
    return np.append(amounts, amounts.sum())


def _by_origin(name: str, title: str, reserving: Reserving, table: dict[Column, Amounts], note: str) -> TableExhibit:
    labels = [*reserving.triangle.origins, total()]
    rows = [row(*cells, strong=cells[0] == total()) for cells in zip(labels, *table.values(), strict=True)]
    return TableExhibit(name, title, [Column("origin", _("Origin"), "text"), *table], rows, note)


def _reserves(reserving: Reserving, unit: str) -> TableExhibit:
    error, reserves = reserving.error, _with_total(reserving.reserves)
    table = {Column("latest", _("Paid to date")): _with_total(reserving.triangle.latest)}
    if reserving.incurred:
        table[Column("incurred", _("Incurred to date"))] = _with_total(reserving.incurred.latest)
    if reserving.choices.blends or reserving.choices.ultimates:
        table[Column("model_reserve", _("Model's reserve"))] = _with_total(reserving.unselected)
    table[Column("reserve", _("Reserve"))] = reserves
    table[Column("ultimate", _("Ultimate"))] = _with_total(reserving.ultimates)
    note = _("{model}. Undiscounted, before expenses.").format(model=_(MODELS[reserving.fit.model]))
    if error:
        errors = table[Column("standard_error", _("Standard error"))] = np.append(error.by_origin, error.total)
        variation = np.where(reserves > 0, ratio(errors, reserves), np.nan)
        table[Column("variation", _("Error / reserve"), "percent")] = variation
        table[Column("one_year_error", _("One-year error"))] = np.append(error.by_year_and_origin[0], error.one_year)
        rule = CHOICES["last_sigma"].show(reserving.choices.last_sigma)
        note += " " + _(_ERRORS[reserving.fit.model]).format(rule=rule)
    return _by_origin("reserves", in_unit(_("Reserves"), unit), reserving, table, note)


def _figures(reserved: ReservedTriangle, unit: str) -> TableExhibit:
    rows = [
        row(Term(one.name, one.label), one.value, kind=_kind(one.name, one.is_ratio), strong=one.name == "reserve")
        for one in analytic_figures(reserved)
    ]
    columns = [Column("figure", _("Figure"), "text"), Column("value", _("Value"))]
    return TableExhibit("totals", in_unit(_("Totals"), unit), columns, rows)


def _choices(reserved: ReservedTriangle) -> TableExhibit:
    titles = {"choice": _("Choice"), "value": _("Value"), "comment": _("Comment")}
    columns = [Column(key, title, "text") for key, title in titles.items()]
    return TableExhibit("choices", _("Choices and comments"), columns, list(_choice_rows(reserved)))


def _choice_rows(reserved: ReservedTriangle) -> Iterator[Row]:
    inputs = reserved.inputs
    comments = {one["choice"]: one["comment"] for one in inputs.rows(COMMENTS)}
    shown = applicable(inputs.row, bool(reserved.reserving.choices.blends))
    for key, field in CHOICES.items():
        value = inputs.row[key]
        if key in comments or (key in shown and key != "exclude" and (value != field.default or key in _ALWAYS)):
            yield row(Term(key, _(field.label)), None if value is None else field.show(value), comments.pop(key, None))
    excluded = [f"{origin}:{step}" for origin, step in read_exclusions(inputs.row["exclude"] or "")]
    for cell in dict.fromkeys([*excluded, *comments]):
        status = Term("excluded", _("excluded")) if cell in excluded else Term("kept", _("kept"))
        yield row(Term(cell, subject_name(cell)), status, comments.get(cell))
    for one in inputs.rows(TYPED_FACTORS):
        parts = [_("factor {factor}").format(factor=show_exactly(one["factor"]))] if one["factor"] else []
        if one["prior_error"]:
            prior = {"factor": show_exactly(one["prior_factor"]), "error": show_exactly(one["prior_error"])}
            parts.append(_("prior {factor}, with an error of {error}").format(**prior))
        yield row(Term(f"step.{one['step']}", _("Step {step}").format(**one)), "; ".join(parts), one["reason"])
    for one in inputs.rows(SELECTIONS):
        weight = show_percent(1 if one["weight"] is None else one["weight"], 0)
        parts = [f"{_(MODELS[one['model']])}, {weight}"] if one["model"] else []
        if one["ultimate"] is not None:
            parts.append(_("ultimate {amount}").format(amount=show_amount(one["ultimate"])))
        yield row(Term(f"origin.{one['origin']}", _("Origin {origin}").format(**one)), "; ".join(parts), one["reason"])


def _yearly_charts(reserving: Reserving, unit: str) -> Iterator[ChartExhibit]:
    def chart(name: str, title: str, key: str, label: str, values: Amounts, note: str = "") -> ChartExhibit:
        years, axes = range(1, len(values) + 1), (_("Year after the valuation date"), in_unit(label, unit))
        return ChartExhibit(name, title, list(years), [series(key, label, values)], *axes, note=note)

    yield chart("future_payments", _("Future payments"), "payments", _("Payments"), reserving.payments)
    if reserving.error and len(errors := reserving.error.by_year) > 1:
        note = _("Of the claims development result. Their squares add up to that of the error to ultimate.")
        yield chart("errors_by_year", _("Error of each year's result"), "error", _("Standard error"), errors, note)


def _models(reserving: Reserving, unit: str) -> Iterator[Exhibit]:
    rows, by_origin, selected = [], {}, reserving.reserves.sum()
    for model, found in side_by_side(reserving).items():
        name = Term(model, _(MODELS[model]))
        if isinstance(found, Notice):
            rows.append(row(name, None, None, None, None, ReservingNotices.describe(found)))
            continue
        reserve = found.reserves.sum()
        gap = reserve / selected - 1 if selected else None
        rows.append(row(name, reserve, gap, found.error, found.one_year_error, None))
        by_origin[Column(model, name.label)] = _with_total(found.reserves)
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
    )
    by_origin[Column("selected", chosen.label)] = _with_total(reserving.reserves)
    note = _("Each model under the same exclusions, factors and tail.")
    yield _by_origin("models_by_origin", in_unit(_("Reserves by model"), unit), reserving, by_origin, note)
