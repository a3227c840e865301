"""Health as it is managed: by year of care, with its seasons, and next year's ratio of benefits to contributions."""

from collections.abc import Iterator

import numpy as np

from app.closing.reserving.calculate.methods import whole_choices
from app.closing.reserving.calculate.statement import ReserveStatement
from app.closing.reserving.exhibits.statement import figure_name
from app.engine.reserving.recent import seasonal_years
from app.language import _
from app.model.exhibits import ChartExhibit, Column, Exhibit, TableExhibit, Term, in_unit, row, series

_SEASONS_SHOWN = 5  # years


def health_exhibits(statement: ReserveStatement, unit: str) -> Iterator[Exhibit]:
    yield _by_year(statement, unit)
    yield _next_year(statement)
    yield from _seasons(statement)


def _by_year(statement: ReserveStatement, unit: str) -> TableExhibit:
    reserving, premiums, members = statement.reserving, statement.premiums, statement.members
    rows, before = [], np.full(2, np.nan)
    for year, own in statement.years.items():
        premium, ultimate, heads = premiums[own].sum(), reserving.ultimates[own].sum(), members[own].mean()
        length = own.sum() * reserving.triangle.origin_months / 12
        per_member = np.array([ultimate, premium]) / (heads * length if heads > 0 else np.nan)
        # Part of a year has its own seasons, so it is not set against a whole one.
        drift, rise = per_member / np.where((before > 0) & (length == 1), before, np.nan) - 1
        before = per_member if length == 1 else np.full(2, np.nan)
        share = ultimate / premium if premium > 0 else None
        rows.append(
            row(year, premium, heads, ultimate, reserving.reserves[own].sum(), share, per_member[0], drift, rise)
        )
    columns = [
        Column("origin", _("Year of care"), "text"),
        Column("premium", _("Contributions")),
        Column("members", _("Average members"), "integer"),
        Column("ultimate", _("Ultimate")),
        Column("reserve", _("Still to be paid")),
        Column("loss_ratio", _("Benefits / contributions"), "percent"),
        Column("cost", _("Yearly cost per member"), "number"),
        Column("drift", _("Change in that cost"), "percent"),
        Column("rise", _("Change in contribution per member"), "percent"),
    ]
    return TableExhibit("by_year", in_unit(_("By year of care"), unit), columns, rows)


def _next_year(statement: ReserveStatement) -> TableExhibit:
    segment = statement.inputs.segment
    columns = [
        Column("segment", _("Segment"), "text"),
        Column("this_year", _("Last twelve months"), "percent"),
        Column("cost_drift", _("Drift in costs"), "percent"),
        Column("rate_increase", _("Rise in contribution rates"), "percent"),
        Column("next_year", _("Next year"), "percent"),
        Column("in_use", _("In the premium provision"), "percent"),
    ]
    ratios = (statement.this_years_ratio, *statement.repricing, statement.next_years_ratio)
    figures = {4: figure_name("next_loss_ratio", segment)} if segment else {}
    rows = [row(segment, *ratios, statement.inputs.premiums().get("loss_ratio"), figures=figures)]
    note = _("Next year = last twelve months × (1 + drift in costs) / (1 + rise in rates).")
    return TableExhibit("next_year", _("Next year's benefits / contributions"), columns, rows, note)


def _seasons(statement: ReserveStatement) -> Iterator[ChartExhibit]:
    reserving = statement.reserving
    if reserving.triangle.origin_months == 12:
        return
    choices = whole_choices(statement.inputs, reserving)
    if years := seasonal_years(reserving.triangle, reserving.fit.ultimates, choices):
        index = np.mean(list(years.values()), axis=0)
        lines = [series(str(year), str(year), years[year], "line") for year in list(years)[-_SEASONS_SHOWN:]]
        yield ChartExhibit(
            "seasonality",
            _("Seasonality"),
            [Term(number, str(number)) for number in range(1, len(index) + 1)],
            [series("index", _("Seasonal index"), index, "dashed"), *lines],
            _("Month") if len(index) == 12 else _("Period of the year"),
            _("Against the year's average"),
            "percent",
            note=_(
                "Ultimate claims of the whole years that precede the latest origins, for one member or one premium."
            ),
        )
