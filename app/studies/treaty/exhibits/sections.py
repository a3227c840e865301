"""The buyer's view of the quotes and the programmes, followed by a section for each portfolio."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from math import inf
from operator import attrgetter

from app.closing.rules.risks import risk_name
from app.language import _
from app.model.display import show_exactly, show_percent
from app.model.exhibits import ChartExhibit, Column, Exhibit, Kind, Row, Section, TableExhibit, row, series
from app.model.results import Results
from app.studies.treaty.calculate.parts import BuyersView, PricedTreaty, Pricing, Standing
from app.studies.treaty.exhibits.history import history_exhibits
from app.studies.treaty.exhibits.laws import law_exhibits
from app.studies.treaty.exhibits.prices import price_exhibits, quantile_chart
from app.studies.treaty.exhibits.sheet import Exhibitor, heading, line
from app.studies.treaty.figures import OF_A_PROGRAMME, OF_A_TREATY, WITHOUT, programme_prefix
from app.studies.treaty.inputs.tables import TITLE


def buyer_exhibits(found: Pricing, sheet: Exhibitor) -> Iterator[Exhibit]:
    treaties = sorted(found.treaties.values(), key=lambda one: one.terms.index)
    if treaties:
        yield _summary(treaties, found.year, sheet)
    if priced := [one for one in treaties if one.price and one.price.chosen.technical_premium]:
        yield _quotes(priced, sheet)
    if found.programmes and found.simulation:
        yield _programmes(found, sheet)
        if found.simulation.gross:
            outlines = {_("Without cover"): found.simulation.gross}
            outlines |= {_title(name): found.simulation.burdens[name] for name in found.programmes}
            title, amount = _("Your year under each programme"), _("Claims kept and price paid")
            yield quantile_chart("programmes_chart", title, amount, outlines, sheet)
    if found.buyer:
        yield _solvency(found.buyer, sheet)


def _title(programme: str) -> str:
    return programme or _("Programme")


def _terms(treaty: PricedTreaty) -> str:
    if treaty.is_proportional:
        return show_percent(treaty.written.layer.share)
    deductible, limit = (show_exactly(one) if one < inf else _("unlimited") for one in treaty.written.band)
    return f"{limit} xs {deductible}"


def _summary(treaties: Sequence[PricedTreaty], year: int, sheet: Exhibitor) -> TableExhibit:
    keys = ("expected_loss", "technical_premium", "premium", "quoted_to_technical", "rorac", "performance_excess")
    texts = {"treaty": _("Treaty"), "programme": _("Programme"), "terms": _("Terms")}
    columns = [Column(key, title, "text") for key, title in texts.items()]
    for key in keys:
        label, kind = heading(OF_A_TREATY[key])
        columns.append(Column(key, label, kind or "amount"))
    rows = []
    for one in treaties:
        names = dict(enumerate((f"treaty.{one.name}.{key}" for key in keys), start=3))
        values = map(sheet.value, names.values())
        rows.append(row(one.name, one.programme, _terms(one), *values, figures=sheet.named(names)))
    note = _("The performance excess is what the reinsurer expects to earn beyond its required return.")
    return sheet.amounts("summary", _("Treaties for {year}").format(year=year), columns, rows, note)


def _quotes(treaties: Sequence[PricedTreaty], sheet: Exhibitor) -> ChartExhibit:
    shares = [one.price.premium_shares for one in treaties if one.price]
    quotes = (sheet.value(f"treaty.{one.name}.quoted_to_technical") for one in treaties)
    drawn = [
        series("loss", _("Discounted expected loss"), (one.loss for one in shares)),
        series("expenses", _("Expenses and commission"), (one.expenses for one in shares)),
        series("capital", _("Cost of capital"), (one.capital for one in shares)),
        series("quote", _("Quoted premium"), quotes, "points"),
    ]
    names, axes = [one.name for one in treaties], (_("Treaty"), _("Share of the technical premium"))
    return sheet.chart("quotes", _("Quoted against technical premium"), names, drawn, *axes, "percent", "stacked")


def _columns(first: dict[str, str], programmes: Collection[str]) -> list[Column]:
    columns = [Column("item", "", "text"), *(Column(key, title) for key, title in first.items())]
    columns += (Column(f"programme.{name}", _title(name)) for name in programmes)
    return columns + [Column("difference", _("Second less first"))] * (len(programmes) == 2)


def _compared(rows: Sequence[Row | None], programmes: Collection[str]) -> Iterator[Row]:
    """With the difference, where there are two programmes."""
    for one in filter(None, rows):
        first, second = one.cells[-2:]
        gap = second - first if isinstance(first, float) and isinstance(second, float) else None
        yield replace(one, cells=[*one.cells, gap]) if len(programmes) == 2 else one


def _programmes(found: Pricing, sheet: Exhibitor) -> TableExhibit:
    prefixes = [WITHOUT, *map(programme_prefix, found.programmes)]
    keys = ("premium", "commission", "expected_loss", "expected_cost", "standard_deviation", "value_at_risk")
    rows = [sheet.across(OF_A_PROGRAMME[key], prefixes, key in ("expected_cost", "value_at_risk")) for key in keys]
    partial = [one.name for one in found.portfolios.values() if one.treaties and one.loss_ratio is None]
    note = _("Every programme meets the same simulated years. Portfolios are independent, and nothing is discounted.")
    if names := ", ".join(partial):
        note += " " + _("Without a loss ratio, these count their large claims only: {names}.").format(names=names)
    columns = _columns({"without": _("Without cover")}, found.programmes)
    return sheet.amounts("programmes", _("Programmes side by side"), columns, _compared(rows, found.programmes), note)


def _solvency(view: BuyersView, sheet: Exhibitor) -> TableExhibit:
    standings = [view.closed, view.bare, *view.programmes.values()]
    prefixes = [WITHOUT, *map(programme_prefix, view.programmes)]

    def each(key: str, label: str, kind: Kind | None = None) -> Row:
        values = map(attrgetter(key if "." in key else f"position.{key}"), standings)
        figures = sheet.named(dict(enumerate((f"{prefix}.{key}" for prefix in prefixes), start=2)))
        return line(key, label, values, kind, figures=figures, strong=key in ("scr", "coverage"))

    def effect(key: str, label: str, values: Iterable[float | None], kind: Kind | None = None) -> Row:
        return line(key, label, [None, None, *values], kind, indent=1)

    def cost(name: str, relief: float) -> float | None:
        return sheet.figures[f"{programme_prefix(name)}.expected_cost"].value / relief if relief > 0 else None

    def gained(one: Standing) -> float | None:
        after, before = one.position.own_funds, view.bare.position.own_funds
        return None if after is None or before is None else after - before

    rows = [each("scr", _("SCR"))]
    for risk in view.closed.charges:
        charges = [one.charges[risk] for one in standings]
        if len({round(one, 6) for one in charges}) > 1:
            rows.append(line(f"scr.{risk}", risk_name(risk), charges, indent=1 + ("." in risk)))
    saved = [view.bare.position.scr - one.position.scr for one in view.programmes.values()]
    rows += [
        effect("saved", _("SCR saved by the programme"), saved),
        effect("cost", _("Expected cost over the SCR saved"), map(cost, view.programmes, saved), "percent"),
        each("risk_margin", _("Risk margin")),
        each("own_funds", _("Eligible own funds")),
        effect("gained", _("Effect of the programme"), map(gained, view.programmes.values())),
        each("coverage", _("Coverage of the SCR"), "percent"),
        each("compared.scr", _("SCR, {rules} rules").format(rules=view.compared_rules)),
        each("compared.coverage", _("Coverage, {rules} rules").format(rules=view.compared_rules), "percent"),
    ]
    note = _(
        "Each programme replaces its segments' ceded shares, except for past claims, and own funds bear a whole year's "
        "expected cost. Compare it with the column without cover: the closing counts no commission and no "
        "layer's price."
    )
    columns = _columns({"closed": _("As closed"), "without": _("Without cover")}, view.programmes)
    return sheet.amounts("buyer", _("Effect on the closing"), columns, _compared(rows, view.programmes), note)


def treaty_sections(results: Results) -> Iterator[Section]:
    if not (found := results.get(Pricing)):
        return
    figures, unit = results.studies["treaty"].figures, results.unit
    if exhibits := list(buyer_exhibits(found, Exhibitor(figures, unit))):
        yield Section("treaty", _(TITLE), exhibits)
    for name, portfolio in found.portfolios.items():
        sheet = Exhibitor(figures, unit, name)
        makers = (history_exhibits, law_exhibits, price_exhibits)
        if exhibits := [one for make in makers for one in make(portfolio, sheet)]:
            yield Section(f"treaty.{name}", f"{_('Treaties')} · {name}", exhibits)
