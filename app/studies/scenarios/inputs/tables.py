"""The tables of the generator. All three are optional."""

from app.language import N_, _
from app.model.fields import Choice, Rate, YearOrDay
from app.model.tables import Declaration
from app.studies.scenarios.inputs.settings import GROUPS, RATINGS

TITLE = N_("Economic scenarios")

HORIZONS = {
    1: N_("1 year"),
    2: N_("2 years"),
    3: N_("3 years"),
    4: N_("4 years"),
    5: N_("5 years"),
    7: N_("7 years"),
    10: N_("10 years"),
    15: N_("15 years"),
    20: N_("20 years"),
}
_ERRORS = {
    "inflation": (),
    "property": ("immobilier", "immo"),
    "real_long": ("taux LT", "taux long", "long rate"),
    "real_short": ("taux CT", "taux court", "short rate"),
    "equity": ("excès act.", "excès actions", "action"),
    "dividend": ("dividends", "dividendes"),
}


class Change(Rate):
    """Statistical offices publish these as indices."""

    def _out_of_bounds(self, text: str) -> str:
        return f"{super()._out_of_bounds(text)} {not_an_index()}"


def not_an_index() -> str:
    return _("Give each year's change, not an index: from 100 to 102 is 2 %.")


def _rate(key: str, label: str, text: str, bounds: tuple[float, float], aliases: tuple[str, ...]) -> Rate:
    kind = Change if key in ("inflation", "equity_return", "property_return") else Rate
    return kind(key, label, text, minimum=bounds[0], maximum=bounds[1], aliases=aliases)


SERIES = (
    _rate(
        "inflation",
        N_("Inflation"),
        N_("The rise in prices over the year."),
        (-0.3, 0.7),
        ("inflation rate", "taux d'inflation"),
    ),
    _rate(
        "short_rate",
        N_("Short rate"),
        N_("Nominal, for up to a year, at the end of the year."),
        (-0.05, 0.4),
        ("taux CT", "taux court terme", "taux à court terme", "taux monétaire", "short-term rate"),
    ),
    _rate(
        "long_rate",
        N_("Long rate"),
        N_("Nominal, of government bonds of about ten years, at the end of the year."),
        (-0.05, 0.4),
        ("taux LT", "taux long terme", "taux à long terme", "OAT 10 ans", "TME", "long-term rate"),
    ),
    _rate(
        "equity_return",
        N_("Equity return"),
        N_("Over the year, with dividends reinvested."),
        (-0.95, 2),
        ("equities", "equity", "actions", "rendement actions"),
    ),
    _rate(
        "dividend_yield",
        N_("Dividend yield"),
        N_("The year's dividends over the closing price."),
        (0.0001, 0.3),
        ("dividends", "dividendes", "taux de dividende", "taux de dividendes"),
    ),
    _rate(
        "property_return",
        N_("Property return"),
        N_("Nominal, over the year."),
        (-0.7, 0.9),
        ("property", "immobilier", "immo", "rendement immobilier"),
    ),
)

SCENARIO_HISTORY = Declaration(
    "scenario_history",
    N_("Economic history"),
    N_("One row a year, of rates and not of indices. A series may be left out, start late or end early."),
    (
        YearOrDay(
            "year",
            N_("Year"),
            N_("The calendar year, or its last day."),
            required=True,
            minimum=1700,
            maximum=2200,
            aliases=("date", "exercice"),
        ),
        *SERIES,
    ),
    ("year",),
    aliases=("historique économique", "séries économiques"),
    on_roll="kept",
)
_CORRELATION = N_("Its correlation with the error of the row.")
SCENARIO_CORRELATIONS = Declaration(
    "scenario_correlations",
    N_("Correlations of the scenarios"),
    N_("Between the yearly errors. Either half of the matrix is enough, and a blank keeps the calibrated value."),
    (
        Choice(
            "variable",
            N_("Variable"),
            N_("The error of this row."),
            required=True,
            options={name: GROUPS[name] for name in _ERRORS},
            synonyms={alias: name for name, aliases in _ERRORS.items() for alias in aliases},
        ),
        *(
            Rate(name, GROUPS[name], _CORRELATION, minimum=-1, maximum=1, aliases=aliases)
            for name, aliases in _ERRORS.items()
        ),
    ),
    ("variable",),
    on_roll="kept",
)
SCENARIO_DEFAULTS = Declaration(
    "scenario_defaults",
    N_("Defaults by rating"),
    N_("Cumulative probabilities of default, at the horizons that you know. A blank row keeps the chosen table."),
    (
        Choice(
            "rating",
            N_("Rating"),
            N_("Today's rating, or its credit quality step from 0 to 6."),
            required=True,
            aliases=("note",),
            options={name: name for name in RATINGS},
            synonyms={str(step): name for step, name in enumerate(RATINGS)}
            | {"Baa": "BBB", "Ba": "BB", "Caa": "CCC", "Caa-C": "CCC", "CCC/C": "CCC"},
        ),
        *(
            _rate(f"year_{years}", label, N_("The probability of default by then."), (0, 0.9999), (str(years),))
            for years, label in HORIZONS.items()
        ),
        _rate(
            "recovery",
            N_("Recovery rate"),
            N_("The mean share of a bond that is recovered on default."),
            (0, 1),
            ("recouvrement", "taux de recouvrement"),
        ),
    ),
    ("rating",),
    aliases=("probabilités de défaut", "default probabilities"),
    on_roll="kept",
)
DECLARATIONS = (SCENARIO_HISTORY, SCENARIO_CORRELATIONS, SCENARIO_DEFAULTS)
