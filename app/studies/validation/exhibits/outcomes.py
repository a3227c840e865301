"""What a model is worth in practice: its back-test, its ranges, and the ratios that its reserve hangs on."""

from app.closing.reserving.inputs.choices import MODELS
from app.engine.notices import Notice
from app.engine.validation.ranges import COVERAGE
from app.language import _
from app.model.display import show_percent
from app.model.exhibits import ChartExhibit, Column, TableExhibit, Term, in_unit, row, series
from app.studies.validation.calculate.study import Validation
from app.studies.validation.exhibits.assumptions import step_term
from app.studies.validation.exhibits.verdicts import heat, verdict_term
from app.studies.validation.messages import ValidationNotices


def _model(key: str) -> Term:
    return Term(key, _(MODELS[key]))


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
            strong=model == validation.model,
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
        "The calibrated range adds the error of the model itself. The last two columns give the share of real "
        "outcomes that each range held, on American triangles of 1988 to 1997. Neither range enters the SCR."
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
    return ChartExhibit(
        "influence_chart",
        _("Link ratios that move the reserve most"),
        [f"{one.origin}:{one.step}" for one in validation.influences],
        [series("change", _("Change in the reserve"), (one.reserve_change for one in validation.influences))],
        _("Excluded ratio (origin:step)"),
        in_unit(_("Change in the reserve"), unit),
    )
