"""The SCR, the MCR and their coverage. It brings together the features of the standard formula."""

from collections.abc import Iterator

from app.closing.accounts.exhibits import own_funds_exhibits
from app.closing.margin.exhibits.assumptions import assumptions_table
from app.closing.margin.exhibits.margin import risk_margin_exhibits
from app.closing.protection.exhibits import annuity_exhibits, protection_exhibits
from app.closing.provisions.exhibits import best_estimate_exhibits, bridge_table
from app.closing.provisions.part_year import part_year_table
from app.closing.reserving.calculate.segments import reserved_so_far
from app.closing.solvency import chapters, inputs, messages, pages
from app.closing.solvency.exhibits import capital_exhibits
from app.closing.solvency.valuation import Valuation, value_closing
from app.language import _
from app.model.exhibits import Section
from app.model.feature import Feature
from app.model.results import Results

_HEADLINES = (
    *(f"best_estimate.{part}" for part in ("claims", "premiums", "life", "gross", "recoverables", "net")),
    *("risk_margin", "technical_provisions"),
    *(f"scr.{part}" for part in ("market", "default", "life", "health", "non_life")),
    *("scr.basic", "scr.operational", "scr.adjustment", "scr.total"),
    *("mcr", "own_funds.eligible", "coverage.scr", "coverage.mcr"),
)


def _exhibits(results: Results) -> Iterator[Section]:
    if valuation := results.get(Valuation):
        assessment, unit = valuation.assessment, results.unit
        undertaking, covered = assessment.undertaking, None if assessment.stopped else assessment.solvency
        business = assessment.underwriting.business
        lives = (
            *annuity_exhibits(results.closing, business.annuitants, undertaking, unit),
            *protection_exhibits(results.closing, business.protection, undertaking, valuation.figures, unit),
        )
        estimates = best_estimate_exhibits(undertaking, assessment.curves, lives, results.closing.valuation_date, unit)
        reserves = {name: float(one.reserves.sum()) for name, one in reserved_so_far(results).reservings.items()}
        bridges = bridge_table(undertaking, reserves, unit), *part_year_table(undertaking.segments, unit)
        yield Section("best_estimate", _("Best estimate"), [*estimates, *bridges])
        yield Section("capital", _("Capital"), capital_exhibits(valuation, unit))
        funds = own_funds_exhibits(assessment.sheet, assessment.absorption, covered, unit)
        yield Section("own_funds", _("Own funds"), funds)
        compared = valuation.compared, valuation.compared_figures
        margin = risk_margin_exhibits(assessment, valuation.figures, *compared, unit)
        yield Section("article_38", _("Risk margin"), margin)
        yield Section("assumptions", _("Assumptions"), [assumptions_table(results.closing)])


FEATURE = Feature(
    "solvency",
    inputs.INPUTS,
    messages.SolvencyNotices,
    calculate=value_closing,
    values_closing=True,
    exhibits=_exhibits,
    headlines=_HEADLINES,
    step=pages.STEP,
    shows=("scr", "scr.build_up", "scr.premium_reserve", "mcr", "parameters"),
    provides=(chapters.CAPITAL, chapters.RISK_MARGIN),
)
