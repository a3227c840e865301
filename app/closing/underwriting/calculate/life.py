"""The sub-modules of life and of health similar to life: by revaluation, by simplification, or from entered shocks."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from app.closing.protection.calculate.cession import ceded_share
from app.closing.protection.calculate.policies import review_profits
from app.closing.protection.inputs.annuities import ANNUITIES_RUN_OFF
from app.closing.protection.inputs.policies import LIFE_SIMPLIFICATIONS
from app.closing.protection.messages import ProtectionNotices
from app.closing.provisions.checks import numbered
from app.closing.rules.charges import ComputedCharges
from app.closing.rules.names import SHOCKS
from app.closing.rules.risks import risk_figure
from app.closing.underwriting.inputs.business import InsuredBusiness
from app.closing.underwriting.inputs.tables import LIFE_SHOCKS
from app.closing.underwriting.messages import UnderwritingNotices
from app.engine.arrays import Amounts, padded
from app.engine.capital.life import TERMS, Shock, annuity_measures, biting, charge_run_off, joined, revalue, shocks_of
from app.engine.capital.life_simplifications import ARTICLES, SIMPLIFIED, Measures, simplified
from app.engine.curves.curve import Curve
from app.engine.notices import Notice
from app.engine.protection.claimants import Claimants
from app.engine.protection.policies import Policies
from app.engine.provisions.half_months import Valuer
from app.engine.undertaking import Undertaking
from app.language import N_, _
from app.model.exhibits import Column, TableExhibit, row, total
from app.model.figures import Figure

_FORMULA = N_("The rise in the net best estimate under the shock, or under the worst of its shocks.")
_SIMPLIFIED = N_("The simplified formula of its article, for each segment, net of reinsurance.")
_PARAMETERS = {"disability": ("disability", "recovery", "persistency", "medical")}


@dataclass(frozen=True, eq=False, kw_only=True)
class Life(ComputedCharges):
    shocks: Mapping[str, Sequence[Shock]]  # by module
    gross_charges: Mapping[str, float]  # without reinsurance
    run_offs: Mapping[str, Amounts]  # segments by dates, for the risks that do not simply follow the provisions
    simplified: frozenset[str] = frozenset()  # the risks that take a formula of Articles 91 to 102


def assess_life(business: InsuredBusiness, undertaking: Undertaking) -> Life:
    charges, gross, run_offs, figures, shortened = {}, {}, {}, [], set()
    by_module = {module: found for module in TERMS if (found := _shocks(business, undertaking, module))}
    is_revalued, protection = business.closing[ANNUITIES_RUN_OFF] == "revaluation", business.protection
    for module, shocks in by_module.items():
        for name in TERMS[module]:
            risk = f"{module}.{name}"
            if not (own := [one for one in shocks if one.name in shocks_of(module, name)]):
                continue
            kept = biting(own, module, name)
            charges[risk] = sum((one.loss() for one in kept), 0.0)
            gross[risk] = sum((one.loss(net=False) for one in biting(own, module, name, net=False)), 0.0)
            # The provision of a policy may be small or negative, and says nothing of the risk that is left.
            computed = [one.segment for one in kept if not one.entered]
            if any(is_revalued or one in protection.yearly or any(protection.listings(one)) for one in computed):
                run_offs[risk] = charge_run_off(kept, len(business.segments), undertaking.discounting.years)
            shortened |= {risk} if any(one.terms for one in own) else set()
            figures.append(_figure(risk, charges[risk], own, kept, business))
    notices = (*business.annuitants.notices, *protection.notices, *_review(business, undertaking, by_module, shortened))
    run_offs = {risk: one for risk, one in run_offs.items() if one[:, 0].any()}
    return Life(
        charges,
        tuple(figures),
        notices,
        shocks=by_module,
        gross_charges=gross,
        run_offs=run_offs,
        simplified=frozenset(shortened),
    )


def _shocks(business: InsuredBusiness, undertaking: Undertaking, module: str) -> list[Shock]:
    found: dict[tuple[int, str], list[Shock]] = defaultdict(list)
    for number in (number for number, one in enumerate(business.segments) if one.line.module == module):
        for revalued, measures in _revalued(business, undertaking, number):
            for one in _with_simplified(revalued, measures, business, undertaking):
                found[number, one.name].append(one)
    shocks = {key: joined(own, undertaking.discounting.years) for key, own in found.items()}
    estimate = undertaking.best_estimate
    for _index, cells, number, segment in numbered(business.closing[LIFE_SHOCKS], business.segments):
        if segment.line.module == module:
            before = float(estimate.claims[number, 0]) if cells["before"] is None else cells["before"]
            in_proportion = ceded_share(segment) * (cells["after"] - before)
            change = in_proportion if cells["ceded_change"] is None else cells["ceded_change"]
            ceded = float(estimate.ceded_claims[number, 0])
            shocks[number, cells["shock"]] = Shock(
                cells["shock"],
                number,
                before,
                cells["after"],
                ceded,
                ceded + change,
                estimate.net[number],
                entered=True,
            )
    return list(shocks.values())


def _revalued(
    business: InsuredBusiness, undertaking: Undertaking, number: int
) -> Iterator[tuple[list[Shock], Callable[[], Measures]]]:
    """The shocks of each kind of obligation in a segment, with what the simplifications would need of it."""
    module, protection, rules = business.segments[number].line.module, business.protection, undertaking.rules
    basic, adjusted = undertaking.discounting, undertaking.adjusted_discounting

    def on_both(basic_shocks: list[Shock], today: list[Shock] | None) -> list[Shock]:
        """With a volatility adjustment, the run-off keeps the basic curve, as the reference undertaking does."""
        pairs = zip(today or basic_shocks, basic_shocks, strict=True)
        return [replace(one, run_off=other.run_off) for one, other in pairs]

    if annuities := business.annuitants.annuities.get(number):
        revalued = partial(revalue, annuities, number, module, rules=rules)
        found = on_both(revalued(basic), revalued(adjusted) if adjusted else None)
        if business.closing[ANNUITIES_RUN_OFF] == "provisions":
            found = [replace(one, run_off=undertaking.best_estimate.net[number]) for one in found]
        yield found, partial(annuity_measures, annuities, undertaking.valuation_discounting)
    for listing in protection.listings(number):
        shocked = partial(_of_listing, listing, number, protection.elapsed, undertaking)
        found = on_both(shocked(basic.curve), shocked(adjusted.curve) if adjusted else None)
        yield found, partial(listing.measures, undertaking.valuation_discounting.curve, protection.elapsed)
    if cover := protection.yearly.get(number):
        yield cover.shocks(undertaking), partial(cover.measures, undertaking)


def _of_listing(
    listing: Claimants | Policies, number: int, elapsed: int, undertaking: Undertaking, curve: Curve
) -> list[Shock]:
    segment, valuer, dates = (
        undertaking.segments[number],
        Valuer(curve, listing.years, elapsed),
        undertaking.discounting.years,
    )
    share, found = ceded_share(segment), []
    before, ceded = valuer.value(listing.flows.outgo), share * valuer.value(listing.flows.shared)
    for name, (shared, expenses) in listing.rises(segment.line.module, curve, undertaking.rules, elapsed).items():
        after, net = before + float(shared[0] + expenses[0]), padded(((1 - share) * shared + expenses)[:dates], dates)
        found.append(Shock(name, number, before, after, ceded, ceded + share * float(shared[0]), net))
    return found


def _with_simplified(
    shocks: list[Shock], measured: Callable[[], Measures], business: InsuredBusiness, undertaking: Undertaking
) -> list[Shock]:
    """A simplified charge runs off as the revalued one would, or else with the provisions."""
    first = shocks[0]
    segment, rules = undertaking.segments[first.segment], undertaking.rules
    module, chosen = segment.line.module, {cells["risk"] for cells in business.closing[LIFE_SIMPLIFICATIONS].rows}
    if not (risks := [name for name in SIMPLIFIED if f"{module}.{name}" in chosen]):
        return shocks
    measures, found = measured(), {one.name: one for one in shocks}
    provisions = np.abs(undertaking.best_estimate.net[first.segment])
    for name in (name for risk in risks for name in SIMPLIFIED[risk] if name in shocks_of(module, risk)):
        amount, terms = simplified(name, module, measures, undertaking.valuation_discounting.curve, rules)
        if amount or name in found:
            run_off = found[name].run_off if name in found and found[name].run_off[0] else provisions
            ceded = first.ceded_before + amount * ceded_share(segment) * (name != "expense")
            found[name] = replace(
                first, name=name, after=first.before + amount, ceded_after=ceded, run_off=run_off, terms=terms
            )
    if "disability" in risks:
        found.pop("medical_down", None)  # Article 99 stands for both directions
    return list(found.values())


def _figure(
    risk: str, amount: float, shocks: Sequence[Shock], kept: Sequence[Shock], business: InsuredBusiness
) -> Figure:
    revalued = [one.segment for one in shocks if not one.entered]
    annuities = [number for number in revalued if number in business.annuitants.rows]
    entered = {(business.segments[one.segment].name, one.name) for one in shocks if one.entered}
    table = business.closing[LIFE_SHOCKS].rows
    rows = {
        "annuitants": tuple(sorted({index for number in annuities for index in business.annuitants.rows[number]})),
        "mortality_table": business.annuitants.mortality_rows if annuities else (),
        LIFE_SHOCKS.name: tuple(index for index, one in enumerate(table) if (one["segment"], one["shock"]) in entered),
    }
    module, _dot, name = risk.rpartition(".")
    listings = (key for key in ("claimants", "policies") if set(revalued) & getattr(business.protection, key).keys())
    figure = risk_figure(
        risk,
        amount,
        _FORMULA,
        parameters=tuple(f"{module}.shock.{key}" for key in _PARAMETERS.get(name, (name,)) if revalued),
        rows={key: found for key, found in rows.items() if found},
        workings=("scr.life_shocks", *(["annuities"] if annuities else []), *listings),
    )
    if not any(one.terms for one in shocks):
        return figure
    parameters = (*figure.parameters, "simplification.", f"{module}.simplification.{name}")
    working = partial(_terms_table, [(business.segments[one.segment].name, one) for one in kept])
    return replace(figure, formula=_SIMPLIFIED, article=ARTICLES[risk], parameters=parameters, working=working)


def _terms_table(shocks: Sequence[tuple[str, Shock]]) -> TableExhibit:
    rows = []
    for name, one in shocks:
        rows.append(row(name, _(SHOCKS[one.name]), one.loss(), strong=True))
        kinds = {
            symbol: "rate" if symbol in ("q", "t", "i", "l") else "number" if symbol == "n" else "amount"
            for symbol in one.terms
        }
        rows += [row(None, symbol, value, kind=kinds[symbol]) for symbol, value in one.terms.items()]
    rows.append(row(total(), None, sum(one.loss() for _name, one in shocks), strong=True))
    columns = [Column("segment", _("Segment"), "text"), Column("term", _("Name"), "text"), Column("value", _("Value"))]
    return TableExhibit(
        "working",
        _("Calculation"),
        columns,
        rows,
        _("Charges are net of reinsurance. Their terms are gross, and named as in the article."),
    )


def _review(
    business: InsuredBusiness, undertaking: Undertaking, by_module: Mapping[str, Sequence[Shock]], shortened: set[str]
) -> Iterator[Notice]:
    closing, protection = business.closing, business.protection
    for number, policies in protection.policies.items() if not protection.elapsed else ():
        told = review_profits(
            closing, policies, protection.policy_rows[number], undertaking.valuation_discounting.curve
        )
        yield from (one.about(segment=business.segments[number].name) for one in told)
    for module, shocks in by_module.items():
        for number, segment in enumerate(business.segments):
            own = {one.name for one in shocks if one.segment == number and one.entered}
            if segment.line.module == module and not any(one.segment == number for one in shocks):
                yield UnderwritingNotices.segment_not_shocked(segment=segment.name)
            is_listed = number in protection.yearly or any(protection.listings(number))
            if (
                own
                if is_listed
                else number in business.annuitants.annuities and own & {"longevity", "expense", "revision"}
            ):
                yield UnderwritingNotices.shock_replaces_revaluation(segment=segment.name)
    for index, cells, number, segment in numbered(closing[LIFE_SHOCKS], business.segments):
        if cells["before"] is None and number in protection.yearly:
            found = ProtectionNotices.shock_without_premium_provision(
                segment=segment.name, amount=float(undertaking.best_estimate.claims[number, 0])
            )
            yield found.at(LIFE_SHOCKS.name, index + 1, "before")
    if names := tuple(one.segment for one in business.proposals):
        yield ProtectionNotices.exposures_proposed(names=names).at("health_exposures")
    for index, cells in enumerate(closing[LIFE_SIMPLIFICATIONS].filled()):
        message = ProtectionNotices.simplified if cells["risk"] in shortened else ProtectionNotices.nothing_to_simplify
        yield message(risk=str(cells["risk"]), article=ARTICLES[str(cells["risk"])], reason=cells["reason"] or "").at(
            LIFE_SIMPLIFICATIONS.name, index + 1, "risk"
        )
