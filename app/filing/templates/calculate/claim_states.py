"""S.20.01, claims by their state at both ends of the year, and S.21.01, claims by their size."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from math import ceil
from typing import Any

from app.filing.templates.calculate.forms import Form, known, unknown
from app.filing.templates.calculate.sources import FilingSources, column_code, row_code
from app.filing.templates.detail_inputs import CLAIM_LISTING
from app.language import N_
from app.model.closing import UNIT

Claims = list[tuple[int, Mapping[str, Any]]]  # each with its row

_YEARS, _BRACKETS = 15, 20
_COVERED = 0.9  # of the non-life provisions, by Article 13 of Implementing Regulation 2023/894
_WIDTHS = (5e3, 5e4, 2.5e5, 1e6, 5e6)  # of a bracket, in euros
_MISSING = N_("Enter this line's claims in the claims of the return.")
_MISDATED = N_("A claim of this line is reported before it occurs, or after the year-end. Correct its years.")
# By state at the start and at the end: the columns of the number, the opening reserve, payments and closing reserve.
_COLUMNS = {
    ("open", "open"): (20, 30, 40, 50),
    ("open", "paid"): (60, 70, 80, 0),
    ("open", "unpaid"): (90, 100, 0, 0),
    ("new", "open"): (110, 0, 120, 130),
    ("new", "paid"): (140, 0, 150, 0),
    ("new", "unpaid"): (160, 0, 0, 0),
    ("reopened", "open"): (170, 0, 180, 190),
    ("reopened", "paid"): (200, 0, 210, 0),
}
_MEASURES = ("count", "opening_reserve", "paid_in_year", "closing_reserve")


def claims_by_state(sources: FilingSources) -> Iterator[Form]:
    return _forms(sources, "S.20.01.01", ("R0160 R0170", "C0020..C0210"), _states)


def claims_by_size(sources: FilingSources) -> Iterator[Form]:
    return _forms(sources, "S.21.01.01", ("R0300", "C0050 C0060"), _sizes)


def _forms(
    sources: FilingSources, template: str, totals: tuple[str, str], fill: Callable[[Form, FilingSources, Claims], None]
) -> Iterator[Form]:
    lines, year = (
        {one.name: one.line.number for one in sources.undertaking.segments},
        sources.closing.valuation_date.year,
    )
    listed, needed = defaultdict[int, Claims](list), _main_lines(sources)
    for index, row in enumerate(sources.closing[CLAIM_LISTING].filled()):
        listed[lines[row["segment"]]].append((index, row))
    for line in (line for line in range(1, 13) if line in listed or line in needed):
        form, claims = sources.form(template, str(line)), listed[line]
        if claims and all(row["origin"] <= row["reported"] <= year for _index, row in claims):
            fill(form, sources, claims)
        else:
            form.fill(*totals, unknown(_MISDATED if claims else _MISSING))
        form.add_up()
        yield form


def _main_lines(sources: FilingSources) -> list[int]:
    """The largest direct lines, until they make 90 % of the provisions."""
    gross = sources.undertaking.best_estimate.gross[:, 0]
    direct = (line for line in sources.undertaking.lines if line <= 12)
    sizes = {line: abs(float(gross[sources.in_lines([line])].sum())) for line in direct}
    found, covered = [], 0.0
    for line in sorted(sizes, key=lambda line: -sizes[line]):
        if covered < _COVERED * sum(sizes.values()):
            found.append(line)
            covered += sizes[line]
    return found


def _states(form: Form, sources: FilingSources, claims: Claims) -> None:
    year, groups = sources.closing.valuation_date.year, defaultdict[tuple[int, str, str], Claims](list)
    for index, row in claims:
        start = "new" if row["reported"] == year else "open" if row["opening_reserve"] else "reopened"
        # A claim that earlier years paid is ended with payments; without any movement it was closed already.
        has_paid = row["paid_in_year"] or (start == "open" and row["paid_before"])
        end = "open" if row["closing_reserve"] else "paid" if has_paid else "unpaid"
        groups[min(year - row["origin"], _YEARS), start, end].append((index, row))
    how = N_("These claims of the listing. One is open while it has a case reserve.")
    for age in range(_YEARS + 1):
        for states, columns in _COLUMNS.items():
            own = groups.get((age, *states), [])
            rows = {CLAIM_LISTING.name: tuple(index for index, _row in own)}
            for column, key in zip(columns, _MEASURES, strict=True):
                entry = known(sum(row[key] for _index, row in own), how, rows=rows)
                form.put(row_code(160 - 10 * age if age else 170), column_code(column), entry)


def _sizes(form: Form, sources: FilingSources, claims: Claims) -> None:
    def incurred(row: Mapping[str, Any]) -> float:
        return float(row["paid_before"] + row["paid_in_year"] + row["closing_reserve"])

    year, unit = sources.closing.valuation_date.year, sources.closing[UNIT]
    claims = [(index, row) for index, row in claims if year - row["origin"] < _YEARS and incurred(row) > 0]
    largest = max((unit * incurred(row) / row["count"] for _index, row in claims), default=0.0)
    width = next((one for one in _WIDTHS if largest <= _BRACKETS * one), _WIDTHS[-1]) / unit
    groups = defaultdict[tuple[int, int], Claims](list)
    for index, row in claims:
        bracket = min(max(ceil(round(incurred(row) / row["count"] / width, 9)) - 1, 0), _BRACKETS)
        groups[bracket, year - row["origin"]].append((index, row))
    bounds = N_("Twenty equal brackets, of the narrowest usual width that holds the largest claim.")
    how = N_("These claims of the listing, by payments to date plus case reserve, if they cost anything.")
    for bracket in range(_BRACKETS + 1):
        code = row_code(10 + 10 * bracket)
        form.put(code, "C0030", known(bracket * width, bounds))
        form.put(code, "C0040", known((bracket + 1) * width, bounds))
        for age in range(_YEARS):
            own = groups.get((bracket, age), [])
            rows = {CLAIM_LISTING.name: tuple(index for index, _row in own)}
            form.put(code, column_code(50 + 20 * age), known(sum(row["count"] for _index, row in own), how, rows=rows))
            form.put(code, column_code(60 + 20 * age), known(sum(incurred(row) for _index, row in own), how, rows=rows))
