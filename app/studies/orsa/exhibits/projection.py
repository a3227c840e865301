"""One future, year by year: its accounts, balance sheet, capital and movement of own funds."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from app.closing.rules.inputs import RULE_SETS
from app.closing.rules.risks import RISKS
from app.engine.capital.aggregation import BRANCHES
from app.engine.orsa.accounts import YearEndPosition
from app.language import _
from app.model.exhibits import ChartExhibit, Column, Kind, Row, TableExhibit, Term, in_unit, row, total, waterfall
from app.studies.orsa.calculate.assessments import Orsa
from app.studies.orsa.calculate.stresses import PARTS, Course
from app.studies.orsa.inputs.tables import FINANCE, MIX, PLAN

_INVISIBLE = 1e-9  # of own funds: the rounding of the arithmetic


def by_year(
    name: str, title: str, years: Sequence[int], rows: Sequence[Row], note: str = "", kind: Kind = "amount"
) -> TableExhibit:
    columns = [Column("item", "", "text"), *(Column(str(year), str(year), kind) for year in years)]
    return TableExhibit(name, title, columns, rows, note)


def yearly(key: str, label: str, values: Sequence[Any], figure: str = "", first: int = 0, **style: Any) -> Row:
    """`figure` is the name of its figures, less the year of the plan, which starts at `first`."""
    figures = {column: f"{figure}.{first + column - 1}" for column in range(1, len(values) + 1) if figure}
    return row(Term(key, label), *values, figures=figures, **style)


def rules_row(standings: Sequence[YearEndPosition]) -> Row:
    return yearly("rules", _("Rules"), [Term(one.rules, _(RULE_SETS[one.rules])) for one in standings])


class CourseExhibits:
    def __init__(self, course: Course, unit: str, is_central: bool) -> None:
        self._course, self._unit, self._is_central = course, unit, is_central
        self._years = [one.day.year for one in course.standings]

    def _named(self, key: str) -> str:
        return f"orsa.central.{key}" if self._is_central else ""

    def _standing(self, key: str, label: str, figure: str = "", **style: Any) -> Row:
        values = [getattr(one, key) for one in self._course.standings]
        return yearly(key, label, values, figure and self._named(figure), **style)

    def accounts(self) -> TableExhibit:
        def line(key: str, label: str, **style: Any) -> Row:
            figure = self._named(key) if key == "result" else ""
            return yearly(key, label, [getattr(one, key) for one in self._course.accounts], figure, 1, **style)

        rows = [
            line("premiums", _("Earned premiums"), indent=1),
            line("claims", _("Claims, with their expenses"), indent=1),
            line("expenses", _("Acquisition and administration"), indent=1),
            line("reinsurance", _("Result of reinsurance"), indent=1),
            line("technical", _("Technical result"), strong=True),
            line("investment_income", _("Investment income"), indent=1),
            line("other_result", _("Other income and charges"), indent=1),
            line("tax", _("Tax on the result"), indent=1),
            line("result", _("Result"), strong=True),
            line("combined_ratio", _("Combined ratio, with reinsurance"), kind="percent"),
        ]
        note = _("Non-life provisions are not discounted here, and the markets' moves stay unrealised.")
        return by_year("accounts", in_unit(_("Projected result"), self._unit), self._years[1:], rows, note)

    def balance_sheet(self) -> TableExhibit:
        line = self._standing
        rows = [
            line("investments", _("Investments and cash"), indent=1),
            line("recoverables", _("Recoverables"), indent=1),
            line("other_assets", _("Other assets"), indent=1),
            line("assets", _("Total assets"), strong=True),
            line("best_estimate", _("Best estimate"), "best_estimate", indent=1),
            line("risk_margin", _("Risk margin"), "risk_margin", indent=1),
            line("deferred_taxes", _("Deferred taxes, net"), indent=1),
            line("other_liabilities", _("Other liabilities"), indent=1),
            line("excess", _("Excess of assets over liabilities"), strong=True),
            line("own_funds", _("Eligible own funds"), "own_funds"),
        ]
        return by_year("balance_sheet", in_unit(_("Projected balance sheet"), self._unit), self._years, rows)

    def capital(self) -> TableExhibit:
        standings, line = self._course.standings, self._standing

        def charged(risk: str) -> tuple[str, str, list[float]]:
            return risk, _(RISKS[risk][0]), [one.charges[risk] for one in standings]

        modules = (*BRANCHES["basic"], "intangibles")
        gains = [one.charges["basic"] - sum(one.charges[risk] for risk in modules) for one in standings]
        basic = (*map(charged, modules), ("diversification", _("Diversification"), gains))
        rows = [
            rules_row(standings),
            *(yearly(*one, indent=1) for one in (*basic, charged("operational"), charged("adjustment")) if any(one[2])),
            line("scr", _("SCR"), "scr", strong=True),
            line("mcr", _("MCR"), "mcr"),
            line("own_funds", _("Eligible own funds"), "own_funds"),
            line("coverage", _("SCR coverage"), "coverage", strong=True, kind="percent"),
            line("minimum_coverage", _("MCR coverage"), "mcr_coverage", kind="percent"),
        ]
        return by_year("capital", in_unit(_("Projected capital"), self._unit), self._years, rows)

    def _moving_parts(self) -> Iterator[tuple[str, list[float]]]:
        least = _INVISIBLE * abs(self._course.standings[0].assets)
        for part in PARTS:
            if any(amounts := [year[part] if abs(year[part]) > least else 0.0 for year in self._course.movements]):
                yield part, amounts

    def movement(self) -> TableExhibit:
        funds = [one.own_funds for one in self._course.standings]
        rows = [
            yearly("opening", _("Opening own funds"), funds[:-1], self._named("own_funds"), strong=True),
            *(
                yearly(part, _(PARTS[part]), amounts, self._named(f"movement.{part}"), 1, indent=1)
                for part, amounts in self._moving_parts()
            ),
            yearly("closing", _("Closing own funds"), funds[1:], self._named("own_funds"), 1, strong=True),
        ]
        note = _(
            "Each line is computed by itself, and none is a remainder. A line that is nil every year is not shown."
        )
        return by_year("movement", in_unit(_("Movement of own funds"), self._unit), self._years[1:], rows, note)

    def bridge(self) -> ChartExhibit:
        first, last = (Term(year, str(year)) for year in (self._years[0], self._years[-1]))
        steps = [(Term(part, _(PARTS[part])), sum(amounts)) for part, amounts in self._moving_parts()]
        every = [(first, self._course.standings[0].own_funds), *steps, (last, None)]
        funds = in_unit(_("Eligible own funds"), self._unit)
        return replace(waterfall("bridge", _("Own funds over the plan"), every, "", funds), horizontal=True)


def plan_table(orsa: Orsa, unit: str) -> TableExhibit:
    keys = ("loss_ratio", "expense_ratio", "ceded_share", "commission", "excess_cost")
    labels = {key: _(PLAN.column(key).label) for key in keys}
    rows, finance = [], orsa.plan.finance
    for number, name in enumerate(one.name for one in orsa.opening.segments):
        business = [year[number] for year in orsa.plan.business[:-1]]
        if any(one.premiums for one in business):
            rows.append(yearly(name, name, [one.premiums for one in business], strong=True))
            ratios = ((key, [getattr(one, key) for one in business]) for key in labels)
            rows += [
                yearly(f"{name}.{key}", labels[key], one, indent=1, kind="percent") for key, one in ratios if any(one)
            ]
    named = {one.key: _(one.label) for one in FINANCE.columns} | {"bonds": _("Share of bonds")}
    for key in ("bonds", *MIX) if finance[0].mix else ():
        rows.append(yearly(key, named[key], [one.mix[key] for one in finance], kind="percent"))
    for name, key in ((name, f"{name}_return") for name in MIX if any(name in one.returns for one in finance)):
        rows.append(yearly(key, named[key], [one.returns.get(name) for one in finance], kind="percent"))
    for key in ("other_result", "capital"):
        if any(amounts := [getattr(one, key) for one in finance]):
            rows.append(yearly(key, named[key], amounts))
    rows.append(yearly("tax_rate", _("Tax rate"), [one.tax_rate for one in finance], kind="percent"))
    note = _("The plan as it is applied, with its blanks filled in. A segment's first row holds its earned premiums.")
    return by_year("plan", in_unit(_("Business plan"), unit), orsa.years[1:], rows, note)


def profits_table(orsa: Orsa, unit: str) -> TableExhibit:
    profits, labels = orsa.profits, {key: _(label) for key, label in PARTS.items()}
    labels["interest"] = _("Risk-free return on the excess that is left")
    rows = [row(Term(key, labels[key]), *amounts, sum(amounts), indent=1) for key, amounts in profits.parts.items()]
    figures = {len(profits.by_year) + 1: "orsa.taxable_profits"}
    rows.append(row(total(), *profits.by_year, profits.total, strong=True, figures=figures))
    note = _(
        "For Article 207. This is the most that the plan supports: it assumes that the loss costs no member and no "
        "margin. The closing uses only the amount that you enter."
    )
    title = in_unit(_("Taxable profits after a loss equal to the SCR"), unit)
    table = by_year("profits", title, orsa.years[1 : len(profits.by_year) + 1], rows, note)
    return replace(table, columns=[*table.columns, Column("total", _("Total"))])
