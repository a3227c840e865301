"""What the actuary decides about one triangle."""

from dataclasses import dataclass

STOCHASTIC_MODELS = ("chain_ladder", "odp", "lognormal", "bayesian")
EXPOSURE_MODELS = ("bornhuetter_ferguson", "benktander", "cape_cod")
MOST_SIMULATIONS = 1_000_000


@dataclass(frozen=True)
class Prior:
    """A normal prior on the mean log link ratio of one step."""

    step: int
    factor: float  # the exponential of its mean
    error: float  # its standard deviation


@dataclass(frozen=True)
class Exposure:
    origin: str
    amount: float
    loss_ratio: float


@dataclass(frozen=True)
class Blend:
    """Another model's share in one origin. What the shares leave goes to the triangle's own model."""

    origin: str
    model: str
    weight: float


@dataclass(frozen=True)
class Choices:
    """Steps are numbered from 1."""

    model: str = "chain_ladder"
    average: str = "volume"
    last_sigma: str = "mack"
    latest_years: int | None = None
    exclude: tuple[tuple[str, int], ...] = ()  # link ratios as (origin, step)
    factors: tuple[tuple[int, float], ...] = ()  # typed in, as (step, factor)
    tail: float | str | None = None  # a factor, or the name of a curve
    tail_years: int = 1  # over which a given tail is paid
    tail_from: int = 1  # the first step that a curve is fitted to
    tail_periods: int = 100  # how far a curve is extended
    tail_sigma: float | None = None
    tail_error: float | None = None
    priors: tuple[Prior, ...] = ()
    exposures: tuple[Exposure, ...] = ()
    blends: tuple[Blend, ...] = ()
    ultimates: tuple[tuple[str, float], ...] = ()  # typed in, as (origin, amount)
    index: tuple[tuple[int, float], ...] = ()  # of claims inflation, as (calendar year, level)
    future_inflation: float = 0.0  # a year, after the last level of the index
    earned_only: bool = False  # leave out the part of an origin that lies after the latest diagonal


@dataclass(frozen=True)
class Sampling:
    """All that a simulation's result depends on, besides the reserving."""

    count: int
    seed: int = 0
    process: str = "gamma"
    scaling: str | None = None  # by default additive if the selected reserve is not the simulated model's
    yearly: bool = True  # reserve again at every year-end
