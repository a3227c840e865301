"""The named figures of claimants and policies. A single claim or policy is made on a click, and never exported."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property, partial
from typing import TypeVar

import numpy as np

from app.closing.protection.calculate.cession import ceded_share
from app.closing.protection.calculate.cover import Protection
from app.closing.protection.inputs.claimants import CLAIMANTS, STATE, TECHNICAL_RATE
from app.closing.protection.inputs.policies import POLICIES
from app.engine.arrays import Amounts, ratio
from app.engine.curves.curve import Curve
from app.engine.protection.claimants import LATE, PARTS, Claimants
from app.engine.protection.policies import EXPENSE, PREMIUM, Policies
from app.engine.provisions.half_months import STEPS, Flows, Valuer
from app.engine.undertaking import Undertaking
from app.language import N_, _
from app.model.closing import Closing
from app.model.display import show_amount, show_number
from app.model.exhibits import Column, Row, TableExhibit, row, total
from app.model.figures import SUM, Figure
from app.model.recording import recording
from app.model.tables import Declaration

Listed = TypeVar("Listed", Claimants, Policies)

BASES = {"best_estimate": N_("Best estimate"), "statutory": N_("Statutory provision")}
PART_LABELS = {
    "incapacity": N_("Incapacity"),
    "invalidity": N_("Invalidity"),
    "pending_invalidity": N_("Pending invalidity"),
    "death_waiver": N_("Continued death cover"),
    LATE: N_("Late claims"),
}
_FORMULAS = {
    "incapacity": N_("Each month's benefit × the mean chance of still being in incapacity, discounted, with expenses."),
    "invalidity": N_("Each year's benefit × the mean chance of still being invalid, discounted, with expenses."),
    "pending_invalidity": N_(
        "The chance of becoming invalid in each month × the annuity that then starts, with expenses."
    ),
    "death_waiver": N_(
        "The death benefit × the chance of being in each state × its rate of death, discounted, with expenses."
    ),
    LATE: N_("The number of late claims × the average provision of the recent stops."),
}
_ARTICLES = {"best_estimate": "Art. 28", "statutory": "Code des assurances, Art. A331-22"}
_POLICIES = N_("Death benefits, surrenders and expenses, less premiums, discounted.")
_LONGEST_LIST = 2000


def protection_figures(closing: Closing, protection: Protection, undertaking: Undertaking) -> Iterator[Figure]:
    numbers = (*protection.claimants, *protection.policies)
    on_listings = protection.rests_on.union(*(undertaking.segments[number].rests_on for number in numbers))
    curve, on_curve = undertaking.valuation_discounting.curve, undertaking.discounting.rests_on
    found: list[Figure] = []
    if protection.claimants:
        with recording(on_listings, on_curve):
            found += _ClaimantFigures(closing, protection, undertaking, "best_estimate", curve).figures()
        with recording(on_listings):
            found += _ClaimantFigures(
                closing, protection, undertaking, "statutory", Curve.flat(closing[TECHNICAL_RATE])
            ).figures()
    if protection.policies:
        with recording(on_listings, on_curve):
            found += _policy_figures(closing, protection, undertaking, curve)
    return iter(found)


def _alone(listed: Listed, position: int) -> Listed:
    """One row of a segment."""
    arrays = (one.name for one in fields(listed) if isinstance(getattr(listed, one.name), np.ndarray))
    return replace(listed, **{name: getattr(listed, name)[[position]] for name in arrays if name != "death_rates"})


def _reference(closing: Closing, table: Declaration, index: int) -> str:
    return str(closing[table].rows[index].get("reference") or _("row {number}").format(number=index + 1))


def _list(columns: Sequence[Column], rows: Sequence[Row], count: int, whole: float) -> TableExhibit:
    note = _("Click a row to open it.")
    if count > len(rows):
        note += " " + _("The {shown} largest of {count} are listed, and the total is that of all.").format(
            shown=len(rows), count=count
        )
    return TableExhibit(
        "working",
        _("Calculation"),
        columns,
        [*rows, row(total(), *[None] * (len(columns) - 2), whole, strong=True)],
        note,
    )


def _dated_working(amounts: dict[str, Amounts], curve: Curve, note: str = "") -> TableExhibit:
    """From amounts by step. Outflows are positive."""
    parts = np.array(list(amounts.values()))
    factors, steps = Valuer(curve, parts.shape[1] // STEPS).factors, np.flatnonzero(parts.any(axis=0))
    values = parts.sum(axis=0) * factors
    rows = [row(step / STEPS, *parts[:, step], factors[step], values[step]) for step in steps]
    rows.append(row(total(), *parts.sum(axis=1), None, values.sum(), strong=True))
    columns = [Column("time", _("Years from now"), "number"), *(Column(title, title) for title in amounts)]
    columns += [Column("factor", _("Discount factor"), "factor"), Column("value", _("Present value"))]
    return TableExhibit("working", _("Calculation"), columns, rows, note)


@dataclass(frozen=True, eq=False)
class _ClaimantFigures:
    closing: Closing
    protection: Protection
    undertaking: Undertaking
    basis: str
    curve: Curve

    @cached_property
    def _claimants(self) -> dict[int, Claimants]:
        own = self.protection.claimants
        return {number: one.statutory() if self.basis == "statutory" else one for number, one in own.items()}

    def figures(self) -> Iterator[Figure]:
        segments, label, article = self.undertaking.segments, BASES[self.basis], _ARTICLES[self.basis]
        amounts, ceded = {}, 0.0
        for number, one in self._claimants.items():
            valuer = Valuer(self.curve, one.years)
            amounts[number] = {
                part: (1 + one.expense_ratio) * valuer.value(paid) for part, paid in one.payments.items()
            }
            ceded += ceded_share(segments[number]) * valuer.value(one.flows.benefits)
        for part, title in PART_LABELS.items():
            own = {number: values[part] for number, values in amounts.items() if values[part]}
            whole = Figure(f"{self.basis}.{part}", sum(own.values(), 0.0), (label, title), article, _FORMULAS[part])
            whole = replace(whole, opens=partial(self._claimant, part, whole.inputs), workings=("claimants",))
            parts = [
                replace(
                    whole,
                    name=f"{whole.name}.segment.{segments[number].name}",
                    value=value,
                    segment=segments[number].name,
                    working=partial(self._listed, part, [number]),
                )
                for number, value in own.items()
            ]
            yield from (
                replace(whole, parts=tuple(one.name for one in parts), working=partial(self._listed, part, list(own))),
                *parts,
            )
        gross, names = (
            sum(sum(values.values()) for values in amounts.values()),
            tuple(f"{self.basis}.{part}" for part in PART_LABELS),
        )
        whole = Figure(
            f"{self.basis}.claimants", gross, (label, N_("Claimants")), article, SUM, names, workings=("claimants",)
        )
        formula = N_("Each segment's ceded share of its claimants' benefits. Expenses are not ceded.")
        yield whole
        yield replace(
            whole,
            name=f"{whole.name}.ceded",
            value=ceded,
            labels=(*whole.labels, N_("Ceded")),
            formula=formula,
            parts=(whole.name,),
        )

    def _listed(self, part: str, numbers: Sequence[int]) -> TableExhibit:
        entries = []
        for number in numbers:
            one = self._claimants[number]
            values = one.values(self.curve)[part]
            entries += [
                ((1 + one.expense_ratio) * values[at], values[at], number, at) for at in np.flatnonzero(values).tolist()
            ]
        rows = []
        for provision, value, number, at in sorted(entries, key=lambda entry: -entry[0])[:_LONGEST_LIST]:
            one, index = self._claimants[number], int(self.protection.claimant_rows[number][at])
            state, benefit = STATE.show("invalidity" if one.invalid[at] else "incapacity"), _benefits(one, part)[at]
            cells = (state, one.entry_ages[at], 12 * one.elapsed[at], benefit, ratio(value, benefit), provision)
            rows.append(row(_reference(self.closing, CLAIMANTS, index), *cells, figure=f"claimant.{number}.{at}"))
        columns = [
            Column("reference", _("Reference"), "text"),
            Column("state", _("State"), "text"),
            Column("entry_age", _("Age on entry"), "number"),
            Column("months", _("Months spent"), "number"),
            Column("benefit", _("Benefit")),
            Column("coefficient", _("Coefficient"), "factor"),
            Column("provision", _("With expenses")),
        ]
        return _list(columns, rows, len(entries), sum(entry[0] for entry in entries))

    def _claimant(self, part: str, inputs: frozenset[str], name: str) -> Figure | None:
        if not name.startswith("claimant."):
            return None
        number, at = map(int, name.split(".")[1:])
        one, index = _alone(self._claimants[number], at), int(self.protection.claimant_rows[number][at])
        paid, benefit = one.payments[part], float(_benefits(one, part)[0])
        value = Valuer(self.curve, one.years).value(paid)
        amounts = {_("Expected benefits"): paid} | (
            {_("Expenses"): one.expense_ratio * paid} if one.expense_ratio else {}
        )
        labels, reference = (BASES[self.basis], PART_LABELS[part]), _reference(self.closing, CLAIMANTS, index)
        working = partial(_dated_working, amounts, self.curve)
        whole = Figure(
            name, (1 + one.expense_ratio) * value, labels, _ARTICLES[self.basis], _FORMULAS[part], working=working
        )
        whole = replace(whole, rows={CLAIMANTS.name: (index,)}, segment=reference, inputs=inputs)
        note = _(
            "Coefficient {coefficient} × benefit {benefit}, before expenses. Age on entry {age}, with {months} months"
            " spent."
        ).format(
            coefficient=show_number(float(ratio(value, benefit)), 4),
            benefit=show_amount(benefit),
            age=show_number(float(one.entry_ages[0]), 2),
            months=show_number(12 * float(one.elapsed[0]), 1),
        )
        return replace(whole, working=partial(working, note=note))


def _benefits(claimants: Claimants, part: str) -> Amounts:
    """What a part's coefficient multiplies."""
    return {PARTS[2]: claimants.invalidity_amounts, PARTS[3]: claimants.death_benefits}.get(part, claimants.amounts)


def _policy_figures(
    closing: Closing, protection: Protection, undertaking: Undertaking, curve: Curve
) -> Iterator[Figure]:
    whole = Figure(
        "best_estimate.policies",
        0.0,
        (BASES["best_estimate"], N_("Policies")),
        "Art. 35",
        _POLICIES,
        workings=("policies",),
    )

    def flows_working(flows: Flows) -> TableExhibit:
        amounts = {_("Premiums"): -flows.premiums, _("Benefits"): flows.benefits, _("Expenses"): flows.expenses}
        return _dated_working(amounts, curve, _("Outflows are positive."))

    def listed(number: int) -> TableExhibit:
        policies, indices = protection.policies[number], protection.policy_rows[number]
        values = policies.values(curve)
        parts = np.column_stack(
            [values[:, :PREMIUM].sum(axis=1), values[:, PREMIUM], values[:, EXPENSE:].sum(axis=1), values.sum(axis=1)]
        )
        largest = np.sort(np.argsort(-np.abs(parts[:, -1]))[:_LONGEST_LIST])
        rows = [
            row(
                _reference(closing, POLICIES, int(indices[at])),
                policies.ages[at],
                policies.sums_assured[at],
                *parts[at],
                figure=f"policy.{number}.{at}",
            )
            for at in largest.tolist()
        ]
        titles = {
            "sum_assured": _("Sum assured"),
            "benefits": _("Benefits"),
            "premiums": _("Premiums"),
            "expenses": _("Expenses"),
        }
        columns = [Column("reference", _("Reference"), "text"), Column("age", _("Age"), "number")]
        columns += [*(Column(*one) for one in titles.items()), Column("value", _("Best estimate"))]
        return _list(columns, rows, len(indices), float(values.sum()))

    def policy(name: str) -> Figure | None:
        if not name.startswith("policy."):
            return None
        number, at = map(int, name.split(".")[1:])
        flows, index = _alone(protection.policies[number], at).flows, int(protection.policy_rows[number][at])
        found = replace(
            whole, name=name, value=Valuer(curve, flows.years).value(flows.outgo), working=partial(flows_working, flows)
        )
        return replace(found, rows={POLICIES.name: (index,)}, segment=_reference(closing, POLICIES, index), workings=())

    parts = []
    for number, one in protection.policies.items():
        name, value = undertaking.segments[number].name, Valuer(curve, one.years).value(one.flows.outgo)
        parts.append(
            replace(
                whole,
                name=f"{whole.name}.segment.{name}",
                value=value,
                segment=name,
                working=partial(listed, number),
                opens=policy,
            )
        )
    every = Flows.total(one.flows for one in protection.policies.values())
    yield replace(
        whole,
        value=sum(one.value for one in parts),
        parts=tuple(one.name for one in parts),
        working=partial(flows_working, every),
    )
    yield from parts
