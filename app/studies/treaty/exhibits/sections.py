"""The sections of treaty pricing: the buyer's view, then one for each portfolio."""

from collections.abc import Iterator

from app.language import _
from app.model.exhibits import Section
from app.model.results import Results
from app.studies.treaty.calculate.parts import Pricing
from app.studies.treaty.exhibits.buyer import buyer_exhibits
from app.studies.treaty.exhibits.history import history_exhibits
from app.studies.treaty.exhibits.laws import law_exhibits
from app.studies.treaty.exhibits.prices import price_exhibits
from app.studies.treaty.exhibits.sensitivities import sensitivity_exhibits
from app.studies.treaty.exhibits.sheet import Exhibitor
from app.studies.treaty.inputs.tables import TITLE


def treaty_sections(results: Results) -> Iterator[Section]:
    if not (found := results.get(Pricing)):
        return
    figures, unit = results.studies["treaty"].figures, results.unit
    if exhibits := list(buyer_exhibits(found, Exhibitor(figures, unit))):
        yield Section("treaty", _(TITLE), exhibits)
    for name, portfolio in found.portfolios.items():
        sheet = Exhibitor(figures, unit, name)
        exhibits = [
            one
            for make in (history_exhibits, law_exhibits, price_exhibits, sensitivity_exhibits)
            for one in make(portfolio, sheet)
        ]
        if exhibits:
            yield Section(f"treaty.{name}", f"{_('Treaties')} · {name}", exhibits)
