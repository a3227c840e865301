"""The previous year-end, for the templates that explain a year's movements."""

from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

from app.closing.periods.calculate.comparison import Comparison
from app.closing.periods.calculate.previous import compared_with_previous
from app.filing.templates.calculate import accounts
from app.filing.templates.calculate.forms import Form, TemplateCell, known, unknown
from app.filing.templates.calculate.sources import FilingSources
from app.language import N_
from app.model.results import Sources
from app.model.simulator import Simulator

NO_LAST_YEAR = N_("The project's previous closing is not the last year-end, or has no results. Type it.")


@dataclass(frozen=True, eq=False)
class LastYear:
    comparison: Comparison
    sources: FilingSources

    @cached_property
    def own_funds(self) -> Form:
        return accounts.own_funds(self.sources, None, None)

    @cached_property
    def balance_sheet(self) -> Form:
        return accounts.balance_sheet(self.sources)

    def amount(self, form: Form, row: str, column: str) -> float | None:
        """In this year's unit."""
        number = form.number(row, column)
        return None if number is None else number * self.comparison.scale


_found = WeakKeyDictionary[FilingSources, LastYear | None]()


def last_year(sources: FilingSources) -> LastYear | None:
    """It does not wait for the second pass, so a return is the same however it was reached."""
    if sources not in _found:
        previous, found = sources.closing.previous, None
        if previous and sources.closing.period.end - previous.period.end == 12:
            results = sources.results
            comparison = results.get(Comparison) or compared_with_previous(
                Sources(results, Simulator({}), lambda: None)
            )
            if isinstance(comparison, Comparison):
                found = LastYear(comparison, FilingSources(comparison.before.results, sources.version))
        _found[sources] = found
    return _found[sources]


def opening_funds(sources: FilingSources, row: str, column: str) -> TemplateCell:
    """A cell of last year's S.23.01."""
    if (before := last_year(sources)) is None:
        return unknown(NO_LAST_YEAR)
    how = N_("From the previous year-end's closing.")
    return known(before.amount(before.own_funds, row, column), how, why=NO_LAST_YEAR)
