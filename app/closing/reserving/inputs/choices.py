"""The reserving choices: columns of the `segments` table, and settings of `margelle reserve`."""

import re
from collections.abc import Collection, Mapping
from typing import Any

from app.engine.reserving.choices import EXPOSURE_MODELS, MOST_SIMULATIONS, OF_A_TRIANGLE, RECENT_MODELS
from app.files.options import AMOUNTS
from app.language import N_, _, in_every_language
from app.model.errors import InputError
from app.model.fields import Choice, Field, Flag, Integer, Number, Rate, Value
from app.model.parsing import Cell, cell_text, fold
from app.model.periods import origin_period

Exclusions = tuple[tuple[str, int], ...]

MODELS = {
    "chain_ladder": N_("Chain ladder"),
    "odp": N_("Over-dispersed Poisson"),
    "lognormal": N_("Log-normal regression"),
    "bayesian": N_("Bayesian chain ladder"),
    "bornhuetter_ferguson": N_("Bornhuetter-Ferguson"),
    "benktander": N_("Benktander"),
    "cape_cod": N_("Cape Cod"),
    "munich": N_("Munich chain ladder"),
    "average_cost": N_("Counts × average costs"),
    "loss_ratio": N_("Latest by loss ratio"),
    "cost_per_member": N_("Latest by cost per member"),
}
PROPOSED = "proposed"  # a blend of the models above, so it takes no weight itself
ESTIMATES = {**MODELS, PROPOSED: N_("Proposed estimate")}
BASES = {"paid": N_("Paid claims"), "incurred": N_("Incurred claims")}
TAILS = {"none": N_("None"), "exponential": N_("Exponential"), "inverse_power": N_("Inverse power")}
LOWEST_TAIL, HIGHEST_TAIL = 0.5, 10
DEFAULT_SIMULATIONS = 20_000  # when they are needed and no number is given
LOSS_RATIO_NAMES = ("ratio S/C", "sinistres à primes", "ratio de sinistralité", "taux de sinistralité", "sinistralité")


class Factor(Number):
    is_small = True

    def _parse(self, cell: Cell, mark: str | None) -> Value:
        # Factors are near 1, so 1,025 is a decimal here in any language.
        return super()._parse(cell.replace(",", ".") if isinstance(cell, str) else cell, ".")


class Tail(Factor):
    def _parse(self, cell: Cell, mark: str | None) -> Value:
        name = fold(cell_text(cell))
        for key, label in TAILS.items():
            if name in map(fold, (key, *in_every_language(label), *(["aucun"] if key == "none" else []))):
                return 1.0 if key == "none" else key
        if isinstance(cell, str) and cell.strip()[:1].isalpha():
            raise InputError(self._out_of_bounds(cell))
        return super()._parse(cell, mark)

    def show(self, value: Any) -> str:
        return _(TAILS[value]) if value in TAILS else super().show(value)

    def expects(self) -> str:
        return ", ".join([*TAILS, super().expects()])


class Simulations(Integer):
    def _parse(self, cell: Cell, mark: str | None) -> Value:
        # A count has no decimals, so 100,000 and 100.000 are both a hundred thousand.
        grouped = isinstance(cell, str) and re.fullmatch(r"\s*\d{1,3}([.,_]\d{3})+\s*", cell)
        return super()._parse(re.sub("[.,_]", "", str(cell)) if grouped else cell, mark)


class LinkRatios(Field):
    def _parse(self, cell: Cell, mark: str | None) -> Value:
        return write_exclusions(read_exclusions(cell_text(cell)))

    def expects(self) -> str:
        return _("link ratios as origin:step, such as 2023:1,2021:3")


def read_exclusions(text: str) -> Exclusions:
    cells = [re.fullmatch(r"\s*(.+?)\s*:\s*(\d{1,4})\s*", part) for part in re.split("[,;]", text) if part.strip()]
    if not all(cells):
        raise InputError(_("“{text}” is not a list of link ratios. Write it as 2023:1,2021:3.").format(text=text))
    return tuple(dict.fromkeys((cell[1], int(cell[2])) for cell in cells if cell))


def write_exclusions(exclusions: Exclusions) -> str:
    return ",".join(f"{origin}:{step}" for origin, step in exclusions)


def toggle_exclusion(text: Any, origin: str, step: int) -> str | None:
    """An exclusion typed as 2023T1:1 is that of origin 2023Q1 too."""
    excluded, period = read_exclusions(text or ""), origin_period(origin) or origin
    same = {one for one in excluded if (origin_period(one[0]) or one[0], one[1]) == (period, step)}
    return write_exclusions(tuple(sorted(set(excluded) ^ (same or {(origin, step)})))) or None


def _volatility(key: str, label: str, **methods: str) -> Choice:
    text = N_("Your own volatility (Annex XVII) needs the supervisor's approval before it enters the SCR.")
    return Choice(key, label, text, default="standard", options={"standard": N_("Standard"), **methods})


SIMULATIONS = Simulations(
    "simulations",
    N_("Simulations"),
    N_("How many futures are simulated; 0 for none. A segment's own number replaces the closing's."),
    minimum=0,
    maximum=MOST_SIMULATIONS,
)
SEED = Integer(
    "seed", N_("Seed"), N_("The same seed gives the same simulations. By default 0."), minimum=0, maximum=2**53
)
THREADS = Integer(
    "threads",
    N_("Threads"),
    N_("How many simulate at once; by default one for each core. Results do not depend on it."),
    minimum=1,
    maximum=256,
    in_lock=False,
)

_CHOICES: tuple[Field, ...] = (
    Choice(
        "model", N_("Model"), N_("The model that completes the triangle."), default="chain_ladder", options=ESTIMATES
    ),
    Choice(
        "basis",
        N_("Modelled triangle"),
        N_("With incurred claims, the model gives the ultimates, and the payments follow the paid pattern."),
        default="paid",
        options=BASES,
    ),
    AMOUNTS,
    Choice(
        "development",
        N_("Development period"),
        N_("The length of a column. By default it follows from the labels and the shape of the triangle."),
        options={"year": N_("Year"), "half_year": N_("Half-year"), "quarter": N_("Quarter"), "month": N_("Month")},
    ),
    Choice(
        "average",
        N_("Average"),
        N_("How the link ratios of a step are averaged into its factor."),
        default="volume",
        options={"volume": N_("Weighted by volume"), "simple": N_("Simple"), "regression": N_("Regression")},
    ),
    Integer(
        "latest_years",
        N_("Latest years"),
        N_("Keeps the link ratios of this many latest calendar years. Blank keeps all."),
        minimum=1,
        maximum=150,
    ),
    Integer(
        "latest_months",
        N_("Latest months"),
        N_("Keeps the link ratios of this many latest months of payment. Blank keeps all."),
        minimum=1,
        maximum=1800,
    ),
    Choice(
        "last_sigma",
        N_("Last sigma"),
        N_("How a step with a single link ratio gets its variance."),
        default="mack",
        options={"mack": N_("Mack's rule"), "log_linear": N_("Log-linear")},
    ),
    Tail(
        "tail",
        N_("Tail"),
        N_("The development after the last column: none, a curve fitted to the factors, or a factor."),
        minimum=LOWEST_TAIL,
        maximum=HIGHEST_TAIL,
    ),
    Integer(
        "tail_years",
        N_("Years of the tail"),
        N_("A tail given as a factor, or a reserve that outlasts the pattern, is paid evenly over this many years."),
        default=1,
        minimum=1,
        maximum=100,
    ),
    Integer(
        "tail_from",
        N_("First fitted step"),
        N_("The tail's curve is fitted to the factors from this step on."),
        default=1,
        minimum=1,
        maximum=1000,
    ),
    Integer(
        "tail_periods",
        N_("Periods of the curve"),
        N_("The tail's curve is extended over this many development periods."),
        default=100,
        minimum=1,
        maximum=600,
    ),
    Number(
        "tail_sigma",
        N_("Sigma of the tail"),
        N_("Mack's sigma for the tail taken as one step. By default it is extrapolated."),
        minimum=0,
        maximum=1e12,
    ),
    Factor(
        "tail_error",
        N_("Error of the tail"),
        N_("The standard error of the tail factor. By default it is extrapolated."),
        minimum=0,
        maximum=5,
    ),
    LinkRatios("exclude", N_("Excluded ratios"), N_("Link ratios to leave out, as origin:step. The first step is 1.")),
    Rate(
        "loss_ratio",
        N_("Prior loss ratio"),
        N_("Turns an exposure into a prior ultimate. Leave it at 100 % if the exposures are prior ultimates."),
        default=1.0,
        minimum=0,
        maximum=5,
        loose_names=LOSS_RATIO_NAMES,
    ),
    Rate(
        "decay",
        N_("Cape Cod decay"),
        N_("In each origin's loss ratio, what an origin weighs against one a year nearer. Blank gives all one ratio."),
        minimum=0.01,
        maximum=1,
    ),
    Integer(
        "recent_periods",
        N_("Origins so estimated"),
        N_("How many latest origins take the loss ratio or the cost per member. The others keep the chain ladder."),
        default=2,
        minimum=1,
        maximum=24,
    ),
    Flag(
        "seasonality",
        N_("Seasonality"),
        N_("Expects of each month or quarter the share of the year that it took in past years."),
        default=True,
    ),
    Rate(
        "future_inflation",
        N_("Future inflation"),
        N_("A year, after the last year of the index. Without an index, it comes on top of past inflation."),
        default=0.0,
        minimum=-0.2,
        maximum=0.5,
    ),
    Flag(
        "earned_only",
        N_("Elapsed cover only"),
        N_("For an origin that is still running, leaves out the claims of the months to come."),
        default=False,
    ),
    SIMULATIONS,
    SEED,
    Choice(
        "process",
        N_("Process distribution"),
        N_("Of each next cell, in the bootstrap of the chain ladder."),
        default="gamma",
        options={"gamma": N_("Gamma"), "lognormal": N_("Log-normal"), "normal": N_("Normal")},
    ),
    Choice(
        "scaling",
        N_("Scaling"),
        N_("Brings the simulated mean to the selected reserve. By default additive, if that is not the model's mean."),
        options={"none": N_("None"), "additive": N_("Additive"), "multiplicative": N_("Multiplicative")},
    ),
    _volatility("premium_volatility", N_("Premium volatility"), specific=N_("Specific")),
    _volatility(
        "reserve_volatility",
        N_("Reserve volatility"),
        method_1=N_("Specific, method 1"),
        method_2=N_("Specific, method 2"),
    ),
)
CHOICES = {field.key: field for field in _CHOICES}
OWN_CHOICES = tuple(key for key in CHOICES if key in OF_A_TRIANGLE)  # paid and incurred claims each have theirs


def applicable(row: Mapping[str, Any], blended: Collection[object] = ()) -> list[str]:
    """The keys of the choices that bear on a segment's figures, given its others and the models that have weights."""
    model, tail = row["model"], row["tail"]
    models = {model, *blended}
    by_mack = model in ("chain_ladder", "bayesian", PROPOSED)
    conditions = {
        "average": model not in ("lognormal", "bayesian"),
        "last_sigma": by_mack or "munich" in models,
        "tail_years": tail not in (None, 1, *TAILS) or row["basis"] == "incurred",
        "tail_from": tail in TAILS,
        "tail_periods": tail in TAILS,
        "tail_sigma": by_mack and tail not in (None, 1),
        "tail_error": (by_mack or model == "odp") and tail not in (None, 1),
        "loss_ratio": not models.isdisjoint(("bornhuetter_ferguson", "benktander", "loss_ratio")),
        "recent_periods": not models.isdisjoint(RECENT_MODELS),
        "seasonality": not models.isdisjoint((*RECENT_MODELS, *EXPOSURE_MODELS, PROPOSED)),
        "decay": not models.isdisjoint(("cape_cod", PROPOSED)),
        "process": model not in ("odp", "lognormal", "bayesian"),
    }
    return [key for key in CHOICES if conditions.get(key, True)]
