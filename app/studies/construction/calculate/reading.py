"""From a construction segment's tables to its provisions."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from app.closing.reserving.calculate.given import TriangleInputs, gross_triangle
from app.closing.reserving.calculate.placing import build_triangle, date_notices
from app.closing.reserving.calculate.triangle import Unfitted, ratios_alone, reserve_triangle
from app.closing.reserving.inputs.choices import read_exclusions
from app.closing.reserving.messages import ReservingNotices
from app.engine.construction.codes import ConstructionCode
from app.engine.construction.inflation import Generator, ImportedPaths, Inflation, Source
from app.engine.construction.provisions import SiteChoices, SiteProvisions, SiteYears, at_ultimate, provide
from app.engine.notices import Notice, Refusal
from app.engine.reserving.choices import Choices
from app.engine.reserving.codes import ReservingCode
from app.engine.reserving.result import Reserving
from app.engine.reserving.triangle import Triangle
from app.language import _
from app.model.closing import VALUATION_DATE, Closing
from app.model.display import show_number
from app.model.errors import Incomplete, InputError, Place
from app.model.periods import origin_period
from app.model.tables import Declaration, Table, TriangleKind
from app.studies.construction import inputs
from app.studies.construction.messages import ConstructionNotices

_GUARANTEE = 11  # calendar years, since ten years of cover begin after the site has opened
_LARGEST_EXCESS, _LARGEST_SHORTFALL = 0.02, 0.1  # of the site-year triangle, in one occurrence year
_FEWEST_SCENARIOS = 200
_MENDED_IN: dict[str, Declaration] = {
    ConstructionCode.target_needs_premiums: inputs.SITE_PREMIUMS,
    ConstructionCode.target_needs_ratio: inputs.CONSTRUCTION_CHOICES_TABLE,
}


class SitesRefused(InputError):
    ratios: Unfitted  # of the site-year triangle, since striking one out may be the remedy


def own_row(closing: Closing, table: Declaration, segment: str) -> dict[str, Any]:
    """With its defaults, which are all that a segment has if the table leaves it out."""
    rows = [row for row in closing[table].rows if row.get("segment") == segment]
    return Table(table, (*rows, {"segment": segment})).filled()[0]


def read_provisions(
    closing: Closing, source: TriangleInputs, reserved: Reserving | None, notices: list[Notice]
) -> tuple[SiteProvisions, SiteChoices]:
    """`reserved` is the segment's reserve in the closing, which has given its own notices."""
    name, row = source.segment, own_row(closing, inputs.CONSTRUCTION_CHOICES_TABLE, source.segment)
    basis = row["site_basis"] or ("incurred" if "incurred" in source.triangles else "paid")
    if basis not in source.triangles:
        text = _("Segment “{name}” needs its triangle by occurrence year. Give it as {kind}.{name}.")
        raise Incomplete(text.format(name=name, kind=basis), source.place(basis))
    occurred = reserved or _occurred(closing, source, notices)
    matching = gross_triangle(source, basis)[0]
    _check_years(occurred.triangle, source.place(basis))
    if (matching.origins, matching.end) != (occurred.triangle.origins, occurred.triangle.end):
        raise InputError(ConstructionNotices.describe(ReservingNotices.paid_and_incurred_differ()), source.place(basis))
    if "paid" in source.triangles and basis == "incurred" and not occurred.incurred:
        notices.append(ConstructionNotices.psap_on_paid())

    sites, place = _site_years(closing, name, (occurred.triangle.end - 1) // 12, notices)
    factors = Choices(exclude=read_exclusions(row["exclude"] or ""), tail=row["tail"], tail_years=row["tail_years"])
    choices = SiteChoices(factors, row["last_from_premium"], row["target_years"], row["target_loss_ratio"])
    try:
        provisions = provide(occurred, matching.latest, sites, choices)
    except Refusal as refusal:
        reason, table = refusal.reason.about(segment=name), _MENDED_IN.get(refusal.reason.code)
        if reason.code == ReservingCode.factor_not_positive:  # no factor can be typed for this triangle
            reason = ConstructionNotices.site_factor_not_positive(**reason.details)
        error = SitesRefused(ConstructionNotices.describe(reason), table.place() if table else place)
        error.ratios = ratios_alone(at_ultimate(occurred, matching.latest, sites), factors)
        raise error from None
    # An origin without claims has a notice of its own here.
    said = [one for one in provisions.manifestation.notices if one.code != ReservingCode.latest_not_positive]
    notices += [*_about(inputs.SITE_YEARS, said), *provisions.notices, *_doubts(provisions, row)]
    return provisions, choices


def _occurred(closing: Closing, source: TriangleInputs, notices: list[Notice]) -> Reserving:
    kind = source.row["basis"] if "paid" in source.triangles else "incurred"
    if "paid" not in source.triangles:
        notices.append(ConstructionNotices.psap_without_paid())
    occurred, found = reserve_triangle(source, stand_in="incurred")
    if day := closing[VALUATION_DATE]:
        found += date_notices(occurred.triangle, day)
    notices += _about(closing.catalogue.triangles[kind], found)
    return occurred


def _about(kind: TriangleKind, found: list[Notice]) -> Iterator[Notice]:
    for item in found:
        is_warning = ConstructionNotices.message(item).is_warning
        said = ConstructionNotices.construction_warning if is_warning else ConstructionNotices.construction_note
        yield said(triangle=_(kind.label), text=ConstructionNotices.describe(item))


def _check_years(triangle: Triangle, place: Place) -> None:
    if triangle.origin_months != 12 or triangle.end % 12 or origin_period(triangle.origins[0]) is None:
        text = _("The construction study works by calendar year. Give yearly origins such as 2023, up to a year-end.")
        raise InputError(text, place)


def _site_years(closing: Closing, name: str, closing_year: int, notices: list[Notice]) -> tuple[SiteYears, Place]:
    if (table := closing.triangle(inputs.SITE_YEARS, name)) is None:
        text = _("Segment “{name}” needs its triangle by site year. Give it as site_years.{name}, or import a listing.")
        raise Incomplete(text.format(name=name), Place(table=f"{inputs.SITE_YEARS.name}.{name}"))
    place = Place(table.file, f"{inputs.SITE_YEARS.name}.{name}")
    triangle, found = build_triangle(table, place, incremental=True, development="year")
    _check_years(triangle, place)
    if (last := (triangle.end - 1) // 12) != closing_year:
        text = _(
            "The claims by site year end in {last}, and those by occurrence in {year}. Give both at the same date."
        )
        raise InputError(text.format(last=last, year=closing_year), place)
    notices += _about(inputs.SITE_YEARS, found)

    given = triangle.starts // 12
    rows = [row for row in closing[inputs.SITE_PREMIUMS].filled() if row["segment"] == name]
    rows = [row for row in rows if row["site_year"] is not None and row["premium"] is not None]
    used = {row["site_year"]: row for row in rows if given[0] <= row["site_year"] <= closing_year}
    years = np.array(sorted({*given.tolist(), *used}))
    claims = np.zeros((len(years), triangle.periods))
    claims[np.searchsorted(years, given)] = np.nan_to_num(np.diff(triangle.cumulative, axis=1, prepend=0))
    premiums, costs = (
        np.array([used[year][key] if year in used else np.nan for year in years])
        for key in ("premium", "acquisition_costs")
    )
    listed = {
        ConstructionNotices.site_years_added: [year for year in used if year not in given],
        ConstructionNotices.site_premiums_unused: [row["site_year"] for row in rows if row["site_year"] not in used],
    }
    notices += [said(years=tuple(map(str, sorted(some)))) for said, some in listed.items() if some]
    if sources := tuple(dict.fromkeys(row["source"] for row in used.values() if row["source"])):
        notices.append(ConstructionNotices.site_premiums_source(sources=sources))
    return SiteYears(years, closing_year, claims, premiums, costs), place


def _doubts(provisions: SiteProvisions, row: Mapping[str, Any]) -> Iterator[Notice]:
    sites, gaps = provisions.sites, provisions.in_site_years - provisions.to_date
    size = np.abs(provisions.to_date)
    # Until the guarantees of older sites have ended, their claims are in the triangle by occurrence only.
    whole = provisions.occurrence_years >= sites.years[0] + _GUARANTEE
    if (apart := (gaps > _LARGEST_EXCESS * size) | (whole & (gaps < -_LARGEST_SHORTFALL * size))).any():
        yield ConstructionNotices.triangles_disagree(years=provisions.occurred.triangle.named(apart))
    if sites.claims.shape[1] < _GUARANTEE and (row["tail"] or 1) == 1:
        yield ConstructionNotices.site_triangle_short(years=sites.claims.shape[1])
    if row["target_loss_ratio"] is not None and not provisions.targeted.any():
        yield ConstructionNotices.target_not_used()
    if provisions.psap < 0:
        yield ConstructionNotices.psap_negative(amount=provisions.psap)


def read_inflation(closing: Closing, notices: list[Notice]) -> Inflation | None:
    """Imported scenarios come before generated ones."""
    volatility, persistence = closing[inputs.INFLATION_VOLATILITY], closing[inputs.INFLATION_PERSISTENCE]
    inflation = Inflation(Generator(volatility, persistence), closing[inputs.INFLATION_HORIZON] == "whole_path")
    table = closing[inputs.INFLATION_SCENARIOS]
    if closing[inputs.INFLATION_SOURCE] == "economic_scenarios":
        notices += [ConstructionNotices.own_inflation_unused()] * bool(table.rows or volatility)
        return replace(inflation, source=_economic_inflation(closing, notices))
    rates: dict[Any, dict[Any, Any]] = {}
    for row in table.rows:
        if len(row) == 3:  # the checks report the others
            rates.setdefault(row["scenario"], {})[row["year"]] = row["rate"]
    if not rates:
        if volatility:
            notices.append(ConstructionNotices.inflation_generated(volatility=volatility, persistence=persistence))
        return inflation if volatility else None
    years = range(1, max(map(max, rates.values())) + 1)
    for scenario, own in rates.items():
        if len(own) < len(years):
            text = _("Scenario {scenario} has no rate for year {year}. Give every scenario the same years, from 1.")
            raise InputError(text.format(scenario=scenario, year=min({*years} - {*own})), table.place())
    notices.append(ConstructionNotices.inflation_imported(count=len(rates), years=len(years)))
    if len(rates) < _FEWEST_SCENARIOS:
        notices.append(ConstructionNotices.few_inflation_scenarios(count=len(rates), fewest=_FEWEST_SCENARIOS))
    paths = tuple(tuple(own[year] for year in years) for _number, own in sorted(rates.items()))
    return replace(inflation, source=ImportedPaths(paths))


def _economic_inflation(closing: Closing, notices: list[Notice]) -> Source:
    from app.engine.scenarios.summary import InflationPaths
    from app.studies.scenarios.calculate.choosing import chosen_model, chosen_run  # it loads scipy

    chosen = chosen_model(closing)
    run, process = chosen_run(closing, chosen.model, years=1), chosen.model.inflation
    count, volatility = show_number(run.count), process.volatility
    notices.append(ConstructionNotices.inflation_economic(count=count, volatility=volatility, speed=process.speed))
    if any(one.source == "preset" for one in chosen.parameters["inflation"].values()):
        notices.append(ConstructionNotices.inflation_preset())
    if run.count < _FEWEST_SCENARIOS:
        notices.append(ConstructionNotices.few_inflation_scenarios(count=run.count, fewest=_FEWEST_SCENARIOS))
    return InflationPaths(run)
