"""The study of economic scenarios."""

from collections.abc import Iterable

from app.closing.curve.inputs import CURVE
from app.closing.extrapolation.inputs import LIQUID_WEIGHTS
from app.language import N_
from app.model.closing import Closing
from app.model.exhibits import Section
from app.model.feature import Study, studies_of
from app.model.results import FeatureResults, Results, Sources
from app.studies.scenarios import messages, pages
from app.studies.scenarios.inputs import settings, tables


def _calculate(sources: Sources) -> FeatureResults:
    from app.studies.scenarios.calculate.study import study_scenarios

    return study_scenarios(sources)


def _exhibits(results: Results) -> Iterable[Section]:
    from app.studies.scenarios.exhibits.sections import scenario_sections

    return scenario_sections(results.studies["scenarios"])


def _gives_inflation(closing: Closing) -> bool:
    source = closing.settings.get("construction.inflation_source")
    return source == "economic_scenarios" and studies_of(closing.catalogue)["construction"].is_in(closing)


FEATURE = Study(
    "scenarios",
    (*tables.DECLARATIONS, *settings.SETTINGS),
    messages.ScenarioNotices,
    title=tables.TITLE,
    calculate=_calculate,
    exhibits=_exhibits,
    step=pages.STEP,
    feeds=_gives_inflation,
    borrows=(CURVE, LIQUID_WEIGHTS),
    needs_tables=False,
    headlines=tuple(
        f"scenarios.{name}.{key}"
        for name in ("inflation", "short_rate", "long_rate", "equity_return", "property_return")
        for key in ("mean.1", "sd.1", "mean.10", "sd.10")
    ),
    introduction=N_(
        "The scenarios are real-world, in yearly steps, after Ahlgrim's model. Inflation, real rates, the dividend "
        "yield and the return of property revert to their long-run levels, and equities earn a random excess over "
        "the short rate. Their yearly errors are correlated. Other models may replace those of rates and equities: "
        "the parameters show which are used, and where each value comes from."
    ),
    reported=(
        *("parameters", "correlations", "history", "past_returns", "regressions", "tests"),
        *("inflation", "short_rate", "long_rate"),
        *("curve", "future_curve", "equity_return", "dividend_yield", "property_return", "defaults", "checks"),
    ),
)
