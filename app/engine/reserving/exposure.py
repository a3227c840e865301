"""Bornhuetter-Ferguson, Benktander and Cape Cod: the chain ladder's pattern on an expected ultimate."""

from dataclasses import replace

import numpy as np

from app.engine.arrays import Amounts, ratio
from app.engine.notices import Refusal
from app.engine.reserving.chain_ladder import chain_ladder
from app.engine.reserving.choices import Choices
from app.engine.reserving.codes import ReservingCode
from app.engine.reserving.recent import seasonal_indices
from app.engine.reserving.result import Fit
from app.engine.reserving.triangle import Triangle

# Margelle's own limit: claims under this share of their exposures suggest that those are premiums.
_LIKE_PREMIUMS = 0.9
_CHAIN_LADDER_ONLY = (
    ReservingCode.latest_not_positive,
    ReservingCode.no_standard_error,
    ReservingCode.sigma_from_neighbour,
    ReservingCode.tail_error_extrapolated,
    ReservingCode.tail_error_from_last_step,
)


def exposures_of(ladder: Fit, choices: Choices) -> Amounts:
    """By origin; 0 where there is none."""
    triangle, given = ladder.triangle, {one.origin: one.amount for one in choices.exposures}
    exposures = np.array([given.get(origin, 0.0) for origin in triangle.origins], dtype=float)
    if spread := [one.origin for one in choices.exposures if one.is_spread]:
        seasons = seasonal_indices(triangle, ladder.ultimates, choices)
        exposures = exposures * np.where(np.isin(triangle.origins, spread), seasons, 1)
    return exposures


def cape_cod_ratios(triangle: Triangle, claims: Amounts, used_up: Amounts, decay: float) -> Amounts:
    """Each origin's loss ratio. The others weigh `decay` to the power of their distance in years (Gluck 1997)."""
    weights = decay ** (np.abs(np.subtract.outer(triangle.starts, triangle.starts)) / 12)
    return ratio(weights @ claims, weights @ used_up)


def on_exposure(triangle: Triangle, choices: Choices) -> Fit:
    ladder = chain_ladder(triangle, choices)
    given = {one.origin: one for one in choices.exposures}
    known = np.array([origin in given for origin in triangle.origins])
    pattern = np.diff(ladder.developed, prepend=0.0) * triangle.ahead(len(ladder.developed))
    if not known.any():
        raise Refusal(ReservingCode.no_exposure())
    # A blend needs the exposures of its own origins only.
    needed = pattern.any(axis=1)
    if blended := [one.origin for one in choices.blends]:
        needed &= np.isin(triangle.origins, blended)
    if (needed & ~known).any():
        raise Refusal(ReservingCode.origins_without_exposure(origins=triangle.named(needed & ~known)))
    exposures = exposures_of(ladder, choices)
    loss_ratios = np.array([given[origin].loss_ratio if origin in given else 0 for origin in triangle.origins])
    notices = [item for item in ladder.notices if item.code not in _CHAIN_LADDER_ONLY]
    expected = exposures * loss_ratios
    if (empty := needed & (expected <= 0)).any():
        notices.append(ReservingCode.exposure_not_positive(origins=triangle.named(empty)))

    developed, statistics = ladder.developed[triangle.latest_period], {}
    if choices.model == "cape_cod":
        if exposures @ developed <= 0:
            raise Refusal(ReservingCode.no_exposure())
        by_origin = cape_cod_ratios(triangle, triangle.latest * known, exposures * developed, choices.decay or 1.0)
        statistics["loss_ratio"] = float(by_origin[-1])
        expected = exposures * by_origin
        if not known.all():
            notices.append(ReservingCode.cape_cod_leaves_out(origins=triangle.named(~known)))
    elif choices.model == "benktander":
        expected = triangle.latest + (1 - developed) * expected
    if choices.model != "cape_cod" and (loss_ratios[known] == 1).all():
        seen = float(ratio(triangle.latest[known].sum(), exposures @ developed))
        like_premiums = ReservingCode.exposures_like_premiums(ratio=seen)
        notices.append(like_premiums if 0 < seen < _LIKE_PREMIUMS else ReservingCode.exposures_as_ultimates())
    notices.append(ReservingCode.no_error_on_exposure())
    if choices.index:
        notices.append(ReservingCode.exposure_not_restated())
    future = expected[:, None] * pattern
    return replace(
        ladder, model=choices.model, future=future, errors=None, notices=tuple(notices), statistics=statistics
    )
