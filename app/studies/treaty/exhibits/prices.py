"""Each treaty of a portfolio, from its expected loss to its price, and what moves its capital."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from math import inf
from operator import attrgetter

import numpy as np

from app.engine.arrays import padded
from app.engine.treaties.capital import EXAMPLE_FACTORS
from app.engine.treaties.pricing import LEVELS, Outline, Price
from app.engine.treaties.sensitivities import Variant
from app.language import N_, _
from app.model.display import show_exactly, show_number
from app.model.exhibits import ChartExhibit, Column, Exhibit, Kind, Row, TableExhibit, Term, row, series
from app.studies.treaty.calculate.parts import CededPortfolio, PricedTreaty
from app.studies.treaty.calculate.study import MOST_YEARS
from app.studies.treaty.exhibits.sheet import Exhibitor, heading, line
from app.studies.treaty.figures import OF_A_TREATY
from app.studies.treaty.inputs.settings import CAPITAL_METHODS
from app.studies.treaty.inputs.tables import BRANCHES

_RETURN_PERIODS = (10, 20, 50, 100, 200, 1000)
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


def price_exhibits(portfolio: CededPortfolio, sheet: Exhibitor) -> Iterator[Exhibit]:
    if portfolio.treaties:
        yield _costs(portfolio, sheet)
        yield _payments(portfolio.treaties, sheet)
    if prices := {one: one.price for one in portfolio.treaties if one.price}:
        yield _price(prices, sheet)
        yield _capital(prices, sheet)
        yield _trac(prices, sheet)
        yield _distribution(prices, sheet)
        losses, values = ({one.name: getattr(price, key) for one, price in prices.items()} for key in ("loss", "value"))
        yield quantile_chart("loss_chart", _("Distribution of the loss"), _("Loss of the year"), losses, sheet)
        title = _("Distribution of the net present value")
        yield quantile_chart("value_chart", title, _("Net present value"), values, sheet)
    if varied := [one for one in portfolio.treaties if one.variants]:
        yield _sensitivities(varied, sheet)
    if prices:
        yield _branches(prices, sheet)


def quantile_chart(key: str, title: str, amount: str, outlines: dict[str, Outline], sheet: Exhibitor) -> ChartExhibit:
    shown = slice(LEVELS.index(0.005), LEVELS.index(0.995) + 1)
    drawn = [series(name, name, one.quantiles[shown], "line") for name, one in outlines.items()]
    titles = (_("Years with less, in %"), sheet.money(amount))
    return sheet.chart(key, title, (100 * np.array(LEVELS[shown])).round(1), drawn, *titles, layout="scatter")


def _columns(treaties: Iterable[PricedTreaty], key: str = "item", title: str = "") -> list[Column]:
    return [Column(key, title, "text"), *(Column(one.name, one.name) for one in treaties)]


def _figure(key: str, treaties: Sequence[PricedTreaty], sheet: Exhibitor, strong: bool = False) -> Row | None:
    return sheet.across(OF_A_TREATY[key], [f"treaty.{one.name}" for one in treaties], strong)


def _costs(portfolio: CededPortfolio, sheet: Exhibitor) -> TableExhibit:
    treaties = portfolio.treaties

    def each(key: str, label: str, path: str, kind: Kind | None = None, indent: int = 0) -> Row:
        found = (attrgetter(path)(one) if getattr(one, path.partition(".")[0]) else None for one in treaties)
        return line(key, label, found, kind, indent=indent)

    def rate(key: str) -> Row | None:
        found = _figure(key, treaties, sheet)
        return found and row(*found.cells, kind="rate", figures=found.figures)

    def burnt(treaty: PricedTreaty) -> float | None:
        if (found := treaty.experience) is None:
            return None
        return float(treaty.written.layer.recovery(found.ratios[found.used] * portfolio.premium).mean())

    stabilities = (one.clause and one.stability for one in treaties)
    rows = [
        rate("burning_cost"),
        each("cape_cod", _("The same, by Cape Cod"), "experience.cape_cod", "rate", 1),
        rate("modelled_cost"),
        rate("exposure_cost"),
        each("claims", _("Claims a year in the layer"), "expectation.claims", "number"),
        line("stability", _("Effect of the stability clause"), stabilities, "factor"),
        _figure("expected_loss", treaties, sheet, strong=True),
        each("simulated", _("Mean of the simulated years"), "price.loss.mean", indent=1),
        each("error", _("Its standard error"), "price.loss.error", indent=1),
        line("past", _("Mean of the past years, as if"), map(burnt, treaties), indent=1),
    ]
    note = _(
        "The rates are shares of the subject premium, at 100 % and before the yearly terms. The amounts are after "
        "them, for the share placed."
    )
    return sheet.amounts("costs", _("Expected loss, by each method"), _columns(treaties), rows, note)


def _payments(treaties: Sequence[PricedTreaty], sheet: Exhibitor) -> TableExhibit:
    years = max(len(one.payments) for one in treaties)
    shares = np.cumsum([padded(one.payments, years) for one in treaties], axis=1).T
    rows = [row(str(year), *paid, kind="percent") for year, paid in enumerate(shares, start=1)]
    factors = (one.offer and one.offer.terms.discount_factor for one in treaties)
    rows.append(line("discount_factor", _("Discount factor"), factors, "factor", strong=True))
    columns = _columns(treaties, "year", _("Development"))
    return sheet.table("payments", _("Share paid by the end of each year"), columns, rows)


def _price(prices: dict[PricedTreaty, Price], sheet: Exhibitor) -> TableExhibit:
    treaties = list(prices)

    def each(key: str, label: str, find: Callable[[Price], float]) -> Row | None:
        amounts = [find(one) for one in prices.values()]
        return line(key, label, amounts) if any(amounts) else None

    def on_line(treaty: PricedTreaty) -> float | None:
        share, size = treaty.written.layer.share, treaty.written.band[1]
        return prices[treaty].premium / (share * size) if size < inf else None

    returns = ("technical_commission", "net_present_value", "capital", "rorac", "performance_excess")
    rates = (None if one.is_proportional else price.premium / one.subject_premium for one, price in prices.items())
    rows = [
        _figure("expected_loss", treaties, sheet),
        each("discount", _("Discount"), lambda one: one.discounted_loss - one.expected_loss),
        each("internal_expenses", _("Internal expenses"), lambda one: one.offer.terms.internal_expenses),
        _figure("cost_of_capital", treaties, sheet),
        each("external_expenses", _("Commission and brokerage"), lambda one: one.external_expenses),
        each("reinstatements", _("Expected reinstatement premiums"), lambda one: -one.reinstatement_premiums),
        _figure("technical_premium", treaties, sheet, strong=True),
        _figure("premium", treaties, sheet, strong=True),
        line("rate", _("Share of the premium"), rates, "rate", indent=1),
        line("rate_on_line", _("Rate on line"), map(on_line, treaties), "percent", indent=1),
        *(_figure(key, treaties, sheet) for key in ("quoted_to_technical", "loss_ratio", "combined_ratio")),
        line("commission", _("Commission"), (one.terms["commission"] or None for one in treaties), "percent"),
        *(_figure(key, treaties, sheet) for key in returns),
    ]
    note = _("From the combined ratio down, the figures are the reinsurer's, at the premium paid.")
    return sheet.amounts("price", _("From the expected loss to the price"), _columns(treaties), rows, note)


def _capital(prices: dict[PricedTreaty, Price], sheet: Exhibitor) -> TableExhibit:
    rows: list[Row | None] = []
    for method in CAPITAL_METHODS:
        returns = [one.returns[method] for one in prices.values()]
        is_chosen = returns[0] is next(iter(prices.values())).chosen
        rows.append(_figure(f"capital.{method}", list(prices), sheet, strong=is_chosen))
        for key in ("technical_premium", "rorac", "performance_excess"):
            label, kind = heading(OF_A_TREATY[key])
            rows.append(line(f"{method}.{key}", label, (getattr(one, key) for one in returns), kind, indent=1))
    factors = vars(next(iter(prices.values())).offer.basis.factors)
    note = _(
        "The chosen method is in bold. The factors are f = {proportional}, A = {average}, m = {minimum}, M = {maximum}."
    )
    note = note.format(**{key: show_exactly(value) for key, value in factors.items()})
    return sheet.amounts("capital", _("The reinsurer's capital, by each method"), _columns(prices), rows, note)


def _trac(prices: dict[PricedTreaty, Price], sheet: Exhibitor) -> TableExhibit:
    steps: tuple[tuple[str, str, Kind | None], ...] = (
        ("stand_alone", _("xTVaR at 99 %, alone"), None),
        ("diversified", _("Diversified risk"), None),
        ("group_diversification", _("Left after diversification"), "percent"),
        ("time_factor", _("Time factor"), "factor"),
        ("time_adjustment", _("The same, less the required profit"), "factor"),
        ("currency_adjustment", _("Currency adjustment"), "factor"),
        ("before_minimum", _("Before the minimum"), None),
        ("minimum", _("Minimum capital"), None),
        ("capital", _("TRAC"), None),
    )
    rows = [
        line(key, label, (getattr(one.trac, key) for one in prices.values()), kind, strong=key == "capital")
        for key, label, kind in steps
    ]
    note = _(
        "The diversified risk weighs the worst results by the diversification function, and is measured from the mean."
    )
    return sheet.amounts("trac", _("The TRAC, step by step"), _columns(prices), rows, note)


def _distribution(prices: dict[PricedTreaty, Price], sheet: Exhibitor) -> TableExhibit:
    found, treaties = list(prices.values()), list(prices)
    rows = [
        _figure("expected_loss", treaties, sheet, strong=True),
        line("deviation", _("Standard deviation"), (one.loss.deviation for one in found), indent=1),
        line("hit", _("Years in which it pays"), (one.loss.positive for one in found), "percent", indent=1),
    ]
    worst = {years: _("Worst year in {count}").format(count=years) for years in _RETURN_PERIODS}
    rows += (
        line(f"loss.{years}", label, (one.loss.at(round(1 - 1 / years, 3)) for one in found), indent=1)
        for years, label in worst.items()
    )
    rows += [
        _figure("net_present_value", treaties, sheet, strong=True),
        line("losing", _("Years in which the reinsurer loses"), (one.losing for one in found), "percent", indent=1),
    ]
    rows += (
        line(f"value.{years}", worst[years], (one.value.at(1 / years) for one in found), indent=1)
        for years in (10, 100, 200)
    )
    return sheet.amounts("distribution", _("Simulated years"), _columns(prices), rows)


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
    return sheet.amounts("sensitivities", _("What moves the reinsurer's capital"), columns, rows, note)


def _row(treaty: PricedTreaty, variant: Variant) -> Row:
    first, is_base = variant.prices[0], variant.subject == "base"
    capital, before = (one.total(lambda price: price.trac.capital) for one in (variant, treaty.variants[0]))
    chosen = variant.total(lambda price: price.chosen.capital)
    is_rate = variant.subject == "rates"
    change = "+" * (is_rate and variant.change > 0) + show_exactly(variant.change * (100 if is_rate else 1))
    label = treaty.name if is_base else _(_CHANGES[variant.subject]).format(change=change)
    return row(
        Term(treaty.name if is_base else f"{treaty.name}.{variant.subject}.{variant.change:g}", label),
        variant.total(lambda price: price.expected_loss),
        variant.total(lambda price: price.returns["variation"].capital),
        first.trac.time_factor if len(variant.prices) == 1 else None,
        capital,
        capital / before - 1 if before and not is_base else None,
        variant.total(lambda price: price.chosen.technical_premium),
        variant.total(lambda price: price.chosen.net_present_value) / chosen if chosen else None,
        strong=is_base,
        indent=int(not is_base),
    )


def _branches(prices: dict[PricedTreaty, Price], sheet: Exhibitor) -> TableExhibit:
    rows = []
    for branch, factors in EXAMPLE_FACTORS.items():
        capitals = (one.offer.older_capital(factors, one.expected_loss, one.loss) for one in prices.values())
        rows.append(line(branch, _(BRANCHES[branch]), capitals))
    note = _("The same losses under each branch's example factors, which are one reinsurer's (Cissoko, 4.1).")
    return sheet.amounts("branches", _("Capital by the older method, in each branch"), _columns(prices), rows, note)
