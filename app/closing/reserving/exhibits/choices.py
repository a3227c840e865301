"""Every choice that was made for a segment, with its comment."""

from collections.abc import Iterator

from app.closing.reserving.calculate.given import TriangleInputs, other_kind
from app.closing.reserving.exhibits.methods import method_name
from app.closing.reserving.inputs.choices import BASES, CHOICES, OWN_CHOICES, applicable, read_exclusions
from app.closing.reserving.inputs.tables import (
    COMMENTS,
    PICKS,
    SELECTIONS,
    TYPED_FACTORS,
    is_about_a_triangle,
    subject_name,
)
from app.language import _
from app.model.display import show_amount, show_exactly, show_percent
from app.model.exhibits import Cell, Column, Row, TableExhibit, Term, row

_ALWAYS = ("model", "basis", "average", "last_sigma")  # shown even at their default
_Choice = tuple[str, Cell, str | None]  # its subject, its value and its comment


def choices_table(inputs: TriangleInputs) -> TableExhibit:
    titles = {"choice": _("Choice"), "value": _("Value"), "comment": _("Comment")}
    columns = [Column(key, title, "text") for key, title in titles.items()]
    return TableExhibit("choices", _("Choices and comments"), columns, list(_rows(inputs)))


def _rows(inputs: TriangleInputs) -> Iterator[Row]:
    modelled, other = inputs.modelled, other_kind(inputs.modelled)
    for subject, value, comment in (*_of_triangle(inputs, modelled), *_by_origin(inputs)):
        yield row(Term(subject, subject_name(subject)), value, comment)
    for subject, value, comment in _of_triangle(inputs, other):
        yield row(Term(f"{other}.{subject}", f"{_(BASES[other])} · {subject_name(subject)}"), value, comment)


def _of_triangle(inputs: TriangleInputs, kind: str) -> Iterator[_Choice]:
    """The modelled triangle's come with the segment's."""
    is_modelled, chosen = kind == inputs.modelled, inputs.choices_of(kind)
    comments = {
        one["choice"]: one["comment"]
        for one in inputs.rows(COMMENTS)
        if (inputs.kind_of(one) == kind if is_about_a_triangle(one["choice"]) else is_modelled)
    }
    shown = applicable(chosen, {one["model"] for one in inputs.rows(SELECTIONS)})
    for key in CHOICES if is_modelled else OWN_CHOICES:
        value, field = chosen[key], CHOICES[key]
        is_made = value != field.default or (is_modelled and key in _ALWAYS)
        if key in comments or (key in shown and key != "exclude" and is_made):
            yield key, None if value is None else field.show(value), comments.pop(key, None)
    excluded = [f"{origin}:{step}" for origin, step in read_exclusions(chosen["exclude"] or "")]
    for cell in dict.fromkeys([*excluded, *comments]):
        status = Term("excluded", _("excluded")) if cell in excluded else Term("kept", _("kept"))
        yield cell, status, comments.get(cell)
    for one in inputs.rows_of(TYPED_FACTORS, kind):
        parts = [_(PICKS[one["pick"]])] if one["pick"] else []
        if one["factor"]:
            parts = [_("factor {factor}").format(factor=show_exactly(round(one["factor"], 8)))]
        if one["prior_error"]:
            prior = {"factor": show_exactly(one["prior_factor"]), "error": show_exactly(one["prior_error"])}
            parts.append(_("prior {factor}, with an error of {error}").format(**prior))
        yield f"step.{one['step']}", "; ".join(parts), one["reason"]


def _by_origin(inputs: TriangleInputs) -> Iterator[_Choice]:
    rows = inputs.rows(SELECTIONS)
    for origin in dict.fromkeys(one["origin"] for one in rows):
        own, parts = [one for one in rows if one["origin"] == origin], []
        for one in own:
            if one["model"]:
                name = method_name((one["model"], inputs.kind_of(one)), with_kind="incurred" in inputs.triangles)
                parts.append(f"{name}, {show_percent(1 if one['weight'] is None else one['weight'], 0)}")
            if one["ultimate"] is not None:
                parts.append(_("ultimate {amount}").format(amount=show_amount(one["ultimate"])))
        reasons = dict.fromkeys(one["reason"] for one in own if one["reason"])
        yield f"origin.{origin}", "; ".join(parts), "\n".join(reasons) or None
