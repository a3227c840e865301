"""What moves each treaty's capital, as exhibits."""

from collections.abc import Iterator

from app.engine.treaties.capital import EXAMPLE_FACTORS, factor_capital, variation_capital
from app.engine.treaties.pricing import Price
from app.engine.treaties.sensitivities import Variant
from app.language import N_, _
from app.model.display import show_exactly, show_number
from app.model.exhibits import Column, Exhibit, Row, TableExhibit, Term, row
from app.studies.treaty.calculate.parts import CededPortfolio, PricedTreaty
from app.studies.treaty.calculate.study import MOST_YEARS
from app.studies.treaty.exhibits.sheet import Exhibitor, headed, line
from app.studies.treaty.inputs.tables import BRANCHES

_CHANGES = {
    "dependence": N_("Concentration a × {change}"),
    "branch_tau": N_("Tau of the branch × {change}"),
    "volatility": N_("Attritional volatility × {change}"),
    "tail": N_("Tail index α × {change}"),
    "size": N_("Size of the portfolio × {change}"),
    "duration": N_("Time to know the loss × {change}"),
    "layers": N_("Cut into {change} layers"),
    "rates": N_("Interest rates {change} point"),
}


def sensitivity_exhibits(portfolio: CededPortfolio, sheet: Exhibitor) -> Iterator[Exhibit]:
    if treaties := [one for one in portfolio.treaties if one.variants]:
        yield _sensitivities(treaties, sheet)
    if prices := {one.name: one.price for one in portfolio.treaties if one.price}:
        yield _branches(prices, sheet)


def _sensitivities(treaties: list[PricedTreaty], sheet: Exhibitor) -> TableExhibit:
    columns = [
        Column("case", _("Case"), "text"),
        Column("expected_loss", _("Expected loss")),
        Column("older_capital", _("Older method")),
        Column("time_factor", _("Time factor"), "number"),
        Column("trac", _("TRAC")),
        Column("change", _("Change"), "percent"),
        Column("technical_premium", _("Technical premium")),
        Column("rorac", _("RORAC"), "percent"),
    ]
    rows = (_row(one, variant) for one in treaties for variant in one.variants)
    note = _(
        "One thing changes at a time, over at most {count} simulated years. A lower α is a heavier tail, with the "
        "number of claims set to keep the expected loss. A TRAC at its minimum does not move."
    ).format(count=show_number(MOST_YEARS))
    return sheet.table("sensitivities", sheet.money(_("What moves the reinsurer's capital")), columns, rows, note)


def _row(treaty: PricedTreaty, variant: Variant) -> Row:
    first, is_base = variant.prices[0], variant.subject == "base"
    method = "weighted" if first.offer.basis.method == "weighted" else "trac"
    capital, before = (one.total(lambda price: price.tracs[method].capital) for one in (variant, treaty.variants[0]))
    chosen = variant.total(lambda price: price.chosen.capital)
    is_rate = variant.subject == "rates"
    change = "+" * (is_rate and variant.change > 0) + show_exactly(variant.change * (100 if is_rate else 1))
    label = treaty.name if is_base else _(_CHANGES[variant.subject]).format(change=change)
    return row(
        Term(treaty.name if is_base else f"{treaty.name}.{variant.subject}.{variant.change:g}", label),
        variant.total(lambda price: price.expected_loss),
        variant.total(lambda price: price.returns["variation"].capital),
        first.tracs[method].time_factor if len(variant.prices) == 1 else None,
        capital,
        capital / before - 1 if before and not is_base else None,
        variant.total(lambda price: price.chosen.technical_premium),
        variant.total(lambda price: price.chosen.net_present_value) / chosen if chosen else None,
        strong=is_base,
        indent=int(not is_base),
    )


def _branches(prices: dict[str, Price], sheet: Exhibitor) -> TableExhibit:
    rows = []
    for branch, factors in EXAMPLE_FACTORS.items():
        capitals = (
            factor_capital(one.discounted_loss, factors)
            if one.offer.proportional
            else variation_capital(one.discounted_loss, one.expected_loss, one.loss.deviation, factors)
            for one in prices.values()
        )
        rows.append(line(branch, _(BRANCHES[branch]), capitals))
    note = _("The same losses under each branch's example factors, which are one reinsurer's (Cissoko, 4.1).")
    return sheet.table(
        "branches", sheet.money(_("Capital by the older method, in each branch")), headed(prices), rows, note
    )
