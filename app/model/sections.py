"""Every exhibit of a closing, in the order of the steps."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from app import __version__
from app.closing.accounts.exhibits import own_funds_exhibits
from app.closing.analyses.exhibits import sensitivity_exhibits, walk_exhibits
from app.closing.margin.exhibits.assumptions import assumptions_table
from app.closing.margin.exhibits.margin import risk_margin_exhibits
from app.closing.margin.inputs import RULE_SETS, SETTINGS
from app.closing.periods.calculate.comparison import Comparison
from app.closing.periods.exhibits.comparison import comparison_exhibits
from app.closing.periods.exhibits.records import differences_table, journal_table
from app.closing.provisions.exhibits import best_estimate_exhibits
from app.closing.provisions.figures import BEST_ESTIMATE
from app.closing.quality.exhibits import data_exhibits
from app.closing.reserving.exhibits.reserves import triangle_exhibits
from app.closing.reserving.exhibits.volatilities import volatilities_table
from app.closing.run import Results, Valuation
from app.closing.solvency.exhibits import capital_exhibits, source
from app.closing.solvency.figures.closing import RISK_MARGIN, SCR_COVERAGE, TECHNICAL_PROVISIONS
from app.engine.notices import Notice
from app.filing.reports.inputs import bears_on_figures
from app.language import N_, _
from app.model.closing import Closing
from app.model.display import show_amount, show_article, show_number, show_percent
from app.model.exhibits import Column, Exhibit, Row, Section, TableExhibit, Term, in_unit, row, unit_name
from app.model.feature import STUDIES, Study
from app.model.fields import Field
from app.model.figures import Figure
from app.model.messages import describe, is_warning
from app.reports.studies import study_headlines, study_sections
from app.studies.validation.exhibits.sections import validation_sections

_SUMMARY = (
    *(f"best_estimate.{part}" for part in ("claims", "premiums", "life", "gross", "recoverables", "net")),
    "risk_margin",
    "technical_provisions",
    *(
        f"scr.{part}"
        for part in ("market", "default", "life", "health", "non_life", "basic", "operational", "adjustment", "total")
    ),
    "mcr",
    "own_funds.eligible",
    "coverage.scr",
    "coverage.mcr",
)
HEADLINES = ("best_estimate.gross", "risk_margin", "technical_provisions", "scr.total", "coverage.scr")
HEADLINE_TITLES = (BEST_ESTIMATE, RISK_MARGIN, TECHNICAL_PROVISIONS, N_("SCR"), SCR_COVERAGE)


def sections(outcome: Results) -> dict[str, Section]:
    """A segment's section is named `reserving.<segment>`, and is there even when the closing is incomplete."""
    closing, results = outcome.closing, outcome.results
    unit = unit_name(closing.setting("unit"))
    found = [Section("data", _("Data"), data_exhibits(outcome, unit))]
    for segment, bench in outcome.reserved.by_segment.items():
        exhibits = [replace(one, name=f"{one.name}.{segment}") for one in triangle_exhibits(bench, unit)]
        found.append(Section(f"reserving.{segment}", segment, exhibits))
    if volatilities := volatilities_table(outcome):
        found.append(Section("volatilities", _("Specific volatilities"), [volatilities]))
    found += study_sections(outcome.studies, unit)
    if outcome.is_study:
        own = {key: field for key, field in SETTINGS.items() if key in closing.settings}
        found = [
            _summary(outcome, unit),
            *found,
            *analysis_sections(outcome),
            Section("assumptions", _("Assumptions"), [settings_table(closing, own)]),
            Section("figures", _("Figures"), [figures_table(outcome.figures(), unit)]),
        ]
    if results:
        found = [
            _summary(outcome, unit),
            *found,
            Section("best_estimate", _("Best estimate"), best_estimate_exhibits(results.assessment, unit)),
            Section("capital", _("Capital"), capital_exhibits(results, unit)),
            Section("own_funds", _("Own funds"), own_funds_exhibits(results.assessment, unit)),
            Section("article_38", _("Risk margin"), risk_margin_exhibits(results, unit)),
            *analysis_sections(outcome),
            Section("assumptions", _("Assumptions"), [assumptions_table(closing), settings_table(closing)]),
            Section("figures", _("Figures"), [figures_table(results.figures, unit)]),
        ]
    records = [differences_table(results.differences, unit)] if results and results.differences else []
    records += [journal_table(closing.journal)] if closing.journal else []
    found.append(Section("records", _("Journal"), records))
    return {section.name: section for section in found if section.exhibits or section.name == "data"}


def analysis_sections(outcome: Results) -> list[Section]:
    unit = unit_name(outcome.closing.setting("unit"))
    found: list[Section] = [*validation_sections(outcome.validations, unit)]
    if outcome.analyses is None:
        return found
    walk = outcome.analyses.walk
    found += [
        Section("walk_2027", _("To 2027"), list(walk_exhibits(walk, outcome.complete(), unit)) if walk else []),
        Section("sensitivities", _("Sensitivities"), list(sensitivity_exhibits(outcome.analyses, unit))),
        Section("comparison", _("Year to year"), comparison_section(outcome.comparison, unit)),
    ]
    return [section for section in found if section.exhibits]


def following_sections(outcome: Results, studies: Sequence[Study]) -> list[Section]:
    """Those of these studies, and those that they add to."""
    unit = unit_name(outcome.closing.setting("unit"))
    found = study_sections({study.name: outcome.studies[study.name] for study in studies}, unit)
    if studies and outcome.results:
        found += [_summary(outcome, unit), Section("figures", _("Figures"), [figures_table(outcome.figures(), unit)])]
    return found


def comparison_section(comparison: Comparison | Notice | None, unit: str) -> list[Exhibit]:
    if comparison is None:
        return []
    if isinstance(comparison, Notice):
        return [replace(notices_table([comparison]), name="comparison.notices")]
    notices = [replace(notices_table(comparison.notices), name="comparison.notices")] * bool(comparison.notices)
    return [*comparison_exhibits(comparison, unit), *notices]


def heading(closing: Closing, results: Valuation | None = None) -> str:
    day = closing.setting("valuation_date")
    parts = (
        closing.setting("undertaking"),
        day and SETTINGS["valuation_date"].show(day),
        results and _(RULE_SETS[results.assessment.rules.name]),
    )
    return " · ".join(part for part in parts if part)


def signature(outcome: Results) -> str:
    return f"{heading(outcome.closing, outcome.results)} · Margelle {__version__}"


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


def _summary(outcome: Results, unit: str) -> Section:
    known = outcome.figures()
    figures = (known[name] for name in (*_SUMMARY, *study_headlines(outcome.studies)) if name in known)
    table = summary_table("summary", in_unit(_("Summary"), unit), figures)
    return Section("summary", _("Summary"), [table, notices_table(outcome.notices)])


def figures_table(figures: Mapping[str, Figure], unit: str) -> TableExhibit:
    columns = [
        Column("figure", _("Figure"), "text"),
        Column("value", _("Value")),
        Column("name", _("Name"), "text"),
        Column("source", _("Source"), "text"),
        Column("article", _("Article"), "text"),
        Column("formula", _("Formula"), "text"),
        Column("parts", _("Figures beneath"), "text"),
    ]
    rows = [
        figure_row(one, one.name, source(one), show_article(one.article), _(one.formula), ", ".join(one.parts))
        for one in figures.values()
    ]
    return TableExhibit("figures", in_unit(_("Every figure"), unit), columns, rows)


def notices_table(notices: Iterable[Notice]) -> TableExhibit:
    levels = {True: Term("warning", _("Warning")), False: Term("information", _("Note"))}
    ordered = sorted(notices, key=lambda item: not is_warning(item))
    rows = [row(levels[is_warning(item)], describe(item)) for item in ordered]
    columns = [Column("level", _("Kind"), "text"), Column("text", _("Notice"), "text")]
    return TableExhibit("notices", _("Notices"), columns, rows)


def settings_table(closing: Closing, fields: Mapping[str, Field] = SETTINGS) -> TableExhibit:
    rows = [
        row(Term(key, _(field.label)), field.show(closing.setting(key)))
        for key, field in fields.items()
        if closing.setting(key) is not None and bears_on_figures(key) and not key.startswith("sensitivity.")
        # A study's settings concern only the closings that set them.
        if key in closing.settings or key.partition(".")[0] not in STUDIES
        # Its default is no choice of hers where the asset list gives the direction.
        if key != "interest_shock" or key in closing.settings
    ]
    columns = [Column("key", _("Setting"), "text"), Column("value", _("Value"), "text")]
    return TableExhibit("settings", _("Settings"), columns, rows)
