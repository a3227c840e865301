"""The figures of counterparty default risk, whose charges the projection computes from the counterparties."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from app.closing.accounts.inputs import STATUTORY_BALANCE_SHEET
from app.closing.counterparties.calculate.exposures import default_lines
from app.closing.counterparties.inputs import COUNTERPARTY_LIST
from app.closing.counterparties.messages import CounterpartyNotices
from app.closing.investments.inputs.asset_list import asset_list
from app.closing.investments.inputs.tables import ASSET_LIST
from app.closing.rules.charges import ComputedCharges
from app.closing.rules.inputs import ENTERED_CHARGES
from app.closing.rules.risks import risk_figure
from app.engine.capital.aggregation import BRANCHES, unrecognised
from app.engine.capital.risk_mitigation import UNDERWRITING, recognised_share
from app.engine.counterparty_default import (
    DERIVATIVES,
    TYPE_1,
    Counterparty,
    Type1,
    type_1_in_detail,
    type_2,
)
from app.engine.notices import Notice
from app.engine.rules import Rules
from app.language import N_
from app.model.closing import Closing
from app.model.exhibits import TableExhibit
from app.model.figures import Figure, Rows, part_of
from app.model.messages import Message
from app.model.recording import recording
from app.model.tables import Table
from app.model.workings import summed_working

_OF_ITEMS = {"cash": "bank", "deposits_to_cedants": "deposit"}
_OF_ITEMS |= {f"{debtor}_receivables": "receivable" for debtor in ("insurance", "reinsurance", "other")}
_LEAST_STEP = 3  # of a reinsurer that is eligible wherever it is established (Article 211(2)(c))


@dataclass(frozen=True)
class Mitigation:
    """The capital of each underwriting module."""

    without_reinsurance: Mapping[str, float]
    with_reinsurance: Mapping[str, float]
    unrecognised_share: float = field(default=0.0, kw_only=True)  # of the effect, by Article 211

    def of(self, module: str) -> float:
        return max(self.without_reinsurance[module] - self.with_reinsurance[module], 0.0)

    @property
    def effect(self) -> float:
        return sum(self.of(module) for module in self.with_reinsurance)

    @property
    def unrecognised(self) -> dict[str, float]:
        """What is added back to each module, by the name of that charge."""
        amounts = {unrecognised(module): self.unrecognised_share * self.of(module) for module in self.with_reinsurance}
        return {risk: amount for risk, amount in amounts.items() if amount}


@dataclass(frozen=True, eq=False, kw_only=True)
class Default(ComputedCharges):
    counterparties: Sequence[Counterparty]  # with their recoverables and mitigating effects, and those of the assets
    type_1: Type1
    mitigation: Mitigation | None


def assess_default(
    closing: Closing,
    listed: Sequence[Counterparty],
    counterparties: Sequence[Counterparty],
    mitigation: Mitigation | None,
    rules: Rules,
) -> Default:
    """`listed` has one counterparty for each row of their table."""
    with recording(rules.rests_on) as on_debtors:
        table, assets, sheet = closing[COUNTERPARTY_LIST], asset_list(closing), closing[STATUTORY_BALANCE_SHEET]
    detail = type_1_in_detail(counterparties, rules)
    owed = {index: _OF_ITEMS[row["item"]] for index, row in enumerate(sheet.filled()) if row["item"] in _OF_ITEMS}
    kinds = {
        table.name: dict(enumerate(one.kind for one in listed)),
        ASSET_LIST.name: {},
        sheet.name: owed,
    }
    if assets:
        for line in default_lines(assets):
            name, index = assets.origin(line.row)
            kinds.setdefault(name, {})[index] = line.treated.treatment
    rows_1, rows_2 = (
        {table: rows for table, own in kinds.items() if (rows := tuple(i for i in own if (own[i] in TYPE_1) == first))}
        for first in (True, False)
    )
    with recording(on_debtors):  # no reinsurer's share or mitigation reaches type 2
        second = tuple(_type_2(counterparties, rules, rows_2))
    figures = (*_type_1(counterparties, detail, mitigation, rows_1), *second, *_unrecognised(listed, mitigation))
    told = (*_review(table, listed, rules), *_on_entered_charges(closing, mitigation))
    return Default(figures=figures, notices=told, counterparties=counterparties, type_1=detail, mitigation=mitigation)


def _type_1(
    counterparties: Sequence[Counterparty], detail: Type1, mitigation: Mitigation | None, rows: Rows
) -> Iterator[Figure]:
    if not rows:
        return
    formula = N_("A multiple of the standard deviation of losses on reinsurers, banks, cedants and guarantees given.")
    top = risk_figure("default.type1", detail.charge, formula, workings=("scr.default",))
    formula = N_("√(variance between counterparties + variance within each), from their losses and probabilities.")
    deviation = part_of(top, "deviation", N_("Standard deviation"), detail.deviation, "Art. 201", formula)
    formula = N_("For a reinsurer, a share of (exposure + half its risk-mitigating effect), less collateral.")
    loss = part_of(top, "loss_given_default", N_("Loss given default"), detail.total_loss, "Art. 192", formula)
    yield replace(top, parts=(deviation.name, loss.name), parameters=("default.low_", "default.high_"))
    yield replace(deviation, parameters=("default.probability.", "default.variance."), rows=rows)
    keys = ["cash_loss", "reinsurance_loss", "encumbered_loss", "mitigation_share", "collateral_"]
    keys += sorted({f"{one.kind}." for one in counterparties if one.kind in DERIVATIVES})
    loss = replace(loss, parameters=tuple(f"default.{key}" for key in keys), rows=rows)
    if mitigation is None:
        yield loss
        return
    formula = N_("Underwriting capital without reinsurance less that with it. Reinsurers share it by what they owe.")
    effect = part_of(top, "mitigation", N_("Risk-mitigating effect"), mitigation.effect, "Art. 107, 196", formula)
    yield replace(loss, parts=(effect.name,))
    modules = tuple(f"scr.{module}" for module in mitigation.with_reinsurance)
    yield replace(effect, parts=modules, workings=("scr.default.mitigation",))


def _unrecognised(listed: Sequence[Counterparty], mitigation: Mitigation | None) -> Iterator[Figure]:
    formula = N_("The capital that reinsurance saves here × Σ each reinsurer's part of it × its share not recognised.")
    rows = {COUNTERPARTY_LIST.name: tuple(index for index, one in enumerate(listed) if recognised_share(one) < 1)}
    for risk, amount in mitigation.unrecognised.items() if mitigation else ():
        module, _dot, key = risk.partition(".")
        parts = tuple(f"scr.{child}" for child in BRANCHES[module])
        whole = risk_figure(module, amount, formula, parts=parts, rows=rows, workings=("scr.default.mitigation",))
        yield part_of(whole, key, N_("Reinsurance not recognised"), amount, "Art. 211", formula)


def _on_entered_charges(closing: Closing, mitigation: Mitigation | None) -> Iterator[Notice]:
    if mitigation and mitigation.unrecognised_share:
        entered = [str(row["key"]) for row in closing[ENTERED_CHARGES].filled()]
        if risks := tuple(risk for risk in entered if risk.partition(".")[0] in UNDERWRITING):
            yield CounterpartyNotices.unrecognised_not_in_entered(risks=risks).at(ENTERED_CHARGES.name)


def _type_2(counterparties: Sequence[Counterparty], rules: Rules, rows: Rows) -> Iterator[Figure]:
    if rows:
        formula = N_("A share of overdue debts of intermediaries, plus a smaller share of other receivables.")
        parameters = ("default.overdue", "default.receivable", "default.mortgage.", "default.defaulted_loan.")
        figure = risk_figure("default.type2", type_2(counterparties, rules), formula, workings=("scr.default",))

        def working() -> TableExhibit:
            return summed_working((one.name, type_2([one], rules)) for one in counterparties)

        yield replace(figure, parameters=parameters, rows=rows, working=working)


def _review(table: Table, counterparties: Sequence[Counterparty], rules: Rules) -> Iterator[Notice]:
    rows: dict[tuple[Message, str], list[int]] = {}
    for index, (row, one) in enumerate(zip(table.rows, counterparties, strict=True)):
        reinsurer, rated, recognised = one.kind == "reinsurer", one.credit_step is not None, recognised_share(one)
        unmitigated = reinsurer and one.share is None and not one.on_panel and "mitigation" not in row
        other_standing = one.status in ("bank", "equivalent") or (one.solvency_ratio and not one.status)
        undescribed = one.status is None and one.solvency_ratio is None
        weak = reinsurer and (one.credit_step or 0) > _LEAST_STEP
        uncharged = one.kind == "defaulted_loan" and not rules["default.defaulted_loan.loss"]
        found = {
            (CounterpartyNotices.exposure_added_to_share, "exposure"): one.is_computed and row.get("exposure"),
            (CounterpartyNotices.mitigation_missing, "mitigation"): unmitigated and recognised,
            (CounterpartyNotices.rating_prevails, "credit_step"): rated and other_standing and recognised == 1,
            (CounterpartyNotices.eligibility_assumed, "solvency_ratio"): undescribed and weak,
            (CounterpartyNotices.reinsurer_below_scr, "solvency_ratio"): 0 < recognised < 1,
            (CounterpartyNotices.reinsurer_not_recognised, "status"): not recognised,
            (CounterpartyNotices.loan_in_spread_risk, "kind"): uncharged,
        }
        for remark in (remark for remark, applies in found.items() if applies):
            rows.setdefault(remark, []).append(index)
    for (code, column), own in rows.items():
        yield code(names=tuple(counterparties[index].name for index in own)).at(table.name, own[0] + 1, column)
