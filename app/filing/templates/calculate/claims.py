"""S.19.01: the triangles of payments, best estimates and case reserves, for each line and for all of them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from app.engine.arrays import Mask
from app.engine.provisions.segment import Segment
from app.filing.templates.calculate.development import YearlyClaims, development
from app.filing.templates.calculate.forms import Form, TemplateCell, added, known, unknown
from app.filing.templates.calculate.layouts import layout
from app.filing.templates.calculate.provisions import recoverables
from app.filing.templates.calculate.sources import FilingSources, column_code, row_code
from app.filing.templates.inputs import CLAIMS_HISTORY
from app.language import N_
from app.model.closing import rows_of

_YEARS, _PUBLIC_YEARS = 15, 10  # that have a row of their own
_HISTORY = N_("Enter it in the earlier estimates.")
_NO_TRIANGLE = N_("A segment of this line has no triangle, or has cash flows that belong to no accident year.")
_STOPS = TemplateCell(None, N_("The triangle stops before this development year. Totals go without it."), left_out=True)
_OLDER = TemplateCell(None, N_("The triangle has no such accident year. Totals go without it."), left_out=True)
_NET = N_("Gross less reinsurance.")


@dataclass(frozen=True)
class _Measure:
    """One of the three triangles, with the first column that it has gross, ceded and net."""

    gross: str
    ceded: str
    columns: tuple[int, int, int]
    how: str


_PAID = _Measure("paid", "recoveries", (10, 600, 1200), N_("Paid during the year, from the triangles."))
_ESTIMATE = _Measure(
    "best_estimate",
    "best_estimate_ceded",
    (200, 800, 1400),
    N_("Future payments with their expenses, undiscounted. Earlier years are those that were entered."),
)
_RESERVES = _Measure(
    "case_reserves", "case_reserves_ceded", (400, 1000, 1600), N_("As entered, or else incurred less paid.")
)
_CEDED = N_(
    "As entered. This year's provisions follow each accident year's treaties, and 0 stands where it has no treaty."
)
_FIRST_ROWS = (100, 300, 500)


@dataclass(frozen=True, eq=False)
class _Claims:
    """One segment. An amount is NaN where it is unknown, and None where the segment has no such year."""

    segment: Segment
    development: YearlyClaims | None
    history: Mapping[tuple[int, int], tuple[int, Mapping[str, Any]]]  # with the number of the row
    reinsured: bool
    year: int
    ceded_case_reserves: Callable[[int, float], float]  # of an accident year, from its gross ones

    @property
    def origins(self) -> set[int]:
        return set(self.development.undiscounted if self.development else ()) | {one for one, _year in self.history}

    def amount(self, key: str, origin: int, year: int) -> float | None:
        own, given = self.development, dict(self.history.get((origin, year), (0, {}))[1]).get(key)
        modelled = own is not None and origin in own.undiscounted
        if own and modelled and year == self.year and key.startswith("best_estimate"):
            return (own.undiscounted_ceded if key.endswith("ceded") else own.undiscounted)[origin]
        if given is not None:
            return float(given)
        if own is None:
            return np.nan
        if key == "paid":
            return own.paid.get((origin, year))
        if not modelled and (origin, year) not in self.history:
            return None
        if key == "case_reserves":
            return own.case_reserves.get((origin, year), np.nan)
        if key == "best_estimate":
            return np.nan
        if not self.reinsured:
            return 0.0
        if key == "case_reserves_ceded" and year == self.year:
            return self.ceded_case_reserves(origin, self.amount("case_reserves", origin, year) or 0.0)
        return np.nan


def claims_by_line(sources: FilingSources) -> Iterator[Form]:
    for line, members in sources.non_life.items():
        form, segments = sources.form("S.19.01.01", str(line)), _segments(sources, members)
        year = segments[0].year
        origins = sorted({origin for one in segments for origin in one.origins})
        for measure in (_PAID, _ESTIMATE, _RESERVES):
            for step in range(_YEARS + 1):
                own = [year - _YEARS + step] if step else [one for one in origins if one <= year - _YEARS]
                if set(own) & set(origins) or not all(one.development for one in segments):
                    _row(form, sources, segments, measure, step, own or [year - _YEARS])
                elif measure is _PAID:
                    form.put(row_code(100 + 10 * step), "C0170", _OLDER)
        _totals(form, sources, members)
        _inflation(form, sources, members, year)
        form.add_up()
        yield form


def _segments(sources: FilingSources, members: Mask) -> list[_Claims]:
    closing, business = sources.closing, sources.assessment.underwriting.business
    year, found = closing.valuation_date.year, []
    for index in np.flatnonzero(members).tolist():
        segment = sources.undertaking.segments[index]
        history = {
            (int(str(row["origin"])), int(str(row["year"]))): (number, row)
            for number, row in enumerate(closing[CLAIMS_HISTORY].rows)
            if row["segment"] == segment.name and int(str(row["origin"])) <= int(str(row["year"])) <= year
        }
        ceding = segment.ceded_share or segment.excess_of_loss or segment.entered_ceded.any()
        ceding = ceding or any(dict(row).get(one.ceded) for _n, row in history.values() for one in (_PAID, _ESTIMATE))
        reinsured = bool(ceding) or any(treaty.segments[index] for treaty in business.reinsurance.treaties)
        own = development(sources, index) if segment.name in sources.reservings else None
        found.append(
            _Claims(segment, own, history, reinsured, year, partial(business.reinsurance.of_case_reserves, index))
        )
    # A segment that has only premiums has no claims yet.
    return [one for one in found if one.development or one.history or one.segment.entered_gross.any()] or found


def _row(
    form: Form, sources: FilingSources, segments: Sequence[_Claims], measure: _Measure, step: int, origins: list[int]
) -> None:
    """Step 0 is the row of all prior years, which has only this year's cell."""
    year, names = segments[0].year, [one.segment.name for one in segments]
    rows = [row_code(first + 10 * step) for first in _FIRST_ROWS]
    triangles = rows_of(sources.closing, ("paid", "incurred") if measure is _RESERVES else ("paid",), names)
    why = _HISTORY if all(one.development for one in segments) else _NO_TRIANGLE

    def entry(key: str, how: str, when: int) -> TemplateCell:
        amounts = [one.amount(key, origin, when) for one in segments for origin in origins]
        if all(amount is None for amount in amounts):
            return _STOPS
        lines = tuple(one.history[at, when][0] for one in segments for at in origins if (at, when) in one.history)
        read = {**triangles, CLAIMS_HISTORY.name: lines if key != "paid" else ()}
        reason = N_("The triangles do not give it at this year-end.") if key == "paid" and why is _HISTORY else why
        return known(sum(amount or 0.0 for amount in amounts), how, why=reason, rows=read)

    latest: list[TemplateCell | None] = []
    for age in range(_YEARS - step + 1) if step else [_YEARS]:
        when = origins[0] + age if step else year
        columns = [column_code(first + 10 * age) for first in measure.columns]
        gross, ceded = entry(measure.gross, measure.how, when), entry(measure.ceded, _CEDED, when)
        latest = _with_net(form, rows, columns, gross, ceded)
    ends = [column_code(first + 10 * (_YEARS + 1)) for first in measure.columns]
    if measure is not _ESTIMATE:
        for row, column, one in zip(rows, ends, latest, strict=True):
            how = N_("The latest diagonal, as it stands.")
            form.put(row, column, replace(one, how=how) if one and one.value is not None else one)
        return

    def discounted(amounts: Callable[[YearlyClaims], dict[int, float]], how: str) -> TemplateCell:
        parts = [
            amounts(one.development).get(at, 0.0) if one.development else np.nan for one in segments for at in origins
        ]
        return known(sum(parts), how, why=_NO_TRIANGLE, rows=triangles)

    gross = discounted(lambda one: one.discounted, N_("This accident year's part of the best estimate of claims."))
    ceded = discounted(lambda one: one.discounted_ceded, N_("Its ceded part, after the adjustment for default."))
    _with_net(form, rows, ends, gross, ceded)


def _with_net(
    form: Form, rows: list[str], columns: list[str], gross: TemplateCell, ceded: TemplateCell
) -> list[TemplateCell | None]:
    """Fills the three cells, and gives them back. The ceded one counts even in a version that does not show it."""
    terms = []
    for sign, row, column, entry in zip((1, -1), rows, columns, (gross, ceded), strict=False):
        form.put(row, column, entry)
        terms.append((sign, form.address(row, column), form.entries.get((row, column), entry)))
    net = gross if terms[0][2].left_out and not terms[1][2].value else added(terms, _NET)
    if net and net.value is not None:
        net = replace(net, rows={CLAIMS_HISTORY.name: ceded.rows.get(CLAIMS_HISTORY.name, ())})
    form.put(rows[2], columns[2], net)
    return [form.entries.get(position) for position in zip(rows, columns, strict=True)]


def _totals(form: Form, sources: FilingSources, members: Mask) -> None:
    estimate, parts = sources.undertaking.best_estimate, sources.parts(members, "claims")
    ceded = estimate.ceded_claims + estimate.claims_adjustment
    how = N_("The best estimate of claims of the segments beneath.")
    form.put("R0260", "C0360", known(estimate.claims[members, 0].sum(), how, *parts))
    form.put("R0460", "C0960", recoverables(sources, members, ceded))
    cessions = sources.parts(members, "ceded")
    form.put("R0660", "C1560", known((estimate.claims - ceded)[members, 0].sum(), _NET, *parts, *cessions))
    spread = known(0, N_("Margelle spreads all claims expenses over the accident years, in the triangle."))
    form.put("R0351", "C0600", spread)
    form.put("R0751", "C1790", spread)


def _inflation(form: Form, sources: FilingSources, members: Mask, year: int) -> None:
    choices = [sources.reservings[name].choices for name in sources.names(members) if name in sources.reservings]
    assumptions = {(one.index, one.future_inflation) for one in choices}
    if not any(index or future for index, future in assumptions):
        return
    why = N_("The reserving allows for inflation, and only you can complete its description.")
    form.fill("R0700..R0760", "C1800..C2200", unknown(why))
    (index, future), *others = assumptions
    if others or not index:
        return
    levels, rows = dict(index), rows_of(sources.closing, ["inflation"], sources.names(members))
    rate = partial(known, how=N_("From the inflation index, then the future inflation."), why=why, rows=rows)
    for step, when in enumerate(range(year - _YEARS + 1, year + _YEARS + 1)):
        value = future if when > max(levels) else levels.get(when, np.nan) / levels.get(when - 1, np.nan) - 1
        row, first = ("R0700", 1800) if step < _YEARS else ("R0730", 2000)
        form.put(row, column_code(first + 10 * (step % _YEARS)), rate(value))


def all_claims(lines: Sequence[Form], version: str) -> Form:
    """The public triangles, which have fewer years."""
    form = Form(layout("S.19.01.21", version), public=True)
    older = range(_YEARS - _PUBLIC_YEARS + 1)

    def total(cells: Sequence[tuple[str, str]]) -> TemplateCell | None:
        terms = [term for line in lines for term in line.terms(tuple((1, cell) for cell in cells))]
        return added(terms) or (terms[0][2] if terms else None)

    for row, column in form.layout.slots:
        if row != "R0100" and (column != "C0180" and (row, column) != ("R0260", "C0170")):
            form.put(row, column, total([(row, column)]))
    form.fill("R0100", "C0110 C0170", total([(row_code(100 + 10 * step), "C0170") for step in older]))
    form.put("R0100", "C0300", total([(row_code(100 + 10 * step), column_code(350 - 10 * step)) for step in older]))
    form.put("R0100", "C0360", total([(row_code(100 + 10 * step), "C0360") for step in older]))
    form.add_up()
    return form
