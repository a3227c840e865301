"""Running the treaty study: each portfolio, then one simulation of every programme, then the buyer's view."""

from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

from app.closing.curve.calculate import read_curve
from app.closing.curve.inputs import CURVE
from app.closing.solvency.valuation import Valuation
from app.engine.curves.curve import Curve
from app.engine.notices import Notice, notice
from app.engine.treaties.comparison import Simulated, Subject, simulate_programmes
from app.language import _
from app.model.checks import table_problems
from app.model.closing import VALUATION_DATE
from app.model.errors import InputError
from app.model.parsing import fold
from app.model.results import Sources
from app.studies.treaty.calculate.buyer import buyers_view
from app.studies.treaty.calculate.entries import Entries, by_portfolio
from app.studies.treaty.calculate.history import Tell, last_year_of
from app.studies.treaty.calculate.offers import capital_basis, place
from app.studies.treaty.calculate.parts import Pricing, Treaty
from app.studies.treaty.calculate.portfolio import read_portfolio
from app.studies.treaty.calculate.review import review_portfolio, review_price
from app.studies.treaty.calculate.sensitivities import add_sensitivities
from app.studies.treaty.figures import treaty_figures
from app.studies.treaty.inputs.settings import DISCOUNT_RATE, SIMULATIONS, YEAR
from app.studies.treaty.inputs.tables import PORTFOLIOS, TERMS, YEARS
from app.studies.treaty.messages import TreatyNotices

_AT_ONCE = 5e7  # a simulation of less effort takes under a second, and is not left waiting for Simulate


def study_treaties(sources: Sources) -> Pricing:
    closing, entries = sources.closing, by_portfolio(sources.closing)
    found = Pricing(year=_priced_year(sources, entries))
    about = partial(_teller, found.notices)
    curve = _curve(sources, about(""))
    subjects: list[Subject] = []
    segments = (
        {one.name: one for one in sources.results[Valuation].assessment.undertaking.segments}
        if sources.results.is_closed
        else {}
    )
    _match_programmes(entries)
    is_inferred = not (closing[YEAR] or closing[VALUATION_DATE])
    if is_inferred and any(own[YEARS] for own in entries.values()):
        about("")("treaty_year_inferred", year=found.year)
    for name, own in entries.items():
        sources.checkpoint()
        segment = segments.get(own[PORTFOLIOS][0]["segment"])
        try:
            portfolio = read_portfolio(own, found.year, segment, about)
            basis = capital_basis(closing, portfolio, segment, about(""))
        except InputError as problem:
            found.problems.append(problem)
            continue
        found.portfolios[name] = portfolio
        found.parts.update({one.name: one for one in portfolio.treaties})
        subjects += filter(None, [place(portfolio, curve, basis, about)])
        review_portfolio(portfolio, about)
    if not closing[TERMS].rows:
        about("")("treaty_none")
    if simulation := _simulated(sources, tuple(subjects), found):
        for name, price in simulation.prices.items():
            found.parts[name].price = price
            review_price(found.parts[name], closing[SIMULATIONS], about)
        found = replace(found, simulation=simulation, programmes=_priced_programmes(found))
    covered = {name: {one.portfolio.name for one in own} for name, own in found.programmes.items()}
    for name, own_portfolios in covered.items():
        if bare := tuple(sorted(set().union(*covered.values()) - own_portfolios)):
            about(name)("treaty_programme_partial", names=bare)
    add_sensitivities(sources, found, curve)
    if found.programmes:
        try:
            found = replace(found, buyer=buyers_view(sources, found, about))
        except InputError as problem:
            found.problems.append(problem)
    found.figures.update(treaty_figures(found))
    return found


def _teller(notices: list[Notice], name: str) -> Tell:
    """Notices that differ only in their `names` become one."""

    def tell(code: str, **details: Any) -> None:
        new = notice(code, **details, **({"segment": name} if name else {}))
        for index, old in enumerate(notices):
            if old.about(names=()) == new.about(names=()):
                names: Any = old.details.get("names")
                notices[index] = old.about(names=tuple(dict.fromkeys(names + details["names"]))) if names else old
                return
        notices.append(new)

    return tell


def _priced_year(sources: Sources, entries: dict[str, Entries]) -> int:
    closing = sources.closing
    if year := closing[YEAR]:
        return int(year)
    if day := closing[VALUATION_DATE]:
        return int(day.year) + 1
    years = (one["year"] for own in entries.values() for one in own[YEARS] if one["premium"])
    return (last_year_of(entries.values()) or max(years, default=date.min.year)) + 1


def _match_programmes(entries: dict[str, Entries]) -> None:
    """A name is spelt as it first was. Blanks among named programmes could mean one more, or all of them."""
    terms = sorted((one for own in entries.values() for one in own[TERMS]), key=lambda one: one.index)
    names: dict[str, str] = {}
    for entry in terms:
        entry["programme"] = names.setdefault(fold(entry["programme"]), entry["programme"])
    if len(names) > 1 and (blank := [one for one in terms if not one["programme"]]):
        text = _("Other treaties name a programme, so this one must too. To put it in two, give it twice.")
        raise blank[0].lacks("programme", text)


def _curve(sources: Sources, tell: Tell) -> Curve:
    closing = sources.closing
    if (rate := closing[DISCOUNT_RATE]) is not None:
        return Curve.flat(rate)
    if sources.results.is_closed:
        return sources.results[Valuation].assessment.curves.basic
    for problem in table_problems(closing[CURVE]):
        raise problem
    if curve := read_curve(closing[CURVE]):
        return curve
    tell("treaty_undiscounted")
    return Curve.flat(0.0)


def _simulated(sources: Sources, subjects: tuple[Subject, ...], found: Pricing) -> Simulated | None:
    if not subjects:
        return None
    count, seed = (sources.closing.setting(f"treaty.{key}") for key in ("simulations", "seed"))
    simulator = sources.simulator
    if not simulator.progress and count * sum(one.effort for one in subjects) < _AT_ONCE:
        simulator = replace(simulator, progress=lambda _fraction: sources.checkpoint())
    simulation = simulator.once((subjects, count, seed), partial(simulate_programmes, subjects, count, seed))
    found.simulated["treaties"] = simulation is not None
    if not isinstance(simulation, Simulated):
        found.pending.add("treaties")
        found.notices.append(TreatyNotices.treaty_pending())
        return None
    found.seeds.add(seed)
    return simulation


def _priced_programmes(found: Pricing) -> dict[str, list[Treaty]]:
    if found.problems:  # a portfolio is missing, and its treaties with it
        return {}
    programmes: dict[str, list[Treaty]] = {}
    for treaty in sorted(found.parts.values(), key=lambda one: one.terms.index):
        programmes.setdefault(treaty.programme, []).append(treaty)
    return {name: treaties for name, treaties in programmes.items() if all(one.price for one in treaties)}
