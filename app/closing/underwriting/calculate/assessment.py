"""Every underwriting and default charge that a closing computes from exposures, under one rule set."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from app.closing.counterparties.calculate.default import Default, Mitigation, assess_default
from app.closing.counterparties.calculate.exposures import unlisted_debtors, with_asset_counterparties
from app.closing.counterparties.inputs import COUNTERPARTY_LIST
from app.closing.rules.charges import ComputedCharges, merged
from app.closing.underwriting.calculate.catastrophe import Catastrophe, assess_catastrophes
from app.closing.underwriting.calculate.geography import Geography, assess_geography
from app.closing.underwriting.calculate.lapse import Lapses, assess_lapse
from app.closing.underwriting.calculate.life import Life, assess_life
from app.closing.underwriting.inputs.business import InsuredBusiness
from app.closing.underwriting.messages import UnderwritingNotices
from app.engine.arrays import Amounts
from app.engine.capital import risk_mitigation
from app.engine.capital.catastrophe.charge import recoveries_by_treaty
from app.engine.capital.standard_formula import Requirement
from app.engine.margin.projection import underwriting_requirement
from app.engine.notices import Notice
from app.engine.undertaking import Undertaking
from app.model.recording import Recorded, recorded, recording


@dataclass(frozen=True, eq=False)
class Underwriting(Recorded):
    business: InsuredBusiness
    undertaking: Undertaking  # with its counterparties completed, and its computed charges
    computed: ComputedCharges  # of all the parts below
    catastrophes: Mapping[str, Catastrophe]  # by risk
    lapses: Lapses
    life: Life
    geography: Geography
    default: Default


@recorded
def assess_underwriting(
    business: InsuredBusiness, undertaking: Undertaking, catastrophes: Mapping[str, Catastrophe] | None = None
) -> Underwriting:
    """`undertaking` holds the book's segments, and one counterparty for each row of their table."""
    closing, rules, table = business.closing, undertaking.rules, business.closing[COUNTERPARTY_LIST]
    shared = any(one.is_computed for one in undertaking.counterparties)
    ceded = risk_mitigation.ceded_best_estimate(undertaking) if shared else 0.0
    if shared:
        undertaking = replace(undertaking, counterparties=risk_mitigation.with_recoverables(undertaking))

    catastrophes = catastrophes or assess_catastrophes(business, rules)
    with recording(undertaking.rests_on):
        lapses, life = assess_lapse(business, undertaking), assess_life(business, undertaking)
        geography = assess_geography(business, undertaking)
    parts = [*catastrophes.values(), lapses, life, geography]
    undertaking = replace(
        undertaking,
        computed=merged(parts).charges,
        run_offs=life.run_offs,
        volume_factors=geography.volume_factors,
    )

    listed, mitigation = undertaking.counterparties, None
    wanted = {index for index, row in enumerate(table.rows) if listed[index].is_computed and "mitigation" not in row}
    if wanted or any(risk_mitigation.recognised_share(one) < 1 for one in listed):
        gross = {risk: one.charge.without_reinsurance for risk, one in catastrophes.items() if one.charge}
        gross |= {risk: sum(one.gross for one in found) for risk, found in lapses.segments.items()}
        bare = replace(risk_mitigation.without_reinsurance(undertaking), computed={**gross, **life.gross_charges})
        bare = replace(bare, volume_factors=assess_geography(business, bare).volume_factors)
        sides = [underwriting_requirement(one) for one in (bare, undertaking)]
        mitigation = Mitigation(*({name: one.today(name) for name in risk_mitigation.UNDERWRITING} for one in sides))
        if undertaking.owed:
            by_reinsurer = _parts_by_treaty(undertaking, catastrophes, *sides)
        else:
            by_reinsurer = risk_mitigation.parts_by_debt(listed, ceded)
        listed = risk_mitigation.with_mitigation(listed, wanted, mitigation.effect, by_reinsurer)
        mitigation = replace(mitigation, unrecognised_share=risk_mitigation.unrecognised_share(listed))
        listed = risk_mitigation.with_recognised_mitigation(listed, wanted)
        undertaking = replace(undertaking, computed={**undertaking.computed, **mitigation.unrecognised})
        parts.append(ComputedCharges(notices=_mitigation_notices(undertaking, ceded) if wanted else ()))
    unlisted, told = unlisted_debtors(closing)
    parts.append(ComputedCharges(notices=tuple(told)))
    undertaking = replace(undertaking, counterparties=[*with_asset_counterparties(closing, listed), *unlisted])
    default = assess_default(closing, listed, undertaking.counterparties, mitigation, rules)
    computed = merged([*parts, default])
    return Underwriting(business, undertaking, computed, catastrophes, lapses, life, geography, default)


def _parts_by_treaty(
    undertaking: Undertaking, catastrophes: Mapping[str, Catastrophe], gross: Requirement, net: Requirement
) -> Amounts:
    def saved(*risks: str) -> float:
        # Nothing is computed beneath a charge that was entered.
        return sum(gross.today(risk) - net.today(risk) for risk in risks if risk in gross.charges)

    others = saved("non_life.premium_reserve", "non_life.lapse", "health.nslt", "health.slt", "life")
    recoveries = recoveries_by_treaty(*(one.charge for one in catastrophes.values() if one.charge))
    return risk_mitigation.parts_by_treaty(undertaking, recoveries, saved(*catastrophes), others)


def _mitigation_notices(undertaking: Undertaking, ceded: float) -> tuple[Notice, ...]:
    notices = [] if ceded > 0 or undertaking.owed else [UnderwritingNotices.mitigation_by_share()]
    if risks := tuple(risk for risk in undertaking.entered if risk.partition(".")[0] in risk_mitigation.UNDERWRITING):
        notices.append(UnderwritingNotices.mitigation_without_entered(risks=risks))
    return tuple(notices)
