"""The deviation from the standard formula, module by module: what her own data say of each assumption, and her view."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from app.closing.rules.inputs import ENTERED_CHARGES
from app.closing.solvency.calculate import Assessment, assess
from app.engine.arrays import ratio
from app.engine.capital.aggregation import beneath
from app.language import N_, _
from app.model.errors import InputError
from app.model.recording import Recorded
from app.studies.orsa.calculate.exposures import absorbing_as
from app.studies.orsa.calculate.opening import Opening
from app.studies.orsa.calculate.plan import Stress
from app.studies.orsa.calculate.stresses import Course
from app.studies.orsa.inputs.tables import ASSUMPTIONS, EVIDENCE, LIMITED, OTHER_RISKS


@dataclass(frozen=True)
class Fact:
    label: str  # untranslated
    value: float
    is_share: bool = True


@dataclass(frozen=True)
class ModuleDeviation:
    risk: str  # a key of `ASSUMPTIONS`
    charge: float
    fact: Fact | None  # from the closing and its stresses
    view: str | None  # hers, a key of `VIEWS`
    own_charge: float | None
    grounds: str


@dataclass(frozen=True, eq=False)
class ModuleDeviations(Recorded):
    modules: Sequence[ModuleDeviation]
    scr: float  # with her volatilities and her charges
    added: float  # to the SCR by her charges alone

    @property
    def has_charges(self) -> bool:
        return any(one.own_charge is not None for one in self.modules)


def module_deviations(
    opening: Opening, blended: Assessment, central: Course, stresses: Mapping[Stress, Course]
) -> ModuleDeviations:
    """`blended` is today's closing with her own volatilities."""
    table, charges = opening.closing[EVIDENCE], central.standings[0].charges
    views, entered = {row["risk"]: row for row in table.filled()}, opening.assessment.undertaking.entered
    for index, row in enumerate(table.filled()):
        if row["charge"] is not None and (
            row["risk"] not in LIMITED or any(row["risk"] in beneath(one) for one in entered)
        ):
            text = _(
                "No charge can be given here: it is a total, or lies under a charge that was entered. Empty the cell."
            )
            raise InputError(text, table.place(index, "charge"))
    facts = dict(_of_the_closing(opening.assessment, blended)) | dict(_of_the_assets(opening))
    facts |= dict(_of_the_stresses(central, stresses))
    blank = dict.fromkeys(("view", "charge", "evidence"))
    modules = [
        ModuleDeviation(risk, charges[risk], facts.get(risk), row["view"], row["charge"], row["evidence"] or "")
        for risk in ASSUMPTIONS
        if (row := views.get(risk, blank))["view"] or charges[risk] or risk in facts
    ]
    own = {one.risk: one.own_charge for one in modules if one.own_charge is not None}
    scr = _with_charges(blended, own).scr if own else blended.scr
    return ModuleDeviations(modules, scr, scr - blended.scr)


def _with_charges(assessment: Assessment, charges: Mapping[str, float]) -> Assessment:
    closing, underwriting = assessment.closing, assessment.underwriting
    entered = {row["key"]: row["value"] for row in closing[ENTERED_CHARGES].filled()} | dict(charges)
    closing = closing.with_rows(ENTERED_CHARGES, [{"key": key, "value": value} for key, value in entered.items()])
    business = replace(underwriting.business, closing=closing)
    moved = assess(business, assessment.rules, assessment.choices.simulated, underwriting.catastrophes)
    return absorbing_as(assessment, moved)


def _share(label: str, part: float, whole: float) -> Fact:
    return Fact(label, float(ratio(part, whole)))


def _of_the_closing(today: Assessment, blended: Assessment) -> Iterator[tuple[str, Fact]]:
    requirement, underwriting = today.own.requirement, today.underwriting
    for risk in ("health.premium_reserve", "non_life.premium_reserve"):
        if (own := blended.own.requirement.today(risk)) != requirement.today(risk):
            yield risk, Fact(N_("The charge with your own volatilities"), own, is_share=False)
    for risk, one in underwriting.catastrophes.items():
        if one.charge and (gross := one.charge.without_reinsurance):
            yield risk, _share(N_("Share of the loss that reinsurers bear"), gross - one.charge.net, gross)
    if names := underwriting.default.type_1.names:
        total = underwriting.default.type_1.total_loss
        yield "default", _share(N_("Share of the largest counterparty"), names[0].loss, total)
    for module in ("life", "health.slt"):
        if any(parts := [requirement.today(risk) for risk in beneath(module)]):
            yield module, _share(N_("Share of the largest sub-module"), max(parts), sum(parts))
    if (taxes := today.absorption.taxes) and today.absorption.total:
        label = N_("Share that rests on future profits")
        yield "adjustment", _share(label, taxes.by_future_profits, -today.absorption.total)
    saved = -float(requirement.diversification()[0])
    yield (
        "basic",
        _share(N_("Share of the modules that diversification saves"), saved, requirement.today("basic") + saved),
    )
    others = float(sum(row["amount"] for row in today.closing[OTHER_RISKS].filled()))
    yield "total", Fact(N_("Capital set aside for your other risks"), others, is_share=False)


def _of_the_assets(opening: Opening) -> Iterator[tuple[str, Fact]]:
    if not (assets := opening.assessment.market.assets):
        return
    held = [(line.issuer, line.treated.holding) for line in assets.lines if line.treated.holding.value > 0]
    total, states = sum(one.value for _issuer, one in held), defaultdict[str, float](float)
    for risk, values in (
        ("market.equity", [one.value for _issuer, one in held if one.equity]),
        ("market.property", [one.value for _issuer, one in held if one.is_property]),
    ):
        if values:
            yield risk, _share(N_("Share of the largest line"), max(values), sum(values))
    for issuer, one in held:
        states[one.name or issuer] += one.value * (one.credit == "exempt")
    if exempt := sum(states.values()):
        yield "market.spread", _share(N_("Share of the investments that is exempt"), exempt, total)
        yield "market.concentration", _share(N_("Share of the largest exempt issuer"), max(states.values()), total)
    if foreign := sum(one.value for _issuer, one in held if one.currency):
        yield "market.currency", _share(N_("Share of the investments in other currencies"), foreign, total)


def _of_the_stresses(central: Course, stresses: Mapping[Stress, Course]) -> Iterator[tuple[str, Fact]]:
    first, label = (
        central.standings[1],
        {
            "inflation": N_("Own funds lost in one year of your inflation stress"),
            "members": N_("Own funds lost in one year of your stress on members"),
        },
    )
    struck = {"market.interest": "inflation", "health.lapse": "members", "non_life.lapse": "members"}
    lost = {
        one.key: first.own_funds - course.standings[1].own_funds
        for one, course in stresses.items()
        if one.is_ready_made
    }
    for risk, key in struck.items():
        if key in lost and first.charges[risk]:
            yield risk, Fact(label[key], lost[key], is_share=False)
