"""The risk margin by each method, from the projected modules of each reference undertaking."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

from app.closing.margin.inputs import METHODS
from app.closing.solvency.calculate import Assessment
from app.closing.undertaking.lines import line_name
from app.engine.margin.projection import ReferenceUndertaking
from app.engine.margin.simplifications import driving_flows
from app.engine.notices import Notice
from app.language import _
from app.writers.audit.page import AMOUNT, FACTOR, PERCENT, PLAIN, AuditRow, AuditSheet, Formula, down, formulas
from app.writers.audit.projection import ProjectedCharges
from app.writers.audit.provisions import Discount


class MarginPage:
    def __init__(self, page: AuditSheet, assessment: Assessment, discount: Discount) -> None:
        self._page, self._assessment, self._discount = page, assessment, discount
        self._years, methods = assessment.undertaking.discounting.years, assessment.margins.methods
        self._cost = self._cost_of_capital()
        self._parts: dict[str, list[str]] = defaultdict(list)
        for reference in assessment.references:
            self._reference(reference)
        if "percentage" in methods:
            self._percentage()
        page.title(_("Risk margin"))
        mismatch = page.line(_("Duration mismatch"), [methods["modules"].duration_mismatch]).near(0)
        self.figures: dict[str, str] = {}
        for method in methods:
            total = "+".join([*self._parts[method], *[mismatch] * (method != "percentage")])
            self.figures[f"risk_margin.{method}"] = page.cell(_(METHODS[method]), Formula(total), strong=True)

    def _cost_of_capital(self) -> AuditRow:
        page, rules, ends = self._page, self._assessment.rules, self._discount.year_ends
        page.title(_("Cost of capital"))
        rate = page.line(_("Rate"), [rules["risk_margin.cost_of_capital"]], PERCENT).near(0)
        taper = page.line(
            _("Taper, and its floor"), [rules[f"risk_margin.{key}"] for key in ("taper", "taper_floor")], PLAIN
        )
        dates = page.line(_("Year-end"), range(self._years), PLAIN)
        weights = self._along(_("Weight"), lambda t: f"MAX({taper.near(0)}^{dates.near(t)},{taper.near(1)})", FACTOR)
        return self._along(_("Cost of one unit of SCR"), lambda t: f"{rate}*{weights.near(t)}*{ends[t + 1]}", FACTOR)

    def _reference(self, reference: ReferenceUndertaking) -> None:
        assessment, title = self._assessment, _("The reference undertaking")
        if len(assessment.references) > 1:
            is_life = assessment.undertaking.segments[int(reference.transferred.argmax())].life_activity
            title += " · " + (_("Life") if is_life else _("Non-life"))
        note = _("Each charge follows its volumes, or what it runs off with.")
        self._page.title(title, note)
        today = self._by_modules("modules", reference).near(0)
        if "proportional" in assessment.margins.methods:
            self._by_run_off(reference, today)
        if "full" in assessment.margins.methods and not isinstance(assessment.choices.simulated, Notice):
            self._page.title(f"{title} · {_(METHODS['full'])}")
            self._by_modules("full", replace(reference, simulated=assessment.choices.simulated))

    def _by_modules(self, method: str, reference: ReferenceUndertaking) -> AuditRow:
        self._page.header(_("Year-end"), range(self._years))
        scr = ProjectedCharges(self._page, reference).scr()
        self._keep(method, f"SUMPRODUCT({scr.span(near=True)},{self._cost.span(near=True)})")
        return scr

    def _by_run_off(self, reference: ReferenceUndertaking, scr: str) -> None:
        page, discount, last = self._page, self._discount, self._years - 1
        driving = driving_flows(reference, self._assessment.choices.driver)
        dated, names = [], [segment.name for segment in reference.original.segments]
        rows = [row for row in discount.own_dates if reference.transferred[row]]
        yearly = driving.amounts.sum(axis=0) - driving.modelled[rows].sum(axis=0)
        flows = page.line(_("Net flows of the following year"), yearly)
        for row in rows:
            label = _("Plus {segment}, at its own dates").format(segment=names[row])
            dated.append((page.line(label, driving.modelled[row]), discount.own_dates[row]))
        paid = [(flows, discount.basic), *((line, own.basic) for line, own in dated)]
        present = self._along(_("Discounted to today"), lambda t: "+".join(f"{a.near(t)}*{b[t]}" for a, b in paid))
        values = self._along(
            _("Value at that date"), lambda t: f"SUM({present.span(t, last, near=True)})/{discount.year_ends[t]}"
        )
        shares = self._along(_("Run-off"), lambda t: f"MAX({values.near(t)}/{values.near(0)},0)", FACTOR)
        run_off = shares.span(near=True)
        cost = f"SUMPRODUCT({run_off},{self._cost.span(near=True)})"
        self._keep("proportional", f"{scr}*{cost}")
        times, factors = discount.times, discount.basic
        modified = self._along(_("Time / (1 + spot rate)"), lambda t: f"{times[t]}*{factors[t]}^(1/{times[t]})", FACTOR)
        terms = [f"SUMPRODUCT({flows.span(near=True)},{factors.span()},{modified.span(near=True)})"]
        terms += [f"SUMPRODUCT({line.span(near=True)},{own.timed.span()})" for line, own in dated]
        weighted = Formula(f"({'+'.join(terms)})/{values.near(0)}")
        duration = page.line(_("Modified duration"), [weighted], FACTOR).near(0)
        rate = f"{cost}/SUMPRODUCT({run_off},{discount.year_ends.span(1)})"
        self._keep("duration", f"{rate}*{duration}*{scr}*{discount.year_ends[1]}")

    def _percentage(self) -> None:
        page, undertaking = self._page, replace(self._assessment.undertaking, adjusted_discounting=None)
        page.title(_(METHODS["percentage"]))
        page.header(_("Line of business"), [_("Net best estimate"), _("Percentage")])
        amounts = undertaking.by_line(undertaking.best_estimate.net[:, 0])
        percentages = self._assessment.choices.percentages
        lines = [
            page.line(line_name(line), [amount, percentages.get(line, 0.0)], [AMOUNT, PERCENT])
            for line, amount in zip(undertaking.lines, amounts, strict=True)
        ]
        self._keep("percentage", f"SUMPRODUCT({down(lines, 0)},{down(lines, 1)})")

    def _along(self, label: str, text: Callable[[int], str], form: str = AMOUNT) -> AuditRow:
        return self._page.line(label, formulas(self._years, text), form)

    def _keep(self, method: str, formula: str) -> None:
        self._parts[method].append(self._page.line(_(METHODS[method]), [Formula(formula)], strong=True).near(0))
