"""Running the study of economic scenarios."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts
from app.engine.notices import Notice
from app.engine.scenarios.moments import Moments, initial_rates, theory
from app.engine.scenarios.rates import LONG_MATURITY, HullWhite
from app.engine.scenarios.summary import MATURITIES, Run, Summary, summarise
from app.model.closing import Closing
from app.model.display import show_number
from app.model.errors import InputError
from app.model.recording import read_so_far
from app.model.results import FeatureResults, Sources
from app.studies.scenarios.calculate.choosing import Chosen, chosen_model, chosen_run
from app.studies.scenarios.inputs.settings import EQUITY_MODELS, EXPORTED, RATE_MODELS, YEARS
from app.studies.scenarios.messages import ScenarioNotices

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
    model_inputs: frozenset[str]  # what the closed forms rest on
    run_inputs: frozenset[str]  # what the simulation rests on


def study_scenarios(sources: Sources, findings: FeatureResults) -> Economy:
    closing = sources.closing
    chosen, years = chosen_model(closing), closing[YEARS]
    model_inputs = read_so_far()
    run, exact = chosen_run(closing, chosen.model, years), theory(chosen.model, years)
    if not all(np.isfinite(one.mean).all() for one in exact.values()):
        raise InputError(ScenarioNotices.describe(ScenarioNotices.scenarios_explosive()))
    found = sources.simulator.once(run, lambda progress: summarise(run, progress))
    summary, rates = found if isinstance(found, Summary) else None, initial_rates(run.model, MATURITIES)
    economy = Economy(closing, chosen, run, exact, rates, summary, model_inputs, read_so_far())
    findings.notices += (*chosen.notices, *_notices(economy))
    findings.simulated["scenarios"] = summary is not None
    if found is None:
        findings.pending.add("scenarios")
        findings.notices.append(ScenarioNotices.scenario_pending())
    elif isinstance(found, Notice):
        findings.problems.append(InputError(ScenarioNotices.describe(found)))
    else:
        findings.seeds.add(run.seed)
    return economy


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
