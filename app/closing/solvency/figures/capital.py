"""The named figures of the SCR and the MCR."""

from collections.abc import Iterator
from dataclasses import replace

from app.closing.rules.inputs import ENTERED_CHARGES
from app.closing.rules.risks import RISKS, risk_figure
from app.closing.solvency.calculate import Assessment
from app.closing.solvency.inputs import MCR_FLOOR
from app.closing.undertaking.lines import RISK_SEGMENT_LABELS
from app.engine.capital.aggregation import BRANCHES, beneath
from app.engine.capital.operational import operational_terms
from app.engine.capital.premium_reserve import members_by_risk_segment, risk_segments
from app.language import N_
from app.model.closing import rows_of
from app.model.figures import CORRELATED, SUM, Figure

ADJUSTMENTS = ("adjustment.provisions", "adjustment.deferred_taxes")

_BASIC = N_("√(Σ correlation(i, j) × charge(i) × charge(j)) over the five modules, plus intangible assets.")
_NOTHING = N_("No exposure was given and no amount was entered, so it counts as 0.")


def capital_figures(assessment: Assessment) -> Iterator[Figure]:
    entered = {row["key"]: index for index, row in enumerate(assessment.closing[ENTERED_CHARGES].filled())}
    explained = (
        *assessment.computed.figures,
        *assessment.absorption.figures,
        *_premium_and_reserve(assessment, "non_life"),
        *_premium_and_reserve(assessment, "health"),
        *_operational(assessment),
    )
    # An entered module still shows the sub-modules that were computed, but an entered sub-module stands alone.
    replaced = tuple(f"scr.{risk}." for risk in entered if risk not in BRANCHES)
    own = {one.name: one for one in explained if not f"{one.name}.".startswith(replaced)}
    shown = _shown_risks(assessment)
    for risk in shown:
        value = _charge(assessment, risk)
        if risk in entered:
            formula = N_("Entered in the table of charges.")
            yield risk_figure(risk, value, formula, entered=True, rows={"capital": (entered[risk],)})
        else:
            yield own.get(f"scr.{risk}") or _aggregated(assessment, risk, value, shown)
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
    if risk not in BRANCHES:
        nothing = N_("Nothing justifies it, so it counts as 0.") if risk in ADJUSTMENTS else _NOTHING
        return risk_figure(risk, value, SUM if parts else nothing, parts=parts)
    matrix = f"market_{assessment.undertaking.interest_shock}" if risk == "market" else risk
    names = [child.rpartition(".")[2] for child in BRANCHES[risk]]
    pairs = tuple(f"correlation.{matrix}.{first}.{second}" for first in names for second in names)
    return risk_figure(risk, value, _BASIC if risk == "basic" else CORRELATED, parts=parts, parameters=pairs)


def _premium_and_reserve(assessment: Assessment, module: str) -> Iterator[Figure]:
    risk, volumes, closing = f"{module}.premium_reserve", assessment.own.volumes, assessment.closing
    members = members_by_risk_segment(volumes.segments, module)
    if not members:
        return
    whole = risk_figure(
        risk,
        assessment.own.requirement.today(risk),
        N_("3 × √(Σ correlation(i, j) × σV(i) × σV(j)), over the risk segments beneath."),
        parts=tuple(f"scr.{risk}.{name}" for name in members),
        parameters=(f"{risk}_multiple", f"correlation.{risk}."),
        workings=("scr.premium_reserve",),
    )
    yield whole
    claims = assessment.undertaking.best_estimate.claims[:, 0]
    for part in risk_segments(volumes, module, assessment.rules):
        name, labels = f"{whole.name}.{part.name}", (*whole.labels, RISK_SEGMENT_LABELS[part.name])
        segments = {volumes.segments[row].name: claims[row] for row in members[part.name]}
        own = replace(whole, parts=(), parameters=(), article="Art. 116" if module == "non_life" else "Art. 147")
        premiums = replace(
            own,
            name=f"{name}.premium_volume",
            value=float(part.premium_volume[0]),
            labels=(*labels, N_("Premium volume")),
            formula=N_("The larger of last year's and next year's premiums, plus later ones discounted, all net."),
            rows=rows_of(closing, ("premiums", "segments"), segments),
        )
        reserves = replace(
            own,
            name=f"{name}.reserve_volume",
            value=float(part.reserve_volume[0]),
            labels=(*labels, N_("Reserve volume")),
            formula=N_("The best estimate of claims beneath, net of its recoverables, and at least 0."),
            parts=tuple(f"best_estimate.claims.segment.{segment}" for segment, value in segments.items() if value),
            workings=("best_estimate.by_segment",),
        )
        spread = [f"volume_factor.{part.name}"] * (part.name in volumes.volume_factors)
        keys = ("premium_sigma", "reserve_sigma", "non_proportional_factor")
        yield replace(
            whole,
            name=name,
            value=float(part.deviation[:, 0].sum()),
            labels=labels,
            article="Art. 117" if module == "non_life" else "Art. 148",
            formula=N_("σV = √((σp × Vp)² + σp × Vp × σr × Vr + (σr × Vr)²), times any geographical factor."),
            parts=(premiums.name, reserves.name, *spread),
            parameters=tuple(f"{key}.{part.name}" for key in keys),
        )
        yield from (premiums, reserves)


def _operational(assessment: Assessment) -> Iterator[Figure]:
    closing, volumes = assessment.closing, assessment.own.volumes
    whole = risk_figure(
        "operational",
        assessment.own.requirement.today("operational"),
        N_("The larger of its two terms, capped on the basic SCR, plus a share of unit-linked expenses."),
        parts=("scr.operational.premiums", "scr.operational.provisions", "scr.basic"),
        parameters=("operational.cap", "operational.unit_linked"),
        settings=() if volumes.unit_linked_expenses is None else ("unit_linked_expenses",),
    )
    on_premiums, on_provisions = (float(term[:, 0].sum()) for term in operational_terms(volumes, assessment.rules))
    yield whole
    yield Figure(
        whole.parts[0],
        on_premiums,
        (*whole.labels, N_("On premiums")),
        whole.article,
        N_("A factor × last year's gross earned premiums, and again on their growth beyond the allowance."),
        parameters=("operational.premiums.", "operational.growth"),
        rows=rows_of(closing, ["premiums"], closing.segments),
    )
    yield Figure(
        whole.parts[1],
        on_provisions,
        (*whole.labels, N_("On provisions")),
        whole.article,
        N_("A factor × the gross best estimate, of life and of non-life, each at least 0."),
        ("best_estimate.gross",),
        parameters=("operational.provisions.",),
    )


def _minimum(assessment: Assessment) -> Iterator[Figure]:
    minimum, closing = assessment.minimum, assessment.closing
    yield Figure(
        "mcr.linear",
        minimum.linear,
        (N_("Linear MCR"),),
        "Art. 249",
        N_("Σ α × net best estimate + β × net written premiums, each at least 0."),
        ("best_estimate.net",),
        parameters=("mcr.provisions.", "mcr.premiums."),
        rows=rows_of(closing, ["premiums"], closing.segments),
        settings=("capital_at_risk",),
        workings=("mcr",),
    )
    yield Figure(
        "mcr.absolute_floor",
        minimum.absolute_floor,
        (N_("Absolute floor"),),
        "Directive, Art. 129",
        N_("The floor in euros, divided by the unit."),
        entered=closing[MCR_FLOOR] is not None,
        parameters=("mcr.floor.", "mcr.composite."),
        settings=("mcr_floor", "unit"),
    )
    yield Figure(
        "mcr",
        minimum.amount,
        (N_("MCR"),),
        "Art. 248",
        N_("The linear MCR, held within its corridor around the SCR, and at least the absolute floor."),
        ("mcr.linear", "scr.total", "mcr.absolute_floor"),
        parameters=("mcr.corridor.",),
        workings=("mcr",),
    )
