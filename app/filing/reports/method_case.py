"""The case for the chosen method of the risk margin, from the closing's own figures (Article 56)."""

from collections.abc import Iterator

from app.closing.margin.inputs import METHODS
from app.closing.solvency.valuation import Valuation
from app.filing.reports.inputs import SIMPLIFICATION
from app.language import N_, _
from app.model.display import amount_decimals, show_number, show_percent
from app.wiring import wired
from app.writers.pdf.document import Text

_ASSUMES = {
    "full": N_(
        "The full calculation simulates each triangle to run-off and reserves it again every year. "
        "The other risks are projected module by module."
    ),
    "modules": N_(
        "Method 1 is the first of EIOPA's simplifications (Guideline 62). It projects each module with its own driver, "
        "and assumes that the standard volatilities hold throughout the run-off."
    ),
    "proportional": N_(
        "Method 2 is the second of EIOPA's simplifications (Guideline 62). It assumes that the mix of risks, the "
        "ceded share and the reinsurers' standing stay as they are today."
    ),
    "duration": N_(
        "Method 3 is the third of EIOPA's simplifications (Guideline 62). It makes the assumptions of method 2, and "
        "also sums up the whole run-off in one duration."
    ),
    "percentage": N_(
        "Method 4 is EIOPA's last resort (Guideline 62). The law gives no percentages: they are the undertaking's own."
    ),
}


def method_case(valuation: Valuation, unit: str) -> Iterator[Text]:
    assessment, figures = valuation.assessment, valuation.figures
    method, margins = assessment.choices.method, assessment.margins
    yield Text(_(_ASSUMES[method]))
    if "risk_margin" not in figures:
        yield Text(wired().describe(margins.withheld[method]), "warning")
        return
    chosen, decimals = figures["risk_margin"].value, amount_decimals(figures["technical_provisions"].value)
    others = {name: one.amount for name, one in margins.methods.items() if name != method}
    finer = [name for name in ("full", "modules") if name in others and method != "full"]
    for name in finer if chosen else ():
        text = _("The finer method “{method}” gives {amount} {unit}, which is {gap} from the margin that is kept.")
        amount, gap = show_number(others[name], decimals), others[name] / chosen - 1
        yield Text(
            text.format(method=_(METHODS[name]), amount=amount, unit=unit, gap="+" * (gap > 0) + show_percent(gap))
        )
    if "full" not in margins.methods:
        yield Text(_("The full calculation was not run, so the simplification has not been measured against it."))
    scr, provisions = figures.get("scr.total"), figures["technical_provisions"].value
    if others and provisions > 0 and scr and scr.value:
        gap = max(abs(amount - chosen) for amount in others.values())
        text = _(
            "The margin is {share} of the technical provisions. The method furthest from it differs by "
            "{amount} {unit}: {part} of the provisions, or {points} points of SCR coverage before tax."
        )
        shares = {"share": show_percent(chosen / provisions), "part": show_percent(gap / provisions)}
        yield Text(
            text.format(
                amount=show_number(gap, decimals), unit=unit, points=show_number(100 * gap / scr.value, 1), **shares
            )
        )
    if reason := assessment.closing[SIMPLIFICATION]:
        yield Text(reason, "quote")
