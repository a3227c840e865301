"""A lock, with what it keeps besides the figures: the return, and every table of results."""

from collections.abc import Mapping
from dataclasses import replace

from app.closing.periods.calculate.locking import locked
from app.filing.templates import LOCKED_RESULTS
from app.model.closing import Closing
from app.model.exhibits import Section
from app.model.results import Results
from app.writers.exports import workbook_export


def locked_whole(results: Results, sections: Mapping[str, Section]) -> Closing:
    from app.filing.templates.calculate.filing import with_return_kept

    closing = with_return_kept(results, locked(results.closing, results.figures()))
    return replace(closing, kept={**closing.kept, LOCKED_RESULTS: workbook_export(results, sections)})
