"""The laws of a portfolio's large claims: fitted to its listing, entered, or given by its risk profile."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import inf, isfinite

import numpy as np

from app.engine.arrays import Amounts, Mask
from app.engine.treaties.experience import AsIfTriangle
from app.engine.treaties.exposure import ExposureCurve, ExposureProfile, LimitFactors, Mbbefd, Riebesell
from app.engine.treaties.fitting import FEWEST_CLAIMS, Counts, SeverityFit, fit_severity, parameter_count
from app.engine.treaties.laws import LAWS, Capped, Frequency, Severity, SeverityLaw
from app.language import _
from app.studies.treaty.calculate.entries import Entries, PlacedRow, unique
from app.studies.treaty.calculate.history import PastYears, Tell
from app.studies.treaty.inputs.tables import LIMIT_FACTORS, PORTFOLIOS, PROFILE
from app.studies.treaty.messages import TreatyNotices

SIGNIFICANCE = 0.05
_FEW_CLAIMS = 20
_FLATTEST = 0.1  # Pareto's alpha: below it, a simulated claim could overflow
_OPEN = 0.25  # the share of the fitted claims that may be outstanding without a warning
_STEEPEST = 10  # Swiss Re's c


@dataclass(eq=False)
class LargeClaims:
    threshold: float
    kept: Mask | None = None  # the years of the history that the fits use
    numbers: AsIfTriangle | None = None
    counts: Counts | None = None
    amounts: Amounts = field(default_factory=lambda: np.zeros(0))  # as if, in rising order
    fits: dict[str, SeverityFit] = field(default_factory=dict)
    frequency: Frequency | None = None
    law: SeverityLaw | None = None
    severity: Severity | None = None  # the law, up to the largest claim


def large_claims(
    choices: PlacedRow, history: PastYears, premium: float, lowest: float, tell: Tell
) -> LargeClaims | None:
    """`lowest` is the lowest deductible on a whole claim. None if nothing is known of large claims."""
    if not history.listing and choices["shape"] is None and choices["frequency"] is None:
        return None
    found = LargeClaims(_threshold(choices, history, lowest, tell))
    if history.listing:
        _fit(found, history, premium, tell)
    found.frequency, found.law = _frequency(choices, found, tell), _law(choices, found, tell)
    found.severity = capped(choices, found.law) if found.law else None
    if reached := int((found.amounts >= (choices["largest_claim"] or inf)).sum()):
        tell(TreatyNotices.treaty_claims_above_largest(count=reached))
    return found


def capped(choices: PlacedRow, severity: Severity) -> Severity:
    if (largest := choices["largest_claim"]) is None:
        return severity
    if largest <= severity.threshold:
        raise choices.wrong("largest_claim", _("The largest claim must exceed the modelling threshold."))
    return Capped(severity.threshold, severity, largest)


def _threshold(choices: PlacedRow, history: PastYears, lowest: float, tell: Tell) -> float:
    threshold = choices["threshold"]
    if threshold is None and choices["frequency"] is None:
        threshold = min(history.likely_thresholds[history.listed].max(initial=0) if history.listing else inf, lowest)
        if 0 < threshold < inf:
            tell(TreatyNotices.treaty_threshold(amount=float(threshold)))
    if not threshold or threshold == inf:
        raise choices.lacks("threshold", _("Give the modelling threshold: the amount above which a claim is large."))
    return float(threshold)


def _fit(found: LargeClaims, history: PastYears, premium: float, tell: Tell) -> None:
    listing = history.listing
    assert listing
    found.kept = kept = history.complete_above(found.threshold, tell)
    if not kept.any():
        tell(TreatyNotices.treaty_no_year())
        return
    above, complete = listing.as_if > found.threshold, kept | ~history.used
    triangle = np.where(complete[:, None], listing.by_year(above), np.nan)
    found.numbers = numbers = AsIfTriangle(triangle, history.selected(None, "count_factor"))
    if numbers.unmeasured:
        tell(TreatyNotices.treaty_numbers_unmeasured(steps=numbers.unmeasured))
    found.counts = Counts(numbers.latest[kept], (history.premiums / premium / numbers.remaining)[kept])
    fitted = (listing.latest(listing.as_if) > found.threshold) & kept[listing.rows]
    found.amounts = np.sort(listing.latest(listing.as_if)[fitted])
    distinct = len(np.unique(found.amounts))
    for name in (name for name in LAWS if len(found.amounts) >= FEWEST_CLAIMS * parameter_count(name) and distinct > 2):
        with np.errstate(all="ignore"):
            fit = fit_severity(name, tuple(found.amounts.tolist()), found.threshold)
        if isfinite(fit.log_likelihood) and _is_usable(fit.law):
            found.fits[name] = fit
    if found.fits and listing.paid.any():
        share = 1 - listing.latest(listing.as_if_paid)[fitted].sum() / found.amounts.sum()
        if share > _OPEN:
            tell(TreatyNotices.treaty_claims_open(share=float(share)))


def _frequency(choices: PlacedRow, found: LargeClaims, tell: Tell) -> Frequency | None:
    name, dispersion, counts = choices["frequency_law"], choices["dispersion"], found.counts
    mean = counts.mean if counts and choices["frequency"] is None else choices["frequency"]
    if mean is None:
        return None
    if counts and choices["frequency"] is None and (count := int(counts.observed.sum())) < FEWEST_CLAIMS:
        tell(TreatyNotices.treaty_few_numbers(count=count))
        if not count:  # that none was seen does not make the cover free
            return None
    if name == "poisson":
        test = counts and counts.dispersion_test
        if test and test.p_value < SIGNIFICANCE:
            tell(TreatyNotices.treaty_not_poisson(dispersion=test.statistic))
        return Frequency(mean)
    if dispersion is None and counts is None:
        raise choices.lacks("dispersion", _("This law needs its dispersion, or a listing of claims to fit it to."))
    if dispersion is None:
        if not counts or name not in counts.fitted():
            tell(TreatyNotices.treaty_law_impossible(law=name))
            return Frequency(mean)
        dispersion = max(counts.fitted()[name].dispersion, 0.0)
    elif (dispersion > 1) != (name == "negative_binomial"):
        text = _("The dispersion is below 1 for a binomial, and above 1 for a negative binomial.")
        raise choices.wrong("dispersion", text)
    return Frequency.with_dispersion(mean, dispersion)


def _law(choices: PlacedRow, found: LargeClaims, tell: Tell) -> SeverityLaw | None:
    name, shape, scale = choices["severity_law"], choices["shape"], choices["scale"]
    if shape is None and (scale is None or name == "pareto"):
        if (fit := found.fits.get(name)) is None:
            fewest = FEWEST_CLAIMS * parameter_count(name)
            is_few = len(found.amounts) < fewest
            message = TreatyNotices.treaty_too_few_claims if is_few else TreatyNotices.treaty_no_fit
            tell(message(count=len(found.amounts), fewest=fewest, law=name))
            return None
        if len(found.amounts) < _FEW_CLAIMS:
            tell(TreatyNotices.treaty_few_claims(count=len(found.amounts)))
        if fit.tests["anderson_darling"].p_value < SIGNIFICANCE:
            tell(TreatyNotices.treaty_fit_rejected(law=name))
        return fit.law
    parameters = (shape, scale)[: parameter_count(name)]
    if None in parameters:
        text = _("This law has a shape and a scale. Give both, or neither to have them fitted.")
        raise choices.lacks("shape" if shape is None else "scale", text)
    law = LAWS[name](found.threshold, *parameters)
    if (shape <= 0 and name != "generalised_pareto") or parameters[1:] == (0,) or not _is_usable(law):
        text = _("These parameters give no usable law above the threshold. Check them, and the unit of the scale.")
        raise choices.wrong("shape", text)
    return law


def _is_usable(law: SeverityLaw) -> bool:
    with np.errstate(all="ignore"):
        median, farthest = law.amount_at(np.array([np.log(2), 40.0]))
        mean = law.in_layer(law.threshold, float(median) - law.threshold) / (median - law.threshold)
    return bool(
        law.moments >= _FLATTEST and farthest < 1e300 and 0.499 < mean <= 1 and (law.moments <= 1 or law.mean < 1e150)
    )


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
