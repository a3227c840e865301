"""The exhibits of annuities, claimants and policies. None shows the row of someone who is ill or disabled."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from app.closing.protection.calculate.annuitants import Annuitants
from app.closing.protection.calculate.cession import ceded_share
from app.closing.protection.calculate.cover import Protection
from app.closing.protection.calculate.health_exposures import Proposal
from app.closing.protection.figures import BASES, PART_LABELS
from app.closing.protection.inputs.annuities import ANNUITANTS
from app.closing.protection.inputs.claimants import TECHNICAL_RATE
from app.engine.arrays import padded
from app.engine.protection.claimants import PARTS
from app.engine.provisions.half_months import Flows, Valuer, by_year
from app.engine.undertaking import Undertaking
from app.language import _
from app.model.closing import Closing
from app.model.display import show_amount, show_number, show_percent
from app.model.exhibits import ChartExhibit, Column, Exhibit, TableExhibit, Term, in_unit, row, series, total
from app.model.figures import Figure


def annuity_exhibits(
    closing: Closing, annuitants: Annuitants, undertaking: Undertaking, unit: str
) -> Iterator[Exhibit]:
    if not annuitants.annuities:
        return
    factors = undertaking.valuation_discounting.factors
    listed, rows = closing[ANNUITANTS], []
    for number, one in annuitants.annuities.items():
        name, values = undertaking.segments[number].name, one.payments @ factors[: one.years]
        amounts = np.column_stack([one.amounts, values, values * one.expense_ratio, values * one.ceded_share])
        rows.append(row(name, total(), None, *amounts.sum(axis=0), strong=True))
        if undertaking.segments[number].line.module == "health.slt":
            continue
        for index, age, cells in zip(annuitants.rows[number], one.ages, amounts.tolist(), strict=True):
            reference = listed.rows[index].get("reference") or _("row {number}").format(number=listed.place(index).row)
            rows.append(row(name, reference, int(age), *cells))
    columns = [
        Column("segment", _("Segment"), "text"),
        Column("reference", _("Reference"), "text"),
        Column("age", _("Age"), "integer"),
        Column("amount", _("Yearly amount")),
        Column("payments", _("Value of payments")),
        Column("expenses", _("Value of expenses")),
        Column("ceded", _("Ceded")),
    ]
    yield TableExhibit("annuities", in_unit(_("Value of each annuity"), unit), columns, rows)
    annuities = annuitants.annuities.values()
    years = max(one.years for one in annuities)
    gross = np.sum([padded(one.gross_flows, years) for one in annuities], axis=0)
    ceded = np.sum([padded(one.ceded_flows, years) for one in annuities], axis=0)
    lines = [series("gross", _("Gross"), gross, "line"), series("net", _("Net"), gross - ceded, "dashed")]
    title, axis = _("Expected payments of annuities"), in_unit(_("Amount"), unit)
    yield ChartExhibit("annuities.cash_flows", title, list(range(1, years + 1)), lines, _("Year"), axis)


def protection_exhibits(
    closing: Closing, protection: Protection, undertaking: Undertaking, figures: Mapping[str, Figure], unit: str
) -> Iterator[Exhibit]:
    if protection.claimants:
        yield _claimants(closing, protection, undertaking, figures, unit)
        paid = {part: [by_year(one.payments[part]) for one in protection.claimants.values()] for part in PART_LABELS}
        years = max(one.years for one in protection.claimants.values())
        sums = {part: np.sum([padded(one, years) for one in found], axis=0) for part, found in paid.items()}
        years = int(np.flatnonzero(np.any(list(sums.values()), axis=0)).max(initial=0)) + 1
        bars = [series(part, _(PART_LABELS[part]), one[:years]) for part, one in sums.items() if one.any()]
        if bars:
            title, axis = _("Expected benefits of claimants"), in_unit(_("Amount"), unit)
            yield ChartExhibit(
                "claimants.cash_flows", title, list(range(1, years + 1)), bars, _("Year"), axis, layout="stacked"
            )
    if protection.policies:
        yield _policies(protection, undertaking, unit)
        flows = Flows.total(one.flows for one in protection.policies.values())
        titles = {"premiums": _("Premiums"), "benefits": _("Benefits"), "expenses": _("Expenses")}
        lines = [series(key, title, by_year(getattr(flows, key)), "line") for key, title in titles.items()]
        title, axis = _("Expected cash flows of policies"), in_unit(_("Amount"), unit)
        yield ChartExhibit("policies.cash_flows", title, list(range(1, flows.years + 1)), lines, _("Year"), axis)


def _claimants(
    closing: Closing, protection: Protection, undertaking: Undertaking, figures: Mapping[str, Figure], unit: str
) -> TableExhibit:
    rows, sums = [], np.zeros(4)
    for number, one in protection.claimants.items():
        segment = undertaking.segments[number]
        ceded = ceded_share(segment) / (1 + one.expense_ratio)
        counts = (
            ~one.invalid,
            one.invalid,
            ~one.invalid & (one.invalidity_amounts > 0),
            one.death_benefits > 0,
            one.late,
        )
        for (part, label), count in zip(PART_LABELS.items(), counts, strict=True):
            names = [f"{basis}.{part}.segment.{segment.name}" for basis in BASES]
            amounts = np.outer([figures[name].value if name in figures else 0.0 for name in names], [1, ceded]).ravel()
            if amounts.any():
                links = {column: name for column, name in zip((3, 5), names, strict=True) if name in figures}
                rows.append(row(segment.name, Term(part, _(label)), round(count.sum()), *amounts, figures=links))
                sums += amounts
    names = [f"{basis}.claimants{side}" for basis in BASES for side in ("", ".ceded")]
    claims = sum(len(one.amounts) for one in protection.claimants.values())
    rows.append(row(total(), None, claims, *sums, strong=True, figures=dict(enumerate(names, start=3))))
    columns = [
        Column("segment", _("Segment"), "text"),
        Column("part", _("Provision"), "text"),
        Column("claims", _("Open claims"), "integer"),
        Column("best_estimate", _("Best estimate")),
        Column("ceded", _("Ceded")),
        Column("statutory", _("Statutory provision")),
        Column("statutory_ceded", _("Statutory, ceded")),
    ]
    note = _("With expenses, which are not ceded. The statutory provision is discounted at {rate}, without indexation.")
    note = note.format(rate=show_percent(closing[TECHNICAL_RATE], 2))
    if any(one.counted != PARTS for one in protection.claimants.values()):
        note += " " + _("A best estimate of 0 is a part that the segment's triangle provides for.")
    return TableExhibit("claimants", in_unit(_("Provisions of the claimants"), unit), columns, rows, note)


def _policies(protection: Protection, undertaking: Undertaking, unit: str) -> TableExhibit:
    curve, amounts, rows = undertaking.valuation_discounting.curve, [], []
    for number, one in protection.policies.items():
        segment, flows, value = undertaking.segments[number], one.flows, Valuer(curve, one.years).value
        parts = (flows.benefits, flows.expenses, -flows.premiums, flows.outgo, ceded_share(segment) * flows.shared)
        amounts.append([one.sums_assured.sum(), *map(value, parts), one.capital_at_risk(curve)])
        rows.append(row(segment.name, *amounts[-1], figure=f"best_estimate.policies.segment.{segment.name}"))
    rows.append(row(total(), *np.sum(amounts, axis=0), strong=True, figure="best_estimate.policies"))
    columns = [
        Column("segment", _("Segment"), "text"),
        Column("sum_assured", _("Sum assured")),
        Column("benefits", _("Benefits")),
        Column("expenses", _("Expenses")),
        Column("premiums", _("Premiums")),
        Column("best_estimate", _("Best estimate")),
        Column("ceded", _("Ceded")),
        Column("capital_at_risk", _("Capital at risk")),
    ]
    note = _("Benefits, expenses and premiums are present values. The capital at risk is gross.")
    return TableExhibit("policies", in_unit(_("Value of the policies"), unit), columns, rows, note)


def proposals_table(closing: Closing, proposals: Sequence[Proposal], unit: str) -> TableExhibit:
    declared, rows = closing.catalogue.tables["health_exposures"], []
    for proposal in proposals:
        for one in proposal.assumptions:
            shown = {
                key: show_amount(value) if key in ("cost", "benefit") else show_number(value, 2)
                for key, value in one.details.items()
            }
            label = Term(one.column, _(declared.column(one.column).label))
            rows.append(row(proposal.segment, label, one.value, _(one.basis).format(**shown)))
    columns = [
        Column("segment", _("Segment"), "text"),
        Column("exposure", _("Exposure"), "text"),
        Column("value", _("Value")),
        Column("basis", _("Assumption"), "text"),
    ]
    note = _(
        "The multiples are Margelle's judgement, and come from no law or survey. No accidental death benefit is "
        "assumed, and no accident concentration without a count of the largest building."
    )
    return TableExhibit("scr.health.proposed", in_unit(_("Proposed health exposures"), unit), columns, rows, note)
