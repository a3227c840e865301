"""The named figures of experience mortality."""

from collections.abc import Iterator
from dataclasses import replace

from app.language import N_
from app.model.closing import rows_of
from app.model.figures import SUM, Figure
from app.studies.mortality.calculate.groups import group_label
from app.studies.mortality.calculate.results import Mortality
from app.studies.mortality.inputs import DROPPED, EXPOSURES, ITEMS, SEXES, TITLE

ACTUAL_TO_EXPECTED = N_("Actual to expected deaths")
LIFE_EXPECTANCY = N_("Life expectancy")
EXPERIENCE_TABLE, REFERENCE_TABLE = N_("Experience table"), N_("Reference table")
YEARS = N_("years")

_SCOPE = tuple(f"mortality.{key}" for key in ("group", "first_year", "last_year", "reference"))
_CHOICES = tuple(
    f"mortality.{key}"
    for key in ("estimator", "method", "first_age", "last_age", "abatement", "kannisto_closure", "convergence_age")
)


def mortality_figures(study: Mortality) -> Iterator[Figure]:
    for one in (*_deaths(study), *_tables(study), *_differences(study), *_lines(study), *_annuities(study)):
        yield replace(
            one,
            name=f"mortality.{one.name}",
            labels=(TITLE, *one.labels),
            parts=tuple(f"mortality.{name}" for name in one.parts),
            workings=tuple(f"mortality.{name}" for name in one.workings),
        )


def _deaths(study: Mortality) -> Iterator[Figure]:
    seen, whole = study.observed(), study.against_reference()
    base = Figure("", 0, (), workings=("populations",), settings=_SCOPE, unit="")
    read = replace(
        base, formula=N_("The sum over the years and ages."), rows=rows_of(study.closing, [EXPOSURES.name], ())
    )
    yield replace(read, name="exposure", value=seen.exposure, labels=(N_("Years lived"),))
    yield replace(read, name="deaths", value=seen.actual, labels=(N_("Deaths"),))
    if whole.ratio is None:
        return
    base = replace(base, workings=("by_population", "by_age", "by_year"))
    how = N_("The years lived at each age, times the reference table's force of mortality, -ln(1 - q).")
    yield replace(base, name="expected_deaths", value=whole.expected, labels=(N_("Expected deaths"),), formula=how)
    how = N_("Deaths over expected deaths, at the ages where the reference table has a rate.")
    ratio = replace(base, is_ratio=True, unit=None, formula=how)
    name, labels = "actual_to_expected", (ACTUAL_TO_EXPECTED,)
    yield replace(ratio, name=name, value=whole.ratio, labels=labels, parts=("deaths", "expected_deaths"))
    for sex in study.fits:
        if sex != "unisex" and (value := study.against_reference(sex=sex).ratio) is not None:
            yield replace(ratio, name=f"{name}.{sex}", value=value, labels=(*labels, SEXES[sex]))
    ratio = replace(ratio, formula=N_("Exact, for a Poisson number of deaths."), settings=("mortality.confidence",))
    ends = {"lower": N_("Lower bound"), "upper": N_("Upper bound")}
    for (key, label), bound in zip(ends.items(), whole.bounds(study.confidence), strict=True):
        yield replace(ratio, name=f"{name}.{key}", value=bound or 0.0, labels=(*labels, label), parts=(name,))


def _tables(study: Mortality) -> Iterator[Figure]:
    if all(fit.fitted for fit in study.fits.values()) and (value := study.against_table().ratio) is not None:
        how = N_("Deaths over those that the experience table expects, at every age.")
        found = Figure("actual_to_fitted", value, (N_("Actual to fitted deaths"),), formula=how, is_ratio=True)
        yield replace(found, settings=(*_SCOPE, *_CHOICES), workings=("by_population", "by_age"))
    how = N_("At the age chosen, on the rates of the years observed. The year of death counts for a half.")
    for sex in study.fits:
        base = Figure("", 0, (), formula=how, unit=YEARS, workings=("expectancies", f"methods.{sex}", "table"))
        own, reference = study.life_expectancies(sex)
        name, labels, age = f"life_expectancy.{sex}", (LIFE_EXPECTANCY, SEXES[sex]), "mortality.expectancy_age"
        if own is not None:
            yield replace(base, name=name, value=own, labels=labels, settings=(age, *_SCOPE, *_CHOICES))
        if reference is not None:
            labels_of_reference = (*labels, REFERENCE_TABLE)
            yield replace(base, name=f"{name}.reference", value=reference, labels=labels_of_reference, settings=(age,))


def _differences(study: Mortality) -> Iterator[Figure]:
    if (found := study.differences) is None:
        return
    how = N_("exp(θ): the multiple of the force of mortality, against men or against the group with the most deaths.")
    base = Figure("cox.female", 0, (N_("Cox's multiple"),), formula=how, is_ratio=True, workings=("cox",))
    figures = [replace(base, labels=(*base.labels, SEXES["female"]))] * found.has_sexes
    figures += [replace(base, name=f"cox.group.{group}", segment=group_label(group)) for group in found.groups]
    for figure, multiple in zip(figures, found.model.multiples(study.confidence)[:, 0].tolist(), strict=True):
        yield replace(figure, value=multiple)


def _lines(study: Mortality) -> Iterator[Figure]:
    account, title = study.experience.account, N_("Lines of the listing")
    if not account:
        return
    base = Figure("", 0, (), formula=N_("Counted when the listing was read."), unit="", workings=("account",))
    for key in (key for key in ("read", "kept") if key in account):
        yield replace(base, name=f"lines.{key}", value=float(account[key]["lines"]), labels=(title, ITEMS[key]))
    labels = (title, N_("Dropped"))
    parts = [
        replace(base, name=f"lines.dropped.{key}", value=float(account[key]["lines"]), labels=(*labels, label))
        for key, label in DROPPED.items()
        if key in account
    ]
    total = float(sum(part.value for part in parts))
    yield replace(
        base, name="lines.dropped", value=total, labels=labels, formula=SUM, parts=tuple(p.name for p in parts)
    )
    yield from parts


def _annuities(study: Mortality) -> Iterator[Figure]:
    how = N_("The annuitants' payments and expenses, discounted, before reinsurance.")
    for side, (key, label) in enumerate({"reference": REFERENCE_TABLE, "experience": EXPERIENCE_TABLE}.items()):
        if study.annuities:
            value = sum(values[side] for values in study.annuities.values())
            yield Figure(f"annuities.{key}", value, (N_("Annuities"), label), formula=how, workings=("annuities",))
