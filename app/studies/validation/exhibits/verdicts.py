"""Each test's verdict in words, with what to do about it."""

from dataclasses import replace

from app.engine.validation.verdicts import Judgement, Verdict
from app.language import N_, _
from app.model.display import show_number, show_percent
from app.model.exhibits import Column, Row, TableExhibit, Term, row
from app.studies.validation.calculate import Validation

VERDICTS = {
    "holds": N_("Holds"),
    "doubtful": N_("Doubtful"),
    "rejected": N_("Rejected"),
    "too_little_data": N_("Too little data"),
}
SUBJECTS = {
    "independence": N_("Independence of origins"),
    "linearity": N_("Linearity"),
    "variance": N_("Variance"),
    "residuals": N_("Residuals"),
    "back_test": N_("Back-test"),
    "simulation": N_("Simulation"),
}
COEFFICIENTS = {"spearman": "Spearman", "kendall": "Kendall", "pearson": "Pearson"}
AXES = {
    "origin": N_("Old against recent origins"),
    "development": N_("Early against late steps"),
    "calendar": N_("Old against recent diagonals"),
}
_HEAT = {"doubtful": 0.35, "rejected": 1.0}
_TESTS = {
    "calendar": N_("Calendar years (Mack)"),
    "intercept": N_("Line through the origin"),
    "successive": N_("Successive steps ({variant})"),
    "spread": N_("Size of the residuals ({variant})"),
    "trend": N_("Trend of the residuals ({variant})"),
    "back_test": N_("{variant} year(s) hidden"),
    "process": N_("Process distribution"),
    "scaling": N_("Scaling"),
    "convergence": N_("Convergence across seeds"),
}
_PROPORTION = N_(
    "Development is not proportional to the amount already known. Try the Poisson model, or Bornhuetter-Ferguson "
    "for recent origins."
)
# For a statistic below zero, then above it.
_ADVICE = {
    "calendar": (
        N_(
            "Some diagonals are high or low throughout. Look for inflation or a change in claims handling; give an "
            "inflation index, or keep the latest years only."
        ),
        N_("The diagonals are more even than chance allows. Check whether the amounts were smoothed."),
    ),
    "intercept": (_PROPORTION,),
    "successive": (
        N_("A high ratio tends to be followed by a low one, as when payments shift in time. Try the Poisson model."),
        N_(
            "A high ratio tends to be followed by another, so the standard error is too low. Look for a change of "
            "pattern between origins, and read the calibrated range."
        ),
    ),
    "spread": (
        N_("Small origins vary more than the model allows. Try an average that gives them less weight."),
        N_("Large origins vary more than the model allows. Try the simple average, or the Bayesian model."),
    ),
    "trend": (_PROPORTION,),
    "kolmogorov.origin": (
        N_("The portfolio may have changed. Split the segment, or exclude the ratios of the old origins."),
    ),
    "kolmogorov.development": (
        N_("The bootstrap mixes residuals that are not alike. Compare its spread with the analytic error."),
    ),
    "kolmogorov.calendar": (
        N_("Recent years develop differently. Keep the latest years only, or give an inflation index."),
    ),
    "back_test": (
        N_("The model predicted too much. Compare the other models, and try the latest years only."),
        N_("The model predicted too little. Compare the other models, and look for inflation or large claims."),
    ),
    "process": (N_("The value at risk depends on the distribution. Justify your choice, or take the most prudent."),),
    "scaling": (
        N_(
            "The selected reserve is far from the model's. Explain the gap, and prefer additive scaling to multiplying."
        ),
    ),
    "convergence": (N_("The value at risk depends on the seed. Run about {count} simulations."),),
}
_TOO_LITTLE = N_("The data can neither confirm nor reject this. Rely on your judgement and on outside benchmarks.")


def verdict_term(verdict: Verdict) -> Term:
    return Term(verdict, _(VERDICTS[verdict]))


def heat(column: int, verdict: Verdict) -> dict[int, float]:
    return {column: _HEAT[verdict]} if verdict in _HEAT else {}


def verdict_line(validation: Validation) -> str:
    """The subjects, grouped by verdict, the worst first."""
    parts = []
    for verdict in ("rejected", "doubtful", "holds", "too_little_data"):
        if names := [_(SUBJECTS[key]).lower() for key, one in validation.verdicts.items() if one.verdict == verdict]:
            parts.append(_("{place}: {text}").format(place=_(VERDICTS[verdict]), text=", ".join(names)))
    return "  ·  ".join(parts)


def verdicts_table(validation: Validation) -> TableExhibit:
    rows = []
    for subject, whole in validation.verdicts.items():
        said = [_(_TOO_LITTLE)] * (whole.verdict == "too_little_data")
        rows.append(_row(Term(subject, _(SUBJECTS[subject])), whole, "".join(said), strong=True))
        for key, one in validation.checks[subject].items():
            advice = _advice(key, one, validation)
            parts = [_("As above.") if said[-1:] == [advice] else advice] * bool(advice)
            said += [advice] * bool(advice)
            if one.steps and advice:
                parts.append(_("Steps that fail alone: {steps}.").format(steps=", ".join(map(str, one.steps[:12]))))
            rows.append(_row(Term(key, _test_name(key)), one, " ".join(parts), indent=1))
    columns = [
        Column("test", _("Test"), "text"),
        Column("verdict", _("Verdict"), "text"),
        Column("statistic", _("Statistic"), "factor"),
        Column("probability", _("p-value"), "percent"),
        Column("advice", _("What to do"), "text"),
    ]
    note = _(
        "Rejected below {level}, doubtful below {twice}. A verdict in bold allows for the number of tests beneath "
        "it. “Holds” means that the data do not contradict the assumption."
    ).format(level=show_percent(validation.level), twice=show_percent(2 * validation.level))
    return TableExhibit("verdicts", _("Verdicts"), columns, rows, note)


def for_terminal(table: TableExhibit) -> TableExhibit:
    """For a terminal, which cannot wrap a column: each piece of advice goes under the table."""
    advice = [
        _("{place}: {text}").format(place=one.cells[0], text=one.cells[-1])
        for one in table.rows
        if one.cells[-1] and not str(one.cells[-1]).startswith(_("As above."))
    ]
    return replace(table, columns=table.columns[:-1], note="\n".join([table.note, *advice]))


def _row(name: Term, found: Judgement, advice: str, **style: object) -> Row:
    cells = (name, verdict_term(found.verdict), found.statistic, found.probability, advice or None)
    kind = "percent" if name.key in ("process", "scaling", "convergence") else None
    return row(*cells, heat=heat(1, found.verdict), kind=kind, **style)


def _test_name(key: str) -> str:
    family, _dot, variant = key.partition(".")
    if family == "kolmogorov":
        return _(AXES[variant])
    return _(_TESTS[family]).format(variant=COEFFICIENTS.get(variant, variant))


def _advice(key: str, found: Judgement, validation: Validation) -> str:
    if found.verdict in ("holds", "too_little_data"):
        return _(_TOO_LITTLE) * (found.verdict == "too_little_data")
    texts = _ADVICE.get(key) or _ADVICE[key.partition(".")[0]]
    if found.probability is not None and found.probability >= 2 * validation.level:
        return _("The triangle passes as a whole, but one step stands out. Look at its link ratios.")
    needed = show_number(validation.stability.needed) if validation.stability else ""
    return _(texts[-1 if (found.statistic or 0) > 0 else 0]).format(count=needed)
