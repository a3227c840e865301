"""The provisions and the reserve risk of each construction segment, in the section `construction.<segment>`."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from app.closing.reserving.exhibits.development import link_ratios
from app.engine.arrays import ratio
from app.engine.construction.provisions import SiteProvisions
from app.engine.construction.regulatory import Regulatory
from app.engine.construction.risk import Risk, RiskChoices
from app.language import N_, _
from app.model.display import show_amount, show_number, show_percent
from app.model.exhibits import ChartExhibit, Column, Exhibit, Section, TableExhibit, Term, in_unit, row, series, total
from app.model.results import Results
from app.studies.construction.calculate.study import Guarantee, guarantees_of
from app.studies.construction.figures import RISK_MODELS
from app.studies.construction.inputs import CONSTRUCTION_CHOICES, SCALINGS, TITLE

_METHODS = {"chain_ladder": N_("Chain ladder"), "premium": N_("From its premium"), "target": N_("Target loss ratio")}
_CHECKS = {
    "psap": N_("PSAP of a simulation, by occurrence year and by site year"),
    "next_year": N_("Mean cost of next year's claims, to ultimate and over one year"),
    "volatility": N_("Standard deviation to ultimate, and no more over one year"),
}


def construction_sections(results: Results) -> Iterator[Section]:
    for segment, guarantee in guarantees_of(results).by_segment.items():
        named = [replace(one, name=f"construction.{one.name}.{segment}") for one in _exhibits(guarantee, results.unit)]
        yield Section(f"construction.{segment}", f"{_(TITLE)} · {segment}", named)


def _exhibits(guarantee: Guarantee, unit: str) -> Iterator[Exhibit]:
    provisions = guarantee.provisions
    yield _summary(guarantee, unit)
    yield _chart(guarantee, unit)
    yield _by_site_year(provisions, unit)
    if guarantee.regulatory:
        yield _regulatory(provisions, guarantee.regulatory, unit)
    yield _triangle(provisions, unit)
    ratios = link_ratios(provisions.manifestation)
    yield replace(ratios, title=_("Link ratios by site year"), columns=[_site_year(), *ratios.columns[1:]])
    yield _by_occurrence(guarantee, unit)
    yield replace(link_ratios(provisions.occurred), name="occurrence_ratios", title=_("Link ratios by occurrence year"))
    yield _reconciliation(provisions, unit)
    yield _payments(guarantee, unit)
    yield _choices(guarantee)
    if (risk := guarantee.risk) and (asked := guarantee.asked):
        yield _spreads(guarantee, risk, asked, unit)
        yield _histogram(guarantee, risk, unit)
        yield _scr(guarantee, risk, asked, unit)
        yield _checks(risk, unit)


def _site_year() -> Column:
    return Column("site_year", _("Site year"), "text")


def _summary(guarantee: Guarantee, unit: str) -> TableExhibit:
    provisions, regulatory = guarantee.provisions, guarantee.regulatory
    rows = [
        row(Term("psap", guarantee.part_name("psap")), provisions.psap),
        row(Term("psnem", _("Economic PSNEM")), provisions.psnem),
        row(Term("total", guarantee.part_name("total")), provisions.psap + provisions.psnem, strong=True),
        row(Term("psnem.chain_ladder", _("PSNEM by chain ladder alone")), provisions.manifestation.reserves.sum()),
        *([row(Term("psnem.regulatory", _("Regulatory PSNEM")), regulatory.amounts.sum())] if regulatory else []),
    ]
    columns = [Column("figure", _("Figure"), "text"), Column("value", _("Value"))]
    note = _("Undiscounted, net of recoveries, before expenses and reinsurance.")
    return TableExhibit("summary", in_unit(_("Construction provisions"), unit), columns, rows, note)


def _chart(guarantee: Guarantee, unit: str) -> ChartExhibit:
    provisions = guarantee.provisions
    drawn = [
        series("manifested", _("Claims that have occurred"), provisions.manifested),
        series("psnem", _("Economic PSNEM"), provisions.future.sum(axis=1)),
    ]
    if not np.isnan(provisions.sites.premiums).all():
        drawn.append(series("premium", _("Premium"), provisions.sites.premiums, "line"))
    years, title = provisions.manifestation.triangle.origins, _("Ultimate cost by site year")
    return ChartExhibit("ultimates", title, years, drawn, _("Site year"), in_unit(_("Amount"), unit), layout="stacked")


def _by_site_year(provisions: SiteProvisions, unit: str) -> TableExhibit:
    sites, psnem = provisions.sites, provisions.future.sum(axis=1)
    ultimates = provisions.manifested + psnem
    methods = np.where(provisions.targeted, "target", "chain_ladder")
    if provisions.peers is not None and not provisions.targeted[-1]:
        methods[-1] = "premium"
    so_far = (sites.premiums, sites.claims.sum(axis=1), provisions.manifested)
    amounts = np.array([*so_far, provisions.manifestation.reserves, psnem, ultimates])

    def loss_ratio(cells: np.ndarray) -> float | None:
        return float(cells[-1] / cells[0]) if cells[0] > 0 else None

    rows = [
        row(str(year), *cells, loss_ratio(cells), Term(method, _(_METHODS[method])))
        for year, cells, method in zip(sites.years, amounts.T, methods.tolist(), strict=True)
    ]
    rows.append(row(total(), *amounts.sum(axis=1), loss_ratio(amounts.sum(axis=1)), None, strong=True))
    columns = [
        _site_year(),
        Column("premium", _("Premium")),
        Column("to_date", _("Claims to date")),
        Column("manifested", _("At ultimate")),
        Column("chain_ladder", _("Chain ladder")),
        Column("psnem", _("PSNEM")),
        Column("ultimate", _("Ultimate")),
        Column("loss_ratio", _("Loss ratio"), "percent"),
        Column("method", _("Method"), "text"),
    ]
    note = _("The ultimate is the cost of the claims that have occurred, at ultimate, plus the selected PSNEM.")
    return TableExhibit("by_site_year", in_unit(_("Economic PSNEM"), unit), columns, rows, note)


def _regulatory(provisions: SiteProvisions, found: Regulatory, unit: str) -> TableExhibit:
    sites, economic = provisions.sites, provisions.future.sum(axis=1)
    lines = (found.claims, found.claims_coefficients, found.premiums, found.premium_coefficients)
    rows = [
        row(str(year), *cells)
        for year, *cells in zip(sites.years, sites.ages, *lines, found.amounts, economic, strict=True)
    ]
    sums = (found.claims.sum(), None, found.premiums.sum(), None, found.amounts.sum(), economic.sum())
    columns = [
        _site_year(),
        Column("age", _("Age"), "integer"),
        Column("claims", _("Claims (A)")),
        Column("claims_coefficient", "a", "exact"),
        Column("premiums", _("Net premiums (B)")),
        Column("premium_coefficient", "b", "exact"),
        Column("regulatory", _("Regulatory")),
        Column("economic", _("Economic")),
    ]
    note = _("The larger of a × A and b × B. A is at ultimate and net of recoveries; B is net of acquisition costs.")
    rows.append(row(total(), None, *sums, strong=True))
    return TableExhibit("regulatory", in_unit(_("Regulatory PSNEM"), unit), columns, rows, note)


def _triangle(provisions: SiteProvisions, unit: str) -> TableExhibit:
    triangle = provisions.manifestation.triangle
    known = np.pad(
        triangle.cumulative, ((0, 0), (0, provisions.future.shape[1] - triangle.periods)), constant_values=np.nan
    )
    cells = np.where(np.isnan(known), triangle.latest[:, None] + np.cumsum(provisions.future, axis=1), known)
    rows = [
        row(origin, *amounts, heat=dict.fromkeys((np.flatnonzero(ahead) + 1).tolist(), -0.3))
        for origin, amounts, ahead in zip(triangle.origins, cells, np.isnan(known), strict=True)
    ]
    columns = [_site_year(), *(Column(str(n + 1), str(n + 1)) for n in range(cells.shape[1]))]
    note = _("Cumulative over the years of occurrence. The cells after the latest diagonal are projected, and shaded.")
    return TableExhibit("triangle", in_unit(_("Site-year triangle at ultimate"), unit), columns, rows, note)


def _by_occurrence(guarantee: Guarantee, unit: str) -> TableExhibit:
    occurred = guarantee.provisions.occurred
    amounts = np.array([occurred.triangle.latest, occurred.ultimates, occurred.reserves])
    errors = occurred.error.by_origin if occurred.error else [None] * len(occurred.reserves)
    rows = [row(*cells) for cells in zip(occurred.triangle.origins, *amounts, errors, strict=True)]
    rows.append(row(total(), *amounts.sum(axis=1), occurred.error and occurred.error.total, strong=True))
    columns = [
        Column("origin", _("Occurrence year"), "text"),
        Column("latest", _("Paid claims") if guarantee.has_paid else _("Incurred claims")),
        Column("ultimate", _("Ultimate")),
        Column("psap", guarantee.part_name("psap")),
        Column("standard_error", _("Standard error")),
    ]
    return TableExhibit("by_occurrence", in_unit(_("PSAP by occurrence year"), unit), columns, rows)


def _reconciliation(provisions: SiteProvisions, unit: str) -> TableExhibit:
    whole, part = provisions.to_date, provisions.in_site_years
    shares = np.where(whole == 0, np.nan, ratio(part, whole))
    origins = provisions.occurred.triangle.origins
    rows = [row(*cells) for cells in zip(origins, whole, part, whole - part, shares, strict=True)]
    columns = [
        Column("origin", _("Occurrence year"), "text"),
        Column("by_occurrence", _("By occurrence")),
        Column("by_site_year", _("By site year")),
        Column("difference", _("Difference")),
        Column("share", _("Share"), "percent"),
    ]
    note = _("Claims to date, before recoveries. Those of sites older than the site-year triangle make a difference.")
    return TableExhibit("reconciliation", in_unit(_("The two triangles reconciled"), unit), columns, rows, note)


def _payments(guarantee: Guarantee, unit: str) -> ChartExhibit:
    flows = guarantee.provisions.payments
    years = int(np.flatnonzero(flows.any(axis=0)).max(initial=0)) + 1
    drawn = [
        series(key, guarantee.part_name(key), one[:years]) for key, one in zip(("psap", "psnem"), flows, strict=True)
    ]
    note = _("The claims still to occur are paid like those that have occurred.")
    x, y = list(range(1, years + 1)), in_unit(_("Future payments"), unit)
    return ChartExhibit(
        "payments", _("Payments of PSAP and PSNEM"), x, drawn, _("Year"), y, layout="stacked", note=note
    )


def _choices(guarantee: Guarantee) -> TableExhibit:
    values = ((field, guarantee.choices[field.key]) for field in CONSTRUCTION_CHOICES)
    rows = [row(Term(field.key, _(field.label)), field.show(value)) for field, value in values if value is not None]
    columns = [Column("choice", _("Choice"), "text"), Column("value", _("Value"), "text")]
    return TableExhibit("choices", _("Construction choices"), columns, rows)


def _spreads(guarantee: Guarantee, risk: Risk, asked: RiskChoices, unit: str) -> TableExhibit:
    columns = [
        Column("part", _("Provision"), "text"),
        Column("mean", _("Mean")),
        Column("sd", _("Standard deviation")),
        Column("one_year_sd", _("Over one year")),
        Column("one_year_var", _("One-year VaR")),
        Column("monte_carlo_error", _("Its Monte Carlo error")),
    ]
    rows = []
    for model, parts in risk.models.items():
        rows.append(row(Term(model, _(RISK_MODELS[model])), *[None] * (len(columns) - 1), strong=True))
        for part, views in parts.items():
            whole, year = views.ultimate, views.one_year
            found = (whole.mean, whole.deviation, year.deviation, year.value_at_risk)
            name = Term(f"{model}.{part}", guarantee.part_name(part))
            rows.append(row(name, *(one.value for one in found), year.value_at_risk.error, indent=1))
    note = _(
        "{count} simulations, seed {seed}, before scaling. The value at risk is at {level}, from the mean. Nested, "
        "PSAP and PSNEM have a correlation of {ultimate} to ultimate and {one_year} over one year; the alternative "
        "model takes them as fully correlated."
    ).format(
        count=show_number(risk.count),
        seed=asked.sampling.seed,
        level=show_percent(asked.confidence),
        ultimate=show_percent(risk.correlations[0], 0),
        one_year=show_percent(risk.correlations[1], 0),
    )
    return TableExhibit("risk", in_unit(_("Reserve risk"), unit), columns, rows, note)


def _histogram(guarantee: Guarantee, risk: Risk, unit: str) -> ChartExhibit:
    drawn = [
        series("ultimate", _("To ultimate"), risk.shares[0]),
        series("one_year", _("As seen in a year"), risk.shares[1], "line"),
    ]
    title, note = _("Distribution of the nested bootstrap"), _("The lowest and the highest 0.1 % are not drawn.")
    x_title, y_title = in_unit(guarantee.part_name("total"), unit), _("Share of simulations")
    return ChartExhibit("histogram", title, risk.bars.tolist(), drawn, x_title, y_title, "percent", note=note)


def _scr(guarantee: Guarantee, risk: Risk, asked: RiskChoices, unit: str) -> TableExhibit:
    rows = [
        row(
            Term(model, _(RISK_MODELS[model])),
            parts["total"].one_year.mean.value,
            *(guarantee.scr(scaling, model) for scaling in SCALINGS),
            strong=model == guarantee.model,
        )
        for model, parts in risk.models.items()
    ]
    columns = [
        Column("model", _("Model"), "text"),
        Column("mean", _("Simulated mean")),
        *(Column(key, _(label)) for key, label in SCALINGS.items()),
    ]
    note = _(
        "The one-year quantile at {level} less the mean, once the simulations are shifted or multiplied to {booked}. "
        "It does not enter the SCR of the standard formula."
    ).format(level=show_percent(asked.confidence), booked=f"{show_amount(guarantee.booked)} {unit}")
    return TableExhibit("scr", in_unit(_("Reserve SCR"), unit), columns, rows, note)


def _checks(risk: Risk, unit: str) -> TableExhibit:
    verdicts = {True: Term("consistent", _("Consistent")), False: Term("inconsistent", _("Inconsistent"))}
    rows = [
        row(Term(key, _(_CHECKS[key])), one.first, one.second, verdicts[one.holds], strong=not one.holds)
        for key, one in risk.checks.items()
    ]
    columns = [
        Column("check", _("Check"), "text"),
        Column("first", _("Value")),
        Column("second", _("Compared with")),
        Column("verdict", _("Verdict"), "text"),
    ]
    note = _("The PSAP is compared in every simulation, and shown for the one where the two differ most.")
    return TableExhibit("checks", in_unit(_("Consistency checks"), unit), columns, rows, note)
