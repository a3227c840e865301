"""Construction claims: a triangle by site year, or a listing that gives it with those by occurrence."""

from dataclasses import replace
from typing import Any

import numpy as np

from app.closing.reserving.readers import TriangleReader, named_segment, stated_form, with_triangle
from app.engine.arrays import Amounts
from app.files.claims import CLAIMS
from app.files.limits import check_periods, check_segments
from app.files.messages import ReadingNotices
from app.files.reader import Reader, Sign, prepared
from app.files.reading import UNSTATED, Reading, some
from app.files.sheets.sheet import Sheet
from app.files.tables.rows import table_from
from app.files.triangles import shapes
from app.files.triangles.amounts import check_form, triangles_from
from app.language import _
from app.model.closing import VALUATION_DATE, Closing
from app.model.errors import InputError
from app.model.parsing import fold
from app.model.tables import Table, TriangleTable
from app.studies.construction.inputs import SITE_CLAIMS, SITE_YEARS
from app.studies.construction.messages import ConstructionNotices

_YEARS = ("site_year", "occurrence_year", "year")
_NUMBERED = replace(SITE_CLAIMS, columns=(*SITE_CLAIMS.columns, CLAIMS.column("claim_number")))


def _check_lines(table: Table) -> None:
    for index, row in enumerate(table.rows):
        if blank := next((key for key in _YEARS if key not in row), None):
            text = _("This cell is empty. Fill it in ({expected}), or delete the row.")
            raise InputError(text.format(expected=SITE_CLAIMS.column(blank).expects()), table.place(index, blank))
        site, occurrence, year = (int(str(row[key])) for key in _YEARS)
        if not site <= occurrence <= year:
            text = _("A site opens, then a claim occurs, then it is booked. Correct the years of this line.")
            raise InputError(text, table.place(index, "occurrence_year" if occurrence < site else "year"))


def _check_reserves(table: Table, last: int, reading: Reading) -> None:
    """A listing of movements gives the reserve after each of them, and none in a year when nothing moves."""
    rows: list[Any] = list(table.rows)
    reserves: dict[tuple[Any, str, int], float] = {}
    for index, row in enumerate(rows):
        if "claim_number" not in row or row["year"] > last:
            continue
        key = (row.get("segment"), row["site_year"], row["occurrence_year"]), row["claim_number"], row["year"]
        if key in reserves and "outstanding" in row and reserves[key]:
            text = _("Claim {name} has several case reserves in {year}. Keep only that of the end of the year.")
            raise InputError(text.format(name=key[1], year=key[2]), table.place(index, "outstanding"))
        reserves[key] = row.get("outstanding", reserves.get(key, 0.0))
    lapsed = [
        claim
        for (origin, claim, year), reserve in reserves.items()
        if reserve and year < last and (origin, claim, year + 1) not in reserves
    ]
    if lapsed:
        reading.note(ConstructionNotices.site_reserves_lapsed, claims=some(list(dict.fromkeys(lapsed))))


def _triangles(rows: list[Any], last: int, reading: Reading) -> dict[str, TriangleTable]:
    site, occurrence, year = (np.array([row[key] for row in rows]) for key in _YEARS)
    paid, outstanding, recovered = (
        np.array([row.get(key, 0.0) for row in rows]) for key in ("paid", "outstanding", "recovered")
    )
    check_periods(last - int(site.min()) + 1, reading.place)

    def added_up(origins: Any, periods: Any, amounts: Amounts) -> Amounts:
        cells = np.zeros((last - origins.min() + 1,) * 2)
        np.add.at(cells, (origins - origins.min(), periods - origins), amounts)
        return cells

    found = {"paid": added_up(occurrence, year, paid).cumsum(axis=1)}
    if outstanding.any():
        found["incurred"] = found["paid"] + added_up(occurrence, year, outstanding)
        if not outstanding[year == last].any():
            reading.note(ConstructionNotices.no_closing_case_reserves, year=str(last))
        elif not outstanding[year < last].any() and occurrence.min() < last:
            reading.note(ConstructionNotices.no_earlier_case_reserves, year=str(last))
    if recovered.any():
        found["recoveries"] = added_up(occurrence, year, recovered).cumsum(axis=1)
    found[SITE_YEARS.name] = added_up(site, occurrence, paid + outstanding * (year == last))
    return {kind: _as_table(cells, last) for kind, cells in found.items()}


def _as_table(cells: Amounts, last: int) -> TriangleTable:
    size = len(cells)
    amounts = tuple((*row[: size - index], *[None] * index) for index, row in enumerate(cells.tolist()))
    origins, developments = range(last - size + 1, last + 1), range(1, size + 1)
    return TriangleTable(tuple(map(str, origins)), tuple(map(str, developments)), amounts)


class SiteYearsReader(TriangleReader):
    def read(self, closing: Closing, sheet: Sheet, segment: str, reading: Reading) -> Closing:
        """They are kept as increments. In a closing, the form of the other triangles says nothing of theirs."""
        sheet = prepared(sheet, reading)
        own = {key: text for key, text in reading.options.items() if key.startswith("site_years") or not reading.scope}
        form = replace(reading, options=own).option("amounts")
        found = triangles_from(sheet, SITE_YEARS.name, reading, lambda _name: form or "incremental")
        if len({kind for kind, _name in found}) > 1:
            raise InputError(_("The file gives several amounts by site year. Keep one column."), reading.place)
        for (_kind, name), triangle in found.items():
            if form is None and shapes.looks_cumulative(triangle.amounts):
                text = _("The amounts rise along the rows, as cumulative ones do. Say how they are given.")
                raise reading.question("amounts", text)
            check_form(triangle, form or "incremental", reading)
            if form == "cumulative":
                increments = shapes.restated(triangle, "incremental")
                known = [sum(one is not None for one in row) for row in increments.amounts]
                if shapes.known_cells(triangle.amounts) != known:
                    text = _("A cumulative amount by site year is missing before a known one. Fill it in.")
                    raise InputError(text, reading.place)
                triangle = increments
            closing = closing.with_triangle(SITE_YEARS.name, named_segment(closing, name or segment, reading), triangle)
        return closing


class SiteClaimsReader(Reader):
    sign, of_a_segment = Sign.SPECIAL_CLAIMS, True

    def recognises(self, sheet: Sheet) -> bool:
        return self.has_columns(sheet, UNSTATED)

    def read(self, closing: Closing, sheet: Sheet, segment: str, reading: Reading) -> Closing:
        table, day = table_from(prepared(sheet, reading), _NUMBERED, reading), closing[VALUATION_DATE]
        _check_lines(table)
        rows: list[Any] = list(table.rows)
        if not any(key in row for row in rows for key in ("paid", "outstanding")):
            raise InputError(_("The listing has no payments or case reserves. Check its headers."), reading.place)
        last = day.year if day else max(row["year"] for row in rows)
        if later := sum(row["year"] > last for row in rows):
            reading.note(ConstructionNotices.site_claims_later, count=later, year=str(last))
        _check_reserves(table, last, reading)
        recovered = [row["recovered"] for row in rows if row.get("recovered")]
        if recovered and max(recovered) < 0:
            reading.note(ReadingNotices.recoveries_signed)
            rows = [{**row, "recovered": -row.get("recovered", 0.0)} for row in rows]
        groups: dict[str, list[Any]] = {}
        for row in (row for row in rows if row["year"] <= last):
            groups.setdefault(fold(row.get("segment", segment)), []).append(row)
        check_segments(len(groups), reading.place)
        for own in groups.values():
            name = named_segment(closing, own[0].get("segment", segment), reading)
            triangles = _triangles(own, last, reading)
            for kind in ("paid", "incurred", "recoveries"):
                closing = closing.with_triangle(kind, name, None)
            by_site = replace(triangles.pop(SITE_YEARS.name), file=sheet.file)
            closing = closing.with_triangle(SITE_YEARS.name, name, by_site)
            for kind, triangle in triangles.items():
                form = "cumulative" if stated_form(closing, name) else None
                closing = with_triangle(closing, (kind, name), replace(triangle, file=sheet.file), form, reading)
            paid = float(sum(row.get("paid", 0) for row in own))
            reading.note(ConstructionNotices.site_claims_read, name=name, count=len(own), amount=paid, year=str(last))
        return closing


READERS = (SiteYearsReader(SITE_YEARS), SiteClaimsReader(SITE_CLAIMS))
