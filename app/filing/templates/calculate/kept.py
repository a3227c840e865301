"""The forms that a lock keeps, so that a later Margelle writes the same return."""

import io
import json
import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from app.files.limits import LARGEST_UNPACKED
from app.filing.templates.calculate.forms import Form, Line, LineValue, Option, TemplateCell, Value
from app.filing.templates.calculate.layouts import layout
from app.filing.templates.calculate.values import plain
from app.filing.templates.inputs import FILER, TEMPLATE_ANSWERS
from app.language import N_, _
from app.model.closing import UNIT, Closing
from app.model.errors import InputError

LOCKED, EARLIER = "return.jsonl.z", "earlier_return.jsonl.z"
_AS_LOCKED = N_("As it was locked.")
_WAS_EMPTY = N_("It was empty when the closing was locked.")
_TOLERANCE = 1e-9


@dataclass(frozen=True)
class KeptReturn:
    version: str
    locked: str  # when, which tells one lock from the next
    templates: set[str]  # those that were filled, with or without a form
    forms: list[Form]  # before her answers are laid over them
    closing: Closing  # with her answers and her settings as they were


def kept_bytes(closing: Closing, version: str, templates: Iterable[str], forms: Sequence[Form]) -> bytes:
    assert closing.lock is not None
    heading = {
        "version": version,
        "locked": closing.lock.when.isoformat(),
        "templates": sorted(templates),
        "settings": {one.key: closing[one] for one in (*FILER, UNIT)},
        "answers": closing[TEMPLATE_ANSWERS].rows,
        "figures": closing.table("template_cells").rows,
    }
    packer, content = zlib.compressobj(3), io.BytesIO()
    for line in _lines(heading, forms):
        content.write(packer.compress(json.dumps(line, ensure_ascii=False).encode() + b"\n"))
    content.write(packer.flush())
    return content.getvalue()


def _lines(heading: dict[str, Any], forms: Sequence[Form]) -> Iterator[Any]:
    yield heading
    for form in forms:
        cells = [[*at, _stored(one.value), one.left_out] for at, one in form.entries.items()]
        yield {"template": form.layout.code, "sheet": form.sheet, "cells": cells}
        for table, lines in form.lines.items():
            for name, line in lines.items():
                yield [table, name, {column: _stored(plain(one)) for column, one in line.values.items()}]


def _stored(value: Value | None) -> Any:
    return value._asdict() if isinstance(value, Option) else value


def _restored(value: Any) -> Any:
    return Option(**value) if isinstance(value, dict) else tuple(value) if isinstance(value, list) else value


def kept_return(closing: Closing, name: str) -> KeptReturn | None:
    if name not in closing.kept:
        return None
    try:
        lines = map(json.loads, io.BytesIO(zlib.decompressobj().decompress(closing.kept[name], LARGEST_UNPACKED)))
        heading = next(lines)
        then = closing.with_settings(heading["settings"]).with_rows(TEMPLATE_ANSWERS, heading["answers"])
        then = then.with_rows("template_cells", heading["figures"])
        forms = _forms(lines, heading["version"])
        return KeptReturn(heading["version"], heading["locked"], set(heading["templates"]), forms, then)
    except (zlib.error, ValueError, LookupError, TypeError, StopIteration, OSError):
        raise InputError(_("The return that was locked cannot be read. Open another copy of the project.")) from None


def _forms(lines: Iterable[Any], version: str) -> list[Form]:
    forms: list[Form] = []
    names: dict[Any, Any] = {}  # so that a million equal texts are one
    for line in lines:
        if isinstance(line, dict):
            forms.append(form := Form(layout(line["template"], version), line["sheet"]))
            for row, column, value, left_out in line["cells"]:
                how = _WAS_EMPTY if value is None else _AS_LOCKED
                form.entries[row, column] = TemplateCell(_restored(value), how, left_out=left_out)
            for number, table in form.layout.open_tables.items():
                form.explain(number, " ".join(table.slots), _AS_LOCKED, _WAS_EMPTY)
        else:
            table, name, values = line
            own = {
                names.setdefault(key, key): names.setdefault(one, one) if isinstance(one, str) else _restored(one)
                for key, one in values.items()
            }
            forms[-1].lines.setdefault(table, {})[name] = Line(own)
    return forms


def _is_same(one: LineValue, other: LineValue) -> bool:
    first, second = plain(one), plain(other)
    if isinstance(first, float) and isinstance(second, float):
        return abs(first - second) <= _TOLERANCE * max(1.0, abs(first))
    return first == second


def as_locked(computed: Sequence[Form], kept: KeptReturn, templates: set[str]) -> list[Form]:
    """The kept values, with their explanations wherever this version still computes the same."""
    fresh = {(form.layout.code, form.sheet): form for form in computed}
    forms = [form for form in computed if form.layout.code not in kept.templates]
    for form in (one for one in kept.forms if one.layout.code in templates):
        forms.append(form)
        if (own := fresh.get((form.layout.code, form.sheet))) is None:
            continue
        form.replaced.update(own.replaced)
        for position, entry in form.entries.items():
            if (now := own.entries.get(position)) and _is_same(entry, now):
                form.entries[position] = replace(now, value=entry.value)
                form.added_up.update({position} & own.added_up)
        for table, lines in form.lines.items():
            if lines.keys() == own.lines.get(table, {}).keys() and all(
                line.values == own.lines[table][name].values for name, line in lines.items()
            ):
                form.lines[table] = own.lines[table]
                form.column_notes.update({at: note for at, note in own.column_notes.items() if at[0] == table})
    return forms
