"""What is kept of the nested bootstrap: spreads, the reserve SCR, the alternative model and the consistency checks."""

from dataclasses import dataclass, field

import numpy as np

from app.engine.arrays import Amounts, ratio
from app.engine.construction.inflation import Inflation, price_departures
from app.engine.construction.nested import INFLATION, Method, Nested, nested_bootstrap, separate_bootstrap, stream
from app.engine.construction.provisions import SiteProvisions
from app.engine.reserving.choices import Sampling
from app.engine.reserving.distribution import Outcomes, Simulated, quantile
from app.engine.reserving.simulation import Progress

_BARS = 60
_MONTE_CARLO_ERRORS = 4
# The two views estimate the factors on different data, which moves their means a little.
_MEAN_GAP = 0.02
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Dispersion:
    mean: Simulated
    deviation: Simulated
    value_at_risk: Simulated  # from the mean


@dataclass(frozen=True)
class Views:
    ultimate: Dispersion
    one_year: Dispersion


@dataclass(frozen=True)
class ConsistencyCheck:
    first: float
    second: float
    holds: bool


@dataclass(frozen=True, eq=False)
class Risk:
    count: int
    models: dict[str, dict[str, Views]]  # nested, inflated and alternative; then psap, psnem and total
    correlations: tuple[float, float]  # between PSAP and PSNEM, to ultimate and over one year
    bars: Amounts  # the middle of each
    shares: Amounts  # of the nested total in each bar, to ultimate and over one year
    checks: dict[str, ConsistencyCheck]
    unstable: int

    def scr(self, model: str, booked: float | None = None) -> float | None:
        """The one-year value at risk. With `booked`, the distribution is first multiplied to have that mean."""
        year = self.models[model]["total"].one_year
        multiple = 1.0 if booked is None else float(ratio(booked, year.mean.value))
        return multiple * year.value_at_risk.value if multiple > 0 else None


@dataclass(frozen=True)
class RiskChoices:
    sampling: Sampling
    confidence: float
    method: Method = field(default_factory=Method)
    inflation: Inflation | None = None


def reserve_risk(
    provisions: SiteProvisions,
    choices: RiskChoices,
    threads: int | None = None,
    progress: Progress = lambda fraction: None,
) -> Risk:
    sampling = choices.sampling
    nested = nested_bootstrap(provisions, sampling, choices.method, threads, lambda done: progress(0.6 * done))
    alone = separate_bootstrap(provisions.manifestation, sampling, threads, lambda done: progress(0.6 + 0.3 * done))
    samples = {"nested": (nested.psap, nested.psnem)}
    if choices.inflation:
        samples["inflated"] = _inflated(provisions, nested, choices.inflation, sampling)
    # Sorted, they add up rank by rank: fully correlated.
    samples["alternative"] = (np.sort(nested.psap), np.sort(alone))

    def views(values: Amounts) -> Views:
        progress(0.9)
        outcomes = map(Outcomes, values)
        return Views(
            *(Dispersion(one.mean(), one.deviation(), one.value_at_risk(choices.confidence)) for one in outcomes)
        )

    models = {}
    for name, (psap, psnem) in samples.items():
        # Monte Carlo errors come from batches, which must not be sorted.
        order = np.argsort(np.argsort(nested.psap[0])) if name == "alternative" else slice(None)
        parts = {"psap": psap, "psnem": psnem, "total": psap + psnem}
        models[name] = {part: views(values[:, order]) for part, values in parts.items()}
    first, second = (_correlation(*pair) for pair in zip(nested.psap, nested.psnem, strict=True))
    checks = _checks(provisions, nested, models["nested"]["total"])
    histogram = _histogram(np.sort(nested.psap + nested.psnem))
    return Risk(sampling.count, models, (first, second), *histogram, checks, nested.unstable)


def _inflated(
    provisions: SiteProvisions, nested: Nested, inflation: Inflation, sampling: Sampling
) -> tuple[Amounts, Amounts]:
    """Each simulation takes one scenario, on the expected timing of its payments."""
    flows = provisions.payments
    departures = price_departures(inflation, stream(sampling.seed, INFLATION), sampling.count, flows.shape[1])
    costs = np.array([np.einsum("py,ys->ps", flows, one) for one in departures])
    costs = costs[:, :, np.arange(sampling.count) % costs.shape[2]]
    # Recoveries may bring the PSAP near zero, so its cost is added as it is, and not in proportion.
    return nested.psap + costs[:, 0], nested.psnem * (1 + ratio(costs[:, 1], flows[1].sum()))


def _correlation(first: Amounts, second: Amounts) -> float:
    return float(ratio(np.mean((first - first.mean()) * (second - second.mean())), first.std() * second.std()))


def _histogram(ordered: Amounts) -> tuple[Amounts, Amounts]:
    low, high = (float(quantile(ordered[0], level)) for level in (0.001, 0.999))
    edges = np.linspace(low, max(high, low + 1e-6 * (abs(low) or 1)), _BARS + 1)
    counts = np.array([np.diff(np.searchsorted(view, edges)) for view in ordered])
    return (edges[:-1] + edges[1:]) / 2, counts / ordered.shape[1]


def _checks(provisions: SiteProvisions, nested: Nested, total: Views) -> dict[str, ConsistencyCheck]:
    """IV.3.2 and IV.3.4. The PSAP is compared in every simulation, and shown for the one where it differs most."""
    developed = provisions.sites.by_occurrence(provisions.occurrence_years)[:, :, -1].sum()
    by_site = nested.site_ultimates - developed + nested.other_ultimates - provisions.occurred.triangle.latest.sum()
    worst = np.unravel_index(np.argmax(np.abs(by_site - nested.psap)), by_site.shape)
    own, other = float(nested.psap[worst]), float(by_site[worst])
    size = np.abs(provisions.occurred.ultimates).sum()

    ultimate, one_year = (Outcomes(view).mean() for view in nested.next_occurrences)
    allowed = _MONTE_CARLO_ERRORS * np.hypot(ultimate.error, one_year.error) + _MEAN_GAP * abs(ultimate.value)
    whole, year = total.ultimate.deviation, total.one_year.deviation
    excess = _MONTE_CARLO_ERRORS * np.hypot(whole.error, year.error) + _ROUNDING * size
    return {
        "psap": ConsistencyCheck(own, other, bool(abs(own - other) <= _ROUNDING * size)),
        "next_year": ConsistencyCheck(
            ultimate.value, one_year.value, bool(abs(ultimate.value - one_year.value) <= allowed)
        ),
        "volatility": ConsistencyCheck(whole.value, year.value, bool(year.value <= whole.value + excess)),
    }
