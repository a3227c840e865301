"""The exhibits of the risk margin."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from app.closing.margin import inputs
from app.closing.margin.calculate import MarginAssessment
from app.closing.margin.inputs import METHODS
from app.closing.provisions.exhibits import rows_with_total
from app.closing.rules.inputs import RULE_SETS
from app.closing.rules.risks import diversification_term, risk_term
from app.closing.undertaking.lines import line_name
from app.engine.arrays import Amounts, ratio
from app.engine.capital.aggregation import BRANCHES
from app.engine.margin.cost_of_capital import CostOfCapital, cost_per_unit
from app.engine.margin.risk_margin import Margins
from app.language import N_, _
from app.model.exhibits import ChartExhibit, Column, Exhibit, TableExhibit, Term, in_unit, row, series, total, waterfall
from app.model.figures import Figures

_STEPS = {
    "separate_activities": N_("Two reference undertakings"),
    "unavoidable_market_risk": inputs.UNAVOIDABLE_MARKET_RISK.label,
    "longest_asset_duration": inputs.UNAVOIDABLE_MARKET_APPROXIMATION.label,
    **{one.key.removeprefix("article_38."): one.label for one in inputs.ARTICLE_38},
}
_MODULES = (*reversed(BRANCHES["basic"]), "operational")
_MARGINS = ("risk_margin", *(f"risk_margin.{method}" for method in METHODS))
_COMPARED = (*_MARGINS, "technical_provisions", "scr.total", "mcr", "coverage.scr")
# The chart stops where the SCR falls below this share of its peak; annuities would flatten it for decades.
_VISIBLE = 0.01


def risk_margin_exhibits(
    assessment: MarginAssessment, figures: Figures, compared: MarginAssessment, compared_figures: Figures, unit: str
) -> list[Exhibit]:
    if not assessment.has_margin:
        return []
    return [
        _waterfall(assessment, unit),
        _projection_chart(assessment, unit),
        _methods_chart(assessment, unit),
        _methods_over_time(assessment, unit),
        _methods_table(assessment, figures, unit),
        _rules_table({assessment.rules.name: figures, compared.rules.name: compared_figures}, unit),
        _allocation(assessment, unit),
        _projection_table(assessment, unit),
    ]


def method_term(method: str) -> Term:
    return Term(method, _(METHODS[method]))


def _waterfall(assessment: MarginAssessment, unit: str) -> ChartExhibit:
    method = assessment.choices.method
    if method == "percentage" or any(method not in step.methods for step in assessment.steps.values()):
        method = "modules"
    amounts = {name: step.methods[method].amount for name, step in assessment.steps.items()}
    steps: list[tuple[Term, float | None]] = [
        (Term("without_article_38", _("Without Article 38")), amounts["none"]),
        *((Term(name, _(_STEPS[name])), amounts[name] - amounts[before]) for before, name in pairwise(amounts)),
        (Term("with_article_38", _("With Article 38")), None),
    ]
    axis = _("Assumptions added one at a time. Method {method}").format(method=method_term(method))
    return waterfall("risk_margin.waterfall", _("Effect of Article 38"), steps, axis, in_unit(_("Risk margin"), unit))


def _last_date(scr: Amounts, share_of_peak: float = 0.0) -> int:
    return int(np.flatnonzero(scr > share_of_peak * scr.max())[-1]) if scr.any() else 0


def _projection_chart(assessment: MarginAssessment, unit: str) -> ChartExhibit:
    requirement, without = assessment.margins.requirement, assessment.without_article_38.requirement.along_time()
    dates = slice(_last_date(np.maximum(without, requirement.along_time()), _VISIBLE) + 1)
    parts = [(risk_term(module), requirement.along_time(module)) for module in _MODULES]
    parts.append((risk_term("adjustment"), requirement.along_time("adjustment")))
    parts.append((diversification_term(), requirement.diversification()))
    return ChartExhibit(
        "risk_margin.projected_modules",
        _("Projected SCR"),
        list(range(dates.stop)),
        [
            *(series(str(term.key), term.label, amounts[dates]) for term, amounts in parts if amounts.any()),
            series("scr", _("With Article 38"), requirement.along_time()[dates], "line"),
            series("scr.without_article_38", _("Without Article 38"), without[dates], "dashed"),
        ],
        _("Years after the valuation date"),
        in_unit(_("SCR of the reference undertaking"), unit),
        layout="stacked",
        note=_("Method 1, shown until the SCR falls below 1 % of its peak. The table by year gives every date."),
    )


def _projection_table(assessment: MarginAssessment, unit: str) -> TableExhibit:
    requirement, without = assessment.margins.requirement, assessment.without_article_38.requirement.along_time()
    discounting, scr = assessment.undertaking.discounting, requirement.along_time()
    costs, absorbed = scr * cost_per_unit(discounting, assessment.rules), requirement.along_time("adjustment")
    table = [
        *((Column(module, risk_term(module).label), requirement.along_time(module)) for module in _MODULES),
        (Column("diversification", _("Diversification")), requirement.diversification()),
        *([(Column("adjustment", risk_term("adjustment").label), absorbed)] if absorbed.any() else []),
        (Column("scr", _("SCR")), scr),
        (Column("weight", _("Weight"), "factor"), CostOfCapital.under(assessment.rules).weights(discounting.years)),
        (Column("discount_factor", _("Discount factor"), "factor"), discounting.year_ends[1:]),
        (Column("cost", _("Cost of capital")), costs),
        (Column("scr.without_article_38", _("SCR without Article 38")), without),
    ]
    full = assessment.margins.methods.get("full")
    last: list[float | None] = [costs.sum(), None]
    if full and full.scr is not None:
        full_costs = full.scr * cost_per_unit(discounting, assessment.rules)
        table.append((Column("scr.full", _("SCR, full calculation")), full.scr))
        table.append((Column("cost.full", _("Cost, full calculation")), full_costs))
        last += [None, full_costs.sum()]
        without = np.maximum(without, full.scr)
    dates = range(_last_date(np.maximum(scr, without)) + 1)
    rows = [row(date, *(amounts[date] for _column, amounts in table)) for date in dates]
    rows.append(row(total(), *[None] * (len(table) - len(last)), *last, strong=True))
    columns = [Column("date", _("Year"), "text"), *(column for column, _amounts in table)]
    return TableExhibit("projected_scr", in_unit(_("Margin by year"), unit), columns, rows, _("By method 1."))


def _amount(margins: Margins, method: str) -> float | None:
    return margins.methods[method].amount if method in margins.methods else None


def _methods_chart(assessment: MarginAssessment, unit: str) -> ChartExhibit:
    methods, without = [one for one in METHODS if one in assessment.margins.methods], assessment.without_article_38
    bars = [
        series("without_article_38", _("Without Article 38"), [_amount(without, method) for method in methods]),
        series("with_article_38", _("With Article 38"), [_amount(assessment.margins, method) for method in methods]),
    ]
    terms, axes = [method_term(method) for method in methods], (_("Method"), in_unit(_("Risk margin"), unit))
    return ChartExhibit("risk_margin.methods_chart", _("Methods side by side"), terms, bars, *axes)


def _methods_over_time(assessment: MarginAssessment, unit: str) -> ChartExhibit:
    projected = {name: one.scr for name, one in assessment.margins.methods.items() if one.scr is not None}
    dates = slice(_last_date(np.max([*projected.values()], axis=0), _VISIBLE) + 1)
    return ChartExhibit(
        "risk_margin.scr_by_method",
        _("SCR over time, by method"),
        list(range(dates.stop)),
        [
            series(name, _(METHODS[name]), scr[dates], "line" if name == assessment.choices.method else "dashed")
            for name, scr in projected.items()
        ],
        _("Years after the valuation date"),
        in_unit(_("SCR of the reference undertaking"), unit),
    )


def _methods_table(assessment: MarginAssessment, figures: Figures, unit: str) -> TableExhibit:
    net = figures["best_estimate.net"].value
    rows = []
    for method in METHODS:
        without, amount = _amount(assessment.without_article_38, method), _amount(assessment.margins, method)
        chosen = method == assessment.choices.method
        status = Term("withheld", _("no figure")) if amount is None else Term("chosen", _("chosen")) if chosen else None
        change = amount / without - 1 if amount is not None and without else None
        share = amount / net if amount is not None and net > 0 else None
        figure = "" if amount is None else f"risk_margin.{method}"
        rows.append(row(method_term(method), without, amount, change, share, status, strong=chosen, figure=figure))
    columns = [
        Column("method", _("Method"), "text"),
        Column("without_article_38", _("Without Article 38")),
        Column("with_article_38", _("With Article 38")),
        Column("change", _("Change"), "percent"),
        Column("share", _("Of net best estimate"), "percent"),
        Column("status", _("Status"), "text"),
    ]
    return TableExhibit("risk_margin.methods", in_unit(_("Risk margin by method"), unit), columns, rows)


def _rules_table(by_rules: Mapping[str, Figures], unit: str) -> TableExhibit:
    (earlier, before), (later, after) = sorted(by_rules.items(), key=lambda side: side[0])
    rows = []
    for name in _COMPARED:
        if name in before and name in after:
            old, new = before[name], after[name]
            label = _(old.labels[-1])
            change = new.value / old.value - 1 if old.value and not old.is_ratio else None
            cells = (Term(name, label), old.value, new.value, new.value - old.value, change)
            rows.append(row(*cells, kind="percent" if old.is_ratio else None, indent=int(len(old.labels) > 1)))
    columns = [
        Column("figure", _("Figure"), "text"),
        Column(earlier, _(RULE_SETS[earlier])),
        Column(later, _(RULE_SETS[later])),
        Column("difference", _("Difference")),
        Column("change", _("Change"), "percent"),
    ]
    note = _("The same data and entered charges under both sets. The 2027 rules apply from 30 January 2027.")
    return TableExhibit("rules_compared", in_unit(_("Today's rules and 2027"), unit), columns, rows, note)


def _allocation(assessment: MarginAssessment, unit: str) -> TableExhibit:
    undertaking, margin = assessment.undertaking, assessment.margin
    gross = undertaking.by_line(undertaking.best_estimate.gross[:, 0])
    margins = margin.by_line if margin else np.full(len(gross), np.nan)
    amounts = np.column_stack([gross, margins, gross + margins, ratio(margins, margins.sum())])
    rows = rows_with_total([Term(line, line_name(line)) for line in undertaking.lines], amounts)
    columns = [
        Column("line", _("Line of business"), "text"),
        Column("best_estimate", _("Gross best estimate")),
        Column("risk_margin", _("Risk margin")),
        Column("technical_provisions", _("Technical provisions")),
        Column("share", _("Share of the margin"), "percent"),
    ]
    key = inputs.RISK_MARGIN_ALLOCATION.show(assessment.choices.allocation)
    note = "" if assessment.choices.method == "percentage" else _("Allocation: {key}.").format(key=key)
    return TableExhibit("risk_margin.by_line", in_unit(_("Margin by line"), unit), columns, rows, note)
