"""The exhibits of the Data step: the checks, what they found, and the account of each claims listing."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from app.closing.quality.calculate import CHECKS, Anomalies, Anomaly
from app.closing.quality.messages import QualityNotices, table_name
from app.closing.reserving.inputs.tables import INCURRED
from app.engine.notices import Notice
from app.files.messages import REJECTIONS
from app.language import N_, _
from app.model.display import show_date
from app.model.exhibits import Column, Exhibit, TableExhibit, Term, in_unit, row
from app.model.results import Results

_MOST_FINDINGS = 2000

_MEANINGS = {
    "holes": N_("An empty cell before a known one."),
    "negative_increments": N_("Cumulative paid claims fall."),
    "outliers": N_("A link ratio is far from the others of its step."),
    "paid_above_incurred": N_("The case reserves would be negative."),
    "unit_mismatch": N_("Two tables differ too much in size."),
    "stops_early": N_("The last diagonal is an older one."),
}
_COMPARED = {
    "negative_increments": N_("The period before"),
    "outliers": N_("With the median link ratio"),
    "paid_above_incurred": INCURRED.label,
}


def data_exhibits(results: Results, unit: str) -> list[Exhibit]:
    found = results[Anomalies]
    exhibits: list[Exhibit] = [_checks(found), *([_findings(found, unit)] if found else [])]
    return exhibits + listing_exhibits(results.notices)


def _checks(found: Sequence[Anomaly]) -> TableExhibit:
    counts = Counter(one.check for one in found)
    columns = [
        Column("check", _("Check"), "text"),
        Column("findings", _("Findings"), "integer"),
        Column("meaning", _("Meaning"), "text"),
    ]
    rows = [
        row(Term(check, _(label)), counts[check], _(_MEANINGS[check]), strong=check in counts)
        for check, label in CHECKS.items()
    ]
    return TableExhibit("data_quality", _("Data quality"), columns, rows)


def _findings(found: Sequence[Anomaly], unit: str) -> TableExhibit:
    columns = [
        Column("check", _("Check"), "text"),
        Column("segment", _("Segment"), "text"),
        Column("table", _("Table"), "text"),
        Column("origin", _("Origin"), "text"),
        Column("period", _("Period"), "text"),
        Column("amount", _("Amount")),
        Column("expected", _("Compared with")),
        Column("basis", _("Which is"), "text"),
    ]
    rows = []
    for one in found[:_MOST_FINDINGS]:
        where = one.segment, _table(one.table), one.origin, show_date(one.day) if one.day else one.period
        basis = _table(one.other) if one.other else _(_COMPARED.get(one.check, ""))
        rows.append(row(Term(one.check, _(CHECKS[one.check])), *where, one.amount, one.expected, basis))
    note = _("Only the first {count} are listed.").format(count=len(rows)) if len(found) > len(rows) else ""
    return TableExhibit("data_findings", in_unit(_("Findings"), unit), columns, rows, note)


def _table(name: str) -> Term:
    return Term(name, table_name(name))


def listing_exhibits(notices: Sequence[Notice]) -> list[Exhibit]:
    accounts: list[Any] = [item.details for item in notices if item.code == QualityNotices.listing_reconciled.code]
    rejections = [item for item in notices if item.code in REJECTIONS]
    return [*([_reconciliation(accounts)] if accounts else []), *([_rejected(rejections)] if rejections else [])]


def _reconciliation(accounts: list[Any]) -> TableExhibit:
    rows = []
    for one in accounts:
        used = one["lines"] - one["rejected_lines"] - one["later_lines"]
        gap = one["total"] - one["rejected"] - one["later"] - one["recoveries"] - one["paid"]
        steps = (
            (Term("file", _("In the file")), one["lines"], one["total"]),
            (Term("rejected", _("Less rejected lines")), one["rejected_lines"], one["rejected"]),
            (Term("later", _("Less lines after the cut-off date")), one["later_lines"], one["later"]),
            (Term("recoveries", _("Less recoveries")), None, one["recoveries"]),
            (Term("triangles", _("In the paid triangles")), used, one["paid"]),
            (Term("difference", _("Unexplained difference")), None, round(gap, 2)),
        )
        rows += [row(*step, one["source"], strong=step[0].key in ("file", "triangles")) for step in steps]
    columns = [
        Column("item", _("Payments"), "text"),
        Column("lines", _("Lines"), "integer"),
        Column("amount", _("Amount")),
        Column("source", _("Source"), "text"),
    ]
    note = _("In the unit of the file.")
    return TableExhibit("listing_reconciliation", _("Reconciliation to the listing"), columns, rows, note)


def _rejected(rejections: list[Notice]) -> TableExhibit:
    details: list[tuple[str, Any]] = [(item.code, item.details) for item in rejections]
    lines = sorted(
        (one["source"], line, code, text)
        for code, one in details
        for line, text in zip(one["lines"], one.get("texts", ()), strict=False)
    )
    columns = [
        Column("line", _("Line"), "integer"),
        Column("reason", _("Why it was rejected"), "text"),
        Column("text", _("As written"), "text"),
        Column("source", _("Source"), "text"),
    ]
    rows = [row(line, Term(code, _(REJECTIONS[code][0])), text, source) for source, line, code, text in lines]
    cut = sum(one["count"] for _code, one in details) > len(rows)
    note = _("Only the first {count} are listed.").format(count=len(rows)) if cut else ""
    return TableExhibit("listing_rejected", _("Rejected lines"), columns, rows, note)
