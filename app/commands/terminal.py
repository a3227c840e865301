"""What the commands share: their `--set` options, and their notices."""

import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING

from app.catalogue import CATALOGUE
from app.engine.notices import Notice
from app.files.options import check_option, is_reading_option
from app.language import _
from app.model.errors import InputError, Place

if TYPE_CHECKING:
    from app.model.results import Results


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
    for item in sorted(notices, key=CATALOGUE.is_warning):
        if CATALOGUE.is_warning(item) or not warnings_only:
            level = _("Warning") if CATALOGUE.is_warning(item) else _("Note")
            print(_("{place}: {text}").format(place=level, text=CATALOGUE.describe(item)), file=sys.stderr)


def report_templates(results: "Results") -> None:
    """Whoever files the CSV may never open the workbook that lists what is wrong or missing."""
    from app.filing.templates.calculate.filing import fill_templates
    from app.filing.templates.exhibits.review import verdict

    filing = fill_templates(results)
    for text in (verdict(filing), *filing.warnings):
        print(_("{place}: {text}").format(place=_("Templates"), text=text), file=sys.stderr)
