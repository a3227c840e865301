"""What the commands share: their `--set` options, their tables and their notices."""

import sys
from collections.abc import Iterable

from app.catalogue import CATALOGUE
from app.engine.notices import Notice
from app.files.options import option_named
from app.files.reader import reading_options
from app.files.reading import located
from app.language import _
from app.model.acceptance import with_reason
from app.model.closing import Closing
from app.model.errors import InputError, Place
from app.model.exhibits import TableExhibit


def split_settings(assignments: list[str]) -> tuple[dict[str, str], dict[str, str]]:
    """The `--set` options that say how to read a file, and those that change what was read. `amounts` is both."""
    reading, others = {}, {}
    for assignment in assignments:
        key, equals, value = (part.strip() for part in assignment.partition("="))
        if not equals:
            raise InputError(_("Write the setting as key=value."), Place(f"--set {assignment}"))
        if option := option_named(key, reading_options(CATALOGUE)):
            with located(Place(f"--set {key}")):
                option.parse(value)  # a wrong value is refused at once, even if no file needs it
            reading[key] = value
        if key == "amounts" or not option:
            others[key] = value
    return reading, others


def report(notices: Iterable[Notice], warnings_only: bool = False, closing: Closing | None = None) -> None:
    """With the `closing`, a warning that she has accepted comes with her reason."""
    sys.stdout.flush()
    for item in sorted(notices, key=CATALOGUE.is_warning):
        if CATALOGUE.is_warning(item) or not warnings_only:
            level = _("Warning") if CATALOGUE.is_warning(item) else _("Note")
            text = with_reason(closing, item) if closing else CATALOGUE.describe(item)
            print(_("{place}: {text}").format(place=level, text=text), file=sys.stderr)


def as_lines(table: TableExhibit) -> str:
    indices = range(len(table.columns))
    lines = [[column.title for column in table.columns]]
    lines += [["  " * row.indent * (i == 0) + table.text(row, i) for i in indices] for row in table.rows]
    widths = [max(len(line[i]) for line in lines) for i in indices]
    pads = [str.ljust if column.kind == "text" else str.rjust for column in table.columns]
    body = ["  ".join(pads[i](line[i], widths[i]) for i in indices).rstrip() for line in lines]
    return "\n".join([table.title, *body, *([table.note] if table.note else [])])
