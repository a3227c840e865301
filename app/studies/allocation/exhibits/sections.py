"""The one section of the allocation study."""

from collections.abc import Iterator
from dataclasses import replace

from app.language import _
from app.model.exhibits import Section
from app.model.results import Results
from app.studies.allocation.calculate.model import RiskTree
from app.studies.allocation.exhibits.capital import capital_exhibits
from app.studies.allocation.exhibits.dependence import dependence_exhibits
from app.studies.allocation.exhibits.diversification import diversification_exhibits
from app.studies.allocation.inputs import TITLE


def allocation_sections(results: Results) -> Iterator[Section]:
    unit = results.unit
    if model := results.get(RiskTree):
        exhibits = list(dependence_exhibits(model, unit))
        if portfolio := model.portfolio:
            exhibits += [*capital_exhibits(model, portfolio, unit), *diversification_exhibits(model, portfolio, unit)]
        yield Section("allocation", _(TITLE), [replace(one, name=f"allocation.{one.name}") for one in exhibits])
