"""The titles, labels and values of the templates, in the language of the moment."""

import re

from app.closing.undertaking.lines import line_name
from app.filing.templates.calculate.filing import Filing
from app.filing.templates.calculate.forms import Form, Option, TemplateCell
from app.filing.templates.calculate.layouts import Axis, translated
from app.language import N_, _
from app.model.closing import UNIT
from app.model.display import show_number, show_percent

NO_XBRL = N_("Margelle does not write XBRL. Load the CSV file into your filing tool, which does.")
DECIMALS = {"amount": 0, "number": 0, "ratio": 2}


def short_name(form: Form) -> str:
    return f"{form.layout.code} ({form.sheet})" if form.sheet else form.layout.code


def form_title(form: Form) -> str:
    title = f"{form.layout.code} · {translated(form.layout.title)}"
    return f"{title} · {line_name(int(form.sheet))}" if form.sheet else title


def form_basis(form: Form) -> str:
    """What the template's header would say."""
    parts = [_("Public annex, in thousands of euros") if form.public else _("Annual return, in euros")]
    if form.layout.code.startswith("S.19"):
        parts.append(_("by accident year, all currencies together"))
    if not form.public and form.layout.code.startswith(("S.25", "S.26")):
        parts.append(_("regular reporting, not under Article 112"))
    return ", ".join(parts)


def row_label(axis: Axis, filing: Filing) -> str:
    label = axis.labels[-1]
    if match := re.fullmatch(r"N(-\d+)?", label):
        return f"{label} ({filing.closing.valuation_date.year + int(match[1] or 0)})"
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


def cell_text(value: float | str | None, kind: str) -> str:
    if isinstance(value, float):
        return (show_percent if kind == "ratio" else show_number)(value, DECIMALS.get(kind, 0))
    return value or ""
