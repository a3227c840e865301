"""The exhibits of a comparison between two closings."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from app.closing.periods.calculate.comparison import Comparison
from app.closing.periods.calculate.previous import NoComparison
from app.closing.periods.calculate.sides import Side
from app.closing.periods.calculate.solvency import MODULES, scr_parts
from app.closing.periods.exhibits.bridges import bridge_exhibits, date_terms
from app.closing.provisions.exhibits import rows_with_total
from app.closing.rules.risks import diversification_term, risk_term
from app.engine.margin.cost_of_capital import cost_per_unit
from app.engine.notices import Notice
from app.language import N_, _
from app.model.exhibits import Column, Exhibit, Row, TableExhibit, Term, in_unit, row, total, waterfall
from app.model.results import Results
from app.model.summaries import notices_table

_PARTS = {
    "unwinding": N_("Unwinding"),
    "payments": N_("Payments, less premiums"),
    "experience": N_("Experience"),
    "assumptions": N_("Assumptions"),
    "new_year": N_("New year"),
    "curve": N_("Curve"),
    "scope": N_("Scope"),
}
_HEADLINES = (
    *("best_estimate.gross", "best_estimate.net", "risk_margin", "technical_provisions"),
    *("scr.total", "mcr", "own_funds.eligible", "coverage.scr", "coverage.mcr"),
)


def comparison_exhibits(comparison: Comparison, unit: str) -> Iterator[Exhibit]:
    sides = (comparison.before, comparison.after)
    yield _headlines(comparison, unit)
    if comparison.payments:
        yield _payments(comparison, unit)
    yield from bridge_exhibits(comparison, unit)
    yield _best_estimate(comparison, unit)
    if all("scr.basic" in side.figures and "scr.total" in side.figures for side in sides):
        yield from _by_module(comparison, "scr", _("SCR"), scr_parts, unit)
    if all("risk_margin" in side.figures and side.assessment.has_margin for side in sides):
        yield from _by_module(comparison, "risk_margin", _("Risk margin"), _margin_parts, unit)


def _columns(comparison: Comparison, key: str, title: str) -> list[Column]:
    sides = (Column(str(term.key), term.label) for term in date_terms(comparison))
    return [Column(key, title, "text"), *sides, Column("change", _("Change"))]


def _headlines(comparison: Comparison, unit: str) -> TableExhibit:
    before, after, rows = comparison.before.figures, comparison.after.figures, []
    for name in (name for name in _HEADLINES if name in before and name in after):
        is_ratio, new = after[name].is_ratio, after[name].value
        old = before[name].value * (1 if is_ratio else comparison.scale)
        rows.append(row(Term(name, after[name].label), old, new, new - old, kind="percent" if is_ratio else None))
    earlier, later = (side.assessment.rules.name for side in (comparison.before, comparison.after))
    text = _("The rules changed too, from those of {before} to those of {after}.")
    note = text.format(before=earlier, after=later) if earlier != later else ""
    columns = _columns(comparison, "figure", _("Figure"))
    return TableExhibit("comparison.figures", in_unit(_("The two closings"), unit), columns, rows, note)


def _payments(comparison: Comparison, unit: str) -> TableExhibit:
    def line(segment: str | Term, origin: str | None, amounts: np.ndarray) -> Row:
        expected, actual, before, after = amounts
        share = actual / expected if expected > 0 else None
        paid, ultimates = (expected, actual, actual - expected, share), (before, after, after - before)
        return row(segment, origin, *paid, *ultimates, strong=not origin)

    rows, sums = [], []
    for segment, payments in comparison.payments.items():
        amounts = np.array([[one.expected, one.actual, one.ultimate_before, one.ultimate_after] for one in payments])
        sums.append(amounts.sum(axis=0))
        rows += [line(segment, one.origin, cells) for one, cells in zip(payments, amounts, strict=True)]
        rows.append(line(segment, None, sums[-1]))
    rows.append(line(total(), None, np.sum(sums, axis=0)))
    columns = [
        Column("segment", _("Segment"), "text"),
        Column("origin", _("Origin"), "text"),
        Column("expected", _("Expected")),
        Column("actual", _("Actual")),
        Column("difference", _("Difference")),
        Column("ratio", _("Actual / expected"), "percent"),
        Column("ultimate_before", _("Ultimate before")),
        Column("ultimate_after", _("Ultimate after")),
        Column("ultimate_change", _("Change in ultimate")),
    ]
    note = _("On the origins that both closings hold. Gross, undiscounted and before expenses.")
    title = in_unit(_("Actual against expected payments"), unit)
    return TableExhibit("comparison.payments", title, columns, rows, note)


def _best_estimate(comparison: Comparison, unit: str) -> TableExhibit:
    amounts = np.array([[*one, one.closing] for one in comparison.movements.values()])
    start, end = date_terms(comparison)
    parts = [Term(key, _(label)) for key, label in _PARTS.items()]
    columns = [Column("segment", _("Segment"), "text")]
    columns += [Column(str(term.key), term.label) for term in (start, *parts, end)]
    note = _(
        "Experience is the later data under the earlier choices, with what was paid beyond expectation. The new year "
        "is the new origins and the renewal of the premium provision. Payments are those of the triangles, and "
        "elsewhere those that were expected."
    )
    title, rows = _("Change in the gross best estimate"), rows_with_total(list(comparison.movements), amounts)
    return TableExhibit("comparison.best_estimate", in_unit(title, unit), columns, rows, note)


def _margin_parts(side: Side) -> dict[Term, float]:
    """The cost of each module by method 1, and what the chosen method makes of it."""
    requirement = side.assessment.margins.requirement
    cost = cost_per_unit(side.assessment.undertaking.discounting, side.assessment.rules)
    parts = {risk_term(risk): float(requirement.along_time(risk) @ cost) for risk in MODULES}
    parts[diversification_term()] = float(requirement.diversification() @ cost)
    parts |= {risk_term(risk): float(requirement.along_time(risk) @ cost) for risk in ("operational", "adjustment")}
    rest = side.figures["risk_margin"].value - sum(parts.values())
    return parts | {Term("method", _("Method other than 1")): rest if abs(rest) > 1e-9 * sum(parts.values()) else 0.0}


def _by_module(
    comparison: Comparison, key: str, name: str, parts_of: Callable[[Side], dict[Term, float]], unit: str
) -> Iterator[Exhibit]:
    before, after = parts_of(comparison.before), parts_of(comparison.after)
    terms = [term for term in before if before[term] or after[term]]
    pairs = np.array([[comparison.scale * before[term], after[term]] for term in terms]).reshape(-1, 2)
    amounts, (start, end) = np.column_stack([pairs, pairs[:, 1] - pairs[:, 0]]), date_terms(comparison)
    title, columns = _("{name}, change by module").format(name=name), _columns(comparison, "risk", _("Risk"))
    yield TableExhibit(f"comparison.{key}", in_unit(title, unit), columns, rows_with_total(terms, amounts))
    bars = [(start, float(amounts[:, 0].sum())), *zip(terms, amounts[:, 2].tolist(), strict=True), (end, None)]
    yield waterfall(f"comparison.{key}.chart", title, bars, _("Risk"), in_unit(name, unit))


def comparison_section(results: Results) -> list[Exhibit]:
    comparison, closing = results.get(Comparison) or results.get(NoComparison), results.closing
    if comparison is None:
        return []
    notices = [comparison] if isinstance(comparison, Notice) else comparison.notices
    exhibits = [] if isinstance(comparison, Notice) else list(comparison_exhibits(comparison, results.unit))
    return [*exhibits, replace(notices_table(closing, notices), name="comparison.notices")] if notices else exhibits
