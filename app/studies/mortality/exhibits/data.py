"""Who was observed."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from app.engine.arrays import Amounts
from app.language import _
from app.model.exhibits import ChartExhibit, Column, Exhibit, Row, TableExhibit, Term, row, series, total
from app.studies.mortality.calculate.groups import group_label
from app.studies.mortality.calculate.results import Mortality
from app.studies.mortality.exhibits.account import account_table
from app.studies.mortality.inputs import ACCOUNT, SEXES


def sex_term(sex: str) -> Term:
    return Term(sex, _(SEXES[sex]))


def population_term(group: str, sex: str, groups: list[str]) -> Term:
    if groups == [""]:
        return sex_term(sex)
    return Term(f"{group}.{sex}", group_label(group) + (f" · {_(SEXES[sex])}" if sex != "unisex" else ""))


def group_note(study: Mortality) -> str:
    group = study.experience.group
    return "" if group is None else _("For the group “{name}”.").format(name=group_label(group))


def data_exhibits(study: Mortality) -> Iterator[Exhibit]:
    if study.experience.account:
        yield account_table(study.closing[ACCOUNT])
    yield _populations(study)
    yield _exposure_chart(study)


def _populations(study: Mortality) -> TableExhibit:
    experience = study.experience
    lived, deaths = experience.exposures.central.sum(axis=1), experience.exposures.deaths.sum(axis=1)

    def line(name: Term, lived: Amounts, deaths: Amounts, **style: Any) -> Row:
        ages = (np.average(np.arange(len(one)) + 0.5, weights=one) if one.any() else None for one in (lived, deaths))
        rate = deaths.sum() / lived.sum() if lived.any() else None
        return row(name, lived.sum(), int(deaths.sum()), rate, *ages, **style)

    rows = [
        line(population_term(group, sex, experience.groups), lived[index], deaths[index])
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


def _exposure_chart(study: Mortality) -> ChartExhibit:
    seen = np.flatnonzero(sum(fit.own.initial for fit in study.fits.values()))
    ages = list(range(seen[0], seen[-1] + 1))
    bars = [series(sex, _(SEXES[sex]), fit.own.central[ages]) for sex, fit in study.fits.items()]
    return ChartExhibit("exposure", _("Exposure by age"), ages, bars, _("Age"), _("Years lived"), layout="stacked")
