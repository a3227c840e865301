"""What is kept of a simulation: each variable's distribution by date. The paths can be drawn again from the seed."""

from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts
from app.engine.notices import Refusal
from app.engine.reserving.distribution import FAN
from app.engine.reserving.draws import Random
from app.engine.reserving.simulation import Progress
from app.engine.scenarios import generator
from app.engine.scenarios.credit import RATINGS
from app.engine.scenarios.model import ERRORS, EconomicModel, ScenarioCode
from app.engine.scenarios.moments import loss_name

PATHS = (
    *("inflation", "real_short_rate", "real_long_rate", "short_rate", "long_rate", "equity_excess", "equity_return"),
    *("equity_price_return", "dividend_return", "dividend_yield", "property_return"),
)
MATURITIES = np.arange(1.0, 31)


@dataclass(frozen=True)
class Run:
    """All that the scenarios depend on."""

    model: EconomicModel
    count: int
    years: int
    seed: int

    def scenarios(self, progress: Progress = lambda _done: None) -> generator.EconomicPaths:
        return generator.generate(self.model, self.count, self.years, np.random.default_rng(self.seed), progress)


@dataclass(frozen=True, eq=False)
class YearlyDistribution:
    """By date, or by maturity."""

    mean: Amounts
    deviation: Amounts
    fan: Amounts  # the quantiles of `FAN`


@dataclass(frozen=True, eq=False)
class Summary:
    variables: dict[str, YearlyDistribution]  # `PATHS`, the default losses, and two indices that start at 1
    correlations: Amounts  # of the errors that were drawn
    curve: YearlyDistribution  # of the zero-coupon rates in a year, at `MATURITIES`


def _distribution(paths: Amounts) -> YearlyDistribution:
    ordered = np.sort(paths.T, axis=1)  # quicker than selecting seven quantiles
    ranks = np.array(FAN) * (len(paths) - 1)
    below = ranks.astype(int)
    fan = ordered[:, below] + (ranks - below) * (ordered[:, below + 1] - ordered[:, below])
    varies = ordered[:, 0] < ordered[:, -1]
    return YearlyDistribution(
        np.where(varies, ordered.mean(axis=1), fan[:, 0]), ordered.std(axis=1, ddof=1) * varies, fan.T
    )


def summarise(run: Run, progress: Progress) -> Summary:
    random = np.random.default_rng(run.seed)
    errors = generator.draw_errors(run.model, run.count, run.years, random, lambda done: progress(0.1 * done))
    correlations = np.corrcoef(errors[: len(ERRORS), 1:].reshape(len(ERRORS), -1))
    scenarios = generator.project(run.model, errors, random, lambda done: progress(0.1 + 0.3 * done))
    variables = {}
    for done, name in enumerate(PATHS):
        progress(0.4 + 0.2 * done / len(PATHS))
        variables[name] = _distribution(getattr(scenarios, name))
    for name, rises in (("price_index", scenarios.inflation), ("equity_index", scenarios.equity_return)):
        growth = np.log(np.maximum(1 + rises, 1e-300))
        growth[:, 0] = 0
        if (logarithms := np.cumsum(growth, axis=1)).max() > generator.LARGEST_LOGARITHM:
            raise Refusal(ScenarioCode.scenarios_explosive())
        variables[name] = _distribution(np.exp(logarithms))
    for step in range(len(RATINGS)):
        progress(0.6 + 0.4 * step / len(RATINGS))
        variables[loss_name(step)] = _distribution(scenarios.default_losses(step))
    return Summary(variables, np.asarray(correlations), _distribution(scenarios.zero_coupon_rates(1, MATURITIES)))


@dataclass(frozen=True)
class InflationPaths:
    """For the construction study: the scenarios' own inflation, over as many years as its payments last."""

    run: Run

    def rates(self, random: Random, count: int, years: int) -> Amounts:
        """Years by scenarios."""
        model, size = self.run.model, self.run.count
        errors = generator.draw_errors(model, size, years, np.random.default_rng(self.run.seed), lambda _done: None)
        rates = model.inflation.paths(errors[ERRORS.index("inflation")])[1:, :count]
        generator.refuse_total_loss(inflation=rates)
        return rates.copy()
