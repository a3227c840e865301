"""Running the study of economic scenarios."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts
from app.engine.notices import Notice
from app.engine.scenarios.moments import Moments, initial_rates, theory
from app.engine.scenarios.rates import LONG_MATURITY, HullWhite
from app.engine.scenarios.summary import MATURITIES, Run, Summary, summarise
from app.language import N_
from app.model.closing import Closing
from app.model.display import show_number
from app.model.errors import InputError
from app.model.figures import Figure
from app.model.results import FeatureResults, Sources
from app.studies.scenarios.calculate.choosing import Chosen, chosen_model, chosen_run
from app.studies.scenarios.inputs.settings import EQUITY_MODELS, EXPORTED, RATE_MODELS, SETTINGS
from app.studies.scenarios.inputs.tables import TITLE
from app.studies.scenarios.messages import ScenarioNotices

VARIABLES = {
    "inflation": N_("Inflation"),
    "real_short_rate": N_("Real short rate"),
    "real_long_rate": N_("Real long rate"),
    "short_rate": N_("Nominal short rate"),
    "long_rate": N_("Nominal long rate"),
    "equity_return": N_("Equity return"),
    "equity_excess": N_("Excess return of equities"),
    "dividend_yield": N_("Dividend yield"),
    "property_return": N_("Property return"),
}
FIGURE_YEARS = {1: N_("Year 1"), 5: N_("Year 5"), 10: N_("Year 10"), 20: N_("Year 20"), 30: N_("Year 30")}
_LOWEST_REAL_RATE = -0.01
_LARGEST_GAP = 0.001  # between the model's curve and the closing's, before she is told


@dataclass(frozen=True, eq=False)
class Economy:
    """What the exhibits are made from."""

    closing: Closing
    chosen: Chosen
    run: Run
    theory: dict[str, Moments]
    initial_rates: Amounts  # at `MATURITIES`
    summary: Summary | None


def study_scenarios(sources: Sources) -> FeatureResults:
    closing = sources.closing
    chosen = chosen_model(closing)
    run = chosen_run(closing, chosen.model)
    exact = theory(run.model, run.years)
    if not all(np.isfinite(one.mean).all() for one in exact.values()):
        raise InputError(closing.catalogue.describe(ScenarioNotices.scenarios_explosive()))
    found = sources.simulator.once(run, lambda progress: summarise(run, progress))
    summary = found if isinstance(found, Summary) else None
    economy = Economy(closing, chosen, run, exact, initial_rates(run.model, MATURITIES), summary)
    return FeatureResults(
        economy,
        {figure.name: figure for figure in _figures(economy)},
        [*chosen.notices, *_notices(economy), *[ScenarioNotices.scenario_pending()] * (found is None)],
        [InputError(closing.catalogue.describe(found))] if isinstance(found, Notice) else [],
        {"scenarios": economy},
        simulated={"scenarios": summary is not None},
        seeds={run.seed} if summary else set(),
        pending={"scenarios"} if found is None else set(),
    )


def _notices(economy: Economy) -> Iterator[Notice]:
    run, curve = economy.run, economy.chosen.curve
    others = (name for name in (*RATE_MODELS, *EQUITY_MODELS) if name not in economy.chosen.parameters)
    entered = {key.split(".")[1] for key in economy.closing.settings if key.startswith("scenarios.")}
    if unused := tuple(name for name in others if name in entered):
        yield ScenarioNotices.scenario_parameters_unused(variables=unused)
    if curve and (gap := float(np.abs(economy.initial_rates - curve.spot(MATURITIES)).max())) > _LARGEST_GAP:
        yield ScenarioNotices.scenario_off_curve(gap=gap)
    if curve and isinstance(run.model.nominal, HullWhite) and curve.maturities[-1] < run.years + LONG_MATURITY:
        yield ScenarioNotices.scenario_curve_extended(years=float(curve.maturities[-1]))
    inflation, rate = (float(economy.theory[name].mean[-1]) for name in ("inflation", "short_rate"))
    if run.model.nominal and rate - inflation < _LOWEST_REAL_RATE:
        yield ScenarioNotices.scenario_rates_under_inflation(year=run.years, inflation=inflation, rate=rate)
    if 0 < (exported := economy.closing[EXPORTED]) < run.count:
        yield ScenarioNotices.scenario_export_partial(exported=show_number(exported), count=show_number(run.count))


def _figures(economy: Economy) -> Iterator[Figure]:
    settings = tuple(one.key for one in SETTINGS if one.key in economy.closing.settings and one.in_lock)
    for name, label in VARIABLES.items():
        measures = {}
        if name in economy.theory:
            how = N_("The model's own mean, in closed form.")
            measures["expected"] = (N_("Expected value"), how, economy.theory[name].mean)
        if economy.summary:
            found = economy.summary.variables[name]
            measures["mean"] = (N_("Mean"), N_("The mean over the scenarios."), found.mean)
            how = N_("The standard deviation over the scenarios.")
            measures["sd"] = (N_("Standard deviation"), how, found.deviation)
        for key, (measure, how, values) in measures.items():
            for year in (year for year in FIGURE_YEARS if year <= economy.run.years):
                yield Figure(
                    f"scenarios.{name}.{key}.{year}",
                    float(values[year]),
                    (TITLE, label, measure, FIGURE_YEARS[year]),
                    formula=how,
                    is_ratio=True,
                    settings=settings,
                    workings=(
                        "scenarios.parameters",
                        "scenarios.expected" if key == "expected" else "scenarios.checks",
                    ),
                )
