"""The tables of large claims."""

from collections.abc import Iterator, Mapping

import numpy as np

from app.closing.large_claims.calculate import LargeReserve
from app.closing.large_claims.inputs import LAWS
from app.closing.reinsurance.calculate.cover import Reinsurance
from app.closing.reserving.calculate.segments import ReservedSegments
from app.closing.reserving.exhibits.statement import figure_name
from app.engine.treaties.laws import LAWS as LAW_CLASSES
from app.engine.treaties.laws import Pareto
from app.language import _
from app.model.exhibits import Column, TableExhibit, Term, in_unit, row

_MOST_LISTED = 100  # of a segment's claims


def large_claim_exhibits(reserved: ReservedSegments, programme: Reinsurance, unit: str) -> Iterator[TableExhibit]:
    if large := {name: one.large for name, one in reserved.by_segment.items() if one.large}:
        yield _reserves(reserved, large, unit)
        yield _register(large, programme, unit)
    if any(one.unreported for one in large.values()):
        yield _unreported(large, unit)


def _reserves(reserved: ReservedSegments, large: Mapping[str, LargeReserve], unit: str) -> TableExhibit:
    rows = []
    for name, own in large.items():
        whole, figure = own.whole, figure_name("reserve", name)
        counts = np.bincount(own.rows[own.rows >= 0], minlength=len(whole.reserves))
        late = own.unreported.counts if own.unreported else np.zeros(len(counts))
        reserves = reserved.by_segment[name].reserving.reserves, own.known_apart.sum(1), own.unreported_apart.sum(1)
        cells = np.column_stack([counts, late, *reserves, whole.reserves])
        rows.append(row(name, *cells.sum(axis=0), strong=True, figure=figure))
        rows += [row(origin, *one, indent=1) for origin, one in zip(whole.triangle.origins, cells, strict=True)]
    columns = [
        Column("origin", _("Segment and origin"), "text"),
        Column("count", _("Large claims"), "integer"),
        Column("unreported_count", _("Number unreported"), "number"),
        Column("triangle", _("Triangle's reserve")),
        Column("known", _("Known large claims")),
        Column("unreported", _("Unreported large claims")),
        Column("reserve", _("Reserve")),
    ]
    note = _("Gross and undiscounted. What a capped or whole triangle keeps of large claims is in its own reserve.")
    return TableExhibit("large_claims.reserves", in_unit(_("Reserve with large claims"), unit), columns, rows, note)


def _register(large: Mapping[str, LargeReserve], programme: Reinsurance, unit: str) -> TableExhibit:
    rows = []
    for name, own in large.items():
        register, outstanding = own.register, own.future.sum(axis=1)
        recovered, none = programme.large_claims.get(name), np.zeros(len(outstanding))
        ceded, by_layers = (recovered.outstanding, recovered.by_layers) if recovered else (none, none)
        amounts = [register.paid, register.incurred - register.paid, register.ultimates, outstanding]
        cells = np.column_stack([*amounts, ceded - by_layers, by_layers, outstanding - ceded])
        rows.append(row(name, None, *cells.sum(axis=0), None, strong=True))
        order = np.lexsort((-register.ultimates, -outstanding))
        claims, reasons = register.cells("claim"), register.cells("reason")
        for one in order[:_MOST_LISTED].tolist():
            rows.append(row(claims[one], str(register.occurred[one] // 12), *cells[one], reasons[one], indent=1))
        if len(others := order[_MOST_LISTED:]):
            label = Term("others", _("{count} other claims").format(count=len(others)))
            rows.append(row(label, None, *cells[others].sum(axis=0), None, indent=1))
    columns = [
        Column("claim", _("Claim"), "text"),
        Column("year", _("Year"), "text"),
        Column("paid", _("Paid to date")),
        Column("case_reserve", _("Case reserve")),
        Column("ultimate", _("Ultimate")),
        Column("outstanding", _("To pay")),
        Column("proportional", _("Proportional treaties")),
        Column("layers", _("Layers")),
        Column("net", _("Net")),
        Column("reason", _("Reason"), "text"),
    ]
    note = _("Undiscounted. The treaties' columns are what their terms give on what is still to pay.")
    return TableExhibit("large_claims.register", in_unit(_("Large claims, gross and net"), unit), columns, rows, note)


def _unreported(large: Mapping[str, LargeReserve], unit: str) -> TableExhibit:
    rows = []
    for name, own in large.items():
        if late := own.unreported:
            key = next(key for key, kind in LAW_CLASSES.items() if isinstance(late.law, kind))
            alpha, count = late.law.shape if isinstance(late.law, Pareto) else None, late.counts.sum()
            cells = late.law.threshold, late.frequency, Term(key, _(LAWS[key])), alpha, late.mean, count
            rows.append(row(name, *cells, count * late.mean))
    columns = [
        Column("segment", _("Segment"), "text"),
        Column("threshold", _("Threshold")),
        Column("frequency", _("Claims a year"), "number"),
        Column("law", _("Severity law"), "text"),
        Column("alpha", _("Pareto alpha"), "number"),
        Column("mean", _("Mean cost")),
        Column("count", _("Number unreported"), "number"),
        Column("cost", _("Cost from the first euro")),
    ]
    return TableExhibit("large_claims.unreported", in_unit(_("Unreported large claims"), unit), columns, rows)
