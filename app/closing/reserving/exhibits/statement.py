"""The standard exhibit of the reserves, by origin and by segment, and the run-off of the earlier ones."""

from collections.abc import Iterator, Mapping

import numpy as np

from app.closing.reserving.calculate.statement import WHOLE, ReserveStatement
from app.engine.arrays import Amounts, Mask
from app.language import N_, _
from app.model.exhibits import Cell, Column, Row, TableExhibit, Term, in_unit, row, total

Line = dict[str, float]  # by column; NaN is unknown

_TITLES = {
    "premium": N_("Premiums"),
    "latest": N_("Paid to date"),
    "case_reserves": N_("Case reserves"),
    "ibnr": N_("IBNR"),
    "ultimate": N_("Ultimate"),
    "loss_ratio": N_("Loss ratio"),
    "previous_ultimate": N_("Previous ultimate"),
    "reserve": N_("Reserve"),
    "booked": N_("Booked reserve"),
    "surplus": N_("Booked less reserve"),
}
_IN_HEALTH = {"premium": N_("Contributions"), "loss_ratio": N_("Benefits / contributions")}
_IF_KNOWN = ("case_reserves", "previous_ultimate", "surplus")  # she types in the others that may be blank
_EXPLAINED = ("latest", "case_reserves", "ibnr", "ultimate", "reserve", "booked", "surplus")


def figure_name(key: str, segment: str = "") -> str:
    return f"reserving.{key}.segment.{segment}" if segment else f"reserving.{key}"


def _amounts(statement: ReserveStatement) -> dict[str, Amounts]:
    reserving, case_reserves = statement.reserving, statement.case_reserves
    unknown = np.full(len(reserving.reserves), np.nan)
    earlier = statement.earlier if statement.previous else None
    return {
        "premium": statement.premiums,
        "latest": reserving.triangle.latest,
        "case_reserves": unknown if case_reserves is None else case_reserves,
        "ibnr": statement.ibnr,
        "ultimate": reserving.ultimates,
        "previous_ultimate": earlier[0] + earlier[1] if earlier else unknown,
        "reserve": reserving.reserves,
    }


def _lines(amounts: Mapping[str, Amounts], groups: Mask, booked: Amounts) -> list[Line]:
    """One for each group of rows. A sum takes what is known, and a ratio the rows that have their premium."""
    priced = np.where(np.isnan(amounts["premium"]), np.nan, amounts.get("priced", amounts["ultimate"]))
    table = {**amounts, "priced": priced}
    values = np.column_stack(list(table.values()))
    sums = np.where(groups @ ~np.isnan(values), groups @ np.nan_to_num(values), np.nan)
    lines = [dict(zip(table, cells, strict=True)) for cells in sums.tolist()]
    for line, amount in zip(lines, booked.tolist(), strict=True):
        line["loss_ratio"] = line["priced"] / line["premium"] if line["premium"] > 0 else np.nan
        line["booked"], line["surplus"] = amount, amount - line["reserve"]
    return lines


def _groups(statement: ReserveStatement) -> Iterator[tuple[Cell, Mask]]:
    """Each origin, each year after its months or quarters, and all."""
    origins = statement.reserving.triangle.origins
    alone = np.eye(len(origins), dtype=bool)
    for year, rows in statement.years.items():
        yield from ((origins[index], alone[index]) for index in np.flatnonzero(rows))
        if year not in origins:
            yield Term(year, _("Total {year}").format(year=year)), rows
    yield total(), np.ones(len(origins), dtype=bool)


def key_of(label: Cell) -> str:
    return str(label.key if isinstance(label, Term) else label)


def _columns(first: Column, lines: list[Line], is_health: bool) -> list[Column]:
    titles = _TITLES | (_IN_HEALTH if is_health else {})
    kept = [key for key in titles if key not in _IF_KNOWN or any(line[key] == line[key] for line in lines)]
    return [first, *(Column(key, _(titles[key]), "percent" if key == "loss_ratio" else "amount") for key in kept)]


def _row(label: Cell, line: Line, columns: list[Column], segment: str | None) -> Row:
    """`segment` is the one whose figures the row shows, or blank for those of all segments."""
    named = {index: one.key for index, one in enumerate(columns) if one.key in _EXPLAINED and segment is not None}
    figures = {index: figure_name(key, segment or "") for index, key in named.items()}
    return row(label, *(line[one.key] for one in columns[1:]), strong=isinstance(label, Term), figures=figures)


def statement_by_origin(statement: ReserveStatement, is_health: bool, unit: str) -> TableExhibit:
    labels, groups = zip(*_groups(statement), strict=True)
    booked = statement.booked()
    lines = _lines(_amounts(statement), np.array(groups), np.array([booked.get(key_of(one), np.nan) for one in labels]))
    columns = _columns(Column("origin", _("Origin"), "text"), lines, is_health)
    rows = [
        _row(label, line, columns, (statement.inputs.segment or None) if line is lines[-1] else None)
        for label, line in zip(labels, lines, strict=True)
    ]
    note = _("Gross, undiscounted, before expenses. A total's ratio takes the origins that have a premium.")
    if statement.case_reserves is None:
        note += " " + _("No case reserves are given at this date, so the IBNR holds the whole reserve.")
    return TableExhibit("statement", in_unit(_("Reserves by origin"), unit), columns, rows, note)


def statement_by_segment(statements: Mapping[str, ReserveStatement], unit: str) -> TableExhibit:
    lines = []
    for one in statements.values():
        everything = np.ones((1, len(one.reserving.reserves)), dtype=bool)
        lines += _lines(_amounts(one), everything, np.array([one.booked().get(WHOLE, np.nan)]))
    amounts = {key: np.array([line[key] for line in lines]) for key in lines[0]}
    # A total of some segments' books could not be set against the reserve of all.
    (whole,) = _lines(amounts, np.ones((1, len(lines)), dtype=bool), amounts["booked"].sum(keepdims=True))
    columns = _columns(Column("segment", _("Segment"), "text"), lines, is_health=False)
    rows = [_row(name, line, columns, name) for name, line in zip(statements, lines, strict=True)]
    note = _("Segments that have a triangle. Where no case reserves are given, the IBNR holds the whole reserve.")
    title = in_unit(_("Reserves by segment"), unit)
    return TableExhibit("reserves_by_segment", title, columns, [*rows, _row(total(), whole, columns, "")], note)


def run_off_table(statement: ReserveStatement, unit: str) -> Iterator[TableExhibit]:
    if not statement.earlier:
        return
    (paid, opening), reserving, booked = statement.earlier, statement.reserving, statement.booked("booked_before")
    followed = ~np.isnan(opening)
    groups: list[tuple[Cell, Mask]] = [(year, rows & followed) for year, rows in statement.years.items()]
    rows = []
    for label, chosen in [*groups, (total(), followed)]:
        if chosen.any():
            before, now = opening[chosen].sum(), reserving.reserves[chosen].sum()
            since, books = (reserving.triangle.latest - paid)[chosen].sum(), booked.get(key_of(label), np.nan)
            gain = before - since - now
            share = gain / before if before > 0 else None
            rows.append(
                row(label, before, since, now, gain, share, books, books - since - now, strong=label == total())
            )
    columns = [
        Column("origin", _("Origin"), "text"),
        Column("opening", _("Opening reserve")),
        Column("paid", _("Paid since")),
        Column("reserve", _("Reserve today")),
        Column("gain", _("Run-off gain")),
        Column("share", _("Gain / opening reserve"), "percent"),
        Column("booked_before", _("Booked before")),
        Column("booked_gain", _("Gain on the books")),
    ]
    if statement.previous:
        note = _("The opening reserve is the previous closing's.")
    else:
        note = _("With no previous closing, the opening reserve is the paid chain ladder on the data of a year ago.")
    note += " " + _("The gain is the opening reserve, less what was paid since, less today's reserve.")
    yield TableExhibit("run_off", in_unit(_("Run-off of the earlier reserves"), unit), columns, rows, note)
