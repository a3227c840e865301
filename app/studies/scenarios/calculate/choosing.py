"""The model of a closing. A parameter is hers if she enters it, else the curve's, the history's or the preset's."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Literal

import numpy as np

from app.closing.curve.inputs import CURVE
from app.closing.reserving.inputs.choices import SEED as CLOSING_SEED
from app.engine.arrays import Amounts
from app.engine.curves.curve import Curve
from app.engine.notices import Notice, Refusal
from app.engine.samples.correlations import correlation_factor
from app.engine.scenarios import calibration
from app.engine.scenarios.calibration import EconomicHistory, SeriesFit, SeriesRegression, calibrate, fitted_to_curve
from app.engine.scenarios.credit import RATINGS, Credit, Grade
from app.engine.scenarios.equity import BlackScholes, Hardy, Heston, Merton
from app.engine.scenarios.model import ERRORS, EconomicModel
from app.engine.scenarios.processes import Reverting, SquareRoot
from app.engine.scenarios.rates import CoxIngersollRoss, Fisher, HullWhite, OneFactor, Vasicek
from app.engine.scenarios.summary import MATURITIES, Run
from app.language import N_, _
from app.model.checks import table_problems
from app.model.closing import VALUATION_DATE, Closing
from app.model.errors import Incomplete, InputError
from app.model.messages import Message
from app.studies.scenarios.calculate import presets
from app.studies.scenarios.calculate.reading import read_basic_curve, read_correlations, read_grades, read_history
from app.studies.scenarios.inputs import settings
from app.studies.scenarios.inputs.settings import PARAMETERS
from app.studies.scenarios.inputs.tables import DECLARATIONS, SCENARIO_CORRELATIONS, SCENARIO_HISTORY
from app.studies.scenarios.messages import ScenarioNotices

Source = Literal["entered", "curve", "history", "present", "preset", "illustrative"]

LEVEL = 0.05  # of the paper's tests
# What a regression may fail: in its verdict, in a notice, and when.
TESTS: tuple[tuple[str, Message | None, Callable[[SeriesRegression], bool]], ...] = (
    (N_("not significant"), ScenarioNotices.scenario_not_significant, lambda found: (found.fisher or 0) > LEVEL),
    (N_("mean not 0"), None, lambda found: found.zero_mean < LEVEL),
    (N_("autocorrelated"), ScenarioNotices.scenario_autocorrelated, lambda found: found.breusch_godfrey < LEVEL),
    (N_("changing variance"), ScenarioNotices.scenario_heteroscedastic, lambda found: found.arch < LEVEL),
    (N_("not normal"), ScenarioNotices.scenario_not_normal, lambda found: found.jarque_bera < LEVEL),
)
_EQUITIES: dict[str, Any] = {"black_scholes": BlackScholes, "merton": Merton, "heston": Heston, "hardy": Hardy}
_PRESETS = {**presets.FRENCH, **presets.ILLUSTRATIVE}
_ENOUGH_YEARS = 30
_MOST_SCENARIO_YEARS = 3_000_000  # 300 MB of paths


@dataclass(frozen=True)
class ChosenParameter:
    value: float
    source: Source
    estimate: float | None = None  # from the history, whether or not it is used


@dataclass(frozen=True)
class Chosen:
    """Equal, and hashed, by its model alone."""

    model: EconomicModel
    notices: tuple[Notice, ...] = field(compare=False)  # on the model as it is used
    parameters: Mapping[str, Mapping[str, ChosenParameter]] = field(compare=False)  # of the groups that are in use
    history: EconomicHistory | None = field(compare=False)
    fits: Mapping[str, SeriesFit] = field(compare=False)
    measured: Amounts | None = field(compare=False)  # the correlations of their residuals
    curve: Curve | None = field(compare=False)
    own_ratings: tuple[str, ...] = field(compare=False)  # whose probabilities of default she gives


def chosen_model(closing: Closing) -> Chosen:
    """For any closing: without tables or settings of its own, the preset. Raises `InputError`."""
    for declaration in DECLARATIONS:
        if problem := next(table_problems(closing[declaration]), None):
            raise problem
    history, curve = read_history(closing), read_basic_curve(closing)
    basis = closing[settings.CALIBRATION] or ("history" if history else "present" if closing.defaults > 1 else "preset")
    if history is None and basis == "history":
        text = _("There is no history to calibrate on. Import one, or choose the French calibration.")
        raise Incomplete(text, SCENARIO_HISTORY.place())
    rates, equities = closing[settings.RATE_MODEL], closing[settings.EQUITY_MODEL]
    attempts = calibrate(history, closing[settings.FIRST_STAGE] == "long_rate") if history else {}
    fits = {name: one for name, one in attempts.items() if isinstance(one, SeriesFit)}
    # The real rates' errors drive the other models of rates too, so their parameters are always found.
    series = {name: name for name in ("inflation", "real_long", "real_short")}
    series |= {} if rates == "ahlgrim" else {rates: "nominal"}
    series |= {equities: "equity", "dividend": "dividend", "property": "property", "credit": "credit"}
    shown = [group for group in series if rates == "ahlgrim" or not group.startswith("real_")]

    uses_history, notices = basis == "history", list[Notice]()
    parameters = {
        group: _parameters(closing, group, fits.get(name), basis, notices if group in shown else [])
        for group, name in series.items()
    }
    if rates in ("vasicek", "cox_ingersoll_ross") and curve and closing[settings.FIT_TO_CURVE]:
        parameters[rates] |= _from_curve(rates, parameters[rates], curve)
    correlations, measured = _correlations(closing, fits, uses_history, notices)
    if basis == "present" and rates == "ahlgrim" and curve and closing[settings.FIT_TO_CURVE]:
        _fit_real_rates(parameters, correlations, curve)
    values = _values(parameters)
    (grades, own_ratings), yields = read_grades(closing), values["dividend"]
    model = EconomicModel(
        Reverting(**values["inflation"]),
        Reverting(mean=values["real_long"]["mean"], **values["real_short"]),
        Reverting(**values["real_long"]),
        Reverting(**values["property"]),
        Reverting(**yields | {name: math.log(yields[name]) for name in ("mean", "start")}),
        _EQUITIES[equities](**values[equities]),
        Credit(grades, **values["credit"]),
        tuple(map(tuple, correlations.tolist())),
        None if rates == "ahlgrim" else _nominal(rates, values[rates], curve),
    )
    parameters = {group: parameters[group] for group in shown}
    notices[:0] = [*_on_sources(parameters), *_on_defaults(grades, own_ratings)]
    relevant = {series[group]: attempts[series[group]] for group in shown if series[group] in attempts}
    if history:
        unentered = {series[group] for group in shown if any(p.source != "entered" for p in parameters[group].values())}
        needed = {name: one for name, one in relevant.items() if name in unentered}
        notices += _on_history(history, needed) if uses_history else [ScenarioNotices.scenario_history_unused()]
        notices += [ScenarioNotices.scenario_history_empty()] * (not attempts)
    ends = {group: fits[series[group]].years[-1] for group in shown if series[group] in fits}
    notices += _on_starts(closing, parameters, ends)
    fits = {name: one for name, one in relevant.items() if isinstance(one, SeriesFit)}
    return Chosen(model, tuple(notices), parameters, history, fits, measured, curve, own_ratings)


def chosen_run(closing: Closing, model: EconomicModel, years: int | None = None) -> Run:
    count, seed = closing[settings.SIMULATIONS], closing[settings.SEED]
    years = years or closing[settings.YEARS]
    if count * years > _MOST_SCENARIO_YEARS:
        text = _("Over {years} years, the generator draws at most {count} scenarios. Lower their number, or the years.")
        raise InputError(text.format(years=years, count=_MOST_SCENARIO_YEARS // years))
    return Run(model, count, years, closing[CLOSING_SEED] or 0 if seed is None else seed)


def _parameters(
    closing: Closing, group: str, fit: SeriesFit | None, basis: str, notices: list[Notice]
) -> dict[str, ChosenParameter]:
    fields, found = PARAMETERS[group], {}
    entered = {name: value for name, one in fields.items() if (value := closing[one]) is not None}
    estimates = _estimates(group, fit, entered) if fit else {}
    for name, one in fields.items():
        estimate = estimates.get(name)
        if name in entered:
            found[name] = ChosenParameter(entered[name], "entered", estimate)
        elif estimate is not None and basis == "history":
            found[name] = ChosenParameter(min(max(estimate, one.minimum), one.maximum), "history", estimate)
            if found[name].value != estimate:
                shown = {"found": one.show(round(estimate, 4)), "used": one.show(found[name].value)}
                notices.append(ScenarioNotices.scenario_estimate_bounded(name=_(one.label), **shown))
        elif basis == "present" and group in presets.PRESENT:
            found[name] = ChosenParameter(presets.PRESENT[group][name], "present", estimate)
        else:
            source: Source = "preset" if group in presets.FRENCH else "illustrative"
            found[name] = ChosenParameter(_PRESETS[group][name], source, estimate)
    return found


# Yearly returns cannot tell these, so the history only sets the mean and the scale of the model.
_SHAPE = ("intensity", "speed", "variance_volatility", "correlation", "to_crisis", "to_calm")


def _estimates(group: str, fit: SeriesFit, entered: Mapping[str, float]) -> dict[str, float]:
    if group in _EQUITIES:
        shape = _PRESETS[group] | {name: value for name, value in entered.items() if name in _SHAPE}
        matched = asdict(_EQUITIES[group](**shape).matched(**fit.parameters))
        return {name: value for name, value in matched.items() if name not in _SHAPE}
    if group in ("vasicek", "cox_ingersoll_ross", "hull_white"):
        return calibration.one_factor_parameters(fit, square_root=group == "cox_ingersoll_ross")
    logarithms = ("mean", "start") if group == "dividend" else ()
    return {name: math.exp(min(value, 5)) if name in logarithms else value for name, value in fit.parameters.items()}


def _nominal(name: str, values: Mapping[str, float], curve: Curve | None) -> OneFactor:
    if name == "vasicek":
        return Vasicek(Reverting(**values))
    if name == "cox_ingersoll_ross":
        return CoxIngersollRoss(SquareRoot(**values))
    if curve is None:
        text = _("Hull-White is fitted to the risk-free curve, which is missing. Import it, or choose another model.")
        raise Incomplete(text, CURVE.place())
    process = Reverting(mean=0, start=0, **values)
    return HullWhite(process, tuple(curve.maturities.tolist()), tuple(curve.rates.tolist()))


def _from_curve(name: str, parameters: Mapping[str, ChosenParameter], curve: Curve) -> dict[str, ChosenParameter]:
    free = {key: PARAMETERS[name][key] for key in ("mean", "start") if parameters[key].source != "entered"}
    if not free:
        return {}
    model = _nominal(name, {key: one.value for key, one in parameters.items()}, curve)
    found = fitted_to_curve(model, curve, MATURITIES, {key: (one.minimum, one.maximum) for key, one in free.items()})
    return {key: ChosenParameter(value, "curve", parameters[key].estimate) for key, value in found.items()}


def _values(parameters: Mapping[str, Mapping[str, ChosenParameter]]) -> dict[str, dict[str, float]]:
    return {group: {name: one.value for name, one in own.items()} for group, own in parameters.items()}


def _fit_real_rates(parameters: Mapping[str, dict[str, ChosenParameter]], correlations: Amounts, curve: Curve) -> None:
    """With the chosen inflation, so that nominal rates follow the curve."""
    levels = (("real_short", "start"), ("real_long", "start"), ("real_long", "mean"))
    if not (free := [(group, name) for group, name in levels if parameters[group][name].source != "entered"]):
        return
    chosen = [ERRORS.index(name) for name in ("inflation", "real_short", "real_long")]

    def fisher(tried: Amounts) -> Fisher:
        values = _values(parameters)
        for (group, name), value in zip(free, tried.tolist(), strict=True):
            values[group][name] = value
        short = Reverting(mean=values["real_long"]["mean"], **values["real_short"])
        factors = Reverting(**values["inflation"]), short, Reverting(**values["real_long"])
        return Fisher(*factors, correlations[np.ix_(chosen, chosen)])

    start = np.array([parameters[group][name].value for group, name in free])
    for (group, name), value in zip(free, calibration.levels_on_curve(fisher, start, curve, MATURITIES), strict=True):
        parameters[group][name] = replace(parameters[group][name], value=value, source="curve")


def _correlations(
    closing: Closing, fits: Mapping[str, SeriesFit], uses_history: bool, notices: list[Notice]
) -> tuple[Amounts, Amounts | None]:
    """Those in use, and those of the history, which are NaN for an error that it does not measure."""
    used, measured = np.array(presets.CORRELATIONS, dtype=float), None
    try:
        completed, names = calibration.residual_correlations(fits, used)
        if names:
            known = np.isin(ERRORS, names)
            used, measured = completed if uses_history else used, np.where(np.outer(known, known), completed, np.nan)
    except Refusal as refusal:
        notices += [refusal.reason] * uses_history
    entered = read_correlations(closing)
    used = np.where(np.isnan(entered), used, entered)
    try:
        correlation_factor(used)
    except Refusal:
        text = _(
            "No errors can have all these correlations at once, with the calibrated ones in the blank cells. "
            "Bring yours nearer to those, or give the whole matrix."
        )
        raise InputError(text, closing[SCENARIO_CORRELATIONS].place()) from None
    return used, measured


def _on_sources(parameters: Mapping[str, Mapping[str, ChosenParameter]]) -> Iterator[Notice]:
    messages = {
        "present": ScenarioNotices.scenario_present,
        "preset": ScenarioNotices.scenario_preset,
        "illustrative": ScenarioNotices.scenario_illustrative,
    }
    for source, message in messages.items():
        if groups := tuple(name for name, own in parameters.items() if any(p.source == source for p in own.values())):
            yield message(variables=groups)
    if (level := parameters["inflation"]["mean"]).source == "preset":
        yield ScenarioNotices.scenario_preset_inflation(level=level.value)
    elif (level := parameters["property"]["mean"]).source == "preset":
        yield ScenarioNotices.scenario_preset_property(level=level.value)


def _on_starts(
    closing: Closing, parameters: Mapping[str, Mapping[str, ChosenParameter]], ends: Mapping[str, int]
) -> Iterator[Notice]:
    """`ends` are the last years of the history."""
    if (day := closing[VALUATION_DATE]) is None:
        return
    starts = {group: own["start"] for group, own in parameters.items() if "start" in own}
    closed = day.year - (day.month < 12)
    if dated := tuple(group for group, one in starts.items() if one.source == "history" and ends[group] != closed):
        yield ScenarioNotices.scenario_history_dated(variables=dated)
    if (previous := closing.previous) and previous[VALUATION_DATE] != day:
        before = {group: previous[PARAMETERS[group]["start"]] for group in starts}
        entered = (group for group, one in starts.items() if one.source == "entered")
        if kept := tuple(group for group in entered if starts[group].value == before[group]):
            yield ScenarioNotices.scenario_start_unchanged(variables=kept)


def _on_defaults(grades: tuple[Grade, ...], own_ratings: tuple[str, ...]) -> Iterator[Notice]:
    """0.2 written for 0.2 % is a valid probability, so only its size gives it away."""
    horizons, *published = presets.DEFAULTS["moodys"]
    doubtful = tuple(
        rating
        for rating, grade, usual in zip(RATINGS, grades, published, strict=True)
        if rating in own_ratings
        and np.any(np.array(grade.cumulative) > 0.005 + 10 * np.interp(grade.horizons, horizons, usual) / 100)
    )
    if doubtful:
        yield ScenarioNotices.scenario_defaults_high(ratings=doubtful)


def _on_history(history: EconomicHistory, attempts: Mapping[str, SeriesFit | Notice]) -> Iterator[Notice]:
    fits = {name: one for name, one in attempts.items() if isinstance(one, SeriesFit)}
    yield from (one for one in attempts.values() if isinstance(one, Notice))
    if not fits:
        return
    first, last = str(history.years[0]), str(history.years[-1])
    yield ScenarioNotices.scenario_calibrated(first=first, last=last, variables=tuple(fits))
    if names := tuple(name for name, fit in fits.items() if len(fit.years) < _ENOUGH_YEARS):
        yield ScenarioNotices.scenario_history_brief(variables=names)
    for _label, message, fails in TESTS:
        if message and (names := tuple(name for name, fit in fits.items() if fails(fit.regression))):
            yield message(variables=names)
