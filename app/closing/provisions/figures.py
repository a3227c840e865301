"""The named figures of the best estimate, down to each segment."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from app.engine.arrays import Amounts
from app.engine.provisions.cash_flows import TreatyFlows, treaty_flows
from app.engine.provisions.segment import Segment
from app.engine.undertaking import Undertaking
from app.language import N_, _
from app.model.closing import Closing
from app.model.exhibits import TableExhibit
from app.model.figures import SUM, Figure
from app.model.recording import recording
from app.model.workings import yearly_working

BEST_ESTIMATE = N_("Best estimate")

_WORKINGS = ("best_estimate.by_segment", "best_estimate.cash_flows")
_LABELS = {"claims": N_("Claims"), "premiums": N_("Premiums"), "life": N_("Life"), "ceded": N_("Ceded")}
_FORMULAS = {
    "claims": ("Art. 36", N_("Future payments of claims incurred, with their expenses, discounted.")),
    "premiums": ("Art. 36", N_("Claims and expenses of recognised cover, less premiums to come, discounted.")),
    "life": ("Art. 35", N_("The cash flows of life lines, discounted.")),
    "ceded": ("Art. 41", N_("Ceded claims and commissions, less ceded premiums to come, discounted.")),
}


def best_estimate_figures(closing: Closing, undertaking: Undertaking) -> list[Figure]:
    estimate = undertaking.best_estimate
    life = np.array([[segment.line.is_life] for segment in undertaking.segments])
    with recording(undertaking.discounting.rests_on):
        found = [
            *_by_segment(undertaking, "claims", estimate.claims * ~life),
            *_by_segment(undertaking, "premiums", estimate.premiums),
            *_by_segment(undertaking, "life", estimate.claims * life),
            _figure("gross", N_("Gross"), estimate.gross, "Directive, Art. 77", SUM, "claims", "premiums", "life"),
            *_by_segment(undertaking, "ceded", estimate.ceded_claims + estimate.ceded_premiums),
            *_by_treaty(undertaking),
        ]
    with recording(undertaking.rests_on):
        formula = N_("-50 % × PD / (1 - PD) × modified duration × ceded best estimate.")
        adjustment = estimate.claims_adjustment + estimate.premiums_adjustment
        reinsurers = (i for i, row in enumerate(closing.table("counterparties").rows) if row["kind"] == "reinsurer")
        adjusted = _figure("default_adjustment", N_("Default adjustment"), adjustment, "Art. 61", formula, "ceded")
        parameters, rows = ("recoverables.", "default.probability."), {"counterparties": tuple(reinsurers)}
        found.append(replace(adjusted, parameters=parameters, rows=rows))
        parts, formula = ("ceded", "default_adjustment"), N_("Gross less recoverables.")
        found.append(_figure("recoverables", N_("Recoverables"), estimate.recoverables, "Art. 42", SUM, *parts))
        return [*found, _figure("net", N_("Net"), estimate.net, "Art. 41", formula, "gross", "recoverables")]


def _figure(key: str, label: str, values: Amounts, article: str, formula: str, *parts: str) -> Figure:
    value, names = float(values[:, 0].sum()), tuple(f"best_estimate.{part}" for part in parts)
    return Figure(f"best_estimate.{key}", value, (BEST_ESTIMATE, label), article, formula, names, workings=_WORKINGS)


def _by_segment(undertaking: Undertaking, key: str, values: Amounts) -> list[Figure]:
    whole, parts, inputs = _figure(key, _LABELS[key], values, *_FORMULAS[key]), [], set[str]()
    for index, segment in enumerate(undertaking.segments):
        own = segment.rests_on if key in ("claims", "life") else segment.rests_on | segment.cover_rests_on
        own |= segment.ceded_rests_on if key == "ceded" else frozenset()
        # The total rests on a segment whose part is nil today, too, unless its line can have none.
        inputs |= own if key == "ceded" or segment.line.is_life == (key == "life") else set()
        reserves = f"reserves.{segment.name}"
        workings = {
            "premiums": (f"construction.payments.{segment.name}", "best_estimate.boundaries"),
            "life": ("annuities", reserves),
            "claims": (
                *(("best_estimate.part_year",) if segment.part_year else ()),
                reserves,
                *(("large_claims.reserves",) if segment.large_share else ()),
            ),
            "ceded": (reserves, "reinsurance.net"),
        }
        listings = ("claimants", "policies") if segment.listed and key != "premiums" else ()
        if value := float(values[index, 0]):
            part = replace(whole, name=f"{whole.name}.segment.{segment.name}", value=value, segment=segment.name)
            working, shown = partial(_working, undertaking, key, [index]), (*workings.get(key, (reserves,)), *listings)
            parts.append(replace(part, inputs=own, working=working, workings=shown))
    working = partial(_working, undertaking, key, np.flatnonzero(values[:, 0]).tolist())
    return [replace(whole, parts=tuple(one.name for one in parts), inputs=frozenset(inputs), working=working), *parts]


def treaty_figure_name(treaty: str) -> str:
    return f"best_estimate.ceded.treaty.{treaty}"


def _by_treaty(undertaking: Undertaking) -> Iterator[Figure]:
    """A treaty's rows in the programme make one figure."""
    discounting, found = undertaking.valuation_discounting, defaultdict[str, list[tuple[Segment, TreatyFlows]]](list)
    for segment in (one for one in undertaking.segments if one.renewal or one.recoveries):
        for one in treaty_flows(segment, discounting.years):
            if one.treaty:
                found[one.treaty.name].append((segment, one))
    inputs = frozenset[str]().union(
        *(one.rests_on | one.cover_rests_on | one.ceded_rests_on for one in undertaking.segments)
    )
    for name, parts in found.items():
        flows = [one for _segment, one in parts]
        dated = (one.claims @ discounting.at(segment.payment_dates).factors for segment, one in parts)
        value = float(sum(dated) + sum(one.premium_provision @ discounting.factors for one in flows))
        yield Figure(
            treaty_figure_name(name),
            value,
            (BEST_ESTIMATE, _LABELS["ceded"]),
            *_FORMULAS["ceded"],
            rows={"reinsurance": tuple(sorted({one.treaty.row or 0 for one in flows if one.treaty}))},
            workings=("reinsurance.by_treaty", "reinsurance.net"),
            working=partial(_treaty_working, flows, discounting.factors, value),
            segment=name,
            inputs=inputs,
        )


def _treaty_working(flows: Sequence[TreatyFlows], factors: Amounts, value: float) -> TableExhibit:
    amounts = {
        _("Claims outstanding"): [one.claims for one in flows],
        _("Future claims"): [one.cover_claims.sum(axis=0) for one in flows],
        _("Commissions"): [one.commissions for one in flows],
        _("Premiums to pay"): [-one.premiums - one.reinstatements for one in flows],
    }
    summed = {title: np.sum(parts, axis=0) for title, parts in amounts.items()}
    gain = value - float(sum(one @ factors for one in summed.values()))
    added = {_("Effect of monthly or quarterly dates"): gain} if abs(gain) > 1e-9 * abs(value) else {}
    return yearly_working(summed, _("Discount factor"), factors, added)


def _working(undertaking: Undertaking, key: str, segments: list[int]) -> TableExhibit:
    """Outflows are positive, so a premium provision that expects a profit is negative."""
    flows, discounting = undertaking.flows, undertaking.valuation_discounting
    amounts = {
        "premiums": {
            _("Premiums to come"): -flows.premiums,
            _("Future claims"): flows.cover_claims.sum(axis=1),
            _("Expenses"): flows.cover_expenses - flows.cover_investment,
        },
        "ceded": {
            _("Ceded claims"): flows.ceded_claims + flows.ceded_cover_claims.sum(axis=1),
            _("Ceded premiums, less commissions"): -flows.ceded_premiums,
        },
    }.get(key, {_("Payments and expenses"): flows.claims - flows.claims_investment})
    managing = flows.cover_investment if key == "premiums" else flows.claims_investment
    if key != "ceded" and managing[segments].any():
        amounts[_("Investment management expenses")] = managing
    summed = {title: one[segments].sum(axis=0) for title, one in amounts.items()}
    modelled = flows.ceded_modelled if key == "ceded" else flows.modelled
    gain = float((modelled * (discounting.at(flows.dates).factors - discounting.factors))[segments].sum())
    is_dated = key != "premiums" and gain and any(undertaking.segments[row].payment_dates for row in segments)
    added = {_("Effect of monthly or quarterly dates"): gain} if is_dated else {}
    shown = yearly_working(summed, _("Discount factor"), discounting.factors, added)
    return replace(shown, note=_("Outflows are positive."))
