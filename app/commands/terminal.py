"""What the commands share: their `--set` options, and their notices."""

import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING

from app.closing.errors import InputError, Place
from app.closing.messages import describe, is_warning
from app.closing.reading_options import check_option, is_reading_option
from app.engine.notices import Notice
from app.language import _

if TYPE_CHECKING:
    from app.closing.run import Outcome


def split_settings(assignments: list[str]) -> tuple[dict[str, str], dict[str, str]]:
    """The `--set` options that say how to read a file, and those that change what was read. `amounts` is both."""
    reading, others = {}, {}
    for assignment in assignments:
        key, equals, value = (part.strip() for part in assignment.partition("="))
        if not equals:
            raise InputError(_("Write the setting as key=value."), Place(f"--set {assignment}"))
        if is_reading_option(key):
            check_option(key, value)
            reading[key] = value
        if key == "amounts" or not is_reading_option(key):
            others[key] = value
    return reading, others


def report(notices: Iterable[Notice], warnings_only: bool = False) -> None:
    sys.stdout.flush()
    for item in sorted(notices, key=is_warning):
        if is_warning(item) or not warnings_only:
            level = _("Warning") if is_warning(item) else _("Note")
            print(_("{place}: {text}").format(place=level, text=describe(item)), file=sys.stderr)


def report_templates(outcome: "Outcome") -> None:
    """Whoever files the CSV may never open the workbook that lists what is wrong or missing."""
    from app.closing.templates.filing import fill_templates
    from app.reports.templates.review import verdict

    filing = fill_templates(outcome)
    for text in (verdict(filing), *filing.warnings):
        print(_("{place}: {text}").format(place=_("Templates"), text=text), file=sys.stderr)
