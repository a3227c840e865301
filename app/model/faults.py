"""An error of Margelle's own, kept within the study in which it arose."""

import logging
import traceback
from pathlib import Path

from app.language import _
from app.model.errors import InputError

LOG = logging.getLogger("margelle")
LOG.addHandler(logging.NullHandler())


class Fault(InputError):
    """It stops a study as bad input would, though the input may be sound."""


def fault(error: Exception) -> Fault:
    """Its text says enough for a report of the error. The whole trace goes to the log."""
    LOG.error("A study was stopped", exc_info=error)
    frame = traceback.extract_tb(error.__traceback__)[-1]
    where = f"{type(error).__name__}, {'/'.join(Path(frame.filename).parts[-3:])}:{frame.lineno}"
    if isinstance(error, MemoryError):
        return Fault(_("There was not enough memory for it."))
    return Fault(_("Margelle met an error of its own ({error}).").format(error=where))
