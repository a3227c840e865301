"""The reserve risk of one construction segment, as exhibits."""

from collections.abc import Iterator

from app.engine.construction.risk import Risk, RiskChoices
from app.language import N_, _
from app.model.display import show_amount, show_number, show_percent
from app.model.exhibits import ChartExhibit, Column, Exhibit, TableExhibit, Term, in_unit, row, series
from app.studies.construction.calculate.guarantee import Guarantee
from app.studies.construction.figures import RISK_MODELS
from app.studies.construction.inputs import SCALINGS

_CHECKS = {
    "psap": N_("PSAP of a simulation, by occurrence year and by site year"),
    "next_year": N_("Mean cost of next year's claims, to ultimate and over one year"),
    "volatility": N_("Standard deviation to ultimate, and no more over one year"),
}


def risk_exhibits(guarantee: Guarantee, unit: str) -> Iterator[Exhibit]:
    if (risk := guarantee.risk) and (asked := guarantee.asked):
        yield _spreads(guarantee, risk, asked, unit)
        yield _histogram(guarantee, risk, unit)
        yield _scr(guarantee, risk, asked, unit)
        yield _checks(risk, unit)


def _spreads(guarantee: Guarantee, risk: Risk, asked: RiskChoices, unit: str) -> TableExhibit:
    columns = [
        Column("part", _("Provision"), "text"),
        Column("mean", _("Mean")),
        Column("sd", _("Standard deviation")),
        Column("one_year_sd", _("Over one year")),
        Column("one_year_var", _("One-year VaR")),
        Column("monte_carlo_error", _("Its Monte Carlo error")),
    ]
    rows = []
    for model, parts in risk.models.items():
        rows.append(row(Term(model, _(RISK_MODELS[model])), *[None] * (len(columns) - 1), strong=True))
        for part, views in parts.items():
            whole, year = views.ultimate, views.one_year
            found = (whole.mean, whole.deviation, year.deviation, year.value_at_risk)
            name = Term(f"{model}.{part}", guarantee.part_name(part))
            rows.append(row(name, *(one.value for one in found), year.value_at_risk.error, indent=1))
    note = _(
        "{count} simulations, seed {seed}, before scaling. The value at risk is at {level}, from the mean. Nested, "
        "PSAP and PSNEM have a correlation of {ultimate} to ultimate and {one_year} over one year; the alternative "
        "model takes them as fully correlated."
    ).format(
        count=show_number(risk.count),
        seed=asked.sampling.seed,
        level=show_percent(asked.confidence),
        ultimate=show_percent(risk.correlations[0], 0),
        one_year=show_percent(risk.correlations[1], 0),
    )
    return TableExhibit("risk", in_unit(_("Reserve risk"), unit), columns, rows, note)


def _histogram(guarantee: Guarantee, risk: Risk, unit: str) -> ChartExhibit:
    drawn = [
        series("ultimate", _("To ultimate"), risk.shares[0]),
        series("one_year", _("As seen in a year"), risk.shares[1], "line"),
    ]
    return ChartExhibit(
        "histogram",
        _("Distribution of the nested bootstrap"),
        risk.bars.tolist(),
        drawn,
        in_unit(guarantee.part_name("total"), unit),
        _("Share of simulations"),
        "percent",
        note=_("The lowest and the highest 0.1 % are not drawn."),
    )


def _scr(guarantee: Guarantee, risk: Risk, asked: RiskChoices, unit: str) -> TableExhibit:
    rows = [
        row(
            Term(model, _(RISK_MODELS[model])),
            parts["total"].one_year.mean.value,
            *(guarantee.scr(scaling, model) for scaling in SCALINGS),
            strong=model == guarantee.model,
        )
        for model, parts in risk.models.items()
    ]
    columns = [
        Column("model", _("Model"), "text"),
        Column("mean", _("Simulated mean")),
        *(Column(key, _(label)) for key, label in SCALINGS.items()),
    ]
    note = _(
        "The one-year quantile at {level} less the mean, once the simulations are shifted or multiplied to {booked}. "
        "It does not enter the SCR of the standard formula."
    ).format(level=show_percent(asked.confidence), booked=f"{show_amount(guarantee.booked)} {unit}")
    return TableExhibit("scr", in_unit(_("Reserve SCR"), unit), columns, rows, note)


def _checks(risk: Risk, unit: str) -> TableExhibit:
    verdicts = {True: Term("consistent", _("Consistent")), False: Term("inconsistent", _("Inconsistent"))}
    rows = [
        row(Term(key, _(_CHECKS[key])), one.first, one.second, verdicts[one.holds], strong=not one.holds)
        for key, one in risk.checks.items()
    ]
    columns = [
        Column("check", _("Check"), "text"),
        Column("first", _("Value")),
        Column("second", _("Compared with")),
        Column("verdict", _("Verdict"), "text"),
    ]
    note = _("The PSAP is compared in every simulation, and shown for the one where the two differ most.")
    return TableExhibit("checks", in_unit(_("Consistency checks"), unit), columns, rows, note)
