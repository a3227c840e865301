"""The sub-modules of life and of health similar to life: annuities revalued, and shocks entered."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from app.closing.provisions.checks import numbered
from app.closing.rules.charges import ComputedCharges
from app.closing.rules.risks import risk_figure
from app.closing.underwriting.inputs.business import InsuredBusiness
from app.closing.underwriting.inputs.tables import LIFE_SHOCKS
from app.closing.underwriting.messages import UnderwritingNotices
from app.engine.arrays import Amounts
from app.engine.capital.life import REVALUED, TERMS, Shock, biting, charge_run_off, revalue, shocks_of
from app.engine.notices import Notice
from app.engine.undertaking import Undertaking
from app.language import N_
from app.model.figures import Figure

_FORMULA = N_("The rise in the net best estimate under the shock, or under the worst of its shocks.")


@dataclass(frozen=True, eq=False, kw_only=True)
class Life(ComputedCharges):
    shocks: Mapping[str, Sequence[Shock]]  # by module
    gross_charges: Mapping[str, float]  # without reinsurance
    run_offs: Mapping[str, Amounts]  # segments by dates, for the risks that hold revalued annuities


def assess_life(business: InsuredBusiness, undertaking: Undertaking) -> Life:
    charges, gross, run_offs, figures = {}, {}, {}, []
    by_module = {module: found for module in TERMS if (found := _shocks(business, undertaking, module))}
    for module, shocks in by_module.items():
        for name in TERMS[module]:
            risk = f"{module}.{name}"
            if not (own := [one for one in shocks if one.name in shocks_of(module, name)]):
                continue
            kept = biting(own, module, name)
            charges[risk] = sum((one.loss() for one in kept), 0.0)
            gross[risk] = sum((one.loss(net=False) for one in biting(own, module, name, net=False)), 0.0)
            if not all(one.entered for one in kept):
                run_offs[risk] = charge_run_off(kept, len(business.segments), undertaking.discounting.years)
            figures.append(_figure(risk, charges[risk], own, business))
    notices = (*business.annuitants.notices, *_review(business, by_module))
    return Life(charges, tuple(figures), notices, shocks=by_module, gross_charges=gross, run_offs=run_offs)


def _shocks(business: InsuredBusiness, undertaking: Undertaking, module: str) -> list[Shock]:
    shocks: dict[tuple[int, str], Shock] = {}
    for number, annuities in business.annuitants.annuities.items():
        if business.segments[number].line.module != module:
            continue
        found = revalue(annuities, number, module, undertaking.discounting, undertaking.rules)
        if adjusted := undertaking.adjusted_discounting:
            # The run-off keeps the basic curve, as the reference undertaking does.
            today = revalue(annuities, number, module, adjusted, undertaking.rules)
            found = [replace(one, run_off=basic.run_off) for one, basic in zip(today, found, strict=True)]
        shocks |= {(number, one.name): one for one in found}
    estimate = undertaking.best_estimate
    for _index, row, number, segment in numbered(business.closing[LIFE_SHOCKS], business.segments):
        if segment.line.module == module:
            before = float(estimate.gross[number, 0]) if row["before"] is None else row["before"]
            in_proportion = segment.ceded_share * (row["after"] - before)
            change = in_proportion if row["ceded_change"] is None else row["ceded_change"]
            ceded = float(estimate.ceded_claims[number, 0])
            shocks[number, row["shock"]] = Shock(
                row["shock"], number, before, row["after"], ceded, ceded + change, estimate.net[number], entered=True
            )
    return list(shocks.values())


def _figure(risk: str, amount: float, shocks: Sequence[Shock], business: InsuredBusiness) -> Figure:
    revalued = [one.segment for one in shocks if not one.entered]
    entered = {(business.segments[one.segment].name, one.name) for one in shocks if one.entered}
    table = business.closing[LIFE_SHOCKS].rows
    rows = {
        "annuitants": tuple(sorted(index for number in revalued for index in business.annuitants.rows[number])),
        "mortality_table": business.annuitants.mortality_rows if revalued else (),
        LIFE_SHOCKS.name: tuple(index for index, row in enumerate(table) if (row["segment"], row["shock"]) in entered),
    }
    module, _dot, name = risk.rpartition(".")
    return risk_figure(
        risk,
        amount,
        _FORMULA,
        parameters=(f"{module}.shock.{name}",) if revalued else (),
        rows={key: found for key, found in rows.items() if found},
        workings=("scr.life_shocks", "annuities") if revalued else ("scr.life_shocks",),
    )


def _review(business: InsuredBusiness, by_module: Mapping[str, Sequence[Shock]]) -> Iterator[Notice]:
    for module, shocks in by_module.items():
        for number, segment in enumerate(business.segments):
            own = [one for one in shocks if one.segment == number]
            if segment.line.module == module and not own:
                yield UnderwritingNotices.segment_not_shocked(segment=segment.name)
            if number in business.annuitants.annuities and any(one.entered and one.name in REVALUED for one in own):
                yield UnderwritingNotices.shock_replaces_revaluation(segment=segment.name)
