"""The annex of the solvency and financial condition report, taken from the annual templates."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from app.filing.templates.calculate.claims import all_claims
from app.filing.templates.calculate.forms import Form, Option, TemplateCell, unknown
from app.filing.templates.calculate.layouts import layout
from app.language import N_

# Those that are published whole, then the shorter variants.
_WHOLE = ("S.23.01.01", "S.28.01.01", "S.28.02.01")
_SHORTER = {f"S.{code}.01": f"S.{code}.02" for code in ("02.01", "05.01", "12.01", "17.01")}
# The rows of S.25.01.21, with the template that details each module and its columns of specific parameters.
_MODULES = {
    "R0010": ("S.26.01.01", ""),
    "R0030": ("S.26.03.01", "C0090"),
    "R0040": ("S.26.04.01", "C0090..C0130"),
    "R0050": ("S.26.05.01", "C0020..C0050"),
}
_COMBINED_DEVIATIONS = ("R1050", "R0230")
_NONE = Option("", N_("None"))


def public_annex(annual: Sequence[Form], version: str) -> Iterator[Form]:
    lines = [form for form in annual if form.layout.code == "S.19.01.01"]
    for form in annual:
        code = form.layout.code
        if code in _WHOLE:
            yield replace(form, public=True)
        elif code in _SHORTER:
            yield _extract(form, _SHORTER[code], version)
        elif code == "S.25.01.01":
            yield _solvency_capital(form, annual, version)
        elif lines and form is lines[0]:
            yield all_claims(lines, version)


def _extract(annual: Form, template: str, version: str) -> Form:
    form = Form(layout(template, version), public=True)
    for row, column in form.layout.slots:
        form.put(row, column, annual.copy_of(row, column))
    return form


def _solvency_capital(annual: Form, forms: Sequence[Form], version: str) -> Form:
    form = _extract(annual, "S.25.01.21", version)
    for row in form.layout.codes("R0010..R0100"):
        form.put(row, "C0110", annual.copy_of(row, "C0040"))
    for row, (template, columns) in _MODULES.items():
        if detail := next((one for one in forms if one.layout.code == template), None):
            form.put(row, "C0120", _simplifications(detail))
            form.put(row, "C0090", _specific_parameters(detail, columns))
    return form


def _simplifications(detail: Form) -> TemplateCell:
    answers = {row: entry for (row, column), entry in detail.entries.items() if column == "C0010"}
    if missing := [entry for entry in answers.values() if entry.value is None]:
        return unknown(missing[0].how)
    codes = {row: one.value.code if isinstance(one.value, Option) else str(one.value) for row, one in answers.items()}
    used = [detail.layout.slots[row, "C0010"].row.labels[-1] for row, code in codes.items() if code[0] not in "29"]
    return TemplateCell(tuple(used) or _NONE, N_("Those that the module's annual template declares."))


def _specific_parameters(detail: Form, columns: str) -> TemplateCell:
    codes = detail.layout.codes(columns)
    used = [
        detail.layout.slots[row, column].row.labels[-1]
        for (row, column), entry in detail.entries.items()
        if column in codes and row not in _COMBINED_DEVIATIONS and entry.value is not None
    ]
    return TemplateCell(tuple(dict.fromkeys(used)) or _NONE, N_("Those that the module's annual template declares."))
