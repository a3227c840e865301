"""The supervisory templates of a closing: their layouts, their cells and their checks."""

from app.filing.templates import detail_inputs, inputs
from app.model.documents import Export
from app.model.feature import Feature

LOCKED_RESULTS = "results.locked.xlsx"  # every table and simulation, as they stood at the lock

_AS_LOCKED = Export(
    LOCKED_RESULTS,
    lambda closing, _progress: closing.kept[LOCKED_RESULTS],
    lambda results: bool(results.closing.lock) and LOCKED_RESULTS in results.closing.kept,
)

FEATURE = Feature(
    "templates", (*inputs.DECLARATIONS, *detail_inputs.DECLARATIONS, *inputs.FILER), provides=(_AS_LOCKED,)
)
