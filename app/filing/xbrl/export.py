"""The file that she sends, and when Margelle refuses to write it."""

from datetime import datetime

from app.files.packed import Packed
from app.filing.templates.calculate.filing import Filing
from app.filing.templates.exhibits import in_words, missing
from app.filing.xbrl.writer import as_xbrl
from app.language import _
from app.model.errors import InputError

SUFFIX = ".xbrl"
_LISTED = 20


def obstacles(filing: Filing) -> list[str]:
    """What keeps the return from being final."""
    return in_words((*filing.faults, *missing(filing)))


def shortened(lines: list[str]) -> list[str]:
    more = _("… and {count} more. The Export step lists them all.").format(count=len(lines) - _LISTED)
    return [*lines[:_LISTED], more] if len(lines) > _LISTED else lines


def xbrl_export(filing: Filing, is_draft: bool = False) -> Packed:
    if filing.unwritable:
        raise InputError("\n".join(shortened(in_words(filing.unwritable))))
    if not is_draft and (found := obstacles(filing)):
        text = _("The return is not complete, so no file was written. Complete it, or write a draft.")
        raise InputError("\n".join((text, *shortened(found))))
    # With the time of the lock, a locked closing gives the same bytes each time.
    lock = filing.closing.lock
    created = lock.when if lock else datetime.now().astimezone()
    return as_xbrl(filing.as_return(), created.replace(microsecond=0))
