"""The experience table in place of the reference table, for the closing's annuitants."""

from collections.abc import Mapping

from app.closing.protection.calculate.mortality import MortalityTables
from app.closing.protection.inputs.annuities import MORTALITY_TABLE
from app.engine.arrays import Amounts
from app.engine.mortality.life_table import for_generation
from app.engine.notices import Notice
from app.engine.provisions.annuities import death_rates
from app.language import _
from app.model.checks import table_problems
from app.model.closing import Closing
from app.model.errors import InputError
from app.studies.mortality.calculate.experience import References, read_experience, read_references
from app.studies.mortality.calculate.fitting import MortalityFit
from app.studies.mortality.inputs import EXPOSURES, GROUP
from app.studies.mortality.messages import MortalityNotices


class ExperienceTables(MortalityTables):
    """An annuitant who is on another table, or whose sex was not studied, keeps the closing's rates."""

    def __init__(self, closing: Closing, references: References, fits: Mapping[str, MortalityFit]) -> None:
        super().__init__(closing[MORTALITY_TABLE])
        self._references, self._fits = references, fits
        self._valued: list[MortalityFit] = []
        self._others = self._pooled = 0
        self._group = closing[GROUP]
        self.default = references.name

    @classmethod
    def of(cls, closing: Closing) -> "ExperienceTables":
        for problem in table_problems(closing[EXPOSURES]):
            raise problem
        if not closing[EXPOSURES].rows:
            text = _(
                "The annuities are to be valued on an experience table, and there is none. "
                "Import a member listing, or set mortality.values_annuities to no."
            )
            raise InputError(text, EXPOSURES.place())
        experience = read_experience(closing, [])
        references = read_references(closing, experience)
        fits = {sex: MortalityFit(closing, experience, references, sex) for sex in experience.sexes}
        return cls(closing, references, fits)

    def column(self, name: str, sex: str | None, born: int) -> tuple[int, Amounts] | None:
        given, fit = super().column(name, sex, born), self._fits.get(sex or "") or self._fits.get("unisex")
        is_generational = self._references.is_generational
        if fit is None or self.meant_by(name) != self._references.name or (is_generational and not given):
            self._others += 1
            return given
        if isinstance(fit.table, Notice):
            unfitted = MortalityNotices.experience_not_fitted(sex=fit.sex, reason=MortalityNotices.describe(fit.table))
            text = f"{MortalityNotices.describe(unfitted)} {_('The annuities cannot be valued without it.')}"
            raise InputError(text, EXPOSURES.place())
        self._valued.append(fit)
        self._pooled += sex is not None and fit.sex == "unisex"
        if is_generational and given and fit.reference:
            return given[0], death_rates(0, for_generation(fit.table.rates, fit.reference.rates, given[1]))
        return fit.first_age, death_rates(0, fit.table.rates)

    def review(self) -> list[Notice]:
        found = [*super().review(), *[MortalityNotices.experience_not_for_all(count=self._others)] * bool(self._others)]
        if not self._valued:
            return [*found, MortalityNotices.experience_no_annuity()]
        method = self._valued[0].method
        found.append(MortalityNotices.experience_values_annuities(count=len(self._valued), method=method))
        found += [MortalityNotices.experience_both_sexes(count=self._pooled)] * bool(self._pooled)
        found += [MortalityNotices.experience_one_group(name=self._group)] * bool(self._group)
        improves = self._references.is_generational and all(fit.reference for fit in self._valued)
        return found + [MortalityNotices.experience_no_improvement()] * (not improves)
