"""Actual against expected deaths, and Cox's differences between populations."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from app.engine.mortality.cox import Cox
from app.language import _
from app.model.display import show_percent
from app.model.exhibits import ChartExhibit, Column, Exhibit, Row, TableExhibit, Term, row, series, total
from app.studies.mortality.calculate.groups import group_label
from app.studies.mortality.calculate.results import Mortality
from app.studies.mortality.exhibits.data import group_note, population_term, sex_term
from app.studies.mortality.exhibits.rates import base_name
from app.studies.mortality.inputs import SEXES

_BAND = 5  # years of age
_FEWEST_DEATHS = 10

Part = tuple[Term, dict[str, Any]]  # a name, and what selects its deaths


def death_exhibits(study: Mortality) -> Iterator[Exhibit]:
    experience, bands = study.experience, _age_bands(study)
    populations: list[Part] = [
        (population_term(group, sex, experience.groups), {"group": group, "sex": sex})
        for group, sex in experience.populations
        if len(experience.groups) > 1 and experience.group in (None, group)
    ]
    if experience.group is None or not populations:
        populations += [(sex_term(sex), {"sex": sex}) for sex in study.fits if len(study.fits) > 1]
    yield _table(study, "by_population", _("Deaths by population"), _("Population"), populations)
    yield _table(study, "by_age", _("Deaths by age"), _("Ages"), bands)
    if years := [(Term(year, str(year)), {"year": year}) for year in study.years]:
        yield _table(study, "by_year", _("Deaths by year"), _("Year"), years)
    yield _chart(study, bands)
    if rows := list(_cox_rows(study)):
        yield _cox(study, rows)


def _age_bands(study: Mortality) -> list[Part]:
    """Five years wide, but wider at both ends, where there are too few deaths to say anything."""
    fits = study.fits.values()
    seen = np.flatnonzero(sum(fit.own.initial for fit in fits))
    deaths = np.cumsum(np.sum([fit.own.deaths for fit in fits], axis=0))
    cuts = [
        age for age in range(_BAND, seen[-1], _BAND) if _FEWEST_DEATHS <= deaths[age - 1] <= deaths[-1] - _FEWEST_DEATHS
    ]
    ends = [int(seen[0]), *cuts, int(seen[-1]) + 1]
    return [
        (Term(f"{low}-{high - 1}", f"{low}–{high - 1}"), {"ages": range(low, high)}) for low, high in pairwise(ends)
    ]


def _table(study: Mortality, name: str, title: str, heading: str, parts: list[Part]) -> TableExhibit:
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
    return TableExhibit(name, title, columns, rows, f"{note} {group_note(study)}".strip())


def _chart(study: Mortality, bands: list[Part]) -> ChartExhibit:
    drawn = [series("deaths", _("Deaths"), (study.observed(**chosen).actual for _term, chosen in bands))]
    tables = (
        ("fitted", _("Experience table"), study.against_table, "line"),
        ("expected", _("Reference table"), study.against_reference, "dashed"),
    )
    is_whole = {
        "fitted": all(fit.fitted for fit in study.fits.values()),
        "expected": all(fit.reference for fit in study.fits.values()),
    }
    for key, label, against, style in tables:
        if is_whole[key] and any(expected := [against(**chosen).expected for _term, chosen in bands]):
            drawn.append(series(key, label, expected, style))
    title = _("Actual and expected deaths")
    return ChartExhibit(
        "deaths_chart", title, [term for term, _chosen in bands], drawn, _("Ages"), _("Deaths"), layout="stacked"
    )


def _cox_rows(study: Mortality) -> Iterator[Row]:
    def line(term: Term, against: str, model: Cox, index: int, **style: Any) -> Row:
        numbers = (model.coefficients[index], model.errors[index], *model.multiples(study.confidence)[index])
        return row(term, against, *numbers, model.probabilities[index], **style)

    if found := study.differences:
        traits = [(sex_term("female"), _(SEXES["male"]))] * found.has_sexes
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
