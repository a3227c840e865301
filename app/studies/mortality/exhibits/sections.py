"""The section `mortality`: who was observed, their deaths, and the table. Each sex has `mortality.<sex>` too."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from app.engine.arrays import Amounts
from app.engine.mortality.cox import Cox
from app.language import _
from app.model.display import show_percent
from app.model.exhibits import (
    ChartExhibit,
    Column,
    Exhibit,
    Row,
    Section,
    TableExhibit,
    Term,
    in_unit,
    row,
    series,
    total,
)
from app.model.results import Results
from app.studies.mortality.calculate.fitting import group_label
from app.studies.mortality.calculate.study import Mortality
from app.studies.mortality.exhibits.account import account_table
from app.studies.mortality.exhibits.rates import TABLE_NOTE, base_name, method_name, rate_exhibits
from app.studies.mortality.inputs import ACCOUNT, EXPECTANCY_AGE, SEXES, TITLE, VALUES_ANNUITIES

_BAND = 5  # years of age
_FEWEST_DEATHS = 10

Part = tuple[Term, dict[str, Any]]  # a name, and what selects its deaths


def mortality_sections(results: Results) -> Iterator[Section]:
    if (study := results.get(Mortality)) is None:
        return

    def section(exhibits: Iterable[Exhibit], title: str, suffix: str = "") -> Section:
        named = [replace(one, name=f"mortality.{one.name}{suffix}") for one in exhibits]
        return Section(f"mortality{suffix}", title, named)

    yield section(_whole_study(study, results.unit), _(TITLE))
    for sex, fit in study.fits.items():
        yield section(rate_exhibits(fit, study.confidence), " · ".join((_("Mortality"), _(SEXES[sex]))), f".{sex}")


def _whole_study(study: Mortality, unit: str) -> Iterator[Exhibit]:
    experience, bands = study.experience, _age_bands(study)
    if experience.account:
        yield account_table(study.closing[ACCOUNT])
    yield _populations(study)
    yield _exposure_chart(study)
    populations: list[Part] = [
        (_population_term(group, sex, experience.groups), {"group": group, "sex": sex})
        for group, sex in experience.populations
        if len(experience.groups) > 1 and experience.group in (None, group)
    ]
    if experience.group is None or not populations:
        populations += [(_sex_term(sex), {"sex": sex}) for sex in study.fits if len(study.fits) > 1]
    yield _deaths(study, "by_population", _("Deaths by population"), _("Population"), populations)
    yield _deaths(study, "by_age", _("Deaths by age"), _("Ages"), bands)
    if years := [(Term(year, str(year)), {"year": year}) for year in study.years]:
        yield _deaths(study, "by_year", _("Deaths by year"), _("Year"), years)
    yield _deaths_chart(study, bands)
    if rows := list(_cox_rows(study)):
        yield _cox(study, rows)
    if any(fit.fitted for fit in study.fits.values()):
        yield _expectancies(study)
        yield _table(study)
    if study.annuities:
        yield _annuities(study, study.annuities.by_segment, unit)


def _expectancies(study: Mortality) -> TableExhibit:
    rows = []
    for sex, fit in study.fits.items():
        own, reference = study.life_expectancies(sex)
        name, ages = f"mortality.life_expectancy.{sex}", f"{fit.ages[0]}–{fit.ages[-1]}" if len(fit.ages) else None
        gap = own - reference if own and reference else None
        rows.append(
            row(_sex_term(sex), method_name(fit), ages, own, reference, gap, figures={3: name, 4: f"{name}.reference"})
        )
    columns = [
        Column("sex", _("Sex"), "text"),
        Column("method", _("Method"), "text"),
        Column("ages", _("Ages fitted"), "text"),
        Column("experience", _("Experience table"), "number"),
        Column("reference", _("Reference table"), "number"),
        Column("difference", _("Difference"), "number"),
    ]
    title = _("Life expectancy at {age}, in years").format(age=study.closing[EXPECTANCY_AGE])
    return TableExhibit("expectancies", title, columns, rows, _group_note(study))


def _table(study: Mortality) -> TableExhibit:
    fits = {sex: (fit, fit.fitted.rates) for sex, fit in study.fits.items() if fit.fitted}
    ends = {sex: int(np.argmax(rates >= 1)) for sex, (_fit, rates) in fits.items()}
    rows = [
        row(age, *(rates[age] if fit.first_age <= age <= ends[sex] else None for sex, (fit, rates) in fits.items()))
        for age in range(min(fit.first_age for fit, _rates in fits.values()), max(ends.values()) + 1)
    ]
    columns = [Column("age", _("Age"), "integer"), *(Column(sex, _(SEXES[sex]), "rate") for sex in fits)]
    return TableExhibit("table", _("Experience table"), columns, rows, f"{_(TABLE_NOTE)} {_group_note(study)}".strip())


def _annuities(study: Mortality, by_segment: dict[str, tuple[float, float]], unit: str) -> TableExhibit:
    def cells(before: float, after: float) -> tuple[float | None, ...]:
        return before, after, after - before, after / before - 1 if before else None

    rows = [row(name, *cells(*values)) for name, values in by_segment.items()]
    figures = {1: "mortality.annuities.reference", 2: "mortality.annuities.experience"}
    rows.append(row(total(), *cells(*np.sum(list(by_segment.values()), axis=0)), strong=True, figures=figures))
    columns = [
        Column("segment", _("Segment"), "text"),
        Column("reference", _("Reference table")),
        Column("experience", _("Experience table")),
        Column("difference", _("Difference")),
        Column("change", _("Change"), "percent"),
    ]
    used = _("The closing uses the experience table."), _("The closing uses the reference table.")
    note = _("With their expenses, before reinsurance.") + " " + used[not study.closing[VALUES_ANNUITIES]]
    return TableExhibit("annuities", in_unit(_("Best estimate of the annuities"), unit), columns, rows, note)


def _sex_term(sex: str) -> Term:
    return Term(sex, _(SEXES[sex]))


def _population_term(group: str, sex: str, groups: list[str]) -> Term:
    if groups == [""]:
        return _sex_term(sex)
    return Term(f"{group}.{sex}", group_label(group) + (f" · {_(SEXES[sex])}" if sex != "unisex" else ""))


def _group_note(study: Mortality) -> str:
    group = study.experience.group
    return "" if group is None else _("For the group “{name}”.").format(name=group_label(group))


def _populations(study: Mortality) -> TableExhibit:
    experience = study.experience
    lived, deaths = experience.exposures.central.sum(axis=1), experience.exposures.deaths.sum(axis=1)

    def line(name: Term, lived: Amounts, deaths: Amounts, **style: Any) -> Row:
        ages = (np.average(np.arange(len(one)) + 0.5, weights=one) if one.any() else None for one in (lived, deaths))
        rate = deaths.sum() / lived.sum() if lived.any() else None
        return row(name, lived.sum(), int(deaths.sum()), rate, *ages, **style)

    rows = [
        line(_population_term(group, sex, experience.groups), lived[index], deaths[index])
        for index, (group, sex) in enumerate(experience.populations)
    ]
    rows.append(line(total(), lived.sum(axis=0), deaths.sum(axis=0), strong=True))
    columns = [
        Column("population", _("Population"), "text"),
        Column("exposure", _("Years lived")),
        Column("deaths", _("Deaths"), "integer"),
        Column("rate", _("Deaths a year lived"), "rate"),
        Column("mean_age", _("Mean age"), "number"),
        Column("mean_age_at_death", _("Mean age at death"), "number"),
    ]
    return TableExhibit("populations", _("Populations observed"), columns, rows)


def _ages_seen(study: Mortality) -> range:
    seen = np.flatnonzero(sum(fit.own.initial for fit in study.fits.values()))
    return range(seen[0], seen[-1] + 1)


def _exposure_chart(study: Mortality) -> ChartExhibit:
    ages = list(_ages_seen(study))
    bars = [series(sex, _(SEXES[sex]), fit.own.central[ages]) for sex, fit in study.fits.items()]
    return ChartExhibit("exposure", _("Exposure by age"), ages, bars, _("Age"), _("Years lived"), layout="stacked")


def _age_bands(study: Mortality) -> list[Part]:
    """Five years wide, but wider at both ends, where there are too few deaths to say anything."""
    seen, deaths = _ages_seen(study), np.cumsum(np.sum([fit.own.deaths for fit in study.fits.values()], axis=0))
    enough = (deaths >= _FEWEST_DEATHS) & (deaths <= deaths[-1] - _FEWEST_DEATHS)
    ends = [seen.start, *(age for age in range(_BAND, seen[-1], _BAND) if enough[age - 1]), seen.stop]
    return [
        (Term(f"{low}-{high - 1}", f"{low}–{high - 1}"), {"ages": range(low, high)}) for low, high in pairwise(ends)
    ]


def _deaths(study: Mortality, name: str, title: str, heading: str, parts: list[Part]) -> TableExhibit:
    def line(term: Term, chosen: dict[str, Any], **style: Any) -> Row:
        reference, table = study.against_reference(**chosen), study.against_table(**chosen)
        seen, is_whole = study.observed(**chosen), "sex" in chosen or all(fit.fitted for fit in study.fits.values())
        fitted = (table.expected or None, table.ratio) if is_whole else (None, None)
        cells = (reference.expected or None, reference.ratio, *reference.bounds(study.confidence))
        return row(term, seen.exposure, int(seen.actual), *cells, *fitted, **style)

    names = {1: "exposure", 2: "deaths", 3: "expected_deaths", 4: "actual_to_expected", 8: "actual_to_fitted"}
    figures = {column: f"mortality.{key}" for column, key in names.items()}
    rows = [*(line(*part) for part in parts), line(total(), {}, strong=True, figures=figures)]
    columns = [
        Column("part", heading, "text"),
        Column("exposure", _("Years lived")),
        Column("deaths", _("Deaths"), "integer"),
        Column("expected", _("Expected"), "number"),
        Column("actual_to_expected", _("Actual to expected"), "percent"),
        Column("lower", _("Lower bound"), "percent"),
        Column("upper", _("Upper bound"), "percent"),
        Column("fitted", _("Fitted"), "number"),
        Column("actual_to_fitted", _("Actual to fitted"), "percent"),
    ]
    note = _(
        "Expected deaths are those of the reference table, and fitted deaths those of the experience table. "
        "Bounds at {level}."
    )
    note = note.format(level=show_percent(study.confidence))
    return TableExhibit(name, title, columns, rows, f"{note} {_group_note(study)}".strip())


def _deaths_chart(study: Mortality, bands: list[Part]) -> ChartExhibit:
    drawn = [series("deaths", _("Deaths"), (study.observed(**chosen).actual for _term, chosen in bands))]
    fits = study.fits.values()
    tables = (
        ("fitted", _("Experience table"), study.against_table, all(fit.fitted for fit in fits), "line"),
        ("expected", _("Reference table"), study.against_reference, all(fit.reference for fit in fits), "dashed"),
    )
    for key, label, against, is_whole, style in tables:
        if is_whole and any(expected := [against(**chosen).expected for _term, chosen in bands]):
            drawn.append(series(key, label, expected, style))
    title, terms = _("Actual and expected deaths"), [term for term, _chosen in bands]
    return ChartExhibit("deaths_chart", title, terms, drawn, _("Ages"), _("Deaths"), layout="stacked")


def _cox_rows(study: Mortality) -> Iterator[Row]:
    def line(term: Term, against: str, model: Cox, index: int, **style: Any) -> Row:
        numbers = (model.coefficients[index], model.errors[index], *model.multiples(study.confidence)[index])
        return row(term, against, *numbers, model.probabilities[index], **style)

    if found := study.differences:
        traits = [(_sex_term("female"), _(SEXES["male"]))] * found.has_sexes
        traits += [(Term(f"group.{one}", group_label(one)), group_label(found.base_group)) for one in found.groups]
        for index, (term, against) in enumerate(traits):
            yield line(term, against, found.model, index, figures={4: f"mortality.cox.{term.key}"})
    for fit in study.fits.values():
        if fit.fitted and fit.fitted.abatement:
            name = _(SEXES[fit.sex]) if fit.base_sex != fit.sex else group_label(study.experience.group or "")
            term = Term("applied", _("{place}: {text}").format(place=_("Applied"), text=name))
            yield line(term, base_name(fit), fit.fitted.abatement, 0, strong=True)
            return


def _cox(study: Mortality, rows: list[Row]) -> TableExhibit:
    columns = [
        Column("population", _("Population"), "text"),
        Column("against", _("Compared with"), "text"),
        Column("coefficient", "θ", "factor"),
        Column("standard_error", _("Standard error"), "factor"),
        Column("multiple", "exp(θ)", "percent"),
        Column("lower", _("Lower bound"), "percent"),
        Column("upper", _("Upper bound"), "percent"),
        Column("probability", _("Probability"), "percent"),
    ]
    note = _(
        "At equal age, sex and group, exp(θ) multiplies the force of mortality: 60 % is an abatement of 40 %. "
        "The probability is that of so large a gap by chance. Bounds at {level}."
    )
    if any(one.strong for one in rows):
        note += " " + _("The abatement that is applied compares the two populations as they are composed.")
    return TableExhibit("cox", _("Cox's model"), columns, rows, note.format(level=show_percent(study.confidence)))
