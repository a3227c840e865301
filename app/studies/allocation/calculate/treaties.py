"""A treaty of the pricing study as a risk: what it costs its reinsurer, or what its programme leaves the cedant."""

from collections.abc import Iterator, Sequence
from math import inf
from zlib import crc32

import numpy as np

from app.engine.dependence.marginals import ListedLosses
from app.engine.notices import Notice
from app.engine.reserving.simulation import Progress
from app.engine.treaties.years import simulate_years
from app.language import _
from app.model.errors import Incomplete, InputError
from app.model.results import Sources
from app.studies.allocation.calculate.outline import Branch, spelling, unknown
from app.studies.allocation.inputs import OF_A_TREATY, SEED, SIMULATIONS
from app.studies.allocation.messages import AllocationNotices
from app.studies.treaty.calculate.parts import PricedTreaty, Pricing
from app.studies.treaty.inputs.tables import TERMS


def treaty_losses(sources: Sources, risk: Branch, part: tuple[int, int], notices: list[Notice]) -> ListedLosses | None:
    """Undiscounted, with the reinstatement premiums. None while a simulation is pending."""
    treaty, is_retained = _treaty(sources, risk), risk.filled["distribution"] == "retained"
    placement, model = treaty.placement, treaty.portfolio.model
    assert placement
    assert model
    programme = [one for one in treaty.portfolio.treaties if one.programme == treaty.programme]
    if is_retained and (any(one.offer is None for one in programme) or model.mean == inf):
        text = _(
            "What “{name}” retains needs a finite mean, and every treaty of its programme priced. See Treaty pricing."
        )
        raise InputError(text.format(name=risk.name), risk.place("treaty"))
    if is_retained and not model.attritional:
        notices.append(AllocationNotices.allocation_large_claims_only(name=risk.name))
    is_unlimited = treaty.cover.layer.limit == treaty.cover.layer.capacity == inf
    if model.severity and model.severity.moments <= 2 and (is_retained or is_unlimited):
        is_covered = is_retained and any(one.is_excess and one.layer.limit == inf for one in placement.covers)
        notices.extend([AllocationNotices.allocation_infinite_variance(name=risk.name)] * (not is_covered))
    prices = {one.name: one.price for one in programme if one.price}
    if treaty.name not in prices:
        return None
    premiums = tuple(prices[name].premium for name in placement.names)
    count, seed = sources.closing[SIMULATIONS], sources.closing[SEED]
    rank = None if is_retained else placement.names.index(treaty.name)
    seeds = (seed, crc32(treaty.portfolio.name.encode()))
    key = ("allocation", model, placement.covers, premiums, rank, count, seeds)

    def run(progress: Progress) -> ListedLosses:
        years = simulate_years(model, placement.covers, count, np.random.Generator(np.random.SFC64(seeds)), progress)
        reinstating = np.array(premiums)[:, None] * years.reinstated
        losses = years.retained + reinstating.sum(axis=0) if rank is None else years.ceded[rank] - reinstating[rank]
        return ListedLosses(key, losses, is_simulated=True)

    found = sources.simulator.once(key, run, part)
    return found if isinstance(found, ListedLosses) else None


def on_treaties(sources: Sources, risks: Sequence[Branch]) -> Iterator[Notice]:
    by_portfolio: dict[str, list[str]] = {}
    for risk in (one for one in risks if one.filled["distribution"] in OF_A_TREATY):
        by_portfolio.setdefault(_treaty(sources, risk).portfolio.name, []).append(risk.name)
    if by_portfolio:
        yield AllocationNotices.allocation_treaties()
    yield from (
        AllocationNotices.allocation_same_claims(names=tuple(own)) for own in by_portfolio.values() if len(own) > 1
    )


def _treaty(sources: Sources, risk: Branch) -> PricedTreaty:
    name, pricing = risk.filled["treaty"], sources.results.get(Pricing)
    names = [str(row["treaty"]) for row in sources.closing[TERMS].rows if "treaty" in row]
    if name is None:
        text = _("Choose the treaty of “{name}”, among those of Treaty pricing.")
        raise Incomplete(text.format(name=risk.name), risk.place("treaty"))
    if (name := spelling(name, names)) not in names:
        text = _("There is no treaty “{name}”. Add it in Treaty pricing, or correct its name.")
        raise unknown(text, name, names, risk.place("treaty"))
    treaty = pricing.treaties.get(name) if pricing else None
    if treaty is None or treaty.offer is None:
        text = _("Treaty “{name}” cannot be priced yet. Treaty pricing says why.")
        raise InputError(text.format(name=name), risk.place("treaty"))
    return treaty
