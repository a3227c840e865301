"""What a model is worth in practice: its back-test, its ranges, and what its reserve and its risk hang on."""

from collections.abc import Iterator, Mapping

from app.closing.reserving.inputs.choices import CHOICES, ESTIMATES
from app.engine.notices import Notice
from app.engine.validation.ranges import COVERAGE
from app.engine.validation.stability import Measures, Stability
from app.language import _
from app.model.display import show_number, show_percent
from app.model.exhibits import ChartExhibit, Column, Exhibit, TableExhibit, Term, in_unit, row, series
from app.studies.validation.calculate import Validation
from app.studies.validation.exhibits.assumptions import step_term
from app.studies.validation.exhibits.verdicts import heat, verdict_term
from app.studies.validation.messages import ValidationNotices


def _model(key: str) -> Term:
    return Term(key, _(ESTIMATES[key]))


def back_test_table(validation: Validation, unit: str) -> TableExhibit:
    rows = []
    for trial in validation.back_tests:
        for model, one in trial.predictions.items():
            first, is_own = (trial.years, _model(model), trial.observed), model == validation.model
            if isinstance(one, Notice):
                rows.append(row(*first, *[None] * 6, ValidationNotices.describe(one), strong=is_own))
                continue
            gap = (trial.observed - one.amount) / abs(one.amount) if one.amount else None
            bounds = (one.range.low, one.range.high) if one.range else (None, None)
            cells = (*first, one.amount, gap, *bounds, one.check.probability, verdict_term(one.check.verdict), None)
            rows.append(row(*cells, strong=is_own, heat=heat(8, one.check.verdict)))
    columns = [
        Column("years", _("Years hidden"), "integer"),
        Column("model", _("Model"), "text"),
        Column("observed", _("Observed")),
        Column("predicted", _("Predicted")),
        Column("gap", _("Gap"), "percent"),
        Column("low", _("Range, from")),
        Column("high", _("Range, to")),
        Column("probability", _("p-value"), "percent"),
        Column("verdict", _("Verdict"), "text"),
        Column("refusal", "", "text"),
    ]
    note = _(
        "What the hidden years added, in the origins and periods that the earlier triangle held. Ranges are at "
        "{coverage}. The chosen model is in bold."
    ).format(coverage=show_percent(COVERAGE, 0))
    return TableExhibit("back_test", in_unit(_("Back-test"), unit), columns, rows, note)


def ranges_table(validation: Validation, unit: str) -> TableExhibit:
    rows = [
        row(
            *(_model(model), one.reserve, one.own.low, one.own.high, one.calibrated.low, one.calibrated.high),
            *one.held,
            strong=one is validation.chosen_ranges,
        )
        for model, one in validation.ranges.items()
    ]
    columns = [
        Column("model", _("Model"), "text"),
        Column("reserve", _("Reserve")),
        Column("low", _("Own range, from")),
        Column("high", _("Own range, to")),
        Column("calibrated_low", _("Calibrated, from")),
        Column("calibrated_high", _("Calibrated, to")),
        Column("held", _("Held by the own"), "percent"),
        Column("calibrated_held", _("Held by the calibrated"), "percent"),
    ]
    note = _(
        "The calibrated range adds what all origins share: inflation, the cycle, a change in settlement. It lies "
        "around the proposed estimate, and stretches to hold the model's own. The last two columns give the share of "
        "real outcomes that each range held, on American triangles of 1988 to 1997. Neither range enters the SCR."
    )
    title = _("Ranges at {coverage}").format(coverage=show_percent(COVERAGE, 0))
    return TableExhibit("ranges", in_unit(title, unit), columns, rows, note)


def influence_table(validation: Validation, unit: str) -> TableExhibit:
    reserve = abs(float(validation.reserving.reserves.sum()))
    rows = [
        row(
            *(one.origin, step_term(one.step), one.link_ratio, one.average, one.reserve_change),
            *(one.reserve_change / reserve if reserve else None, one.error_change),
        )
        for one in validation.influences
    ]
    columns = [
        Column("origin", _("Origin"), "text"),
        Column("step", _("Step"), "text"),
        Column("ratio", _("Link ratio"), "factor"),
        Column("average", _("Average"), "factor"),
        Column("reserve_change", _("Change in the reserve")),
        Column("share", _("Share of the reserve"), "percent"),
        Column("error_change", _("Change in the error")),
    ]
    note = _("The effect of excluding each ratio alone. Check the claims behind a ratio before you exclude it.")
    return TableExhibit("influence", in_unit(_("Link ratios that move the reserve most"), unit), columns, rows, note)


def influence_chart(validation: Validation, unit: str) -> ChartExhibit:
    title, label = _("Link ratios that move the reserve most"), _("Change in the reserve")
    ratios = [f"{one.origin}:{one.step}" for one in validation.influences]
    bars = [series("change", label, (one.reserve_change for one in validation.influences))]
    return ChartExhibit("influence_chart", title, ratios, bars, _("Excluded ratio (origin:step)"), in_unit(label, unit))


def stability_exhibits(found: Stability, confidence: float, unit: str) -> Iterator[Exhibit]:
    """The simulation under other distributions, scalings, seeds and numbers of paths."""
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
