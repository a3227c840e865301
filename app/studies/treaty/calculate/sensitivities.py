"""The sensitivities of each priced treaty's capital, when she asks for them."""

from functools import partial
from zlib import crc32

from app.engine.curves.curve import Curve
from app.engine.treaties.sensitivities import Case, sensitivities
from app.model.results import Sources
from app.studies.treaty.calculate.parts import Pricing
from app.studies.treaty.inputs.settings import SEED, SENSITIVITIES, SIMULATIONS
from app.studies.treaty.messages import TreatyNotices

MOST_YEARS = 200_000


def add_sensitivities(sources: Sources, found: Pricing, curve: Curve) -> None:
    closing, treaties = sources.closing, [one for one in found.parts.values() if one.offer]
    if not treaties or not closing[SENSITIVITIES]:
        return
    count = min(closing[SIMULATIONS], MOST_YEARS)
    for rank, treaty in enumerate(treaties):
        placement = treaty.placement
        case = Case.of(treaty.portfolio.model, placement.covers, placement.names.index(treaty.name), treaty.offer)
        seed = (closing[SEED], crc32(treaty.portfolio.name.encode()))  # that of its price
        key = (case, *curve.maturities, *curve.rates, count, seed)
        variants = sources.simulator.once(key, partial(sensitivities, case, curve, count, seed), (rank, len(treaties)))
        treaty.variants = variants if isinstance(variants, tuple) else ()
    found.simulated["sensitivities"] = all(one.variants for one in treaties)
    if not found.simulated["sensitivities"]:
        found.pending.add("sensitivities")
        found.notices.append(TreatyNotices.treaty_sensitivities_pending())
