"""On many paths, the charges that come from exposures: catastrophes, lapses, lives, defaults and entered ones."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from app.closing.counterparties.calculate.exposures import default_lines
from app.closing.solvency.calculate import Assessment
from app.closing.underwriting.calculate.catastrophe import HEALTH, NON_LIFE, assess_catastrophes
from app.engine.arrays import Amounts, Mask, ratio
from app.engine.counterparty_default import Counterparty, type_1
from app.engine.margin.run_off import Drivers
from app.engine.orsa.paths.responses import Measures, beyond_plan, interpolated, over_plan
from app.engine.orsa.paths.underwriting import Underwritten
from app.engine.orsa.underwriting import policies_growth
from app.studies.orsa.calculate import events
from app.studies.orsa.calculate.events import Event
from app.studies.orsa.calculate.exposures import ON_PREMIUMS, grown_book, sizes
from app.studies.orsa.calculate.projection import PlanProjection, ProjectedYear
from app.studies.orsa.inputs.settings import PROGRAMME

_Shares = tuple[float, ...]  # the quota share of each segment

_BUMP = 0.05
# Multiples of the plan's exposures. Under indexed treaties a charge all but follows them, so two are enough.
_SCALES = {"indexed": (1.0, 1.25), "unchanged": (0.1, 0.5, 0.8, 0.9, 1.0, 1.1, 1.25, 1.5, 2.0, 4.0)}


class PathsCharges:
    """Of one year-end of the plan. `exposed` is everywhere the factor on each segment's exposures, by path."""

    def __init__(self, projection: PlanProjection, year: ProjectedYear) -> None:
        opening, self._checkpoint = projection.opening, projection.checkpoint
        self._opening, self._year, self._assessment = opening, year, year.assessment
        self._undertaking, self._scales = year.assessment.undertaking, _SCALES[opening.closing[PROGRAMME]]
        self._sizes, self._drivers = sizes(self._undertaking.segments), Drivers(self._undertaking, np.zeros(0))
        self._shares = tuple(one.ceded_share for one in self._undertaking.segments)
        self._books = {(self._shares, 1.0): year.assessment}
        self._events: dict[tuple[float, _Shares, float], Event | None] = {}
        assets = opening.assessment.market.assets
        rows = {id(line) for line in default_lines(assets)} if assets else set()
        self._banked = np.array([id(line) in rows for line in assets.lines] if assets else [], dtype=bool)
        self._elasticities = self._of_type_1()

    def factors(self, written: Underwritten, exposed: Amounts, values: Amounts, assets: Amounts) -> dict[str, Amounts]:
        """On each charge of the plan, paths by segments or by 1. The lapses are apart."""
        ceded = self.owed(written)
        cover = over_plan((written.coming.premiums * (1 - written.ceding.retention)).sum(axis=1))
        drivers = np.array([over_plan(values[:, self._banked].sum(axis=1)), ceded, cover])
        found = {"default.type1": np.maximum(1 + (self._elasticities[:, None] * (drivers - 1)).sum(axis=0), 0)}
        for risk in {NON_LIFE, HEALTH} & self._undertaking.computed.keys():
            scale, shares = self._scale(risk, exposed), written.coming.ceded_share
            found[risk] = over_plan(self._by_size(partial(self._charge, risk), scale, shares))
        for risk in self._undertaking.entered:
            if risk.startswith("market"):
                found[risk] = assets
            elif risk in ("default", "default.type1") and self._sizes["ceded"].sum() > 0:
                found[risk] = ceded
            elif risk != "intangibles":
                found[risk] = self._of_entered(risk, written, exposed)
        lives = self._lives(written)
        of_lives = dict.fromkeys(self._assessment.underwriting.life.charges, lives)
        return of_lives | {risk: factor[:, None] for risk, factor in found.items()}

    def owed(self, written: Underwritten) -> Amounts:
        """The factor on what reinsurers owe."""
        more = (written.ceded + written.ceded_cover).sum(axis=(1, 2))
        estimate = self._undertaking.best_estimate
        return np.maximum(over_plan((estimate.ceded_claims + estimate.ceded_premiums)[:, 0].sum() + more), 0)

    def lapses(self, written: Underwritten, factors: Amounts, rates: Measures) -> dict[str, Amounts]:
        gross = beyond_plan(rates["cover"]) + (written.cover * factors).sum(axis=-1)
        ceded = beyond_plan(rates["ceded_cover"]) + (written.ceded_cover * factors).sum(axis=-1)
        scale, found = over_plan(written.coming.premiums), {}
        for risk, lapses in self._assessment.underwriting.lapses.segments.items():
            found[risk] = np.zeros(len(scale))
            for one in lapses:
                unearned = one.unearned * scale[:, one.segment]
                profit = unearned - one.provision - gross[:, one.segment]
                prepaid = written.ceding.prepaid[:, one.segment] * unearned
                kept = np.maximum(profit - (prepaid - one.ceded_provision - ceded[:, one.segment]), 0)
                found[risk] += self._undertaking.rules[f"lapse.{risk.partition('.')[0]}"] * (profit > 0) * kept
        return found

    def cost_of_events(
        self, multiples: Amounts, lost: Amounts, exposed: Amounts, shares: Amounts, owed: Amounts
    ) -> Amounts:
        """What a catastrophe and a reinsurer's default cost in the year that follows."""
        costs = lost * owed * _unsecured(self._assessment, None) if lost.any() else np.zeros(len(lost))
        for multiple in np.unique(multiples[multiples > 0]).tolist():
            if event := self._event(multiple, self._shares, 1.0):
                paths = multiples == multiple
                scale = self._scale(event.path[0], exposed)[paths]
                costs[paths] += self._by_size(partial(self._cost, multiple), scale, shares[paths])
                if lost[paths].any():
                    costs[paths] += lost[paths] * self._by_size(partial(self._due, multiple), scale, shares[paths])
        return costs

    def _event(self, multiple: float, shares: _Shares, scale: float) -> Event | None:
        if (key := (multiple, shares, scale)) not in self._events:
            self._checkpoint()
            self._events[key] = events.catastrophe(self._grown(shares, scale), multiple)
        return self._events[key]

    def _cost(self, multiple: float, shares: _Shares, scale: float) -> float:
        return -event.account.cash if (event := self._event(multiple, shares, scale)) else 0.0

    def _due(self, multiple: float, shares: _Shares, scale: float) -> float:
        return _unsecured(self._assessment, self._event(multiple, shares, scale)) - _unsecured(self._assessment, None)

    def _charge(self, risk: str, shares: _Shares, scale: float) -> float:
        charges = self._grown(shares, scale).underwriting.catastrophes[risk].charges
        return charges.get(risk, scale * self._undertaking.computed[risk])

    def _scale(self, risk: str, exposed: Amounts) -> Amounts:
        return over_plan((exposed * self._sizes["premiums"] * self._drivers.members(risk)).sum(axis=1))

    def _by_size(self, measure: Callable[[_Shares, float], float], scale: Amounts, shares: Amounts) -> Amounts:
        """Measured for each set of quota shares, at a few multiples of the plan's exposures."""
        found = np.zeros(len(scale))
        for own in np.unique(shares, axis=0) if np.ptp(shares, axis=0).any() else shares[:1]:
            paths = (shares == own).all(axis=1)
            found[paths] = interpolated(partial(measure, tuple(own.tolist())), self._scales, scale[paths])
        return np.maximum(found, 0)

    def _grown(self, shares: _Shares, scale: float) -> Assessment:
        """The plan's year-end with other catastrophes and treaties. Nothing else of it is valued again."""
        if (shares, scale) not in self._books:
            self._checkpoint()
            segments = [
                replace(one, ceded_share=share, premiums=replace(one.premiums, next=scale * one.premiums.next))
                for one, share in zip(self._undertaking.segments, shares, strict=True)
            ]
            today, closing, tariffs = self._opening.assessment, self._assessment.closing, np.zeros(len(segments))
            business = grown_book(today, closing, segments, {}, 1.0, self._year.rank, tariffs)
            catastrophes = assess_catastrophes(business, self._undertaking.rules)
            underwriting = replace(self._assessment.underwriting, business=business, catastrophes=catastrophes)
            self._books[shares, scale] = replace(self._assessment, underwriting=underwriting)
        return self._books[shares, scale]

    def _lives(self, written: Underwritten) -> Amounts:
        found, now = np.ones_like(written.now.premiums), written.now
        for number, segment in enumerate(self._opening.segments):
            if segment.is_yearly_cover:
                found[:, number] = over_plan(written.coming.premiums[:, number])
            elif number in self._assessment.underwriting.business.protection.policies:
                sold = now.premiums[:, number] * (now.loss_ratio[:, number] > 0)
                found[:, number] = over_plan(policies_growth(segment, sold, self._year.rank))
        return found

    def _of_entered(self, risk: str, written: Underwritten, exposed: Amounts) -> Amounts:
        members: Mask = self._drivers.members(risk)
        if risk in ON_PREMIUMS and self._sizes["premiums"][members].any():
            return self._scale(risk, exposed)
        claims = (written.modelled + written.others + written.ceded).sum(axis=-1)
        volumes = exposed * self._sizes["written"] + self._sizes["provisions"] + claims
        return np.maximum(over_plan(volumes[:, members].sum(axis=1)), 0)

    def _of_type_1(self) -> Amounts:
        """Its elasticity to the cash at banks, to what reinsurers owe, and to the capital that they save."""
        listed, rules = self._undertaking.counterparties, self._undertaking.rules
        banked = set(self._year.values[self._banked].tolist())

        def charge(key: str, members: Sequence[Counterparty]) -> float:
            bumped = [replace(one, **{key: getattr(one, key) * (1 + _BUMP * (one in members))}) for one in listed]
            return type_1(bumped, rules)

        reinsurers = [one for one in listed if one.kind == "reinsurer"]
        banks = [one for one in listed if one.kind != "reinsurer" and one.exposure in banked]
        bumped = np.array([charge("exposure", banks), charge("exposure", reinsurers), charge("mitigation", reinsurers)])
        planned = self._assessment.underwriting.default.type_1.charge
        return ratio(bumped - planned, _BUMP * planned)


def _unsecured(assessment: Assessment, event: Event | None) -> float:
    found = events.largest_reinsurer(assessment, 1.0, event)
    return found[1] if found else 0.0
