"""The edits of the workbench. Each takes a closing and gives a new one."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from app.closing.reserving.calculate.methods import Method
from app.closing.reserving.calculate.segments import inputs_of
from app.closing.reserving.inputs.choices import OWN_CHOICES, toggle_exclusion
from app.closing.reserving.inputs.tables import (
    COMMENTS,
    SEGMENTS,
    SELECTIONS,
    TRIANGLE_CHOICES,
    TYPED_FACTORS,
    is_about_a_triangle,
)
from app.language import _
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.fields import Value
from app.model.periods import origin_period
from app.model.tables import Declaration, Row, changed

Changes = Mapping[str, Value | None]

_BY_TRIANGLE = (TYPED_FACTORS, SELECTIONS, COMMENTS)


def with_choices_in_place(before: Closing, after: Closing) -> Closing:
    """Where an edit changes the modelled triangle, each triangle keeps the choices that were made for it."""
    if before.tables.get(SEGMENTS.name) is after.tables.get(SEGMENTS.name):
        return after
    for segment in (name for name in after.segments if name in before.segments):
        if not {("paid", segment), ("incurred", segment)} <= before.triangles.keys():
            continue
        old, new = (str(one.segment(segment).get("basis", "paid")) for one in (before, after))
        if old != new:
            after = _switched(before, after, segment, old, new)
    return after


def _switched(before: Closing, after: Closing, segment: str, old: str, new: str) -> Closing:
    """What the same edit brought in, such as an imported file, is for the triangle that is now modelled."""
    for table in _BY_TRIANGLE:
        if _rows(before, table, segment) == _rows(after, table, segment):
            rows = (
                {"basis": old, **row} if row.get("segment") == segment and _is_of_a_triangle(table, row) else row
                for row in after[table].rows
            )
            after = after.with_rows(table, rows)
    if _rows(before, TRIANGLE_CHOICES, segment) != _rows(after, TRIANGLE_CHOICES, segment):
        return after
    own = {str(row.get("basis")): _own_choices(row) for row in _rows(before, TRIANGLE_CHOICES, segment)}
    was, now = (_own_choices(one.segment(segment)) for one in (before, after))
    arriving = own.get(new, {}) | {key: value for key, value in now.items() if was.get(key) != value}
    after = after.with_row(SEGMENTS, {"segment": segment}, dict.fromkeys(OWN_CHOICES) | arriving)
    rows = (row for row in after[TRIANGLE_CHOICES].rows if row.get("segment") != segment)
    leaving = was | own.get(old, {})
    return after.with_rows(TRIANGLE_CHOICES, [*rows, {"segment": segment, "basis": old, **leaving} if leaving else {}])


def _rows(closing: Closing, table: Declaration, segment: str) -> list[Row]:
    return [row for row in closing[table].rows if row.get("segment") == segment]


def _own_choices(row: Row) -> dict[str, Value]:
    return {key: row[key] for key in OWN_CHOICES if key in row}


def _is_of_a_triangle(table: Declaration, row: Row) -> bool:
    if table is COMMENTS:
        return is_about_a_triangle(str(row.get("choice")))
    return table is TYPED_FACTORS or "model" in row


def with_cells(
    closing: Closing,
    table: Declaration,
    identity: Changes,
    changes: Changes,
    matches: Callable[[Row], bool] | None = None,
) -> Closing:
    """Changes the row of this identity, or adds it. One that is left with nothing else, or incomplete, goes."""
    rows = list(closing[table].rows)
    found = (index for index, row in enumerate(rows) if (matches(row) if matches else _holds(row, identity)))
    index = next(found, len(rows))
    row = changed({**(rows[index] if index < len(rows) else {}), **identity}, changes)
    required = {column.key for column in table.columns if column.required}
    rows[index : index + 1] = [changed({}, row)] if row.keys() - identity.keys() and required <= row.keys() else []
    return closing.with_rows(table, rows)


def _holds(row: Row, identity: Changes) -> bool:
    return all(_same(row.get(key), value, key) for key, value in identity.items())


def _same(first: Any, second: Any, key: str) -> bool:
    if key == "origin" and first and second:
        return bool((origin_period(first) or first) == (origin_period(second) or second))
    return bool(first == second)


def _with_cells_of(closing: Closing, table: Declaration, kind: str, identity: Row, changes: Changes) -> Closing:
    """For one triangle. A row that names none is the modelled one's."""
    modelled = inputs_of(closing, str(identity["segment"])).modelled

    def matches(row: Row) -> bool:
        return _holds(row, identity) and row.get("basis", modelled) == kind

    return with_cells(closing, table, {**identity, "basis": kind}, changes, matches)


def with_choice(closing: Closing, segment: str, kind: str, key: str, value: Value | None) -> Closing:
    """`kind` is the triangle on show. It matters only for the choices that each has of its own."""
    if key in OWN_CHOICES:
        is_modelled = kind == inputs_of(closing, segment).modelled
        identity = {"segment": segment, "basis": kind}
        closing = with_cells(closing, TRIANGLE_CHOICES, identity, {key: None if is_modelled else value})
        if not is_modelled:
            return closing
    return closing.with_row(SEGMENTS, {"segment": segment}, {key: value})


def with_ratio_toggled(closing: Closing, segment: str, kind: str, origin: str, step: int) -> Closing:
    excluded = inputs_of(closing, segment).choices_of(kind)["exclude"]
    return with_choice(closing, segment, kind, "exclude", toggle_exclusion(excluded, origin, step))


def with_factor(closing: Closing, segment: str, kind: str, step: int, choice: float | str | None) -> Closing:
    """A typed factor, the name of an average, or None for the triangle's usual average."""
    is_named = isinstance(choice, str)
    changes = {"factor": None if is_named else choice, "pick": choice if is_named else None}
    return _with_cells_of(closing, TYPED_FACTORS, kind, {"segment": segment, "step": step}, changes)


def with_weight(closing: Closing, segment: str, origin: str, method: Method, weight: float | None) -> Closing:
    """What the weights leave goes to the segment's model. If they would pass 100 %, the others give way."""
    inputs = inputs_of(closing, segment)
    own, weights = (inputs.row["model"], inputs.modelled), dict[Method, float]()
    for row in inputs.rows(SELECTIONS):
        if row["model"] and _same(row["origin"], origin, "origin"):
            key = (row["model"], inputs.kind_of(row))
            weights[key] = weights.get(key, 0.0) + (1.0 if row["weight"] is None else row["weight"])
    others = {key: share for key, share in weights.items() if key not in (method, own)}
    taken, left = sum(others.values()), 1 - (weight or 0.0)
    if method == own and weight is not None and left and not taken:
        raise InputError(_("The segment's model takes what the others leave. Type the weight of another method."))
    if taken > left or (method == own and weight is not None and taken):
        others = {key: round(share * left / taken, 12) for key, share in others.items()}
    return with_weights(closing, segment, {origin: others | ({} if method == own else {method: weight or 0.0})})


def with_weights(closing: Closing, segment: str, weights: Mapping[str, Mapping[Method, float]]) -> Closing:
    """Replaces all the weights of these origins. Their typed ultimates and their reasons stay."""
    modelled = inputs_of(closing, segment).modelled
    for origin, shares in weights.items():
        identity = {"segment": segment, "origin": origin}
        old = [row for row in closing[SELECTIONS].rows if _holds(row, identity)]
        rows = [row for row in closing[SELECTIONS].rows if not _holds(row, identity)]
        reasons = {(row.get("model"), row.get("basis", modelled)): row.get("reason") for row in old if "model" in row}
        for method, share in shares.items():
            if share:
                cells = {"model": method[0], "basis": method[1], "weight": share, "reason": reasons.pop(method, None)}
                rows.append(changed(identity, cells))
        kept = {
            "ultimate": next((row["ultimate"] for row in old if "ultimate" in row), None),
            "reason": _joined([*(row.get("reason") for row in old if "model" not in row), *reasons.values()]),
        }
        closing = closing.with_rows(SELECTIONS, [*rows, changed(identity, kept) if changed({}, kept) else {}])
    return closing


def _joined(texts: Iterable[Value | None]) -> str | None:
    return "\n".join(dict.fromkeys(str(text) for text in texts if text)) or None


def with_origin_cell(closing: Closing, segment: str, origin: str, key: str, value: Value | None) -> Closing:
    """An origin has one typed ultimate and one reason, whichever of its rows held them."""
    identity = {"segment": segment, "origin": origin}
    rows = (changed(row, {key: None}) if _holds(row, identity) else row for row in closing[SELECTIONS].rows)
    closing = closing.with_rows(SELECTIONS, rows)
    return with_cells(
        closing, SELECTIONS, identity, {key: value}, lambda row: _holds(row, identity) and "model" not in row
    )


def comments_of(closing: Closing, segment: str, kind: str) -> dict[str, str]:
    """By subject: a choice, a link ratio, `step.<number>` or `origin.<label>`."""
    inputs, found = inputs_of(closing, segment), {}
    for row in inputs.rows(COMMENTS):
        if not is_about_a_triangle(row["choice"]) or inputs.kind_of(row) == kind:
            found[row["choice"]] = row["comment"]
    found |= {f"step.{row['step']}": row["reason"] for row in inputs.rows_of(TYPED_FACTORS, kind) if row["reason"]}
    for row in inputs.rows(SELECTIONS):
        if row["reason"]:
            subject = f"origin.{row['origin']}"
            found[subject] = _joined([found.get(subject), row["reason"]])
    return found


def with_comment(closing: Closing, segment: str, kind: str, subject: str, text: str) -> Closing:
    """A blank text removes the comment."""
    comment, (topic, _dot, name) = COMMENTS.column("comment").parse(text), subject.partition(".")
    if topic == "origin":
        return with_origin_cell(closing, segment, name, "reason", comment)
    if topic == "step":
        return _with_cells_of(
            closing, TYPED_FACTORS, kind, {"segment": segment, "step": int(name)}, {"reason": comment}
        )
    identity = {"segment": segment, "choice": subject}
    if is_about_a_triangle(subject):
        return _with_cells_of(closing, COMMENTS, kind, identity, {"comment": comment})
    return with_cells(closing, COMMENTS, identity, {"comment": comment})
