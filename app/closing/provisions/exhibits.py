"""The exhibits of the best estimate."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

import numpy as np

from app.closing.extrapolation.calculate import Curves
from app.closing.extrapolation.exhibits import curve_exhibits
from app.closing.provisions.calculate import BY_BOUNDARY
from app.closing.provisions.inputs import PREMIUMS
from app.closing.undertaking.boundaries import MONTHS, RENEWALS
from app.closing.undertaking.lines import line_name
from app.engine.arrays import Amounts
from app.engine.undertaking import Undertaking
from app.language import _
from app.model.exhibits import Cell, ChartExhibit, Column, Exhibit, Row, TableExhibit, Term, in_unit, row, series, total
from app.model.periods import month_boundary


def best_estimate_exhibits(
    undertaking: Undertaking, curves: Curves, annuities: Iterable[Exhibit], day: date, unit: str
) -> list[Exhibit]:
    by_segment = _components(undertaking)
    names = [segment.name for segment in undertaking.segments]
    lines = [Term(line, line_name(line)) for line in undertaking.lines]
    return [
        _table("segment", _("Segment"), _("Best estimate by segment"), names, by_segment, unit),
        _table("line", _("Line of business"), _("Best estimate by line"), lines, undertaking.by_line(by_segment), unit),
        _flows_chart(undertaking, unit),
        _flows_table(undertaking, unit),
        *_boundaries_table(undertaking, day, unit),
        *annuities,
        *(curve_exhibits(curves) or [_curve_chart(undertaking)]),
    ]


def bridge_table(undertaking: Undertaking, reserves: Mapping[str, float], unit: str) -> TableExhibit:
    """From the reserves of the triangles, by segment."""
    segments, flows, estimate = undertaking.segments, undertaking.flows, undertaking.best_estimate
    reserved, undiscounted = np.array([reserves.get(one.name, 0.0) for one in segments]), flows.claims.sum(axis=1)
    handling = np.array([one.payments.sum() * one.claims_expense_ratio for one in segments])
    otherwise = np.array([one.payments.sum() + one.entered_gross.sum() for one in segments]) - reserved
    since = np.array([one.payments.sum() - reserves[one.name] if one.part_year else 0.0 for one in segments])
    steps = {
        Column("reserve", _("Reserve of the triangles")): reserved,
        **({Column("part_year", _("Since the last diagonal")): since} if since.any() else {}),
        Column("otherwise", _("Valued otherwise")): otherwise - since,
        Column("expenses", _("Expenses")): handling + flows.claims_investment.sum(axis=1),
        Column("discounting", _("Discounting")): estimate.claims[:, 0] - undiscounted,
        Column("claims", _("Claims and life")): estimate.claims[:, 0],
        Column("premiums", _("Premium provision")): estimate.premiums[:, 0],
        Column("gross", _("Gross")): estimate.gross[:, 0],
        Column("recoverables", _("Recoverables")): -estimate.recoverables[:, 0],
        Column("net", _("Net")): estimate.net[:, 0],
    }
    *rows, whole = rows_with_total([one.name for one in segments], np.column_stack(list(steps.values())))
    explained = ("premiums", "gross", "recoverables", "net")
    named = {rank: f"best_estimate.{one.key}" for rank, one in enumerate(steps, start=1) if one.key in explained}
    note = _("Valued otherwise: claimants, annuities, policies and entered flows, less any triangle that they replace.")
    title, columns = (
        in_unit(_("From the reserves to the best estimate"), unit),
        [Column("segment", _("Segment"), "text")],
    )
    return TableExhibit("best_estimate.bridge", title, [*columns, *steps], [*rows, replace(whole, figures=named)], note)


def rows_with_total(labels: Sequence[Cell], amounts: Amounts) -> list[Row]:
    rows = [row(label, *cells) for label, cells in zip(labels, amounts, strict=True)]
    return [*rows, row(total(), *amounts.sum(axis=0), strong=True)]


def _components(undertaking: Undertaking) -> Amounts:
    estimate = undertaking.best_estimate
    life = np.array([[segment.line.is_life] for segment in undertaking.segments])
    parts = (
        estimate.claims * ~life,
        estimate.premiums,
        estimate.claims * life,
        estimate.gross,
        estimate.ceded_claims,
        estimate.ceded_premiums,
        estimate.claims_adjustment + estimate.premiums_adjustment,
        estimate.net,
    )
    return np.column_stack([part[:, 0] for part in parts])


def _table(key: str, heading: str, title: str, labels: Sequence[Cell], amounts: Amounts, unit: str) -> TableExhibit:
    columns = [
        Column(key, heading, "text"),
        Column("claims", _("Claims")),
        Column("premiums", _("Premiums")),
        Column("life", _("Life")),
        Column("gross", _("Gross")),
        Column("ceded_claims", _("Ceded claims")),
        Column("ceded_premiums", _("Ceded premiums")),
        Column("default_adjustment", _("Default adjustment")),
        Column("net", _("Net")),
    ]
    note = _(
        "Discounted, with expenses. Net is gross less what is ceded, after the adjustment for reinsurers' default."
    )
    *parts, whole = rows_with_total(labels, amounts)
    if key == "segment":
        parts = [_linked(one, columns[:4], f".segment.{one.cells[0]}") for one in parts]
    whole = _linked(whole, columns)
    return TableExhibit(f"best_estimate.by_{key}", in_unit(title, unit), columns, [*parts, whole], note)


def _linked(one: Row, columns: Sequence[Column], suffix: str = "") -> Row:
    shown = [(index, column.key) for index, column in enumerate(columns) if index and one.cells[index]]
    return replace(one, figures={index: f"best_estimate.{key}{suffix}" for index, key in shown if "ceded" not in key})


def _years(undertaking: Undertaking) -> int:
    flows = undertaking.flows
    active = np.flatnonzero((np.abs(flows.claims) + np.abs(flows.premium_provision)).sum(axis=0))
    return int(active[-1]) + 1 if len(active) else 1


def _flows_chart(undertaking: Undertaking, unit: str) -> ChartExhibit:
    flows = (undertaking.flows.claims + undertaking.flows.premium_provision)[:, : _years(undertaking)]
    return ChartExhibit(
        "best_estimate.run_off",
        _("Run-off"),
        list(range(1, flows.shape[1] + 1)),
        [series(one.name, one.name, values) for one, values in zip(undertaking.segments, flows, strict=True)],
        _("Year after the valuation date"),
        in_unit(_("Gross cash flow"), unit),
        layout="stacked",
    )


def _flows_table(undertaking: Undertaking, unit: str) -> TableExhibit:
    flows, years = undertaking.flows, _years(undertaking)
    gross = flows.claims + flows.premium_provision
    parts = (flows.claims, flows.cover_claims.sum(axis=1), flows.cover_expenses, -flows.premiums, gross)
    ceded = flows.ceded_claims + flows.ceded_premium_provision
    amounts = np.column_stack([part.sum(axis=0)[:years] for part in (*parts, ceded)])
    discounting = undertaking.valuation_discounting
    factors = discounting.factors[:years]
    present = replace(flows.dated_claims, amounts=gross).present(discounting).sum(axis=0)[:years]
    columns = [
        Column("year", _("Year"), "text"),
        Column("claims", _("Past claims and life")),
        Column("cover_claims", _("Future claims")),
        Column("expenses", _("Expenses")),
        Column("premiums", _("Premiums")),
        Column("gross", _("Gross")),
        Column("ceded", _("Ceded")),
        Column("discount_factor", _("Discount factor"), "factor"),
        Column("present_value", _("Gross, discounted")),
    ]
    rows = [row(year + 1, *amounts[year], factors[year], present[year]) for year in range(years)]
    rows.append(row(total(), *amounts.sum(axis=0), None, present.sum(), strong=True))
    title = in_unit(_("Cash flows"), unit)
    note = _("Outflows are positive.")
    if flows.dates:
        note += " " + _("Monthly and quarterly payments are discounted at their own dates, not by the year's factor.")
    return TableExhibit("best_estimate.cash_flows", title, columns, rows, note)


def _boundaries_table(undertaking: Undertaking, day: date, unit: str) -> Iterator[TableExhibit]:
    columns = [
        Column("segment", _("Segment"), "text"),
        Column("renewal", _("Renewal date"), "text"),
        Column("notice_months", _("Notice, in months"), "integer"),
        *(Column(key, _(PREMIUMS.column(key).label)) for key in ("next", *BY_BOUNDARY)),
    ]
    rows, amounts = [], []
    for segment in undertaking.segments:
        own, months = (
            [getattr(segment.premiums, key) for key in ("next", *BY_BOUNDARY)],
            segment.boundary.months_to_renewal,
        )
        if any(own) and not segment.line.is_life:
            renewal = "continuous" if months is None else list(MONTHS)[(month_boundary(day) + months) % 12]
            rows.append(row(segment.name, Term(renewal, _(RENEWALS[renewal])), segment.boundary.notice_months, *own))
            amounts.append(own)
    if rows:
        rows.append(row(total(), None, None, *np.sum(amounts, axis=0), strong=True))
        note = _(
            "Gross premiums. The premium provision holds those of recognised and existing contracts. "
            "Both later amounts add to the volume of premium risk (Articles 17, 18, 116 and 147)."
        )
        yield TableExhibit("best_estimate.boundaries", in_unit(_("Contract boundaries"), unit), columns, rows, note)


def _curve_chart(undertaking: Undertaking) -> ChartExhibit:
    curve, adjusted = undertaking.discounting.curve, undertaking.adjusted_discounting
    lines = [series("rate", _("Basic rate"), curve.rates, "line")]
    if adjusted:
        lines.append(series("adjusted_rate", _("Rate with volatility adjustment"), adjusted.curve.rates, "dashed"))
    maturities = curve.maturities.tolist()
    return ChartExhibit("curve", _("Curve"), maturities, lines, _("Maturity, in years"), _("Spot rate"), "rate")
