"""The tables of figures, notices and settings, which any feature may show."""

from collections.abc import Iterable, Mapping

from app import __version__
from app.engine.notices import Notice
from app.engine.rules import Parameter, Rules
from app.language import _
from app.model.acceptance import ranked, with_reason
from app.model.closing import UNDERTAKING, VALUATION_DATE, Closing
from app.model.display import show_amount, show_article, show_number, show_percent
from app.model.exhibits import Column, Row, TableExhibit, Term, in_unit, row
from app.model.fields import Field
from app.model.figures import Figure
from app.model.results import Results

HEADLINES = ("best_estimate.gross", "risk_margin", "technical_provisions", "scr.total", "coverage.scr")


def heading(closing: Closing, rules: Rules | None = None) -> str:
    day = closing[VALUATION_DATE]
    parts = (
        closing[UNDERTAKING],
        day and VALUATION_DATE.show(day),
        rules and closing.catalogue.settings["rules"].show(rules.name),
    )
    return " · ".join(part for part in parts if part)


def signature(results: Results) -> str:
    return f"{heading(results.closing, results.rules)} · Margelle {__version__}"


def figure_row(figure: Figure, *more: object, **style: object) -> Row:
    kind = "percent" if figure.is_ratio else None
    if figure.unit is not None:
        kind = "integer" if float(figure.value).is_integer() else "number"
    label = in_unit(figure.label, _(figure.unit)) if figure.unit else figure.label
    return row(Term(figure.name, label), figure.value, *more, kind=kind, figure=figure.name, **style)


def figure_text(figure: Figure, unit: str) -> str:
    if figure.is_ratio:
        return show_percent(
            figure.value, 0 if figure.name.startswith("coverage.") else 2 if abs(figure.value) < 0.1 else 1
        )
    if figure.unit is not None:
        number = show_number(figure.value, 0 if float(figure.value).is_integer() else 2)
        return f"{number} {_(figure.unit)}" if figure.unit else number
    return f"{show_amount(figure.value)} {unit}"


def summary_table(name: str, title: str, figures: Iterable[Figure], note: str = "") -> TableExhibit:
    rows = [figure_row(one, source(one) if one.entered else None, strong=one.name in HEADLINES) for one in figures]
    columns = [Column("figure", _("Figure"), "text"), Column("value", _("Value")), Column("source", "", "text")]
    return TableExhibit(name, title, columns, rows, note)


def figures_table(figures: Mapping[str, Figure], unit: str) -> TableExhibit:
    columns = [
        Column("figure", _("Figure"), "text"),
        Column("value", _("Value")),
        Column("name", _("Name"), "text"),
        Column("source", _("Source"), "text"),
        Column("article", _("Article"), "text"),
        Column("formula", _("Formula"), "text"),
        Column("parts", _("Figures beneath"), "text"),
        Column("inputs", _("Inputs"), "text"),
    ]
    rows = [
        figure_row(one, one.name, source(one), show_article(one.article), _(one.formula), *beneath)
        for one in figures.values()
        for beneath in [(", ".join(one.parts), " | ".join(sorted(one.inputs)))]
    ]
    return TableExhibit("figures", in_unit(_("Every figure"), unit), columns, rows)


def notices_table(closing: Closing, notices: Iterable[Notice]) -> TableExhibit:
    catalogue = closing.catalogue
    levels = {True: Term("warning", _("Warning")), False: Term("information", _("Note"))}
    rows = [row(levels[catalogue.is_warning(one)], with_reason(closing, one)) for one in ranked(closing, notices)]
    columns = [Column("level", _("Kind"), "text"), Column("text", _("Notice"), "text")]
    return TableExhibit("notices", _("Notices"), columns, rows)


def settings_table(closing: Closing, fields: Iterable[Field]) -> TableExhibit:
    rows = [row(Term(one.key, _(one.label)), one.show(closing[one])) for one in fields if closing[one] is not None]
    columns = [Column("key", _("Setting"), "text"), Column("value", _("Value"), "text")]
    return TableExhibit("settings", _("Settings"), columns, rows)


def source(figure: Figure) -> Term:
    return Term("entered", _("entered")) if figure.entered else Term("computed", _("computed"))


def parameters_table(parameters: Mapping[str, Parameter]) -> TableExhibit:
    statuses = [Term("overridden", _("overridden")), Term("unconfirmed", _("unconfirmed")), Term("", "")]
    ranked = sorted(parameters.items(), key=lambda item: (not item[1].overridden, not item[1].unconfirmed))
    rows = [
        row(key, one.value, show_article(one.article), statuses[0 if one.overridden else 1 if one.unconfirmed else 2])
        for key, one in ranked
    ]
    columns = [
        Column("key", _("Parameter"), "text"),
        Column("value", _("Value"), "exact"),
        Column("article", _("Article"), "text"),
        Column("status", _("Status"), "text"),
    ]
    note = _(
        "Articles are those of Delegated Regulation (EU) 2015/35. An unconfirmed value was not read in the "
        "Official Journal itself. To change one, copy its key into the table of overridden parameters."
    )
    return TableExhibit("parameters", _("Parameters used"), columns, rows, note)
