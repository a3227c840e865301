"""Running the treaty study: each portfolio, then one simulation of every programme, then the buyer's view."""

from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any
from zlib import crc32

from app.closing.curve.calculate import read_curve
from app.closing.curve.inputs import CURVE
from app.closing.extrapolation.calculate import closing_curves
from app.closing.provisions.calculate import AddedProvisions, read_segments
from app.closing.reserving.calculate.segments import ReservedSegments
from app.closing.rules.rule_sets import own_and_compared_rules
from app.engine.curves.curve import Curve
from app.engine.notices import Notice
from app.engine.provisions.segment import Segment
from app.engine.treaties.comparison import SimulatedProgrammes, SubjectPortfolio, simulate_programmes
from app.engine.treaties.sensitivities import Case, sensitivities
from app.language import _
from app.model.checks import table_problems
from app.model.closing import VALUATION_DATE
from app.model.errors import InputError
from app.model.parsing import fold
from app.model.recording import record, recording
from app.model.results import FeatureResults, Sources
from app.studies.treaty.calculate.buyer import buyers_view
from app.studies.treaty.calculate.entries import Entries, by_portfolio
from app.studies.treaty.calculate.history import Tell
from app.studies.treaty.calculate.offers import capital_basis, place, review_portfolio, review_price
from app.studies.treaty.calculate.parts import PricedTreaty, Pricing
from app.studies.treaty.calculate.portfolio import read_portfolio
from app.studies.treaty.inputs.settings import DISCOUNT_RATE, SEED, SENSITIVITIES, SIMULATIONS, YEAR
from app.studies.treaty.inputs.tables import CLAIMS, PORTFOLIOS, TERMS, TRIANGLES, YEARS
from app.studies.treaty.messages import TreatyNotices

MOST_YEARS = 200_000  # for each sensitivity
_AT_ONCE = 5e7  # a simulation of less effort takes under a second, and is not left waiting for Simulate


def study_treaties(sources: Sources, findings: FeatureResults) -> Pricing:
    closing, about = sources.closing, partial(_teller, findings.notices)
    with recording() as data_inputs:
        entries = by_portfolio(closing)
        found = Pricing(_priced_year(sources, entries))
    with recording() as curve_inputs:
        curve = _curve(sources, about(""))
    subjects: list[SubjectPortfolio] = []
    _match_programmes(entries)
    if not (closing[YEAR] or closing[VALUATION_DATE]) and any(own[YEARS] for own in entries.values()):
        about("")(TreatyNotices.treaty_year_inferred(year=found.year))
    for name, own in entries.items():
        sources.checkpoint()
        segment = partial(_segment, sources, own[PORTFOLIOS][0]["segment"])
        try:
            with recording() as read:
                record(data_inputs)
                portfolio = read_portfolio(own, found.year, segment, about)
                basis = capital_basis(closing, portfolio, segment(), about(""))
        except InputError as problem:
            findings.problems.append(problem)
            continue
        found.portfolios[name], portfolio.offer_inputs = portfolio, read | curve_inputs
        subjects += filter(None, [place(portfolio, curve, basis, about)])
        review_portfolio(portfolio, about)
    if not closing[TERMS].rows:
        about("")(TreatyNotices.treaty_none())
    with recording() as found.simulation_inputs:
        found.simulation = _simulated(sources, tuple(subjects), findings)
    if found.simulation:
        for name, price in found.simulation.prices.items():
            found.treaties[name].price = price
            review_price(found.treaties[name], closing[SIMULATIONS], about)
        if not findings.problems:  # otherwise a portfolio is missing, and its treaties with it
            ordered = sorted(found.treaties.values(), key=lambda one: one.terms.index)
            every = {first.programme: [one for one in ordered if one.programme == first.programme] for first in ordered}
            found.programmes = {name: own for name, own in every.items() if all(one.price for one in own)}
    covered = {name: {one.portfolio.name for one in own} for name, own in found.programmes.items()}
    for name, own_portfolios in covered.items():
        if bare := tuple(sorted(set().union(*covered.values()) - own_portfolios)):
            about(name)(TreatyNotices.treaty_programme_partial(names=bare))
    if closing[SENSITIVITIES] and (offered := [one for one in found.treaties.values() if one.offer]):
        _add_sensitivities(sources, offered, curve, findings)
    if found.programmes:
        try:
            with recording() as found.buyer_inputs:
                found.buyer = buyers_view(sources, found, about)
        except InputError as problem:
            findings.problems.append(problem)
    return found


def _teller(notices: list[Notice], name: str) -> Tell:
    """Notices that differ only in their `names` become one."""

    def tell(item: Notice) -> None:
        new = item.about(segment=name) if name else item
        for index, old in enumerate(notices):
            if old.about(names=()) == new.about(names=()):
                names: Any = old.details.get("names")
                notices[index] = old.about(names=tuple(dict.fromkeys(names + new.details["names"]))) if names else old
                return
        notices.append(new)

    return tell


def _segment(sources: Sources, name: str | None) -> Segment | None:
    """As the closing provisions it. Its valuation would make the price rest on the assets too."""
    if not (name and sources.results.is_closed):
        return None
    reserved = sources.results[ReservedSegments]
    segments = read_segments(sources.closing, reserved.reservings, reserved.chosen_volatilities)
    for added in sources.results.every(AddedProvisions):
        segments = [added.added_to(one) for one in segments]
    return next((one for one in segments if one.name == name), None)


def _priced_year(sources: Sources, entries: dict[str, Entries]) -> int:
    closing = sources.closing
    if year := closing[YEAR]:
        return int(year)
    if day := closing[VALUATION_DATE]:
        return int(day.year) + 1
    years = (one["year"] for own in entries.values() for one in own[YEARS] if one["premium"])
    # The latest year that any claim or triangle has been valued in prevails over that of the premiums.
    cells = (one for own in entries.values() for table in (CLAIMS, TRIANGLES) for one in own[table])
    valued = (one["valuation_year"] or one["year"] + (one["development"] or 1) - 1 for one in cells)
    return int(max(valued, default=0) or max(years, default=date.min.year)) + 1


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
        return closing_curves(closing, own_and_compared_rules(closing)[0]).basic
    for problem in table_problems(closing[CURVE]):
        raise problem
    if curve := read_curve(closing[CURVE]):
        return curve
    tell(TreatyNotices.treaty_undiscounted())
    return Curve.flat(0.0)


def _simulated(
    sources: Sources, subjects: tuple[SubjectPortfolio, ...], findings: FeatureResults
) -> SimulatedProgrammes | None:
    if not subjects:
        return None
    count, seed, simulator = sources.closing[SIMULATIONS], sources.closing[SEED], sources.simulator
    if not simulator.progress and count * sum(one.effort for one in subjects) < _AT_ONCE:
        simulator = replace(simulator, progress=lambda _fraction: sources.checkpoint())
    simulation = simulator.once((subjects, count, seed), partial(simulate_programmes, subjects, count, seed))
    findings.simulated["treaties"] = simulation is not None
    if not isinstance(simulation, SimulatedProgrammes):
        findings.pending.add("treaties")
        findings.notices.append(TreatyNotices.treaty_pending())
        return None
    findings.seeds.add(seed)
    return simulation


def _add_sensitivities(sources: Sources, treaties: list[PricedTreaty], curve: Curve, findings: FeatureResults) -> None:
    count = min(sources.closing[SIMULATIONS], MOST_YEARS)
    for rank, treaty in enumerate(treaties):
        model, placement = treaty.portfolio.model, treaty.placement
        assert model
        assert placement
        index = placement.names.index(treaty.name)
        case = Case.of(model, placement.covers, index, placement.offers[index])
        seed = (sources.closing[SEED], crc32(treaty.portfolio.name.encode()))  # that of its price
        key = (case, *curve.maturities, *curve.rates, count, seed)
        variants = sources.simulator.once(key, partial(sensitivities, case, curve, count, seed), (rank, len(treaties)))
        treaty.variants = variants if isinstance(variants, tuple) else ()
    findings.simulated["sensitivities"] = all(one.variants for one in treaties)
    if not findings.simulated["sensitivities"]:
        findings.pending.add("sensitivities")
        findings.notices.append(TreatyNotices.treaty_sensitivities_pending())
