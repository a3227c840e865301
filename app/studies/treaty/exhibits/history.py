"""A portfolio's past: revaluation, triangles, loss ratios and burning costs."""

from collections.abc import Iterator

import numpy as np

from app.engine.arrays import Mask
from app.engine.treaties.experience import AsIfTriangle, LossExperience
from app.language import _
from app.model.display import show_percent
from app.model.exhibits import Column, Exhibit, Kind, Row, TableExhibit, row, series, total
from app.studies.treaty.calculate.history import PastYears
from app.studies.treaty.calculate.parts import CededPortfolio, PricedTreaty
from app.studies.treaty.exhibits.sheet import Exhibitor, line
from app.studies.treaty.inputs.tables import REVALUATIONS

Layers = dict[PricedTreaty, LossExperience]


def history_exhibits(portfolio: CededPortfolio, sheet: Exhibitor) -> Iterator[Exhibit]:
    history = portfolio.history
    if not len(history.years):
        return
    yield _as_if(history, sheet)
    years = [str(year) for year in history.years]
    if history.listing:
        yield _claims(portfolio, sheet)
    layers = {one: one.experience for one in portfolio.treaties if one.experience}
    if layers or portfolio.experience:
        yield _triangles(portfolio, layers, sheet)
    if portfolio.experience:
        yield _loss_ratios(portfolio, portfolio.experience, sheet)
        drawn = [
            series("ratio", _("As-if ultimate loss ratio"), portfolio.experience.ratios),
            series("average", _("Average of the years used"), [portfolio.experience.ratio] * len(years), "dashed"),
        ]
        title = _("Loss ratio by year")
        yield sheet.chart("loss_ratio_chart", title, years, drawn, _("Year"), _("Loss ratio"), "percent")
    if layers:
        yield _burning_cost(portfolio, layers, sheet)
        ratios = {one.name: np.where(own.ratios > 0, own.ratios, np.nan) for one, own in layers.items()}
        drawn = [series(name, name, own) for name, own in ratios.items()]
        title = _("Burning cost by year")
        yield sheet.chart("burning_cost_chart", title, years, drawn, _("Year"), _("Share of the premium"), "percent")


def struck(used: Mask, index: int) -> frozenset[int]:
    return frozenset(() if used[index] else range(99))


def _as_if(history: PastYears, sheet: Exhibitor) -> TableExhibit:
    columns = [
        Column("year", _("Year"), "text"),
        Column("premium", _("Subject premium")),
        Column("premium_factor", _("Revaluation of premiums"), "factor"),
        Column("as_if", _("As-if premium")),
        Column("claims_factor", _("Revaluation of claims"), "factor"),
        Column("reporting_threshold", _("Reporting threshold")),
        Column("as_if_threshold", _("As-if threshold")),
    ]
    revaluation, original = history.revaluation, history.original_premiums
    thresholds = history.as_if_threshold(history.reporting) if history.listing else np.full(len(original), np.nan)
    values = (original, history.premiums / original, history.premiums, revaluation.factors(history.years, 1)[:, 0])
    rows = [
        row(str(year), *cells, struck=struck(history.used, index))
        for index, (year, *cells) in enumerate(zip(history.years, *values, history.reporting, thresholds, strict=True))
    ]
    way = _(REVALUATIONS["prospective" if revaluation.prospective else "retrospective"])
    title = sheet.money(_("Past years at the prices of {year}").format(year=revaluation.year))
    policies = _("Premiums are the policies at the priced year's average premium.") if history.by_policies else ""
    claims = _("Revaluation of claims: {way}. The factor shown is that of the first development.").format(way=way)
    return sheet.table("as_if", title, columns, rows, policies, claims)


def _claims(portfolio: CededPortfolio, sheet: Exhibitor) -> TableExhibit:
    history, listing = portfolio.history, portfolio.history.listing
    assert listing
    columns = [
        Column("claim", _("Claim"), "text"),
        Column("year", _("Year"), "text"),
        Column("paid", _("Paid to date")),
        Column("incurred", _("Incurred")),
        Column("as_if", _("As if")),
    ]
    values = [listing.latest(one) for one in (listing.paid, listing.incurred, listing.as_if)]
    for treaty in (one for one in portfolio.treaties if one.written.is_excess):
        if treaty.clause:
            columns.append(Column(f"{treaty.name}.stability", _("{name}, clause").format(name=treaty.name), "factor"))
            values.append(listing.latest(listing.coefficients(treaty.clause)))
        columns.append(Column(treaty.name, treaty.name))
        values.append(listing.latest(listing.in_layer(treaty.written.layer, treaty.clause, treaty.retained)))
    years = history.years[listing.rows]
    largest_first = np.argsort(-values[2], kind="stable")
    rows = [row(history.claims[i], str(years[i]), *(one[i] for one in values)) for i in largest_first]
    title = sheet.money(_("Large claims at the end of {year}").format(year=history.last_valuation))
    return sheet.table("claims", title, columns, rows, _("Each layer's part is at 100 %, before its yearly terms."))


def _triangles(portfolio: CededPortfolio, layers: Layers, sheet: Exhibitor) -> TableExhibit:
    shown: list[tuple[str, AsIfTriangle]] = [(one.name, found.projection) for one, found in layers.items()]
    if portfolio.experience:
        shown.insert(0, (portfolio.name, portfolio.experience.projection))
    if portfolio.large and portfolio.large.numbers:
        shown.append((_("Number of large claims"), portfolio.large.numbers))
    width = max(len(one.factors) for _name, one in shown)

    def filled(values: object) -> list[float]:
        return [*np.asarray(values), *[np.nan] * width][:width]

    rows: list[Row] = []
    for name, one in shown:
        is_count = bool(portfolio.large and one is portfolio.large.numbers)
        rows.append(row(name, *[None] * width, strong=True))
        rows += (
            row(str(year), *filled(cells), indent=1, kind="integer" if is_count else None)
            for year, cells in zip(portfolio.history.years, one.triangle, strict=True)
        )
        labels = {"observed": _("Observed factor"), "factors": _("Selected factor"), "to_ultimate": _("To ultimate")}
        rows += (line(key, label, filled(getattr(one, key)), "factor", indent=1) for key, label in labels.items())
    columns = [Column("year", _("Year"), "text"), *(Column(str(step), str(step)) for step in range(1, width + 1))]
    note = _("A factor leads from its column to the next. It is a ratio of sums, in which cells at 0 count too.")
    return sheet.amounts("triangles", _("As-if triangles"), columns, rows, note)


def _columns(last: str, kind: Kind) -> list[Column]:
    return [
        Column("year", _("Year"), "text"),
        Column("premium", _("As-if premium")),
        Column("incurred", _("As-if incurred")),
        Column("to_ultimate", _("To ultimate"), "factor"),
        Column("ultimate", _("Ultimate")),
        Column("ratio", last, kind),
    ]


def _years(history: PastYears, found: LossExperience, figure: str, indent: int) -> Iterator[Row]:
    projection, used = found.projection, found.used
    remaining = np.where(projection.known, projection.remaining, np.nan)
    values = (found.premiums, projection.latest, remaining, projection.ultimates, found.ratios)
    for index, year in enumerate(history.years):
        yield row(str(year), *(one[index] for one in values), struck=struck(used, index), indent=indent)
    premium, latest, _remaining, ultimate, _ratios = (one[used].sum() for one in values)
    yield row(total(), premium, latest, None, ultimate, found.ratio, strong=True, indent=indent, figures={5: figure})


def _loss_ratios(portfolio: CededPortfolio, found: LossExperience, sheet: Exhibitor) -> TableExhibit:
    prefix = f"treaty.portfolio.{portfolio.name}"
    rows = list(_years(portfolio.history, found, f"{prefix}.attritional_loss_ratio", 0))
    for key, label in (("large_claim_load", _("Large-claim load")), ("loss_ratio", _("Loss ratio of the price"))):
        name = f"{prefix}.{key}"
        cells = [*[None] * 4, sheet.value(name)]
        rows.append(line(key, label, cells, figures=sheet.named({5: name}), strong=key == "loss_ratio"))
    notes = [_("The total is that of the years used.")]
    if spread := found.deviation:
        notes.append(_("Its standard deviation over those years is {points}.").format(points=show_percent(spread, 2)))
    columns = _columns(_("Loss ratio"), "percent")
    return sheet.amounts("loss_ratios", _("As-if ultimate loss ratio"), columns, rows, *notes)


def _burning_cost(portfolio: CededPortfolio, layers: Layers, sheet: Exhibitor) -> TableExhibit:
    rows: list[Row] = []
    for treaty, found in layers.items():
        rows.append(row(treaty.name, *[None] * 5, strong=True))
        years = list(_years(portfolio.history, found, f"treaty.{treaty.name}.burning_cost", 1))
        rows += years if np.nansum(found.ratios) else years[-1:]
    notes = (_("Each layer's part is at 100 %, before its yearly terms."), _("The total is that of the years used."))
    return sheet.amounts("burning_cost", _("Burning cost"), _columns(_("Burning cost"), "rate"), rows, *notes)
