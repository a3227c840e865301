"""Premium and reserve risk, every aggregation of the SCR, the MCR and the coverage ratio."""

from collections.abc import Mapping

from app.closing.rules.risks import RISKS, risk_name
from app.closing.solvency.exhibits import LINEAR_TERMS
from app.closing.solvency.valuation import Valuation
from app.closing.undertaking.lines import RISK_SEGMENT_LABELS
from app.engine.capital.aggregation import BRANCHES
from app.engine.capital.premium_reserve import members_by_risk_segment, premium_volume_terms, risk_segments
from app.engine.rules import Rules
from app.language import _
from app.writers.audit.page import AMOUNT, FACTOR, PERCENT, PLAIN, AuditRow, AuditSheet, Formula, down
from app.writers.audit.provisions import Provisions


def correlations(page: AuditSheet, rules: Rules, matrix: str, labels: Mapping[str, str]) -> list[AuditRow]:
    page.header(_("Correlation"), labels.values())
    # A copy, so that the parameters that the closing used stay what they were.
    values = rules.unread().correlation(matrix, list(labels))
    return [page.line(label, row, PLAIN) for label, row in zip(labels.values(), values, strict=True)]


class CapitalPage:
    def __init__(self, page: AuditSheet, valuation: Valuation, provisions: Provisions) -> None:
        self._page, self._results, self._provisions = page, valuation, provisions
        self._assessment, self._rules = valuation.assessment, valuation.assessment.rules
        self.figures: dict[str, str] = {}
        self._total(self._charge("basic"))

    def _charge(self, risk: str) -> float | Formula:
        """A formula where the workbook computes it; Margelle's amount where it is entered or comes from scenarios."""
        assessment, amount = self._assessment, self._assessment.own.requirement.today(risk)
        if risk in assessment.undertaking.entered or not amount:
            return amount
        if risk in BRANCHES:
            parts = {child: self._charge(child) for child in BRANCHES[risk]}
            matrix = f"market_{assessment.undertaking.interest_shock}" if risk == "market" else risk
            self._page.title(risk_name(risk))
            labels = {child.rpartition(".")[2]: _(RISKS[child][0]) for child in parts}
            total = self._aggregated(matrix, labels, list(parts.values()))
            if risk == "basic":
                total += "+" + self._given("intangibles")
        elif risk.endswith(".premium_reserve"):
            total = self._premium_and_reserve(risk)
        else:
            return amount
        return Formula(self._result(f"scr.{risk}", Formula(total)))

    def _aggregated(self, matrix: str, labels: Mapping[str, str], charges: list[float | Formula]) -> str:
        page = self._page
        rows = correlations(page, self._rules, matrix, labels)
        amounts = page.line(_("Charge"), charges)
        span = amounts.span(near=True)
        products = [Formula(f"SUMPRODUCT({row.span(near=True)},{span})") for row in rows]
        linked = page.line(_("Σ correlation × charge"), products)
        return f"SQRT(MAX(SUMPRODUCT({span},{linked.span(near=True)}),0))"

    def _premium_and_reserve(self, risk: str) -> str:
        page, volumes, module = self._page, self._assessment.own.volumes, risk.partition(".")[0]
        members, parts = members_by_risk_segment(volumes.segments, module), risk_segments(volumes, module, self._rules)
        page.title(risk_name(risk))
        correlation = self._rules["premium_reserve.correlation"]
        linked = page.line(_("Correlation of premium and reserve risk"), [correlation], PLAIN)
        multiple = page.line(_("Multiple of σ"), [self._rules[f"{risk}_multiple"]], PLAIN)
        titles = [_("Premium volume"), _("Premium σ"), _("Reserve volume"), _("Reserve σ"), _("Factor on the volume")]
        labels, deviations = {part.name: _(RISK_SEGMENT_LABELS[part.name]) for part in parts}, []
        later = [_("Later, existing contracts"), _("Later, future contracts")]
        page.header(_("Net premiums"), [_("Earned N+1"), _("Earned N"), *later])
        terms = {name: page.line(label, premium_volume_terms(volumes, members[name])) for name, label in labels.items()}
        page.header(_("Risk segment"), [*titles, _("σ × volume")])
        for part in parts:
            here = page.next()
            premium, reserve = f"{here.near(0)}*{here.near(1)}", f"{here.near(2)}*{here.near(3)}"
            deviation = f"{here.near(4)}*SQRT(({premium})^2+2*{linked.near(0)}*{premium}*{reserve}+({reserve})^2)"
            claims = Formula(f"MAX({'+'.join(self._provisions.net_claims[row] for row in members[part.name])},0)")
            own = terms[part.name]
            volume = Formula(f"MAX({own.span(0, 1, near=True)})+SUM({own.span(2, near=True)})")
            sizes = [volume, part.premium_sigma, claims, part.reserve_sigma]
            contents = [*sizes, volumes.volume_factors.get(part.name, 1.0), Formula(deviation)]
            page.line(labels[part.name], contents, [AMOUNT, PERCENT, AMOUNT, PERCENT, FACTOR, AMOUNT])
            deviations.append(Formula(here.near(5)))
        return f"{multiple.near(0)}*{self._aggregated(risk, labels, [*deviations])}"

    def _total(self, basic: float | Formula) -> None:
        page, assessment, figures = self._page, self._assessment, self._results.figures
        page.title(_("SCR"))
        before = page.line(_("Basic SCR"), [basic]).near(0)
        if "operational" in assessment.undertaking.entered:
            operational = self._given("operational")
        else:
            terms = [self._given(f"operational.{term}") for term in ("premiums", "provisions")]
            cap = page.line(_("Cap, on the basic SCR"), [self._rules["operational.cap"]], PERCENT).near(0)
            capped = f"MIN(MAX({','.join(terms)}),{cap}*{before})"
            if (expenses := assessment.own.volumes.unit_linked_expenses) is not None:
                share = self._rules["operational.unit_linked"] * expenses[:, 0].sum()
                capped += "+" + page.line(_("Unit-linked expenses"), [share]).near(0)
            operational = self._result("scr.operational", Formula(capped))
        is_carried = "scr.computed" in self._results.figures
        total = Formula(f"MAX({before}+{operational}+{self._given('adjustment')},0)")
        scr = self._result("scr.computed" if is_carried else "scr.total", total)
        scr = self._given("total") if is_carried else scr

        page.title(_("MCR"))
        page.header("", [_("Net best estimate"), "α", _("Net written premiums"), "β", _("Amount")])
        terms_of_mcr = []
        for term in assessment.minimum.terms:
            a, alpha, b, beta = (page.next().near(index) for index in range(4))
            contents = [term.provisions, term.on_provisions, term.premiums, term.on_premiums]
            amount = Formula(f"MAX({a},0)*{alpha}+MAX({b},0)*{beta}")
            terms_of_mcr.append(page.line(_(LINEAR_TERMS[term.name]), [*contents, amount], [AMOUNT, PERCENT] * 3))
        linear = self._result("mcr.linear", Formula(f"SUM({down(terms_of_mcr, 4)})"))
        bounds = page.line(_("Corridor"), [self._rules[f"mcr.corridor.{end}"] for end in ("floor", "cap")], PERCENT)
        floor = page.line(_("Absolute floor"), [assessment.minimum.absolute_floor]).near(0)
        self._result("mcr", Formula(f"MAX({floor},MIN(MAX({linear},{bounds.near(0)}*{scr}),{bounds.near(1)}*{scr}))"))
        if "coverage.scr" in figures:
            page.title(_("SCR coverage"))
            funds = page.line(_("Eligible own funds"), [figures["own_funds.eligible"].value]).near(0)
            self._result("coverage.scr", Formula(f"{funds}/{scr}"), PERCENT)

    def _given(self, risk: str) -> str:
        figure = self._results.figures[f"scr.{risk}"]
        return self._page.line(figure.label, [figure.value]).near(0)

    def _result(self, name: str, formula: Formula, form: str = AMOUNT) -> str:
        line = self._page.line(self._results.figures[name].label, [formula], form, strong=True)
        self.figures[name] = line[0]
        return line.near(0)
