"""What is fitted to the deaths: each sex's experience table, and Cox's model between the sexes and the groups."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.engine.arrays import Amounts, Indices, Mask, ratio
from app.engine.mortality import crude, graduation
from app.engine.mortality.cox import Cox, abated, cox
from app.engine.mortality.crude import Band
from app.engine.mortality.goodness import Goodness, goodness
from app.engine.mortality.graduation import AgeSample, Graduation
from app.engine.mortality.life_table import closed, completed
from app.engine.mortality.members import OLDEST
from app.engine.notices import Notice, Refusal
from app.language import _
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.recording import read_so_far
from app.studies.mortality import inputs
from app.studies.mortality.calculate.experience import Observations, References
from app.studies.mortality.messages import MortalityNotices

_LEFT_OUT = 0.025  # of the deaths, at each end
_ON_THE_REFERENCE = {
    "logit": graduation.logit_by_likelihood,
    "logit_least_squares": graduation.logit_by_least_squares,
    "multiple": graduation.multiple_of_reference,
}
_OTHER_SEX = {"male": "female", "female": "male"}


class CrudeRates:
    """Some populations of one sex, put together. Arrays are by age."""

    def __init__(self, experience: Observations, populations: Mask, confidence: float) -> None:
        exposures, sets = experience.exposures, experience.risk_sets
        self.central, self.initial, self.deaths = (
            part[populations].sum(axis=(0, 1)) for part in (exposures.central, exposures.initial, exposures.deaths)
        )
        self.hoem = crude.hoem(self.deaths, self.initial, confidence)
        self._confidence = confidence
        self._steps = [part[populations].sum(axis=0) for part in (sets.at_risk, sets.deaths)] if sets else None
        self.kaplan_meier = (
            crude.kaplan_meier(self._steps[0], self._steps[1], self.hoem, confidence) if self._steps else None
        )

    def survival(self, first_age: int) -> Band | None:
        return crude.survival(self._steps[0], self._steps[1], first_age, self._confidence) if self._steps else None

    def band(self, estimator: str) -> Band:
        if estimator == "hoem":
            return self.hoem
        if self.kaplan_meier is None:
            text = _("Kaplan-Meier's rates need the numbers at risk of the same years. Choose Hoem's.")
            raise InputError(text, inputs.EXPOSURES.place())
        return self.kaplan_meier

    def sample(self, ages: Indices, estimator: str) -> AgeSample:
        """Its lives are those that give the estimator's rate."""
        deaths, rates = self.deaths[ages], np.nan_to_num(self.band(estimator).values[ages])
        return AgeSample(ages, deaths, np.where(deaths > 0, ratio(deaths, rates), self.initial[ages]))


@dataclass(frozen=True, eq=False)
class Fitted:
    rates: Amounts  # at every age
    graduation: Graduation
    abatement: Cox | None  # its first coefficient is the one applied
    goodness: Goodness


class MortalityFit:
    """`own` is the population that the table is for, and `base` the one whose rates are smoothed."""

    def __init__(self, closing: Closing, experience: Observations, references: References, sex: str) -> None:
        self._experience, self.sex, self._abatement = experience, sex, closing[inputs.ABATEMENT]
        self._smoothness = closing[inputs.ORDER], closing[inputs.SMOOTHING]
        self._convergence_age, self._is_closed_by_law = (
            closing[inputs.CONVERGENCE_AGE],
            closing[inputs.KANNISTO_CLOSURE],
        )
        self.estimator, confidence = closing[inputs.ESTIMATOR], closing[inputs.CONFIDENCE]
        self.base_sex, self._base_populations = self._base()
        self.is_abated = not np.array_equal(self._base_populations, experience.studied(sex))
        self.own = CrudeRates(experience, experience.studied(sex), confidence)
        self.base = CrudeRates(experience, self._base_populations, confidence) if self.is_abated else self.own
        self.reference, self._base_reference = (references.by_sex.get(one) for one in (sex, self.base_sex))
        self.method: str = closing[inputs.METHOD] or ("logit" if self._base_reference else "makeham")
        self.ages, self.ages_are_cut = self._ages(closing[inputs.FIRST_AGE], closing[inputs.LAST_AGE])
        self.sample = self.base.sample(self.ages, self.estimator)
        self._graduations: dict[str, Graduation | Notice] = {}
        self.rests_on = read_so_far()  # the table comes later, and reads nothing more

    def graduation(self, method: str) -> Graduation | Notice:
        if method not in self._graduations:
            try:
                self._graduations[method] = self._graduated(method)
            except Refusal as refusal:
                self._graduations[method] = refusal.reason
        return self._graduations[method]

    def every_graduation(self) -> dict[str, Graduation | Notice]:
        return {
            key: self.graduation(key) for key in inputs.METHODS if self._base_reference or key not in _ON_THE_REFERENCE
        }

    @cached_property
    def table(self) -> Fitted | Notice:
        """Or why there is none."""
        try:
            smoothed = self._required(self.method)
            model, rates, freedom = None, smoothed.rates, smoothed.freedom
            if self.is_abated:
                model = abatement(self._experience, self._abatement)
                rates, freedom = abated(rates, model.coefficients[0]), 1
            if not ((rates > 0) & (rates < 1)).all():
                raise Refusal(MortalityNotices.experience_rates_out_of_range())
            whole = completed(self.ages, rates, *self._outside(smoothed, model), self._convergence_age)
        except Refusal as refusal:
            return refusal.reason
        return Fitted(whole, smoothed, model, goodness(self.own.sample(self.ages, self.estimator), rates, freedom))

    @property
    def fitted(self) -> Fitted | None:
        return self.table if isinstance(self.table, Fitted) else None

    @property
    def first_age(self) -> int:
        """Of the whole table."""
        return int(np.argmax(self.reference.rates > 0)) if self.reference else 0

    def _base(self) -> tuple[str, Mask]:
        experience, kind = self._experience, self._abatement
        if kind in _OTHER_SEX and experience.sexes != list(_OTHER_SEX):
            text = _("An abatement between the sexes needs both men and women. Choose no abatement.")
            raise InputError(text, inputs.EXPOSURES.place())
        if kind == "group" and (experience.group is None or len(experience.groups) < 2):
            text = _("An abatement between groups needs several of them. Name the group studied, or choose none.")
            raise InputError(text, inputs.EXPOSURES.place())
        if kind == "group":
            return self.sex, experience.of(sex=self.sex) & ~experience.studied()
        sex = _OTHER_SEX[self.sex] if kind == self.sex else self.sex
        return sex, experience.studied(sex)

    def _ages(self, first: int | None, last: int | None) -> tuple[Indices, bool]:
        if first is not None and last is not None and first > last:
            raise InputError(_("The first age fitted is above the last. Correct them."), inputs.EXPOSURES.place())
        deaths, seen = self.base.deaths, np.flatnonzero(self.base.initial)
        ages = np.arange(seen[0], min(seen[-1] + 1, OLDEST)) if len(seen) else seen
        for reference in filter(None, (self.reference, self._base_reference)):
            ages = np.intersect1d(ages, reference.ages)
        usual = np.searchsorted(deaths.cumsum(), deaths.sum() * np.array([_LEFT_OUT, 1 - _LEFT_OUT]))
        low, high = usual if deaths.any() else (0, OLDEST)
        ages = ages[(ages >= (low if first is None else first)) & (ages <= (high if last is None else last))]
        return ages, bool(len(ages)) and (first not in (None, ages[0]) or last not in (None, ages[-1]))

    def _graduated(self, method: str) -> Graduation:
        if not self.sample.deaths.any():
            raise Refusal(MortalityNotices.experience_no_deaths())
        if method == "whittaker_henderson":
            return graduation.whittaker_henderson(self.sample, *self._smoothness)
        if method in graduation.LAWS:
            return graduation.fitted_law(self.sample, method)
        if self._base_reference is None:
            raise Refusal(MortalityNotices.experience_needs_reference())
        return _ON_THE_REFERENCE[method](self.sample, self._base_reference.rates[self.ages])

    def _required(self, method: str) -> Graduation:
        if isinstance(found := self.graduation(method), Notice):
            raise Refusal(found)
        return found

    def _outside(self, smoothed: Graduation, model: Cox | None) -> tuple[Amounts, Amounts]:
        """What the table follows below the fitted ages, and above."""

        def law(one: Graduation | None = None) -> Amounts:
            rates = one.law if one and one.law is not None else self._required("kannisto_thatcher").law
            assert rates is not None
            return closed(abated(rates, model.coefficients[0]) if model else rates)

        below = self.reference.rates if self.reference else law(smoothed)
        return below, law() if self._is_closed_by_law else below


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
    by_sex = {sex: deaths[chosen].sum() for sex in inputs.SEXES if (chosen := experience.of(sex=sex)).any()}
    base = max(by_group, key=lambda group: by_group[group])
    groups = [group for group, count in by_group.items() if count and group != base]
    has_sexes = sum(map(bool, by_sex.values())) > 1
    if not deaths.any():
        return None
    without = [group_label(group) for group, count in by_group.items() if not count]
    without += [_(inputs.SEXES[sex]) for sex, count in by_sex.items() if not count]
    notices += [MortalityNotices.experience_cox_without(names=tuple(without))] * bool(without)
    if not (traits := [experience.of(sex="female")] * has_sexes + [experience.of(group) for group in groups]):
        return None
    included = np.array([bool(by_group[group] and by_sex[sex]) for group, sex in experience.populations])
    try:
        return Differences(_cox(experience, included, traits), has_sexes, groups, base)
    except Refusal as refusal:
        notices.append(refusal.reason)
        return None


def abatement(experience: Observations, kind: str) -> Cox:
    """Of one sex against the other, in the group studied; or of that group against the rest, at equal sex."""
    if kind != "group":
        return _cox(experience, experience.studied(), [experience.of(sex=kind)])
    women = experience.of(sex="female")
    return _cox(experience, experience.of(), [experience.studied(), *[women] * bool(women.any() != women.all())])


def _cox(experience: Observations, included: Mask, traits: list[Mask]) -> Cox:
    if sets := experience.risk_sets:
        at_risk, deaths = sets.mean_at_risk, sets.deaths
    else:
        at_risk, deaths = experience.exposures.central.sum(axis=1), experience.exposures.deaths.sum(axis=1)
    return cox(at_risk[included], deaths[included], np.array(traits, float).T[included])
