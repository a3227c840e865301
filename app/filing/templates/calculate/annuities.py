"""S.16.01: annuities from non-life contracts, by the line and the accident year that they stem from."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from app.closing.protection.calculate.claimants import stop_years
from app.closing.protection.inputs.annuities import ANNUITANTS
from app.engine.arrays import Amounts, padded, ratio
from app.engine.provisions.half_months import by_year
from app.engine.provisions.single_rate import single_rate
from app.filing.templates.calculate.forms import TO_TYPE, Form, known, unknown
from app.filing.templates.calculate.last_year import NO_LAST_YEAR, last_year
from app.filing.templates.calculate.sources import FilingSources, row_code
from app.filing.templates.inputs import LIFE_DETAILS
from app.language import N_

_USUAL_SOURCES = {33: (2, 3), 34: (4, 8)}
_YEARS = 15
_HOW = N_("The segment's flows with their expenses, shared by the benefits of each accident year.")
_NO_ORIGIN = N_("Give each annuitant's accident year, and the related line in the life details; or type it.")


class _Origin(NamedTuple):
    year: int
    flows: Amounts  # with expenses
    ages: Amounts
    weights: Amounts  # the present value of each one's benefits


def annuities_by_origin(sources: FilingSources) -> Iterator[Form]:
    before, year = last_year(sources), sources.closing.valuation_date.year
    earlier = _by_line(before.sources) if before else {}
    for line, origins in _by_line(sources).items():
        form = sources.form("S.16.01.01", str(line))
        if origins is None:
            form.fill("R0010 R0020 R0030", "C0010", unknown(_NO_ORIGIN))
            form.fill("R0200", "C0020..C0080", unknown(_NO_ORIGIN))
        else:
            opening = earlier.get(line, []) if before else None
            _fill(form, sources, origins, opening, before.comparison.scale if before else 1.0, year)
        form.add_up()
        yield form


def _fill(
    form: Form, sources: FilingSources, origins: list[_Origin], opening: list[_Origin] | None, scale: float, year: int
) -> None:
    def row_of(origin: _Origin) -> str:
        return row_code(190 - 10 * min(max(year - origin.year, 0), _YEARS))

    discounting = sources.undertaking.valuation_discounting
    for row in {row_of(one) for one in (*origins, *(opening or ()))}:
        own = [one for one in origins if row_of(one) == row]
        form.put(
            row, "C0020", known(0, N_("These claims had not occurred.")) if row == "R0190" else unknown(NO_LAST_YEAR)
        )
        if opening is not None:
            total = scale * sum(one.flows.sum() for one in opening if row_of(one) == row)
            form.put(row, "C0020", known(total, N_("From the previous year-end's closing.")))
        form.fill(row, "C0030 C0040", unknown(TO_TYPE))
        form.put(row, "C0050", known(sum(one.flows.sum() for one in own), _HOW))
        form.put(
            row, "C0060", known(sum(len(one.ages) for one in own), N_("The claimants and annuitants who are listed."))
        )
        form.put(row, "C0070", known(sum(float(one.flows @ discounting.factors) for one in own), _HOW))
    flows = np.sum([one.flows for one in origins], axis=0)
    times, values = np.arange(len(flows)) + (0.5 if discounting.mid_year else 1.0), flows * discounting.factors
    if values.sum() > 0:
        how = N_("The single rate that gives the best estimate from its flows.")
        form.put("R0010", "C0010", known(single_rate(flows, times.astype(float), float(values.sum())), how))
        form.put("R0020", "C0010", known(times @ values / values.sum(), N_("The mean term of the discounted flows.")))
        age = sum(float(one.ages @ one.weights) for one in origins) / sum(one.weights.sum() for one in origins)
        form.put("R0030", "C0010", known(age, N_("Each age is weighted by the present value of its benefits.")))


def _by_line(sources: FilingSources) -> dict[int, list[_Origin] | None]:
    """None for a line on which some annuity cannot be placed."""
    related = {row["segment"]: row["related_line"] for row in sources.closing[LIFE_DETAILS].filled()}
    found, unplaced = defaultdict[int, list[_Origin]](list), set()
    for index in np.flatnonzero(sources.in_lines(_USUAL_SOURCES)).tolist():
        segment = sources.undertaking.segments[index]
        usual = _USUAL_SOURCES[segment.line.number]
        lines = (
            [related[segment.name]] if related.get(segment.name) else [one for one in usual if one in sources.non_life]
        )
        line, origins = (lines or usual)[0], _origins(sources, index)
        found[line] += origins
        if len(lines) != 1 or not origins:
            unplaced.add(line)
    return {line: None if line in unplaced else origins for line, origins in found.items()}


def _origins(sources: FilingSources, index: int) -> list[_Origin]:
    """Empty unless every obligation of the segment is listed with its year."""
    undertaking, business, closing = sources.undertaking, sources.assessment.underwriting.business, sources.closing
    discounting, segment, found = undertaking.valuation_discounting, undertaking.segments[index], list[_Origin]()
    if segment.payments.any() or any(row["segment"] == segment.name for row in closing.table("cashflows").rows):
        return []
    if annuities := business.annuitants.annuities.get(index):
        given = [closing[ANNUITANTS].rows[row].get("origin") for row in business.annuitants.rows[index]]
        if None in given:
            return []
        years, weights = np.array(given), annuities.payments @ discounting.factors[: annuities.years]
        for year in np.unique(years).tolist():
            own = years == year
            flows = padded((1 + annuities.expense_ratio[own]) @ annuities.payments[own], discounting.years)
            found.append(_Origin(year, flows, annuities.ages[own], weights[own]))
    if (claimants := business.protection.claimants.get(index)) and claimants.counted:
        years = stop_years(closing, business.protection.claimant_rows[index])
        ages, weights = (
            claimants.entry_ages + claimants.elapsed,
            np.sum(list(claimants.values(discounting.curve).values()), axis=0),
        )
        for year in np.unique(years).tolist():
            own = years == year
            flows = padded(by_year(claimants.benefits_of(own)), discounting.years) * (1 + claimants.expense_ratio)
            found.append(_Origin(year, flows, ages[own], weights[own]))
    if not found:
        return []
    # With the investment expenses, so that the years add up to the best estimate.
    listed = np.sum([one.flows for one in found], axis=0)
    loading = ratio(undertaking.flows.claims[index], listed)
    return [one._replace(flows=one.flows * loading) for one in found]
