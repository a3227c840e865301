"""The PSAP, and the economic PSNEM from the site-year triangle brought to ultimate (Bentarka, III.4 to III.6)."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from app.engine.arrays import Amounts, Indices, Mask, padded, ratio
from app.engine.construction.codes import ConstructionCode
from app.engine.notices import Notice, Refusal
from app.engine.reserving.choices import Choices
from app.engine.reserving.result import Reserving
from app.engine.reserving.selection import remaining_pattern, reserve
from app.engine.reserving.triangle import Triangle

_FEWEST_SITE_YEARS = 2  # for the mean and the variance of a loss ratio


@dataclass(frozen=True, eq=False)
class SiteYears:
    """Claims by site year, oldest first. Delay 0 is the site year itself, so each diagonal is one occurrence year."""

    years: Indices
    closing_year: int
    claims: Amounts  # site years by delays, each cell as it stands today; 0 in the future
    premiums: Amounts  # NaN where none is given
    acquisition_costs: Amounts

    @cached_property
    def ages(self) -> Indices:
        return self.closing_year - self.years

    @cached_property
    def occurrence_years(self) -> Indices:
        return np.asarray(self.years[:, None] + np.arange(self.claims.shape[1]))

    def named(self, rows: Mask) -> tuple[str, ...]:
        return tuple(map(str, self.years[rows]))

    def by_occurrence(self, years: Indices) -> Amounts:
        """Site years by delays by these occurrence years, then one more layer for the cells of any other year."""
        matches = self.occurrence_years[:, :, None] == years
        layers = np.concatenate([matches, ~matches.any(axis=2, keepdims=True)], axis=2)
        return np.asarray(layers * self.claims[:, :, None])


@dataclass(frozen=True)
class SiteChoices:
    manifestation: Choices = field(default_factory=Choices)  # the site-year triangle's excluded ratios and tail
    last_from_premium: bool = True
    target_years: int = 0
    target_loss_ratio: float | None = None  # by default that of the older site years


@dataclass(frozen=True, eq=False)
class SiteProvisions:
    """Undiscounted, before expenses and reinsurance."""

    occurred: Reserving  # by occurrence year
    to_date: Amounts  # of each occurrence year, on the basis of the site-year triangle
    sites: SiteYears
    manifestation: Reserving  # the chain ladder of the site-year triangle at ultimate
    peers: Mask | None  # the site years whose loss ratio after two years is lent to the last one, if it is
    targeted: Mask
    future: Amounts  # the selected claims still to show, site years by delays
    notices: tuple[Notice, ...]

    @property
    def occurrence_years(self) -> Indices:
        return self.occurred.triangle.starts // 12

    @property
    def psap(self) -> float:
        return float(self.occurred.reserves.sum())

    @property
    def psnem(self) -> float:
        return float(self.future.sum())

    @property
    def manifested(self) -> Amounts:
        """The ultimate cost of the claims that have shown, by site year."""
        return self.manifestation.triangle.latest

    @cached_property
    def in_site_years(self) -> Amounts:
        """The part of `to_date` that the site-year triangle holds."""
        return np.asarray(self.sites.by_occurrence(self.occurrence_years).sum(axis=(0, 1))[:-1])

    @cached_property
    def future_occurrences(self) -> Amounts:
        """The PSNEM by occurrence year, next year first."""
        return np.asarray(self.manifestation.triangle.by_year(self.future).sum(axis=0))

    @cached_property
    def psnem_payments(self) -> Amounts:
        """Future occurrence years by years of payment. Each is paid like the claims that have occurred."""
        pattern, costs = self.occurred.yearly_pattern, self.future_occurrences
        payments = np.zeros((len(costs), len(costs) + len(pattern) - 1))
        for year, cost in enumerate(costs):
            payments[year, year : year + len(pattern)] = cost * pattern
        return payments

    @cached_property
    def payments(self) -> Amounts:
        """Two rows, the PSAP and the PSNEM, by year of payment."""
        flows = (self.occurred.payments, self.psnem_payments.sum(axis=0))
        return np.array([padded(one, max(map(len, flows))) for one in flows])

    @property
    def new_site_pattern(self) -> Amounts:
        """How the claims of a site year that is still to open are paid."""
        return np.convolve(self.manifestation.yearly_pattern, self.occurred.yearly_pattern)


def growth_to_ultimate(ultimates: Amounts, to_date: Amounts) -> Amounts:
    """An occurrence year with nothing to date has no claim to spread its ultimate over."""
    return np.where(to_date == 0, 1.0, ratio(ultimates, to_date))


def at_ultimate(occurred: Reserving, to_date: Amounts, sites: SiteYears) -> Triangle:
    """Cumulative over the delays, once the claims of each occurrence year have grown to their ultimate."""
    growth = np.append(growth_to_ultimate(occurred.ultimates, to_date), 1)
    cumulative = np.cumsum(sites.by_occurrence(occurred.triangle.starts // 12) @ growth, axis=1)
    known = sites.occurrence_years <= sites.closing_year
    return Triangle(tuple(map(str, sites.years)), np.where(known, cumulative, np.nan), 12 * sites.years)


def provide(occurred: Reserving, to_date: Amounts, sites: SiteYears, choices: SiteChoices) -> SiteProvisions:
    years, triangle = occurred.triangle.starts // 12, at_ultimate(occurred, to_date, sites)
    manifestation = reserve(triangle, choices.manifestation)
    future, notices = manifestation.future.copy(), list[Notice]()
    if (unmatched := sites.occurrence_years[sites.by_occurrence(years)[:, :, -1] != 0]).size:
        notices.append(ConstructionCode.occurrences_not_developed(years=tuple(map(str, np.unique(unmatched)))))

    targeted = sites.ages < choices.target_years
    peers = _peers(sites, notices) if choices.last_from_premium else None
    if peers is not None:
        loss_ratio = triangle.cumulative[peers, 1].sum() / sites.premiums[peers].sum()
        growth = manifestation.fit.steps.growth
        cumulative = np.append(triangle.latest[-1], loss_ratio * sites.premiums[-1] * growth[1:] / growth[1])
        future[-1] = padded(np.diff(cumulative, prepend=cumulative[0]), future.shape[1])
        if not targeted[-1]:
            notices.append(
                ConstructionCode.last_site_year_from_premium(year=str(sites.years[-1]), ratio=float(loss_ratio))
            )

    if targeted.any():
        target = _target(sites, triangle.latest + future.sum(axis=1), targeted, choices)
        remaining = np.where(targeted, target * sites.premiums - triangle.latest, 0)
        pattern = remaining_pattern(triangle, manifestation.developed, choices.manifestation)
        future = np.pad(future, ((0, 0), (0, pattern.shape[1] - future.shape[1])))
        future[targeted] = (np.maximum(remaining, 0)[:, None] * pattern)[targeted]
        notices.append(ConstructionCode.target_loss_ratio(years=sites.named(targeted), ratio=target))
        if (remaining < 0).any():
            notices.append(ConstructionCode.target_already_exceeded(years=sites.named(remaining < 0)))
    projected = ~targeted & (triangle.latest_period < len(manifestation.developed) - 1)
    projected[-1] &= peers is None
    if (empty := projected & (triangle.latest <= 0)).any():
        notices.append(ConstructionCode.site_years_without_claims(years=sites.named(empty)))
    return SiteProvisions(occurred, to_date, sites, manifestation, peers, targeted, future, tuple(notices))


def _peers(sites: SiteYears, notices: list[Notice]) -> Mask | None:
    """III.11: a first year holds too few claims to project, so the second is taken from the premium."""
    if sites.ages[-1] > 0:
        return None
    peers = (sites.ages > 0) & (sites.premiums > 0)
    if sites.premiums[-1] > 0 and peers.sum() >= _FEWEST_SITE_YEARS and sites.claims.shape[1] > 1:
        return np.asarray(peers)
    notices.append(ConstructionCode.last_site_year_by_chain_ladder(year=str(sites.years[-1])))
    return None


def _target(sites: SiteYears, ultimates: Amounts, targeted: Mask, choices: SiteChoices) -> float:
    if (missing := targeted & np.isnan(sites.premiums)).any():
        raise Refusal(ConstructionCode.target_needs_premiums(years=sites.named(missing)))
    if choices.target_loss_ratio is not None:
        return choices.target_loss_ratio
    older = ~targeted & (sites.premiums > 0)
    if not older.any():
        raise Refusal(ConstructionCode.target_needs_ratio())
    return float(ultimates[older].sum() / sites.premiums[older].sum())
