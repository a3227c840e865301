"""Why own funds, the SCR and coverage moved between two closings. The parts add up, and none is a remainder."""

from dataclasses import dataclass

from app.closing.accounts.items import ASSETS, LIABILITIES
from app.closing.periods.calculate.comparison import Comparison
from app.closing.periods.calculate.sides import Side
from app.closing.rules.risks import diversification_term, risk_term
from app.engine.capital.aggregation import BRANCHES
from app.engine.provisions.movement import coverage_steps
from app.language import N_, _
from app.model.exhibits import Term

MODULES = BRANCHES["basic"]
_FUNDS = {
    "equity": N_("Result and capital in the accounts"),
    "investments": N_("Unrealised gains"),
    "provisions": N_("Best estimate against the booked provisions"),
    "risk_margin": N_("Risk margin"),
    "taxes": N_("Deferred taxes"),
    "other": N_("Other revaluations"),
    "items": N_("Subordinated debt, ancillary funds and deductions"),
    "limits": N_("Limits by tier"),
    "entered": N_("Own funds as entered"),
}
_BY_SOURCE = {"assets": "investments", "provisions": "provisions", "recoverables": "provisions", "tax": "taxes"}
_TAXES = ("deferred_tax_assets", "deferred_tax_liabilities")
_NOISE = 1e-9


@dataclass(frozen=True)
class Bridge:
    opening: float
    steps: dict[Term, float]

    @property
    def closing(self) -> float:
        return self.opening + sum(self.steps.values())


def scr_parts(side: Side) -> dict[Term, float]:
    def amount(risk: str) -> float:
        return side.figures[f"scr.{risk}"].value

    parts = {risk_term(risk): amount(risk) for risk in (*MODULES, "intangibles")}
    parts[diversification_term()] = amount("basic") - sum(parts.values())
    parts |= {risk_term(risk): amount(risk) for risk in ("operational", "adjustment")}
    carried = amount("total") - amount("computed") if "scr.computed" in side.figures else 0.0
    return parts | {Term("carried", _("Carried, less computed")): carried}


def _fund_parts(side: Side, in_detail: bool) -> dict[Term, float]:
    """From statutory equity to the own funds that are eligible for the SCR."""
    sheet, funds, parts = side.assessment.sheet, side.assessment.solvency.funds, dict.fromkeys(_FUNDS, 0.0)
    if funds and in_detail:
        parts["equity"] = sheet.excess("statutory")
        for item, line in sheet.entries.items():
            sign = 1 if item in ASSETS else -1 if item in LIABILITIES else 0
            part = "taxes" if item in _TAXES else _BY_SOURCE.get(line.source, "other")
            parts[part] += sign * (line.solvency - line.risk_margin - line.statutory)
            parts["risk_margin"] += sign * line.risk_margin
        available = funds.basic.total + funds.ancillary.total
        parts["items"], parts["limits"] = available - sheet.excess(), funds.for_scr.total - available
    elif funds:
        parts["entered"] = funds.for_scr.total
    return {Term(key, _(_FUNDS[key])): amount for key, amount in parts.items()}


def _changes(before: dict[Term, float], after: dict[Term, float], scale: float) -> dict[Term, float]:
    size = sum(map(abs, after.values()))
    changes = {term: after[term] - scale * before[term] for term in after}
    return {term: change for term, change in changes.items() if abs(change) > _NOISE * size}


def solvency_bridges(comparison: Comparison) -> tuple[Bridge, Bridge] | None:
    """Of eligible own funds, and of the SCR's coverage. A change of rules comes first, on the earlier data."""
    before, after, scale = comparison.before, comparison.after, comparison.scale
    if not all("coverage.scr" in side.figures and "scr.basic" in side.figures for side in (before, after)):
        return None
    restated = before.under(after.assessment.rules.name)
    start = restated if restated and "coverage.scr" in restated.figures else before
    in_detail = all((tiers := side.assessment.solvency.funds) and not tiers.entered for side in (start, after))
    on_funds = _changes(_fund_parts(start, in_detail), _fund_parts(after, in_detail), scale)
    on_scr = _changes(scr_parts(start), scr_parts(after), scale)

    def amount(side: Side, name: str) -> float:
        return side.figures[name].value * (1 if side.figures[name].is_ratio else scale)

    def by_rules(name: str) -> dict[Term, float]:
        change = amount(start, name) - amount(before, name)
        return {} if start is before else {Term("rules", _("Change of rules")): change}

    funds, scr = amount(start, "own_funds.eligible"), amount(start, "scr.total")
    of_funds, of_scr = coverage_steps(funds, scr, list(on_funds.values()), list(on_scr.values()))
    text = _("{place}: {text}")
    modules = (Term(f"scr.{term.key}", text.format(place=_("SCR"), text=term.label)) for term in on_scr)
    steps = dict(zip((*on_funds, *modules), (*of_funds, *of_scr), strict=True))
    return (
        Bridge(amount(before, "own_funds.eligible"), by_rules("own_funds.eligible") | on_funds),
        Bridge(amount(before, "coverage.scr"), by_rules("coverage.scr") | steps),
    )
