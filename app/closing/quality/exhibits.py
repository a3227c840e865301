"""The exhibits of the Data step: the checks, what they found, and the account of each claims listing."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from app.closing.quality.calculate import Anomalies, Anomaly
from app.closing.quality.messages import CHECK_OF, QualityNotices
from app.closing.reserving.inputs.tables import INCURRED
from app.engine.notices import Notice
from app.files.claims import CLAIMS_KINDS
from app.files.messages import REJECTIONS
from app.language import N_, _
from app.model.display import show_date
from app.model.exhibits import Column, Exhibit, TableExhibit, Term, in_unit, row
from app.model.results import Results

_MOST_FINDINGS = 2000

_CHECKS = {
    "holes": (N_("Holes"), N_("An empty cell before a known one.")),
    "negative_increments": (N_("Negative increments"), N_("Cumulative paid claims fall.")),
    "outliers": (N_("Outliers"), N_("A link ratio is far from the others of its step.")),
    "paid_above_incurred": (N_("Paid above incurred"), N_("The case reserves would be negative.")),
    "stops_early": (N_("Stops before the valuation date"), N_("The last diagonal is an older one.")),
    "duplicates": (N_("Duplicates"), N_("Lines stand twice.")),
    "unusual": (N_("Unusual values"), N_("A value is far from its neighbours, or from what is usual.")),
    "unit_mismatch": (N_("Likely unit mismatch"), N_("Two tables differ too much in size.")),
    "shape": (N_("Shape of the triangles"), N_("An origin is missing, or is unlike the others.")),
    "reserves": (N_("Plausibility of the reserves"), N_("A reserve is negative, or under the case reserves.")),
    "accounts": (
        N_("Agreement with the accounts"),
        N_("Investments, provisions, premiums or claims are far from them."),
    ),
    "previous": (
        N_("Agreement with the previous closing"),
        N_("An amount changed in order of size, or the past was rewritten."),
    ),
}
_COMPARED = {
    "negative_increments": N_("The period before"),
    "outliers": N_("With the median link ratio"),
    "paid_above_incurred": INCURRED.label,
}


def data_exhibits(results: Results, unit: str) -> list[Exhibit]:
    found, doubts = results[Anomalies], [one for one in results.notices if one.code in CHECK_OF]
    exhibits: list[Exhibit] = [
        _checks(Counter([*(one.check for one in found), *(CHECK_OF[one.code] for one in doubts)]))
    ]
    exhibits += [_findings(found, unit)] if found else []
    return exhibits + listing_exhibits(results.notices)


def _checks(counts: Counter[str]) -> TableExhibit:
    columns = [
        Column("check", _("Check"), "text"),
        Column("findings", _("Findings"), "integer"),
        Column("meaning", _("Meaning"), "text"),
    ]
    rows = [
        row(Term(check, _(label)), counts[check], _(meaning), strong=check in counts)
        for check, (label, meaning) in _CHECKS.items()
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
        where = (
            one.segment,
            Term(one.table, _(CLAIMS_KINDS[one.table])),
            one.origin,
            show_date(one.day) if one.day else one.period,
        )
        basis = _(_COMPARED[one.check]) if one.check in _COMPARED else ""
        rows.append(row(Term(one.check, _(_CHECKS[one.check][0])), *where, one.amount, one.expected, basis))
    note = _("Only the first {count} are listed.").format(count=len(rows)) if len(found) > len(rows) else ""
    return TableExhibit("data_findings", in_unit(_("Findings"), unit), columns, rows, note)


def listing_exhibits(notices: Sequence[Notice]) -> list[Exhibit]:
    accounts: list[Any] = [item.details for item in notices if item.code == QualityNotices.listing_reconciled.code]
    rejections = [item for item in notices if item.code in REJECTIONS]
    return [*([_reconciliation(accounts)] if accounts else []), *([_rejected(rejections)] if rejections else [])]


def _reconciliation(accounts: list[Any]) -> TableExhibit:
    rows = []
    for one in accounts:
        used = one["lines"] - one["rejected_lines"] - one["later_lines"]
        gap = one["total"] - one["rejected"] - one["later"] - one["recoveries"] - one["paid"]
        superseded = one.get("superseded", 0.0)
        steps = (
            (Term("file", _("In the file")), one["lines"], one["total"]),
            (Term("rejected", _("Less rejected lines")), one["rejected_lines"], one["rejected"]),
            (Term("later", _("Less lines after the cut-off date")), one["later_lines"], one["later"]),
            (Term("recoveries", _("Less recoveries")), None, one["recoveries"]),
            *(
                [(Term("superseded", _("Less totals that a later line replaces")), None, superseded)]
                if superseded
                else []
            ),
            (Term("triangles", _("In the paid triangles")), used, one["paid"]),
            (Term("difference", _("Unexplained difference")), None, round(gap - superseded, 2)),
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
