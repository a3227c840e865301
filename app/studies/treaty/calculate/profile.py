"""A portfolio's risk profile and its exposure curve."""

from collections.abc import Sequence

import numpy as np

from app.engine.treaties.exposure import ExposureCurve, ExposureProfile, LimitFactors, Mbbefd, Riebesell
from app.language import _
from app.studies.treaty.calculate.entries import Entries, PlacedRow, unique
from app.studies.treaty.calculate.history import Tell
from app.studies.treaty.inputs.tables import LIMIT_FACTORS, PORTFOLIOS, PROFILE
from app.studies.treaty.messages import TreatyNotices

_STEEPEST = 10  # Swiss Re's c


def read_profile(entries: Entries, premium: float, loss_ratio: float | None, tell: Tell) -> ExposureProfile | None:
    choices, bands = entries[PORTFOLIOS][0], [one for one in entries[PROFILE] if one["premium"]]
    if not bands:
        return None
    sizes = [_size(one) * (1 + choices["profile_growth"]) for one in bands]
    if any(one["average_sum_insured"] is None and not (one["total_sum_insured"] and one["risks"]) for one in bands):
        tell(TreatyNotices.treaty_band_middles())
    if loss_ratio is None and any(one["loss_ratio"] is None for one in bands):
        raise choices.lacks("loss_ratio", _("Exposure rating needs the portfolio's loss ratio. Fill it in."))
    total = sum(one["premium"] for one in bands)
    if abs(premium / total - 1) > 0.005:
        is_near = 0.67 < premium / total < 1.5
        message = TreatyNotices.treaty_profile_scaled if is_near else TreatyNotices.treaty_profile_far
        tell(message(total=total, premium=premium))
    ratios = (loss_ratio if one["loss_ratio"] is None else one["loss_ratio"] for one in bands)
    losses = tuple(one["premium"] * premium / total * ratio for one, ratio in zip(bands, ratios, strict=True))
    return ExposureProfile(tuple(sizes), losses, _curve(choices, entries[LIMIT_FACTORS], max(sizes)))


def _size(band: PlacedRow) -> float:
    size, lower, upper = band["average_sum_insured"], band["lower"] or 0.0, band["upper"]
    if size is None and band["total_sum_insured"] and band["risks"]:
        size = band["total_sum_insured"] / band["risks"]
    if size is None and upper:
        size = (lower + upper) / 2
    if not size:
        raise band.lacks("average_sum_insured", _("Give the band's average sum insured, or its bounds."))
    if not 0.999 * lower <= size <= 1.001 * (upper or size):
        raise band.wrong("average_sum_insured", _("The average lies outside the band. Check it, and its unit."))
    return float(size)


def _curve(choices: PlacedRow, points: Sequence[PlacedRow], largest: float) -> ExposureCurve:
    name, parameter = choices["curve"], choices["curve_parameter"]
    if name == "limit_factors":
        return _limit_factors(choices, points, largest)
    texts = {
        "swiss_re": _("Give Swiss Re's c, from 0 to 10: 1.5 for homes, 3 for commercial risks, 4 for industry."),
        "mbbefd": _("Give MBBEFD's b, above 0, and the share of total losses."),
        "riebesell": _("Give Riebesell's loading, between 0 and 1: 0.2 if a doubled limit costs 20 % more."),
    }
    if parameter is None or (name == "mbbefd" and choices["total_losses"] is None):
        raise choices.lacks("curve_parameter", texts[name])
    if not {"swiss_re": parameter <= _STEEPEST, "mbbefd": parameter > 1e-9, "riebesell": 1e-6 < parameter < 1}[name]:
        raise choices.wrong("curve_parameter", texts[name])
    if name == "mbbefd":
        return Mbbefd(parameter, 1 / choices["total_losses"])
    return Mbbefd.swiss_re(parameter) if name == "swiss_re" else Riebesell(parameter)


def _limit_factors(choices: PlacedRow, points: Sequence[PlacedRow], largest: float) -> LimitFactors:
    ordered = [one for limit, one in sorted(unique(points, "limit").items()) if limit]
    if not ordered or ordered[-1]["limit"] < largest:
        text = _("The table of increased-limit factors must reach the highest limit of the risk profile. Complete it.")
        raise ordered[-1].lacks("limit", text) if ordered else choices.lacks("curve", text)
    curve = LimitFactors((0.0, *(one["limit"] for one in ordered)), (0.0, *(one["factor"] for one in ordered)))
    slopes = curve.slopes[:-1]
    if len(wrong := np.flatnonzero((slopes < 0) | (np.diff(slopes, prepend=np.inf) > 1e-9 * slopes[0]))):
        text = _("The factors must rise with the limit, and ever more slowly. Correct this one, or the one before.")
        raise ordered[wrong[0]].wrong("factor", text)
    return curve
