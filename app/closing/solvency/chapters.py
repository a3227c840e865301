"""The report's chapters on the capital and on the risk margin."""

from collections.abc import Iterator

from app.closing.margin.inputs import METHODS
from app.closing.solvency.valuation import Valuation
from app.language import N_, _
from app.model.display import amount_decimals, show_number, show_percent
from app.model.documents import Block, Chapter, Draft, Text
from app.model.fields import Paragraph

SIMPLIFICATION = Paragraph(
    "report.simplification",
    N_("Choice of method"),
    N_("Why the method of the risk margin suits the nature, scale and complexity of your risks."),
    in_lock=False,
)
_MARKET = ("interest", "equity", "property", "spread", "currency")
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


def _capital(draft: Draft) -> Iterator[Block]:
    cat = "scr.non_life.catastrophe"
    parts = {
        _("SCR"): ("scr", "scr.adjustment"),
        _("Underwriting risks"): (
            *("scr.premium_reserve", "scr.geography", "scr.lapse"),
            *(cat, f"{cat}.treaties", "scr.health.catastrophe", "scr.health.proposed", "scr.life_shocks"),
        ),
        _("Market and default risks"): (*(f"scr.market.{risk}" for risk in _MARKET), "funds.standing", "scr.default"),
        _("Own funds and MCR"): ("balance_sheet", "balance_sheet.revaluation", "own_funds", "mcr", "mcr.notional"),
        _("Reconciliation to the books"): ("reconciliation", "reconciliation.own_funds"),
        _("Sensitivities"): ("sensitivities.tornado", "sensitivities"),
    }
    for title, names in parts.items():
        if exhibits := draft.shown(*names):
            yield from (Text(title, "heading"), *exhibits)
    yield from draft.notices("capital", warnings_only=True)


def _risk_margin(draft: Draft) -> Iterator[Block]:
    valuation = draft.results[Valuation]
    if not valuation.assessment.has_margin:
        return
    yield Text(_("The reference undertaking"), "heading")
    yield from draft.shown("article_38", "risk_margin.waterfall", "risk_margin.projected_modules")
    yield Text(_("Choice of method"), "heading")
    yield from method_case(valuation, draft.results.unit)
    yield from draft.shown("risk_margin.methods", "risk_margin.scr_by_method")
    yield from draft.notices("article_38", warnings_only=True)
    yield Text(_("Calculation and allocation"), "heading")
    yield from draft.shown("risk_margin.by_line", "projected_scr")


def method_case(valuation: Valuation, unit: str) -> Iterator[Text]:
    """The case for the chosen method, from the closing's own figures (Article 56)."""
    assessment, figures = valuation.assessment, valuation.figures
    method, margins = assessment.choices.method, assessment.margins
    yield Text(_(_ASSUMES[method]))
    if "risk_margin" not in figures:
        yield Text(assessment.closing.catalogue.describe(margins.withheld[method]), "warning")
        return
    chosen, decimals = figures["risk_margin"].value, amount_decimals(figures["technical_provisions"].value)
    others = {name: one.amount for name, one in margins.methods.items() if name != method}
    finer = [name for name in ("full", "modules") if name in others and method != "full"]
    for name in finer if chosen else ():
        text = _("The finer method “{method}” gives {amount} {unit}, which is {gap} from the margin that is kept.")
        gap = others[name] / chosen - 1
        amount, signed = show_number(others[name], decimals), ("+" if gap > 0 else "") + show_percent(gap)
        yield Text(text.format(method=_(METHODS[name]), amount=amount, unit=unit, gap=signed))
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
        points = show_number(100 * gap / scr.value, 1)
        yield Text(text.format(amount=show_number(gap, decimals), unit=unit, points=points, **shares))
    if reason := assessment.closing[SIMPLIFICATION]:
        yield Text(reason, "quote")


CAPITAL = Chapter("capital", N_("Capital and own funds"), _capital, needs_closing=True)
RISK_MARGIN = Chapter("risk_margin", N_("Risk margin"), _risk_margin, needs_closing=True)
