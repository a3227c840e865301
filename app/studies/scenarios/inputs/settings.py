"""The settings of the generator. Each parameter is one, `scenarios.<group>.<name>`, which may be left blank."""

import re
from dataclasses import replace

from app.language import N_, _
from app.model.errors import InputError
from app.model.fields import Choice, Field, Flag, Integer, Number, Rate, Value, Year
from app.model.parsing import Cell, cell_text

RATE_MODELS = {
    "ahlgrim": N_("Ahlgrim (two factors)"),
    "vasicek": N_("Vasicek"),
    "cox_ingersoll_ross": N_("Cox-Ingersoll-Ross"),
    "hull_white": N_("Hull-White"),
}
EQUITY_MODELS = {
    "black_scholes": N_("Black-Scholes"),
    "merton": N_("Merton (jumps)"),
    "heston": N_("Heston (stochastic volatility)"),
    "hardy": N_("Hardy (two regimes)"),
}
RATINGS = ("AAA", "AA", "A", "BBB", "BB", "B", "CCC")
# What has parameters, a fit or an error of its own.
GROUPS = {
    "inflation": N_("Inflation"),
    "real_long": N_("Real long rate"),
    "real_short": N_("Real short rate"),
    "nominal": N_("Nominal short rate"),
    **RATE_MODELS,
    "equity": N_("Equities"),
    **EQUITY_MODELS,
    "dividend": N_("Dividend yield"),
    "property": N_("Property return"),
    "credit": N_("Credit cycle"),
}

_SPEED = N_("Of the reversion, per year: a gap halves in 0.69 / speed years.")
_PREMIUM = N_("The drift over the short rate, with dividends.")
_VOLATILITY = N_("Instantaneous, per year.")


def _parameter(label: str, text: str, least: float, most: float, kind: type[Number] = Rate) -> Number:
    """It takes its key from its place in `PARAMETERS`."""
    return kind("", label, text, minimum=least, maximum=most)


def _reverting(
    levels: tuple[float, float] = (-0.15, 0.3), spread: tuple[str, float, float] = (_VOLATILITY, 0, 0.1), **labels: str
) -> dict[str, Number]:
    kinds = {
        "start": _parameter("", N_("Its value today."), *levels),
        "mean": _parameter("", N_("The level to which it reverts."), *levels),
        "speed": _parameter("", _SPEED, 0.001, 20, Number),
        "volatility": _parameter("", *spread),
    }
    return {name: replace(kinds[name], label=label) for name, label in labels.items()}


_PARAMETERS = {
    "inflation": _reverting(
        start=N_("Inflation, starting value"),
        mean=N_("Inflation, long-run level"),
        speed=N_("Inflation, speed"),
        volatility=N_("Inflation, volatility"),
    ),
    "real_long": _reverting(
        start=N_("Real long rate, starting value"),
        mean=N_("Real long rate, long-run level"),
        speed=N_("Real long rate, speed"),
        volatility=N_("Real long rate, volatility"),
    ),
    "real_short": _reverting(
        start=N_("Real short rate, starting value"),
        speed=N_("Real short rate, speed"),
        volatility=N_("Real short rate, volatility"),
    ),
    "vasicek": _reverting(
        start=N_("Vasicek, starting value"),
        mean=N_("Vasicek, long-run level"),
        speed=N_("Vasicek, speed"),
        volatility=N_("Vasicek, volatility"),
    ),
    "cox_ingersoll_ross": _reverting(
        (0, 0.3),
        (N_("It multiplies the root of the rate."), 0.001, 0.5),
        start=N_("CIR, starting value"),
        mean=N_("CIR, long-run level"),
        speed=N_("CIR, speed"),
        volatility=N_("CIR, volatility"),
    ),
    "hull_white": _reverting(speed=N_("Hull-White, speed"), volatility=N_("Hull-White, volatility")),
    "black_scholes": {
        "premium": _parameter(N_("Black-Scholes, premium"), _PREMIUM, -0.2, 0.3),
        "volatility": _parameter(N_("Black-Scholes, volatility"), _VOLATILITY, 0, 0.8),
    },
    "merton": {
        "premium": _parameter(N_("Merton, premium"), _PREMIUM, -0.2, 0.3),
        "volatility": _parameter(N_("Merton, volatility"), N_("Between the jumps."), 0, 0.8),
        "intensity": _parameter(N_("Merton, jumps a year"), N_("Their expected number."), 0, 20, Number),
        "jump_mean": _parameter(N_("Merton, mean jump"), N_("Of the logarithm of the price."), -0.9, 0.5),
        "jump_volatility": _parameter(
            N_("Merton, spread of a jump"), N_("The standard deviation of its logarithm."), 0, 0.5
        ),
    },
    "heston": {
        "premium": _parameter(N_("Heston, premium"), _PREMIUM, -0.2, 0.3),
        "start": _parameter(N_("Heston, volatility today"), N_("The root of today's variance."), 0, 0.8),
        "volatility": _parameter(
            N_("Heston, long-run volatility"), N_("The root of the long-run variance."), 0.01, 0.8
        ),
        "speed": _parameter(N_("Heston, speed"), _SPEED, 0.05, 10, Number),
        "variance_volatility": _parameter(
            N_("Heston, volatility of the variance"), N_("It multiplies its root."), 0.01, 1
        ),
        "correlation": _parameter(N_("Heston, correlation"), N_("Of the price with the variance."), -1, 0.5),
    },
    "hardy": {
        "calm_premium": _parameter(N_("Hardy, premium in calm"), _PREMIUM, -0.9, 0.9),
        "calm_volatility": _parameter(N_("Hardy, volatility in calm"), _VOLATILITY, 0, 0.9),
        "crisis_premium": _parameter(N_("Hardy, premium in crisis"), _PREMIUM, -0.9, 0.9),
        "crisis_volatility": _parameter(N_("Hardy, volatility in crisis"), _VOLATILITY, 0, 0.9),
        "to_crisis": _parameter(N_("Hardy, from calm to crisis"), N_("The probability in each month."), 0, 1),
        "to_calm": _parameter(N_("Hardy, from crisis to calm"), N_("The probability in each month."), 0.001, 1),
    },
    "dividend": _reverting(
        (0.0001, 0.2),
        (N_("Of the logarithm of the yield."), 0, 0.8),
        start=N_("Dividend yield, starting value"),
        mean=N_("Dividend yield, long-run level"),
        speed=N_("Dividend yield, speed"),
        volatility=N_("Dividend yield, volatility"),
    ),
    "property": _reverting(
        (-0.5, 0.5),
        (_VOLATILITY, 0, 0.3),
        start=N_("Property, starting value"),
        mean=N_("Property, long-run level"),
        speed=N_("Property, speed"),
        volatility=N_("Property, volatility"),
    ),
    "credit": {
        "correlation": _parameter(
            N_("Credit, correlation of issuers"), N_("At 0, each year has its expected defaults."), 0, 0.9
        ),
        "recovery_sensitivity": _parameter(
            N_("Credit, sensitivity of recoveries"),
            N_("How far they fall in a year of many defaults. At 0 they are certain."),
            0,
            2,
            Number,
        ),
        "equity_correlation": _parameter(
            N_("Credit, correlation with equities"),
            N_("Above 0, defaults are more frequent when equities fall."),
            -1,
            1,
        ),
    },
}
PARAMETERS = {
    group: {name: replace(one, key=f"scenarios.{group}.{name}") for name, one in own.items()}
    for group, own in _PARAMETERS.items()
}


class Maturities(Field):
    def _parse(self, cell: Cell, mark: str | None) -> Value:
        words = re.split(r"[\s;]+|,\s+", cell_text(cell).strip(" ;,"))
        if len(words) > 50 or not all(re.fullmatch(r"[0-9]{1,3}", word) and 1 <= int(word) <= 150 for word in words):
            text = _("“{text}” is not known here. Expected: {expected}.")
            raise InputError(text.format(text=cell_text(cell)[:60], expected=self.expects()))
        return " ".join(map(str, sorted({*map(int, words)})))

    def expects(self) -> str:
        return _("up to 50 whole years from 1 to 150, with spaces between them")


def _year(key: str, label: str) -> Year:
    return Year(f"scenarios.{key}", label, N_("Of the history. By default all of it."), minimum=1700, maximum=2200)


SIMULATIONS = Integer(
    "scenarios.simulations",
    N_("Number of scenarios"),
    N_("How many economic futures are drawn."),
    default=10_000,
    minimum=100,
    maximum=100_000,
)
YEARS = Integer("scenarios.years", N_("Years projected"), N_("In yearly steps."), default=30, minimum=1, maximum=100)
SEED = Integer(
    "scenarios.seed",
    N_("Seed of the scenarios"),
    N_("The same seed gives the same scenarios. By default the closing's."),
    minimum=0,
    maximum=2**53,
)
CALIBRATION = Choice(
    "scenarios.calibration",
    N_("Calibration of the scenarios"),
    N_("Where the parameters that you do not enter come from. By default your history, or else the present day."),
    options={"present": N_("The present day"), "preset": N_("France, 1955-2005"), "history": N_("Your history")},
)
FIRST_YEAR = _year("first_year", N_("First year used"))
LAST_YEAR = _year("last_year", N_("Last year used"))
FIRST_STAGE = Choice(
    "scenarios.first_stage",
    N_("First stage of the real short rate"),
    N_("The paper predicts the long rate from its own past alone, which biases the short rate's speed."),
    default="both_rates",
    options={"both_rates": N_("On both rates"), "long_rate": N_("On the long rate, as published")},
)
RATE_MODEL = Choice(
    "scenarios.rate_model",
    N_("Model of interest rates"),
    N_("Ahlgrim adds inflation to real rates. The others model the nominal rate, and Hull-White needs the curve."),
    default="ahlgrim",
    options=RATE_MODELS,
)
FIT_TO_CURVE = Flag(
    "scenarios.fit_to_curve",
    N_("Fit to the risk-free curve"),
    N_("For the present day, Vasicek and Cox-Ingersoll-Ross: the starting and long-run rates follow the curve."),
    default=True,
)
EQUITY_MODEL = Choice(
    "scenarios.equity_model",
    N_("Model of equities"),
    N_("Of their return over the short rate, with dividends reinvested."),
    default="black_scholes",
    options=EQUITY_MODELS,
)
DEFAULT_TABLE = Choice(
    "scenarios.default_table",
    N_("Table of defaults"),
    N_("For the ratings whose probabilities you do not give."),
    default="moodys",
    options={"moodys": N_("Moody's, 1970-2003"), "standard_and_poors": N_("Standard & Poor's, 2001")},
)
SENIORITY = Choice(
    "scenarios.seniority",
    N_("Seniority of the bonds"),
    N_("It sets the recovery rate, from Moody's figures for 1982-2003, where you give none."),
    default="senior_unsecured",
    options={
        "senior_secured": N_("Senior secured"),
        "senior_unsecured": N_("Senior unsecured"),
        "senior_subordinated": N_("Senior subordinated"),
        "subordinated": N_("Subordinated"),
        "junior_subordinated": N_("Junior subordinated"),
    },
)
CHARTED_RATING = Choice(
    "scenarios.charted_rating",
    N_("Rating in the chart"),
    N_("Whose default losses the fan chart shows."),
    default="BBB",
    options={name: name for name in RATINGS},
    in_lock=False,
)
CHARTED_RESIDUALS = Choice(
    "scenarios.charted_residuals",
    N_("Variable in the chart"),
    N_("Whose residuals the chart shows."),
    default="inflation",
    options={name: GROUPS[name] for name in ("inflation", "real_long", "real_short", "equity", "dividend", "property")},
    in_lock=False,
)
EXPORTED = Integer(
    "scenarios.exported",
    N_("Scenarios exported"),
    N_("The file of paths holds the first so many. At 0 there is no file."),
    default=10_000,
    minimum=0,
    maximum=100_000,
    in_lock=False,
)
SCENARIOS_MATURITIES = Maturities(
    "scenarios.maturities",
    N_("Maturities exported"),
    N_("Of the zero-coupon prices in the file of paths."),
    default="1 5 10 20 30",
    in_lock=False,
)
DECIMAL_COMMA = Flag(
    "scenarios.decimal_comma",
    N_("Decimal commas"),
    N_("Writes the file of paths with semicolons and decimal commas, as French spreadsheets expect."),
    default=False,
    in_lock=False,
)
SETTINGS = (
    *(SIMULATIONS, YEARS, SEED, CALIBRATION, FIRST_YEAR, LAST_YEAR),
    *(FIRST_STAGE, RATE_MODEL, FIT_TO_CURVE, EQUITY_MODEL, DEFAULT_TABLE, SENIORITY, CHARTED_RATING),
    *(CHARTED_RESIDUALS, EXPORTED, SCENARIOS_MATURITIES, DECIMAL_COMMA),
    *(field for own in PARAMETERS.values() for field in own.values()),
)
