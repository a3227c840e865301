"""The named figures of a closing, among them those of the SCR and the MCR."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from app.closing.accounts.figures import notional_figures, solvency_figures
from app.closing.margin.figures import RISK_MARGIN, TECHNICAL_PROVISIONS, margin_figures
from app.closing.protection.figures import protection_figures
from app.closing.provisions.figures import BEST_ESTIMATE, best_estimate_figures
from app.closing.rules.inputs import ENTERED_CHARGES
from app.closing.rules.risks import RISKS, risk_figure
from app.closing.solvency.calculate import Assessment, biting_shock
from app.closing.solvency.carrying import carried_figures
from app.closing.solvency.inputs import MCR_FLOOR
from app.closing.undertaking.lines import RISK_SEGMENT_LABELS
from app.engine.capital.aggregation import BRANCHES, beneath, unrecognised
from app.engine.capital.operational import operational_terms
from app.engine.capital.premium_reserve import (
    PremiumVolume,
    members_by_risk_segment,
    premium_volume_terms,
    risk_segments,
)
from app.engine.margin.projection import OwnRequirement
from app.engine.rules import Rules
from app.engine.undertaking import Undertaking
from app.language import N_, _
from app.model.exhibits import TableExhibit
from app.model.figures import CORRELATED, SUM, Figure, part_of, without
from app.model.recording import record, recorded, recording
from app.model.workings import summed_working

SCR_COVERAGE = N_("SCR coverage")
HEADLINE_TITLES = (BEST_ESTIMATE, RISK_MARGIN, TECHNICAL_PROVISIONS, N_("SCR"), SCR_COVERAGE)
ADJUSTMENTS = ("adjustment.provisions", "adjustment.deferred_taxes")

_BASIC = N_("√(Σ correlation(i, j) × charge(i) × charge(j)) over the five modules, plus intangible assets.")
_NOTHING = N_("No exposure was given and no amount was entered, so it counts as 0.")


def closing_figures(assessment: Assessment, on_simulations: Iterable[str] = ()) -> dict[str, Figure]:
    closing = assessment.closing
    found = (
        *best_estimate_figures(closing, assessment.undertaking),
        *protection_figures(closing, assessment.underwriting.business.protection, assessment.undertaking),
        *capital_figures(assessment),
        *(margin_figures(assessment, on_simulations) if assessment.has_margin else ()),
        *assessment.sheet.figures,
        *notional_figures(assessment.solvency),
        *solvency_figures(closing, assessment.solvency, assessment.rules, assessment.sheet.on_taxes),
    )
    stopped = [f"scr.{risk}" for risk in assessment.computed.stopped if risk not in assessment.undertaking.entered]
    return without({figure.name: figure for figure in found}, stopped)


@recorded
def capital_figures(assessment: Assessment) -> Iterator[Figure]:
    with recording() as on_entered:
        entered = {row["key"]: index for index, row in enumerate(assessment.closing[ENTERED_CHARGES].filled())}
    explained = (
        *assessment.computed.figures,
        *assessment.absorption.figures,
        *_premium_and_reserve(assessment.undertaking, assessment.own, "non_life"),
        *_premium_and_reserve(assessment.undertaking, assessment.own, "health"),
        *_operational(assessment.own, assessment.rules, assessment.underwriting.rests_on),
    )
    # An entered module still shows the sub-modules that were computed, but an entered sub-module stands alone.
    replaced = tuple(f"scr.{risk}." for risk in entered if risk not in BRANCHES)
    own = {one.name: one for one in explained if not f"{one.name}.".startswith(replaced)}
    shown = _shown_risks(assessment)
    for risk in shown:
        value = _charge(assessment, risk)
        with recording(on_entered):
            if risk in entered:
                formula = N_("Entered in the table of charges.")
                figure = risk_figure(risk, value, formula, entered=True, rows={ENTERED_CHARGES.name: (entered[risk],)})
            else:
                figure = replace(own.get(f"scr.{risk}") or _aggregated(assessment, risk, value, shown))
        yield from carried_figures(assessment, figure) if risk == "total" and assessment.carries_scr else (figure,)
    yield from (one for name, one in own.items() if name.removeprefix("scr.") not in RISKS)
    yield from _minimum(assessment)


def children(risk: str) -> tuple[str, ...]:
    """The tree of the whole SCR, of which `BRANCHES` is the part that diversifies."""
    added = {"total": ("basic", "operational", "adjustment"), "adjustment": ADJUSTMENTS, "basic": ("intangibles",)}
    return (*BRANCHES.get(risk, ()), *added.get(risk, ()))


def _shown_risks(assessment: Assessment) -> list[str]:
    """Under an entered module, a sub-module that is neither entered nor computed is unknown, not zero."""
    entered, computed = assessment.undertaking.entered, assessment.computed
    under = {risk for module in entered for risk in beneath(module)} - set(entered)
    unknown = {risk for risk in under if not _charge(assessment, risk) and risk not in computed.charges}
    return [risk for risk in RISKS if risk not in unknown]


def _charge(assessment: Assessment, risk: str) -> float:
    if risk == "total":
        return assessment.scr
    if risk.startswith("adjustment"):
        return assessment.absorption.total if risk == "adjustment" else assessment.absorption.charges.get(risk, 0.0)
    return assessment.undertaking.entered.get(risk, assessment.own.requirement.today(risk))


def _aggregated(assessment: Assessment, risk: str, value: float, shown: list[str]) -> Figure:
    parts = tuple(f"scr.{child}" for child in children(risk) if child in shown)
    if risk in ADJUSTMENTS:
        value = assessment.absorption.charges.get(risk, 0.0)  # read here, to name what would justify it
        return risk_figure(risk, value, N_("Nothing justifies it, so it counts as 0."))
    if not parts and risk not in BRANCHES:
        computed = assessment.market if risk.startswith("market") else assessment.underwriting
        return risk_figure(risk, value, _NOTHING, inputs=computed.rests_on)
    if risk not in BRANCHES:
        return risk_figure(risk, value, SUM, parts=parts)
    record(assessment.rules.rests_on)
    matrix = risk
    if risk == "market":
        matrix = f"market_{biting_shock(assessment.closing, assessment.undertaking, assessment.market)}"
    names = [child.rpartition(".")[2] for child in BRANCHES[risk]]
    pairs = tuple(f"correlation.{matrix}.{first}.{second}" for first in names for second in names)
    if unrecognised(risk) in assessment.undertaking.computed:
        formula = N_(
            "√(Σ correlation(i, j) × charge(i) × charge(j)) over the sub-modules, plus the last figure beneath."
        )
        return risk_figure(risk, value, formula, parts=(*parts, f"scr.{unrecognised(risk)}"), parameters=pairs)
    return risk_figure(risk, value, _BASIC if risk == "basic" else CORRELATED, parts=parts, parameters=pairs)


@recorded
def _premium_and_reserve(undertaking: Undertaking, scr: OwnRequirement, module: str) -> Iterator[Figure]:
    risk, volumes = f"{module}.premium_reserve", scr.volumes
    members = members_by_risk_segment(volumes.segments, module)
    if not members:
        return
    whole = risk_figure(
        risk,
        scr.requirement.today(risk),
        N_("3 × √(Σ correlation(i, j) × σV(i) × σV(j)), over the risk segments beneath."),
        parts=tuple(f"scr.{risk}.{name}" for name in members),
        parameters=(f"{risk}_multiple", f"correlation.{risk}."),
        workings=("scr.premium_reserve",),
    )
    yield whole
    claims = undertaking.best_estimate.claims[:, 0]
    on_volumes, on_sigma = ("Art. 116", "Art. 117") if module == "non_life" else ("Art. 147", "Art. 148")
    for part in risk_segments(volumes, module, undertaking.rules):
        label, value = RISK_SEGMENT_LABELS[part.name], float(part.deviation[:, 0].sum())
        text = N_("σV = √((σp × Vp)² + σp × Vp × σr × Vr + (σr × Vr)²), times any geographical factor.")
        own = part_of(whole, part.name, label, value, on_sigma, text, parts=(), parameters=())
        text = N_("The larger of last year's and next year's premiums, plus later ones discounted, all net.")
        premiums = part_of(own, "premium_volume", N_("Premium volume"), float(part.premium_volume[0]), on_volumes, text)
        text = N_("The best estimate of claims beneath, net of its recoverables, and at least 0.")
        reserves = part_of(own, "reserve_volume", N_("Reserve volume"), float(part.reserve_volume[0]), on_volumes, text)
        spread = [f"volume_factor.{part.name}"] if part.name in volumes.volume_factors else []
        keys = tuple(f"{key}.{part.name}" for key in ("premium_sigma", "reserve_sigma", "non_proportional_factor"))
        yield replace(own, parts=(premiums.name, reserves.name, *spread), parameters=keys)
        terms = premium_volume_terms(volumes, members[part.name])
        yield replace(
            premiums, working=partial(_volume_working, terms), workings=("best_estimate.boundaries", *premiums.workings)
        )
        segments = (volumes.segments[row].name for row in members[part.name] if claims[row])
        parts = tuple(f"best_estimate.claims.segment.{segment}" for segment in segments)
        flows = undertaking.flows.net_unmanifested[members[part.name]].sum(axis=(0, 1))
        if psnem := float(flows @ undertaking.discounting.factors):
            text = N_("The present value of the claims still to occur on open sites, with their expenses, net.")
            parts += ((added := part_of(reserves, "psnem", N_("PSNEM"), psnem, on_volumes, text)).name,)
            yield added
        yield replace(reserves, parts=parts, workings=("best_estimate.by_segment",))


def _volume_working(terms: PremiumVolume) -> TableExhibit:
    year = (_("Earned N+1"), terms.coming) if terms.coming >= terms.past else (_("Earned N"), terms.past)
    later = ((_("Later, existing contracts"), terms.existing), (_("Later, future contracts"), terms.future))
    return summed_working([year, *later])


@recorded
def _operational(scr: OwnRequirement, rules: Rules, on_risks: frozenset[str]) -> Iterator[Figure]:
    volumes = scr.volumes
    record(one for segment in volumes.segments for one in segment.cover_rests_on | segment.ceded_rests_on)
    whole = risk_figure(
        "operational",
        scr.requirement.today("operational"),
        N_("The larger of its two terms, capped on the basic SCR, plus a share of unit-linked expenses."),
        parts=("scr.operational.premiums", "scr.operational.provisions", "scr.basic"),
        parameters=("operational.cap", "operational.unit_linked"),
        inputs=on_risks,
    )
    on_premiums, on_provisions = (term[:, 0] for term in operational_terms(volumes, rules))
    names = [segment.name for segment in volumes.segments]
    yield whole
    yield Figure(
        whole.parts[0],
        float(on_premiums.sum()),
        (*whole.labels, N_("On premiums")),
        whole.article,
        N_("A factor × last year's gross earned premiums, and again on their growth beyond the allowance."),
        parameters=("operational.premiums.", "operational.growth"),
        working=partial(summed_working, list(zip(names, on_premiums, strict=True))),
    )
    yield Figure(
        whole.parts[1],
        float(on_provisions.sum()),
        (*whole.labels, N_("On provisions")),
        whole.article,
        N_("A factor × the gross best estimate, of life and of non-life, each at least 0."),
        ("best_estimate.gross",),
        parameters=("operational.provisions.",),
    )


def _minimum(assessment: Assessment) -> Iterator[Figure]:
    def figure(name: str, value: float, label: str, article: str, formula: str, *keys: str, **more: Any) -> Figure:
        return Figure(name, value, (label,), article, formula, parameters=keys, workings=("mcr",), **more)

    with recording():
        amount, keys = sum(term.amount for term in assessment.linear_terms), ("mcr.provisions.", "mcr.premiums.")
        text = N_("Σ α × net best estimate + β × net written premiums, each at least 0.")
        linear = figure("mcr.linear", amount, N_("Linear MCR"), "Art. 249", text, *keys, parts=("best_estimate.net",))
    with recording():
        amount, entered = assessment.absolute_floor, assessment.closing[MCR_FLOOR] is not None
        text, keys = N_("The floor in euros, divided by the unit."), ("mcr.floor.", "mcr.composite.")
        label = N_("Absolute floor")
        floor = figure("mcr.absolute_floor", amount, label, "Directive, Art. 129", text, *keys, entered=entered)
    text = N_("The linear MCR, held within its corridor around the SCR, and at least the absolute floor.")
    parts = (linear.name, "scr.total", floor.name)
    yield from (linear, floor)
    yield figure("mcr", assessment.minimum.amount, N_("MCR"), "Art. 248", text, "mcr.corridor.", parts=parts)
