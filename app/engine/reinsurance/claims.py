"""Claims already incurred, through the treaties of their own years in inuring order."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from app.engine.arrays import Amounts, Indices, Mask, ratio, shares
from app.engine.reinsurance.programme import InuringTreaty, by_order
from app.engine.reinsurance.terms import delayed


@dataclass(frozen=True, eq=False)
class Losses:
    """Each row is one claim, a class of claims not yet reported, or all the other claims of a year."""

    segments: Indices
    years: Indices  # of accident
    written: Indices  # the underwriting years
    paid: Amounts  # cumulative, for one claim: at each past year-end, today, and each year-end to come
    counts: Amounts  # how many such claims the row stands for
    is_single: Mask  # an excess of loss sees it
    events: np.ndarray  # text; empty for a claim that is an event by itself
    perils: np.ndarray
    surplus_shares: Amounts  # NaN takes the treaty's average cession

    @classmethod
    def joined(cls, parts: Sequence["Losses"]) -> "Losses":
        return cls(*(np.concatenate([getattr(part, one.name) for part in parts]) for one in fields(cls)))

    def first(self, count: int) -> "Losses":
        return Losses(*(getattr(self, one.name)[:count] for one in fields(self)))


@dataclass(frozen=True, eq=False)
class Recoveries:
    """What reinsurers will pay on one segment's claims: treaties by accident years by future years."""

    treaties: tuple[InuringTreaty | None, ...]  # None for the segment's own ceded share
    years: tuple[int, ...]
    claims: Amounts
    reinstatements: Amounts  # the premiums that those payments will cost

    @classmethod
    def of(cls, flows: Sequence[tuple[InuringTreaty | None, Amounts, Amounts]]) -> "Recoveries":
        """From each treaty's claims and reinstatements, with no detail by accident year."""
        treaties = tuple(dict.fromkeys(one[0] for one in flows))
        amounts = np.zeros((2, len(treaties), 1, max([2, *(len(part) for one in flows for part in one[1:])])))
        for treaty, *parts in flows:
            for kind, part in enumerate(parts):
                amounts[kind, treaties.index(treaty), 0, : len(part)] += part
        return cls(treaties, (0,), *amounts)

    @cached_property
    def by_treaty(self) -> list[tuple[InuringTreaty | None, Amounts, Amounts]]:
        return list(zip(self.treaties, self.claims.sum(axis=1), self.reinstatements.sum(axis=1), strict=True))

    def replaced(self, years: Mask, flows: Amounts) -> "Recoveries":
        """With these flows by accident year in place of those years'. Each treaty keeps its part of a year."""
        treaties = tuple(dict.fromkeys((*self.treaties, None)))
        length = max(self.claims.shape[2], flows.shape[1])
        widths = ((0, len(treaties) - len(self.treaties)), (0, 0), (0, length - self.claims.shape[2]))
        claims, reinstatements = np.pad(self.claims, widths), np.pad(self.reinstatements, widths)
        weights = np.abs(claims.sum(axis=2))
        weights[treaties.index(None)] += ~weights.any(axis=0)
        given = shares(weights)[..., None] * np.pad(flows, ((0, 0), (0, length - flows.shape[1])))
        return Recoveries(treaties, self.years, np.where(years[:, None], given, claims), reinstatements)

    def scaled(self, factor: float) -> "Recoveries":
        return replace(self, claims=factor * self.claims, reinstatements=factor * self.reinstatements)


@dataclass(frozen=True, eq=False)
class Recovered:
    """One treaty on some rows of the losses. Amounts are cumulative, for all the claims of each row."""

    treaty: InuringTreaty | None
    rows: Indices
    paid: Amounts
    reinstatements: Amounts


def recover(
    losses: Losses, treaties: Sequence[InuringTreaty], flat_shares: Amounts, first_year: int
) -> list[Recovered]:
    """`flat_shares`, by segment, apply where no proportional treaty does. `first_year` is that of the first date."""
    covered = {one: _covered(one, losses) for one in treaties}
    shared = np.any([np.zeros_like(losses.is_single), *(covered[one] for one in treaties if one.shares_everything)], 0)
    flat = flat_shares[losses.segments] * ~shared
    retained, rows = losses.paid * (1 - flat)[:, None], np.flatnonzero(flat)
    ceded = losses.paid[rows] * (flat * losses.counts)[rows, None]
    found = [Recovered(None, rows, ceded, np.zeros_like(ceded))]
    for together in by_order(treaties):
        reached = [(one, np.flatnonzero(covered[one])) for one in together if covered[one].any()]
        paid = [_recovered(one, losses, own, retained[own], first_year) for one, own in reached]
        for one in paid:
            retained[one.rows] -= ratio(one.paid, losses.counts[one.rows, None])
        found += paid
    return found


def _covered(treaty: InuringTreaty, losses: Losses) -> Mask:
    covered = treaty.segments[losses.segments] & treaty.is_in_force(losses.years, losses.written)
    if treaty.perils:
        covered &= np.isin(losses.perils, list(treaty.perils))
    return np.asarray(covered & losses.is_single if treaty.kind in ("per_risk", "per_event") else covered)


def _recovered(treaty: InuringTreaty, losses: Losses, rows: Indices, subject: Amounts, first_year: int) -> Recovered:
    """A year's recovery goes to its claims in proportion to what each puts in the layer."""
    layer = treaty.layer
    years = (losses.written if treaty.period and treaty.period.by_underwriting_year else losses.years)[rows]
    if treaty.kind == "per_event":
        events = _events(losses.events[rows], years)
        totals = _totals(subject, events)
        in_layer = subject * ratio(_in_layer(treaty, totals, years, losses, rows, first_year, events), totals)
    else:
        within = _in_layer(treaty, subject, years, losses, rows, first_year, None)
        in_layer = np.where(losses.is_single[rows, None], within, subject)
    if treaty.kind == "surplus" and layer.share:
        own = losses.surplus_shares[rows]
        in_layer = in_layer * np.where(np.isnan(own), 1.0, own / layer.share)[:, None]
    in_layer = in_layer * losses.counts[rows, None]
    if not layer.aggregate_deductible and layer.capacity == np.inf and not any(layer.reinstatement_rates):
        return Recovered(treaty, rows, layer.share * in_layer, np.zeros_like(in_layer))
    totals = _totals(in_layer, years)
    parts = ratio(in_layer, totals)
    return Recovered(treaty, rows, parts * layer.recovery(totals), parts * layer.reinstatement_premium(totals))


def _in_layer(
    treaty: InuringTreaty,
    amounts: Amounts,
    years: Indices,
    losses: Losses,
    rows: Indices,
    first_year: int,
    events: Indices | None,
) -> Amounts:
    layer = treaty.layer
    if treaty.index is None:
        return layer.in_layer(amounts)
    gross = losses.paid[rows] if events is None else _totals(losses.paid[rows], events)
    levels = treaty.index.levels(first_year + np.arange(gross.shape[1]) - years[:, None])
    restated = np.cumsum(np.diff(gross, prepend=0.0) / levels, axis=1)
    coefficients = np.where((restated > 0) & (gross > 0), ratio(gross, restated), 1.0)
    return np.asarray(np.clip(amounts - coefficients * layer.deductible, 0, coefficients * layer.limit))


def _events(names: np.ndarray, years: Indices) -> Indices:
    """A number for each event. The same name in two treaty years is two events."""
    numbers = np.unique(names, return_inverse=True)[1] * (years.max() + 1) + years
    return np.where(names == "", -1 - np.arange(len(names)), numbers)


def _totals(amounts: Amounts, groups: Indices) -> Amounts:
    """For each row, the total of its group."""
    order = np.argsort(groups, kind="stable")
    _distinct, starts, places = np.unique(groups[order], return_index=True, return_inverse=True)
    totals = np.empty_like(amounts)
    totals[order] = np.add.reduceat(amounts[order], starts)[places]
    return totals


def still_to_recover(losses: Losses, recovered: Sequence[Recovered], segment: int, today: int) -> Recoveries:
    """`today` is the column of the valuation date. What is due on earlier payments is a receivable (Article 41(3))."""
    years = np.unique(losses.years[losses.segments == segment])
    treaties, flows = [], []
    for one in recovered:
        if (own := losses.segments[one.rows] == segment).any():
            by_year = np.equal.outer(years, losses.years[one.rows[own]]).astype(float)
            future = np.array([by_year @ np.diff(part[own, today:]) for part in (one.paid, one.reinstatements)])
            treaties.append(one.treaty)
            flows.append(delayed(future, one.treaty.delay_months if one.treaty else 0))
    amounts = np.zeros((2, len(treaties), len(years), max((one.shape[-1] for one in flows), default=1)))
    for rank, future in enumerate(flows):
        amounts[:, rank, :, : future.shape[-1]] = future
    used = int(np.flatnonzero(amounts.any(axis=(0, 1, 2))).max(initial=0)) + 1
    return Recoveries(tuple(treaties), tuple(years.tolist()), *amounts[..., :used])
