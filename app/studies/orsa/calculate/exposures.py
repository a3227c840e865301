"""What a closing is exposed to, other than its cash flows, a few years on: it follows each segment's size."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from app.closing.accounts.inputs import CAPITAL_AT_RISK, FUTURE_DISCRETIONARY_BENEFITS, NET_BASIC_SCR
from app.closing.counterparties.calculate.exposures import read_counterparties
from app.closing.counterparties.inputs import COUNTERPARTY_LIST
from app.closing.margin.inputs import UNAVOIDABLE_MARKET_RISK
from app.closing.rules.inputs import ENTERED_CHARGES
from app.closing.solvency.calculate import Assessment
from app.closing.solvency.inputs import UNIT_LINKED_EXPENSES
from app.closing.underwriting.inputs.business import InsuredBusiness
from app.closing.underwriting.inputs.tables import LIFE_SHOCKS
from app.engine.arrays import Amounts, Mask, ratio
from app.engine.margin.run_off import Drivers
from app.engine.orsa.underwriting import policies_growth
from app.engine.provisions.annuities import Annuities
from app.engine.provisions.segment import Segment
from app.engine.reinsurance.programme import InuringTreaty
from app.model.closing import Closing
from app.model.fields import Field
from app.model.tables import Row
from app.studies.orsa.inputs.settings import PROGRAMME

_EVERY_SEGMENT = slice(None)
ON_PREMIUMS = ("non_life.catastrophe", "non_life.lapse", "health.catastrophe", "health.lapse", "default.type2")
_ON_PROVISIONS = ("longevity", "revision")
_ON_LIVES = ("mortality", "catastrophe", "disability", "medical_up", "medical_down")


def grown_book(
    today: Assessment,
    closing: Closing,
    segments: Sequence[Segment],
    annuities: Mapping[int, Annuities],
    assets: float,
    year: int,
    tariffs: Amounts,
) -> InsuredBusiness:
    """`closing` has its new date, curve and assets; `assets` is their ratio to today's. `tariffs` add no exposure."""
    business = today.underwriting.business
    before, after = sizes(business.segments), sizes(segments, tariffs)
    premiums = np.where(before["premiums"] > 0, ratio(after["premiums"], before["premiums"]), 1.0)
    non_life, health = business.non_life, business.health
    if non_life:
        regions = [
            replace(one, sums_insured=_times(one.sums_insured, premiums), entered=_times(one.entered, premiums))
            for one in non_life.regions
        ]
        exposures = [
            replace(one, number=round(one.number * premiums[one.segment]))
            if one.kind == "vehicles"
            else replace(one, amount=one.amount * float(premiums[one.segment]))
            for one in non_life.exposures
        ]
        non_life = replace(non_life, regions=regions, exposures=exposures)
    if health:
        groups = [
            replace(one, benefits={key: float(premiums[one.segment]) * amount for key, amount in one.benefits.items()})
            for one in health.groups
        ]
        health = replace(health, groups=groups)
    growth = _Growth(today, before, after, assets)
    closing = closing.with_rows(ENTERED_CHARGES, growth.charges()).with_rows(LIFE_SHOCKS, growth.life_shocks())
    closing = closing.with_rows(COUNTERPARTY_LIST, growth.counterparties()).with_settings(growth.settings())
    programme = [_as_planned(one, business.segments, segments) for one in business.programme]
    if closing[PROGRAMME] == "indexed":
        programme = [_indexed(one, growth.of(one.segments, "premiums")) for one in programme]
    annuitants = replace(business.annuitants, annuities=annuities)
    sold = [
        float(policies_growth(first, later.premiums.last * bool(later.premiums.loss_ratio), year))
        for first, later in zip(business.segments, segments, strict=True)
    ]
    protection = business.protection.later(year, sold)
    business = replace(business, closing=closing, segments=segments, programme=programme, protection=protection)
    return replace(business, annuitants=annuitants, non_life=non_life, health=health)


def catastrophe_sizes(business: InsuredBusiness) -> list[object]:
    """What tells apart the catastrophe charges of two books that grew from the same one."""
    found: list[object] = [(one.premiums.next, one.ceded_share) for one in business.segments]
    if non_life := business.non_life:
        found += [(one.amount, one.number) for one in non_life.exposures]
        for region in non_life.regions:
            found += [sums.tobytes() for sums in (*region.sums_insured.values(), *region.entered.values())]
    if health := business.health:
        found += [tuple(one.benefits.values()) for one in health.groups]
    return found


def absorbing_as(base: Assessment, moved: Assessment) -> Assessment:
    """The net basic SCR is entered. Left as it is, it would have the provisions absorb every rise in the gross one."""
    if (net := base.closing[NET_BASIC_SCR]) is None:
        return moved
    growth = float(ratio(moved.own.requirement.today("basic"), base.own.requirement.today("basic")))
    return replace(moved, closing=moved.closing.with_settings({NET_BASIC_SCR: growth * net}))


def _as_planned(treaty: InuringTreaty, today: Sequence[Segment], later: Sequence[Segment]) -> InuringTreaty:
    """A quota share of one segment, at that segment's ceded share, is the one that the plan changes."""
    number, *others = np.flatnonzero(treaty.segments).tolist()
    if treaty.period and treaty.shares_everything and today[number].ceded_share:
        before, after = (sum(one[own].ceded_share for own in (number, *others)) for one in (today, later))
        return replace(treaty, layer=replace(treaty.layer, share=min(treaty.layer.share * after / before, 1.0)))
    if treaty.kind != "quota_share" or others or not math.isclose(treaty.layer.share, today[number].ceded_share):
        return treaty
    return replace(treaty, layer=replace(treaty.layer, share=later[number].ceded_share))


def _indexed(treaty: InuringTreaty, factor: float) -> InuringTreaty:
    factor = factor or 1.0  # nothing is left to cover
    return replace(treaty, layer=treaty.layer.indexed(factor), ordinary_claims=factor * treaty.ordinary_claims)


def _times(amounts: Mapping[str, Amounts], factors: Amounts) -> dict[str, Amounts]:
    return {key: one * factors for key, one in amounts.items()}


def sizes(segments: Sequence[Segment], tariffs: Amounts | float = 0.0) -> dict[str, Amounts]:
    def claims(one: Segment) -> float:
        return float(one.payments.sum() + one.unmanifested.sum())

    def ceded(one: Segment) -> float:
        return float(one.ceded_payments.sum() + one.ceded_share * one.unmanifested.sum() + one.entered_ceded.sum())

    written = np.array([one.premiums.next * bool(one.premiums.loss_ratio) for one in segments]) / (1 + tariffs)
    provisions = np.array([abs(claims(one)) + np.abs(one.entered_gross).sum() for one in segments])
    return {
        "premiums": np.array([one.premiums.next for one in segments]) / (1 + tariffs),
        "written": written,  # a life segment without a loss ratio takes no new business
        "provisions": provisions,
        "volume": written + provisions,
        "ceded": np.array([ceded(one) for one in segments]),
    }


@dataclass(frozen=True, eq=False)
class _Growth:
    """Amounts that were entered cannot be computed again, so each follows the volume that drives it."""

    opening: Assessment
    before: Mapping[str, Amounts]
    after: Mapping[str, Amounts]
    assets: float

    def of(self, members: Mask | slice, *drivers: str) -> float:
        """By the first driver that these segments have."""
        return next(self._by(members, drivers), 1.0)

    def _by(self, members: Mask | slice, drivers: Sequence[str]) -> Iterator[float]:
        for driver in drivers:
            if (before := self.before[driver][members].sum()) > 0:
                yield max(float(self.after[driver][members].sum() / before), 0.0)

    def of_risk(self, members: Mask, risk: str) -> float:
        """A risk lasts as long as the provisions that bear it, whatever becomes of the premiums."""
        if risk in ON_PREMIUMS:
            return self.of(members, "premiums", "provisions")
        if (name := risk.rpartition(".")[2]) in _ON_LIVES:
            return max(self._by(members, ("written", "provisions")), default=1.0)
        return self.of(members, "provisions" if name in _ON_PROVISIONS else "volume", "volume")

    def settings(self) -> dict[Field, float]:
        undertaking, closing = self.opening.undertaking, self.opening.closing
        factors: dict[Field, float] = {
            CAPITAL_AT_RISK: self.of_risk(np.array([one.line.is_life for one in undertaking.segments]), "mortality"),
            UNIT_LINKED_EXPENSES: self.of(undertaking.in_risk_segment("unit_linked"), "volume"),
            FUTURE_DISCRETIONARY_BENEFITS: self._of_profit_sharing,
            UNAVOIDABLE_MARKET_RISK: self.of(_EVERY_SEGMENT, "provisions"),
        }
        return {key: factor * closing[key] for key, factor in factors.items() if closing[key]}

    @property
    def _of_profit_sharing(self) -> float:
        return self.of(self.opening.undertaking.in_risk_segment("with_profit"), "provisions")

    def charges(self) -> Iterator[Row]:
        drivers = Drivers(self.opening.undertaking, np.zeros(0))
        for row in self.opening.closing[ENTERED_CHARGES].filled():
            risk = row["key"]
            if risk in ("adjustment.deferred_taxes", "intangibles"):
                factor = 1.0
            elif risk == "adjustment.provisions":
                factor = self._of_profit_sharing
            elif risk.startswith("market"):
                factor = self.assets
            elif risk in ("default", "default.type1"):
                factor = self.of(_EVERY_SEGMENT, "ceded", "volume")
            else:
                factor = self.of_risk(drivers.members(risk), risk)
            yield {"key": risk, "value": factor * row["value"]}

    def life_shocks(self) -> Iterator[Row]:
        undertaking = self.opening.undertaking
        names = np.array([one.name for one in undertaking.segments])
        for row in self.opening.closing[LIFE_SHOCKS].rows:
            members = names == row["segment"]
            whole = {"before": float(undertaking.best_estimate.gross[members, 0].sum()), **row}
            yield _scaled(whole, self.of_risk(members, str(row["shock"])), "before", "after", "ceded_change")

    def counterparties(self) -> Iterator[Row]:
        factor = self.of(_EVERY_SEGMENT, "ceded")
        listed = read_counterparties(self.opening.closing)
        for row, one in zip(self.opening.closing[COUNTERPARTY_LIST].rows, listed, strict=True):
            if row["kind"] != "reinsurer":
                yield row
            else:
                # A reinsurer with a share is owed its part of the recoverables by the closing itself.
                scaled = ("mitigation", "collateral", "deposit", *(() if one.is_computed else ("exposure",)))
                yield _scaled(row, factor, *scaled)


def _scaled(row: Row, factor: float, *keys: str) -> Row:
    return {
        key: factor * value if key in keys and isinstance(value, int | float) else value for key, value in row.items()
    }
