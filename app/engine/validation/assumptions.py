"""Every test of Mack's assumptions on one triangle."""

from dataclasses import dataclass

import numpy as np

from app.engine.reserving.choices import Choices
from app.engine.reserving.triangle import Triangle
from app.engine.validation.calendar_years import CalendarTest, calendar_test
from app.engine.validation.correlations import Correlations, correlations
from app.engine.validation.link_ratios import ObservedLinks, link_ratios
from app.engine.validation.regressions import StepRegression, intercept_check, regressions
from app.engine.validation.residuals import Halves, compare_halves
from app.engine.validation.verdicts import Judgement


@dataclass(frozen=True, eq=False)
class Examination:
    links: ObservedLinks
    calendar: CalendarTest
    regressions: tuple[StepRegression, ...]
    successive: Correlations  # each step's ratios against the next step's
    trend: Correlations  # residuals against opening amounts
    spread: Correlations  # the size of the residuals against opening amounts
    halves: dict[str, Halves]
    checks: dict[str, dict[str, Judgement]]  # by assumption, then by test


def examine(triangle: Triangle, choices: Choices, level: float) -> Examination:
    links = link_ratios(triangle, choices)
    calendar, lines, halves = calendar_test(links, level), regressions(links), compare_halves(links, level)
    successive = correlations(links.ratios[:, :-1], links.ratios[:, 1:], level)
    # Two residuals mirror each other, and the weights alone say which is the larger.
    residuals = np.where(links.used.sum(axis=0) > 2, links.residuals, np.nan)
    trend, spread = (correlations(links.opening, one, level) for one in (residuals, np.abs(residuals)))
    checks = {
        "independence": {"calendar": calendar.check},
        "linearity": {"intercept": intercept_check(lines, level), **_named("successive", successive)},
        "variance": {**_named("spread", spread), **_named("trend", trend)},
        "residuals": {f"kolmogorov.{axis}": one.check for axis, one in halves.items()},
    }
    return Examination(links, calendar, lines, successive, trend, spread, halves, checks)


def _named(family: str, found: Correlations) -> dict[str, Judgement]:
    return {f"{family}.{name}": one for name, one in found.checks.items()}
