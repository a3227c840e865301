"""The templates in the language of the moment, and what to review before filing: checks, empty cells and origins."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date

from app.filing.templates.calculate.data_model import data_model
from app.filing.templates.calculate.filing import Filing
from app.filing.templates.calculate.forms import TO_TYPE, Address, Form, Option, TemplateCell, unknown
from app.filing.templates.calculate.layouts import Axis, Position, Slot, layout, translated
from app.filing.templates.calculate.typed import Finding
from app.filing.templates.calculate.values import answer_of, as_option, sheet_title
from app.language import N_, _
from app.model.closing import UNIT
from app.model.display import show_date, show_exactly, show_number, show_percent
from app.model.errors import InputError
from app.model.exhibits import Column, Row, TableExhibit, row
from app.model.figures import Figure, with_inputs_of_parts
from app.model.results import Results

LIMITS = N_("No file has been through EIOPA's own validation or the ACPR's portal. National templates are not covered.")
DECIMALS = {"amount": 0, "number": 0, "ratio": 2}
_LISTED = 6


def short_name(form: Form) -> str:
    return f"{form.layout.code} ({form.sheet})" if form.sheet else form.layout.code


def form_title(form: Form) -> str:
    title = f"{form.layout.code} · {translated(form.layout.title)}"
    return " · ".join((title, *sheet_title(form.layout, form.sheet)))


def return_basis(filing: Filing) -> str:
    return _("{kind}, in euros").format(kind=translated(filing.kind.label))


def form_basis(form: Form, filing: Filing) -> str:
    """What the template's header would say."""
    parts = [_("Public annex, in thousands of euros") if form.public else return_basis(filing)]
    if form.layout.code.startswith("S.19"):
        parts.append(_("by accident year, all currencies together"))
    if not form.public and form.layout.code.startswith(("S.25", "S.26")):
        parts.append(_("regular reporting, not under Article 112"))
    return ", ".join(parts)


def row_label(axis: Axis, filing: Filing) -> str:
    label = axis.labels[-1]
    if match := re.fullmatch(r"N(-\d+)?", label):
        return f"{label} ({filing.closing.valuation_date.year + int(match[1] or 0)})"
    if match := re.fullmatch(r"([A-Z]+(?:\.\d\d){3}) - .*", label):  # a row of S.01.01
        return f"{match[1]} · {translated(data_model(filing.version).titles.get(match[1], ''))}"
    return translated(label)


def headings(axis: Axis) -> str:
    return " › ".join(map(translated, axis.labels[:-1]))


def cell_value(entry: TemplateCell, kind: str, form: Form, filing: Filing) -> float | str | None:
    """Amounts in euros, or in thousands of them in the public annex."""
    value = entry.value
    if isinstance(value, float):
        euros = value * filing.closing[UNIT]
        return round(value, 12) + 0.0 if kind != "amount" else round(euros / (1000 if form.public else 1), 2) + 0.0
    if isinstance(value, tuple) and not isinstance(value, Option):
        return "; ".join(map(translated, value))
    return None if value is None else str(value)


def shown_value(entry: TemplateCell, slot: Slot, form: Form, filing: Filing) -> float | str | None:
    """With the label of an answer, and a date as she writes it."""
    with suppress(InputError, ValueError):
        if slot.answers and isinstance(entry.value, str):
            return str(as_option(answer_of(slot, entry.value)))
        if slot.type == "date" and isinstance(entry.value, str):
            return show_date(date.fromisoformat(entry.value))
    return cell_value(entry, slot.kind, form, filing)


def cell_text(value: float | str | None, kind: str) -> str:
    if isinstance(value, float):
        return (show_percent if kind == "ratio" else show_number)(value, DECIMALS.get(kind, 0))
    return value or ""


def checks_table(filing: Filing) -> TableExhibit:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for check in filing.checks:
        counts[check.label][check.status] += 1
    columns = [
        Column("check", _("Check"), "text"),
        Column("passed", _("Passed"), "integer"),
        Column("failed", _("Failed"), "integer"),
        Column("unknown", _("On an empty cell"), "integer"),
    ]
    rows = [
        row(_(label), own["passed"], own["failed"], own["unknown"], strong=bool(own["failed"]))
        for label, own in counts.items()
    ]
    note = _("These are Margelle's own checks. The supervisor will run EIOPA's, which are more.")
    return TableExhibit("templates.checks", _("Consistency checks"), columns, rows, note)


def failures_table(filing: Filing) -> TableExhibit:
    unit = filing.closing[UNIT]
    columns = [
        Column("check", _("Check"), "text"),
        Column("cell", _("Cell"), "text"),
        Column("found", _("Found (€)")),
        Column("expected", _("Expected (€)")),
    ]
    rows = [
        row(_(one.label), str(one.address), unit * (one.found or 0), unit * (one.expected or 0))
        for one in filing.checks
        if one.status == "failed"
    ]
    rows += [row(one.text, str(one.address), None, None) for one in filing.faults]
    return TableExhibit("templates.failures", _("Checks that fail"), columns, rows)


def empty_cells(filing: Filing) -> dict[tuple[str, str], list[Position]]:
    """By annual template and reason. The public annex only repeats them."""
    found = defaultdict(list)
    for form in filing.reported:
        for position in form.layout.slots:
            if (entry := form.entries.get(position)) and entry.value is None:
                found[short_name(form), entry.how].append(position)
    return found


def empty_cells_table(filing: Filing, in_full: bool = False) -> TableExhibit:
    columns = [
        Column("template", _("Template"), "text"),
        Column("count", _("Cells"), "integer"),
        Column("reason", _("Why they are empty"), "text"),
        Column("cells", _("Rows and columns"), "text"),
    ]
    rows: list[Row] = []
    for (name, reason), cells in empty_cells(filing).items():
        listed = list(_grouped(cells))
        shown = listed if in_full or len(listed) <= _LISTED else [*listed[:_LISTED], "…"]
        rows.append(row(name, len(cells), _(reason), "; ".join(shown)))
    for gap in (one for one in filing.gaps if ":" in one.address.row or filing.entry(one.address) is None):
        where = f"{gap.address.row} × {gap.address.column}"
        rows.append(row(short_name(filing.form(gap.address)), gap.cells, _(gap.reason), where))
    note = _("Margelle invents nothing. Complete the input tables, or type these cells.")
    return TableExhibit("templates.empty", _("Cells left empty"), columns, rows, note)


def _grouped(cells: Sequence[Position]) -> Iterator[str]:
    """Rows that lack the same columns go together."""
    by_row, by_columns = defaultdict(list), defaultdict(list)
    for code, column in cells:
        by_row[code].append(column)
    for code, columns in by_row.items():
        by_columns[" ".join(columns)].append(code)
    return (f"{' '.join(rows)} × {columns}" for columns, rows in by_columns.items())


def verdict(filing: Filing) -> str:
    counts = Counter(check.status for check in filing.checks)
    text = _("Version {version}. Checks passed: {passed}, failed: {failed}. Cells missing: {missing}.")
    failed, missing = counts["failed"] + len(filing.faults), sum(gap.cells for gap in filing.gaps)
    return text.format(version=filing.version, passed=counts["passed"], failed=failed, missing=missing)


def warnings(filing: Filing) -> list[str]:
    text = _("This return differs from the one that was locked. If that one was sent, say so in S.01.02, row R0210.")
    return [*filing.warnings, *[text] * filing.is_unmarked_correction]


def missing(filing: Filing) -> list[Finding]:
    several = _("{reason} Lines concerned: {count}.")
    return [
        Finding(gap.address, several.format(reason=_(gap.reason), count=gap.cells) if gap.cells > 1 else _(gap.reason))
        for gap in filing.gaps
    ]


def failures(filing: Filing) -> list[Finding]:
    text, unit = _("{check}: this does not hold. Found {found} €, expected {expected} €."), filing.closing[UNIT]
    found = []
    for one in (check for check in filing.checks if check.status == "failed"):
        amounts = {
            key: show_number(unit * (own or 0)) for key, own in (("found", one.found), ("expected", one.expected))
        }
        found.append(Finding(one.address, text.format(check=_(one.label), **amounts)))
    return found


def changes(filing: Filing) -> list[Finding]:
    text, found = _("It was {before}, and is {after}."), []
    for address, *values in filing.corrections:
        slot = layout(address.template, filing.version).slot(address.row, address.column)
        is_number = slot is not None and slot.kind != "text"
        before, after = (show_exactly(float(one)) if one and is_number else one or _("empty") for one in values)
        found.append(Finding(address, text.format(before=before, after=after)))
    return found


def answers(filing: Filing) -> list[Finding]:
    """For each template: whether it is reported, and why."""
    form, found = filing.forms[0], []
    for position in form.layout.slots:
        entry = form.entries.get(position) or unknown(TO_TYPE)
        found.append(Finding(form.address(*position), " · ".join(map(str, filter(None, (entry.value, _(entry.how)))))))
    return found


def in_words(findings: Iterable[Finding]) -> list[str]:
    return [_("{place}: {text}").format(place=one.address, text=one.text) for one in findings]


def cell_label(filing: Filing, address: Address) -> str:
    if (slot := layout(address.template, filing.version).slot(address.row, address.column)) is None:
        return ""
    return " › ".join(filter(None, (row_label(slot.row, filing), translated(slot.column.labels[-1]))))


def with_cell(filing: Filing, address: Address) -> Results:
    """The results with this amount, and the cells beneath it, among their figures. Its name is its address."""
    figures, waiting = dict(filing.results.known_figures), [address]
    while waiting:
        at = waiting.pop()
        if str(at) in figures or (entry := filing.entry(at)) is None or entry.number is None:
            continue
        cells = [one for one in entry.cells if filing.entry(one)]
        parts = (*map(str, cells), *(name for name in dict.fromkeys(entry.figures) if name in figures))
        figure = Figure(str(at), entry.number, (f"{at} · {cell_label(filing, at)}",), "", entry.how, parts, entry.typed)
        # A cell that belongs to one figure shows that figure's article and workings too.
        only = figures[parts[0]] if len(parts) == 1 and not cells else figure
        article = only.article or f"EIOPA {filing.version}"
        read = frozenset(table for table, rows in entry.rows.items() if rows or "." in table)  # a triangle has no rows
        figures[str(at)] = replace(figure, article=article, workings=only.workings, rows=entry.rows, inputs=read)
        waiting += cells
    return replace(filing.results, known_figures=with_inputs_of_parts(figures))
