"""The named figures of experience mortality."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from app.language import N_
from app.model.figures import SUM, Figure
from app.model.recording import recorded
from app.studies.mortality.calculate.experience import Observations, References
from app.studies.mortality.calculate.fitting import MortalityFit, group_label
from app.studies.mortality.calculate.study import ComparedAnnuities, Mortality
from app.studies.mortality.inputs import DROPPED, ITEMS, SEXES, TITLE

ACTUAL_TO_EXPECTED = N_("Actual to expected deaths")
EXPERIENCE_TABLE, REFERENCE_TABLE = N_("Experience table"), N_("Reference table")


def mortality_figures(study: Mortality) -> dict[str, Figure]:
    experience, fits = study.experience, study.fits.values()
    found = [
        *_observed(study, experience),
        *_expected(study, study.references),
        *_fitted(study, *fits),
        *(one for fit in fits for table in (fit, study.references) for one in _expectancy(study, table, fit.sex)),
        *_differences(study, experience),
        *_lines(experience),
        *(_annuities(study.annuities) if study.annuities else ()),
    ]
    return {one.name: one for one in found}


def _figure(
    name: str, value: float, *labels: str, shown: Sequence[str], parts: Sequence[str] = (), **more: Any
) -> Figure:
    beneath, workings = (tuple(f"mortality.{one}" for one in names) for names in (parts, shown))
    return Figure(f"mortality.{name}", float(value), (TITLE, *labels), parts=beneath, workings=workings, **more)


# Each step is handed the stage of the study that its figures rest on.
@recorded
def _observed(study: Mortality, _stage: Observations) -> Iterator[Figure]:
    seen, how = study.observed(), N_("The sum over the years and ages.")
    count = partial(_figure, formula=how, unit="", shown=("by_population", "populations"))
    yield count("exposure", seen.exposure, N_("Years lived"))
    yield count("deaths", seen.actual, N_("Deaths"))


@recorded
def _expected(study: Mortality, _stage: References) -> Iterator[Figure]:
    whole, name, shown = study.against_reference(), "actual_to_expected", ("by_population", "by_age", "by_year")
    if whole.ratio is None:
        return
    how = N_("The years lived at each age, times the reference table's force of mortality, -ln(1 - q).")
    yield _figure("expected_deaths", whole.expected, N_("Expected deaths"), formula=how, unit="", shown=shown)
    how = N_("Deaths over expected deaths, at the ages where the reference table has a rate.")
    ratio = partial(_figure, formula=how, is_ratio=True, shown=shown)
    yield ratio(name, whole.ratio, ACTUAL_TO_EXPECTED, parts=("deaths", "expected_deaths"))
    for sex in study.fits:
        if sex != "unisex" and (value := study.against_reference(sex=sex).ratio) is not None:
            yield ratio(f"{name}.{sex}", value, ACTUAL_TO_EXPECTED, SEXES[sex])
    how, ends = N_("Exact, for a Poisson number of deaths."), {"lower": N_("Lower bound"), "upper": N_("Upper bound")}
    for (key, label), bound in zip(ends.items(), whole.bounds(study.confidence), strict=True):
        yield ratio(f"{name}.{key}", bound or 0.0, ACTUAL_TO_EXPECTED, label, formula=how, parts=(name,))


@recorded
def _fitted(study: Mortality, *fits: MortalityFit) -> Iterator[Figure]:
    if all(fit.fitted for fit in fits) and (value := study.against_table().ratio) is not None:
        label = N_("Actual to fitted deaths")
        how = N_("Deaths over those that the experience table expects, at every age.")
        yield _figure("actual_to_fitted", value, label, formula=how, is_ratio=True, shown=("by_population", "by_age"))


@recorded
def _expectancy(study: Mortality, table: MortalityFit | References, sex: str) -> Iterator[Figure]:
    own, reference = study.life_expectancies(sex)
    value, suffix, more = (
        (own, "", ()) if isinstance(table, MortalityFit) else (reference, ".reference", (REFERENCE_TABLE,))
    )
    how = N_("At the age chosen, on the rates of the years observed. The year of death counts for a half.")
    if value is not None:
        name, shown = f"life_expectancy.{sex}{suffix}", ("expectancies", f"methods.{sex}", "table")
        yield _figure(name, value, N_("Life expectancy"), SEXES[sex], *more, formula=how, unit=N_("years"), shown=shown)


@recorded
def _differences(study: Mortality, _stage: Observations) -> Iterator[Figure]:
    if (found := study.differences) is None:
        return
    how = N_("exp(θ): the multiple of the force of mortality, against men or against the group with the most deaths.")
    multiple, label = partial(_figure, formula=how, is_ratio=True, shown=("cox",)), N_("Cox's multiple")
    values = found.model.multiples(study.confidence)[:, 0].tolist()
    if found.has_sexes:
        yield multiple("cox.female", values.pop(0), label, SEXES["female"])
    for group, value in zip(found.groups, values, strict=True):
        yield multiple(f"cox.group.{group}", value, label, segment=group_label(group))


@recorded
def _lines(experience: Observations) -> Iterator[Figure]:
    lines, title = {key: row["lines"] for key, row in experience.account.items()}, N_("Lines of the listing")
    if not lines:
        return
    count = partial(_figure, formula=N_("Counted when the listing was read."), unit="", shown=("account",))
    yield from (count(f"lines.{key}", lines[key], title, ITEMS[key]) for key in ("read", "kept") if key in lines)
    dropped, labels = {f"lines.dropped.{key}": key for key in DROPPED if key in lines}, (title, N_("Dropped"))
    yield count("lines.dropped", sum(lines[key] for key in dropped.values()), *labels, formula=SUM, parts=[*dropped])
    yield from (count(name, lines[key], *labels, DROPPED[key]) for name, key in dropped.items())


@recorded
def _annuities(annuities: ComparedAnnuities) -> Iterator[Figure]:
    how = N_("The annuitants' payments and expenses, discounted, before reinsurance.")
    for side, (key, label) in enumerate({"reference": REFERENCE_TABLE, "experience": EXPERIENCE_TABLE}.items()):
        value = sum(values[side] for values in annuities.by_segment.values())
        yield _figure(f"annuities.{key}", value, N_("Annuities"), label, formula=how, shown=("annuities",))
