"""The latest origins, of which little is paid yet, from a loss ratio or a cost per member, with the seasons."""

from dataclasses import replace

import numpy as np

from app.engine.arrays import Amounts, Mask, ratio
from app.engine.notices import Refusal
from app.engine.reserving.chain_ladder import chain_ladder, instead_of_ladder
from app.engine.reserving.choices import Choices
from app.engine.reserving.codes import ReservingCode
from app.engine.reserving.result import Fit
from app.engine.reserving.triangle import Triangle

_FEWEST_MONTHS = 3  # of a year, for it to give its own level


def recent_origins(triangle: Triangle, choices: Choices) -> Mask:
    return np.asarray(np.arange(len(triangle.origins)) >= len(triangle.origins) - choices.recent_periods)


def seasonal_years(triangle: Triangle, ultimates: Amounts, choices: Choices) -> dict[int, Amounts]:
    """For each whole year before the recent origins: each period's claims over the year's average.

    They are taken for one member, or else for one of premium, where the year has those throughout.
    """
    years, settled, found = triangle.starts // 12, ~recent_origins(triangle, choices), {}
    for year in np.unique(years).tolist():
        rows = (years == year) & settled
        if rows.sum() * triangle.origin_months == 12 and (ultimates[rows] > 0).all():
            given = (one[rows] for one in (members_of(triangle, choices), premiums_of(triangle, choices)))
            costs = ultimates[rows] / next((one for one in given if (one > 0).all()), 1.0)
            found[year] = costs / costs.mean()
    return found


def seasonal_indices(triangle: Triangle, ultimates: Amounts, choices: Choices) -> Amounts:
    """Of each origin. 1 where no whole year shows the seasons."""
    years = seasonal_years(triangle, ultimates, choices) if choices.seasonality else {}
    if not years:
        return np.ones(len(triangle.origins))
    return np.asarray(np.mean(list(years.values()), axis=0)[triangle.starts % 12 // triangle.origin_months])


def premiums_of(triangle: Triangle, choices: Choices) -> Amounts:
    """By origin; 0 where there is none."""
    given = dict(choices.premiums) | {one.origin: one.amount for one in choices.exposures}
    return np.array([given.get(origin, 0.0) for origin in triangle.origins])


def members_of(triangle: Triangle, choices: Choices) -> Amounts:
    given = dict(choices.members)
    return np.array([given.get(origin, 0.0) for origin in triangle.origins])


def on_recent_level(triangle: Triangle, choices: Choices) -> Fit:
    """The chain ladder, but for the recent origins: volume × seasonal index × the level of the origins before."""
    ladder, recent = chain_ladder(triangle, choices), recent_origins(triangle, choices)
    by_members = choices.model == "cost_per_member"
    volumes = members_of(triangle, choices) if by_members else premiums_of(triangle, choices)
    if (lacking := recent & (volumes <= 0)).any():
        code = ReservingCode.no_members if by_members else ReservingCode.no_recent_premiums
        raise Refusal(code(origins=triangle.named(lacking)))
    volumes = volumes * seasonal_indices(triangle, ladder.ultimates, choices)
    ratios = {one.origin: one.loss_ratio for one in choices.exposures}
    levels = np.zeros(len(volumes))
    for row in np.flatnonzero(recent).tolist():
        given = 1.0 if by_members else ratios.get(triangle.origins[row], choices.loss_ratio)
        levels[row] = given if given != 1 else _level(triangle, ladder.ultimates, volumes, ~recent, row)

    # What the expected ultimate leaves to pay follows the chain ladder's pattern.
    pattern = np.maximum(np.diff(ladder.developed, prepend=0.0), 0) * triangle.ahead(len(ladder.developed))
    if (ended := recent & ~pattern.any(axis=1)).any():
        raise Refusal(ReservingCode.recent_origins_complete(origins=triangle.named(ended)))
    reserves = levels * volumes - triangle.latest
    shares = ratio(pattern, pattern.sum(axis=1, keepdims=True))
    fit = instead_of_ladder(ladder, choices.model, np.where(recent[:, None], reserves[:, None] * shares, ladder.future))
    notices = list(fit.notices)
    if (below := recent & (reserves < 0)).any():
        notices.append(ReservingCode.expected_below_known(origins=triangle.named(below)))
    if choices.seasonality and triangle.origin_months < 12 and not seasonal_years(triangle, ladder.ultimates, choices):
        notices.append(ReservingCode.no_seasons())
    if choices.index and not by_members:
        notices.append(ReservingCode.exposure_not_restated())
    level = float(levels[-1]) * (12 / triangle.origin_months if by_members else 1)
    return replace(fit, notices=tuple(notices), statistics={f"recent.{choices.model}": level})


def _level(triangle: Triangle, ultimates: Amounts, volumes: Amounts, settled: Mask, row: int) -> float:
    """Claims over volume in the origin's own year, as rates change in January.

    Early in a year it is that of the last twelve months, carried on at the pace at which it moved from the twelve
    before. A yearly triangle takes all its earlier origins.
    """
    starts, usable = triangle.starts, settled & (volumes > 0)
    if not usable.any():
        raise Refusal(ReservingCode.no_level())

    def level(rows: Mask) -> float:
        return float(ratio(ultimates[rows].sum(), volumes[rows].sum()))

    if triangle.origin_months == 12:
        return level(usable)
    same_year = usable & (starts // 12 == starts[row] // 12)
    if same_year.sum() * triangle.origin_months >= _FEWEST_MONTHS:
        return level(same_year)
    years_back = (starts[usable].max() - starts) // 12
    last, before = usable & (years_back == 0), usable & (years_back == 1)
    if last.sum() != before.sum() or min(level(last), level(before)) <= 0:
        return level(last)
    return float(level(last) * (level(last) / level(before)) ** ((starts[row] - starts[last].mean()) / 12))


def next_loss_ratio(this_year: float, cost_drift: float, rate_increase: float) -> float:
    """Both changes are for one member, so the number of members cancels out."""
    return this_year * (1 + cost_drift) / (1 + rate_increase)
