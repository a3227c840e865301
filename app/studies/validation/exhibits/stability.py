"""The simulation under other distributions, scalings, seeds and numbers of paths."""

from collections.abc import Iterator, Mapping

from app.closing.reserving.inputs.choices import CHOICES
from app.engine.validation.stability import Measures, Stability
from app.language import _
from app.model.display import show_number, show_percent
from app.model.exhibits import ChartExhibit, Column, Exhibit, TableExhibit, Term, in_unit, row, series


def stability_exhibits(found: Stability, confidence: float, unit: str) -> Iterator[Exhibit]:
    sampling, own = found.sampling, found.own.one_year_value_at_risk.value
    note = _("{count} simulations each. Values at risk are at {level}, from the mean. Your choice is in bold.")
    note = note.format(count=show_number(sampling.count), level=show_percent(confidence))

    def table(key: str, title: str, trials: Mapping[Term, Measures], chosen: object) -> TableExhibit:
        rows = []
        for name, one in trials.items():
            at_risk = one.one_year_value_at_risk
            values = (*(figure.value for figure in vars(one).values()), at_risk.error)
            rows.append(row(name, *values, at_risk.value / own - 1 if own > 0 else None, strong=name.key == chosen))
        columns = [
            Column(key, _(CHOICES[key].label), "text"),
            Column("mean", _("Mean")),
            Column("sd", _("Standard deviation")),
            Column("var", _("Value at risk")),
            Column("one_year_sd", _("One-year standard deviation")),
            Column("one_year_var", _("One-year value at risk")),
            Column("error", _("Monte Carlo error")),
            Column("change", _("Against your choice"), "percent"),
        ]
        return TableExhibit(key, in_unit(title, unit), columns, rows, note)

    for key, title, trials, chosen in (
        ("process", _("Sensitivity to the process distribution"), found.processes, sampling.process),
        ("scaling", _("Sensitivity to the scaling"), found.scalings, sampling.scaling),
    ):
        if trials:
            yield table(key, title, {Term(one, CHOICES[key].show(one)): trials[one] for one in trials}, chosen)
    seeds = {Term(seed, str(seed)): one for seed, one in found.seeds.items()}
    yield table("seed", _("Sensitivity to the seed"), seeds, sampling.seed)
    by_seed = found.convergence
    yield ChartExhibit(
        "convergence",
        _("Convergence of the one-year value at risk"),
        [Term(count, show_number(count)) for count in found.counts],
        [
            series("seeds", _("Lowest to highest seed"), by_seed.max(axis=0), "band", by_seed.min(axis=0)),
            series("own", _("Your seed"), by_seed[0], "line"),
        ],
        _("Simulations"),
        in_unit(_("One-year value at risk"), unit),
        note=_("At {count} simulations, the standard deviation between seeds is {spread} of the figure.").format(
            count=show_number(sampling.count), spread=show_percent(float(found.spreads[-1]))
        ),
    )
