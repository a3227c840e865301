"""The sections of experience mortality: `mortality`, and `mortality.<sex>` for the rates of each sex."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from app.language import _
from app.model.exhibits import Column, Exhibit, Section, TableExhibit, in_unit, row, total
from app.model.results import Results
from app.studies.mortality.calculate.results import Mortality
from app.studies.mortality.exhibits.data import data_exhibits, group_note, sex_term
from app.studies.mortality.exhibits.deaths import death_exhibits
from app.studies.mortality.exhibits.rates import TABLE_NOTE, method_name, rate_exhibits
from app.studies.mortality.inputs import EXPECTANCY_AGE, SEXES, TITLE, VALUES_ANNUITIES


def mortality_sections(results: Results) -> Iterator[Section]:
    if (study := results.get(Mortality)) is None:
        return

    def section(exhibits: Iterable[Exhibit], title: str, suffix: str = "") -> Section:
        named = [replace(one, name=f"mortality.{one.name}{suffix}") for one in exhibits]
        return Section(f"mortality{suffix}", title, named)

    yield section((*data_exhibits(study), *death_exhibits(study), *_results(study, results.unit)), _(TITLE))
    for sex, fit in study.fits.items():
        yield section(rate_exhibits(fit, study.confidence), " · ".join((_("Mortality"), _(SEXES[sex]))), f".{sex}")


def _results(study: Mortality, unit: str) -> Iterator[Exhibit]:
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
            row(sex_term(sex), method_name(fit), ages, own, reference, gap, figures={3: name, 4: f"{name}.reference"})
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
    return TableExhibit("expectancies", title, columns, rows, group_note(study))


def _table(study: Mortality) -> TableExhibit:
    fits = {sex: (fit, fit.fitted.rates) for sex, fit in study.fits.items() if fit.fitted}
    ends = {sex: int(np.argmax(rates >= 1)) for sex, (_fit, rates) in fits.items()}
    rows = [
        row(age, *(rates[age] if fit.first_age <= age <= ends[sex] else None for sex, (fit, rates) in fits.items()))
        for age in range(min(fit.first_age for fit, _rates in fits.values()), max(ends.values()) + 1)
    ]
    columns = [Column("age", _("Age"), "integer"), *(Column(sex, _(SEXES[sex]), "rate") for sex in fits)]
    note = _(TABLE_NOTE)
    return TableExhibit("table", _("Experience table"), columns, rows, f"{note} {group_note(study)}".strip())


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
