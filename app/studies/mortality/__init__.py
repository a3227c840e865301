"""The study of experience mortality."""

from collections.abc import Iterable

from app.closing.protection.calculate.annuitants import OwnMortality
from app.closing.protection.calculate.mortality import MortalityTables
from app.closing.protection.inputs.annuities import MORTALITY_TABLE
from app.closing.protection.inputs.policies import POLICIES_TABLE
from app.closing.protection.inputs.tables import EXPERIENCE
from app.files import Readers
from app.language import N_
from app.model.closing import Closing
from app.model.documents import Chapter
from app.model.exhibits import Section
from app.model.feature import Study
from app.model.results import FeatureResults, Results, Sources
from app.studies.mortality import inputs, messages, pages


def _calculate(sources: Sources) -> FeatureResults:
    from app.studies.mortality.calculate.study import study_mortality
    from app.studies.mortality.figures import mortality_figures

    study, notices = study_mortality(sources)
    return FeatureResults(study, mortality_figures(study), notices)


def _for_annuitants(closing: Closing) -> MortalityTables | None:
    return _experience_tables(closing) if closing[inputs.VALUES_ANNUITIES] else None


def _experience_tables(closing: Closing) -> MortalityTables:
    from app.studies.mortality.calculate.annuities import ExperienceTables

    return ExperienceTables.of(closing)


def _exhibits(results: Results) -> Iterable[Section]:
    from app.studies.mortality.exhibits.sections import mortality_sections

    return mortality_sections(results)


_CHAPTER = Chapter(
    "mortality",
    inputs.TITLE,
    introduction=N_(
        "Members are observed from their entry, or the start of the period, to their exit, or its end. Their deaths "
        "are compared with those that the reference table expects. The crude rates are then smoothed over the ages "
        "that have enough deaths, and extended to the others. This is a best-estimate table: it holds no margin of "
        "prudence, and is not a certified table."
    ),
    exhibits=(
        *("account", "populations", "by_population", "deaths_chart", "by_age", "by_year", "cox", "expectancies"),
        *("annuities", "fit", "logits", "methods", "parameters", "survival", "by_decade"),
    ),
)
FEATURE = Study(
    "mortality",
    inputs.INPUTS,
    messages.MortalityNotices,
    title=inputs.TITLE,
    calculate=_calculate,
    exhibits=_exhibits,
    step=pages.STEP,
    listings=(inputs.MEMBERS,),
    feeds=lambda closing: bool(closing[inputs.VALUES_ANNUITIES]) or closing[POLICIES_TABLE] == EXPERIENCE,
    provides=(Readers(__name__), _CHAPTER, OwnMortality(inputs.INPUTS, _for_annuitants, _experience_tables)),
    borrows=(MORTALITY_TABLE,),
    headlines=tuple(
        f"mortality.{key}"
        for key in (
            *("exposure", "deaths", "expected_deaths", "actual_to_expected"),
            *("life_expectancy.male", "life_expectancy.female", "life_expectancy.unisex"),
        )
    ),
    shows=(
        *("account", "populations", "exposure", "crude_chart", "crude", "survival", "fit", "logits", "residuals"),
        *("methods", "methods_chart", "parameters", "cox", "deaths_chart", "by_population", "by_age", "by_year"),
        *("expectancies", "annuities", "table", "by_decade"),
    ),
)
