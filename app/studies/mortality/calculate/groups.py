"""Cox's model between the sexes and the groups."""

from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Mask
from app.engine.mortality.cox import Cox, cox
from app.engine.notices import Notice, Refusal
from app.language import _
from app.studies.mortality.calculate.experience import Observations
from app.studies.mortality.inputs import SEXES
from app.studies.mortality.messages import MortalityNotices


@dataclass(frozen=True, eq=False)
class Differences:
    """Women against men first, if both are there. Then each group against the one with the most deaths."""

    model: Cox
    has_sexes: bool
    groups: list[str]
    base_group: str


def group_label(group: str) -> str:
    return group or _("No group")


def differences(experience: Observations, notices: list[Notice]) -> Differences | None:
    deaths = experience.exposures.deaths.sum(axis=(1, 2))
    by_group = {group: deaths[experience.of(group)].sum() for group in experience.groups}
    by_sex = {sex: deaths[chosen].sum() for sex in SEXES if (chosen := experience.of(sex=sex)).any()}
    base = max(by_group, key=lambda group: by_group[group])
    groups = [group for group, count in by_group.items() if count and group != base]
    has_sexes = sum(map(bool, by_sex.values())) > 1
    if not deaths.any():
        return None
    without = [group_label(group) for group, count in by_group.items() if not count]
    without += [_(SEXES[sex]) for sex, count in by_sex.items() if not count]
    notices += [MortalityNotices.experience_cox_without(names=tuple(without))] * bool(without)
    if not (traits := [experience.of(sex="female")] * has_sexes + [experience.of(group) for group in groups]):
        return None
    included = np.array([bool(by_group[group] and by_sex[sex]) for group, sex in experience.populations])
    try:
        return Differences(_fitted(experience, included, traits), has_sexes, groups, base)
    except Refusal as refusal:
        notices.append(refusal.reason)
        return None


def abatement(experience: Observations, kind: str) -> Cox:
    """Of one sex against the other, in the group studied; or of that group against the rest, at equal sex."""
    if kind != "group":
        return _fitted(experience, experience.studied(), [experience.of(sex=kind)])
    women = experience.of(sex="female")
    return _fitted(experience, experience.of(), [experience.studied(), *[women] * bool(women.any() != women.all())])


def _fitted(experience: Observations, included: Mask, traits: list[Mask]) -> Cox:
    if sets := experience.risk_sets:
        at_risk, deaths = sets.mean_at_risk, sets.deaths
    else:
        at_risk, deaths = experience.exposures.central.sum(axis=1), experience.exposures.deaths.sum(axis=1)
    return cox(at_risk[included], deaths[included], np.array(traits, float).T[included])
