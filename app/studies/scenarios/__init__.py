"""The study of economic scenarios."""

from collections.abc import Iterable

from app.closing.curve.inputs import CURVE
from app.closing.extrapolation.inputs import LIQUID_WEIGHTS
from app.language import N_
from app.model.closing import Closing
from app.model.documents import Chapter, Export
from app.model.exhibits import Section
from app.model.feature import Study, studies_of
from app.model.results import FeatureResults, Results, Sources
from app.studies.scenarios import messages, pages
from app.studies.scenarios.inputs import settings, tables


def _calculate(sources: Sources) -> FeatureResults:
    from app.studies.scenarios.calculate.study import study_scenarios
    from app.studies.scenarios.figures import scenario_figures

    findings = FeatureResults()
    findings.value = found = study_scenarios(sources, findings)
    findings.figures = scenario_figures(found)
    return findings


def _exhibits(results: Results) -> Iterable[Section]:
    from app.studies.scenarios.exhibits.sections import scenario_sections

    return scenario_sections(results)


def _gives_inflation(closing: Closing) -> bool:
    source = closing.settings.get("construction.inflation_source")
    return source == "economic_scenarios" and studies_of(closing.catalogue)["construction"].is_in(closing)


def _has_paths(results: Results) -> bool:
    found = results.studies.get("scenarios")
    return (not found.problems if found else results.awaits("scenarios")) and bool(results.closing[settings.EXPORTED])


_CHAPTER = Chapter(
    "scenarios",
    tables.TITLE,
    introduction=N_(
        "The scenarios are real-world, in yearly steps, after Ahlgrim's model. Inflation, real rates, the dividend "
        "yield and the return of property revert to their long-run levels, and equities earn a random excess over "
        "the short rate. Their yearly errors are correlated. Other models may replace those of rates and equities: "
        "the parameters show which are used, and where each value comes from."
    ),
    exhibits=(
        *("parameters", "correlations", "history", "past_returns", "regressions", "tests"),
        *("inflation", "short_rate", "long_rate"),
        *("curve", "future_curve", "equity_return", "dividend_yield", "property_return", "defaults", "checks"),
    ),
)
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
    shows=(
        *("expected", "parameters", "checks", "inflation", "price_index", "short_rate", "long_rate"),
        *("real_short_rate", "real_long_rate", "curve", "future_curve", "zero_coupons", "equity_return"),
        *("equity_index", "dividend_yield", "property_return", "defaults", "default_loss", "history", "past_returns"),
        *("regressions", "tests", "residuals", "correlations"),
    ),
    provides=(_CHAPTER, Export("scenarios.csv", pages.paths_file, _has_paths)),
)
