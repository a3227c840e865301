"""The named figures of one triangle."""

from collections.abc import Iterator

from app.closing.reserving.calculate.reserved import ReservedTriangle
from app.closing.reserving.calculate.volatilities import VOLATILITY_METHODS, risk_of
from app.engine.margin.simulated import Simulation
from app.engine.reserving.distribution import Simulated
from app.engine.reserving.specific_volatility import Volatility
from app.language import N_
from app.model.figures import Figure

ERROR = ".monte_carlo_error"  # ends the name of a simulated figure's own error

READINGS = {
    "full": N_("From its definition"),
    "yearly_var": N_("Each year's value at risk"),
    "proportional": N_("Proportional"),
    "duration": N_("Duration"),
    "standard": N_("Standard volatility"),
    "specific": N_("Specific volatility, method 2"),
    "volatility": N_("Model's volatility, log-normal"),
}
_STATISTICS = {
    "scale": N_("Scale parameter"),
    "log_variance": N_("Variance of the logarithms"),
    "predictive_reserve": N_("Mean of the predictive distribution"),
    "loss_ratio": N_("Cape Cod loss ratio"),
    "munich.correlation": N_("Munich correlation (lambda)"),
    "ultimate_count": N_("Ultimate number of claims"),
    "recent.loss_ratio": N_("Loss ratio of the latest origins"),
    "recent.cost_per_member": N_("Yearly cost per member of the latest origins"),
}
FACTORS = ("tail_factor", "log_variance", "munich.correlation")  # neither amounts nor percentages


def triangle_figures(reserved: ReservedTriangle) -> dict[str, Figure]:
    figures = (*analytic_figures(reserved), *_simulated(reserved), *_volatilities(reserved))
    return {figure.name: figure for figure in figures}


def analytic_figures(reserved: ReservedTriangle) -> Iterator[Figure]:
    reserving, error = reserved.reserving, reserved.reserving.error
    yield Figure("latest", float(reserving.triangle.latest.sum()), (N_("Paid to date"),))
    yield Figure("reserve", float(reserving.reserves.sum()), (N_("Reserve"),))
    within = (N_("Reserve"), N_("Paid by the last column"))
    yield Figure("reserve.to_last_column", float(reserving.to_last_column.sum()), within)
    yield Figure("ultimate", float(reserving.ultimates.sum()), (N_("Ultimate"),))
    if error:
        yield Figure("standard_error", error.total, (N_("Standard error"),))
        yield Figure("process_error", error.process, (N_("Process error"),))
        yield Figure("parameter_error", error.parameter, (N_("Parameter error"),))
        yield Figure("one_year_error", error.one_year, (N_("One-year error"),))
    if reserving.choices.tail not in (None, 1):
        yield Figure("tail_factor", reserving.fit.tail.factor, (N_("Tail factor"),))
    statistics = dict(reserving.fit.statistics)
    if (other := statistics.pop("munich.other_ultimate", None)) is not None:
        own = float(reserving.fit.ultimates.sum())
        paid, incurred = (other, own) if reserving.incurred else (own, other)
        yield Figure("munich.paid", paid, (N_("Munich ultimate of paid claims"),))
        yield Figure("munich.incurred", incurred, (N_("Munich ultimate of incurred claims"),))
    for name, value in statistics.items():
        yield Figure(name, value, (_STATISTICS[name],), is_ratio=name.endswith("loss_ratio"))
    if reserved.best_estimate is not None:
        yield Figure("best_estimate", reserved.best_estimate, (N_("Best estimate"),), "Art. 36")


def simulated_figures(simulation: Simulation) -> Iterator[tuple[str, str, Simulated]]:
    """Name, label and value."""
    found, level = simulation.distribution, simulation.confidence
    yield "mean", N_("Mean"), found.mean
    yield "sd", N_("Standard deviation"), found.ultimate.deviation
    yield "var", N_("Value at risk"), found.ultimate.values_at_risk[level]
    yield "tvar", N_("Tail value at risk"), found.ultimate.tail_values_at_risk[level]
    if found.one_year:
        yield "one_year_sd", N_("One-year standard deviation"), found.one_year.deviation
        yield "one_year_var", N_("One-year value at risk"), found.one_year.values_at_risk[level]
        yield "one_year_tvar", N_("One-year tail value at risk"), found.one_year.tail_values_at_risk[level]


def _simulated(reserved: ReservedTriangle) -> Iterator[Figure]:
    found: list[tuple[str, tuple[str, str], float, float | None]] = [
        (f"simulated.{name}", (N_("Simulation"), label), one.value, one.error)
        for name, label, one in (simulated_figures(reserved.simulation) if reserved.simulation else ())
    ]
    found += [
        (f"risk_margin.{name}", (N_("Risk margin"), READINGS[name]), one.margin, one.error)
        for name, one in reserved.margins.items()
    ]
    for name, labels, value, error in found:
        yield Figure(name, value, labels)
        if error is not None:
            yield Figure(name + ERROR, error, (*labels, N_("Monte Carlo error")))


def _volatilities(reserved: ReservedTriangle) -> Iterator[Figure]:
    for method, found in reserved.volatilities.items():
        if isinstance(found, Volatility):
            name, labels = f"volatility.{method}", (N_("Volatility"), VOLATILITY_METHODS[method])
            yield Figure(name, found.sigma, labels, "Annex XVII", is_ratio=True)
            if reserved.line and not reserved.line.is_life:
                blended = found.blended(risk_of(method), reserved.line.risk_segment, reserved.rules)
                after = (*labels, N_("After credibility"))
                yield Figure(f"{name}.after_credibility", blended, after, "Annex XVII", is_ratio=True)
