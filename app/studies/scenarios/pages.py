"""The step of economic scenarios."""

from collections.abc import Callable

from app.closing.curve.inputs import CURVE
from app.language import N_
from app.model.closing import Closing
from app.model.pages import ExportButton, Key, Page, Step
from app.model.results import Results
from app.model.tables import Row
from app.studies.scenarios.inputs import settings, tables
from app.studies.scenarios.inputs.tables import TITLE


def _keys(*groups: str) -> tuple[Key, ...]:
    return tuple(field for group in groups for field in settings.PARAMETERS.get(group, {}).values())


_GENERAL = (settings.SIMULATIONS, settings.YEARS, settings.SEED, settings.CALIBRATION)
_RATES = (settings.RATE_MODEL, settings.FIT_TO_CURVE, *_keys("real_long", "real_short", *settings.RATE_MODELS))
_EQUITIES = (settings.EQUITY_MODEL, *_keys(*settings.EQUITY_MODELS))
_CREDIT = (settings.DEFAULT_TABLE, settings.SENIORITY, *_keys("credit"))
_HISTORY = (settings.CALIBRATION, settings.FIRST_YEAR, settings.LAST_YEAR, settings.FIRST_STAGE)
_NO_HISTORY = N_("This needs a history of at least a dozen years. Import it, or type it in the first tab.")


def _started(closing: Closing) -> Closing:
    return closing.with_settings({settings.SIMULATIONS: closing[settings.SIMULATIONS]})


def _simulated(key: str, shown: tuple[Key, ...]) -> Page:
    return Page((key,), settings=shown, simulated=True)


def _applies(key: str, closing: Closing, _chosen: Row) -> bool:
    group, rates = key.split(".")[1], closing[settings.RATE_MODEL]
    if group in ("real_long", "real_short", "first_stage"):
        return bool(rates == "ahlgrim")
    if group == "fit_to_curve":
        return rates in ("vasicek", "cox_ingersoll_ross") and bool(closing[CURVE].rows)
    is_model = group in (*settings.RATE_MODELS, *settings.EQUITY_MODELS)
    return not is_model or group in (rates, closing[settings.EQUITY_MODEL])


def _in_force(results: Results) -> dict[str, float | None]:
    """The value of each parameter that she leaves blank."""
    chosen = {}
    if "scenarios" in results.studies:
        from app.studies.scenarios.calculate.study import Economy  # it needs scipy, which is slow to import

        chosen = dict(economy.chosen.parameters) if (economy := results.get(Economy)) else {}
    found = {
        field.key: chosen.get(group, {}).get(name)
        for group, fields in settings.PARAMETERS.items()
        for name, field in fields.items()
    }
    return {key: round(one.value, 5) if one and one.source != "entered" else None for key, one in found.items()}


def paths_file(closing: Closing, progress: Callable[[float], None]) -> bytes:
    from app.studies.scenarios.exhibits.paths import paths_csv

    return paths_csv(closing, progress)


_EXPORT = ExportButton(
    "export_scenarios",
    N_("Export the scenarios…"),
    TITLE,
    paths_file,
    above=N_(
        "The file has one line for each scenario and year, with every variable, the zero-coupon prices and the default "
        "losses by rating. Rates are fractions. The charts and tables are in the results workbook and in the report."
    ),
    under=N_("To use these inflation paths in the construction study, choose them there as the source of inflation."),
)

STEP = Step(
    "scenarios",
    TITLE,
    N_("How may inflation, interest rates and the markets move over the coming years?"),
    applies=_applies,
    placeholders=_in_force,
    welcome=N_(
        "The generator draws real-world scenarios of inflation, interest rates, equities, property and bond defaults, "
        "for the ORSA and for the construction study. It needs no data: it starts from a published French calibration "
        "of 1955-2005. You may then change any parameter, or import a yearly history to calibrate it on."
    ),
    starter=_started,
    groups={
        N_("Generator"): {
            N_("Expected paths"): _simulated("expected", _GENERAL),
            N_("Parameters"): Page(
                ("parameters",), settings=(settings.CALIBRATION, settings.RATE_MODEL, settings.EQUITY_MODEL)
            ),
            N_("Against theory"): _simulated("checks", _GENERAL),
            N_("File of paths"): Page(
                settings=(settings.EXPORTED, settings.SCENARIOS_MATURITIES, settings.DECIMAL_COMMA), below=_EXPORT
            ),
        },
        N_("Inflation"): {
            N_("Yearly rate"): _simulated("inflation", _keys("inflation")),
            N_("Price index"): _simulated("price_index", _keys("inflation")),
        },
        N_("Interest rates"): {
            N_("Short"): _simulated("short_rate", _RATES),
            N_("Long"): _simulated("long_rate", _RATES),
            N_("Real short"): _simulated("real_short_rate", _RATES),
            N_("Real long"): _simulated("real_long_rate", _RATES),
            N_("Today"): Page(("curve",), settings=_RATES),
            N_("In a year"): _simulated("future_curve", _RATES),
            N_("Prices"): _simulated("zero_coupons", _RATES),
            N_("Curve"): Page(tables=(CURVE,)),
        },
        N_("Equities and property"): {
            N_("Equity return"): _simulated("equity_return", _EQUITIES),
            N_("Equity index"): _simulated("equity_index", _EQUITIES),
            N_("Dividend yield"): _simulated("dividend_yield", _keys("dividend")),
            N_("Property return"): _simulated("property_return", _keys("property")),
        },
        N_("Bonds"): {
            N_("Defaults and recoveries"): _simulated("defaults", _CREDIT),
            N_("Default losses"): _simulated("default_loss", (settings.CHARTED_RATING, *_CREDIT)),
            N_("Your probabilities"): Page(tables=(tables.SCENARIO_DEFAULTS,)),
        },
        N_("Calibration"): {
            N_("History"): Page(tables=(tables.SCENARIO_HISTORY,), settings=_HISTORY),
            N_("Chart"): Page(("history", "past_returns"), empty=_NO_HISTORY),
            N_("Regressions"): Page(("regressions",), settings=_HISTORY, empty=_NO_HISTORY),
            N_("Tests"): Page(("tests",), empty=_NO_HISTORY),
            N_("Residuals"): Page(("residuals",), settings=(settings.CHARTED_RESIDUALS,), empty=_NO_HISTORY),
            N_("Correlations"): Page(("correlations",), simulated=True),
            N_("Your correlations"): Page(tables=(tables.SCENARIO_CORRELATIONS,)),
        },
    },
)
