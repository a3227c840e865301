"""Each risk's losses: a law, a list, a simulated reserve or a treaty."""

from collections.abc import Iterator, Sequence
from hashlib import blake2b
from math import inf
from zlib import crc32

import numpy as np

from app.closing.reserving.calculate.reserved import ReservedTriangle, sampling_of
from app.closing.reserving.calculate.segments import ReservedSegments
from app.closing.reserving.inputs.choices import THREADS
from app.engine.dependence.marginals import ListedLosses, LossLaw, Marginal
from app.engine.margin.simulated import DOUBTFUL_SHARE
from app.engine.notices import Notice
from app.engine.reserving.simulation import Progress, simulate
from app.engine.treaties.years import simulate_years
from app.language import _
from app.model.display import show_percent
from app.model.errors import Incomplete, InputError
from app.model.results import FeatureResults, Sources
from app.model.tables import Table
from app.studies.allocation.calculate.outline import Branch, spelling, unknown
from app.studies.allocation.inputs import HORIZON, LOSSES, OF_A_TREATY, READS, RISKS, SEED, SIMULATIONS, SOURCE_COLUMNS
from app.studies.allocation.messages import AllocationNotices
from app.studies.treaty.calculate.parts import PricedTreaty, Pricing
from app.studies.treaty.inputs.tables import TERMS

_RESERVE_SIMULATIONS = 100_000  # at most, for a segment that sets none
_ROUNDING = 1e-3  # of probabilities that were meant to add up to 1
_WIDEST = 100  # coefficient of variation


def read_risk(sources: Sources, risk: Branch, part: tuple[int, int], findings: FeatureResults) -> Marginal | None:
    """None while its simulation is pending. `part` is for progress."""
    kind, notices = risk.filled["distribution"], findings.notices
    if ignored := [key for key in SOURCE_COLUMNS if key in risk.row and key not in READS[kind]]:
        labels = tuple(_(RISKS.column(key).label) for key in ignored)
        notices.append(AllocationNotices.allocation_cells_ignored(name=risk.name, columns=labels))
    if kind == "reserve":
        return _reserve(sources, risk, part, findings)
    if kind in OF_A_TREATY:
        return treaty_losses(sources, risk, part, notices)
    return _listed(sources.closing[LOSSES], risk, notices) if kind == "listed" else _law(risk, notices)


def _law(risk: Branch, notices: list[Notice]) -> LossLaw:
    row, family = risk.filled, risk.filled["distribution"]
    mean, given = row["mean"], [key for key in READS[family][1:] if row[key] is not None]
    if mean is None or not given:
        text = _("Give the mean of “{name}”, and its standard deviation or coefficient of variation.")
        raise Incomplete(text.format(name=risk.name), risk.place("mean" if mean is None else "deviation"))
    if len(given) > 1:
        text = _("The spread of “{name}” is given in two ways. Keep one of the two.")
        raise InputError(text.format(name=risk.name), risk.place(given[1]))
    if mean <= 0 and (family != "normal" or given != ["deviation"]):
        text = _("The mean of “{name}” must be above 0. Otherwise take a normal law, with its standard deviation.")
        raise InputError(text.format(name=risk.name), risk.place("mean"))
    if given == ["shape"]:
        if row["shape"] <= 1:
            text = _("With an alpha of 1 or less, “{name}” has an infinite mean. Raise it, or list capped losses.")
            raise InputError(text.format(name=risk.name), risk.place("shape"))
        notices.extend([AllocationNotices.allocation_infinite_variance(name=risk.name)] * (row["shape"] <= 2))
        return LossLaw(family, mean, shape=row["shape"])
    deviation = row["deviation"] if given == ["deviation"] else row["variation"] * mean
    if family != "normal" and deviation > _WIDEST * mean:
        text = _("The standard deviation of “{name}” is over {multiple} times its mean. Check their units.")
        raise InputError(text.format(name=risk.name, multiple=_WIDEST), risk.place("deviation"))
    return LossLaw(family, mean, deviation)


def _listed(table: Table, risk: Branch, notices: list[Notice]) -> ListedLosses:
    own = {index: row for index, row in enumerate(table.rows) if row["risk"] == risk.name}
    if not own:
        text = _("“{name}” has no row in the listed losses. Add some, or choose another distribution.")
        raise Incomplete(text.format(name=risk.name), risk.place("distribution"))
    losses = np.array([row["loss"] for row in own.values()], dtype=float)
    blank = [index for index, row in own.items() if "probability" not in row]
    if len(blank) == len(own):
        notices.append(AllocationNotices.allocation_equally_likely(name=risk.name, count=len(own)))
        return ListedLosses(blake2b(losses.tobytes()).digest(), losses)
    if blank:
        text = _("Give a probability for every loss of “{name}”, or for none.")
        raise Incomplete(text.format(name=risk.name), table.place(blank[0], "probability"))
    chances = np.array([row["probability"] for row in own.values()], dtype=float)
    if chances.sum() > 1 + _ROUNDING:
        text = _("The probabilities of “{name}” add up to {sum}. Give that of each loss, not of exceeding it.")
        place = table.place(max(own), "probability")
        raise InputError(text.format(name=risk.name, sum=show_percent(chances.sum())), place)
    if (rest := float(1 - chances.sum())) > _ROUNDING:
        notices.append(AllocationNotices.allocation_rest_is_no_loss(name=risk.name, share=rest))
        losses, chances = np.append(losses, 0), np.append(chances, rest)
    return ListedLosses(blake2b(losses.tobytes() + chances.tobytes()).digest(), losses, chances / chances.sum())


def _reserve(sources: Sources, risk: Branch, part: tuple[int, int], findings: FeatureResults) -> ListedLosses | None:
    reserved, closing = _reserved(sources, risk), sources.closing
    is_yearly = closing[HORIZON] == "one_year"
    usual = min(closing[SIMULATIONS], _RESERVE_SIMULATIONS)
    sampling = reserved.sampling or sampling_of({**reserved.inputs.row, "simulations": usual}, is_yearly)
    assert sampling is not None
    key, threads = ("allocation", reserved.identity, sampling, is_yearly), closing[THREADS]

    def run(progress: Progress) -> tuple[ListedLosses, tuple[Notice, ...], int]:
        sample = simulate(reserved.reserving, sampling, None, threads, progress)
        # Next year's payments, and what is reserved at its end.
        in_a_year = sample.payments[:1].sum(axis=0, dtype=float) + sample.reserves[1:2].sum(axis=0, dtype=float)
        losses = in_a_year if is_yearly else sample.totals
        return ListedLosses(key, losses, is_simulated=True), sample.notices, max(sample.unstable, sample.negative)

    found = sources.simulator.once(key, run, part)
    if isinstance(found, Notice):
        text = closing.catalogue.describe(found.about(segment=reserved.inputs.segment))
        raise InputError(text, risk.place("segment"))
    if found is None:
        return None
    listed, notices, strays = found
    findings.seeds.add(sampling.seed)
    if not reserved.sampling:  # otherwise the reserving step says so
        messages = {True: AllocationNotices.allocation_warning, False: AllocationNotices.allocation_note}
        findings.notices.extend(
            messages[closing.catalogue.is_warning(one)](name=risk.name, text=closing.catalogue.describe(one))
            for one in notices
        )
    if strays > DOUBTFUL_SHARE * sampling.count:
        share = strays / sampling.count
        findings.notices.append(AllocationNotices.allocation_reserve_unstable(name=risk.name, share=share))
    return listed


def _reserved(sources: Sources, risk: Branch) -> ReservedTriangle:
    name, reserved = risk.filled["segment"], sources.results[ReservedSegments]
    if name in reserved.by_segment:
        return reserved.by_segment[name]
    if name is None:
        text = _("Choose the segment whose reserve “{name}” is.")
        raise Incomplete(text.format(name=risk.name), risk.place("segment"))
    closing = sources.closing
    if ("paid", name) not in closing.triangles or name not in closing.segments:
        text = _("There is no segment “{name}” with a paid triangle. Add it, or choose another distribution.")
        raise unknown(text, name, reserved.by_segment, risk.place("segment"))
    text = _("Segment “{name}” cannot be reserved yet. Mend it in the Reserving step.").format(name=name)
    causes = [closing.catalogue.for_window(one) for one in reserved.problems if name in str(one)]
    raise InputError(" ".join([text, *causes[:1]]), risk.place("segment"))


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
    for names in (own for own in by_portfolio.values() if len(own) > 1):
        yield AllocationNotices.allocation_same_claims(names=tuple(names))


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
