"""What the actuary decides about one triangle."""

from dataclasses import dataclass, field, replace

from app.engine.reserving.triangle import Triangle

STOCHASTIC_MODELS = ("chain_ladder", "odp", "lognormal", "bayesian")
EXPOSURE_MODELS = ("bornhuetter_ferguson", "benktander", "cape_cod")
RECENT_MODELS = ("loss_ratio", "cost_per_member")
# What paid and incurred claims each have their own of. The other choices are the segment's.
OF_A_TRIANGLE = (
    *("average", "latest_years", "latest_months", "exclude", "tail", "tail_years", "tail_from"),
    *("tail_periods", "tail_sigma", "tail_error", "factors", "picks", "priors"),
)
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
    is_spread: bool = False  # an even part of its year's, so its claims follow the seasons


@dataclass(frozen=True)
class Blend:
    """Another model's share in one origin. What the shares leave goes to the triangle's own model."""

    origin: str
    model: str
    weight: float
    on_other: bool = False  # the model runs on `Choices.other`, and not on the modelled triangle


@dataclass(frozen=True)
class Companion:
    """Another triangle of the same claims, with its own choices. Two are equal if their amounts and choices are."""

    triangle: Triangle = field(compare=False)
    choices: "Choices"
    content: object = field(init=False, repr=False)

    def __post_init__(self) -> None:
        one = self.triangle
        object.__setattr__(self, "content", (one.origins, one.end, one.cumulative.tobytes()))


@dataclass(frozen=True)
class Choices:
    """Steps are numbered from 1."""

    model: str = "chain_ladder"
    average: str = "volume"
    last_sigma: str = "mack"
    latest_years: int | None = None
    latest_months: int | None = None
    exclude: tuple[tuple[str, int], ...] = ()  # link ratios as (origin, step)
    factors: tuple[tuple[int, float], ...] = ()  # typed in, as (step, factor)
    picks: tuple[tuple[int, str], ...] = ()  # a step's own ratios, as (step, all, trimmed or last_<n>)
    tail: float | str | None = None  # a factor, or the name of a curve
    tail_years: int = 1  # over which a given tail is paid
    tail_from: int = 1  # the first step that a curve is fitted to
    tail_periods: int = 100  # how far a curve is extended
    tail_sigma: float | None = None
    tail_error: float | None = None
    priors: tuple[Prior, ...] = ()
    exposures: tuple[Exposure, ...] = ()
    decay: float | None = None  # what a year weighs against the next in Cape Cod's loss ratio; None is 1
    blends: tuple[Blend, ...] = ()
    ultimates: tuple[tuple[str, float], ...] = ()  # typed in, as (origin, amount)
    index: tuple[tuple[int, float], ...] = ()  # of claims inflation, as (calendar year, level)
    future_inflation: float = 0.0  # a year, after the last level of the index
    earned_only: bool = False  # leave out the part of an origin that lies after the latest diagonal
    other: Companion | None = None  # incurred claims if paid ones are modelled, and the reverse
    counts: Companion | None = None  # of the claims reported
    # For `RECENT_MODELS`.
    recent_periods: int = 2
    seasonality: bool = True
    loss_ratio: float = 1.0  # of an origin that has no exposure; 1 stands for none
    premiums: tuple[tuple[str, float], ...] = ()  # as (origin, amount), for one that has no exposure
    members: tuple[tuple[str, float], ...] = ()  # as (origin, average number)

    def of_triangle(self) -> "Choices":
        """Without the segment's."""
        return Choices(**{key: getattr(self, key) for key in OF_A_TRIANGLE})

    def turned(self, modelled: Triangle) -> "Choices":
        """The same, were the other triangle the modelled one."""
        assert self.other, "there is another triangle"
        own = {key: getattr(self.other.choices, key) for key in OF_A_TRIANGLE}
        return replace(self, other=Companion(modelled, self.of_triangle()), **own)


@dataclass(frozen=True)
class Sampling:
    """All that a simulation's result depends on, besides the reserving."""

    count: int
    seed: int = 0
    process: str = "gamma"
    scaling: str | None = None  # by default additive if the selected reserve is not the simulated model's
    yearly: bool = True  # reserve again at every year-end
