"""The exhibits of the walk to 2027 and of the sensitivities."""

from collections.abc import Iterator
from itertools import pairwise

from app.closing.analyses.calculate import CHANGES, Analyses, Position, Sensitivity, Walk
from app.closing.analyses.inputs import SENSITIVITIES
from app.closing.rules.inputs import RULE_SETS
from app.closing.solvency.checks import kept_between_rules
from app.closing.solvency.messages import SolvencyNotices
from app.closing.solvency.valuation import Valuation
from app.language import _
from app.model.display import show_article, show_exactly, show_percent
from app.model.exhibits import ChartExhibit, Column, Exhibit, TableExhibit, Term, in_unit, row, series, waterfall


def walk_exhibits(walk: Walk, valuation: Valuation, unit: str) -> Iterator[Exhibit]:
    start, end = Term(walk.rules, _(RULE_SETS[walk.rules])), Term("2027", _(RULE_SETS["2027"]))
    positions = [walk.start, *(step.position for step in walk.steps)]
    changes = [
        (Term(step.change, _(CHANGES[step.change][0])), _difference(before, after), len(step.unconfirmed))
        for step, (before, after) in zip(walk.steps, pairwise(positions), strict=True)
    ]
    rows = [
        row(start, *_amounts(walk.start), None, strong=True),
        *(row(term, *amounts, count or None, indent=1) for term, amounts, count in changes if count or any(amounts)),
        row(end, *_amounts(positions[-1]), None, strong=True),
    ]
    columns = [
        Column("change", _("Change of rules"), "text"),
        *_columns(),
        Column("unconfirmed", _("Unconfirmed parameters"), "integer"),
    ]
    note = _(
        "Each change comes on top of those above it, on the same data. Entered charges do not move, and a change "
        "that does not touch this closing is left out. The 2027 rules apply from 30 January 2027."
    )
    kept = kept_between_rules(valuation.closing, valuation.assessment)
    note = " ".join([note, *map(SolvencyNotices.describe, kept)])
    yield TableExhibit("walk_2027", in_unit(_("To 2027, change by change"), unit), columns, rows, note)

    # The chart follows the coverage ratio where there is one, and else the SCR.
    covered = all(one.coverage is not None for one in positions)
    column = -1 if covered else 0
    steps = [(term, amounts[column]) for term, amounts, _count in changes if amounts[column]]
    title = _("Coverage to 2027") if covered else _("SCR to 2027")
    axis = _("Change in coverage, in points") if covered else in_unit(_("Change in the SCR"), unit)
    bars = [(start, 0.0), *steps, (end, None)]
    yield waterfall("walk_2027.chart", title, bars, _("Change of rules"), axis, "percent" if covered else "amount")
    yield _unconfirmed(walk, valuation)


def _unconfirmed(walk: Walk, valuation: Valuation) -> TableExhibit:
    later = max(valuation.assessment.rules, valuation.compared.rules, key=lambda rules: rules.name).parameters
    rows = [
        row(Term(step.change, _(CHANGES[step.change][0])), key, later[key].value, show_article(later[key].article))
        for step in walk.steps
        for key in step.unconfirmed
    ]
    columns = [
        Column("change", _("Change of rules"), "text"),
        Column("key", _("Parameter"), "text"),
        Column("value", _("Value"), "exact"),
        Column("article", _("Article"), "text"),
    ]
    note = _("These were not read in the Official Journal itself. You can override each in the Capital step.")
    return TableExhibit("walk_2027.unconfirmed", _("Unconfirmed parameters of 2027"), columns, rows, note)


def _columns() -> list[Column]:
    return [
        Column("scr", _("SCR")),
        Column("mcr", _("MCR")),
        Column("risk_margin", _("Risk margin")),
        Column("own_funds", _("Eligible own funds")),
        Column("coverage", _("SCR coverage"), "percent"),
    ]


def _amounts(position: Position) -> list[float | None]:
    return [position.scr, position.mcr, position.risk_margin, position.own_funds, position.coverage]


def _difference(before: Position, after: Position) -> list[float | None]:
    pairs = zip(_amounts(before), _amounts(after), strict=True)
    return [None if old is None or new is None else new - old for old, new in pairs]


def sensitivity_exhibits(analyses: Analyses, unit: str) -> Iterator[Exhibit]:
    base, found = analyses.base, analyses.sensitivities
    if not found:
        return
    if base.coverage is not None:
        yield _tornado(base.coverage, found)
    rows = [row(Term("base", _("This closing")), *_amounts(base), None, strong=True)]
    for one in found:
        for side, sign, position in (("down", "−", one.down), ("up", "+", one.up)):
            term = Term(f"{one.key}.{side}", _label(one, sign))
            rows.append(row(term, *_amounts(position), _difference(base, position)[-1], indent=1))
    columns = [Column("shock", _("Shock"), "text"), *_columns(), Column("change", _("Change"), "percent")]
    note = _("The whole closing is computed again. Entered charges and simulations do not move.")
    shown = {f"sensitivity.{one.key}" for one in found}
    if missing := [_(field.label) for field in SENSITIVITIES.values() if field.key not in shown]:
        note += " " + _("Left out, for want of data: {names}.").format(names=", ".join(missing))
    yield TableExhibit("sensitivities", in_unit(_("Sensitivities"), unit), columns, rows, note)


def _label(one: Sensitivity, sign: str) -> str:
    size = show_exactly(round(100 * one.size, 6))
    text = _("{name} {sign}{size} pt") if one.key in ("rates", "loss_ratio") else _("{name} {sign}{size} %")
    return text.format(name=_(SENSITIVITIES[one.key].label), sign=sign, size=size)


def _tornado(coverage: float, found: tuple[Sensitivity, ...]) -> ChartExhibit:
    def change(position: Position) -> float | None:
        return None if position.coverage is None else position.coverage - coverage

    ranked = sorted(found, key=lambda one: -max(abs(change(one.down) or 0), abs(change(one.up) or 0)))
    falls = series("down", _("Fall"), (change(one.down) for one in ranked))
    rises = series("up", _("Rise"), (change(one.up) for one in ranked))
    name, title = "sensitivities.tornado", _("Sensitivity of the coverage ratio")
    terms = [Term(one.key, _label(one, "±")) for one in ranked]
    axis = _("Change from a coverage of {ratio}, in points").format(ratio=show_percent(coverage, 0))
    return ChartExhibit(name, title, terms, [falls, rises], _("Shock"), axis, "percent", horizontal=True)
